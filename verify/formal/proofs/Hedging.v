(** The bounding half: a dominating hedge bounds its target, and an exclusion loses no mass. *)
From Tailproof Require Export HedgeCosts.
Open Scope R_scope.

Definition on_support (sup : support) (s : R) := 0 <= s /\ in_support sup s.

(** E is any distribution or witness that fits, meets the rows, and has its mass in the support. *)
Record setting P (rows : list row) (sup : support) (E : expectation) : Prop := {
  setting_posed : well_posed P;
  setting_valuation :> valuation P E;
  setting_fits : fits P E;
  setting_rows : meets_all E rows;
  setting_support : lives_on E (on_support sup) }.

Lemma first_support_lives P E : lives_on E (states P) -> lives_on E (on_support (first_support P)).
Proof.
  intros H. apply (lives_on_weaken _ _ _ H). split; [apply H0 | now apply first_support_covers].
Qed.

Lemma pay_cuts cuts s : pay (map (fun k => Leg Above k 0 0) cuts) s = 0.
Proof.
  induction cuts; [reflexivity|]. cbn [map]. rewrite pay_cons, IHcuts.
  unfold leg_pays; cbn [amount]; reals; lra.
Qed.

(** What domination says of the payoffs alone. *)
Lemma dominate_pays P rows sup h target found : dominate P rows sup h target = Ok found ->
  exists in_rows, rows_held P (given P ++ rows) (held_rows h) = Ok in_rows /\
    check_positions P (held h) = pass /\
  fst found = (cost_of P (held h) + snd in_rows)%Q /\
  forall s, in_support sup s -> let paid := pay (portfolio_payoff P (held h) ++ fst in_rows) s in
    pay target s <= paid /\ (paid = pay target s -> in_support (where_zero (snd found)) s).
Proof.
  intros H. apply then_ok in H as [Hp H]. skip H. take H in_rows Hrows. take H table Htable.
  gives H.
  exists in_rows. do 3 (split; auto). intros s Hs paid.
  destruct (check_surplus_sound _ _ _ _ Htable Hs) as [H0 H1].
  rewrite pay_app, pay_cuts, pay_minus in H0, H1. fold paid in H0, H1. split; [lra|].
  intros; apply H1; lra.
Qed.

Lemma dominate_sound P rows sup E h target found : setting P rows sup E ->
  dominate P rows sup h target = Ok found ->
  exists f m, E f m /\ m <= fst found /\
    forall s, on_support sup s -> pay target s <= f s /\
      (f s = pay target s -> on_support (where_zero (snd found)) s).
