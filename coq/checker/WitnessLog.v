(** * The checker for witness logs

    For each level it generates the candidates itself. The oracle says which positions stay, and
    gives every candidate a kept network and a permutation; a kept candidate just names itself.
    Only kept networks are ever stored. *)

From Snsearch Require Export Problem Gates Packed GeneratePrune.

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
Record member : Set := { history : network; stored : packed }.

Definition image (m : member) : bitmap := unpack_set (stored m).

Section Program.

Variables (n d : nat) (gates : list gate) (rows : shuffler) (goal : bitmap) (oracle : log_oracle).

Definition extend (m : member) (g : gate) : member :=
  {| history := ends g :: history m; stored := pack_exactly d (pass d g (image m)) |}.

(** The first pass picks out the kept candidates. *)
Record selection : Type := { seen : int; wanted : list int; chosen : list member }.

Definition select (m : member) (s : selection) (g : gate) : selection :=
  let pass_over := {| seen := seen s + 1; wanted := wanted s; chosen := chosen s |} in
  match wanted s with
  | next :: later =>
      if (next =? seen s)%uint63
      then {| seen := seen s + 1; wanted := later; chosen := extend m g :: chosen s |}
      else pass_over
  | [] => pass_over
  end.

Definition select_children (s : selection) (m : member) : selection :=
  fold_left (select m) (changing n d gates (image m)) s.

(** The second pass tests one witness for each candidate. Those of one parent are asked for, looked
    up, touched and unpacked in short loops, so that the waits for memory overlap. Their list ends
    early at one that names no kept network. *)
Fixpoint asked (k : nat) (count position : int) (todo : list gate) : list witness :=
  match todo with
  | [] => []
  | _ :: todo =>
      let w := witness_at oracle k position in
      if (subsumer w <? count)%uint63 then w :: asked k count (position + 1)%uint63 todo else []
  end.

Fixpoint looked_up (images : table packed) (ws : list witness) : list packed :=
  match ws with
  | [] => []
  | w :: rest => lookup images (subsumer w) :: looked_up images rest
  end.

Fixpoint all_there (ps : list packed) : bool :=
  match ps with [] => true | p :: rest => is_there p && all_there rest end.

(** Both cases of the result hold a position. *)
Fixpoint subsumed (t : bitmap) (position : int) (todo : list gate) (ws : list witness)
  (subsumers : list bitmap) : progress int int :=
  match todo, ws, subsumers with
  | [], _, _ => Continue position
  | g :: todo, w :: ws, s :: subsumers =>
      if fits d rows (subsumer_code w) s (pass d g t)
      then subsumed t (position + 1)%uint63 todo ws subsumers
      else Stop position
  | _, _, _ => Stop position
  end.

Definition justify (k : nat) (images : table packed) (state : progress int int) (m : member)
  : progress int int :=
  match state with
  | Stop _ => state
  | Continue position =>
      let t := image m in let todo := changing n d gates t in
      let ws := asked k (entries images) position todo in
      let subsumers := looked_up images ws in
      if all_there subsumers then subsumed t position todo ws (map unpack_set subsumers)
      else Stop position
  end.

Definition prune (k : nat) (l : level) (parents : list member) : list member + remark :=
  let s := fold_left select_children parents {| seen := 0; wanted := kept l; chosen := [] |} in
  match rev' (chosen s), wanted s, (seen s =? generated l)%uint63 with
  | (first :: _) as members, [], true =>
      let images := fold_left (fun t m => push t (stored m)) members (blank (stored first)) in
      match fold_left (justify k images) parents (Continue 0%uint63) with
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
  then climb n (height_of n) (map (gate_of n) (comparators n)) (shuffler_of n) (all_sorted n) oracle
         (n * n) 0 [{| history := []; stored := pack_exactly (height_of n) (start P) |}]
  else (at_least 0, IllPosed).

(** ** It refines generate and prune *)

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

(** The list that both passes walk through, and neither builds. *)
Definition candidates (parents : list member) : list (member * gate) :=
  flat_map (fun m => map (pair m) (changing n d gates (image m))) parents.

Definition child (c : member * gate) : member := extend d (fst c) (snd c).

Lemma in_changing t g : In g (changing n d gates t) <-> In g gates /\ subset d t (rising g) = false.
Proof. rewrite <- negb_true_iff. unfold d, gates. rewrite changing_spec. apply filter_In. Qed.

Lemma packed_represents t Y : represents n t Y -> represents n (unpack_set (pack_exactly d t)) Y.
Proof. intros R v. rewrite <- (R v). apply unpack_exactly. Qed.

Lemma child_genuine parents c :
  Forall genuine parents -> In c (candidates parents) -> genuine (child c).
Proof.
  rewrite Forall_forall. intros G (m & [Std R]%G & (g & <- & [Hg _]%in_changing)%in_map_iff)%in_flat_map.
  apply in_map_iff in Hg as ([i j] & <- & H%in_comparators). split.
  - apply Forall_app. split; trivial. now repeat constructor.
  - now apply packed_represents, pass_represents.
Qed.

Lemma candidates_generate parents : Forall genuine parents ->
  generates n X (map network_of parents) (map (fun c => network_of (child c)) (candidates parents)).
