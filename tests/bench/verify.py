"""The stand-alone checker against `covroute check`, on certificates that `solve` writes."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from common import Bench, Part


def timed(bench: Bench, network: Path, proof: str) -> tuple[float, float, float, float]:
    """Seconds for each checker, the stand-alone one's megabytes, and the certificate's."""
    folder = bench.work / "bundle"
    options = ("--max-ratio", "none", "--threads", "1")
    bench.once(bench.covroute, "solve", network, "--proof", proof, "--bundle", folder, *options)
    files = (folder / "instance.cov", folder / "proof.cert")
    alone, fast = bench.compare(
        [bench.build / "covroute-verify", *files], [bench.covroute, "check", *files, *options]
    )
    return alone.seconds, fast.seconds, alone.megabytes, files[1].stat().st_size / 1e6


def report(bench: Bench, networks: list[Path], proof: str) -> None:
    """The times over all the networks, and the largest memory and certificate."""
    alone, fast, memory, size = zip(*(timed(bench, network, proof) for network in networks))
    bench.ratio(f"--proof {proof}: covroute-verify / check", sum(alone), sum(fast), None)
    bench.row("covroute-verify: MB", max(memory), note=f"certificate {max(size):.2f} MB")


def public(pattern: str, bench: Bench) -> None:
    """Proofs of optimality for public instances."""
    report(bench, sorted(bench.data().glob(pattern)), "optimal")


def grid(vertices: int, demands: str, proof: str, bench: Bench) -> None:
    """One generated grid."""
    options = f"grid --vertices {vertices} --demands {demands}".split()
    report(bench, [bench.generate("grid.cov", *options)], proof)


PARTS: dict[str, Part] = {
    "steinlib": partial(public, "steinlib/b*.stp"),
    "pace": partial(public, "pace2018/track1/instance123.gr"),
    "forest": partial(grid, 40000, "forest --groups 400", "basic"),
    "general": partial(grid, 2500, "general --groups 30 --packets 30", "tight"),
}
