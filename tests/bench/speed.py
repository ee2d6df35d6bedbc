"""Time and memory of `solve --method primal-dual` and `check`, as whole processes.

Solving includes reading, the exact check and writing the certificate. It uses one thread, except
in the row that measures the second.
"""

from __future__ import annotations

import filecmp
import math
import os
import shlex
from functools import partial
from pathlib import Path

from common import Bench, Failure, Part, Skip, Usage, Word
from shapes import SHAPES, STARS, star_certificate, star_crossing

GRIDS = {
    "grid": "grid --vertices 1000000 --demands tree --terminals 10000",
    "forest": "grid --vertices 1000000 --demands forest --groups 5000",
}
LAMINAR = "grid --vertices 100000 --demands laminar --groups 100"

# What grows tenfold: a recipe, and the smaller value of the number in it.
SCALINGS = {
    "edges": ("grid --vertices {} --demands tree --terminals 1000", 100_000),
    "density": ("random --vertices 50000 --edges {} --demands tree --terminals 500", 200_000),
    "pairs": ("grid --vertices 250000 --demands forest --groups {}", 10_000),
    "groups": ("grid --vertices 40000 --demands laminar --groups {}", 20),
    "packets": ("grid --vertices 10000 --demands laminar --groups 20 --packets {}", 20_000),
}

# Time as a power of size. Linear is 1 and quadratic 2; logarithms and cache misses add a little.
MAX_EXPONENT = 1.35

# The leaves of a star, and the most that ten times as many may multiply the time by.
STAR_SIZES = (3_000, 30_000)
MAX_STAR_STEP = 15

# Nested demands may leave the factor 2 unproved, which is exit code 3.
VALID = (0, 3)


def certificate(network: Path, threads: int = 1) -> Path:
    """Where solve() writes."""
    return network.with_name(f"{network.name}.{threads}.cert")


def solve(bench: Bench, network: Path, threads: int = 1) -> list[Word]:
    """The command that solves, checks and writes the certificate."""
    options: list[Word] = ["--json", "--threads", threads, "-o", certificate(network, threads)]
    return [bench.covroute, "solve", network, "--method", "primal-dual", *options]


def check(bench: Bench, network: Path) -> list[Word]:
    """The command that checks what solve() wrote."""
    return [bench.covroute, "check", network, certificate(network), "--json", "--threads", 1]


def require_same_claims(solved: Usage, checked: Usage) -> None:
    """A time counts only if the certificate on disk proves what was reported."""
    if any(solved.json()[key] != checked.json()[key] for key in ("cost", "bound")):
        raise Failure(f"solve and check disagree:\n{solved.output}{checked.output}")


def large_grid(name: str, suffix: str, at_most: float, bench: Bench) -> None:
    """A 1000 x 1000 grid against the baseline, which always reads the STP form."""
    recipe = GRIDS[name].split()
    network = bench.generate(f"{name}.{suffix}", *recipe)
    baseline, solved, checked = bench.compare(
        bench.baseline(bench.generate(f"{name}.stp", *recipe)),
        solve(bench, network),
        check(bench, network),
    )
    require_same_claims(solved, checked)
    label = f"{'10,000 terminals' if name == 'grid' else '5,000 pairs'}, .{suffix}"
    bench.ratio(f"{label}: solve / baseline", solved.seconds, baseline.seconds, at_most)
    bench.ratio(f"{label}: check / baseline", checked.seconds, baseline.seconds, 1.5)
    bench.row(
        f"{label}: memory of solve",
        solved.megabytes,
        "MB",
        at_most=400 if name == "grid" else None,
        note=f"check {checked.megabytes:.0f} MB, baseline {baseline.megabytes:.0f} MB, "
        f"certificate {certificate(network).stat().st_size / 1e6:.0f} MB",
    )


def peer(bench: Bench) -> None:
    """Another solver beside ours, on the grid with 10,000 terminals."""
    words = shlex.split(os.environ.get("COVROUTE_PEER", ""))
    if not words:
        raise Skip("COVROUTE_PEER names no command")
    network = bench.generate("grid.stp", *GRIDS["grid"].split())
    if not any("{}" in word for word in words):
        words.append("{}")
    command = [word.replace("{}", str(network)) for word in words]
    baseline, theirs, ours = bench.compare(bench.baseline(network), command, solve(bench, network))
    bench.ratio("peer / baseline", theirs.seconds, baseline.seconds, None)
    bench.ratio("solve / peer", ours.seconds, theirs.seconds, None)
    bench.row("memory of the peer", theirs.megabytes, "MB", note=f"ours {ours.megabytes:.0f} MB")


