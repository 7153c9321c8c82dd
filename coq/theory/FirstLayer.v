(** * The layers rule and the narrowing rule

    Both drop comparators from a first layer that act on all vectors of the set alike. *)

From Snsearch Require Export Layers Successors Forest.

(** ** The layers rule *)

Definition uses (l : layer) (pairs : list comparator) : Prop :=
  forall k, k < mate l k -> In (k, mate l k) pairs.

(** After each standard layer of one or more of these pairs, the set needs [b] layers. *)
Definition covered (n : nat) (pairs : list comparator) (X : vectors) (b : nat) : Prop :=
  forall l, proper n l -> uses l pairs -> (forall k, mate l k = k) \/ deep n (acted (straight l) X) b.

Lemma covered_nil n X b : covered n [] X b.
Proof.
  intros l P Uses. left. intro k. generalize (Uses k) (Uses (mate l k)). rewrite (mate_twice P).
  simpl. lia.
Qed.

Definition disjoint (c d : comparator) : bool :=
  negb ((fst d =? fst c) || (fst d =? snd c) || (snd d =? fst c) || (snd d =? snd c)).

(** A layer lacks the first pair, or is that pair alone, or adds to it a layer of disjoint pairs. *)
Lemma covered_cons n i j pairs (X Y : vectors) b :
  i < j -> (forall v, Y v -> outputs [(i, j)] X v) ->
  deep n Y b -> covered n (filter (disjoint (i, j)) pairs) Y b -> covered n pairs X b ->
  covered n ((i, j) :: pairs) X b.
Proof.
  intros Hij Within Alone More Lacks l P Uses. destruct (Nat.eq_dec (mate l i) j) as [Mates | ?].
  2: { apply (Lacks l P). intros k [[= -> ?] | ?]%Uses; congruence. }
  right. assert (Back : mate l j = i) by (rewrite <- Mates; apply P).
  assert (Cases := fun k => unpair_cases n i l k P). rewrite Mates in Cases.
  assert (Rest : deep n (acted (straight (unpair i l)) Y) b).
  { destruct (More (unpair i l)) as [Idle | ?]; auto using unpair_proper.
    - intro k. destruct (Cases k) as [[_ ->] | [Apart ->]]; [lia|].
      intros [[= ? ?] | ?]%Uses; [lia|]. apply filter_In. split; trivial.
      unfold disjoint. simpl. now compare_channels.
    - apply (deep_superset _ _ _ _ Alone). intros v Hv. eexists. split; [exact (acted_intro _ _ v Hv)|].
      intro k. symmetry. apply act_idle, Idle. }
  apply (deep_superset _ _ _ _ Rest). intros w (u & (v & Hv & Eu)%Within & Ew).
  eexists. split; [exact (acted_intro _ _ v Hv)|]. intro k. rewrite Ew.
  destruct (Cases k) as [[Ends Idle] | [Apart Same]].
  - rewrite act_idle, Eu by exact Idle. unfold act. simpl.
    destruct Ends as [-> | ->]; rewrite ?Mates, ?Back;
      [destruct (Nat.ltb_spec j i) | destruct (Nat.ltb_spec i j)]; compare_channels. apply orb_comm.
  - unfold act. cbn [straight mate larger]. rewrite Same, !Eu. simpl. compare_channels.
Qed.

(** The comparators on settled pairs are dropped, channel by channel. *)
Lemma without_settled n pairs X d :
  (forall i j, i < j < n -> settled i j X \/ In (i, j) pairs) -> doable n (S d) X ->
  exists l, proper n l /\ doable n d (acted l X) /\ uses l pairs.
