(** The sides of a polygon, and the evidence for a region. *)
From Tailproof Require Export Hedges Witnesses.
Open Scope Q_scope.

Definition vector := (Q * Q)%type.
Definition step_between (a b : vector) : vector := (fst b - fst a, snd b - snd a).
Definition dot (a b : vector) := fst a * fst b + snd a * snd b.
Definition cross (a b : vector) := fst a * snd b - snd a * fst b.

(** The edges of the path from [start] through [rest], and then to [finish]. *)
Fixpoint edges (start : vector) (rest : list vector) (finish : vector) : list (vector * vector) :=
  match rest with
  | [] => [(start, finish)]
  | next :: rest => (start, next) :: edges next rest finish
  end.

(** A side is an outward normal with a point. *)
Definition side_of_edge (edge : vector * vector) : vector * vector :=
  let step := step_between (fst edge) (snd edge) in ((snd step, - fst step), fst edge).

Definition rises (step : vector) := (0 <? fst step) || (fst step =? 0) && (0 <? snd step).
Fixpoint rises_then_falls (rising : list bool) :=
  match rising with true :: rest => rises_then_falls rest | _ => forallb negb rising end.
Fixpoint turns_left (before : vector) (steps : list vector) :=
  match steps with
  | [] => true
  | step :: rest => (0 <? cross before step) && turns_left step rest
  end.

Definition sides (vertices : list vector) : result (list (vector * vector)) :=
  match vertices with
  | [] => Broken "polygon.empty"
  | [a] => Ok [((1, 0), a); ((0, 1), a); ((-1, 0), a); ((0, -1), a)]
  | a :: b :: rest =>
      let around := edges a (b :: rest) a in
      let steps := map (fun edge => step_between (fst edge) (snd edge)) around in
      rule "polygon.order" (rises (step_between a b) && rises_then_falls (map rises steps)) ;;
      if is_empty rest then
        Ok (map side_of_edge around ++ [(step_between a b, b); (step_between b a, a)])
      else
        rule "polygon.convex" (turns_left (step_between (last rest b) a) steps) ;;
        Ok (map side_of_edge around)
  end.

(** A hedge with the key "target". *)
Definition aimed_hedge := (vector * hedge)%type.
Definition is_zero (a : vector) := (fst a =? 0) && (snd a =? 0).
Definition check_aim (target direction : vector) :=
  rule "hedge.target" (if is_zero direction then is_zero target
    else (cross target direction =? 0) && (0 <? dot target direction)).

Definition blend (g h : payoff) (target : vector) := scale (fst target) g ++ scale (snd target) h.
Definition check_side P sup (g h : payoff) (per : option payoff) (side : vector * vector)
  (aimed : aimed_hedge) :=
  let target := fst aimed in
  let limit := dot target (snd side) in
  check_aim target (fst side) ;;
  match per with
  | None => cover P [] sup (snd aimed) (blend g h target) limit
  | Some w => cover P [] sup (snd aimed) (minus (blend g h target) (scale limit w)) 0
  end.

Definition check_point P anchor (g h per : payoff) (z : vector) (w : measure) :=
  check_approached P anchor w ;;
  do x <- mean_under w g; do y <- mean_under w h; do divisor <- mean_under w per;
  rule "witness.point" ((0 <? divisor) && (x / divisor =? fst z) && (y / divisor =? snd z)).

Definition check_region P sup anchor g h per (vertices inner : list vector)
  (hedges : list aimed_hedge) (witnesses : list measure) :=
  do all_sides <- sides vertices;
  rule "polygon.empty" (negb (is_empty inner)) ;;
  each_pair "claim.evidence" (check_side P sup g h per) all_sides hedges ;;
  each_pair "claim.evidence" (check_point P anchor g h (default one_in_cash per)) inner witnesses.