Proof.
  intros [W V Hfit Hrows _] (in_rows & Hheld & Hp & -> & Hpays)%dominate_pays.
  destruct (portfolio_worth P E (held h) _ W V Hfit Hp) as (u & Hu & Hle).
  destruct (rows_worth P E (given P ++ rows) (held_rows h) V (fits_mean _ _ _ Hfit))
    with (2 := Hheld) as (v & Hv & Hle').
  { intros r [Hr|Hr]%in_app_or; auto. destruct (given_means _ W r Hr) as [g Hg].
    split; [now rewrite Hg|].
    destruct Hfit as [G _]. rewrite Forall_forall in G. auto. }
  eexists _, _. split; [apply (mean_app V _ _ _ _ Hu Hv)|]. split.
  - unfold cost_of. reals. destruct (budget P); simpl in *; reals; lra.
  - intros s [H0 Hs]. destruct (Hpays s Hs). unfold on_support. auto.
Qed.

(** No function that has a mean, and is at most the target, has a mean above the ceiling. *)
Definition mean_at_most (E : expectation) (target : R -> R) (ceiling : R) :=
  forall f m, E f m -> (forall s, 0 <= s -> f s <= target s) -> m <= ceiling.

Lemma dominate_bounds P rows sup E h target found : setting P rows sup E ->
  dominate P rows sup h target = Ok found ->
  mean_at_most E (pay target) (fst found).
Proof.
  intros S H f m Hf Hle. destruct (dominate_sound _ _ _ _ _ _ _ S H) as (g & u & Hg & Hu & K).
  enough (m <= u) by lra. apply (mean_le_on S _ _ _ _ _ (setting_support _ _ _ _ S) Hf Hg).
  intros s Hs. destruct (K s Hs). specialize (Hle s (proj1 Hs)). lra.
Qed.

Theorem cover_sound P rows sup E h target ceiling : setting P rows sup E ->
  cover P rows sup h target ceiling = pass ->
  mean_at_most E (pay target) ceiling.
Proof.
  intros S H f m Hf Hle. take H found Hfound. apply rule_ok in H. reals.
  pose proof (dominate_bounds _ _ _ _ _ _ _ S Hfound f m Hf Hle). lra.
Qed.

Theorem exclude_sound P rows E hedges : distribution (states P) E ->
  forall sup left_, setting P rows sup E -> exclude P rows sup hedges = Ok left_ ->
    setting P rows left_ E.
Proof.
  intros D. induction hedges as [|h rest IH]; intros sup left_ S H; cbn [exclude] in H;
    [now gives H|].
  take H found Hfound. step H Hcost. skip H. apply IH in H; auto. reals.
  destruct (dominate_sound _ _ _ _ _ _ _ S Hfound) as (f & m & Hf & Hm & K).
  destruct S as [W V Hfit Hrows Hsup].
  assert (forall s, on_support sup s -> 0 <= f s) as Hpos by (intros s Hs; apply (K s Hs)).
  assert (m = 0) as -> by (pose proof (Hsup f m Hf Hpos); lra).
  split; auto. apply (lives_on_weaken _ _ _ (ignores_null_sets _ _ D _ f Hsup Hpos Hf)).
  intros s [Hs Hzero]. now apply (K s Hs).
Qed.

Theorem gain_sound P rows sup E h profit : setting P rows sup E -> gain P rows sup h = Ok profit ->
  False.
Proof.
  intros S H. take H found Hfound. step H Hcost. reals.
  pose proof (dominate_bounds _ _ _ _ _ _ _ S Hfound _ _ (mean_nil S) (fun _ _ => Rle_refl _)). lra.
Qed.

Theorem refute_sound P rows sup E hedges :
  distribution (states P) E -> setting P rows sup E -> refute P rows sup hedges = pass -> False.
Proof.
  unfold refute. intros D S H. destruct (rev hedges); [easy|]. take H left_ Hleft.
  take H profit Hgain.
  eapply gain_sound, Hgain. eapply exclude_sound; eauto.
Qed.

(** The support that the certificate's exclusions leave holds every candidate. *)
Definition supports P (sup : support) := forall E, candidate (relaxed P) P E -> setting P [] sup E.

Theorem check_exclusions_sound P hedges sup : well_posed P -> check_exclusions P hedges = Ok sup ->
  supports P sup.
Proof.
  intros W H E [Hlaw Hfit]. step H Hbudget. pose proof (law_valuation _ _ _ Hlaw) as V.
  assert (setting P [] (first_support P) E) as S
    by (split; auto; [easy | apply first_support_lives, V]).
  destruct Hlaw as [D|[Hrelaxed _]]; [eapply exclude_sound; eauto|].
  rewrite Hrelaxed in Hbudget. apply is_empty_ok in Hbudget. subst. now gives H.
Qed.

Lemma real_candidate limits P E : candidate false P E -> candidate limits P E /\
  distribution (states P) E.
Proof. intros [[D|[[=] _]] H]. repeat (split; auto). now left. Qed.

Lemma with_rows P rows more sup E : setting P rows sup E -> meets_all E more ->
  setting P (rows ++ more) sup E.
Proof. intros [] H. split; auto. intros r [|]%in_app_or; auto. Qed.
