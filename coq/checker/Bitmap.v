(** * Sets as trees of words

    A bitmap of height [d] is a set on [7 + d] channels. A leaf covers channels 0 to 6 in four words,
    and each node above it branches on one more channel. A set on fewer than 7 channels is a leaf
    that does not depend on the others.

    Nearly all sets have 7 to 9 channels, so a tree of height 1 or 2 may also be *flat*: one block of
    words. Each operation is defined and proved on trees, and Coq itself then unfolds it into
    straight-line code for flat ones.

    Every tree is a set at every height, because a leaf stands for both of its halves and anything
    else in a leaf's place is empty. So there is no shape to check, whatever an oracle hands over. *)

From Snsearch Require Export Word.

Inductive bitmap : Type :=
| Leaf (a b c d : int)
| Flat8 (a b c d e f g h : int)
| Flat9 (a b c d e f g h i j k l m n o p : int)
| Node (low high : bitmap).

Definition low (t : bitmap) : bitmap :=
  match t with
  | Leaf _ _ _ _ => t
  | Flat8 a b c d _ _ _ _ => Leaf a b c d
  | Flat9 a b c d e f g h _ _ _ _ _ _ _ _ => Flat8 a b c d e f g h
  | Node l _ => l
  end.

Definition high (t : bitmap) : bitmap :=
  match t with
  | Leaf _ _ _ _ => t
  | Flat8 _ _ _ _ e f g h => Leaf e f g h
  | Flat9 _ _ _ _ _ _ _ _ i j k l m n o p => Flat8 i j k l m n o p
  | Node _ h => h
  end.

Definition word0 t : int := match t with Leaf x _ _ _ => x | _ => 0 end.
Definition word1 t : int := match t with Leaf _ x _ _ => x | _ => 0 end.
Definition word2 t : int := match t with Leaf _ _ x _ => x | _ => 0 end.
Definition word3 t : int := match t with Leaf _ _ _ x => x | _ => 0 end.

Local Open Scope nat_scope.

Fixpoint mem (d : nat) (t : bitmap) (v : vector) : bool :=
  match d with
  | 0 => holds (if v 6 then if v 5 then word3 t else word2 t
                else if v 5 then word1 t else word0 t) v
  | S d => mem d (if v (7 + d) then high t else low t) v
  end.

(** The set that a bitmap stands for. *)
Definition members (d : nat) (t : bitmap) : vectors := fun v => mem d t v = true.

Lemma mem_ext d : forall t u v, (forall k, k < 7 + d -> u k = v k) -> mem d t u = mem d t v.
Proof.
  induction d as [|d IH]; intros t u v E; cbn [mem]; rewrite !E by lia.
  - apply holds_ext. intros. apply E. lia.
  - apply IH. intros. apply E. lia.
Qed.

(** Proves that one word or tree is asked about two vectors that agree where it looks. *)
Ltac same_vector :=
  first [apply holds_ext | apply mem_ext]; intros ? ?; unfold assign, swap, transpose;
  compare_channels.

Lemma assign_same i b v : assign i b v i = b.
Proof. unfold assign. compare_channels. Qed.

Lemma assign_other i b v k : k <> i -> assign i b v k = v k.
Proof. unfold assign. compare_channels. Qed.

(** ** Flat trees *)

(** The same set, flat from height 2 down. *)
Fixpoint flatten (d : nat) (t : bitmap) : bitmap :=
  let l := low t in let h := high t in
  match d with
  | 0 => t
  | 1 => Flat8 (word0 l) (word1 l) (word2 l) (word3 l) (word0 h) (word1 h) (word2 h) (word3 h)
  | 2 => let a := low l in let b := high l in let c := low h in let d := high h in
         Flat9 (word0 a) (word1 a) (word2 a) (word3 a) (word0 b) (word1 b) (word2 b) (word3 b)
               (word0 c) (word1 c) (word2 c) (word3 c) (word0 d) (word1 d) (word2 d) (word3 d)
  | S (S (S _) as d) => Node (flatten d l) (flatten d h)
  end.

Lemma height_ind (P : nat -> Prop) :
  P 0 -> P 1 -> P 2 -> (forall d, P (2 + d) -> P (S (2 + d))) -> forall d, P d.
Proof. intros ? ? ? Step [|[|d]]; trivial. induction d; trivial. now apply Step. Qed.

Lemma mem_flatten d v : forall t, mem d (flatten d t) v = mem d t v.
Proof.
  induction d as [| | |d IH] using height_ind; intro t; trivial.
  - cbn [mem flatten Nat.add]. now destruct (v 7).
  - cbn [mem flatten Nat.add]. now destruct (v 8), (v 7).
  - change (mem (2 + d) (if v (9 + d) then flatten (2 + d) (high t) else flatten (2 + d) (low t)) v
            = mem (2 + d) (if v (9 + d) then high t else low t) v).
    destruct (v (9 + d)); apply IH.
Qed.

(** Shows [use] the words of a flat tree, so that unfolding it leaves only arithmetic on those. *)
Definition spread {A} (d : nat) (t : bitmap) (use : bitmap -> A) (otherwise : A) : A :=
  match d, t with
  | 0, Leaf a b c d => use (Leaf a b c d)
  | 1, Flat8 a b c d e f g h => use (Flat8 a b c d e f g h)
  | 2, Flat9 a b c d e f g h i j k l m n o p => use (Flat9 a b c d e f g h i j k l m n o p)
  | _, _ => otherwise
  end.

Lemma spread_same {A} d t (use : bitmap -> A) result : use t = result -> spread d t use result = result.
Proof. now destruct d as [|[|[|d]]], t. Qed.

(** ** No vectors, and all *)

Definition empty : bitmap := Leaf 0 0 0 0.
Definition full : bitmap := Leaf all_vectors all_vectors all_vectors all_vectors.

Lemma mem_empty d v : mem d empty v = false.
Proof.
  induction d; cbn [mem]; [destruct (v 6), (v 5); apply bit_0 | now destruct (v (7 + d))].
Qed.

Lemma mem_full d v : mem d full v = true.
Proof.
  induction d; cbn [mem]; [destruct (v 6), (v 5); apply holds_all | now destruct (v (7 + d))].
Qed.

(** ** Union and intersection *)

(** The vectors of [s] or of [t] that are in [sieve]: both operations in one pass. *)
Fixpoint sift_tree (d : nat) (s t sieve : bitmap) : bitmap :=
  match d with
  | 0 => let at_word (word : bitmap -> int) := ((word s lor word t) land word sieve)%uint63 in
         Leaf (at_word word0) (at_word word1) (at_word word2) (at_word word3)
  | S d => Node (sift_tree d (low s) (low t) (low sieve)) (sift_tree d (high s) (high t) (high sieve))
  end.

Definition sift_slowly d s t u : bitmap := flatten d (sift_tree d s t u).

Definition sift_flat d s t u : bitmap :=
  let slow := sift_slowly d s t u in
  spread d s (fun s => spread d t (fun t => spread d u (fun u =>
    flatten d (sift_tree d s t u)) slow) slow) slow.

Definition sift7 := Eval cbv -[sift_slowly] in sift_flat 0.
Definition sift8 := Eval cbv -[sift_slowly] in sift_flat 1.
Definition sift9 := Eval cbv -[sift_slowly] in sift_flat 2.

Fixpoint sift (d : nat) (s t u : bitmap) : bitmap :=
  match d with
  | 0 => sift7 s t u
  | 1 => sift8 s t u
  | 2 => sift9 s t u
  | S (S (S _) as d) => Node (sift d (low s) (low t) (low u)) (sift d (high s) (high t) (high u))
  end.

Lemma sift_same d : forall s t u, sift d s t u = sift_slowly d s t u.
Proof.
  assert (Flat : forall d s t u, sift_flat d s t u = sift_slowly d s t u)
    by (intros; now do 3 apply spread_same).
  induction d as [| | |d IH] using height_ind; [exact (Flat 0) | exact (Flat 1) | exact (Flat 2) |].
  intros. exact (f_equal2 Node (IH _ _ _) (IH _ _ _)).
Qed.

Lemma mem_sift d v s t sieve : mem d (sift d s t sieve) v = (mem d s v || mem d t v) && mem d sieve v.
Proof.
  rewrite sift_same. unfold sift_slowly. rewrite mem_flatten. revert s t sieve.
  induction d as [|d IH]; intros; cbn [mem sift_tree].
  - unfold holds. rewrite <- lor_spec, <- land_spec. now destruct (v 6), (v 5).
  - destruct (v (7 + d)); apply IH.
Qed.

Definition union (d : nat) (s t : bitmap) : bitmap := sift d s t full.
Definition inter (d : nat) (s t : bitmap) : bitmap := sift d s s t.

Lemma mem_union d s t v : mem d (union d s t) v = mem d s v || mem d t v.
Proof. unfold union. now rewrite mem_sift, mem_full, andb_true_r. Qed.

Lemma mem_inter d s t v : mem d (inter d s t) v = mem d s v && mem d t v.
Proof. unfold inter. now rewrite mem_sift, orb_diag. Qed.

Definition inter_all (d : nat) : list bitmap -> bitmap := fold_right (inter d) full.

Lemma members_inter_all {A} d (f : A -> bitmap) l v :
  members d (inter_all d (map f l)) v <-> forall a, In a l -> members d (f a) v.
Proof.
  rewrite <- Forall_forall. unfold members. induction l as [|a l IH]; simpl.
  - split; auto using mem_full.
  - now rewrite mem_inter, andb_true_iff, Forall_cons_iff, IH.
Qed.

(** ** Inclusion *)

Lemma no_vectors_lor x y : no_vectors (x lor y) = no_vectors x && no_vectors y.
Proof.
  apply eq_true_iff_eq. unfold no_vectors. rewrite andb_true_iff, !Uint63.eqb_spec.
  assert (Bits : forall z, z = 0%uint63 <-> forall k, bit z k = false).
  { split; [intros ->; apply bit_0 | intro H; apply bit_ext; intro; now rewrite H, bit_0]. }
  rewrite !Bits. setoid_rewrite land_spec. setoid_rewrite lor_spec.
  setoid_rewrite andb_orb_distrib_l. setoid_rewrite orb_false_iff. firstorder.
Qed.

(** All words of [s] without [t], laid over each other. *)
Fixpoint excess (d : nat) (s t : bitmap) : int :=
  match d with
  | O => beyond (word0 s) (word0 t) lor beyond (word1 s) (word1 t)
         lor beyond (word2 s) (word2 t) lor beyond (word3 s) (word3 t)
  | S d => excess d (low s) (low t) lor excess d (high s) (high t)
  end%uint63.

Definition subset_slowly d s t : bool := no_vectors (excess d s t).

Definition subset_flat d s t : bool :=
  let slow := subset_slowly d s t in
  spread d s (fun s => spread d t (fun t => no_vectors (excess d s t)) slow) slow.

Definition subset7 := Eval cbv -[subset_slowly] in subset_flat 0.
Definition subset8 := Eval cbv -[subset_slowly] in subset_flat 1.
Definition subset9 := Eval cbv -[subset_slowly] in subset_flat 2.

Fixpoint subset (d : nat) (s t : bitmap) : bool :=
  match d with
  | 0 => subset7 s t
  | 1 => subset8 s t
  | 2 => subset9 s t
  | S (S (S _) as d) => subset d (low s) (low t) && subset d (high s) (high t)
  end.

Lemma subset_same d : forall s t, subset d s t = no_vectors (excess d s t).
Proof.
  assert (Flat : forall d s t, subset_flat d s t = subset_slowly d s t)
    by (intros; now do 2 apply spread_same).
  induction d as [| | |d IH] using height_ind; [exact (Flat 0) | exact (Flat 1) | exact (Flat 2) |].
  intros. refine (eq_trans (f_equal2 andb (IH _ _) (IH _ _)) _). symmetry. apply no_vectors_lor.
Qed.

Lemma subset_spec d s t : subset d s t = true <-> forall v, members d s v -> members d t v.
Proof.
  rewrite subset_same. unfold members. revert s t.
  induction d as [|d IH]; intros s t; cbn [excess mem]; rewrite !no_vectors_lor, !andb_true_iff.
  - rewrite !within_spec. split.
    + intros [[[? ?] ?] ?] v. destruct (v 6), (v 5); auto.
    + intro H. assert (Each := fun b6 b5 v => H (assign 6 b6 (assign 5 b5 v))).
      repeat split;
        [exact (Each false false) | exact (Each false true)
        | exact (Each true false) | exact (Each true true)].
  - rewrite !IH. split.
    + intros [? ?] v. destruct (v (7 + d)); auto.
    + intro H. assert (Each := fun b v => H (assign (7 + d) b v)).
      split; intro v; [specialize (Each false v) | specialize (Each true v)];
        rewrite assign_same, !(mem_ext d _ (assign _ _ v) v) in Each;
        trivial; intros; apply assign_other; lia.
Qed.

(** A test that looks at [n] channels holds of all vectors, or there is one that fails it. *)
Lemma try_all n : forall test : vector -> bool, (forall u v, agree n u v -> test u = test v) ->
  (forall v, test v = true) \/ exists v, test v = false.
Proof.
  induction n as [|n IH]; intros test Ext.
  - destruct (test (fun _ => false)) eqn:One; [left | eauto]. intro v. rewrite <- One. now apply Ext.
  - destruct (IH (fun v => test (assign n false v) && test (assign n true v))) as [All | [v Fails]].
    + intros u v E. f_equal; apply Ext; intros k ?; unfold assign; compare_channels; apply E; lia.
    + left. intro v.
      rewrite (Ext v (assign n (v n) v)) by (intros k _; unfold assign; compare_channels).
      destruct (andb_prop _ _ (All v)), (v n); trivial.
    + apply andb_false_elim in Fails as [? | ?]; eauto.
Qed.

Lemma subset_false d s t : subset d s t = false -> exists v, mem d s v = true /\ mem d t v = false.
Proof.
  intro Fails. destruct (try_all (7 + d) (fun v => implb (mem d s v) (mem d t v))) as [All | [v Out]].
  - intros u v E. f_equal; now apply mem_ext.
  - rewrite (proj2 (subset_spec d s t)) in Fails; [discriminate|].
    intros v Hv. specialize (All v). now rewrite Hv in All.
  - exists v. now destruct (mem d s v), (mem d t v).
Qed.

(** ** Negating every vector *)

Fixpoint complement_tree (d : nat) (t : bitmap) : bitmap :=
  match d with
  | 0 => Leaf (reverse_bits (word3 t)) (reverse_bits (word2 t))
              (reverse_bits (word1 t)) (reverse_bits (word0 t))
  | S d => Node (complement_tree d (high t)) (complement_tree d (low t))
  end.

Definition complement_slowly d t : bitmap := flatten d (complement_tree d t).

Definition complement_flat d t : bitmap :=
  spread d t (fun t => flatten d (complement_tree d t)) (complement_slowly d t).

Definition complement7 := Eval cbv -[complement_slowly reverse_bits] in complement_flat 0.
Definition complement8 := Eval cbv -[complement_slowly reverse_bits] in complement_flat 1.
Definition complement9 := Eval cbv -[complement_slowly reverse_bits] in complement_flat 2.

Fixpoint complement (d : nat) (t : bitmap) : bitmap :=
  match d with
  | 0 => complement7 t
  | 1 => complement8 t
  | 2 => complement9 t
  | S (S (S _) as d) => Node (complement d (high t)) (complement d (low t))
  end.

Lemma complement_same d : forall t, complement d t = complement_slowly d t.
Proof.
  assert (Flat : forall d t, complement_flat d t = complement_slowly d t)
    by (intros; now apply spread_same).
  induction d as [| | |d IH] using height_ind; [exact (Flat 0) | exact (Flat 1) | exact (Flat 2) |].
  intros. exact (f_equal2 Node (IH _) (IH _)).
Qed.

Lemma mem_complement d v t : mem d (complement d t) v = mem d t (negate v).
Proof.
  rewrite complement_same. unfold complement_slowly. rewrite mem_flatten. revert t.
  induction d as [|d IH]; intro t; cbn [mem complement_tree].
  - rewrite <- holds_reverse_bits. unfold negate. now destruct (v 6), (v 5).
  - rewrite <- IH. unfold negate. now destruct (v (7 + d)).
Qed.

Lemma mem_complement_negate d t v : mem d (complement d t) (negate v) = mem d t v.
Proof. rewrite mem_complement. apply mem_ext. intros. apply negb_involutive. Qed.

(** ** Counting *)

Fixpoint count (d : nat) (t : bitmap) : int :=
  match d with
  | O => count_bits (word0 t) + count_bits (word1 t) + count_bits (word2 t) + count_bits (word3 t)
  | S d => count d (low t) + count d (high t)
  end%uint63.
