(** What distributions and witnesses have in common, and that finitely many atoms are a
    distribution. *)
From Tailproof Require Export Polynomials Limits Witnesses.
Open Scope R_scope.

Definition is_linear (E : expectation) := forall a b f g h u v, E f u -> E g v ->
  (forall s, 0 <= s -> h s = a * f s + b * g s) -> E h (a * u + b * v).

(** All that defines a distribution, but for ignoring null sets, which a witness does not do. *)
Record valuation (P : problem) (E : expectation) : Prop := {
  has_mass : E (fun _ => 1) 1;
  has_linear : is_linear E;
  has_states : lives_on E (states P);
  has_bounded : forall k (level : Q), In k [Put; Below; AtOrBelow] -> exists v,
    E (pays k level) v }.

Lemma distribution_valuation P E : distribution (states P) E -> valuation P E.
Proof. intros []; now split. Qed.
Lemma lives_on_weaken E (A B : R -> Prop) : lives_on E A -> (forall s, A s -> B s) -> lives_on E B.
Proof. intros H K f v Hf Hpos. apply (H f); auto. Qed.

Section Linear.
  Context {E : expectation} (L : is_linear E).
  Lemma combined a b f g h u v w : E f u -> E g v ->
    (forall s, 0 <= s -> h s = a * f s + b * g s) -> w = a * u + b * v -> E h w.
  Proof. intros Hf Hg H ->. now apply (L a b f g). Qed.
  Lemma scaled a f h u w : E f u -> (forall s, 0 <= s -> h s = a * f s) -> w = a * u -> E h w.
  Proof. intros Hf H ->. apply (combined a 0 f f h u u); auto; [intros; rewrite H; auto|]; lra. Qed.
  Lemma same_mean f h u : E f u -> (forall s, 0 <= s -> h s = f s) -> E h u.
  Proof. intros Hf H. apply (scaled 1 f h u); auto; [intros; rewrite H; auto|]; lra. Qed.
  Lemma mean_app g h u v : E (pay g) u -> E (pay h) v -> E (pay (g ++ h)) (u + v).
  Proof. intros Hg Hh. apply (combined 1 1 _ _ _ _ _ _ Hg Hh); intros; expand; lra. Qed.
  Lemma mean_scale c g u : E (pay g) u -> E (pay (scale c g)) (c * u).
  Proof. intros Hg. apply (scaled c _ _ _ _ Hg); intros; expand; lra. Qed.
  Lemma mean_minus g h u v : E (pay g) u -> E (pay h) v -> E (pay (minus g h)) (u - v).
  Proof. intros Hg Hh. apply (combined 1 (-1) _ _ _ _ _ _ Hg Hh); intros; expand; lra. Qed.
  Lemma mean_one k x u : E (pay (one k x)) u <-> E (pays k x) u.
  Proof. split; intros H; apply (same_mean _ _ _ H); intros; now expand. Qed.
  Lemma mean_cash u : E (pay one_in_cash) u <-> E (fun _ => 1) u.
  Proof. split; intros H; apply (same_mean _ _ _ H); intros; now rewrite pay_cash. Qed.
  Lemma mean_underlying u : E (pay underlying) u <-> E (fun s => s) u.
  Proof. split; intros H; apply (same_mean _ _ _ H); intros; now rewrite pay_underlying. Qed.
  Lemma mean_le_on A f g u v : lives_on E A -> E f u -> E g v -> (forall s, A s -> f s <= g s) ->
    u <= v.
  Proof.
    intros HA Hf Hg H. enough (0 <= v - u) by lra. apply (HA (fun s => g s - f s)).
    - apply (combined 1 (-1) _ _ _ _ _ _ Hg Hf); intros; lra.
    - intros s Hs%H. lra.
  Qed.
End Linear.
Coercion has_linear : valuation >-> is_linear.

Section Valuation.
  Context {P : problem} {E : expectation} (V : valuation P E).
  Lemma mean_const c : E (fun _ => c) c.
  Proof. apply (scaled V c _ _ _ _ (has_mass _ _ V)); intros; lra. Qed.
  Lemma mean_nil : E (pay []) 0.
  Proof. exact (mean_const 0). Qed.
  Lemma mean_le f g u v : E f u -> E g v -> (forall s, 0 <= s -> f s <= g s) -> u <= v.
  Proof.
    intros Hf Hg H. apply (mean_le_on V _ _ _ _ _ (has_states _ _ V) Hf Hg). intros s []; auto.
  Qed.
  Lemma mean_unique f u v : E f u -> E f v -> u = v.
  Proof. intros; apply Rle_antisym; apply (mean_le f f); auto; intros; lra. Qed.
  Lemma mean_affine a b f u : E f u -> E (fun s => a + b * f s) (a + b * u).
  Proof. intros H. apply (combined V 1 b _ _ _ _ _ _ (mean_const a) H); intros; lra. Qed.
  Lemma bounded_mean k x : In k [Put; Below; AtOrBelow] -> exists v, E (pay (one k x)) v.
  Proof.
    intros H. destruct (has_bounded _ _ V k x H) as [v Hv]. exists v. now apply (mean_one V).
  Qed.
