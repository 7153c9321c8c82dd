(** * Layers, and sets that need some

    A layer gives each channel a mate, which is the channel itself if it is idle, and says which of
    two mates gets the larger value. So a layer acts on each channel by one formula, and the proofs
    need no lists. [deep n X b] is the statement "d(X) >= b" of a derivation, and [Schedule.v] shows
    that it bounds the [depth] of [Spec.v]. *)

From Snsearch Require Export Done.

Record layer : Type := { mate : nat -> nat; larger : nat -> bool }.

Record proper (n : nat) (l : layer) : Prop := {
  mate_twice : forall k, mate l (mate l k) = k;
  busy_bound : forall k, mate l k <> k -> k < n;
  one_larger : forall k, mate l k <> k -> larger l (mate l k) = negb (larger l k)
}.
Arguments mate_twice {n l}.
Arguments busy_bound {n l}.
Arguments one_larger {n l}.

Definition act (l : layer) (v : vector) : vector := fun k =>
  if larger l k then v k || v (mate l k) else v k && v (mate l k).

Definition acted (l : layer) (X : vectors) : vectors := fun u => exists v, X v /\ u == act l v.

(** Some [d] layers leave the set done. Any of them may be idle. *)
Fixpoint doable (n d : nat) (X : vectors) : Prop :=
  match d with
  | 0 => done n X
  | S d => exists l, proper n l /\ doable n d (acted l X)
  end.

Definition deep (n : nat) (X : vectors) (b : nat) : Prop := forall d, doable n d X -> b <= d.

(** ** One layer *)

Lemma act_ext l u v : u == v -> act l u == act l v.
Proof. intros E k. unfold act. now rewrite !E. Qed.

Lemma act_idle l v k : mate l k = k -> act l v k = v k.
Proof. unfold act. intros ->. now destruct (larger l k), (v k). Qed.

Lemma acted_intro l (X : vectors) v : X v -> acted l X (act l v).
Proof. now exists v. Qed.

Lemma mate_bound n l k : proper n l -> mate l k < n <-> k < n.
Proof.
  intro P. generalize (busy_bound P k) (busy_bound P (mate l k)). rewrite (mate_twice P). lia.
Qed.

(** Two mates have as many ones together after the layer as before. *)
Lemma weight_act n l v : proper n l -> weight n (act l v) = weight n v.
Proof.
  intro P. set (p := Build_permutation n _ _ (mate_twice P) (mate_twice P) (fun k => mate_bound n l k P)).
  enough (Both : forall m, weight m (act l v) + weight m (permute p (act l v))
                           = weight m v + weight m (permute p v)).
  { specialize (Both n). rewrite !weight_permute in Both. lia. }
  induction m as [|k IH]; trivial. rewrite !weight_succ. unfold permute at 2 4. cbn [p source].
  destruct (Nat.eq_dec (mate l k) k) as [Idle | Busy]; [rewrite Idle, act_idle by trivial; lia|].
  unfold act at 2 4. rewrite (one_larger P k Busy), (mate_twice P).
  destruct (larger l k), (v k), (v (mate l k)); simpl; lia.
Qed.

(** ** What a premise of a derivation may do to a set *)

Lemma doable_permuted n (p : permutation n) d : forall X Y : vectors,
  doable n d Y -> (forall u, X u -> exists v, Y v /\ permute p u == v) -> doable n d X.
