"""Group spanners and sunflowers on 10^5 vertices, against 1,000 Dijkstra runs on the same graph.

Times are for the whole process on one thread: reading, building, and the checker.
"""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from pathlib import Path

from common import Bench, Part, Word

GRAPHS = ("grid", "random", "geometric", "preferential")


def graph_options(kind: str) -> list[str]:
    """The same options and seed give the same graph, whatever the demands."""
    return [kind, "--vertices", "100000", "--max-cost", "1"]


def sunflower(bench: Bench, kind: str, groups: int) -> Path:
    """Groups that between them hold every vertex, each scattered over the whole graph."""
    demands = f"--demands sunflower --groups {groups} --cover".split()
    return bench.generate(f"{kind}.cov", *graph_options(kind), *demands)


def compare_with_dijkstra(kind: str, bench: Bench) -> None:
    """The spanner for 1,000 groups, and both ways to solve 100."""
    graph = bench.generate(f"{kind}.stp", *graph_options(kind), "--demands", "tree")
    options = ("--json", "--threads", "1")

    build: list[Word] = [bench.covroute, "spanner", sunflower(bench, kind, 1000), *options]
    dijkstra, (built,) = bench.beside_dijkstra(graph, 1000, build)
    facts = built.json()
    bench.ratio("spanner, 1,000 groups / 1,000 Dijkstra runs", built.seconds, dijkstra, 1)
    for figure in ("size", "stretch"):
        reached, limit = (float(Fraction(facts[key])) for key in (figure, f"max_{figure}"))
        bench.row(f"spanner, 1,000 groups: verified {figure}", reached, at_most=limit)

    network = sunflower(bench, kind, 100)
    for method in ("spanner", "auto"):
        solve: list[Word] = [bench.covroute, "solve", network, "--method", method, *options]
        dijkstra, (solved,) = bench.beside_dijkstra(graph, 1000, solve)
        label = f"solve by {method}, 100 groups"
        bench.ratio(f"{label} / 1,000 Dijkstra runs", solved.seconds, dijkstra, 1)
        ratio = float(Fraction(solved.json()["ratio"]))
        bench.row(f"{label}: proved ratio", ratio, note=f"{solved.megabytes:.0f} MB")


PARTS: dict[str, Part] = {kind: partial(compare_with_dijkstra, kind) for kind in GRAPHS}
