(** * Look-up by number, and a loop

    An oracle picks the entry to look up, so the proofs never need to know which entry is where.
    They need only that every entry has some property. *)

From Coq Require Import List Uint63 PArray.

Local Open Scope uint63_scope.

(** Arrays are universe polymorphic. One instance is enough, and lets arrays of arrays unify. *)
Notation array := PArray.array@{Set}.
Local Notation make := PArray.make@{Set}.
Local Set Warnings "-notation-overridden".
Local Notation "a .[ i ]" := (get@{Set} a i).
Local Notation "a .[ i <- x ]" := (set@{Set} a i x).

(** ** Primitive arrays *)

Definition every {A : Set} (P : A -> Prop) (a : array A) : Prop := forall i, P a.[i].

Lemma every_make {A : Set} (P : A -> Prop) size x : P x -> every P (make size x).
Proof. intros H i. now rewrite get_make. Qed.

Lemma every_set {A : Set} (P : A -> Prop) a i x : every P a -> P x -> every P a.[i <- x].
Proof.
  intros Ha Hx k. destruct (eq_dec i k) as [<- | ?]; [|now rewrite get_set_other].
  destruct (i <? length@{Set} a) eqn:Inside; [now rewrite get_set_same|].
  rewrite get_out_of_bounds by now rewrite length_set.
  now rewrite default_set, <- (get_out_of_bounds _ a i).
Qed.

Definition fill {A : Set} (items : list (int * A)) (a : array A) : array A :=
  fold_left (fun a item => a.[fst item <- snd item]) items a.

Lemma every_fill {A : Set} (P : A -> Prop) items :
  Forall (fun item => P (snd item)) items -> forall a, every P a -> every P (fill items a).
Proof. induction 1; simpl; auto using every_set. Qed.

(** ** Tables that grow

    A primitive array holds under 2^22 entries, so a table is an array of full pages, and one more
    page that is being filled. That one is kept apart, since each write to an array leaves garbage. *)

Record table (A : Set) : Set := { entries : int; pages : array (array A); newest : array A }.
Arguments entries {A}.
Arguments pages {A}.
Arguments newest {A}.

Definition blank {A : Set} (missing : A) : table A :=
  let page := make 0 missing in {| entries := 0; pages := make 0x10000 page; newest := page |}.

Definition lookup {A : Set} (t : table A) (i : int) : A :=
  (if i >> 16 =? (entries t - 1) >> 16 then newest t else (pages t).[i >> 16]).[i land 0xffff].

Definition push {A : Set} (t : table A) (x : A) : table A :=
  let count := entries t in
  if count land 0xffff =? 0
  then {| entries := count + 1; pages := (pages t).[(count - 1) >> 16 <- newest t];
          newest := make 0x10000 x |}
  else {| entries := count + 1; pages := pages t; newest := (newest t).[count land 0xffff <- x] |}.

Definition all_entries {A : Set} (P : A -> Prop) (t : table A) : Prop :=
  every (every P) (pages t) /\ every P (newest t).

Lemma all_lookup {A : Set} (P : A -> Prop) t i : all_entries P t -> P (lookup t i).
Proof. intros [Full Newest]. unfold lookup. destruct (_ =? _); [apply Newest | apply Full]. Qed.

Lemma all_blank {A : Set} (P : A -> Prop) missing : P missing -> all_entries P (blank missing).
Proof. intro H. split; [apply every_make|]; now apply every_make. Qed.

Lemma all_push {A : Set} (P : A -> Prop) t x : all_entries P t -> P x -> all_entries P (push t x).
Proof.
  intros [Full Newest] Hx. unfold push. destruct (_ =? 0); split; cbn [pages newest];
    auto using (every_set (every P)), (every_set P), (every_make P).
Qed.

Lemma all_pushed {A B : Set} (P : A -> Prop) (f : B -> A) l :
  (forall b, In b l -> P (f b)) ->
  forall t, all_entries P t -> all_entries P (fold_left (fun t b => push t (f b)) l t).
Proof. induction l; simpl; auto 7 using all_push. Qed.

(** ** A loop of up to 2^[doublings] rounds, which stops early when a round says so *)

Inductive progress (State Result : Type) : Type :=
| Continue (s : State)
| Stop (r : Result).
Arguments Continue {State Result}.
Arguments Stop {State Result}.

Fixpoint loop {State Result} (doublings : nat) (round : State -> progress State Result) (s : State)
  : progress State Result :=
  match doublings with
  | O => round s
  | S doublings =>
      match loop doublings round s with
      | Continue s => loop doublings round s
      | Stop r => Stop r
      end
  end.

Definition satisfies {State Result} (Invariant : State -> Prop) (Goal : Result -> Prop)
  (p : progress State Result) : Prop :=
  match p with Continue s => Invariant s | Stop r => Goal r end.

Lemma loop_satisfies {State Result} (Invariant : State -> Prop) (Goal : Result -> Prop)
  (round : State -> progress State Result) :
  (forall s, Invariant s -> satisfies Invariant Goal (round s)) ->
  forall doublings s, Invariant s -> satisfies Invariant Goal (loop doublings round s).
Proof.
  intro H. induction doublings as [|doublings IH]; trivial.
  intros s Next%IH. simpl. destruct (loop doublings round s); auto.
Qed.
