"""The readers' time and memory grow in proportion to the file."""

from __future__ import annotations

import gzip
import math
from functools import partial
from typing import Callable, Iterator

from common import Bench, Part, Word

EDGES = 100_000
Lines = Iterator[str]


def ring(count: int) -> Iterator[tuple[int, int, int]]:
    """Edges from each of count / 2 vertices to the next two, with costs."""
    size = count // 2
    return ((i // 2 + 1, (i // 2 + i % 2 + 1) % size + 1, i % 97 + 1) for i in range(count))


def rows(count: int) -> Lines:
    """Plain columns."""
    return ("%d %d %d" % edge for edge in ring(count))


def table(count: int) -> Lines:
    """CSV with an index, and ids in floating point."""
    yield ",u,v,length_m,name"
    yield from ("%d,%d,%d.0,%d,x" % (i, *edge) for i, edge in enumerate(ring(count)))


def dimacs(count: int) -> Lines:
    """Each edge as two arcs."""
    yield f"p sp {count // 2} {2 * count}"
    yield from (f"a {u} {v} {cost}\na {v} {u} {cost}" for u, v, cost in ring(count))


def orlib(count: int) -> Lines:
    """Every vertex is a terminal."""
    yield f"{count // 2} {count}"
    yield from rows(count)
    yield from map(str, [count // 2, *range(1, count // 2 + 1)])


def levels(count: int) -> Lines:
    """Three levels."""
    yield from (str(count), *rows(count), "3")
    yield from (" ".join(map(str, range(1, count // part))) for part in (2, 4, 8))


def node_link(count: int) -> Lines:
    """JSON as networkx writes it."""
    yield '{"nodes": [' + ",".join('{"id": %d}' % (v + 1) for v in range(count // 2))
    yield '], "links": ['
    yield ",\n".join('{"source": %d, "target": %d, "weight": %d}' % edge for edge in ring(count))
    yield "]}"


def matrix(count: int) -> Lines:
    """A full matrix with about as many edges."""
    size = math.isqrt(2 * count)
    return (" ".join(str(abs(i - k)) for k in range(size)) for i in range(size))


def pairs(count: int) -> Lines:
    """Demands, to go with `rows`."""
    yield "source target demand"
    yield from rows(count)


def command(bench: Bench, name: str, lines: Callable[[int], Lines], count: int) -> list[Word]:
    """Reads such a file, and writes it to nowhere."""
    path = bench.write(f"read-{name}-{count}", lines(count))
    words: list[Word] = [path, "--format", name] if name == "matrix" else [path]
    if name == "demands":
        words = [bench.write(f"read-rows-{count}", rows(count)), "--demands", path]
    if name == "gzip":
        words = [path.with_suffix(".gz")]
        path.with_suffix(".gz").write_bytes(gzip.compress(path.read_bytes(), 1))
    return [bench.covroute, "convert", *words, "--quiet", "-o", "/dev/null"]


def growth(name: str, lines: Callable[[int], Lines], bench: Bench) -> None:
    """Ten times the edges."""
    small, large = bench.compare(*(command(bench, name, lines, n) for n in (EDGES, 10 * EDGES)))
    bench.ratio("time at ten times the size", large.seconds, small.seconds, 15)
    note = f"{large.megabytes:.0f} MB / {small.megabytes:.0f} MB"
    bench.row("memory", large.megabytes / small.megabytes, "x", at_most=15, note=note)


FILES: dict[str, Callable[[int], Lines]] = {
    "edges": table,
    "gzip": table,
    "dimacs": dimacs,
    "orlib": orlib,
    "levels": levels,
    "json": node_link,
    "matrix": matrix,
    "demands": pairs,
}
PARTS: dict[str, Part] = {name: partial(growth, name, lines) for name, lines in FILES.items()}
