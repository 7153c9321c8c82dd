(** * The formula of the clauses rule

    If some layers finish a set, then standard ones sort those of its vectors whose sorted forms it
    holds too. Each variable of the formula is a statement about these layers, and each clause is
    true of them. So a set whose formula cannot be satisfied needs more layers. docs/depth.md lists
    the same clauses in the same order. *)

From Snsearch Require Export Layers.

(** ** Standard layers *)

(** A vector after the first [l] of the layers [ls], each in the standard direction. *)
Fixpoint through (ls : nat -> layer) (l : nat) (v : vector) : vector :=
  match l with
  | 0 => v
  | S l => act (straight (ls l)) (through ls l v)
  end.

Lemma straight_keeps_sorted l t : act (straight l) (ones_from t) == ones_from t.
Proof.
  intro k. unfold act, ones_from. simpl.
  destruct (Nat.ltb_spec (mate l k) k), (Nat.leb_spec t k), (Nat.leb_spec t (mate l k)); trivial; lia.
Qed.

Theorem doable_sorts n d : forall X, doable n d X -> exists ls, (forall l, proper n (ls l)) /\
  forall v, X v -> X (sorted_as n v) -> agree n (through ls d v) (sorted_as n v).
Proof.
  induction d as [|d IH]; intros X H.
  - exists (fun _ => idle_layer). split; [now split|].
    intros v Hv Hs. apply (H _ _ Hv Hs). symmetry. apply weight_sorted_as.
  - destruct H as (first & P & H). apply doable_straight, IH in H as (rest & Ps & Sorts); trivial.
    set (ls l := match l with 0 => first | S l => rest l end). exists ls. split; [now intros [|l]; simpl|].
    intros v Hv Hs. replace (through ls (S d) v) with (through rest d (act (straight first) v)).
    2: { clear. induction d as [|d IH]; trivial. cbn [through] in *. now rewrite IH. }
    assert (Same : sorted_as n (act (straight first) v) = sorted_as n v).
    { unfold sorted_as. now rewrite weight_act by now apply straight_proper. }
    rewrite <- Same. apply Sorts; [now apply acted_intro|]. rewrite Same.
    exists (sorted_as n v). split; trivial. symmetry. apply straight_keeps_sorted.
Qed.

(** ** Windows *)

(** How many zeros the first [n] channels begin with, and where the ones that they end with begin. *)
Fixpoint window_start (n : nat) (v : vector) : nat :=
  match n with
  | 0 => 0
  | S n => let start := window_start n v in if (start =? n) && negb (v n) then S n else start
  end.

Fixpoint window_end (n : nat) (v : vector) : nat :=
  match n with
  | 0 => 0
  | S n => if v n then window_end n v else S n
  end.

Definition framed (n start stop : nat) (v : vector) : Prop :=
  forall k, k < n -> (k < start -> v k = false) /\ (stop <= k -> v k = true).

Lemma window_bounds n v : window_start n v <= n /\ window_end n v <= n.
Proof. induction n; simpl; [|destruct (_ && _), (v n)]; lia. Qed.

Lemma window_frames n v : framed n (window_start n v) (window_end n v) v.
Proof.
  induction n as [|n IH]; intros k Hk; [lia|]. generalize (IH k) (window_bounds n v). simpl.
  destruct (Nat.eqb_spec (window_start n v) n), (v n) eqn:Vn, (Nat.eq_dec k n) as [-> | ?];
    simpl; intros Known ?; split; intro; trivial; try lia; apply Known; lia.
Qed.

(** No standard layer changes a value outside the window. *)
Lemma through_framed n start stop ls v l :
  (forall l, proper n (ls l)) -> framed n start stop v -> framed n start stop (through ls l v).
