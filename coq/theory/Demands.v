(** * The common demands

    What a correct answer says of one stretch, and of sorting. [Theorems.v] spells out the cases. *)

From Snsearch Require Export ZeroOne.

Lemma one_channel r y s : Permutation (on r 1 y) (on r 1 s) <-> y r = s r.
Proof. split; [apply Permutation_length_1 | cbn; now intros ->]. Qed.

Lemma two_channels r y s :
  Permutation (on r 2 y) (on r 2 s) <->
  y r = s r /\ y (r + 1) = s (r + 1) \/ y r = s (r + 1) /\ y (r + 1) = s r.
Proof.
  rewrite Nat.add_1_r. split; [apply Permutation_length_2|].
  cbn. intros [[-> ->] | [-> ->]]; [reflexivity | apply perm_swap].
Qed.

(** [holds] says in other words that the stretch has the values of its ranks. *)
Lemma one_stretch cost n cs first count (holds : network -> numbers -> numbers -> Prop) a :
  0 < count /\ first + count <= n ->
  (forall c, 0 < c < n -> In c cs <-> c = first \/ c = first + count) ->
  (forall C x s, Permutation (on first count (feed C x)) (on first count s) <-> holds C x s) ->
  correct cost {| channels := n; runs := []; prefix := []; cuts := cs |} a ->
  let property C := forall x s, ranked n x s -> holds C x s in
  (forall C, generalized n C -> property C -> lower a <= cost C) /\
  (forall C, upper a = Some C -> standard n C /\ property C).
Proof.
  intros Within Cuts Words Correct. destruct (Correct [(first, count)]) as [Lower Upper].
  - split; [now intros ? ? [[= <- <-] | []]|]. intros c Hc. simpl. rewrite (Cuts c Hc).
    split; [eauto | now intros (? & ? & [[= <- <-] | []] & ?)].
  - split.
    + intros C HC H. apply (Lower C HC). intros x s _ Hs ? ? [[= <- <-] | []]. now apply Words, H.
    + intros C [Std Meets]%Upper. split; trivial. intros x s Hs. apply Words, (Meets x s); simpl; auto.
Qed.

Lemma all_channels cost P a :
  cuts P = seq 1 (channels P - 1) -> standard (channels P) (prefix P) -> correct cost P a ->
  let property C :=
    forall x, in_runs 0 (runs P) x -> ascending 0 (channels P) (feed (prefix P ++ C) x) in
  (forall C, generalized (channels P) C -> property C -> lower a <= cost C) /\
  (forall C, upper a = Some C -> standard (channels P) C /\ property C).
Proof.
  intros Cuts Prefix%standard_generalized Correct.
  destruct (Correct (each_channel (channels P))) as [Lower Upper].
  - split; [intros ? ? ?%in_each_channel; lia|]. intros c Hc. rewrite Cuts, in_seq.
    split; [|lia]. intros _. exists c, 1. rewrite in_each_channel. lia.
  - split.
    + intros C HC H. apply (Lower C HC), meets_each_channel; trivial. now apply Forall_app.
    + intros C [Std Meets]%Upper. split; trivial. intro x. apply meets_each_channel; trivial.
      apply Forall_app. split; trivial. now apply standard_generalized.
Qed.
