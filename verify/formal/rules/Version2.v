(** Certificates of version 2: each claim with its step. *)
From Tailproof Require Export Ranges Optima Reports.
Open Scope Q_scope.

(** Steps name witnesses by index. *)
Record end_step := EndStep { end_evidence : bound_evidence; end_witness : option nat }.
Inductive step :=
| RangeStep (lower upper : end_step)
| RegionStep (hedges : list aimed_hedge) (witnesses : list nat)
| PlainStep (hedges : list hedge) (witness : option nat)
| RowStep (index : nat) (e : side) (bound : Q) (evidence : bound_evidence)
| RepairStep (cash units : Q) (witness : option nat)
| ReportStep
| PolygonStep (inside covers : option geometry).

(** Each witness is written out in full. [bases] lists those that others were written as edits
    of. *)
Record proof2 := Proof2 {
  exclusions : list hedge; witnesses : list measure; bases : list nat; anchor : option measure;
  steps : list step }.

Definition named_by (s : step) : list nat :=
  match s with
  | RangeStep lower upper => to_list (end_witness lower) ++ to_list (end_witness upper)
  | RegionStep _ indices => indices
  | PlainStep _ index | RepairStep _ _ index => to_list index
  | _ => []
  end.
Definition witness_at (pf : proof2) (i : nat) :=
  present "witness.index" (nth_error (witnesses pf) i).
Fixpoint witnesses_at pf (indices : list nat) : result (list measure) :=
  match indices with
  | [] => Ok []
  | i :: rest => do w <- witness_at pf i; do others <- witnesses_at pf rest; Ok (w :: others)
  end.

Definition check_end P sup pf (q : quantity) (e : side) (s : end_step) (stated : range_end) :=
  let its_witness check :=
    do i <- present "claim.evidence" (end_witness s); do w <- witness_at pf i; check w in
  match stated with
  | Finite bound reach =>
      when_some reach (fun r => its_witness (check_reached P (anchor pf) q e r bound)) ;;
      when_some bound (fun v => check_bound P [] sup q e v (end_evidence s))
  | Infinite => its_witness (check_infinite P (anchor pf) q e)
  end.

Definition check_scenario P sup pf (rows : list row) (answer : possibility) (s : step) :=
  match answer, s with
  | Possible, PlainStep [] (Some i) =>
      do w <- witness_at pf i; check_real w ;; check_fit P w ;; each (check_meets P w) rows
  | Impossible, PlainStep hedges None => refute P rows sup hedges
  | Impossible, RowStep j e v evidence =>
      do r <- present "scenario.bound" (nth_error rows j);
      do nearest <- present "scenario.bound" match e with Upper => low r | Lower => high r end;
      rule "scenario.bound" (unit_towards e * v <? unit_towards e * nearest) ;;
      check_bound P rows sup (about r) e v evidence
  | Limit, PlainStep hedges (Some i) =>
      rule "scenario.limit" (forallb about_a_mean rows) ;;
      refute P rows sup hedges ;;
      do w <- witness_at pf i; check_approached P (anchor pf) w ;; each (check_meets P w) rows
  | _, _ => Broken "claim.evidence"
  end.

Definition check_claim P sup pf (earlier : list claim) (c : claim) (s : step) :=
  match c, s with
  | Range q lower upper, RangeStep lower_step upper_step =>
      check_quantity q ;;
      when_some lower (check_end P sup pf q Lower lower_step) ;;
      when_some upper (check_end P sup pf q Upper upper_step)
  | Region g h per vertices inner, RegionStep hedges indices =>
      each check_payoff (g :: h :: to_list per) ;;
      do named <- witnesses_at pf indices;
      check_region P sup (anchor pf) g h per vertices (default vertices inner) hedges named
  | Scenario rows answer _, _ => each check_row rows ;; check_scenario P sup pf rows answer s
  | Arbitrage profit, PlainStep [h] None =>
      do gained <- gain P [] sup h; rule "arbitrage.claim" (gained =? profit)
  | Margin v, PlainStep hedges (Some i) =>
      check_plain P (exclusions pf) ;; do w <- witness_at pf i; check_margin P v hedges w
  | Slack v, PlainStep hedges (Some i) =>
      check_plain P (exclusions pf) ;; do w <- witness_at pf i; check_slack P v hedges w
  | Repair g p price mended_cost, RepairStep c f index =>
      do named <- witnesses_at pf (to_list index);
      check_repair P g p price mended_cost c f (hd_error named)
  | Report j name how v t answer, ReportStep =>
      do subject <- present "report.subject" (nth_error earlier j);
      check_report subject name how v t answer
  | Polygon j how boxes answer, PolygonStep inside covers =>
      match nth_error earlier j with
      | Some (Region _ _ _ vertices inner) =>
          check_polygon vertices inner how boxes answer inside covers
      | _ => Broken "report.subject"
      end
  | _, _ => Broken "claim.evidence"
  end.

Fixpoint check_claims P sup pf (earlier claims : list claim) (steps : list step) :=
  match claims, steps with
  | [], [] => pass
  | c :: claims, s :: steps =>
      check_claim P sup pf earlier c s ;; check_claims P sup pf (earlier ++ [c]) claims steps
  | _, _ => Broken "claim.evidence"
  end.

Definition check_version2 P (claims : list claim) (pf : proof2) :=
  check_problem P ;;
  check_anchor P (anchor pf) ;;
  do sup <- check_exclusions P (exclusions pf);
  check_claims P sup pf [] claims (steps pf) ;;
  let used := bases pf ++ flat_map named_by (steps pf) in
  rule "claim.evidence"
    (forallb (fun i => existsb (Nat.eqb i) used) (seq 0 (length (witnesses pf)))).
