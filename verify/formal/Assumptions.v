(** Prints every axiom on which the theorems and examples rest. check-axioms holds them to
    axioms.txt. *)
From Tailproof Require Import Soundness Examples.

Definition everything :=
  (accepted_certificate_is_true, accepted_evidence_is_true, atoms_are_a_distribution,
    a_cubic_need_not_have_a_mean,
   example_is_accepted, example1_is_accepted, too_narrow, too_wide, no_arbitrage, not_impossible,
     not_possible,
   region_too_small, polygon_too_small, report_too_kind, margin_too_low, slack_too_high,
     repair_too_dear,
   bound1_too_narrow).
Print Assumptions everything.
