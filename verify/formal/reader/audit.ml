(* The findings in an audit's evidence. *)
open Shape

let outcome =
  word
    (("possible", Rules.FoundPossible) :: ("not audited", NotAudited)
    :: List.map (fun (name, verdict) -> (name, Rules.Judged verdict)) Version2.verdicts)

let market_text = function
  | Json.Object _ as json ->
      Some (List.map (fun key -> find key json) [ "forward"; "discount"; "quotes" ])
  | _ -> None

(* The format asks that a finding's problem be the same JSON as that of each certificate it names,
   where the rules see only values. So a problem that is written otherwise is read as none. *)
let finding ~problems ~certificates json : Rules.finding =
  keys [ "verdict"; "proved"; "problem"; "source"; "claim"; "point" ] ~optional:[ "labels" ] json;
  let proved = list (pair integer integer) (get "proved" json) in
  let problem =
    Option.bind (nullable integer (get "problem" json)) (fun position -> at position problems)
  in
  let written_alike problem (position, _) =
    match at position certificates with
    | Some certificate -> market_text (get "problem" certificate) = market_text problem
    | None -> false
  in
  let market =
    match problem with
    | Some problem when proved <> [] && List.for_all (written_alike problem) proved ->
        Some (Problem.market problem)
    | _ -> None
  in
  { outcome_of = outcome (get "verdict" json);
    proved = List.map (fun (i, j) -> (natural i, natural j)) proved;
    market }
