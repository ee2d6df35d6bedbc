(* Which edges a `prune` rules out, and why they are in no forest of a cheap routing. *)
From Covroute Require Export Step.

(* Labels that are at most the distances from the sources. The hint's are used if they pass the
   test; the true distances do, when those above the limit are lowered to it. *)
Definition distances (H : hints) (arcs : list (vertex * vertex * Z)) (sources : list vertex)
                     (limit : Z) : vertex -> Z :=
  let t := of_list limit (distance_hint H arcs sources limit) in
  let good := forallb (fun '(u, v, length) => get limit t v <=? get limit t u + length) arcs &&
              forallb (fun v => get limit t v <=? 0) sources in
  fun v => if good then get limit t v else 0.

Lemma distances_sound H arcs sources limit : let d := distances H arcs sources limit in
  (forall u v length, In (u, v, length) arcs -> d v <= d u + Z.max 0 length) /\
  (forall v, In v sources -> d v <= 0).
Proof.
  unfold distances. cbv zeta. destruct (_ && _) eqn:Good; [|split; lia].
  rewrite andb_true_iff, !forallb_forall in Good. destruct Good as [A S].
  split; [intros u v length K%A%Z.leb_le|intros v K%S%Z.leb_le]; lia.
Qed.

Definition sources (s : scope) (leaders : list leader) : list vertex :=
  let led := set_of (map (fun l => representative (case_ties s) (site l)) leaders) in
  map site leaders ++
  filter (fun v => negb (get false led (representative (case_ties s) v))) (sinks s).

Section Prune.
Context (G : network) (H : hints) (reaches : Z -> bool) (bound : Z) (c : case).

Section Block.
Context (t : table (list (list packet * Z))) (plain : table Z) (step_value : Z) (b : summary).

(* A row is an edge, with the part of the slack that its two arcs have in common. *)
Definition row (e : edge) : edge * Z :=
  (e, balance_of G H c t (packets (scoped b)) e - get 0 plain e + load_of b e).
Definition slack (r : edge * Z) (d : bool) : Z := snd r - arc_load (arcs b) (fst r) d.

Definition rows : list (edge * Z) :=
  map row (filter (fun e => negb ((end1 G e =? end2 G e)%positive ||
                                  closed c (packets (scoped b)) e))
                  (edges G)).

Definition slack_arcs (forward : bool) : list (edge * Z) -> list (vertex * vertex * Z) :=
  flat_map (fun r => [(tail G (fst r) forward, head G (fst r) forward, slack r true);
                      (head G (fst r) forward, tail G (fst r) forward, slack r false)]).

Definition rules_out (leaders : list leader) : list edge :=
  let open := rows in
  let limit := Z.max 0 (bound - step_value) in
  let before := distances H (slack_arcs true open) (sources (scoped b) leaders) limit in
  let after := distances H (slack_arcs false open) (sinks (scoped b)) limit in
  let dear r d :=
    reaches (step_value + (before (tail G (fst r) d) + slack r d + after (head G (fst r) d))) in
  map fst (filter (fun r => dear r true && dear r false) open).

End Block.

(* Each edge's balance, found once for all blocks. *)
Definition balances t : table Z := set_all 0 (balance_of G H c t []) (edges G) Empty.

Definition pruned (blocks : list summary) : list (edge * list packet) :=
  let t := all_loads blocks in
  let plain := balances t in
  let step_value := value G H c blocks t in
  flat_map (fun b => match content b with
                     | Potentials _ leaders =>
                         map (fun e => (e, packets (scoped b)))
                             (rules_out t plain step_value b leaders)
                     | Moats _ _ => []
                     end) blocks.

Context (P : proper G) (R : routing) (V : valid G R) (T : true_case G R c)
        (cheap : forall x, x <= price G R -> reaches x = false).

Section OneForest.
Context (step : step) (Q : list packet) (unit : Z) (leaders : list leader).
Let blocks := summaries G c step.
Let s := scope_of G c Q.
Let b := summarise G s (Potentials unit leaders).
Let F := forest_of G R Q.
Let t := all_loads blocks.
Let plain := balances t.
Context (OK : each (block_fault H) blocks = None) (present : In b blocks).

Let any_sink k := match find (fun v => (tree G F v =? k)%positive) (sinks s) with
                  | Some v => v | None => k end.
Let root := root_of G F (map (post_of unit) leaders) any_sink.
Let way := direction G F root.

Lemma roots_are_sources v : In v (sinks s) ->
  tree G F (root (tree G F v)) = tree G F v /\ In (root (tree G F v)) (sources s leaders).
Proof.
  intro Hv. unfold root, root_of, sources. rewrite in_app_iff.
  destruct (best _ _ _ _) as [r|] eqn:B.
  - apply find_some in B as [(l & <- & Hl)%in_map_iff E%Pos.eqb_eq]. simpl. auto using in_map.
  - unfold any_sink. destruct (find _ (sinks s)) as [u|] eqn:S;
      [|apply (find_none _ _ S) in Hv; now rewrite Pos.eqb_refl in Hv].
    apply find_some in S as [Hu E%Pos.eqb_eq]. split; [easy|right]. apply filter_In. split; [easy|].
    rewrite get_set_of, negb_true_iff, <- not_true_iff_false.
    rewrite <- (reflect_iff _ _ (member_spec _ _)).
    intros (l & L & Hl)%in_map_iff.
    apply (in_map (post_of unit)), (find_none _ _ B), Pos.eqb_neq in Hl. apply Hl. rewrite <- E.
    apply (tied_related (together G F) (case_ties s)); [now apply case_ties_hold|].
    now apply Pos.eqb_eq.
Qed.

(* What the argument for the step's value wastes on an edge of the forest. *)
Let waste e := spare G H c R blocks [] e + (load_of b e - arc_load (arcs b) e (way e)).

Lemma slack_is_wasted e :
  In e (edges_in G F) -> Z.max 0 (slack b (row t plain b e) (way e)) <= waste e.
Proof.
  intros [He Fe%forest_carries]%filter_In.
  pose proof (spare_nonneg G H c P R T blocks [] e He (incl_nil_l _)) as Plain.
  pose proof (spare_nonneg G H c P R T blocks Q e He Fe) as Paid.
  pose proof (arc_within_edge (content b) (arcs b) e (way e)).
  unfold waste, slack, row, spare, load_of, plain, balances, t in *. cbn [fst snd].
  rewrite get_set_all. destruct (member_spec e (edges G)); [|easy].
  change (packets (scoped b)) with Q. lia.
Qed.

Lemma waste_is_paid : value G H c blocks t + sum waste (edges_in G F) <= price G R.
Proof.
  rewrite (accounts G H c R blocks). unfold waste. rewrite sum_add, sum_sub.
  assert (sum (spare G H c R blocks []) (edges_in G F) <= sum (spare G H c R blocks []) (edges G)).
  { unfold edges_in. rewrite sum_filter. apply sum_le. intros e He.
    destruct (F e); [easy|now apply spare_nonneg]. }
  assert (S : surplus G R b <= sum (surplus G R) blocks).
  { apply sum_term; [|easy]. intros x Hx. eapply forest_pays_block; eauto using each_holds. }
  assert (worth b <= sum (fun e => arc_load (arcs b) e (way e)) (edges_in G F))
    by (eapply forest_pays_directed; eauto using each_holds).
  change (surplus G R b) with (sum (load_of b) (edges_in G F) - worth b) in S. unfold t. lia.
Qed.

Lemma forest_in_rows e : In e (edges_in G F) -> In (row t plain b e) (rows t plain b).
Proof.
  intro He. apply in_map, filter_In. split; [now apply filter_In in He|].
  rewrite (forest_not_closed G R c T) by exact He.
  destruct (bridge G _ F (forest_exists G R Q V) e He) as (? & ? & _).
  destruct (Pos.eqb_spec (end1 G e) (end2 G e)); [congruence|easy].
Qed.

Lemma ruled_out_is_unused e :
  In e (rules_out t plain (value G H c blocks t) b leaders) -> ~ In e (edges_in G F).
Proof.
  unfold rules_out. cbv zeta. set (limit := Z.max 0 _).
  destruct (distances_sound H (slack_arcs b true (rows t plain b)) (sources (scoped b) leaders)
    limit)
    as [Before Sources].
  destruct (distances_sound H (slack_arcs b false (rows t plain b)) (sinks (scoped b)) limit)
    as [After Sinks].
  set (before := distances _ (slack_arcs b true _) _ _) in *.
  set (after := distances _ (slack_arcs b false _) _ _) in *.
  intros (r & <- & [(x & <- & _)%in_map_iff [Forward Backward]%andb_prop]%filter_In)%in_map_iff Hx.
  change (fst (row t plain b x)) with x in *.
  assert (before (tail G x (way x)) + waste x + after (head G x (way x)) <=
    sum waste (edges_in G F)).
  { apply (directed_path_through G _ F (forest_exists G R Q V) (edges_distinct G P)); [easy| |].
    - intros e He. fold way. pose proof (slack_is_wasted e He). apply forest_in_rows in He.
      set (length := slack b (row t plain b e) (way e)) in *.
      enough (before (head G e (way e)) <= before (tail G e (way e)) + Z.max 0 length /\
              after (tail G e (way e)) <= after (head G e (way e)) + Z.max 0 length) by lia.
      split; [apply Before|apply After]; apply in_flat_map; exists (row t plain b e);
        (split; [easy|]); unfold length; destruct (way e); (left; reflexivity) || now right; left.
    - intros u v w Link Sink%(links_sinks G Q u v w Link).
      destruct (roots_are_sources w Sink). auto. }
  pose proof waste_is_paid. pose proof (slack_is_wasted x Hx).
  destruct (way x); [rewrite cheap in Forward|rewrite cheap in Backward]; easy || lia.
Qed.

End OneForest.

Theorem prune_keeps_case step : let blocks := summaries G c step in
  each (block_fault H) blocks = None -> true_case G R (assume_ruled_out c (pruned blocks)).
Proof.
  intros blocks OK. apply ruled_out_case; [easy|]. intros e Q (b & Hb & He)%in_flat_map.
  destruct (in_summaries _ _ _ _ Hb) as (Q' & [|unit leaders] & ->); [easy|].
  apply in_map_iff in He as (x & [= <- <-] & He). eapply ruled_out_is_unused; eauto.
Qed.

End Prune.
