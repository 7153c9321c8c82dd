(** * Generate and prune

    A list of networks is complete if some optimal network begins with one of them. Extending each
    by every comparator that is not redundant keeps a list complete, and so does dropping networks
    that a kept one subsumes. *)

From Snsearch Require Export Standardization.

Section Levels.

(** The channels, and the problem's set. *)
Variable n : nat.
Variable X : vectors.

Definition subsumes (A B : network) : Prop := embeds n (outputs A X) (outputs B X).

(** Whatever finishes [B] can be renamed and standardized to finish [A]. *)
Theorem subsumption A B D :
  subsumes A B -> standard n D -> finishes n (B ++ D) X ->
  exists D', length D' = length D /\ standard n D' /\ finishes n (A ++ D') X.
Proof.
  intros [p Within] HD F%finishes_app.
  exists (standardize (rename (source p) D)). rewrite finishes_app, <- (rename_length (source p) D).
  apply standardization.
  - now apply rename_generalized, standard_generalized.
  - now apply finishes_permuted with (outputs B X).
Qed.

(** [R] is a complete level of size [k]: every network that finishes [X] is at least as long as
    one that has [k] comparators from a member of [R], and then some more. *)
Definition complete (k : nat) (R : list network) : Prop :=
  forall S, generalized n S -> finishes n S X ->
  exists C D, In C R /\ standard n D /\ finishes n (C ++ D) X /\ k + length D <= length S.

Lemma empty_complete : complete 0 [[]].
Proof.
  intros S HS F. destruct (standardization n S X) as (? & ? & ?); trivial.
  exists [], (standardize S). simpl. repeat split; auto. lia.
Qed.

Lemma complete_size k R : complete k R -> needs n X k.
Proof. intros H S HS F. destruct (H S HS F) as (C & D & ?). lia. Qed.

(** [N] holds every extension of a member of [R] by a comparator that is not redundant. *)
Definition generates (R N : list network) : Prop :=
  forall C i j, In C R -> i < j < n -> redundant (i, j) (outputs C X) \/ In (C ++ [(i, j)]) N.

Theorem generate_complete k R N :
  complete k R -> (forall C, In C R -> ~ finishes n C X) -> generates R N -> complete (S k) N.
Proof.
  intros H Undone Gen S HS F. destruct (H S HS F) as (C & D & HC & HD & CD & L).
  (* Skip the redundant comparators at the start of [D]. Some other one must follow. *)
  induction HD as [|[i j] D Hc HD IH]; simpl in L.
  - rewrite app_nil_r in CD. now destruct (Undone C).
  - destruct (Gen C i j HC Hc) as [Red | New].
    + apply IH; [|lia]. rewrite finishes_app in *. apply (finishes_redundant _ _ _ _ Red CD).
    + exists (C ++ [(i, j)]), D. rewrite <- app_assoc. repeat split; trivial. lia.
Qed.

(** Every member of [N] is subsumed by a member of [R], perhaps by itself. *)
Definition prunes (N R : list network) : Prop :=
  forall B, In B N -> exists A, In A R /\ subsumes A B.

Theorem prune_complete k N R : complete k N -> prunes N R -> complete k R.
Proof.
  intros H Pruned S HS F. destruct (H S HS F) as (B & D & HB & HD & BD & L).
  destruct (Pruned B HB) as (A & HA & Sub).
  destruct (subsumption A B D Sub HD BD) as (D' & E & ? & ?).
  exists A, D'. now rewrite E.
Qed.

End Levels.