Proof.
  intros Pairs First.
  enough (forall m, exists l, proper n l /\ doable n d (acted l X) /\
                              forall k, k < m -> k < mate l k -> In (k, mate l k) pairs) as Upto.
  { destruct (Upto n) as (l & P & H & Uses). exists l. do 2 (split; trivial).
    intros k Busy. apply Uses; trivial. apply (busy_bound P). lia. }
  induction m as [|m (l & P & H & Uses)]; [destruct First as (l & ? & ?); now exists l|].
  assert (Cases : (m < mate l m -> In (m, mate l m) pairs) \/
                  exists c, (c = m \/ mate l c = m) /\ redundant (mate l c, c) X).
  { destruct (Nat.lt_ge_cases m (mate l m)); [|left; lia].
    destruct (Pairs m (mate l m)) as [[R | R] | ?]; eauto.
    - split; trivial. apply (mate_bound n l m P), (busy_bound P). lia.
    - right. exists (mate l m). rewrite (mate_twice P). auto. }
  destruct Cases as [Stays | (c & Hc & R)].
  - exists l. do 2 (split; trivial). intros k ?. destruct (Nat.eq_dec k m) as [-> | ?]; trivial.
    apply Uses. lia.
  - exists (unpair c l). split; [now apply unpair_proper|]. split; [now apply doable_unpaired|].
    intros k ?. destruct (unpair_cases n c l k P) as [[_ ->] | [? ->]]; [|apply Uses]; lia.
Qed.

Theorem layers_rule n pairs X b :
  ~ done n X -> (forall i j, i < j < n -> settled i j X \/ In (i, j) pairs) -> covered n pairs X b ->
  deep n X (S b).
Proof.
  intros Undone Pairs Goals d. induction d as [|d IH]; [contradiction|].
  intros (l & P & H & Uses)%(without_settled n pairs); trivial.
  destruct (Goals l P Uses) as [Idle | Deep].
  - (* Nothing is left of the first layer, so the others suffice. *)
    apply le_S, IH, (doable_within _ _ _ _ H). intros v Hv. exists (act l v).
    split; [now apply acted_intro|]. intro k. now rewrite act_idle.
  - now apply le_n_S, Deep, doable_straight.
Qed.

(** ** The narrowing rule *)

(** A 1 that all vectors have on the top channel can stay there, so no layer needs that channel. *)
Lemma doable_narrowed top d : forall X Y : vectors,
  doable (S top) d Y -> (forall v, Y v -> v top = true) ->
  (forall u, X u -> exists v, Y v /\ agree top u v) -> doable top d X.
Proof.
  induction d as [|d IH]; intros X Y H One Within.
  - apply (finishes_through (fun k => k) 1 _ _ _ _ _ _ H); auto.
    intros u (v & Hv & E)%Within. exists v. cbn [run]. repeat split; trivial.
    now rewrite weight_succ, (One v Hv), (weight_agree _ _ _ E).
  - destruct H as (l & P & H). apply (doable_unpaired _ _ top) in H; trivial; [|intros v Hv _; auto].
    assert (Idle : mate (unpair top l) top = top) by (simpl; now rewrite Nat.eqb_refl).
    apply (unpair_proper _ top) in P. set (rest := unpair top l) in *. clearbody rest.
    assert (Narrow : proper top rest).
    { split; try apply P. intros k Busy. pose proof (busy_bound P k Busy).
      assert (k <> top) by congruence. lia. }
    exists rest. split; trivial. apply (IH _ _ H).
    + intros u (v & Hv & E). rewrite E, act_idle; auto.
    + intros w (u & (v & Hv & E)%Within & Ew). exists (act rest v). split; [now apply acted_intro|].
      intros k Hk. rewrite Ew. unfold act. now rewrite !E by now rewrite ?mate_bound.
Qed.

Theorem narrowing_rule top X c b : c < S top -> deep top (goal top c X) b -> deep (S top) X b.
Proof.
  intros Hc Deep d H.
  apply Deep, (doable_narrowed top d _ (fun w => exists v, X v /\ v c = true /\ w == swap c top v)).
  - apply (doable_permuted _ (transposition Hc (Nat.lt_succ_diag_r top)) _ _ _ H).
    intros w (v & Hv & _ & E). exists v. split; trivial. intro k. unfold permute. rewrite E.
    apply (f_equal v), transpose_twice.
  - intros w (v & _ & One & ->). unfold swap, transpose. compare_channels.
  - intros u (v & Hv & One & E). exists (swap c top v). split; [now exists v|].
    intros k ?. apply E. lia.
Qed.
