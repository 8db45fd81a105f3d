(** A payoff is the polynomial that the rules compute for it, and control values bound a cubic. *)
From Tailproof Require Export Domination Arithmetic.
Open Scope R_scope.

Definition eval (p : polynomial) (s : R) : R := fold_right (fun (c : Q) rest => c + s * rest) 0 p.

Lemma Q2R_evaluate p x : Q2R (evaluate p x) = eval p x.
Proof. induction p; simpl; reals; [|rewrite IHp]; reflexivity. Qed.
Lemma eval_add p : forall q s, eval (add p q) s = eval p s + eval q s.
Proof. induction p; intros [|b q] s; simpl; try lra. rewrite IHp. reals. lra. Qed.
Lemma eval_power n p s : eval (repeat 0%Q n ++ p) s = s ^ n * eval p s.
Proof. induction n; simpl; [|rewrite IHn; reals]; lra. Qed.

Definition leg_pays (l : leg) (s : R) := amount l * s ^ power l * pays (kind_of l) (level l) s.
Lemma pay_cons l g s : pay (l :: g) s = leg_pays l s + pay g s.
Proof. reflexivity. Qed.
Lemma leg_polynomial_right l c s : compares s (level l) c ->
  leg_pays l s = eval (leg_polynomial l c) s.
Proof.
  unfold leg_pays, leg_polynomial.
  destruct (kind_of l), c; simpl; intros H; rewrite ?eval_power; simpl; reals;
    cases; try lra; subst; lra.
Qed.
Lemma polynomial_at_right place g s :
  (forall l, In l g -> compares s (level l) (place (level l))) ->
    pay g s = eval (polynomial_at place g) s.
Proof.
  induction g; intros H; [reflexivity|]. rewrite pay_cons. simpl polynomial_at.
  rewrite eval_add, <- IHg, <- leg_polynomial_right; auto with datatypes.
Qed.

Lemma pay_nil s : pay [] s = 0.
Proof. reflexivity. Qed.
Lemma pay_app g h s : pay (g ++ h) s = pay g s + pay h s.
Proof. apply sum_app. Qed.
Lemma pay_scale c g s : pay (scale c g) s = c * pay g s.
Proof. unfold pay, scale. rewrite sum_map, sum_scale. apply sum_ext. intros; simpl; reals; lra. Qed.
Lemma pay_minus g h s : pay (minus g h) s = pay g s - pay h s.
Proof. unfold minus. rewrite pay_app, pay_scale. reals; lra. Qed.
Lemma pay_one k x s : pay (one k x) s = pays k x s.
Proof. unfold pay; simpl; reals; lra. Qed.
Lemma pay_cash s : 0 <= s -> pay one_in_cash s = 1.
Proof. unfold one_in_cash. rewrite pay_one. simpl; reals; cases; lra. Qed.
Lemma pay_underlying s : 0 <= s -> pay underlying s = s.
Proof. unfold underlying. rewrite pay_one. simpl; reals; cases; lra. Qed.
Lemma pay_flat_map {A} (f : A -> payoff) l s : pay (flat_map f l) s = sum (fun a => pay (f a) s) l.
Proof. induction l; [reflexivity|]. simpl. now rewrite pay_app, IHl. Qed.
Global Hint Rewrite pay_nil pay_minus pay_app pay_scale pay_one : pay.
Global Arguments pay : simpl never.
Global Arguments scale : simpl never.
Ltac expand := autorewrite with pay; to_reals.

Lemma eval_cubic p s : (length p <= 4)%nat ->
  eval p s = coefficient p 0 + s * (coefficient p 1 + s * (coefficient p 2 + s * coefficient p 3)).
Proof.
  destruct p as [|a [|b [|c [|d [|]]]]]; unfold coefficient; simpl; intros; reals; try lra. lia.
Qed.

Definition in_part (s : R) (r : part) :=
  match r with Node x => s = x | Cell u v => u < s < v | LastCell u => u < s end.

(** Inside a part, a cubic is a combination of its control values with positive weights: those of
    Bernstein on a bounded cell, and of Taylor on the last. *)
