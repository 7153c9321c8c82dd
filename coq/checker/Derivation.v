(** * The checker for derivations

    It asks the oracle for steps until there are no more, and keeps each as a fact once its rule
    holds. The last fact gives the lower bound if its set lies within the problem's. The oracle's
    network gives the upper bound if it sorts the problem's set. *)

From Snsearch Require Export Problem Rules Game.

Local Open Scope nat_scope.

(** ** The oracle *)

Inductive rule : Type :=
| ByForest (maximum : bool) (trees : nat)
| BySuccessors (counted : bool)
| ByTwoValues (played : game)
| ByTouch (channel : nat) (one : bool).

Inductive entry : Type :=
| Step (conclusion : fact) (by_rule : rule) (premises : list (premise int))
| Done (best : option network).

(** It is asked for entries 0, 1, 2, ..., once each. *)
Definition derivation_oracle : Type := int -> entry.

(** ** The program *)

(** The facts of all premises are looked up, touched and unpacked in three short loops. That lets
    the processor fetch several from memory at once. *)
Fixpoint fetched (facts : table packed) (premises : list (premise int)) : list (premise packed) :=
  match premises with
  | [] => []
  | Trivial counted :: rest => Trivial counted :: fetched facts rest
  | Earlier number negated code :: rest =>
      let stored := if (number <? entries facts)%uint63 then lookup facts number else Absent number in
      Earlier stored negated code :: fetched facts rest
  end.

(** Each premise names an earlier step. No proof needs this. *)
Fixpoint present (premises : list (premise packed)) : bool :=
  match premises with
  | [] => true
  | Earlier (Absent _) _ _ :: _ => false
  | _ :: rest => present rest
  end.

Fixpoint opened (premises : list (premise packed)) : list (premise fact) :=
  match premises with
  | [] => []
  | Trivial counted :: rest => Trivial counted :: opened rest
  | Earlier stored negated code :: rest => Earlier (unpack stored) negated code :: opened rest
  end.

(** The width of a rule's goals, if the step is wide enough to have any. *)
Definition goal_width (r : rule) (n : nat) : option nat :=
  match r, n with
  | BySuccessors _, n | ByForest _ _, S n | ByTouch _ _, S n | ByTwoValues _, S (S n) => Some n
  | _, _ => None
  end.

Definition follows (kits : list kit) (f : fact) (r : rule) (premises : list (premise fact)) : bool :=
  let t := fact_set f in let bound := fact_bound f in
  match nth_error kits (fact_width f), option_map (nth_error kits) (goal_width r (fact_width f)) with
  | Some k, Some (Some narrow) =>
      match r with
      | BySuccessors counted => successors k counted t bound premises
      | ByForest maximum trees =>
          forest k narrow trees (if maximum then t else complement (height k) t) bound premises
      | ByTwoValues played => two_value k narrow played t bound premises
      | ByTouch c one => touch k narrow c (if one then t else complement (height k) t) bound premises
      end
  | _, _ => false
  end.

Definition conclude (P : problem) (facts : table packed) (best : option network) : answer * remark :=
  let last := unpack (lookup facts (entries facts - 1)) in
  let bound := value (fact_bound last) in
  if (fact_width last =? channels P) && subset (height_of (channels P)) (fact_set last) (start P) then
    match best with
    | None => (at_least bound, Finished)
    | Some C => if solves P C then ({| lower := bound; upper := best |}, Finished)
                else (at_least bound, BadNetwork)
    end
  else (at_least 0, BadConclusion).

(** Kits are made only up to the widest step so far, since wide ones are large. *)
Definition kits_for (n : nat) (kits : list kit) : list kit :=
  match nth_error kits n with Some _ => kits | None => map kit_of (seq 0 (S n)) end.

Definition round (P : problem) (oracle : derivation_oracle) (state : list kit * table packed)
  : progress (list kit * table packed) (answer * remark) :=
  let (kits, facts) := state in
  match oracle (entries facts) with
  | Step f r premises =>
      let stored := pack f in
      let f := unpack stored in
      let kits := kits_for (fact_width f) kits in
      let cited := fetched facts premises in
      if present cited && follows kits f r (opened cited) then Continue (kits, push facts stored)
      else Stop (at_least 0, BadStep (entries facts))
  | Done best => Stop (conclude P facts best)
  end.

Definition check_derivation (P : problem) (oracle : derivation_oracle) : answer * remark :=
  if well_posed P then
    let nothing := {| fact_width := channels P; fact_set := empty; fact_bound := 0 |} in
    match loop 32 (round P oracle) ([], blank (Loose nothing)) with
    | Stop result => result
    | Continue (_, facts) => (at_least 0, BadStep (entries facts))
    end
  else (at_least 0, IllPosed).

(** ** Every fact that it keeps is true *)

Definition all_true : table packed -> Prop := all_entries (fun stored => true_fact (unpack stored)).

Lemma fetched_true facts premises :
  all_true facts -> Forall true_premise (opened (fetched facts premises)).
Proof.
  intro Facts. induction premises as [|[counted | number negated code] rest IH]; constructor; trivial.
  - exact I.
  - destruct (number <? _)%uint63; [exact (all_lookup _ _ number Facts) | apply needs_nothing].
Qed.

Lemma follows_sound count f r premises :
  Forall true_premise premises -> follows (map kit_of (seq 0 count)) f r premises = true -> true_fact f.
Proof.
  intro Facts. unfold follows, true_fact. generalize (fact_width f). intro n.
  destruct (nth_error _ n) as [k|] eqn:K; [apply nth_error_map_seq in K as [_ ->] | discriminate].
  destruct (goal_width r n) as [m|] eqn:Goal; [cbn [option_map] | discriminate].
  destruct (nth_error _ m) eqn:K; [apply nth_error_map_seq in K as [_ ->] | discriminate].
  destruct r as [maximum trees | counted | played | c one].
  - destruct n; [discriminate|]. injection Goal as ->.
    destruct maximum; [|rewrite needs_complement]; now apply forest_sound.
  - now apply successors_sound.
  - destruct n as [|[|n]]; try discriminate. injection Goal as ->. now apply two_value_sound.
  - destruct n; [discriminate|]. injection Goal as ->.
    destruct one; [|rewrite needs_complement]; now apply touch_sound.
Qed.

Lemma conclude_correct P facts best :
  posed P -> all_true facts -> correct P (fst (conclude P facts best)).
Proof.
  intros Posed Facts. unfold conclude. pose proof (all_lookup _ _ (entries facts - 1) Facts) as Last.
  cbv beta in Last. set (last := unpack _) in *. destruct (_ && _) eqn:Test; [|apply at_least_nothing].
  apply andb_prop in Test as [W%Nat.eqb_eq Within]. rewrite subset_spec in Within.
  unfold true_fact in Last. rewrite W in Last.
  assert (Lower : needs (channels P) (problem_set P) (value (fact_bound last))).
  { apply (needs_superset _ _ _ _ Last). intros v Hv. now apply (start_represents P Posed), Within. }
  destruct best as [C|]; [destruct (solves P C) eqn:Sorts|]; try now apply at_least_correct.
  apply correct_answer; trivial. intros ? [= <-]. now apply solves_sorts.
Qed.

Definition invariant (state : list kit * table packed) : Prop :=
  (exists count, fst state = map kit_of (seq 0 count)) /\ all_true (snd state).

Lemma round_satisfies P oracle state : posed P -> invariant state ->
  satisfies invariant (fun result => correct P (fst result)) (round P oracle state).
Proof.
  destruct state as [kits facts]. intros Posed [Kits Facts]. unfold round.
  destruct (oracle _) as [f r premises|]; [|now apply conclude_correct].
  assert (exists count, kits_for (fact_width (unpack (pack f))) kits = map kit_of (seq 0 count))
    as [count ->].
  { unfold kits_for. destruct (nth_error _ _); eauto. }
  destruct (_ && _) eqn:Follows; [apply andb_prop in Follows as [_ Follows] | apply at_least_nothing].
  split; [now exists count|]. apply all_push; trivial. revert Follows.
  now apply follows_sound, fetched_true.
Qed.

Theorem check_derivation_correct P oracle : correct P (fst (check_derivation P oracle)).
Proof.
  unfold check_derivation. destruct (well_posed P) eqn:Posed; [|apply at_least_nothing].
  apply well_posed_posed in Posed. set (outcome := loop _ _ _).
  assert (H : satisfies invariant (fun result => correct P (fst result)) outcome).
  { apply loop_satisfies; [intro; now apply round_satisfies|].
    split; [now exists 0 | apply all_blank, needs_nothing]. }
  clearbody outcome. destruct outcome as [[]|]; [apply at_least_nothing | exact H].
Qed.
