(* A certificate of version 1. *)
open Shape

let claim json : Rules.claim1 =
  let field key = get key json and needs more = keys ("kind" :: more) json in
  let value key = number (field key) in
  match text (field "kind") with
  | "region" -> needs [ "status"; "vertices" ]; Region1 (list point (field "vertices"))
  | "bound" ->
      needs [ "status"; "digital"; "put"; "lower"; "upper" ];
      Bound1 (value "digital", value "put", value "lower", value "upper")
  | "scenario" ->
      needs [ "status"; "probability"; "loss"; "verdict" ];
      Scenario1 (value "probability", value "loss", Problem.possibility (field "verdict"))
  | "arbitrage" -> needs [ "vertices"; "profit" ]; Arbitrage1 (value "profit")
  | "margin" -> needs [ "value" ]; Margin1 (value "value")
  | "slack" -> needs [ "value" ]; Slack1 (value "value")
  | other -> Json.malformed (shown other ^ " is no kind of claim")

let hedge json : Rules.aimed_hedge =
  keys [ "target"; "cash"; "forward"; "positions" ] json;
  let held = Problem.portfolio json (Problem.positions (get "positions" json)) in
  (point (get "target" json), { held; held_rows = []; cuts = [] })

let witness threshold json : Rules.measure =
  keys [ "atoms"; "above"; "escape" ] json;
  let atoms = List.map (Evidence.term Eq) (list point (get "atoms" json)) in
  { terms = Evidence.term Gt (threshold, number (get "above" json)) :: atoms;
    escape = number (get "escape" json) }

let certificate ~problem ~claim:stated ~proof : Rules.certificate =
  keys [ "exclusions"; "hedges"; "witnesses"; "anchor" ] proof;
  let threshold = number (get "threshold" problem) in
  let evidence : Rules.proof1 =
    { says_relaxed = optional "status" (word [ ("sharp", false); ("relaxed", true) ]) stated;
      arbitrage_vertices = optional_list "vertices" point stated;
      exclusions1 = list hedge (get "exclusions" proof);
      hedges1 = list hedge (get "hedges" proof);
      witnesses1 = list (witness threshold) (get "witnesses" proof);
      anchor1 = nullable (witness threshold) (get "anchor" proof) }
  in
  Certificate1 (Problem.problem ~own:"threshold" problem, threshold, claim stated, evidence)
