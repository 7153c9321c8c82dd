(** * What a premise grants to a goal *)

From Snsearch Require Export Gates Slices Counter Measure Packed.

Local Open Scope nat_scope.

Definition true_fact (m : measure) (f : fact) : Prop :=
  bounded m (fact_width f) (set_of (fact_width f) (fact_set f)) (value (fact_bound f)).

(** A premise names an earlier step: by its number, and then by its stored fact. Where a rule asks for two
    vectors of one weight, files of version 1 ask for more than [width + 1] vectors, and their
    premises and steps are [counted]. *)
Inductive premise (Name : Type) : Type :=
| Trivial (counted : bool)
| Earlier (step : Name) (negated : bool) (code : int).
Arguments Trivial {Name}.
Arguments Earlier {Name}.

Definition true_premise (m : measure) (p : premise packed) : Prop :=
  match p with Trivial _ => True | Earlier stored _ _ => true_fact m (unpack stored) end.

(** ** What is prepared for each width *)

(** For one channel: the vectors with a 0 there, and the way to the top channel. *)
Record extreme : Type := { zero_side : bitmap; to_top : route }.

Definition extreme_of (n c : nat) : extreme :=
  {| zero_side := column (height_of n) c false; to_top := route_between (height_of n) c (n - 1) |}.

Record kit : Type := {
  width : nat;
  height : nat;
  sample : packed;
  gates : list gate;
  rows : shuffler;
  by_weight : list bitmap;
  sides : list (bitmap * bitmap);
  extremes : list extreme;
  top_cross : crosser;
  (** What [count] gives for [width + 1] vectors, since a narrow set fills its leaf with copies. *)
  chain_count : int
}.

Definition kit_of (n : nat) : kit := {|
  width := n;
  height := height_of n;
  sample := sample_of n;
  gates := map (gate_of n) (by_larger_end n);
  rows := shuffler_of n;
  by_weight := slices (height_of n) n;
  sides := map (sides_of n) (seq 0 n);
  extremes := map (extreme_of n) (seq 0 n);
  top_cross := cross (height_of n) (n - 1);
  chain_count := of_Z (Z.of_nat (S n) * 2 ^ Z.of_nat (7 - n))
|}.

(** ** Sets that need a comparator *)

(** The count implies the twins. It is tested so as to refuse what version 1 refuses. *)
Definition undone (k : kit) (counted : bool) (t : bitmap) : bool :=
  (negb counted || (chain_count k <? count (height k) t)%uint63) &&
  has_twins (height k) (by_weight k) (sides k) t.

Lemma undone_sound n counted t : undone (kit_of n) counted t = true -> ~ done n (set_of n t).
Proof. intros [_ Twins]%andb_prop. now apply has_twins_undone. Qed.

(** ** Premises *)

Definition grant (k : kit) (p : premise packed) (goal : bitmap) : option int :=
  match p with
  | Trivial counted => Some (if undone k counted goal then 1 else 0)%uint63
  | Earlier stored negated code =>
      let f := unpack stored in
      let set := if negated then complement (height k) (fact_set f) else fact_set f in
      if (same_shape (sample k) stored || (fact_width f =? width k)) &&
         fits (height k) (rows k) code set goal
      then Some (fact_bound f)
      else None
  end.

Lemma bounded_complement m n t b :
  bounded m n (set_of n t) b <-> bounded m n (set_of n (complement (height_of n) t)) b.
Proof.
  split; intro H; apply (bounded_negated _ _ _ _ _ H); unfold set_of, members; intros v <-.
  - apply mem_complement_negate.
  - symmetry. apply mem_complement.
Qed.

Lemma grant_sound m n p t b :
  true_premise m p -> grant (kit_of n) p t = Some b -> bounded m n (set_of n t) (value b).
Proof.
  intro Known. destruct p as [counted | stored negated code]; cbn [grant true_premise] in *.
  - intros [= <-]. destruct (undone _ _ t) eqn:U; [|apply bounded_nothing].
    now apply bounded_one, (undone_sound n counted).
  - destruct (_ && _) eqn:Test; [|discriminate].
    apply andb_prop in Test as [Same Fits%fits_embeds]. intros [= <-].
    assert (W : fact_width (unpack stored) = n)
      by (now apply orb_prop in Same as [?%same_shape_width | ?%Nat.eqb_eq]).
    unfold true_fact in Known. rewrite W in Known. refine (bounded_embedded _ _ _ _ _ _ Fits).
    destruct negated; trivial. now apply -> bounded_complement.
Qed.
