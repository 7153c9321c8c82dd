(** * The ways of the two largest values

    Put the largest value on channel [p] and the second largest on [q]. Their ways depend on no
    other value. To take out the comparators that either meets is to bypass one and then the other,
    so what is left finishes all vectors on two channels fewer. *)

From Snsearch Require Export Forest.

Definition everything : vectors := fun _ => True.

(** Where the two values are after a comparator, and whether either met it. *)
Definition move (c : comparator) (pq : nat * nat) : nat * nat :=
  let (i, j) := c in let (p, q) := pq in
  if p =? i then (j, if q =? j then i else q)
  else if p =? j then (j, q)
  else (p, if q =? i then j else q).

Definition touches (c : comparator) (pq : nat * nat) : nat :=
  let (i, j) := c in let (p, q) := pq in
  if p =? i then 1 else if p =? j then 1 else if q =? i then 1 else if q =? j then 1 else 0.

Definition landing (C : network) (pq : nat * nat) : nat * nat := fold_left (fun a c => move c a) C pq.

Fixpoint met (C : network) (pq : nat * nat) : nat :=
  match C with
  | [] => 0
  | c :: rest => touches c pq + met rest (move c pq)
  end.

(** Two different channels. *)
Definition apart (n : nat) (pq : nat * nat) : Prop := fst pq < n /\ snd pq < n /\ fst pq <> snd pq.

Lemma move_apart n c pq : apart n c -> apart n pq -> apart n (move c pq).
Proof. destruct c, pq. unfold apart. simpl. intros. compare_channels; simpl; lia. Qed.

Definition both (f : nat -> nat) (pq : nat * nat) : nat * nat := (f (fst pq), f (snd pq)).

Lemma eqb_source n (r : permutation n) a b : (source r a =? source r b) = (a =? b).
Proof. pose proof (source_injective n r a b). compare_channels. Qed.

Lemma ways_renamed n (r : permutation n) C : forall pq,
  landing (rename (source r) C) (both (source r) pq) = both (source r) (landing C pq) /\
  met (rename (source r) C) (both (source r) pq) = met C pq.
Proof.
  induction C as [|[i j] C IH]; intros [p q]; auto.
  unfold landing in *. cbn [rename map fold_left met]. fold (rename (source r)).
  replace (move _ (both _ _)) with (both (source r) (move (i, j) (p, q))).
  - destruct (IH (move (i, j) (p, q))) as [-> ->]. simpl. now rewrite !eqb_source.
  - simpl. rewrite !eqb_source. now destruct (p =? i), (p =? j), (q =? i), (q =? j).
Qed.

(** ** All pairs end in one place *)

Definition two_ones (pq : nat * nat) : vector := assign (snd pq) true (lone (fst pq)).

Lemma run_two n C : generalized n C -> forall pq, apart n pq ->
  apart n (landing C pq) /\ fst (landing C pq) = exit C (fst pq) /\
  run C (two_ones pq) == two_ones (landing C pq).
