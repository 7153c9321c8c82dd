(** * The rules about size, on bitmaps

    Each rule computes its goals from the step's set, and asks [grant] what bound the next premise
    gives to each. *)

From Snsearch Require Export Premise Forest.

Local Open Scope nat_scope.

(** ** Successors *)

Fixpoint each_successor (k : kit) (t : bitmap) (bound : int)
  (todo : list gate) (premises : list (premise packed)) : bool :=
  match todo, premises with
  | [], [] => true
  | g :: todo, p :: premises =>
      match grant k p (pass (height k) g t) with
      | Some b => (bound <=? b + 1)%uint63 && each_successor k t bound todo premises
      | None => false
      end
  | _, _ => false
  end.

Definition successors (k : kit) counted t bound premises : bool :=
  undone k counted t &&
  each_successor k t bound (unsettled_gates (width k) (height k) (gates k) t) premises.

Lemma each_successor_sound n t bound g : forall todo premises,
  Forall (true_premise Size) premises -> each_successor (kit_of n) t bound todo premises = true ->
  In g todo -> needs n (set_of n (pass (height_of n) g t)) (value bound - 1).
Proof.
  induction todo as [|first todo IH]; intros premises Facts Test Hg; [easy|].
  cbn [each_successor] in Test. change (height (kit_of n)) with (height_of n) in Test.
  destruct Facts as [|p premises Known Facts]; [discriminate|].
  destruct (grant _ _ _) as [b|] eqn:Granted; [|discriminate].
  apply andb_prop in Test as [Enough%value_leb Test]. destruct Hg as [<- | ?]; eauto.
  apply (needs_less _ _ _ _ (grant_sound _ _ _ _ _ Known Granted)).
  pose proof (value_add b 1). change (value 1) with 1 in *. lia.
Qed.

Theorem successors_sound n counted t bound premises :
  Forall (true_premise Size) premises -> successors (kit_of n) counted t bound premises = true ->
  needs n (set_of n t) (value bound).
Proof.
  intros Facts [U%undone_sound Test]%andb_prop.
  apply needs_less with (S (value bound - 1)); [|lia]. apply (successors_rule _ _ _ U).
  intros i j H. destruct (unsettled (height_of n) t (gate_of n (i, j))) eqn:Open; [right | left].
  - eapply needs_superset; [|intro v; apply (pass_spec n i j t v H)].
    apply (each_successor_sound _ _ _ _ _ _ Facts Test). cbn [kit_of width height gates].
    rewrite unsettled_gates_spec. apply filter_In. split; trivial.
    now apply (in_map (gate_of n)), in_by_larger_end.
  - now apply unsettled_spec.
Qed.

(** ** Forests *)

(** The vectors with a 1 on the top channel, without that channel. *)
Definition drop_top (k : kit) (t : bitmap) : bitmap :=
  match height k with
  | 0 => high (top_cross k t t)
  | _ => high t
  end.

Lemma mem_drop_top top t v :
  mem (height_of top) (drop_top (kit_of (S top)) t) v = mem (height_of (S top)) t (assign top true v).
Proof.
  unfold drop_top. cbn [kit_of height top_cross]. replace (S top - 1) with top by lia.
  unfold height_of. destruct (S top - 7) as [|d] eqn:D.
  - replace (top - 7) with 0 by lia. rewrite (cross_crosses 0 top ltac:(lia) true). now destruct (v top).
  - replace (top - 7) with d by lia. replace top with (7 + d) by lia.
    cbn [mem]. rewrite assign_same. same_vector.
Qed.

Lemma goal_bitmap top c t u : c < S top ->
  set_of top (drop_top (kit_of (S top)) (exchange (to_top (extreme_of (S top) c)) t)) u ->
  goal top c (set_of (S top) t) u.
Proof.
  intro Hc. unfold set_of at 1, members. cbn [extreme_of to_top]. replace (S top - 1) with top by lia.
  rewrite mem_drop_top, mem_exchange by (unfold height_of; lia). intro H.
  eexists. split; [exact H|]. split; [now rewrite swap_first, assign_same|].
  intros k Hk. unfold swap. now rewrite transpose_twice, assign_other.
Qed.

(** Whether [trees * unit < total]. It subtracts, so that nothing can overflow. *)
Fixpoint exceeds (trees : nat) (unit total : int) : bool :=
  match trees with
  | O => 0 <? total
  | S trees => (unit <=? total) && exceeds trees unit (total - unit)
  end%uint63.

Lemma exceeds_sound unit trees : forall total,
  exceeds trees unit total = true -> trees * value unit < value total.
Proof.
  induction trees as [|trees IH]; intro total; cbn [exceeds]; [now intros ?%value_ltb|].
  intros [Fits%value_sub Rest%IH]%andb_prop. lia.
Qed.

(** The sum of 2^granted over the goals, and whether one of them alone is granted the bound. *)
Inductive weighing : Type := Refused | Weighed (total : int) (alone : bool).

