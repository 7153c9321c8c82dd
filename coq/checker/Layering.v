(** * The layers rule and the narrowing rule, on bitmaps

    A layers step may have millions of premises. So a premise's fact is looked up only when its turn
    comes, and no recursion is deeper than a layer is large. *)

From Snsearch Require Export Rules FirstLayer.

Local Open Scope nat_scope.

Section Program.

Variables (k : kit) (cite : premise int -> premise packed) (bound : int).

(** Goes through each layer of the gates [todo], and returns the premises that are left. *)
Fixpoint each_layer (fuel : nat) (t : bitmap) (todo : list gate) (premises : list (premise int))
  : option (list (premise int)) :=
  match todo, fuel, premises with
  | [], _, _ => Some premises
  | g :: todo, S fuel, p :: premises =>
      let goal := pass (height k) g t in
      match grant k (cite p) goal with
      | Some b =>
          if (bound <=? b + 1)%uint63 then
            match each_layer fuel goal (filter (fun h => disjoint (ends g) (ends h)) todo) premises with
            | Some premises => each_layer fuel t todo premises
            | None => None
            end
          else None
      | None => None
      end
  | _, _, _ => None
  end.

Definition layers (t : bitmap) (premises : list (premise int)) : bool :=
  let todo := filter (unsettled (height k) t) (gates k) in
  undone k false t &&
  match each_layer (length todo) t todo premises with Some [] => true | _ => false end.

End Program.

Definition narrowing (k narrow : kit) c t bound premises : bool :=
  match grant_narrow k narrow c t premises with Some b => (bound <=? b)%uint63 | None => false end.

Lemma filter_map {A B} (f : A -> B) test l :
  filter test (map f l) = map f (filter (fun a => test (f a)) l).
Proof. induction l as [|a l IH]; trivial. simpl. rewrite IH. now destruct (test (f a)). Qed.

Section Soundness.

Variables (n : nat) (cite : premise int -> premise packed) (bound : int).
Hypothesis Facts : forall p, true_premise Depth (cite p).

Lemma each_layer_sound fuel : forall t pairs premises rest, standard n pairs ->
  each_layer (kit_of n) cite bound fuel t (map (gate_of n) pairs) premises = Some rest ->
  covered n pairs (set_of n t) (value bound - 1).
Proof.
  induction fuel as [|fuel IH]; intros t [|[i j] pairs] premises rest; auto using covered_nil;
    [discriminate|].
  intros [Hij Std]%Forall_cons_iff. cbn [map each_layer fst snd] in *.
  destruct premises as [|p premises]; [discriminate|].
  destruct (grant _ _ _) as [b|] eqn:Granted; [|discriminate].
  destruct (bound <=? _)%uint63 eqn:Enough; [apply value_leb in Enough | discriminate].
  rewrite filter_map, (filter_ext _ (disjoint (i, j))) by now intros [].
  destruct (each_layer _ _ _ _ _ (map _ (filter _ _)) _) as [left|] eqn:More; [|discriminate].
  intro Lacks. apply IH in More, Lacks; trivial; [|exact (incl_Forall (incl_filter _ _) Std)].
  refine (covered_cons _ _ _ _ _ _ _ (proj1 Hij) _ _ More Lacks); [intro v; now apply pass_spec|].
  apply (bounded_less Depth _ _ _ _ (grant_sound _ _ _ _ _ (Facts p) Granted)).
  pose proof (value_add b 1). change (value 1) with 1 in *. lia.
Qed.

Theorem layers_sound t premises :
  layers (kit_of n) cite bound t premises = true -> deep n (set_of n t) (value bound).
Proof.
  intros [U%undone_sound Test]%andb_prop. change (gates _) with (map (gate_of n) (by_larger_end n)) in Test.
  rewrite filter_map in Test. destruct (each_layer _ _ _ _ _ _ _) eqn:All; [|discriminate].
  apply each_layer_sound in All; [|apply Forall_forall; now intros [i j] [?%in_by_larger_end _]%filter_In].
  apply (bounded_less Depth _ _ _ (S (value bound - 1))); [|lia]. refine (layers_rule _ _ _ _ U _ All).
  intros i j H. destruct (unsettled (height_of n) t (gate_of n (i, j))) eqn:Open; [right | left].
  - apply filter_In. now rewrite in_by_larger_end.
  - now apply unsettled_spec.
Qed.

End Soundness.

Theorem narrowing_sound top c t bound premises :
  Forall (true_premise Depth) premises ->
  narrowing (kit_of (S top)) (kit_of top) c t bound premises = true ->
  deep (S top) (set_of (S top) t) (value bound).
Proof.
  intro Facts. unfold narrowing. destruct (grant_narrow _ _ _ _ _) as [b|] eqn:Granted; [|discriminate].
  apply (grant_narrow_sound Depth) in Granted as [Hc Goal]; trivial. intros Enough%value_leb.
  exact (bounded_less Depth _ _ _ _ (narrowing_rule _ _ _ _ Hc Goal) Enough).
Qed.
