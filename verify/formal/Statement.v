(** What a valid certificate means. These definitions, and the theorems in Soundness.v, are all that
    an auditor has to read. The words are those of docs/certificate-format.md. For a certificate
    of version 1, read as far as [holds1].

    The numbers written in a certificate are rational (Q). States, masses and means are real (R).
    The state [s] is the underlying at expiry. *)
From Coq Require Export QArith Qreals Reals List.
Export ListNotations.
Coercion Q2R : Q >-> R.
Open Scope R_scope.

Definition sum {A} (f : A -> R) (l : list A) : R := fold_right (fun a rest => f a + rest) 0 l.
Definition if_any {A} (o : option A) (P : A -> Prop) :=
  match o with Some a => P a | None => True end.
Definition default {A} (d : A) (o : option A) := match o with Some a => a | None => d end.

(** * Payoffs and problems, as they are written *)

Inductive kind := Put | Call | Below | AtOrBelow | AtOrAbove | Above.
Record leg := Leg { kind_of : kind; level : Q; amount : Q; power : nat }.
Definition payoff := list leg.

Definition pays (k : kind) (level s : R) : R :=
  match k with
  | Put => Rmax (level - s) 0
  | Call => Rmax (s - level) 0
  | Below => if Rlt_dec s level then 1 else 0
  | AtOrBelow => if Rle_dec s level then 1 else 0
  | AtOrAbove => if Rle_dec level s then 1 else 0
  | Above => if Rlt_dec level s then 1 else 0
  end.
Definition pay (g : payoff) (s : R) : R :=
  sum (fun l => amount l * s ^ power l * pays (kind_of l) (level l) s) g.
Definition one (k : kind) (level : Q) : payoff := [Leg k level 1 0].
Definition one_in_cash := one AtOrAbove 0.

Inductive side := Lower | Upper.
Inductive quantity :=
| Mean (g : payoff)
| Ratio (g h : payoff)
| Quantile (share : Q)
| TailMean (tail : side) (share : Q).
Record row := Row { about : quantity; low : option Q; high : option Q }.
Definition around q (v tolerance : Q) := Row q (Some (v - tolerance)%Q) (Some (v + tolerance)%Q).

Record quote := Quote { is_call : bool; strike : Q; quoted_bid : Q; quoted_ask : Q }.
Record problem := Problem {
  forward : Q; discount : Q; quotes : list quote; budget : option Q;
  declared_weights : option (list Q); support_cap : option Q; given : list row }.

Definition option_of q := one (if is_call q then Call else Put) (strike q).
Definition bid P q : R := quoted_bid q / discount P.
Definition ask P q : R := quoted_ask q / discount P.
Definition states P (s : R) := 0 <= s /\ if_any (support_cap P) (fun c => s <= c * forward P).
Definition relaxed P : bool := if budget P then true else false.

(** The default weight is 1 / (distinct strikes * quotes at this strike). *)
Fixpoint count_distinct (l : list Q) : nat :=
  match l with
  | [] => 0
  | k :: rest => (if existsb (Qeq_bool k) rest then 0 else 1) + count_distinct rest
  end.
Definition default_weights (strikes : list Q) : list Q :=
  let distinct := count_distinct strikes in
  map (fun k => / inject_Z (Z.of_nat (distinct * length (filter (Qeq_bool k) strikes))))%Q strikes.
Definition weights P :=
  match declared_weights P with Some w => w | None => default_weights (map strike (quotes P)) end.
Definition weighted_quotes P := combine (quotes P) (weights P).

(** * Distributions *)

(** [E f v] reads "f has the finite mean v". A function, such as a cubic, may have none. *)
Definition expectation := (R -> R) -> R -> Prop.
(** All the mass is in A: what is never negative there has no negative mean. *)
Definition lives_on (E : expectation) (A : R -> Prop) :=
  forall f v, E f v -> (forall s, A s -> 0 <= f s) -> 0 <= v.

