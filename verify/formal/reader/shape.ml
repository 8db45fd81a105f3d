(* From JSON to lists, objects, words and numbers. Whatever has another shape is refused. *)
open Json

(* A rule about the text alone is broken, such as an edit of something absent: the rule's name. *)
exception Rejected of string

let reject rule = raise (Rejected rule)
let shown key =
  "\"" ^ String.escaped (if String.length key > 40 then String.sub key 0 40 else key) ^ "\""

let fields = function Object fields -> fields | _ -> malformed "expected an object"
let find key json = List.assoc_opt key (fields json)
let has key json = find key json <> None
let get key json =
  match find key json with Some value -> value | None -> malformed ("no field " ^ shown key)
let optional key read json = Option.map read (find key json)
let nullable read = function Null -> None | json -> Some (read json)

(* The object has each required key, and no key that is neither required nor optional. *)
let keys ?(optional = []) required json =
  List.iter (fun key -> ignore (get key json)) required;
  List.iter
    (fun (key, _) -> if not (List.mem key required || List.mem key optional)
      then malformed ("unknown field " ^ shown key))
    (fields json)

let list read = function
  | List items -> List.rev (List.rev_map read items)
  | _ -> malformed "expected a list"
let optional_list key read json = Option.value (optional key (list read) json) ~default:[]
let pair first second = function
  | List [ a; b ] -> (first a, second b)
  | _ -> malformed "expected a list of two"
let text = function Text text -> text | _ -> malformed "expected a string"
let integer = function Int n -> n | _ -> malformed "expected a bare integer"

let word options json =
  match List.assoc_opt (text json) options with
  | Some meaning -> meaning
  | None ->
      malformed (shown (text json) ^ " is not one of " ^ String.concat ", " (List.map fst options))

(* An index or a power. A negative one becomes 10^9, which no list reaches and no degree allows. *)
let natural n = Z.of_int (if n < 0 then 1_000_000_000 else n)
let index json = natural (integer json)
let at position items = if position < 0 then None else List.nth_opt items position

let named rule position items =
  match at position items with Some item -> item | None -> reject rule

let longest_number = 4000

(* "-3", "4.25" or "17/20", in lowest terms. *)
let number json : Rules.q =
  let text = text json in
  if String.length text > longest_number then raise (Refused ("limit", "a number is too long"));
  let bad () = malformed (shown text ^ " is not a number like \"4.25\" or \"17/20\"") in
  let digits part =
    if part <> "" && String.for_all is_digit part then Z.of_string_base 10 part else bad ()
  in
  let negative = String.starts_with ~prefix:"-" text in
  let unsigned = if negative then String.sub text 1 (String.length text - 1) else text in
  let size =
    match (String.split_on_char '/' unsigned, String.split_on_char '.' unsigned) with
    | [ top; bottom ], _ when not (String.starts_with ~prefix:"0" bottom) ->
        Q.make (digits top) (digits bottom)
    | _, [ whole; decimals ] ->
        Q.add (Q.of_bigint (digits whole))
          (Q.make (digits decimals) (Z.pow (Z.of_int 10) (String.length decimals)))
    | _ -> Q.of_bigint (digits unsigned)
  in
  { qnum = (if negative then Z.neg size.num else size.num); qden = size.den }

let point = pair number number
let zero = number (Text "0")
