(** * Following a refutation

    An oracle adds clauses one by one, each with hints: the numbers of the clauses that become unit,
    in order, once its literals are false. Nothing is searched for. The literal [2v] says that
    variable [v] is true, and [2v + 1] that it is false. *)

From Coq Require Import Bool List Uint63 PArray.
From Snsearch Require Export Table.
Import ListNotations.

Local Open Scope uint63_scope.
Local Set Warnings "-notation-overridden".
Local Notation "a .[ i ]" := (get@{Set} a i).
Local Notation "a .[ i <- x ]" := (set@{Set} a i x).

Definition clause : Set := list int.

Record addition : Set := { added : clause; hints : list int }.

(** It is asked once for each number, from the one after the formula's last clause. *)
Definition clause_oracle : Type := int -> option addition.

(** ** The program *)

(** The clause from its first literal that is not known to be false. *)
Fixpoint open_part (is_false : array bool) (c : clause) : clause :=
  match c with
  | l :: rest => if is_false.[l] then open_part is_false rest else c
  | [] => []
  end.

(** Each hinted clause must have one literal left, which is then true, until one has none. *)
Fixpoint conflicts (known : table clause) (is_false : array bool) (hinted : list int) : bool :=
  match hinted with
  | [] => false
  | number :: later =>
      match open_part is_false (lookup known number) with
      | [] => true
      | l :: rest =>
          match open_part is_false rest with
          | [] => conflicts known is_false.[l lxor 1 <- true] later
          | _ => false
          end
      end
  end.

Fixpoint falsify (c : clause) (is_false : array bool) : array bool :=
  match c with
  | [] => is_false
  | l :: rest => falsify rest is_false.[l <- true]
  end.

(** Every clause starts from the same array. Arrays are persistent, so going back to it undoes the
    writes of the clause before, and costs no more than they did. *)
Definition add_next (oracle : clause_oracle) (unknown : array bool) (known : table clause)
  : progress (table clause) bool :=
  match oracle (entries known) with
  | Some next =>
      if conflicts known (falsify (added next) unknown) (hints next)
      then match added next with [] => Stop true | _ => Continue (push known (added next)) end
      else Stop false
  | None => Stop false
  end.

Definition refuted (variables : int) (given : table clause) (oracle : clause_oracle) : bool :=
  match loop 32 (add_next oracle (make@{Set} (variables + variables) false)) given with
  | Stop verdict => verdict
  | Continue _ => false
  end.

(** ** A formula that has a solution is never refuted *)

Section Solution.

Variable solution : int -> bool.

Definition true_literal (l : int) : bool := xorb (solution (l >> 1)) (bit l 0).
Definition satisfied (c : clause) : Prop := existsb true_literal c = true.

Lemma true_opposite l : true_literal (l lxor 1) = negb (true_literal l).
Proof.
  unfold true_literal. replace ((l lxor 1) >> 1) with (l >> 1).
  - rewrite lxor_spec. now destruct (solution _), (bit l 0).
  - apply bit_ext. intro k. rewrite !bit_lsr, lxor_spec, <- !bit_lsr.
    destruct (k <=? 1 + k) eqn:Fits; rewrite bit_lsr, Fits; trivial.
    generalize (bit_lsr 1 1 k). rewrite Fits. intros <-. now rewrite bit_0, xorb_false_r.
Qed.

(** What stands in for a clause that cannot be had. *)
Definition tautology : clause := [0; 1].

Lemma tautology_satisfied : satisfied tautology.
Proof.
  unfold satisfied, tautology. cbn [existsb]. change 1 with (0 lxor 1). rewrite true_opposite.
  now destruct (true_literal 0).
Qed.

Definition right_about (is_false : array bool) : Prop :=
  forall l, is_false.[l] = true -> true_literal l = false.

Lemma right_after a l : right_about a -> true_literal l = false -> right_about a.[l <- true].
Proof.
  intros Right False k. destruct (eq_dec l k) as [<- | ?]; trivial.
  rewrite get_set_other; auto.
Qed.

Lemma open_part_same a c :
  right_about a -> existsb true_literal (open_part a c) = existsb true_literal c.
Proof.
  intro Right. induction c as [|l c IH]; trivial. cbn [open_part].
  destruct a.[l] eqn:False; trivial. cbn [existsb]. now rewrite (Right l False).
Qed.

Lemma no_conflict known hinted : all_entries satisfied known ->
  forall a, right_about a -> conflicts known a hinted = false.
Proof.
  intro Known. induction hinted as [|number later IH]; intros a Right; trivial. cbn [conflicts].
  pose proof (all_lookup _ _ number Known) as Holds. unfold satisfied in Holds.
  rewrite <- (open_part_same a) in Holds by trivial.
  destruct (open_part a (lookup _ _)) as [|l rest]; [discriminate|]. cbn [existsb] in Holds.
  rewrite <- (open_part_same a rest) in Holds by trivial. destruct (open_part a rest); trivial.
  (* All other literals are false, so the solution has this one. *)
  apply IH, right_after; trivial. rewrite true_opposite. now destruct (true_literal l).
Qed.

Lemma falsify_right c : existsb true_literal c = false ->
  forall a, right_about a -> right_about (falsify c a).
Proof.
  induction c as [|l c IH]; trivial. intros [? ?]%orb_false_elim a Right.
  now apply IH, right_after.
Qed.

Theorem never_refuted variables given oracle :
  all_entries satisfied given -> refuted variables given oracle = false.
Proof.
  intro Given. unfold refuted. set (outcome := loop _ _ _).
  assert (H : satisfies (all_entries satisfied) (eq false) outcome); [|clearbody outcome; now destruct outcome].
  apply loop_satisfies; trivial. intros known Known. unfold add_next.
  destruct (oracle _) as [next|]; [|reflexivity].
  destruct (existsb true_literal (added next)) eqn:Holds.
  - destruct (conflicts _ _ _); [|reflexivity].
    destruct (added next); [discriminate | now apply all_push].
  - (* The solution fails the new clause, so it agrees with all that is drawn from that. *)
    rewrite no_conflict; [reflexivity | trivial |]. apply falsify_right; trivial.
    intro l. now rewrite get_make.
Qed.

End Solution.
