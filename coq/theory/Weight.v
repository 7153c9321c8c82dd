(** * Sums over the channels, and the weight of a vector

    The weight is the number of ones. Neither a permutation nor a network changes it. *)

From Coq Require Export Permutation.
From Snsearch Require Export Permutations.

(** ** Sums *)

Definition sum_below (n : nat) (f : nat -> nat) : nat := list_sum (map f (seq 0 n)).

Lemma sum_below_succ n f : sum_below (S n) f = sum_below n f + f n.
Proof. unfold sum_below. rewrite seq_S, map_app, list_sum_app. simpl. lia. Qed.

Lemma sum_times n m f : sum_below n (fun k => m * f k) = m * sum_below n f.
Proof. induction n; [cbn | rewrite !sum_below_succ]; lia. Qed.

Lemma sum_le n f g : (forall k, k < n -> f k <= g k) -> sum_below n f <= sum_below n g.
Proof.
  induction n as [|n IH]; intro H; trivial. rewrite !sum_below_succ. apply Nat.add_le_mono; auto.
Qed.

Lemma sum_ext n f g : (forall k, k < n -> f k = g k) -> sum_below n f = sum_below n g.
Proof. intro H. apply Nat.le_antisymm; apply sum_le; intros k ?%H; lia. Qed.

Lemma sum_zero n f : (forall k, k < n -> f k = 0) -> sum_below n f = 0.
Proof. induction n as [|n IH]; intro H; trivial. rewrite sum_below_succ, IH, H; auto. Qed.

Definition without (a : nat) (f : nat -> nat) : nat -> nat := fun k => if k =? a then 0 else f k.

Lemma sum_one n a f : a < n -> sum_below n f = f a + sum_below n (without a f).
Proof.
  induction 1 as [|n L IH]; rewrite !sum_below_succ; unfold without at 2.
  - rewrite (sum_ext a (without a f) f); unfold without; intros; compare_channels.
  - compare_channels.
Qed.

(** A comparator concerns two terms of a sum. *)
Lemma sum_two n a b f : a < n -> b < n -> a <> b ->
  sum_below n f = f a + f b + sum_below n (without b (without a f)).
Proof.
  intros Ha Hb ?. rewrite (sum_one n a f Ha), (sum_one n b _ Hb). unfold without at 1.
  compare_channels.
Qed.

Lemma sum_le_two n a b f g : a < n -> b < n -> a <> b ->
  f a + f b <= g a + g b -> (forall k, k < n -> k <> a -> k <> b -> f k <= g k) ->
  sum_below n f <= sum_below n g.
Proof.
  intros Ha Hb Hne Both Others. rewrite (sum_two n a b f), (sum_two n a b g) by trivial.
  apply Nat.add_le_mono, sum_le; trivial. intros k Hk. unfold without. compare_channels; auto.
Qed.

Lemma sum_permuted n (p : permutation n) f : sum_below n (fun k => f (source p k)) = sum_below n f.
Proof.
  unfold sum_below. rewrite <- map_map. apply Permutation_list_sum, Permutation_map.
  apply NoDup_Permutation_bis.
  - apply FinFun.Injective_map_NoDup; [exact (source_injective n p) | apply seq_NoDup].
  - now rewrite map_length.
  - intros k (m & <- & ?%in_seq)%in_map_iff. apply in_seq. pose proof (source_bound n p m). lia.
Qed.

(** ** Weights *)

Definition weight (n : nat) (v : vector) : nat := sum_below n (fun k => Nat.b2n (v k)).

Lemma bit_bound b : Nat.b2n b <= 1.
Proof. destruct b; simpl; lia. Qed.

Lemma weight_zero v : weight 0 v = 0.
Proof. reflexivity. Qed.

Lemma weight_succ n v : weight (S n) v = weight n v + Nat.b2n (v n).
Proof. apply sum_below_succ. Qed.

Lemma weight_agree n u v : agree n u v -> weight n u = weight n v.
Proof. intro E. apply sum_ext. now intros k ->%E. Qed.

Lemma weight_ext n u v : u == v -> weight n u = weight n v.
Proof. intro E. apply weight_agree. now intros k _. Qed.

Lemma weight_grows v a b : a <= b -> weight a v <= weight b v <= weight a v + (b - a).
Proof. induction 1; [lia|]. rewrite weight_succ. pose proof (bit_bound (v m)). lia. Qed.

