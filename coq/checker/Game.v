(** * The two-value rule, on grids

    Each listed table is checked alone, since its replies may name any table of the list. *)

From Snsearch Require Export Grid Premise.

Local Open Scope nat_scope.

(** A listed table by its number, and a renaming as a code like that of [shuffle]. *)
Record reply : Set := { reply_table : int; reply_code : int }.

(** [boards] lists the tables, each with its replies. *)
Record game : Set := { limit : int; boards : list (grid * list reply) }.

(** ** Renamings *)

(** The channel that lies [distance] below [j]. *)
Fixpoint back (j : nat) (distance : int) : nat :=
  match j with
  | 0 => 0
  | S i => if (distance =? 0)%uint63 then j else back i (distance - 1)
  end.

(** Exchanges entry [j] of [names] with an earlier one, for each [j] of [js]. *)
Fixpoint renaming (js : list nat) (code : int) (names : list nat) : list nat :=
  match js with
  | [] => names
  | j :: js =>
      let i := back j (code land 15) in
      renaming js (code >> 4) (put i (nth j names 0) (put j (nth i names 0) names))
  end.

Definition lists {n} (r : permutation n) (names : list nat) : Prop :=
  length names = n /\ forall k, k < n -> nth k names 0 = target r k.

Lemma renaming_lists n js : Forall (fun j => j < n) js -> forall code names (r : permutation n),
  lists r names -> exists r' : permutation n, lists r' (renaming js code names).
Proof.
  induction 1 as [|j js Hj _ IH]; intros code names r Lists; [eauto|]. cbn [renaming].
  assert (Hi : back j (code land 15) < n).
  { generalize (code land 15)%uint63. clear - Hj. induction j as [|j IH]; intro x; trivial.
    simpl. destruct (x =? 0)%uint63; trivial. apply IH. lia. }
  apply (IH _ _ (compose (transposition Hi Hj) r)). destruct Lists as [L Names].
  split; [now rewrite !put_length|]. intros k Hk. cbn [compose transposition target]. unfold transpose.
  rewrite !nth_put, put_length, L, !(proj2 (Nat.ltb_lt _ n)), !Names by trivial.
  now destruct (k =? _), (k =? j).
Qed.

(** Each entry of [row] is at most the entry of [above] that its name points to. *)
Fixpoint row_under (row : list int) (names : list nat) (above : list int) : bool :=
  match row, names with
  | [], _ => true
  | u :: row, q :: names => ((u =? 0) || (u <=? nth q above 0))%uint63 && row_under row names above
  | _, [] => false
  end.

Fixpoint rows_under (g : grid) (rest names : list nat) (t : grid) : bool :=
  match g, rest with
  | [], _ => true
  | [] :: g, _ :: rest => rows_under g rest names t
  | row :: g, p :: rest => row_under row names (nth p t []) && rows_under g rest names t
  | _, [] => false
  end.

Lemma row_under_sound above row : forall names q, row_under row names above = true ->
  0 < entry_of row q -> q < length names /\ entry_of row q <= entry_of above (nth q names 0).
Proof.
  induction row as [|u row IH]; intros [|k names] q; try discriminate; try now rewrite entry_nil.
  intros [Here Later]%andb_prop Full. destruct q as [|q].
  - split; [apply Nat.lt_0_succ|].
    apply orb_prop in Here as [->%eqb_correct | ?]; [apply Nat.le_0_l | now apply value_leb].
  - destruct (IH names q Later Full). split; trivial. now apply -> Nat.succ_lt_mono.
Qed.

Lemma rows_under_sound names t g : forall rest p q, rows_under g rest names t = true ->
  0 < cells_of g p q ->
  p < length rest /\ row_under (nth p g []) names (nth (nth p rest 0) t []) = true.
Proof.
  induction g as [|row g IH]; intros rest p q Test Full; [now destruct p, q|].
  destruct rest as [|k rest]; [now destruct row|].
  assert (row_under row names (nth k t []) = true /\ rows_under g rest names t = true) as [Here Later].
  { destruct row; [auto | now apply andb_prop]. }
  destruct p as [|p]; simpl; [|destruct (IH rest p q Later Full)]; split; trivial; lia.
Qed.

Lemma under_sound n (r : permutation n) names g t :
  lists r names -> rows_under g names names t = true -> under n r (cells_of g) (cells_of t).