Proof.
  induction d as [|d IH]; intros X Y H Within.
  - apply (finishes_through (target p) 0 _ _ _ _ _ _ H (target_bound n p)).
    intros u (v & Hv & E)%Within. exists v. cbn [run]. repeat split; trivial.
    + now rewrite <- (weight_ext n _ _ E), weight_permute.
    + intros k _. rewrite <- E. unfold permute. now rewrite source_target.
  - destruct H as (l & P & H).
    exists {| mate k := source p (mate l (target p k)); larger k := larger l (target p k) |}.
    assert (Busy : forall k, source p (mate l (target p k)) <> k -> mate l (target p k) <> target p k).
    { intros k Moves E. now rewrite E, source_target in Moves. }
    split; [split; simpl; intro k; rewrite ?target_source|].
    + now rewrite (mate_twice P), source_target.
    + intros ?%Busy%(busy_bound P). now rewrite <- (source_target n p k), source_bound.
    + now intros ?%Busy%(one_larger P).
    + apply (IH _ _ H). intros w (u & (v & Hv & E)%Within & Ew). exists (act l v).
      split; [now apply acted_intro|]. intro k. unfold permute. rewrite Ew. unfold act. simpl.
      now rewrite target_source, <- !E.
Qed.

Lemma doable_within n d (X Y : vectors) :
  doable n d Y -> (forall u, X u -> exists v, Y v /\ u == v) -> doable n d X.
Proof. apply (doable_permuted n (identity n)). Qed.

Definition idle_layer : layer := {| mate k := k; larger _ := true |}.

Lemma doable_more n d e X : d <= e -> doable n d X -> doable n e X.
Proof.
  induction 1 as [|e _ IH]; trivial. intros H%IH. exists idle_layer. split; [now split|].
  apply (doable_within _ _ _ _ H). intros u (v & Hv & E). exists v. split; trivial.
  intro k. now rewrite E, act_idle.
Qed.

(** On negated vectors, each comparator is turned round. *)
Lemma doable_negated n d : forall X Y : vectors,
  doable n d Y -> (forall u, X u -> exists v, Y v /\ negate u == v) -> doable n d X.
Proof.
  induction d as [|d IH]; intros X Y H Within.
  - intros u v (u' & Hu & Eu)%Within (v' & Hv & Ev)%Within W k Hk. cbn [run] in *.
    enough (E : u' k = v' k) by (rewrite <- Eu, <- Ev in E; unfold negate in E; now destruct (u k), (v k)).
    apply H; trivial. cbn [run]. rewrite <- (weight_ext n _ _ Eu), <- (weight_ext n _ _ Ev).
    generalize (weight_negate n u) (weight_negate n v). lia.
  - destruct H as (l & P & H). exists {| mate := mate l; larger k := negb (larger l k) |}. split.
    + split; try apply P. simpl. now intros k ->%(one_larger P).
    + apply (IH _ _ H). intros w (u & (v & Hv & E)%Within & Ew). exists (act l v).
      split; [now apply acted_intro|]. intro k. unfold negate. rewrite Ew. unfold act. simpl.
      rewrite <- !E. unfold negate. now destruct (larger l k), (u k), (u (mate l k)).
Qed.

Lemma deep_superset n (X Y : vectors) b :
  deep n X b -> (forall u, X u -> exists v, Y v /\ u == v) -> deep n Y b.
Proof. intros H Within d D. now apply H, (doable_within n d X Y). Qed.

(** ** Changing the first layer

    Neither change costs a layer. Together they do the work of untangling. *)

(** The directions do not matter: where they differ, two channels are exchanged afterwards. *)
Lemma doable_turned n d l turned X :
  proper n l -> proper n turned -> mate turned = mate l ->
  doable n d (acted l X) -> doable n d (acted turned X).
