(** A verdict on a reported polygon is true of the true region. *)
From Tailproof Require Export Reports RegionClaims.
Open Scope R_scope.

Definition in_boxes (boxes : list box) (z : point) := exists b, In b boxes /\ in_box b z.
Definition sized (b : box) := 0 <= within_x b /\ 0 <= within_y b.

Lemma in_point_box a z : in_box (point_box a) z <-> z = real_point a.
Proof.
  destruct z as [x y]. unfold in_box, real_point. simpl. reals. rewrite !abs_at_most.
  split; [intros; f_equal | intros [= -> ->]]; lra.
Qed.
Lemma in_point_boxes l z : in_boxes (map point_box l) z <-> listed l z.
Proof.
  split.
  - intros (b & ([x y] & <- & H)%in_map_iff & K%in_point_box). now exists x, y.
  - intros (x & y & H & K). exists (point_box (x, y)).
    split; [now apply in_map | now apply in_point_box].
Qed.
Lemma hull_point_boxes l z : hull (in_boxes (map point_box l)) z <-> hull (listed l) z.
Proof. split; apply hull_within; intros y H; now apply hull_point, in_point_boxes. Qed.
Lemma point_boxes_sized l b : In b (map point_box l) -> sized b.
Proof. intros (a & <- & _)%in_map_iff. split; simpl; reals; lra. Qed.

Lemma hull_average {I} A (weight : I -> R) (z : I -> point) l :
  (forall i, In i l -> 0 <= weight i /\ hull A (z i)) ->
  exists m, (0 < sum weight l -> hull A m) /\
    sum weight l * fst m = sum (fun i => weight i * fst (z i)) l /\
      sum weight l * snd m = sum (fun i => weight i * snd (z i)) l.
Proof.
  induction l as [|i l IH]; intros H; [exists (0, 0); simpl; repeat split; intros; lra|].
  destruct IH as (m & Hm & Hx & Hy); auto with datatypes. destruct (H i (in_eq _ _)) as [Hw Hz].
  rewrite !sum_cons, <- Hx, <- Hy.
  assert (0 <= sum weight l) as [K|K]
    by (apply sum_nonnegative; intros; apply H; auto with datatypes).
  - exists ((weight i * fst (z i) + sum weight l * fst m) / (weight i + sum weight l),
            (weight i * snd (z i) + sum weight l * snd m) / (weight i + sum weight l)).
    split; [intros _; apply (hull_weighted A (z i) m (weight i) (sum weight l)); auto | split];
      simpl; try field; lra.
  - exists (z i). rewrite <- K. repeat split; auto; lra.
Qed.

