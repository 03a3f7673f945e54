"""Rules that hold for every function of the header, checked by reading it and calling each one."""

import ctypes
import functools
import os
import re
import subprocess
import unittest
from ctypes import POINTER, byref, c_uint32, c_uint64, c_void_p
from pathlib import Path

import ksync
from ksync._native import Handle, call, sized

ROOT = Path(__file__).resolve().parents[2]
HEADER = (ROOT / "include" / "libksync.h").read_text()
LIBRARY = ctypes.CDLL(os.environ["KSYNC_LIBRARY"])
INVALID_ARGUMENT = 1
SINK = ctypes.CFUNCTYPE(ctypes.c_int32, c_void_p, c_void_p, c_uint64)(lambda *_: 0)

FUNCTIONS = [
    (
        comment,
        returns.strip(),
        name,
        [
            re.match(r"(.*?)(\w+)$", p.strip()).groups()
            for p in " ".join(parameters.split()).split(",")
            if p != "void"
        ],
    )
    for comment, returns, name, parameters in re.findall(
        r"/\*\*((?:(?!\*/).)*)\*/\s*KSYNC_API ([^;(]*?)(ksync_\w+)\(([^;]*)\);", HEADER, re.S
    )
]

# Where the header allows NULL.
OPTIONAL = {
    "ksync_builder_add_receive": {"sender"},
    "ksync_automaton_causal": {"from", "to"},
    "ksync_automaton_feasible": {"from", "to"},
    "ksync_system_to_promela": {"target"},
    "ksync_system_convert": {"target"},
    "ksync_system_look_up": {"state_name"},
    "ksync_system_with_warning": {"file"},
    "ksync_reader_add_text": {"name"},
    "ksync_reader_set_protocol": {"name"},
    "ksync_options_add_capacity": {"queue"},
    "ksync_builder_add_capacity": {"queue"},
}
NOT_AN_INDEX = {"capacity", "times", "channel", "queue_size", "size", "line", "length", "at_most"}


def handle_class(kind):
    return type(kind, (Handle,), {"_kind": kind})


def fixtures():
    """A valid handle of each type, all about a system with a fault and a bad state."""
    system = ksync.System.parse(
        "automaton p : initial : 0 state 0 : to 1 : when true , 0 ! m ;"
        "bad_states : (automaton p : in 1 : true)"
    )
    word = ksync.Word("p->p!m")
    result = ksync.safety(system)
    msc = word.chart() + word.chart()
    automaton = ksync.Automaton.prime(word)
    reader = handle_class("reader").made_by("reader_new")
    call("reader_add_text", reader, None, *sized("q: end"), 0, explained=True)
    model = handle_class("model").made_by("model_new")
    call("model_add_actor", model, "p", *sized("s"), 0, SINK, None, explained=True)
    return {
        "model": model,
        "reader": reader,
        "conversion": handle_class("conversion").made_by(
            "system_convert", system, 0, 0, None, None, explained=True
        ),
        "system": system,
        "exchange": word,
        "msc": msc,
        "automaton": automaton,
        "result": result,
        "sizes": ksync.capacity(system),
        "builder": ksync.Builder({"p": "p"}),
        "buffer_state": ksync.BufferState(),
        "target": ksync.systems.TargetHandle({"p": "1"}),
        "options": handle_class("options").made_by("options_new"),
        "factors": handle_class("factors").made_by("msc_factorize", msc),
        "graph": handle_class("graph").made_by("msc_conflict_graph", msc, None),
        "pgraph": handle_class("pgraph").made_by("pgraph_of_exchange", word),
        "enumerator": handle_class("enumerator").made_by("automaton_enumerate", automaton),
    }


@functools.cache
def checked_model():
    """Its result has an example, in which an event is announced."""
    teller = type(
        "Teller", (ksync.Actor,), {"on_start": lambda self: self.announce(1) or self.send("p", 1)}
    )
    sometimes = {"mail": lambda world: world.mail}
    return ksync.verify(
        ksync.Model({"p": teller()}, monitors={"m": ksync.Monitor()}, sometimes=sometimes)
    )


def valid_argument(function, kind, name, handles):
    handle = re.fullmatch(r"(?:const )?ksync_(\w+) \*", kind)
    if re.fullmatch("ksync_msc_(step.*|ending.*|leftover)", function) and name == "msc":
        return handles["result"].witness.pointer
    if function == "ksync_msc_announcement" and name == "msc":
        return checked_model().examples["mail"].pointer
    if function == "ksync_result_example" and name == "result":
        return checked_model().pointer
    if function == "ksync_result_queue" and name == "result":
        return handles["sizes"].pointer
    if handle and handle[1] in handles:
        return handles[handle[1]].pointer
    if name == "text" and kind == "const char *":
        return b"p:end" if "system" in function else b"p->q!m"
    if name in ("state_name", "capacity") and kind == "const char *":
        return b"1"
    if kind == "const char *":
        return (
            bytes(ROOT / "examples/models/mutex.scm")
            if name == "path"
            else b"new"
            if function.endswith(("add_process", "add_program", "add_actor"))
            else b"p"
        )
    if kind.endswith("*"):
        return (c_uint64 * 8)()
    if kind in ("ksync_progress_callback ", "ksync_import_callback "):
        return None
    if kind in ("ksync_sink ", "ksync_handler ", "ksync_predicate ") or kind.endswith("_callback "):
        return SINK
    if kind == "double ":
        return ctypes.c_double(1)
    value = {
        "size": 5 if "system" in function else 6,
        "k": 1,
        "capacity": 8,
        "mailbox_size": 1,
        "process_count": 2,
        "times": 1,
    }
    return (c_uint64 if kind == "uint64_t " else c_uint32)(value.get(name, 0))


