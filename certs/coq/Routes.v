(* The rules for the certificate's own routing: names, served and cost. *)
From Covroute Require Export Certificate.

Section Routes.
Context (G : network) (C : claim).

Definition names_known : bool :=
  let is_group := set_of (groups G) in
  let is_edge := set_of (edges G) in
  forallb (fun '(g, listed) => get false is_group g && forallb (get false is_edge) listed)
          (routes C).

Definition usable (D : list packet) : list edge :=
  flat_map (fun '(g, listed) => if within D (demand G g) then listed else []) (routes C).

(* Groups with the same demand may use the same edges, so they are taken together. *)
Fixpoint enlist (g : group) (kinds : list (list packet * list group)) :=
  match kinds with
  | [] => [(demand G g, [g])]
  | (D, l) :: kinds =>
      if equal (demand G g) D then (D, g :: l) :: kinds else (D, l) :: enlist g kinds
  end.

Definition served : bool :=
  forallb (fun '(D, l) =>
             let t := tie_all (map (fun e => (end1 G e, end2 G e)) (usable D)) no_ties in
             forallb (fun g => forallb (fun '(u, v) => tied t u v) (star G g)) l)
          (fold_right enlist [] (groups G)).

Definition listed_price : Z :=
  let users :=
    push_all (flat_map (fun '(g, listed) => map (fun e => (e, g)) listed) (routes C)) Empty in
  sum (fun e => sum (capacity G e) (once_each (flat_map (demand G) (get [] users e)))) (edges G).

Lemma uses_iff g e : routing_of G C g e = true <->
  exists other listed, In (other, listed) (routes C) /\ In e listed /\
    incl (demand G g) (demand G other).
Proof.
  unfold routing_of. rewrite existsb_exists. split.
  - intros ([other listed] & L & [M S]%andb_prop). exists other, listed.
    now rewrite (reflect_iff _ _ (member_spec e _)), (reflect_iff _ _ (subset_spec _ _)).
  - intros (other & listed & L & M & S). exists (other, listed). split; [easy|].
    apply andb_true_iff.
    now rewrite (reflect_iff _ _ (member_spec _ _)), (reflect_iff _ _ (subset_spec _ _)) in *.
Qed.

Lemma enlisted g gs : In g gs -> exists l, In (demand G g, l) (fold_right enlist [] gs) /\ In g l.
Proof.
  induction gs as [|x gs IH]; [easy|]. simpl. intros [->|(l & K & L)%IH]; clear IH;
    induction (fold_right enlist [] gs) as [|[D m] kinds IH]; simpl in *; try easy.
  - eauto with datatypes.
  - destruct (equal _ D) eqn:E; [apply equal_eq in E as <-|destruct IH as (? & ? & ?)];
      eauto with datatypes.
  - destruct (equal _ D), K as [[= -> ->]|K]; eauto 6 with datatypes.
    destruct (IH K) as (? & ? & ?). eauto with datatypes.
Qed.

Instance connected_equivalence E : Equivalence (connected G E).
Proof.
  assert (T : Transitive (connected G E)).
  { intros u v w A. induction 1; eauto using walk. }
  split; [exact (stay G E)| |exact T]. intros u v.
  induction 1 as [|v e w _ IH He J]; [constructor|].
  apply (T _ v); [|easy]. apply (walk G E w w e v (stay G E w) He). unfold joins in *. tauto.
Qed.

Context (known : names_known = true).

Lemma line_known g listed : In (g, listed) (routes C) -> In g (groups G) /\ incl listed (edges G).
Proof.
  unfold names_known in known. rewrite forallb_forall in known. intros [A B]%known%andb_prop.
  rewrite forallb_forall in B. split; [|intros e A'%B; clear A; rename A' into A];
    rewrite get_set_of in A; now apply (reflect_iff _ _ (member_spec _ _)).
Qed.

Theorem served_is_valid : served = true -> valid G (routing_of G C).
Proof.
  intros S g u v Hg Hu Hv. destruct (enlisted g _ Hg) as (l & Kind & Hl).
  unfold served in S. rewrite forallb_forall in S. apply S in Kind. cbv zeta in Kind.
  rewrite forallb_forall in Kind. apply Kind in Hl. rewrite forallb_forall in Hl.
  set (E := filter _ _). set (t := tie_all _ _) in Hl.
  assert (T : respects (connected G E) t).
  { apply tie_all_respects; [exact _| |apply no_ties_respects].
    intros a b (e & [= <- <-] & ([other listed] & L & He)%in_flat_map)%in_map_iff.
    destruct (within _ _) eqn:W; [apply within_incl in W|easy].
    apply (walk G E _ _ e _ (stay G E _)); [|now left]. apply filter_In.
    split; [now apply (line_known _ _ L)|apply uses_iff; eauto]. }
  unfold star in Hl. destruct (terminals G g) as [|first others]; [easy|].
  transitivity first; [symmetry|]; apply (tied_related _ t _ _ T), (Hl (first, _));
    now apply in_map.
Qed.

Theorem listed_price_is_exact : listed_price = price G (routing_of G C).
Proof.
  apply sum_ext. intros e _. apply sum_same; [apply unseen_distinct|apply NoDup_nodup|]. intro p.
  rewrite in_once_each, in_flat_map, in_carried. split.
  - intros (g & [Use|[]]%in_push_all & Hp).
    apply in_flat_map in Use as ([g' listed] & L & (? & [= -> ->] & He)%in_map_iff).
    exists g. split; [apply (line_known _ _ L)|]. split; [|easy]. apply uses_iff.
    now exists g, listed.
  - intros (g & _ & (other & listed & L & He & S)%uses_iff & Hp). exists other. split; [|auto].
    apply in_push_all. left. apply in_flat_map. exists (other, listed). split; [easy|].
    now apply (in_map (fun e => (e, other))).
Qed.

End Routes.
