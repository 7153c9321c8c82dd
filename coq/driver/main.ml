(* Runs one extracted checker, and prints one line of JSON: the problem that it was given, what its
   bounds count, and the answer that it returned. This file is trusted to print those faithfully. *)

open Checker

(* The first bytes of the input. The number changes with the stream or the output. *)
let greeting : string = "snsearch oracle 4\n"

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

(* [depth] is true if the answer is that of [check_depth]. *)
let print (problem : problem) ~(depth : bool) ((answer, remark) : answer * remark) : unit =
  let or_null (item : network -> string) : string = Option.fold ~none:"null" ~some:item answer.upper in
  let cost (c : network) : int = if depth then to_int (quick_depth c) else List.length c in
  Printf.printf {|{"channels":%s,"runs":%s,"prefix":%s,"cuts":%s,"measure":"%s",|}
    (number problem.channels) (json_list number problem.runs) (json_network problem.prefix)
    (json_list number problem.cuts)
    (if depth then "depth" else "size");
  Printf.printf {|"lower":%s,"upper":%s,"cost":%s,"remark":%s,"starved":%b}|}
    (number answer.lower) (or_null json_network)
    (or_null (fun c -> string_of_int (cost c)))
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

(* A smaller minor heap promotes much, and compaction would need the memory twice. Size proofs leave
   little garbage, so theirs is collected half as often. *)
let tune_collector ~(depth : bool) : unit =
  let space_overhead = if depth then 100 else 200 in
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 17; space_overhead; max_overhead = 1_000_000 }

let run () : unit =
  if String.init (String.length greeting) (fun _ -> Char.chr (Wire.u8 ())) <> greeting then
    refuse "it was built for another version of snsearch";
  let kind = Wire.u8 () in
  let problem = read_problem () in
  let depth = kind = 2 in
  tune_collector ~depth;
  let result =
    if depth then check_depth problem Oracle.derivation
    else if kind = 1 then check_derivation problem Oracle.derivation
    else check_log problem Oracle.log
  in
  (* A writer that is still at work must learn that nobody reads, or it would never listen. *)
  close_in stdin;
  print problem ~depth result

let () : unit =
  if Array.length Sys.argv > 1 then refuse "run this program through `snsearch check --verified`";
  try run () with
  | End_of_file -> refuse "its input ended before the problem did"
  | Out_of_memory -> refuse "it ran out of memory"
