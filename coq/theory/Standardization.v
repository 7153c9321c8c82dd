(** * Standardization

    Going from left to right, turn each reversed comparator round and exchange its two channels in
    the rest of the network. That only reorders the outputs. A standard network leaves sorted
    vectors alone, so on a set that holds them all, the only order it can produce is the right one. *)

From Snsearch Require Export Ordering.

(** [fuel] is the length of the network, which renaming keeps. *)
Fixpoint untangle (fuel : nat) (C : network) : network :=
  match fuel, C with
  | S fuel, (i, j) :: rest =>
      if i <? j then (i, j) :: untangle fuel rest
      else (j, i) :: untangle fuel (rename (transpose i j) rest)
  | _, _ => []
  end.

Definition standardize (C : network) : network := untangle (length C) C.

Lemma untangle_spec n fuel : forall C X,
  length C = fuel -> generalized n C -> orders n C X ->
  length (untangle fuel C) = fuel /\ standard n (untangle fuel C) /\ orders n (untangle fuel C) X.
Proof.
  induction fuel as [|fuel IH]; intros [|[i j] C] X L HC O; try discriminate.
  - repeat split; trivial. constructor.
  - injection L as L. destruct (orders_turned _ _ _ _ _ HC O) as [HT OT].
    apply Forall_cons_iff in HC as [Hc HC]. apply orders_cons in O, OT. simpl in *.
    destruct (Nat.ltb_spec i j); simpl; rewrite orders_cons.
    + destruct (IH _ _ L HC O) as (-> & ? & ?). repeat split; trivial. constructor; trivial. simpl. lia.
    + rewrite <- (rename_length (transpose i j)) in L.
      destruct (IH _ _ L HT OT) as (-> & ? & ?). repeat split; trivial. constructor; trivial. simpl. lia.
Qed.

Lemma standard_orders_sorts n C X : holds_sorted X -> standard n C -> orders n C X -> sorts n C X.
Proof.
  intros HX HC O v Hv k Hk.
  apply (O (ones_from (S k))); trivial; try lia; rewrite (run_ones_from n C _ HC).
  - apply Nat.leb_gt. lia.
  - apply Nat.leb_refl.
Qed.

Theorem standardization n C X :
  holds_sorted X -> generalized n C -> orders n C X ->
  length (standardize C) = length C /\ standard n (standardize C) /\ sorts n (standardize C) X.
Proof.
  intros HX HC O. destruct (untangle_spec n _ C X eq_refl HC O) as (? & ? & ?).
  auto using standard_orders_sorts.
Qed.
