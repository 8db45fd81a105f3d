(** Plane geometry: what lies within every side of a polygon is in the convex hull of its
    vertices. *)
From Tailproof Require Export Regions Arithmetic.
Open Scope R_scope.

Definition real_point (a : vector) : point := (Q2R (fst a), Q2R (snd a)).
Definition along (direction : vector) (z : point) := fst direction * fst z + snd direction * snd z.
Definition within_side (z : point) (side : vector * vector) :=
  along (fst side) z <= along (fst side) (real_point (snd side)).

Lemma Q2R_dot a b : Q2R (dot a b) = along a (real_point b).
Proof. unfold dot. now reals. Qed.

Lemma hull_listed l a : In a l -> hull (listed l) (real_point a).
Proof. destruct a as [x y]. intros H. apply hull_point. now exists x, y. Qed.

Lemma hull_between A a b t z : hull A a -> hull A b -> 0 <= t <= 1 ->
  fst z = t * fst a + (1 - t) * fst b -> snd z = t * snd a + (1 - t) * snd b -> hull A z.
Proof. destruct a, b, z. simpl. intros Ha Hb Ht -> ->. now apply hull_mix. Qed.

(** A mixture of two points whose weights need not sum to 1. *)
Lemma hull_weighted A a b u v z : hull A a -> hull A b -> 0 <= u -> 0 <= v -> 0 < u + v ->
  (u + v) * fst z = u * fst a + v * fst b -> (u + v) * snd z = u * snd a + v * snd b -> hull A z.
Proof.
  intros Ha Hb Hu Hv H Hx Hy. apply (hull_between A a b (u / (u + v))); auto.
  - pose proof (quotient u _ H). split; nra.
  - apply (Rmult_eq_reg_l (u + v)); [rewrite Hx; field|]; lra.
  - apply (Rmult_eq_reg_l (u + v)); [rewrite Hy; field|]; lra.
Qed.

Lemma hull_within (A B : point -> Prop) : (forall z, A z -> hull B z) -> forall z, hull A z ->
  hull B z.
Proof. intros H z Hz. induction Hz; auto using hull_mix. Qed.

(** Twice the signed area of the triangle a, b, z: positive when z is to the left of the line from a
    to b. *)
Definition area (a b z : point) :=
  (fst b - fst a) * (snd z - snd a) - (snd b - snd a) * (fst z - fst a).

Lemma in_triangle A a b c z : hull A a -> hull A b -> hull A c ->
  0 < area a b z -> 0 <= area b c z -> 0 <= area c a z -> hull A z.
Proof.
  intros Ha Hb Hc Hab Hbc Hca. set (u := area a b z) in *. set (v := area b c z) in *.
  set (w := area c a z) in *.
  set (m := ((u * fst c + v * fst a) / (u + v), (u * snd c + v * snd a) / (u + v))).
  assert (hull A m) as Hm by (apply (hull_weighted A c a u v); auto; simpl; try field; lra).
  assert ((u + v) * fst m = u * fst c + v * fst a) as Hx by (simpl; field; lra).
  assert ((u + v) * snd m = u * snd c + v * snd a) as Hy by (simpl; field; lra).
  apply (hull_weighted A m b (u + v) w); auto; try lra; rewrite ?Hx, ?Hy; unfold u, v, w, area;
    ring.
Qed.

Definition left_of (z : point) (edge : vector * vector) :=
  0 <= area (real_point (fst edge)) (real_point (snd edge)) z.

Lemma within_edge z edge : within_side z (side_of_edge edge) -> left_of z edge.
Proof. unfold within_side, left_of, along, area. simpl. reals. lra. Qed.

(** Going round the fan of triangles at a, the point z is in the first whose far side it is not left
    of. *)
Lemma in_fan A a z rest : hull A (real_point a) -> forall b,
  (forall c, In c (b :: rest) -> hull A (real_point c)) ->
  0 < area (real_point a) (real_point b) z -> Forall (left_of z) (edges b rest a) -> hull A z.
Proof.
  intros Ha. induction rest as [|c rest IH]; intros b Hin Hab H; simpl in H;
    inversion_clear H as [|? ? Hb Hrest].
  - unfold left_of, area in *. simpl in *. lra.
  - destruct (Rlt_dec 0 (area (real_point a) (real_point c) z)) as [K|K];
      [apply (IH c); auto with datatypes|].
    apply (in_triangle A (real_point a) (real_point b) (real_point c)); auto with datatypes.
    unfold area in *. lra.
Qed.

Lemma on_line a b z : area a b z = 0 -> fst a <> fst b \/ snd a <> snd b ->
  exists t, z = (t * fst a + (1 - t) * fst b, t * snd a + (1 - t) * snd b).
