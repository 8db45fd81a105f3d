(** Extraction of the rules to OCaml, as build/rules.ml. Every mapping here is trusted. *)
From Coq Require Import ExtrOcamlBasic ExtrOcamlNativeString ExtrOcamlNatBigInt ExtrOcamlZBigInt.
From Tailproof Require Import Checker.

(** The standard library's files above map nat, positive and Z, with their arithmetic, to zarith's
    integers. This is the one mapping of our own: a fraction in lowest terms, by zarith's gcd. *)
Extract Constant Qred => "fun q ->
  let common = Big_int_Z.gcd_big_int q.qnum q.qden in
  { qnum = Big_int_Z.div_big_int q.qnum common; qden = Big_int_Z.div_big_int q.qden common }".

Extraction "build/rules.ml" check_certificate check_evidence around.
