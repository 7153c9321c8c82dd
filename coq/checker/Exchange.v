(** * Exchanging two channels of a bitmap

    This is where the checkers spend their time. For each pair of channels of a flat tree, Coq unfolds
    the exchange into straight-line code with constant masks. Which code to run is worked out once,
    as a [route], so that following it takes no arithmetic on channel numbers. *)

From Snsearch Require Export Bitmap.

Local Open Scope nat_scope.

Lemma nth_map_seq {A} (f : nat -> A) count k missing :
  nth k (map f (seq 0 count)) missing = if k <? count then f k else missing.
Proof.
  destruct (Nat.ltb_spec k count); [|apply nth_overflow; now rewrite map_length, seq_length].
  rewrite (nth_indep _ _ (f 0)) by now rewrite map_length, seq_length. now rewrite map_nth, seq_nth.
Qed.

(** ** One channel against the choice between two trees *)

Definition crosser : Set := bitmap -> bitmap -> bitmap.

(** [f s t] is [Node s t], with its root channel exchanged for channel [i]. *)
Definition crosses (d i : nat) (f : crosser) : Prop := forall (b : bool) v s t,
  mem d (if b then high (f s t) else low (f s t)) v = mem d (if v i then t else s) (assign i b v).

Definition in_leaves (i : nat) : crosser := fun s t =>
  if i =? 6 then Node (Leaf (word0 s) (word1 s) (word0 t) (word1 t))
                      (Leaf (word2 s) (word3 s) (word2 t) (word3 t))
  else if i =? 5 then Node (Leaf (word0 s) (word0 t) (word2 s) (word2 t))
                           (Leaf (word1 s) (word1 t) (word3 s) (word3 t))
  else let half (f : int -> int -> int) :=
         Leaf (f (word0 s) (word0 t)) (f (word1 s) (word1 t))
              (f (word2 s) (word2 t)) (f (word3 s) (word3 t)) in
       Node (half (cross_low (zeros i) (stride i))) (half (cross_high (zeros i) (stride i))).

Definition at_roots : crosser := fun s t => Node (Node (low s) (low t)) (Node (high s) (high t)).

Definition below (f : crosser) : crosser := fun s t =>
  let l := f (low s) (low t) in let h := f (high s) (high t) in
  Node (Node (low l) (low h)) (Node (high l) (high h)).

Lemma in_leaves_crosses i : i < 7 -> crosses 0 i (in_leaves i).
Proof.
  intros Hi b v s t. unfold in_leaves. cbn [mem].
  destruct (Nat.eqb_spec i 6) as [-> | ?]; [|destruct (Nat.eqb_spec i 5) as [-> | ?]];
    rewrite ?assign_same, ?assign_other by lia.
  1, 2: destruct b, (v 6), (v 5); same_vector.
  destruct b, (v 6), (v 5); cbn [low high word0 word1 word2 word3];
    rewrite ?holds_cross_low, ?holds_cross_high by lia; now destruct (v i).
Qed.

Lemma one_higher_crosses d i f : (i < 7 + d -> crosses d i f) ->
  i < 8 + d -> crosses (S d) i (if i =? 7 + d then at_roots else below f).
Proof.
  intros Lower Hi b v s t. cbn [mem].
  destruct (Nat.eqb_spec i (7 + d)) as [-> | ?]; rewrite ?assign_same, ?assign_other by lia.
  - destruct b, (v (7 + d)); same_vector.
  - specialize (Lower ltac:(lia) b v). destruct b, (v (7 + d)); cbn [below low high];
      rewrite Lower; now destruct (v i).
Qed.

Fixpoint cross_tree (d i : nat) : crosser :=
  match d with
  | 0 => in_leaves i
  | S d => if i =? 7 + d then at_roots else below (cross_tree d i)
  end.

Lemma cross_tree_crosses d i : i < 7 + d -> crosses d i (cross_tree d i).
Proof. induction d; [apply in_leaves_crosses | now apply one_higher_crosses]. Qed.

