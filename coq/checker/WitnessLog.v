(** * The checker for witness logs

    For each level it generates the candidates itself. The oracle says which positions stay, and
    gives every candidate a kept network and a permutation; a kept candidate just names itself.
    Only kept networks are ever stored. *)

From Snsearch Require Export Problem GeneratePrune.

Local Open Scope nat_scope.

(** ** The oracle *)

Record level : Type := { generated : int; kept : list int }.
Record witness : Type := { subsumer : int; subsumer_code : int }.

(** Levels count from 1 and positions from 0. Each question is asked once, in ascending order. *)
Record log_oracle : Type := {
  level_at : nat -> option level;
  witness_at : nat -> int -> witness
}.

(** ** The program *)

(** A network, last comparator first so that it shares the rest with its parent, and its outputs. *)
Record member : Set := { history : network; image : bitmap }.

Definition comparators (n : nat) : list comparator :=
  flat_map (fun i => map (pair i) (seq (S i) (n - S i))) (seq 0 n).

Section Program.

Variables (d : nat) (gates : list gate) (rows : shuffler) (goal : bitmap) (oracle : log_oracle).

Definition changes (m : member) (g : gate) : bool := negb (subset d (image m) (rising g)).

Definition extend (m : member) (g : gate) : member :=
  {| history := ends g :: history m; image := pass d g (image m) |}.

(** Visits the candidates in order, without building their list. *)
Definition generate {A} (visit : A -> member -> gate -> A) (parents : list member) (a : A) : A :=
  fold_left (fun a m => fold_left (fun a g => if changes m g then visit a m g else a) gates a)
    parents a.

(** The first pass picks out the kept candidates. *)
Record selection : Type := { seen : int; wanted : list int; chosen : list member }.

Definition select (s : selection) (m : member) (g : gate) : selection :=
  let pass_over := {| seen := seen s + 1; wanted := wanted s; chosen := chosen s |} in
  match wanted s with
  | next :: later =>
      if (next =? seen s)%uint63
      then {| seen := seen s + 1; wanted := later; chosen := extend m g :: chosen s |}
      else pass_over
  | [] => pass_over
  end.

(** The second pass tests one witness for each candidate. Both cases hold a position. *)
Definition justify (k : nat) (images : table bitmap) (state : progress int int)
  (m : member) (g : gate) : progress int int :=
  match state with
  | Stop _ => state
  | Continue position =>
      let w := witness_at oracle k position in
      if (subsumer w <? entries images)%uint63 &&
         fits d rows (subsumer_code w) (lookup images (subsumer w)) (pass d g (image m))
      then Continue (position + 1)%uint63
      else Stop position
  end.

Definition prune (k : nat) (l : level) (parents : list member) : list member + remark :=
  let s := generate select parents {| seen := 0; wanted := kept l; chosen := [] |} in
  match rev' (chosen s), wanted s, (seen s =? generated l)%uint63 with
  | (first :: _) as members, [], true =>
      let images := fold_left (fun t m => push t (image m)) members (blank (image first)) in
      match generate (justify k images) parents (Continue 0%uint63) with
      | Continue _ => inl members
      | Stop position => inr (BadWitness k position)
      end
  | _, _, _ => inr (Miscounted k)
  end.

Fixpoint climb (fuel k : nat) (members : list member) : answer * remark :=
  match find (fun m => subset d (image m) goal) members with
  | Some m => ({| lower := k; upper := Some (rev (history m)) |}, Finished)
  | None =>
      match fuel, level_at oracle (S k) with
      | S fuel, Some l =>
          match prune (S k) l members with
          | inl next => climb fuel (S k) next
          | inr fault => (at_least (S k), fault)
          end
      | _, _ => (at_least (S k), Finished)
      end
  end.

End Program.

(** Bubble sort shows that [n * n] levels are enough. *)
Definition check_log (P : problem) (oracle : log_oracle) : answer * remark :=
  let n := channels P in
  if well_posed P
  then climb (height_of n) (map (gate_of n) (comparators n)) (shuffler_of n) (all_sorted n) oracle
         (n * n) 0 [{| history := []; image := start P |}]
  else (at_least 0, IllPosed).

