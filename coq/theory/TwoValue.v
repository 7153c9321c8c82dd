(** * The two-value rule

    If in every network that finishes all vectors some pair of inputs meets more than [limit]
    comparators, then S(n) >= S(n - 2) + limit + 1. A game on tables shows that. The bound is Van
    Voorhis's, and this sound form of it is T. S. Tomar's.

    A cell that counts f comparators is kept as 2^f, and an empty one as 0. *)

From Snsearch Require Export TwoWays.

Definition cells : Type := nat -> nat -> nat.

Definition merge (u v : nat) : nat := 2 * max u v.

(** The table after a comparator with its minimum on [a] and its maximum on [b]. *)
Definition after (a b : nat) (f : cells) : cells := fun p q =>
  if p =? a then 0
  else if p =? b then
    if q =? a then merge (f a b) (f b a) else if q =? b then 0 else merge (f a q) (f b q)
  else if q =? a then 0 else if q =? b then merge (f p a) (f p b) else f p q.

(** Each cell comes from one before the comparator. *)
Lemma after_origin a b f p q : a <> b -> 0 < after a b f p q ->
  exists x y, move (a, b) (x, y) = (p, q) /\ after a b f p q = f x y * 2 ^ touches (a, b) (x, y).
Proof.
  intro Hne. unfold after, merge. compare_channels; intros _;
    try match goal with
        | |- context [max (f ?x ?y) (f ?x' ?y')] =>
            destruct (Nat.max_dec (f x y) (f x' y')) as [-> | ->]; [exists x, y | exists x', y']
        end.
  7: exists p, q.
  all: cbn [move touches]; compare_channels; simpl; split; trivial; lia.
Qed.

(** ** The potential *)

Definition round_up (s : nat) : nat := if s =? 0 then 0 else 2 ^ Nat.log2_up s.

Lemma round_up_least s k : s <= 2 ^ k -> round_up s <= 2 ^ k.
Proof.
  intro H. unfold round_up. compare_channels. apply Nat.pow_le_mono_r, Nat.log2_up_le_pow2; lia.
Qed.

Lemma round_up_above s : s <= round_up s.
Proof. unfold round_up. compare_channels. apply Nat.log2_up_le_pow2; lia. Qed.

Lemma round_up_mono s t : s <= t -> round_up s <= round_up t.
Proof.
  intro H. unfold round_up. compare_channels. now apply Nat.pow_le_mono_r, Nat.log2_up_le_mono.
Qed.

Lemma round_up_double s : round_up (2 * s) = 2 * round_up s.
Proof. unfold round_up. compare_channels. now rewrite Nat.log2_up_double by lia. Qed.

Definition potential (n : nat) (f : cells) : nat := sum_below n (fun p => round_up (sum_below n (f p))).

(** No comparator lowers it. *)
Lemma potential_after n a b f : apart n (a, b) -> f a a = 0 -> f b b = 0 ->
  potential n f <= potential n (after a b f).
Proof.
  intros (Ha & Hb & Hne) Faa Fbb. simpl in *. apply (sum_le_two n a b); trivial.
  - (* The new row [b] is at least twice each of the two old rows. *)
    assert (Twice : forall p, p = a \/ p = b ->
                    2 * round_up (sum_below n (f p)) <= round_up (sum_below n (after a b f b))).
    { intros p Hp. rewrite <- round_up_double, <- sum_times.
      apply round_up_mono, (sum_le_two n a b); trivial; intros; unfold after, merge;
        clear Ha Hb; destruct Hp; compare_channels. }
    generalize (Twice a) (Twice b). lia.
  - intros p _ ? ?. apply round_up_mono, (sum_le_two n a b); trivial; intros; unfold after, merge;
      compare_channels.
Qed.

Lemma sum_single n a f : (forall k, k <> a -> f k = 0) -> sum_below n f <= f a.
Proof.
  intro H. destruct (Nat.lt_ge_cases a n) as [L | ?].
  - rewrite (sum_one n a f L), sum_zero; [lia|]. intros k _. unfold without. compare_channels. auto.
  - rewrite sum_zero; [lia|]. intros. apply H. lia.
Qed.

(** ** The game *)

Section Game.

Variables n limit : nat.

(** From table [f], the network ends with one cell, which is within the limit. *)
Definition wins (C : network) (f : cells) : Prop :=
  exists last, forall p q, 0 < f p q ->
    apart n (p, q) /\ landing C (p, q) = last /\ f p q * 2 ^ met C (p, q) <= 2 ^ limit.

Lemma wins_after a b C f : apart n (a, b) -> wins ((a, b) :: C) f -> wins C (after a b f).
Proof.
  intros A [last Wins]. exists last. intros p q Full.
  destruct (after_origin a b f p q (proj2 (proj2 A)) Full) as (x & y & <- & E). rewrite E in *.
  destruct (Wins x y) as (? & ? & Within); [lia|]. split; [now apply move_apart|]. split; trivial.
  now rewrite <- Nat.mul_assoc, <- Nat.pow_add_r.
Qed.

