(* The problem, and what a certificate claims about it. To know what is proved, read this file and
   the theorem [check_sound] at the end of Check.v. Nothing here depends on another of our files. *)
From Coq Require Import Bool List QArith.

(* Vertices, edges, packets and groups are named by the numbers 1, 2, ... *)
Notation vertex := positive (only parsing).
Notation edge := positive (only parsing).
Notation packet := positive (only parsing).
Notation group := positive (only parsing).

(* An undirected graph with costs, and the groups. Two edges may have the same ends, and an edge's
   two ends may be the same vertex. Demands may overlap in any way. Q is the rational numbers. *)
Record instance := {
  edges : list edge;
  end1 : edge -> vertex;
  end2 : edge -> vertex;
  edge_cost : edge -> Q;
  weight : packet -> Q;
  groups : list group;
  terminals : group -> list vertex;
  demand : group -> list packet
}.

(* A routing says, for each group and edge, whether the group uses the edge. The edges of a group
   need not form a tree. So a lower bound holds for trees too; and a routing can be cut down to
   trees at no extra cost. *)
Definition routing := group -> edge -> bool.

(* What a certificate states: its `route` lines, its `cost` and its `bound`. *)
Record claim := {
  routes : list (group * list edge);
  claimed_cost : Q;
  claimed_bound : Q
}.

Definition total {A} (f : A -> Q) (items : list A) : Q :=
  fold_right (fun item rest => f item + rest) 0 items.

Definition member (x : positive) (items : list positive) : bool := existsb (Pos.eqb x) items.

Section Problem.
Context (I : instance).

Definition joins (e : edge) (u v : vertex) : Prop :=
  (end1 I e = u /\ end2 I e = v) \/ (end1 I e = v /\ end2 I e = u).

(* There is a walk between the two vertices along edges of E. *)
Inductive connected (E : list edge) (u : vertex) : vertex -> Prop :=
| stay : connected E u u
| walk v e w : connected E u v -> In e E -> joins e v w -> connected E u w.

(* The edges that each group uses connect its terminals. *)
Definition valid (R : routing) : Prop :=
  forall g u v, In g (groups I) -> In u (terminals I g) -> In v (terminals I g) ->
    connected (filter (R g) (edges I)) u v.

(* The distinct packets on an edge: those demanded by the groups that use it. *)
Definition carried (R : routing) (e : edge) : list packet :=
  nodup Pos.eq_dec (flat_map (demand I) (filter (fun g => R g e) (groups I))).

(* The coverage cost. *)
Definition cost (R : routing) : Q :=
  total (fun e => edge_cost I e * total (weight I) (carried R e)) (edges I).

(* A group uses the edges that are listed for any group whose demand contains its own. *)
Definition routing_of (C : claim) : routing := fun g e =>
  existsb (fun '(other, listed) =>
             member e listed && forallb (fun p => member p (demand I other)) (demand I g))
          (routes C).

(* The certificate's routing is valid and has the stated cost, and no valid routing costs less than
   the bound. *)
Definition true_claim (C : claim) : Prop :=
  valid (routing_of C) /\
  cost (routing_of C) == claimed_cost C /\
  forall R, valid R -> claimed_bound C <= cost R.

(* No valid routing costs less than the certificate's. *)
Definition optimal (C : claim) : Prop :=
  forall R, valid R -> cost (routing_of C) <= cost R.

End Problem.
