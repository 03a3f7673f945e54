"""Ordinary Python in an actor means what it means in Python, or is refused or warned of."""

import linecache
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import textwrap
import threading
import unittest
from pathlib import Path

import ksync

PRELUDE = """\
import collections, copy, datetime, decimal, enum, fractions, functools, itertools, json, logging
import os, pickle, random, secrets, time, types, uuid
from collections import Counter, OrderedDict, defaultdict, deque, namedtuple
from dataclasses import dataclass, field
import ksync
from ksync import Actor, spontaneous

class Sends(Actor):
    def __init__(self, *messages):
        self.messages = messages
    def on_start(self):
        for message in self.messages:
            self.send("s", message)

class Sink(Actor):
    def on_message(self, sender, message):
        pass
"""


def program(step, outside="", fields="", inside="", mail="'a', 'b'", others=None):
    """A server "s" that runs `step` on each message `m`, and has `inside` in its class."""
    others = others or f"{{'c': Sends({mail})}}"
    return "\n".join(
        [
            PRELUDE + outside,
            "class S(Actor):",
            textwrap.indent(inside, " " * 4),
            f"    def __init__(self):\n        {fields or 'pass'}",
            "    def on_message(self, sender, m):",
            textwrap.indent(step, " " * 8),
            f"actors = {{'s': S(), **{others}}}",
        ]
    )


def load(source):
    """There is no file, as at a prompt."""
    space = {"__name__": __name__}
    linecache.cache["model.py"] = (0, None, source.splitlines(True), "model.py")
    exec(compile(source, "model.py", "exec"), space)
    return space


def unfold(*parts, limits=60, **named):
    return ksync.System.of_actors(load(program(*parts, **named))["actors"], limits)


class Case(unittest.TestCase):
    def check(self, expected, *parts, blames="", **named):
        """`blames` is part of the line that a refusal or a warning must name."""
        with self.subTest(parts[0], **named):
            try:
                result = ksync.verify(unfold(*parts, **named), 60)
                found, report = result.verdict.value, str(result)
                place = next(iter(result.warnings), None)
                found = "warned" if place and found == "safe" else found
            except ksync.InputError as error:
                found, report, place = "refused", str(error), error
            self.assertEqual(found, expected, report)
            if found in ("refused", "warned"):
                self.assertEqual(place.file, "model.py")
                self.assertIn(blames, linecache.getline("model.py", place.line))
                self.assertIn(place.message, report)


