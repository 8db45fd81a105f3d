(** Hedges: what they pay, what they cost, and the exclusions and refutations made of them. *)
From Tailproof Require Export Domination.
Open Scope Q_scope.

(** An entry of [held_rows] is (row, units, the k of a tail mean). *)
Record hedge := Hedge { held : portfolio; held_rows : list (nat * Q * option Q); cuts : list Q }.

Fixpoint no_repeats (l : list nat) : bool :=
  match l with [] => true | i :: rest => negb (existsb (Nat.eqb i) rest) && no_repeats rest end.
Definition check_positions P (p : portfolio) :=
  let indices := map fst (positions p) in
  let count := length (quotes P) in
  rule "hedge.positions" (forallb (fun i => i <? count)%nat indices && no_repeats indices).

Definition portfolio_payoff P p : payoff :=
  scale (cash p) one_in_cash ++ scale (units p) underlying ++
  flat_map (fun '(q, _, n) => scale n (option_of q)) (holdings P p).
Definition leverage_of P p : Q := fold_right (fun '(_, w, n) => Qmax (Qabs n / w)) 0 (holdings P p).
Definition price_at_quotes P p : Q :=
  cash p + units p * forward P
  + total (fun '(q, _, n) => n * if 0 <? n then ask_of P q else bid_of P q) (holdings P p).
Definition cost_of P p : Q :=
  price_at_quotes P p + default 0 (budget P) * forward P * leverage_of P p.

(** What one unit of a row pays, and its price, when it is bought or sold. *)
Definition row_unit P (r : row) (bought : bool) (k : option Q) : option (payoff * Q) :=
  let tail_put a k high := (one Put k, a * (k - high)) in
  match about r, bought, k with
  | Mean g, _, None => option_map (fun v => (g, v)) (if bought then high r else low r)
  | Ratio g h, _, None =>
      option_map (fun v => (minus g (scale v h), 0)) (if bought then high r else low r)
  | Quantile a, true, None => option_map (fun v => (one Below v, a)) (low r)
  | Quantile a, false, None => option_map (fun v => (one AtOrBelow v, a)) (high r)
  | TailMean Lower a, false, Some k => option_map (tail_put a k) (high r)
  | TailMean Upper a, false, Some k =>
      option_map (fun v => tail_put (1 - a) k (mirrored P a v)) (low r)
  | _, _, _ => None
  end.

Fixpoint rows_held P (rows : list row) (entries : list (nat * Q * option Q)) :
  result (payoff * Q) :=
  match entries with
  | [] => Ok ([], 0)
  | (j, n, k) :: rest =>
      do r <- present "hedge.rows" (nth_error rows j);
      rule "hedge.rows" (negb (n =? 0)) ;;
      do unit <- present "hedge.rows" (row_unit P r (0 <? n) k);
      do others <- rows_held P rows rest;
      Ok (scale n (fst unit) ++ fst others, Qred (n * snd unit + snd others))
  end.

(** The hedge dominates the target. Gives its cost, and its surplus on each part of the support.
    [rows] are those that the claim adds to the given ones. A cut is a leg that pays nothing. *)
Definition dominate P (rows : list row) (sup : support) (h : hedge) (target : payoff) :=
  check_positions P (held h) ;;
  rule "hedge.cuts" (forallb (fun k => 0 <=? k) (cuts h)) ;;
  do in_rows <- rows_held P (given P ++ rows) (held_rows h);
  let surplus := minus (portfolio_payoff P (held h) ++ fst in_rows) target in
  do table <- check_surplus (map (fun k => Leg Above k 0 0) (cuts h) ++ surplus) sup;
  Ok (cost_of P (held h) + snd in_rows, table).

Definition cover P rows sup h target (ceiling : Q) :=
  do found <- dominate P rows sup h target; rule "hedge.cost" (fst found <=? ceiling).

Fixpoint exclude P rows (sup : support) (hedges : list hedge) : result support :=
  match hedges with
  | [] => Ok sup
  | h :: rest =>
      do found <- dominate P rows sup h [];
      rule "exclusion.cost" (fst found <=? 0) ;;
      rule "exclusion.effect" (existsb is_positive (snd found)) ;;
      exclude P rows (where_zero (snd found)) rest
  end.

(** The support from which every hedge of a claim starts. *)
Definition check_exclusions P (hedges : list hedge) : result support :=
  rule "exclusion.budget" (negb (relaxed P) || is_empty hedges) ;;
  exclude P [] (first_support P) hedges.

(** The hedge dominates 0 and costs less than 0. Gives its profit. *)
Definition gain P rows sup (h : hedge) : result Q :=
  do found <- dominate P rows sup h []; rule "hedge.profit" (fst found <? 0) ;; Ok (- fst found).

Definition refute P rows sup (hedges : list hedge) : result unit :=
  match rev hedges with
  | [] => Broken "claim.evidence"
  | last :: earlier =>
      do left_ <- exclude P rows sup (rev earlier); do _ <- gain P rows left_ last; pass
  end.
