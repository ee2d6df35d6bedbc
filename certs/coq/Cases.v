(* What a step may assume: tied, apart, closed and paid. *)
From Covroute Require Export Certificate.

Record case := {
  joined : list (list packet * (vertex * vertex)); (* `split tie`, "yes" *)
  parted : list (list packet * (vertex * vertex)); (* `split tie`, "no" *)
  paid : table (list packet);                      (* `split edge`, "yes" *)
  lacking : table (list (list packet));            (* `split edge`, "no" *)
  ruled_out : table (list (list packet))           (* `prune` *)
}.

Definition no_assumption := Build_case [] [] Empty Empty Empty.

Definition assume_tied c Q u v :=
  Build_case ((Q, (u, v)) :: joined c) (parted c) (paid c) (lacking c) (ruled_out c).
Definition assume_apart c Q u v :=
  Build_case (joined c) ((Q, (u, v)) :: parted c) (paid c) (lacking c) (ruled_out c).
Definition assume_paid c Q e :=
  Build_case (joined c) (parted c) (push_all (map (pair e) Q) (paid c)) (lacking c) (ruled_out c).
Definition assume_lacking c Q e :=
  Build_case (joined c) (parted c) (paid c) (push (lacking c) e Q) (ruled_out c).
Definition assume_ruled_out c l :=
  Build_case (joined c) (parted c) (paid c) (lacking c) (push_all l (ruled_out c)).

Definition closed (c : case) (Q : list packet) (e : edge) : bool :=
  existsb (fun Q' => within Q' Q) (get [] (lacking c) e) ||
  existsb (equal Q) (get [] (ruled_out c) e).

Definition for_set {A} (Q : list packet) (l : list (list packet * A)) : list A :=
  map snd (filter (fun x => equal Q (fst x)) l).

Lemma in_for_set {A} Q l (x : A) : In x (for_set Q l) -> In (Q, x) l.
Proof.
  intro H. apply in_map_iff in H as ([Q' y] & <- & H). now apply filter_In in H as [H ->%equal_eq].
Qed.

(* What is known of one packet set's forest. *)
Record scope := {
  packets : list packet;
  sinks : list vertex;
  group_ties : ties;
  case_ties : ties;
  partings : list (vertex * vertex) (* representatives that are apart, in both orders *)
}.

Definition scope_of (G : network) (c : case) (Q : list packet) : scope :=
  let pairs := links G Q in
  let by_groups := tie_all pairs no_ties in
  let t := tie_all (for_set Q (joined c)) by_groups in
  {| packets := Q; sinks := map snd pairs; group_ties := by_groups; case_ties := t;
     partings := flat_map (fun '(u, v) => let a := representative t u in
                                          let b := representative t v in [(a, b); (b, a)])
                          (for_set Q (parted c)) |}.

Definition apart (s : scope) (u : vertex) : vertex -> bool :=
  let a := representative (case_ties s) u in
  let far := map snd (filter (fun x => (fst x =? a)%positive) (partings s)) in
  fun v => match far with [] => false | _ => member (representative (case_ties s) v) far end.

Section Truth.
Context (G : network) (R : routing) (V : valid G R).
Notation F := (forest_of G R).

(* The assumptions are true of the routing R. *)
Record true_case (c : case) : Prop := {
  joined_true : forall Q u v, In (Q, (u, v)) (joined c) -> together G (F Q) u v;
  parted_true : forall Q u v, In (Q, (u, v)) (parted c) -> ~ together G (F Q) u v;
  paid_true : forall e, incl (get [] (paid c) e) (carried G R e);
  lacking_true : forall e Q, In Q (get [] (lacking c) e) -> ~ incl Q (carried G R e);
  ruled_out_true : forall e Q, In Q (get [] (ruled_out c) e) -> ~ In e (edges_in G (F Q))
}.

Lemma no_assumption_true : true_case no_assumption.
Proof. now split. Qed.

Lemma split_tie_exhaustive c Q u v : true_case c ->
  true_case (assume_tied c Q u v) \/ true_case (assume_apart c Q u v).
Proof.
  intros []. destruct (Pos.eq_dec (tree G (F Q) u) (tree G (F Q) v)); [left|right]; split; auto;
    intros ? ? ? [[= <- <- <-]|]; auto.
Qed.

Lemma split_edge_exhaustive c Q e : true_case c ->
  true_case (assume_paid c Q e) \/ true_case (assume_lacking c Q e).
Proof.
  intros [? ? Paid ? ?]. destruct (subset_spec Q (carried G R e)); [left|right]; split; auto.
  - intros x p [H|H]%in_push_all; [|now apply Paid].
    apply in_map_iff in H as (? & [= <- <-] & ?). auto.
  - intros x Q' [[= <- <-]|]%in_push; auto.
Qed.

Lemma ruled_out_case c l : true_case c -> (forall e Q, In (e, Q) l -> ~ In e (edges_in G (F Q))) ->
  true_case (assume_ruled_out c l).
Proof. intros [] H. split; auto. intros e Q []%in_push_all; auto. Qed.

Context (c : case) (T : true_case c).

Lemma forest_not_closed Q e : In e (edges_in G (F Q)) -> closed c Q e = false.
Proof.
  intro He. apply not_true_iff_false.
  intros [(Q' & H & K)%existsb_exists|(Q' & H & K)%existsb_exists]%orb_prop.
  - apply (lacking_true c T e Q' H). apply filter_In in He as [_ He].
    eapply incl_tran; [apply within_incl, K|now apply forest_carries].
  - apply equal_eq in K as <-. now apply (ruled_out_true c T e Q).
Qed.

Lemma group_ties_hold Q : respects (together G (F Q)) (group_ties (scope_of G c Q)).
Proof. apply tie_all_respects; [exact _|now apply forest_exists|apply no_ties_respects]. Qed.

Lemma case_ties_hold Q : respects (together G (F Q)) (case_ties (scope_of G c Q)).
Proof.
  apply tie_all_respects; [exact _| |apply group_ties_hold]. intros u v H%in_for_set. now apply T.
Qed.

Lemma apart_holds Q u v : together G (F Q) u v -> apart (scope_of G c Q) u v = false.
Proof.
  intro E. unfold apart. set (t := case_ties _). set (far := map snd _).
  destruct (member_spec (representative t v) far) as [H|]; [exfalso|now destruct far].
  apply in_map_iff in H as ([a b] & B & H). apply filter_In in H as [H A%Pos.eqb_eq].
  apply in_flat_map in H as ([x y] & H%in_for_set & K). apply (parted_true c T) in H.
  assert (S := fun x => representative_related (together G (F Q)) t x (case_ties_hold Q)).
  change (In (a, b) [(representative t x, representative t y);
                     (representative t y, representative t x)]) in K.
  pose proof (S x). pose proof (S y). pose proof (S u). pose proof (S v).
  unfold together in *. cbn [fst snd] in A, B. destruct K as [K|[K|[]]]; congruence.
Qed.

End Truth.
