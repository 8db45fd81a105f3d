(** The means that the rules compute for a witness are its means, and a witness that passes fits. *)
From Tailproof Require Export Problems.
Open Scope R_scope.

Definition direction (c : comparison) : R := match c with Lt => -1 | Eq => 0 | Gt => 1 end.
Definition position (t : term) (e : R) : R := state t + direction (offset t) * e.
Definition real_terms (w : measure) :=
  map (fun t => (Q2R (state t), direction (offset t), Q2R (mass t))) (terms w).
Definition real_atoms (w : measure) := map (fun t => (Q2R (state t), Q2R (mass t))) (terms w).
Definition as_limit w := limit_of (real_terms w) (escape w).
Definition as_atoms w := of_atoms (real_atoms w).

Lemma position_place t (level : Q) :
  eventually (fun e => compares (position t e) level (place t level)).
Proof.
  unfold place, position. pose proof (compare_reals (state t) level) as H.
  destruct (state t ?= level)%Q; simpl in H.
  - apply eventually_always. intros. destruct (offset t); simpl; lra.
  - exact (tends_below _ _ _ (tends_moving _ _) H).
  - exact (tends_above _ _ _ (tends_moving _ _) H).
Qed.

Lemma tends_paid_at t g : tends (fun e => pay g (position t e)) (paid_at t g).
Proof.
  unfold paid_at. rewrite Q2R_evaluate.
  apply (tends_ext _ _ _ _
    (tends_eval _ _ _ (tends_moving (state t) (direction (offset t)))) eq_refl).
  given_eventually (eventually_each _ g (fun l _ => position_place t (level l))).
  intros e _ H. symmetry. now apply polynomial_at_right.
Qed.

Lemma paid_at_atom t g : offset t = Eq -> Q2R (paid_at t g) = pay g (state t).
Proof.
  intros H. unfold paid_at. rewrite Q2R_evaluate. symmetry. apply polynomial_at_right. intros l _.
  unfold place. rewrite H. pose proof (compare_reals (state t) (level l)).
  now destruct (state t ?= level l)%Q.
Qed.

Lemma pay_far_out g : eventually (fun e => pay g (/ e) = eval (tail g) (/ e)).
Proof.
  given_eventually (eventually_each _ g (fun l _ => eventually_large (level l))).
  intros e _ H. now apply polynomial_at_right.
Qed.

Lemma eval_zero p s : forallb (fun c => equal c 0) p = true -> eval p s = 0.
Proof. induction p; simpl; intros; reals; [|rewrite IHp]; auto; lra. Qed.
Lemma eval_straight p s : forallb (fun c => equal c 0) (skipn 2 p) = true ->
  eval p s = coefficient p 0 + coefficient p 1 * s.
Proof.
  destruct p as [|a [|b p]]; unfold coefficient; simpl; intros H; rewrite ?(eval_zero _ _ H); reals;
    lra.
Qed.

Lemma tends_escape w g : tame w g = true ->
  tends (fun e => escape w * e * pay g (/ e)) (escape w * coefficient (tail g) 1).
Proof.
  intros [H|H]%orb_prop.
  - reals. rewrite H.
    apply (tends_ext _ _ _ _ (tends_const 0)); [|apply eventually_always; intros]; lra.
  - eapply (tends_ext (fun e => escape w * (coefficient (tail g) 0 * e + coefficient (tail g) 1)));
      [limit | lra |].
    given_eventually (pay_far_out g). intros e He ->. rewrite (eval_straight _ _ H). field. lra.
Qed.

Lemma Q2R_worth w g : Q2R (worth w g) = sum (fun t => mass t * paid_at t g) (terms w) +
  escape w * coefficient (tail g) 1.
Proof. unfold worth. reals. rewrite Q2R_total. f_equal. apply sum_ext. intros; now reals. Qed.

Lemma as_limit_means w f v : as_limit w f v <->
  tends (fun e => sum (fun t => mass t * f (position t e)) (terms w) + escape w * e * f (/ e)) v.
Proof.
  split; intros H; apply (tends_ext _ _ _ _ H eq_refl), eventually_always; intros;
    unfold real_terms; now rewrite sum_map.
Qed.

(** E has the means that the rules compute for w. The second part is for tail means, whose k is
    real. *)
