"""The benchmark. tests/bench/run builds what it needs and starts it."""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import families
import large_texts
import spin
from measure import Run, duration, median, once, size, table, wall_time

Rows = Iterator[list[object]]

# On pairs, sizes at which pan takes 3 s or more, or else the largest that Spin accepts.
ON_PAIRS = {
    "burst": 7,
    "ring": 200,
    "pipeline": 255,
    "alltoall": 6,
    "clients": 15,
    "commit": 12,
    "philosophers": 6,
}
ON_MAILBOXES = {
    "burst": 7,
    "ring": 64,
    "pipeline": 64,
    "clients": 9,
    "commit": 14,
    "philosophers": 5,
}
LARGE_FOR_VERIFY = {
    "burst": 256,
    "ring": 1000,
    "pipeline": 1000,
    "clients": 1000,
    "commit": 40,
    "strict-commit": 40,
    "alltoall": 16,
    "philosophers": 16,
    "alltoall-forever": 5,
}
LARGE_ON_MAILBOXES = [
    ("burst", 256),
    ("ring", 64),
    ("ring", 256),
    ("pipeline", 64),
    ("clients", 63),
    ("commit", 16),
    ("commit", 40),
    ("strict-commit", 40),
    ("alltoall", 5),
    ("alltoall-forever", 5),
    ("philosophers", 6),
]
FOR_CAPACITY = {
    "burst": (256, 256),
    "ring": (1000, 1),
    "pipeline": (1000, 0),
    "clients": (1000, 0),
    "commit": (40, 0),
    "philosophers": (16, 0),
}
FOR_THREADS = [
    ("verify", "roll-call", 21),
    ("verify", "philosophers", 5000),
    ("verify", "clients", 3500),
    ("degree", "philosophers", 15),
]
FOR_REDUCTIONS = {
    "merging": ("verify", "pairs", "burst", 64),
    "pooling": ("verify", "pairs", "alltoall", 40),
    "stubborn processes": ("verify", "mailboxes", "clients", 40),
    "cutting": ("verify", "pairs", "stray-mail", 40),
    "freezing": ("verify", "pairs", "hidden-hang", 40),
    "equal sends": ("verify", "mailboxes", "alltoall", 16),
    "collecting": ("degree", "mailboxes", "commit", 40),
    "foresight": ("verify", "pairs", "strict-commit", 40),
}
SWITCHES = Path(__file__).resolve().parents[2] / "lib" / "network" / "reductions.h"


def cost(run: Run) -> str:
    return f"{duration(run.seconds)}, {size(run.peak_bytes)}"


