(** * The final theorems

    [sound] and all that it rests on are defined in [Spec.v]. The checkers are required but not
    imported, so no name of theirs can stand in for one of that page. *)

From Coq Require Import List.
From Snsearch Require Import Spec.
From Snsearch Require WitnessLog Derivation.

Notation check_log := WitnessLog.check_log.
Notation check_derivation := Derivation.check_derivation.

Theorem check_log_sound : sound check_log.
Proof. exact WitnessLog.check_log_correct. Qed.

Theorem check_derivation_sound : sound check_derivation.
Proof. exact Derivation.check_derivation_correct. Qed.

(** ** The paper's two answers, spelled out for the sorting of all inputs *)

Definition sorting (n : nat) : problem := {| channels := n; runs := nil; prefix := nil |}.

Definition sorting_network (n : nat) (C : network) : Prop :=
  generalized n C /\ forall x, ascending 0 n (feed C x).

Corollary answer_no n a :
  correct (sorting n) a -> forall C, sorting_network n C -> lower a <= length C.
Proof. intros [Lower _] C [HC Sorts]. apply (Lower C HC). intros x _. apply Sorts. Qed.

Corollary answer_yes n a best :
  correct (sorting n) a -> upper a = Some best -> length best = lower a ->
  sorting_network n best /\ forall C, sorting_network n C -> length best <= length C.
Proof.
  intros Correct Best ->. split; [|now apply answer_no].
  destruct (proj2 Correct best Best) as [Std Sorts]. split.
  - now apply Vectors.standard_generalized.
  - intro x. now apply Sorts.
Qed.
