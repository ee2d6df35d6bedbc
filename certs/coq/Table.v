(* Tables from names to values, as binary tries. A name that was never set has a default value. *)
From Covroute Require Export Sums.

Inductive table (A : Type) := Empty | Node (even : table A) (here : A) (odd : table A).
Arguments Empty {A}.
Arguments Node {A}.

Section Table.
Context {A : Type} (default : A).

Fixpoint get (t : table A) (k : positive) : A :=
  match t with
  | Empty => default
  | Node l x r => match k with xH => x | xO k => get l k | xI k => get r k end
  end.

Fixpoint set (t : table A) (k : positive) (y : A) : table A :=
  match t with
  | Empty =>
      match k with
      | xH => Node Empty y Empty
      | xO k => Node (set Empty k y) default Empty
      | xI k => Node Empty default (set Empty k y)
      end
  | Node l x r =>
      match k with
      | xH => Node l y r
      | xO k => Node (set l k y) x r
      | xI k => Node l x (set r k y)
      end
  end.

Lemma get_set k : forall t y j, get (set t k y) j = if (j =? k)%positive then y else get t j.
Proof. induction k; intros [|l x r] y [j|j|]; simpl; rewrite ?IHk; reflexivity. Qed.

(* Takes time in proportion to the smaller table. *)
Fixpoint merge (f : A -> A -> A) (s t : table A) : table A :=
  match s, t with
  | Empty, _ => t
  | _, Empty => s
  | Node l x r, Node l' y r' => Node (merge f l l') (f x y) (merge f r r')
  end.

Lemma get_merge f : (forall x, f default x = x) -> (forall x, f x default = x) ->
  forall s t k, get (merge f s t) k = f (get s k) (get t k).
Proof. intros L R. induction s; intros [|l y r] [k|k|]; simpl; rewrite ?L, ?R; auto. Qed.

Definition set_all (f : positive -> A) (keys : list positive) (t : table A) : table A :=
  fold_left (fun t k => set t k (f k)) keys t.

Lemma get_set_all f keys k : forall t,
  get (set_all f keys t) k = if member k keys then f k else get t k.
Proof.
  induction keys as [|j keys IH]; intro t; simpl; [easy|]. rewrite IH, get_set.
  destruct (member k keys), (Pos.eqb_spec k j); now subst.
Qed.

Definition of_list (l : list (positive * A)) : table A :=
  fold_left (fun t '(k, x) => set t k x) l Empty.

Lemma get_of_list l k : get (of_list l) k = default \/ In (k, get (of_list l) k) l.
Proof.
  unfold of_list. induction l as [|[j x] l IH] using rev_ind; [now left|].
  rewrite fold_left_app; simpl. rewrite get_set, in_app_iff.
  destruct (Pos.eqb_spec k j) as [->|]; simpl; tauto.
Qed.

End Table.

Fixpoint map_table {A B} (f : A -> B) (t : table A) : table B :=
  match t with Empty => Empty | Node l x r => Node (map_table f l) (f x) (map_table f r) end.

Lemma get_map {A B} (f : A -> B) d t : forall k, get (f d) (map_table f t) k = f (get d t k).
Proof. induction t; intros [k|k|]; simpl; auto. Qed.

(* Tables of lists. *)
Definition push {A} (t : table (list A)) k x := set [] t k (x :: get [] t k).

Lemma in_push {A} t k (x y : A) j :
  In y (get [] (push t k x) j) <-> (k, x) = (j, y) \/ In y (get [] t j).
Proof.
  unfold push. rewrite get_set. destruct (Pos.eqb_spec j k) as [->|]; simpl; intuition congruence.
Qed.

Definition push_all {A} (l : list (positive * A)) t := fold_left (fun t '(k, x) => push t k x) l t.

Lemma in_push_all {A} l (y : A) j : forall t,
  In y (get [] (push_all l t) j) <-> In (j, y) l \/ In y (get [] t j).
Proof. induction l as [|[k x] l IH]; intro t; simpl; [tauto|]. rewrite IH, in_push. tauto. Qed.

(* Tables as sets. *)
Definition set_of (l : list positive) : table bool := set_all false (fun _ => true) l Empty.

Lemma get_set_of l k : get false (set_of l) k = member k l.
Proof. unfold set_of. rewrite get_set_all. now destruct (member k l). Qed.

Fixpoint unseen (seen : table bool) (l : list positive) : list positive :=
  match l with
  | [] => []
  | x :: l => if get false seen x then unseen seen l else x :: unseen (set false seen x true) l
  end.

Lemma in_unseen y l : forall seen, In y (unseen seen l) <-> In y l /\ get false seen y = false.
Proof.
  induction l as [|x l IH]; intro seen; simpl; [tauto|].
  destruct (get false seen x) eqn:E; simpl; rewrite IH, ?get_set;
    destruct (Pos.eqb_spec y x); intuition congruence.
Qed.

Lemma unseen_distinct l : forall seen, NoDup (unseen seen l).
Proof.
  induction l as [|x l IH]; intro seen; simpl; [constructor|].
  destruct (get false seen x); [apply IH|]. constructor; [|apply IH].
  now rewrite in_unseen, get_set, Pos.eqb_refl.
Qed.

Definition once_each := unseen Empty.
Definition distinct (l : list positive) : bool := equal (once_each l) l.

Lemma in_once_each y l : In y (once_each l) <-> In y l.
Proof. unfold once_each. rewrite in_unseen. simpl. tauto. Qed.

Lemma distinct_sound l : distinct l = true -> NoDup l.
Proof. intro H. apply equal_eq in H. rewrite <- H. apply unseen_distinct. Qed.
