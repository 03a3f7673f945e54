"""The benchmark. tests/bench/run builds what it needs and starts it."""

import json
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import families
import large_texts
import sizes
import spin
import switches
from measure import Run, duration, median, once, size, table, wall_time

Rows = Iterator[list[object]]

ROOT = Path(__file__).resolve().parents[2]
VERIFYING: list[str | Path] = [sys.executable, "-B", ROOT / "tests" / "bench" / "verifying.py"]
UNFOLDING: list[str | Path] = [sys.executable, "-B", ROOT / "tests" / "bench" / "unfolding.py"]


def public(name: str) -> Path | None:
    """A path from the folder of public models, if that is at hand."""
    corpus = os.environ.get("KSYNC_CORPUS")
    return Path(corpus, name) if corpus else None


def cost(run: Run) -> str:
    return f"{duration(run.seconds)}, {size(run.peak_bytes)}"


def faster(pan: Run, cell: str, run: Run) -> str:
    return f"{'over ' if cell.startswith('over') else ''}{pan.seconds / run.seconds:,.0f}×"


def growth_cells(small: tuple[float, int], large: tuple[float, int]) -> list[object]:
    """Of two pairs of seconds and bytes."""
    cells = [f"{duration(seconds)}, {size(peak)}" for seconds, peak in (small, large)]
    return [*cells, f"{large[0] / small[0]:.1f}×, {large[1] / small[1]:.1f}×"]


