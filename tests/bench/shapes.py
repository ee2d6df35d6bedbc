"""Instances shaped to make a careless moat-growing solver or checker quadratic.

Each function yields the lines of a .cov file of about `size` edges or demanded packets.
"""

from __future__ import annotations

import math
import random
from functools import partial
from typing import Callable, Iterable, Iterator

Lines = Iterator[str]


def group(name: str, terminals: Iterable[object], packets: str = "data") -> str:
    """One group's line."""
    return f"group {name} {' '.join(map(str, terminals))} : {packets}"


def grid_edges(side: int, cost: Callable[[], int]) -> Lines:
    """A square grid on the vertices from 0."""
    for vertex in range(side * side):
        if (vertex + 1) % side:
            yield f"edge {vertex} {vertex + 1} {cost()}"
        if vertex + side < side * side:
            yield f"edge {vertex} {vertex + side} {cost()}"


def path(size: int) -> Lines:
    """Two moats swallow a path one vertex at a time, so they nest as deeply as can be."""
    dice = random.Random(1)
    yield from (f"edge {v} {v + 1} {dice.randint(1, 100)}" for v in range(size))
    yield group("ends", (0, size))


def path_pairs(size: int) -> Lines:
    """Nested pairs on a path of rising costs: each pair's tree is long, and all share it."""
    yield from (f"edge {v} {v + 1} {v + 1}" for v in range(size))
    yield from (group(f"g{v}", (v, size - v)) for v in range(0, size // 2, 5))


def star(size: int) -> Lines:
    """Every other leaf is a terminal, and joins the centre's moat at a time of its own."""
    dice = random.Random(2)
    yield from (f"edge hub {v} {dice.randint(1, size)}" for v in range(size))
    yield group("leaves", range(0, size, 2))


def star_demands(
    size: int, costs: tuple[int, int] = (100, 199), hubs: int = 1, shared: str = ""
) -> Lines:
    """Each leaf wants its own packet from the centre. Two moats a phase load all its edges."""
    dice = random.Random(7)
    for v in range(size):
        yield from (f"edge hub{h} {v} {dice.randint(*costs)}" for h in range(hubs))
        yield group(f"g{v}", (f"hub{v % hubs}", v), f"{shared} p{v}")


def star_pairs(size: int) -> Lines:
    """Pairs of leaves meet at the centre, which is no terminal."""
    dice = random.Random(8)
    yield from (f"edge hub {v} {dice.randint(100, 199)}" for v in range(size))
    yield from (group(f"g{v}", (v, v + 1), f"p{v}") for v in range(0, size - 1, 2))


def star_nested(size: int) -> Lines:
    """As star_demands, inside demands for 4 and for 16 packets whose moats hold the centre too."""
    yield from star_demands(size, costs=(100, 100))
    for width in (4, 16):
        for v in range(0, size - width + 1, width):
            packets = " ".join(f"p{p}" for p in range(v, v + width))
            yield f"edge hub0 {width}-{v} 150"
            yield group(f"g{width}-{v}", ("hub0", f"{width}-{v}"), packets)


def star_crossing(size: int) -> Lines:
    """Each leaf shares a packet with the next."""
    dice = random.Random(9)
    for v in range(size):
        yield f"edge hub {v} {dice.randint(100, 199)}"
        yield group(f"g{v}", ("hub", v), f"p{v} p{v + 1}")


def star_certificate(size: int) -> Lines:
    """For star_crossing: sets that cross, with a rooted moat at the centre and one at the leaf."""
    costs = [int(line.split()[-1]) for line in star_crossing(size) if line.startswith("edge")]
    yield from ("covroute-certificate 1", f"cost {2 * sum(costs)}", f"bound {100 * size}")
    yield from (f"route g{v} {v + 1}" for v in range(size))
    for v in range(size):
        yield from (f"rooted {v} p{v} p{v + 1}", "moat 1 50 - hub")
        yield from (f"family p{v} p{v + 1}", f"moat 1 50 - {v}")
    yield "end"


def dense(size: int) -> Lines:
    """A complete graph, so that nearly every edge ends up inside a moat."""
    dice = random.Random(3)
    count = math.isqrt(2 * size)
    for a in range(count):
        yield from (f"edge {a} {b} {dice.randint(1, 10000)}" for b in range(a))
    yield from (group(f"g{v}", (v, v + 1)) for v in range(0, count - 1, 4))


def equal_costs(size: int) -> Lines:
    """A grid of unit costs, where whole fronts of edges go tight at once."""
    side = math.isqrt(size // 2)
    yield from grid_edges(side, lambda: 1)
    yield group("some", random.Random(4).sample(range(side * side), side * side // 100))


def waking_hub(size: int) -> Lines:
    """Each pair in turn wakes the hub's moat, and its many edges, and lets it sleep again."""
    for i in range(1, size // 3):
        yield f"edge hub a{i} {10 * i}"
        yield f"edge hub b{i} {10 * i + 2}"
        yield f"edge hub far{i} {10 * size + i}"
        yield group(f"g{i}", (f"a{i}", f"b{i}"))


def demand_chain(size: int) -> Lines:
    """Each demand holds the one before and one more packet; 500,000 gives 1,000 demands."""
    dice = random.Random(5)
    count = math.isqrt(2 * size)
    side = math.isqrt(count) + 1
    yield from grid_edges(side, lambda: dice.randint(1, 100))
    for i in range(count):
        packets = " ".join(f"p{p}" for p in range(i + 1))
        yield group(f"g{i}", dice.sample(range(side * side), 2), packets)


def local_demands(size: int) -> Lines:
    """Many demands that each touch a few edges, so a pass over the graph for each is quadratic."""
    dice = random.Random(6)
    side = math.isqrt(size // 2)
    yield from grid_edges(side, lambda: dice.randint(1, 100))
    yield from (group(f"g{v}", (v, v + side), f"p{v}") for v in range(0, side * (side - 1), 10))


# Each shape, and the larger of the two sizes that it is timed at.
SHAPES: dict[str, tuple[Callable[[int], Lines], int]] = {
    "path": (path, 1_000_000),
    "path-pairs": (path_pairs, 500_000),
    "star": (star, 500_000),
    "dense": (dense, 1_000_000),
    "equal-costs": (equal_costs, 1_000_000),
    "waking-hub": (waking_hub, 500_000),
    "demand-chain": (demand_chain, 500_000),
    "local-demands": (local_demands, 500_000),
}

# Many packet sets whose moats hold one vertex of high degree, and whether the sets are laminar.
STARS: dict[str, tuple[Callable[[int], Lines], bool]] = {
    "demands": (star_demands, True),
    "equal": (partial(star_demands, costs=(100, 100)), True),
    "spread": (partial(star_demands, costs=(1, 1000)), True),
    "two-hubs": (partial(star_demands, hubs=2), True),
    "pairs": (star_pairs, True),
    "nested": (star_nested, True),
    "sunflower": (partial(star_demands, shared="core"), False),
    "crossing": (star_crossing, False),
}