Proof.
  intros [L Names] Test p q. destruct (Nat.eq_0_gt_0_cases (cells_of g p q)) as [? | Full]; [lia|].
  destruct (rows_under_sound _ _ _ _ p q Test Full) as [Hp Row].
  destruct (row_under_sound _ _ _ q Row Full) as [Hq Low]. now rewrite <- !Names by lia.
Qed.

(** ** One table *)

(** The cells that are not empty. *)
Definition occupied (t : grid) : list (nat * nat) :=
  let row_at p row :=
    filter (fun pq => 0 <? nth (snd pq) row 0)%uint63 (map (pair p) (seq 0 (length row))) in
  flat_map (fun p => row_at p (nth p t [])) (seq 0 (length t)).

(** At least two cells, and none on the diagonal. No proof needs the latter: such a table is lost. *)
Definition well_formed (t : grid) : bool :=
  let full := occupied t in
  match full with
  | (p, q) :: (x, y) :: _ =>
      negb ((p =? x) && (q =? y)) && forallb (fun pq => negb (fst pq =? snd pq)) full
  | _ => false
  end.

Lemma occupied_full t p q : In (p, q) (occupied t) -> 0 < cells_of t p q.
Proof.
  intros (k & _ & [(m & [= -> ->] & _)%in_map_iff Full%value_ltb]%filter_In)%in_flat_map. exact Full.
Qed.

Lemma two_cells t : well_formed t = true ->
  exists p q x y, (p, q) <> (x, y) /\ 0 < cells_of t p q /\ 0 < cells_of t x y.
Proof.
  unfold well_formed. pose proof (occupied_full t) as Full.
  destruct (occupied t) as [|[p q] [|[x y] ?]]; try discriminate. intros [Differ _]%andb_prop.
  exists p, q, x, y. repeat split; try (apply Full; simpl; auto).
  intros [= -> ->]. now rewrite !Nat.eqb_refl in Differ.
Qed.

Section Table.

(** [most] is 2^limit, and [channels] is [seq 0 n]. *)
Variables (n : nat) (channels : list nat) (most : int) (listed : table grid).
Variables (t : grid) (vacancies : list bool).

