(** * The 0-1 principle

    A network meets a demand on numbers exactly when it does on 0/1 vectors. Comparators commute
    with every monotone map, and so with "is this number at least t?". And two lists hold the same
    numbers when, for each t, equally many of them are at least t. *)

From Snsearch Require Export Weight.

(** ** The inputs *)

(** The channels [k] that share a run with [k + 1]. *)
Fixpoint links (first : nat) (lengths : list nat) : list nat :=
  match lengths with
  | [] => []
  | count :: rest => seq first (count - 1) ++ links (first + count) rest
  end.

Definition linked (ks : list nat) : vectors := fun v => forall k, In k ks -> in_order k (S k) v.

Definition inputs (P : problem) : vectors := linked (links 0 (runs P)).

Lemma in_runs_links x lengths : forall first,
  in_runs first lengths x <-> forall k, In k (links first lengths) -> x k <= x (S k).
Proof.
  induction lengths as [|count rest IH]; intro first; simpl; [tauto|].
  rewrite IH. unfold ascending. split.
  - intros [Here Later] k [H%in_seq | H]%in_app_or; auto. rewrite <- Nat.add_1_r. apply Here; lia.
  - intros H. split; intros; rewrite ?Nat.add_1_r; apply H, in_or_app; auto.
    left. apply in_seq. lia.
Qed.

Lemma links_bound k lengths : forall first,
  In k (links first lengths) -> S k < first + list_sum lengths.
Proof.
  induction lengths; simpl; [tauto|]. intros first [H%in_seq | H%IHlengths]%in_app_or; lia.
Qed.

(** ** From numbers to vectors, and back *)

Definition threshold (t : nat) (x : numbers) : vector := fun k => t <=? x k.

Lemma threshold_feed t C : forall x, threshold t (feed C x) == run C (threshold t x).
Proof.
  induction C as [|[i j] C IH]; intros x k; trivial.
  simpl. rewrite IH. apply run_ext. intro m. unfold threshold. simpl.
  destruct (m =? i), (m =? j); trivial; apply eq_true_iff_eq;
    rewrite ?andb_true_iff, ?orb_true_iff, !Nat.leb_le; lia.
Qed.

Lemma threshold_in_order x i j : x i <= x j <-> forall t, in_order i j (threshold t x).
Proof.
  unfold in_order, threshold. split.
  - intros H t. rewrite !Nat.leb_le. lia.
  - intros H. apply Nat.leb_le, H, Nat.leb_refl.
Qed.

Lemma threshold_input P t x : in_runs 0 (runs P) x -> inputs P (threshold t x).
Proof. intros H k Hk. apply threshold_in_order. revert k Hk. now apply in_runs_links. Qed.

Lemma ascending_thresholds n x : ascending 0 n x <-> forall t, sorted n (threshold t x).
Proof.
  split.
  - intros H t k Hk. apply threshold_in_order. rewrite <- Nat.add_1_r. apply H; lia.
  - intros H k _ Hk. rewrite Nat.add_1_r. apply threshold_in_order. intro t. apply H. lia.
Qed.

(** A vector is an input of numbers, and its own threshold at 1. *)
Definition bits (v : vector) : numbers := fun k => Nat.b2n (v k).

Lemma threshold_bits v : threshold 1 (bits v) == v.
Proof. intro k. unfold threshold, bits. now destruct (v k). Qed.

Lemma threshold_feed_bits C v : threshold 1 (feed C (bits v)) == run C v.
Proof. intro k. rewrite threshold_feed. apply run_ext, threshold_bits. Qed.

Lemma bits_in_order v i j : in_order i j v -> bits v i <= bits v j.
Proof. unfold in_order, bits. destruct (v i); [now intros -> | intro; apply Nat.le_0_l]. Qed.

Lemma bits_input P v : inputs P v -> in_runs 0 (runs P) (bits v).
Proof. intro H. apply in_runs_links. intros k Hk. now apply bits_in_order, H. Qed.

(** ** Lists that hold the same numbers *)

Definition reaching (t : nat) (l : list nat) : nat := list_sum (map (fun y => Nat.b2n (t <=? y)) l).

Lemma permutation_reaching l m : Permutation l m <-> forall t, reaching t l = reaching t m.
Proof.
  split; [intros H t; now apply Permutation_list_sum, Permutation_map|].
  assert (Exactly : forall t l, count_occ Nat.eq_dec l t + reaching (S t) l = reaching t l).
  { clear. intro t. induction l as [|y l IH]; trivial. unfold reaching in *.
    cbn [count_occ map list_sum fold_right] in *. unfold list_sum in IH.
    destruct (Nat.eq_dec y t), (Nat.leb_spec t y), (Nat.leb_spec (S t) y); cbn [Nat.b2n]; lia. }
  intro H. apply (Permutation_count_occ Nat.eq_dec). intro t.
  generalize (Exactly t l) (Exactly t m) (H t) (H (S t)). lia.
