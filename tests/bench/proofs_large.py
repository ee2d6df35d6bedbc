"""What `--proof tight` proves on instances that are too large for an LP."""

from __future__ import annotations

from functools import partial
from typing import Sequence

from common import Bench, Part
from proofs import SHAPES, prove, resource_rows


def grids(
    side: int, groups: int, shapes: Sequence[str], ratio: float, seconds: float | None, bench: Bench
) -> None:
    """A square grid with random costs and terminals, for each shape of demands."""
    proofs = []
    for shape in shapes:
        options = ("-n", str(side * side), "-g", str(groups), "--demands", shape)
        network = bench.generate(f"grid{side}-{shape}.cov", "grid", *options)
        proofs.append(prove(bench, network, "tight"))
        label = f"{side} x {side} grid, {groups} groups, {shape}: proved ratio"
        bench.row(label, proofs[-1].ratio, at_most=ratio)
    resource_rows(bench, proofs, seconds, 1)


PARTS: dict[str, Part] = {
    "shapes": partial(grids, 50, 50, SHAPES, 1.20, 60),
    "pairs": partial(grids, 200, 400, ("forest",), 1.15, 120),
    "million": partial(grids, 1000, 5000, ("forest",), 1.20, None),
}
