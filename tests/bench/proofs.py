"""What `--proof tight` and `--proof optimal` prove, as `check` finds it, and what that takes."""

from __future__ import annotations

import random
import statistics
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Iterable, Sequence

from common import Bench, Failure, Part, Usage, Word
from quality import published

SHAPES = ("forest", "chain", "laminar", "sunflower", "general")


@dataclass(frozen=True)
class Proof:
    """One certificate: what `check` says of it, and what writing and checking it took."""

    name: str
    cost: Fraction
    bound: Fraction
    optimal: bool
    megabytes: float
    solving: Usage
    checking: Usage

    @property
    def ratio(self) -> float:
        """The proved ratio."""
        return float(self.cost / self.bound) if self.cost else 1.0


def prove(bench: Bench, network: Path, level: str, *options: Word) -> Proof:
    """Solves on one thread, and checks the certificate in a process of its own."""
    certificate = bench.work / "proof.cert"
    common: list[Word] = ["--json", "--threads", "1", "--max-ratio", "none"]
    solving = bench.once(
        bench.covroute, "solve", network, "--proof", level, "-o", certificate, *common, *options
    )
    checking = bench.once(bench.covroute, "check", network, certificate, *common)
    said, found = solving.json(), checking.json()
    if any(said[key] != found[key] for key in ("cost", "bound", "optimal")):
        raise Failure(f"{network}: solve says {said}, but check finds {found}")
    cost, bound = Fraction(found["cost"]), Fraction(found["bound"])
    size = certificate.stat().st_size / 1e6
    return Proof(network.name, cost, bound, found["optimal"], size, solving, checking)


def public(bench: Bench, prefix: str, level: str, *options: Word) -> list[Proof]:
    """The proofs for some public files, once they are seen to agree with the published optima."""
    proofs = []
    for name, (lower, upper) in published(bench.data()).items():
        if name.startswith(prefix):
            proofs.append(prove(bench, bench.data() / name, level, *options))
            if proofs[-1].bound > upper or proofs[-1].cost < lower:
                raise Failure(f"{name}: {proofs[-1]}, but the optimum is from {lower} to {upper}")
    return proofs


def resource_rows(
    bench: Bench, proofs: Sequence[Proof], seconds: float | None, check: float
) -> None:
    """Time, memory and size. `check` is the most that checking may take, over solving."""
    times = [proof.solving.seconds for proof in proofs]
    sizes = [proof.megabytes for proof in proofs]
    memory = max(usage.megabytes for p in proofs for usage in (p.solving, p.checking))
    note = f"median {statistics.median(times):.2f} s"
    bench.row("  longest solve", max(times), "s", at_most=seconds, note=note)
    bench.ratio("  check / solve", sum(p.checking.seconds for p in proofs), sum(times), check)
    bench.row("  most memory", memory, "MB", at_most=2000)
    bench.row(
        "  largest certificate", max(sizes), "MB", note=f"median {statistics.median(sizes):.2f}"
    )


def with_random_costs(bench: Bench, network: Path) -> Path:
    """The same instance with seeded costs from 1 to 100."""
    numbers = random.Random(1)
    lines = [
        f"{line.rsplit(' ', 1)[0]} {numbers.randint(1, 100)}" if line.startswith("edge ") else line
        for line in network.read_text(encoding="utf-8").splitlines()
    ]
    return bench.write(f"random-{network.name}", lines)


def on_topology(bench: Bench, path: str, *options: Word) -> Iterable[Path]:
    """Twelve groups of each shape on a public topology."""
    for shape in SHAPES:
        name = f"{Path(path).stem}-{shape}.cov"
        yield bench.generate(name, shape, bench.data() / path, "--groups", 12, *options)


def topologies(bench: Bench) -> None:
    """Real topologies of 50 to 200 vertices."""
    networks = list(on_topology(bench, "sndlib/germany50.txt", "--cost", "km"))
    for path in (
        "topology-zoo/Interoute.gml",
        "topology-zoo/Cogentco.gml",
        "rocketfuel/1221-weights.intra",
    ):
        networks += [with_random_costs(bench, network) for network in on_topology(bench, path)]
    proofs = [prove(bench, network, "tight") for network in networks]
    ratios = [proof.ratio for proof in proofs]
    bench.row("topologies, 12 groups: mean proved ratio", statistics.fmean(ratios), at_most=1.02)
    bench.row("  worst", max(ratios), at_most=1.08)
    optimal = sum(proof.optimal for proof in proofs)
    bench.row(f"  proved optimal, of {len(proofs)}", optimal, at_least=0.8 * len(proofs))
    resource_rows(bench, proofs, 20, 1)


def forests(bench: Bench) -> None:
    """The public Steiner forests."""
    proofs = public(bench, "forest/", "tight")
    mean = statistics.fmean(proof.ratio for proof in proofs)
    bench.row(f"{len(proofs)} public forests: mean proved ratio", mean, at_most=1.005)
    resource_rows(bench, proofs, None, 1)


def never_worse(bench: Bench) -> None:
    """Where the moats are strong already."""
    networks = [
        bench.generate(f"{graph}-{shape}.cov", graph, "-n", 2000, "-g", 40, "--demands", shape)
        for graph in ("random", "preferential")
        for shape in ("forest", "laminar")
    ]
    networks += sorted((bench.data() / "steinlib").glob("c*.stp"))
    networks += sorted((bench.data() / "pace2018/track1").glob("instance0*1.gr"))
    pairs = [(prove(bench, n, "basic"), prove(bench, n, "tight")) for n in networks]
    worse = sum(tight.cost > basic.cost or tight.bound < basic.bound for basic, tight in pairs)
    bench.row(f"tight worse than basic, of {len(pairs)}", worse, at_most=0)


def optimal_rows(bench: Bench, label: str, proofs: Sequence[Proof], at_least: int) -> None:
    """How many optima were proved."""
    left = ", ".join(f"{proof.name} {proof.ratio:.4f}" for proof in proofs if not proof.optimal)
    optimal = sum(proof.optimal for proof in proofs)
    bench.row(f"{label}: proved optimal, of {len(proofs)}", optimal, at_least=at_least, note=left)
    resource_rows(bench, proofs, None, 0.5)


def small_optima(bench: Bench) -> None:
    """Many groups on 30 to 64 vertices."""
    networks = [
        bench.generate(f"{graph}{n}-{shape}.cov", graph, "-n", n, "-g", groups, "--demands", shape)
        for graph, n, groups in (
            ("random", 30, 8),
            ("random", 60, 12),
            ("grid", 64, 8),
            ("grid", 64, 12),
        )
        for shape in SHAPES
    ]
    networks += on_topology(bench, "sndlib/germany50.txt", "--cost", "km")
    proofs = [prove(bench, network, "optimal", "--time-limit", 15) for network in networks]
    optimal_rows(bench, "30 to 64 vertices", proofs, len(proofs))


def public_optima(prefix: str, at_least: int, bench: Bench) -> None:
    """A public set, with 30 s for each file."""
    proofs = public(bench, prefix, "optimal", "--time-limit", 30)
    optimal_rows(bench, prefix.strip("/"), proofs, at_least)


PARTS: dict[str, Part] = {
    "tight.topologies": topologies,
    "tight.forests": forests,
    "tight.never-worse": never_worse,
    "optimal.small": small_optima,
    "optimal.forests": partial(public_optima, "forest/", 59),
    "optimal.steinlib": partial(public_optima, "steinlib/", 26),
    "optimal.pace": partial(public_optima, "pace2018/track1/", 80),
}
