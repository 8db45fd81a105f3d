(** The theorems. Statement.v says what they mean, and rules/Checker.v is what verified-check
    runs. *)
From Tailproof Require Import Statement Checker Version2Claims Findings Series.

(** If the checker accepts a certificate, of either version, then what it asserts is true. *)
Theorem accepted_certificate_is_true : forall c : certificate,
  check_certificate c = pass -> true_assertion (asserted c).
Proof.
  intros [|P claims pf];
    [apply check_version1_sound | exact (check_version2_sound (with_weights P) claims pf)].
Qed.

(** If it accepts an audit's evidence, each certificate in it is true, and gives the grades
    stated. *)
Theorem accepted_evidence_is_true : forall certificates findings,
  check_evidence certificates findings = pass -> true_audit (map asserted certificates) findings.
Proof.
  intros certificates findings H. step H Hcertificates. step H Hfindings. split.
  - apply Forall_map, Forall_forall. eauto using accepted_certificate_is_true, each_ok.
  - eauto using check_finding_sound, each_ok.
Qed.

(** The properties asked of a distribution can be met: any finitely many atoms meet them. *)
Theorem atoms_are_a_distribution : forall P E, finite (states P) E -> distribution (states P) E.
Proof. exact finite_law. Qed.

(** So does a distribution with infinitely many atoms, under which the cube has no finite mean. *)
Theorem a_cubic_need_not_have_a_mean : exists E,
  distribution (fun s => 0 <= s)%R E /\ E (fun s => s) (3 / 2)%R /\
  forall v, ~ E (fun s => s ^ 3)%R v.
Proof. exact heavy_tail. Qed.