(** ** It refines generate and prune *)

Lemma in_comparators n i j : In (i, j) (comparators n) <-> i < j < n.
Proof.
  unfold comparators. rewrite in_flat_map. split.
  - intros (a & Ha%in_seq & (b & [= <- <-] & Hb%in_seq)%in_map_iff). lia.
  - intro H. exists i. split; [|apply in_map]; apply in_seq; lia.
Qed.

Section Soundness.

Variables (P : problem) (oracle : log_oracle).
Hypothesis Posed : posed P.

Let n := channels P.
Let X := problem_set P.
Let d := height_of n.
Let gates := map (gate_of n) (comparators n).
Let rows := shuffler_of n.

Definition network_of (m : member) : network := rev (history m).

Definition genuine (m : member) : Prop :=
  standard n (network_of m) /\ represents n (image m) (outputs (network_of m) X).

(** The list that [generate] walks through. *)
Definition candidates (parents : list member) : list (member * gate) :=
  flat_map (fun m => map (pair m) (filter (changes d m) gates)) parents.

Definition child (c : member * gate) : member := extend d (fst c) (snd c).

Lemma generate_candidates {A} (visit : A -> member -> gate -> A) parents : forall a,
  generate d gates visit parents a
  = fold_left (fun a c => visit a (fst c) (snd c)) (candidates parents) a.
Proof.
  induction parents as [|m parents IH]; intro a; trivial.
  unfold generate in *. simpl. rewrite fold_left_app, IH. f_equal. clear IH. revert a.
  generalize gates. intro l. induction l as [|g l IH]; intro a; trivial.
  simpl. destruct (changes d m g); apply IH.
Qed.

Lemma child_genuine parents c :
  Forall genuine parents -> In c (candidates parents) -> genuine (child c).
Proof.
  rewrite Forall_forall. intros G (m & [Std R]%G & (g & <- & [Hg _]%filter_In)%in_map_iff)%in_flat_map.
  apply in_map_iff in Hg as ([i j] & <- & H%in_comparators). split.
  - apply Forall_app. split; trivial. now repeat constructor.
  - now apply pass_represents.
Qed.

Lemma candidates_generate parents : Forall genuine parents ->
  generates n X (map network_of parents) (map (fun c => network_of (child c)) (candidates parents)).
Proof.
  rewrite Forall_forall. intros G C i j (m & <- & Hm)%in_map_iff H.
  destruct (changes d m (gate_of n (i, j))) eqn:Changes; [right | left].
  - apply in_map_iff. exists (m, gate_of n (i, j)). split; trivial.
    apply in_flat_map. exists m. split; trivial. apply in_map, filter_In. split; trivial.
    now apply in_map, in_comparators.
  - apply negb_false_iff, (subset_unmoved n i j) in Changes; try lia.
    intros v Hv. now apply Changes, (G m Hm).
Qed.

Lemma chosen_genuine cs : (forall c, In c cs -> genuine (child c)) -> forall s,
  Forall genuine (chosen s) ->
  Forall genuine (chosen (fold_left (fun s c => select d s (fst c) (snd c)) cs s)).
Proof.
  induction cs as [|c cs IH]; intros G s Hs; trivial. simpl in *. apply IH; auto.
  unfold select. destruct (wanted s); trivial. destruct (_ =? _)%uint63; trivial.
  constructor; trivial. apply (G c). auto.
Qed.

Lemma justified k images cs : forall state total,
  fold_left (fun s c => justify d rows oracle k images s (fst c) (snd c)) cs state = Continue total ->
  (exists position, state = Continue position) /\
  forall c, In c cs -> exists i, embeds n (set_of n (lookup images i)) (set_of n (image (child c))).
Proof.
  induction cs as [|c cs IH]; simpl; intros state total Passed; [split; [eauto | tauto]|].
  destruct (IH _ _ Passed) as [[next First] Later]. destruct state; [|discriminate].
  split; eauto. intros c' [<- | ?]; [|now apply Later]. simpl in First.
  destruct (_ && _) eqn:Test; [|discriminate]. apply andb_prop in Test as [_ Fits%fits_embeds]. eauto.
