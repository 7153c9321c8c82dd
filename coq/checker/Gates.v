(** * The comparators that matter to a set

    Each is one test of inclusion. For 7 to 9 channels Coq unfolds all the tests of a set into one
    piece of straight-line code, in which words that meet the same mask are first laid over each other. *)

From Snsearch Require Export Width Successors.

Local Open Scope nat_scope.

(** ** Inclusion in a constant *)

(** Each group is some words of the set, laid over each other, and the word that must hold them. *)
Fixpoint joined (x mask : int) (groups : list (int * int)) : list (int * int) :=
  match groups with
  | [] => [(x, mask)]
  | g :: rest => if snd g =? mask then (fst g lor x, mask) :: rest else g :: joined x mask rest
  end%uint63.

Definition enter (x mask : int) (groups : list (int * int)) : list (int * int) :=
  if no_vectors (beyond all_vectors mask) then groups else joined x mask groups.

Fixpoint grouped (d : nat) (s t : bitmap) (groups : list (int * int)) : list (int * int) :=
  match d with
  | 0 => enter (word3 s) (word3 t) (enter (word2 s) (word2 t)
           (enter (word1 s) (word1 t) (enter (word0 s) (word0 t) groups)))
  | S d => grouped d (high s) (high t) (grouped d (low s) (low t) groups)
  end.

Definition all_held (groups : list (int * int)) : bool :=
  no_vectors (fold_right (fun g rest => beyond (fst g) (snd g) lor rest) 0 groups)%uint63.

Lemma all_held_enter x mask groups :
  all_held (enter x mask groups) = all_held groups && no_vectors (beyond x mask).
Proof.
  unfold enter. destruct (no_vectors (beyond all_vectors mask)) eqn:All.
  - rewrite within_spec in All. rewrite (proj2 (within_spec x mask)), andb_true_r; auto using holds_all.
  - unfold all_held. induction groups as [|[y other] rest IH]; cbn [joined fold_right fst snd].
    { rewrite no_vectors_lor. apply andb_comm. }
    destruct (other =? mask)%uint63 eqn:E; cbn [fold_right fst snd]; rewrite !no_vectors_lor.
    + apply Uint63.eqb_spec in E as ->. apply eq_true_iff_eq. rewrite !andb_true_iff, !within_spec.
      unfold holds. setoid_rewrite lor_spec. setoid_rewrite orb_true_iff. firstorder.
    + rewrite IH. apply andb_assoc.
Qed.

Lemma all_held_grouped d : forall s t groups,
  all_held (grouped d s t groups) = all_held groups && no_vectors (excess d s t).
Proof.
  induction d as [|d IH]; intros; cbn [grouped excess];
    now rewrite ?IH, ?all_held_enter, !no_vectors_lor, !andb_assoc.
Qed.

(** For each comparator of a list, whether it changes nothing. [None] unless the set is flat. *)
Definition idle_flat (n : nat) (cs : list comparator) (t : bitmap) : option (list bool) :=
  let d := height_of n in
  spread d t (fun t => Some (map (fun c => all_held (grouped d t (unmoved n (fst c) (snd c)) [])) cs)) None.

Definition idle (order : nat -> list comparator) (n : nat) (t : bitmap) : option (list bool) :=
  match n with
  | 7 => idle_flat 7 (order 7) t
  | 8 => idle_flat 8 (order 8) t
  | 9 => idle_flat 9 (order 9) t
  | _ => None
  end.

Lemma idle_spec order n t flags : idle order n t = Some flags ->
  flags = map (fun c => subset (height_of n) t (unmoved n (fst c) (snd c))) (order n).
Proof.
  intro H. assert (Flat : idle_flat n (order n) t = Some flags)
    by (do 10 try destruct n as [|n]; (exact H || discriminate H)).
  clear H. revert Flat. unfold idle_flat, spread.
  destruct (height_of n) as [|[|[|d]]], t; try discriminate; intros E%(f_equal (fun o =>
    match o with Some l => l | None => [] end)); rewrite <- E;
    apply map_ext; intro; now rewrite all_held_grouped, subset_same.
Qed.

(** ** Those that change a set, in the order of a witness log *)

