(* A certificate of version 2: its claims, and then the step that each calls for. *)
open Json
open Shape

let range_end : Json.t -> Rules.range_end = function
  | Text "infinite" -> Infinite
  | Object (_ :: _) as json ->
      keys [] ~optional:[ "bound"; "reached" ] json;
      Finite (optional "bound" number json, optional "reached" number json)
  | json -> Finite (Some (number json), Some (number json))

let figure =
  word [ ("lower", Rules.EndOf Lower); ("upper", EndOf Upper); ("value", Value); ("price", Price);
    ("cost", Cost) ]
let role =
  word [ ("inner", Rules.Inner); ("outer", Outer); ("vertices", Vertices); ("corners", Corners) ]
let polygon_verdicts =
  [ ("agrees", Rules.Agrees); ("conservative", Conservative); ("refuted", Refuted) ]
let verdicts = ("exact", Rules.Exact) :: polygon_verdicts

let reported_as =
  word
    [ ("lower", Rules.AsBound Lower); ("upper", AsBound Upper); ("value", AsValue);
      ("exceeds", AsExceeded); ("at_most", AsAtMost) ]

let box json : Rules.box =
  match list number json with
  | [ box_x; box_y; within_x; within_y ] -> { box_x; box_y; within_x; within_y }
  | _ -> malformed "a reported point must be a list of four"

let claim json : Rules.claim =
  let field key = get key json and needs ?optional more = keys ?optional ("kind" :: more) json in
  let value key = number (field key) in
  match text (field "kind") with
  | "range" ->
      needs [ "quantity" ] ~optional:[ "lower"; "upper" ];
      if not (has "lower" json || has "upper" json) then malformed "a range needs an end";
      Range (Problem.quantity (field "quantity"), optional "lower" range_end json,
        optional "upper" range_end json)
  | "region" ->
      needs [ "payoffs"; "vertices" ] ~optional:[ "per"; "inner" ];
      let g, h = pair Problem.payoff Problem.payoff (field "payoffs") in
      Region (g, h, optional "per" Problem.payoff json, list point (field "vertices"),
        optional "inner" (list point) json)
  | "scenario" ->
      needs [ "rows"; "verdict" ] ~optional:[ "reported" ];
      let reported =
        optional "reported" (word [ ("possible", true); ("impossible", false) ]) json
      in
      Scenario (list Problem.row (field "rows"), Problem.possibility (field "verdict"),
        Option.value reported ~default:true)
  | "arbitrage" -> needs [ "profit" ]; Arbitrage (value "profit")
  | "margin" -> needs [ "value" ]; Margin (value "value")
  | "slack" -> needs [ "value" ]; Slack (value "value")
  | "repair" ->
      needs [ "payoff"; "portfolio"; "price"; "cost" ];
      let held = field "portfolio" in
      keys [ "cash"; "forward"; "positions" ] held;
      let portfolio = Problem.portfolio held (Problem.positions (get "positions" held)) in
      Repair (Problem.payoff (field "payoff"), portfolio, value "price", value "cost")
  | "report" ->
      needs [ "of"; "figure"; "side"; "value"; "tolerance"; "verdict" ];
      Report
        ( index (field "of"), figure (field "figure"), reported_as (field "side"), value "value",
          value "tolerance", word verdicts (field "verdict") )
  | "polygon" ->
      needs [ "of"; "role"; "points"; "verdict" ];
      Polygon (index (field "of"), role (field "role"), list box (field "points"),
        word polygon_verdicts (field "verdict"))
  | other -> malformed (shown other ^ " is no kind of claim")

let claims json =
  match text (get "kind" json) with
  | "list" ->
      keys [ "kind"; "claims" ] json;
      if get "claims" json = List [] then malformed "the list of claims is empty";
      list claim (get "claims" json)
  | _ -> [ claim json ]

(* ---- Steps ---- *)

let keys_if stated keys = if stated = None then [] else keys

