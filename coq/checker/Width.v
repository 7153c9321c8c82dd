(** * Comparators and permutations on the bitmaps of one width

    What depends only on the channels is prepared once: a [gate] for each comparator, and a
    [shuffler] that turns a number into a permutation. *)

From Coq Require PArray.
From Snsearch Require Export Table Exchange Done.

Local Open Scope nat_scope.

Definition height_of (n : nat) : nat := n - 7.

(** The set that a bitmap of width [n] stands for. *)
Definition set_of (n : nat) : bitmap -> vectors := members (height_of n).

Lemma height_covers n k : k < n -> k < 7 + height_of n.
Proof. unfold height_of. lia. Qed.

Lemma set_of_ext n t u v : u == v -> set_of n t u -> set_of n t v.
Proof. unfold set_of, members. intros E <-. now apply mem_ext. Qed.

(** ** Comparators *)

(** The vectors that comparator [(i, j)] leaves alone. *)
Definition unmoved (n i j : nat) : bitmap :=
  let d := height_of n in union d (column d i false) (column d j true).

Lemma mem_unmoved n i j v : i < n -> j < n -> set_of n (unmoved n i j) v <-> in_order i j v.
Proof.
  intros Hi Hj. unfold set_of, members, unmoved, in_order.
  rewrite mem_union, !mem_column by now apply height_covers. destruct (v i), (v j); intuition.
Qed.

Lemma subset_unmoved n i j t : i < n -> j < n ->
  subset (height_of n) t (unmoved n i j) = true <-> redundant (i, j) (set_of n t).
Proof.
  intros Hi Hj. rewrite subset_spec. split; intros H v Hv; now apply (mem_unmoved n i j), H.
Qed.

Record gate : Type := { ends : comparator; crossing : route; rising : bitmap; falling : bitmap }.

Definition gate_of (n : nat) (c : comparator) : gate :=
  let (i, j) := c in
  {| ends := c; crossing := route_between (height_of n) i j;
     rising := unmoved n i j; falling := unmoved n j i |}.

(** The set after a comparator: of each vector and its mirror image, the one that is in order. *)
Definition pass (d : nat) (g : gate) (t : bitmap) : bitmap :=
  sift d t (exchange (crossing g) t) (rising g).

Lemma pass_spec n i j t u : i < j < n ->
  set_of n (pass (height_of n) (gate_of n (i, j)) t) u <-> outputs [(i, j)] (set_of n t) u.
Proof.
  intro H. pose proof (mem_unmoved n i j u ltac:(lia) ltac:(lia)) as Unmoved.
  unfold set_of at 1, members, pass. cbn [gate_of crossing rising].
  rewrite mem_sift, mem_exchange, andb_true_iff, orb_true_iff by (unfold height_of; lia).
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
  represents n (pass (height_of n) (gate_of n (i, j)) t) (outputs (C ++ [(i, j)]) X).
Proof.
  intros H R u. rewrite (pass_spec _ _ _ _ _ H), outputs_app.
  split; intros (v & Hv%R & E); now exists v.
Qed.

(** ** Permutations

    A permutation arrives as a code with four bits for each channel [j], from channel 1 up: they
    say how far below [j] lies the channel to exchange it with. Every code is a permutation, so
    there is nothing to validate. A look-up costs as much as an exchange, so it takes three channels. *)

Definition shuffler : Type := list (array (list route)).

(** Each code for the channels [js], with its exchanges. *)
Fixpoint choices (d : nat) (js : list nat) : list (int * list route) :=
  match js with
  | [] => [(0%uint63, [])]
  | j :: later =>
      let rest := choices d later in
      let with_distance back :=
        let digit := of_Z (Z.of_nat back) in
        let first := if back =? 0 then [] else [route_between d (j - back) j] in
        map (fun choice => ((fst choice << 4) lor digit, first ++ snd choice)%uint63) rest in
      flat_map with_distance (seq 0 (S j))
  end.

Definition shuffler_of (n : nat) : shuffler :=
  let three k := filter (fun j => j <? n) (seq (1 + 3 * k) 3) in
  let row k := fill (choices (height_of n) (three k)) (PArray.make@{Set} 0x1000 []) in
  map row (seq 0 ((n + 1) / 3)).

Fixpoint exchange_all (routes : list route) (t : bitmap) : bitmap :=
  match routes with
  | [] => t
  | r :: rest => exchange_all rest (exchange r t)
  end.

Fixpoint shuffle (rows : shuffler) (code : int) (t : bitmap) : bitmap :=
  match rows with
  | [] => t
  | row :: rest =>
      let digits := code land 0xfff in
      shuffle rest (code >> 12) (if digits =? 0 then t else exchange_all (PArray.get@{Set} row digits) t)
  end%uint63.

Lemma embeds_same n t : embeds n (set_of n t) (set_of n t).
Proof. now exists (identity n). Qed.

Lemma embeds_then n X Y Z : embeds n X Y -> embeds n Y Z -> embeds n X Z.
Proof. intros [p Hp] [q Hq]. exists (compose p q). intros v Hv. exact (Hq _ (Hp _ Hv)). Qed.

Definition permutes (n : nat) (routes : list route) : Prop :=
  forall t, embeds n (set_of n t) (set_of n (exchange_all routes t)).

Lemma choices_permute n js :
  Forall (fun j => j < n) js ->
  Forall (fun choice => permutes n (snd choice)) (choices (height_of n) js).
Proof.
  induction 1 as [|j js Hj _ IH]; [repeat constructor; exact (embeds_same n)|].
  apply Forall_flat_map, Forall_forall. intros back _. apply Forall_map. revert IH. apply Forall_impl.
  intros choice Later t. cbn [snd]. destruct (back =? 0); [apply Later|].
  refine (embeds_then n _ _ _ _ (Later _)). exists (@transposition n (j - back) j ltac:(lia) Hj).
  unfold set_of, members. intros v <-. apply mem_exchange_swap. unfold height_of. lia.
Qed.

Lemma shuffle_embeds n code t : embeds n (set_of n t) (set_of n (shuffle (shuffler_of n) code t)).
Proof.
  assert (Rows : Forall (every (permutes n)) (shuffler_of n)).
  { apply Forall_map, Forall_forall. intros k _.
    apply every_fill; [|apply every_make; exact (embeds_same n)].
    apply choices_permute, Forall_forall. now intros j [_ ?%Nat.ltb_lt]%filter_In. }
  revert code t. induction Rows as [|row rest Row _ IH]; intros code t; [apply embeds_same|].
  cbn [shuffle]. destruct (_ =? 0)%uint63; [apply IH | exact (embeds_then n _ _ _ (Row _ t) (IH _ _))].
Qed.

(** The test behind every witness and every premise: [s], permuted, lies within [t]. *)
Definition fits (d : nat) (rows : shuffler) (code : int) (s t : bitmap) : bool :=
  subset d (shuffle rows code s) t.

Theorem fits_embeds n code s t :
  fits (height_of n) (shuffler_of n) code s t = true -> embeds n (set_of n s) (set_of n t).
Proof.
  unfold fits. rewrite subset_spec. intro Within.
  destruct (shuffle_embeds n code s) as [p Hp]. exists p. intros v Hv. now apply Within, Hp.
Qed.
