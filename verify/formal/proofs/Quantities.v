(** The values that the rules find for a quantity under a witness are values of it. *)
From Tailproof Require Export WitnessMeans HedgeCosts.
Open Scope R_scope.

(** The maximum in T(a) is at any quantile: a put's price has the slope a there. *)
Lemma lowest_share_at_quantile P E (a : Q) k put : valuation P E -> 0 < a ->
  value E (Quantile a) k -> E (pays Put k) put -> lowest_share_mean E a (k - put / a).
Proof.
  intros V Ha (x & y & Hx & Hy & Hshare) Hput. split; [|intros b Hb; apply Hb; eauto].
  intros t (k' & put' & Hput' & ->).
  enough (put + (k' - k) * a <= put')
    by (pose proof (quotient put a Ha); pose proof (quotient put' a Ha); nra).
  assert (forall f m, E f m -> (forall s, pays Put k s + (k' - k) * f s <= pays Put k' s) ->
    put + (k' - k) * m <= put') as K.
  { intros f m Hf Hle.
    apply (mean_le V (fun s => pays Put k s + (k' - k) * f s) (pays Put k')); auto.
    apply (combined V 1 (k' - k) _ _ _ _ _ _ Hput Hf); intros; lra. }
  destruct (Rle_dec k k'); [specialize (K _ _ Hy) | specialize (K _ _ Hx)];
    (eapply Rle_trans, K; [nra | intros s; simpl; cases; lra]).
Qed.

Lemma is_quantile_sound E w a x : is_linear E -> realises E w -> is_quantile w a x = true ->
  value E (Quantile a) x.
Proof.
  intros L [R _] H. unfold is_quantile in H. reals.
  exists (worth w (one Below x)), (worth w (one AtOrBelow x)).
  repeat split; auto; apply (mean_one L), R, one_tame.
Qed.

Lemma lowest_share_means_sound P E w (a : Q) t : check_law P w = pass -> is_linear E ->
  realises E w -> 0 < a ->
  In t (lowest_share_means w a) -> lowest_share_mean E a t.
Proof.
  intros Hlaw L R Ha (k & <- & Hk)%in_map_iff. destruct (find _ _) eqn:Hfind; [|easy].
  destruct Hk as [->|[]].
  apply find_some in Hfind as [_ Hk].
  pose proof (distribution_valuation _ _ (finite_law _ _ (law_finite _ _ Hlaw))) as V.
  assert (realises (as_atoms w) (flattened w)) as Rflat.
  { replace (as_atoms w) with (as_atoms (flattened w))
      by (unfold as_atoms, real_atoms; simpl; now rewrite map_map).
    apply as_atoms_realises, forallb_forall. now intros ? (? & <- & _)%in_map_iff. }
  apply (is_quantile_sound _ _ _ _ V Rflat) in Hk.
  pose proof (realises_mean _ _ R (one Put k) (one_tame _ _ _)) as Hput%(mean_one L).
  destruct (lowest_share_at_quantile P _ a k _ V Ha Hk (proj1 (realises_put _ _ R _ _) Hput))
    as [Hmax _].
  reals. split; [|intros b Hb; apply Hb; eauto].
  intros t (k' & put' & Hput'%(realises_put _ _ R) & ->). apply Hmax. eauto.
Qed.

Theorem values_sound P E w q hints found x : check_law P w = pass -> is_linear E -> realises E w ->
  has_share q ->
  values P w q hints = Ok found -> In x found -> value E q x.
Proof.
  intros Hlaw L R Ha H Hx. pose proof (realises_mean _ _ R) as Hmean.
  destruct q as [g|g h|a|[] a]; cbn [values has_share] in *.
  - take H v Hv. gives H. apply mean_under_ok in Hv as [Ht ->]. destruct Hx as [<-|[]].
    now apply Hmean.
  - take H u Hu. take H v Hv. gives H. apply mean_under_ok in Hu as [Tg ->], Hv as [Th ->].
    destruct (less _ _) eqn:K; [|easy]. destruct Hx as [<-|[]]. reals. simpl. eauto 10.
  - gives H. apply filter_In in Hx as [_ Hx]. eapply is_quantile_sound; eauto.
  - gives H. eapply lowest_share_means_sound; eauto. tauto.
  - gives H. apply in_map_iff in Hx as (t & <- & Ht). exists (forward P), t.
    split; [apply (law_prices P w E L R Hlaw)|].
    split; [|now reals]. replace (1 - a) with (Q2R (1 - a)) by now reals.
    eapply lowest_share_means_sound; eauto. reals; lra.
Qed.

Lemma check_meets_sound P E w r : check_law P w = pass -> is_linear E -> realises E w ->
  has_share (about r) ->
  check_meets P w r = pass -> meets E r.
Proof.
  intros Hlaw L R Ha H. take H found Hfound. apply rule_ok, existsb_exists in H as (x & Hx & Hrow).
  exists x. eauto using values_sound, within_row_sound.
Qed.

Theorem possible_sound P w rows : (forall r, In r rows -> has_share (about r)) ->
  (check_real w ;; check_fit P w ;; each (check_meets P w) rows) = pass -> possible P rows.
Proof.
  intros Hshares H. step H Hreal. step H Hfit. pose proof (atoms_example _ _ Hfit Hreal) as HE.
  exists (as_atoms w). split; auto. apply Forall_forall. intros r Hr.
  apply (check_meets_sound P _ w); eauto using fit_law, as_atoms_realises, each_ok.
  apply (example_valuation _ _ _ HE).
Qed.