Proof.
  intros P H. induction l as [|l IH]; trivial. intros k Hk. simpl. unfold act. simpl.
  destruct (IH k Hk) as [Zero One], (IH (mate (ls l) k)) as [Zero' One']; [now apply mate_bound|].
  destruct (Nat.ltb_spec (mate (ls l) k) k); split; intro;
    [rewrite Zero, Zero' | rewrite One | rewrite Zero | rewrite One, One']; trivial; lia.
Qed.

(** ** The formula *)

Section Formula.

(** The vectors have names of some type, which the checker chooses. *)
Context {Name : Set} (named : Name -> vector).

Inductive variable : Set :=
| Pair (l i j : nat)
| Reach (l c d : nat)
| Value (k : Name) (l c : nat).

(** A literal says what value a variable has. *)
Definition literal : Set := bool * variable.

Local Notation "+ x" := (true, x) (at level 35, right associativity).
Local Notation "- x" := (false, x).
Local Notation "'each' x 'of' l , body" := (flat_map (fun x => body) l) (at level 200, x name).

Definition layer_clauses (n l : nat) : list (list literal) :=
  each c of seq 0 n,
    [- Reach l c c] :: [- Reach l c 0; - Reach l c (n - 1)] ::
    each d of seq 0 n,
      if d =? c then [] else
      let e := if d <? c then S d else pred d in
      let p := Pair l (min c d) (max c d) in
      [[- p; + Reach l c d]; [- p; - Reach l c e]; [- Reach l c e; + Reach l c d];
       [- Reach l c d; + Reach l c e; + p]].

Definition vector_clauses (n layers : nat) (k : Name) : list (list literal) :=
  let v := named k in let goal := sorted_as n v in
  let lo := window_start n v in let stop := window_end n v in
  let window := seq lo (stop - lo) in
  (each c of window, [[(v c, Value k 0 c)]; [(goal c, Value k layers c)]]) ++
  each l of seq 0 layers,
    let x := Value k l in let y := Value k (S l) in
    each j of window,
      [- x j; + Reach l j (stop - 1); + y j] :: [+ x j; + Reach l j lo; - y j] ::
      each i of seq lo (j - lo),
        let p := Pair l i j in
        [[- p; - x i; + y j]; [- p; + x j; - y i]; [- p; - x i; - x j; + y i];
         [- p; + x i; + x j; - y j]].

(** ** The layers satisfy it *)

Definition truth (ls : nat -> layer) (x : variable) : bool :=
  match x with
  | Pair l i j => mate (ls l) i =? j
  | Reach l c d => let m := mate (ls l) c in (c <? m) && (m <=? d) || (d <=? m) && (m <? c)
  | Value k l c => through ls l (named k) c
  end.

Definition true_clause (ls : nat -> layer) (clause : list literal) : Prop :=
  existsb (fun lit => Bool.eqb (truth ls (snd lit)) (fst lit)) clause = true.

Lemma each_true {A B} (P : B -> Prop) (f : A -> list B) l :
  (forall a, In a l -> Forall P (f a)) -> Forall P (flat_map f l).
Proof. intro. now apply Forall_flat_map, Forall_forall. Qed.

(** Takes a list of clauses apart, and leaves each as a statement about booleans. *)
Ltac each_clause :=
  repeat apply Forall_cons; try apply Forall_nil;
  unfold true_clause; cbn [existsb truth fst snd through].

(** Splits on the comparisons of channels one by one, and drops each case as soon as it can. *)
Ltac by_cases :=
  repeat (match goal with
          | |- context [?a =? ?b] => destruct (Nat.eqb_spec a b)
          | |- context [?a <? ?b] => destruct (Nat.ltb_spec a b)
          | |- context [?a <=? ?b] => destruct (Nat.leb_spec a b)
          end; cbn [andb orb Bool.eqb]; try reflexivity; try (exfalso; lia)).

