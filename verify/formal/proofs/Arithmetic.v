(** Tools for the proofs: reading an accepted check, passing from rationals to reals, and sums. *)
From Coq Require Export Lra Lia.
From Tailproof Require Export Checking.
Open Scope R_scope.

(** * Accepted checks *)

Lemma bind_ok {A B} (r : result A) (next : A -> result B) b :
  bind r next = Ok b -> exists a, r = Ok a /\ next a = Ok b.
Proof. destruct r; [eauto | discriminate]. Qed.
Lemma then_ok {B} (r : result unit) (next : result B) b : (r ;; next) = Ok b -> r = pass /\
  next = Ok b.
Proof. destruct r as [[]|]; [auto | discriminate]. Qed.
Lemma rule_ok name obeyed : rule name obeyed = pass -> obeyed = true.
Proof. destruct obeyed; [auto | discriminate]. Qed.
Lemma present_ok {A} name (o : option A) a : present name o = Ok a -> o = Some a.
Proof. destruct o; simpl; congruence. Qed.
Lemma Ok_inj {A} (a b : A) : Ok a = Ok b -> a = b.
Proof. congruence. Qed.

(** [step H N] takes the first check off H and calls it N. [take H x N] also names what it gives. *)
Tactic Notation "step" hyp(H) ident(N) := apply then_ok in H as [N H]; try apply rule_ok in N.
Tactic Notation "skip" hyp(H) := apply then_ok in H as [_ H].
Tactic Notation "take" hyp(H) simple_intropattern(x) ident(N) :=
  apply bind_ok in H as (x & N & H); cbv beta zeta in H; try apply present_ok in N.
Tactic Notation "gives" hyp(H) := apply Ok_inj in H; subst.

Lemma each_ok {A} (check : A -> result unit) l : each check l = pass -> forall a, In a l ->
  check a = pass.
Proof. induction l; simpl; [tauto|]. intros H b Hb. step H Ha. destruct Hb; subst; auto. Qed.
Lemma each_pair_ok {A B} name (check : A -> B -> result unit) l : forall m,
  each_pair name check l m = pass -> forall a, In a l -> exists b, In b m /\ check a b = pass.
Proof.
  induction l; intros [|b m] H c Hc; simpl in *; try tauto; try discriminate. step H Ha.
  destruct Hc as [<-|Hc]; [eauto|]. destruct (IHl _ H _ Hc) as (? & ? & ?); eauto.
Qed.
Lemma forallb_in {A} (test : A -> bool) l a : forallb test l = true -> In a l -> test a = true.
Proof. rewrite forallb_forall; auto. Qed.
Lemma is_empty_ok {A} (l : list A) : is_empty l = true -> l = [].
Proof. destruct l; [auto | discriminate]. Qed.

(** * From rationals to reals *)

