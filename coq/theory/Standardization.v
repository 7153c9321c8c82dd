(** * Standardization

    Going from left to right, turn each reversed comparator round and exchange its two channels in
    the rest of the network. That only reorders the outputs, so the set is still done. *)

From Snsearch Require Export Done.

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
  length C = fuel -> generalized n C -> finishes n C X ->
  length (untangle fuel C) = fuel /\ standard n (untangle fuel C) /\ finishes n (untangle fuel C) X.
Proof.
  induction fuel as [|fuel IH]; intros [|[i j] C] X L HC F; try discriminate.
  - repeat split; trivial. constructor.
  - injection L as L. destruct (finishes_turned _ _ _ _ _ HC F) as [HT FT].
    apply Forall_cons_iff in HC as [Hc HC]. apply finishes_cons in F, FT. simpl in *.
    destruct (Nat.ltb_spec i j); simpl; rewrite finishes_cons.
    + destruct (IH _ _ L HC F) as (-> & ? & ?). repeat split; trivial. constructor; trivial. simpl. lia.
    + rewrite <- (rename_length (transpose i j)) in L.
      destruct (IH _ _ L HT FT) as (-> & ? & ?). repeat split; trivial. constructor; trivial.
      simpl. lia.
Qed.

Theorem standardization n C X :
  generalized n C -> finishes n C X ->
  length (standardize C) = length C /\ standard n (standardize C) /\ finishes n (standardize C) X.
Proof. now apply untangle_spec. Qed.
