(** The margin, the slack and the price of a repair are what their certificates say. *)
From Tailproof Require Export Optima Hedging WitnessMeans.
Open Scope R_scope.

(** With no row to hold, a dominating hedge is a portfolio that pays its target in every state. *)
Lemma plain_domination P h target found : given P = [] \/ held_rows h = [] ->
  dominate P [] (first_support P) h target = Ok found ->
  check_positions P (held h) = pass /\ forall s, states P s ->
    pay target s <= pay (portfolio_payoff P (held h)) s.
Proof.
  intros Hnone (in_rows & Hrows & Hp & _ & H)%dominate_pays. split; auto.
  intros s [K _]%first_support_covers%H.
  enough (fst in_rows = []) as E by now rewrite E, app_nil_r in K.
  destruct (held_rows h) as [|[[j n] k] rest]; [now gives Hrows|].
  destruct Hnone as [Hnone|]; [|easy]. rewrite Hnone in Hrows. now destruct j.
Qed.

Lemma check_optimum_sound P at_the_end hedges test :
  given P = [] -> check_optimum P at_the_end hedges test = pass ->
  at_the_end = true \/ exists p, test p = pass /\ check_positions P p = pass /\
    forall E m, valuation P E -> E (pay (portfolio_payoff P p)) m -> 0 <= m.
Proof.
  intros Hgiven H. destruct at_the_end; auto. right. destruct hedges as [|h [|]]; try easy.
  take H found Hfound.
  apply plain_domination in Hfound as [Hp K]; auto. exists (held h). do 2 (split; auto).
  intros E m V Hm. exact (has_states _ _ V _ _ Hm K).
Qed.

Lemma check_plain_sound P exclusions : check_plain P exclusions = pass -> given P = [].
Proof. intros H%rule_ok. reals. now apply is_empty_ok. Qed.

Lemma Q2R_spread P q : Q2R (spread P q) = ask P q - bid P q.
Proof. unfold spread. now reals. Qed.
Global Hint Rewrite Q2R_spread : reals.

Theorem check_margin_sound P v hedges w : given P = [] -> check_margin P v hedges w = pass ->
  margin_is P v.
Proof.
  intros Hgiven H. step H Hrange. step H Hhedge. step H Hlaw. apply rule_ok in H.
  apply andb_prop in Hrange as [H0 Hmost]. pose proof (law_witness _ _ Hlaw) as Hw.
  split; [|split; [|split]].
  - destruct (forallb _ _) in Hmost; reals; lra.
  - exists (as_limit w). split; auto. eexists. split.
    + apply (law_prices P w); auto using as_limit_realises. apply (witness_valuation _ _ Hw).
    + intros q Hq%(forallb_in _ _ _ H). cbv zeta in Hq. now reals.
  - intros (q & Hq & Hlocked)%Exists_exists.
    destruct (forallb _ _) eqn:K in Hmost; [apply (forallb_in _ _ _ K) in Hq|]; reals; lra.
  - intros Hopen E eta V%law_valuation (price & Hprice & Hinside) Heta.
    replace (forallb _ _) with true in Hhedge.
    2: { symmetry. apply forallb_forall. intros q Hq. rewrite Forall_forall in Hopen.
    apply Hopen in Hq.
         destruct (less _ _) eqn:K; auto. reals. lra. }
    apply check_optimum_sound in Hhedge as [K|(p & K%rule_ok & _ & Hpays)]; [reals; lra | | auto].
    specialize (Hpays E _ V (portfolio_mean P E p price V Hprice)).
    set (paid := total _ _) in K. reals.
    enough (worth_at P p price <= price_at_quotes P p - eta * paid) by nra.
    unfold worth_at, paid. rewrite Q2R_price_at_quotes, Q2R_total.
    match goal with |- _ + ?a <= _ + ?b - eta * ?c => enough (a <= 1 * b + - eta * c) by lra end.
    rewrite sum_linear. apply sum_le. intros [[q weight] n] Hq%holdings_quote%Hinside.
    unfold paid_for. reals.
    cases; try nra. replace (Q2R n) with 0; lra.
Qed.

Theorem check_slack_sound P v hedges w : well_posed P -> given P = [] ->
  check_slack P v hedges w = pass -> slack_is P v.
Proof.
  intros W Hgiven H. step H Hrange. step H Hhedge. reals. split; auto. split.
  - pose proof (law_witness _ _ (fit_law _ _ _ H)) as Hw. exists (as_limit w). split; auto.
    apply (check_fit_sound (Some v) P w); auto using as_limit_realises.
    apply (witness_valuation _ _ Hw).
  - intros E b V%law_valuation Hfit Hb.
    apply check_optimum_sound in Hhedge as [K|(p & K%rule_ok & Hp & Hpays)]; [reals; lra | | auto].
    destruct (portfolio_worth P E p _ W V Hfit Hp) as (m & Hm%Hpays & Hle); auto. simpl in Hle.
    reals.
    assert (0 < forward P * leverage P p) by (apply Rmult_lt_0_compat; [apply W | auto]). nra.
Qed.

Theorem check_repair_sound P g p price mended_cost c f w : well_posed P ->
  check_repair P g p price mended_cost c f w = pass -> repair_is P g p price mended_cost.
Proof.
  intros W H. skip H. take H found Hfound. step H Hprice.
  apply plain_domination in Hfound as [_ Hmends]; auto.
  apply andb_prop in Hprice as [Hprice Hcost]. reals. rewrite Q2R_cost in Hcost.
  pose proof (forward_positive _ W) as HF. split; [|split; auto].
  - exists c, f. repeat split; auto. intros s Hs. specialize (Hmends s Hs).
    rewrite pay_portfolio in Hmends by apply Hs.
    unfold portfolio_pays, holdings in *. cbn [held cash units positions] in Hmends.
    autorewrite with reals in Hmends. lra.
  - intros c' f' (Hc & Hf & Hpays). destruct w as [w|]; [|apply rule_ok in H; reals; nra].
    skip H. step H Hstates. take H v Hv. apply mean_under_ok in Hv as [Htame ->].
    apply rule_ok in H. reals.
    apply check_states_terms in Hstates. pose proof (limit_linear _ _ _ Hstates) as L.
    pose proof (realises_mean _ _ (as_limit_realises w)) as R. rewrite <- H.
    apply Rle_trans with (c' * worth w one_in_cash + f' * worth w underlying); [|nra].
    apply (mean_le_on L _ _ (fun s => c' + f' * s) _ _ (limit_lives_on _ _ _ Hstates) (R _ Htame)).
    + apply (L _ _ _ _ _ _ _ (R one_in_cash (one_tame _ _ _)) (R underlying (one_tame _ _ _))).
      intros s Hs. rewrite pay_cash, pay_underlying; auto. lra.
    + intros s Hs. specialize (Hpays s Hs). rewrite pay_minus, pay_portfolio by apply Hs. lra.
Qed.
