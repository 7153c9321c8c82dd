(* The oracles, which answer from standard input. src/verified/stream.rs describes the bytes.

   The theorems hold for every oracle, so nothing here needs to be right. An oracle in Coq is a
   function, and these are too: the checkers put no question twice. *)

open Checker

(* Whether a question went unanswered because the input had ended. *)
let starved : bool ref = ref false

let dry (answer : 'a) : 'a =
  starved := true;
  answer

(* The numbers that fit in a byte, shared so that a stored width takes no memory. *)
let naturals : nat Array.t =
  let table = Array.make 256 O in
  for n = 1 to 255 do table.(n) <- S table.(n - 1) done;
  table

let natural () : nat = naturals.(Wire.u8 ())

let network () : network =
  Wire.list (fun () ->
      let i = natural () in
      (i, natural ()))

let word_at (at : int) : Uint63.t = Uint63.of_int (Wire.u32_at at)
let word () : Uint63.t = word_at (Wire.take 4)

(* Witness logs *)

let level () : level =
  let generated = word () in
  { generated; kept = Wire.words () }

let witness () : witness =
  let at = Wire.take 12 in
  { subsumer = word_at at; subsumer_code = Uint63.of_int (Wire.u63_at (at + 4)) }

let no_witness : witness = { subsumer = Uint63.of_int max_int; subsumer_code = Uint63.zero }

let log : log_oracle =
  { level_at = (fun _ -> try Some (level ()) with End_of_file -> dry None);
    witness_at = (fun _ _ -> try witness () with End_of_file -> dry no_witness) }

(* Derivations *)

let rec bitmap (width : int) : bitmap =
  if width <= 7 then
    let at = Wire.take 16 in
    Leaf (word_at at, word_at (at + 4), word_at (at + 8), word_at (at + 12))
  else
    let low = bitmap (width - 1) in
    Node (low, bitmap (width - 1))

let premise () : Uint63.t premise =
  let at = Wire.take 12 in
  let number = word_at at and code = Wire.u63_at (at + 4) in
  if code land (1 lsl 61) <> 0 then Trivial (code land 1 <> 0)
  else Earlier (number, code land (1 lsl 60) <> 0, Uint63.of_int code)

(* A cell is sent as 0 or 1 + f, and the checker takes 0 or 2^f. No limit that it can refute comes
   near the cap. *)
let cell (byte : char) : Uint63.t = Uint63.of_int ((1 lsl Int.min (Char.code byte) 55) lsr 1)

let game (width : int) : game =
  (* The tables have many rows in common. *)
  let known = Hashtbl.create 1024 in
  Hashtbl.add known (String.make width '\000') [];
  let row _ =
    let bytes = Wire.string width in
    if not (Hashtbl.mem known bytes) then
      Hashtbl.add known bytes (List.init width (fun q -> cell bytes.[q]));
    Hashtbl.find known bytes
  in
  let reply () =
    let reply_table = word () in
    { reply_table; reply_code = Uint63.of_int (Wire.u63 ()) }
  in
  let board () =
    let grid = Array.to_list (Array.init width row) in
    (grid, Wire.list reply)
  in
  let limit = Uint63.of_int (Wire.u8 ()) in
  { limit; boards = Wire.list board }

(* The clauses of a refutation follow their step in the stream. *)
let addition () : addition =
  let added = Wire.words () in
  { added; hints = Wire.words () }

let refutation : clause_oracle = fun _ -> try Some (addition ()) with End_of_file -> dry None

let rule (code : int) (width : int) : rule =
  match code with
  | 0 | 1 -> ByForest (code = 0, natural ())
  | 2 -> BySuccessors (Wire.u8 () <> 0)
  | 3 -> ByTwoValues (game width)
  | 4 | 6 ->
      let channel = natural () in
      let one = Wire.u8 () <> 0 in
      if code = 4 then ByTouch (channel, one) else ByNarrowing (channel, one)
  | 5 -> ByLayers
  | _ -> ByClauses refutation

let step (code : int) : entry =
  let width = Wire.u8 () in
  let fact_bound = Uint63.of_int (Wire.u8 ()) in
  let fact = { fact_width = naturals.(width); fact_set = bitmap width; fact_bound } in
  let rule = rule code width in
  Step (fact, rule, Wire.list premise)

let entry () : entry =
  match Wire.u8 () with
  | 254 -> Done (Some (network ()))
  | 255 -> Done None
  | code -> step code

let derivation : derivation_oracle = fun _ -> try entry () with End_of_file -> dry (Done None)
