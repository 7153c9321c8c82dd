(** * Exchanging two channels of a bitmap

    This is where the checkers spend their time. Where two channels lie in a tree is worked out
    once, as a [route], so that following it takes no arithmetic on channel numbers. *)

From Snsearch Require Export Bitmap.

Local Open Scope nat_scope.

(** ** One channel against the choice between two trees *)

(** The way from the root to a channel. *)
Inductive path : Type :=
| InWord (mask shift : int)
| Five
| Six
| Root
| Below (p : path).

Fixpoint path_to (d i : nat) : path :=
  match d with
  | 0 => if i =? 6 then Six else if i =? 5 then Five else InWord (zeros i) (stride i)
  | S d => if i =? 7 + d then Root else Below (path_to d i)
  end.

(** [Node s t], with its root channel exchanged for the channel at [p]. *)
Fixpoint cross (p : path) (s t : bitmap) : bitmap :=
  match p with
  | InWord mask shift =>
      with_words s (fun s0 s1 s2 s3 => with_words t (fun t0 t1 t2 t3 =>
      let x0 := cross_bits mask shift s0 t0 in let x1 := cross_bits mask shift s1 t1 in
      let x2 := cross_bits mask shift s2 t2 in let x3 := cross_bits mask shift s3 t3 in
      Node (Leaf (s0 lxor (x0 << shift)) (s1 lxor (x1 << shift))
                 (s2 lxor (x2 << shift)) (s3 lxor (x3 << shift)))
           (Leaf (t0 lxor x0) (t1 lxor x1) (t2 lxor x2) (t3 lxor x3))))
  | Five => Node (Leaf (word0 s) (word0 t) (word2 s) (word2 t))
                 (Leaf (word1 s) (word1 t) (word3 s) (word3 t))
  | Six => Node (Leaf (word0 s) (word1 s) (word0 t) (word1 t))
                (Leaf (word2 s) (word3 s) (word2 t) (word3 t))
  | Root => Node (Node (low s) (low t)) (Node (high s) (high t))
  | Below p =>
      let l := cross p (low s) (low t) in let h := cross p (high s) (high t) in
      Node (Node (low l) (low h)) (Node (high l) (high h))
  end.

Lemma mem_cross d i (b : bool) v : forall s t, i < 7 + d ->
  let both := cross (path_to d i) s t in
  mem d (if b then high both else low both) v = mem d (if v i then t else s) (assign i b v).
Proof.
  induction d as [|d IH]; intros s t Hi; cbn [path_to mem].
  - destruct (Nat.eqb_spec i 6) as [-> | ?]; [|destruct (Nat.eqb_spec i 5) as [-> | ?]];
      rewrite ?assign_same, ?assign_other by lia.
    1, 2: destruct b, (v 6), (v 5); same_vector.
    destruct s, t, b, (v 6), (v 5); cbn [cross low high word0 word1 word2 word3];
      rewrite ?holds_cross_low, ?holds_cross_high by lia; now destruct (v i).
  - destruct (Nat.eqb_spec i (7 + d)) as [-> | ?]; rewrite ?assign_same, ?assign_other by lia.
    + destruct b, (v (7 + d)); same_vector.
    + cbv zeta in IH. destruct b, (v (7 + d)); cbn [cross low high];
        rewrite IH by lia; now destruct (v i).
Qed.

(** The vectors with [b] on channel [i]. *)
Definition column (d i : nat) (b : bool) : bitmap :=
  low (if b then cross (path_to d i) empty full else cross (path_to d i) full empty).

Lemma mem_column d i b v : i < 7 + d -> mem d (column d i b) v = Bool.eqb (v i) b.
Proof.
  intro Hi. unfold column. destruct b; rewrite (mem_cross d i false v _ _ Hi);
    destruct (v i); auto using mem_empty, mem_full.
Qed.

(** ** Two channels of one tree *)

(** In a leaf, the larger channel is inside the words, or is channel 5, or is channel 6. *)
Definition in_words (mask shift : int) (t : bitmap) : bitmap :=
  with_words t (fun t0 t1 t2 t3 =>
    Leaf (swap_bits mask shift t0) (swap_bits mask shift t1)
         (swap_bits mask shift t2) (swap_bits mask shift t3)).

Definition with_five (mask shift : int) (t : bitmap) : bitmap :=
  with_words t (fun t0 t1 t2 t3 =>
    let x := cross_bits mask shift t0 t1 in let y := cross_bits mask shift t2 t3 in
    Leaf (t0 lxor (x << shift)) (t1 lxor x) (t2 lxor (y << shift)) (t3 lxor y)).

Definition with_six (mask shift : int) (t : bitmap) : bitmap :=
  with_words t (fun t0 t1 t2 t3 =>
    let x := cross_bits mask shift t0 t2 in let y := cross_bits mask shift t1 t3 in
    Leaf (t0 lxor (x << shift)) (t1 lxor (y << shift)) (t2 lxor x) (t3 lxor y)).