Lemma weight_bound n v : weight n v <= n.
Proof. pose proof (weight_grows v 0 n). rewrite weight_zero in *. lia. Qed.

Lemma weight_reaches v y n : y <= weight n v -> exists t, t <= n /\ weight t v = y.
Proof.
  induction n as [|n IH]; intro H; [exists 0; rewrite weight_zero in *; lia|].
  destruct (Nat.le_gt_cases y (weight n v)) as [(t & ? & ?)%IH | ?]; [exists t | exists (S n)];
    pose proof (weight_grows v n (S n)); lia.
Qed.

Lemma weight_negate n v : weight n (negate v) + weight n v = n.
Proof. induction n; trivial. rewrite !weight_succ. unfold negate at 2. destruct (v n); simpl; lia. Qed.

Lemma weight_assign n i b v : i < n ->
  weight n (assign i b v) + Nat.b2n (v i) = weight n v + Nat.b2n b.
Proof.
  induction 1 as [|n L IH]; rewrite !weight_succ; unfold assign at 2.
  - rewrite (weight_agree i _ v); unfold agree, assign; intros; compare_channels.
  - compare_channels.
Qed.

Lemma weight_permute n (p : permutation n) v : weight n (permute p v) = weight n v.
Proof. apply (sum_permuted n p (fun k => Nat.b2n (v k))). Qed.

Lemma weight_run n C : generalized n C -> forall v, weight n (run C v) = weight n v.
Proof.
  induction 1 as [|[i j] C (Hi & Hj & Hne) _ IH]; intro v; trivial. cbn [run fst snd] in *.
  rewrite IH. apply Nat.le_antisymm; apply (sum_le_two n i j); trivial; intros; simpl;
    compare_channels; now destruct (v i), (v j).
Qed.

Lemma weight_below n u v : below u v -> weight n u <= weight n v.
Proof.
  intro B. apply sum_le. intros k _. specialize (B k). destruct (u k); [now rewrite B | apply Nat.le_0_l].
Qed.

Lemma below_agree n u v : below u v -> weight n u = weight n v -> agree n u v.
Proof.
  intro B. induction n as [|n IH]; intros E k Hk; [lia|]. rewrite !weight_succ in E.
  pose proof (weight_below n u v B). pose proof (B n) as Top.
  assert (u n = v n /\ weight n u = weight n v) as [? ?].
  { destruct (u n); [rewrite Top in * by trivial | destruct (v n)]; simpl in E; split; trivial; lia. }
  destruct (Nat.eq_dec k n) as [-> | ?]; trivial. apply IH; lia.
Qed.

(** ** Sorted vectors *)

Lemma weight_ones_from n t : weight n (ones_from t) = n - t.
Proof.
  induction n; trivial. rewrite weight_succ, IHn. unfold ones_from.
  destruct (Nat.leb_spec t n); cbn [Nat.b2n]; lia.
Qed.

(** The sorted vector that has the weight of [v]. *)
Definition sorted_as (n : nat) (v : vector) : vector := ones_from (n - weight n v).

Lemma weight_sorted_as n v : weight n (sorted_as n v) = weight n v.
Proof. unfold sorted_as. rewrite weight_ones_from. pose proof (weight_bound n v). lia. Qed.

Lemma sorted_spec n v : sorted n v <-> agree n v (sorted_as n v).
Proof.
  unfold sorted_as. split.
  - intros Sorted k Hk. symmetry. destruct (v k) eqn:Vk; [apply Nat.leb_le | apply Nat.leb_gt].
    + enough (weight n (ones_from k) <= weight n v) by (rewrite weight_ones_from in *; lia).
      apply sum_le. intros m Hm. unfold ones_from. destruct (Nat.leb_spec k m); [|apply Nat.le_0_l].
      now rewrite (sorted_in_order n v k m).
    + enough (weight n v <= weight n (ones_from (S k))) by (rewrite weight_ones_from in *; lia).
      apply sum_le. intros m Hm. unfold ones_from.
      destruct (Nat.leb_spec (S k) m); [apply bit_bound|]. destruct (v m) eqn:Vm; trivial.
      now rewrite (sorted_in_order n v m k) in Vk by (trivial; lia).
  - intros E k Hk. unfold in_order. rewrite !E by lia. apply ones_from_in_order. lia.
Qed.