Qed.

Lemma reaching_on t first count x :
  reaching t (on first count x)
  = weight (first + count) (threshold t x) - weight first (threshold t x).
Proof.
  unfold weight, sum_below, reaching, on. rewrite seq_app, map_app, list_sum_app, map_map.
  unfold threshold. simpl. lia.
Qed.

Lemma reaching_all t n x : reaching t (on 0 n x) = weight n (threshold t x).
Proof. rewrite reaching_on, weight_zero. apply Nat.sub_0_r. Qed.

Lemma bits_ranked n v : ranked n (bits v) (bits (sorted_as n v)).
Proof.
  split; [intros k _ _; apply bits_in_order, ones_from_in_order; lia|].
  apply permutation_reaching. intro t. rewrite !reaching_all. destruct t as [|[|t]]; trivial.
  - now rewrite !(weight_ext n _ _ (threshold_bits _)), weight_sorted_as.
  - apply weight_ext. intro k. unfold threshold, bits. now destruct (v k), (sorted_as n v k).
Qed.

(** ** The principle *)

(** The channels from [a] to before [b] have as many ones as they would if [u] were sorted. *)
Definition fills (n a b : nat) (u : vector) : Prop :=
  weight b u - weight a u = weight b (sorted_as n u) - weight a (sorted_as n u).

Theorem zero_one_principle P D C :
  generalized (channels P) (prefix P ++ C) ->
  (forall first count, In (first, count) D -> first + count <= channels P) ->
  meets P D C <->
  forall v first count, inputs P v -> In (first, count) D ->
    fills (channels P) first (first + count) (run (prefix P ++ C) v).
Proof.
  unfold meets, fills, sorted_as. generalize (prefix P ++ C). clear C. intros C HC Within. split.
  - intros H v first count Hv HD.
    specialize (H _ _ (bits_input P v Hv) (bits_ranked _ v) _ _ HD).
    apply permutation_reaching with (t := 1) in H. rewrite !reaching_on in H.
    rewrite !(weight_ext _ _ _ (threshold_feed_bits C v)), !(weight_ext _ _ _ (threshold_bits _)) in H.
    now rewrite (weight_run _ C HC).
  - intros H x s Hx [Sorted Same] first count HD. apply permutation_reaching. intro t.
    apply ascending_thresholds with (t := t), sorted_spec in Sorted.
    apply permutation_reaching with (t := t) in Same. rewrite !reaching_all in Same.
    rewrite !reaching_on, !(weight_ext _ _ _ (threshold_feed t C x)).
    rewrite H, (weight_run _ C HC), Same by auto using threshold_input.
    apply Within in HD. f_equal; symmetry; apply weight_agree; intros k Hk; apply Sorted; lia.
Qed.

(** ** Sorting is the demand that names each channel alone *)

Definition each_channel (n : nat) : demand := map (fun r => (r, 1)) (seq 0 n).

Lemma in_each_channel n first count : In (first, count) (each_channel n) <-> first < n /\ count = 1.
Proof.
  unfold each_channel. rewrite in_map_iff. split.
  - intros (r & [= <- <-] & ?%in_seq). lia.
  - intros [? ->]. exists first. rewrite in_seq. split; [trivial | lia].
Qed.

Lemma fills_one n r u : fills n r (r + 1) u <-> u r = sorted_as n u r.
Proof.
  unfold fills. rewrite Nat.add_1_r, !weight_succ.
  destruct (u r), (sorted_as n u r); cbn [Nat.b2n]; split; trivial; try discriminate; lia.
Qed.

Theorem meets_each_channel P C :
  generalized (channels P) (prefix P ++ C) ->
  meets P (each_channel (channels P)) C <->
  forall x, in_runs 0 (runs P) x -> ascending 0 (channels P) (feed (prefix P ++ C) x).
Proof.
  intro HC. rewrite zero_one_principle; trivial; [|intros ? ? ?%in_each_channel; lia]. split.
  - intros H x Hx. apply ascending_thresholds. intro t.
    apply sorted_ext with (run (prefix P ++ C) (threshold t x)); [symmetry; apply threshold_feed|].
    apply sorted_spec. intros r Hr.
    apply fills_one, H; [now apply threshold_input | now apply in_each_channel].
  - intros H v r count Hv%bits_input%H [Hr ->]%in_each_channel. apply fills_one. revert r Hr.
    now apply sorted_spec, (sorted_ext _ _ _ (threshold_feed_bits _ v)), ascending_thresholds.
Qed.
