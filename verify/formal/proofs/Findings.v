(** An accepted finding has the grade of the claims that it names, on its own market. *)
From Tailproof Require Export Checker Arithmetic.

Lemma identical_eq a b : identical a b = true -> a = b.
Proof. destruct a, b. intros [H%Z.eqb_eq K%Pos.eqb_eq]%andb_prop. simpl in *. congruence. Qed.

Lemma check_market_sound stated P : check_market stated P = pass ->
  stated = (forward P, discount P, quotes P).
Proof.
  destruct stated as [[F D] quoted]. intros H. step H Hterms.
  apply andb_prop in Hterms as [->%identical_eq ->%identical_eq].
  f_equal. revert H. generalize (quotes P).
  induction quoted as [|a l IH]; intros [|b m] H; try easy.
  cbn [each_pair] in H. step H K. f_equal; auto. destruct a, b. simpl in K.
  rewrite !andb_true_iff in K.
  f_equal; [apply eqb_prop | apply identical_eq ..]; tauto.
Qed.

Theorem check_finding_sound certified f : check_finding certified f = pass -> proved f <> [] ->
  finding_is certified f.
Proof.
  unfold check_finding. intros H Hproved.
  destruct (is_empty _) eqn:K; [now apply is_empty_ok in K|]. clear K Hproved.
  take H grades Hgrades. take H grade Hgrade. apply rule_ok, Nat.eqb_eq in H as ->. exists grades.
  split; auto. clear Hgrade.
  revert grades Hgrades.
  induction (proved f) as [|[i j] rest IH]; intros grades H; cbn [grades_of] in H; [now gives H|].
  destruct (nth_error certified i) as [[|P claims]|] eqn:Hi; try discriminate H.
  take H stated Hstated. apply then_ok in H as [->%check_market_sound H]. take H c Hc.
  take H grade Hgrade.
  step H Hexact. take H others Hothers. gives H. constructor; auto. exists P, claims, c.
  repeat split; auto.
  intros K. unfold says_exact in Hexact. rewrite K in Hexact. now apply negb_true_iff in Hexact.
Qed.