Definition comparators (n : nat) : list comparator :=
  flat_map (fun i => map (pair i) (seq (S i) (n - S i))) (seq 0 n).

Lemma in_comparators n i j : In (i, j) (comparators n) <-> i < j < n.
Proof.
  unfold comparators. rewrite in_flat_map. split.
  - intros (a & Ha%in_seq & (b & [= <- <-] & Hb%in_seq)%in_map_iff). lia.
  - intro H. exists i. split; [|apply in_map]; apply in_seq; lia.
Qed.

Definition idle_comparators := Eval cbv in idle comparators.

Fixpoint not_idle (gates : list gate) (flags : list bool) : list gate :=
  match gates, flags with
  | g :: gates, idle :: flags => if idle then not_idle gates flags else g :: not_idle gates flags
  | _, _ => []
  end.

Definition changes (d : nat) (t : bitmap) (g : gate) : bool := negb (subset d t (rising g)).

Definition changing (n d : nat) (gates : list gate) (t : bitmap) : list gate :=
  match idle_comparators n t with
  | Some flags => not_idle gates flags
  | None => filter (changes d t) gates
  end.

Lemma changing_spec n t (gates := map (gate_of n) (comparators n)) :
  changing n (height_of n) gates t = filter (changes (height_of n) t) gates.
Proof.
  unfold changing, gates. change idle_comparators with (idle comparators).
  destruct (idle _ n t) eqn:E; trivial. apply idle_spec in E as ->. clear gates.
  induction (comparators n) as [|[i j] cs IH]; trivial. cbn [map not_idle filter]. rewrite IH.
  unfold changes at 3. cbn [gate_of rising fst snd]. now destruct (subset _ t _).
Qed.

(** ** Those that the successors rule names *)

Definition by_larger_end (n : nat) : list comparator :=
  flat_map (fun j => map (fun i => (i, j)) (seq 0 j)) (seq 0 n).

Lemma in_by_larger_end n i j : In (i, j) (by_larger_end n) <-> i < j < n.
Proof.
  unfold by_larger_end. rewrite in_flat_map. split.
  - intros (b & Hb%in_seq & (a & [= <- <-] & Ha%in_seq)%in_map_iff). lia.
  - intro H. exists j. split; [|apply (in_map (fun i => (i, j)))]; apply in_seq; lia.
Qed.

(** The set has a vector with (1, 0) on the gate's channels, and one with (0, 1). *)
Definition unsettled (d : nat) (t : bitmap) (g : gate) : bool :=
  negb (subset d t (rising g) || subset d t (falling g)).

Lemma unsettled_spec n t i j : i < j < n ->
  unsettled (height_of n) t (gate_of n (i, j)) = false <-> settled i j (set_of n t).
Proof.
  intro H. unfold unsettled, settled. cbn [gate_of rising falling].
  now rewrite negb_false_iff, orb_true_iff, !subset_unmoved by lia.
Qed.

Definition both_ways (n : nat) : list comparator :=
  flat_map (fun c => [c; (snd c, fst c)]) (by_larger_end n).

Definition idle_both_ways := Eval cbv in idle both_ways.

Fixpoint neither_idle (gates : list gate) (flags : list bool) : list gate :=
  match gates, flags with
  | g :: gates, up :: down :: flags =>
      if up || down then neither_idle gates flags else g :: neither_idle gates flags
  | _, _ => []
  end.

Definition unsettled_gates (n d : nat) (gates : list gate) (t : bitmap) : list gate :=
  match idle_both_ways n t with
  | Some flags => neither_idle gates flags
  | None => filter (unsettled d t) gates
  end.

Lemma unsettled_gates_spec n t (gates := map (gate_of n) (by_larger_end n)) :
  unsettled_gates n (height_of n) gates t = filter (unsettled (height_of n) t) gates.
Proof.
  unfold unsettled_gates, gates. change idle_both_ways with (idle both_ways).
  destruct (idle _ n t) eqn:E; trivial. apply idle_spec in E as ->. clear gates. unfold both_ways.
  induction (by_larger_end n) as [|[i j] cs IH]; trivial.
  cbn [map flat_map app neither_idle filter]. rewrite IH.
  unfold unsettled at 3. cbn [gate_of rising falling fst snd]. now destruct (_ || _).
Qed.
