(* verified-check FILE: read the file, and run on it the rules that were extracted from Coq. *)
open Json
open Shape

let largest_file = 64 * 1024 * 1024

let usage =
  "give one certificate, or one audit's evidence. Exit code 0: it is proved. 1: it breaks a rule. \
   2: it is refused. Example: verified-check certificates/v1/valid/region-two-puts.json"

let unknown_version () =
  raise (Refused ("version", "this checker knows certificates 1 and 2, and evidence 2"))

let certificate json =
  if find "format" json <> Some (Text "tailproof-certificate") then
    malformed "this is no certificate";
  let read =
    match find "version" json with
    | Some (Int 1) -> Version1.certificate
    | Some (Int 2) -> Version2.certificate
    | _ -> unknown_version ()
  in
  keys [ "format"; "version"; "problem"; "claim"; "proof" ] json;
  read ~problem:(get "problem" json) ~claim:(get "claim" json) ~proof:(get "proof" json)

let check json =
  if find "format" json = Some (Text "tailproof-evidence") then (
    if find "version" json <> Some (Int 2) then unknown_version ();
    keys [ "format"; "version"; "problems"; "findings"; "certificates" ] json;
    let problems = list Fun.id (get "problems" json) in
    let certificates = list Fun.id (get "certificates" json) in
    let read = List.map certificate certificates in
    let findings = list (Audit.finding ~problems ~certificates) (get "findings" json) in
    let unconfirmed (finding : Rules.finding) =
      finding.proved = [] && finding.outcome_of <> NotAudited
    in
    ( Rules.check_evidence read findings,
      Printf.sprintf
        "true_audit in Statement.v holds; findings NOT CONFIRMED, as they name no claim: %d"
        (List.length (List.filter unconfirmed findings)) ))
  else (Rules.check_certificate (certificate json), "true_assertion in Statement.v holds")

(* Read to the end, since a pipe has no length. *)
let contents path =
  let channel = open_in_bin path and buffer = Buffer.create 65536 in
  (try while Buffer.length buffer <= largest_file do Buffer.add_channel buffer channel 65536 done
    with End_of_file -> ());
  if Buffer.length buffer > largest_file then
    raise (Refused ("limit", "the file is larger than 64 MiB"));
  Buffer.contents buffer

let () =
  let invalid rule =
    Printf.printf "INVALID [%s]: the proof breaks this rule of certificate-format.md\n" rule; 1
  in
  let refused name reason = Printf.eprintf "REFUSED [%s]: %s\n" name reason; 2 in
  exit
    (match Sys.argv with
    | [| _; path |] when path <> "-h" && path <> "--help" -> (
        match check (parse (contents path)) with
        | Ok (), meaning -> Printf.printf "VALID: %s\n" meaning; 0
        | Broken rule, _ | (exception Rejected rule) -> invalid rule
        | exception Refused (name, reason) -> refused name (reason ^ "; checker.py says more")
        | exception Sys_error reason -> refused "file" (String.escaped reason)
        | exception (Stack_overflow | Out_of_memory) ->
            refused "limit" "the file needs more memory than there is")
    | _ -> refused "usage" usage)
