(** * Slices, the vectors of one weight, and whether a set is done *)

From Snsearch Require Export Width Touch.

Local Open Scope nat_scope.

(** For each weight from 0 to [m], the vectors that have it on their first [m] channels. *)
Fixpoint slices (d m : nat) : list bitmap :=
  match m with
  | 0 => [full]
  | S m =>
      let before := slices d m in
      let slice w := union d (inter d (nth w before empty) (column d m false))
                             (inter d (nth w (empty :: before) empty) (column d m true)) in
      map slice (seq 0 (2 + m))
  end.

Lemma nth_error_map_seq {A} (f : nat -> A) count k a :
  nth_error (map f (seq 0 count)) k = Some a -> k < count /\ a = f k.
Proof.
  intro H. assert (L : k < length (map f (seq 0 count))) by (apply nth_error_Some; congruence).
  rewrite map_length, seq_length in L. apply nth_error_nth with (d := f 0) in H.
  now rewrite map_nth, seq_nth in H.
Qed.

Lemma mem_slices d v m : m <= 7 + d -> forall w,
  mem d (nth w (slices d m) empty) v = (weight m v =? w).
Proof.
  induction m as [|m IH]; intros Hm w.
  { destruct w as [|[|w]]; auto using mem_full, mem_empty. }
  cbn [slices]. rewrite nth_map_seq. destruct (Nat.ltb_spec w (2 + m)).
  - rewrite mem_union, !mem_inter, !mem_column, weight_succ by lia.
    destruct (v m); cbn [Bool.eqb Nat.b2n]; rewrite andb_false_r, andb_true_r.
    + rewrite Nat.add_1_r. destruct w; [apply mem_empty | apply IH; lia].
    + rewrite orb_false_r, Nat.add_0_r. apply IH. lia.
  - rewrite mem_empty. pose proof (weight_bound (S m) v). compare_channels.
Qed.

Lemma slice_spec n w v : set_of n (nth w (slices (height_of n) n) empty) v <-> weight n v = w.
Proof. unfold set_of, members. rewrite mem_slices by (unfold height_of; lia). apply Nat.eqb_eq. Qed.

(** The vectors that have one of these weights. *)
Definition of_weights (n : nat) (ws : list nat) : bitmap :=
  let all := slices (height_of n) n in
  fold_right (fun w => union (height_of n) (nth w all empty)) empty ws.

Lemma of_weights_spec n ws v : set_of n (of_weights n ws) v <-> In (weight n v) ws.
Proof.
  induction ws as [|w ws IH]; unfold set_of, members, of_weights in *; cbn [fold_right In].
  - now rewrite mem_empty.
  - rewrite mem_union, orb_true_iff, IH. pose proof (slice_spec n w v) as Layer.
    unfold set_of, members in Layer. rewrite Layer. intuition.
Qed.

(** ** Two vectors of one weight *)

(** The vectors with a 0 on a channel, and those with a 1. *)
Definition sides_of (n c : nat) : bitmap * bitmap :=
  (column (height_of n) c false, column (height_of n) c true).

(** Within one slice, the set has vectors on both sides of a channel. The test against the first
    slice, which has only one vector, passes quickly over that and over the empty ones. *)
Definition has_twins (d : nat) (by_weight : list bitmap) (sides : list (bitmap * bitmap))
  (t : bitmap) : bool :=
  existsb (fun slice =>
    let s := inter d t slice in
    negb (subset d s (hd empty by_weight)) &&
    existsb (fun side => negb (subset d s (fst side) || subset d s (snd side))) sides) by_weight.

Lemma outside_side n c b w t : c < n ->
  let d := height_of n in
  subset d (inter d t (nth w (slices d n) empty)) (column d c b) = false ->
  exists v, set_of n t v /\ weight n v = w /\ v c = negb b.
Proof.
  intros Hc d (v & In & Out)%subset_false. rewrite mem_inter in In.
  apply andb_prop in In as [? ?%slice_spec]. rewrite mem_column in Out by now apply height_covers.
  exists v. repeat split; trivial. now destruct (v c), b.
Qed.

Lemma has_twins_varies n cs t : (forall c, In c cs -> c < n) ->
  has_twins (height_of n) (slices (height_of n) n) (map (sides_of n) cs) t = true ->
  exists c, In c cs /\ varies n c (set_of n t).
Proof.
  intros Bound (slice & (w & _ & <-)%(In_nth _ _ empty) & [_ Split]%andb_prop)%existsb_exists.
  apply existsb_exists in Split as (side & (c & <- & Hc)%in_map_iff & Split).
  apply negb_true_iff, orb_false_elim in Split as [One Zero].
  cbn [sides_of fst snd] in One, Zero.
  apply outside_side in One as (u & Hu & Wu & Uc), Zero as (v & Hv & Wv & Vc); auto.
  exists c. split; trivial. exists u, v. simpl in Uc, Vc. repeat split; congruence.
Qed.

Theorem has_twins_undone n t :
  has_twins (height_of n) (slices (height_of n) n) (map (sides_of n) (seq 0 n)) t = true ->
  ~ done n (set_of n t).
Proof.
  intros (c & Hc%in_seq & Varies)%has_twins_varies; [|now intros c ?%in_seq].
  now apply (varies_undone n c).
Qed.
