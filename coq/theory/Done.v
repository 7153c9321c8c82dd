(** * Sets that are done

    A set is done when no two of its vectors have the same weight. That is the one goal of sorting
    and of selection, and it names no order of the output channels. [needs n X b] is the statement
    "s(X) >= b" of a derivation. *)

From Snsearch Require Export Weight.

(** After [C], the set is done. *)
Definition finishes (n : nat) (C : network) (X : vectors) : Prop :=
  forall u v, X u -> X v -> weight n (run C u) = weight n (run C v) -> agree n (run C u) (run C v).

Notation done n X := (finishes n [] X).

Definition needs (n : nat) (X : vectors) (b : nat) : Prop :=
  forall C, generalized n C -> finishes n C X -> b <= length C.

Lemma sorts_finishes n C X : sorts n C X -> finishes n C X.
Proof.
  intros H u v Hu%H%sorted_spec Hv%H%sorted_spec E k Hk. rewrite Hu, Hv by trivial.
  unfold sorted_as. now rewrite E.
Qed.

(** With each of its vectors, the set holds the sorted one of that weight. *)
Definition holds_sorted (n : nat) (X : vectors) : Prop := forall v, X v -> X (sorted_as n v).

Lemma outputs_hold_sorted n C X : standard n C -> holds_sorted n X -> holds_sorted n (outputs C X).
Proof.
  intros HC HX u (v & Hv%HX & E). exists (sorted_as n v). split; trivial. unfold sorted_as.
  rewrite (weight_ext n _ _ E), weight_run by now apply standard_generalized.
  symmetry. now apply run_ones_from with n.
Qed.

(** A standard network leaves sorted vectors alone, so it can finish such a set in one way only. *)
Lemma finishes_sorts n C X : holds_sorted n X -> standard n C -> finishes n C X -> sorts n C X.
Proof.
  intros HX HC F v Hv. pose proof (weight_run n C (standard_generalized n C HC)) as Kept.
  apply sorted_spec. intros k Hk. rewrite (F v (sorted_as n v)); auto.
  - unfold sorted_as. rewrite Kept. now apply run_ones_from with n.
  - now rewrite !Kept, weight_sorted_as.
Qed.

(** If each output of [D] on [Y] is an output of [C] on [X], read through one map [g] of the
    channels that loses [lost] ones, then [D] finishes [Y]. The lemmas below are all cases of this. *)
Lemma finishes_through (g : nat -> nat) lost n m C D (X Y : vectors) :
  finishes n C X ->
  (forall k, k < m -> g k < n) ->
  (forall v, Y v -> exists u, X u /\ weight n (run C u) = weight m (run D v) + lost /\
                              forall k, k < m -> run D v k = run C u (g k)) ->
  finishes m D Y.
Proof.
  intros H Hg Same u v (u' & Hu & Wu & Eu)%Same (v' & Hv & Wv & Ev)%Same W k Hk.
  rewrite Eu, Ev by trivial. apply H; auto. lia.
Qed.

Lemma finishes_same n C D (X Y : vectors) :
  finishes n C X -> (forall v, Y v -> exists u, X u /\ run D v == run C u) -> finishes n D Y.
Proof.
  intros H Same. apply (finishes_through (fun k => k) 0 n n C D X Y); trivial.
  intros v (u & ? & E)%Same. exists u. rewrite (weight_ext n _ _ E). auto.
Qed.

Lemma finishes_app n C D X : finishes n (C ++ D) X <-> finishes n D (outputs C X).
Proof.
  split; intro H; apply (finishes_same _ _ _ _ _ H).
  - intros u (v & Hv & E). exists v. split; trivial. rewrite run_app. now apply run_ext.
  - intros v Hv. exists (run C v). rewrite run_app. auto using outputs_intro.
Qed.

Lemma finishes_cons n c C X : finishes n (c :: C) X <-> finishes n C (outputs [c] X).
Proof. apply (finishes_app n [c]). Qed.

Lemma finishes_redundant n c C X : redundant c X -> finishes n (c :: C) X -> finishes n C X.
Proof.
  intros R H. apply (finishes_same _ _ _ _ _ H). intros v Hv. exists v. split; trivial.
  symmetry. now apply run_redundant with X.
Qed.

Lemma finishes_permuted n (p : permutation n) C (X Y : vectors) :
  finishes n C Y -> (forall v, X v -> Y (permute p v)) -> finishes n (rename (source p) C) X.
Proof.
  intros H Within. apply (finishes_through (target p) 0 _ _ _ _ _ _ H (target_bound n p)).
  intros v Hv. exists (permute p v). repeat split; auto.
  - now rewrite <- (weight_ext n _ _ (run_rename n p C v)), weight_permute.
  - intros k _. rewrite <- run_rename. unfold permute. now rewrite source_target.
Qed.

(** A comparator may be turned round, if the rest of the network exchanges its two channels. *)
Lemma finishes_turned n i j C X :
  generalized n ((i, j) :: C) -> finishes n ((i, j) :: C) X ->
  generalized n (rename (transpose i j) C) /\ finishes n ((j, i) :: rename (transpose i j) C) X.
Proof.
  intros [(Hi & Hj & Hne) HC]%Forall_cons_iff H%finishes_cons. simpl in *.
  split; [now apply (rename_generalized n (transposition Hi Hj))|].
  apply finishes_cons, (finishes_permuted n (transposition Hi Hj) _ _ _ H).
  intros u (v & Hv & E). exists v. split; trivial.
  intro k. unfold permute. rewrite E. simpl. unfold transpose.
  compare_channels; auto using andb_comm, orb_comm.
Qed.

(** ** What a premise of a derivation may do to a set *)

Lemma needs_nothing n X : needs n X 0.
Proof. intros C _ _. lia. Qed.

Lemma needs_less n X a b : needs n X b -> a <= b -> needs n X a.
Proof. intros H L C HC F. specialize (H C HC F). lia. Qed.

Lemma needs_one n X : ~ done n X -> needs n X 1.
Proof. intros H [|c C] _ F; [contradiction | simpl; lia]. Qed.

Lemma needs_superset n (X Y : vectors) b : needs n X b -> (forall v, X v -> Y v) -> needs n Y b.
Proof. intros H Within C HC F. apply H; trivial. apply (finishes_same _ _ _ _ _ F). eauto. Qed.

(** Some permutation takes [X] into [Y]. *)
Definition embeds (n : nat) (X Y : vectors) : Prop :=
  exists p : permutation n, forall v, X v -> Y (permute p v).

Lemma needs_embedded n X Y b : needs n X b -> embeds n X Y -> needs n Y b.
Proof.
  intros H [p Within] C HC F. rewrite <- (rename_length (source p)).
  apply H; [now apply rename_generalized | now apply finishes_permuted with Y].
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
  intros H Within C HC F. replace (length C) with (length (reversed C)) by apply map_length.
  apply H.
  - apply Forall_map. revert HC. apply Forall_impl. simpl. lia.
  - intros u v Hu%Within Hv%Within W k Hk. pose proof (run_negate n C HC) as Dual.
    enough (E : run C (negate u) k = run C (negate v) k).
    { rewrite !Dual in E. unfold negate in E. now destruct (run _ u k), (run _ v k). }
    apply F; trivial. rewrite !(weight_ext n _ _ (Dual _)).
    pose proof (weight_negate n (run (reversed C) u)).
    pose proof (weight_negate n (run (reversed C) v)). lia.
Qed.