Theorem wins_potential C : generalized n C -> forall f, wins C f -> potential n f <= 2 ^ limit.
Proof.
  induction 1 as [|[a b] C A _ IH]; intros f Wins.
  - destruct Wins as [[x y] Wins].
    assert (Only : forall p q, p <> x \/ q <> y -> f p q = 0).
    { intros p q Other. destruct (Nat.eq_0_gt_0_cases (f p q)) as [? | (_ & [= ? ?] & _)%Wins]; lia. }
    unfold potential. rewrite (sum_single n x); [|intros p ?; rewrite sum_zero; auto].
    apply round_up_least. rewrite (sum_single n y) by auto.
    destruct (Nat.eq_0_gt_0_cases (f x y)) as [? | (_ & _ & Within)%Wins]; [|simpl in Within]; lia.
  - rewrite <- (IH _ (wins_after a b C f A Wins)). destruct Wins as [last Wins].
    enough (forall p, f p p = 0) by now apply potential_after.
    intro p. now destruct (Nat.eq_0_gt_0_cases (f p p)) as [? | [(_ & _ & ?) _]%Wins].
Qed.

(** Renamed by [r], table [g] is nowhere above [f]. *)
Definition under (r : permutation n) (g f : cells) : Prop :=
  forall p q, g p q <= f (target r p) (target r q).

Lemma wins_under r C g f : under r g f -> wins C f -> wins (rename (source r) C) g.
Proof.
  intros Under [last Wins]. exists (both (source r) last). intros p q Full. specialize (Under p q).
  destruct (Wins (target r p) (target r q)) as ((Hp & Hq & Hne) & <- & Within); [lia|].
  destruct (ways_renamed n r C (target r p, target r q)) as [Lands Met].
  apply (source_bound n r) in Hp, Hq. unfold both in Lands at 1, Met. cbn [fst snd] in *.
  rewrite !source_target in *. repeat split; trivial; [simpl; congruence|].
  rewrite Met, <- Within. now apply Nat.mul_le_mono_r.
Qed.

(** The other direction of a comparator only renames its channels. *)
Lemma after_turned a b f (Ha : a < n) (Hb : b < n) : a <> b ->
  under (transposition Ha Hb) (after b a f) (after a b f).
Proof.
  intros Hne p q. simpl. unfold after, transpose, merge. clear - Hne. compare_channels.
Qed.

(** Every listed table has two cells, and an answer to each comparator. *)
Definition refutes (listed : cells -> Prop) : Prop :=
  forall f, listed f ->
  (exists p q x y, (p, q) <> (x, y) /\ 0 < f p q /\ 0 < f x y) /\
  forall a b, a < b < n ->
    2 ^ limit < potential n (after a b f) \/ exists g r, listed g /\ under r g (after a b f).

Theorem nobody_wins listed C f : refutes listed -> listed f -> generalized n C -> ~ wins C f.
Proof.
  intro Refutes. remember (length C) as size eqn:L. revert C L f.
  induction size as [|size IH]; intros [|[a b] C] L f [Two Answers]%Refutes HC Wins; try discriminate.
  - destruct Two as (p & q & x & y & Hne & Hp & Hx), Wins as [last Wins].
    apply Wins in Hp as (_ & <- & _), Hx as (_ & ? & _). now apply Hne.
  - assert (Lost : forall a b C, a < b < n -> size = length C -> generalized n C ->
                   ~ wins C (after a b f)).
    { intros i j D [High | (g & r & Hg & Under)]%Answers LD HD W.
      - apply (wins_potential D HD) in W. lia.
      - apply (wins_under r D g _ Under) in W. revert W.
        apply IH; [now rewrite rename_length | trivial | now apply rename_generalized]. }
    injection L as L. apply Forall_cons_iff in HC as [A HC]. apply (wins_after a b C f A) in Wins.
    destruct A as (Ha & Hb & Hne). simpl in *. destruct (Nat.lt_ge_cases a b).
    + now apply (Lost a b C).
    + apply (wins_under _ _ _ _ (after_turned a b f Ha Hb Hne)) in Wins. revert Wins.
      apply Lost; [lia | now rewrite rename_length | now apply rename_generalized].
Qed.

End Game.

(** [first] is nowhere above the start, in which each pair of channels has met no comparator. *)
Theorem two_value_rule m limit granted listed first :
  needs m everything granted -> refutes (2 + m) limit listed -> listed first ->
  (forall p q, 0 < first p q -> apart (2 + m) (p, q) /\ first p q = 1) ->
  needs (2 + m) everything (granted + limit + 1).
Proof.
  intros N Refutes Listed Start C HC F. apply Nat.nlt_ge. intro Short.
  apply (nobody_wins _ _ _ C first Refutes Listed HC). exists (landing C (0, 1)).
  intros p q [A ->]%Start. split; trivial. split.
  - apply (same_landing (2 + m)); trivial. unfold apart. simpl. lia.
  - rewrite Nat.mul_1_l. apply Nat.pow_le_mono_r; [lia|]. pose proof (pair_size m C _ _ HC F N A). lia.
Qed.
