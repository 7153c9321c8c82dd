(** * The rules of a derivation, on bitmaps

    Each rule computes its goals from the step's set, and asks [grant] what bound the next premise
    gives to each. *)

From Snsearch Require Export Width Successors Huffman.

Local Open Scope nat_scope.

(** The statement "s(set) >= bound". *)
Record fact : Type := { fact_width : nat; fact_set : bitmap; fact_bound : int }.

Definition true_fact (f : fact) : Prop :=
  needs (fact_width f) (set_of (fact_width f) (fact_set f)) (value (fact_bound f)).

Inductive premise : Type :=
| Trivial
| Earlier (number : int) (negated : bool) (code : int).

(** ** What is prepared for each width *)

(** A channel, the set of the one vector whose only 1 is there, and the way to the top channel. *)
Record extreme : Type := { only_one : bitmap; to_top : route }.

Definition extreme_of (n c : nat) : extreme :=
  let d := depth_of n in
  {| only_one := inter_all d (map (fun k => column d k (k =? c)) (seq 0 n));
     to_top := route_between d c (n - 1) |}.

Record kit : Type := {
  width : nat;
  depth : nat;
  gates : list gate;
  rows : shuffler;
  extremes : list extreme;
  top_path : path;
  (** What [count] gives for [width + 1] vectors, since a narrow set fills its leaf with copies. *)
  chain_count : int
}.

(** The comparators in the order of the successors rule. *)
Definition by_larger_end (n : nat) : list comparator :=
  flat_map (fun j => map (fun i => (i, j)) (seq 0 j)) (seq 0 n).

Definition kit_of (n : nat) : kit := {|
  width := n;
  depth := depth_of n;
  gates := map (gate_of n) (by_larger_end n);
  rows := shuffler_of n;
  extremes := map (extreme_of n) (seq 0 n);
  top_path := path_to (depth_of n) (n - 1);
  chain_count := of_Z (Z.of_nat (S n) * 2 ^ Z.of_nat (7 - n))
|}.

Lemma in_by_larger_end n i j : In (i, j) (by_larger_end n) <-> i < j < n.
Proof.
  unfold by_larger_end. rewrite in_flat_map. split.
  - intros (b & Hb%in_seq & (a & [= <- <-] & Ha%in_seq)%in_map_iff). lia.
  - intro H. exists j. split; [|apply (in_map (fun i => (i, j)))]; apply in_seq; lia.
Qed.

(** ** Sets that need a comparator *)

