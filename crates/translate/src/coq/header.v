(* Check this file with [coqc FILE]. It needs Coq's standard library alone, and is tested with Coq 8.16.

   What it covers
   Each obligation of the group is one theorem, over Coq's real numbers and any index sorts and functions.
   Coq checks the whole of trackproof's certificate for it: the instances of the hypotheses, the steps by
   equality, the cases, and each sum of products with trackproof's own multipliers. No tactic searches for
   arithmetic. The checker comes first and is proved sound here, so only the theorems' statements need reading.

   [Times (22 # 19) [8; 9]%nat] is 22/19 times facts 8 and 9. Any other multiplier there is rejected, unless
   those facts multiply to the zero polynomial, as the fact 0 > 0 does: then the proof holds with any above 0.

   A statement leaves out the hypotheses that its proof does not use, which makes it stronger. It takes equality
   in each index sort to be decidable, which is true in classical logic. A flag is set when it is above 0.
   The proofs rest on nothing but the standard library's foundations for the reals, which the last line prints.

   What it does not cover
   - That these statements are the right ones. trackproof reads the layout, derives the obligations from the
     model or the controller's code (preconditions, derivatives, induction), and writes them here.
   - That the obligations together imply the verdict.
   - What trackproof checks by evaluation: the facts about a layout's tables, the witnesses, and replayed runs.
   - That the model and its assumptions describe a real railway. *)
