(** The anchor argument: real distributions that fit come arbitrarily close to an approached
    witness.

    Each limit term becomes a real atom, at a distance e from its place. So that no quoted or given
    mean changes, the atom takes a little mass from a carrier of the anchor, and a small multiple of
    the anchor, the [debt], is added to supply that mass. *)
From Tailproof Require Export WitnessMeans.
Open Scope R_scope.

(** L is the integral against finitely many atoms in A, of any total mass. *)
Definition atomic (A : R -> Prop) (L : (R -> R) -> R) :=
  exists atoms, atoms_in A atoms /\ forall f, L f = integral atoms f.

Lemma atomic_zero A : atomic A (fun _ => 0).
Proof. exists []. split; [constructor | auto]. Qed.
Lemma atomic_atom (A : R -> Prop) x m : A x -> 0 <= m -> atomic A (fun f => m * f x).
Proof. exists [(x, m)]. split; [now constructor | intros; unfold integral; simpl; lra]. Qed.
Lemma atomic_plus A L M : atomic A L -> atomic A M -> atomic A (fun f => L f + M f).
Proof.
  intros (a & Ha & HL) (b & Hb & HM). exists (a ++ b). split; [now apply Forall_app|].
  intros f. rewrite HL, HM. symmetry. apply sum_app.
