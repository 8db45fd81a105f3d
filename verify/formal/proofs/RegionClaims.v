(** A region lies within the sides that hedges prove, and holds the hull of what witnesses
    approach. *)
From Tailproof Require Export Hulls Hedging Anchor.
Open Scope R_scope.

(** * The outer half *)

Lemma check_aim_sound target direction : check_aim target direction = pass ->
  forall z a, along target z <= along target a -> along direction z <= along direction a.
Proof.
  intros H%rule_ok z a Hle. unfold is_zero, cross, dot, along in *.
  destruct (_ && _)%bool eqn:Hzero in H.
  - reals. nra.
  - clear Hzero. reals. destruct target as [p q], direction as [u v]. cbn [fst snd] in *.
    remember (fst z - fst a) as x. remember (snd z - snd a) as y.
    assert ((p * u + q * v) * (u * x + v * y) =
      (u * u + v * v) * (p * x + q * y) - (p * v - q * u) * (v * x - u * y)) as K by ring.
    assert (p * x + q * y <= 0) by (subst; lra). assert (0 <= u * u + v * v) by nra.
    enough (u * x + v * y <= 0) by (subst; lra).
    replace (p * v - q * u) with 0 in K by lra.
    assert ((p * u + q * v) * (u * x + v * y) <= 0) by (rewrite K; nra).
    remember (p * u + q * v). remember (u * x + v * y). nra.
Qed.

(** A closed half-plane that holds each point of a class holds its region. *)
Lemma region_within (class : expectation -> Prop) g h w direction limit :
  (forall E x y, class E -> value E (Ratio g w) x -> value E (Ratio h w) y ->
    along direction (x, y) <= limit) ->
  forall z, region class g h w z -> along direction z <= limit.
Proof.
  intros H z Hz. set (size := Rabs (fst direction) + Rabs (snd direction)).
  enough (0 <= limit + 0 * size - along direction z) by lra.
  apply (tends_nonnegative (fun e => limit + e * size - along direction z)); [limit|].
  apply eventually_always.
  intros e (E & x & y & HE & Hx & Hy & Kx%abs_less & Ky%abs_less)%Hz. specialize (H E x y HE Hx Hy).
  unfold along, size in *. simpl in H. cases; nra.
Qed.

Lemma point_means P E g h w x y target : valuation P E -> value E (Ratio g w) x ->
  value E (Ratio h w) y ->
  exists d, 0 < d /\ E (pay w) d /\ E (pay (blend g h target)) (along target (x, y) * d).