Proof.
  intros P T Same H. pose proof (one_larger T) as Turned. rewrite Same in Turned.
  set (f k := if Bool.eqb (larger l k) (larger turned k) then k else mate l k).
  assert (Twice : forall k, f (f k) = k).
  { intro k. unfold f. destruct (Bool.eqb (larger l k) _) eqn:E; [now rewrite E|].
    destruct (Nat.eq_dec (mate l k) k) as [Idle | Busy]; [now rewrite Idle, E|].
    rewrite (one_larger P k Busy), (Turned k Busy), (mate_twice P).
    now destruct (larger l k), (larger turned k). }
  assert (Bound : forall k, f k < n <-> k < n).
  { intro k. unfold f. destruct (Bool.eqb _ _); [reflexivity | now apply mate_bound]. }
  apply (doable_permuted n (Build_permutation n f f Twice Twice Bound) d _ _ H).
  intros u (v & Hv & E). exists (act l v). split; [now apply acted_intro|].
  intro k. unfold permute. rewrite E. simpl. unfold f. destruct (Bool.eqb _ _) eqn:Agree.
  - unfold act. now rewrite Same, (eqb_prop _ _ Agree).
  - destruct (Nat.eq_dec (mate l k) k) as [Idle | Busy]; [now rewrite Idle, !act_idle by congruence|].
    unfold act. rewrite Same, (Turned k Busy), (mate_twice P).
    now destruct (larger l k), (larger turned k), (v k), (v (mate l k)).
Qed.

(** The layer with each comparator in the standard direction. *)
Definition straight (l : layer) : layer := {| mate := mate l; larger k := mate l k <? k |}.

Lemma straight_proper n l : proper n l -> proper n (straight l).
Proof.
  intro P. split; try apply P. simpl. intros k Busy. rewrite (mate_twice P).
  destruct (Nat.ltb_spec k (mate l k)), (Nat.ltb_spec (mate l k) k); trivial; lia.
Qed.

Lemma doable_straight n d l X :
  proper n l -> doable n d (acted l X) -> doable n d (acted (straight l) X).
Proof. intro P. now apply doable_turned; [|apply straight_proper|]. Qed.

(** The layer without the comparator on channel [c]. *)
Definition unpair (c : nat) (l : layer) : layer :=
  {| mate k := if k =? c then k else if k =? mate l c then k else mate l k; larger := larger l |}.

(** Each channel is one of the two that fall idle, or keeps a mate that is neither of them. *)
Lemma unpair_cases n c l k : proper n l ->
  (k = c \/ k = mate l c) /\ mate (unpair c l) k = k \/
  (k <> c /\ k <> mate l c /\ mate l k <> c /\ mate l k <> mate l c) /\ mate (unpair c l) k = mate l k.
Proof.
  intro P. generalize (mate_twice P k) (mate_twice P c). simpl. intros.
  destruct (Nat.eqb_spec k c), (Nat.eqb_spec k (mate l c)); auto. right. repeat split; congruence.
Qed.

Lemma unpair_proper n c l : proper n l -> proper n (unpair c l).
Proof.
  intro P. split; intro k; destruct (unpair_cases n c l k P) as [[_ E] | [Apart E]];
    rewrite !E; try easy; try apply P.
  destruct (unpair_cases n c l (mate l k) P) as [[? _] | [_ ->]]; [tauto | apply P].
Qed.

(** A comparator may go if the set is in order on its two channels, in either direction. *)
Lemma doable_unpaired n d c l X :
  proper n l -> redundant (mate l c, c) X -> doable n d (acted l X) -> doable n d (acted (unpair c l) X).
Proof.
  intros P R H.
  set (turned := {| mate := mate l;
                    larger k := if k =? c then true else if k =? mate l c then false else larger l k |}).
  apply (doable_turned n d l turned) in H; trivial.
  - apply (doable_within _ _ _ _ H). intros u (v & Hv & E). exists (act turned v).
    split; [now apply acted_intro|]. intro k. rewrite E. generalize (R v Hv). unfold act, in_order. simpl.
    compare_channels; rewrite ?(mate_twice P);
      destruct (larger l _), (v c), (v (mate l c)); intuition.
  - split; try apply P. simpl. intros k Busy.
    generalize (mate_twice P k) (mate_twice P c) (one_larger P k Busy). intros.
    destruct (Nat.eqb_spec k c), (Nat.eqb_spec k (mate l c)), (Nat.eqb_spec (mate l k) c),
      (Nat.eqb_spec (mate l k) (mate l c)); trivial; congruence.
Qed.