def misuse(function, kind, name, handles):
    """Gives the bad values for one parameter."""
    if name in OPTIONAL.get(function, ()) or kind == "const ksync_options *":
        return []
    handle = re.fullmatch(r"(?:const )?ksync_(\w+) \*", kind)
    if (handle and handle[1] in handles) or kind in ("const char *", "const uint32_t *"):
        return [None] + [(c_uint32 * 2)(9, 9)] * (kind == "const uint32_t *")
    if (
        kind
        in (
            "uint32_t ",
            "ksync_action ",
            "ksync_format ",
            "ksync_queues ",
            "ksync_output ",
            "ksync_style ",
            "ksync_choice ",
            "ksync_fairness ",
            "ksync_timing ",
            "ksync_modality ",
        )
        and name not in NOT_AN_INDEX
    ):
        return [c_uint32(0xFFFFFFFF), c_uint32(1 << 20)]
    owned = re.fullmatch(r"(ksync_\w+|char) \*\*", kind) and name not in ("error", "difference")
    return [None] if owned else []


class Header(unittest.TestCase):
    def test_every_function_was_found(self):
        self.assertEqual(len(FUNCTIONS), len(re.findall(r"^KSYNC_API", HEADER, re.M)))

    def test_null_handles_and_bad_indices_give_a_status(self):
        for _, returns, function, parameters in FUNCTIONS:
            if returns != "ksync_status":
                continue
            if function.startswith(("ksync_moves_", "ksync_turn_", "ksync_world_")):
                self.assertEqual(getattr(LIBRARY, function)(*[None] * 6), INVALID_ARGUMENT)
                continue
            with self.subTest(function):
                handles = fixtures()
                valid = [valid_argument(function, *parameter, handles) for parameter in parameters]
                for i, parameter in enumerate(parameters):
                    for bad in misuse(function, *parameter, handles):
                        status = getattr(LIBRARY, function)(*valid[:i], bad, *valid[i + 1 :])
                        self.assertEqual(status, INVALID_ARGUMENT, parameter)
                # So it was the bad value each time. That result has nothing to repeat.
                expected = INVALID_ARGUMENT if function == "ksync_result_repeat_witness" else 0
                self.assertEqual(getattr(LIBRARY, function)(*valid), expected)

    def test_functions_without_a_status_accept_anything(self):
        for _, returns, function, parameters in FUNCTIONS:
            if returns != "ksync_status":
                call = ctypes.CFUNCTYPE(POINTER(ctypes.c_char), c_void_p)((function, LIBRARY))
                result = call(None if not parameters or "*" in parameters[0][0] else 0xFFFFFFFF)
                if returns == "const char *":
                    self.assertEqual(ctypes.string_at(result) == b"", "_file" in function, function)

    def test_handles_from_another_system_give_a_status(self):
        system, other = fixtures()["system"], ksync.System.parse("q: end")
        self.assertRaisesRegex(ksync.InputError, "no process 'p'", ksync.reach, other, {"p": "1"})
        self.assertRaisesRegex(ksync.InputError, "no process 'p'", other.promela, 1, {"p": "1"})
        start = {"q": "end"}
        self.assertRaises(
            ksync.InputError,
            ksync.Automaton.feasible,
            other,
            start,
            start,
            ksync.BufferState({"p": "p"}),
        )
        one_state = (c_uint32 * 1)()
        status = LIBRARY.ksync_automaton_control(
            system.pointer, *[one_state] * 3, 1, None, byref(c_void_p())
        )
        self.assertEqual(status, INVALID_ARGUMENT)

    def test_the_library_exports_exactly_the_header(self):
        symbols = subprocess.check_output(
            ["nm", "-D", "--defined-only", os.environ["KSYNC_LIBRARY"]], text=True
        )
        exported = re.findall(r" [^A] (\w+)(@@KSYNC_[\d.]+)?$", symbols, re.M)
        self.assertEqual({name for name, _ in exported}, {name for _, _, name, _ in FUNCTIONS})
        self.assertTrue(all(version for _, version in exported))

    def test_the_version_is_the_same_everywhere(self):
        major, minor, patch = map(int, ksync.version().split("."))
        self.assertEqual(LIBRARY.ksync_version_number(), major * 10000 + minor * 100 + patch)
        self.assertIn(f"version: '{ksync.version()}'", (ROOT / "meson.build").read_text())
        self.assertIn(f'"{ksync.version()}"', (ROOT / "examples/python/pyproject.toml").read_text())

    def test_every_function_states_its_rules_and_meets_allocation_failures(self):
        files = ("unit/allocation.c", "support/tables.c")  # it makes its models with the second
        tried = "".join((ROOT / "tests" / file).read_text() for file in files)
        for comment, _, function, _ in FUNCTIONS:
            rules = re.findall(r"@(reads|lends|gives|changes|frees|infallible|constant)\b", comment)
            self.assertEqual(len(rules), 1, function)
            if rules[0] in ("gives", "changes") and "_set_" not in function:
                with self.subTest(function):
                    self.assertTrue(f"{function}(" in tried)


if __name__ == "__main__":
    unittest.main()
