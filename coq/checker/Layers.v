(** * The vectors of one weight, and whether a set is done *)

From Snsearch Require Export Width.

Local Open Scope nat_scope.

(** For each weight from 0 to [m], the vectors that have it on their first [m] channels. *)
Fixpoint layers (d m : nat) : list bitmap :=
  match m with
  | 0 => [full]
  | S m =>
      let before := layers d m in
      let layer w := union d (inter d (nth w before empty) (column d m false))
                             (inter d (nth w (empty :: before) empty) (column d m true)) in
      map layer (seq 0 (2 + m))
  end.

Lemma nth_map_seq {A} (f : nat -> A) count k missing :
  nth k (map f (seq 0 count)) missing = if k <? count then f k else missing.
Proof.
  destruct (Nat.ltb_spec k count); [|apply nth_overflow; now rewrite map_length, seq_length].
  rewrite (nth_indep _ _ (f 0)) by now rewrite map_length, seq_length. now rewrite map_nth, seq_nth.
Qed.

Lemma mem_layers d v m : m <= 7 + d -> forall w,
  mem d (nth w (layers d m) empty) v = (weight m v =? w).
Proof.
  induction m as [|m IH]; intros Hm w.
  { destruct w as [|[|w]]; auto using mem_full, mem_empty. }
  cbn [layers]. rewrite nth_map_seq. destruct (Nat.ltb_spec w (2 + m)).
  - rewrite mem_union, !mem_inter, !mem_column, weight_succ by lia.
    destruct (v m); cbn [Bool.eqb Nat.b2n]; rewrite andb_false_r, andb_true_r.
    + rewrite Nat.add_1_r. destruct w; [apply mem_empty | apply IH; lia].
    + rewrite orb_false_r, Nat.add_0_r. apply IH. lia.
  - rewrite mem_empty. pose proof (weight_bound (S m) v). compare_channels.
Qed.

Lemma layer_spec n w v : set_of n (nth w (layers (depth_of n) n) empty) v <-> weight n v = w.
Proof. unfold set_of, members. rewrite mem_layers by (unfold depth_of; lia). apply Nat.eqb_eq. Qed.

(** The vectors that have one of these weights. *)
Definition of_weights (n : nat) (ws : list nat) : bitmap :=
  let all := layers (depth_of n) n in
  fold_right (fun w => union (depth_of n) (nth w all empty)) empty ws.

Lemma of_weights_spec n ws v : set_of n (of_weights n ws) v <-> In (weight n v) ws.
Proof.
  induction ws as [|w ws IH]; unfold set_of, members, of_weights in *; cbn [fold_right In].
  - now rewrite mem_empty.
  - rewrite mem_union, orb_true_iff, IH. pose proof (layer_spec n w v) as Layer.
    unfold set_of, members in Layer. rewrite Layer. intuition.
Qed.

(** ** Two vectors of one weight *)

(** The vectors with a 0 on a channel, and those with a 1. *)
Definition sides_of (n c : nat) : bitmap * bitmap :=
  (column (depth_of n) c false, column (depth_of n) c true).

(** Within one layer, the set has vectors on both sides of a channel. *)
Definition has_twins (d : nat) (by_weight : list bitmap) (sides : list (bitmap * bitmap))
  (t : bitmap) : bool :=
  existsb (fun layer =>
    let s := inter d t layer in
    negb (subset d s empty) &&
    existsb (fun side => negb (subset d s (fst side) || subset d s (snd side))) sides) by_weight.

Lemma outside_side n c b w t : c < n ->
  let d := depth_of n in
  subset d (inter d t (nth w (layers d n) empty)) (column d c b) = false ->
  exists v, set_of n t v /\ weight n v = w /\ v c = negb b.
Proof.
  intros Hc d (v & In & Out)%subset_false. rewrite mem_inter in In.
  apply andb_prop in In as [? ?%layer_spec]. rewrite mem_column in Out by now apply depth_covers.
  exists v. repeat split; trivial. now destruct (v c), b.
Qed.

Theorem has_twins_undone n t :
  has_twins (depth_of n) (layers (depth_of n) n) (map (sides_of n) (seq 0 n)) t = true ->
  ~ done n (set_of n t).
Proof.
  intros (layer & (w & _ & <-)%(In_nth _ _ empty) & [_ Split]%andb_prop)%existsb_exists Done.
  apply existsb_exists in Split as (side & (c & <- & Hc%in_seq)%in_map_iff & Split).
  apply negb_true_iff, orb_false_elim in Split as [One Zero].
  cbn [sides_of fst snd] in One, Zero.
  apply outside_side in One as (u & Hu & Wu & Uc), Zero as (v & Hv & Wv & Vc); try lia.
  enough (u c = v c) by (simpl in *; congruence). apply Done; simpl; trivial; lia.
Qed.