Definition flat_halves (d : nat) (t : bitmap) : bitmap := Node (flatten d (low t)) (flatten d (high t)).
Definition cross_slowly (d i : nat) s t : bitmap := flat_halves d (cross_tree d i s t).

Definition cross_flat (d i : nat) : crosser := fun s t =>
  let slow := cross_slowly d i s t in
  spread d s (fun s => spread d t (fun t => flat_halves d (cross_tree d i s t)) slow) slow.

Notation all_crossers := (map (fun d => map (cross_flat d) (seq 0 (7 + d))) (seq 0 3)).
Definition crossers : list (list crosser) := Eval cbv -[cross_slowly] in all_crossers.

Fixpoint cross (d i : nat) : crosser :=
  match d with
  | S (S (S _) as d) => if i =? 7 + d then at_roots else below (cross d i)
  | _ => nth i (nth d crossers []) at_roots
  end.

Lemma cross_crosses d i : i < 7 + d -> crosses d i (cross d i).
Proof.
  assert (Flat : forall d, d < 3 -> i < 7 + d -> crosses d i (nth i (nth d crossers []) at_roots)).
  { intros e He%Nat.ltb_lt Hi b v s t. change crossers with all_crossers.
    rewrite nth_map_seq, He, nth_map_seq, (proj2 (Nat.ltb_lt _ _) Hi).
    replace (cross_flat e i s t) with (cross_slowly e i s t) by (symmetry; now do 2 apply spread_same).
    rewrite <- (cross_tree_crosses e i Hi). destruct b; apply mem_flatten. }
  induction d as [| | |d IH] using height_ind;
    [apply (Flat 0); lia | apply (Flat 1); lia | apply (Flat 2); lia |].
  exact (one_higher_crosses _ _ _ IH).
Qed.

(** The vectors with [b] on channel [i]. *)
Definition column (d i : nat) (b : bool) : bitmap :=
  low (if b then cross d i empty full else cross d i full empty).

Lemma mem_column d i b v : i < 7 + d -> mem d (column d i b) v = Bool.eqb (v i) b.
Proof.
  intro Hi. unfold column. destruct b; rewrite (cross_crosses d i Hi false v);
    destruct (v i); auto using mem_empty, mem_full.
Qed.

(** ** Two channels of one tree *)

Definition route : Set := bitmap -> bitmap.

Definition exchanges (d i j : nat) (r : route) : Prop := forall t v, mem d (r t) v = mem d t (swap i j v).

Lemma swap_first i j v : swap i j v i = v j.
Proof. unfold swap, transpose. compare_channels. Qed.

Lemma swap_second i j v : swap i j v j = v i.
Proof. unfold swap, transpose. compare_channels. Qed.

Lemma swap_other i j v k : k <> i -> k <> j -> swap i j v k = v k.
Proof. unfold swap, transpose. compare_channels. Qed.

(** For [i < j]. The larger channel is 6, or 5, or inside the words. *)
Definition in_leaf (i j : nat) : route := fun t =>
  let a := word0 t in let b := word1 t in let c := word2 t in let d := word3 t in
  let lower := cross_low (zeros i) (stride i) in let upper := cross_high (zeros i) (stride i) in
  if j =? 6 then if i =? 5 then Leaf a c b d else Leaf (lower a c) (lower b d) (upper a c) (upper b d)
  else if j =? 5 then Leaf (lower a b) (upper a b) (lower c d) (upper c d)
  else let swapped := swap_bits (swap_mask i j) (stride j - stride i) in
       Leaf (swapped a) (swapped b) (swapped c) (swapped d).

Definition across (f : crosser) : route := fun t => f (low t) (high t).
Definition halves (r : route) : route := fun t => Node (r (low t)) (r (high t)).

Lemma in_leaf_exchanges i j : i < j < 7 -> exchanges 0 i j (in_leaf i j).
Proof.
  intros H t v. unfold in_leaf. cbn [mem]. destruct (Nat.eqb_spec j 6) as [-> | ?];
    [destruct (Nat.eqb_spec i 5) as [-> | ?] | destruct (Nat.eqb_spec j 5) as [-> | ?]];
    rewrite ?swap_first, ?swap_second, ?swap_other by lia;
    destruct (v 6) eqn:V6, (v 5) eqn:V5; cbn [word0 word1 word2 word3];
    rewrite ?holds_swap_bits, ?holds_cross_low, ?holds_cross_high by lia;
    try destruct (v i); same_vector.
