(** * The 0-1 principle

    A network solves a problem on numbers exactly when it sorts the problem's set of 0/1 vectors.
    Comparators commute with every monotone map, and so with "is this number at least t?". *)

From Snsearch Require Export Vectors.

(** The channels [k] that share a run with [k + 1]. *)
Fixpoint links (first : nat) (lengths : list nat) : list nat :=
  match lengths with
  | [] => []
  | count :: rest => seq first (count - 1) ++ links (first + count) rest
  end.

Definition linked (ks : list nat) : vectors := fun v => forall k, In k ks -> in_order k (S k) v.

(** The 0/1 vectors that are left to sort after the prefix. *)
Definition problem_set (P : problem) : vectors := outputs (prefix P) (linked (links 0 (runs P))).

Lemma in_runs_links x lengths : forall first,
  in_runs first lengths x <-> forall k, In k (links first lengths) -> x k <= x (S k).
Proof.
  induction lengths as [|count rest IH]; intro first; simpl; [tauto|].
  rewrite IH. unfold ascending. split.
  - intros [Here Later] k [H%in_seq | H]%in_app_or; auto. rewrite <- Nat.add_1_r. apply Here; lia.
  - intros H. split; intros; rewrite ?Nat.add_1_r; apply H, in_or_app; auto.
    left. apply in_seq. lia.
Qed.

Lemma links_bound k lengths : forall first,
  In k (links first lengths) -> S k < first + list_sum lengths.
Proof.
  induction lengths; simpl; [tauto|]. intros first [H%in_seq | H%IHlengths]%in_app_or; lia.
Qed.

Definition threshold (t : nat) (x : numbers) : vector := fun k => t <=? x k.

Lemma threshold_feed t C : forall x, threshold t (feed C x) == run C (threshold t x).
Proof.
  induction C as [|[i j] C IH]; intros x k; trivial.
  simpl. rewrite IH. apply run_ext. intro m. unfold threshold. simpl.
  destruct (m =? i), (m =? j); trivial; apply eq_true_iff_eq;
    rewrite ?andb_true_iff, ?orb_true_iff, !Nat.leb_le; lia.
Qed.

Lemma threshold_in_order x i j : x i <= x j <-> forall t, in_order i j (threshold t x).
Proof.
  unfold in_order, threshold. split.
  - intros H t. rewrite !Nat.leb_le. lia.
  - intros H. apply Nat.leb_le, H, Nat.leb_refl.
Qed.

Theorem zero_one_principle P C : solves P C <-> sorts (channels P) C (problem_set P).
Proof.
  unfold problem_set, solves. rewrite <- sorts_app. generalize (prefix P ++ C). clear C. intro C.
  split.
  - (* A 0/1 vector is an input of numbers, and its own threshold at 1. *)
    intros H v Hv. set (x := fun k => Nat.b2n (v k)).
    apply sorted_ext with (threshold 1 (feed C x)).
    + intro k. rewrite threshold_feed. apply run_ext. intro m. unfold threshold, x. now destruct (v m).
    + intros k Hk. apply threshold_in_order. rewrite <- Nat.add_1_r. apply H; try lia.
      apply in_runs_links. intros m Hm%Hv. unfold x, in_order in *.
      destruct (v m); [rewrite Hm|]; simpl; auto using le_0_n.
  - (* An output is in order if each of its thresholds is. *)
    intros H x Hx k _ Hk. rewrite Nat.add_1_r. apply threshold_in_order. intro t.
    unfold in_order. rewrite !threshold_feed. apply H; [|lia].
    intros m Hm. apply threshold_in_order. revert m Hm. now apply in_runs_links.
Qed.

Lemma problem_set_holds_sorted P : standard (channels P) (prefix P) -> holds_sorted (problem_set P).
Proof.
  intro H. apply (outputs_hold_sorted _ _ _ H). intros t k _. apply ones_from_in_order. lia.
Qed.
