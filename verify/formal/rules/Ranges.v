(** Bounds on a quantity, and the evidence for one end of a range. *)
From Tailproof Require Export Hedges Witnesses.
Open Scope Q_scope.

(** [puts] holds (k, mu), and [pieces] holds (u, w, tau). They are for tail means. *)
Record bound_evidence := BoundEvidence { bound_hedges : list hedge; puts : list (Q * Q);
  pieces : list (Q * Q * Q) }.

Definition only {A} (l : list A) : result A :=
  match l with [a] => Ok a | _ => Broken "claim.evidence" end.
Definition opposite (e : side) := match e with Lower => Upper | Upper => Lower end.

Definition put_mix (puts : list (Q * Q)) : payoff :=
  flat_map (fun '(k, mu) => scale mu (one Put k)) puts.
Definition check_puts P rows sup (a v : Q) (ev : bound_evidence) :=
  rule "tail.puts" (forallb (fun '(k, mu) => (0 <=? k) && (0 <=? mu)) (puts ev) &&
    (total snd (puts ev) =? 1)) ;;
  do h <- only (bound_hedges ev);
  cover P rows sup h (put_mix (puts ev)) (a * (total (fun '(k, mu) => mu * k) (puts ev) - v)).

(** (S - e) times the blend of 1{S <= u} and 1{S <= w}. *)
Definition piece_target (u w tau e : Q) : payoff :=
  [Leg AtOrBelow u (1 - tau) 1; Leg AtOrBelow u (- e * (1 - tau)) 0; Leg AtOrBelow w tau 1;
    Leg AtOrBelow w (- e * tau) 0].
Fixpoint check_pieces P rows sup (a v reach : Q) (pieces : list (Q * Q * Q))
  (hedges : list hedge) :=
  match pieces, hedges with
  | [], [] => rule "tail.pieces" (reach - (reach - forward P) / a <=? v)
  | (u, w, tau) :: pieces, at_u :: at_w :: hedges =>
      rule "tail.pieces" ((0 <=? u) && (u <? w) && (0 <=? tau) && (tau <=? 1) && (u <=? reach)) ;;
      cover P rows sup at_u (piece_target u w tau u) (a * (v - u)) ;;
      cover P rows sup at_w (piece_target u w tau w) (a * (v - w)) ;;
      check_pieces P rows sup a v w pieces hedges
  | _, _ => Broken "claim.evidence"
  end.

Definition check_tail_bound P rows sup (a : Q) (e : side) (v : Q) ev :=
  match e with
  | Lower => check_puts P rows sup a v ev
  | Upper => check_pieces P rows sup a v v (pieces ev) (bound_hedges ev)
  end.

(** What a quantile beyond v implies. *)
Definition quantile_row (a : Q) (e : side) (v : Q) :=
  match e with
  | Upper => Row (Mean (one AtOrBelow v)) None (Some a)
  | Lower => Row (Mean (one Below v)) (Some a) None
  end.

Definition check_bound P rows sup (q : quantity) (e : side) (v : Q) (ev : bound_evidence) :=
  let towards := unit_towards e in
  match q with
  | Mean g => do h <- only (bound_hedges ev); cover P rows sup h (scale towards g) (towards * v)
  | Ratio g per =>
      do h <- only (bound_hedges ev); cover P rows sup h (scale towards (minus g (scale v per))) 0
  | Quantile a => refute P (rows ++ [quantile_row a e v]) sup (bound_hedges ev)
  | TailMean Lower a => check_tail_bound P rows sup a e v ev
  | TailMean Upper a => check_tail_bound P rows sup (1 - a) (opposite e) (mirrored P a v) ev
  end.

Definition needs_real P (q : quantity) (e : side) :=
  match q, e with
  | Quantile _, _ => true
  | TailMean Lower _, Lower | TailMean Upper _, Upper => negb (relaxed P)
  | _, _ => false
  end.
Definition check_reached P anchor (q : quantity) (e : side) (r : Q) (bound : option Q)
  (w : measure) :=
  let short_of x y := unit_towards e * x <=? unit_towards e * y in
  check_approached P anchor w ;;
  rule "witness.real" (negb (needs_real P q e) || is_real w) ;;
  do found <- values P w q [];
  rule "bound.value" (existsb (short_of r) found &&
    all_of bound (fun v => forallb (fun x => short_of x v) found)).

Definition curves_up (p : polynomial) :=
  (length p <=? 4)%nat &&
    ((0 <? coefficient p 3) || (coefficient p 3 =? 0) && (0 <? coefficient p 2)).
Definition check_infinite P anchor (q : quantity) (e : side) (w : measure) :=
  check_approached P anchor w ;;
  rule "bound.infinite"
    match q with
    | Mean g => (0 <? escape w) && curves_up (tail (scale (unit_towards e) g))
    | _ => false
    end.
