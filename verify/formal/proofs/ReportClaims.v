(** A verdict on a reported number is true of the true figure. *)
From Tailproof Require Export Reports Reaching.
Open Scope R_scope.

Lemma bounded_further P q e u v : bounded P q e u -> sign e * u <= sign e * v -> bounded P q e v.
Proof.
  intros H Hv E HE K. apply (H E HE).
  destruct q; [destruct K as (f & m & ? & ? & ?); exists f, m; repeat split | destruct K
    as (x & ? & ?); exists x; split ..]; auto; lra.
Qed.

Lemma end_reaches P q e bound r v : end_is P q e (Finite bound (Some r)) ->
  sign e * v <= sign e * r -> reached P q e v.
Proof.
  intros [_ H] Hv u Hu. assert (reached P q e r) as K by (destruct q; auto using attained_reached).
  apply K. lra.
Qed.

Definition short_of (towards : side) (reach : extent) (v : R) :=
  match reach with Unlimited => False | UpTo x =>
    sign towards * x <= sign towards * v | ShortOfAll => True end.

Lemma extent_sound P claims subject name towards reach v : holds P claims subject ->
  extent_of subject name towards = Ok reach -> short_of towards reach v ->
    figure_stops P subject name towards v.
Proof.
  intros Hholds H Hv. destruct subject as [q lower upper| | | | | | | |], name as [[]| | |];
    try discriminate H; cbn in H.
  1: destruct Hholds as [K _]; destruct lower as [[bound [r|]|]|]; try discriminate H.
  3: destruct Hholds as [_ K]; destruct upper as [[bound [r|]|]|]; try discriminate H.
  1, 3: gives H; destruct towards; cbn [figure_stops];
    solve [eapply end_reaches; [exact K | simpl in *; lra] | destruct bound;
      [exact (bounded_further _ _ _ _ _ (proj1 K) Hv) | easy]].
  1, 2: gives H; destruct towards; solve [easy | apply K].
  all: gives H; eexists; split; [|exact Hv]; eauto.
Qed.

Lemma stops_at_most towards reach v : stops at_most towards reach v = true ->
  short_of towards reach v.
Proof. destruct reach; simpl; auto; intros; now reals. Qed.
Lemma stops_less towards reach (v : Q) : stops less towards reach v = true ->
  exists x, sign towards * x < sign towards * v /\ short_of towards reach x.
Proof.
  destruct reach as [|x|]; simpl; [easy | |]; intros H.
  - exists x. reals. lra.
  - exists (v - sign towards). destruct towards; simpl; lra.
Qed.

Theorem check_report_sound P claims subject name how v t answer : holds P claims subject ->
  check_report subject name how v t answer = pass ->
  report_is (figure_stops P subject name Lower) (figure_stops P subject name Upper) how v t answer.
Proof.
  intros Hholds H. take H least Hleast. take H most Hmost. apply rule_ok, andb_prop in H as [_ H].
  pose proof (fun v => extent_sound _ _ _ _ _ _ v Hholds Hleast) as Hlow.
  pose proof (fun v => extent_sound _ _ _ _ _ _ v Hholds Hmost) as Hhigh.
  assert (stops less Lower least (v + t) = true -> exists x, v + t < x /\
    figure_stops P subject name Lower x) as Hhigher.
  { intros (x & Hx & K)%stops_less. exists x. split; auto. revert Hx. simpl. reals. lra. }
  assert (stops less Upper most (v - t) = true -> exists x, x < v - t /\
    figure_stops P subject name Upper x) as Hlower.
  { intros (x & Hx & K)%stops_less. exists x. split; auto. revert Hx. simpl. reals. lra. }
  unfold report_is. destruct how as [[]| | |], answer; try discriminate H; auto;
    try (apply orb_prop in H as []; now auto); try apply andb_prop in H as [? H];
    rewrite <- ?Q2R_plus, <- ?Q2R_minus; auto using stops_at_most.
Qed.
