(* Every routing costs a multiple of the granularity, so a bound may be rounded up to one. *)
From Covroute Require Export Network.

Definition round_up (g x : Z) : Z := if 0 <? g then - (- x / g) * g else x.

Lemma round_up_sound g x y : (g | y) -> x <= y -> round_up g x <= y.
Proof.
  intros [k ->] L. unfold round_up. destruct (Z.ltb_spec 0 g); [|easy].
  assert (- k <= - x / g) by (apply Z.div_le_lower_bound; lia). nia.
Qed.

Section Granularity.
Context (G : network).

(* Splits the packets by each demand in turn, which leaves their classes. *)
Fixpoint class_divisor (demands : list (table bool)) (packets : list packet) : Z :=
  match demands, packets with
  | wanted :: demands, _ :: _ :: _ =>
      Z.gcd (class_divisor demands (filter (get false wanted) packets))
            (class_divisor demands (filter (fun p => negb (get false wanted p)) packets))
  | _, _ => sum (weight_units G) packets
  end.

Definition demanded : list packet := once_each (flat_map (demand G) (groups G)).

Definition granularity : Z :=
  fold_left (fun d e => Z.gcd d (edge_units G e)) (edges G) 0 *
  Z.abs (class_divisor (map (fun g => set_of (demand G g)) (groups G)) demanded).

(* It divides the weight of any union of classes. *)
Lemma class_divisor_divides (chosen : packet -> bool) demands : forall packets,
  (forall p q, In p packets -> In q packets ->
     (forall t, In t demands -> get false t p = get false t q) -> chosen p = chosen q) ->
  (class_divisor demands packets | sum (fun p => if chosen p then weight_units G p else 0) packets).
Proof.
  assert (Whole : forall p l, (forall q, In q (p :: l) -> chosen q = chosen p) ->
    (sum (weight_units G) (p :: l) |
     sum (fun p => if chosen p then weight_units G p else 0) (p :: l))).
  { intros p l E. destruct (chosen p);
      [rewrite (sum_ext (fun p => if chosen p then _ else _) (weight_units G)); [reflexivity|]|
       rewrite (sum_zero (fun p => if chosen p then _ else _)); [apply Z.divide_0_r|]];
      now intros q ->%E. }
  induction demands as [|t demands IH]; intros [|p l] Same; try reflexivity.
  - apply Whole. intros q Hq. now apply Same; auto with datatypes.
  - destruct l as [|q l]; [apply Whole; now intros q [->|[]]|].
    cbn [class_divisor]. set (packets := p :: q :: l) in *. clearbody packets.
    set (f := fun p => if chosen p then _ else _) in *.
    replace (sum f packets) with (sum f (filter (get false t) packets) +
                                  sum f (filter (fun p => negb (get false t p)) packets)).
    + apply Z.divide_add_r; (etransitivity; [|apply IH]);
        auto using Z.gcd_divide_l, Z.gcd_divide_r;
        intros x y [Hx X]%filter_In [Hy Y]%filter_In Alike; apply Same; auto;
        intros t' [<-|]; auto; now destruct (get false t x), (get false t y).
    + rewrite !sum_filter, <- sum_add. apply sum_ext. intros x _. destruct (get _ _ _); simpl; lia.
Qed.

Lemma weight_is_multiple R e :
  (class_divisor (map (fun g => set_of (demand G g)) (groups G)) demanded |
   sum (weight_units G) (carried G R e)).
Proof.
  rewrite (sum_same _ _ (filter (fun p => member p (carried G R e)) demanded)), sum_filter.
  - apply class_divisor_divides. intros p q _ _ Alike.
    assert (E : forall g, In g (groups G) -> In p (demand G g) <-> In q (demand G g)).
    { intros g Hg%(in_map (fun g => set_of (demand G g)))%Alike. rewrite !get_set_of in Hg.
      now destruct (member_spec p (demand G g)), (member_spec q (demand G g)). }
    apply eq_true_iff_eq. rewrite <- !(reflect_iff _ _ (member_spec _ _)), !in_carried.
    split; intros (g & Hg & U & D%(E g Hg)); eauto.
  - apply NoDup_nodup.
  - apply NoDup_filter, unseen_distinct.
  - intro p. unfold demanded.
    rewrite filter_In, <- (reflect_iff _ _ (member_spec _ _)), in_once_each, in_flat_map,
      in_carried.
    firstorder.
Qed.

Theorem price_is_multiple R : (granularity | price G R).
Proof.
  apply sum_divide. intros e He.
  replace (edge_price G R e) with (edge_units G e * sum (weight_units G) (carried G R e))
    by (unfold edge_price, capacity; induction (carried G R e); sums; lia).
  etransitivity; [apply Z.mul_divide_mono_l, Z.divide_abs_l, (weight_is_multiple R e)|].
  apply Z.mul_divide_mono_r. induction (edges G) as [|x l IH] using rev_ind; [easy|].
  rewrite fold_left_app. simpl. apply in_app_or in He as [He|[->|[]]]; [|apply Z.gcd_divide_r].
  etransitivity; [apply Z.gcd_divide_l|auto].
Qed.

End Granularity.
