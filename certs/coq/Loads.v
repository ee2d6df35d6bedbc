(* Loads on arcs. A table holds only the edges near a block's vertices, so that a small block on a
   large graph takes little time. *)
From Covroute Require Export Certificate.

Definition loads := table (N * N).
Definition no_load := (0, 0)%N.

Definition arc_load (t : loads) (e : edge) (forward : bool) : Z :=
  let '(a, b) := get no_load t e in Z.of_N (if forward then a else b).

Definition combine_loads (f : N -> N -> N) : loads -> loads -> loads :=
  merge (fun '(a, b) '(a', b') => (f a a', f b b')).

Definition add_all {A} (f : A -> loads) (l : list A) : loads :=
  fold_left (fun t x => combine_loads N.add t (f x)) l Empty.

Definition max_all {A} (f : A -> loads) (l : list A) : loads :=
  fold_left (fun t x => combine_loads N.max t (f x)) l Empty.

Lemma arc_load_nonneg t e d : 0 <= arc_load t e d.
Proof. unfold arc_load. destruct (get _ _ _). lia. Qed.

Lemma arc_load_add s t e d :
  arc_load (combine_loads N.add s t) e d = arc_load s e d + arc_load t e d.
Proof.
  unfold arc_load, combine_loads. rewrite get_merge by (intros []; simpl; f_equal; lia).
  destruct (get _ s _), (get _ t _), d; lia.
Qed.

Lemma arc_load_max s t e d :
  arc_load (combine_loads N.max s t) e d = Z.max (arc_load s e d) (arc_load t e d).
Proof.
  unfold arc_load, combine_loads. rewrite get_merge by (intros []; cbv [no_load]; f_equal; lia).
  destruct (get _ s _), (get _ t _), d; lia.
Qed.

Lemma arc_load_add_all {A} (f : A -> loads) l e d :
  arc_load (add_all f l) e d = sum (fun x => arc_load (f x) e d) l.
Proof.
  unfold add_all. induction l using rev_ind; [now destruct d|].
  rewrite fold_left_app, sum_app; simpl. rewrite arc_load_add. sums. lia.
Qed.

Lemma arc_load_max_all {A} (f : A -> loads) l x e d :
  In x l -> arc_load (f x) e d <= arc_load (max_all f l) e d.
Proof.
  unfold max_all. induction l as [|y l IH] using rev_ind; [easy|].
  rewrite fold_left_app, in_app_iff; simpl. rewrite arc_load_max.
  intros [H|[->|[]]]; [apply IH in H|]; lia.
Qed.

(* An edge takes the sum of its two arcs in a `family` block, and otherwise the larger. *)
Definition join_arcs (b : block) (forward backward : Z) : Z :=
  match b with Moats None _ => forward + backward | _ => Z.max forward backward end.

Definition edge_load (b : block) (t : loads) (e : edge) : Z :=
  join_arcs b (arc_load t e true) (arc_load t e false).

Lemma arc_within_edge b t e d : arc_load t e d <= edge_load b t e.
Proof.
  pose proof (arc_load_nonneg t e true). pose proof (arc_load_nonneg t e false).
  unfold edge_load. destruct b as [[]|], d; simpl; lia.
Qed.

Section Spread.
Context (G : network) {A : Type} (look : vertex -> A) (rise : A -> A -> Z).

(* Puts the rise from tail to head, if positive, on each arc at one of the vertices. *)
Definition spread (vertices : list vertex) : loads :=
  set_all no_load (fun e => let a := look (end1 G e) in
                            let b := look (end2 G e) in (Z.to_N (rise a b), Z.to_N (rise b a)))
          (flat_map (incident G) vertices) Empty.

Lemma spread_covers vertices e d : proper G -> In e (edges G) ->
  (forall u v, ~ In u vertices -> ~ In v vertices -> rise (look u) (look v) <= 0) ->
  rise (look (tail G e d)) (look (head G e d)) <= arc_load (spread vertices) e d.
Proof.
  intros P He Flat. unfold arc_load, spread. rewrite get_set_all.
  destruct (member_spec e (flat_map (incident G) vertices)) as [|N]; [destruct d; simpl; lia|].
  assert (Far : forall d, ~ In (tail G e d) vertices).
  { intros d' H. apply N, in_flat_map. eauto using all_incident. }
  destruct d; apply Flat; apply (Far true) || apply (Far false).
Qed.

End Spread.
