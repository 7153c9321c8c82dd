(** * The huffman rule

    Follow a lone 1 from channel [c] through a network. On any vector with a 1 at [c], the
    comparators on that path act like fixed wires, so the others alone must order the rest of the
    vector. All lone ones leave on the same channel, so their paths form a binary tree, and Kraft's
    inequality limits how short they can be together.

    This is the rule for the maximum. The rule for the minimum is this one on the negated set. *)

From Snsearch Require Export Ordering.

Definition lone (c : nat) : vector := fun k => k =? c.

(** ** The path of a lone 1 *)

(** The channel on which it leaves. *)
Fixpoint exit (C : network) (c : nat) : nat :=
  match C with
  | [] => c
  | (i, j) :: rest => exit rest (if c =? i then j else c)
  end.

(** The comparators off its path, rewired as if it had stayed on channel [c]. *)
Fixpoint bypass (C : network) (c : nat) : network :=
  match C with
  | [] => []
  | (i, j) :: rest =>
      if c =? i then rename (transpose i j) (bypass rest j)
      else if c =? j then bypass rest j
      else (i, j) :: bypass rest c
  end.

Lemma run_lone n C : generalized n C -> forall c, run C (lone c) == lone (exit C c).
Proof.
  induction 1 as [|[i j] C Hc _ IH]; intros c k; trivial.
  simpl in *. rewrite <- IH. apply run_ext. intro m. unfold lone. simpl. now compare_channels.
Qed.

Lemma exit_bound n C : generalized n C -> forall c, c < n -> exit C c < n.
Proof.
  induction 1 as [|[i j] C Hc _ IH]; intros c L; trivial. simpl in *. apply IH. compare_channels.
Qed.

Lemma same_exit n C X a b :
  generalized n C -> orders n C X -> a < n -> b < n -> X (lone a) -> X (lone b) ->
  exit C a = exit C b.
Proof.
  intros HC O La Lb Ha Hb.
  specialize (O _ _ _ _ Hb Ha (exit_bound n C HC a La) (exit_bound n C HC b Lb)).
  unfold in_order in O. rewrite !(run_lone n C HC) in O. revert O. unfold lone.
  compare_channels.
Qed.

(** ** The comparators off the path order the rest *)

Definition avoids (n c : nat) : network -> Prop :=
  Forall (fun d => (fst d < n /\ snd d < n /\ fst d <> snd d) /\ fst d <> c /\ snd d <> c).

Lemma bypass_avoids n C : generalized n C -> forall c, avoids n c (bypass C c).
Proof.
  induction 1 as [|[i j] C Hc _ IH]; intro c; simpl in *; [constructor|].
  compare_channels; trivial.
  - apply Forall_map. generalize (IH j). apply Forall_impl. intros [a b]. simpl. intro.
    unfold transpose. compare_channels.
  - constructor; [simpl; lia | apply IH].
Qed.

Lemma bypass_orders n C : generalized n C -> forall X c,
  orders n C X -> orders n (bypass C c) (fun v => X v /\ v c = true).
Proof.
  induction 1 as [|[i j] C (Hi & Hj & Hne) _ IH]; intros X c O; simpl in *.
  { apply (orders_same _ _ _ _ _ O). intros v []. eauto. }
  apply orders_cons in O. compare_channels.
  - (* The 1 enters on the minimum side: the comparator is an exchange. *)
    apply (orders_permuted n (transposition Hi Hj) _ _ _ (IH _ j O)). intros v [Hv One]. split.
    + exists v. split; trivial. symmetry. now apply apply_out_of_order.
    + unfold permute. simpl. unfold transpose. compare_channels.
  - (* It enters on the maximum side: the comparator does nothing. *)
    apply (orders_same _ _ _ _ _ (IH _ j O)). intros v [Hv One]. exists v. repeat split; trivial.
    exists v. split; trivial. symmetry. now apply (apply_in_order (i, j)).
  - (* It passes by. *)
    apply (orders_same _ _ _ _ _ (IH _ c O)). intros v [Hv One]. exists (apply (i, j) v).
    repeat split; [now exists v | simpl; compare_channels].
Qed.

(** The goal for channel [c] of a set on channels [0..top]: the vectors with a 1 at [c], with [c]
    deleted. Channel [top] takes its place, which is one exchange instead of many. *)
Definition goal (top c : nat) (X : vectors) : vectors :=
  fun u => exists v, X v /\ v c = true /\ forall k, k <> top -> u k = swap c top v k.

Lemma run_below top C : generalized top C -> forall u v,
  (forall k, k <> top -> u k = v k) -> forall k, k <> top -> run C u k = run C v k.
Proof.
  induction 1 as [|[i j] C Hc _ IH]; intros u v E; trivial.
  simpl in *. apply IH. intros k Hk. simpl. now rewrite !E by lia.
Qed.

Lemma bypass_size top C X c b :
  generalized (S top) C -> orders (S top) C X -> c < S top ->
  needs top (goal top c X) b -> b <= length (bypass C c).
