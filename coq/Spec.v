(** * What the two checkers prove

    This page holds every definition that the final theorems use, and it uses only numbers and
    lists from the standard library. The theorems, which [Theorems.v] closes with [Qed], are

      Theorem check_log_sound        : sound check_log.
      Theorem check_derivation_sound : sound check_derivation.

    To believe them, one need not read how either checker works. *)

From Coq Require Import List PeanoNat.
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

(** ** Problems *)

(** The inputs arrive as ascending [runs] of these lengths, and then pass through [prefix].
    With no runs and no prefix, the problem is to sort all inputs, and its answer is S(n). *)
Record problem : Type := { channels : nat; runs : list nat; prefix : network }.

(** The [count] channels from [first] on are in ascending order. *)
Definition ascending (first count : nat) (x : numbers) : Prop :=
  forall k, first <= k -> k + 1 < first + count -> x k <= x (k + 1).

Fixpoint in_runs (first : nat) (lengths : list nat) (x : numbers) : Prop :=
  match lengths with
  | [] => True
  | count :: rest => ascending first count x /\ in_runs (first + count) rest x
  end.

Definition solves (P : problem) (C : network) : Prop :=
  forall x, in_runs 0 (runs P) x -> ascending 0 (channels P) (feed (prefix P ++ C) x).

(** ** Answers *)

(** No network of fewer than [lower] comparators solves the problem, and [upper], if there is one,
    does. When its length is [lower], it is optimal: the paper's "yes". With no [upper], this is
    the paper's "no". *)
Record answer : Type := { lower : nat; upper : option network }.

Definition correct (P : problem) (a : answer) : Prop :=
  (forall C, generalized (channels P) C -> solves P C -> lower a <= length C) /\
  (forall C, upper a = Some C -> standard (channels P) C /\ solves P C).

(** A checker reads a problem and consults an oracle. It returns an answer, and a remark on why it
    stopped. It is sound if the answer is correct for every problem, whatever the oracle says. *)
Definition sound {Oracle Remark : Type} (checker : problem -> Oracle -> answer * Remark) : Prop :=
  forall P oracle, correct P (fst (checker P oracle)).
