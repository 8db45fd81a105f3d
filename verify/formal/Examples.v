(** The statement is not vacuous: real certificates are accepted, and false claims are false. *)
From Tailproof Require Import Statement Checker Soundness Version2Claims.
Local Open Scope Q_scope.

(** The example of docs/certificate-format.md: one put, struck at 100 and quoted from 4 to 5. *)
Definition one_put := Problem 100 1 [Quote false 100 4 5] None None None [].
Definition chance := Mean (one AtOrBelow 80).
Definition exact_end v := Some (Finite (Some v) (Some v)).
Definition buying (cash puts : Q) := Hedge (Portfolio cash 0 [(0%nat, puts)]) [] [].
Definition atoms (l : list (Q * Q)) := Measure (map (fun '(x, m) => Term x Eq m) l) 0.
Definition no_crash := atoms [(90, 1 # 2); (110, 1 # 2)].
Definition likeliest_crash := atoms [(80, 1 # 4); (320 # 3, 3 # 4)].

Definition example_certificate :=
  let proving hedge index := EndStep (BoundEvidence [hedge] [] []) (Some index) in
  Certificate2 one_put [Range chance (exact_end 0) (exact_end (1 # 4))]
    (Proof2 [] [no_crash; likeliest_crash] [] None [RangeStep (proving (buying 0 0) 0%nat)
      (proving (buying 0 (1 # 20)) 1%nat)]).
Example example_is_accepted : check_certificate example_certificate = pass.
Proof. now vm_compute. Qed.

(** The same range in version 1. Its lower witness has mass just above K, and so needs the
    anchor. *)
Definition example_certificate1 :=
  let just_above := Measure [Term (4 # 5) Gt (1 # 4); Term (16 # 15) Eq (3 # 4)] 0 in
  Certificate1 one_put (4 # 5) (Bound1 1 0 0 (1 # 4))
    (Proof1 (Some false) [] [] [((-1, 0), buying 0 0); ((1, 0), buying 0 5)]
       [just_above; atoms [(4 # 5, 1 # 4); (16 # 15, 3 # 4)]]
         (Some (atoms [(9 # 10, 1 # 2); (11 # 10, 1 # 2)]))).
Example example1_is_accepted : check_certificate example_certificate1 = pass.
Proof. now vm_compute. Qed.

(** * False claims about the same quote, of every kind *)

Definition is_false (c : claim) := forall claims, ~ holds one_put claims c.

Lemma crash_example : example false one_put (as_atoms likeliest_crash) /\
  value (as_atoms likeliest_crash) chance (/ 4).
Proof.
  split; [now apply atoms_example|]. simpl. unfold as_atoms, of_atoms.
  rewrite <- real_worth by easy.
  rewrite (Qeq_eqR _ (1 # 4)) by easy. unfold Q2R; simpl; lra.
Qed.
Lemma chance_passes_a_fifth : ~ bounded one_put chance Upper (1 # 5).
Proof.
  destruct crash_example as [HE Hv]. intros H. apply (H _ (example_candidate _ _ _ HE)).
  apply (value_beyond _ _ _ _ _ (example_valuation _ _ _ HE) Hv). unfold Q2R; simpl; lra.
Qed.
Lemma chance_stops_at_a_quarter : bounded one_put chance Upper (1 # 4).
Proof.
  pose proof (accepted_certificate_is_true _ example_is_accepted) as H%Forall_inv. apply H.
Qed.

Example too_narrow : is_false (Range chance None (Some (Finite (Some (1 # 5)) None))).
Proof. intros claims [_ [H _]]. exact (chance_passes_a_fifth H). Qed.
Example too_wide : is_false (Range chance None (Some (Finite None (Some (1 # 3))))).
Proof.
  intros claims [_ [_ H]].
  destruct (H (1 # 4)) as (E & HE%example_candidate & K); [unfold Q2R; simpl; lra|].
  exact (chance_stops_at_a_quarter E HE K).
Qed.
Example no_arbitrage : is_false (Arbitrage 1).
Proof. intros claims H. exact (H _ (example_candidate _ _ _ (proj1 crash_example))). Qed.

Example not_impossible : is_false (Scenario [Row chance (Some (1 # 5)) None] Impossible true).
Proof.
  destruct crash_example as [HE Hv]. intros claims H. apply (H _ (example_candidate _ _ _ HE)).
  constructor; auto.
  eexists. split; [exact Hv|]. unfold in_row; simpl. unfold Q2R; simpl; lra.
Qed.
Example not_possible : is_false (Scenario [Row chance (Some (1 # 3)) None] Possible true).
Proof.
  intros claims (E & HE & (v & Hv & Hlow & _)%Forall_inv).
  apply (chance_stops_at_a_quarter E (example_candidate _ _ _ HE)).
  apply (value_beyond _ _ _ _ _ (example_valuation _ _ _ HE) Hv). simpl in *.
  unfold Q2R in *; simpl in *; lra.
Qed.

Lemma crash_point :
  region (candidate false one_put) (one AtOrBelow 80) [] one_in_cash (real_point (1 # 4, 0)).
Proof.
  apply region_candidate, (check_point_sound one_put None _ _ _ _ likeliest_crash);
    [apply check_problem_sound|..]; now vm_compute.
Qed.
Lemma outside_origin : ~ hull (listed [(0, 0)]) (real_point (1 # 4, 0)).
Proof.
  rewrite <- hull_point_boxes.
  apply (beyond_all_sound _ (1, 0) (point_box (1 # 4, 0))); [easy | now apply in_point_box].
Qed.
Definition origin_alone := Region (one AtOrBelow 80) [] None [(0, 0)] None.
Example region_too_small : is_false origin_alone.
Proof. intros claims [_ H]. exact (outside_origin (H _ crash_point)). Qed.
Example polygon_too_small :
  ~ holds one_put [origin_alone] (Polygon 0 Outer (map point_box [(0, 0)]) Agrees).
Proof.
  intros (g & h & per & vertices & inner & [= <- <- <- <- <-] & _ & H).
  apply outside_origin, hull_point_boxes, (H _ (region_candidate _ _ _ _ _) (fun _ K => K)),
    crash_point.
Qed.
Example report_too_kind :
  ~ holds one_put [Range chance None None] (Report 0 (EndOf Upper) (AsBound Upper) (1 # 5) 0 Exact).
Proof. intros (subject & [= <-] & _ & H). exact (chance_passes_a_fifth H). Qed.

Definition at_the_mid := atoms [(91, 1 # 2); (109, 1 # 2)].
Example margin_too_low : is_false (Margin (1 # 4)).
Proof.
  destruct (check_margin_sound one_put (1 # 2) [] at_the_mid) as (_ & (E & HE & Hinside) & _);
    [easy | now vm_compute |].
  intros claims (_ & _ & _ & H).
  enough (1 # 2 <= 1 # 4)%R as K by (unfold Q2R in K; simpl in K; lra).
  apply (H ltac:(repeat constructor; unfold bid, ask; simpl; reals; lra) E);
    [now right | auto | reals; lra].
Qed.
Example slack_too_high : is_false (Slack 1).
Proof.
  destruct (check_slack_sound one_put 0 [] at_the_mid) as (H0 & (E & HE & Hfits) & _);
    [apply check_problem_sound|..]; try now vm_compute.
  intros claims (_ & _ & H). specialize (H E _ (or_intror (conj eq_refl HE)) Hfits H0). revert H.
  reals. lra.
Qed.
Example repair_too_dear : is_false (Repair [] (Portfolio 0 0 []) 1 1).
Proof.
  intros claims (_ & H & _).
  enough (Q2R 1 <= 0 + 0 * forward one_put)%R as K by (revert K; reals; lra).
  apply H. repeat split; try lra. intros s _. unfold portfolio_pays; simpl. expand. lra.
Qed.

(** Version 1: the chance does pass 1/5. *)
Example bound1_too_narrow : ~ true_assertion (Version1 one_put (4 # 5) (Bound1 1 0 0 (1 # 5))).
Proof.
  destruct (accepted_certificate_is_true _ example1_is_accepted)
    as (_ & _ & p & L & Hz%region_candidate & Hp).
  intros [H _]. specialize (H p L Hz). rewrite Hp in H. unfold Q2R in H; simpl in H; lra.
Qed.
