(* Strict JSON (RFC 8259) in UTF-8, UTF-16 or UTF-32. No key repeats, and a bare number is an
   integer of at most nine digits. *)

type t =
  | Null
  | Bool of bool
  | Int of int
  | Text of string
  | List of t list
  | Object of (string * t) list

(* The input is not in the format, or is past a limit: the refusal's name, and the reason. *)
exception Refused of string * string

let malformed reason = raise (Refused ("format", reason))
let deepest = 500

(* Text is held as UTF-8. A surrogate, which a label may hold, is encoded like any other point. *)
let add_point buffer point =
  let byte b = Buffer.add_char buffer (Char.chr b) in
  let rest shift = byte (0x80 lor ((point lsr shift) land 0x3F)) in
  if point < 0x80 then byte point
  else if point < 0x800 then (byte (0xC0 lor (point lsr 6)); rest 0)
  else if point < 0x10000 then (byte (0xE0 lor (point lsr 12)); rest 6; rest 0)
  else if point < 0x110000 then (byte (0xF0 lor (point lsr 18)); rest 12; rest 6; rest 0)
  else malformed "the file is not Unicode text"

let is_pair high low = high land 0xFFFFFC00 = 0xD800 && low land 0xFFFFFC00 = 0xDC00
let of_pair high low = 0x10000 + ((high - 0xD800) lsl 10) + (low - 0xDC00)

let from_wide data ~width ~big_endian =
  if String.length data mod width <> 0 then malformed "the file ends inside a character";
  let count = String.length data / width and buffer = Buffer.create (String.length data) in
  let unit_at i =
    let byte k = Char.code data.[(i * width) + if big_endian then k else width - 1 - k] in
    List.fold_left (fun point k -> (point lsl 8) lor byte k) 0 (List.init width Fun.id)
  in
  let rec copy i =
    if width = 2 && i + 1 < count && is_pair (unit_at i) (unit_at (i + 1)) then (
      add_point buffer (of_pair (unit_at i) (unit_at (i + 1)));
      copy (i + 2))
    else if i < count then (add_point buffer (unit_at i); copy (i + 1))
  in
  copy 0;
  Buffer.contents buffer

(* JSON begins in ASCII, so a byte-order mark or the first zeros give the encoding. *)
let to_utf8 data =
  let starts prefix = String.starts_with ~prefix data in
  let zero i = i < String.length data && data.[i] = '\000' in
  let text =
    if zero 0 && zero 1 then from_wide data ~width:4 ~big_endian:true
    else if (zero 1 || starts "\xFF\xFE") && zero 2 && zero 3 then
      from_wide data ~width:4 ~big_endian:false
    else if zero 0 || starts "\xFE\xFF" then from_wide data ~width:2 ~big_endian:true
    else if zero 1 || starts "\xFF\xFE" then from_wide data ~width:2 ~big_endian:false
    else data
  in
  if String.starts_with ~prefix:"\xEF\xBB\xBF" text then String.sub text 3 (String.length text - 3)
  else text

let is_digit c = '0' <= c && c <= '9'

let parse data =
  let text = to_utf8 data and at = ref 0 in
  let fail what = malformed (Printf.sprintf "the file is not JSON: %s at byte %d" what !at) in
  let peek () = if !at < String.length text then text.[!at] else '\000' in
  let next () = let c = peek () in incr at; c in
  let ahead word =
    !at + String.length word <= String.length text &&
      String.sub text !at (String.length word) = word
  in
  let accept word = ahead word && (at := !at + String.length word; true) in
  let skip_space () = while String.contains " \t\r\n" (peek ()) do incr at done in
  let punctuation mark = skip_space (); accept mark in
  let expect mark = if not (punctuation mark) then fail ("expected " ^ mark) in
  let hex () =
    let digit _ =
      match next () with ('0' .. '9' | 'a' .. 'f' | 'A' .. 'F') as c -> c | _ -> fail "a bad escape"
    in
    int_of_string ("0x" ^ String.init 4 digit)
  in
  let escaped () =
    match next () with
    | ('"' | '\\' | '/') as c -> Char.code c
    | 'b' -> 8 | 't' -> 9 | 'n' -> 10 | 'f' -> 12 | 'r' -> 13
    | 'u' ->
        let high = hex () in
        let after = !at in
        let low = if accept "\\u" then hex () else 0 in
        if is_pair high low then of_pair high low else (at := after; high)
    | _ -> fail "a bad escape"
  in
  let multibyte first =
    let more, least =
      if first >= 0xF0 then (3, 0x10000) else if first >= 0xE0 then (2, 0x800) else (1, 0x80)
    in
    let point = ref (first land (0x3F lsr more)) in
    for _ = 1 to more do
      let byte = Char.code (next ()) in
      if byte land 0xC0 <> 0x80 then fail "bad UTF-8";
      point := (!point lsl 6) lor (byte land 0x3F)
    done;
    if first < 0xC0 || first >= 0xF8 || !point < least then fail "bad UTF-8";
    !point
  in
  let rec string buffer =
    match next () with
    | '"' -> Buffer.contents buffer
    | '\\' -> add_point buffer (escaped ()); string buffer
    | '\000' .. '\031' -> fail "an unfinished string"
    | '\032' .. '\127' as c -> Buffer.add_char buffer c; string buffer
    | c -> add_point buffer (multibyte (Char.code c)); string buffer
  in
  let string () = expect "\""; string (Buffer.create 16) in
  let integer () =
    let sign = if accept "-" then -1 else 1 in
    let start = !at in
    if not (accept "0") then while is_digit (peek ()) do incr at done;
    if !at = start || !at - start > 9 then
      fail "expected a value, or an integer of at most nine digits";
    sign * int_of_string (String.sub text start (!at - start))
  in
  let sequence close item =
    let rec more found =
      let found = item () :: found in
      if punctuation "," then more found else (expect close; List.rev found)
    in
    if punctuation close then [] else more []
  in
  let rec value depth =
    if depth > deepest then
      raise (Refused ("limit", "the JSON nests far deeper than the format does"));
    if punctuation "[" then List (sequence "]" (fun () -> value (depth + 1)))
    else if accept "{" then (
      let fields =
        sequence "}" (fun () -> let key = string () in expect ":"; (key, value (depth + 1)))
      in
      if List.compare_lengths (List.sort_uniq compare (List.rev_map fst fields)) fields < 0 then
        malformed "a key stands twice in one object";
      Object fields)
    else if peek () = '"' then Text (string ())
    else if accept "null" then Null
    else if accept "true" then Bool true
    else if accept "false" then Bool false
    else Int (integer ())
  in
  let document = value 0 in
  skip_space ();
  if !at < String.length text then fail "more text after the value";
  document
