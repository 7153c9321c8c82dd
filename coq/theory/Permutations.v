(** * Permutations of channels

    A permutation carries its inverse. It acts on vectors by moving bits, and on networks by
    renaming channels, and the two actions agree. *)

From Snsearch Require Export Vectors.

(** The value on channel [i] moves to [target i]; new channel [k] carries old channel [source k]. *)
Record permutation (n : nat) : Type := {
  target : nat -> nat;
  source : nat -> nat;
  source_target : forall k, source (target k) = k;
  target_source : forall k, target (source k) = k;
  source_bound : forall k, source k < n <-> k < n
}.
Arguments target {n}.
Arguments source {n}.

Definition permute {n} (p : permutation n) (v : vector) : vector := fun k => v (source p k).

Lemma target_bound n (p : permutation n) k : k < n -> target p k < n.
Proof. intro H. apply (source_bound n p). now rewrite source_target. Qed.

Lemma source_injective n (p : permutation n) a b : source p a = source p b -> a = b.
Proof. intro E. now rewrite <- (target_source n p a), E, target_source. Qed.

Definition identity (n : nat) : permutation n.
Proof. now refine {| target k := k; source k := k |}. Defined.

(** First [p], then [q]. *)
Definition compose {n} (p q : permutation n) : permutation n.
Proof.
  refine {| target k := target q (target p k); source k := source p (source q k) |}; intro k.
  - now rewrite !source_target.
  - now rewrite !target_source.
  - now rewrite !source_bound.
Defined.

(** ** Exchanges *)

Definition transpose (i j k : nat) : nat := if k =? i then j else if k =? j then i else k.

Definition swap (i j : nat) (v : vector) : vector := fun k => v (transpose i j k).

Lemma transpose_twice i j k : transpose i j (transpose i j k) = k.
Proof. unfold transpose. compare_channels. Qed.

Lemma transpose_bound n i j k : i < n -> j < n -> transpose i j k < n <-> k < n.
Proof. intros. unfold transpose. compare_channels. Qed.

Definition transposition {n i j} (Hi : i < n) (Hj : j < n) : permutation n := {|
  source_target := transpose_twice i j;
  target_source := transpose_twice i j;
  source_bound k := transpose_bound n i j k Hi Hj
|}.

Lemma apply_out_of_order i j v : in_order j i v -> apply (i, j) v == swap i j v.
Proof.
  unfold in_order, swap, transpose. simpl. intros H k.
  compare_channels; destruct (v i), (v j); auto; discriminate H; auto.
Qed.

(** ** Renaming the channels of a network *)

Definition rename (f : nat -> nat) : network -> network := map (fun c => (f (fst c), f (snd c))).

Lemma rename_length f C : length (rename f C) = length C.
Proof. apply map_length. Qed.

Lemma rename_generalized n (p : permutation n) C :
  generalized n C -> generalized n (rename (source p) C).
Proof.
  intro H. apply Forall_map. revert H. apply Forall_impl. intros c (Hi & Hj & Hne). simpl.
  rewrite !source_bound. repeat split; trivial. now intros E%source_injective.
Qed.

Lemma run_rename n (p : permutation n) C : forall v,
  permute p (run (rename (source p) C) v) == run C (permute p v).
Proof.
  induction C as [|[i j] C IH]; intros v k; trivial.
  simpl. rewrite IH. apply run_ext. intro m. unfold permute. simpl.
  pose proof (source_injective n p m i). pose proof (source_injective n p m j).
  compare_channels.
Qed.
