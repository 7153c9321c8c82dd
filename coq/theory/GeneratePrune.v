(** * Generate and prune

    A list of networks is complete if some optimal network begins with one of them. Extending each
    by every comparator that is not redundant keeps a list complete, and so does dropping networks
    that a kept one subsumes. *)

From Snsearch Require Export Standardization.

Section Levels.

(** The channels, and the vectors to sort. *)
Variable n : nat.
Variable X : vectors.
Hypothesis X_holds_sorted : holds_sorted X.

Definition subsumes (A B : network) : Prop := embeds n (outputs A X) (outputs B X).

(** Whatever finishes [B] can be renamed and standardized to finish [A]. *)
Theorem subsumption A B D :
  standard n A -> subsumes A B -> standard n D -> sorts n (B ++ D) X ->
  exists D', length D' = length D /\ standard n D' /\ sorts n (A ++ D') X.
Proof.
  intros HA [p Within] HD Sorts%sorts_app%sorts_orders.
  exists (standardize (rename (source p) D)). rewrite sorts_app, <- (rename_length (source p) D).
  apply standardization.
  - now apply outputs_hold_sorted with n.
  - now apply rename_generalized, standard_generalized.
  - now apply orders_permuted with (outputs B X).
Qed.

(** [R] is a complete level of size [k]: every sorting network is at least as long as one that
    has [k] comparators from a member of [R], and then some more. *)
Definition complete (k : nat) (R : list network) : Prop :=
  forall S, generalized n S -> sorts n S X ->
  exists C D, In C R /\ standard n D /\ sorts n (C ++ D) X /\ k + length D <= length S.

Lemma empty_complete : complete 0 [[]].
Proof.
  intros S HS O%sorts_orders. destruct (standardization n S X) as (? & ? & ?); trivial.
  exists [], (standardize S). simpl. repeat split; auto. lia.
Qed.

Lemma complete_size k R S : complete k R -> generalized n S -> sorts n S X -> k <= length S.
Proof. intros H HS Sorts. destruct (H S HS Sorts) as (C & D & ?). lia. Qed.

(** [N] holds every extension of a member of [R] by a comparator that is not redundant. *)
Definition generates (R N : list network) : Prop :=
  forall C i j, In C R -> i < j < n -> redundant (i, j) (outputs C X) \/ In (C ++ [(i, j)]) N.

Theorem generate_complete k R N :
  complete k R -> (forall C, In C R -> ~ sorts n C X) -> generates R N -> complete (S k) N.
Proof.
  intros H Unsorted Gen S HS Sorts. destruct (H S HS Sorts) as (C & D & HC & HD & CD & L).
  (* Skip the redundant comparators at the start of [D]. Some other one must follow. *)
  induction HD as [|[i j] D Hc HD IH]; simpl in L.
  - rewrite app_nil_r in CD. now destruct (Unsorted C).
  - destruct (Gen C i j HC Hc) as [Red | New].
    + apply IH; [|lia]. rewrite sorts_app in *. intros v Hv.
      apply (sorted_ext _ _ _ (run_redundant _ D _ v Red Hv)), CD, Hv.
    + exists (C ++ [(i, j)]), D. rewrite <- app_assoc. repeat split; trivial. lia.
Qed.

(** Every member of [N] is subsumed by a member of [R], perhaps by itself. *)
Definition prunes (N R : list network) : Prop :=
  forall B, In B N -> exists A, In A R /\ standard n A /\ subsumes A B.

Theorem prune_complete k N R : complete k N -> prunes N R -> complete k R.
Proof.
  intros H Pruned S HS Sorts. destruct (H S HS Sorts) as (B & D & HB & HD & BD & L).
  destruct (Pruned B HB) as (A & HA & Std & Sub).
  destruct (subsumption A B D Std Sub HD BD) as (D' & E & ? & ?).
  exists A, D'. now rewrite E.
Qed.

End Levels.
