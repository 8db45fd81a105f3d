(** Each claim of version 1 holds when its certificate is accepted. *)
From Tailproof Require Export Version1 RegionClaims OptimumClaims Quantities.
Open Scope R_scope.

Lemma rows_setting P sup rows E : supports P sup -> (forall r, In r rows -> has_share (about r)) ->
  candidate false P E -> Forall (meets E) rows -> setting P rows sup E /\ distribution (states P) E.
Proof.
  intros Hsup Hshares [HE%Hsup D]%(real_candidate (relaxed P)) Hrows. split; auto.
  apply (with_rows P [] rows); auto. rewrite Forall_forall in Hrows. split; auto.
Qed.

Lemma impossible_sound P sup rows hedges :
  supports P sup -> (forall r, In r rows -> has_share (about r)) ->
  refute P rows sup hedges = pass -> impossible P rows.
Proof.
  intros Hsup Hshares H E HE Hrows. destruct (rows_setting P sup rows E); auto.
  eapply refute_sound; eauto.
Qed.

Lemma arbitrage_sound P sup h profit : supports P sup -> gain P [] sup h = Ok profit ->
  nothing_fits P.
Proof. intros Hsup H E S%Hsup. eapply gain_sound; eauto. Qed.

Lemma check_end1_sound P sup anchor g h a b v e aimed w : well_posed P -> supports P sup ->
  check_anchor P anchor = pass ->
  check_end1 P sup anchor g h (a, b) v e aimed w = pass ->
  (forall p L, region (candidate (relaxed P) P) g h one_in_cash (p, L) ->
    sign e * (a * p + b * L) <= sign e * v) /\
  exists p L, region (example (relaxed P) P) g h one_in_cash (p, L) /\ a * p + b * L = v.
Proof.
  intros W Hsup Hanchor H. step H Hpoint. step H Hvalue. unfold dot in Hvalue. cbn [fst snd] in *.
  reals. rewrite <- Hvalue. split.
  - intros p L K%(check_side_sound _ _ _ _ None _ _ Hsup H). unfold within_side, along in K.
    simpl in K.
    autorewrite with reals in K. lra.
  - eexists _, _. split; [apply (check_point_sound _ _ _ _ _ _ _ W Hanchor Hpoint) | auto].
Qed.

Theorem check_version1_sound as_quoted K c pf : check_version1 as_quoted K c pf = pass ->
  holds1 (normalised as_quoted) K c.
Proof.
  intros H. do 2 skip H. change (holds1 (with_weights (normalised as_quoted)) K c).
  assert (given (with_weights (normalised as_quoted)) = []) as Hgiven by reflexivity.
  generalize dependent (with_weights (normalised as_quoted)). intros P H Hgiven. cbv zeta in *.
  step H W. apply check_problem_sound in W. do 2 skip H. step H Hanchor. skip H.
  take H exclusions Haims. take H sup Hsup.
  apply check_exclusions_sound in Hsup; auto.
  assert (forall p L r, In r (exactly K p L) -> has_share (about r)) as Hshares
    by now intros p L r [<-|[<-|[]]].
  unfold check_claim1 in H. destruct c as [vertices|a b lower upper|p L []|profit|v|v].
  - exact (check_region_sound _ _ _ _ _ _ _ _ _ _ W Hsup Hanchor H).
  - destruct (hedges1 pf) as [|? [|? [|]]], (witnesses1 pf) as [|? [|? [|]]]; try discriminate H.
    step H Hlow.
    apply check_end1_sound in Hlow as [Hlow ?], H as [Hhigh ?]; auto. split; auto.
    intros p L Hz. specialize (Hlow p L Hz). specialize (Hhigh p L Hz). simpl in *. lra.
  - destruct (hedges1 pf), (witnesses1 pf) as [|w [|]]; try discriminate H.
    exact (possible_sound _ _ _ (Hshares p L) H).
  - destruct (hedges1 pf) as [|[target h] [|]], (witnesses1 pf); try discriminate H.
    take H found Hfound.
    apply rule_ok, less_true in H. rewrite Q2R_dot in H. intros Hz. revert H. apply Rle_not_lt.
    eapply (means_within P sup); eauto using dominate_bounds.
  - destruct (witnesses1 pf) as [|w [|]]; try discriminate H. step H Hrefute.
    split; [exact (check_point_sound _ _ _ _ _ _ _ W Hanchor H) |
      exact (impossible_sound _ _ _ _ Hsup (Hshares p L) Hrefute)].
  - destruct (hedges1 pf) as [|[target h] [|]], (witnesses1 pf); try discriminate H. skip H.
    take H gained Hgain.
    eapply arbitrage_sound; eauto.
  - destruct (witnesses1 pf) as [|w [|]]; try discriminate H. skip H. take H hedges Hhedges.
    eapply check_margin_sound; eauto.
  - destruct (witnesses1 pf) as [|w [|]]; try discriminate H. skip H. take H hedges Hhedges.
    eapply check_slack_sound; eauto.
Qed.