class Values(Case):
    def test_values_that_print_or_compare_alike_are_told_apart(self):
        outside = textwrap.dedent(
            """
            class Tag(str): pass
            class Quiet(int):
                def __repr__(self): return "q"
                def __eq__(self, other): return True
                def __hash__(self): return 0
            class Items(list): pass
            class Box:
                def __init__(self, n): self.n = n
                def __eq__(self, other): return True
                def __repr__(self): return "box"
            def marked(value, n):
                value.n = n
                return value
            def closure(n): return lambda: n
            A, B = namedtuple("P", "x"), namedtuple("P", "x")
            E, F = enum.IntEnum("E", "X"), enum.IntEnum("E", "X")
            """
        )
        for first, second, test in (
            ("1", "True", "x is True"),
            ("1", "1.0", "type(x) is float"),
            ("{1}", "{True}", "x.copy().pop() is True"),
            ("{1: 0}", "{True: 0}", "[*x][0] is True"),
            ("[(0,)]", "[(False,)]", "x[0][0] is False"),
            ("0.0", "-0.0", "str(x) == '-0.0'"),
            ("'a'", "Tag('a')", "type(x) is Tag"),
            ("Quiet(1)", "Quiet(2)", "x + 0 == 2"),
            ("Box(1)", "Box(2)", "x.n == 2"),
            ("marked(Items(), 1)", "marked(Items(), 2)", "x.n == 2"),
            ("A(1)", "B(1)", "type(x) is B"),
            ("E.X", "F.X", "x is F.X"),
            ("{1}", "frozenset({1})", "type(x) is frozenset"),
            ("b'a'", "bytearray(b'a')", "isinstance(x, bytearray)"),
            ("{}", "Counter()", "type(x) is Counter"),
            ("defaultdict(int)", "defaultdict(list)", "x[0] == []"),
            ("deque()", "deque(maxlen=1)", "x.maxlen == 1"),
            ("OrderedDict(a=1, b=1)", "OrderedDict(b=1, a=1)", "[*x][0] == 'b'"),
            ("dict(a=1, b=1)", "dict(b=1, a=1)", "[*x][0] == 'b'"),
            ("functools.partial(max, 1)", "functools.partial(max, 2)", "x(0) == 2"),
            ("closure(1)", "closure(2)", "x() == 2"),
            ("lambda: 1", "lambda: 2", "x() == 2"),
            ("[1].copy", "[2].copy", "x() == [2]"),
            ("decimal.Decimal('1')", "decimal.Decimal('1.0')", "str(x) == '1.0'"),
            ("types.SimpleNamespace(n=1)", "types.SimpleNamespace(n=2)", "x.n == 2"),
            ("[[], []]", "[[]] * 2", "x[0] is x[1]"),
        ):
            in_mail = f"x = m\nassert not ({test})"
            in_field = f"x = self.x\nassert not ({test})\nself.x = {second}"
            self.check("safe", in_mail, outside, mail=first)
            self.check("unsafe", in_mail, outside, mail=f"{first}, {second}")
            self.check("safe", in_field, outside, f"self.x = {first}", mail="'a'")
            self.check("unsafe", in_field, outside, f"self.x = {first}")

    def test_the_least_change_to_a_container_is_noticed(self):
        for size in (0, 1, 7, 8, 15, 16, 40):  # besides the 1; a small one has a test of its own
            rest = f"range(2, {size} + 2)"
            items, table = f"[*{rest}, 1]", f"dict.fromkeys([*{rest}, 1], 1)"
            for first, change, test in (
                (items, "x[-1] = True", "x[-1] is True"),
                (items, "x.append(1)", "x.count(1) == 2"),
                (items, "x.pop()", "1 not in x"),
                (f"set({items})", "x.remove(1); x.add(1.0)", "float in map(type, x)"),
                (table, "x[1] = True", "x[1] is True"),
                (table, "x[True] = x.pop(1)", "any(key is True for key in x)"),
                (table, "x[0] = 1", "0 in x"),
                (table, "del x[1]", "1 not in x"),
            ):
                step = f"x = self.x\nassert not ({test})\n"
                self.check("safe", step, fields=f"self.x = {first}")
                self.check("unsafe", step + change, fields=f"self.x = {first}")

    def test_the_least_change_to_the_fields_is_noticed(self):
        fields = "self.a, self.b, self.c = 1, [], []"
        for change, test in (
            ("self.a = True", "self.a is True"),
            ("self.b = self.c", "self.b is self.c"),
            ("self.d = None", "hasattr(self, 'd')"),
            ("del self.a", "not hasattr(self, 'a')"),
            ("self.d = self.c; del self.c", "hasattr(self, 'd')"),
            ("self.__dict__ = {**vars(self), 'a': 1.0}", "type(self.a) is float"),
        ):
            self.check("safe", f"assert not ({test})", fields=fields)
            self.check("unsafe", f"assert not ({test})\n{change}", fields=fields)
        step = "assert [*vars(self)] == ['a', 'b', 'c']\ndel self.a\nself.a = 1"
        self.check("safe", step, fields=fields)

    def test_a_change_of_class_is_not_forgotten(self):
        other = "class Other(Actor):\n def on_message(self, sender, m):\n  assert False\n"
        self.check("refused", "self.__class__ = Other", outside=other, blames="def on_message")
        for mark in ("@dataclass", "@dataclass(frozen=True)"):
            kinds = f"{mark}\nclass A:\n n: int = 0\n{mark}\nclass B:\n n: int = 0\n"
            step = "assert type(self.x[0]) is A\nobject.__setattr__(self.x[0], '__class__', B)"
            self.check("unsafe", step, outside=kinds, fields="self.x = [A()]")

    def test_a_message_is_copied_when_it_is_sent(self):
        step = (
            "if m == 'a':\n self.send('s', self.x)\n self.x[0].clear()\nelse:\n assert m == [[1]]"
        )
        self.check("safe", step, fields="self.x = [[1]]", mail="'a'")

    def test_fields_keep_what_they_share(self):
        step = "self.a.append(m)\nassert len(self.b['k']) < 2"
        self.check("unsafe", step, fields="self.a = []; self.b = {'k': self.a}")
        self.check("safe", step, fields="self.a = []; self.b = {'k': []}")
        step = "if m == 'a':\n self.a = self.b = []\nelse:\n self.a.append(1)\n assert not self.b"
        self.check("unsafe", step)
        step = "self.add(m)\nassert len(self.a) < 2"
        self.check("unsafe", step, fields="self.a = []; self.add = self.a.append")
        self.check("unsafe", step, fields="self.a = []; self.add = lambda m: self.a.append(m)")
        step = "m[0].append(1)\nassert self.a == []"
        self.check("safe", step, fields="self.a = self.b = []", mail="[[]] * 2")
        self.check("refused", "self.a.append(self.a)", fields="self.a = []")

    def test_a_value_that_actors_share(self):
        named = {"fields": "self.x = X", "outside": "X = []", "others": "{'c': Sends(1, 2, X)}"}
        self.check("safe", "assert not self.x", **named)
        self.check("warned", "self.x[:] = [0]", **named)
        self.check(
            "warned", "if m == 'a':\n self.x = X\nelse:\n self.x[:] = [1]", "X = []", "self.x = []"
        )
        self.check("warned", "X.append(m)\nassert len(self.x) < 2", "X = []", "self.x = X")
        step = "self.n = 1\nassert not hasattr(actors['s'], 'n')"
        self.check("warned", step, blames="actors[")

    def test_tokens_keep_their_identity(self):
        for token in ("object()", "[]", "Stop()"):
            outside = f"@dataclass\nclass Stop: pass\nSTOP = {token}"
            self.check("unsafe", "assert m is not STOP", outside, mail="STOP")

    def test_a_frozen_dataclass_that_is_changed_anyway(self):
        outside = "@dataclass(frozen=True)\nclass P:\n n: int"
        step = "object.__setattr__(self.p, 'n', self.p.n + 1)\nassert self.p.n < 3"
        self.check("safe", step, outside, "self.p = P(0)")
        self.check("unsafe", step, outside, "self.p = P(1)")


