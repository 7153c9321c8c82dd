(** * The checker for derivations

    It asks the oracle for steps until there are no more, and keeps each as a fact once its rule
    holds. The last fact gives the lower bound if its set lies within the problem's. The oracle's
    network gives the upper bound if it sorts the problem's set.

    All facts of one run are about the same measure, and a rule about the other is refused. *)

From Snsearch Require Export Problem Rules Game Layering Clauses.

Local Open Scope nat_scope.

(** ** The oracle *)

Inductive rule : Type :=
| ByForest (maximum : bool) (trees : nat)
| BySuccessors (counted : bool)
| ByTwoValues (played : game)
| ByTouch (channel : nat) (one : bool)
| ByLayers
| ByNarrowing (channel : nat) (one : bool)
| ByClauses (additions : clause_oracle).

Inductive entry : Type :=
| Step (conclusion : fact) (by_rule : rule) (premises : list (premise int))
| Done (best : option network).

(** It is asked for entries 0, 1, 2, ..., once each. *)
Definition derivation_oracle : Type := int -> entry.

(** ** The program *)

(** The facts of all premises are looked up and touched in two short loops. That lets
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
  | Earlier stored _ _ :: rest => is_there stored && present rest
  | Trivial _ :: rest => present rest
  end.

(** A step about depth takes its premises one at a time. *)
Definition cite (facts : table packed) (p : premise int) : premise packed :=
  match p with
  | Trivial counted => Trivial counted
  | Earlier number negated code => Earlier (lookup facts number) negated code
  end.

Definition is_earlier (facts : table packed) (p : premise int) : bool :=
  match p with Trivial _ => true | Earlier number _ _ => (number <? entries facts)%uint63 end.

(** The width of a rule's goals, if the step is wide enough to have any. *)
Definition goal_width (r : rule) (n : nat) : option nat :=
  match r, n with
  | (BySuccessors _ | ByLayers | ByClauses _), n => Some n
  | (ByForest _ _ | ByTouch _ _ | ByNarrowing _ _), S n | ByTwoValues _, S (S n) => Some n
  | _, _ => None
  end.

(** A rule that follows zeros is the one that follows ones, on the negated set. *)
Definition facing (k : kit) (ones : bool) (t : bitmap) : bitmap :=
  if ones then t else complement (height k) t.

Definition size_follows (k narrow : kit) t bound (r : rule) (premises : list (premise packed)) : bool :=
  match r with
  | BySuccessors counted => successors k counted t bound premises
  | ByForest maximum trees => forest k narrow trees (facing k maximum t) bound premises
  | ByTwoValues played => two_value k narrow played t bound premises
  | ByTouch c one => touch k narrow c (facing k one t) bound premises
  | _ => false
  end.

Definition depth_follows (k narrow : kit) t bound (r : rule) facts (premises : list (premise int)) :=
  match r, premises with
  | ByLayers, _ => layers k (cite facts) bound t premises
  | ByNarrowing c one, [p] => narrowing k narrow c (facing k one t) bound [cite facts p]
  | ByClauses additions, [] => clauses (width k) t bound additions
  | _, _ => false
  end.

Definition follows (m : measure) (kits : list kit) (facts : table packed) (f : fact) (r : rule)
  (premises : list (premise int)) : bool :=
  let t := fact_set f in let bound := fact_bound f in
  match nth_error kits (fact_width f), option_map (nth_error kits) (goal_width r (fact_width f)) with
  | Some k, Some (Some narrow) =>
      match m with
      | Size => let cited := fetched facts premises in
                present cited && size_follows k narrow t bound r cited
      | Depth => forallb (is_earlier facts) premises && depth_follows k narrow t bound r facts premises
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

Definition round (m : measure) (P : problem) (oracle : derivation_oracle)
  (state : list kit * table packed) : progress (list kit * table packed) (answer * remark) :=
  let (kits, facts) := state in
  match oracle (entries facts) with
  | Step f r premises =>
      let stored := pack f in
      let f := unpack stored in
      let kits := kits_for (fact_width f) kits in
      if follows m kits facts f r premises then Continue (kits, push facts stored)
      else Stop (at_least 0, BadStep (entries facts))
  | Done best => Stop (conclude P facts best)
  end.

Definition check_steps (m : measure) (P : problem) (oracle : derivation_oracle) : answer * remark :=
  if well_posed P then
    let nothing := {| fact_width := channels P; fact_set := empty; fact_bound := 0 |} in
    match loop 32 (round m P oracle) ([], blank (Loose nothing)) with
    | Stop result => result
    | Continue (_, facts) => (at_least 0, BadStep (entries facts))
    end
  else (at_least 0, IllPosed).

(** ** Every fact that it keeps is true *)

Definition all_true (m : measure) : table packed -> Prop :=
  all_entries (fun stored => true_fact m (unpack stored)).

Lemma fetched_true m facts premises :
  all_true m facts -> Forall (true_premise m) (fetched facts premises).
Proof.
  intro Facts. induction premises as [|[counted | number negated code] rest IH]; constructor; trivial.
  - exact I.
  - destruct (number <? _)%uint63; [exact (all_lookup _ _ number Facts) | apply bounded_nothing].
Qed.

Lemma cite_true m facts p : all_true m facts -> true_premise m (cite facts p).
Proof. intro Facts. destruct p as [|number ? ?]; [exact I | exact (all_lookup _ _ number Facts)]. Qed.

Lemma bounded_facing m n ones t b :
  bounded m n (set_of n (facing (kit_of n) ones t)) b -> bounded m n (set_of n t) b.
Proof. destruct ones; trivial. apply bounded_complement. Qed.

Lemma size_follows_sound n narrow t bound r premises :
  goal_width r n = Some narrow -> Forall (true_premise Size) premises ->
  size_follows (kit_of n) (kit_of narrow) t bound r premises = true ->
  bounded Size n (set_of n t) (value bound).
Proof.
  intros Goal Facts. destruct r as [maximum trees | counted | played | c one | | |]; try discriminate.
  - destruct n; [discriminate|]. injection Goal as ->. intros ?%forest_sound; trivial.
    now apply bounded_facing with maximum.
  - now apply successors_sound.
  - destruct n as [|[|n]]; try discriminate. injection Goal as ->. now apply two_value_sound.
  - destruct n; [discriminate|]. injection Goal as ->. intros ?%touch_sound; trivial.
    now apply bounded_facing with one.
Qed.

Lemma depth_follows_sound n narrow t bound r facts premises :
  goal_width r n = Some narrow -> all_true Depth facts ->
  depth_follows (kit_of n) (kit_of narrow) t bound r facts premises = true ->
  bounded Depth n (set_of n t) (value bound).
Proof.
  intros Goal Facts. destruct r as [| | | | | c one | additions]; try discriminate.
  - apply layers_sound. intro p. now apply cite_true.
  - destruct n, premises as [|p [|]]; try discriminate. injection Goal as ->.
    intros ?%narrowing_sound; auto using cite_true. now apply bounded_facing with one.
  - destruct premises; [apply clauses_sound | discriminate].
Qed.

Lemma follows_sound m count facts f r premises :
  all_true m facts -> follows m (map kit_of (seq 0 count)) facts f r premises = true -> true_fact m f.
Proof.
  intro Facts. unfold follows, true_fact. generalize (fact_width f). intro n.
  destruct (nth_error _ n) as [k|] eqn:K; [apply nth_error_map_seq in K as [_ ->] | discriminate].
  destruct (goal_width r n) as [narrow|] eqn:Goal; [cbn [option_map] | discriminate].
  destruct (nth_error _ narrow) eqn:K; [apply nth_error_map_seq in K as [_ ->] | discriminate].
  destruct m; intros [_ Follows]%andb_prop; revert Follows.
  - now apply size_follows_sound, fetched_true.
  - now apply depth_follows_sound.
Qed.

Lemma conclude_correct m P facts best :
  posed P -> all_true m facts -> correct (cost m) P (fst (conclude P facts best)).
Proof.
  intros Posed Facts. unfold conclude. pose proof (all_lookup _ _ (entries facts - 1) Facts) as Last.
  cbv beta in Last. set (last := unpack _) in *. destruct (_ && _) eqn:Test; [|apply at_least_nothing].
  apply andb_prop in Test as [W%Nat.eqb_eq Within]. rewrite subset_spec in Within.
  unfold true_fact in Last. rewrite W in Last.
  assert (Lower : bounded m (channels P) (problem_set P) (value (fact_bound last))).
  { apply (bounded_superset _ _ _ _ _ Last). intros v Hv.
    now apply (start_represents P Posed), Within. }
  destruct best as [C|]; [destruct (solves P C) eqn:Sorts|]; try now apply at_least_correct.
  apply correct_answer; trivial. intros ? [= <-]. now apply solves_sorts.
Qed.

Definition invariant (m : measure) (state : list kit * table packed) : Prop :=
  (exists count, fst state = map kit_of (seq 0 count)) /\ all_true m (snd state).

Lemma round_satisfies m P oracle state : posed P -> invariant m state ->
  satisfies (invariant m) (fun result => correct (cost m) P (fst result)) (round m P oracle state).
Proof.
  destruct state as [kits facts]. intros Posed [Kits Facts]. unfold round.
  destruct (oracle _) as [f r premises|]; [|now apply conclude_correct].
  assert (exists count, kits_for (fact_width (unpack (pack f))) kits = map kit_of (seq 0 count))
    as [count ->].
  { unfold kits_for. destruct (nth_error _ _); eauto. }
  destruct (follows _ _ _ _ _ _) eqn:Follows; [|apply at_least_nothing].
  split; [now exists count|]. apply all_push; trivial. revert Follows. now apply follows_sound.
Qed.

Theorem check_steps_correct m P oracle :
  correct (cost m) P (fst (check_steps m P oracle)).
Proof.
  unfold check_steps. destruct (well_posed P) eqn:Posed; [|apply at_least_nothing].
  apply well_posed_posed in Posed. set (outcome := loop _ _ _).
  assert (H : satisfies (invariant m) (fun result => correct (cost m) P (fst result)) outcome).
  { apply loop_satisfies; [intro; now apply round_satisfies|].
    split; [now exists 0 | apply all_blank, bounded_nothing]. }
  clearbody outcome. destruct outcome as [[]|]; [apply at_least_nothing | exact H].
Qed.