Qed.
Lemma atomic_scale A L c : 0 <= c -> atomic A L -> atomic A (fun f => c * L f).
Proof.
  intros Hc (a & Ha & HL). exists (map (fun '(x, m) => (x, c * m)) a). split.
  - apply Forall_map. eapply Forall_impl, Ha. intros [x m] []. split; [auto | nra].
  - intros f. rewrite HL. unfold integral. rewrite sum_map, sum_scale. apply sum_ext.
    intros [] _; lra.
Qed.
Lemma atomic_without A atoms x m : atoms_in A atoms -> In (x, m) atoms ->
  atomic A (fun f => integral atoms f - m * f x).
Proof.
  intros H (a & b & ->)%in_split. apply Forall_app in H as [Ha Hb%Forall_inv_tail]. exists (a ++ b).
  split; [now apply Forall_app|]. intros f. unfold integral. rewrite !sum_app. simpl. lra.
Qed.

(** g is one straight line at y and at the moving point p. *)
Definition straight (p : R -> R) (y : R) (g : payoff) :=
  exists a b, pay g y = a + b * y /\ eventually (fun e => pay g (p e) = a + b * p e).

Lemma straight_legs p y g : (forall l, In l g -> straight p y [l]) -> straight p y g.
Proof.
  induction g as [|l g IH]; intros H.
  - exists 0, 0. split; [|apply eventually_always; intros]; expand; lra.
  - destruct (H l (in_eq _ _)) as (a & b & Hy & Hp).
    destruct IH as (a' & b' & Hy' & Hp'); auto with datatypes.
    exists (a + a'), (b + b'). change (l :: g) with ([l] ++ g).
    split; [|given_eventually (Hp /& Hp'); intros e _ []]; rewrite pay_app; lra.
Qed.

Lemma straight_leg p y l c : (degree l <= 1)%nat ->
  eventually (fun e => compares (p e) (level l) c) ->
  leg_pays l y = eval (leg_polynomial l c) y -> straight p y [l].
Proof.
  intros Hd Hp Hy. set (poly := leg_polynomial l c) in *.
  assert (forallb (fun c => equal c 0) (skipn 2 poly) = true) as H.
  { unfold poly, leg_polynomial, degree in *.
    destruct (kind_of l), c, (power l) as [|[|]]; auto; lia. }
  exists (coefficient poly 0), (coefficient poly 1). split; [|given_eventually Hp; intros e _ K];
    rewrite <- (eval_straight _ _ H), pay_cons, pay_nil, Rplus_0_r; auto.
    now apply leg_polynomial_right.
Qed.

Lemma same_compares (y k : Q) c : same (y ?= k)%Q c = true -> compares y k c.
Proof. pose proof (compare_reals y k). now destruct (y ?= k)%Q, c. Qed.

Definition first_degree P := forall g l, In g (given_payoffs P) -> In l g -> (degree l <= 1)%nat.

Lemma unbroken_straight P place p (y : Q) : first_degree P -> unbroken P place y = true -> 0 <= y ->
  eventually (fun e => 0 <= p e) ->
    (forall level : Q, eventually (fun e => compares (p e) level (place level))) ->
  forall g, In g (one_in_cash :: constraints P) -> straight p y g.
Proof.
  intros Hdegree [Hkinks Hbreaks]%andb_prop Hy Hp Hplace g
    [<-|[<-|[(q & <- & Hq)%in_map_iff|Hg]%in_app_or]].
  - exists 1, 0. split; [|given_eventually Hp; intros]; rewrite pay_cash; auto; lra.
  - exists 0, 1. split; [|given_eventually Hp; intros]; rewrite pay_underlying; auto; lra.
  - apply (straight_leg _ _ _ (place (strike q))); [now destruct (is_call q) | apply Hplace |].
    apply (forallb_in _ _ _ Hkinks), orb_prop in Hq as [H|H];
      [|now apply leg_polynomial_right, same_compares].
    reals. rewrite H. unfold leg_pays.
    destruct (is_call q), (place (strike q)); simpl; reals; cases; lra.
  - apply straight_legs. intros l Hl. apply (straight_leg _ _ _ (place (level l))); eauto.
    apply leg_polynomial_right, same_compares.
    exact (forallb_in _ _ _ (forallb_in _ _ _ Hbreaks Hg) Hl).
Qed.

Section Approach.
  Variables (P : problem) (anchor w : measure).
  Hypothesis anchor_states : check_states P anchor = pass.
  Hypothesis w_states : check_states P w = pass.
  Hypothesis degrees : first_degree P.
  Let anchored := integral (real_atoms anchor).

  (** Real atoms stand in for a part of w, whose value on each payoff is [part]. *)
  Definition stands_in (part : payoff -> R) := exists (M : R -> (R -> R) -> R) (debt : R -> R),
    tends debt 0 /\ eventually (fun e => 0 <= debt e /\ atomic (states P) (M e)) /\
    (forall g, In g (one_in_cash :: constraints P) ->
       exists k, eventually (fun e => M e (pay g) = k + debt e * anchored (pay g))) /\
    (forall g, tame w g = true -> tends (fun e => M e (pay g)) (part g)).

  Lemma stands_in_fixed L part : atomic (states P) L -> (forall g, part g = L (pay g)) ->
    stands_in part.
  Proof.
    intros H K. exists (fun _ => L), (fun _ => 0). split; [limit|]. split; [|split].
    - apply eventually_always. split; [lra | auto].
    - intros g _. exists (L (pay g)). apply eventually_always. intros; lra.
    - intros g _. rewrite K. limit.
  Qed.

  Lemma stands_in_plus a b : stands_in a -> stands_in b -> stands_in (fun g => a g + b g).
  Proof.
    intros (M & d & Hd & HM & Hc & Hg) (M' & d' & Hd' & HM' & Hc' & Hg').
    exists (fun e f => M e f + M' e f), (fun e => d e + d' e). split; [|split; [|split]].
    - eapply tends_to; [limit | lra].
    - given_eventually (HM /& HM'). intros e _ [[] []]. split; [lra | now apply atomic_plus].
    - intros g H. destruct (Hc g H) as [k Hk], (Hc' g H) as [k' Hk']. exists (k + k').
      given_eventually (Hk /& Hk'). intros; lra.
    - intros g H. apply tends_plus; auto.
  Qed.

  (** An atom of mass m at p, of which r is taken from the carrier c. Net mass and mean stay
      fixed. *)
  Lemma stands_in_moved (c : term) (p m r : R -> R) net_mass net_mean part :
    In c (terms anchor) -> 0 < mass c -> tends r 0 ->
    eventually (fun e => 0 <= r e /\ 0 <= m e /\ states P (p e) /\
                         m e - r e = net_mass /\ m e * p e - r e * state c = net_mean) ->
    (forall g, In g (one_in_cash :: constraints P) -> straight p (state c) g) ->
    (forall g, tame w g = true -> tends (fun e => m e * pay g (p e)) (part g)) -> stands_in part.
  Proof.
    intros Hin Hmass Hr Hall Hstraight Hpart.
    assert (tends (fun e => r e / mass c) 0) as Hdebt by (eapply tends_to; [limit|]; lra).
    exists (fun e f => m e * f (p e) + r e / mass c * (anchored f - mass c * f (state c))),
      (fun e => r e / mass c).
    split; [auto|]. split; [|split].
    - given_eventually Hall. intros e _ (H0 & H1 & H2 & _).
      pose proof (quotient_nonnegative _ _ H0 Hmass). split; auto.
      apply atomic_plus; [now apply atomic_atom|]. apply atomic_scale; auto.
      apply atomic_without; [now apply check_states_atoms | apply in_map_iff; eauto].
    - intros g (a & b & Hy & Hp)%Hstraight. exists (a * net_mass + b * net_mean).
      given_eventually (Hall /& Hp). intros e _ [(_ & _ & _ & <- & <-) ->]. rewrite Hy. field. lra.
    - intros g H%Hpart. eapply tends_to; [limit | lra].
  Qed.

  Lemma carrier_found test : has_carrier anchor test = true ->
    exists c, In c (terms anchor) /\ 0 < mass c /\ 0 <= state c /\ test (state c) = true.
  Proof.
    intros (c & Hc & H)%existsb_exists. exists c. reals.
    now destruct (check_states_term _ _ _ anchor_states Hc) as (_ & [? _] & _).
  Qed.

  Lemma stands_in_term t : In t (terms w) -> check_limit_term P anchor t = pass ->
    stands_in (fun g => mass t * paid_at t g).
  Proof.
    intros Ht H. destruct (check_states_term _ _ _ w_states Ht) as (Hm & Hx & Hposition).
    assert (offset t = Eq \/ offset t <> Eq /\ equal (mass t) 0 ||
      has_carrier anchor (fun y => same (y ?= state t)%Q (offset t) && unbroken P (place t) y) =
        true) as [K|[Hside K]].
    { unfold check_limit_term in H. destruct (offset t); auto; right; now apply rule_ok in H. }
    { apply (stands_in_fixed _ _ (atomic_atom _ _ _ Hx Hm)). intros. now rewrite paid_at_atom. }
    apply orb_prop in K
      as [K|(c & Hc & Hmass & Hy & [K%same_compares Hunbroken]%andb_prop)%carrier_found].
    { apply (stands_in_fixed _ _ (atomic_zero _)). intros. reals. rewrite K. lra. }
    set (gap := direction (offset t) * (state c - state t)).
    assert (0 < gap) as Hgap by (unfold gap; destruct (offset t); simpl in *; try easy; lra).
    set (r e := mass t * e / (gap - e)).
    assert (tends r 0) as Hr by (unfold r; eapply tends_to; [limit|]; lra).
    apply (stands_in_moved c (position t) (fun e => mass t + r e) r (mass t) (mass t * state t));
      auto.
    - given_eventually (Hposition /& eventually_small _ Hgap). intros e He [Hs Hsmall].
      assert (0 <= r e) by (apply quotient_nonnegative; nra). do 4 (split; [auto; lra|]).
      unfold r, position, gap in *. destruct (offset t); simpl in *; try easy; field; lra.
    - apply (unbroken_straight P (place t)); auto using position_place. given_eventually Hposition.
      now intros e _ [].
    - intros g _. pose proof (tends_paid_at t g). eapply tends_to; [limit | lra].
  Qed.

  Lemma stands_in_escape : equal (escape w) 0 || has_carrier anchor (unbroken P far_out) = true ->
    stands_in (fun g => escape w * coefficient (tail g) 1).
  Proof.
    intros H. destruct (check_states_escape _ _ w_states) as [K|[Ht Hstates]].
    { apply (stands_in_fixed _ _ (atomic_zero _)). intros. rewrite K. lra. }
    apply orb_prop in H as [H|(c & Hc & Hmass & Hy & Hunbroken)%carrier_found]; [reals; lra|].
    assert (tends (fun e => 1 - e * state c) 1) as Hone by (eapply tends_to; [limit | lra]).
    assert (eventually (fun e => 0 <= / e)) as Hfar
      by (apply eventually_always; intros; now apply Rlt_le, Rinv_0_lt_compat).
    set (r e := escape w * e / (1 - e * state c)).
    apply (stands_in_moved c Rinv r r 0 (escape w)); auto.
    - unfold r. eapply tends_to; [limit|]; lra.
    - given_eventually (tends_above _ _ _ Hone Rlt_0_1 /& Hfar). intros e He [].
      assert (0 <= r e) by (apply quotient_nonnegative; nra). do 4 (split; [auto; lra|]). unfold r.
      field. lra.
    - apply (unbroken_straight P far_out); auto. intros level. apply eventually_large.
    - intros g Hg%tends_escape.
      apply (tends_ext _ _ _ _ (tends_div _ _ _ _ Hg Hone R1_neq_R0)); [lra|].
      apply eventually_always. intros. unfold r. lra.
  Qed.

  Lemma stands_in_witness : each (check_limit_term P anchor) (terms w) = pass ->
    equal (escape w) 0 || has_carrier anchor (unbroken P far_out) = true ->
    stands_in (fun g =>
      sum (fun t => mass t * paid_at t g) (terms w) + escape w * coefficient (tail g) 1).
  Proof.
    intros H K. apply stands_in_plus; [|now apply stands_in_escape].
    pose proof (fun t Ht => stands_in_term t Ht (each_ok _ _ H t Ht)) as Hterms. clear H.
    induction (terms w); simpl; [now apply (stands_in_fixed _ _ (atomic_zero _))|].
    apply stands_in_plus; auto with datatypes.
  Qed.
End Approach.

(** As e falls to 0, some example has the means [means e], and these tend to those of w. *)
Definition approachable P (w : measure) := exists means : R -> payoff -> R,
  (forall g, tame w g = true -> tends (fun e => means e g) (worth w g)) /\
  eventually (fun e => exists E, example (relaxed P) P E /\ forall g, tame w g = true ->
    E (pay g) (means e g)).

Lemma fit_constraints P w : check_fit P w = pass ->
  (is_real w = false -> first_degree P) /\ forall g, In g (one_in_cash :: constraints P) ->
    tame w g = true.
Proof.
  intros H. do 2 skip H.
  assert (forall g, In g (given_payoffs P) ->
    is_real w || forallb (fun l => degree l <=? 1)%nat g = true /\ tame w g = true) as K.
  { intros g (r & Hr%(each_ok _ _ H) & Hg)%in_flat_map. unfold check_given in Hr.
    destruct (about r); try easy.
    destruct Hg as [->|[]]. step Hr Hdegree. take Hr v Hv. now apply mean_under_ok in Hv. }
  split.
  - intros Hreal g l [Hg _]%K Hl. rewrite Hreal in Hg. apply Nat.leb_le.
    exact (forallb_in _ _ _ Hg Hl).
  - intros g [<-|[<-|[(q & <- & _)%in_map_iff|Hg]%in_app_or]]; try apply one_tame. now apply K.
Qed.

Lemma atomic_finite P L : atomic (states P) L -> L (pay one_in_cash) = 1 ->
  exists E, finite (states P) E /\ forall f, E f (L f).
Proof.
  intros (atoms & Hin & HL) Hmass. exists (of_atoms atoms). split; auto. exists atoms.
  repeat split; auto.
  etransitivity; [|exact Hmass]. rewrite HL. apply sum_ext.
  intros [x m] [[Hx _] _]%(proj1 (Forall_forall _ _) Hin).
  now rewrite pay_cash.
Qed.

Theorem approached_sound P anchor w : well_posed P ->
  check_anchor P anchor = pass -> check_approached P anchor w = pass -> approachable P w.
Proof.
  intros W Hanchor H. step H Hfit. destruct (relaxed P || is_real w) eqn:Hown.
  { destruct (own_example _ _ _ Hfit Hown) as (E & HE & [R _]). exists (fun _ g => worth w g).
    split; [intros; limit | apply eventually_always; eauto]. }
  apply orb_false_elim in Hown as [Hsharp Hlimit]. take H a Ha. subst anchor. step H Hterms.
  apply rule_ok in H.
  skip Hanchor. step Hanchor Hreal. destruct (fit_constraints _ _ Hfit) as [Hdegree Htame].
  pose proof (limit_example _ _ Hfit) as Hw. pose proof (example_valuation _ _ _ Hw) as Vw.
  pose proof (atoms_example _ _ Hanchor Hreal) as Ha. pose proof (example_valuation _ _ _ Ha) as Va.
  pose proof (realises_mean _ _ (as_limit_realises w)) as Rw.
  apply fit_law in Hfit, Hanchor. step Hfit Sw. step Hanchor Sa.
  destruct (stands_in_witness P a w Sa Sw (Hdegree Hlimit) Hterms H)
    as (M & debt & Hdebt & HM & Hfixed & Hmeans).
  setoid_rewrite <- Q2R_worth in Hmeans.
  assert (eventually (fun e => forall g, In g (one_in_cash :: constraints P) ->
    M e (pay g) = worth w g + debt e * integral (real_atoms a) (pay g))) as Hexact.
  { apply eventually_each. intros g Hg. destruct (Hfixed g Hg) as [k Hk].
    enough (k = worth w g) as <- by auto. eapply tends_unique, Hmeans; auto.
    eapply (tends_ext (fun e => k + debt e * integral (real_atoms a) (pay g))); [limit | lra |].
    given_eventually Hk. auto. }
  exists (fun e g => 1 / (1 + debt e) * M e (pay g)). split.
  { intros g Hg%Hmeans. eapply tends_to; [limit; lra | field]. }
  given_eventually (HM /& Hexact). intros e _ [[H0 Hatomic] Hg]. rewrite Hsharp.
  assert (0 <= 1 / (1 + debt e) <= 1) as Hshare
    by (pose proof (quotient 1 (1 + debt e)); split; nra).
  destruct (atomic_finite P _ (atomic_scale _ _ _ (proj1 Hshare) Hatomic)) as (E & Hfinite & HE).
  { rewrite Hg by now left.
    rewrite <- (proj2 (mean_cash Va 1) (has_mass _ _ Va)).
    rewrite (mean_unique Vw _ _ _ (Rw one_in_cash (one_tame _ _ _))
      (proj2 (mean_cash Vw 1) (has_mass _ _ Vw))). field. lra. }
  exists E. split; [split|]; auto.
  apply (mixture_fits P _ _ E _ W Vw Va (linear _ _ (finite_law _ _ Hfinite)) (proj2 Hw)
    (proj2 Ha) Hshare).
  intros g u v Hin Hu ->. rewrite (mean_unique Vw _ _ _ Hu (Rw g (Htame g (in_cons _ _ _ Hin)))).
  specialize (HE (pay g)). rewrite Hg in HE by now right.
  match goal with |- E _ ?x => match type of HE with E _ ?y =>
    now replace x with y by (field; lra) end end.
Qed.