Proof.
  intros V (a & d & Ha & Hd & Hpos & ->) (b & d' & Hb & Hd' & _ & ->).
  rewrite (mean_unique V _ _ _ Hd' Hd).
  exists d. do 2 (split; auto).
  replace (_ * d) with (fst target * a + snd target * b) by (unfold along; simpl; field; lra).
  apply (mean_app V); now apply (mean_scale V).
Qed.

Lemma means_within P sup g h target limit : supports P sup ->
  (forall E, setting P [] sup E -> mean_at_most E (pay (blend g h target)) limit) ->
  forall z, region (candidate (relaxed P) P) g h one_in_cash z -> along target z <= limit.
Proof.
  intros Hsup H. apply region_within. intros E x y S%Hsup Hx Hy.
  destruct (point_means P E _ _ _ _ _ target S Hx Hy) as (d & _ & Hd%(mean_cash S) & Hm).
  rewrite (mean_unique S _ _ _ Hd (has_mass _ _ S)), Rmult_1_r in Hm. apply (H E S _ _ Hm).
  intros; lra.
Qed.

Lemma check_side_sound P sup g h per side aimed :
  supports P sup -> check_side P sup g h per side aimed = pass ->
  forall z, region (candidate (relaxed P) P) g h (default one_in_cash per) z -> within_side z side.
Proof.
  intros Hsup H z Hz. apply then_ok in H as [Haim H]. apply (check_aim_sound _ _ Haim).
  rewrite <- Q2R_dot.
  revert z Hz. destruct per as [w|]; [|apply (means_within P sup); eauto using cover_sound].
  apply region_within. intros E x y S%Hsup Hx Hy.
  destruct (point_means P E _ _ _ _ _ (fst aimed) S Hx Hy) as (d & Hpos & Hd & Hm).
  pose proof (cover_sound _ _ _ _ _ _ _ S H _ _ (mean_minus S _ _ _ _ Hm (mean_scale S _ _ _ Hd))
    (fun _ _ => Rle_refl _)) as K.
  rewrite Q2R_whole in K. nra.
Qed.

(** * The inner half *)

Lemma ratio_tends (x y : R -> R) a b : tends x a -> tends y b -> 0 < b -> forall gap, 0 < gap ->
  eventually (fun e => 0 < y e /\ Rabs (x e / y e - a / b) < gap).
Proof.
  intros Hx Hy Hb gap Hgap.
  apply (eventually_and _ _ (tends_above _ _ _ Hy Hb)), tends_div; auto; lra.
Qed.

Lemma check_point_sound P anchor g h per z w : well_posed P -> check_anchor P anchor = pass ->
  check_point P anchor g h per z w = pass -> region (example (relaxed P) P) g h per (real_point z).
Proof.
  intros W Hanchor H gap Hgap. step H Happroached. take H x Hx. take H y Hy. take H d Hd.
  apply mean_under_ok in Hx as [Tg ->], Hy as [Th ->], Hd as [Tw ->].
  apply rule_ok, andb_prop in H as [[Hd Hx]%andb_prop Hy]. reals.
  destruct (approached_sound _ _ _ W Hanchor Happroached) as (means & Htends & Hexamples).
  destruct (eventually_once _
    (Hexamples /& ratio_tends _ _ _ _ (Htends _ Tg) (Htends _ Tw) Hd _ Hgap
    /& ratio_tends _ _ _ _ (Htends _ Th) (Htends _ Tw) Hd _ Hgap))
      as (e & (E & HE & Hmeans) & [Hpos Kx] & _ & Ky).
  exists E, (means e g / means e per), (means e h / means e per). simpl. rewrite <- Hx, <- Hy.
  eauto 20.
Qed.

Definition mixes (E1 E2 E : expectation) (t : R) :=
  forall f u v, E1 f u -> E2 f v -> E f (t * u + (1 - t) * v).

Lemma mix_finite A E1 E2 t : finite A E1 -> finite A E2 -> 0 <= t <= 1 -> exists E, finite A E /\
  mixes E1 E2 E t.
Proof.
  intros (a & Ha & Ma & ->) (b & Hb & Mb & ->) Ht.
  destruct (atomic_plus A (fun f => t * integral a f) (fun f => (1 - t) * integral b f))
    as (c & Hc & K).
  1, 2: apply atomic_scale; [lra | eexists; eauto].
  exists (of_atoms c).
  split; [exists c; repeat split; auto; rewrite <- K; nra | intros f u v -> ->; apply K].
Qed.

Lemma mix_witnesses A E1 E2 t : witness A E1 -> witness A E2 -> 0 <= t <= 1 -> exists E,
  witness A E /\ mixes E1 E2 E t.
Proof.
  intros (a & ta & Ha & Ma & Ta & ->) (b & tb & Hb & Mb & Tb & ->) Ht.
  set (times c := map (fun term : R * R * R => (fst term, c * snd term))).
  exists (limit_of (times t a ++ times (1 - t) b) (t * ta + (1 - t) * tb)). split.
  - eexists _, _. repeat split.
    + apply Forall_app. split; apply Forall_map; (eapply Forall_impl; [|eassumption]);
        intros [[x d] m] []; split; auto; simpl; nra.
    + unfold times. rewrite sum_app, !sum_map. simpl. rewrite <- !(sum_scale _ snd). nra.
    + assert (0 <= t * ta + (1 - t) * tb) as [K|K] by (destruct Ta as [|[]], Tb as [|[]]; nra);
        auto.
      right. split; auto. destruct Ta as [|[]], Tb as [|[]]; auto. nra.
  - intros f u v Hu Hv.
    apply (tends_ext (fun e =>
      t * moved a ta f e + (1 - t) * moved b tb f e) _ (t * u + (1 - t) * v)); [limit | auto |].
    apply eventually_always. intros e _. rewrite sum_app.
    assert (forall c l, sum (fun '(x, d, m) => m * f (x + d * e)) (times c l) =
      c * sum (fun '(x, d, m) => m * f (x + d * e)) l) as K.
    { intros c l. unfold times. rewrite sum_map, sum_scale. apply sum_ext.
      intros [[]] _; simpl; lra. }
    rewrite !K. unfold moved. lra.
Qed.

Lemma mix_examples limits P E1 E2 t : well_posed P -> example limits P E1 -> example limits P E2 ->
  0 <= t <= 1 ->
  exists E, example limits P E /\ mixes E1 E2 E t.
Proof.
  intros W H1 H2 Ht. pose proof (example_valuation _ _ _ H1) as V1.
  pose proof (example_valuation _ _ _ H2) as V2.
  destruct H1 as [H1 F1], H2 as [H2 F2].
  assert (exists E, (if limits then witness else finite) (states P) E /\ mixes E1 E2 E t)
    as (E & HE & Hmix)
    by (destruct limits; auto using mix_finite, mix_witnesses).
  exists E. do 2 (split; auto). apply (mixture_fits P E1 E2 E t W V1 V2); auto.
  destruct limits; [apply (witness_valuation _ _ HE) | exact (linear _ _ (finite_law _ _ HE))].
Qed.

(** The region is convex: to mix two ratios, weigh each distribution by the other's denominator. *)
Lemma region_convex limits P g h w : well_posed P ->
  forall z, hull (region (example limits P) g h w) z -> region (example limits P) g h w z.
Proof.
  intros W z Hz. induction Hz as [|x y x' y' t _ IH _ IH' Ht]; auto. intros gap Hgap.
  destruct (IH gap Hgap)
    as (E1 & x1 & y1 & H1 & (a1 & d1 & A1 & D1 & P1 & ->) &
    (b1 & e1 & B1 & D1' & _ & ->) & X1 & Y1).
  destruct (IH' gap Hgap)
    as (E2 & x2 & y2 & H2 & (a2 & d2 & A2 & D2 & P2 & ->) &
    (b2 & e2 & B2 & D2' & _ & ->) & X2 & Y2).
  rewrite (mean_unique (example_valuation _ _ _ H1) _ _ _ D1' D1) in Y1.
  rewrite (mean_unique (example_valuation _ _ _ H2) _ _ _ D2' D2) in Y2.
  assert (forall t u v, 0 <= t <= 1 -> 0 < u -> 0 < v -> 0 < t * u + (1 - t) * v) as Hpositive
    by (intros ? u v; destruct (Rle_dec u v); nra).
  pose proof (Hpositive t d2 d1 Ht P2 P1) as Hsum. set (share := t * d2 / (t * d2 + (1 - t) * d1)).
  assert (0 <= share <= 1) as Hshare.
  { pose proof (quotient (t * d2) _ Hsum) as K. fold share in K.
    assert (0 <= t * d2 /\ 0 <= (1 - t) * d1) by (split; nra).
    remember (t * d2). remember ((1 - t) * d1). clearbody share. split; nra. }
  destruct (mix_examples _ _ _ _ share W H1 H2 Hshare) as (E & HE & Hmix).
  assert (forall f u v, E1 (pay f) u -> E2 (pay f) v ->
    value E (Ratio f w) (t * (u / d1) + (1 - t) * (v / d2))) as Hvalue.
  { intros f u v Hu Hv. eexists _, _.
    repeat split; [apply (Hmix _ _ _ Hu Hv) | apply (Hmix _ _ _ D1 D2) | auto |].
    unfold share. field. pose proof (Rmult_lt_0_compat _ _ P1 P2). repeat split; lra. }
  assert (forall u v u' v', Rabs (u - u') < gap -> Rabs (v - v') < gap ->
    Rabs (t * u + (1 - t) * v - (t * u' + (1 - t) * v')) < gap) as Hnear.
  { intros u v u' v' Hu%abs_less Hv%abs_less. apply abs_less.
    pose proof (Hpositive t (gap - (u - u')) (gap - (v - v')) Ht).
    pose proof (Hpositive t (gap + (u - u')) (gap + (v - v')) Ht). lra. }
  eexists E, _, _. split; auto. split; [apply (Hvalue _ _ _ A1 A2)|].
  split; [apply (Hvalue _ _ _ B1 B2)|]. split; now apply Hnear.
Qed.

Lemma region_candidate limits P g h w z : region (example limits P) g h w z ->
  region (candidate limits P) g h w z.
Proof. intros H gap (E & x & y & HE%example_candidate & K)%H. eauto. Qed.

Theorem check_region_sound P sup anchor g h per vertices inner hedges witnesses :
  well_posed P -> supports P sup -> check_anchor P anchor = pass ->
  check_region P sup anchor g h per vertices inner hedges witnesses = pass ->
  region_between P g h (default one_in_cash per) inner vertices.
Proof.
  intros W Hsup Hanchor H. take H all_sides Hsides. skip H. step H Hhedges. split; intros z Hz.
  - apply region_convex; auto. revert z Hz. apply hull_within. intros z (x & y & Hin & ->).
    apply hull_point.
    destruct (each_pair_ok _ _ _ _ H _ Hin) as (w & _ & K).
    exact (check_point_sound _ _ _ _ _ _ _ W Hanchor K).
  - apply (sides_sound _ _ _ Hsides). intros side (aimed & _ & K)%(each_pair_ok _ _ _ _ Hhedges).
    eapply check_side_sound; eauto.
Qed.
