"""Bytecode with filters that change nothing must do what it did, on the same lines."""

import argparse
import difflib
import dis
import fractions
import re
import sys
import textwrap
import traceback
import types
import unittest

from ksync.flow import flows_in
from ksync.rewriting import with_filters


class Counting:
    count = 0

    def __getitem__(self, value):
        self.count += 1
        return value


def filtered(code, counting):
    constants = [
        filtered(c, counting) if isinstance(c, types.CodeType) else c for c in code.co_consts
    ]
    instructions = list(dis.get_instructions(code))
    before = {i.offset: counting for i in instructions if i.opname in ("LOAD_ATTR", "LOAD_METHOD")}
    loads = ("LOAD_GLOBAL", "LOAD_DEREF", "BUILD_SET", "BINARY_OP", "LOAD_FAST")
    after = {i.offset: counting for i in instructions if i.opname in loads}
    return with_filters(code, constants, before, after)


def rewritten(module):
    with open(module.__file__, encoding="utf-8") as file:
        code = compile(file.read(), module.__file__, "exec")
    counting, copy = Counting(), types.ModuleType(module.__name__)
    list(flows_in(code))
    exec(filtered(code, counting), vars(copy))
    return copy, counting


def parse(module):
    parser = module.ArgumentParser(prog="p")
    parser.add_argument("-n", type=int, nargs="+")
    parser.add_argument("rest")
    return vars(parser.parse_args("r -n 1 2".split())), parser.format_help()


def lines_of_an_error(module):
    try:
        module.Fraction("1/0")
    except ZeroDivisionError:
        return [frame.lineno for frame in traceback.extract_tb(sys.exc_info()[2])]


class Rewriting(unittest.TestCase):
    def test_modules_of_the_standard_library(self):
        words = re.findall(r"\w+", difflib.__doc__)
        for module, use in (
            (argparse, parse),
            (difflib, lambda m: list(m.ndiff(words, [w.title() for w in words[3:]]))),
            (fractions, lines_of_an_error),
            (textwrap, lambda m: m.wrap(difflib.__doc__, 17)),
        ):
            with self.subTest(module.__name__):
                copy, counting = rewritten(module)
                for _ in range(20):  # until Python has specialised the code
                    self.assertEqual(use(copy), use(module))
                self.assertGreater(counting.count, 100)

    def test_each_instruction_keeps_its_line(self):
        def loads(code):
            lines = {at: line for a, b, line in code.co_lines() for at in range(a, b, 2)}
            listed = dis.get_instructions(code)
            return [(i.argval, lines[i.offset]) for i in listed if i.opname == "LOAD_GLOBAL"]

        long_line = " + ".join(f"a{i}.b" for i in range(50))
        source = f"def f():\n while x:\n  y({long_line},{chr(10) * 300} z)\n return w"
        code = compile(source, "f.py", "exec").co_consts[0]
        self.assertEqual(loads(filtered(code, Counting())), loads(code))


if __name__ == "__main__":
    unittest.main()
