"""Public models with expected results, in and beside the folder that KSYNC_CORPUS names."""

import csv
import os
import sys
from pathlib import Path

from harness import ProgramTest, main

CORPUS = Path(os.environ.get("KSYNC_CORPUS", "")).resolve()


def rows(table):
    with open(table) as file:
        for row in csv.DictReader(file, delimiter="\t"):
            path = table.parent / row["file"]
            yield row, sorted(path.iterdir()) if path.is_dir() else [path]


class Tables(ProgramTest):
    def test_faults_and_degrees(self):
        tables = sorted(CORPUS.parent.glob("**/verify.tsv"))
        self.assertTrue(tables)
        for row, files in (pair for table in tables for pair in rows(table)):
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
        tables = sorted(CORPUS.parent.glob("**/capacity.tsv"))
        self.assertTrue(tables)
        for row, files in (pair for table in tables for pair in rows(table)):
            with self.subTest(row["file"], queues=row["queues"]):
                model = ("--queues", row["queues"], *files)
                answer = self.answer("capacity", "--timeout", 1, "--machines-only", *model)
                if any(fault["kind"] == "bad-state" for fault in answer["faults"]):
                    continue  # The tables leave bad states out.
                needs = "none" if answer["result"] == "unsafe" else str(answer["needs"])
                self.assertIn(row["needs"], ("?", needs))
                self.assertIn(row["peak"], ("?", str(answer["peak"])))
                for size in "012":
                    verdict = self.answer("verify", "--capacity", size, "--machines-only", *model)[
                        "result"
                    ]
                    self.assertIn(row[f"at {size}"], ("?", verdict))

    def test_roles_follow_what_scribble_accepts(self):
        files = sorted(CORPUS.parent.glob("protocols/scribble/good/**/*.scr"))
        for path in (path for path in files if "global protocol" in path.read_text()):
            for answer in self.answer("verify", "--all-protocols", path, status=0)["protocols"]:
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