class OutsideState(Case):
    def test_state_that_is_read_back_is_refused(self):
        closure = (
            "def make():\n n = 0\n def bump():\n  nonlocal n\n  n += 1\n  return n\n return bump"
        )
        helper = "def note(m, seen=[]):\n seen.append(m)\n return len(seen)"
        thing = "class T:\n def __init__(self): self.all = set()\n def add(self, m):\n"
        thing += "  self.all.add(m)\n  assert m == 'a' or len(self.all) == 2\nt = T()"
        both = "\nassert m == 'a' or len({}) == 2"
        for step, outside, inside in (
            ("global N\nN += 1\nassert N < 3", "N = 0", ""),
            ("X.add(m)" + both.format("X"), "X = set()", ""),
            ("x = X\nx.add(m)" + both.format("x"), "X = set()", ""),
            ("X['k'][m] = 1" + both.format("X['k']"), "X = {'k': {}}", ""),
            ("X[m] = 1" + both.format("X"), "X = {}", ""),
            ("self.x.add(m)" + both.format("self.x"), "", "x = set()"),
            ("M.x.add(m)" + both.format("M.x"), "class B: x = set()\nclass M(B): pass", ""),
            ("f.x.add(m)" + both.format("f.x"), "def f(): pass\nf.x = set()", ""),
            ("t.add(m)", thing, ""),
            (
                "assert m == 'a' or X.last == 'a'\nX.last = 'a'",
                "X = types.SimpleNamespace(last=0)",
                "",
            ),
            ("assert m == 'a' or self.on\ntype(self).on = True", "", "on = False"),
            ("global ON\nassert m == 'a' or ON\nON = m == 'a'", "ON = False", ""),
            ("assert m == 'a' or 'Z' in globals()\nglobal Z\nZ = 1", "", ""),
            ("assert bump() < 3", closure + "\nbump = make()", ""),
            ("assert note(m) < 3", helper, ""),
            ("assert next(IDS) < 1000", "IDS = itertools.count()", ""),
        ):
            self.check("refused", step, outside, inside=inside)
        outside = "@dataclass\nclass M:\n k: str\n all = set()"
        step = "m.all.add(m.k)\nassert m.k == 'a' or len(m.all) == 2"
        self.check("refused", step, outside, mail="M('a'), M('b')", blames="m.all.add")

    def test_state_that_made_no_difference_so_far_is_warned_of(self):
        self.check("warned", "global N\nN += 1\nassert N < 10**6", "N = 0", blames="N += 1")
        self.check("warned", "X[0] = X.get(0, 0) + 1\nassert X[0] < 10**6", "X = {}")

    def test_logs_counters_caches_and_tables_are_fine(self):
        stats = (
            "class T:\n n = 0\n def hit(self): self.n += 1\n def show(self): return self.n\nt = T()"
        )
        for step, outside in (
            ("LOG.append((len(LOG), m, time.time()))", "LOG = []"),
            ("log = LOG\nlog.append(1 if m == 'a' else 2)", "LOG = []"),
            ("global N\nN += 1", "N = 0"),
            ("N[m] += 1", "N = Counter()"),
            ("N[m] = N.get(m, 0) + 1", "N = {}"),
            ("N.setdefault(m, []).append(sender)", "N = {}"),
            ("S.calls += 1", ""),
            ("t.hit()", stats),
            ("trace(f'{time.time()} {m}')", "LOG = []\ndef trace(line): LOG.append(line)"),
            ("next(N)", "N = itertools.count()"),
            ("t = time.perf_counter()\nT.append(time.perf_counter() - t)", "T = []"),
            ("print(id(self), {1, 2}, time.time(), file=OUT)", "import io\nOUT = io.StringIO()"),
            ("log.info('%s', uuid.uuid4())", "log = logging.getLogger('x')"),
            ("assert T[m] in {1, 2}", "T = {'a': 1, 'b': 2}"),
            ("if m not in C:\n C[m] = m * 2\nassert C[m] == m + m", "C = {}"),
            ("global T\nif T is None:\n T = ['a', 'b']\nassert m in T", "T = None"),
            ("assert f(m) == m", "@functools.cache\ndef f(m): return m"),
        ):
            self.check("safe", step, outside, inside="calls = 0")


