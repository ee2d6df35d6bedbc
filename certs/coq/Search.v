(* The tree of cases, and the bound of each version. *)
From Covroute Require Export Prune Granularity.

Section Search.
Context (G : network) (H : hints) (grain bound : Z).

Definition reaches (x : Z) : bool := bound <=? round_up grain x.

Definition in_step (line : positive) : fault -> fault := option_map (InStep line).

Fixpoint proof_fault (c : case) (p : proof) : fault :=
  match p with
  | Leaf line step =>
      let blocks := summaries G c step in
      in_step line (each (block_fault H) blocks ;;
                    require (reaches (value G H c blocks (all_loads blocks))) LeafValue)
  | Prune line step rest =>
      let blocks := summaries G c step in
      in_step line (each (block_fault H) blocks) ;;
      proof_fault (assume_ruled_out c (pruned G H reaches bound c blocks)) rest
  | SplitEdge e Q yes no =>
      proof_fault (assume_paid c Q e) yes ;; proof_fault (assume_lacking c Q e) no
  | SplitTie u v Q yes no =>
      proof_fault (assume_tied c Q u v) yes ;; proof_fault (assume_apart c Q u v) no
  end.

(* Version 1 is one leaf, not rounded. Its value is the bound just when nothing is overloaded. *)
Definition argument_fault (a : argument) : fault :=
  match a with
  | Version1 step =>
      let blocks := summaries G no_assumption step in
      each (block_fault H) blocks ;;
      require (bound =? sum worth blocks) Bound ;;
      require (bound <=? value G H no_assumption blocks (all_loads blocks)) Capacity
  | Version2 p => proof_fault no_assumption p
  end.

Context (P : proper G) (R : routing) (V : valid G R) (multiple : (grain | price G R)).

Lemma in_step_holds line f : in_step line f = None -> f = None.
Proof. now destruct f. Qed.

Lemma no_cheap_routing p : price G R < bound ->
  forall c, true_case G R c -> proof_fault c p <> None.
Proof.
  intro Cheap. assert (Short : forall x, x <= price G R -> reaches x = false).
  { intros x L%(round_up_sound grain); [apply Z.leb_gt; lia|easy]. }
  induction p as [line step|line step rest IH|e Q yes Yes no No|u v Q yes Yes no No];
    intros c T OK; cbn [proof_fault] in OK; cbv zeta in OK.
  - apply in_step_holds in OK. next OK as Blocks. apply required in OK.
    rewrite Short in OK; [easy|]. now apply value_is_lower_bound.
  - next OK as Blocks. apply in_step_holds in Blocks. revert OK. now apply IH, prune_keeps_case.
  - next OK as First. now destruct (split_edge_exhaustive G R c Q e T) as [?%Yes|?%No].
  - next OK as First. now destruct (split_tie_exhaustive G R c Q u v T) as [?%Yes|?%No].
Qed.

Theorem bound_holds a : argument_fault a = None -> bound <= price G R.
Proof.
  pose proof (no_assumption_true G R) as T. destruct a as [step|p]; cbn [argument_fault]; intro OK.
  - cbv zeta in OK. next OK as Blocks. next OK as Total. apply required, Z.leb_le in OK.
    rewrite OK. now apply value_is_lower_bound.
  - apply Z.nlt_ge. intro Cheap. now apply (no_cheap_routing p Cheap _ T).
Qed.

End Search.
