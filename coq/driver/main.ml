(* Runs one extracted checker, and prints one line of JSON: the problem that it was given and the
   answer that it returned. This file is trusted to print those two faithfully. *)

open Checker

(* The first bytes of the input. The number changes with the stream or the output. *)
let greeting : string = "snsearch oracle 3\n"

let rec to_int (n : nat) : int = match n with O -> 0 | S n -> 1 + to_int n
let number (n : nat) : string = string_of_int (to_int n)

let json_list (item : 'a -> string) (items : 'a list) : string =
  "[" ^ String.concat "," (List.rev (List.rev_map item items)) ^ "]"

let json_network : network -> string = json_list (fun (i, j) -> json_list number [ i; j ])

let json_remark : remark -> string = function
  | Finished -> {|"finished"|}
  | IllPosed -> {|"ill_posed"|}
  | Miscounted level -> Printf.sprintf {|{"miscounted":%s}|} (number level)
  | BadWitness (level, position) ->
      Printf.sprintf {|{"bad_witness":[%s,%s]}|} (number level) (Uint63.to_string position)
  | BadStep step -> Printf.sprintf {|{"bad_step":%s}|} (Uint63.to_string step)
  | BadConclusion -> {|"bad_conclusion"|}
  | BadNetwork -> {|"bad_network"|}

let print (problem : problem) ((answer, remark) : answer * remark) : unit =
  Printf.printf
    {|{"channels":%s,"runs":%s,"prefix":%s,"cuts":%s,"lower":%s,"upper":%s,"remark":%s,"starved":%b}|}
    (number problem.channels) (json_list number problem.runs) (json_network problem.prefix)
    (json_list number problem.cuts) (number answer.lower)
    (Option.fold ~none:"null" ~some:json_network answer.upper)
    (json_remark remark) !Oracle.starved;
  print_newline ()

let read_problem () : problem =
  let channels = Oracle.natural () in
  let runs = Wire.list Oracle.natural in
  let prefix = Oracle.network () in
  { channels; runs; prefix; cuts = Wire.list Oracle.natural }

let refuse (message : string) : 'a =
  prerr_endline message;
  exit 2

let run () : unit =
  if String.init (String.length greeting) (fun _ -> Char.chr (Wire.u8 ())) <> greeting then
    refuse "it was built for another version of snsearch";
  let is_log = Wire.u8 () = 0 in
  let problem = read_problem () in
  let result =
    if is_log then check_log problem Oracle.log else check_derivation problem Oracle.derivation
  in
  (* A writer that is still at work must learn that nobody reads, or it would never listen. *)
  close_in stdin;
  print problem result

let () : unit =
  if Array.length Sys.argv > 1 then refuse "run this program through `snsearch check --verified`";
  (* The minor heap fits a cache, and compaction would need the memory twice. *)
  Gc.set
    { (Gc.get ()) with minor_heap_size = 1 lsl 16; space_overhead = 100; max_overhead = 1_000_000 };
  try run () with
  | End_of_file -> refuse "its input ended before the problem did"
  | Out_of_memory -> refuse "it ran out of memory"
