(** A second instance of [distribution]: countably many atoms, where a mean is the sum of a
    series. *)
From Tailproof Require Export Arithmetic.
Open Scope R_scope.

Lemma series_scale u l c : Un_cv (sum_f_R0 u) l -> Un_cv (sum_f_R0 (fun n => u n * c)) (c * l).
Proof.
  intros H. apply (Un_cv_ext (fun n => c * sum_f_R0 u n)); [intros; apply scal_sum|].
  apply CV_mult; auto. intros gap Hgap. exists 0%nat. intros. now rewrite R_dist_eq.
Qed.

Lemma series_term_le u l n : (forall n, 0 <= u n) -> Un_cv (sum_f_R0 u) l -> u n <= l.
Proof.
  intros Hu H. apply Rle_trans with (sum_f_R0 u n); [|now apply sum_incr].
  destruct n; simpl; [|pose proof (cond_pos_sum u n Hu)]; lra.
Qed.

Section Atoms.
  Variables x m : nat -> R.
  Hypothesis states_nonnegative : forall n, 0 <= x n.
  Hypothesis masses_positive : forall n, 0 < m n.
  Hypothesis masses_sum : Un_cv (sum_f_R0 m) 1.

  Definition of_series : expectation := fun f => Un_cv (sum_f_R0 (fun n => m n * f (x n))).

  Lemma series_linear a b f g h u v : of_series f u -> of_series g v ->
    (forall s, 0 <= s -> h s = a * f s + b * g s) -> of_series h (a * u + b * v).
  Proof.
    intros Hf Hg H.
    eapply Un_cv_ext, (CV_plus _ _ _ _ (series_scale _ _ a Hf) (series_scale _ _ b Hg)).
    intros n. cbv beta. rewrite <- plus_sum. apply sum_eq. intros. rewrite H; auto. lra.
  Qed.

  Lemma series_bounded f c : (forall s, 0 <= s -> 0 <= f s <= c) -> exists v, of_series f v.
  Proof.
    intros H. destruct (Rseries_CV_comp (fun n => m n * f (x n)) (fun n => m n * c)) as [v Hv];
      eauto.
    - intros n. specialize (H _ (states_nonnegative n)). specialize (masses_positive n). nra.
    - eexists. apply series_scale, masses_sum.
  Qed.

  Lemma series_atom_le f v n : of_series f v -> (forall n, 0 <= f (x n)) -> m n * f (x n) <= v.
  Proof.
    intros H Hf. apply (series_term_le (fun n => m n * f (x n))); auto.
    intros k. apply Rmult_le_pos; auto using Rlt_le.
  Qed.

  Lemma series_lives_on (B : R -> Prop) : lives_on of_series B <-> forall n, B (x n).
  Proof.
    split.
    - intros H n. apply Classical_Prop.NNPP. intros Hout.
      set (at_x s := if Req_EM_T s (x n) then 1 else 0).
      assert (forall s, 0 <= at_x s <= 1) as Hrange
        by (intros; unfold at_x; destruct Req_EM_T; lra).
      destruct (series_bounded at_x 1) as [v Hv]; auto.
      assert (0 <= -1 * v + 0 * v).
      { apply (H (fun s => - at_x s)); [apply (series_linear _ _ _ _ _ _ _ Hv Hv); intros; lra|].
        intros s Hs. unfold at_x. destruct Req_EM_T; [congruence | lra]. }
      pose proof (series_atom_le _ _ n Hv (fun k => proj1 (Hrange _))) as K.
      specialize (masses_positive n).
      unfold at_x in K. destruct Req_EM_T; [lra | congruence].
    - intros H f v Hv Hf. eapply Rle_trans, (series_atom_le _ _ 0 Hv); auto.
      apply Rmult_le_pos; auto using Rlt_le.
  Qed.

  Theorem series_distribution : distribution (fun s => 0 <= s) of_series.
  Proof.
    split.
    - eapply Un_cv_ext, masses_sum. intros. apply sum_eq. intros; lra.
    - exact series_linear.
    - now apply series_lives_on.
    - intros B f HB Hf Hzero. rewrite series_lives_on in *. intros n. split; auto.
      pose proof (series_atom_le _ _ n Hzero (fun k => Hf _ (HB k))). specialize (Hf _ (HB n)).
      specialize (masses_positive n). nra.
    - intros k level Hk. apply (series_bounded _ (Rabs level + 1)). intros s Hs.
      destruct Hk as [<-|[<-|[<-|[]]]]; simpl; cases; lra.
  Qed.
End Atoms.

Lemma geometric u c r l : 0 < r < 1 -> (forall n, u n = c * r ^ n) -> l = c / (1 - r) ->
  Un_cv (sum_f_R0 u) l.
Proof.
  intros Hr Hu ->.
  eapply Un_cv_ext, (series_scale _ _ c (GP_infinite r ltac:(apply abs_less; lra))).
  intros. apply sum_eq. intros. rewrite Hu. lra.
Qed.

(** The mass 3/4 * 4^-n at 2^n. *)
Lemma heavy_tail : exists E,
  distribution (fun s => 0 <= s) E /\ E (fun s => s) (3 / 2) /\ forall v, ~ E (fun s => s ^ 3) v.
Proof.
  set (m n := 3 / 4 * (/ 4) ^ n). exists (of_series (pow 2) m).
  assert (forall n, 0 < 2 ^ n) as Hx by (intros; apply pow_lt; lra).
  assert (forall n, 0 < m n) as Hm by (intros n; pose proof (pow_lt (/ 4) n); unfold m; lra).
  split; [|split].
  - apply series_distribution; auto using Rlt_le. apply (geometric _ (3 / 4) (/ 4)); auto; lra.
  - apply (geometric _ (3 / 4) (/ 4 * 2)); try lra. intros. unfold m. rewrite Rpow_mult_distr. lra.
  - intros v H. destruct (Pow_x_infinity 2 ltac:(cases; lra) (2 * v)) as [n Hn].
    specialize (Hn n (le_n _)).
    pose proof (series_atom_le _ _ Hm _ _ n H (fun k => pow_le _ _ (Rlt_le _ _ (Hx k)))) as K.
    replace (m n * _) with (3 / 4 * (/ 4 * 2 * 2 * 2) ^ n) in K
      by (rewrite !Rpow_mult_distr; unfold m; ring).
    replace (/ 4 * 2 * 2 * 2) with 2 in K by lra. specialize (Hx n). rewrite Rabs_pos_eq in Hn; lra.
Qed.