class Bench:
    def __init__(self, build: Path, folder: Path) -> None:
        self.ksync = build / "examples" / "cli" / "ksync"
        self.scaling = build / "tests" / "bench" / "scaling"
        self.without = build / "tests" / "bench" / "without"
        self.folder = folder

    def save(self, text: str) -> Path:
        path = self.folder / "model.txt"
        path.write_text(text)
        return path

    def ask(self, *arguments: str | Path, runs: int = 5) -> tuple[Run, dict[str, Any]]:
        run = median([self.ksync, *arguments, "--json"], runs)
        return run, json.loads(run.output)

    def convert(self, model: Path, *arguments: str) -> str:
        command: list[str | Path] = [self.ksync, "convert", model, "--to", *arguments]
        return subprocess.check_output(command, text=True, stderr=subprocess.DEVNULL)

    def checked(self, command: str, name: str, n: int, seed: int | None = None) -> tuple[Run, int]:
        """Gives the run and its nodes."""
        run, answer = self.ask(command, self.save(families.fsa(name, n, seed)))
        expected = (
            "safe"
            if command != "degree"
            else families.FAMILIES[name].degree(n) or "not-synchronous"
        )
        if (answer.get("degree") or answer["result"]) != expected:
            sys.exit(f"{command} of {name} {n}: wrong answer {answer['result']}")
        return run, answer["statistics"]["nodes"]

    def pan(self, name: str, n: int, queues: str) -> tuple[Run, str]:
        family = families.FAMILIES[name]
        length = (family.pair_size if queues == "pairs" else family.mailbox_size)(n)
        model = self.save(families.fsa(name, n))
        promela = self.convert(model, "promela", "--queues", queues, "--mailbox-size", str(length))
        outcome = spin.explore(promela, self.folder, 60, 16384)
        if outcome.stopped_by:
            return outcome.run, f"over {duration(outcome.run.seconds)}"
        return outcome.run, f"{cost(outcome.run)}, {outcome.states:,}"

    def against_spin(self) -> None:
        def rows(sizes: dict[str, int], queues: str, *commands: str) -> Rows:
            for name, n in sizes.items():
                pan, cell = self.pan(name, n, queues)
                over = "over " if cell.startswith("over") else ""
                row: list[object] = [f"{name} {n}", cell]
                for command in commands:
                    run, nodes = self.checked(command, name, n)
                    row += [f"{cost(run)}, {nodes:,}", f"{over}{pan.seconds / run.seconds:,.0f}×"]
                if queues == "pairs":
                    length = str(families.FAMILIES[name].pair_size(n))
                    run, answer = self.ask(
                        "verify", "--capacity", length, self.folder / "model.txt"
                    )
                    assert answer["result"] == "safe"
                    row += [duration(run.seconds), f"{over}{pan.seconds / run.seconds:,.0f}×"]
                yield row

        columns = ["model", "pan: time, memory, states"]
        table(
            "On pairs",
            [*columns, "verify: time, memory, nodes", "faster", "at pan's size", "faster"],
            rows(ON_PAIRS, "pairs", "verify"),
        )
        table(
            "On mailboxes",
            [*columns, "degree", "faster", "safety", "faster"],
            rows(ON_MAILBOXES, "mailboxes", "degree", "safety"),
        )

    def large(self) -> None:
        def cells(command: str, name: str, n: int) -> list[object]:
            run, nodes = self.checked(command, name, n)
            return [
                f"{cost(run)}, {nodes:,}",
                duration(self.checked(command, name, n, seed=1)[0].seconds),
            ]

        table(
            "Large, on pairs",
            ["model", "verify: time, memory, nodes", "shuffled"],
            ([f"{name} {n}", *cells("verify", name, n)] for name, n in LARGE_FOR_VERIFY.items()),
        )
        table(
            "Large, on mailboxes",
            ["model", "degree: time, memory, nodes", "shuffled", "safety", "shuffled"],
            (
                [f"{name} {n}", *cells("degree", name, n), *cells("safety", name, n)]
                for name, n in LARGE_ON_MAILBOXES
            ),
        )

    def capacity(self) -> None:
        def rows() -> Rows:
            for name, (n, needs) in FOR_CAPACITY.items():
                run, answer = self.ask("capacity", self.save(families.fsa(name, n)), runs=3)
                assert answer["needs"] == needs
                yield [f"{name} {n}", needs, answer["peak"] or "not found", cost(run)]

        table("Capacity", ["model", "needs", "peak", "time, memory"], rows())

    def corpus(self) -> None:
        if "KSYNC_CORPUS" not in os.environ:
            print("\nThe public models are skipped: KSYNC_CORPUS is not set.")
            return
        corpus = Path(os.environ["KSYNC_CORPUS"]).resolve()
        times: dict[str, list[tuple[float, str]]] = defaultdict(list)

        def measure(label: str, path: Path, *arguments: str) -> None:
            files = sorted(path.iterdir()) if path.is_dir() else [path]
            run, answer = self.ask(*arguments, *files, runs=3)
            times[label.format(answer["result"])].append((run.seconds, path.name))

        def listed(table_path: Path) -> list[Path]:
            rows = table_path.read_text().splitlines()[1:]
            return sorted({table_path.parent / row.split("\t")[0] for row in rows})

        for path in (
            path
            for table_path in sorted(corpus.parent.glob("**/verify.tsv"))
            for path in listed(table_path)
        ):
            measure("`verify`, {}", path, "verify")
        for table_path in sorted(corpus.parent.glob("**/capacity.tsv")):
            for path in listed(table_path):
                measure("`capacity`, {}", path, "capacity")
        for path in listed(corpus / "bad-states.tsv"):
            measure(
                "bad states of brp" if "brp" in path.name else "other bad states",
                path,
                "reach",
                "--queues",
                "channels",
            )
        for command in ("degree", "safety"):
            for path in listed(corpus / "expected.tsv"):
                measure(
                    f"`{command}`, KMC's bounds"
                    if "bounds" in path.name
                    else f"`{command}`, the rest",
                    path,
                    command,
                )
            for path in corpus.parent.glob("families/german-6.fsa"):
                measure(f"`{command}`, German's cache", path, command)
        table(
            "Public models",
            ["question", "models", "median", "slowest"],
            (
                [
                    label,
                    len(runs),
                    duration(sorted(runs)[len(runs) // 2][0]),
                    f"{duration(max(runs)[0])}, `{max(runs)[1]}`",
                ]
                for label, runs in sorted(times.items())
            ),
        )

    def threads(self) -> None:
        def rows() -> Rows:
            for question, name, n in FOR_THREADS:
                command: list[str | Path] = [self.ksync, question, self.save(families.fsa(name, n))]
                # They take turns, so that a change in the machine's load touches all.
                rounds = [
                    (
                        wall_time(command),
                        wall_time([*command, "--threads=2"]),
                        wall_time(command, 2),
                    )
                    for _ in range(9)
                ]
                one, two, both = (sorted(times)[4] for times in zip(*rounds))
                gains = (f"{one / two:.2f}×", f"{2 * one / both:.2f}×")
                yield [f"{question} of {name} {n}", duration(one), duration(two), *gains]

        table("Threads", ["search", "1 thread", "2 threads", "faster", "two processes"], rows())

    def reductions(self) -> None:
        shifts = dict(re.findall(r"KS_REDUCE_(\w+) = 1 << (\d+)", SWITCHES.read_text()))

        def cell(*arguments: str | Path) -> str:
            verdict, nodes, seconds = once([self.without, *arguments, "10"]).output.split()
            return f"{verdict}, {duration(float(seconds))}, {int(nodes):,}"

        def rows() -> Rows:
            for reduction, (question, queues, name, n) in FOR_REDUCTIONS.items():
                switch = 1 << int(shifts[re.sub("[ -]", "_", reduction.upper())])
                model = self.save(families.fsa(name, n))
                cells = (cell(str(off), question, queues, model) for off in (0, switch))
                yield [reduction, f"{question} of {name} {n} on {queues}", *cells]

        table("Reductions", ["reduction", "search", "with: time, nodes", "without"], rows())

    def growth(self, operation: str, arguments: Iterator[str | Path]) -> list[object]:
        def best(argument: str | Path) -> Run:
            """Fresh processes, since a repeat would reuse the memory of small cases only."""
            runs = [once([self.scaling, operation, argument]) for _ in range(5)]
            return min(runs, key=lambda run: float(run.output))

        runs = list(map(best, arguments))
        cells = [f"{duration(float(run.output))}, {size(run.peak_bytes)}" for run in runs]
        times, memory = (
            float(runs[1].output) / float(runs[0].output),
            runs[1].peak_bytes / runs[0].peak_bytes,
        )
        return [*cells, f"{times:.1f}×, {memory:.1f}×"]

    def linear(self) -> None:
        def model(form: str, count: int) -> Path:
            if form in large_texts.FORMATS:
                return self.save(large_texts.FORMATS[form](count))
            return self.save(self.convert(self.save(large_texts.types(count)), form))

        def rows() -> Rows:
            for operation, label in {
                "degree": "degree",
                "factors": "factorisation",
                "causal": "causal delivery",
            }.items():
                yield [f"{label} of a chart", *self.growth(operation, iter(("100000", "1000000")))]
            for form in ("fsa", "scm", *large_texts.FORMATS):
                yield [
                    f"reading {form}",
                    *self.growth("read", (model(form, n) for n in (100_000, 1_000_000))),
                ]

        table(
            "Linear operations",
            ["messages or transitions", "100,000", "1,000,000", "growth"],
            rows(),
        )

    def limits(self) -> None:
        def rows() -> Rows:
            for question, name, n in (("verify", "roll-call", 40), ("degree", "roll-call", 40)):
                command: list[str | Path] = [self.ksync, question, self.save(families.fsa(name, n))]
                memory = once([*command, "--max-memory", "100M"])
                time = once([*command, "--timeout", "10"])
                yield [f"{question} of {name} {n}", size(memory.peak_bytes), duration(time.seconds)]

        table("Limits", ["search", "real memory, given 100 MiB", "real time, given 10 s"], rows())


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(sys.argv[1]), Path(folder))
        parts: list[Callable[[], None]] = [
            bench.against_spin,
            bench.large,
            bench.capacity,
            bench.corpus,
            bench.reductions,
            bench.threads,
            bench.linear,
            bench.limits,
        ]
        by_name = {part.__name__.replace("_", "-"): part for part in parts}
        if not set(sys.argv[2:]) <= set(by_name):
            sys.exit(f"The parts of the benchmark are: {', '.join(by_name)}")
        for name in sys.argv[2:] or by_name:
            by_name[name]()


if __name__ == "__main__":
    main()
