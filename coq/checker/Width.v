(** * Comparators and permutations on the bitmaps of one width

    What depends only on the channels is prepared once: a [gate] for each comparator, and a
    [shuffler] that turns a number into a permutation. *)

From Coq Require PArray.
From Snsearch Require Export Table Exchange Done.

Local Open Scope nat_scope.

Definition depth_of (n : nat) : nat := n - 7.

(** The set that a bitmap of width [n] stands for. *)
Definition set_of (n : nat) : bitmap -> vectors := members (depth_of n).

Lemma depth_covers n k : k < n -> k < 7 + depth_of n.
Proof. unfold depth_of. lia. Qed.

Lemma set_of_ext n t u v : u == v -> set_of n t u -> set_of n t v.
Proof. unfold set_of, members. intros E <-. now apply mem_ext. Qed.

(** ** Comparators *)

(** The vectors that comparator [(i, j)] leaves alone. *)
Definition unmoved (n i j : nat) : bitmap :=
  let d := depth_of n in union d (column d i false) (column d j true).

Lemma mem_unmoved n i j v : i < n -> j < n -> set_of n (unmoved n i j) v <-> in_order i j v.
Proof.
  intros Hi Hj. unfold set_of, members, unmoved, in_order.
  rewrite mem_union, !mem_column by now apply depth_covers. destruct (v i), (v j); intuition.
Qed.

Lemma subset_unmoved n i j t : i < n -> j < n ->
  subset (depth_of n) t (unmoved n i j) = true <-> redundant (i, j) (set_of n t).
Proof.
  intros Hi Hj. rewrite subset_spec. split; intros H v Hv; now apply (mem_unmoved n i j), H.
Qed.

Record gate : Type := { ends : comparator; crossing : route; rising : bitmap; falling : bitmap }.

Definition gate_of (n : nat) (c : comparator) : gate :=
  let (i, j) := c in
  {| ends := c; crossing := route_between (depth_of n) i j;
     rising := unmoved n i j; falling := unmoved n j i |}.

(** The set after a comparator: of each vector and its mirror image, the one that is in order. *)
Definition pass (d : nat) (g : gate) (t : bitmap) : bitmap :=
  sift d t (exchange (crossing g) t) (rising g).

Lemma pass_spec n i j t u : i < j < n ->
  set_of n (pass (depth_of n) (gate_of n (i, j)) t) u <-> outputs [(i, j)] (set_of n t) u.
Proof.
  intro H. pose proof (mem_unmoved n i j u ltac:(lia) ltac:(lia)) as Unmoved.
  unfold set_of at 1, members, pass. cbn [gate_of crossing rising].
  rewrite mem_sift, mem_exchange, andb_true_iff, orb_true_iff by (unfold depth_of; lia).
  split.
  - intros [[Same | Mirror] Order%Unmoved].
    + exists u. split; trivial. symmetry. now apply (apply_in_order (i, j)).
    + exists (swap i j u). split; trivial. intro k. cbn [run]. rewrite apply_out_of_order.
      * apply (f_equal u). now rewrite transpose_twice.
      * unfold in_order. now rewrite swap_first, swap_second.
  - intros (v & Hv & E). cbn [run] in E. split.
    + destruct (v i) eqn:Vi; [right | left]; rewrite <- Hv; apply mem_ext; intros k _.
      * unfold swap at 1. rewrite E, apply_out_of_order by now intro.
        apply (f_equal v), transpose_twice.
      * rewrite E. apply apply_in_order. unfold in_order. simpl. congruence.
    + apply Unmoved. unfold in_order. rewrite !E. simpl. compare_channels. now destruct (v i).
Qed.

(** [t] stands for exactly the set [X]. *)
Definition represents (n : nat) (t : bitmap) (X : vectors) : Prop := forall v, set_of n t v <-> X v.

Lemma pass_represents n i j t C X : i < j < n ->
  represents n t (outputs C X) ->
  represents n (pass (depth_of n) (gate_of n (i, j)) t) (outputs (C ++ [(i, j)]) X).
Proof.
  intros H R u. rewrite (pass_spec _ _ _ _ _ H), outputs_app.
  split; intros (v & Hv%R & E); now exists v.
Qed.

(** ** Permutations

    A permutation arrives as a code with four bits for each channel [j], from channel 1 up: they
    say how far below [j] lies the channel to exchange it with. Every code is a permutation, so
    there is nothing to validate. *)

Definition shuffler : Type := list (array route).

Definition shuffler_of (n : nat) : shuffler :=
  let choices j := map (fun back => route_between (depth_of n) (j - back) j) (seq 0 (S j)) in
  map (fun j => fill (PArray.make@{Set} 16 Stay) 0 (choices j)) (seq 1 (n - 1)).

Fixpoint shuffle (rows : shuffler) (code : int) (t : bitmap) : bitmap :=
  match rows with
  | [] => t
  | row :: rest => shuffle rest (code >> 4) (exchange (PArray.get@{Set} row (code land 15)) t)
  end.

Lemma embeds_same n t : embeds n (set_of n t) (set_of n t).
Proof. now exists (identity n). Qed.

Lemma shuffle_embeds n code t : embeds n (set_of n t) (set_of n (shuffle (shuffler_of n) code t)).
Proof.
  set (Permutes := fun r => forall t, embeds n (set_of n t) (set_of n (exchange r t))).
  assert (Rows : Forall (every Permutes) (shuffler_of n)).
  { apply Forall_map, Forall_forall. intros j Hj%in_seq.
    apply every_fill; [|apply every_make; exact (embeds_same n)].
    apply Forall_map, Forall_forall. intros back _ s.
    exists (@transposition n (j - back) j ltac:(lia) ltac:(lia)). unfold set_of, members.
    intros v <-. apply mem_exchange_swap. unfold depth_of. lia. }
  revert code t. induction Rows as [|row rest Row _ IH]; intros code t; [apply embeds_same|].
  destruct (Row (code land 15)%uint63 t) as [p Hp].
  edestruct IH as [q Hq]. exists (compose p q). intros v Hv. exact (Hq _ (Hp _ Hv)).
Qed.

(** The test behind every witness and every premise: [s], permuted, lies within [t]. *)
Definition fits (d : nat) (rows : shuffler) (code : int) (s t : bitmap) : bool :=
  subset d (shuffle rows code s) t.

Theorem fits_embeds n code s t :
  fits (depth_of n) (shuffler_of n) code s t = true -> embeds n (set_of n s) (set_of n t).
Proof.
  unfold fits. rewrite subset_spec. intro Within.
  destruct (shuffle_embeds n code s) as [p Hp]. exists p. intros v Hv. now apply Within, Hp.
Qed.