Proof.
  rewrite Forall_forall. intros G C i j (m & <- & Hm)%in_map_iff H.
  destruct (subset d (image m) (rising (gate_of n (i, j)))) eqn:Idle; [left | right].
  - apply (subset_unmoved n i j) in Idle; try lia. intros v Hv. now apply Idle, (G m Hm).
  - apply in_map_iff. exists (m, gate_of n (i, j)). split; trivial.
    apply in_flat_map. exists m. split; trivial. apply in_map, in_changing. split; trivial.
    now apply in_map, in_comparators.
Qed.

Lemma fold_keeps {A B} (Q : A -> Prop) (f : A -> B -> A) l :
  (forall a b, In b l -> Q a -> Q (f a b)) -> forall a, Q a -> Q (fold_left f l a).
Proof. induction l; simpl; auto 7. Qed.

Lemma chosen_genuine parents : Forall genuine parents -> forall s,
  Forall genuine (chosen s) -> Forall genuine (chosen (fold_left (select_children n d gates) parents s)).
Proof.
  intro G. apply (fold_keeps (fun s => Forall genuine (chosen s))). intros s m Hm. unfold select_children.
  revert s. apply (fold_keeps (fun s => Forall genuine (chosen s))). intros s g Hg Hs.
  unfold select. destruct (wanted s); trivial. destruct (_ =? _)%uint63; trivial.
  constructor; trivial. apply (child_genuine parents (m, g) G), in_flat_map. eauto using in_map.
Qed.

(** Some entry of the table, permuted, lies within the set. *)
Definition has_subsumer (images : table packed) (t : bitmap) : Prop :=
  exists i, embeds n (set_of n (unpack_set (lookup images i))) (set_of n t).

Lemma all_subsumed images t g total todo : forall position ws,
  subsumed d rows t position todo ws (map unpack_set (looked_up images ws)) = Continue total ->
  In g todo -> has_subsumer images (pass d g t).
Proof.
  induction todo as [|first todo IH]; intros position [|w ws]; try easy. cbn [subsumed map looked_up].
  destruct (fits _ _ _ _ _) eqn:Fits; [apply fits_embeds in Fits | discriminate].
  intros Rest [<- | ?]; [now exists (subsumer w) | eauto].
Qed.

Lemma justified k images parents : forall state total,
  fold_left (justify n d gates rows oracle k images) parents state = Continue total ->
  (exists position, state = Continue position) /\
  forall m g, In (m, g) (candidates parents) -> has_subsumer images (pass d g (image m)).
Proof.
  induction parents as [|first parents IH]; simpl; intros state total Passed; [split; [eauto | tauto]|].
  destruct (IH _ _ Passed) as [[next First] Later]. destruct state; [|discriminate].
  split; eauto. intros m g [(? & [= <- ->] & Hg)%in_map_iff | ?]%in_app_or; [|now apply Later].
  cbn [justify] in First. destruct (all_there _); [|discriminate].
  exact (all_subsumed _ _ _ _ _ _ _ First Hg).
Qed.

Lemma prune_prunes k l parents members :
  Forall genuine parents -> prune n d gates rows oracle k l parents = inl members ->
  Forall genuine members /\
  prunes n X (map (fun c => network_of (child c)) (candidates parents)) (map network_of members).
Proof.
  intro G. unfold prune. set (s := fold_left _ parents _).
  assert (Kept : Forall genuine (rev' (chosen s))).
  { unfold rev'. rewrite <- rev_alt. apply Forall_rev, chosen_genuine; [trivial | constructor]. }
  destruct (rev' (chosen s)) as [|first rest], (wanted s), (seen s =? generated l)%uint63;
    try discriminate.
  set (images := fold_left _ (first :: rest) _).
  destruct (fold_left (justify _ _ _ _ _ _ _) _ _) eqn:Passed; [|discriminate]. intros [= <-].
  split; trivial. intros B ([parent g] & <- & Hc)%in_map_iff.
  destruct (proj2 (justified _ _ _ _ _ Passed) _ _ Hc) as (i & p & Within).
  (* Whichever entry the oracle named, it is the image of a kept network. *)
  assert (Stored : In (lookup images i) (map stored (first :: rest))).
  { apply (all_lookup (fun t => In t _)), all_pushed; [apply in_map | apply all_blank; now left]. }
  apply in_map_iff in Stored as (m & E & Hm). rewrite Forall_forall in Kept.
  destruct (Kept m Hm) as [_ R]. exists (network_of m). split; auto using in_map.
  exists p. intros v Hv%R. apply (child_genuine _ _ G Hc), unpack_exactly, Within. now rewrite <- E.
Qed.

Lemma climb_correct fuel : forall k members,
  Forall genuine members -> complete n X k (map network_of members) ->
  correct Spec.size P (fst (climb n d gates rows (all_sorted n) oracle fuel k members)).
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
    destruct (prune _ _ _ _ _ _ _ _) eqn:Pruned; trivial.
    destruct (prune_prunes _ _ _ _ G Pruned) as [G' Prunes]. apply IH; auto.
    exact (prune_complete n X _ _ _ Next Prunes).
Qed.

End Soundness.

Theorem check_log_correct P oracle : correct Spec.size P (fst (check_log P oracle)).
Proof.
  unfold check_log. destruct (well_posed P) eqn:Posed; [|apply at_least_nothing].
  apply well_posed_posed in Posed. pose proof (start_represents P Posed) as R%represents_outputs_nil.
  apply climb_correct; trivial.
  - constructor; [split; [constructor | exact (packed_represents P _ _ R)] | constructor].
  - apply empty_complete.
Qed.
