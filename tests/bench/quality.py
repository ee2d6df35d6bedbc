"""With default options: how cheap the routings of `solve` are, how tight its proofs, its time."""

from __future__ import annotations

import csv
import os
import statistics
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from pathlib import Path
from typing import Sequence

from common import Bench, Failure, Part, Word
from speed import GRIDS, LAMINAR, VALID

CASES = Path(__file__).resolve().parent.parent / "cases"
GRAPHS = ("random", "grid", "geometric", "preferential")


@dataclass(frozen=True)
class Outcome:
    """What the checker verified in one run."""

    cost: Fraction
    bound: Fraction
    optimal: bool
    laminar: bool
    seconds: float

    @property
    def ratio(self) -> float:
        """The proved ratio."""
        return float(self.cost / self.bound) if self.cost else 1.0


@lru_cache(maxsize=None)
def published(data: Path) -> dict[str, tuple[Fraction, Fraction]]:
    """The known lower and upper bounds on each public file's optimum."""
    with (data / "optima.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return {row["file"]: (Fraction(row["lower"]), Fraction(row["upper"])) for row in rows}


def solve(bench: Bench, network: Path, *options: Word) -> Outcome:
    """One run, on one thread."""
    command = [bench.covroute, "solve", network, "--json", "--threads", "1", *options]
    usage = bench.once(*command, codes=VALID)
    facts = usage.json()
    cost, bound = Fraction(facts["cost"]), Fraction(facts["bound"])
    return Outcome(cost, bound, facts["optimal"], facts["demands"] == "laminar", usage.seconds)


def solve_public(bench: Bench, prefixes: tuple[str, ...]) -> list[tuple[Outcome, float]]:
    """Each file's outcome and its cost over the best known, once the bounds are seen to agree."""
    results = []
    for name, (lower, upper) in published(bench.data()).items():
        if name.startswith(prefixes):
            found = solve(bench, bench.data() / name)
            if not (found.bound <= upper and lower <= found.cost <= 2 * found.bound):
                raise Failure(f"{name}: {found}, but the optimum is from {lower} to {upper}")
            results.append((found, float(found.cost / upper)))
    return results


def cost_row(bench: Bench, label: str, excess: Sequence[float], at_most: float | None) -> None:
    """The mean of cost over optimum."""
    reached = sum(value <= 1 for value in excess)
    note = f"mean {statistics.fmean(excess):.5f}, worst {max(excess):.4f}, "
    note += f"{reached} of {len(excess)} at the optimum"
    bench.row(f"{label}: mean cost / optimum", statistics.fmean(excess), at_most=at_most, note=note)


def ratio_row(bench: Bench, label: str, found: Sequence[Outcome], at_most: float | None) -> None:
    """The mean proved ratio."""
    ratios = [outcome.ratio for outcome in found]
    optima = sum(o.optimal for o in found)
    note = f"worst {max(ratios):.4f}, {optima} of {len(found)} proved optimal"
    bench.row(f"{label}: mean proved ratio", statistics.fmean(ratios), at_most=at_most, note=note)


def track1(bench: Bench) -> None:
    """PACE 2018, Track 1."""
    results = solve_public(bench, ("pace2018/track1/",))
    seconds = [outcome.seconds for outcome, _ in results]
    cost_row(bench, "Track 1", [excess for _, excess in results], 1.015)
    ratio_row(bench, "Track 1", [outcome for outcome, _ in results], 1.04)
    note = f"longest {max(seconds):.2f} s"
    bench.row("Track 1: median time", statistics.median(seconds), "s", at_most=1, note=note)


def forest(bench: Bench) -> None:
    """The Steiner forest files."""
    results = solve_public(bench, ("forest/",))
    cost_row(bench, "forests", [excess for _, excess in results], 1.01)
    ratio_row(bench, "forests", [outcome for outcome, _ in results], None)


def other_public(bench: Bench) -> None:
    """The rest of optima.csv. Where an optimum is open, the best known cost stands for it."""
    folders = {name.rpartition("/")[0] for name in published(bench.data())}
    for folder in sorted(folders - {"pace2018/track1", "forest"}):
        results = solve_public(bench, (f"{folder}/",))
        cost_row(bench, folder, [excess for _, excess in results], None)
        ratio_row(bench, folder, [outcome for outcome, _ in results], None)


def cases(bench: Bench) -> None:
    """The laminar reference cases, the counterexamples among them."""
    found = {path: solve(bench, path) for path in sorted(CASES.glob("*.cov"))}
    laminar = {path: outcome for path, outcome in found.items() if outcome.laminar}
    for path, outcome in laminar.items():
        if outcome.cost > solve(bench, path, "--method", "primal-dual").cost:
            raise Failure(f"{path.name}: auto costs more than primal-dual")
    worst = max(outcome.ratio for outcome in laminar.values())
    bench.row("laminar cases: worst proved ratio", worst, at_most=2, note=f"{len(laminar)} files")


def seeded(bench: Bench, name: str, seed: int, recipe: str) -> Path:
    """An instance on each kind of graph in turn."""
    graph = GRAPHS[seed % len(GRAPHS)]
    return bench.generate(f"{name}.cov", graph, "--seed", seed, *recipe.split())


def small(shape: str, bench: Bench) -> None:
    """20 vertices, against proved optima."""
    found, excess = [], []
    for seed in range(1, 41):
        network = seeded(bench, shape, seed, f"--vertices 20 --demands {shape}")
        exact = bench.once(bench.covroute, "lp", network, "--integer", "--json", codes=VALID)
        found.append(solve(bench, network))
        excess.append(float(found[-1].cost / Fraction(exact.json()["integer"])))
    cost_row(bench, f"20 vertices, {shape}", excess, 1.01)
    ratio_row(bench, f"20 vertices, {shape}", found, None)


def common_source(bench: Bench) -> None:
    """1,000 vertices and 16 laminar demands that share a source."""
    recipe = "--vertices 1000 --demands laminar --groups 16 --common-source"
    found = [solve(bench, seeded(bench, "source", seed, recipe)) for seed in range(1, 21)]
    ratio_row(bench, "common source", found, 1.25)


def large(label: str, name: str, recipe: str, bench: Bench) -> None:
    """Whole processes on one thread, with the check and the certificate."""
    network = bench.generate(name, *recipe.split())
    options: list[Word] = ["--json", "--threads", 1, "-o", os.devnull]
    command = [bench.covroute, "solve", network, *options]
    plain, auto = bench.compare([*command, "--method", "primal-dual"], command, codes=VALID)
    bench.ratio(f"{label}: auto / primal-dual", auto.seconds, plain.seconds, 10)
    before, after = (Fraction(usage.json()["ratio"]) for usage in (plain, auto))
    saved = 1 - Fraction(auto.json()["cost"]) / Fraction(plain.json()["cost"])
    note = f"primal-dual proves {float(before):.3f}; auto costs {float(saved):.1%} less"
    bench.row(f"{label}: proved ratio", float(after), note=note)


PARTS: dict[str, Part] = {
    "cases": cases,
    "track1": track1,
    "forest": forest,
    "public": other_public,
    **{f"small.{shape}": partial(small, shape) for shape in ("laminar", "sunflower", "general")},
    "source": common_source,
    "large.grid": partial(large, "10,000 terminals", "grid.stp", GRIDS["grid"]),
    "large.forest": partial(large, "5,000 pairs", "forest.stp", GRIDS["forest"]),
    "large.laminar": partial(large, "100 demands", "laminar.cov", LAMINAR),
}
