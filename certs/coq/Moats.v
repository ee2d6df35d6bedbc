(* The rules for moats, and why a forest pays for them. *)
From Covroute Require Export Loads Nest.

Section Moats.
Context (G : network).

Definition homes (t : table chain) (nest : list moat) : table chain :=
  of_list Outside (flat_map (fun m => map (fun v => (v, get Outside t (moat_id m)))
                                          (moat_vertices m)) nest).

Definition nest_loads (nest : list moat) : loads :=
  let t := chains nest in
  spread G (get Outside (homes t nest)) (entering t) (flat_map moat_vertices nest).

Definition well_nested (nest : list moat) : bool :=
  let known := set_of (map moat_id nest) in
  forallb (fun m => match moat_parent m with
                    | None => true
                    | Some k => (moat_id m <? k)%positive && get false known k
                    end) nest
  && distinct (flat_map moat_vertices nest) && distinct (map moat_id nest).

(* A `family` moat separates one of Q's groups just when it separates two vertices that they tie. *)
Definition cuts (t : ties) (root : option vertex) (home : table chain)
                (witness : positive -> vertex * vertex) (m : moat) : bool :=
  (moat_value m =? 0) ||
  let '(u, v) := witness (moat_id m) in
  let u := match root with Some r => r | None => u end in
  tied t u v && negb (holds (moat_id m) (get Outside home u))
             && holds (moat_id m) (get Outside home v).

Definition nest_fault t root (hint : list moat -> positive -> vertex * vertex) nest : fault :=
  require (well_nested nest) Nesting ;;
  require (forallb (fun m => 0 <=? moat_value m) nest) Sign ;;
  require (forallb (cuts t root (homes (chains nest) nest) (hint nest)) nest) Cut.

Definition moats_worth (nests : list (list moat)) : Z := sum (sum moat_value) nests.

Context (P : proper G) (pairs : list (vertex * vertex)) (F : edge -> bool)
        (forest : is_forest G pairs F) (t : ties) (ties_hold : respects (together G F) t).

Notation around nest v := (get Outside (homes (chains nest) nest) v).

Lemma around_cases nest v : around nest v = Outside \/
  In v (flat_map moat_vertices nest) /\ exists i, around nest v = get Outside (chains nest) i.
Proof.
  edestruct (@get_of_list chain) as [H|H]; [left; exact H|right].
  apply in_flat_map in H as (m & Hm & H). apply in_map_iff in H as (u & [= -> E] & Hu).
  split; [apply in_flat_map|]; eauto.
Qed.

Lemma around_faithful nest v : NoDup (map moat_id nest) -> faithful nest (around nest v).
Proof.
  intro D. destruct (around_cases nest v) as [->|(_ & i & ->)];
    auto using outside_faithful, chains_faithful.
Qed.

Definition moat_load nest m e d := enters (around nest (tail G e d)) (around nest (head G e d)) m.

(* The table holds at least what the moats put on each arc. *)
Lemma moat_loads_counted nest e d :
  NoDup (map moat_id nest) -> (forall m, In m nest -> 0 <= moat_value m) -> In e (edges G) ->
  sum (fun m => moat_load nest m e d) nest <= arc_load (nest_loads nest) e d.
Proof.
  intros D S He. etransitivity; [apply entering_covers; auto using around_faithful|].
  apply (spread_covers G (get Outside _)); auto. intros u v _ N.
  destruct (around_cases nest v) as [->|[]]; easy.
Qed.

(* What the forest's edge e meets: the arc directed away from the root, or else both arcs. *)
Definition met (root : option vertex) (e : edge) (load : bool -> Z) : Z :=
  match root with
  | Some r => load (direction G F (fun _ => r) e)
  | None => load true + load false
  end.

Lemma met_sum {A} root e (f : A -> bool -> Z) g l : (forall d, sum (fun x => f x d) l <= g d) ->
  sum (fun x => met root e (f x)) l <= met root e g.
Proof. intro H. destruct root; simpl; [apply H|]. rewrite sum_add. now apply Z.add_le_mono. Qed.

Lemma moat_is_crossed root nest witness m : NoDup (map moat_id nest) ->
  cuts t root (homes (chains nest) nest) witness m = true ->
  moat_value m <= sum (fun e => met root e (moat_load nest m e)) (edges_in G F).
Proof.
  intros D C.
  assert (Pos : forall e, 0 <= met root e (moat_load nest m e)).
  { intro e. unfold met, moat_load, enters. destruct root; lia. }
  apply orb_prop in C as [C|C]; [apply Z.eqb_eq in C; rewrite C; now apply sum_nonneg|].
  destruct (witness _) as [u0 v]. set (u := match root with Some r => r | None => u0 end) in *.
  cbv zeta in C. rewrite !andb_true_iff, negb_true_iff, <- not_true_iff_false in C.
  rewrite !holds_spec in C by now apply around_faithful. destruct C as [[T Out] Ins].
  apply (tied_related (together G F)) in T; [|easy].
  etransitivity; [|apply (directed_climb G pairs F forest (edges_distinct G P) (fun _ => u)
                            (fun x => value_in (around nest x) m) _ v); auto].
  - unfold value_in. destruct (member_spec (moat_id m) (ids (around nest u))),
      (member_spec (moat_id m) (ids (around nest v))); tauto || lia.
  - intros e _ _. unfold met, moat_load, enters, u.
    destruct root; [|destruct (direction _ _ _ _); simpl]; lia.
Qed.

Lemma forest_pays_moats root hint nests : each (nest_fault t root hint) nests = None ->
  moats_worth nests <=
  sum (edge_load (Moats root nests) (add_all nest_loads nests)) (edges_in G F).
Proof.
  intro H. apply Z.le_trans with
    (sum (fun nest => sum (fun e => met root e (arc_load (nest_loads nest) e)) (edges_in G F))
         nests).
  - apply sum_le. intros nest Hn. apply (each_holds _ _ H) in Hn. next Hn as W. next Hn as S.
    apply required in Hn. rewrite forallb_forall in S, Hn. setoid_rewrite Z.leb_le in S.
    apply andb_prop in W as [_ D]. apply distinct_sound in D.
    etransitivity; [apply sum_le; intros m Hm; eapply moat_is_crossed; eauto|].
    rewrite sum_swap. apply sum_le. intros e He. apply filter_In in He as [He _].
    apply met_sum. intro d. now apply moat_loads_counted.
  - rewrite sum_swap. apply sum_le. intros e _.
    transitivity (met root e (arc_load (add_all nest_loads nests) e)).
    + apply met_sum. intro d. now rewrite arc_load_add_all.
    + destruct root; [apply arc_within_edge|reflexivity].
Qed.

End Moats.
