(** * The touch rule

    A channel on which two vectors of one weight differ must meet a comparator before the set is
    done. That comparator lies on the path of a lone 1 from the channel, so the bypass is shorter
    than the network. The rule for the value 0 is this one on the negated set. *)

From Snsearch Require Export Forest.

Definition varies (n c : nat) (X : vectors) : Prop :=
  exists u v, X u /\ X v /\ weight n u = weight n v /\ u c <> v c.

Lemma varies_undone n c X : c < n -> varies n c X -> ~ done n X.
Proof. intros Hc (u & v & Hu & Hv & W & Differ) Done. now apply Differ, Done. Qed.

(** Either the path meets a comparator, or the network leaves the channel as it is. *)
Lemma touched_or_kept C c : length (bypass C c) < length C \/ forall v, run C v c = v c.
Proof.
  induction C as [|[i j] C IH]; [now right|]. simpl. pose proof (bypass_length C j).
  destruct (c =? i) eqn:I; [rewrite rename_length; lia|]. destruct (c =? j) eqn:J; [lia|].
  destruct IH as [? | Kept]; [simpl; lia | right]. intro v. rewrite Kept. simpl. now rewrite I, J.
Qed.

Theorem touch_rule top X c b :
  c < S top -> varies (S top) c X -> needs top (goal top c X) b -> needs (S top) X (S b).
Proof.
  intros Hc (u & v & Hu & Hv & W & Differ) N C HC F.
  pose proof (bypass_size top C X c b HC F Hc N).
  destruct (touched_or_kept C c) as [? | Kept]; [lia|]. destruct Differ.
  rewrite <- (Kept u), <- (Kept v). apply F; trivial. now rewrite !weight_run.
Qed.