Proof.
  intros HC O Hc N. set (p := transposition Hc (Nat.lt_succ_diag_r top)).
  assert (Narrow : generalized top (rename (source p) (bypass C c))).
  { apply Forall_map. generalize (bypass_avoids _ C HC c). apply Forall_impl. intros [i j].
    simpl. intro. unfold transpose. clear p. compare_channels. }
  rewrite <- (rename_length (source p)). apply (N _ Narrow).
  apply (orders_through (source p) _ _ _ _ _ _ (bypass_orders _ C HC X c O)).
  - intros k Hk. apply source_bound. lia.
  - intros u (v & Hv & One & E). exists v. split; auto. intros k Hk.
    rewrite (run_below top _ Narrow _ _ E) by lia.
    rewrite <- (transpose_twice c top k) at 1.
    etransitivity; [apply (run_rename _ p)|]. apply run_ext. intro m.
    apply (f_equal v), transpose_twice.
Qed.

(** ** Kraft's inequality

    The sum of 2^-depth over the paths that leave on channel [root] is at most 1. Here both sides
    are multiplied by 2^size. *)

Definition share (C : network) (root c : nat) : nat :=
  if exit C c =? root then 2 ^ length (bypass C c) else 0.

Definition sum_below (n : nat) (f : nat -> nat) : nat := list_sum (map f (seq 0 n)).

Lemma sum_below_succ n f : sum_below (S n) f = sum_below n f + f n.
Proof. unfold sum_below. rewrite seq_S, map_app, list_sum_app. simpl. lia. Qed.

Lemma share_cons i j C root c :
  share ((i, j) :: C) root c = if (c =? i) || (c =? j) then share C root j else 2 * share C root c.
Proof.
  unfold share. simpl. destruct (c =? i); simpl; [now rewrite rename_length|].
  destruct (Nat.eqb_spec c j) as [-> | _]; trivial. now destruct (exit C c =? root).
Qed.

Theorem kraft n C root : generalized n C -> sum_below n (share C root) <= 2 ^ length C.
Proof.
  induction 1 as [|[i j] C Hc _ IH]; simpl in *.
  - transitivity (if root <? n then 1 else 0); [apply Nat.eq_le_incl | destruct (root <? n); lia].
    induction n as [|n IH]; trivial. rewrite sum_below_succ, IH. unfold share. simpl.
    destruct (Nat.ltb_spec root n), (Nat.ltb_spec root (S n)); compare_channels.
  - (* A comparator in front doubles every share, but [i] and [j] split what [j] would get. *)
    assert (Partial : forall m,
      sum_below m (share ((i, j) :: C) root) + (if j <? m then share C root j else 0)
      <= 2 * sum_below m (share C root) + (if i <? m then share C root j else 0)).
    { induction m as [|m IHm]; [apply le_n|]. rewrite !sum_below_succ, share_cons.
      destruct (Nat.ltb_spec i m), (Nat.ltb_spec i (S m)); try lia;
      destruct (Nat.ltb_spec j m), (Nat.ltb_spec j (S m)); try lia;
      compare_channels; cbn [orb]; lia. }
    specialize (Partial n). rewrite !(proj2 (Nat.ltb_lt _ n)) in Partial; unfold comparator in *; lia.
Qed.

(** ** The rule *)

(** [granted top X cs total]: [total] is the sum of 2^bound over goals of channels in [cs]. *)
Inductive granted (top : nat) (X : vectors) : list nat -> nat -> Prop :=
| granted_nil : granted top X [] 0
| granted_skip c cs total : granted top X cs total -> granted top X (c :: cs) total
| granted_goal c cs total b :
    X (lone c) -> needs top (goal top c X) b -> granted top X cs total ->
    granted top X (c :: cs) (2 ^ b + total).

Lemma granted_some top X cs total :
  granted top X cs total -> 0 < total -> exists c, In c cs /\ X (lone c).
Proof. induction 1; simpl; [lia | firstorder | eauto]. Qed.

(** The last hypothesis says that there is a goal and that ceil(log2 total) >= b. *)
Theorem huffman_rule top X total b :
  granted top X (seq 0 (S top)) total -> 2 ^ b < 2 * total -> needs (S top) X b.
Proof.
  intros G Enough C HC O. destruct (granted_some _ _ _ _ G) as (a & La%in_seq & Ha); [lia|].
  assert (Shares : forall cs sum, granted top X cs sum -> Forall (fun c => c < S top) cs ->
                   sum <= list_sum (map (share C (exit C a)) cs)).
  { induction 1 as [|c cs sum _ IH | c cs sum g Hc N _ IH]; trivial;
      intros [Lc Rest%IH]%Forall_cons_iff; simpl; [lia|].
    apply Nat.add_le_mono; trivial. unfold share.
    rewrite (same_exit _ C X c a HC O), Nat.eqb_refl by (trivial; lia).
    apply Nat.pow_le_mono_r; [lia|]. now apply (bypass_size top C X). }
  assert (total <= 2 ^ length C).
  { rewrite <- (kraft _ C (exit C a) HC). apply (Shares _ _ G), Forall_forall. now intros c ?%in_seq. }
  apply Nat.lt_succ_r, (Nat.pow_lt_mono_r_iff 2); simpl; lia.
Qed.
