"""Runs the ksync program that the environment variable KSYNC names."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MODELS = ROOT / "examples" / "models"
KSYNC = os.environ["KSYNC"]

sys.path.append(str(ROOT / "tests" / "bench"))

import families  # noqa: E402

ENDLESS = families.fsa("roll-call", 40)


def example_models():
    return sorted(path for path in MODELS.iterdir() if path.suffix != ".trace")


class ProgramTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def ksync(self, *arguments, status=0, stdin=""):
        done = subprocess.run(
            [KSYNC, *map(str, arguments)],
            input=stdin,
            cwd=MODELS,
            capture_output=True,
            encoding="utf-8",
        )
        self.assertIn(done.returncode, status if isinstance(status, tuple) else (status,), done)
        return done

    def answer(self, *arguments, status=(0, 1, 3), stdin=""):
        done = self.ksync(*arguments, "--json", status=status, stdin=stdin)
        self.assertEqual(done.stderr, "")
        return json.loads(done.stdout)

    def answer_with_error(self, *arguments, stdin=""):
        return json.loads(self.ksync(*arguments, "--json", status=2, stdin=stdin).stdout)["error"]


def main(*tools):
    """Exits with 77, which meson shows as a skip, if a tool is missing."""
    missing = [tool for tool in tools if not shutil.which(tool)]
    if missing:
        print("Skipped: needs", *missing)
        sys.exit(77)
    unittest.main()