End Valuation.

(** * Finitely many atoms *)

Definition of_atoms atoms : expectation := fun f v => v = integral atoms f.
Definition atoms_in (A : R -> Prop) (atoms : list (R * R)) :=
  Forall (fun '(x, m) => A x /\ 0 <= m) atoms.

Lemma integral_nonnegative A atoms f : atoms_in A atoms ->
  (forall x m, In (x, m) atoms -> 0 < m -> 0 <= f x) -> forall a, In a atoms -> 0 <= let '(x, m) :=
    a in m * f x.
Proof.
  intros H K [x m] Hin. apply (proj1 (Forall_forall _ _) H) in Hin as Hm.
  destruct Hm as [_ [Hm| <-]]; [|lra].
  specialize (K _ _ Hin Hm). nra.
Qed.

(** Atoms live on a set just when those of positive mass lie in it. *)
Lemma atoms_live_on A atoms (B : R -> Prop) : atoms_in A atoms ->
  lives_on (of_atoms atoms) B <-> forall x m, In (x, m) atoms -> 0 < m -> B x.
Proof.
  intros H. split.
  - intros K x m Hin Hm. apply Classical_Prop.NNPP. intros Hout.
    set (at_x s := if Req_EM_T s x then 1 else 0).
    assert (m * at_x x <= integral atoms at_x) as Hle.
    { apply (sum_term_le (fun '(x, m) => m * at_x x) atoms (x, m)); auto.
      apply (integral_nonnegative A); auto. intros. unfold at_x. destruct Req_EM_T; lra. }
    assert (0 <= -1 * integral atoms at_x).
    { apply (K (fun s => - at_x s)).
      - unfold of_atoms, integral. rewrite sum_scale. apply sum_ext. intros [] _; lra.
      - intros s Hs. unfold at_x. destruct Req_EM_T; [congruence | lra]. }
    unfold at_x in Hle at 1. destruct Req_EM_T; [lra | congruence].
  - intros K f v -> Hf. apply sum_nonnegative, (integral_nonnegative A); eauto.
Qed.

Theorem finite_distribution (A : R -> Prop) E : (forall s, A s -> 0 <= s) -> finite A E ->
  distribution A E.
Proof.
  intros HA (atoms & Hin & Hmass & ->). pose proof (proj1 (Forall_forall _ _) Hin) as Hall.
  split; eauto.
  - intros a b f g h u v -> -> H. unfold integral. rewrite sum_linear. apply sum_ext.
    intros [x m] [Hx _]%Hall. rewrite H; auto. lra.
  - apply (atoms_live_on A); auto. now intros x m [? _]%Hall.
  - intros B f HB Hf Hzero. apply (atoms_live_on A); auto. intros x m Hx Hm.
    pose proof (proj1 (atoms_live_on A _ _ Hin) HB) as K. split; [eauto|].
    assert (m * f x <= integral atoms f).
    { apply (sum_term_le (fun '(x, m) => m * f x) atoms (x, m)); auto.
      apply (integral_nonnegative A); eauto. }
    specialize (Hf x (K _ _ Hx Hm)). nra.
Qed.

Lemma finite_law P E : finite (states P) E -> distribution (states P) E.
Proof. apply finite_distribution. now intros s []. Qed.

(** * Limit terms *)

Definition moved (terms : list (R * R * R)) (t : R) (f : R -> R) (e : R) :=
  sum (fun '(x, d, m) => m * f (x + d * e)) terms + t * e * f (/ e).
Definition terms_in (A : R -> Prop) (terms : list (R * R * R)) (t : R) :=
  Forall (fun '(x, d, m) => eventually (fun e => A (x + d * e)) /\ 0 <= m) terms /\
  (t = 0 \/ 0 < t /\ forall s, 0 <= s -> A s).

Lemma terms_eventually_in A terms t : terms_in A terms t ->
  eventually (fun e => forall a, In a terms -> let '(x, d, m) := a in A (x + d * e) /\ 0 <= m).
Proof.
  intros [H _]. apply eventually_each. intros [[x d] m] Hin.
  apply (proj1 (Forall_forall _ _) H) in Hin as [K ?]. given_eventually K. auto.
Qed.

Lemma limit_linear P terms t : terms_in (states P) terms t -> is_linear (limit_of terms t).
Proof.
  intros H a b f g h u v Hf Hg Hh.
  apply (tends_ext (fun e => a * moved terms t f e + b * moved terms t g e) _ (a * u + b * v));
    [limit | auto |].
  given_eventually (terms_eventually_in _ _ _ H). intros e He K. unfold moved.
  rewrite (Hh (/ e)) by now apply Rlt_le, Rinv_0_lt_compat.
  enough (sum (fun '(x, d, m) => m * h (x + d * e)) terms = a * sum (fun '(x, d, m) =>
    m * f (x + d * e)) terms
    + b * sum (fun '(x, d, m) => m * g (x + d * e)) terms) by lra.
  rewrite sum_linear. apply sum_ext. intros [[x d] m] [[Hx _] _]%K. rewrite Hh; auto. lra.
Qed.

Lemma limit_lives_on A terms t : terms_in A terms t -> lives_on (limit_of terms t) A.
Proof.
  intros H f v Hf Hpos. apply (tends_nonnegative _ _ Hf).
  given_eventually (terms_eventually_in _ _ _ H).
  intros e He K. apply Rplus_le_le_0_compat.
  - apply sum_nonnegative. intros [[x d] m] [Hx%Hpos Hm]%K. nra.
  - destruct H as [_ [->|[Ht HA]]]; [lra|]. repeat apply Rmult_le_pos; try lra.
    now apply Hpos, HA, Rlt_le, Rinv_0_lt_compat.
Qed.

(** A function that has a limit at each term, and is constant far out, has a mean. *)
Lemma limit_exists terms t f c : (forall x d, exists v, tends (fun e => f (x + d * e)) v) ->
  eventually (fun e => f (/ e) = c) -> exists v, limit_of terms t f v.
Proof.
  intros H Hfar.
  assert (exists v, tends (fun e => sum (fun '(x, d, m) => m * f (x + d * e)) terms) v) as [v Hv].
  { induction terms as [|[[x d] m] terms [v Hv]]; simpl; [|destruct (H x d)]; eexists; limit. }
  assert (tends (fun e => f (/ e)) c).
  { apply (tends_ext _ _ _ _ (tends_const c)); auto. given_eventually Hfar. auto. }
  eexists. unfold limit_of. limit.
Qed.

Lemma tends_moving x d : tends (fun e => x + d * e) x.
Proof. eapply tends_to; [limit | lra]. Qed.

Lemma tends_put k x d : tends (fun e => pays Put k (x + d * e)) (pays Put k x).
Proof.
  intros gap H. given_eventually (tends_moving x d gap H). intros e _. rewrite !abs_less. simpl.
  cases; lra.
Qed.

Lemma settles x d k : exists c, eventually (fun e => compares (x + d * e) k c).
Proof.
  destruct (Rtotal_order x k) as [H|[H|H]].
  - exists Lt. exact (tends_below _ _ _ (tends_moving x d) H).
  - destruct (Rtotal_order d 0) as [K|[K|K]]; [exists Lt | exists Eq | exists Gt];
      apply eventually_always; simpl; intros; nra.
  - exists Gt. exact (tends_above _ _ _ (tends_moving x d) H).
Qed.

Lemma tends_eval p f x : tends f x -> tends (fun e => eval p (f e)) (eval p x).
Proof. intros H. induction p; simpl; limit. Qed.

Theorem witness_valuation P E : witness (states P) E -> valuation P E.
Proof.
  intros (terms & t & Hin & Hmass & Ht & ->). pose proof (conj Hin Ht : terms_in _ _ _) as H. split.
  - apply (tends_ext (fun e => 1 + t * e * 1) _ (1 + t * 0 * 1)); [limit | lra |].
    apply eventually_always. intros e _. f_equal. rewrite <- Hmass at 1. apply sum_ext.
    intros [[]] _; simpl; lra.
  - now apply (limit_linear P).
  - now apply limit_lives_on.
  - intros k level Hk. apply (limit_exists _ _ _ 0).
    + intros x d. destruct (settles x d level) as [c Hc]. set (l := Leg k level 1 0).
      eexists. apply
        (tends_ext _ _ _ _ (tends_eval (leg_polynomial l c) _ _ (tends_moving x d)) eq_refl).
      given_eventually Hc. intros e _ K. rewrite <- (leg_polynomial_right l c _ K).
      unfold leg_pays; simpl; reals; lra.
    + given_eventually (eventually_large level). intros e _ K.
      destruct Hk as [<-|[<-|[<-|[]]]]; simpl; cases; lra.
Qed.

Lemma law_valuation limits P E : law limits P E -> valuation P E.
Proof. intros [H|[_ H]]; auto using distribution_valuation, witness_valuation. Qed.
Lemma example_candidate limits P E : example limits P E -> candidate limits P E.
Proof. intros [H K]. split; auto. destruct limits; [right | left]; auto using finite_law. Qed.
Lemma example_valuation limits P E : example limits P E -> valuation P E.
Proof. intros [H _]%example_candidate. eapply law_valuation, H. Qed.
