(** Each claim of version 2 holds when its certificate is accepted. *)
From Tailproof Require Export Version2 Version1Claims ReportClaims PolygonClaims.
Open Scope R_scope.

Section Certificate.
  Variables (P : problem) (sup : support) (pf : proof2).
  Hypothesis W : well_posed P.
  Hypothesis Hsup : supports P sup.
  Hypothesis Hanchor : check_anchor P (anchor pf) = pass.

  Lemma check_end_sound q e s stated :
    has_share q -> when_some stated (check_end P sup pf q e s) = pass ->
    if_any stated (end_is P q e).
  Proof.
    intros Ha H. destruct stated as [[bound reach|]|]; cbn [when_some check_end] in H; [| |easy].
    - step H Hreach. split.
      + destruct bound as [v|]; [|easy]. intros E HE.
        apply (check_bound_sound P [] sup E q e v (end_evidence s)); auto.
        * apply Hsup. destruct q; auto. now apply real_candidate.
        * intros a ->. now apply (real_candidate false).
      + destruct reach as [r|]; [|easy]. cbn [when_some] in Hreach. take Hreach i Hi.
        take Hreach w Hw.
        exact (check_reached_sound _ _ _ _ _ _ _ W Hanchor Ha Hreach).
    - take H i Hi. take H w Hw. exact (check_infinite_sound _ _ _ _ _ W Hanchor H).
  Qed.

  Lemma approached_rows w rows : forallb about_a_mean rows = true ->
    check_approached P (anchor pf) w = pass ->
    each (check_meets P w) rows = pass -> approached P rows.
  Proof.
    intros Hmeans H Hmeets. split.
    { step H Hfit. pose proof (limit_example _ _ Hfit) as HE. exists (as_limit w). split; auto.
      apply Forall_forall. intros r Hr.
      apply (check_meets_sound P _ w); eauto using fit_law, as_limit_realises, each_ok.
      - apply (example_valuation _ _ _ HE).
      - apply (forallb_in _ _ _ Hmeans) in Hr. unfold about_a_mean in Hr. now destruct (about r). }
    intros gap Hgap. destruct (approached_sound _ _ _ W Hanchor H) as (means & Htends & Hexamples).
    assert (eventually (fun e => forall r, In r rows -> exists g, about r = Mean g /\
      tame w g = true /\
      in_row r (worth w g) /\ Rabs (means e g - worth w g) < gap)) as Hnear.
    { apply eventually_each. intros r Hr. pose proof (forallb_in _ _ _ Hmeans Hr) as Hmean.
      apply (each_ok _ _ Hmeets) in Hr.
      unfold about_a_mean, check_meets in *. destruct (about r) as [g| | |]; try discriminate Hmean.
      take Hr found Hfound. cbn [values] in Hfound. take Hfound v Hv. gives Hfound.
      apply mean_under_ok in Hv as [Tg ->].
      apply rule_ok, orb_prop in Hr as [Hr%within_row_sound|]; [|easy].
      given_eventually (Htends g Tg gap Hgap). eauto 6. }
    destruct (eventually_once _ (Hexamples /& Hnear)) as (e & (E & HE & Hvalues) & K). exists E.
    split; auto.
    apply Forall_forall. intros r (g & -> & Tg & ? & ?)%K. exists (means e g), (worth w g).
    simpl; auto.
  Qed.

  Lemma check_scenario_sound claims rows answer reported s : each check_row rows = pass ->
    check_scenario P sup pf rows answer s = pass -> holds P claims (Scenario rows answer reported).
  Proof.
    intros Hrows H. assert (forall r, In r rows -> has_share (about r)) as Hshares.
    { intros r Hr%(each_ok _ _ Hrows). step Hr K. now apply check_quantity_share. }
    destruct answer, s as [| |hedges index|j e v evidence| | |]; try discriminate H;
      cbn [check_scenario holds] in *.
    - destruct hedges, index; try discriminate H. take H w Hw. eapply possible_sound; eauto.
    - destruct index; try discriminate H. eapply impossible_sound; eauto.
    - take H r Hr. apply nth_error_In in Hr. take H nearest Hnearest. step H Hshort. reals.
      intros E HE Hmeets.
      destruct (rows_setting P sup rows E) as [S D]; auto.
      apply (check_bound_sound P rows sup E _ _ _ _ S (Hshares r Hr) (fun _ _ => D) H).
      rewrite Forall_forall in Hmeets. destruct (Hmeets r Hr) as (x & Hx & Hlow & Hhigh).
      apply (value_beyond _ _ _ _ x S Hx).
      destruct e; rewrite Hnearest in *; simpl in *; lra.
    - destruct index; try discriminate H. step H Hmeans. step H Hrefute. take H w Hw.
      step H Happroached.
      split; [eapply impossible_sound | eapply approached_rows]; eauto.
  Qed.

  Lemma check_claim_sound claims earlier c s :
    (forall j subject, nth_error earlier j = Some subject -> nth_error claims j = Some subject /\
      holds P claims subject) ->
    check_claim P sup pf earlier c s = pass -> holds P claims c.
  Proof.
    intros Hearlier H. destruct c; cbn [check_claim] in H.
    3: step H Hrows; eapply check_scenario_sound; eauto.
    all: destruct s as [? ?|? ?|hedges index|? ? ? ?|? ? ?| |? ?]; try discriminate H.
    - step H Hq. apply check_quantity_share in Hq. step H Hlower.
      split; eapply check_end_sound; eauto.
    - skip H. take H named Hnamed. exact (check_region_sound _ _ _ _ _ _ _ _ _ _ W Hsup Hanchor H).
    - destruct hedges as [|h [|]], index; try discriminate H. take H gained Hgain.
      eapply arbitrage_sound; eauto.
    - destruct index; try discriminate H. apply then_ok in H as [Hplain%check_plain_sound H].
      take H w Hw.
      eapply check_margin_sound; eauto.
    - destruct index; try discriminate H. apply then_ok in H as [Hplain%check_plain_sound H].
      take H w Hw.
      eapply check_slack_sound; eauto.
    - take H named Hnamed. eapply check_repair_sound; eauto.
    - take H c Hc. apply Hearlier in Hc as [Hc Hholds]. exists c. split; auto.
      eapply check_report_sound; eauto.
    - destruct (nth_error earlier subject) as [[|g h per vertices inner| | | | | | |]|] eqn:Hc;
        try discriminate H.
      apply Hearlier in Hc as [Hc [Hinner Houter]]. exists g, h, per, vertices, inner. split; auto.
      split; [intros ->; step H K; now destruct inner|].
      intros region_of area Hleast Hmost. eapply check_polygon_sound; eauto; intros z Hz.
      + apply Hleast, Hinner, Hz.
      + apply Houter, Hmost, Hz.
  Qed.

  Lemma check_claims_sound claims later : forall earlier steps, claims = earlier ++ later ->
    Forall (holds P claims) earlier ->
    check_claims P sup pf earlier later steps = pass -> Forall (holds P claims) claims.
  Proof.
    induction later as [|c later IH]; intros earlier steps Hclaims Hearlier H.
    - rewrite app_nil_r in Hclaims. congruence.
    - destruct steps as [|s steps]; [easy|]. cbn [check_claims] in H. step H Hc.
      apply (IH (earlier ++ [c]) steps); auto; [now rewrite <- app_assoc|]. apply Forall_app.
      split; auto. constructor; auto.
      apply (check_claim_sound claims earlier c s); auto. intros j subject Hj. split.
      + rewrite Hclaims, nth_error_app1; auto. apply nth_error_Some. congruence.
      + rewrite Forall_forall in Hearlier. eauto using nth_error_In.
  Qed.
End Certificate.

Theorem check_version2_sound P claims pf : check_version2 P claims pf = pass ->
  Forall (holds P claims) claims.
Proof.
  intros H. step H W. apply check_problem_sound in W. step H Hanchor. take H sup Hsup.
  step H Hclaims.
  apply (check_claims_sound P sup pf W
    (check_exclusions_sound _ _ _ W Hsup) Hanchor claims claims [] (steps pf)); auto.
Qed.
