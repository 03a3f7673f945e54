"""The Python code in the README and the manual runs, and prints what they show."""

import inspect
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import ksync

ROOT = Path(__file__).resolve().parents[2]
# The pages whose blocks make one program, and its name in their outputs.
PROGRAMS = {
    "README.md": "pay.py",
    "doc/actors.md": "lease.py",
    "doc/models.md": "bank.py",
    "doc/python.md": "queries.py",
}
TUTORIAL = "doc/replicas.md"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.S)


def run(folder, *arguments):
    command = [sys.executable, "-B", *arguments]
    return subprocess.check_output(command, cwd=ROOT / "examples" / folder, text=True)


def pattern_of(shown):
    return "(?s)" + re.escape(shown).replace(re.escape("[...]\n"), ".*")


class Pages(unittest.TestCase):
    def test_no_page_with_code_is_left_out(self):
        pages = ["README.md", *(str(p.relative_to(ROOT)) for p in (ROOT / "doc").rglob("*.md"))]
        self.assertEqual({page for page in pages if blocks(page, "python")}, {*PROGRAMS, TUTORIAL})

    def test_programs_print_what_is_shown_in_that_order(self):
        for page, name in PROGRAMS.items():
            with self.subTest(page), tempfile.TemporaryDirectory() as folder:
                program = Path(folder, name)
                program.write_text("\n".join(blocks(page, "python")))
                printed = run("models", program).replace(str(program), name)
                self.assertTrue(blocks(page, "output"))
                self.assertRegex(printed, pattern_of("[...]\n".join(blocks(page, "output"))))

    def test_the_tutorial_quotes_its_example_and_every_step_of_it(self):
        source = (ROOT / "examples" / "actors" / "replicas.py").read_text()
        for code in blocks(TUTORIAL, "python"):
            self.assertIn(code, source)
        shown = dict(
            block.removeprefix("$ python3 replicas.py ").split("\n", 1)
            for block in blocks(TUTORIAL, "console")
        )
        self.assertEqual(set(shown), set(re.findall(r'steps(?:\[| = {)"(.*?)"', source)))
        for step, output in shown.items():
            with self.subTest(step):
                printed = run("actors", "replicas.py", step)
                self.assertTrue(re.fullmatch(pattern_of(output), printed), printed)

    def test_every_argument_of_a_query_or_a_model_has_an_example(self):
        text = "".join((ROOT / page).read_text() for page in PROGRAMS)
        queries = "verify capacity safety reach degree check reachable"
        takers = [getattr(ksync, n) for n in f"{queries} Limits Model Crashes Network".split()]
        takers += [ksync.System.read, ksync.System.of_actors, ksync.System.convert]
        for taker in takers:
            for name in list(inspect.signature(taker).parameters)[1:]:
                self.assertTrue(re.search(rf"\b{name}=[^)]", text), (taker, name))


if __name__ == "__main__":
    unittest.main()
