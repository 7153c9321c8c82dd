(** * The tables of the two-value game, as lists of rows of words

    What a list lacks counts as empty, so an empty row costs nothing. A word that overflows only
    makes a table lower than it should be, which is always safe. *)

From Snsearch Require Export Counter TwoValue.

Local Open Scope nat_scope.

Definition grid : Set := list (list int).

Definition entry_of (row : list int) (q : nat) : nat := value (nth q row 0%uint63).
Definition cells_of (t : grid) : cells := fun p => entry_of (nth p t []).

Lemma entry_nil q : entry_of [] q = 0.
Proof. now destruct q. Qed.

Fixpoint put {A} (i : nat) (x : A) (l : list A) {struct l} : list A :=
  match l, i with
  | [], _ => []
  | _ :: rest, 0 => x :: rest
  | y :: rest, S i => y :: put i x rest
  end.

Lemma put_length {A} (x : A) l : forall i, length (put i x l) = length l.
Proof. induction l; intros [|i]; simpl; auto. Qed.

Lemma nth_put {A} (x missing : A) l : forall i k,
  nth k (put i x l) missing = if k =? i then if i <? length l then x else missing else nth k l missing.
Proof.
  induction l as [|y l IH]; intros [|i] [|k]; simpl; trivial; [now destruct (k =? i) | apply IH].
Qed.

Lemma entry_put i x row k : entry_of (put i x row) k <= if k =? i then value x else entry_of row k.
Proof.
  unfold entry_of. rewrite nth_put. destruct (k =? i), (i <? length row); trivial. apply Nat.le_0_l.
Qed.

Lemma cells_put i row t p q :
  cells_of (put i row t) p q <= if p =? i then entry_of row q else cells_of t p q.
Proof.
  unfold cells_of. rewrite nth_put. destruct (p =? i), (i <? length t); trivial.
  rewrite entry_nil. apply Nat.le_0_l.
Qed.

(** ** A comparator *)

Definition merge_words (u v : int) : int := (if u <=? v then v + v else u + u)%uint63.

Lemma value_merge u v : value (merge_words u v) <= merge (value u) (value v).
Proof. unfold merge_words, merge. destruct (u <=? v)%uint63; rewrite value_add; lia. Qed.

Fixpoint merge_rows (r s : list int) : list int :=
  match r, s with
  | [], _ => map (merge_words 0) s
  | u :: r, [] => merge_words u 0 :: merge_rows r []
  | u :: r, v :: s => merge_words u v :: merge_rows r s
  end.

Lemma entry_merge_rows r :
  forall s q, entry_of (merge_rows r s) q <= merge (entry_of r q) (entry_of s q).
Proof.
  induction r as [|u r IH]; intros s q.
  - rewrite entry_nil. unfold entry_of. cbn [merge_rows].
    change 0%uint63 with (merge_words 0 0) at 2. rewrite map_nth. apply value_merge.
  - destruct s, q as [|q]; try apply value_merge; etransitivity; try apply IH; now rewrite ?entry_nil.
Qed.

Definition merge_columns (a b : nat) (row : list int) : list int :=
  match row with
  | [] => []
  | _ => put a 0 (put b (merge_words (nth a row 0) (nth b row 0)) row)
  end%uint63.

Definition next (a b : nat) (t : grid) : grid :=
  let low := nth a t [] in let high := nth b t [] in
  let crossed := merge_words (nth b low 0%uint63) (nth a high 0%uint63) in
  put a [] (put b (put a crossed (put b 0%uint63 (merge_rows low high))) (map (merge_columns a b) t)).

Lemma cells_next a b t p q : cells_of (next a b t) p q <= after a b (cells_of t) p q.
Proof.
  unfold next, after. rewrite cells_put. destruct (p =? a); [now rewrite entry_nil|].
  rewrite cells_put. destruct (p =? b).
  - rewrite entry_put. destruct (q =? a); [apply value_merge|].
    rewrite entry_put. destruct (q =? b); [trivial | apply entry_merge_rows].
  - unfold cells_of. change (@nil int) with (merge_columns a b []) at 1. rewrite map_nth.
    destruct (nth p t []) as [|u row]; cbn [merge_columns]; [rewrite entry_nil; apply Nat.le_0_l|].
    rewrite entry_put. destruct (q =? a); trivial.
    rewrite entry_put. destruct (q =? b); [apply value_merge | trivial].
Qed.

(** Neither value can be on channel [c]. *)
Definition vacant (t : grid) (c : nat) : bool :=
  (forallb (fun u => u =? 0) (nth c t []) && forallb (fun row => nth c row 0 =? 0) t)%uint63.

