"""Public models with expected results, in and beside the folder that KSYNC_CORPUS names."""

import csv
import os
import sys
from pathlib import Path

from harness import ProgramTest, main

CORPUS = Path(os.environ.get("KSYNC_CORPUS", "")).resolve()


def some(items, what):
    """A loop over nothing would pass."""
    items = list(items)
    if not items:
        raise AssertionError(f"found no {what}")
    return items


def matches(pattern):
    return some(sorted(CORPUS.parent.glob(pattern)), f"{pattern} in {CORPUS.parent}")


def rows(*tables):
    for table in tables:
        with open(table) as file:
            for row in some(csv.DictReader(file, delimiter="\t"), f"row in {table}"):
                path = table.parent / row["file"]
                yield row, sorted(path.iterdir()) if path.is_dir() else [path]


class Tables(ProgramTest):
    def test_faults_and_degrees(self):
        for row, files in rows(*matches("**/verify.tsv")):
            with self.subTest(row["file"], queues=row["queues"]):
                answer = self.answer("verify", "--queues", row["queues"], *files)
                expected, unknown = (set(row[k].split(",")) - {"none"} for k in ("faults", "open"))
                found = {fault["kind"] for fault in answer["faults"]} - {
                    "bad-state",
                    "off-protocol",
                }
                self.assertEqual(found - unknown, expected)
                self.assertLessEqual(set(answer["unsettled"]), unknown)
                self.assertNotEqual(answer["result"], "unknown")
                degree = self.answer("degree", "--queues", row["queues"], *files)
                self.assertIn(row["degree"], ("?", str(degree["degree"] or degree["result"])))

    def test_capacities(self):
        compared = 0
        for row, files in rows(*matches("**/capacity.tsv")):
            with self.subTest(row["file"], queues=row["queues"]):
                model = ("--queues", row["queues"], *files)
                answer = self.answer("capacity", "--timeout", 1, "--machines-only", *model)
                if any(fault["kind"] == "bad-state" for fault in answer["faults"]):
                    continue  # The tables leave bad states out.
                compared += 1
                needs = "none" if answer["result"] == "unsafe" else str(answer["needs"])
                self.assertIn(row["needs"], ("?", needs))
                self.assertIn(row["peak"], ("?", str(answer["peak"])))
                for size in "012":
                    verdict = self.answer("verify", "--capacity", size, "--machines-only", *model)[
                        "result"
                    ]
                    self.assertIn(row[f"at {size}"], ("?", verdict))
        self.assertGreater(compared, 0)

    def test_roles_follow_what_scribble_accepts(self):
        files = matches("protocols/scribble/good/**/*.scr")
        for path in some((f for f in files if "global protocol" in f.read_text()), "protocol"):
            answers = self.answer("verify", "--all-protocols", path, status=0)["protocols"]
            for answer in some(answers, f"answer for {path}"):
                self.assertEqual(answer["kinds"]["off-protocol"]["occurs"], "no", path)

    def test_bad_states(self):
        for row, files in rows(CORPUS / "bad-states.tsv"):
            answer = self.answer("reach", "--queues", "channels", *files, status=(0, 1))
            self.assertIn(row["reachable"], ("?", answer["result"]), row)


if __name__ == "__main__":
    if "KSYNC_CORPUS" not in os.environ:
        print("Skipped: KSYNC_CORPUS names no corpus.")
        sys.exit(77)
    main()
