(** * The successors rule

    A set that is not yet in order needs a first comparator. One that acts on all vectors alike,
    leaving all alone or exchanging all, can be dropped. Any other leads to a goal of the rule. *)

From Snsearch Require Export Ordering.

Definition settled (i j : nat) (X : vectors) : Prop := redundant (i, j) X \/ redundant (j, i) X.

Theorem successors_rule n X b :
  ~ orders n [] X ->
  (forall i j, i < j < n -> settled i j X \/ needs n (outputs [(i, j)] X) b) ->
  needs n X (S b).
Proof.
  intros Unordered Goals C. remember (length C) as size eqn:L. revert C L.
  induction size as [|size IH]; intros [|[i j] C] L HC O; try easy.
  injection L as L. destruct (orders_turned _ _ _ _ _ HC O) as [HT OT].
  assert (LT : size = length (rename (transpose i j) C)) by now rewrite rename_length.
  apply Forall_cons_iff in HC as [Hc HC]. simpl in Hc.
  (* The first comparator may be read as (i, j) or as (j, i). *)
  assert (Cases : settled i j X \/
                  needs n (outputs [(i, j)] X) b \/ needs n (outputs [(j, i)] X) b).
  { pose proof (Goals i j). pose proof (Goals j i). unfold settled in *.
    assert (i < j < n \/ j < i < n) by lia. tauto. }
  destruct Cases as [[R | R] | [N | N]].
  - apply le_S, (IH _ L HC), (orders_redundant _ _ _ _ R O).
  - apply le_S, (IH _ LT HT), (orders_redundant _ _ _ _ R OT).
  - apply le_n_S. rewrite L. now apply N, orders_cons.
  - apply le_n_S. rewrite LT. now apply N, orders_cons.
Qed.