Lemma forallb_nth {A} (test : A -> bool) l missing k :
  test missing = true -> forallb test l = true -> test (nth k l missing) = true.
Proof. rewrite forallb_forall. destruct (nth_in_or_default k l missing) as [? | ->]; auto. Qed.

Lemma vacant_cells t c k : vacant t c = true -> cells_of t c k = 0 /\ cells_of t k c = 0.
Proof.
  intros [Row Column]%andb_prop. unfold cells_of, entry_of.
  apply (forallb_nth _ _ 0%uint63 k), eqb_correct in Row as ->; trivial.
  apply (forallb_nth _ _ [] k), eqb_correct in Column as ->; auto. now destruct c.
Qed.

Lemma vacant_after t a b p q : vacant t a = true -> vacant t b = true ->
  cells_of t p q <= after a b (cells_of t) p q.
Proof.
  intros A B. generalize (vacant_cells t a p A) (vacant_cells t a q A) (vacant_cells t b p B)
    (vacant_cells t b q B).
  clear. unfold after. compare_channels.
Qed.

(** ** The potential *)

Lemma sum_below_first n f : sum_below (S n) f = f 0 + sum_below n (fun k => f (S k)).
Proof. unfold sum_below. simpl. now rewrite <- seq_shift, map_map. Qed.

Fixpoint row_sum (n : nat) (row : list int) (sum : int) {struct row} : int :=
  match row, n with
  | u :: row, S n => row_sum n row (sum + u)
  | _, _ => sum
  end.

Lemma value_row_sum row :
  forall n sum, value (row_sum n row sum) <= value sum + sum_below n (entry_of row).
Proof.
  induction row as [|u row IH]; intros [|n] sum; try apply Nat.le_add_r.
  cbn [row_sum]. rewrite IH, sum_below_first, Nat.add_assoc. apply Nat.add_le_mono_r, value_add.
Qed.

(** Doubles [power] until it reaches [s]. *)
Fixpoint reach (fuel : nat) (s power : int) : int :=
  match fuel with
  | S fuel => if (power <? s)%uint63 then reach fuel s (power + power) else power
  | 0 => power
  end.

Definition round_word (s : int) : int := if (0 <? s)%uint63 then reach 60 s 1 else 0.

Lemma value_reach s fuel :
  forall k power, value power = 2 ^ k -> k + fuel < 62 -> 2 ^ k <= round_up (value s) ->
  value (reach fuel s power) <= round_up (value s).
Proof.
  induction fuel as [|fuel IH]; intros k power E Small L; cbn [reach]; [lia|].
  destruct (power <? s)%uint63 eqn:Less; [apply value_ltb in Less | lia].
  apply (IH (S k)); [|lia|].
  - apply value_double_power; trivial. lia.
  - unfold round_up. destruct (Nat.eqb_spec (value s) 0); [lia|].
    apply Nat.pow_le_mono_r, Nat.log2_up_lt_pow2; lia.
Qed.

Lemma value_round_word s : value (round_word s) <= round_up (value s).
Proof.
  unfold round_word. destruct (0 <? s)%uint63 eqn:Some; [apply value_ltb in Some | apply Nat.le_0_l].
  apply (value_reach s 60 0); [trivial | lia |]. now rewrite <- round_up_above.
Qed.

Fixpoint rows_sum (n count : nat) (t : grid) (sum : int) {struct t} : int :=
  match t, count with
  | [] :: t, S count => rows_sum n count t sum
  | row :: t, S count => rows_sum n count t (sum + round_word (row_sum n row 0))
  | _, _ => sum
  end.

Definition potential_word (n : nat) (t : grid) : int := rows_sum n n t 0.

Lemma value_potential n t f :
  (forall p q, cells_of t p q <= f p q) -> value (potential_word n t) <= potential n f.
Proof.
  enough (Rows : forall count sum, value (rows_sum n count t sum)
                 <= value sum + sum_below count (fun p => round_up (sum_below n (cells_of t p)))).
  { intro Low. unfold potential_word. rewrite Rows. apply sum_le. intros p _.
    apply round_up_mono, sum_le. auto. }
  induction t as [|row t IH]; intros count sum; [apply Nat.le_add_r|].
  destruct count; [destruct row; apply Nat.le_add_r|]. rewrite sum_below_first, Nat.add_assoc.
  destruct row as [|u row]; cbn [rows_sum]; rewrite IH; apply Nat.add_le_mono_r; [apply Nat.le_add_r|].
  rewrite value_add. apply Nat.add_le_mono_l. rewrite value_round_word.
  apply round_up_mono, (value_row_sum _ n 0%uint63).
Qed.
