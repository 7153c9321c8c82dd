(** * The final theorems

    [sound] and all that it rests on are defined in [Spec.v]. The checkers are required but not
    imported, so no name of theirs can stand in for one of that page. *)

From Coq Require Import Lia List Permutation.
From Snsearch Require Import Spec.
From Snsearch Require WitnessLog Derivation Demands Schedule.
Import ListNotations.

Notation check_log := WitnessLog.check_log.
Definition check_derivation := Derivation.check_steps Measure.Size.
Definition check_depth := Derivation.check_steps Measure.Depth.

Theorem check_log_sound : sound size check_log.
Proof. exact WitnessLog.check_log_correct. Qed.

Theorem check_derivation_sound : sound size check_derivation.
Proof. exact (Derivation.check_steps_correct Measure.Size). Qed.

Theorem check_depth_sound : sound depth check_depth.
Proof. exact (Derivation.check_steps_correct Measure.Depth). Qed.

(** A network that is written in layers, none of which has a channel twice, is no deeper than they
    are many. So a lower bound on [depth] is one on layers. *)
Theorem depth_of_layers (layers : list network) :
  Forall (fun L => NoDup (flat_map (fun c => [fst c; snd c]) L)) layers ->
  depth (concat layers) <= length layers.
Proof. apply Schedule.depth_concat. Qed.

(** The program prints the depth of an answer's network with this function. *)
Notation quick_depth := Schedule.quick_depth.

Theorem quick_depth_sound C : quick_depth C = depth C.
Proof. apply Schedule.quick_depth_spec. Qed.

(** ** What a correct answer says, problem by problem

    Each corollary names a property of networks, with no word of demands or cuts. Below, [s] is
    always the input [x] sorted, so that [s r] is the value of rank [r]. *)

Section Problems.

(** [size] or [depth]. *)
Variable cost : network -> nat.

(** No network on [n] channels with this property costs less than the answer's lower bound, even
    with comparators in either direction. The answer's network, if there is one, has the property. *)
Definition bounds (n : nat) (a : answer) (property : network -> Prop) : Prop :=
  (forall C, generalized n C -> property C -> lower a <= cost C) /\
  (forall C, upper a = Some C -> standard n C /\ property C).

(** The problem with these cuts on all inputs. *)
Definition selecting (n : nat) (cs : list nat) : problem :=
  {| channels := n; runs := []; prefix := []; cuts := cs |}.

Corollary odd_median m a : 0 < m -> correct cost (selecting (2 * m + 1) [m; m + 1]) a ->
  bounds (2 * m + 1) a (fun C => forall x s, ranked (2 * m + 1) x s -> feed C x m = s m).
Proof.
  intro. apply (Demands.one_stretch cost _ _ m 1);
    [lia | simpl; lia | intros; apply Demands.one_channel].
Qed.

(** The two middle channels are [m] and [m + 1] here. *)
Corollary even_median m a : 0 < m -> correct cost (selecting (2 * m + 2) [m; m + 2]) a ->
  bounds (2 * m + 2) a (fun C => forall x s, ranked (2 * m + 2) x s ->
    feed C x m = s m /\ feed C x (m + 1) = s (m + 1) \/
    feed C x m = s (m + 1) /\ feed C x (m + 1) = s m).
Proof.
  intro. apply (Demands.one_stretch cost _ _ m 2);
    [lia | simpl; lia | intros; apply Demands.two_channels].
Qed.

(** The smallest and the largest value have one cut, and are the bottom 1 and the top 1. *)
Corollary one_rank n r a : 0 < r < n - 1 -> correct cost (selecting n [r; r + 1]) a ->
  bounds n a (fun C => forall x s, ranked n x s -> feed C x r = s r).
Proof.
  intro. apply (Demands.one_stretch cost _ _ r 1);
    [lia | simpl; lia | intros; apply Demands.one_channel].
Qed.

Corollary top_k n k a : 0 < k < n -> correct cost (selecting n [n - k]) a ->
  bounds n a (fun C => forall x s, ranked n x s ->
    Permutation (on (n - k) k (feed C x)) (on (n - k) k s)).
Proof. intro. apply (Demands.one_stretch cost _ _ (n - k) k); [lia | simpl; lia | reflexivity]. Qed.

Corollary bottom_k n k a : 0 < k < n -> correct cost (selecting n [k]) a ->
  bounds n a (fun C => forall x s, ranked n x s -> Permutation (on 0 k (feed C x)) (on 0 k s)).
Proof. intro. apply (Demands.one_stretch cost _ _ 0 k); [lia | simpl; lia | reflexivity]. Qed.

(** With every cut the problem is to sort, also after runs and a prefix. *)
Corollary every_cut P a :
  cuts P = seq 1 (channels P - 1) -> standard (channels P) (prefix P) -> correct cost P a ->
  bounds (channels P) a (fun C =>
    forall x, in_runs 0 (runs P) x -> ascending 0 (channels P) (feed (prefix P ++ C) x)).
Proof. apply Demands.all_channels. Qed.

(** ** The paper's two answers, for the sorting of all inputs *)

Definition sorting (n : nat) : problem := selecting n (seq 1 (n - 1)).

Definition sorting_network (n : nat) (C : network) : Prop :=
  generalized n C /\ forall x, ascending 0 n (feed C x).

Corollary answer_no n a :
  correct cost (sorting n) a -> forall C, sorting_network n C -> lower a <= cost C.
Proof.
  intros [Lower _]%(every_cut (sorting n) a eq_refl (Forall_nil _)) C [HC Sorts].
  apply (Lower C HC). intros x _. apply Sorts.
Qed.

Corollary answer_yes n a best :
  correct cost (sorting n) a -> upper a = Some best -> cost best = lower a ->
  sorting_network n best /\ forall C, sorting_network n C -> cost best <= cost C.
Proof.
  intros Correct Best ->. split; [|now apply answer_no].
  destruct (proj2 (every_cut (sorting n) a eq_refl (Forall_nil _) Correct) best Best) as [Std Sorts].
  split; [now apply Vectors.standard_generalized | intro x; now apply Sorts].
Qed.

End Problems.