class Chance(Case):
    def test_chance_is_refused(self):
        for source, outside in (
            ("random.random()", ""),
            ("r()", "from random import random as r"),
            ("R.random()", "R = random.Random(1)"),
            ("random.Random().random()", ""),
            ("time.time()", ""),
            ("T['now']()", "T = {'now': time.monotonic}"),
            ("f()", "def f(clock=time.time): return clock()"),
            ("self.clock()", ""),
            ("datetime.datetime.now().year", ""),
            ("uuid.uuid4().int", ""),
            ("len(os.urandom(1))", ""),
            ("len(secrets.token_hex())", ""),
        ):
            self.check("refused", f"assert {source} >= 0", outside, "self.clock = time.time")
        self.check("refused", "check(time.time())", "def check(t): assert t > 0")
        self.check("refused", "self.send('s', time.time() > 0)", mail="1")
        self.check("refused", "from time import time\nassert time() > 0")
        self.check("refused", "try:\n random.random()\nexcept BaseException:\n pass")
        self.check("warned", "assert id(self) > 0", blames="id(")
        self.check("warned", "assert hash(m) % 1000 != 1", blames="hash(")

    def test_what_only_looks_like_it(self):
        self.check("safe", "if m == 'never':\n self.n = random.random()")
        self.check("safe", "assert random.Random(1).random() < 0.5\ntime.sleep(0)")
        self.check("safe", "assert hash((1, 2)) != self.time", fields="self.time = 0")
        outside = "class K(tuple):\n def __hash__(self): return hash(self[0])"
        self.check("safe", "assert K(m) in {K('a'), K('b')}", outside)


