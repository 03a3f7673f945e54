"""The benchmark. tests/bench/run builds what it needs and starts it."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import families
import spin
from measure import Run, duration, median, once, size, table, wall_time

Rows = Iterator[list[object]]

BOTH_FINISH = {"burst": 6, "ring": 10, "pipeline": 10, "clients": 8, "commit": 7, "philosophers": 5}
TOO_LARGE_FOR_SPIN = {
    "burst": 256,
    "ring": 64,
    "pipeline": 64,
    "clients": 63,
    "commit": 16,
    "alltoall": 5,
    "philosophers": 6,
}
FOR_THREADS = {"commit": 19, "philosophers": 15}


def cost(run: Run) -> str:
    return f"{duration(run.seconds)}, {size(run.peak_bytes)}"


class Bench:
    def __init__(self, build: Path, folder: Path) -> None:
        self.ksync = build / "examples" / "cli" / "ksync"
        self.scaling = build / "tests" / "bench" / "scaling"
        self.folder = folder

    def save(self, text: str) -> Path:
        path = self.folder / "model.txt"
        path.write_text(text)
        return path

    def ask(self, *arguments: str | Path, runs: int = 5) -> tuple[Run, dict[str, Any]]:
        run = median([self.ksync, *arguments, "--json"], runs)
        return run, json.loads(run.output)

    def convert(self, model: Path, *arguments: str) -> str:
        return subprocess.check_output(
            [self.ksync, "convert", model, "--to", *arguments], text=True
        )

    def family(
        self, name: str, n: int, seconds: int, mebibytes: int
    ) -> tuple[Run, int, Run, spin.Outcome]:
        """Our degree with its nodes, our safety, and Spin."""
        family = families.FAMILIES[name]
        model = self.save(families.fsa(name, n))
        degree, found = self.ask("degree", model)
        safety, verdict = self.ask("safety", model)
        if (found["degree"], verdict["result"]) != (family.degree(n), "safe"):
            sys.exit(f"{name} {n}: wrong answers {found['degree']} and {verdict['result']}")
        promela = self.convert(model, "promela", "--mailbox-size", str(family.mailbox_size(n)))
        pan = spin.explore(promela, self.folder, seconds, mebibytes)
        return degree, found["statistics"]["nodes"], safety, pan

    def against_spin(self) -> None:
        def rows() -> Rows:
            for name, n in BOTH_FINISH.items():
                degree, nodes, safety, pan = self.family(name, n, 600, 16384)
                over = "over " if pan.stopped_by else ""
                yield [
                    f"{name} {n}",
                    f"{over}{cost(pan.run)}, {pan.states:,}",
                    f"{cost(degree)}, {nodes:,}",
                    f"{over}{pan.run.seconds / degree.seconds:,.0f}×",
                    f"1/{pan.run.peak_bytes / degree.peak_bytes:,.0f}",
                    duration(safety.seconds),
                    f"{over}{pan.run.seconds / safety.seconds:,.0f}×",
                ]

        columns = ["model", "pan: time, memory, states", "degree: time, memory, nodes", "faster"]
        table("Against Spin", [*columns, "memory", "safety", "faster"], rows())

    def beyond_spin(self) -> None:
        def rows() -> Rows:
            for name, n in TOO_LARGE_FOR_SPIN.items():
                degree, nodes, safety, pan = self.family(name, n, 60, 4096)
                shuffled, _ = self.ask("degree", self.save(families.fsa(name, n, shuffle_seed=1)))
                outcome = f"out of {pan.stopped_by}" if pan.stopped_by else "finished"
                yield [
                    f"{name} {n}",
                    f"{outcome} after {duration(pan.run.seconds)}",
                    duration(degree.seconds),
                    size(degree.peak_bytes),
                    f"{nodes:,}",
                    duration(shuffled.seconds),
                    duration(safety.seconds),
                ]

        columns = ["model", "pan, given 60 s and 4 GiB", "degree", "memory", "nodes", "shuffled"]
        table("Beyond Spin", [*columns, "safety"], rows())

    def corpus(self) -> None:
        if "KSYNC_CORPUS" not in os.environ:
            print("\nThe public models are skipped: KSYNC_CORPUS is not set.")
            return
        corpus = Path(os.environ["KSYNC_CORPUS"])
        names = [
            row.split("\t")[0] for row in (corpus / "expected.tsv").read_text().splitlines()[1:]
        ]
        hard = [f"kmc/{name}.txt" for name in ("bounds", "bounds-n", "bounds-norec")]

        def rows() -> Rows:
            for name in hard:
                run, answer = self.ask("degree", corpus / name)
                safety, _ = self.ask("safety", corpus / name)
                yield [
                    f"`{name}`, degree {answer['degree']}",
                    duration(run.seconds),
                    duration(safety.seconds),
                ]
            others = [corpus / name for name in names if name not in hard]
            slowest = [
                max(median([self.ksync, command, path], 3).seconds for path in others)
                for command in ("degree", "safety")
            ]
            yield [f"the slowest of the other {len(others)}", *map(duration, slowest)]

        table("Public models", ["file", "degree", "safety"], rows())

    def threads(self) -> None:
        def rows() -> Rows:
            for name, n in FOR_THREADS.items():
                command: list[str | Path] = [
                    self.ksync,
                    "degree",
                    self.save(families.fsa(name, n)),
                    "--threads",
                ]
                # The two take turns, so that a change in the machine's load touches both.
                pairs = [[wall_time([*command, count]) for count in "12"] for _ in range(5)]
                one, two = (sorted(times)[2] for times in zip(*pairs))
                yield [f"{name} {n}", duration(one), duration(two), f"{one / two:.2f}×"]

        table("Threads", ["degree of", "1 thread", "2 threads", "faster"], rows())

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
        def model(form: str, processes: int) -> Path:
            steps = "".join(f"next!message{i % 50}; " for i in range(1000))
            types = "".join(
                f"p{p}: {steps.replace('next', f'p{(p + 1) % processes}')}end\n"
                for p in range(processes)
            )
            return self.save(types if form == "types" else self.convert(self.save(types), form))

        def rows() -> Rows:
            for operation, label in {
                "degree": "degree",
                "factors": "factorisation",
                "causal": "causal delivery",
            }.items():
                yield [f"{label} of a chart", *self.growth(operation, iter(("100000", "1000000")))]
            for form in ("fsa", "types", "scm"):
                yield [
                    f"reading {form}",
                    *self.growth("read", (model(form, n) for n in (100, 1000))),
                ]

        table(
            "Linear operations",
            ["messages or transitions", "100,000", "1,000,000", "growth"],
            rows(),
        )

    def limits(self) -> None:
        endless_rounds = families.fsa("alltoall", 7).replace(" s12\n", " s0\n")
        models = {
            "many nodes (commit 40)": families.fsa("commit", 40),
            "one vast exchange (alltoall 7, for ever)": endless_rounds,
        }

        def rows() -> Rows:
            for label, text in models.items():
                command: list[str | Path] = [self.ksync, "degree", self.save(text)]
                memory, time = once([*command, "--max-memory", "100M"]), once(
                    [*command, "--timeout", "10"]
                )
                yield [label, size(memory.peak_bytes), duration(time.seconds)]

        table("Limits", ["search", "real memory, given 100 MiB", "real time, given 10 s"], rows())


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(sys.argv[1]), Path(folder))
        parts: list[Callable[[], None]] = [
            bench.against_spin,
            bench.beyond_spin,
            bench.corpus,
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