(** Where two intervals overlap, as a share of the second one's half-width. *)
Lemma overlap_at x t x' t' : 0 <= t -> Rabs (x - x') <= t + t' -> 0 <= t' ->
  exists share, -1 <= share <= 1 /\ Rabs (x' + share * t' - x) <= t.
Proof.
  intros Ht H%abs_at_most Ht'.
  destruct (Rlt_dec 0 (t + t')) as [K|K]; [|exists 0; rewrite abs_at_most; lra].
  exists ((x - x') / (t + t')). pose proof (quotient (x - x') _ K).
  assert (-1 <= (x - x') / (t + t') <= 1) by (split; nra). split; auto. apply abs_at_most.
  split; nra.
Qed.

Lemma meets_mixture_sound boxes b mixture : sized b -> (forall b, In b boxes -> sized b) ->
  meets_mixture boxes b mixture = true -> exists z, in_box b z /\ hull (in_boxes boxes) z.
Proof.
  intros [Bx By] Hsized [[Hall Hsum]%andb_prop [Hx Hy]%andb_prop]%andb_prop.
  set (chosen (entry : nat * Q) := nth (fst entry) boxes (point_box (0, 0)%Q)).
  assert (forall entry, In entry mixture -> In (chosen entry) boxes /\ 0 <= snd entry) as Hentry.
  { intros [i w] [Hi%Nat.ltb_lt Hw]%(forallb_in _ _ _ Hall)%andb_prop. reals. split; auto.
    now apply nth_In. }
  assert (forall part,
    Q2R (total (fun '(i, w) => (w * part (nth i boxes (point_box (0, 0))))%Q) mixture) =
    sum (fun entry : nat * Q => snd entry * Q2R (part (chosen entry))) mixture) as Hmixed.
  { intros. rewrite Q2R_total. apply sum_ext. intros [] _. now reals. }
  cbn [box_x box_y within_x within_y] in Hx, Hy. reals. rewrite !Hmixed in Hx, Hy.
  rewrite Q2R_total in Hsum.
  apply overlap_at in Hx as (sx & Sx & Hx), Hy as (sy & Sy & Hy); auto.
  2, 3: apply sum_nonnegative; intros entry [[]%Hsized ?]%Hentry; now apply Rmult_le_pos.
  destruct (hull_average (in_boxes boxes) (fun entry : nat * Q => Q2R (snd entry))
    (fun entry => let c := chosen entry in
      (box_x c + sx * within_x c, box_y c + sy * within_y c)) mixture) as (m & Hm & Mx & My).
  { intros entry [Hin Hw]%Hentry. split; auto. apply hull_point. exists (chosen entry). split; auto.
    destruct (Hsized _ Hin). split; simpl; apply abs_at_most; split; nra. }
  rewrite Hsum, Rmult_1_l in Mx, My. exists m. split; [|apply Hm; lra].
  split; [rewrite Mx; eapply Rle_trans, Hx | rewrite My; eapply Rle_trans, Hy]; right; do 2 f_equal;
    (match goal with |- _ = ?a + _ => rewrite <- (Rmult_1_l a) end); rewrite sum_linear;
      apply sum_ext; intros; simpl; lra.
Qed.

Lemma farthest_bounds direction b z :
  in_box b z -> farthest Lower direction b <= along direction z <= farthest Upper direction b.
Proof.
  intros [Hx%abs_at_most Hy%abs_at_most]. unfold farthest, dot, along. cbn [fst snd]. reals. simpl.
  cases; split; nra.
Qed.

Lemma beyond_all_sound boxes direction b z : beyond_all boxes direction b = true -> in_box b z ->
  ~ hull (in_boxes boxes) z.
Proof.
  intros H Hb%(farthest_bounds direction) Hz.
  enough (along direction z < farthest Lower direction b) by lra. clear Hb.
  induction Hz
    as [z (c & Hc%(forallb_in _ _ _ H)%less_true & K%(farthest_bounds direction))|x y x' y' t _ IH _
    IH' Ht]; [lra|].
  replace (along _ _) with (t * along direction (x, y) + (1 - t) * along direction (x', y'))
    by (unfold along; simpl; lra).
  destruct (Rle_dec (along direction (x, y)) (along direction (x', y'))); nra.
Qed.

Lemma check_geometry_sound name boxes hull_ boxes' hull' shown :
  (forall b, In b boxes -> sized b) -> (forall b, In b hull_ -> sized b) ->
    check_geometry name boxes hull_ boxes' hull' shown = pass ->
  (shows_true shown = true -> forall b, In b boxes -> exists z, in_box b z /\
    hull (in_boxes hull_) z) /\
  (shows_false shown = true -> exists b, In b boxes' /\ forall z, in_box b z ->
    ~ hull (in_boxes hull') z).
Proof.
  intros S1 S2 H.
  destruct shown as [[mixtures|i direction]|]; simpl in *; split; try discriminate; intros _.
  - intros b Hb. destruct (each_pair_ok _ _ _ _ H _ Hb) as (mixture & _ & K%rule_ok).
    eapply meets_mixture_sound; eauto.
  - take H b Hb. apply rule_ok in H. exists b.
    split; [eapply nth_error_In; eauto | intros; eapply beyond_all_sound; eauto].
Qed.

Lemma at_corners_sound vertices boxes :
  forallb (fun b => existsb (overlap b) (map point_box vertices)) boxes = true <->
  forall b, In b boxes -> exists z, in_box b z /\ listed vertices z.
Proof.
  assert (forall b a, overlap b (point_box a) = true <-> in_box b (real_point a)) as K.
  { intros b a. unfold overlap, in_box.
    cbn [point_box real_point box_x box_y within_x within_y fst snd].
    rewrite (Rabs_minus_sym (fst a)), (Rabs_minus_sym (snd a)).
    destruct (at_most _ _) eqn:Hx; [destruct (at_most (Qabs (box_y b - _)) _) eqn:Hy|]; reals;
      simpl; split; intros; try easy; lra. }
  rewrite forallb_forall. split; intros H b Hb%H.
  - apply existsb_exists in Hb as (c & ([x y] & <- & Hin)%in_map_iff & Hc%K). eexists. split; eauto.
    now exists x, y.
  - destruct Hb as (z & Hz & x & y & Hin & ->). apply existsb_exists. exists (point_box (x, y)).
    split; [now apply in_map | now apply K].
Qed.

Theorem check_polygon_sound (region_ :
  point -> Prop) vertices inner how boxes answer inside covers :
  (forall z, hull (listed (default vertices inner)) z -> region_ z) ->
    (forall z, region_ z -> hull (listed vertices) z) ->
  check_polygon vertices inner how boxes answer inside covers = pass ->
    polygon_is region_ vertices how boxes answer.
Proof.
  intros Hinner Houter H. skip H. step H Hboxes. apply then_ok in H as [Hinside H].
  apply then_ok in H as [Hcovers H%rule_ok].
  assert (forall b, In b boxes -> sized b) as Hsized.
  { apply andb_prop in Hboxes as [_ K]. intros b Hb%(forallb_in _ _ _ K). now reals. }
  apply check_geometry_sound in Hinside as [I1 I0], Hcovers as [C1 C0];
    eauto using point_boxes_sized.
  set (is_inside := forall b, In b boxes -> exists z, in_box b z /\ region_ z).
  set (is_covered := forall z, region_ z -> hull (in_boxes boxes) z).
  assert (shows_true inside = true -> is_inside).
  { intros K b (z & Hz & Hhull%hull_point_boxes)%(I1 K). eauto. }
  assert (shows_false inside = true -> ~ is_inside).
  { intros (b & Hb & K)%I0 Hall. destruct (Hall b Hb) as (z & Hz & Hr).
    apply (K z Hz), hull_point_boxes. auto. }
  assert (shows_true covers = true -> is_covered).
  { intros K z Hz%Houter. revert z Hz. apply hull_within. intros z (x & y & Hin & ->).
    destruct (C1 K _ (in_map point_box _ _ Hin)) as (z & ->%in_point_box & Hz). exact Hz. }
  assert (shows_false covers = true -> ~ is_covered).
  { intros (b & (a & <- & Ha)%in_map_iff & K)%C0 Hall.
    apply (K (real_point a)); [now apply in_point_box|]. auto using hull_listed. }
  pose proof (at_corners_sound vertices boxes) as Hcorners. clear I1 I0 C1 C0.
  destruct how, answer; try discriminate H; unfold polygon_is; fold (in_boxes boxes);
    fold is_inside is_covered;
    rewrite ?andb_true_iff, ?orb_true_iff, ?negb_true_iff, <- ?not_true_iff_false in H; tauto.
Qed.
