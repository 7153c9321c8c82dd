(* Little-endian integers from standard input. Each reader raises End_of_file when it runs dry. *)

let buffer : Bytes.t = Bytes.create 65536
let next : int ref = ref 0
let filled : int ref = ref 0

let rec refill (needed : int) : unit =
  let left = !filled - !next in
  Bytes.blit buffer !next buffer 0 left;
  let count = input stdin buffer left (Bytes.length buffer - left) in
  next := 0;
  filled := left + count;
  if count = 0 then raise End_of_file else if !filled < needed then refill needed

(* Consumes [size] bytes, and returns where they lie in the buffer. *)
let take (size : int) : int =
  if !filled - !next < size then refill size;
  let start = !next in
  next := start + size;
  start

let u8 () : int = Bytes.get_uint8 buffer (take 1)
let u32_at (at : int) : int = Int32.to_int (Bytes.get_int32_le buffer at) land 0xffff_ffff
let u32 () : int = u32_at (take 4)

(* Eight bytes, of which the top bit is dropped. *)
let u63_at (at : int) : int = Int64.to_int (Bytes.get_int64_le buffer at)
let u63 () : int = u63_at (take 8)

let string (size : int) : string = Bytes.sub_string buffer (take size) size

(* Only a long list is built backwards. *)
let several (count : int) (item : unit -> 'a) : 'a list =
  let rec short count =
    if count = 0 then []
    else
      let first = item () in
      first :: short (count - 1)
  in
  let rec long count items =
    if count = 0 then List.rev items else long (count - 1) (item () :: items)
  in
  if count < 1000 then short count else long count []

(* A count in four bytes, and then that many items. *)
let list (item : unit -> 'a) : 'a list = several (u32 ()) item

(* A list of [u32]. One that fits the buffer is built from its end, in one tight loop. *)
let words () : Uint63.t list =
  let count = u32 () in
  let rec back start at items =
    if at < start then items else back start (at - 4) (Uint63.of_int (u32_at at) :: items)
  in
  if 4 * count > Bytes.length buffer then several count (fun () -> Uint63.of_int (u32 ()))
  else
    let start = take (4 * count) in
    back start (start + (4 * count) - 4) []