Record realises (E : expectation) (w : measure) : Prop := {
  realises_mean : forall g, tame w g = true -> E (pay g) (worth w g);
  realises_put : forall k v, E (pays Put k) v <-> v = integral (real_atoms w) (pays Put k) }.

Lemma as_limit_realises w : realises (as_limit w) w.
Proof.
  split.
  - intros g H. apply as_limit_means. rewrite Q2R_worth.
    apply tends_plus; [|now apply tends_escape].
    apply (tends_sum (fun t e => mass t * pay g (position t e))). intros t _.
    pose proof (tends_paid_at t g). limit.
  - intros k v. enough (as_limit w (pays Put k) (integral (real_atoms w) (pays Put k))) as H
      by (split; [intros K; exact (tends_unique _ _ _ K H) | now intros ->]).
    apply as_limit_means. unfold integral, real_atoms. rewrite sum_map, <- Rplus_0_r.
    apply tends_plus.
    + apply (tends_sum (fun t e => mass t * pays Put k (position t e))). intros t _.
      apply tends_mult; [limit | apply tends_put].
    + apply (tends_ext _ _ _ _ (tends_const 0) eq_refl). given_eventually (eventually_large k).
      intros; simpl; cases; lra.
Qed.

Lemma real_worth w g : is_real w = true -> Q2R (worth w g) = integral (real_atoms w) (pay g).
Proof.
  intros [H K]%andb_prop. rewrite Q2R_worth. reals. rewrite H, Rmult_0_l, Rplus_0_r.
  unfold integral, real_atoms. rewrite sum_map. apply sum_ext.
  intros t [Ht|Ht]%(forallb_in _ _ _ K)%orb_prop.
  - rewrite paid_at_atom; auto. unfold is_atom in Ht. now destruct (offset t).
  - reals. rewrite Ht. lra.
Qed.

Lemma as_atoms_realises w : is_real w = true -> realises (as_atoms w) w.
Proof. split; [intros; now apply real_worth | easy]. Qed.

(** * The sign, cap and mass rules *)

Lemma check_states_term P w t : check_states P w = pass -> In t (terms w) ->
  0 <= mass t /\ states P (state t) /\ eventually (fun e => states P (position t e)).
Proof.
  intros H Ht. step H Hsign. apply rule_ok in H. apply andb_prop in Hsign as [_ Hsign].
  pose proof (forallb_in _ _ _ Hsign Ht) as [H0 Hm]%andb_prop. reals. split; auto.
  assert (eventually (fun e => 0 <= position t e)) as Hlow.
  { given_eventually (position_place t 0). intros e _. reals.
    destruct (place t 0); simpl; try easy; lra. }
  pose proof (tends_moving (state t) (direction (offset t)) : tends (position t) _) as Hpos.
  pose proof (tends_nonnegative _ _ Hpos Hlow).
  unfold states, cap_of in *.
  destruct (support_cap P) as [c|]; simpl in *; [|split; [|given_eventually Hlow]; auto].
  apply andb_prop in H as [_ H]. apply (forallb_in _ _ _ H) in Ht.
  assert (eventually (fun e => 0 <= c * forward P - position t e)) as Hhigh.
  { given_eventually (position_place t (Qred (c * forward P))). intros e _. revert Ht.
    destruct (place t (Qred _)); simpl; reals; try easy; lra. }
  assert (0 <= c * forward P - state t) by (eapply tends_nonnegative, Hhigh; limit).
  split; [lra|]. given_eventually (Hlow /& Hhigh). intros; lra.
Qed.

Lemma check_states_escape P w : check_states P w = pass ->
  Q2R (escape w) = 0 \/ 0 < escape w /\ forall s, 0 <= s -> states P s.
Proof.
  intros H. step H Hsign. apply rule_ok in H. unfold states, cap_of in *.
  destruct (support_cap P); simpl in *; reals; auto. destruct H0; auto.
Qed.

Lemma check_states_terms P w : check_states P w = pass ->
  terms_in (states P) (real_terms w) (escape w).
Proof.
  intros H. split; [|now apply check_states_escape]. apply Forall_forall.
  intros a (t & <- & Ht)%in_map_iff.
  now destruct (check_states_term _ _ _ H Ht) as (? & _ & ?).
