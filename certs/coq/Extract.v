(* Translates the checker to OCaml, with zarith's integers. The three commands that replace a
   definition by zarith's are trusted, like those of the standard library that they add to. *)
From Coq Require Import ExtrOcamlBasic ExtrOcamlZBigInt.
From Covroute Require Import Check.

Extract Inductive positive => "Big_int_Z.big_int"
  [ "(fun p -> Big_int_Z.(succ_big_int (add_big_int p p)))" "(fun p -> Big_int_Z.add_big_int p p)"
    "Big_int_Z.unit_big_int" ]
  "(fun odd even one p -> let open Big_int_Z in
    if eq_big_int p unit_big_int then one () else
    let half = shift_right_big_int p 1 in
    if eq_big_int p (add_big_int half half) then even half else odd half)".
Extract Constant Pos.eqb => "Big_int_Z.eq_big_int".
Extract Constant Z.gcd => "Big_int_Z.gcd_big_int".

Extraction "checker.ml" check.
