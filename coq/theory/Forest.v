(** * The forest rule

    Follow a lone 1 from channel [c] through a network. On any vector with a 1 at [c], the
    comparators on that path act like fixed wires, so the others alone must finish the rest of the
    vector. The vectors of weight [k] all end as one, and a lone 1 that lies below any of them leaves
    on one of its [k] ones. So the paths form at most [k] binary trees, and Kraft's inequality limits
    how short they can be together. The huffman rule is the case [k = 1].

    This is the rule for the maximum. The rule for the minimum is this one on the negated set. *)

From Snsearch Require Export Done.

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

Lemma exit_one n C v c : generalized n C -> v c = true -> run C v (exit C c) = true.
Proof.
  intros HC One. apply (run_below C (lone c)); [now intros k ->%Nat.eqb_eq|].
  rewrite (run_lone n C HC). apply Nat.eqb_refl.
Qed.

Lemma bypass_length C : forall c, length (bypass C c) <= length C.
Proof.
  induction C as [|[i j] C IH]; intro c; trivial. simpl. pose proof (IH j). pose proof (IH c).
  destruct (c =? i), (c =? j); simpl; rewrite ?rename_length; lia.
Qed.

(** ** The comparators off the path finish the rest *)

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

Lemma bypass_finishes n C : generalized n C -> forall X c,
  finishes n C X -> finishes n (bypass C c) (fun v => X v /\ v c = true).
Proof.
  induction 1 as [|[i j] C (Hi & Hj & Hne) _ IH]; intros X c F; simpl in *.
  { apply (finishes_same _ _ _ _ _ F). intros v []. eauto. }
  apply finishes_cons in F. compare_channels.
  - (* The 1 enters on the minimum side: the comparator is an exchange. *)
    apply (finishes_permuted n (transposition Hi Hj) _ _ _ (IH _ j F)). intros v [Hv One]. split.
    + exists v. split; trivial. symmetry. now apply apply_out_of_order.
    + unfold permute. simpl. unfold transpose. compare_channels.
  - (* It enters on the maximum side: the comparator does nothing. *)
    apply (finishes_same _ _ _ _ _ (IH _ j F)). intros v [Hv One]. exists v. repeat split; trivial.
    exists v. split; trivial. symmetry. now apply (apply_in_order (i, j)).
  - (* It passes by. *)
    apply (finishes_same _ _ _ _ _ (IH _ c F)). intros v [Hv One]. exists (apply (i, j) v).
    repeat split; [now exists v | simpl; compare_channels].
Qed.

(** The goal for channel [c] of a set on channels [0..top]: the vectors with a 1 at [c], with [c]
    deleted. Channel [top] takes its place, which is one exchange instead of many. *)
Definition goal (top c : nat) (X : vectors) : vectors :=
  fun u => exists v, X v /\ v c = true /\ forall k, k <> top -> u k = swap c top v k.

Lemma run_avoids n c C : avoids n c C -> forall v, run C v c = v c.
Proof.
  induction 1 as [|[i j] C Hc _ IH]; intro v; trivial. simpl in *. rewrite IH. simpl. compare_channels.
Qed.

(** The bypass as a network on [top] channels. *)
Definition narrowed (top : nat) (C : network) (c : nat) : network :=
  rename (transpose c top) (bypass C c).

Lemma narrowed_generalized top C c :
  generalized (S top) C -> c < S top -> generalized top (narrowed top C c).
Proof.
  intros HC Hc. apply Forall_map. generalize (bypass_avoids _ C HC c). apply Forall_impl.
  intros [i j]. simpl. intro. unfold transpose. compare_channels.
Qed.

Lemma narrowed_finishes top C X c :
  generalized (S top) C -> finishes (S top) C X -> c < S top ->
  finishes top (narrowed top C c) (goal top c X).
Proof.
  intros HC F Hc. set (p := transposition Hc (Nat.lt_succ_diag_r top)).
  apply (finishes_through (source p) 1 _ _ _ _ _ _ (bypass_finishes _ C HC X c F)).
  { intros k Hk. apply source_bound. lia. }
  intros u (v & Hv & One & E). exists v. split; auto.
  assert (Same : agree top (run (narrowed top C c) u) (permute p (run (bypass C c) v))).
  { intros k Hk. rewrite (run_agree top _ (narrowed_generalized top C c HC Hc) u (swap c top v));
      trivial; [|intros m ?; apply E; lia].
    rewrite <- (transpose_twice c top k) at 1.
    etransitivity; [apply (run_rename _ p)|]. apply run_ext. intro m.
    apply (f_equal v), transpose_twice. }
  split; [|exact Same]. rewrite (weight_agree _ _ _ Same), <- (weight_permute _ p), weight_succ.
  f_equal. unfold permute.
  replace (source p top) with c by (simpl; unfold transpose; clear; compare_channels).
  now rewrite (run_avoids _ _ _ (bypass_avoids _ C HC c)), One.
