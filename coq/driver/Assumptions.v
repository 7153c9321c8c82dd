(** Prints what the final theorems rest on. [make audit] compares that with [assumptions.txt]. *)

From Snsearch Require Theorems.

Definition final_theorems :=
  (Theorems.check_log_sound, Theorems.check_derivation_sound,
   Theorems.answer_no, Theorems.answer_yes).

Print Assumptions final_theorems.