class Orders(Case):
    SETS = (
        "self.x",
        "X",
        "T['k']",
        "self.y",
        "{'p', 'q', 'r'}",
        "{c for c in 'pqr'}",
        "set('pqr')",
        "frozenset('pqr')",
        "(self.x - {'z'})",
        "(dict.fromkeys('pqr').keys() - {'z'})",
        "m",
        "self.z",
        "E.A.value",
        "P['k']",
    )
    AROUND = {
        "outside": "X = set('pqr')\nT = {'k': frozenset('pqr')}\nclass Z(set): pass\n"
        "E = enum.Enum('E', {'A': frozenset('pqr')})\n"
        "P = types.MappingProxyType({'k': set('pqr')})",
        "fields": "self.x = set('pqr'); self.z = Z('pqr')",
        "inside": "y = set('pqr')",
        "mail": "set('pqr')",
    }

    def test_a_step_that_depends_on_the_order_of_a_set(self):
        for values in self.SETS:
            step = f"for x in {values}:\n assert x != 'q'\n break"
            self.check("warned", step, blames="for x", **self.AROUND)
        for first in (
            "self.x.pop()",
            "next(iter(self.x))",
            "list(self.x)[0]",
            "[*self.x][0]",
            "min(self.x, key=len)",
            "sorted(self.x, key=len)[0]",
            "''.join(self.x)[0]",
            "str(self.x)[2]",
            "deque(self.x)[0]",
            "next(iter(dict.fromkeys(self.x)))",
            "next(iter(copy.deepcopy(self.x)))",
        ):
            self.check("warned", f"assert {first} != 'q'", blames=first, **self.AROUND)
        self.check("unsafe", "assert self.choose(self.x) != 'q'", **self.AROUND)
        self.check("unsafe", "for x in self.x:\n self.x.discard(x)", **self.AROUND)

    def test_steps_that_do_not(self):
        for values in self.SETS:
            step = f"assert sorted({values})[0] == min({values}) and all(x for x in {values})"
            self.check("safe", step, **self.AROUND)
        for step in (
            "assert type(self.x) is set and isinstance(X, set) and repr(set('p')) == \"{'p'}\"",
            "assert pickle.loads(pickle.dumps(self.x)) == self.x",
            "self.n = self.choose(list(self.x))",
            "self.d = {x: 0 for x in self.x}",
            "while self.x:\n self.x.pop()",
        ):
            self.check("safe", step, **self.AROUND)

    def test_sends_in_the_order_of_a_set_matter_on_some_queues(self):
        others = "{'c': Sends('a'), 'p': Sink(), 'q': Sink()}"
        system = unfold("for x in {'p', 'q'}:\n self.send(x, m)", others=others)
        self.assertEqual(ksync.verify(system).warnings, [])
        for options in ({"queues": "mailboxes"}, {"capacity": 0}):
            self.assertIn("order of a set", ksync.verify(system, **options).warnings[0].message)
        self.check("warned", "for x in {1, 2}:\n self.send('p', x)", others=others)

    def test_a_dict_keeps_its_order_where_that_is_read(self):
        others = "{'z': Sends(0), 'a': Sends(0), 'c': Sends(1)}"
        step = "if m == 0:\n self.d[sender] = 1\nelif len(self.d) < 2:\n self.defer()\nelse:\n "
        for kind in ("dict()", "defaultdict(int)", "Counter()", "type('D', (dict,), {})()"):
            for first in (
                "next(iter(self.d))",
                "self.d.popitem()[0]",
                "max(self.d, key=self.d.get)",
                "[*self.d.copy()][0]",
                "[*{**self.d}][0]",
                "[*copy.deepcopy(self.d)][0]",
                "json.dumps(self.d)[2]",
            ):
                for name in "az":
                    ending = f"assert {first} == '{name}'"
                    self.check("unsafe", step + ending, fields=f"self.d = {kind}", others=others)
        self.check("safe", "assert [*self.d] == ['z', 'a']", fields="self.d = dict(z=0, a=0)")

    def test_an_order_is_followed_through_a_message(self):
        step = "if m == 0:\n self.d[sender] = 1\n if len(self.d) == 2: self.send('s', self.d)\n"
        for name in "az":
            ending = f"else:\n assert [*m][0] == '{name}'"
            others = "{'z': Sends(0), 'a': Sends(0)}"
            self.check("unsafe", step + ending, fields="self.d = {}", others=others)

    def test_other_dicts_are_merged(self):
        step = "self.d[sender] = 1\nassert sum(self.d.values()) < 9 and type(self.d) is dict\n"
        named = {"fields": "self.d = {}; self.e = dict(z=0, a=0)"}
        named["others"] = "{name: Sends(0) for name in 'abcde'}"
        system = unfold(step + "assert [*self.e][0] == 'z'", **named)
        self.assertEqual(len(system.processes["s"].states), 2**5)

    def test_a_large_dict_that_orders_only_sends_is_merged(self):
        step = "self.d[sender] = 1\nif len(self.d) == 7:\n for x in self.d: self.send(x, 0)"
        outside = "class Both(Sends, Sink): pass"
        system = unfold(step, outside, "self.d = {}", others="{n: Both(0) for n in 'abcdefg'}")
        self.assertLess(len(system.processes["s"].states), 2 * 2**7)


