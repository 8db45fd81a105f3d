(** Certificates of version 1, checked by the general rules on the normalised problem. *)
From Tailproof Require Export Ranges Regions Optima.
Open Scope Q_scope.

Record proof1 := Proof1 {
  says_relaxed : option bool;  (* the claim's status, where it has one *)
  arbitrage_vertices : list vector;
  exclusions1 : list aimed_hedge; hedges1 : list aimed_hedge; witnesses1 : list measure;
  anchor1 : option measure }.

Definition aimed_at_nothing (hedges : list aimed_hedge) : result (list hedge) :=
  each (fun h => check_aim (fst h) (0, 0)) hedges ;; Ok (map snd hedges).

Definition exactly (K p L : Q) :=
  [Row (Mean (one AtOrBelow K)) (Some p) (Some p); Row (Mean (one Put K)) (Some L) (Some L)].

(** A scenario's hedge with the target (a, b) holds -a of the first row and -b of the second. *)
Definition holding_rows (aimed : aimed_hedge) : hedge :=
  let holding j n := if n =? 0 then [] else [(j, - n, None)] in
  Hedge (held (snd aimed)) (holding 0%nat (fst (fst aimed)) ++ holding 1%nat (snd (fst aimed))) [].

Definition check_end1 P sup anchor g h (direction : vector) (v : Q) (e : side) (aimed : aimed_hedge)
  (w : measure) :=
  let z := (worth w g, worth w h) in
  check_point P anchor g h one_in_cash z w ;;
  rule "bound.value" (dot direction z =? v) ;;
  let outward := (unit_towards e * fst direction, unit_towards e * snd direction) in
  check_side P sup g h None (outward, z) aimed.

Definition has_anchor (c : claim1) :=
  match c with Region1 _ | Bound1 _ _ _ _ | Scenario1 _ _ Limit => true | _ => false end.

(** The threshold is a break for the anchor, which asks for more only of escaping mean. *)
Definition check_threshold_break (K : Q) (pf : proof1) :=
  when_some (anchor1 pf) (fun a =>
    rule "anchor.escape" (forallb (fun w => escape w =? 0) (witnesses1 pf) ||
      has_carrier a (fun y => K <? y))).

Definition check_claim1 P (K : Q) (exclusions : list hedge) sup (c : claim1) (pf : proof1) :=
  let crash := one AtOrBelow K in
  let loss := one Put K in
  let anchor := anchor1 pf in
  match c, hedges1 pf, witnesses1 pf with
  | Region1 vertices, hedges, witnesses =>
      check_region P sup anchor crash loss None vertices vertices hedges witnesses
  | Bound1 a b lower upper, [low_hedge; high_hedge], [low_witness; high_witness] =>
      check_end1 P sup anchor crash loss (a, b) lower Lower low_hedge low_witness ;;
      check_end1 P sup anchor crash loss (a, b) upper Upper high_hedge high_witness
  | Scenario1 p L Possible, [], [w] =>
      check_real w ;; check_fit P w ;; each (check_meets P w) (exactly K p L)
  | Scenario1 p L Impossible, [(target, h)], [] =>
      do found <- dominate P [] sup h (blend crash loss target);
      rule "hedge.profit" (fst found <? dot target (p, L))
  | Scenario1 p L Limit, hedges, [w] =>
      refute P (exactly K p L) sup (map holding_rows hedges) ;;
      check_point P anchor crash loss one_in_cash (p, L) w
  | Arbitrage1 profit, [(target, h)], [] =>
      check_aim target (0, 0) ;;
      do gained <- gain P [] sup h;
      rule "arbitrage.claim" (is_empty (arbitrage_vertices pf) && (gained =? profit))
  | Margin1 v, hedges, [w] =>
      check_plain P exclusions ;; do hedges <- aimed_at_nothing hedges; check_margin P v hedges w
  | Slack1 v, hedges, [w] =>
      check_plain P exclusions ;; do hedges <- aimed_at_nothing hedges; check_slack P v hedges w
  | _, _, _ => Broken "claim.evidence"
  end.

Definition check_version1 (as_quoted : problem) (K : Q) (c : claim1) (pf : proof1) :=
  check_problem as_quoted ;;
  rule "problem" ((0 <? K) && (K <? 1) && is_empty (given as_quoted)) ;;
  let P := with_weights (normalised as_quoted) in
  check_problem P ;;
  rule "claim.status" (all_of (says_relaxed pf) (eqb (relaxed P))) ;;
  rule "anchor.present" (eqb (is_some (anchor1 pf)) (has_anchor c && negb (relaxed P))) ;;
  check_anchor P (anchor1 pf) ;;
  check_threshold_break K pf ;;
  do exclusions <- aimed_at_nothing (exclusions1 pf);
  do sup <- check_exclusions P exclusions;
  check_claim1 P K exclusions sup c pf.
