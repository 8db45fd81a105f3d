(** The support, and the test that a surplus is never negative on it. *)
From Tailproof Require Export Payoffs.
Open Scope Q_scope.

(** The support is a list of nodes, open cells, and perhaps the last cell (u, infinity). *)
Inductive part := Node (x : Q) | Cell (u v : Q) | LastCell (u : Q).
Definition support := list part.

Definition first_support P : support :=
  match cap_of P with Some c => [Node 0; Cell 0 c; Node c] | None => [Node 0; LastCell 0] end.

(** A part cut at k, with how each piece compares with k. *)
Definition cut (k : Q) (r : part) : list (part * comparison) :=
  match r with
  | Node x => [(r, x ?= k)]
  | Cell u v =>
      if k <=? u then [(r, Gt)] else if v <=? k then [(r, Lt)]
      else [(Cell u k, Lt); (Node k, Eq); (Cell k v, Gt)]
  | LastCell u => if k <=? u then [(r, Gt)] else [(Cell u k, Lt); (Node k, Eq); (LastCell k, Gt)]
  end.

(** The support cut at each level of g, with the polynomial that g pays on each piece. *)
Definition add_leg (l : leg) (table : list (part * polynomial)) :=
  flat_map
    (fun '(r, p) => map (fun '(piece, c) => (piece, add (leg_polynomial l c) p)) (cut (level l) r))
    table.
Definition tabulate (g : payoff) (sup : support) :=
  fold_right add_leg (map (fun r => (r, [])) sup) g.

(** The control values of a cubic on a part, each with the rule that it must not be negative. *)
Definition control_values (r : part) (p : polynomial) : list (string * Q) :=
  let c := coefficient p in
  let at_ := evaluate [c 0; c 1; c 2; c 3]%nat in
  let slope := evaluate [c 1%nat; 2 * c 2%nat; 3 * c 3%nat] in
  match r with
  | Node x => [("hedge.state", at_ x)]
  | Cell u v =>
      let h := (v - u) / 3 in
      [("hedge.jump", at_ u); ("hedge.jump", at_ v);
       ("hedge.cell", at_ u + h * slope u); ("hedge.cell", at_ v - h * slope v)]
  | LastCell u =>
      [("hedge.jump", at_ u); ("hedge.tail", slope u);
       ("hedge.tail", 2 * c 2%nat + 6 * c 3%nat * u); ("hedge.tail", 6 * c 3%nat)]
  end%string.

Definition check_part (entry : part * polynomial) :=
  rule "payoff.leg" (length (snd entry) <=? 4)%nat ;;
  each (fun '(name, v) => rule name (0 <=? v)) (control_values (fst entry) (snd entry)).
Definition is_positive (entry : part * polynomial) :=
  existsb (fun '(_, v) => 0 <? v) (control_values (fst entry) (snd entry)).

Definition check_surplus (surplus : payoff) (sup : support) :=
  let table := tabulate surplus sup in each check_part table ;; Ok table.
Definition where_zero (table : list (part * polynomial)) : support :=
  map fst (filter (fun entry => negb (is_positive entry)) table).
