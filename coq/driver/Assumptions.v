(** Prints what the final theorems rest on. [make audit] compares that with [assumptions.txt]. *)

From Snsearch Require Theorems.

Definition final_theorems :=
  (Theorems.check_log_sound, Theorems.check_derivation_sound, Theorems.check_depth_sound,
   Theorems.depth_of_layers, Theorems.quick_depth_sound,
   Theorems.odd_median, Theorems.even_median, Theorems.one_rank, Theorems.top_k, Theorems.bottom_k,
   Theorems.every_cut, Theorems.answer_no, Theorems.answer_yes).

Print Assumptions final_theorems.