Lemma layer_clauses_true n ls l : proper n (ls l) -> Forall (true_clause ls) (layer_clauses n l).
Proof.
  intro P. apply each_true. intros c ?%in_seq. each_clause; [by_cases..|].
  apply each_true. intros d _. destruct (Nat.eqb_spec d c); [constructor|].
  assert (Mutual : (mate (ls l) d =? c) = (mate (ls l) c =? d)).
  { apply eq_true_iff_eq. rewrite !Nat.eqb_eq. split; intros <-; apply P. }
  destruct (Nat.ltb_spec d c);
    [rewrite Nat.min_r, Nat.max_l by lia | rewrite Nat.min_l, Nat.max_r by lia];
    each_clause; rewrite ?Mutual; clear Mutual; by_cases.
Qed.

Lemma vector_clauses_true n ls layers k :
  (forall l, proper n (ls l)) -> agree n (through ls layers (named k)) (sorted_as n (named k)) ->
  Forall (true_clause ls) (vector_clauses n layers k).
Proof.
  intros P Sorts. unfold vector_clauses. destruct (window_bounds n (named k)) as [_ Stop].
  assert (Frame := fun l => through_framed n _ _ ls _ l P (window_frames n (named k))).
  set (lo := window_start _ _) in *. set (stop := window_end _ _) in *. clearbody lo stop.
  apply Forall_app. split; apply each_true.
  { intros c ?%in_seq. each_clause; rewrite ?Sorts by lia; now rewrite eqb_reflx. }
  intros l _. apply each_true. intros j Hj%in_seq. specialize (Frame l).
  assert (Bound : mate (ls l) j < n) by (apply mate_bound; trivial; lia).
  destruct (Frame _ Bound) as [Zero One]. clear Frame Sorts.
  each_clause; unfold act; cbn [straight mate larger].
  - (* A 1 stays, unless it meets a higher channel of the window. *)
    destruct (through ls l _ j) eqn:X; trivial. by_cases.
    all: first [now rewrite One by lia | replace (mate (ls l) j) with j by lia; now rewrite X].
  - (* And a 0, unless it meets a lower one. *)
    destruct (through ls l _ j) eqn:X; trivial. by_cases. now rewrite Zero by lia.
  - (* A comparator gives the smaller value to [i] and the larger to [j]. *)
    apply each_true. intros i Hi%in_seq.
    destruct (Nat.eq_dec (mate (ls l) i) j) as [Mates | Other%Nat.eqb_neq];
      [|each_clause; now rewrite Other].
    assert (Back : mate (ls l) j = i) by (rewrite <- Mates; apply P).
    each_clause; unfold act; cbn [straight mate larger]; rewrite ?Mates, ?Back, Nat.eqb_refl,
      ?(proj2 (Nat.ltb_lt i j)), ?(proj2 (Nat.ltb_ge j i)) by lia;
      now destruct (through ls l _ i), (through ls l _ j).
Qed.

(** The formula comes in parts, so that no list is very long. *)
Definition formula (n layers : nat) (ks : list Name) : list (unit -> list (list literal)) :=
  map (fun l _ => layer_clauses n l) (seq 0 layers) ++ map (fun k _ => vector_clauses n layers k) ks.

Theorem clauses_rule n X layers ks :
  (forall k, In k ks -> X (named k) /\ X (sorted_as n (named k))) ->
  (forall ls, ~ Forall (fun part => Forall (true_clause ls) (part tt)) (formula n layers ks)) ->
  deep n X (S layers).
Proof.
  intros Members Refuted d H. destruct (Nat.le_gt_cases d layers) as [Fewer | ?]; trivial.
  apply (doable_more _ _ _ _ Fewer), doable_sorts in H as (ls & P & Sorts). destruct (Refuted ls).
  apply Forall_app. split; apply Forall_map, Forall_forall.
  - intros l _. now apply layer_clauses_true.
  - intros k [? ?]%Members. apply vector_clauses_true; auto.
Qed.

End Formula.

Arguments variable : clear implicits.
Arguments literal : clear implicits.
