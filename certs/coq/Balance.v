(* The balance of an edge. A hint proposes a split of the loads, and no packet takes more than it
   has room for. So a poor hint lowers the balance, and a maximum flow gives the exact one. *)
From Covroute Require Export Certificate.

Section Balance.
Context (room : packet -> Z) (hint : (packet -> Z) -> list (list packet * Z) -> list (list Z)).

(* Gives each packet its amount, as far as there is room, and adds what was given to [given]. *)
Fixpoint pour (Q : list packet) (amounts : list Z) (used : table Z) (given : Z) : table Z * Z :=
  match Q, amounts with
  | p :: Q, a :: amounts =>
      if a =? 0 then pour Q amounts used given else
      let old := get 0 used p in
      let a := Z.min a (room p - old) in
      if 0 <? a then pour Q amounts (set 0 used p (old + a)) (given + a)
      else pour Q amounts used given
  | _, _ => (used, given)
  end.

Fixpoint overload (loads : list (list packet * Z)) (split : list (list Z)) (used : table Z) : Z :=
  match loads with
  | [] => 0
  | (Q, load) :: loads =>
      let '(used, given) := pour Q (hd [] split) used 0 in
      Z.max 0 (load - given) + overload loads (tl split) used
  end.

(* Paying for a packet fills it. *)
Definition balance (paid : list packet) (loads : list (list packet * Z)) : Z :=
  let '(used, payment) := pour paid (map room paid) Empty 0 in
  payment - overload loads (hint (fun p => room p - get 0 used p) loads) used.

(* K is the packets that the edge carries. *)
Context (K : list packet) (K_distinct : NoDup K) (room_nonneg : forall p, In p K -> 0 <= room p).

Definition fits (used : table Z) := forall p, In p K -> get 0 used p <= room p.
Definition filled (used : table Z) := sum (get 0 used) K.

Lemma pour_fills Q : forall amounts used given used' given',
  pour Q amounts used given = (used', given') -> fits used ->
  fits used' /\ filled used <= filled used' /\
  (incl Q K -> given' - given <= filled used' - filled used).
Proof.
  induction Q as [|p Q IH]; intros [|a amounts] used given used' given' H Fit; cbn [pour] in H;
    try (injection H as <- <-; intuition lia).
  set (x := Z.min a _) in H.
  destruct (a =? 0); [|destruct (Z.ltb_spec 0 x)]; apply IH in H as (Fit' & Up & Paid); auto.
  1, 4: repeat split; auto; intro S; now apply incl_cons_inv in S as [_ S%Paid].
  - set (more := set 0 used p _) in *.
    assert (filled used <= filled more).
    { apply sum_le. intros q _. unfold more. rewrite get_set.
      destruct (Pos.eqb_spec q p) as [->|]; lia. }
    split; [easy|]. split; [lia|]. intro S. apply incl_cons_inv in S as [Hp S].
    enough (filled more = filled used + x) by (apply Paid in S; lia).
    unfold filled, more.
    rewrite (sum_change _ (get 0 used) K p), get_set, Pos.eqb_refl; auto; [lia|].
    intros q _ N. rewrite get_set. now destruct (Pos.eqb_spec q p).
  - intros q Hq. rewrite get_set. destruct (Pos.eqb_spec q p) as [->|]; [lia|auto].
Qed.

Definition borne (load : list packet * Z) : Z := if subset (fst load) K then snd load else 0.

Lemma overload_covers loads : forall split used, fits used ->
  filled used + sum borne loads <= sum room K + overload loads split used.
Proof.
  induction loads as [|[Q load] loads IH]; intros split used Fit; cbn [overload]; sums.
  - apply Z.add_le_mono_r, sum_le, Fit.
  - destruct (pour _ _ _ _) as [used' given] eqn:E.
    apply pour_fills in E as (Fit' & Up & Paid); [|easy]. specialize (IH (tl split) used' Fit').
    unfold borne at 1. cbn [fst snd]. destruct (subset_spec Q K) as [S%Paid|]; lia.
Qed.

(* An edge costs at least its balance, plus the loads of the sets that it carries. *)
Lemma edge_pays_loads paid loads :
  incl paid K -> balance paid loads + sum borne loads <= sum room K.
Proof.
  intro S. unfold balance. destruct (pour _ _ _ _) as [used payment] eqn:E.
  apply pour_fills in E as (Fit & _ & Paid); [|exact room_nonneg]. apply Paid in S.
  assert (filled Empty = 0) by now apply sum_zero.
  pose proof (overload_covers loads (hint (fun p => room p - get 0 used p) loads) used Fit). lia.
Qed.

End Balance.
