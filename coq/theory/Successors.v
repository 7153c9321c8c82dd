(** * The successors rule

    A set that is not yet done needs a first comparator. One that acts on all vectors alike,
    leaving all alone or exchanging all, can be dropped. Any other leads to a goal of the rule. *)

From Snsearch Require Export Done.

Definition settled (i j : nat) (X : vectors) : Prop := redundant (i, j) X \/ redundant (j, i) X.

Theorem successors_rule n X b :
  ~ done n X ->
  (forall i j, i < j < n -> settled i j X \/ needs n (outputs [(i, j)] X) b) ->
  needs n X (S b).
Proof.
  intros Undone Goals C. remember (length C) as size eqn:L. revert C L.
  induction size as [|size IH]; intros [|[i j] C] L HC F; try easy.
  injection L as L. destruct (finishes_turned _ _ _ _ _ HC F) as [HT FT].
  assert (LT : size = length (rename (transpose i j) C)) by now rewrite rename_length.
  apply Forall_cons_iff in HC as [Hc HC]. simpl in Hc.
  (* The first comparator may be read as (i, j) or as (j, i). *)
  assert (Cases : settled i j X \/
                  needs n (outputs [(i, j)] X) b \/ needs n (outputs [(j, i)] X) b).
  { pose proof (Goals i j). pose proof (Goals j i). unfold settled in *.
    assert (i < j < n \/ j < i < n) by lia. tauto. }
  destruct Cases as [[R | R] | [N | N]].
  - apply le_S, (IH _ L HC), (finishes_redundant _ _ _ _ R F).
  - apply le_S, (IH _ LT HT), (finishes_redundant _ _ _ _ R FT).
  - apply le_n_S. rewrite L. now apply N, finishes_cons.
  - apply le_n_S. rewrite LT. now apply N, finishes_cons.
Qed.
