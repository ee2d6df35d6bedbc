"""The exact LP beside `glpsol --xcheck` on SteinLib B, and the sizes that it solves.

Times are for the whole process: reading, solving, exact recovery and the checker.
"""

from __future__ import annotations

import csv
import signal
from fractions import Fraction
from pathlib import Path

from common import Bench, Failure, Part, Timeout, Usage

# glpsol is stopped after this much CPU time on one instance, so the ratio is a lower bound.
GLPSOL_SECONDS = 10
SIZE_SECONDS = 20


def steinlib_b(bench: Bench) -> dict[Path, Fraction]:
    """The instances, with their published optima."""
    with (bench.data() / "optima.csv").open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["file"].startswith("steinlib/b")]
    return {bench.data() / row["file"]: Fraction(row["upper"]) for row in rows}


def run_glpsol(bench: Bench, network: Path, optimum: Fraction) -> Usage:
    """One run on the written model, which must agree with the exact optimum if it ends."""
    model, solution = bench.work / "model.lp", bench.work / "model.solution"
    bench.once(bench.covroute, "lp", network, "--write-lp", model)
    command = (bench.tool("glpsol"), "--xcheck", "--lp", model, "-w", solution)
    capped = ("sh", "-c", f'ulimit -t {GLPSOL_SECONDS} && exec "$@"', "sh", *command)
    usage = bench.once(*capped, codes=(0, -signal.SIGXCPU, -signal.SIGKILL))
    if usage.code != 0:
        return usage
    lines = solution.read_text(encoding="utf-8").splitlines()
    value = next(float(line.split()[-1]) for line in lines if line.startswith("s "))
    if abs(value - optimum) > 1e-9 * optimum:
        raise Failure(f"{network.name}: glpsol gives {value}, and covroute {optimum}")
    return usage


def glpsol(bench: Bench) -> None:
    """Both solve the same LP exactly. Each runs once, and writing the model is not timed."""
    networks = steinlib_b(bench)
    ours = theirs = 0.0
    stopped = 0
    for network in networks:
        usage = bench.once(bench.covroute, "lp", network, "--json")
        ours += usage.seconds
        peer = run_glpsol(bench, network, Fraction(usage.json()["lp"]))
        theirs += peer.seconds
        stopped += peer.code != 0
    label = f"glpsol --xcheck / lp, {len(networks)} SteinLib B instances"
    bench.row(label, theirs / ours, "x", at_least=10, note=f"{theirs:.3f} s / {ours:.3f} s")
    bench.row(f"glpsol runs stopped at {GLPSOL_SECONDS} s, and counted as that", stopped)


def integer(bench: Bench) -> None:
    """`lp --integer` against the published optima."""
    networks = steinlib_b(bench)
    runs = [bench.measure(bench.covroute, "lp", path, "--integer", "--json") for path in networks]
    proved = sum(
        run.json()["optimal"] and Fraction(run.json()["integer"]) == optimum
        for run, optimum in zip(runs, networks.values())
    )
    note = f"{sum(run.seconds for run in runs):.3f} s in all"
    bench.row("SteinLib B: published optimum proved", proved, at_least=len(runs), note=note)


def solve_seeds(bench: Bench, shape: str, seeds: int, flags: str) -> list[Usage]:
    """The runs that reach what was asked for within SIZE_SECONDS."""
    solved = []
    for seed in range(1, seeds + 1):
        network = bench.generate("lp.cov", *shape.split(), "--seed", seed)
        command = (bench.covroute, "lp", network, *flags.split(), "--json", "--threads", 1)
        try:
            usage = bench.once(*command, codes=(0, 3), timeout=SIZE_SECONDS)
        except Timeout:
            continue
        if usage.json()["integer" if "--integer" in flags else "lp"] is not None:
            solved.append(usage)
    return solved


def size_row(bench: Bench, label: str, shape: str, flags: str, seeds: int, needed: bool) -> None:
    """How many seeds are solved, and the most that one of those takes."""
    solved = solve_seeds(bench, shape, seeds, flags)
    note = f"none within {SIZE_SECONDS} s"
    if solved:
        seconds = sorted(usage.seconds for usage in solved)
        note = f"median {seconds[len(seconds) // 2]:.2f} s, at most {seconds[-1]:.2f} s"
        note += f" and {max(usage.megabytes for usage in solved):.0f} MB"
    target = seeds if needed else None
    bench.row(f"{label} {flags}".strip(), len(solved), f"of {seeds}", at_least=target, note=note)


def random_shape(demands: str, vertices: int, groups: int) -> tuple[str, str]:
    """A label, and the generator's arguments. There are twice as many edges as vertices."""
    label = f"{demands}, {vertices} vertices, {2 * vertices} edges, {groups} groups"
    return label, f"random --vertices {vertices} --demands {demands} --groups {groups}"


def laminar(bench: Bench) -> None:
    """Fifty vertices, and a demand for each of eight groups."""
    for flags in ("", "--integer"):
        size_row(bench, *random_shape("laminar", 50, 8), flags, seeds=5, needed=True)


def sizes(bench: Bench) -> None:
    """Where the time grows to about a second."""
    tree = "random --demands tree --vertices 1000 --terminals 100"
    grid = "grid --demands tree --vertices 900 --terminals 20"
    for label, shape, flags in (
        (*random_shape("laminar", 200, 16), ""),
        (*random_shape("general", 100, 8), ""),
        (*random_shape("general", 30, 6), "--integer"),
        (*random_shape("forest", 40, 8), "--integer"),
        ("tree, 1,000 vertices, 2,000 edges", tree, ""),
        ("tree, 1,000 vertices, 2,000 edges", tree, "--integer"),
        ("tree, 30 x 30 grid", grid, ""),
        ("tree, 30 x 30 grid", grid, "--directed --integer"),
    ):
        size_row(bench, label, shape, flags, seeds=3, needed=False)


PARTS: dict[str, Part] = {"glpsol": glpsol, "integer": integer, "laminar": laminar, "sizes": sizes}