class Classes(Case):
    def test_handlers_that_cannot_run(self):
        hidden = "def hide(f): return lambda *a: f(*a)"
        self.check("refused", "yield", blames="def on_message")
        for inside in (
            "async def on_start(self): pass",
            "def on_start(self, x): pass",
            "def is_waiting(self): yield",
            "def is_waiting(self): self.defer()",
            "@spontaneous\ndef tick(self, x): pass",
            "@hide\nasync def on_start(self): pass",
            "on_start = 1",
        ):
            self.check("refused", "pass", hidden, inside=inside)

    def test_other_ways_to_write_a_hook(self):
        for inside in (
            "@property\ndef is_waiting(self): return {}",
            "is_waiting = {}",
            "@staticmethod\ndef is_waiting(): return {}",
            "@hide\n@spontaneous\ndef tick(self): assert not {}",
            "def on_start(self): self.is_waiting = {}",
            "def on_start(self): self.on_message = self.f\ndef f(self, *_): assert not {}",
        ):
            for answer, expected in ((True, "unsafe"), (False, "safe")):
                hide = "def hide(f): return lambda *a: f(*a)"
                self.check(expected, "pass", hide, inside=inside.format(answer))

    def test_an_override_stays_spontaneous(self):
        outside = "class B(Sink):\n @spontaneous\n def tick(self): pass\n"
        outside += "class C(B):\n def tick(self): assert False"
        self.check("unsafe", "pass", outside, others="{'c': C()}")

    def test_misspelt_hooks(self):
        for name in ("is_wating", "onStart", "on_started"):
            self.check("warned", "pass", inside=f"def {name}(self): pass", blames=name)
        self.check("safe", "self.is_writing()", inside="def is_writing(self): pass")

    def test_slots_and_frozen_actors(self):
        outside = "class C(Actor):\n __slots__ = ('__n', '_turn')\n"
        outside += " def __init__(self): self.__n = self._turn = 0\n"
        outside += " def on_start(self): self.__n += 1\n"
        outside += " def is_waiting(self): return self.__n != 1 + self._turn"
        self.check("safe", "pass", outside, others="{'c': Sends(1), 'd': C()}")
        outside = "@dataclass(frozen=True)\nclass C(Actor):\n n: int = 0\n def on_start(self):\n  "
        self.check("safe", "pass", outside + "self.send('s', self.n)", others="{'c': C()}")
        self.check("refused", "pass", outside + "self.n = 1", others="{'c': C()}", blames="n = 1")

    def test_catching_defer_does_not_undo_it(self):
        step = "try:\n self.defer()\nexcept BaseException:\n "
        self.check("unsafe", step + "pass")
        self.assertEqual(unfold(step + "raise").warnings, [])
        self.assertIn("catches", unfold(step + "pass").warnings[0].message)

    def test_names_and_long_steps(self):
        self.check("safe", "assert sender == 1", others="{1: Sends(0)}")
        self.check("safe", "pass", mail="*['a'] * 1000")

    def test_hand_made_processes_get_and_give_text(self):
        actors = load(program("assert m == '1'\nself.send('h', 'log-in')", mail="'1'"))["actors"]
        builder = ksync.Builder({"s": actors["s"], "h": "0"}).send("h", "0", "s", "1", "1")
        system = builder.receive("h", "1", "s", "log-in", "2").build()
        self.assertEqual(ksync.verify(system).verdict, "safe")