Proof.
  induction 1 as [|[i j] C Hc _ IH]; intros [p q] A; auto.
  destruct (IH _ (move_apart n (i, j) (p, q) Hc A)) as (A' & First & Run). split; trivial. split.
  - etransitivity; [exact First|]. simpl. now compare_channels.
  - intro k. etransitivity; [|apply Run]. apply (run_ext C). intro m.
    destruct Hc as (_ & _ & Hc), A as (_ & _ & A). clear - Hc A. simpl in *.
    destruct (Nat.eqb_spec p i); [|destruct (Nat.eqb_spec p j)];
      unfold two_ones, assign, lone; simpl; now compare_channels.
Qed.

Lemma weight_lone n c : c < n -> weight n (lone c) = 1.
Proof.
  intro Hc. unfold weight. rewrite (sum_one n c _ Hc), sum_zero; unfold without, lone; intros;
    now compare_channels.
Qed.

Lemma weight_two n pq : apart n pq -> weight n (two_ones pq) = 2.
Proof.
  intros (Hp & Hq & ?). generalize (weight_assign n _ true (lone (fst pq)) Hq).
  rewrite weight_lone by trivial. unfold two_ones, lone at 2. compare_channels. simpl. lia.
Qed.

Theorem same_landing n C a b :
  generalized n C -> finishes n C everything -> apart n a -> apart n b -> landing C a = landing C b.
Proof.
  intros HC F A B. destruct (run_two n C HC a A) as ((Hp & Hq & H) & Fa & Ra).
  destruct (run_two n C HC b B) as (_ & Fb & Rb).
  assert (One : agree n (run C (lone (fst a))) (run C (lone (fst b)))).
  { apply F; try easy. rewrite !weight_run, !weight_lone; trivial; [apply B | apply A]. }
  assert (Two : agree n (run C (two_ones a)) (run C (two_ones b))).
  { apply F; try easy. now rewrite !weight_run, !weight_two. }
  generalize (One _ Hp) (Two _ Hq). rewrite !(run_lone n C HC), Ra, Rb, <- Fa, <- Fb.
  destruct (landing C a) as [p q], (landing C b) as [p' q']. clear - H.
  unfold two_ones, assign, lone. simpl in *. compare_channels.
Qed.

(** ** What a pair does not meet *)

(** The comparators on the path of a lone 1. *)
Fixpoint path_length (C : network) (c : nat) : nat :=
  match C with
  | [] => 0
  | (i, j) :: rest => if (c =? i) || (c =? j) then S (path_length rest j) else path_length rest c
  end.

Lemma path_and_bypass C : forall c, path_length C c + length (bypass C c) = length C.
Proof.
  induction C as [|[i j] C IH]; intro c; trivial. simpl. pose proof (IH j). pose proof (IH c).
  destruct (c =? i), (c =? j); simpl; rewrite ?rename_length; lia.
Qed.

Lemma path_transposed a b C : forall c,
  path_length (rename (transpose a b) C) (transpose a b c) = path_length C c.
Proof.
  pose proof (eqb_source (S (a + b)) (@transposition (S (a + b)) a b ltac:(lia) ltac:(lia))) as Same.
  induction C as [|[i j] C IH]; intro c; trivial. simpl in *. now rewrite !Same, !IH.
Qed.

Lemma met_paths n C : generalized n C -> forall p q, p <> q ->
  met C (p, q) = path_length C p + path_length (bypass C p) q.
Proof.
  induction 1 as [|[i j] C (_ & _ & Hc) _ IH]; intros p q Hne; trivial. simpl in *.
  destruct (Nat.eqb_spec p i) as [-> | ?]; [|destruct (Nat.eqb_spec p j) as [-> | ?]]; simpl.
  - rewrite <- (transpose_twice i j q) at 3. rewrite path_transposed. unfold transpose.
    compare_channels; now rewrite IH by congruence.
  - now rewrite IH.
  - compare_channels; rewrite IH by congruence; simpl; lia.
Qed.

Theorem pair_size m C granted pq :
  generalized (2 + m) C -> finishes (2 + m) C everything -> needs m everything granted ->
  apart (2 + m) pq -> granted + met C pq <= length C.
Proof.
  destruct pq as [p q]. intros HC F N (Hp & Hq & Hne). cbn [fst snd] in *.
  assert (Whole : forall top c u, goal top c everything u).
  { intros top c u. exists (swap c top (assign top true u)). unfold swap. repeat split.
    - unfold assign, transpose. compare_channels.
    - intros k ?. rewrite transpose_twice. unfold assign. compare_channels. }
  assert (Rest : granted <= length (bypass (narrowed (S m) C p) (transpose p (S m) q))).
  { apply (bypass_size m _ everything).
    - now apply narrowed_generalized.
    - apply (finishes_same _ _ _ _ _ (narrowed_finishes _ _ _ _ HC F Hp)). eauto.
    - unfold transpose. compare_channels.
    - now apply (needs_superset _ _ _ _ N). }
  generalize (path_and_bypass (narrowed (S m) C p) (transpose p (S m) q)) (path_and_bypass C p).
  unfold narrowed in *. rewrite path_transposed, rename_length, (met_paths _ C HC) by trivial. lia.
Qed.
