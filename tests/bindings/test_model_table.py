"""Models of actors with expected faults, beside the folder that KSYNC_CORPUS names."""

import os
import sys
import unittest
from pathlib import Path

FOLDER = Path(os.environ.get("KSYNC_CORPUS", "")).resolve().parent / "actors"


class Table(unittest.TestCase):
    def test_each_row_has_its_faults_and_no_warning(self):
        sys.path.append(str(FOLDER))
        from run import is_right, rows, verify

        table = list(rows(FOLDER / "expected.tsv"))
        self.assertTrue(table)
        for call, options, expected in table:
            with self.subTest(call, options=options):
                result = verify(call, options)
                self.assertTrue(is_right(result, expected), str(result))
                self.assertEqual(result.warnings, [])


if __name__ == "__main__":
    if "KSYNC_CORPUS" not in os.environ or not (FOLDER / "expected.tsv").exists():
        print("Skipped: there are no models of actors beside KSYNC_CORPUS.")
        sys.exit(77)
    unittest.main()
