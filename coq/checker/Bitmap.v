(** * Sets as trees of words

    A bitmap of height [d] is a set on [7 + d] channels. A leaf covers channels 0 to 6 in four words,
    and each node above it branches on one more channel. A set on fewer than 7 channels is a leaf
    that does not depend on the others.

    Every tree is a set at every height, because a leaf stands for both of its halves and a node in a
    leaf's place is empty. So there is no shape to check, whatever an oracle hands over. *)

From Snsearch Require Export Word.

Inductive bitmap : Type :=
| Leaf (a b c d : int)
| Node (low high : bitmap).

Definition low t := match t with Node l _ => l | _ => t end.
Definition high t := match t with Node _ h => h | _ => t end.
Definition word0 t : int := match t with Leaf x _ _ _ => x | _ => 0 end.
Definition word1 t : int := match t with Leaf _ x _ _ => x | _ => 0 end.
Definition word2 t : int := match t with Leaf _ _ x _ => x | _ => 0 end.
Definition word3 t : int := match t with Leaf _ _ _ x => x | _ => 0 end.

(** Hands the four words to [use] after one test of the tree's shape, where [word0] to [word3] would
    make four. It is a notation so that the extracted code builds no closure. *)
Notation with_words t use :=
  match t with Leaf a b c d => use a b c d | Node _ _ => use 0%uint63 0%uint63 0%uint63 0%uint63 end
  (only parsing).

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
Fixpoint sift (d : nat) (s t sieve : bitmap) : bitmap :=
  match d with
  | 0 => with_words s (fun s0 s1 s2 s3 => with_words t (fun t0 t1 t2 t3 =>
         with_words sieve (fun u0 u1 u2 u3 =>
           Leaf ((s0 lor t0) land u0) ((s1 lor t1) land u1)
                ((s2 lor t2) land u2) ((s3 lor t3) land u3))))
  | S d => Node (sift d (low s) (low t) (low sieve)) (sift d (high s) (high t) (high sieve))
  end.

Lemma mem_sift d v : forall s t sieve,
  mem d (sift d s t sieve) v = (mem d s v || mem d t v) && mem d sieve v.
Proof.
  induction d as [|d IH]; intros; cbn [mem sift].
  - unfold holds. rewrite <- lor_spec, <- land_spec. now destruct s, t, sieve, (v 6), (v 5).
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

Definition beyond (x y : int) : int := x lxor (x land y).
Definition no_vectors (x : int) : bool := (x land all_vectors =? 0)%uint63.

Lemma no_vectors_lor x y : no_vectors (x lor y) = no_vectors x && no_vectors y.
Proof.
  apply eq_true_iff_eq. unfold no_vectors. rewrite andb_true_iff, !Uint63.eqb_spec.
  assert (Bits : forall z, z = 0%uint63 <-> forall k, bit z k = false).
  { split; [intros ->; apply bit_0 | intro H; apply bit_ext; intro; now rewrite H, bit_0]. }
  rewrite !Bits. setoid_rewrite land_spec. setoid_rewrite lor_spec.
  setoid_rewrite andb_orb_distrib_l. setoid_rewrite orb_false_iff. firstorder.
Qed.

Fixpoint subset (d : nat) (s t : bitmap) : bool :=
  match d with
  | 0 => with_words s (fun s0 s1 s2 s3 => with_words t (fun t0 t1 t2 t3 =>
           no_vectors (beyond s0 t0 lor beyond s1 t1 lor beyond s2 t2 lor beyond s3 t3)))
  | S d => subset d (low s) (low t) && subset d (high s) (high t)
  end.

Lemma subset_leaves s t :
  subset 0 s t = within_bits (word0 s) (word0 t) && within_bits (word1 s) (word1 t) &&
                 within_bits (word2 s) (word2 t) && within_bits (word3 s) (word3 t).
Proof. destruct s, t; cbn [subset]; now rewrite !no_vectors_lor. Qed.

Lemma subset_spec d : forall s t, subset d s t = true <-> forall v, members d s v -> members d t v.
Proof.
  unfold members. induction d as [|d IH]; intros s t; rewrite ?subset_leaves; cbn [subset mem];
    rewrite !andb_true_iff.
  - rewrite !within_bits_spec. split.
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

Fixpoint complement (d : nat) (t : bitmap) : bitmap :=
  match d with
  | 0 => with_words t (fun t0 t1 t2 t3 =>
           Leaf (reverse_bits t3) (reverse_bits t2) (reverse_bits t1) (reverse_bits t0))
  | S d => Node (complement d (high t)) (complement d (low t))
  end.

Lemma mem_complement d v : forall t, mem d (complement d t) v = mem d t (negate v).
Proof.
  induction d as [|d IH]; intro t; cbn [mem complement].
  - rewrite <- holds_reverse_bits. unfold negate. now destruct t, (v 6), (v 5).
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
