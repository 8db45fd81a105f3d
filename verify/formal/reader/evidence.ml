(* Hedges and witnesses of version 2, with `changes` and `base` written out in full.
   A mistake here cannot make a false claim pass, since the theorem holds for any proof at all. *)
open Json
open Shape

let repeats entries =
  List.compare_lengths (List.sort_uniq compare (List.map fst entries)) entries < 0

(* The base with the changes in place. A change to the text "0" removes its entry. *)
let edited base changes =
  List.filter (fun (key, _) -> not (List.mem_assoc key changes)) base
  @ List.filter (fun (_, size) -> size <> Text "0") changes

let held_row = function
  | List [ row; size ] -> ((index row, number size), None)
  | List [ row; size; strike ] -> ((index row, number size), Some (number strike))
  | _ -> malformed "a held row must be a list of two or three"

(* Each hedge of a list, with its JSON. *)
let hedges_with ~more_keys (problem : Rules.problem) json =
  let is_quote (quote, _) = at quote problem.quotes <> None in
  let read before json =
    let key = if before <> None && has "changes" json then "changes" else "positions" in
    keys ([ "cash"; "forward"; key ] @ more_keys) ~optional:[ "rows"; "cuts" ] json;
    let listed = Problem.positions (get key json) in
    let positions =
      match before with
      | Some base when key = "changes" ->
          if repeats listed || not (List.for_all is_quote listed) then reject "hedge.positions";
          edited base listed
      | _ -> listed
    in
    let hedge : Rules.hedge =
      { held = Problem.portfolio json positions; held_rows = optional_list "rows" held_row json;
        cuts = optional_list "cuts" number json }
    in
    (Some positions, (json, hedge))
  in
  snd (List.fold_left_map read None (list Fun.id json))

let hedges problem json = List.map snd (hedges_with ~more_keys:[] problem json)

let aimed_hedges problem json =
  List.map (fun (json, hedge) -> (point (get "target" json), hedge))
    (hedges_with ~more_keys:[ "target" ] problem json)

let term offset (state, mass) : Rules.term = { state; offset; mass }

let listed_atoms json =
  let atoms = list (pair (fun state -> ignore (number state); state) Fun.id) (get "atoms" json) in
  if repeats atoms then malformed "a witness lists a state twice";
  atoms

let measure json atoms : Rules.measure =
  let limits key offset = List.map (term offset) (optional_list key point json) in
  let atoms = List.map (fun (state, mass) -> term Eq (number state, number mass)) atoms in
  { terms = atoms @ limits "below" Lt @ limits "above" Gt;
    escape = Option.value (optional "escape" number json) ~default:zero }

let limit_keys = [ "below"; "above"; "escape" ]

let anchor json =
  keys [ "atoms" ] ~optional:limit_keys json;
  measure json (listed_atoms json)

let witnesses json =
  let read earlier json =
    keys [ "atoms" ] ~optional:("base" :: limit_keys) json;
    let listed = listed_atoms json in
    let atoms =
      match optional "base" integer json with
      | None -> listed
      | Some base -> edited (named "witness.index" base earlier) listed
    in
    (earlier @ [ atoms ], measure json atoms)
  in
  snd (List.fold_left_map read [] (list Fun.id json))

let bases json = List.filter_map Fun.id (list (optional "base" index) json)