Qed.
Lemma check_states_atoms P w : check_states P w = pass -> atoms_in (states P) (real_atoms w).
Proof.
  intros H. apply Forall_forall. intros a (t & <- & Ht)%in_map_iff.
  now destruct (check_states_term _ _ _ H Ht) as (? & ? & _).
Qed.

Lemma law_witness P w : check_law P w = pass -> witness (states P) (as_limit w).
Proof.
  intros H. step H Hstates. step H Hmass. reals. rewrite Q2R_total in Hmass.
  destruct (check_states_terms _ _ Hstates). exists (real_terms w), (escape w). repeat split; auto.
  unfold real_terms. now rewrite sum_map.
Qed.
Lemma law_finite P w : check_law P w = pass -> finite (states P) (as_atoms w).
Proof.
  intros H. step H Hstates. step H Hmass. reals. rewrite Q2R_total in Hmass.
  exists (real_atoms w). repeat split; [now apply check_states_atoms|].
  unfold integral, real_atoms. rewrite sum_map. etransitivity; [|exact Hmass]. apply sum_ext.
  intros; lra.
Qed.

(** * Fitting *)

Lemma one_tame w k x : tame w (one k x) = true.
Proof. apply orb_true_iff. right. now destruct k. Qed.

Lemma mean_under_ok w g v : mean_under w g = Ok v -> tame w g = true /\ v = worth w g.
Proof. intros H. step H K. now gives H. Qed.

Lemma within_row_sound r v : within_row r v = true -> in_row r v.
Proof. unfold within_row, in_row. destruct (low r), (high r); simpl; intros; now reals. Qed.

Lemma law_prices P w E : is_linear E -> realises E w -> check_law P w = pass ->
  prices P E (fun q => worth w (option_of q)).
Proof.
  intros L [R _] H. do 2 skip H. apply rule_ok in H. reals. split.
  - rewrite <- H. apply (mean_underlying L), R, one_tame.
  - intros. apply R, one_tame.
Qed.

Theorem check_fit_sound b P w E : is_linear E -> realises E w -> check_fit_within b P w = pass ->
  fits_within (option_map Q2R b) P E.
Proof.
  intros L R H. step H Hlaw. step H Hprices. split.
  - apply Forall_forall. intros r Hr%(each_ok _ _ H). unfold check_given, meets in *.
    destruct (about r); try easy.
    skip Hr. take Hr v Hv. apply mean_under_ok in Hv as [Ht ->].
    apply rule_ok, within_row_sound in Hr.
    eexists. split; [apply R|]; eauto.
  - eexists. split; [eapply law_prices; eauto|]. destruct b as [b|]; simpl.
    + apply rule_ok in Hprices. reals. rewrite Q2R_total in Hprices. eapply Rle_trans, Hprices.
      apply sum_le. intros [q weight] _. reals. lra.
    + apply rule_ok in Hprices. intros q Hq%(forallb_in _ _ _ Hprices). reals.
      apply miss_least in Hq. lra.
Qed.

Lemma fit_law b P w : check_fit_within b P w = pass -> check_law P w = pass.
Proof. intros H. now step H K. Qed.

Lemma limit_example P w : check_fit P w = pass -> example true P (as_limit w).
Proof.
  intros H. pose proof (law_witness _ _ (fit_law _ _ _ H)) as K. split; auto.
  eapply check_fit_sound; eauto using as_limit_realises. apply (witness_valuation _ _ K).
Qed.
Lemma atoms_example P w : check_fit P w = pass -> is_real w = true -> example false P (as_atoms w).
Proof.
  intros H Hreal. pose proof (law_finite _ _ (fit_law _ _ _ H)) as K. split; auto.
  eapply check_fit_sound; eauto using as_atoms_realises. exact (linear _ _ (finite_law _ _ K)).
Qed.

(** A witness that is real, or that counts as it stands, is itself an example. *)
Lemma own_example limits P w : check_fit P w = pass -> limits || is_real w = true ->
  exists E, example limits P E /\ realises E w.
Proof.
  destruct limits; simpl; intros; eauto using limit_example, atoms_example, as_limit_realises,
    as_atoms_realises.
Qed.