Qed.

Lemma bypass_size top C X c b :
  generalized (S top) C -> finishes (S top) C X -> c < S top ->
  needs top (goal top c X) b -> b <= length (bypass C c).
Proof.
  intros HC F Hc N. rewrite <- (rename_length (transpose c top)).
  apply N; [now apply narrowed_generalized | now apply narrowed_finishes].
Qed.

(** ** Kraft's inequality

    The sum of 2^-depth over the paths that leave on a 1 of [roots] is at most its weight. Here
    both sides are multiplied by 2^size. *)

Definition share (C : network) (roots : vector) (c : nat) : nat :=
  if roots (exit C c) then 2 ^ length (bypass C c) else 0.

Lemma share_cons i j C roots c :
  share ((i, j) :: C) roots c
  = if (c =? i) || (c =? j) then share C roots j else 2 * share C roots c.
Proof.
  unfold share. simpl. destruct (c =? i); simpl; [now rewrite rename_length|].
  destruct (Nat.eqb_spec c j) as [-> | _]; trivial. now destruct (roots (exit C c)).
Qed.

Theorem kraft n C roots :
  generalized n C -> sum_below n (share C roots) <= weight n roots * 2 ^ length C.
Proof.
  induction 1 as [|[i j] C (Hi & Hj & Hne) _ IH]; cbn [fst snd length] in *.
  - rewrite Nat.mul_1_r. apply le_n.
  - (* A comparator in front doubles every share, but [i] and [j] split what [j] would get. *)
    transitivity (sum_below n (fun c => 2 * share C roots c)).
    + apply (sum_le_two n i j); trivial; intros; rewrite !share_cons; compare_channels; cbn [orb]; lia.
    + rewrite sum_times, Nat.pow_succ_r'. unfold comparator in *. lia.
Qed.

(** ** The rule *)

(** One goal alone is enough, since its bypass is no longer than the network. *)
Theorem goal_rule top X c b : c < S top -> needs top (goal top c X) b -> needs (S top) X b.
Proof. intros Hc N C HC F. rewrite <- (bypass_length C c). now apply (bypass_size top C X). Qed.

(** [granted top k X cs total]: [total] is the sum of 2^bound over goals of channels in [cs], each
    of which has a 1 in some vector of weight [k]. *)
Inductive granted (top k : nat) (X : vectors) : list nat -> nat -> Prop :=
| granted_nil : granted top k X [] 0
| granted_skip c cs total : granted top k X cs total -> granted top k X (c :: cs) total
| granted_goal c cs total b v :
    X v -> weight (S top) v = k -> v c = true -> needs top (goal top c X) b ->
    granted top k X cs total -> granted top k X (c :: cs) (2 ^ b + total).

Lemma granted_some top k X cs total :
  granted top k X cs total -> 0 < total -> exists v, X v /\ weight (S top) v = k.
Proof. induction 1; [lia | trivial | eauto]. Qed.

Theorem forest_rule top k X total b :
  granted top k X (seq 0 (S top)) total -> k * 2 ^ b < 2 * total -> needs (S top) X b.
Proof.
  intros G Enough C HC F. destruct (granted_some _ _ _ _ _ G) as (u & Hu & Wu); [lia|].
  assert (Shares : forall cs sum, granted top k X cs sum -> Forall (fun c => c < S top) cs ->
                   sum <= list_sum (map (share C (run C u)) cs)).
  { induction 1 as [|c cs sum _ IH | c cs sum g v Hv Wv One N _ IH]; trivial;
      intros [Lc Rest%IH]%Forall_cons_iff; simpl; [lia|].
    apply Nat.add_le_mono; trivial. unfold share.
    rewrite (F u v), (exit_one _ C v c HC); trivial.
    - apply Nat.pow_le_mono_r; [lia|]. now apply (bypass_size top C X).
    - rewrite !weight_run by trivial. congruence.
    - now apply exit_bound. }
  assert (total <= k * 2 ^ length C).
  { rewrite <- Wu, <- (weight_run _ C HC), <- (kraft _ C (run C u) HC).
    apply (Shares _ _ G), Forall_forall. now intros c ?%in_seq. }
  apply Nat.lt_succ_r, (Nat.pow_lt_mono_r_iff 2); simpl; nia.
Qed.
