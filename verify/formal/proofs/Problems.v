(** What rule [problem] guarantees, and that mixtures of what fits also fit. *)
From Tailproof Require Export Expectations.
Open Scope R_scope.

Record well_posed (P : problem) : Prop := {
  forward_positive : 0 < forward P;
  quotes_ordered : forall q, In q (quotes P) -> bid P q <= ask P q;
  weights_positive : forall q w, In (q, w) (weighted_quotes P) -> 0 < Q2R w;
  given_means : forall r, In r (given P) -> exists g, about r = Mean g }.

Lemma check_problem_sound P : check_problem P = pass -> well_posed P.
Proof.
  intros H. step H Hterms. step H Hquotes. skip H. step H Hweights. step H Hgiven. reals.
  split; auto.
  - intros q Hq%(forallb_in _ _ _ Hquotes). reals. apply Rmult_le_compat_r; auto.
    now apply Rlt_le, Rinv_0_lt_compat.
  - intros q w Hw%in_combine_r. eapply forallb_in in Hw; eauto. cbv beta in Hw. now reals.
  - intros r Hr%(forallb_in _ _ _ Hgiven). unfold about_a_mean in Hr.
    destruct (about r); eauto; discriminate.
Qed.

Lemma Q2R_bid P q : Q2R (bid_of P q) = bid P q.
Proof. apply Q2R_quotient. Qed.
Lemma Q2R_ask P q : Q2R (ask_of P q) = ask P q.
Proof. apply Q2R_quotient. Qed.
Global Hint Rewrite Q2R_bid Q2R_ask : reals.
Lemma Q2R_miss P q x : Q2R (miss_of P q x) = miss P q x.
Proof. unfold miss_of. now reals. Qed.
Lemma Q2R_mirrored P a v : Q2R (mirrored P a v) = (forward P - a * v) / (1 - a).
Proof. unfold mirrored. now reals. Qed.
Global Hint Rewrite Q2R_miss Q2R_mirrored : reals.

Lemma miss_least P q x m : miss P q x <= m <-> 0 <= m /\ bid P q - m <= x <= ask P q + m.
Proof. unfold miss. cases; lra. Qed.
Lemma miss_bounds P q x : 0 <= miss P q x /\ bid P q - miss P q x <= x <= ask P q + miss P q x.
Proof. apply miss_least. lra. Qed.

Lemma fits_mean b P E : fits_within b P E -> E (fun s => s) (forward P).
Proof. now intros (_ & price & [H _] & _). Qed.

(** The payoffs whose means decide whether something fits. *)
Definition constraints P : list payoff := underlying :: map option_of (quotes P) ++ given_payoffs P.

Lemma given_constraint P r g : In r (given P) -> about r = Mean g -> In g (given_payoffs P).
Proof. intros H K. apply in_flat_map. exists r. rewrite K. simpl; auto. Qed.

Theorem mixture_fits P E1 E2 E t : well_posed P -> is_linear E1 -> is_linear E2 -> is_linear E ->
  fits P E1 -> fits P E2 -> 0 <= t <= 1 ->
  (forall g u v, In g (constraints P) -> E1 (pay g) u -> E2 (pay g) v ->
    E (pay g) (t * u + (1 - t) * v)) ->
  fits P E.
Proof.
  intros W L1 L2 L (G1 & p1 & [F1 Q1] & B1) (G2 & p2 & [F2 Q2] & B2) Ht Hmix. split.
  - rewrite Forall_forall in *. intros r Hr. destruct (given_means _ W r Hr) as [g Hg].
    destruct (G1 r Hr) as (u & Hu & Ul & Uh), (G2 r Hr) as (v & Hv & Vl & Vh). unfold meets.
    rewrite Hg in *.
    exists (t * u + (1 - t) * v). split.
    + apply Hmix; auto. right. apply in_or_app. eauto using given_constraint.
    + split; [destruct (low r) | destruct (high r)]; simpl in *; auto; nra.
  - exists (fun q => t * p1 q + (1 - t) * p2 q). split; [split|].
    + apply (mean_underlying L).
      replace (Q2R (forward P)) with (t * forward P + (1 - t) * forward P) by lra.
      apply Hmix; [now left | |]; now apply mean_underlying.
    + intros q Hq. apply Hmix; auto. right. auto using in_or_app, in_map.
    + destruct (budget P) as [b|]; simpl in *.
      * match type of B1 with ?a <= _ => match type of B2 with ?b <= _ =>
        apply Rle_trans with (t * a + (1 - t) * b) end end;
          [|nra].
        rewrite sum_linear. apply sum_le. intros [q w] Hw%(weights_positive _ W).
        enough (miss P q (t * p1 q + (1 - t) * p2 q) <= t * miss P q (p1 q) +
          (1 - t) * miss P q (p2 q)) by nra.
        pose proof (miss_bounds P q (p1 q)). pose proof (miss_bounds P q (p2 q)). apply miss_least.
        repeat split; nra.
      * intros q Hq. specialize (B1 q Hq). specialize (B2 q Hq). split; nra.
Qed.
