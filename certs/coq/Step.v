(* The value of a `leaf` or a `prune`, and why no routing in its case costs less. *)
From Covroute Require Export Cases Moats Potentials Balance.

Record summary := { scoped : scope; content : block; worth : Z; arcs : loads }.

Definition load_of (b : summary) : edge -> Z := edge_load (content b) (arcs b).

(* For each edge, the packet set and the load of each block that loads it. *)
Definition listing (b : summary) : table (list (list packet * Z)) :=
  map_table (fun '(x, y) => let load := join_arcs (content b) (Z.of_N x) (Z.of_N y) in
                            if load =? 0 then [] else [(packets (scoped b), load)]) (arcs b).

Definition all_loads (blocks : list summary) :=
  fold_left (fun t b => merge (@app _) (listing b) t) blocks Empty.

Section Step.
Context (G : network) (H : hints) (c : case).

Definition summarise (s : scope) (b : block) : summary :=
  match b with
  | Moats _ nests => Build_summary s b (moats_worth nests) (add_all (nest_loads G) nests)
  | Potentials unit leaders =>
      let posts := map (post_of unit) leaders in
      Build_summary s b (potentials_worth (apart s) posts) (potentials_loads G (apart s) posts)
  end.

Definition summaries (blocks : step) : list summary :=
  flat_map (fun '(Q, l) => let s := scope_of G c Q in map (summarise s) l) blocks.

Definition block_fault (b : summary) : fault :=
  let s := scoped b in
  match content b with
  | Moats root nests =>
      let hint := cut_hint H (sinks s) (representative (group_ties s)) root in
      each (nest_fault (group_ties s) root hint) nests
  | Potentials unit leaders => potentials_fault (case_ties s) unit leaders
  end.

(* The balance of e, if the packets [more] were paid on it as well. *)
Definition balance_of (t : table (list (list packet * Z))) (more : list packet) (e : edge) : Z :=
  balance (capacity G e) (split_hint H) (more ++ get [] (paid c) e)
          (filter (fun x => negb (closed c (fst x) e)) (get [] t e)).

Definition value (blocks : list summary) t : Z :=
  sum worth blocks + sum (balance_of t []) (edges G).

Context (P : proper G) (R : routing) (V : valid G R) (T : true_case G R c).
Notation forest b := (forest_of G R (packets (scoped b))).

Lemma in_summaries b blocks :
  In b (summaries blocks) -> exists Q x, b = summarise (scope_of G c Q) x.
Proof. intros ([Q l] & _ & (x & <- & _)%in_map_iff)%in_flat_map. eauto. Qed.

Lemma forest_pays_directed Q unit leaders otherwise :
  let b := summarise (scope_of G c Q) (Potentials unit leaders) in
  let root := root_of G (forest b) (map (post_of unit) leaders) otherwise in
  block_fault b = None ->
  worth b <= sum (fun e => arc_load (arcs b) e (direction G (forest b) root e))
                 (edges_in G (forest b)).
Proof.
  intros b root OK. eapply forest_pays_potentials; [easy|now apply forest_exists| |].
  - now apply apart_holds.
  - eapply targets_hold; [|exact OK]. now apply case_ties_hold.
Qed.

(* How much more a block's load on its forest is than its worth. *)
Definition surplus (b : summary) : Z := sum (load_of b) (edges_in G (forest b)) - worth b.

Lemma forest_pays_block blocks b :
  In b (summaries blocks) -> block_fault b = None -> 0 <= surplus b.
Proof.
  intros (Q & [root nests|unit leaders] & ->)%in_summaries OK; apply Z.le_0_sub.
  - eapply forest_pays_moats; [easy|now apply forest_exists| |exact OK]. now apply group_ties_hold.
  - etransitivity; [apply (forest_pays_directed Q unit leaders id OK)|].
    apply sum_le. intros. apply arc_within_edge.
Qed.

Lemma sum_all_loads (f : list packet * Z -> Z) blocks e : (forall Q, f (Q, 0) = 0) ->
  sum f (get [] (all_loads blocks) e) = sum (fun b => f (packets (scoped b), load_of b e)) blocks.
Proof.
  intro Zero. unfold all_loads. induction blocks as [|b blocks IH] using rev_ind; [easy|].
  rewrite fold_left_app. cbn [fold_left]. rewrite get_merge, !sum_app, IH by auto using app_nil_r.
  sums. enough (sum f (get [] (listing b) e) = f (packets (scoped b), load_of b e)) by lia.
  unfold listing. set (item := fun '(x, y) => _).
  replace (@nil (list packet * Z)) with (item no_load)
    by (unfold item; now destruct (content b) as [[r|] nests|]).
  rewrite get_map. unfold item, load_of, edge_load, arc_load.
  destruct (get no_load (arcs b) e) as [x y]. cbv zeta.
  destruct (Z.eqb_spec (join_arcs (content b) (Z.of_N x) (Z.of_N y)) 0) as [->|]; sums;
    rewrite ?Zero; lia.
Qed.

(* What is left of an edge's cost, after its balance and the loads of the forests that it is in. *)
Definition spare (blocks : list summary) (more : list packet) (e : edge) : Z :=
  edge_price G R e - balance_of (all_loads blocks) more e -
  sum (fun b => if forest b e then load_of b e else 0) blocks.

Lemma spare_nonneg blocks more e :
  In e (edges G) -> incl more (carried G R e) -> 0 <= spare blocks more e.
Proof.
  intros He More. unfold spare, balance_of, edge_price. set (open := filter _ _).
  assert (balance (capacity G e) (split_hint H) (more ++ get [] (paid c) e) open +
          sum (borne (carried G R e)) open <= sum (capacity G e) (carried G R e)).
  { apply edge_pays_loads; [apply NoDup_nodup|eauto using capacity_nonneg|].
    apply incl_app; [easy|apply T]. }
  enough (sum (fun b => if forest b e then load_of b e else 0) blocks <=
          sum (borne (carried G R e)) open) by lia.
  unfold open, borne. rewrite sum_filter, sum_all_loads;
    [|intro Q; cbn [fst snd]; now destruct (subset _ _), (negb _)].
  apply sum_le. intros b _. cbn [fst snd]. destruct (forest b e) eqn:Fe.
  - rewrite (forest_not_closed G R c T) by now apply filter_In. apply forest_carries in Fe.
    now destruct (subset_spec (packets (scoped b)) (carried G R e)).
  - destruct (subset _ _), (negb _); try easy.
    etransitivity; [apply arc_load_nonneg|apply (arc_within_edge _ _ _ true)].
Qed.

Lemma accounts blocks :
  price G R =
    value blocks (all_loads blocks) + sum (spare blocks []) (edges G) + sum surplus blocks.
Proof.
  unfold price, value, spare, surplus. rewrite !sum_sub, sum_swap.
  rewrite (sum_ext (fun b => sum (load_of b) _)
                   (fun b => sum (fun e => if forest b e then load_of b e else 0) (edges G)));
    [lia|]. intros. apply sum_filter.
Qed.

Theorem value_is_lower_bound step : let blocks := summaries step in
  each block_fault blocks = None -> value blocks (all_loads blocks) <= price G R.
Proof.
  intros blocks OK. rewrite (accounts blocks).
  assert (0 <= sum (spare blocks []) (edges G)) by now apply sum_nonneg; intros; apply spare_nonneg.
  assert (0 <= sum surplus blocks); [|lia].
  apply sum_nonneg. eauto using forest_pays_block, each_holds.
Qed.

End Step.
