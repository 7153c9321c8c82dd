(** * Depth counts layers

    A network of depth [d] can be arranged in [d] layers, by putting each comparator as late as it
    can go. So a bound on layers is a bound on [depth]. The converse holds too. *)

From Snsearch Require Export Layers.

Lemma delay_depth C k : delay C k <= depth C.
Proof.
  assert (Grows : forall c C k, delay C k <= delay (c :: C) k).
  { intros [i j] D m. simpl. compare_channels; simpl; lia. }
  assert (Some : delay C k = 0 \/ exists c, In c C /\ delay C k <= delay C (fst c)).
  { induction C as [|[i j] C IH]; [now left|]. cbn [delay]. destruct (_ || _).
    - right. exists (i, j). simpl. rewrite Nat.eqb_refl. auto.
    - destruct IH as [? | (c & ? & L)]; [now left | right]. exists c. split; [now right|].
      rewrite L. apply (Grows (i, j)). }
  destruct Some as [-> | (c & Hc & ->)]; [lia|]. revert c Hc.
  apply Forall_forall, (Forall_map (fun c => delay C (fst c)) (fun m => m <= depth C)).
  now apply list_max_le.
Qed.

(** ** From a network to layers *)

(** The layers are numbered from the outputs: [later d] applies [ls (d - 1)] first and [ls 0] last. *)
Fixpoint later (ls : nat -> layer) (d : nat) (v : vector) : vector :=
  match d with
  | 0 => v
  | S d => later ls d (act (ls d) v)
  end.

Lemma later_ext ls d : forall u v, u == v -> later ls d u == later ls d v.
Proof. induction d; simpl; auto using act_ext. Qed.

Definition join (i j : nat) (l : layer) : layer :=
  {| mate k := if k =? i then j else if k =? j then i else mate l k;
     larger k := if k =? i then false else if k =? j then true else larger l k |}.

Section Idle.

(** A comparator on two channels that a layer leaves idle. *)
Variables (n i j : nat) (l : layer).
Hypotheses (P : proper n l) (Ii : mate l i = i) (Ij : mate l j = j).

Lemma stays_apart k : k <> i -> k <> j -> (mate l k =? i) = false /\ (mate l k =? j) = false.
Proof. generalize (mate_twice P k). rewrite !Nat.eqb_neq. split; congruence. Qed.

Lemma join_proper : i < n -> j < n -> i <> j -> proper n (join i j l).
Proof.
  intros Hi Hj Hne. split; intro k; simpl;
    (destruct (Nat.eqb_spec k i) as [|Ni], (Nat.eqb_spec k j) as [|Nj];
       [congruence | compare_channels; (easy || lia).. |]);
    destruct (stays_apart k Ni Nj) as [Ei Ej]; rewrite ?Ei, ?Ej; apply P.
Qed.

Lemma act_join v : act (join i j l) v == act l (apply (i, j) v).
Proof.
  intro k. destruct (Nat.eq_dec k i) as [-> | Ni]; [|destruct (Nat.eq_dec k j) as [-> | Nj]].
  1, 2: rewrite (act_idle l) by trivial; unfold act; simpl; compare_channels; apply orb_comm.
  unfold act. simpl. destruct (stays_apart k Ni Nj) as [-> ->]. compare_channels.
Qed.

Lemma act_commutes v : apply (i, j) (act l v) == act l (apply (i, j) v).
Proof.
  intro k. rewrite <- act_join. simpl. rewrite (act_idle l v i), (act_idle l v j) by trivial.
  unfold act. simpl. compare_channels. apply orb_comm.
Qed.

End Idle.

(** A channel is idle until as few layers are left as its delay. *)
Lemma schedule n C : generalized n C -> exists ls,
  (forall m, proper n (ls m)) /\ (forall m k, delay C k <= m -> mate (ls m) k = k) /\
  forall d, (forall k, delay C k <= d) -> forall v, later ls d v == run C v.
