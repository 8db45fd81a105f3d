(** An accepted bound on a mean, a ratio, a quantile or a tail mean holds. *)
From Tailproof Require Export Ranges Hedging.
Open Scope R_scope.

Lemma value_beyond E q e v x : is_linear E -> value E q x -> sign e * v < sign e * x ->
  beyond E q e v.
Proof.
  intros L H Hv. destruct q; try (exists x; now split).
  exists (fun s => sign e * pay g s), (sign e * x).
  repeat split; auto; [apply (scaled L (sign e) _ _ _ _ H); auto | intros; lra].
Qed.

Lemma cover_mean P rows sup E h target ceiling m :
  setting P rows sup E -> cover P rows sup h target ceiling = pass -> E (pay target) m ->
    m <= ceiling.
Proof. intros S H Hm. apply (cover_sound _ _ _ _ _ _ _ S H _ _ Hm). intros; lra. Qed.

(** T(a) is at least k - put(k) / a at each k, and so at least any average of these. *)
Lemma check_puts_sound P rows sup E (a v : Q) ev t : setting P rows sup E -> 0 < a ->
  check_puts P rows sup a v ev = pass -> lowest_share_mean E a t -> v <= t.
Proof.
  intros S Ha H Ht. step H Hputs. take H h Hh. apply andb_prop in Hputs as [Hsigns Hsum].
  assert (exists m, E (pay (put_mix (puts ev))) m /\
    a * (total (fun '(k, mu) => (mu * k)%Q) (puts ev) - total snd (puts ev) * t) <= m)
      as (m & Hm & Hle).
  { clear H Hsum. rewrite !Q2R_total. induction (puts ev) as [|[k mu] l IH].
    - exists 0. split; [apply (mean_nil S) | simpl; lra].
    - cbn [forallb] in Hsigns. apply andb_prop in Hsigns as [Hmu (m & Hm & Hle)%IH].
      destruct (tail_put_bound P E a t k S Ha Ht) as (u & Hu & K). exists (mu * u + m).
      split; [apply (mean_app S); [apply (mean_scale S)|]; auto|]. rewrite !sum_cons. cbn [snd].
      reals. nra. }
  apply (cover_mean _ _ _ _ _ _ _ _ S H) in Hm. autorewrite with reals in Hm. reals.
  rewrite Hsum in Hle. nra.
Qed.

(** (k - S)+ is at least (k - S) times the blend of digitals, which is linear in k. *)
Lemma piece_sound P rows sup E (a v u w tau : Q) at_u at_w k put : setting P rows sup E ->
  0 <= tau <= 1 -> u < k <= w ->
  cover P rows sup at_u (piece_target u w tau u) (a * (v - u)) = pass ->
  cover P rows sup at_w (piece_target u w tau w) (a * (v - w)) = pass ->
  E (pays Put k) put -> a * (k - v) <= put.
Proof.
  intros S Htau Hk Hu Hw Hput. take Hu at_u' Du. take Hw at_w' Dw. apply rule_ok in Hu, Hw. reals.
  destruct (dominate_sound _ _ _ _ _ _ _ S Du) as (f & m & Hf & Hm & Kf).
  destruct (dominate_sound _ _ _ _ _ _ _ S Dw) as (g & n & Hg & Hn & Kg).
  assert ((u - w) * put <= (w - k) * m + (k - u) * n) as K.
  { apply (mean_le_on S _ (fun s => (u - w) * pays Put k s) (fun s =>
      (w - k) * f s + (k - u) * g s) _ _ (setting_support _ _ _ _ S)).
    - apply (scaled S (u - w) _ _ _ _ Hput); auto.
    - apply (has_linear _ _ S _ _ f g); auto.
    - intros s Hs. destruct (Kf s Hs) as [Lf _], (Kg s Hs) as [Lg _].
      remember ((1 - tau) * pays AtOrBelow u s + tau * pays AtOrBelow w s) as theta eqn:Htheta.
      assert (forall e : Q, pay (piece_target u w tau e) s = (s - e) * theta) as Hpay
        by (intros e; subst theta; unfold pay; simpl; reals; lra).
      rewrite Hpay in Lf, Lg. assert (0 <= theta <= 1) by (subst theta; simpl; cases; lra).
      assert ((k - s) * theta <= pays Put k s) by (simpl; cases; nra).
      apply Rle_trans with ((w - k) * ((s - u) * theta) + (k - u) * ((s - w) * theta)); [|nra].
      apply Rle_trans with ((u - w) * ((k - s) * theta)); [nra | lra]. }
  assert ((w - k) * m + (k - u) * n <= (w - k) * (a * (v - u)) + (k - u) * (a * (v - w))) by nra.
  apply (Rmult_le_reg_l (w - u)); lra.
Qed.

Lemma put_floor P E k put : valuation P E -> E (fun s => s) (forward P) -> E (pays Put k) put ->
  0 <= put /\ k - forward P <= put.
Proof.
  intros V HF Hput. split.
  - apply (mean_le V _ _ _ _ (mean_const V 0) Hput). intros; simpl; cases; lra.
  - enough (k + -1 * forward P <= put) by lra.
    apply (mean_le V _ _ _ _ (mean_affine V k (-1) _ _ HF) Hput). intros; simpl; cases; lra.
Qed.

Lemma check_pieces_sound P rows sup E (a v : Q) k put : setting P rows sup E -> 0 < a < 1 ->
  E (pays Put k) put ->
  forall pieces (reach : Q) hedges, check_pieces P rows sup a v reach pieces hedges = pass ->
    reach < k -> a * (k - v) <= put.
Proof.
  intros S Ha Hput.
  induction pieces as [|[[u w] tau] pieces IH]; intros reach hedges H Hk; cbn [check_pieces] in H.
  - destruct hedges; [|easy]. apply rule_ok in H. reals.
    pose proof (quotient (reach - forward P) a (proj1 Ha)).
    destruct (put_floor P E k put S (fits_mean _ _ _ (setting_fits _ _ _ _ S)) Hput). nra.
  - destruct hedges as [|at_u [|at_w hedges]]; try discriminate H. step H Hrange. step H Hu.
    step H Hw. reals.
    destruct (Rle_dec k w); [|apply (IH _ _ H); lra].
    eapply (piece_sound P rows sup E a v u w tau); eauto; lra.
Qed.

Lemma check_tail_bound_sound P rows sup E (a v : Q) e ev t : setting P rows sup E -> 0 < a < 1 ->
  check_tail_bound P rows sup a e v ev = pass -> lowest_share_mean E a t ->
    sign e * t <= sign e * v.
Proof.
  intros S Ha H Ht. destruct e; simpl in *.
  - enough (v <= t) by lra. eapply check_puts_sound; eauto. tauto.
  - enough (t <= v) by lra. apply Ht. intros x (k & put & Hput & ->).
    pose proof (quotient put a (proj1 Ha)).
    enough (a * (k - v) <= put) by nra. destruct (Rlt_dec v k); [eapply check_pieces_sound; eauto|].
    destruct (put_floor P E k put S (fits_mean _ _ _ (setting_fits _ _ _ _ S)) Hput). nra.
Qed.

Lemma quantile_beyond P E a e (v : Q) : valuation P E -> beyond E (Quantile a) e v ->
  meets E (quantile_row a e v).
Proof.
  intros V (x & (below & upto & Hbelow & Hupto & Ha) & Hx). destruct e; simpl in Hx.
  - destruct (bounded_mean V Below v) as [m Hm]; [simpl; auto|]. exists m. repeat split; auto.
    simpl.
    enough (upto <= m) by lra. apply (mean_le V _ _ _ _ Hupto Hm).
    intros; expand; simpl; cases; lra.
  - destruct (bounded_mean V AtOrBelow v) as [m Hm]; [simpl; auto|]. exists m. repeat split; auto.
    simpl.
    enough (m <= below) by lra. apply (mean_le V _ _ _ _ Hm Hbelow).
    intros; expand; simpl; cases; lra.
Qed.

Theorem check_bound_sound P rows sup E q e v ev : setting P rows sup E -> has_share q ->
  (forall a, q = Quantile a -> distribution (states P) E) ->
    check_bound P rows sup q e v ev = pass -> ~ beyond E q e v.
Proof.
  intros S Ha D H Hbeyond. destruct q as [g|g per|a|[] a]; cbn [check_bound has_share] in *.
  - take H h Hh. destruct Hbeyond as (f & m & Hf & Hle & Hm).
    enough (m <= Q2R (unit_towards e * v)) as K by (revert K; reals; lra).
    apply (cover_sound _ _ _ _ _ _ _ S H _ _ Hf). intros. expand. auto.
  - take H h Hh. destruct Hbeyond as (r & (x & y & Hx & Hy & Hpos & ->) & Hr).
    pose proof (cover_mean _ _ _ _ _ _ _ _ S H
      (mean_scale S _ _ _ (mean_minus S _ _ _ _ Hx (mean_scale S _ _ _ Hy)))) as K.
    autorewrite with reals in K. pose proof (quotient x y Hpos). destruct e; simpl in *; nra.
  - eapply refute_sound, H; eauto. apply with_rows; auto. intros r [<-|[]].
    split; [now destruct e | now apply (quantile_beyond P E _ _ _ S)].
  - destruct Hbeyond as (t & Ht & Hr).
    pose proof (check_tail_bound_sound _ _ _ _ _ _ _ _ _ S Ha H Ht). lra.
  - destruct Hbeyond as (x & (F & t & HF & Ht & Hx) & Hr).
    rewrite (mean_unique S _ _ _ HF (fits_mean _ _ _ (setting_fits _ _ _ _ S))) in Hx.
    apply (check_tail_bound_sound _ _ _ E _ _ _ _ t S) in H; [| reals; lra | now reals].
    autorewrite with reals in H. pose proof (quotient (forward P - a * v) (1 - a) ltac:(lra)).
    assert (a * x = forward P - (1 - a) * t) by (subst x; field; lra). destruct e; simpl in *; nra.
Qed.
