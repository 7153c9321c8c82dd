(** * Size and depth side by side

    A derivation bounds one of two measures. Its premises work alike for both. *)

From Snsearch Require Export Schedule.

Inductive measure : Set := Size | Depth.

Definition cost (m : measure) : network -> nat :=
  match m with Size => size | Depth => depth end.

(** The statement of a step. *)
Definition bounded (m : measure) (n : nat) (X : vectors) (b : nat) : Prop :=
  match m with Size => needs n X b | Depth => deep n X b end.

Theorem bounded_cost m n X b C : bounded m n X b -> generalized n C -> finishes n C X -> b <= cost m C.
Proof. destruct m; intros H HC F; apply H; auto using finishes_doable. Qed.

Lemma bounded_nothing m n X : bounded m n X 0.
Proof. destruct m; repeat intro; lia. Qed.

Lemma bounded_less m n X a b : bounded m n X b -> a <= b -> bounded m n X a.
Proof. destruct m; [apply needs_less|]. intros H L d ?%H. lia. Qed.

Lemma bounded_one m n X : ~ done n X -> bounded m n X 1.
Proof. destruct m; [apply needs_one|]. intros H [|d] ?; [contradiction | lia]. Qed.

Lemma bounded_embedded m n X Y b : bounded m n X b -> embeds n X Y -> bounded m n Y b.
Proof.
  destruct m; [apply needs_embedded|]. intros H [p Within] d D.
  apply H, (doable_permuted n p d X Y D). eauto.
Qed.

Lemma bounded_superset m n (X Y : vectors) b :
  bounded m n X b -> (forall v, X v -> Y v) -> bounded m n Y b.
Proof. intros H Within. apply (bounded_embedded _ _ _ _ _ H). now exists (identity n). Qed.

Lemma bounded_negated m n (X Y : vectors) b :
  bounded m n X b -> (forall v, X v -> Y (negate v)) -> bounded m n Y b.
Proof.
  destruct m; [apply needs_negated|]. intros H Within d D. apply H, (doable_negated n d X Y D). eauto.
Qed.
