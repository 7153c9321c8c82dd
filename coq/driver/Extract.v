(** Writes the checkers as OCaml. Every mapping comes from the standard library. *)

From Coq Require Import ExtrOcamlBasic ExtrOCamlInt63 ExtrOCamlPArray.
From Snsearch Require Import Theorems.

(** Coq 8.16 prints the array type wrongly when it inlines it. *)
Extraction NoInline PArray.array.

Extraction "checker.ml" check_log check_derivation check_depth quick_depth.
