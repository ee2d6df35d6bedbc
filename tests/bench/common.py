"""What every benchmark section shares: measuring processes, caching instances, printing rows.

A section is a module in this folder with a table of its parts, each a function of a Bench:

    PARTS: dict[str, Part] = {"grid": grid, "forest": forest}
"""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import signal
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Callable, Iterable, Sequence, Union

Word = Union[str, int, float, Path]


class Failure(Exception):
    """A command failed or gave a wrong answer. It ends one part of a section."""


class Timeout(Failure):
    """A command ran past its limit."""


class Skip(Exception):
    """A part needs a tool or data that is missing."""


@dataclass(frozen=True)
class Usage:
    """What a whole process took. `seconds` is `wall`, or `cpu` under BENCH_CLOCK=cpu."""

    seconds: float
    wall: float
    cpu: float
    megabytes: float
    code: int = 0
    output: str = ""

    def json(self) -> dict[str, Any]:
        """The object that the command printed."""
        return dict(json.loads(self.output))


@dataclass
class Bench:
    """One run of the benchmarks. Instances and outputs live in `work`, in the build directory."""

    build: Path
    work: Path
    repeats: int
    use_cpu: bool
    verdicts: list[bool] = field(default_factory=list)

    @property
    def covroute(self) -> Path:
        """The program under test."""
        return self.build / "covroute"

    def data(self) -> Path:
        """The folder of public instances. Skips the part without it."""
        folder = os.environ.get("COVROUTE_DATA", "")
        if not os.path.isdir(folder):
            raise Skip("COVROUTE_DATA does not name a directory")
        return Path(folder)

    def tool(self, name: str) -> str:
        """Another program's path. Skips the part without it."""
        path = shutil.which(name)
        if path is None:
            raise Skip(f"{name} is not installed")
        return path

    def once(self, *command: Word, codes: Sequence[int] = (0,), timeout: int = 300) -> Usage:
        """Runs a command, which must end within `timeout` seconds with one of `codes`."""
        words = [str(word) for word in command]
        report = self.work / f"usage-{os.getpid()}"
        launcher = [str(self.build / "tests/bench/measure"), str(report), str(timeout)]
        done = subprocess.run(
            launcher + words, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=True
        )
        code, wall, cpu, kibibytes = (float(word) for word in report.read_text().split())
        report.unlink()
        if code == -signal.SIGALRM:
            raise Timeout(f"{' '.join(words)}: still running after {timeout} s")
        if code not in codes:
            raise Failure(f"{' '.join(words)}: exit code {code:.0f}\n{done.stderr}".strip())
        seconds = cpu if self.use_cpu else wall
        return Usage(seconds, wall, cpu, kibibytes * 1024 / 1e6, int(code), done.stdout)

    def compare(
        self, *commands: Sequence[Word], codes: Sequence[int] = (0,), timeout: int = 300
    ) -> list[Usage]:
        """Each command's best of a few runs. They take turns, so that noise hits all alike."""
        rounds: list[list[Usage]] = []
        while len(rounds) < self.repeats and sum(u.wall for r in rounds for u in r) < 30:
            rounds.append([self.once(*words, codes=codes, timeout=timeout) for words in commands])
        return [min(runs, key=lambda usage: usage.seconds) for runs in zip(*rounds)]

    def measure(self, *command: Word, codes: Sequence[int] = (0,), timeout: int = 300) -> Usage:
        """The best of a few runs."""
        return self.compare(command, codes=codes, timeout=timeout)[0]

    def baseline(self, network: Path) -> list[Word]:
        """The command that reads an STP file and runs one Dijkstra."""
        return [self.build / "tests/bench/baseline", network]

    def beside_dijkstra(
        self, network: Path, runs: int, *commands: Sequence[Word], codes: Sequence[int] = (0,)
    ) -> tuple[float, list[Usage]]:
        """Like compare(), with the time of this many Dijkstra runs on an STP file taking turns too.

        That time leaves out reading, and is scaled up from at most 100 runs.
        """
        timed = min(runs, 100)
        baseline, *usages = self.compare([*self.baseline(network), timed], *commands, codes=codes)
        _, wall, cpu = baseline.output.split()
        return float(cpu if self.use_cpu else wall) * runs / timed, usages

    def generate(self, name: str, *arguments: Word) -> Path:
        """The file from `covroute generate ARGUMENTS`, made once. `name` gives its format."""
        digest = hashlib.sha256(repr([str(word) for word in arguments]).encode()).hexdigest()
        path = self.work / f"{digest[:8]}-{name}"
        if not path.exists():
            self.once(self.covroute, "generate", *arguments, "-o", path)
        return path

    def write(self, name: str, lines: Iterable[str]) -> Path:
        """A file of these lines, made once for each `name`."""
        path = self.work / name
        if not path.exists():
            partial = self.work / f"partial-{os.getpid()}"
            with partial.open("w", encoding="utf-8") as file:
                file.writelines(line + "\n" for line in lines)
            partial.replace(path)
        return path

    def row(
        self,
        label: str,
        value: float,
        unit: str = "",
        *,
        at_most: float | None = None,
        at_least: float | None = None,
        note: str = "",
    ) -> None:
        """Prints a figure, and whether it meets its target if it has one."""
        target = verdict = ""
        if at_most is not None or at_least is not None:
            met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
            limits = (("<=", at_most), (">=", at_least))
            target = " ".join(f"{sign} {limit:g}" for sign, limit in limits if limit is not None)
            verdict = "met" if met else "MISSED"
            self.verdicts.append(met)
        digits = 0 if isinstance(value, int) or value >= 100 else 3 if value < 1.1 else 2
        figure = f"{value:.{digits}f} {unit}".strip()
        print(f"  {label:<52} {figure:>11}  {target:<8} {verdict:<6}  {note}".rstrip(), flush=True)

    def ratio(self, label: str, seconds: float, yardstick: float, at_most: float | None) -> None:
        """Prints one time as a multiple of another."""
        note = f"{seconds:.3f} s / {yardstick:.3f} s"
        self.row(label, seconds / yardstick, "x", at_most=at_most, note=note)


Part = Callable[[Bench], None]