def laminar(bench: Bench) -> None:
    """100 laminar demands on 10^5 vertices, on one thread and on two."""
    network = bench.generate("laminar.cov", *LAMINAR.split())
    graph = bench.generate("graph.stp", *LAMINAR.split()[:3], "--demands", "tree")
    commands = (solve(bench, network, threads) for threads in (1, 2))
    dijkstra, (one, two) = bench.beside_dijkstra(graph, 100, *commands, codes=VALID)
    if one.output != two.output or not filecmp.cmp(
        certificate(network), certificate(network, 2), shallow=False
    ):
        raise Failure("one thread and two threads wrote different bytes")
    bench.ratio("100 demands: solve / 100 Dijkstra runs", one.seconds, dijkstra, 2)
    note = f"{one.wall:.3f} s / {two.wall:.3f} s of wall time, the same bytes"
    bench.row("100 demands: two threads' speed", one.wall / two.wall, "x", at_least=1.5, note=note)
    size = certificate(network).stat().st_size / 1e6
    bench.row("100 demands: memory", one.megabytes, "MB", note=f"certificate {size:.0f} MB")


def scaling(name: str, bench: Bench) -> None:
    """Ten times as much of one thing."""
    recipe, count = SCALINGS[name]
    files = [bench.generate(f"{name}.cov", *recipe.format(n).split()) for n in (count, 10 * count)]
    small, large = bench.compare(*(solve(bench, network) for network in files), codes=VALID)
    label = f"ten times the {name}"
    bench.ratio(f"{label}: time", large.seconds, small.seconds, 13)
    note = f"{large.megabytes:.0f} MB / {small.megabytes:.0f} MB"
    bench.row(f"{label}: memory", large.megabytes / small.megabytes, "x", at_most=11, note=note)


def awkward(name: str, bench: Bench) -> None:
    """One awkward shape at two sizes: how time grows with the bytes of input and certificate."""
    lines, size = SHAPES[name]
    files = [bench.write(f"{name}-{n}.cov", lines(n)) for n in (size // 10, size)]
    small, large = bench.compare(*(solve(bench, file) for file in files), codes=VALID, timeout=60)
    few, many = (file.stat().st_size + certificate(file).stat().st_size for file in files)
    bench.row(
        f"{name}: exponent of time in size",
        math.log(large.seconds / small.seconds) / math.log(many / few),
        at_most=MAX_EXPONENT,
        note=f"{few / 1e6:.1f} MB in {small.seconds:.3f} s, "
        f"{many / 1e6:.1f} MB in {large.seconds:.3f} s",
    )


def star(name: str, bench: Bench) -> None:
    """Ten times the packet sets around a vertex of ten times the degree, by each method."""
    lines, is_laminar = STARS[name]
    files = [bench.write(f"star-{name}-{n}.cov", lines(n)) for n in STAR_SIZES]
    for method in ("primal-dual", "top-down", "auto") if is_laminar else ("auto",):
        options: list[Word] = ["--method", method, "--threads", 1, "-o", os.devnull]
        commands = ([bench.covroute, "solve", file, *options] for file in files)
        small, large = bench.compare(*commands, codes=VALID, timeout=60)
        label = f"star, {name}, {method}: ten times"
        bench.ratio(label, large.seconds, small.seconds, MAX_STAR_STEP)


def star_check(bench: Bench) -> None:
    """The checker alone, on rooted and plain blocks for packet sets that cross."""
    commands: list[list[Word]] = []
    for size in STAR_SIZES:
        network = bench.write(f"star-crossing-{size}.cov", star_crossing(size))
        proof = bench.write(f"star-crossing-{size}.cert", star_certificate(size))
        commands.append([bench.covroute, "check", network, proof, "--threads", 1])
    small, large = bench.compare(*commands, timeout=60)
    bench.ratio("star, crossing, check: ten times", large.seconds, small.seconds, MAX_STAR_STEP)


PARTS: dict[str, Part] = {
    "grid.stp": partial(large_grid, "grid", "stp", 2.5),
    "grid.cov": partial(large_grid, "grid", "cov", 2.5),
    "forest.stp": partial(large_grid, "forest", "stp", 4),
    "forest.cov": partial(large_grid, "forest", "cov", 4),
    "peer": peer,
    "laminar": laminar,
    **{f"scaling.{name}": partial(scaling, name) for name in SCALINGS},
    **{f"shape.{name}": partial(awkward, name) for name in SHAPES},
    **{f"star.{name}": partial(star, name) for name in STARS},
    "star.check": star_check,
}