Lemma control_weights r p s : (length p <= 4)%nat -> in_part s r -> exists weights,
  Forall2 (fun _ w => 0 < w) (control_values r p) weights /\
  eval p s = sum (fun '(_, v, w) => Q2R v * w) (combine (control_values r p) weights).
Proof.
  intros Hp Hs. rewrite (eval_cubic p s Hp). unfold control_values.
  generalize (coefficient p). intros c. destruct r as [x|u v|u]; simpl in Hs.
  - exists [1]. split; [repeat apply Forall2_cons; try apply Forall2_nil; lra|]. simpl. reals.
    subst. lra.
  - remember ((s - u) / (v - u)) as t eqn:Ht.
    assert (0 < t /\ 0 < 1 - t) as []
      by (pose proof (quotient (s - u) (v - u)) as K; rewrite <- Ht in K; split; nra).
    exists [(1 - t) * (1 - t) * (1 - t); t * t * t; 3 * t * (1 - t) * (1 - t); 3 * t * t * (1 - t)].
    split; [repeat apply Forall2_cons; try apply Forall2_nil; repeat apply Rmult_lt_0_compat; lra|].
    simpl. reals. subst t. field. lra.
  - exists [1; s - u; (s - u) * (s - u) * / 2; (s - u) * (s - u) * (s - u) * / 6].
    split; [repeat apply Forall2_cons; try apply Forall2_nil; repeat apply Rmult_lt_0_compat; lra|].
    simpl. reals. field.
Qed.

(** The polynomial rule. *)
Theorem control_values_bound r p s : check_part (r, p) = pass -> in_part s r ->
  0 <= eval p s /\ (is_positive (r, p) = true -> 0 < eval p s).
Proof.
  intros H Hs. step H Hp. apply Nat.leb_le in Hp. unfold is_positive. cbn [fst snd] in *.
  destruct (control_weights r p s Hp Hs) as (weights & Hw & ->).
  induction Hw as [|[name v] w values weights Hw _ IH]; simpl; [split; [lra | discriminate]|].
  simpl in H. step H Hv. destruct (IH H) as [H0 H1]. reals. split; [nra|].
  intros [K|K]%orb_prop; [reals | apply H1 in K]; nra.
Qed.

(** * The table of a payoff over the support *)

Definition in_support (sup : support) (s : R) := exists r, In r sup /\ in_part s r.

Lemma cut_covers k r s : in_part s r -> exists piece c, In (piece, c) (cut k r) /\
  in_part s piece /\ compares s k c.
Proof.
  destruct r as [x|u v|u]; simpl; intros H.
  - exists (Node x), (x ?= k)%Q. subst. simpl. auto using compare_reals.
  - destruct (at_most k u) eqn:Hu; [|destruct (at_most v k) eqn:Hv]; reals.
    + exists (Cell u v), Gt. simpl. intuition lra.
    + exists (Cell u v), Lt. simpl. intuition lra.
    + destruct (Rtotal_order s k) as [K|[K|K]];
        [exists (Cell u k), Lt | exists (Node k), Eq | exists (Cell k v), Gt]; simpl; tauto.
  - destruct (at_most k u) eqn:Hu; reals.
    + exists (LastCell u), Gt. simpl. intuition lra.
    + destruct (Rtotal_order s k) as [K|[K|K]];
        [exists (Cell u k), Lt | exists (Node k), Eq | exists (LastCell k), Gt]; simpl; tauto.
Qed.

Lemma tabulate_covers g sup s : in_support sup s ->
  exists r p, In (r, p) (tabulate g sup) /\ in_part s r /\ pay g s = eval p s.
Proof.
  intros (r0 & Hr0 & Hs0). induction g as [|l g (r & p & Hin & Hs & Hp)].
  - exists r0, []. repeat split; auto. apply in_map_iff; eauto.
  - destruct (cut_covers (level l) r s Hs) as (piece & c & Hc & Hpiece & Hcompare).
    exists piece, (add (leg_polynomial l c) p). repeat split; auto.
    + apply in_flat_map. exists (r, p). split; auto. apply in_map_iff. now exists (piece, c).
    + now rewrite pay_cons, eval_add, Hp, (leg_polynomial_right l c s).
Qed.

Theorem check_surplus_sound g sup table s : check_surplus g sup = Ok table -> in_support sup s ->
  0 <= pay g s /\ (pay g s = 0 -> in_support (where_zero table) s).
Proof.
  intros H Hs. step H Hall. gives H.
  destruct (tabulate_covers g sup s Hs) as (r & p & Hin & Hr & ->).
  destruct (control_values_bound r p s (each_ok _ _ Hall _ Hin) Hr) as [H0 H1]. split; auto.
  intros Hzero. exists r. split; auto. apply in_map_iff. exists (r, p). split; auto.
  apply filter_In. split; auto.
  destruct (is_positive (r, p)); auto. specialize (H1 eq_refl). lra.
Qed.

Lemma first_support_covers P s : states P s -> in_support (first_support P) s.
Proof.
  unfold states, first_support, cap_of.
  intros [[H|H] Hc]; destruct (support_cap P) as [c|]; simpl in *.
  - destruct Hc; [exists (Cell 0 (Qred (c * forward P))) | exists (Node (Qred (c * forward P)))];
      simpl; reals; auto.
  - exists (LastCell 0); simpl; reals; auto.
  - exists (Node 0); simpl; reals; auto.
  - exists (Node 0); simpl; reals; auto.
Qed.
