(** Verdicts on a reported number or polygon, from what an earlier claim proves. *)
From Tailproof Require Export Regions.
Open Scope Q_scope.

(** How far a figure can go to one side: without limit, to a number, or (if it is infinite the
    other way) not as far as any number. *)
Inductive extent := Unlimited | UpTo (x : Q) | ShortOfAll.

Definition extent_of (subject : claim) (name : figure) (towards : side) : result extent :=
  let of_end (stated : option range_end) (outward : bool) :=
    match stated with
    | Some (Finite bound (Some r)) =>
        Ok (if outward then default Unlimited (option_map UpTo bound) else UpTo r)
    | Some Infinite => Ok (if outward then Unlimited else ShortOfAll)
    | _ => Broken "report.subject"
    end in
  match subject, name with
  | Range _ lower _, EndOf Lower => of_end lower (if towards then true else false)
  | Range _ _ upper, EndOf Upper => of_end upper (if towards then false else true)
  | (Margin v | Slack v), Value | Repair _ _ v _, Price | Repair _ _ _ v, Cost => Ok (UpTo v)
  | _, _ => Broken "report.subject"
  end.

Definition stops (compare : Q -> Q -> bool) (towards : side) (reach : extent) (v : Q) :=
  match reach with
  | Unlimited => false
  | UpTo x => compare (unit_towards towards * x) (unit_towards towards * v)
  | ShortOfAll => true
  end.

Definition check_report (subject : claim) name (how : reported_as) (v t : Q) (answer : verdict) :=
  do least <- extent_of subject name Lower;
  do most <- extent_of subject name Upper;
  let higher := stops less Lower least (v + t) in
  let lower := stops less Upper most (v - t) in
  rule "report.verdict" ((0 <=? t) &&
    match how, answer with
    | (AsBound _ | AsValue), Exact => stops at_most Lower least v && stops at_most Upper most v
    | (AsBound _ | AsValue), Agrees =>
        stops at_most Lower least (v - t) && stops at_most Upper most (v + t)
    | AsBound Upper, Conservative | AsBound Lower, Refuted => lower
    | AsBound Lower, Conservative | AsBound Upper, Refuted => higher
    | AsExceeded, Exact | AsAtMost, Refuted => higher
    | AsValue, Refuted => lower || higher
    | AsExceeded, Refuted | AsAtMost, Exact => stops at_most Upper most (v + t)
    | _, _ => false
    end).

(** * Polygons. A point is a box with no size. *)

Inductive geometry :=
  Mixtures (mixtures : list (list (nat * Q))) | Separation (index : nat) (direction : vector).

Definition point_box (a : vector) := Box (fst a) (snd a) 0 0.
Definition overlap (a b : box) :=
  (Qabs (box_x a - box_x b) <=? within_x a + within_x b) &&
    (Qabs (box_y a - box_y b) <=? within_y a + within_y b).

Definition meets_mixture (hull : list box) (b : box) (mixture : list (nat * Q)) :=
  let mixed (part : box -> Q) :=
    total (fun '(i, w) => w * part (nth i hull (point_box (0, 0)))) mixture in
  forallb (fun '(i, w) => (i <? length hull)%nat && (0 <=? w)) mixture &&
    (total snd mixture =? 1) &&
  overlap b (Box (mixed box_x) (mixed box_y) (mixed within_x) (mixed within_y)).

Definition farthest (e : side) (direction : vector) (b : box) :=
  dot direction (box_x b, box_y b) +
    unit_towards e * (Qabs (fst direction) * within_x b + Qabs (snd direction) * within_y b).
Definition beyond_all (hull : list box) (direction : vector) (b : box) :=
  forallb (fun other => farthest Upper direction other <? farthest Lower direction b) hull.

(** Mixtures show that each of [boxes] meets [hull]. A direction shows that one of [boxes'] misses
    [hull']. *)
Definition check_geometry (name : string) (boxes hull boxes' hull' : list box)
  (shown : option geometry) :=
  when_some shown (fun shown =>
    match shown with
    | Mixtures mixtures =>
        each_pair name (fun b mixture => rule name (meets_mixture hull b mixture)) boxes mixtures
    | Separation i direction =>
        do b <- present name (nth_error boxes' i); rule name (beyond_all hull' direction b)
    end).
Arguments check_geometry name%string.
Definition shows_true (shown : option geometry) :=
  match shown with Some (Mixtures _) => true | _ => false end.
Definition shows_false (shown : option geometry) :=
  match shown with Some (Separation _ _) => true | _ => false end.

Definition check_polygon vertices (inner : option (list vector)) (how : role)
  (boxes : list box) answer inside covers :=
  let outer_boxes := map point_box vertices in
  let inner_boxes := map point_box (default vertices inner) in
  let at_corners := forallb (fun b => existsb (overlap b) outer_boxes) boxes in
  rule "report.subject" match how with Corners => negb (is_some inner) | _ => true end ;;
  rule "polygon.boxes" (negb (is_empty boxes) &&
    forallb (fun b => (0 <=? within_x b) && (0 <=? within_y b)) boxes) ;;
  check_geometry "polygon.inside" boxes inner_boxes boxes outer_boxes inside ;;
  check_geometry "polygon.covers" outer_boxes boxes inner_boxes boxes covers ;;
  rule "report.verdict"
    match how, answer with
    | Corners, Agrees => at_corners
    | Corners, Refuted => negb at_corners
    | (Inner | Outer | Vertices), Agrees => shows_true inside && shows_true covers
    | Inner, Conservative => shows_true inside && shows_false covers
    | Outer, Conservative => shows_true covers && shows_false inside
    | Inner, Refuted => shows_false inside
    | Outer, Refuted => shows_false covers
    | Vertices, Refuted => shows_false inside || shows_false covers
    | _, _ => false
    end.