Qed.

Lemma one_higher_exchanges d i j f r :
  (i < 7 + d -> crosses d i f) -> (i < j < 7 + d -> exchanges d i j r) ->
  i < j < 8 + d -> exchanges (S d) i j (if j =? 7 + d then across f else halves r).
Proof.
  intros Cross Lower H t v. cbn [mem]. destruct (Nat.eqb_spec j (7 + d)) as [-> | ?].
  - unfold across. rewrite swap_second, Cross by lia. same_vector.
  - rewrite swap_other by lia. destruct (v (7 + d)); apply Lower; lia.
Qed.

Fixpoint route_tree (d i j : nat) : route :=
  match d with
  | 0 => in_leaf i j
  | S d => if j =? 7 + d then across (cross_tree d i) else halves (route_tree d i j)
  end.

Lemma route_tree_exchanges d i j : i < j < 7 + d -> exchanges d i j (route_tree d i j).
Proof.
  induction d as [|d IH]; [apply in_leaf_exchanges|].
  exact (one_higher_exchanges _ _ _ _ _ (cross_tree_crosses d i) IH).
Qed.

Definition route_slowly (d i j : nat) t : bitmap := flatten d (route_tree d i j t).

Definition route_flat (d i j : nat) : route := fun t =>
  spread d t (fun t => flatten d (route_tree d i j t)) (route_slowly d i j t).

Notation all_routes :=
  (map (fun d => map (fun j => map (fun i => route_flat d i j) (seq 0 j)) (seq 0 (7 + d))) (seq 0 3)).
Definition routes : list (list (list route)) := Eval cbv -[route_slowly] in all_routes.

Definition stay : route := fun t => t.

Fixpoint route_apart (d i j : nat) : route :=
  match d with
  | S (S (S _) as d) => if j =? 7 + d then across (cross d i) else halves (route_apart d i j)
  | _ => nth i (nth j (nth d routes []) []) stay
  end.

Lemma route_apart_exchanges d i j : i < j < 7 + d -> exchanges d i j (route_apart d i j).
Proof.
  assert (Flat : forall d, d < 3 -> i < j < 7 + d ->
                 exchanges d i j (nth i (nth j (nth d routes []) []) stay)).
  { intros e He%Nat.ltb_lt H t v. change routes with all_routes.
    pose proof H as [Hi%Nat.ltb_lt Hj%Nat.ltb_lt].
    rewrite nth_map_seq, He, nth_map_seq, Hj, nth_map_seq, Hi.
    replace (route_flat e i j t) with (route_slowly e i j t) by (symmetry; now apply spread_same).
    rewrite <- (route_tree_exchanges e i j H). apply mem_flatten. }
  induction d as [| | |d IH] using height_ind;
    [apply (Flat 0); lia | apply (Flat 1); lia | apply (Flat 2); lia |].
  exact (one_higher_exchanges _ _ _ _ _ (cross_crosses _ i) IH).
Qed.

(** For [i <= j]. *)
Definition route_between (d i j : nat) : route := if i =? j then stay else route_apart d i j.

Definition exchange (r : route) (t : bitmap) : bitmap := r t.

Theorem mem_exchange d i j t v : i <= j < 7 + d ->
  mem d (exchange (route_between d i j) t) v = mem d t (swap i j v).
Proof.
  intro H. unfold route_between. destruct (Nat.eqb_spec i j); [same_vector|].
  apply route_apart_exchanges. lia.
Qed.

Lemma mem_exchange_swap d i j t v : i <= j < 7 + d ->
  mem d (exchange (route_between d i j) t) (swap i j v) = mem d t v.
Proof.
  intro H. rewrite mem_exchange by trivial. apply mem_ext. intros.
  apply (f_equal v), transpose_twice.
Qed.
