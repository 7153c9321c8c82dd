(** * Sets on five channels, in one machine word

    Bit [v0 + 2 v1 + ... + 16 v4] of a word says whether it holds the vector [v]. The bits from 32
    up mean nothing. Each operation is a few masks and shifts, and is proved by trying all 32
    positions. *)

From Coq Require Export Uint63 ZArith.
From Snsearch Require Export Permutations.

Local Open Scope uint63_scope.

Definition position (v : vector) : int :=
  let digit (k : nat) (weight : int) := if v k then weight else 0 in
  digit 0%nat 1 + digit 1%nat 2 + digit 2%nat 4 + digit 3%nat 8 + digit 4%nat 16.

Definition holds (x : int) (v : vector) : bool := bit x (position v).

Lemma holds_ext x u v : (forall k, (k < 5)%nat -> u k = v k) -> holds x u = holds x v.
Proof. intro E. unfold holds, position. now rewrite !E by lia. Qed.

Definition all_vectors : int := 0xffffffff.

(** The positions with a 0 on channel [i], and how far away their partners with a 1 are. *)
Definition zeros (i : nat) : int :=
  nth i [0x55555555; 0x33333333; 0x0f0f0f0f; 0x00ff00ff; 0x0000ffff] 0.
Definition stride (i : nat) : int := nth i [1; 2; 4; 8; 16] 0.

(** Turns a claim about words into one about single bits of [x] and [y]. *)
Ltac to_bits x y :=
  unfold holds;
  repeat first [rewrite lxor_spec | rewrite lor_spec | rewrite land_spec
               | rewrite bit_lsl | rewrite bit_lsr];
  generalize (bit x) (bit y); intros bit_of_x bit_of_y.

Ltac every_channel i := do 5 try destruct i as [|i]; try (exfalso; lia).

Ltac every_position v :=
  unfold position, assign, swap, transpose; cbn [Nat.eqb];
  destruct (v 0%nat), (v 1%nat), (v 2%nat), (v 3%nat), (v 4%nat); lazy;
  repeat match goal with
         | f : int -> bool |- _ => match goal with |- context [f ?k] => destruct (f k) end
         end;
  reflexivity.

Lemma holds_all v : holds all_vectors v = true.
Proof. unfold holds, position. now destruct (v 0%nat), (v 1%nat), (v 2%nat), (v 3%nat), (v 4%nat). Qed.

(** ** Exchanging two channels of one word *)

Definition swap_bits (mask shift x : int) : int :=
  (x land (all_vectors lxor mask lxor (mask << shift)))
  lor ((x land mask) << shift) lor ((x >> shift) land mask).

Definition swap_mask (i j : nat) : int := (zeros i lxor all_vectors) land zeros j.

Lemma holds_swap_bits i j x v : (i < j < 5)%nat ->
  holds (swap_bits (swap_mask i j) (stride j - stride i) x) v = holds x (swap i j v).
Proof.
  intro. unfold swap_bits. to_bits x x. every_channel i; every_channel j; every_position v.
Qed.

(** ** Exchanging a channel of two words with the choice between them *)

Definition cross_low (mask shift x y : int) : int := (x land mask) lor ((y land mask) << shift).
Definition cross_high (mask shift x y : int) : int :=
  ((x >> shift) land mask) lor (y land (mask << shift)).

Lemma holds_cross_low i x y v : (i < 5)%nat ->
  holds (cross_low (zeros i) (stride i) x y) v = holds (if v i then y else x) (assign i false v).
Proof.
  intro. transitivity (if v i then holds y (assign i false v) else holds x (assign i false v)).
  - unfold cross_low. to_bits x y. every_channel i; every_position v.
  - now destruct (v i).
Qed.

Lemma holds_cross_high i x y v : (i < 5)%nat ->
  holds (cross_high (zeros i) (stride i) x y) v = holds (if v i then y else x) (assign i true v).
Proof.
  intro. transitivity (if v i then holds y (assign i true v) else holds x (assign i true v)).
  - unfold cross_high. to_bits x y. every_channel i; every_position v.
  - now destruct (v i).
Qed.

(** ** Negating every vector *)

Definition flip_bits (mask shift x : int) : int :=
  ((x land mask) << shift) lor ((x >> shift) land mask).

Lemma holds_flip_bits i x v : (i < 5)%nat ->
  holds (flip_bits (zeros i) (stride i) x) v = holds x (assign i (negb (v i)) v).
Proof. intro. unfold flip_bits. to_bits x x. every_channel i; every_position v. Qed.

Definition reverse_bits (x : int) : int :=
  flip_bits 0x55555555 1 (flip_bits 0x33333333 2 (flip_bits 0x0f0f0f0f 4
    (flip_bits 0x00ff00ff 8 (flip_bits 0x0000ffff 16 x)))).

Lemma holds_reverse_bits x v : holds (reverse_bits x) v = holds x (negate v).
Proof.
  unfold reverse_bits.
  now rewrite (holds_flip_bits 0), (holds_flip_bits 1), (holds_flip_bits 2), (holds_flip_bits 3),
    (holds_flip_bits 4) by lia.
Qed.

(** ** Inclusion *)

(** The constant is all ones, and the shortest to encode. *)
Definition beyond (x y : int) : int := x land (y lxor 0x7fffffffffffffff).
Definition no_vectors (x : int) : bool := x land all_vectors =? 0.

Lemma position_onto k : bit all_vectors k = true -> exists v, position v = k.
Proof.
  rewrite bitE. change (to_Z all_vectors) with (Z.ones 32). pose proof (to_Z_bounded k).
  intro Small. apply Z.ones_spec_iff in Small; [|lia].
  exists (fun c => Z.testbit (to_Z k) (Z.of_nat c)). transitivity (of_Z (to_Z k)); [|apply of_to_Z].
  replace (to_Z k) with (Z.of_nat (Z.to_nat (to_Z k))) by lia.
  assert (Hm : (Z.to_nat (to_Z k) < 32)%nat) by lia. revert Hm. generalize (Z.to_nat (to_Z k)).
  intros m Hm. do 32 (destruct m as [|m]; [reflexivity|]). lia.
Qed.

Lemma holds_beyond x y v : holds (beyond x y) v = holds x v && negb (holds y v).
Proof. unfold beyond. to_bits x y. every_position v. Qed.

Lemma within_spec x y :
  no_vectors (beyond x y) = true <-> forall v, holds x v = true -> holds y v = true.
Proof.
  unfold no_vectors. rewrite Uint63.eqb_spec. split.
  - intros E v. apply (f_equal (fun z => holds z v)) in E.
    unfold holds in E. rewrite land_spec, bit_0 in E.
    fold (holds (beyond x y) v) (holds all_vectors v) in E. rewrite holds_beyond, holds_all in E.
    now destruct (holds x v), (holds y v).
  - intro H. apply bit_ext. intro k. rewrite land_spec, bit_0.
    destruct (bit all_vectors k) eqn:Small; [|apply andb_false_r].
    destruct (position_onto k Small) as [v <-]. specialize (H v).
    fold (holds (beyond x y) v). rewrite holds_beyond. destruct (holds x v); trivial. now rewrite H.
Qed.

(** ** Counting

    No proof rests on this count: see [Premise.undone]. *)

Definition count_bits (x : int) : int :=
  let x := (x land 0x55555555) + ((x >> 1) land 0x55555555) in
  let x := (x land 0x33333333) + ((x >> 2) land 0x33333333) in
  let x := (x + (x >> 4)) land 0x0f0f0f0f in
  ((x * 0x01010101) >> 24) land 0xff.