(** The set has a vector with (1, 0) on the gate's channels, and one with (0, 1). *)
Definition unsettled (d : nat) (t : bitmap) (g : gate) : bool :=
  negb (subset d t (rising g) || subset d t (falling g)).

Lemma unsettled_spec n t i j : i < j < n ->
  unsettled (depth_of n) t (gate_of n (i, j)) = false <-> settled i j (set_of n t).
Proof.
  intro H. unfold unsettled, settled. cbn [gate_of rising falling].
  now rewrite negb_false_iff, orb_true_iff, !subset_unmoved by lia.
Qed.

(** The format asks for more than [width + 1] vectors, which implies an unsettled pair. Both are
    tested: the count so as to refuse what the format refuses, and the pair for the proof. *)
Definition unordered (k : kit) (t : bitmap) : bool :=
  (chain_count k <? count (depth k) t)%uint63 && existsb (unsettled (depth k) t) (gates k).

Lemma unordered_sound n t : unordered (kit_of n) t = true -> ~ orders n [] (set_of n t).
Proof.
  intros [_ (g & ([i j] & <- & H%in_by_larger_end)%in_map_iff & U)%existsb_exists]%andb_prop O.
  cbn [kit_of depth] in U. rewrite <- not_false_iff_true, (unsettled_spec n t i j H) in U.
  apply U. left. intros v Hv Vi. simpl in *. destruct (v j) eqn:Vj; trivial.
  (* [v] has (1, 0), so by the order no vector has (0, 1). *)
  destruct U. right. intros u Hu. apply (O v u j i); trivial; lia.
Qed.

(** ** Premises *)

Fixpoint has_depth (d : nat) (t : bitmap) : bool :=
  match d, t with
  | 0, Leaf _ _ _ _ => true
  | S d, Node l h => has_depth d l && has_depth d h
  | _, _ => false
  end.

(** The facts that the premises name, or [None] if one is not earlier. *)
Fixpoint cited (facts : table fact) (premises : list premise) (found : list fact)
  : option (list fact) :=
  match premises with
  | [] => Some found
  | Trivial :: rest => cited facts rest found
  | Earlier number _ _ :: rest =>
      if (number <? entries facts)%uint63 then cited facts rest (lookup facts number :: found)
      else None
  end.

(** Each premise names an earlier step, whose tree has the depth of the goals. No proof needs this.
    Done first and in short loops, it lets the processor fetch all those trees from memory at once. *)
Definition well_cited (k : kit) (facts : table fact) (premises : list premise) : bool :=
  match cited facts premises [] with
  | Some found => forallb (has_depth (depth k)) (map fact_set found)
  | None => false
  end.

Definition grant (k : kit) (facts : table fact) (p : premise) (goal : bitmap) : option int :=
  match p with
  | Trivial => Some (if unordered k goal then 1 else 0)%uint63
  | Earlier number negated code =>
      let f := lookup facts number in
      let set := if negated then complement (depth k) (fact_set f) else fact_set f in
      if (fact_width f =? width k) && fits (depth k) (rows k) code set goal
      then Some (fact_bound f)
      else None
  end.

Lemma needs_complement n t b :
  needs n (set_of n t) b <-> needs n (set_of n (complement (depth_of n) t)) b.
Proof.
  split; intro H; apply (needs_negated _ _ _ _ H); unfold set_of, members; intros v <-.
  - apply mem_complement_negate.
  - symmetry. apply mem_complement.
Qed.

Lemma grant_sound n facts p t b :
  all_entries true_fact facts -> grant (kit_of n) facts p t = Some b ->
  needs n (set_of n t) (value b).
Proof.
  intro Facts. destruct p as [|number negated code]; cbn [grant].
  - intros [= <-]. destruct (unordered _ t) eqn:U; [|apply needs_nothing].
    now apply needs_one, unordered_sound.
  - pose proof (all_lookup _ _ number Facts) as Known. destruct (_ && _) eqn:Test; [|discriminate].
    apply andb_prop in Test as [W%Nat.eqb_eq Fits%fits_embeds]. intros [= <-].
    unfold true_fact in Known. rewrite W in Known. refine (needs_embedded _ _ _ _ _ Fits).
    destruct negated; trivial. now apply -> needs_complement.
Qed.

(** ** Successors *)

Fixpoint each_successor (k : kit) (facts : table fact) (t : bitmap) (bound : int)
  (todo : list gate) (premises : list premise) : bool :=
  match todo with
  | [] => match premises with [] => true | _ => false end
  | g :: todo =>
      if unsettled (depth k) t g then
        match premises with
        | [] => false
        | p :: premises =>
            match grant k facts p (pass (depth k) g t) with
            | Some b => (bound <=? b + 1)%uint63 && each_successor k facts t bound todo premises
            | None => false
            end
        end
      else each_successor k facts t bound todo premises
  end.

Definition successors (k : kit) facts t bound premises : bool :=
  unordered k t && each_successor k facts t bound (gates k) premises.

Lemma each_successor_sound n facts t bound g : all_entries true_fact facts -> forall todo premises,
  each_successor (kit_of n) facts t bound todo premises = true ->
  In g todo -> unsettled (depth_of n) t g = true ->
  needs n (set_of n (pass (depth_of n) g t)) (value bound - 1).
Proof.
  intro Facts. induction todo as [|first todo IH]; intros premises Test Hg U; [easy|].
  cbn [each_successor] in Test. change (depth (kit_of n)) with (depth_of n) in Test.
  destruct (unsettled _ t first) eqn:U'; [|destruct Hg; [congruence | eauto]].
  destruct premises as [|p premises]; [discriminate|].
  destruct (grant _ _ _ _) as [b|] eqn:Granted; [|discriminate].
  apply andb_prop in Test as [Enough%value_leb Test]. destruct Hg as [<- | ?]; eauto.
  apply (needs_less _ _ _ _ (grant_sound _ _ _ _ _ Facts Granted)).
  pose proof (value_add b 1). change (value 1) with 1 in *. lia.
Qed.

Theorem successors_sound n facts t bound premises :
  all_entries true_fact facts -> successors (kit_of n) facts t bound premises = true ->
  needs n (set_of n t) (value bound).
Proof.
  intros Facts [U%unordered_sound Test]%andb_prop.
  apply needs_less with (S (value bound - 1)); [|lia]. apply (successors_rule _ _ _ U).
  intros i j H. destruct (unsettled (depth_of n) t (gate_of n (i, j))) eqn:Open; [right | left].
  - eapply needs_superset; [|intro v; apply (pass_spec n i j t v H)].
    apply (each_successor_sound _ _ _ _ _ Facts _ _ Test); trivial.
    now apply (in_map (gate_of n)), in_by_larger_end.
  - now apply unsettled_spec.
Qed.

(** ** Huffman *)

(** The vectors with a 1 on the top channel, without that channel. *)
Definition drop_top (k : kit) (t : bitmap) : bitmap :=
  match depth k with
  | 0 => high (cross (top_path k) t t)
  | _ => high t
  end.

Lemma mem_drop_top top t v :
  mem (depth_of top) (drop_top (kit_of (S top)) t) v = mem (depth_of (S top)) t (assign top true v).
Proof.
  unfold drop_top. cbn [kit_of depth top_path]. replace (S top - 1) with top by lia.
  unfold depth_of. destruct (S top - 7) as [|d] eqn:D.
  - replace (top - 7) with 0 by lia. rewrite (mem_cross 0 top true) by lia. now destruct (v top).
  - replace (top - 7) with d by lia. replace top with (7 + d) by lia.
    cbn [mem]. rewrite assign_same. same_vector.
Qed.

Lemma goal_bitmap top c t u : c < S top ->
  set_of top (drop_top (kit_of (S top)) (exchange (to_top (extreme_of (S top) c)) t)) u ->
  goal top c (set_of (S top) t) u.
Proof.
  intro Hc. unfold set_of at 1, members. cbn [extreme_of to_top]. replace (S top - 1) with top by lia.
  rewrite mem_drop_top, mem_exchange by (unfold depth_of; lia). intro H.
  eexists. split; [exact H|]. split; [now rewrite swap_first, assign_same|].
  intros k Hk. unfold swap. now rewrite transpose_twice, assign_other.
Qed.

Lemma only_one_lone n c : set_of n (only_one (extreme_of n c)) (lone c).
Proof.
  apply members_inter_all. intros k Hk%in_seq. unfold members.
  rewrite mem_column by (apply depth_covers; lia). apply eqb_reflx.
Qed.

(** The sum of 2^bound over the goals. [narrow] is the kit of their width. *)
Fixpoint weigh (k narrow : kit) (facts : table fact) (t : bitmap)
  (todo : list extreme) (premises : list premise) : option int :=
  match todo with
  | [] => match premises with [] => Some 0%uint63 | _ => None end
  | e :: todo =>
      if subset (depth k) (only_one e) t then
        match premises with
        | [] => None
        | p :: premises =>
            match grant narrow facts p (drop_top k (exchange (to_top e) t)),
                  weigh k narrow facts t todo premises with
            | Some b, Some total => Some (1 << b + total)%uint63
            | _, _ => None
            end
        end
      else weigh k narrow facts t todo premises
  end.

Definition huffman (k narrow : kit) facts t bound premises : bool :=
  match weigh k narrow facts t (extremes k) premises with
  | Some total => (bound <? 63) && (1 << bound <? total + total)
  | None => false
  end%uint63.

Lemma weigh_sound top facts t cs : all_entries true_fact facts ->
  Forall (fun c => c < S top) cs -> forall premises total,
  weigh (kit_of (S top)) (kit_of top) facts t (map (extreme_of (S top)) cs) premises = Some total ->
  exists sum, granted top (set_of (S top) t) cs sum /\ value total <= sum.
Proof.
  intro Facts. induction 1 as [|c cs Hc _ IH]; intros premises total; cbn [map weigh].
  { destruct premises; intros [= <-]. exists 0. split; constructor. }
  destruct (subset _ _ t) eqn:Lone; [|intros (sum & ? & ?)%IH; eauto using granted_skip].
  destruct premises as [|p premises]; [discriminate|].
  destruct (grant _ _ _ _) as [b|] eqn:Granted; [|discriminate].
  destruct (weigh _ _ _ _ _ premises) as [rest|] eqn:Rest; [|discriminate]. intros [= <-].
  destruct (IH _ _ Rest) as (sum & G & L). exists (2 ^ value b + sum). split.
  - apply granted_goal; trivial.
    + apply (proj1 (subset_spec _ _ _) Lone), only_one_lone.
    + apply (needs_superset _ _ _ _ (grant_sound _ _ _ _ _ Facts Granted)).
      intro u. now apply goal_bitmap.
  - pose proof (value_add (1 << b) rest). pose proof (value_power b). lia.
Qed.

Theorem huffman_sound top facts t bound premises :
  all_entries true_fact facts -> huffman (kit_of (S top)) (kit_of top) facts t bound premises = true ->
  needs (S top) (set_of (S top) t) (value bound).
Proof.
  intro Facts. unfold huffman. destruct (weigh _ _ _ _ _ _) as [total|] eqn:Weight; [|discriminate].
  intros [Small%value_small_power Enough%value_ltb]%andb_prop.
  apply weigh_sound in Weight as (sum & G & L); trivial.
  - apply (huffman_rule _ _ _ _ G). pose proof (value_add total total). lia.
  - apply Forall_forall. now intros c ?%in_seq.
Qed.
