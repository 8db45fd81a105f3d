(** The two entry points: a certificate of either version, and the evidence of an audit. *)
From Tailproof Require Export Version1 Version2.

Inductive certificate :=
| Certificate1 (P : problem) (threshold : Q) (c : claim1) (pf : proof1)
| Certificate2 (P : problem) (claims : list claim) (pf : proof2).

Definition asserted (c : certificate) : assertion :=
  match c with
  | Certificate1 P K c _ => Version1 P K c
  | Certificate2 P claims _ => Version2 P claims
  end.

Definition check_certificate (c : certificate) : result unit :=
  match c with
  | Certificate1 P K c pf => check_version1 P K c pf
  | Certificate2 P claims pf => check_version2 (with_weights P) claims pf
  end.

Definition identical (a b : Q) := (Qnum a =? Qnum b)%Z && (Qden a =? Qden b)%positive.
Definition check_market (stated : Q * Q * list quote) P :=
  let '(F, D, quoted) := stated in
  rule "evidence.missing" (identical F (forward P) && identical D (discount P)) ;;
  each_pair "evidence.missing" (fun a b => rule "evidence.missing" (eqb (is_call a) (is_call b) &&
    identical (strike a) (strike b) && identical (quoted_bid a) (quoted_bid b) &&
      identical (quoted_ask a) (quoted_ask b)))
    quoted (quotes P).

Definition says_exact (f : finding) :=
  match outcome_of f with Judged Exact => true | _ => false end.
Fixpoint grades_of (certified : list assertion) (f : finding) (entries : list (nat * nat)) :
  result (list nat) :=
  match entries with
  | [] => Ok []
  | (i, j) :: rest =>
      match nth_error certified i with
      | Some (Version2 P claims) =>
          do stated <- present "evidence.missing" (market f);
          check_market stated P ;;
          do c <- present "evidence.missing" (nth_error claims j);
          do grade <- present "evidence.missing" (claim_grade c);
          rule "evidence.verdict" (negb (says_exact f && inexact c)) ;;
          do others <- grades_of certified f rest; Ok (grade :: others)
      | _ => Broken "evidence.missing"
      end
  end.

Definition check_finding (certified : list assertion) (f : finding) :=
  if is_empty (proved f) then pass else
  do grades <- grades_of certified f (proved f);
  do grade <- present "evidence.verdict" (outcome_grade (outcome_of f));
  rule "evidence.verdict" (grade =? list_max grades)%nat.

Definition check_evidence (certificates : list certificate) (findings : list finding) :
  result unit :=
  each check_certificate certificates ;;
  each (check_finding (map asserted certificates)) findings ;;
  rule "evidence.empty" (negb (is_empty certificates) &&
    existsb (fun f => is_some (outcome_grade (outcome_of f))) findings).
