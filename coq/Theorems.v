(** * The final theorems

    [sound] and all that it rests on are defined in [Spec.v]. The checkers are required but not
    imported, so no name of theirs can stand in for one of that page. *)

From Coq Require Import Lia List Permutation.
From Snsearch Require Import Spec.
From Snsearch Require WitnessLog Derivation Demands.
Import ListNotations.

Notation check_log := WitnessLog.check_log.
Notation check_derivation := Derivation.check_derivation.

Theorem check_log_sound : sound check_log.
Proof. exact WitnessLog.check_log_correct. Qed.

Theorem check_derivation_sound : sound check_derivation.
Proof. exact Derivation.check_derivation_correct. Qed.

(** ** What a correct answer says, problem by problem

    Each corollary names a property of networks, with no word of demands or cuts. Below, [s] is
    always the input [x] sorted, so that [s r] is the value of rank [r]. *)

(** No network on [n] channels with this property is shorter than the answer's lower bound, even
    with comparators in either direction. The answer's network, if there is one, has the property. *)
Definition bounds (n : nat) (a : answer) (property : network -> Prop) : Prop :=
  (forall C, generalized n C -> property C -> lower a <= length C) /\
  (forall C, upper a = Some C -> standard n C /\ property C).

(** The problem with these cuts on all inputs. *)
Definition selecting (n : nat) (cs : list nat) : problem :=
  {| channels := n; runs := []; prefix := []; cuts := cs |}.

Corollary odd_median m a : 0 < m -> correct (selecting (2 * m + 1) [m; m + 1]) a ->
  bounds (2 * m + 1) a (fun C => forall x s, ranked (2 * m + 1) x s -> feed C x m = s m).
Proof.
  intro. apply (Demands.one_stretch _ _ m 1); [lia | simpl; lia | intros; apply Demands.one_channel].
Qed.

(** The two middle channels are [m] and [m + 1] here. *)
Corollary even_median m a : 0 < m -> correct (selecting (2 * m + 2) [m; m + 2]) a ->
  bounds (2 * m + 2) a (fun C => forall x s, ranked (2 * m + 2) x s ->
    feed C x m = s m /\ feed C x (m + 1) = s (m + 1) \/
    feed C x m = s (m + 1) /\ feed C x (m + 1) = s m).
Proof.
  intro. apply (Demands.one_stretch _ _ m 2); [lia | simpl; lia | intros; apply Demands.two_channels].
Qed.

(** The smallest and the largest value have one cut, and are the bottom 1 and the top 1. *)
Corollary one_rank n r a : 0 < r < n - 1 -> correct (selecting n [r; r + 1]) a ->
  bounds n a (fun C => forall x s, ranked n x s -> feed C x r = s r).
Proof.
  intro. apply (Demands.one_stretch _ _ r 1); [lia | simpl; lia | intros; apply Demands.one_channel].
Qed.

Corollary top_k n k a : 0 < k < n -> correct (selecting n [n - k]) a ->
  bounds n a (fun C => forall x s, ranked n x s ->
    Permutation (on (n - k) k (feed C x)) (on (n - k) k s)).
Proof. intro. apply (Demands.one_stretch _ _ (n - k) k); [lia | simpl; lia | reflexivity]. Qed.

Corollary bottom_k n k a : 0 < k < n -> correct (selecting n [k]) a ->
  bounds n a (fun C => forall x s, ranked n x s -> Permutation (on 0 k (feed C x)) (on 0 k s)).
Proof. intro. apply (Demands.one_stretch _ _ 0 k); [lia | simpl; lia | reflexivity]. Qed.

(** With every cut the problem is to sort, also after runs and a prefix. *)
Corollary every_cut P a :
  cuts P = seq 1 (channels P - 1) -> standard (channels P) (prefix P) -> correct P a ->
  bounds (channels P) a (fun C =>
    forall x, in_runs 0 (runs P) x -> ascending 0 (channels P) (feed (prefix P ++ C) x)).
Proof. apply Demands.all_channels. Qed.

(** ** The paper's two answers, for the sorting of all inputs *)

Definition sorting (n : nat) : problem := selecting n (seq 1 (n - 1)).

Definition sorting_network (n : nat) (C : network) : Prop :=
  generalized n C /\ forall x, ascending 0 n (feed C x).

Corollary answer_no n a :
  correct (sorting n) a -> forall C, sorting_network n C -> lower a <= length C.
Proof.
  intros [Lower _]%(every_cut (sorting n) a eq_refl (Forall_nil _)) C [HC Sorts].
  apply (Lower C HC). intros x _. apply Sorts.
Qed.

Corollary answer_yes n a best :
  correct (sorting n) a -> upper a = Some best -> length best = lower a ->
  sorting_network n best /\ forall C, sorting_network n C -> length best <= length C.
Proof.
  intros Correct Best ->. split; [|now apply answer_no].
  destruct (proj2 (every_cut (sorting n) a eq_refl (Forall_nil _) Correct) best Best) as [Std Sorts].
  split; [now apply Vectors.standard_generalized | intro x; now apply Sorts].
Qed.