Lemma Q2R_whole n : Q2R (n # 1) = IZR n.
Proof. unfold Q2R; simpl; lra. Qed.
Lemma Q2R_half : Q2R (1 # 2) = / 2.
Proof. unfold Q2R; simpl; lra. Qed.
Lemma Q2R_red q : Q2R (Qred q) = q.
Proof. apply Qeq_eqR, Qred_correct. Qed.
Lemma Q2R_quotient a b : Q2R (a / b) = a / b.
Proof.
  destruct (Qeq_dec b 0) as [H|H]; [|now apply Q2R_div].
  rewrite (Qeq_eqR (a / b) 0) by (rewrite H; unfold Qdiv; simpl; apply Qmult_0_r).
  rewrite (Qeq_eqR _ _ H), Q2R_whole. unfold Rdiv. rewrite Rinv_0. lra.
Qed.
Lemma Q2R_max a b : Q2R (Qmax a b) = Rmax a b.
Proof.
  destruct (Q.max_spec_le a b) as [[H E]|[H E]]; rewrite (Qeq_eqR _ _ E); apply Qle_Rle in H;
    [rewrite Rmax_right | rewrite Rmax_left]; auto.
Qed.
Lemma Q2R_abs a : Q2R (Qabs a) = Rabs a.
Proof.
  apply Qabs_case; intros H%Qle_Rle; rewrite Q2R_whole in H;
    [rewrite Rabs_pos_eq | rewrite Q2R_opp, Rabs_left1]; auto.
Qed.
Lemma Q2R_towards e : Q2R (unit_towards e) = sign e.
Proof. destruct e; apply Q2R_whole. Qed.
Lemma Q2R_total {A} (f : A -> Q) l : Q2R (total f l) = sum (fun a => f a) l.
Proof.
  induction l; [apply Q2R_whole|].
  change (Q2R (Qred (f a + total f l)) = f a + sum (fun a => f a) l).
  now rewrite Q2R_red, Q2R_plus, IHl.
Qed.
Global Arguments Qred : simpl never.
Global Arguments Q2R : simpl never.
Global Hint Rewrite Q2R_red Q2R_plus Q2R_minus Q2R_quotient Q2R_mult Q2R_opp Q2R_whole Q2R_half
  Q2R_max Q2R_abs
  Q2R_towards : reals.

Lemma at_most_true a b : at_most a b = true -> a <= b.
Proof. intros H. now apply Qle_Rle, Qle_bool_iff. Qed.
Lemma at_most_false a b : at_most a b = false -> b < a.
Proof.
  intros H. apply Qlt_Rlt, Qnot_le_lt. rewrite <- Qle_bool_iff. unfold at_most in H. congruence.
Qed.
Lemma less_true a b : less a b = true -> a < b.
Proof. intros H%negb_true_iff. now apply at_most_false. Qed.
Lemma less_false a b : less a b = false -> b <= a.
Proof. intros H%negb_false_iff. now apply at_most_true. Qed.
Lemma equal_true a b : equal a b = true -> Q2R a = b.
Proof. intros H. now apply Qeq_eqR, Qeq_bool_iff. Qed.
Lemma equal_false a b : equal a b = false -> Q2R a <> b.
Proof. intros H E%eqR_Qeq. now apply Qeq_bool_neq in H. Qed.

Definition compares (x y : R) (c : comparison) := match c with Lt => x < y | Eq => x = y | Gt =>
  y < x end.
Lemma compare_reals (a b : Q) : compares a b (a ?= b)%Q.
Proof. destruct (Qcompare_spec a b); simpl; auto using Qeq_eqR, Qlt_Rlt. Qed.

(** Turns each test on rationals among the hypotheses into a fact about reals. *)
Ltac to_reals := repeat match goal with |- context [Q2R ?q] => progress autorewrite with reals end.
Ltac reals :=
  repeat match goal with
  | H : (_ && _)%bool = true |- _ => apply andb_prop in H as [? H]
  | H : (_ || _)%bool = false |- _ => apply orb_false_elim in H as [? H]
  | H : negb _ = true |- _ => apply negb_true_iff in H
  | H : at_most _ _ = true |- _ => apply at_most_true in H; autorewrite with reals in H
  | H : at_most _ _ = false |- _ => apply at_most_false in H; autorewrite with reals in H
  | H : less _ _ = true |- _ => apply less_true in H; autorewrite with reals in H
  | H : less _ _ = false |- _ => apply less_false in H; autorewrite with reals in H
  | H : equal _ _ = true |- _ => apply equal_true in H; autorewrite with reals in H
  | H : equal _ _ = false |- _ => apply equal_false in H; autorewrite with reals in H
  end; to_reals.

(** Splits on each maximum, absolute value and comparison in the goal. *)
Ltac cases := unfold Rmax, Rabs; repeat match goal with
  | |- context [Rle_dec ?a ?b] => lazymatch constr:((a, b)) with context [Rle_dec] => fail | _ =>
      destruct (Rle_dec a b) end
  | |- context [Rlt_dec ?a ?b] => destruct (Rlt_dec a b)
  | |- context [Rcase_abs ?a] => destruct (Rcase_abs a)
  end.

Lemma abs_less x gap : Rabs x < gap <-> - gap < x < gap.
Proof. cases; lra. Qed.
Lemma abs_at_most x gap : Rabs x <= gap <-> - gap <= x <= gap.
Proof. cases; lra. Qed.
Lemma quotient x y : 0 < y -> x = x / y * y.
Proof. intros; field; lra. Qed.
Lemma quotient_nonnegative x y : 0 <= x -> 0 < y -> 0 <= x / y.
Proof. intros H Hy. pose proof (quotient x y Hy). nra. Qed.

(** * Sums *)

Lemma sum_cons {A} (f : A -> R) a l : sum f (a :: l) = f a + sum f l.
Proof. reflexivity. Qed.
Lemma sum_app {A} (f : A -> R) l m : sum f (l ++ m) = sum f l + sum f m.
Proof. induction l; simpl; lra. Qed.
Lemma sum_map {A B} (f : B -> R) (g : A -> B) l : sum f (map g l) = sum (fun a => f (g a)) l.
Proof. induction l; simpl; lra. Qed.
Lemma sum_le {A} (f g : A -> R) l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
Proof. induction l; simpl; intros H; [lra|]. apply Rplus_le_compat; auto. Qed.
Lemma sum_ext {A} (f g : A -> R) l : (forall a, In a l -> f a = g a) -> sum f l = sum g l.
Proof. intros H. apply Rle_antisym; apply sum_le; intros a Ha; rewrite (H a Ha); lra. Qed.
Lemma sum_linear {A} a b (f g : A -> R) l :
  a * sum f l + b * sum g l = sum (fun x => a * f x + b * g x) l.
Proof. induction l; simpl; lra. Qed.
Lemma sum_scale {A} a (f : A -> R) l : a * sum f l = sum (fun x => a * f x) l.
Proof. induction l; simpl; lra. Qed.
Lemma sum_nonnegative {A} (f : A -> R) l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
Proof. induction l; simpl; intros H; [lra|]. apply Rplus_le_le_0_compat; auto. Qed.
Lemma sum_term_le {A} (f : A -> R) l a : (forall a, In a l -> 0 <= f a) -> In a l -> f a <= sum f l.
Proof.
  intros H (l1 & l2 & ->)%in_split. rewrite sum_app; simpl.
  assert (0 <= sum f l1) by (apply sum_nonnegative; auto with datatypes).
  assert (0 <= sum f l2) by (apply sum_nonnegative; auto with datatypes). lra.
Qed.
