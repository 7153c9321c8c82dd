(** * The clauses rule, on bitmaps

    The checker builds the formula of [Formula.v] from the step's set, and numbers its variables as
    docs/depth.md does. No proof rests on that arithmetic. A table says what each number stands
    for, and a clause is kept only if each of its numbers stands for the variable that was meant. *)

From Snsearch Require Export Premise Refutation Formula.

Local Open Scope nat_scope.

(** ** The vectors of a set *)

Fixpoint word_of (n : nat) : int := match n with O => 0 | S n => word_of n + 1 end%uint63.

(** A vector's place in its set, and its bits. *)
Definition name : Set := int * int.

Definition spelt (x : int) : vector := fun c => bit x (word_of c).
Definition named (k : name) : vector := spelt (snd k).

(** The numbers of [n] more binary digits after those of [x], in ascending order, that pass [test]. *)
Fixpoint passing (test : int -> bool) (n : nat) (x : int) (later : list int) : list int :=
  match n with
  | O => if test x then x :: later else later
  | S n => passing test n (x + x) (passing test n (x + x + 1) later)
  end%uint63.

Fixpoint numbered (first : int) (xs : list int) : list name :=
  match xs with
  | [] => []
  | x :: rest => (first, x) :: numbered (first + 1) rest
  end%uint63.

Definition names_of (n : nat) (t : bitmap) : list name :=
  numbered 0 (passing (fun x => mem (height_of n) t (spelt x)) n 0 []).

(** ** The numbers of the variables *)

Definition number_of (w layers : int) (x : variable name) : int :=
  match x with
  | Pair l i j => (2 * word_of l * w + word_of i) * w + word_of j
  | Reach l c d => ((2 * word_of l + 1) * w + word_of c) * w + word_of d
  | Value k l c => 2 * layers * w * w + (fst k * (layers + 1) + word_of l) * w + word_of c
  end%uint63.

(** All variables in the order of their numbers. *)
Definition meanings_of (n layers : nat) (ks : list name) : table (variable name) :=
  let rows f count := flat_map (fun row => map (f row) (seq 0 n)) (seq 0 count) in
  let of_layer t l := fold_left push (rows (Pair l) n ++ rows (Reach l) n) t in
  let of_vector t k := fold_left push (rows (Value k) (S layers)) t in
  fold_left of_vector ks (fold_left of_layer (seq 0 layers) (blank (Pair 0 0 0))).

Definition same_variable (x y : variable name) : bool :=
  match x, y with
  | Pair a b c, Pair a' b' c' | Reach a b c, Reach a' b' c' => (a =? a') && (b =? b') && (c =? c')
  | Value (k, v) l c, Value (k', v') l' c' =>
      (k =? k')%uint63 && (v =? v')%uint63 && (l =? l') && (c =? c')
  | _, _ => false
  end.

Lemma same_variable_sound x y : same_variable x y = true -> x = y.
Proof.
  destruct x as [| |[]], y as [| |[]]; try discriminate; cbn [same_variable];
    rewrite !andb_true_iff, !Nat.eqb_eq, ?Uint63.eqb_spec; intuition congruence.
Qed.

Section Encoding.

Variables (number : variable name -> int) (meanings : table (variable name)).

Definition code_of (lit : literal name) : int :=
  (2 * number (snd lit) + if fst lit then 0 else 1)%uint63.

Definition faithful (lit : literal name) : bool :=
  let code := code_of lit in
  same_variable (lookup meanings (code >> 1)) (snd lit) && xorb (bit code 0) (fst lit).

Definition encode (c : list (literal name)) : clause :=
  if forallb faithful c then map code_of c else tautology.

Definition load (parts : list (unit -> list (list (literal name)))) : table clause :=
  fold_left (fun t part => fold_left (fun t c => push t (encode c)) (part tt) t) parts
    (blank tautology).

(** Layers that satisfy the formula give each number the truth of what it stands for. *)
Variable ls : nat -> layer.
Let solution (v : int) : bool := truth named ls (lookup meanings v).

Lemma encode_satisfied c : true_clause named ls c -> satisfied solution (encode c).
Proof.
  unfold encode. destruct (forallb _ c) eqn:All; [|intro; apply tautology_satisfied].
  intros (lit & Hl & Holds%eqb_prop)%existsb_exists. apply existsb_exists. exists (code_of lit).
  split; [now apply in_map|]. rewrite forallb_forall in All.
  apply All, andb_prop in Hl as [Same%same_variable_sound Sign].
  unfold true_literal, solution. now rewrite Same, Holds, xorb_comm.
Qed.

Lemma load_satisfied parts : Forall (fun part => Forall (true_clause named ls) (part tt)) parts ->
  all_entries (satisfied solution) (load parts).
Proof.
  intro All. unfold load. generalize (all_blank _ _ (tautology_satisfied solution)).
  generalize (blank tautology). induction All as [|part parts Part _ IH]; intros t Known; trivial.
  rewrite Forall_forall in Part. apply IH, all_pushed; auto using encode_satisfied.
Qed.

End Encoding.

(** ** The rule *)

Definition clauses (n : nat) (t : bitmap) (bound : int) (oracle : clause_oracle) : bool :=
  match value bound with
  | 0 => false
  | S layers =>
      let ks := names_of n t in let holds := mem (height_of n) t in
      forallb (fun k => holds (named k) && holds (sorted_as n (named k))) ks &&
      let meanings := meanings_of n layers ks in
      let number := number_of (word_of n) (word_of layers) in
      refuted (entries meanings) (load number meanings (formula named n layers ks)) oracle
  end.

Theorem clauses_sound n t bound oracle :
  clauses n t bound oracle = true -> deep n (set_of n t) (value bound).
Proof.
  unfold clauses. destruct (value bound) as [|layers]; [discriminate|].
  intros [Members Refuted]%andb_prop. rewrite forallb_forall in Members.
  apply (clauses_rule named n _ layers (names_of n t)).
  - now intros k ?%Members%andb_prop.
  - intros ls Solves. erewrite never_refuted in Refuted; [discriminate|].
    apply load_satisfied, Solves.
Qed.
