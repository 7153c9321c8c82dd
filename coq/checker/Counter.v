(** * Words as counters

    Arithmetic wraps round, so a result is never more than the true one. The checkers only ever
    ask that a result be large enough, which makes overflow harmless. *)

From Coq Require Export Uint63 ZArith.
From Snsearch Require Export Vectors.

Local Open Scope uint63_scope.

Definition value (x : int) : nat := Z.to_nat (to_Z x).

Lemma value_leb x y : x <=? y = true -> (value x <= value y)%nat.
Proof. intros H%leb_spec. unfold value. lia. Qed.

Lemma value_ltb x y : x <? y = true -> (value x < value y)%nat.
Proof. intros H%ltb_spec. unfold value. pose proof (to_Z_bounded x). lia. Qed.

Lemma value_add x y : (value (x + y) <= value x + value y)%nat.
Proof.
  unfold value. rewrite add_spec. pose proof (to_Z_bounded x). pose proof (to_Z_bounded y).
  pose proof (Z.mod_le (to_Z x + to_Z y) wB). lia.
Qed.

Lemma value_sub x y : y <=? x = true -> (value (x - y) + value y = value x)%nat.
Proof.
  intros H%leb_spec. unfold value. pose proof (to_Z_bounded x). pose proof (to_Z_bounded y).
  rewrite sub_spec, Z.mod_small; lia.
Qed.

Lemma power_value x : Z.of_nat (2 ^ value x) = (2 ^ to_Z x)%Z.
Proof. unfold value. rewrite Nat2Z.inj_pow, Z2Nat.id; trivial. apply to_Z_bounded. Qed.

Lemma value_power x : (value (1 << x) <= 2 ^ value x)%nat.
Proof.
  unfold value at 1. rewrite lsl_spec, to_Z_1, Z.mul_1_l, <- power_value.
  pose proof (Z.mod_le (Z.of_nat (2 ^ value x)) wB). pose proof wB_pos. lia.
Qed.

Lemma value_small_power x : x <? 63 = true -> value (1 << x) = (2 ^ value x)%nat.
Proof.
  intros H%ltb_spec. unfold value at 1. rewrite lsl_spec, to_Z_1, Z.mul_1_l, Z.mod_small.
  - rewrite <- power_value. apply Nat2Z.id.
  - split; [now apply Z.pow_nonneg | now apply Z.pow_lt_mono_r].
Qed.

Lemma value_double_power x k : value x = (2 ^ k)%nat -> (k < 62)%nat -> value (x + x) = (2 ^ S k)%nat.
Proof.
  intros E Small. rewrite Nat.pow_succ_r', <- E. apply (f_equal Z.of_nat) in E.
  rewrite Nat2Z.inj_pow in E. unfold value in *. pose proof (to_Z_bounded x).
  assert (2 ^ Z.of_nat k < 2 ^ 62)%Z by (apply Z.pow_lt_mono_r; lia).
  rewrite add_spec, Z.mod_small; [lia|]. change wB with (2 ^ 63)%Z.
  change (Z.of_nat 2) with 2%Z in E. lia.
Qed.
