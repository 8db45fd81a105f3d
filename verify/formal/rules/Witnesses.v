(** Witnesses: their means, when they fit, and when the anchor lets real distributions approach
    them. *)
From Tailproof Require Export Payoffs.
Open Scope Q_scope.

(** Mass just below a state ([Lt]), at it ([Eq]), or just above it ([Gt]). *)
Record term := Term { state : Q; offset : comparison; mass : Q }.
Record measure := Measure { terms : list term; escape : Q }.

Definition place (t : term) (level : Q) : comparison :=
  match state t ?= level with Eq => offset t | c => c end.
Definition paid_at (t : term) (g : payoff) : Q := evaluate (polynomial_at (place t) g) (state t).
Definition worth (w : measure) (g : payoff) : Q :=
  total (fun t => mass t * paid_at t g) (terms w) + escape w * coefficient (tail g) 1.

(** The payoff has a finite mean under the witness. *)
Definition tame (w : measure) (g : payoff) :=
  (escape w =? 0) || forallb (fun c => c =? 0) (skipn 2 (tail g)).
Definition mean_under w g : result Q := rule "witness.escape" (tame w g) ;; Ok (worth w g).

Definition is_atom (t : term) := match offset t with Eq => true | _ => false end.
Definition is_real (w : measure) :=
  (escape w =? 0) && forallb (fun t => is_atom t || (mass t =? 0)) (terms w).
Definition check_real w := rule "witness.real" (is_real w).

Definition check_states P (w : measure) :=
  let not_below_0 t := match place t 0 with Lt => false | _ => true end in
  let not_above c t := match place t c with Gt => false | _ => true end in
  rule "witness.sign" ((0 <=? escape w) &&
    forallb (fun t => not_below_0 t && (0 <=? mass t)) (terms w)) ;;
  rule "witness.cap"
    (all_of (cap_of P) (fun c => (escape w =? 0) && forallb (not_above c) (terms w))).
Definition check_law P w :=
  check_states P w ;;
  rule "witness.mass" (total mass (terms w) =? 1) ;;
  rule "witness.mean" (worth w underlying =? forward P).

Definition miss_of P q (price : Q) := Qmax 0 (Qmax (bid_of P q - price) (price - ask_of P q)).
Definition check_prices P (allowed : option Q) w :=
  let price q := worth w (option_of q) in
  match allowed with
  | None => rule "witness.quotes" (forallb (fun q => miss_of P q (price q) <=? 0) (quotes P))
  | Some b => rule "witness.budget"
      (total (fun '(q, weight) => weight * miss_of P q (price q))
        (weighted_quotes P) <=? b * forward P)
  end.

Definition within_row (r : row) (v : Q) :=
  all_of (low r) (fun l => l <=? v) && all_of (high r) (fun h => v <=? h).
Definition check_given w (r : row) :=
  match about r with
  | Mean g =>
      rule "witness.given" (is_real w || forallb (fun l => degree l <=? 1)%nat g) ;;
      do v <- mean_under w g; rule "witness.given" (within_row r v)
  | _ => Broken "problem"
  end.
Definition check_fit_within allowed P w :=
  check_law P w ;; check_prices P allowed w ;; each (check_given w) (given P).
Definition check_fit P := check_fit_within (budget P) P.

(** * The anchor *)

Definition same (a b : comparison) :=
  match a, b with Lt, Lt | Eq, Eq | Gt, Gt => true | _, _ => false end.

(** No kink lies strictly between the place and y, and no break lies between them or at y. *)
Definition unbroken P (place : Q -> comparison) (y : Q) :=
  forallb (fun q => (y =? strike q) || same (y ?= strike q) (place (strike q))) (quotes P) &&
  forallb (forallb (fun l => same (y ?= level l) (place (level l)))) (given_payoffs P).
Definition has_carrier (anchor : measure) (test : Q -> bool) :=
  existsb (fun c => (0 <? mass c) && test (state c)) (terms anchor).

Definition check_limit_term P anchor (t : term) :=
  let carried :=
    (mass t =? 0) ||
      has_carrier anchor (fun y => same (y ?= state t) (offset t) && unbroken P (place t) y) in
  match offset t with
  | Eq => pass
  | Gt => rule "anchor.above" carried
  | Lt => rule "anchor.below" carried
  end.

Definition check_anchor P (anchor : option measure) :=
  when_some anchor (fun a =>
    rule "anchor.present" (negb (relaxed P)) ;; check_real a ;; check_fit P a).

Definition check_approached P (anchor : option measure) w :=
  check_fit P w ;;
  if relaxed P || is_real w then pass else
  do a <- present "anchor.present" anchor;
  each (check_limit_term P a) (terms w) ;;
  rule "anchor.escape" ((escape w =? 0) || has_carrier a (unbroken P far_out)).

(** * The values of a quantity *)

Definition is_quantile w (a x : Q) :=
  (worth w (one Below x) <=? a) && (a <=? worth w (one AtOrBelow x)).
Definition flattened w := Measure (map (fun t => Term (state t) Eq (mass t)) (terms w)) 0.

(** The maximum in T(a) is at a quantile. *)
Definition lowest_share_means w (a : Q) : list Q :=
  map (fun k => k - worth w (one Put k) / a)
    (to_list (find (is_quantile (flattened w) a) (map state (terms w)))).

(** Values of q under the witness. Quantiles are sought at its states, and at the [hints]. *)
Definition values P w (q : quantity) (hints : list Q) : result (list Q) :=
  match q with
  | Mean g => do v <- mean_under w g; Ok [v]
  | Ratio g h => do x <- mean_under w g; do y <- mean_under w h; Ok (if 0 <? y then [x / y] else [])
  | Quantile a => Ok (filter (is_quantile w a) (hints ++ map state (terms w)))
  | TailMean Lower a => Ok (lowest_share_means w a)
  | TailMean Upper a =>
      Ok (map (fun t => (forward P - (1 - a) * t) / a) (lowest_share_means w (1 - a)))
  end.

Definition check_meets P w (r : row) :=
  do found <- values P w (about r) (to_list (low r) ++ to_list (high r));
  rule "witness.point" (existsb (within_row r) found).