(** The integral against any probability measure on A has these five properties. Bounds are proved
    from them alone. *)
Record distribution (A : R -> Prop) (E : expectation) : Prop := {
  total_mass : E (fun _ => 1) 1;
  linear : forall a b f g h u v, E f u -> E g v ->
    (forall s, 0 <= s -> h s = a * f s + b * g s) -> E h (a * u + b * v);
  monotone : lives_on E A;
  ignores_null_sets : forall B f, lives_on E B -> (forall s, B s -> 0 <= f s) -> E f 0 ->
    lives_on E (fun s => B s /\ f s = 0);
  bounded_means : forall k (level : Q), In k [Put; Below; AtOrBelow] ->
    exists v, E (pays k level) v }.

(** What is said to be reached is reached with finitely many atoms, each a (state, mass). *)
Definition integral (atoms : list (R * R)) (f : R -> R) := sum (fun '(x, m) => m * f x) atoms.
Definition finite (A : R -> Prop) (E : expectation) := exists atoms,
  Forall (fun '(x, m) => A x /\ 0 <= m) atoms /\ integral atoms (fun _ => 1) = 1 /\
  E = fun f v => v = integral atoms f.

(** A witness may also have limit terms. As e falls to 0, the mass m at x + d e ends just below x
    (d < 0), at x, or just above it, and the mass t e at 1 / e takes the mean t to infinity. *)
Definition eventually (P : R -> Prop) := exists small, 0 < small /\ forall e, 0 < e < small -> P e.
Definition tends (f : R -> R) v :=
  forall gap, 0 < gap -> eventually (fun e => Rabs (f e - v) < gap).
Definition limit_of (terms : list (R * R * R)) (t : R) : expectation := fun f =>
  tends (fun e => sum (fun '(x, d, m) => m * f (x + d * e)) terms + t * e * f (/ e)).
Definition witness (A : R -> Prop) (E : expectation) := exists terms t,
  Forall (fun '(x, d, m) => eventually (fun e => A (x + d * e)) /\ 0 <= m) terms /\
  sum snd terms = 1 /\ (t = 0 \/ 0 < t /\ forall s, 0 <= s -> A s) /\ E = limit_of terms t.

(** * Fitting *)

(** T(a), the mean of the state over its lowest share a: the greatest k - E (k - s)+ / a. *)
Definition lowest_share_mean (E : expectation) (a : R) : R -> Prop :=
  is_lub (fun t => exists k put, E (pays Put k) put /\ t = k - put / a).
(** v is a value of q. A quantile may have many, and a mean or a ratio may have none. *)
Definition value (E : expectation) (q : quantity) (v : R) : Prop :=
  match q with
  | Mean g => E (pay g) v
  | Ratio g h => exists x y, E (pay g) x /\ E (pay h) y /\ 0 < y /\ v = x / y
  | Quantile a => exists x y, E (pays Below v) x /\ E (pays AtOrBelow v) y /\ x <= a <= y
  | TailMean Lower a => lowest_share_mean E a v
  | TailMean Upper a =>
      exists F t, E (fun s => s) F /\ lowest_share_mean E (1 - a) t /\ v = (F - (1 - a) * t) / a
  end.
Definition in_row r (v : R) :=
  if_any (low r) (fun l => l <= v) /\ if_any (high r) (fun h => v <= h).
Definition meets E r := exists v, value E (about r) v /\ in_row r v.

Definition prices P (E : expectation) (price : quote -> R) :=
  E (fun s => s) (forward P) /\ forall q, In q (quotes P) -> E (pay (option_of q)) (price q).
Definition miss P q (price : R) := Rmax 0 (Rmax (bid P q - price) (price - ask P q)).
(** The mean is the forward, the given rows are met, and prices lie in the quotes or the budget. *)
Definition fits_within (budget : option R) P E := Forall (meets E) (given P) /\
  exists price, prices P E price /\
    match budget with
    | None => forall q, In q (quotes P) -> bid P q <= price q <= ask P q
    | Some b => sum (fun '(q, w) => Q2R w * miss P q (price q)) (weighted_quotes P) <= b * forward P
    end.
Definition fits P := fits_within (option_map Q2R (budget P)) P.

(** Bounds hold for every [candidate], and are reached by an [example]. [limits] says whether
    witnesses count, as they do in a relaxed claim. *)
Definition law (limits : bool) P E :=
  distribution (states P) E \/ limits = true /\ witness (states P) E.
Definition candidate limits P E := law limits P E /\ fits P E.
Definition example (limits : bool) P E :=
  (if limits then witness else finite) (states P) E /\ fits P E.

(** * Regions *)

Definition point := (R * R)%type.
Inductive hull (A : point -> Prop) : point -> Prop :=
| hull_point z : A z -> hull A z
| hull_mix x y x' y' t : hull A (x, y) -> hull A (x', y') -> 0 <= t <= 1 ->
    hull A (t * x + (1 - t) * x', t * y + (1 - t) * y').
Definition listed (l : list (Q * Q)) (z : point) := exists x y, In (x, y) l /\ z = (Q2R x, Q2R y).

(** The closure of the points (E g / E w, E h / E w), over a class of expectations. *)
Definition region (class : expectation -> Prop) (g h w : payoff) (z : point) :=
  forall gap, 0 < gap -> exists E x y, class E /\ value E (Ratio g w) x /\ value E (Ratio h w) y /\
    Rabs (x - fst z) < gap /\ Rabs (y - snd z) < gap.
(** The region holds the hull of [inner], and lies in the hull of [outer]. *)
Definition region_between P g h w inner outer :=
  (forall z, hull (listed inner) z -> region (example (relaxed P) P) g h w z) /\
  (forall z, region (candidate (relaxed P) P) g h w z -> hull (listed outer) z).

(** * Scenarios, arbitrage, margin and slack *)

Inductive possibility := Possible | Impossible | Limit.
Definition possible P rows := exists E, example false P E /\ Forall (meets E) rows.
Definition impossible P rows := forall E, candidate false P E -> ~ Forall (meets E) rows.
Definition nothing_fits P := forall E, ~ candidate (relaxed P) P E.

(** Every price is at least the share eta of its spread inside both bid and ask. *)
Definition inside_quotes P E (eta : R) := exists price, prices P E price /\
  forall q, In q (quotes P) ->
    bid P q + eta * (ask P q - bid P q) <= price q <= ask P q - eta * (ask P q - bid P q).
Definition margin_is P (v : R) :=
  0 <= v <= 1 / 2 /\ (exists E, witness (states P) E /\ inside_quotes P E v) /\
  (Exists (fun q => bid P q = ask P q) (quotes P) -> v = 0) /\
  (Forall (fun q => bid P q < ask P q) (quotes P) ->
   forall E eta, law true P E -> inside_quotes P E eta -> eta <= 1 / 2 -> eta <= v).
Definition slack_is P (v : R) :=
  0 <= v /\ (exists E, witness (states P) E /\ fits_within (Some v) P E) /\
  forall E b, law true P E -> fits_within (Some b) P E -> 0 <= b -> v <= b.

(** * Claims of version 1

    The state is X = S / F. The chance of a crash is p = Q(X <= K), and L = E (K - X)+. *)

Definition normalised P : problem :=
  let per_price := (discount P * forward P)%Q in
  let scaled q := Quote (is_call q) (strike q / forward P)
    (quoted_bid q / per_price) (quoted_ask q / per_price) in
  Problem 1 1 (map scaled (quotes P)) (budget P) (declared_weights P) (support_cap P) [].

Inductive claim1 :=
| Region1 (vertices : list (Q * Q))
| Bound1 (digital put lower upper : Q)
| Scenario1 (p L : Q) (answer : possibility)
| Arbitrage1 (profit : Q)
| Margin1 (v : Q)
| Slack1 (v : Q).

Definition holds1 (P : problem) (K : Q) (c : claim1) : Prop :=
  let crash := one AtOrBelow K in
  let loss := one Put K in
  let frontier class := region (class (relaxed P) P) crash loss one_in_cash in
  let exactly p L := [Row (Mean crash) (Some p) (Some p); Row (Mean loss) (Some L) (Some L)] in
  match c with
  | Region1 vertices => region_between P crash loss one_in_cash vertices vertices
  | Bound1 a b lower upper =>
      (forall p L, frontier candidate (p, L) -> lower <= a * p + b * L <= upper) /\
      (exists p L, frontier example (p, L) /\ a * p + b * L = lower) /\
      (exists p L, frontier example (p, L) /\ a * p + b * L = upper)
  | Scenario1 p L Possible => possible P (exactly p L)
  | Scenario1 p L Impossible => ~ frontier candidate (Q2R p, Q2R L)
  | Scenario1 p L Limit => frontier example (Q2R p, Q2R L) /\ impossible P (exactly p L)
  | Arbitrage1 _ => nothing_fits P
  | Margin1 v => margin_is P v
  | Slack1 v => slack_is P v
  end.

(** * Version 2: ranges and limits *)

Definition sign (e : side) : R := match e with Lower => -1 | Upper => 1 end.
(** q has a value strictly beyond v. So that an infinite mean counts too, it is enough that some
    smaller function f has such a mean. *)
Definition beyond (E : expectation) q e (v : R) :=
  match q with
  | Mean g => exists f m, E f m /\ (forall s, 0 <= s -> f s <= sign e * pay g s) /\ sign e * v < m
  | _ => exists x, value E q x /\ sign e * v < sign e * x
  end.
Definition limits_for P q := match q with Quantile _ => false | _ => relaxed P end.
(** No value is beyond v. *)
Definition bounded P q e (v : R) := forall E, candidate (limits_for P q) P E -> ~ beyond E q e v.
(** Values come arbitrarily close to r, or go beyond it. *)
Definition reached P q e (r : R) :=
  forall v, sign e * v < sign e * r -> exists E, example (limits_for P q) P E /\ beyond E q e v.
(** Some value is r or beyond it. *)
Definition attained P q e (r : R) :=
  exists E x, example (limits_for P q) P E /\ value E q x /\ sign e * r <= sign e * x.

Inductive range_end := Finite (bound reach : option Q) | Infinite.
Definition end_is P q e (stated : range_end) :=
  match stated with
  | Finite v r => if_any v (fun v => bounded P q e v) /\
      if_any r (fun r => match q with Quantile _ => attained P q e r | _ => reached P q e r end)
  | Infinite => forall r, reached P q e r
  end.

(** Distributions come arbitrarily close to meeting the rows, and a witness does meet them. *)
Definition approached P rows :=
  (exists E, example true P E /\ Forall (meets E) rows) /\
  forall gap, 0 < gap -> exists E, example (relaxed P) P E /\
    Forall (fun r => exists x v, value E (about r) x /\ in_row r v /\ Rabs (x - v) < gap) rows.

(** * Version 2: the repair of someone else's hedge *)

Record portfolio := Portfolio { cash : Q; units : Q; positions : list (nat * Q) }.
(** Each position as (quote, its weight, size). *)
Definition holdings P (p : portfolio) : list (quote * Q * Q) :=
  let all := weighted_quotes P in
  flat_map (fun '(i, n) => match nth_error all i with Some qw => [(qw, n)] | None => [] end)
    (positions p).
Definition portfolio_pays P p (s : R) :=
  cash p + units p * s + sum (fun '(q, _, n) => Q2R n * pay (option_of q) s) (holdings P p).
Definition leverage P p :=
  fold_right (fun '(_, w, n) => Rmax (Rabs (Q2R n) / Q2R w)) 0 (holdings P p).
Definition cost P p := cash p + units p * forward P
  + sum (fun '(q, _, n) => Q2R n * if Rlt_dec 0 n then ask P q else bid P q) (holdings P p)
  + default 0%Q (budget P) * forward P * leverage P p.
Definition repair_is P g p (price total : R) :=
  let mends c f :=
    0 <= c /\ 0 <= f /\ forall s, states P s -> pay g s <= portfolio_pays P p s + c + f * s in
  (exists c f, mends c f /\ c + f * forward P = price) /\
  (forall c f, mends c f -> price <= c + f * forward P) /\ cost P p + price = total.

(** * Version 2: the claims, and verdicts on what was reported *)

Inductive figure := EndOf (e : side) | Value | Price | Cost.
Inductive reported_as := AsBound (e : side) | AsValue | AsExceeded | AsAtMost.
Inductive role := Inner | Outer | Vertices | Corners.
Inductive verdict := Exact | Agrees | Conservative | Refuted.
Record box := Box { box_x : Q; box_y : Q; within_x : Q; within_y : Q }.

Inductive claim :=
| Range (q : quantity) (lower upper : option range_end)
| Region (g h : payoff) (per : option payoff)
    (vertices : list (Q * Q)) (inner : option (list (Q * Q)))
| Scenario (rows : list row) (answer : possibility) (reported_possible : bool)
| Arbitrage (profit : Q)
| Margin (v : Q)
| Slack (v : Q)
| Repair (g : payoff) (p : portfolio) (price total : Q)
| Report (subject : nat) (name : figure) (how : reported_as) (v tolerance : Q) (answer : verdict)
| Polygon (subject : nat) (how : role) (boxes : list box) (answer : verdict).

(** The true figure of a claim is at most v (towards Upper), or at least v (towards Lower). *)
Definition figure_stops P (subject : claim) (name : figure) (towards : side) (v : R) :=
  let stops (is : R -> Prop) := exists x, is x /\ sign towards * x <= sign towards * v in
  match subject, name, towards with
  | Range q _ _, EndOf Upper, Upper | Range q _ _, EndOf Lower, Lower => bounded P q towards v
  | Range q _ _, EndOf e, _ => reached P q e v
  | Margin _, Value, _ => stops (margin_is P)
  | Slack _, Value, _ => stops (slack_is P)
  | Repair g p _ _, Price, _ => stops (fun price => exists total, repair_is P g p price total)
  | Repair g p _ _, Cost, _ => stops (fun total => exists price, repair_is P g p price total)
  | _, _, _ => False
  end.
(** The specification's table of verdicts, about the true figure. *)
Definition report_is (at_least at_most : R -> Prop) how (v t : R) answer :=
  let higher := exists x, v + t < x /\ at_least x in
  let lower := exists x, x < v - t /\ at_most x in
  match how, answer with
  | (AsBound _ | AsValue), Exact => at_least v /\ at_most v
  | (AsBound _ | AsValue), Agrees => at_least (v - t) /\ at_most (v + t)
  | AsBound Upper, Conservative | AsBound Lower, Refuted => lower
  | AsBound Lower, Conservative | AsBound Upper, Refuted | AsExceeded, Exact | AsAtMost, Refuted =>
      higher
  | AsValue, Refuted => lower \/ higher
  | AsExceeded, Refuted | AsAtMost, Exact => at_most (v + t)
  | _, _ => False
  end.

Definition in_box b (z : point) :=
  Rabs (fst z - box_x b) <= within_x b /\ Rabs (snd z - box_y b) <= within_y b.
Definition polygon_is (area : point -> Prop) vertices how boxes answer :=
  let each_box_meets A := forall b, In b boxes -> exists z, in_box b z /\ A z in
  let inside := each_box_meets area in
  let covers := forall z, area z -> hull (fun z => exists b, In b boxes /\ in_box b z) z in
  match how, answer with
  | Corners, Agrees => each_box_meets (listed vertices)
  | Corners, Refuted => ~ each_box_meets (listed vertices)
  | (Inner | Outer | Vertices), Agrees => inside /\ covers
  | Inner, Conservative => inside /\ ~ covers
  | Outer, Conservative => covers /\ ~ inside
  | Inner, Refuted => ~ inside
  | Outer, Refuted => ~ covers
  | Vertices, Refuted => ~ inside \/ ~ covers
  | _, _ => False
  end.

(** [claims] is the certificate's list of claims, to which reports and polygons refer. *)
Definition holds P (claims : list claim) (c : claim) : Prop :=
  match c with
  | Range q lower upper => if_any lower (end_is P q Lower) /\ if_any upper (end_is P q Upper)
  | Region g h per vertices inner =>
      region_between P g h (default one_in_cash per) (default vertices inner) vertices
  | Scenario rows Possible _ => possible P rows
  | Scenario rows Impossible _ => impossible P rows
  | Scenario rows Limit _ => impossible P rows /\ approached P rows
  | Arbitrage _ => nothing_fits P
  | Margin v => margin_is P v
  | Slack v => slack_is P v
  | Repair g p price total => repair_is P g p price total
  | Report j name how v t answer => exists subject, nth_error claims j = Some subject /\
      let stops := figure_stops P subject name in
      report_is (stops Lower) (stops Upper) how v t answer
  | Polygon j how boxes answer => exists g h per vertices inner,
      nth_error claims j = Some (Region g h per vertices inner) /\
      (how = Corners -> inner = None) /\
      let region_of class := region (class (relaxed P) P) g h (default one_in_cash per) in
      (* The true region lies between these two. *)
      forall area : point -> Prop,
        (forall z, region_of example z -> area z) -> (forall z, area z -> region_of candidate z) ->
        polygon_is area vertices how boxes answer
  end.

(** What a certificate asserts: its problem and its claims, without their proof. *)
Inductive assertion :=
| Version1 (P : problem) (threshold : Q) (c : claim1)
| Version2 (P : problem) (claims : list claim).
Definition true_assertion (a : assertion) : Prop :=
  match a with
  | Version1 P K c => holds1 (normalised P) K c
  | Version2 P claims => Forall (holds P claims) claims
  end.

(** * Evidence of an audit *)

Inductive outcome := Judged (v : verdict) | FoundPossible | NotAudited.
Record finding := Finding {
  outcome_of : outcome; proved : list (nat * nat); market : option (Q * Q * list quote) }.

(** Grades: 0 passes, 1 is conservative, and 2 is refuted. *)
Definition outcome_grade (o : outcome) : option nat :=
  match o with
  | Judged (Exact | Agrees) | FoundPossible => Some 0
  | Judged Conservative => Some 1
  | Judged Refuted => Some 2
  | NotAudited => None
  end%nat.
Definition claim_grade (c : claim) : option nat :=
  match c with
  | Report _ _ _ _ _ answer | Polygon _ _ _ answer => outcome_grade (Judged answer)
  | Scenario _ Possible true | Scenario _ (Impossible | Limit) false => Some 0
  | Scenario _ _ _ => Some 2
  | _ => None
  end%nat.
Definition inexact (c : claim) :=
  match c with Report _ _ _ _ _ Exact => false | Report _ _ _ _ _ _ => true | _ => false end.

(** A finding has the worst grade of the claims that it names, which are about its own market. *)
Definition finding_is (certified : list assertion) (f : finding) := exists grades,
  Forall2 (fun '(i, j) grade => exists P claims c,
      nth_error certified i = Some (Version2 P claims) /\ nth_error claims j = Some c /\
      market f = Some (forward P, discount P, quotes P) /\ claim_grade c = Some grade /\
      (outcome_of f = Judged Exact -> inexact c = false))
    (proved f) grades /\
  outcome_grade (outcome_of f) = Some (list_max grades).
Definition true_audit (certified : list assertion) (findings : list finding) :=
  Forall true_assertion certified /\
  forall f, In f findings -> proved f <> [] -> finding_is certified f.
