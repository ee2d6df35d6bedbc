(* The rules for `forest` blocks: their worth and loads, and why a forest pays for them. *)
From Covroute Require Export Loads.

(* A potential with its heights in a table, and a leader with such potentials. *)
Record field := { field_root : option positive; peak : Z; support : list vertex; levels : table Z }.
Definition level (f : field) (v : vertex) : Z := get 0 (levels f) v.

Definition field_of (unit : Z) (p : potential) : field :=
  let t := of_list 0 (map (fun '(v, h) => (v, unit * h)) (heights p)) in
  {| field_root := root_rank p; peak := get 0 t (target p);
     support := map fst (heights p); levels := t |}.

Record post := { post_rank : positive; place : vertex; asks : Z; fields : list field }.

Definition post_of (unit : Z) (l : leader) : post :=
  {| post_rank := rank l; place := site l; asks := unit * leader_price l;
     fields := map (field_of unit) (owned l) |}.

Definition potentials_fault (t : ties) (unit : Z) (leaders : list leader) : fault :=
  require (0 <? unit) Sign ;;
  each (fun l => each (fun p => require (distinct (map fst (heights p))) Heights ;;
                                require (tied t (site l) (target p)) Target) (owned l)) leaders.

Section Potentials.
Context (G : network) (apart : vertex -> vertex -> bool).

Definition is_shared (f : field) := match field_root f with None => true | _ => false end.
Definition is_own (r : post) (f : field) :=
  match field_root f with None => false | Some k => (k =? post_rank r)%positive end.

(* Y(r, t) *)
Definition gain (r t : post) : Z :=
  sum (fun f => if is_shared f || is_own r f then peak f - level f (place r) else 0) (fields t).

Definition shortfall (r : post) (others : list post) : Z :=
  let far := apart (place r) in
  sum (fun t => if far (place t) then 0 else Z.max 0 (asks t - gain r t)) others.

Fixpoint potentials_worth (posts : list post) : Z :=
  match posts with
  | [] => 0
  | r :: others => Z.min (asks r) (gain r r - shortfall r others) + potentials_worth others
  end.

Definition climbs (far : vertex -> bool) (f : field) : loads :=
  spread G (fun v => (far v, level f v)) (fun '(x, a) '(y, b) => if x || y then 0 else b - a)
         (support f).

Definition potentials_loads (posts : list post) : loads :=
  let all := flat_map fields posts in
  let shared := filter is_shared all in
  let rooted := filter (fun f => negb (is_shared f)) all in
  combine_loads N.add
    (add_all (climbs (fun _ => false)) shared)
    (max_all (fun r => add_all (climbs (apart (place r))) (filter (is_own r) rooted)) posts).

Context (P : proper G) (pairs : list (vertex * vertex)) (F : edge -> bool)
        (forest : is_forest G pairs F)
        (apart_holds : forall u v, tree G F u = tree G F v -> apart u v = false).

Notation tree_of t := (tree G F (place t)).

(* The best-ranked leader in the tree named k. *)
Definition best (posts : list post) (k : vertex) := find (fun r => (tree_of r =? k)%positive) posts.

Definition earned (posts : list post) (t : post) : Z :=
  match best posts (tree_of t) with Some r => gain r t | None => 0 end.

(* A tree pays for its leaders. [done] marks the trees whose root has been passed. *)
Lemma trees_pay_leaders posts : forall done : vertex -> bool,
  potentials_worth posts <=
    sum (fun t => if done (tree_of t) then asks t else earned posts t) posts.
Proof.
  induction posts as [|r others IH]; intro done; cbn [potentials_worth]; sums; [lia|].
  specialize (IH (fun k => (tree_of r =? k)%positive || done k)). cbv beta in IH.
  unfold earned at 1, best. cbn [find]. rewrite Pos.eqb_refl.
  set (before := sum _ others) in IH. set (after := sum (fun t => if done _ then _ else _) others).
  enough (before <= after + if done (tree_of r) then 0 else shortfall r others)
    by (destruct (done (tree_of r)); lia).
  destruct (done (tree_of r)) eqn:D;
    [rewrite Z.add_0_r|unfold after, shortfall; rewrite <- sum_add];
    apply sum_le; intros t _; unfold earned, best; cbn [find];
    destruct (Pos.eqb_spec (tree_of r) (tree_of t)) as [E|]; cbn [orb].
  - rewrite <- E, D. lia.
  - lia.
  - rewrite (apart_holds _ _ E), <- E, D. lia.
  - destruct (apart _ _); lia.
Qed.

Definition sound_field (t : post) (f : field) : Prop :=
  (forall v, ~ In v (support f) -> level f v = 0) /\
  exists v, peak f = level f v /\ tree G F v = tree_of t.

Lemma targets_hold t unit leaders :
  respects (together G F) t -> potentials_fault t unit leaders = None ->
  forall r f, In r (map (post_of unit) leaders) -> In f (fields r) -> sound_field r f.
Proof.
  intros T H r f Hr Hf. apply in_map_iff in Hr as (l & <- & Hl).
  apply in_map_iff in Hf as (p & <- & Hp). next H as U.
  pose proof (each_holds _ _ (each_holds _ _ H l Hl) p Hp) as K. next K as D. apply required in K.
  split.
  - intros v N. edestruct (@get_of_list Z) as [E|E]; [exact E|]. destruct N.
    apply in_map_iff in E as ([u h] & [= -> _] & E). apply (in_map fst _ _ E).
  - exists (target p). split; [easy|]. symmetry. now apply (tied_related (together G F) t).
Qed.

Context (posts : list post) (otherwise : vertex -> vertex)
        (fields_sound : forall t f, In t posts -> In f (fields t) -> sound_field t f).

(* A tree's root is its best-ranked leader; [otherwise] picks the root of a tree with none. *)
Definition root_of (k : vertex) : vertex :=
  match best posts k with Some r => place r | None => otherwise k end.

Notation along t e := (arc_load t e (direction G F root_of e)).

(* What the potential f adds to the load of the forest's edge e, given the root of e's tree. *)
Definition share (e : edge) (f : field) : Z :=
  (if is_shared f then along (climbs (fun _ => false) f) e else 0) +
  match best posts (tree G F (end1 G e)) with
  | Some r => if is_own r f then along (climbs (apart (place r)) f) e else 0
  | None => 0
  end.

Lemma share_nonneg e f : 0 <= share e f.
Proof.
  apply Z.add_nonneg_nonneg; [destruct (is_shared f)|destruct (best _ _) as [r|];
    [destruct (is_own r f)|]]; easy || apply arc_load_nonneg.
Qed.

Lemma tree_climbs t : In t posts ->
  earned posts t <= sum (fun f => sum (fun e => share e f) (edges_in G F)) (fields t).
Proof.
  intro Ht. assert (Pos : forall f, 0 <= sum (fun e => share e f) (edges_in G F))
    by auto using sum_nonneg, share_nonneg.
  unfold earned. destruct (best posts (tree_of t)) as [r|] eqn:B; [|now apply sum_nonneg].
  destruct (find_some _ _ B) as [_ T]. apply Pos.eqb_eq in T.
  apply sum_le. intros f Hf. destruct (_ || _) eqn:Applies; [|apply Pos].
  destruct (fields_sound t f Ht Hf) as (Flat & v & -> & V).
  assert (Root : root_of (tree G F v) = place r) by (unfold root_of; now rewrite V, B).
  rewrite <- Root. apply (directed_climb G pairs F forest (edges_distinct G P));
    [congruence|auto using share_nonneg|]. intros e He E.
  assert (Cover : forall far d, (forall x, tree G F x = tree_of r -> far x = false) ->
            level f (head G e d) - level f (tail G e d) <= arc_load (climbs far f) e d).
  { intros far d Near. pose proof (tree_arc G F e true He) as A. apply filter_In in He as [He _].
    etransitivity; [|apply spread_covers; auto]; cbv beta iota.
    - rewrite !Near; [reflexivity| |]; destruct d; simpl in *; congruence.
    - intros x y X Y. rewrite !Flat by easy. now destruct (far x || far y). }
  unfold share. rewrite E, V, B. unfold is_shared, is_own in *. destruct (field_root f).
  - simpl in Applies. rewrite Applies. apply Cover. auto.
  - rewrite Z.add_0_r. now apply Cover.
Qed.

Lemma shares_counted e : sum (share e) (flat_map fields posts) <= along (potentials_loads posts) e.
Proof.
  unfold share, potentials_loads. rewrite sum_add, arc_load_add, arc_load_add_all, sum_filter.
  apply Z.add_le_mono_l. destruct (best _ _) as [r|] eqn:B.
  - apply find_some in B as [B _]. etransitivity; [|apply arc_load_max_all, B]. cbv beta.
    rewrite arc_load_add_all, !sum_filter. apply sum_le. intros f _.
    unfold is_own, is_shared. now destruct (field_root f).
  - rewrite sum_zero by easy. apply arc_load_nonneg.
Qed.

Lemma forest_pays_potentials :
  potentials_worth posts <= sum (fun e => along (potentials_loads posts) e) (edges_in G F).
Proof.
  etransitivity; [apply (trees_pay_leaders posts (fun _ => false))|]. cbv beta iota.
  etransitivity; [apply sum_le, tree_climbs|]. rewrite <- sum_flat_map, sum_swap.
  apply sum_le. intros e _. apply shares_counted.
Qed.

End Potentials.
