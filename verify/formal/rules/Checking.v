(** How rules are written: a check gives a result, or the name of the first rule that is broken. *)
From Coq Require Export String Bool Qabs Qminmax.
From Tailproof Require Export Statement.
From Coq Require Export List.

Inductive result (A : Type) := Ok (a : A) | Broken (rule : string).
Arguments Ok {A}.
Arguments Broken {A} rule%string.
Notation pass := (Ok tt).

Definition bind {A B} (r : result A) (next : A -> result B) : result B :=
  match r with Ok a => next a | Broken rule => Broken rule end.
Notation "'do' x <- r ; next" := (bind r (fun x => next))
  (at level 200, x pattern, r at level 100, next at level 200).
Notation "r ;; next" :=
  (bind r (fun _ : unit => next)) (at level 100, next at level 200, right associativity).

Definition rule (name : string) (obeyed : bool) : result unit :=
  if obeyed then pass else Broken name.
Definition present {A} (name : string) (o : option A) : result A :=
  match o with Some a => Ok a | None => Broken name end.
Arguments rule name%string.
Arguments present {A} name%string.

Fixpoint each {A} (check : A -> result unit) (l : list A) : result unit :=
  match l with [] => pass | a :: rest => check a ;; each check rest end.

(** Two lists in step. The named rule is broken if their lengths differ. *)
Fixpoint each_pair {A B} (name : string) (check : A -> B -> result unit) (l : list A)
  (m : list B) :=
  match l, m with
  | [], [] => pass
  | a :: l, b :: m => check a b ;; each_pair name check l m
  | _, _ => Broken name
  end.
Arguments each_pair {A B} name%string.

Definition when_some {A} (o : option A) (check : A -> result unit) :=
  match o with Some a => check a | None => pass end.
Definition all_of {A} (o : option A) (test : A -> bool) :=
  match o with Some a => test a | None => true end.
Definition is_some {A} (o : option A) := if o then true else false.
Definition is_empty {A} (l : list A) := match l with [] => true | _ => false end.
Definition to_list {A} (o : option A) := match o with Some a => [a] | None => [] end.

(** Rationals. [Qred] cancels common factors, which only keeps the numbers short. *)
Definition at_most (a b : Q) : bool := Qle_bool a b.
Definition less (a b : Q) : bool := negb (Qle_bool b a).
Definition equal (a b : Q) : bool := Qeq_bool a b.
Infix "<=?" := at_most (at level 70) : Q_scope.
Infix "<?" := less (at level 70) : Q_scope.
Infix "=?" := equal (at level 70) : Q_scope.

Definition total {A} (f : A -> Q) (l : list A) : Q :=
  fold_right (fun a rest => Qred (f a + rest)) 0%Q l.
Definition unit_towards (e : side) : Q := match e with Lower => -1 | Upper => 1 end.