(** [slice] is the part of [t] whose weight is the number of trees. [narrow] is the goals' kit. *)
Fixpoint weigh (k narrow : kit) (t slice : bitmap) (bound : int)
  (todo : list extreme) (premises : list (premise packed)) : weighing :=
  match todo with
  | [] => match premises with [] => Weighed 0 false | _ => Refused end
  | e :: todo =>
      if subset (height k) slice (zero_side e) then weigh k narrow t slice bound todo premises
      else
        match premises with
        | [] => Refused
        | p :: premises =>
            match grant narrow p (drop_top k (exchange (to_top e) t)),
                  weigh k narrow t slice bound todo premises with
            | Some b, Weighed total alone => Weighed (1 << b + total) (alone || (bound <=? b)%uint63)
            | _, _ => Refused
            end
        end
  end.

Definition forest (k narrow : kit) trees t bound premises : bool :=
  let slice := inter (height k) t (nth trees (by_weight k) empty) in
  match weigh k narrow t slice bound (extremes k) premises with
  | Weighed total alone => alone || (bound <? 63) && exceeds trees (1 << bound) (total + total)
  | Refused => false
  end%uint63.

Lemma weigh_sound top trees t bound cs :
  let k := kit_of (S top) in let X := set_of (S top) t in
  let slice := inter (height k) t (nth trees (by_weight k) empty) in
  Forall (fun c => c < S top) cs -> forall premises total alone, Forall (true_premise Size) premises ->
  weigh k (kit_of top) t slice bound (map (extreme_of (S top)) cs) premises = Weighed total alone ->
  (alone = true -> needs (S top) X (value bound)) /\
  exists sum, granted top trees X cs sum /\ value total <= sum.
Proof.
  intros k X slice. induction 1 as [|c cs Hc _ IH]; intros premises total alone Facts; cbn [map weigh].
  { destruct premises; intros [= <- <-]. split; [discriminate|]. exists 0. split; constructor. }
  destruct (subset _ slice _) eqn:Lit; [intros (? & sum & ? & ?)%IH; eauto using granted_skip|].
  apply (outside_side (S top) c false) in Lit as (v & Hv & W & One); trivial.
  destruct Facts as [|p premises Known Facts]; [discriminate|].
  destruct (grant _ _ _) as [b|] eqn:Granted; [|discriminate].
  assert (Goal : needs top (goal top c X) (value b)).
  { apply (needs_superset _ _ _ _ (grant_sound _ _ _ _ _ Known Granted)). intro u.
    now apply goal_bitmap. }
  destruct (weigh _ _ _ _ _ _ premises) as [|rest later] eqn:Rest; [discriminate|]. intros [= <- <-].
  destruct (IH _ _ _ Facts Rest) as (Later & sum & G & L). split.
  - intros [? | Enough%value_leb]%orb_prop; auto.
    now apply (needs_less _ _ _ _ (goal_rule _ _ _ _ Hc Goal)).
  - exists (2 ^ value b + sum). split; [now apply granted_goal with v|].
    pose proof (value_add (1 << b) rest). pose proof (value_power b). lia.
Qed.

Theorem forest_sound top trees t bound premises :
  Forall (true_premise Size) premises ->
  forest (kit_of (S top)) (kit_of top) trees t bound premises = true ->
  needs (S top) (set_of (S top) t) (value bound).
Proof.
  intro Facts. unfold forest.
  destruct (weigh _ _ _ _ _ _ _) as [|total alone] eqn:Weight; [discriminate|].
  apply weigh_sound in Weight as (Alone & sum & G & L); trivial;
    [|apply Forall_forall; now intros c ?%in_seq].
  intros [? | [Small%value_small_power Enough%exceeds_sound]%andb_prop]%orb_prop; auto.
  apply (forest_rule _ _ _ _ _ G). rewrite Small in Enough. pose proof (value_add total total). lia.
Qed.

(** ** Touch *)

(** What the only premise grants to the vectors with a 1 on channel [c], without that channel. *)
Definition grant_narrow (k narrow : kit) (c : nat) (t : bitmap) (premises : list (premise packed))
  : option int :=
  match nth_error (extremes k) c, premises with
  | Some e, [p] => grant narrow p (drop_top k (exchange (to_top e) t))
  | _, _ => None
  end.

Lemma grant_narrow_sound m top c t premises b :
  Forall (true_premise m) premises ->
  grant_narrow (kit_of (S top)) (kit_of top) c t premises = Some b ->
  c < S top /\ bounded m top (goal top c (set_of (S top) t)) (value b).
Proof.
  intro Facts. unfold grant_narrow. destruct (nth_error _ c) as [e|] eqn:E; [|discriminate].
  apply nth_error_map_seq in E as [Hc ->]. destruct Facts as [|p [|] Known _]; try discriminate.
  intro Granted. split; trivial.
  apply (bounded_superset _ _ _ _ _ (grant_sound _ _ _ _ _ Known Granted)). intro u. now apply goal_bitmap.
Qed.

Definition touch (k narrow : kit) c t bound premises : bool :=
  match grant_narrow k narrow c t premises, nth_error (sides k) c with
  | Some b, Some side => (bound <=? b + 1)%uint63 && has_twins (height k) (by_weight k) [side] t
  | _, _ => false
  end.

Theorem touch_sound top c t bound premises :
  Forall (true_premise Size) premises -> touch (kit_of (S top)) (kit_of top) c t bound premises = true ->
  needs (S top) (set_of (S top) t) (value bound).
Proof.
  intro Facts. unfold touch. destruct (grant_narrow _ _ _ _ _) as [b|] eqn:Granted; [|discriminate].
  apply (grant_narrow_sound Size) in Granted as [Hc Goal]; trivial.
  destruct (nth_error _ c) as [side|] eqn:E; [apply nth_error_map_seq in E as [_ ->] | discriminate].
  intros [Enough%value_leb Twins]%andb_prop.
  apply (has_twins_varies (S top) [c]) in Twins as (? & [<- | []] & Varies); [|now intros ? [<- | []]].
  apply (needs_less _ _ _ _ (touch_rule _ _ _ _ Hc Varies Goal)).
  pose proof (value_add b 1). change (value 1) with 1 in *. lia.
Qed.
