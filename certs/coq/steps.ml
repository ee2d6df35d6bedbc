(* Puts the steps and blocks that were read into the checker's form. This is not trusted. *)
open Checker

(* Lists grow at the front while the file is read, so they are all backwards. *)
type nest =
  { root : Big_int_Z.big_int option; mutable moats : (Q.t * moat) list; mutable count : int }

type forest = { unit : Q.t; leaders : (int, leader) Hashtbl.t }
type block = Nest of nest | Forest of forest
type packets = Big_int_Z.big_int list

type step =
  | Ends of Big_int_Z.big_int * (packets * block) list ref
  | Prunes of Big_int_Z.big_int * (packets * block) list ref
  | Splits of (proof -> proof -> proof)

let most_steps = 10_000_000
let most_depth = 100_000

module By = Map.Make (struct
  type t = packets

  let compare = compare
end)

let gather pairs =
  let add found (key, item) =
    By.update key (fun l -> Some (item :: Option.value l ~default:[])) found
  in
  By.bindings (List.fold_left add By.empty pairs)

(* Blocks of moats with the same packets and root are joined, since their arcs' loads add up. *)
let blocks scaled read =
  let nests = function
    | Nest { root; moats; _ } ->
        Some (Option.to_list root,
          List.rev_map (fun (y, m) -> { m with moat_value = scaled y }) moats)
    | Forest _ -> None
  and forests = function
    | Forest { unit; leaders } ->
        Some (Potentials (scaled unit,
          List.init (Hashtbl.length leaders) (fun i -> Hashtbl.find leaders (i + 1))))
    | Nest _ -> None
  in
  let join (root, nests) = Moats (List.nth_opt root 0, nests) in
  gather read
  |> List.map (fun (q, l) ->
      (q, List.map join (gather (List.filter_map nests l)) @ List.filter_map forests l))

(* Read backwards, prefix order is postfix order. The stack holds proofs with their depths. *)
let tree scaled steps =
  let broken () = Words.stop 1 "rule tree: the steps do not make exactly one proof" in
  let take stack step =
    match (step, stack) with
    | Ends (line, read), _ -> (Leaf (line, blocks scaled !read), 1) :: stack
    | Prunes (line, read), (next, depth) :: rest ->
        (Prune (line, blocks scaled !read, next), depth + 1) :: rest
    | Splits make, (yes, a) :: (no, b) :: rest -> (make yes no, max a b + 1) :: rest
    | _ -> broken ()
  in
  if List.length steps > most_steps then Words.past_limit "there are more than %d steps" most_steps;
  match List.fold_left take [] steps with
  | [ (_, depth) ] when depth > most_depth ->
      Words.past_limit "a path has more than %d steps" most_depth
  | [ (proof, _) ] -> proof
  | _ -> broken ()