Qed.

Lemma prune_prunes k l parents members :
  Forall genuine parents -> prune d gates rows oracle k l parents = inl members ->
  Forall genuine members /\
  prunes n X (map (fun c => network_of (child c)) (candidates parents)) (map network_of members).
Proof.
  intro G. unfold prune. set (s := generate _ _ _ _ _).
  assert (Kept : Forall genuine (rev' (chosen s))).
  { unfold rev', s. rewrite <- rev_alt, generate_candidates.
    apply Forall_rev, chosen_genuine; [eauto using child_genuine | constructor]. }
  destruct (rev' (chosen s)) as [|first rest], (wanted s), (seen s =? generated l)%uint63;
    try discriminate.
  set (images := fold_left _ _ _). rewrite generate_candidates.
  destruct (fold_left _ (candidates _) _) eqn:Passed; [|discriminate]. intros [= <-].
  split; trivial. intros B (c & <- & Hc)%in_map_iff.
  destruct (proj2 (justified _ _ _ _ _ Passed) c Hc) as (i & p & Within).
  (* Whichever entry the oracle named, it is the image of a kept network. *)
  assert (Stored : In (lookup images i) (map image (first :: rest))).
  { apply (all_lookup (fun t => In t _)), all_pushed; [apply in_map | apply all_blank; now left]. }
  apply in_map_iff in Stored as (m & E & Hm). rewrite Forall_forall in Kept.
  destruct (Kept m Hm) as [_ R]. exists (network_of m). split; auto using in_map.
  exists p. intros v Hv%R. apply (child_genuine _ c G Hc), Within. now rewrite <- E.
Qed.

Lemma climb_correct fuel : forall k members,
  Forall genuine members -> complete n X k (map network_of members) ->
  correct Spec.size P (fst (climb d gates rows (all_sorted n) oracle fuel k members)).
Proof.
  induction fuel as [fuel IH] using lt_wf_ind. intros k members G Complete.
  pose proof (proj1 (Forall_forall _ _) G) as Each.
  destruct (find (fun m => subset d (image m) (all_sorted n)) members) as [m|] eqn:Found.
  - (* Yes: a kept network sorts. *)
    replace (fst _) with {| lower := k; upper := Some (network_of m) |}
      by (destruct fuel; simpl; now rewrite Found).
    apply find_some in Found as [[Std R]%Each Sorted].
    apply (correct_answer Size _ _ Posed); [exact (complete_size _ _ _ _ Complete)|].
    intros C [= <-]. split; trivial. now apply (subset_all_sorted n _ _ _ R).
  - (* No: none does, so the candidates are complete, whatever the oracle says next. *)
    assert (Next := fun Unsorted =>
      generate_complete n X k _ _ Complete Unsorted (candidates_generate _ G)).
    lapply Next; clear Next; [intro Next|].
    2: { intros C (m & <- & Hm)%in_map_iff Sorts. destruct (Each m Hm) as [Std R].
         apply (finishes_sorts _ _ _ (problem_set_holds_sorted P Posed) Std) in Sorts.
         apply (subset_all_sorted n _ _ _ R) in Sorts.
         apply find_none with (x := m) in Found; trivial. unfold d in Found. congruence. }
    pose proof (at_least_correct Size _ _ Posed (complete_size _ _ _ _ Next)) as No.
    destruct fuel; simpl; rewrite Found; trivial. destruct (level_at _ _); trivial.
    destruct (prune _ _ _ _ _ _ _) eqn:Pruned; trivial.
    destruct (prune_prunes _ _ _ _ G Pruned) as [G' Prunes]. apply IH; auto.
    exact (prune_complete n X _ _ _ Next Prunes).
Qed.

End Soundness.

Theorem check_log_correct P oracle : correct Spec.size P (fst (check_log P oracle)).
Proof.
  unfold check_log. destruct (well_posed P) eqn:Posed; [|apply at_least_nothing].
  apply well_posed_posed in Posed. pose proof (start_represents P Posed) as R%represents_outputs_nil.
  apply climb_correct; trivial.
  - constructor; [split; [constructor | exact R] | constructor].
  - apply empty_complete.
Qed.