class Bench:
    def __init__(self, build: Path, folder: Path) -> None:
        self.ksync = build / "examples" / "cli" / "ksync"
        self.scaling = build / "tests" / "bench" / "scaling"
        self.tools = build / "tests" / "bench"
        self.paxos = build / "tests" / "bench" / "paxos"
        self.folder = folder

    def save(self, text: str) -> Path:
        path = self.folder / "model.txt"
        path.write_text(text)
        return path

    def unfold(self, name: str, n: int, **options: int) -> tuple[Path, float, int]:
        """Gives the file, the seconds and the moves."""
        path = self.folder / "model.txt"
        seconds, moves = once([*UNFOLDING, name, str(n), json.dumps(options), path]).output.split()
        return path, float(seconds), int(moves)

    def model(self, name: str, n: int) -> Path:
        return (
            self.save(families.fsa(name, n))
            if name in families.FAMILIES
            else self.unfold(name, n)[0]
        )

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
        return self.explore(self.model(name, n), queues, length)

    def explore(self, model: Path, queues: str, length: int) -> tuple[Run, str]:
        promela = self.convert(model, "promela", "--queues", queues, "--mailbox-size", str(length))
        # Picking a send before waiting for room only adds states, where there always is room.
        outcome = spin.explore(promela.replace("always -> ", ""), self.folder, 60, 16384)
        if outcome.stopped_by:
            return outcome.run, f"over {duration(outcome.run.seconds)}"
        return outcome.run, f"{cost(outcome.run)}, {outcome.states:,}"

    def against_spin(self) -> None:
        def rows(models: dict[str, int], queues: str, *commands: str) -> Rows:
            for name, n in models.items():
                pan, cell = self.pan(name, n, queues)
                row: list[object] = [f"{name} {n}", cell]
                for command in commands:
                    run, nodes = self.checked(command, name, n)
                    row += [f"{cost(run)}, {nodes:,}", faster(pan, cell, run)]
                if queues == "pairs":
                    length = str(families.FAMILIES[name].pair_size(n))
                    run, answer = self.ask(
                        "verify", "--capacity", length, self.folder / "model.txt"
                    )
                    assert answer["result"] == "safe"
                    row += [duration(run.seconds), faster(pan, cell, run)]
                yield row

        columns = ["model", "pan: time, memory, states"]
        table(
            "On pairs",
            [*columns, "verify: time, memory, nodes", "faster", "at pan's size", "faster"],
            rows(sizes.ON_PAIRS, "pairs", "verify"),
        )
        table(
            "On mailboxes",
            [*columns, "degree", "faster", "safety", "faster"],
            rows(sizes.ON_MAILBOXES, "mailboxes", "degree", "safety"),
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
            (
                [f"{name} {n}", *cells("verify", name, n)]
                for name, n in sizes.LARGE_FOR_VERIFY.items()
            ),
        )
        table(
            "Large, on mailboxes",
            ["model", "degree: time, memory, nodes", "shuffled", "safety", "shuffled"],
            (
                [f"{name} {n}", *cells("degree", name, n), *cells("safety", name, n)]
                for name, n in sizes.LARGE_ON_MAILBOXES
            ),
        )

    def capacity(self) -> None:
        def rows() -> Rows:
            for name, (n, needs) in sizes.FOR_CAPACITY.items():
                run, answer = self.ask("capacity", self.save(families.fsa(name, n)), runs=3)
                assert answer["needs"] == needs
                yield [f"{name} {n}", needs, answer["peak"] or "not found", cost(run)]

        table("Capacity", ["model", "needs", "peak", "time, memory"], rows())

    def algorithms(self) -> None:
        def verify(model: Path, expected: str, queues: str = "pairs") -> tuple[Run, str]:
            run, answer = self.ask("verify", "--queues", queues, model, runs=3)
            assert answer["result"] == expected
            return run, f"{cost(run)}, {answer['statistics']['nodes']:,}"

        def beside_spin() -> Rows:
            for name, (n, length) in sizes.ALGORITHMS_FOR_SPIN.items():
                model = self.model(name, n)
                run, cell = verify(model, "safe")
                pan, pan_cell = self.explore(model, "pairs", length)
                yield [f"{name} {n}", length, pan_cell, cell, faster(pan, pan_cell, run)]

        def rows() -> Rows:
            for name, n, options, queues in sizes.ALGORITHMS:
                model, seconds, moves = self.unfold(name, n, **options)
                proof = verify(model, "safe", queues)[1]
                model = self.unfold(name, n, mistake=True, **options)[0]
                found = duration(verify(model, "unsafe", queues)[0].seconds)
                title = ", ".join([f"{name} {n}", *(f"{v} {key}" for key, v in options.items())])
                yield [title, queues, f"{duration(seconds)}, {moves:,}", proof, found]

        proof = "verify: time, memory, nodes"
        columns = ["model", "pan's size", "pan: time, memory, states", proof, "faster"]
        table("Algorithms, beside Spin", columns, beside_spin())
        table(
            "Algorithms",
            ["model", "queues", "unfolding: time, moves", proof, "mistake found"],
            rows(),
        )

    def web(self) -> None:
        site = self.folder / "site"
        subprocess.run([ROOT / "examples" / "web" / "build", site], check=True)
        (tarball,) = site.glob("*.tgz")
        subprocess.run(["tar", "xf", tarball], cwd=site, check=True)
        node: list[str | Path] = ["node", ROOT / "tests/bench/web.mjs", site / "package/index.js"]

        def rows() -> Rows:
            for question, name, n in sizes.FOR_THE_WEB:
                model = self.model(name, n)
                run, answer = self.ask(question, model, runs=3)
                runs = [once([*node, question, model]).output.split() for _ in range(3)]
                assert {result for result, _ in runs} == {answer["result"]}
                seconds = sorted(float(time) for _, time in runs)[1]
                yield [f"{question} of {name} {n}", f"{seconds / run.seconds:.1f}×"]

        files = [site / "index.html", tarball]
        table("Sizes", ["file", "bytes"], ([f.name, f"{f.stat().st_size:,}"] for f in files))
        table("WebAssembly", ["search", "slower"], rows())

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

    def models(self) -> None:
        def rows(folder: Path) -> Rows:
            for line in (folder / "large.tsv").read_text().splitlines()[1:] + sizes.DEEP_BUGS:
                call, options, *_ = line.split("\t")
                runs = [once([*VERIFYING, folder, call, options, "60"]) for _ in range(5)]
                run = sorted(runs, key=lambda run: float(run.output.split()[1]))[2]
                verdict, seconds, nodes = run.output.split()
                cells = [duration(float(seconds)), size(run.peak_bytes), f"{int(nodes):,}"]
                yield [f"`{call.split('.', 1)[1]}`", verdict, *cells]

        in_c = [[n, cost(median([self.paxos, str(n)]))] for n in (3, 6)]
        table("Paxos in C", ["clients", "time, memory"], in_c)
        rate = int(once(VERIFYING).output)
        table("Calls into Python", ["handler", "calls a second"], [["as in Paxos", f"{rate:,}"]])
        if folder := public("../actors"):
            table("Models", ["model", "verdict", "CPU time", "memory", "nodes"], rows(folder))
        else:
            print("\nThe models in Python are skipped: KSYNC_CORPUS is not set.")

    def threads(self) -> None:
        def cells(command: list[str | Path], for_two: str) -> list[object]:
            # They take turns, so that a change in the machine's load touches all.
            rounds = [
                (wall_time(command), wall_time([*command, for_two]), wall_time(command, 2))
                for _ in range(9)
            ]
            one, two, both = (sorted(times)[4] for times in zip(*rounds))
            return [duration(two), f"{one / two:.2f}×", f"{2 * one / both:.2f}×"]

        def rows() -> Rows:
            for question, name, n in sizes.FOR_THREADS:
                command: list[str | Path] = [self.ksync, question, self.model(name, n)]
                yield [f"{question} of {name} {n}", *cells(command, "--threads=2")]
            if folder := public("../actors"):
                call = sizes.ACTORS_FOR_THREADS
                command = [*VERIFYING, folder, call, "", "60"]
                yield [f"verify of `{call.split('.', 1)[1]}`", *cells(command, "2")]

        table("Threads", ["search", "2 threads", "faster than one", "two processes"], rows())

    def reductions(self) -> None:
        def find(model: str) -> Path | None:
            name, _, n = model.rpartition(" ")
            if not name:
                return public(model)
            if name in ("relay", "counted"):
                return self.save(getattr(large_texts, name)(int(n)))
            return self.model(name, int(n))

        switches.print_tables(self.tools, find)

    def growth(self, commands: Iterator[list[str | Path]]) -> list[object]:
        def best(command: list[str | Path]) -> tuple[float, int]:
            """Fresh processes, since a repeat would reuse the memory of small cases only."""
            runs = [once(command) for _ in range(5)]
            return min((float(run.output.split()[0]), run.peak_bytes) for run in runs)

        return growth_cells(*map(best, commands))

    def linear(self) -> None:
        def model(form: str, count: int) -> Path:
            if form in large_texts.FORMATS:
                return self.save(large_texts.FORMATS[form](count))
            return self.save(self.convert(self.save(large_texts.types(count)), form))

        def rows() -> Rows:
            counts = (100_000, 1_000_000)
            for operation, label in {
                "degree": "degree of a chart",
                "factors": "factorisation of a chart",
                "causal": "causal delivery of a chart",
                "unfold": "unfolding in C",
            }.items():
                yield [label, *self.growth([self.scaling, operation, str(n)] for n in counts)]
            in_python = ([*UNFOLDING, "counter", str(n // 10), "{}"] for n in counts)
            yield ["unfolding in Python, a tenth as many", *self.growth(in_python)]
            for form in ("fsa", "scm", *large_texts.FORMATS):
                yield [
                    f"reading {form}",
                    *self.growth([self.scaling, "read", model(form, n)] for n in counts),
                ]

        def wide_rows() -> Rows:
            for label, (text, n) in large_texts.WIDE_MODELS.items():
                asked = [self.ask("verify", self.save(text(count))) for count in (n // 10, n)]
                assert all(answer["result"] == "safe" for _, answer in asked)
                yield [
                    f"{n:,} {label}",
                    *growth_cells(*((run.seconds, run.peak_bytes) for run, _ in asked)),
                ]

        table(
            "Linear operations",
            ["messages or transitions", "100,000", "1,000,000", "growth"],
            rows(),
        )
        table("Wide models", ["verify of", "a tenth", "all", "growth"], wide_rows())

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
            bench.algorithms,
            bench.models,
            bench.corpus,
            bench.reductions,
            bench.threads,
            bench.linear,
            bench.limits,
            bench.web,
        ]
        by_name = {part.__name__.replace("_", "-"): part for part in parts}
        if not set(sys.argv[2:]) <= set(by_name):
            sys.exit(f"The parts of the benchmark are: {', '.join(by_name)}")
        for name in sys.argv[2:] or by_name:
            by_name[name]()


if __name__ == "__main__":
    main()
