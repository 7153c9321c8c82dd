(** * Facts, and how they are stored

    A long derivation keeps tens of millions of facts, nearly all of 7 to 9 channels. Each of those
    is stored as one block of words with no pointer in it. A word has 63 bits, so it takes two of a
    bitmap's words but for one bit, which goes to a spare word beside the bound.

    The packing needs no proof. A derivation's checker packs a fact first, and then checks what
    [unpack] gives. A log's compares that with the set. *)

From Snsearch Require Export Bitmap.

Local Open Scope uint63_scope.

(** The statement "s(set) >= bound", or "d(set) >= bound". *)
Record fact : Set := { fact_width : nat; fact_set : bitmap; fact_bound : int }.

Inductive packed : Set :=
| Loose (f : fact)
| Absent (number : int)
| Seven (spare a b : int)
| Eight (spare a b c d : int)
| Nine (spare a b c d e f g h : int)
| Wider (low high : packed).

(** A leaf is two words, and two bits of the spare word from bit [first] on. The bound is below them. *)
Definition front (t : bitmap) : int := (word0 t land all_vectors) lor (word1 t << 32).
Definition rear (t : bitmap) : int := (word2 t land all_vectors) lor (word3 t << 32).
Definition left_over (t : bitmap) : int := ((word1 t >> 31) land 1) lor ((word3 t >> 30) land 2).

Definition leaf (spare first x y : int) : bitmap :=
  Leaf x ((x >> 32) lor ((spare >> first) << 31)) y ((y >> 32) lor ((spare >> (first + 1)) << 31)).

(** For a set of [7 + height] channels. *)
Fixpoint pack_set (height : nat) (bound : int) (t : bitmap) : packed :=
  let l := low t in let h := high t in
  match height with
  | 0%nat => Seven (bound lor (left_over t << 8)) (front t) (rear t)
  | 1%nat =>
      Eight (bound lor (left_over l << 8) lor (left_over h << 10)) (front l) (rear l) (front h) (rear h)
  | 2%nat =>
      let a := low l in let b := high l in let c := low h in let d := high h in
      Nine (bound lor (left_over a << 8) lor (left_over b << 10)
                  lor (left_over c << 12) lor (left_over d << 14))
           (front a) (rear a) (front b) (rear b) (front c) (rear c) (front d) (rear d)
  | S height => Wider (pack_set height bound l) (pack_set height bound h)
  end.

Definition pack (f : fact) : packed :=
  if (7 <=? fact_width f)%nat && (fact_bound f <? 256)
  then pack_set (fact_width f - 7) (fact_bound f) (fact_set f)
  else Loose f.

Definition unpack8 := Eval cbv in fun s a b c d => flatten 1 (Node (leaf s 8 a b) (leaf s 10 c d)).
Definition unpack9 := Eval cbv in fun s a b c d e f g h =>
  flatten 2 (Node (Node (leaf s 8 a b) (leaf s 10 c d)) (Node (leaf s 12 e f) (leaf s 14 g h))).

Fixpoint unpack (p : packed) : fact :=
  match p with
  | Loose f => f
  | Absent _ => {| fact_width := 0; fact_set := empty; fact_bound := 0 |}
  | Seven s a b => {| fact_width := 7; fact_set := leaf s 8 a b; fact_bound := s land 255 |}
  | Eight s a b c d => {| fact_width := 8; fact_set := unpack8 s a b c d; fact_bound := s land 255 |}
  | Nine s a b c d e f g h =>
      {| fact_width := 9; fact_set := unpack9 s a b c d e f g h; fact_bound := s land 255 |}
  | Wider l h =>
      let f := unpack l in
      {| fact_width := S (fact_width f); fact_set := Node (fact_set f) (fact_set (unpack h));
         fact_bound := fact_bound f |}
  end.

(** False only for [Absent]. The comparisons always hold: they are there to read both ends of a block.
    A loop of just this test lets the processor fetch many blocks from memory at once. *)
Definition is_there (p : packed) : bool :=
  match p with
  | Absent _ => false
  | Eight s _ _ _ last | Nine s _ _ _ _ _ _ _ last => s land last <=? s
  | _ => true
  end.

(** ** A quick test of the width, which as a number takes a step for each channel *)

Definition sample_of (n : nat) : packed :=
  match n with
  | 7%nat => Seven 0 0 0
  | 8%nat => Eight 0 0 0 0 0
  | 9%nat => Nine 0 0 0 0 0 0 0 0 0
  | _ => Absent 0
  end.

Definition same_shape (sample p : packed) : bool :=
  match sample, p with
  | Seven _ _ _, Seven _ _ _ | Eight _ _ _ _ _, Eight _ _ _ _ _
  | Nine _ _ _ _ _ _ _ _ _, Nine _ _ _ _ _ _ _ _ _ => true
  | _, _ => false
  end.

Lemma same_shape_width n p : same_shape (sample_of n) p = true -> fact_width (unpack p) = n.
Proof. do 10 try destruct n as [|n]; try discriminate; now destruct p. Qed.

(** ** A set alone *)

Definition unpack_set (p : packed) : bitmap := fact_set (unpack p).

Definition pack_exactly (d : nat) (t : bitmap) : packed :=
  let p := pack_set d 0 t in let back := unpack_set p in
  if subset d back t && subset d t back then p
  else Loose {| fact_width := 0; fact_set := t; fact_bound := 0 |}.

Lemma unpack_exactly d t v : members d (unpack_set (pack_exactly d t)) v <-> members d t v.
Proof.
  unfold pack_exactly. destruct (_ && _) eqn:Same; [|reflexivity].
  rewrite andb_true_iff, !subset_spec in Same. split; apply Same.
Qed.
