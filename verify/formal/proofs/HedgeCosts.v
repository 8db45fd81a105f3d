(** Whatever fits, and meets the rows, values a hedge at no more than its cost. *)
From Tailproof Require Export Hedges Problems.
Open Scope R_scope.

Lemma Q2R_leverage P p : Q2R (leverage_of P p) = leverage P p.
Proof.
  unfold leverage_of, leverage.
  induction (holdings P p) as [|[[q w] n] l IH]; simpl; reals; congruence.
Qed.
Global Hint Rewrite Q2R_leverage : reals.

Definition paid_for P (q : quote) (n : R) := n * if Rlt_dec 0 n then ask P q else bid P q.
Lemma Q2R_price_at_quotes P p : Q2R (price_at_quotes P p) =
  cash p + units p * forward P + sum (fun '(q, _, n) => paid_for P q (Q2R n)) (holdings P p).
Proof.
  unfold price_at_quotes. reals. rewrite Q2R_total. f_equal. apply sum_ext. intros [[q w] n] _.
  unfold paid_for.
  destruct (less 0 n) eqn:H; reals; cases; lra.
Qed.
Lemma Q2R_cost P p : Q2R (cost_of P p) = cost P p.
Proof. unfold cost_of. reals. now rewrite Q2R_price_at_quotes. Qed.

Lemma pay_portfolio P p s : 0 <= s -> pay (portfolio_payoff P p) s = portfolio_pays P p s.
Proof.
  intros H. unfold portfolio_payoff, portfolio_pays.
  rewrite !pay_app, !pay_scale, pay_cash, pay_underlying, pay_flat_map; auto.
  rewrite <- Rplus_assoc. f_equal; [lra|]. apply sum_ext. intros [[q w] n] _. apply pay_scale.
Qed.

Lemma holdings_quoted P p q w n : In (q, w, n) (holdings P p) -> In (q, w) (weighted_quotes P).
Proof.
  intros ([i m] & _ & H)%in_flat_map. destruct (nth_error _ i) eqn:K; [|easy].
  destruct H as [[= <- _]|[]]. eapply nth_error_In, K.
Qed.
Lemma holdings_quote P p q w n : In (q, w, n) (holdings P p) -> In q (quotes P).
Proof. intros H%holdings_quoted. eapply in_combine_l, H. Qed.

Definition worth_at P p (price : quote -> R) :=
  cash p + units p * forward P + sum (fun '(q, _, n) => Q2R n * price q) (holdings P p).

Lemma portfolio_mean P E p price : valuation P E -> prices P E price ->
  E (pay (portfolio_payoff P p)) (worth_at P p price).
Proof.
  intros V [HF Hq]. unfold portfolio_payoff, worth_at. rewrite Rplus_assoc.
  repeat apply (mean_app V).
  - rewrite <- Rmult_1_r. apply (mean_scale V), (mean_cash V), V.
  - now apply (mean_scale V), (mean_underlying V).
  - pose proof (holdings_quote P p) as H.
    induction (holdings P p) as [|[[q w] n] l IH]; [apply (mean_nil V)|].
    cbn [flat_map]. rewrite sum_cons.
    apply (mean_app V); [apply (mean_scale V)|]; eauto with datatypes.
Qed.

(** * Under a budget, the misses add at most leverage times the budget *)

Lemma no_repeats_NoDup l : no_repeats l = true -> NoDup l.
Proof.
  induction l; simpl; constructor; reals; auto. intros Hin.
  enough (existsb (Nat.eqb a) l = true) by congruence. apply existsb_exists.
  eauto using Nat.eqb_refl.
Qed.

Lemma sum_within {A} (f : A -> R) l : NoDup l -> forall all, (forall a, 0 <= f a) ->
  (forall a, In a l -> In a all \/ f a = 0) -> sum f l <= sum f all.
Proof.
  induction 1 as [|a l Ha _ IH]; intros all Hf H; simpl; [now apply sum_nonnegative|].
  destruct (H a (in_eq _ _)) as [(l1 & l2 & ->)%in_split | ->];
    [|rewrite Rplus_0_l; auto with datatypes].
  enough (sum f l <= sum f (l1 ++ l2)) by (rewrite sum_app in *; simpl; lra). apply IH; auto.
  intros b Hb. destruct (H b (in_cons _ _ _ Hb)) as [K|]; auto. left.
  rewrite in_app_iff in *. destruct K as [|[->|]]; tauto.
Qed.

Lemma sum_holdings P p (f : quote * Q -> R) : check_positions P p = pass ->
  (forall a, In a (weighted_quotes P) -> 0 <= f a) ->
  sum (fun h => f (fst h)) (holdings P p) <= sum f (weighted_quotes P).
Proof.
  intros [_ H%no_repeats_NoDup]%rule_ok%andb_prop Hf. unfold holdings.
  set (all := weighted_quotes P) in *.
  set (at_index l i := match nth_error l i with Some a => f a | None => 0 end).
  assert (forall l, sum (at_index l) (seq 0 (length l)) = sum f l) as Hall.
  { induction l; auto. simpl. rewrite <- seq_shift, sum_map, <- IHl. reflexivity. }
  rewrite <- Hall. eapply Rle_trans; [|apply (sum_within _ _ H)].
  - clear H. induction (positions p) as [|[i n] l IH]; simpl; [lra|]. rewrite sum_app.
    unfold at_index at 1.
    destruct (nth_error all i); simpl; lra.
  - intros i. unfold at_index. destruct (nth_error all i) eqn:K; [eauto using nth_error_In | lra].
  - intros i _. unfold at_index. destruct (nth_error all i) eqn:K; auto.
    left. apply in_seq. split; [lia|]. apply nth_error_Some. congruence.
Qed.

Lemma leverage_bounds P p : 0 <= leverage P p /\
  forall q w n, In (q, w, n) (holdings P p) -> Rabs (Q2R n) / Q2R w <= leverage P p.
Proof.
  unfold leverage.
  induction (holdings P p) as [|[[q w] n] l [H0 IH]]; simpl; [split; [lra | easy]|]. split.
  - eapply Rle_trans, Rmax_r; auto.
  - intros q' w' n' [[= <- <- <-]|H]; [apply Rmax_l | eapply Rle_trans, Rmax_r; eauto].
Qed.

Theorem portfolio_worth P E p b : well_posed P -> valuation P E -> fits_within b P E ->
  check_positions P p = pass ->
  exists m, E (pay (portfolio_payoff P p)) m /\
    m <= price_at_quotes P p + default 0 b * forward P * leverage P p.
Proof.
  intros W V (_ & price & Hprice & Hfit) Hp. exists (worth_at P p price).
  split; [now apply portfolio_mean|].
  rewrite Q2R_price_at_quotes. unfold worth_at. rewrite !Rplus_assoc. do 2 apply Rplus_le_compat_l.
  destruct b as [b|]; simpl.
  - destruct (leverage_bounds P p) as [H0 Hlev].
    set (missed := fun '(q, w) => Q2R w * miss P q (price q)) in *.
    assert (sum (fun h => missed (fst h)) (holdings P p) <= sum missed (weighted_quotes P)).
    { apply sum_holdings; auto. intros [q w] Hw%(weights_positive _ W).
      pose proof (miss_bounds P q (price q)). simpl. nra. }
    apply Rle_trans with (1 * sum (fun '(q, _, n) => paid_for P q (Q2R n)) (holdings P p)
      + leverage P p * sum (fun h => missed (fst h)) (holdings P p)); [|nra].
    rewrite sum_linear. apply sum_le. intros [[q w] n] Hin. simpl. specialize (Hlev _ _ _ Hin).
    apply holdings_quoted, (weights_positive _ W) in Hin. pose proof (quotient (Rabs n) w Hin).
    assert (Rabs n <= leverage P p * w) as Hn%abs_at_most by nra.
    pose proof (miss_bounds P q (price q)). unfold paid_for. cases; nra.
  - rewrite !Rmult_0_l, Rplus_0_r. apply sum_le. intros [[q w] n] Hq%holdings_quote%Hfit.
    unfold paid_for. cases; nra.
Qed.

(** * Rows *)

Definition has_share (q : quantity) := match q with Quantile a | TailMean _ a => 0 < a < 1 | _ =>
  True end.
Definition meets_all E (rows : list row) := forall r, In r rows -> has_share (about r) /\ meets E r.

Lemma check_quantity_share q : check_quantity q = pass -> has_share q.
Proof. destruct q; simpl; auto; intros H%rule_ok; now reals. Qed.

Lemma tail_put_bound P E a t (k : Q) : valuation P E -> 0 < a -> lowest_share_mean E a t ->
  exists m, E (pay (one Put k)) m /\ a * (k - t) <= m.
Proof.
  intros V Ha [H _]. destruct (bounded_mean V Put k) as [m Hm]; [now left|]. exists m. split; auto.
  assert (k - m / a <= t) by (apply H; exists k, m; now rewrite <- (mean_one V)).
  pose proof (quotient m a Ha). nra.
Qed.

Lemma row_unit_worth P E r bought k g price : valuation P E -> E (fun s => s) (forward P) ->
  has_share (about r) -> meets E r -> row_unit P r bought k = Some (g, price) ->
  exists m, E (pay g) m /\ if bought then m <= price else price <= m.
Proof.
  intros V HF Ha (v & Hv & Hlow & Hhigh). unfold row_unit.
  destruct (about r) as [f|f h|a|[] a]; simpl in Hv, Ha.
  - destruct k; [easy|].
    destruct bought; [destruct (high r) | destruct (low r)]; intros [= <- <-]; eauto.
  - destruct Hv as (x & y & Hx & Hy & Hpos & Hv). pose proof (quotient x y Hpos) as K.
    rewrite <- Hv in K.
    destruct k; [easy|].
    destruct bought; [destruct (high r) as [e|] | destruct (low r) as [e|]]; intros [= <- <-];
      exists (x - e * y);
        (split; [apply (mean_minus V), (mean_scale V); auto | simpl in *; reals; nra]).
  - destruct Hv as (x & y & Hx & Hy & Hv). destruct k; [now destruct bought|].
    destruct bought; [destruct (low r) as [e|] | destruct (high r) as [e|]]; intros [= <- <-];
      simpl in Hlow, Hhigh.
    + destruct (bounded_mean V Below e) as [m Hm]; [simpl; auto|]. exists m. split; auto.
      enough (m <= x) by lra. apply (mean_le V _ _ _ _ Hm Hx). intros; expand; simpl; cases; lra.
    + destruct (bounded_mean V AtOrBelow e) as [m Hm]; [simpl; auto|]. exists m. split; auto.
      enough (y <= m) by lra. apply (mean_le V _ _ _ _ Hy Hm). intros; expand; simpl; cases; lra.
  - destruct bought, k as [k|], (high r) as [e|]; intros [= <- <-]. simpl in Hhigh.
    destruct (tail_put_bound P E a v k) as (m & Hm & K); try tauto. exists m. split; auto. reals.
    nra.
  - destruct Hv as (F & t & HF' & Ht & Hv). rewrite (mean_unique V _ _ _ HF' HF) in Hv.
    destruct bought, k as [k|], (low r) as [e|]; intros [= <- <-]. simpl in Hlow.
    destruct (tail_put_bound P E (1 - a) t k) as (m & Hm & K); auto; try lra. exists m. split; auto.
    reals.
    pose proof (quotient (forward P - a * e) (1 - a) ltac:(lra)).
    assert (a * v = forward P - (1 - a) * t) by (subst v; field; lra). nra.
Qed.

Lemma rows_worth P E rows entries : valuation P E -> E (fun s => s) (forward P) ->
  meets_all E rows ->
  forall found, rows_held P rows entries = Ok found -> exists m, E (pay (fst found)) m /\
    m <= snd found.
Proof.
  intros V HF Hrows.
  induction entries as [|[[j n] k] rest IH]; intros found H; cbn [rows_held] in H.
  - gives H. exists 0. split; [apply (mean_nil V) | simpl; reals; lra].
  - take H r Hr. skip H. take H [g price] Hunit. take H others Hothers. gives H.
    destruct (IH _ Hothers) as (m & Hm & Hle). apply nth_error_In, Hrows in Hr as [Ha Hr].
    destruct (row_unit_worth _ _ _ _ _ _ _ V HF Ha Hr Hunit) as (u & Hu & K).
    exists (n * u + m). cbn [fst snd]. split; [now apply (mean_app V); [apply (mean_scale V)|]|].
    destruct (less 0 n) eqn:Hn; reals; nra.
Qed.