let bound_keys (quantity : Rules.quantity) side =
  match quantity with
  | TailMean (tail, _) -> [ "hedges"; (if tail = side then "puts" else "pieces") ]
  | _ -> [ "hedges" ]

let piece json =
  match list number json with
  | [ u; w; blend ] -> ((u, w), blend)
  | _ -> malformed "a piece must be a list of three"

let step_hedges problem json =
  Option.value (optional "hedges" (Evidence.hedges problem) json) ~default:[]

let bound_evidence problem json : Rules.bound_evidence =
  { bound_hedges = step_hedges problem json;
    puts = optional_list "puts" point json;
    pieces = optional_list "pieces" piece json }

let end_step problem quantity side (stated : Rules.range_end option) json : Rules.end_step =
  keys
    (match stated with
    | None -> []
    | Some Infinite -> [ "witness" ]
    | Some (Finite (bound, reached)) ->
        keys_if bound (bound_keys quantity side) @ keys_if reached [ "witness" ])
    json;
  { end_evidence = bound_evidence problem json; end_witness = optional "witness" index json }

let geometry : Json.t -> Rules.geometry = function
  | Object _ as json ->
      keys [ "point"; "direction" ] json;
      Separation (index (get "point" json), point (get "direction" json))
  | json -> Mixtures (list (list (pair index number)) json)

let step problem (claim : Rules.claim) json : Rules.step =
  let field key = get key json and witness = optional "witness" index json in
  let plain required = keys required json; Rules.PlainStep (step_hedges problem json, witness) in
  match claim with
  | Range (quantity, lower, upper) ->
      keys (keys_if lower [ "lower" ] @ keys_if upper [ "upper" ]) json;
      let read key side stated =
        end_step problem quantity side stated (Option.value (find key json) ~default:(Object []))
      in
      RangeStep (read "lower" Lower lower, read "upper" Upper upper)
  | Region _ ->
      keys [ "hedges"; "witnesses" ] json;
      RegionStep (Evidence.aimed_hedges problem (field "hedges"), list index (field "witnesses"))
  | Scenario (rows, Impossible, _) when has "row" json ->
      let side = Problem.side (field "end") in
      let row : Rules.row = named "scenario.bound" (integer (field "row")) rows in
      keys ([ "row"; "end"; "bound" ] @ bound_keys row.about side) json;
      RowStep (index (field "row"), side, number (field "bound"), bound_evidence problem json)
  | Scenario (_, Possible, _) -> plain [ "witness" ]
  | Scenario (_, Impossible, _) | Arbitrage _ -> plain [ "hedges" ]
  | Scenario (_, Limit, _) | Margin _ | Slack _ -> plain [ "hedges"; "witness" ]
  | Repair (_, _, price, _) ->
      keys ([ "cash"; "forward" ] @ if Z.sign price.qnum > 0 then [ "witness" ] else []) json;
      RepairStep (number (field "cash"), number (field "forward"), witness)
  | Report _ -> keys [] json; ReportStep
  | Polygon _ ->
      keys [] ~optional:[ "inside"; "covers" ] json;
      PolygonStep (optional "inside" geometry json, optional "covers" geometry json)

let certificate ~problem ~claim ~proof : Rules.certificate =
  keys [ "exclusions"; "witnesses"; "anchor"; "steps" ] proof;
  let field key = get key proof in
  let problem = Problem.problem ~own:"given" problem and claims = claims claim in
  let steps = list Fun.id (field "steps") in
  if List.compare_lengths claims steps <> 0 then reject "claim.evidence";
  let evidence : Rules.proof2 =
    { exclusions = Evidence.hedges problem (field "exclusions");
      witnesses = Evidence.witnesses (field "witnesses");
      bases = Evidence.bases (field "witnesses");
      anchor = nullable Evidence.anchor (field "anchor");
      steps = List.map2 (step problem) claims steps }
  in
  Certificate2 (problem, claims, evidence)
