(* The problem, and the payoffs, quantities and rows in which claims are stated. *)
open Json
open Shape

let side = word [ ("lower", Rules.Lower); ("upper", Upper) ]
let possibility =
  word [ ("possible", Rules.Possible); ("impossible", Impossible); ("limit", Limit) ]

let leg_kind =
  word
    [ ("put", Rules.Put); ("call", Call); ("below", Below); ("at_or_below", AtOrBelow);
      ("at_or_above", AtOrAbove); ("above", Above) ]

let rec leg : Json.t -> Rules.leg = function
  | List [ kind; level; amount ] -> leg (List [ kind; level; amount; Int 0 ])
  | List [ kind; level; amount; power ] ->
      { kind_of = leg_kind kind; level = number level; amount = number amount; power = index power }
  | _ -> malformed "a leg must be a list of three or four"

let payoff = list leg

let quantity json : Rules.quantity =
  let field key = get key json and needs more = keys ("kind" :: more) json in
  match text (field "kind") with
  | "mean" -> needs [ "payoff" ]; Mean (payoff (field "payoff"))
  | "ratio" -> needs [ "payoff"; "per" ]; Ratio (payoff (field "payoff"), payoff (field "per"))
  | "quantile" -> needs [ "share" ]; Quantile (number (field "share"))
  | "tail_mean" -> needs [ "share"; "side" ]; TailMean (side (field "side"), number (field "share"))
  | other -> malformed (shown other ^ " is no kind of quantity")

let row json : Rules.row =
  let field key = get key json in
  let about = quantity (field "quantity") in
  if has "value" json then (
    keys [ "quantity"; "value"; "tolerance" ] json;
    Rules.around about (number (field "value")) (number (field "tolerance")))
  else (
    keys [ "quantity"; "low"; "high" ] json;
    { about; low = nullable number (field "low"); high = nullable number (field "high") })

let quote : Json.t -> Rules.quote = function
  | List [ kind; strike; bid; ask ] ->
      { is_call = word [ ("put", false); ("call", true) ] kind; strike = number strike;
        quoted_bid = number bid; quoted_ask = number ask }
  | _ -> malformed "a quote must be a list of four"

let market json =
  ((number (get "forward" json), number (get "discount" json)), list quote (get "quotes" json))

(* [own] is the key that only this version has. *)
let problem ~own json : Rules.problem =
  keys [ "forward"; "discount"; "quotes" ] json
    ~optional:[ own; "budget"; "weights"; "support_cap"; "labels" ];
  Option.iter (fun labels -> List.iter (fun (_, label) -> ignore (text label)) (fields labels))
    (find "labels" json);
  let (forward, discount), quotes = market json in
  { forward; discount; quotes; budget = optional "budget" number json;
    declared_weights = optional "weights" (list number) json;
    support_cap = optional "support_cap" number json; given = optional_list "given" row json }

(* [positions] are (quote, text of the quantity). *)
let portfolio json positions : Rules.portfolio =
  { cash = number (get "cash" json); units = number (get "forward" json);
    positions = List.map (fun (quote, size) -> (natural quote, number size)) positions }

let positions = list (pair integer Fun.id)
