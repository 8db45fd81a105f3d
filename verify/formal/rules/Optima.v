(** The margin, the slack and the price of a repair: each is the best value of a linear
    programme. *)
From Tailproof Require Export Hedges Witnesses.
Open Scope Q_scope.

Definition spread P q := ask_of P q - bid_of P q.
Definition check_plain P (exclusions : list hedge) :=
  rule "claim.evidence" (negb (relaxed P) && is_empty (given P) && is_empty exclusions).

(** No hedge at the end of the range. Elsewhere one, which dominates 0 and passes the test. *)
Definition check_optimum P (at_the_end : bool) (hedges : list hedge)
  (test : portfolio -> result unit) :=
  match at_the_end, hedges with
  | true, [] => pass
  | false, [h] => do _ <- dominate P [] (first_support P) h []; test (held h)
  | _, _ => Broken "claim.evidence"
  end.

Definition check_margin P (v : Q) (hedges : list hedge) (w : measure) :=
  let most := if forallb (fun q => 0 <? spread P q) (quotes P) then 1 # 2 else 0 in
  rule "margin.range" ((0 <=? v) && (v <=? most)) ;;
  check_optimum P (v =? most) hedges (fun p =>
    let paid := total (fun '(q, _, n) => Qabs n * spread P q) (holdings P p) in
    rule "margin.most" ((0 <? paid) && (price_at_quotes P p <=? v * paid))) ;;
  check_law P w ;;
  rule "margin.room" (forallb (fun q => let price := worth w (option_of q) in
    (bid_of P q + v * spread P q <=? price) && (price <=? ask_of P q - v * spread P q)) (quotes P)).

Definition check_slack P (v : Q) (hedges : list hedge) (w : measure) :=
  rule "slack.range" (0 <=? v) ;;
  check_optimum P (v =? 0) hedges (fun p =>
    rule "slack.least" ((0 <? leverage_of P p) &&
      (price_at_quotes P p + v * forward P * leverage_of P p <=? 0))) ;;
  check_fit_within (Some v) P w.

Definition check_repair P (g : payoff) (p : portfolio) (price mended_cost c f : Q)
  (w : option measure) :=
  let shortfall := minus g (portfolio_payoff P p) in
  let mended := Portfolio (cash p + c) (units p + f) (positions p) in
  check_payoff g ;;
  do _ <- dominate P [] (first_support P) (Hedge mended [] []) g;
  rule "repair.price" ((0 <=? c) && (0 <=? f) && (c + f * forward P =? price) &&
    (cost_of P p + price =? mended_cost)) ;;
  match w with
  | None => rule "claim.evidence" (price <=? 0)
  | Some w =>
      rule "claim.evidence" (0 <? price) ;;
      check_states P w ;;
      do v <- mean_under w shortfall;
      rule "repair.least" ((worth w one_in_cash <=? 1) && (worth w underlying <=? forward P) &&
        (v =? price))
  end.