Proof.
  destruct a as [ax ay], b as [bx by_], z as [x y]. unfold area; simpl. intros H [K|K].
  - exists ((x - bx) / (ax - bx)). f_equal; [field; lra|].
    apply (Rmult_eq_reg_l (ax - bx)); [field_simplify|]; lra.
  - exists ((y - by_) / (ay - by_)). f_equal; [|field; lra].
    apply (Rmult_eq_reg_l (ay - by_)); [field_simplify|]; lra.
Qed.

Lemma last_cons {A} (l : list A) : forall a b, last (a :: l) b = last l a.
Proof.
  induction l as [|c l IH]; intros a b; auto. change (last (c :: l) b = last (c :: l) a).
  now rewrite !IH.
Qed.
Lemma last_edge rest : forall b a, In (last rest b, a) (edges b rest a).
Proof. induction rest as [|c rest IH]; intros b a; [now left|]. right. now rewrite last_cons. Qed.

Theorem sides_sound vertices all_sides z : sides vertices = Ok all_sides ->
  (forall side, In side all_sides -> within_side z side) -> hull (listed vertices) z.
Proof.
  intros H Hz. rewrite <- Forall_forall in Hz. destruct vertices as [|a [|b rest]]; [easy| |].
  { gives H. rewrite !Forall_cons_iff in Hz. unfold within_side, along in Hz. simpl in Hz.
    autorewrite with reals in Hz.
    replace z with (real_point a); [apply hull_listed; now left|].
    destruct z; unfold real_point; simpl in *. f_equal; lra. }
  unfold sides in H. step H Horder. apply andb_prop in Horder as [Hrises _].
  assert (fst (real_point a) <> fst (real_point b) \/ snd (real_point a) <> snd (real_point b))
    as Hdistinct.
  { apply orb_prop in Hrises as [K|K]; simpl in *; reals; lra. }
  assert (forall t, 0 <= t <= 1 -> hull (listed (a :: b :: rest))
    (t * fst (real_point a) + (1 - t) * fst (real_point b),
      t * snd (real_point a) + (1 - t) * snd (real_point b))) as Hsegment.
  { intros t Ht.
    apply hull_mix; auto; [apply (hull_listed _ a) | apply (hull_listed _ b)]; simpl; auto. }
  destruct rest as [|c rest]; cbn [is_empty] in H.
  - (* Two vertices: z is on their line, and between them. *)
    gives H. cbn [edges map app] in Hz. rewrite !Forall_cons_iff in Hz.
    destruct Hz as (H1%within_edge & H2%within_edge & H3 & H4 & _).
    destruct (on_line (real_point a) (real_point b) z) as [t ->];
      [unfold left_of, area in *; simpl in *; lra | auto |].
    apply Hsegment. unfold within_side, along in H3, H4. simpl in *.
    autorewrite with reals in H3, H4.
    remember (Rsqr (fst b - fst a) + Rsqr (snd b - snd a)) as d eqn:Hd. unfold Rsqr in Hd.
    assert (0 < d) by (subst d; destruct Hdistinct as [K|K]; apply not_eq_sym, Rminus_eq_contra,
      Rsqr_pos_lt in K;
      pose proof (Rle_0_sqr (fst b - fst a)); pose proof (Rle_0_sqr (snd b - snd a));
        unfold Rsqr in *; lra).
    assert (0 <= t * d /\ 0 <= (1 - t) * d) as [] by (subst d; lra). split; nra.
  - (* More: z is strictly left of the first edge, or on its line and held there
      by the turns at its ends. *)
    step H Hturns. gives H. apply Forall_map, (Forall_impl _ (within_edge z)) in Hz.
    change (Forall (left_of z) ((a, b) :: edges b (c :: rest) a)) in Hz.
    apply Forall_cons_iff in Hz as [[Hab|Hab] Hz].
    { apply (in_fan _ a z (c :: rest)) with (b := b); auto; intros; apply hull_listed;
        auto with datatypes. }
    destruct (on_line _ _ z (eq_sym Hab) Hdistinct) as [t ->]. apply Hsegment.
    rewrite Forall_forall in Hz.
    pose proof (Hz _ (last_edge _ _ _)) as Hin.
    assert (left_of _ (b, c)) as Hout by (apply Hz; now left).
    remember (last (c :: rest) b) as y eqn:Hy. clear Hy Hz Hab Hsegment.
    cbn [edges map turns_left] in Hturns. apply andb_prop in Hturns as [Ha [Hb _]%andb_prop].
    apply less_true in Ha, Hb. rewrite Q2R_whole in Ha, Hb.
    match type of Ha with 0 < ?u => match type of Hb with 0 < ?v =>
      enough (0 <= (1 - t) * u /\ 0 <= t * v) as [] by (split; nra) end end.
    unfold left_of, area, cross in *. simpl in *. reals. lra.
Qed.
