(** * Sorting up to a reordering of the outputs

    A network sorts a set up to one fixed reordering of its output channels exactly when no two
    outputs disagree on which of two channels is the larger. That is the definition here, since it
    names no permutation. [needs n X b] is the statement "s(X) >= b" of a derivation. *)

From Snsearch Require Export Permutations.

Definition orders (n : nat) (C : network) (X : vectors) : Prop :=
  forall u v i j, X u -> X v -> i < n -> j < n ->
    run C u i = false -> run C u j = true -> in_order i j (run C v).

Definition needs (n : nat) (X : vectors) (b : nat) : Prop :=
  forall C, generalized n C -> orders n C X -> b <= length C.

Lemma sorts_orders n C X : sorts n C X -> orders n C X.
Proof.
  intros H u v i j Hu Hv Hi Hj Ui Uj. destruct (Nat.le_ge_cases i j) as [L | L].
  - apply (sorted_in_order n); auto.
  - rewrite (sorted_in_order n _ j i (H u Hu)) in Ui; easy.
Qed.

(** If each output of [D] on [Y] is an output of [C] on [X], read through one map [g] of the
    channels, then [D] inherits the order. The lemmas below are all cases of this. *)
Lemma orders_through (g : nat -> nat) n m C D (X Y : vectors) :
  orders n C X ->
  (forall k, k < m -> g k < n) ->
  (forall v, Y v -> exists u, X u /\ forall k, k < m -> run D v k = run C u (g k)) ->
  orders m D Y.
Proof.
  intros H Hg Same u v i j (u' & Hu & Eu)%Same (v' & Hv & Ev)%Same Hi Hj.
  unfold in_order. rewrite !Eu, !Ev by trivial. apply H; auto.
Qed.

Lemma orders_same n C D (X Y : vectors) :
  orders n C X -> (forall v, Y v -> exists u, X u /\ run D v == run C u) -> orders n D Y.
Proof.
  intros H Same. apply (orders_through (fun k => k) n n C D X Y); trivial.
  intros v (u & ? & ?)%Same. eauto.
Qed.

Lemma orders_cons n c C X : orders n (c :: C) X <-> orders n C (outputs [c] X).
Proof.
  split; intro H; apply (orders_same _ _ _ _ _ H).
  - intros u (v & Hv & E). exists v. split; trivial. now apply (run_ext C).
  - intros v Hv. exists (apply c v). split; trivial. now exists v.
Qed.

Lemma orders_redundant n c C X : redundant c X -> orders n (c :: C) X -> orders n C X.
Proof.
  intros R H. apply (orders_same _ _ _ _ _ H). intros v Hv. exists v. split; trivial.
  symmetry. now apply run_redundant with X.
Qed.

Lemma orders_permuted n (p : permutation n) C (X Y : vectors) :
  orders n C Y -> (forall v, X v -> Y (permute p v)) -> orders n (rename (source p) C) X.
Proof.
  intros H Within. apply (orders_through (target p) _ _ _ _ _ _ H (target_bound n p)).
  intros v Hv. exists (permute p v). split; auto.
  intros k _. rewrite <- run_rename. unfold permute. now rewrite source_target.
Qed.

(** A comparator may be turned round, if the rest of the network exchanges its two channels. *)
Lemma orders_turned n i j C X :
  generalized n ((i, j) :: C) -> orders n ((i, j) :: C) X ->
  generalized n (rename (transpose i j) C) /\ orders n ((j, i) :: rename (transpose i j) C) X.
Proof.
  intros [(Hi & Hj & Hne) HC]%Forall_cons_iff H%orders_cons. simpl in *.
  split; [now apply (rename_generalized n (transposition Hi Hj))|].
  apply orders_cons, (orders_permuted n (transposition Hi Hj) _ _ _ H).
  intros u (v & Hv & E). exists v. split; trivial.
  intro k. unfold permute. rewrite E. simpl. unfold transpose.
  compare_channels; auto using andb_comm, orb_comm.
Qed.

(** ** What a premise of a derivation may do to a set *)

Lemma needs_nothing n X : needs n X 0.
Proof. intros C _ _. lia. Qed.

Lemma needs_less n X a b : needs n X b -> a <= b -> needs n X a.
Proof. intros H L C HC O. specialize (H C HC O). lia. Qed.

Lemma needs_one n X : ~ orders n [] X -> needs n X 1.
Proof. intros H [|c C] _ O; [contradiction | simpl; lia]. Qed.

Lemma needs_superset n (X Y : vectors) b : needs n X b -> (forall v, X v -> Y v) -> needs n Y b.
Proof. intros H Within C HC O. apply H; trivial. apply (orders_same _ _ _ _ _ O). eauto. Qed.

(** Some permutation takes [X] into [Y]. *)
Definition embeds (n : nat) (X Y : vectors) : Prop :=
  exists p : permutation n, forall v, X v -> Y (permute p v).

Lemma needs_embedded n X Y b : needs n X b -> embeds n X Y -> needs n Y b.
Proof.
  intros H [p Within] C HC O. rewrite <- (rename_length (source p)).
  apply H; [now apply rename_generalized | now apply orders_permuted with Y].
Qed.

Definition reversed : network -> network := map (fun c => (snd c, fst c)).

Lemma run_negate n C :
  generalized n C -> forall v, run C (negate v) == negate (run (reversed C) v).
Proof.
  induction 1 as [|[i j] C Hc _ IH]; intros v k; trivial.
  simpl in *. rewrite <- IH. apply run_ext. intro m. unfold negate. simpl.
  compare_channels; now destruct (v i), (v j).
Qed.

Lemma needs_negated n (X Y : vectors) b :
  needs n X b -> (forall v, X v -> Y (negate v)) -> needs n Y b.
Proof.
  intros H Within C HC O. replace (length C) with (length (reversed C)) by apply map_length.
  apply H.
  - apply Forall_map. revert HC. apply Forall_impl. simpl. lia.
  - intros u v i j Hu%Within Hv%Within Hi Hj Ui Uj Vi.
    specialize (O _ _ j i Hu Hv Hj Hi). unfold in_order in O.
    rewrite !(run_negate n C HC) in O. unfold negate in O. rewrite Ui, Uj, Vi in O.
    destruct (run (reversed C) v j); auto.
Qed.
