(** Limits as e falls to 0. *)
From Tailproof Require Export Arithmetic.

Lemma eventually_always (P : R -> Prop) : (forall e, 0 < e -> P e) -> eventually P.
Proof. exists 1; split; [lra|]. intros; apply H; lra. Qed.
Lemma eventually_and (P Q : R -> Prop) : eventually P -> eventually Q ->
  eventually (fun e => P e /\ Q e).
Proof.
  intros (a & Ha & HP) (b & Hb & HQ). exists (Rmin a b). split; [now apply Rmin_pos|].
  pose proof (Rmin_l a b). pose proof (Rmin_r a b). split; [apply HP | apply HQ]; lra.
Qed.
Lemma eventually_weaken (P Q : R -> Prop) : eventually P -> (forall e, 0 < e -> P e -> Q e) ->
  eventually Q.
Proof. intros (a & Ha & HP) H. exists a; split; auto. intros; apply H; [lra | auto]. Qed.
Lemma eventually_once (P : R -> Prop) : eventually P -> exists e, P e.
Proof. intros (a & Ha & HP). exists (a / 2). apply HP; lra. Qed.
Lemma eventually_each {A} (P : A -> R -> Prop) l :
  (forall a, In a l -> eventually (P a)) -> eventually (fun e => forall a, In a l -> P a e).
Proof.
  induction l; intros H; [now apply eventually_always|].
  apply (eventually_weaken _ _
    (eventually_and _ _ (H a (in_eq _ _)) (IHl (fun b Hb => H b (in_cons _ _ _ Hb))))).
  intros e _ [? ?] b [<-|?]; auto.
Qed.
Lemma eventually_small a : 0 < a -> eventually (fun e => e < a).
Proof. exists a; split; auto; tauto. Qed.
Lemma eventually_large a : eventually (fun e => a < / e).
Proof.
  pose proof (Rle_abs a). pose proof (Rabs_pos a).
  exists (/ (Rabs a + 1)). split; [apply Rinv_0_lt_compat; lra|]. intros e [He Hs].
  apply Rinv_lt_contravar in Hs; [rewrite Rinv_inv in Hs; lra | nra].
Qed.

(** [given_eventually H] proves an eventual goal from the eventual fact H. H /& K joins two. *)
Notation "H /& K" := (eventually_and _ _ H K) (at level 60, right associativity).
Ltac given_eventually H := eapply eventually_weaken; [exact H | cbv beta].

Lemma tends_limit f v : tends f v <-> limit1_in f (fun e => 0 < e) v 0.
Proof.
  split; intros H gap Hgap; destruct (H gap Hgap) as (a & Ha & K); exists a; split; auto;
    simpl in *; unfold R_dist in *.
  - intros e [He Hs]. apply K. apply abs_less in Hs. lra.
  - intros e He. apply K. rewrite abs_less. lra.
Qed.
Lemma tends_const c : tends (fun _ => c) c.
Proof. intros gap H. apply eventually_always. intros. apply abs_less; lra. Qed.
Lemma tends_id : tends (fun e => e) 0.
Proof. apply tends_limit, lim_x. Qed.
Lemma tends_plus f g u v : tends f u -> tends g v -> tends (fun e => f e + g e) (u + v).
Proof. rewrite !tends_limit. apply limit_plus. Qed.
Lemma tends_minus f g u v : tends f u -> tends g v -> tends (fun e => f e - g e) (u - v).
Proof. rewrite !tends_limit. apply limit_minus. Qed.
Lemma tends_mult f g u v : tends f u -> tends g v -> tends (fun e => f e * g e) (u * v).
Proof. rewrite !tends_limit. apply limit_mul. Qed.
Lemma tends_div f g u v : tends f u -> tends g v -> v <> 0 -> tends (fun e => f e / g e) (u / v).
Proof. intros Hf Hg Hv. apply tends_mult; auto. rewrite tends_limit in *. now apply limit_inv. Qed.
Lemma tends_ext f g u v : tends f u -> u = v -> eventually (fun e => f e = g e) -> tends g v.
Proof. intros H <- K gap Hgap. given_eventually (H gap Hgap /& K). now intros e _ [? <-]. Qed.
Lemma tends_to f u v : tends f u -> u = v -> tends f v.
Proof. now intros H <-. Qed.
Lemma tends_sum {A} (f : A -> R -> R) (v : A -> R) l :
  (forall a, In a l -> tends (f a) (v a)) -> tends (fun e => sum (fun a => f a e) l) (sum v l).
Proof. induction l; simpl; intros H; [apply tends_const | apply tends_plus; auto]. Qed.

(** Finds the limit of an arithmetic expression from the limits of its parts. *)
Ltac limit := repeat first
  [ eassumption | apply tends_const | apply tends_id
  | match goal with
    | |- tends (fun _ => _ + _) _ => apply tends_plus
    | |- tends (fun _ => _ - _) _ => apply tends_minus
    | |- tends (fun _ => _ * _) _ => apply tends_mult
    | |- tends (fun _ => _ / _) _ => apply tends_div
    | |- tends (Rmult ?a) _ => apply (tends_mult (fun _ => a) (fun e => e))
    | |- tends (Rminus ?a) _ => apply (tends_minus (fun _ => a) (fun e => e))
    end ].

Lemma tends_above f v a : tends f v -> a < v -> eventually (fun e => a < f e).
Proof. intros H Ha. given_eventually (H (v - a) ltac:(lra)). intros e _ K%abs_less. lra. Qed.
Lemma tends_below f v a : tends f v -> v < a -> eventually (fun e => f e < a).
Proof. intros H Ha. given_eventually (H (a - v) ltac:(lra)). intros e _ K%abs_less. lra. Qed.
Lemma tends_nonnegative f v : tends f v -> eventually (fun e => 0 <= f e) -> 0 <= v.
Proof.
  intros H K. apply Rnot_lt_le. intros Hv.
  destruct (eventually_once _ (tends_below _ _ _ H Hv /& K)) as (e & ?). lra.
Qed.
Lemma tends_unique f u v : tends f u -> tends f v -> u = v.
Proof.
  assert (forall u v, tends f u -> tends f v -> 0 <= u - v) as K.
  { intros a b Ha Hb. apply (tends_nonnegative (fun e => f e - f e));
      [limit | apply eventually_always; intros; lra]. }
  intros Hu Hv. pose proof (K _ _ Hu Hv). pose proof (K _ _ Hv Hu). lra.
Qed.