class Running(Case):
    def run_python(self, source, *options, seed=0):
        source += (
            "\ntry: r = ksync.verify(ksync.System.of_actors(actors)); print(r.verdict.value, r)"
        )
        source += "\nexcept ksync.InputError as error: print('refused', error)"
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "m.py").write_text(source)
            command = [sys.executable, *options, source if "-c" in options else "m.py"]
            environment = {**os.environ, "PYTHONHASHSEED": str(seed)}
            return subprocess.check_output(command, cwd=folder, env=environment, text=True)

    def test_optimised_python_is_refused_if_it_drops_an_assertion(self):
        for options in (["-O"], ["-O", "-c"]):
            source = program("check(m)", "def check(m):\n assert m == 'a'")
            self.assertRegex(self.run_python(source, *options), r"^refused \S+:\d+: .* -O")
            source = program("pass", "assert True")
            self.assertRegex(self.run_python(source, *options), r"^safe (?!(?s:.*)-O)")

    def test_no_answer_depends_on_the_hash_seed(self):
        step = "self.n = hash(m) % 5\nfor x in X | {(None, m)}:\n self.send('p', x)\n"
        step += "assert m == 'a', f'{X} {self.n}'"
        source = program(step, "X = set('pqrs')", others="{'c': Sends('a', 'b'), 'p': Sink()}")
        self.assertEqual(len({self.run_python(source, seed=seed) for seed in range(4)}), 1)

    def test_limits_and_ctrl_c_hold_inside_choices(self):
        for step in (
            "while self.choose([True, False]): pass",
            "self.choose(itertools.count())",
            "self.choose(range(10**12))",
        ):
            self.assertRaisesRegex(ksync.InputError, "too many ways", unfold, step)
        endless = "[self.choose(range(10)) for _ in range(12)]\nself.defer()"
        for step in (endless, "while self.choose([True]): pass"):
            self.assertRaisesRegex(ksync.LimitError, "time", unfold, step, limits=0.1)
        wide = "self.x = [self.choose(range(10)) for _ in range(5)]"
        little = ksync.Limits(memory=4 << 20)
        self.assertRaisesRegex(ksync.LimitError, "memory", unfold, wide, limits=little)
        timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
        timer.start()
        self.assertRaises(KeyboardInterrupt, unfold, endless, limits=None)

    def test_the_users_functions_are_put_back(self):
        space = load(program("assert len({m, 1}) == 2"))
        code = space["S"].on_message.__code__
        threads = [
            threading.Thread(target=ksync.System.of_actors, args=[space["actors"]])
            for _ in range(4)
        ]
        for action in (threading.Thread.start, threading.Thread.join):
            list(map(action, threads))
        self.assertIs(space["S"].on_message.__code__, code)

    def test_an_error_can_be_pickled(self):
        with self.assertRaises(ksync.InputError) as caught:
            ksync.System.parse("p: q!")
        copy = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((type(copy), str(copy)), (ksync.InputError, str(caught.exception)))
        self.assertEqual(vars(copy), vars(caught.exception))

    def test_an_empty_target_is_an_error(self):
        system = ksync.System.parse("p: end")
        for target in ({}, [], {"p": []}):
            self.assertRaises(ksync.InputError, ksync.reach, system, target)


if __name__ == "__main__":
    unittest.main()
