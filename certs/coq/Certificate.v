(* The part of a certificate that proves its bound, and the hints that the checker asks for. The
   theorem holds whatever these are, so the code that makes them is not trusted. *)
From Covroute Require Export Network.

Record moat := {
  moat_id : positive;
  moat_value : Z;
  moat_parent : option positive;
  moat_vertices : list vertex
}.

Record potential := {
  root_rank : option positive; (* None stands for the star *)
  target : vertex;
  heights : list (vertex * Z)
}.

Record leader := { rank : positive; site : vertex; leader_price : Z; owned : list potential }.

(* [Moats] joins all of a step's `family` blocks for one packet set, or its `rooted` blocks for one
   set and root. Each nest is the moats of one of those blocks. *)
Inductive block :=
| Moats (root : option vertex) (nests : list (list moat))
| Potentials (unit : Z) (leaders : list leader).

(* A step's blocks, by packet set. *)
Definition step := list (list packet * list block).

Inductive proof :=
| Leaf (line : positive) (blocks : step)
| Prune (line : positive) (blocks : step) (next : proof)
| SplitEdge (e : edge) (Q : list packet) (yes no : proof)
| SplitTie (u v : vertex) (Q : list packet) (yes no : proof).

Inductive argument := Version1 (blocks : step) | Version2 (cases : proof).

(* Costs are multiplied by the first scale and weights by the second, which makes them integers.
   Each value and unit in the argument has been multiplied by both. *)
Record evidence := { cost_scale : positive; weight_scale : positive; reasons : argument }.

Record hints := {
  (* From the sinks, their representatives, a root and a nest: for each moat, a vertex outside it
     and one inside it that are tied. *)
  cut_hint : list vertex -> (vertex -> vertex) -> option vertex -> list moat ->
             positive -> vertex * vertex;
  (* From each packet's room and the loads: how much of each load goes to each of its packets. *)
  split_hint : (packet -> Z) -> list (list packet * Z) -> list (list Z);
  (* From arcs with lengths, and sources: the distances that are below a limit. *)
  distance_hint : list (vertex * vertex * Z) -> list vertex -> Z -> list (vertex * Z)
}.

Inductive rule :=
| Instance | Names | Served | Cost | Nesting | Sign | Cut | Capacity | Bound
| Heights | Target | LeafValue | InStep (line : positive) (broken : rule).

(* The first rule that is broken, if any. *)
Definition fault := option rule.

Definition require (holds : bool) (r : rule) : fault := if holds then None else Some r.

Notation "a ;; b" := (match a with None => b | Some broken => Some broken end)
  (at level 100, right associativity).

Fixpoint each {A} (test : A -> fault) (l : list A) : fault :=
  match l with [] => None | x :: l => test x ;; each test l end.

Lemma both_hold {A} (a b : option A) : (a ;; b) = None -> a = None /\ b = None.
Proof. now destruct a. Qed.

Lemma required holds r : require holds r = None -> holds = true.
Proof. now destruct holds. Qed.

Lemma each_holds {A} test (l : list A) : each test l = None -> forall x, In x l -> test x = None.
Proof.
  induction l; simpl; [easy|]. intros H x. apply both_hold in H as []. intros [<-|]; auto.
Qed.

(* [next H as K] takes the first requirement off H. *)
Tactic Notation "next" hyp(H) "as" ident(K) :=
  apply both_hold in H as [K H]; try apply required in K.