(** Each pair of a leaf's channels is a case of its own, so that it is compiled with constant shifts. *)
Inductive route : Type :=
| Stay
| X01 | X02 | X12 | X03 | X13 | X23 | X04 | X14 | X24 | X34
| X05 | X15 | X25 | X35 | X45 | X06 | X16 | X26 | X36 | X46 | X56
| Cross (p : path)
| Halves (r : route).

Definition route_in_leaf (i j : nat) : route :=
  nth i (nth j [[]; [X01]; [X02; X12]; [X03; X13; X23]; [X04; X14; X24; X34];
                [X05; X15; X25; X35; X45]; [X06; X16; X26; X36; X46; X56]] []) Stay.

(** For [i < j]. *)
Fixpoint route_apart (d i j : nat) : route :=
  match d with
  | 0 => route_in_leaf i j
  | S d => if j =? 7 + d then Cross (path_to d i) else Halves (route_apart d i j)
  end.

(** For [i <= j]. *)
Definition route_between (d i j : nat) : route := if i =? j then Stay else route_apart d i j.

Fixpoint exchange (r : route) (t : bitmap) : bitmap :=
  match r with
  | Stay => t
  | X01 => in_words 0x22222222 1 t
  | X02 => in_words 0x0a0a0a0a 3 t
  | X12 => in_words 0x0c0c0c0c 2 t
  | X03 => in_words 0x00aa00aa 7 t
  | X13 => in_words 0x00cc00cc 6 t
  | X23 => in_words 0x00f000f0 4 t
  | X04 => in_words 0x0000aaaa 15 t
  | X14 => in_words 0x0000cccc 14 t
  | X24 => in_words 0x0000f0f0 12 t
  | X34 => in_words 0x0000ff00 8 t
  | X05 => with_five 0x55555555 1 t
  | X15 => with_five 0x33333333 2 t
  | X25 => with_five 0x0f0f0f0f 4 t
  | X35 => with_five 0x00ff00ff 8 t
  | X45 => with_five 0x0000ffff 16 t
  | X06 => with_six 0x55555555 1 t
  | X16 => with_six 0x33333333 2 t
  | X26 => with_six 0x0f0f0f0f 4 t
  | X36 => with_six 0x00ff00ff 8 t
  | X46 => with_six 0x0000ffff 16 t
  | X56 => with_words t (fun t0 t1 t2 t3 => Leaf t0 t2 t1 t3)
  | Cross p => cross p (low t) (high t)
  | Halves r => Node (exchange r (low t)) (exchange r (high t))
  end.

Lemma exchange_in_leaf i j t : i < j < 7 ->
  exchange (route_in_leaf i j) t
  = if j =? 6 then if i =? 5 then exchange X56 t else with_six (zeros i) (stride i) t
    else if j =? 5 then with_five (zeros i) (stride i) t
    else in_words (swap_mask i j) (stride j - stride i) t.
Proof. intro. do 7 try destruct j as [|j]; do 6 try destruct i as [|i]; (reflexivity || lia). Qed.

Lemma swap_first i j v : swap i j v i = v j.
Proof. unfold swap, transpose. compare_channels. Qed.

Lemma swap_second i j v : swap i j v j = v i.
Proof. unfold swap, transpose. compare_channels. Qed.

Lemma swap_other i j v k : k <> i -> k <> j -> swap i j v k = v k.
Proof. unfold swap, transpose. compare_channels. Qed.

Lemma mem_exchange_apart d i j v : forall t, i < j < 7 + d ->
  mem d (exchange (route_apart d i j) t) v = mem d t (swap i j v).
Proof.
  induction d as [|d IH]; intros t H; cbn [route_apart mem].
  - rewrite exchange_in_leaf by trivial. destruct (Nat.eqb_spec j 6) as [-> | ?];
      [destruct (Nat.eqb_spec i 5) as [-> | ?] | destruct (Nat.eqb_spec j 5) as [-> | ?]];
      rewrite ?swap_first, ?swap_second, ?swap_other by lia;
      destruct t, (v 6) eqn:V6, (v 5) eqn:V5;
      cbn [exchange in_words with_five with_six word0 word1 word2 word3];
      rewrite ?holds_swap_bits, ?holds_cross_low, ?holds_cross_high by lia;
      try destruct (v i); same_vector.
  - destruct (Nat.eqb_spec j (7 + d)) as [-> | ?]; cbn [exchange].
    + rewrite swap_second, mem_cross by lia. same_vector.
    + rewrite swap_other by lia. destruct (v (7 + d)); apply IH; lia.
Qed.

Theorem mem_exchange d i j t v : i <= j < 7 + d ->
  mem d (exchange (route_between d i j) t) v = mem d t (swap i j v).
Proof.
  intro H. unfold route_between. destruct (Nat.eqb_spec i j); [same_vector|].
  apply mem_exchange_apart. lia.
Qed.

Lemma mem_exchange_swap d i j t v : i <= j < 7 + d ->
  mem d (exchange (route_between d i j) t) (swap i j v) = mem d t v.
Proof.
  intro H. rewrite mem_exchange by trivial. apply mem_ext. intros.
  apply (f_equal v), transpose_twice.
Qed.
