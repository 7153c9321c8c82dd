(** * A problem's set, and whether a network sorts it

    Both checkers start from the bitmap that [start] computes from the problem itself. *)

From Snsearch Require Export Slices Cuts.

Local Open Scope nat_scope.

Definition is_standard (n : nat) : network -> bool :=
  forallb (fun c => (fst c <? snd c) && (snd c <? n)).

Lemma is_standard_sound n C : is_standard n C = true -> standard n C.
Proof.
  unfold is_standard. rewrite forallb_forall. intro H. apply Forall_forall.
  now intros c [?%Nat.ltb_lt ?%Nat.ltb_lt]%H%andb_prop.
Qed.

Definition pass_all (n : nat) (C : network) (t : bitmap) : bitmap :=
  fold_left (fun t c => pass (height_of n) (gate_of n c) t) C t.

Lemma pass_all_represents n X D : standard n D -> forall C t,
  represents n t (outputs C X) -> represents n (pass_all n D t) (outputs (C ++ D) X).
Proof.
  induction 1 as [|[i j] D Hc _ IH]; intros C t R; [now rewrite app_nil_r|].
  change ((i, j) :: D) with ([(i, j)] ++ D) at 2. rewrite app_assoc. now apply IH, pass_represents.
Qed.

Lemma represents_outputs_nil n t X : represents n t X -> represents n t (outputs [] X).
Proof.
  intros R u. split; [intros ?%R; now exists u|].
  intros (v & Hv%R & E). now apply set_of_ext with v.
Qed.

(** The vectors that do not fall from [k] to [k + 1], for any [k] of [ks]. *)
Definition chained (n : nat) (ks : list nat) : bitmap :=
  inter_all (height_of n) (map (fun k => unmoved n k (S k)) ks).

Lemma chained_represents n ks :
  (forall k, In k ks -> S k < n) -> represents n (chained n ks) (linked ks).
Proof.
  intros Bound v. unfold set_of, chained. rewrite members_inter_all.
  split; intros H k Hk; specialize (Bound k Hk); apply (mem_unmoved n k (S k)); try lia; now apply H.
Qed.

Definition well_posed (P : problem) : bool :=
  is_standard (channels P) (prefix P) && (list_sum (runs P) <=? channels P).

Lemma well_posed_posed P : well_posed P = true -> posed P.
Proof. now intros [?%is_standard_sound ?%Nat.leb_le]%andb_prop. Qed.

Definition start (P : problem) : bitmap :=
  let n := channels P in
  pass_all n (prefix P) (inter (height_of n) (chained n (links 0 (runs P))) (of_weights n (weights P))).

Theorem start_represents P : posed P -> represents (channels P) (start P) (problem_set P).
Proof.
  intros [Std Sum]. apply (pass_all_represents _ _ _ Std []), represents_outputs_nil. intro v.
  unfold set_of, members. rewrite mem_inter, andb_true_iff.
  apply Morphisms_Prop.and_iff_morphism; [|apply of_weights_spec].
  apply chained_represents. intros k ?%links_bound. lia.
Qed.

Definition all_sorted (n : nat) : bitmap := chained n (seq 0 (n - 1)).

Lemma subset_all_sorted n t C X :
  represents n t (outputs C X) -> subset (height_of n) t (all_sorted n) = true <-> sorts n C X.
Proof.
  intro R. assert (Sorted : forall v, set_of n (all_sorted n) v <-> sorted n v).
  { intro v. unfold all_sorted.
    rewrite (chained_represents n (seq 0 (n - 1)) ltac:(intros k ?%in_seq; lia) v).
    split; intros H k Hk; apply H; rewrite in_seq in *; lia. }
  rewrite subset_spec, <- (app_nil_r C), sorts_app.
  split; intros H v Hv; now apply Sorted, H, R.
Qed.

(** Runs a network on the whole of the problem's set. *)
Definition solves (P : problem) (C : network) : bool :=
  let n := channels P in
  is_standard n C && subset (height_of n) (pass_all n C (start P)) (all_sorted n).

Theorem solves_sorts P C : posed P -> solves P C = true ->
  standard (channels P) C /\ sorts (channels P) C (problem_set P).
Proof.
  intros R%start_represents%represents_outputs_nil [Std%is_standard_sound Sorts]%andb_prop.
  split; trivial. revert Sorts. now apply subset_all_sorted, (pass_all_represents _ _ _ Std []).
Qed.

(** ** What the checkers return *)

(** Why a checker stopped. It helps to find a fault, and no theorem depends on it. *)
Inductive remark : Type :=
| Finished
| IllPosed
| Miscounted (level : nat)
| BadWitness (level : nat) (position : int)
| BadStep (number : int)
| BadConclusion
| BadNetwork.

Definition at_least (k : nat) : answer := {| lower := k; upper := None |}.

Lemma at_least_nothing cost P : correct cost P (at_least 0).
Proof. split; simpl; [lia | discriminate]. Qed.

Lemma at_least_correct m P k :
  posed P -> bounded m (channels P) (problem_set P) k -> correct (cost m) P (at_least k).
Proof. intros. now apply correct_answer. Qed.
