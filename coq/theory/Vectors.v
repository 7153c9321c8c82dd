(** * Networks on 0/1 vectors

    A vector gives a bit to every channel, and a set of vectors is a predicate. Statements about
    [n] channels ignore the others. Vectors are compared channel by channel, with [==], so no axiom
    of extensionality is needed. *)

From Coq Require Export Bool List PeanoNat Lia.
From Snsearch Require Export Spec.
Export ListNotations.

Definition vector : Type := nat -> bool.
Definition vectors : Type := vector -> Prop.

Notation "u == v" := (forall k : nat, u k = v k) (at level 70).

Definition agree (n : nat) (u v : vector) : Prop := forall k, k < n -> u k = v k.

(** Wherever [u] has a 1, so has [v]. *)
Definition below (u v : vector) : Prop := forall k, u k = true -> v k = true.

Definition assign (i : nat) (b : bool) (v : vector) : vector := fun k => if k =? i then b else v k.

Definition negate (v : vector) : vector := fun k => negb (v k).

(** Splits on every comparison of channels, innermost first, and drops the impossible cases. *)
Ltac compare_channels :=
  repeat match goal with
  | |- context [?a =? ?b] =>
      lazymatch constr:((a, b)) with context [if _ then _ else _] => fail | _ => idtac end;
      destruct (Nat.eqb_spec a b); try subst; try congruence; try lia
  end.

(** ** Running a network *)

Definition apply (c : comparator) (v : vector) : vector := fun k =>
  let (i, j) := c in if k =? i then v i && v j else if k =? j then v i || v j else v k.

Fixpoint run (C : network) (v : vector) : vector :=
  match C with
  | [] => v
  | c :: rest => run rest (apply c v)
  end.

Lemma apply_ext c u v : u == v -> apply c u == apply c v.
Proof. intros E k. destruct c. simpl. now rewrite !E. Qed.

Lemma run_ext C : forall u v, u == v -> run C u == run C v.
Proof. induction C; simpl; auto using apply_ext. Qed.

Lemma run_agree n C : generalized n C -> forall u v, agree n u v -> agree n (run C u) (run C v).
Proof.
  induction 1 as [|[i j] C Hc _ IH]; intros u v E; trivial.
  simpl in *. apply IH. intros k Hk. simpl. now rewrite !E by lia.
Qed.

Lemma run_below C : forall u v, below u v -> below (run C u) (run C v).
Proof.
  induction C as [|[i j] C IH]; intros u v B; trivial. simpl. apply IH. intro k. simpl.
  destruct (k =? i), (k =? j); rewrite ?andb_true_iff, ?orb_true_iff; intuition.
Qed.

Lemma run_app C D : forall v, run (C ++ D) v = run D (run C v).
Proof. induction C; simpl; auto. Qed.

Lemma standard_generalized n C : standard n C -> generalized n C.
Proof. apply Forall_impl. lia. Qed.

(** ** Output sets *)

Definition outputs (C : network) (X : vectors) : vectors :=
  fun u => exists v, X v /\ u == run C v.

Lemma outputs_intro C (X : vectors) v : X v -> outputs C X (run C v).
Proof. now exists v. Qed.

Lemma outputs_app C D X u : outputs (C ++ D) X u <-> outputs D (outputs C X) u.
Proof.
  split.
  - intros (v & Hv & E). rewrite run_app in E. exists (run C v). auto using outputs_intro.
  - intros (m & (v & Hv & Em) & E). exists v. split; trivial.
    intro k. rewrite run_app, E. now apply run_ext.
Qed.

(** ** Redundant comparators *)

Definition in_order (i j : nat) (v : vector) : Prop := v i = true -> v j = true.

(** A comparator is redundant on a set if it changes none of its vectors. *)
Definition redundant (c : comparator) (X : vectors) : Prop :=
  forall v, X v -> in_order (fst c) (snd c) v.

Lemma apply_in_order c v : in_order (fst c) (snd c) v -> apply c v == v.
Proof.
  destruct c as [i j]. unfold in_order. simpl. intros H k.
  compare_channels; destruct (v i), (v j); auto; discriminate H; auto.
Qed.

Lemma run_redundant c C X v : redundant c X -> X v -> run (c :: C) v == run C v.
Proof. intros R Hv. simpl. apply run_ext, apply_in_order, R, Hv. Qed.

(** ** Sorting *)

Definition sorted (n : nat) (v : vector) : Prop := forall k, S k < n -> in_order k (S k) v.

Definition sorts (n : nat) (C : network) (X : vectors) : Prop :=
  forall v, X v -> sorted n (run C v).

Lemma sorted_ext n u v : u == v -> sorted n u -> sorted n v.
Proof. intros E H k. unfold in_order. rewrite <- !E. apply H. Qed.

Lemma sorted_in_order n v i j : sorted n v -> i <= j -> j < n -> in_order i j v.
Proof. intros H. induction 1; intros ? ?; trivial. apply H; trivial. apply IHle; trivial. lia. Qed.

Lemma sorts_app n C D X : sorts n (C ++ D) X <-> sorts n D (outputs C X).
Proof.
  split.
  - intros H u (v & Hv & E). apply sorted_ext with (run (C ++ D) v); auto.
    rewrite run_app. now apply run_ext.
  - intros H v Hv. rewrite run_app. apply H, outputs_intro, Hv.
Qed.

(** The sorted vector whose ones begin at channel [t]. No standard network changes it. *)
Definition ones_from (t : nat) : vector := fun k => t <=? k.

Lemma ones_from_in_order t i j : i <= j -> in_order i j (ones_from t).
Proof. unfold in_order, ones_from. rewrite !Nat.leb_le. lia. Qed.

Lemma run_ones_from n C t : standard n C -> run C (ones_from t) == ones_from t.
Proof.
  induction 1 as [|c C Hc _ IH]; intro k; trivial.
  rewrite <- IH. simpl. apply run_ext, apply_in_order, ones_from_in_order. lia.
Qed.
