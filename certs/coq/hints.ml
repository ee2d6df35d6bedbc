(* Finds what the checker only verifies. A mistake here can reject a true certificate, but cannot
   accept a false one. *)

(* Takes each sink to the next one that is tied to it, in a ring. A set that separates tied sinks
   holds some sink without the next. *)
let rings sinks representative =
  let next = Hashtbl.create 64 in
  let insert v =
    if not (Hashtbl.mem next v) then begin
      let first = representative v in
      Hashtbl.replace next v (Option.value (Hashtbl.find_opt next first) ~default:first);
      Hashtbl.replace next first v
    end
  in
  List.iter insert sinks;
  next

(* Moats are numbered in preorder, so that those inside a moat have a range of numbers. Among the
   partners of its vertices, the one with the least or the greatest number is outside, if any is. *)
let witnesses partner (nest : Checker.moat list) =
  let moats = Array.of_list nest in
  let count = Array.length moats in
  let parent i = Option.fold moats.(i).moat_parent ~none:count ~some:(fun k -> Z.to_int k - 1) in
  let size = Array.make (count + 1) 1 and start = Array.make (count + 1) 0 in
  let free = Array.make (count + 1) 1 and place = Hashtbl.create 64 in
  Array.iteri (fun i _ -> size.(parent i) <- size.(parent i) + size.(i)) moats;
  for i = count - 1 downto 0 do
    start.(i) <- free.(parent i);
    free.(parent i) <- start.(i) + size.(i);
    free.(i) <- start.(i) + 1;
    List.iter (fun v -> Hashtbl.replace place v start.(i)) moats.(i).moat_vertices
  done;
  let least = Array.make (count + 1) (max_int, (Z.one, Z.one)) in
  let greatest = Array.make (count + 1) (-1, (Z.one, Z.one)) in
  let offer i (low : int * _) (high : int * _) =
    if fst low < fst least.(i) then least.(i) <- low;
    if fst high > fst greatest.(i) then greatest.(i) <- high
  in
  let visit i v u =
    let found = (Option.value (Hashtbl.find_opt place u) ~default:0, (u, v)) in
    offer i found found
  in
  for i = 0 to count - 1 do
    List.iter (fun v -> Option.iter (visit i v) (partner v)) moats.(i).moat_vertices;
    offer (parent i) least.(i) greatest.(i)
  done;
  fun id ->
    let i = Z.to_int id - 1 in
    snd (if fst least.(i) < start.(i) then least.(i) else greatest.(i))

let cut_hint sinks representative = function
  | None -> witnesses (Hashtbl.find_opt (rings sinks representative))
  | Some root ->
      let home = representative root in
      witnesses (fun v -> if Z.equal (representative v) home then Some root else None)

(* A maximum flow from loads to packets, by shortest augmenting paths. *)
type search = { mutable failed : bool }

type supply = { mutable left : Z.t; mutable pipes : pipe list; mutable seen : search }
and store = { mutable room : Z.t; mutable inlets : pipe list; mutable entered : search }
and pipe = { supply : supply; store : store; mutable flow : Z.t }

module Stores = Hashtbl.Make (struct
  type t = Z.t

  let equal = Z.equal
  let hash = Z.to_int
end)

(* A store lists only the pipes that bring it something, or once did. *)
let raise_flow pipe amount =
  if Z.equal pipe.flow Z.zero then pipe.store.inlets <- pipe :: pipe.store.inlets;
  pipe.flow <- Z.add pipe.flow amount

(* Sends more from [first] through [last]. Each detour is a pipe that gains and one that loses. *)
let augment first last detours =
  let most = Z.min first.left last.store.room in
  let amount = List.fold_left (fun a (_, back) -> Z.min a back.flow) most detours in
  first.left <- Z.sub first.left amount;
  last.store.room <- Z.sub last.store.room amount;
  raise_flow last amount;
  List.iter (fun (on, _) -> raise_flow on amount) detours;
  List.iter (fun (_, back) -> back.flow <- Z.sub back.flow amount) detours

let has_room pipe = Z.gt pipe.store.room Z.zero

(* What a failed search has seen leads nowhere, so later ones pass it by. *)
let rec drain first =
  let queue = Queue.create () and this = { failed = false } in
  let is_new mark = mark != this && not mark.failed in
  let reach supply detours =
    if is_new supply.seen then (supply.seen <- this; Queue.add (supply, detours) queue)
  in
  let enter detours on =
    if is_new on.store.entered then begin
      on.store.entered <- this;
      let turn back = if Z.gt back.flow Z.zero then reach back.supply ((on, back) :: detours) in
      List.iter turn on.store.inlets
    end
  in
  let rec search () =
    match Queue.take_opt queue with
    | None -> this.failed <- true
    | Some (supply, detours) -> (
        match List.find_opt has_room supply.pipes with
        | Some last -> augment first last detours; drain first
        | None -> List.iter (enter detours) supply.pipes; search ())
  in
  if Z.gt first.left Z.zero then (reach first []; search ())

let rec fill supply = function
  | pipe :: pipes when Z.gt supply.left Z.zero ->
      if has_room pipe then augment supply pipe [];
      fill supply pipes
  | _ -> drain supply

(* Small sets go first, so that nested sets need no detour. *)
let split_hint room = function
  | [] -> []
  | [ (packets, _) ] -> [ List.map room packets ]
  | loads ->
      let stores = Stores.create 16 and never = { failed = false } in
      let store packet =
        try Stores.find stores packet
        with Not_found ->
          let store = { room = room packet; inlets = []; entered = never } in
          Stores.add stores packet store;
          store
      in
      let supply (packets, left) =
        let supply = { left; pipes = []; seen = never } in
        supply.pipes <- List.map (fun p -> { supply; store = store p; flow = Z.zero }) packets;
        (List.length packets, supply)
      in
      let supplies = List.map supply loads in
      List.stable_sort (fun (a, _) (b, _) -> Int.compare a b) supplies
      |> List.iter (fun (_, supply) -> fill supply supply.pipes);
      List.map (fun (_, supply) -> List.map (fun pipe -> pipe.flow) supply.pipes) supplies

module Frontier = Set.Make (struct
  type t = Z.t * Z.t

  let compare (a, u) (b, v) = match Z.compare a b with 0 -> Z.compare u v | order -> order
end)

(* Dijkstra's algorithm, up to the limit. *)
let distance_hint arcs sources limit =
  let leaving = Hashtbl.create 64 and settled = Hashtbl.create 64 in
  List.iter (fun ((u, v), length) -> Hashtbl.add leaving u (v, length)) arcs;
  let rec settle frontier =
    match Frontier.min_elt_opt frontier with
    | Some ((distance, u) as nearest) when Z.lt distance limit ->
        let onward = if Hashtbl.mem settled u then [] else Hashtbl.find_all leaving u in
        if not (Hashtbl.mem settled u) then Hashtbl.add settled u distance;
        let extend frontier (v, length) = Frontier.add (Z.add distance length, v) frontier in
        settle (List.fold_left extend (Frontier.remove nearest frontier) onward)
    | _ -> List.of_seq (Hashtbl.to_seq settled)
  in
  settle (Frontier.of_list (List.map (fun v -> (Z.zero, v)) sources))

let all = { Checker.cut_hint; split_hint; distance_hint }
