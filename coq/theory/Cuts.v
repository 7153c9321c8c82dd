(** * The cuts are the whole problem

    A demand says nothing of the channels that it does not name. Still, a network that meets it
    takes all inputs of weight [n - c] to one output, for each of its cuts [c]. And a network that
    sorts the inputs of those weights meets every demand with those cuts. So the checkers need to
    know only the problem's set, which holds those inputs. *)

From Snsearch Require Export ZeroOne Measure.

(** ** A stretch forces its two cuts *)

Definition inside (a b : nat) : vector := fun k => (a <=? k) && (k <? b).

Definition part (mask v : vector) : vector := fun k => mask k && v k.

Lemma weight_parts n mask v : weight n (part mask v) + weight n (part (negate mask) v) = weight n v.
Proof.
  induction n; trivial. rewrite !weight_succ. unfold part at 2 4, negate at 2.
  destruct (mask n), (v n); simpl; lia.
Qed.

Lemma weight_inside n a b v : a <= b ->
  weight n (part (inside a b) v) + weight (min n a) v = weight (min n b) v.
Proof.
  intro. induction n as [|n IH]; trivial. rewrite weight_succ. unfold part at 2, inside at 2.
  destruct (Nat.leb_spec a n), (Nat.ltb_spec n b); try lia; cbn [andb Nat.b2n].
  - rewrite !(Nat.min_r _ a), !(Nat.min_l _ b), ?weight_succ in * by lia. lia.
  - rewrite !Nat.min_r in * by lia. lia.
  - rewrite !Nat.min_l, ?weight_succ in * by lia. lia.
Qed.

Lemma part_agree n mask u v k : below u v -> weight n (part mask u) = weight n (part mask v) ->
  k < n -> mask k = true -> u k = v k.
Proof.
  intros B W Hk M. apply below_agree in W; [specialize (W k Hk); unfold part in W; now rewrite M in W|].
  intros m. unfold part. rewrite !andb_true_iff. intuition.
Qed.

Lemma fills_inside n a b zeros u : a <= b <= n -> weight n u + zeros = n -> fills n a b u ->
  weight n (part (inside a b) u) = b - max a zeros.
Proof.
  intros H W F. unfold fills, sorted_as in F.
  replace (n - weight n u) with zeros in F by (clear F; lia).
  rewrite !weight_ones_from in F. generalize (weight_inside n a b u (proj1 H)).
  rewrite !Nat.min_r by (clear F; lia). lia.
Qed.

(** Let [u] have the weight of a cut, and lie between [less] with a 1 fewer and [more] with a 1
    more. One of these two differs from [u] only inside the stretch and the other only outside, so
    together they decide [u]. *)
Lemma squeezed n a b c less u more k :
  a < b <= n -> c = a \/ c = b -> below less u -> below u more ->
  weight n u + c = n -> S (weight n less) = weight n u -> weight n more = S (weight n u) ->
  fills n a b less -> fills n a b u -> fills n a b more -> k < n ->
  u k = if Bool.eqb (inside a b k) (c =? b) then less k else more k.
Proof.
  intros H Cut Less More Wu Wl Wm Il Iu Im Hk. pose proof (weight_bound n more).
  apply (fills_inside n a b (S c)) in Il; [|lia..]. apply (fills_inside n a b c) in Iu; [|lia..].
  destruct c as [|c]; [clear Il Iu; lia|]. apply (fills_inside n a b c) in Im; [|clear Il Iu; lia..].
  assert (Parts := weight_parts n (inside a b)).
  assert (Outside : inside a b k = false -> negate (inside a b) k = true) by apply negb_true_iff.
  generalize (Parts less) (Parts u) (Parts more). clear Parts. intros Pl Pu Pm.
  destruct (inside a b k) eqn:Inside, (Nat.eqb_spec (S c) b); cbn [Bool.eqb].
  - symmetry. apply (part_agree n (inside a b)); trivial. clear Im. lia.
  - apply (part_agree n (inside a b)); trivial. clear Il. lia.
  - apply (part_agree n (negate (inside a b))); auto. clear Il. lia.
  - symmetry. apply (part_agree n (negate (inside a b))); auto. clear Im. lia.
Qed.

Section Stretch.

(** A network in either direction, which fills a stretch with cut [c] on the inputs with these links. *)
Variables (n a b c : nat) (ks : list nat) (C : network).
Hypotheses (HC : generalized n C) (Links : forall k, In k ks -> S k < n).
Hypotheses (Stretch : a < b <= n) (Cut : c = a \/ c = b).
Hypothesis Fills : forall v, linked ks v -> fills n a b (run C v).

(** Moving the lowest 1 of an input to its highest 0 gives an input with the same output. *)
Lemma one_move v i j :
  linked ks v -> weight n v + c = n -> i < j < n -> v i = true -> v j = false ->
  (forall k, k < i -> v k = false) -> (forall k, j < k < n -> v k = true) ->
  let moved := assign i false (assign j true v) in
  linked ks moved /\ weight n moved + c = n /\ agree n (run C v) (run C moved).
Proof.
  intros Hv W Hij Vi Vj Low High moved.
  assert (linked ks (assign i false v) /\ linked ks moved /\ linked ks (assign j true v))
    as (? & ? & ?).
  { repeat split; intros k Hk; generalize (Hv k Hk) (Links k Hk) (Low k) (High (S k));
      unfold in_order, moved, assign; clear - Hij; intros Rises ? Low High;
      compare_channels; auto; first [now rewrite Low by lia | now rewrite High by lia]. }
  pose proof (weight_assign n i false v ltac:(lia)) as Wl.
  pose proof (weight_assign n j true v ltac:(lia)) as Wm.
  pose proof (weight_assign n i false (assign j true v) ltac:(lia)) as Wu. fold moved in Wu.
  replace (assign j true v i) with true in Wu by (unfold assign; clear - Vi; compare_channels).
  rewrite Vi in Wl. rewrite Vj in Wm. cbn [Nat.b2n] in *. repeat split; trivial; [lia|]. intros k Hk.
  etransitivity; [|symmetry];
    apply (squeezed n a b c (run C (assign i false v)) _ (run C (assign j true v))); auto;
    rewrite ?(weight_run n C HC); try lia;
    apply run_below; intro m; unfold moved, assign; clear; compare_channels.
Qed.

(** Such moves sort an input, from both ends. What is left to sort is [size] channels from [i] on. *)
Lemma all_moves size : forall i v,
  linked ks v -> weight n v + c = n -> i + size <= n ->
  (forall k, k < i -> v k = false) -> (forall k, i + size <= k < n -> v k = true) ->
  agree n (run C v) (run C (ones_from c)).
Proof.
  induction size as [|size IH]; intros i v Hv W L Low High.
  - assert (E : agree n v (ones_from i)).
    { intros k Hk. unfold ones_from. destruct (Nat.leb_spec i k); [apply High | apply Low]; lia. }
    rewrite (weight_agree _ _ _ E), weight_ones_from in W. replace c with i by lia.
    now apply run_agree.
  - destruct (v (i + size)) eqn:Vj; [|destruct (v i) eqn:Vi].
    + apply (IH i); trivial; [lia|]. intros k Hk.
      destruct (Nat.eq_dec k (i + size)) as [-> | ?]; [trivial | apply High; lia].
    + assert (i <> i + size) by congruence.
      destruct (one_move v i (i + size)) as (Hm & Wm & Same); trivial;
        [lia | intros; apply High; lia |].
      intros k Hk. rewrite (Same k Hk). apply (IH i); trivial; [lia | |]; intros m ?; unfold assign;
        clear Hm Wm Same IH Cut Stretch Fills W; compare_channels; [now apply Low | apply High; lia].
    + apply (IH (S i)); trivial; [lia | | intros; apply High; lia]. intros k Hk.
      destruct (Nat.eq_dec k i) as [-> | ?]; [trivial | apply Low; lia].
Qed.

Theorem stretch_forces_cut v :
  linked ks v -> weight n v + c = n -> agree n (run C v) (run C (ones_from c)).
Proof. intros Hv W. apply (all_moves n 0); trivial; lia. Qed.

End Stretch.

(** ** One weight decides a cut *)

(** The channels below [c] have as many ones as they would if [u] were sorted. *)
Definition makes_cut (n c : nat) (u : vector) : Prop := weight c u = weight n u - (n - c).

Lemma sorted_makes_cut n c u : c <= n -> sorted n u -> makes_cut n c u.
Proof.
  intros Hc E%sorted_spec. unfold makes_cut. rewrite (weight_agree c u (sorted_as n u)).
  - unfold sorted_as. rewrite weight_ones_from. pose proof (weight_bound n u). lia.
  - intros k Hk. apply E. lia.
Qed.

(** A lighter input lies below one of weight [n - c], and a heavier one above. *)
Lemma comparable n c ks v : c <= n -> linked ks v ->
  exists u, linked ks u /\ weight n u = n - c /\ (below v u \/ below u v).
Proof.
  intros Hc Hv. pose proof (weight_negate n v).
  assert (Tail : forall t u, t <= n -> weight n (part (ones_from t) u) + weight t u = weight n u).
  { intros t u Ht. generalize (weight_inside n t n u Ht). rewrite !Nat.min_r by lia. intros <-.
    f_equal. apply weight_agree. intros k ?%Nat.ltb_lt. unfold part, inside, ones_from.
    now destruct (k <? n), (t <=? k). }
  assert (Rises := fun t k => ones_from_in_order t k (S k) (Nat.le_succ_diag_r k)).
  destruct (Nat.le_ge_cases (weight n v) (n - c)).
  - destruct (weight_reaches (negate v) c n) as (t & Ht & W); [lia|].
    exists (fun k => ones_from t k || v k). repeat split.
    + intros k Hk%Hv. specialize (Rises t k). unfold in_order in *. rewrite !orb_true_iff. tauto.
    + rewrite <- (Tail t _ Ht), (weight_agree t _ v), (weight_ext n _ (ones_from t)), weight_ones_from.
      * pose proof (weight_negate t v). lia.
      * intro k. apply absorption_andb.
      * intros k Hk%Nat.leb_gt. unfold ones_from. now rewrite Hk.
    + left. intros k ->. apply orb_true_r.
  - destruct (weight_reaches v (weight n v - (n - c)) n) as (t & Ht & W); [lia|].
    exists (part (ones_from t) v). repeat split.
    + intros k Hk%Hv. specialize (Rises t k). unfold in_order, part in *. rewrite !andb_true_iff. tauto.
    + specialize (Tail t v Ht). lia.
    + right. now intros k [_ ?]%andb_prop.
Qed.

Theorem weight_decides_cut n c ks C v :
  generalized n C -> c <= n -> linked ks v ->
  (forall u, linked ks u -> weight n u = n - c -> sorted n (run C u)) -> makes_cut n c (run C v).
Proof.
  intros HC Hc Hv Sorts. destruct (comparable n c ks v Hc Hv) as (u & Hu & W & Compared).
  pose proof (sorted_makes_cut n c _ Hc (Sorts u Hu W)) as Made. unfold makes_cut in *.
  rewrite <- (weight_run n C HC) in W. pose proof (weight_grows (run C v) c n Hc).
  destruct Compared as [B%(run_below C) | B%(run_below C)].
  - pose proof (weight_below c _ _ B). lia.
  - assert (weight n (part (inside c n) (run C u)) <= weight n (part (inside c n) (run C v))).
    { apply weight_below. intro k. unfold part. rewrite !andb_true_iff. intuition. }
    generalize (weight_inside n c n (run C u) Hc) (weight_inside n c n (run C v) Hc).
    rewrite !Nat.min_r by lia. lia.
Qed.

(** ** The problem's set *)

Definition makes_every_cut (P : problem) : bool :=
  forallb (fun c => existsb (Nat.eqb c) (cuts P)) (seq 1 (channels P - 1)).

(** For sorting the set holds every input, although the two of weight 0 and [n] need no work. *)
Definition weights (P : problem) : list nat :=
  map (Nat.sub (channels P)) (if makes_every_cut P then 0 :: channels P :: cuts P else cuts P).

Definition weighed (P : problem) : vectors :=
  fun v => inputs P v /\ In (weight (channels P) v) (weights P).

(** The 0/1 vectors that are left to finish after the prefix. *)
Definition problem_set (P : problem) : vectors := outputs (prefix P) (weighed P).

Definition posed (P : problem) : Prop :=
  standard (channels P) (prefix P) /\ list_sum (runs P) <= channels P.

Lemma problem_set_holds_sorted P : posed P -> holds_sorted (channels P) (problem_set P).
Proof.
  intros [H _]. apply (outputs_hold_sorted _ _ _ H). intros v [_ W]. split.
  - intros k _. apply ones_from_in_order. lia.
  - now rewrite weight_sorted_as.
Qed.

Lemma posed_generalized P C :
  posed P -> generalized (channels P) C -> generalized (channels P) (prefix P ++ C).
Proof. intros [?%standard_generalized _] ?. now apply Forall_app. Qed.

Theorem meets_finishes P D C :
  posed P -> has_cuts P D -> generalized (channels P) C -> meets P D C ->
  finishes (channels P) C (problem_set P).
Proof.
  intros Posed [Within Cuts] HC%posed_generalized; trivial.
  rewrite zero_one_principle by (trivial; apply Within). intro Fills.
  apply finishes_app. intros u v [Hu Wu] [Hv _]. set (n := channels P) in *.
  rewrite !(weight_run n _ HC). intro W. pose proof (weight_bound n u).
  destruct (Nat.eq_dec (weight n u) 0) as [Zero | ?];
    [|destruct (Nat.eq_dec (weight n u) n) as [Full | ?]].
  - apply (run_agree n _ HC). intros k Hk.
    transitivity false; [symmetry|]; apply (below_agree n (fun _ => false)); try easy;
      rewrite <- ?W, Zero; now apply sum_zero.
  - apply (run_agree n _ HC). intros k Hk.
    transitivity true; [|symmetry]; apply (below_agree n _ (ones_from 0)); try easy;
      rewrite weight_ones_from; lia.
  - apply in_map_iff in Wu as (c & Wc & Hc). fold n in Wc, Hc.
    destruct (proj1 (Cuts c ltac:(lia))) as (first & count & HD & Cut).
    { destruct (makes_every_cut P); trivial. destruct Hc as [? | [? | ?]]; trivial; lia. }
    intros k Hk. pose proof (Within _ _ HD). destruct Posed as [_ Runs].
    etransitivity; [|symmetry]; apply (stretch_forces_cut n first (first + count) c (links 0 (runs P)));
      auto; try lia; intros m ?%links_bound; lia.
Qed.

Theorem sorts_meets P D C :
  posed P -> has_cuts P D -> generalized (channels P) C -> sorts (channels P) C (problem_set P) ->
  meets P D C.
Proof.
  intros Posed [Within Cuts] HC%posed_generalized Sorts%sorts_app; trivial.
  apply zero_one_principle; [trivial | apply Within |]. intros v first count Hv HD.
  pose proof (Within _ _ HD). set (n := channels P) in *. set (u := run _ v).
  pose proof (weight_bound n u).
  assert (Made : forall c, c = first \/ c = first + count -> weight c u = c - (n - weight n u)).
  { intros c Cut. destruct (Nat.eq_dec c 0) as [-> | ?]; trivial.
    destruct (Nat.eq_dec c n) as [-> | ?]; [lia|].
    enough (makes_cut n c u) by (unfold makes_cut in *; lia).
    apply (weight_decides_cut n c (links 0 (runs P))); trivial; [lia|].
    intros w Hw W. apply Sorts. split; trivial. fold n. rewrite W. apply in_map.
    assert (In c (cuts P)) by (apply Cuts; [lia | eauto]). destruct (makes_every_cut P); simpl; auto. }
  unfold fills, sorted_as. now rewrite !weight_ones_from, (Made first), (Made (first + count)) by auto.
Qed.

(** All that a checker has to show. *)
Theorem correct_answer m P a :
  posed P -> bounded m (channels P) (problem_set P) (lower a) ->
  (forall C, upper a = Some C -> standard (channels P) C /\ sorts (channels P) C (problem_set P)) ->
  correct (cost m) P a.
Proof.
  intros Posed Lower Upper D HD. split.
  - intros C HC Meets. now apply (bounded_cost _ _ _ _ C Lower), (meets_finishes P D).
  - intros C [Std Sorts]%Upper. auto using sorts_meets, standard_generalized.
Qed.
