(** Payoffs as polynomials between their levels, and the rules on how a problem is written. *)
From Tailproof Require Export Checking.
Open Scope Q_scope.

(** Coefficients, from the constant up. *)
Definition polynomial := list Q.
Definition coefficient (p : polynomial) (n : nat) : Q := nth n p 0.
Definition evaluate (p : polynomial) (x : Q) : Q := fold_right (fun c rest => c + x * rest) 0 p.
Fixpoint add (p q : polynomial) : polynomial :=
  match p, q with [], _ => q | _, [] => p | a :: p, b :: q => Qred (a + b) :: add p q end.

(** What a leg pays on states that compare in this way with its level. *)
Definition leg_polynomial (l : leg) (state : comparison) : polynomial :=
  let times_power p := repeat 0 (power l) ++ p in
  match kind_of l, state with
  | Put, Lt => times_power [amount l * level l; - amount l]
  | Call, Gt => times_power [- amount l * level l; amount l]
  | Below, Lt | AtOrBelow, (Lt | Eq) | AtOrAbove, (Eq | Gt) | Above, Gt => times_power [amount l]
  | _, _ => []
  end.

(** What a payoff pays on states that compare with each level as [place] says. *)
Definition polynomial_at (place : Q -> comparison) (g : payoff) : polynomial :=
  fold_right (fun l => add (leg_polynomial l (place (level l)))) [] g.
Definition far_out (level : Q) := Gt.
Definition tail := polynomial_at far_out.

Definition scale (c : Q) (g : payoff) : payoff :=
  map (fun l => Leg (kind_of l) (level l) (Qred (c * amount l)) (power l)) g.
Definition minus (g h : payoff) : payoff := g ++ scale (-1) h.
Definition underlying : payoff := one Call 0.

Definition degree (l : leg) : nat :=
  match kind_of l with Put | Call => S (power l) | _ => power l end.
Definition check_payoff (g : payoff) :=
  rule "payoff.leg" (forallb (fun l => (0 <=? level l) && (degree l <=? 3)%nat) g).

Definition check_quantity (q : quantity) :=
  match q with
  | Mean g => check_payoff g
  | Ratio g h => check_payoff g ;; check_payoff h
  | Quantile a | TailMean _ a => rule "quantity.share" ((0 <? a) && (a <? 1))
  end.
Definition check_row (r : row) :=
  check_quantity (about r) ;;
  rule "row.order" (all_of (low r) (fun l => all_of (high r) (fun h => l <=? h))).
Definition about_a_mean (r : row) := match about r with Mean _ => true | _ => false end.
Definition given_payoffs P :=
  flat_map (fun r => match about r with Mean g => [g] | _ => [] end) (given P).

Definition check_problem P :=
  rule "problem" ((0 <? forward P) && (0 <? discount P)) ;;
  rule "problem" (forallb (fun q => (0 <? strike q) && (0 <=? quoted_bid q) &&
    (quoted_bid q <=? quoted_ask q)) (quotes P)) ;;
  rule "problem" (all_of (budget P) (fun b => 0 <=? b) &&
    all_of (support_cap P) (fun c => 1 <? c)) ;;
  rule "problem" (forallb (fun w => 0 <? w) (weights P) &&
    (length (weights P) =? length (quotes P))%nat) ;;
  rule "problem" (forallb about_a_mean (given P)) ;;
  each check_row (given P).

(** The same problem with its weights written out, so that the default is worked out only once. *)
Definition with_weights P :=
  Problem (forward P) (discount P) (quotes P) (budget P) (Some (weights P)) (support_cap P)
    (given P).

Definition bid_of P q := quoted_bid q / discount P.
Definition ask_of P q := quoted_ask q / discount P.
Definition cap_of P := option_map (fun c => Qred (c * forward P)) (support_cap P).

(** The value of T(1 - a) that goes with the value v of the upper tail mean of share a. *)
Definition mirrored P (a v : Q) := Qred ((forward P - a * v) / (1 - a)).
