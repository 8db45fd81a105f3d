(** A range reaches the value of an approached witness, or goes beyond every number. *)
From Tailproof Require Export Bounds Anchor Quantities.
Open Scope R_scope.

Lemma attained_reached P q e r : attained P q e r -> reached P q e r.
Proof.
  intros (E & x & HE & Hx & Hr) v Hv. exists E. split; auto.
  apply (value_beyond _ _ _ _ x (example_valuation _ _ _ HE) Hx). lra.
Qed.

Lemma lowest_share_exists P E a k put : valuation P E -> E (fun s => s) (forward P) -> 0 < a < 1 ->
  E (pays Put k) put ->
  exists t, lowest_share_mean E a t /\ k - put / a <= t.
Proof.
  intros V HF Ha Hput.
  destruct (completeness (fun t => exists k put, E (pays Put k) put /\ t = k - put / a)) as [t Ht];
    eauto.
  - exists (Q2R (forward P)). intros t (k' & put' & []%(put_floor P E _ _ V HF) & ->).
    pose proof (quotient put' a (proj1 Ha)).
    assert (0 <= put' / a) by (apply quotient_nonnegative; tauto). nra.
  - exists t. split; auto. apply Ht. eauto.
Qed.

(** One put shows that T(a) is high, so it stays high near the witness. *)
Lemma lowest_share_approached P w (a : Q) t v : approachable P w -> 0 < a < 1 ->
  In t (lowest_share_means w a) -> v < t ->
  exists E x, example (relaxed P) P E /\ lowest_share_mean E a x /\ v < x.
Proof.
  intros (means & Htends & Hexamples) Ha (k & <- & _)%in_map_iff Hv. autorewrite with reals in Hv.
  pose proof (Htends (one Put k) (one_tame _ _ _)).
  assert (tends (fun e => k - means e (one Put k) / a) (k - worth w (one Put k) / a)) as K
    by (limit; lra).
  destruct (eventually_once _ (Hexamples /& tends_above _ _ _ K Hv))
    as (e & (E & HE & Hmeans) & Hle).
  pose proof (example_valuation _ _ _ HE) as V.
  pose proof (Hmeans (one Put k) (one_tame _ _ _)) as Hput%(mean_one V).
  destruct (lowest_share_exists P E a _ _ V (fits_mean _ _ _ (proj2 HE)) Ha Hput) as (x & ? & ?).
  exists E, x. do 2 (split; auto). lra.
Qed.

Lemma approached_reached P w q e found x : approachable P w -> has_share q ->
  match q, e with Quantile _, _ | TailMean Lower _, Lower | TailMean Upper _, Upper =>
    False | _, _ => True end ->
  values P w q [] = Ok found -> In x found -> reached P q e x.
Proof.
  intros A Ha Hkind H Hx v Hv. pose proof A as (means & Htends & Hexamples).
  enough (exists E y, example (limits_for P q) P E /\ value E q y /\ sign e * v < sign e * y)
    as (E & y & HE & Hy & K)
    by (exists E; split; auto; exact (value_beyond _ _ _ _ y (example_valuation _ _ _ HE) Hy K)).
  destruct q as [g|g h|a|[] a]; cbn [values has_share limits_for] in *; try easy.
  - take H u Hu. gives H. apply mean_under_ok in Hu as [Tg ->]. destruct Hx as [<-|[]].
    destruct (eventually_once _
      (Hexamples /& tends_above _ _ _ (tends_mult _ _ _ _ (tends_const (sign e)) (Htends _ Tg)) Hv))
      as (n & (E & HE & Hmeans) & K). exists E, (means n g). simpl; auto.
  - take H u Hu. take H d Hd. gives H. apply mean_under_ok in Hu as [Tg ->], Hd as [Th ->].
    destruct (less _ _) eqn:Hpos; [|easy]. destruct Hx as [<-|[]]. reals.
    autorewrite with reals in Hv.
    pose proof (Htends _ Tg). pose proof (Htends _ Th) as Hh.
    assert (tends (fun n => sign e * (means n g / means n h)) (sign e * (worth w g / worth w h)))
      as K by (limit; lra).
    destruct (eventually_once _ (Hexamples /& tends_above _ _ _ Hh Hpos /& tends_above _ _ _ K Hv))
      as (n & (E & HE & Hmeans) & ? & ?). exists E, (means n g / means n h). simpl; eauto 10.
  - destruct e; [easy|]. gives H. simpl in Hv.
    destruct (lowest_share_approached P w a x v) as (E & y & ? & ? & ?); auto; [lra|]. exists E, y.
    simpl. do 2 (split; auto). lra.
  - destruct e; [|easy]. gives H. apply in_map_iff in Hx as (t & <- & Ht).
    autorewrite with reals in Hv. simpl in Hv.
    pose proof (quotient (forward P - a * v) (1 - a) ltac:(lra)).
    pose proof (quotient (forward P - (1 - a) * t) a ltac:(lra)).
    destruct (lowest_share_approached P w (1 - a) t ((forward P - a * v) / (1 - a)))
      as (E & y & HE & Hy & K); auto;
      [reals; lra | nra |].
    autorewrite with reals in Hy. exists E, ((forward P - (1 - a) * y) / a). split; auto. split.
    + exists (forward P), y. split; auto. exact (fits_mean _ _ _ (proj2 HE)).
    + pose proof (quotient (forward P - (1 - a) * y) a ltac:(lra)). simpl. nra.
Qed.

Theorem check_reached_sound P anchor q e r bound w : well_posed P -> check_anchor P anchor = pass ->
  has_share q ->
  check_reached P anchor q e r bound w = pass -> match q with Quantile _ => attained P q e r | _ =>
    reached P q e r end.
Proof.
  intros W Hanchor Ha H. step H Happroached. step H Hreal. take H found Hfound.
  apply rule_ok, andb_prop in H as [(x & Hx & Hr)%existsb_exists _]. reals.
  pose proof (approached_sound _ _ _ W Hanchor Happroached) as A. step Happroached Hfit.
  destruct (limits_for P q || is_real w) eqn:Hown.
  - assert (attained P q e r); [|destruct q; auto using attained_reached].
    destruct (own_example _ _ _ Hfit Hown) as (E & HE & R). exists E, x. do 2 (split; auto).
    exact (values_sound _ _ _ _ _ _ _ (fit_law _ _ _ Hfit)
      (example_valuation _ _ _ HE) R Ha Hfound Hx).
  - apply orb_false_elim in Hown as [Hsharp Hlimit]. rewrite Hlimit, orb_false_r in Hreal.
    assert (reached P q e r); [|now destruct q]. intros v Hv.
    apply (approached_reached P w q e found x); auto; [|lra].
    destruct q as [| | |[] a], e; simpl in *; auto; try discriminate; now rewrite Hsharp in Hreal.
Qed.

(** * Infinite ends: a payoff whose tail curves up exceeds any number of calls that are struck high
    enough *)

Lemma bounded_below g K : exists c, forall s, 0 <= s <= K -> c <= pay g s.
Proof.
  induction g as [|l g [c IH]]; [exists 0; intros; expand; lra|].
  exists (c - Rabs (amount l) * (K ^ power l * (Rabs (level l) + K + 1))). intros s Hs.
  specialize (IH s Hs).
  rewrite pay_cons. unfold leg_pays. rewrite Rmult_assoc.
  assert (0 <= pays (kind_of l) (level l) s <= Rabs (level l) + K + 1) as []
    by (destruct (kind_of l); simpl; cases; lra).
  pose proof (pow_le s (power l) (proj1 Hs)). pose proof (pow_incr s K (power l) Hs).
  assert (0 <= s ^ power l * pays (kind_of l) (level l) s <= K ^ power l * (Rabs (level l) + K + 1))
    as Hb by (split; nra).
  revert Hb. generalize (s ^ power l * pays (kind_of l) (level l) s),
    (K ^ power l * (Rabs (level l) + K + 1)).
  intros x y Hb. cases; nra.
Qed.

Lemma outgrows_lines g N : curves_up (tail g) = true -> exists K, 0 <= K /\ forall s, K < s ->
  N * s <= pay g s.
Proof.
  intros [Hlength%Nat.leb_le H]%andb_prop. set (c n := Q2R (coefficient (tail g) n)).
  assert (eventually (fun e => 0 < c 3%nat + e * (c 2%nat + e * (c 1%nat - N + e * c 0%nat))))
    as Hpositive.
  { apply orb_prop in H as [H|H]; reals.
    - eapply tends_above; [limit | unfold c; lra].
    - assert (eventually (fun e => 0 < c 2%nat + e * (c 1%nat - N + e * c 0%nat))) as K
        by (eapply tends_above; [limit | unfold c; lra]).
      given_eventually K. intros. replace (c 3%nat) with 0 by auto. nra. }
  destruct (Hpositive /& pay_far_out g) as (small & Hsmall%Rinv_0_lt_compat & K). exists (/ small).
  split; [lra|].
  intros s Hs. destruct (K (/ s)) as [Hpos Hpay].
  { split; [apply Rinv_0_lt_compat; lra|]. rewrite <- (Rinv_inv small).
    apply Rinv_lt_contravar; nra. }
  rewrite Rinv_inv, eval_cubic in Hpay by auto.
  apply (Rmult_lt_0_compat (s ^ 3)) in Hpos; [|apply pow_lt; lra].
  match type of Hpos with 0 < ?x => replace x with (pay g s - N * s) in Hpos
    by (rewrite Hpay; unfold c; field; lra) end. lra.
Qed.

Lemma exceeds_calls g : curves_up (tail g) = true ->
  exists c, forall N, 0 <= N -> exists k : Q, forall s, 0 <= s ->
    c + N * pay (one Call k) s <= pay g s.
Proof.
  intros H. destruct (outgrows_lines g 0 H) as (K0 & _ & Hfar).
  destruct (bounded_below g K0) as [c Hnear].
  exists (Rmin c 0). pose proof (Rmin_l c 0). pose proof (Rmin_r c 0). intros N HN.
  destruct (outgrows_lines g N H) as (K & HK & Hsteep). exists (up K # 1).
  destruct (archimed K) as [Hup _].
  intros s Hs. specialize (Hfar s). specialize (Hnear s). specialize (Hsteep s). expand. simpl.
  cases; [|nra].
  destruct (Rle_dec s K0); lra.
Qed.

Lemma call_worth P w k : check_states P w = pass -> escape w <= worth w (one Call k).
Proof.
  intros H. rewrite Q2R_worth. change (coefficient (tail (one Call k)) 1) with 1%Q. reals.
  enough (0 <= sum (fun t => mass t * paid_at t (one Call k)) (terms w)) by lra.
  apply sum_nonnegative. intros t Ht.
  apply Rmult_le_pos; [apply (check_states_term _ _ _ H Ht)|].
  apply (tends_nonnegative _ _ (tends_paid_at _ _)), eventually_always. intros. expand.
  apply Rmax_r.
Qed.

Theorem check_infinite_sound P anchor q e w : well_posed P -> check_anchor P anchor = pass ->
  check_infinite P anchor q e w = pass -> forall r, reached P q e r.
Proof.
  intros W Hanchor H r v _. step H Happroached. apply rule_ok in H.
  destruct q as [g| | |]; try discriminate H.
  apply andb_prop in H as [Ht (c & Hcalls)%exceeds_calls]. reals.
  destruct (approached_sound _ _ _ W Hanchor Happroached) as (means & Htends & Hexamples).
  step Happroached Hfit. apply fit_law in Hfit. step Hfit Hstates.
  set (N := (Rabs (sign e * v - c) + 1) / escape w). pose proof (Rabs_pos (sign e * v - c)).
  pose proof (Rle_abs (sign e * v - c)).
  assert (0 <= N) as HN by (apply quotient_nonnegative; lra).
  pose proof (quotient _ _ Ht : Rabs (sign e * v - c) + 1 = N * _).
  destruct (Hcalls N HN) as [k Hk]. pose proof (call_worth P w k Hstates).
  pose proof (Htends (one Call k) (one_tame _ _ _)).
  assert (eventually (fun n => sign e * v < c + N * means n (one Call k))) as K
    by (clearbody N; eapply tends_above; [limit | nra]).
  destruct (eventually_once _ (Hexamples /& K)) as (n & (E & HE & Hmeans) & Hbeyond). exists E.
  split; auto.
  eexists _, _.
  split; [apply (mean_affine (example_valuation _ _ _ HE) c N), (Hmeans (one Call k)), one_tame|].
  split; auto.
  intros s Hs. specialize (Hk s Hs). rewrite pay_scale, Q2R_towards in Hk. exact Hk.
Qed.