Definition answers (r : reply) (t' : grid) : bool :=
  let names := renaming (tl channels) (reply_code r) channels in
  (reply_table r <? entries listed)%uint63 && rows_under (lookup listed (reply_table r)) names names t'.

Fixpoint each_move (todo : list comparator) (replies : list reply) : bool :=
  match todo with
  | [] => match replies with [] => true | _ => false end
  | (a, b) :: todo =>
      if nth a vacancies false && nth b vacancies false then each_move todo replies
      else
        let t' := next a b t in
        if (most <? potential_word n t')%uint63 then each_move todo replies
        else match replies with
             | [] => false
             | r :: replies => answers r t' && each_move todo replies
             end
  end.

End Table.

Lemma each_move_sound n most listed t (Listed : grid -> Prop) a b :
  all_entries Listed listed -> Listed t ->
  forall todo replies,
  each_move n (seq 0 n) most listed t (map (vacant t) (seq 0 n)) todo replies = true ->
  In (a, b) todo ->
  value most < potential n (after a b (cells_of t)) \/
  exists g r, Listed g /\ under n r (cells_of g) (after a b (cells_of t)).
Proof.
  intros All Ht. induction todo as [|[i j] todo IH]; intros replies; [easy|]. cbn [each_move].
  destruct (_ && _) eqn:Idle; [|destruct (most <? _)%uint63 eqn:High].
  - intros Test [[= -> ->] | ?]; [|eauto]. right. exists t, (identity n). split; trivial. intros p q.
    rewrite !nth_map_seq in Idle. apply andb_prop in Idle as [A B].
    apply vacant_after; [now destruct (a <? n) | now destruct (b <? n)].
  - intros Test [[= -> ->] | ?]; [|eauto]. left. apply value_ltb in High.
    apply (Nat.lt_le_trans _ _ _ High), value_potential, cells_next.
  - destruct replies as [|r replies]; [discriminate|].
    intros [[_ Under]%andb_prop Test]%andb_prop [[= -> ->] | ?]; [|eauto]. right.
    destruct (renaming_lists n (tl (seq 0 n)))
      with (code := reply_code r) (names := seq 0 n) (r := identity n) as [r' Lists].
    + apply Forall_forall. destruct n; [easy|]. intros k ?%(in_seq n 1). lia.
    + split; [apply seq_length | intros; now apply seq_nth].
    + exists (lookup listed (reply_table r)), r'. split; [now apply all_lookup|].
      intros p q. rewrite <- cells_next. now apply (under_sound n r' _ _ _ Lists).
Qed.

(** ** The rule *)

Definition start_grid (channels : list nat) : grid :=
  map (fun p => map (fun q => if p =? q then 0%uint63 else 1%uint63) channels) channels.

Lemma start_cells n p q :
  0 < cells_of (start_grid (seq 0 n)) p q -> apart n (p, q) /\ cells_of (start_grid (seq 0 n)) p q = 1.
Proof.
  unfold cells_of, start_grid, apart. rewrite nth_map_seq.
  destruct (Nat.ltb_spec p n); [|now rewrite entry_nil]. unfold entry_of. rewrite nth_map_seq.
  destruct (Nat.ltb_spec q n); [|easy]. now destruct (Nat.eqb_spec p q).
Qed.

Definition refutation (n : nat) (g : game) : bool :=
  match boards g with
  | [] => false
  | (first, _) :: _ =>
      let channels := seq 0 n in let moves := by_larger_end n in
      let listed := fold_left (fun all b => push all (fst b)) (boards g) (blank first) in
      let closed '(t, replies) :=
        well_formed t &&
        each_move n channels (1 << limit g) listed t (map (vacant t) channels) moves replies in
      (limit g <? 63)%uint63 && rows_under first channels channels (start_grid channels) &&
      forallb closed (boards g)
  end.

Theorem refutation_sound m g granted : refutation (2 + m) g = true -> needs m everything granted ->
  needs (2 + m) everything (granted + value (limit g) + 1).
Proof.
  unfold refutation. set (n := 2 + m). destruct (boards g) as [|[first ?] ?] eqn:B; [discriminate|].
  set (Listed := fun t => In t (map fst (boards g))).
  assert (First : Listed first) by (unfold Listed; rewrite B; now left). rewrite <- B.
  intros [[Small%value_small_power Start]%andb_prop Closed]%andb_prop N.
  rewrite forallb_forall in Closed.
  apply (two_value_rule m _ _ (fun f => exists t, Listed t /\ f = cells_of t) (cells_of first)); eauto.
  - intros f (t & Ht & ->). destruct (proj1 (in_map_iff _ _ _) Ht) as ([? replies] & <- & Test%Closed).
    apply andb_prop in Test as [Two%two_cells Moves]. split; trivial. intros a b Hab%in_by_larger_end.
    apply (each_move_sound _ _ _ _ Listed a b) in Moves; trivial.
    + rewrite <- Small. destruct Moves as [High | (h & r & ? & ?)]; [now left | right].
      exists (cells_of h), r. eauto.
    + apply all_pushed; [apply in_map | now apply all_blank].
  - apply (under_sound n (identity n)) in Start;
      [|split; [apply seq_length | intros; now apply seq_nth]].
    intros p q Full. specialize (Start p q). cbn [identity target] in Start.
    destruct (start_cells n p q); [lia|]. split; trivial. lia.
Qed.

(** [narrow] is the kit of the goal, which has two channels fewer. *)
Definition two_value (k narrow : kit) (g : game) t bound premises : bool :=
  match premises with
  | [p] =>
      match grant narrow p full with
      | Some b =>
          subset (height k) full t && (bound <=? b + limit g + 1)%uint63 && refutation (width k) g
      | None => false
      end
  | _ => false
  end.

Theorem two_value_sound m g t bound premises :
  Forall (true_premise Size) premises -> two_value (kit_of (2 + m)) (kit_of m) g t bound premises = true ->
  needs (2 + m) (set_of (2 + m) t) (value bound).
Proof.
  unfold two_value. intros [|p [|] Known _]; try discriminate.
  destruct (grant _ _ _) as [b|] eqn:Granted;
    [apply (grant_sound _ _ _ _ _ Known) in Granted | discriminate].
  intros [[All Enough%value_leb]%andb_prop Refuted]%andb_prop. rewrite subset_spec in All.
  apply (needs_superset _ everything); [|intros v _; apply All, mem_full].
  apply (needs_superset _ _ everything) in Granted; [|easy].
  apply (needs_less _ _ _ _ (refutation_sound m g _ Refuted Granted)).
  rewrite Enough, value_add. apply Nat.add_le_mono_r, value_add.
Qed.