Proof.
  induction 1 as [|[i j] C (Hi & Hj & Hne) _ (ls & P & Idle & Runs)]; cbn [fst snd] in *.
  { exists (fun _ => idle_layer). repeat split; try easy.
    intros d _. induction d; intros v k; trivial. simpl. rewrite IHd. now apply act_idle. }
  set (place := max (delay C i) (delay C j)).
  assert (Free : forall m, place <= m -> mate (ls m) i = i /\ mate (ls m) j = j).
  { split; apply Idle; lia. }
  set (more m := if m =? place then join i j (ls m) else ls m). exists more. split; [|split].
  - intro m. unfold more. destruct (Nat.eqb_spec m place); trivial.
    apply join_proper; trivial; apply Free; lia.
  - intros m k. unfold more. simpl. fold place. destruct (Nat.eqb_spec m place); simpl;
      destruct (Nat.eqb_spec k i), (Nat.eqb_spec k j); simpl; intro; try lia; apply Idle; subst; lia.
  - intros d Enough v k. cbn [run]. rewrite <- (Runs d).
    2: { intro m. specialize (Enough m). revert Enough. simpl. compare_channels; simpl; lia. }
    assert (L : place < d) by (specialize (Enough i); simpl in Enough; now rewrite Nat.eqb_refl in Enough).
    assert (Before : forall m, m <= place -> forall v, later more m v = later ls m v).
    { induction m; intros; trivial. simpl. unfold more at 2. compare_channels. apply IHm. lia. }
    clear Enough. revert v k. induction L as [|m L IH]; intros v k; cbn [later]; unfold more at 2.
    + rewrite Nat.eqb_refl, Before by trivial. apply later_ext, (act_join n); trivial; now apply Free.
    + destruct (Nat.eqb_spec m place); [lia|]. rewrite IH.
      apply later_ext, (act_commutes n); trivial; apply Free; lia.
Qed.

Theorem finishes_doable n C X : generalized n C -> finishes n C X -> doable n (depth C) X.
Proof.
  intros (ls & P & _ & Runs)%schedule F. specialize (Runs _ (delay_depth C)).
  assert (Done : done n (fun u => exists v, X v /\ u == later ls (depth C) v)).
  { apply (finishes_same _ _ _ _ _ F). intros u (v & Hv & E). exists v. split; trivial.
    intro k. now rewrite <- Runs. }
  clear F Runs. revert X Done. induction (depth C) as [|d IH]; intros X Done.
  - apply (finishes_same _ _ _ _ _ Done). intros v Hv. exists v. split; trivial. now exists v.
  - exists (ls d). split; trivial. apply IH, (finishes_same _ _ _ _ _ Done).
    intros u (w & (v & Hv & Ew) & E). exists u. split; trivial. exists v. split; trivial.
    intro k. rewrite E. simpl. now apply later_ext.
Qed.

(** ** From layers to a network *)

Definition wired : network -> list nat := flat_map (fun c => [fst c; snd c]).

Theorem depth_concat layers :
  Forall (fun L => NoDup (wired L)) layers -> depth (concat layers) <= length layers.
Proof.
  intro H. enough (All : forall k, delay (concat layers) k <= length layers).
  { apply list_max_le, Forall_map, Forall_forall. auto. }
  induction H as [|L rest Distinct _ Rest]; trivial. simpl.
  assert (Off : forall L k, ~ In k (wired L) -> delay (L ++ concat rest) k <= length rest).
  { clear L Distinct. induction L as [|[i j] L IH]; intro k; simpl; trivial.
    compare_channels; simpl; intuition. }
  induction L as [|[i j] L IH]; intro k; simpl in *; auto.
  apply NoDup_cons_iff in Distinct as [Fi [Fj Distinct]%NoDup_cons_iff].
  destruct (_ || _); auto. apply le_n_S, Nat.max_lub; apply Off; simpl in Fi; tauto.
Qed.

(** ** Computing the depth

    [delay] as it is defined takes exponential time. This lists each result once. *)

Fixpoint listed_delay (known : list (nat * nat)) (k : nat) : nat :=
  match known with
  | [] => 0
  | (c, d) :: rest => if k =? c then d else listed_delay rest k
  end.

Fixpoint delays (C : network) : list (nat * nat) :=
  match C with
  | [] => []
  | (i, j) :: rest =>
      let known := delays rest in
      let d := 1 + max (listed_delay known i) (listed_delay known j) in (i, d) :: (j, d) :: known
  end.

Definition quick_depth (C : network) : nat :=
  let known := delays C in list_max (map (fun c => listed_delay known (fst c)) C).

Theorem quick_depth_spec C : quick_depth C = depth C.
Proof.
  apply (f_equal list_max), map_ext. intro c. generalize (fst c).
  induction C as [|[i j] C IH]; intro k; trivial. simpl. rewrite !IH. now destruct (k =? i), (k =? j).
Qed.
