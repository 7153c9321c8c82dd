(** * What the checkers prove

    This page holds every definition that the final theorems use, and it uses only numbers and
    lists from the standard library. The theorems, which [Theorems.v] closes with [Qed], are

      Theorem check_log_sound        : sound size check_log.
      Theorem check_derivation_sound : sound size check_derivation.
      Theorem check_depth_sound      : sound depth check_depth.

    To believe them, one need not read how any checker works. *)

From Coq Require Import List PeanoNat Permutation.
Import ListNotations.

(** ** Networks *)

(** Comparator [(i, j)] puts the smaller number on channel [i] and the larger on channel [j]. *)
Definition comparator : Set := nat * nat.
Definition network : Set := list comparator.

(** The number on each channel. Channels count from 0. *)
Definition numbers : Type := nat -> nat.

Definition order_two (c : comparator) (x : numbers) : numbers := fun k =>
  let (i, j) := c in
  if k =? i then min (x i) (x j) else if k =? j then max (x i) (x j) else x k.

Fixpoint feed (C : network) (x : numbers) : numbers :=
  match C with
  | [] => x
  | c :: rest => feed rest (order_two c x)
  end.

(** On [n] channels, a generalized network may have comparators in either direction. *)
Definition generalized (n : nat) : network -> Prop :=
  Forall (fun c => fst c < n /\ snd c < n /\ fst c <> snd c).

Definition standard (n : nat) : network -> Prop :=
  Forall (fun c => fst c < snd c < n).

(** The most comparators that a number can pass on its way from channel [k] to the outputs. *)
Fixpoint delay (C : network) (k : nat) : nat :=
  match C with
  | [] => 0
  | (i, j) :: rest =>
      if orb (k =? i) (k =? j) then 1 + max (delay rest i) (delay rest j) else delay rest k
  end.

(** The longest delay of a channel in use. That is the fewest layers that the network fits in. *)
Definition depth (C : network) : nat := list_max (map (fun c => delay C (fst c)) C).

Definition size (C : network) : nat := length C.

(** ** Problems *)

(** The inputs arrive as ascending [runs] of these lengths, and then pass through [prefix]. The
    [cuts] stand for what is asked of the outputs: see [has_cuts]. *)
Record problem : Type := { channels : nat; runs : list nat; prefix : network; cuts : list nat }.

(** The numbers on the [count] channels from [first] on, and that they are in ascending order. *)
Definition on (first count : nat) (x : numbers) : list nat := map x (seq first count).

Definition ascending (first count : nat) (x : numbers) : Prop :=
  forall k, first <= k -> k + 1 < first + count -> x k <= x (k + 1).

Fixpoint in_runs (first : nat) (lengths : list nat) (x : numbers) : Prop :=
  match lengths with
  | [] => True
  | count :: rest => ascending first count x /\ in_runs (first + count) rest x
  end.

(** [s] is the [n] numbers of [x], sorted. So [s r] is the value of rank [r]. *)
Definition ranked (n : nat) (x s : numbers) : Prop :=
  ascending 0 n s /\ Permutation (on 0 n x) (on 0 n s).

(** A user names stretches of channels, each as [(first, count)]. A stretch must end up with the
    values of its own ranks, in any order. Nothing is said of the other channels. The median of 9
    is the one stretch [(4, 1)], the top 3 of 9 are [(6, 3)], and sorting names each channel alone. *)
Definition demand : Set := list (nat * nat).

Definition meets (P : problem) (D : demand) (C : network) : Prop :=
  forall x s, in_runs 0 (runs P) x -> ranked (channels P) x s ->
  forall first count, In (first, count) D ->
  Permutation (on first count (feed (prefix P ++ C) x)) (on first count s).

(** The cuts of a demand are the places between two channels where a stretch begins or ends. *)
Definition has_cuts (P : problem) (D : demand) : Prop :=
  (forall first count, In (first, count) D -> 0 < count /\ first + count <= channels P) /\
  forall c, 0 < c < channels P ->
    In c (cuts P) <-> exists first count, In (first, count) D /\ (c = first \/ c = first + count).

(** ** Answers *)

(** No network that costs less than [lower] meets the demand, and [upper], if there is one, does.
    When its cost is [lower], it is optimal: the paper's "yes". With no [upper], this is the paper's
    "no". The cost is [size] or [depth], of what follows the prefix.
    A correct answer holds for every demand that has the problem's cuts. *)
Record answer : Type := { lower : nat; upper : option network }.

Definition correct (cost : network -> nat) (P : problem) (a : answer) : Prop :=
  forall D, has_cuts P D ->
  (forall C, generalized (channels P) C -> meets P D C -> lower a <= cost C) /\
  (forall C, upper a = Some C -> standard (channels P) C /\ meets P D C).

(** A checker reads a problem and consults an oracle. It returns an answer, and a remark on why it
    stopped. It is sound if the answer is correct for every problem, whatever the oracle says. *)
Definition sound {Oracle Remark : Type} cost (checker : problem -> Oracle -> answer * Remark) :=
  forall P oracle, correct cost P (fst (checker P oracle)).
