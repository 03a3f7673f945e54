"""The Python module. It needs nothing from the checkout, so it can test an installation."""

import copy
import doctest
import gc
import itertools
import os
import signal
import unittest

import ksync
from ksync import Automaton, BufferState, Chart, Letter, Limits, System, Verdict, Word

CROSSING = "p: q!a; q?b; end  q: p!b; p?a; end"


def endless():
    """A boss polls 40 voters, which gives 2^40 nodes."""
    voters = [f"v{i}" for i in range(40)]
    boss = "".join(f"{v}!ask;" for v in voters) + "*?vote;" * len(voters)
    return System.parse(
        f"boss: rec x . {boss} x "
        + "".join(f"{v}: rec x . boss?ask; boss!vote; x " for v in voters)
    )


class Systems(unittest.TestCase):
    def test_the_docstring(self):
        self.assertEqual(tuple(doctest.testmod(ksync)), (0, 3))

    def test_building_and_reading_back(self):
        builder = ksync.Builder({"p": "a", "é": "x"})
        system = (
            builder.send("p", "a", "é", "m", "b")
            .receive("é", "x", None, "m", "y")
            .silent("é", "y", "x")
            .build()
        )
        self.assertEqual(
            system.processes["é"],
            (
                "x",
                ["x", "y"],
                [
                    ("x", ksync.Action.RECEIVE, None, "m", "y"),
                    ("y", ksync.Action.SILENT, None, None, "x"),
                ],
            ),
        )
        self.assertEqual(System.parse(system.fsa().encode("utf-16")).names, ["p", "é"])
        self.assertIn("automaton p", system.scm())
        self.assertIn("digraph", system.dot())
        self.assertIn("assert", system.promela(2, {"p": "b"}))
        self.assertEqual(system.notes, [])

    def test_failures_are_exceptions(self):
        with self.assertRaisesRegex(ksync.InputError, "2:4: unknown peer 'q'") as caught:
            System.parse("\np: q!a; end")
        self.assertEqual((caught.exception.line, caught.exception.column), (2, 4))
        system = System.parse(CROSSING)
        self.assertRaises(FileNotFoundError, System.read, "no such file")
        self.assertRaisesRegex(ValueError, "no state 'x'", ksync.reach, system, {"p": "x"})
        self.assertRaises(ValueError, ksync.check, system, -1)
        self.assertRaises(ValueError, ksync.degree, system, Limits(threads=-1))
        self.assertRaises(ValueError, Word, [Letter("p\0", "q", "m")])
        self.assertRaises(TypeError, ksync.degree, Word(""))
        self.assertRaises(TypeError, copy.copy, system)
        self.assertRaises(TypeError, bool, ksync.degree(system))

    def test_handles_are_freed_once(self):
        with System.parse(CROSSING) as system:
            result = ksync.degree(system)
        self.assertRaisesRegex(ValueError, "closed", ksync.degree, system)
        system.close()
        witness, finalizer = result.witness, result._free
        del result
        gc.collect()
        self.assertFalse(finalizer.alive)
        self.assertEqual(witness.degree(), 2)


class Queries(unittest.TestCase):
    def test_answers(self):
        system = System.parse(CROSSING)
        self.assertEqual(repr(ksync.degree(system, Limits(threads=2))), "<Result finite: 2>")
        self.assertEqual([ksync.check(system, k).verdict for k in (1, 2)], ["no", "yes"])
        self.assertIs(ksync.reachable(system, "p->q!?a q->p!b").verdict, Verdict.YES)
        self.assertIs(ksync.reach(system, {"p": "end", "q": "0"}).verdict, Verdict.NO)
        self.assertIs(ksync.reach(system, {"p": "end", "q": ["0", "1"]}).verdict, Verdict.YES)
        self.assertIs(ksync.safety(system).verdict, Verdict.SAFE)
        (fault,) = ksync.safety(System.parse("p: q!a; end  q: p?b; end")).faults
        self.assertEqual(
            (fault.kind, fault.states, str(fault.witness)),
            ("unspecified-reception", {"p": "end", "q": "0"}, "p->q!a"),
        )

    def test_a_witness_can_be_repeated_and_shown(self):
        result = ksync.degree(System.parse("p: rec x . {q!a; x, q?b; end}  q: p!b; rec y . p?a; y"))
        self.assertGreater(result.repeat_witness(50).degree(), 50)
        self.assertTrue(any(event.repeatable for event in result.witness))
        for shown in (result, result.witness, Word("p->q!a")):
            self.assertTrue(shown._repr_svg_().startswith("<svg"))

    def test_limits(self):
        system = endless()
        for limits, reason in (
            (Limits(seconds=0.05), "time-limit"),
            (Limits(memory=1 << 20), "memory-limit"),
            (Limits(progress=lambda progress: progress.nodes > 100), "cancelled"),
        ):
            result = ksync.degree(system, limits)
            self.assertEqual(
                (result.verdict, result.reason, result.degree), (Verdict.UNKNOWN, reason, None)
            )
            self.assertRaises(ksync.LimitError, Automaton.reachable, system, limits)
        self.assertRaises(ZeroDivisionError, ksync.degree, system, Limits(progress=lambda _: 1 / 0))

    def test_closing_a_system_during_a_query(self):
        system = endless()
        result = ksync.degree(system, Limits(seconds=0.3, progress=lambda _: system.close()))
        self.assertEqual(result.reason, "time-limit")
        self.assertFalse(system._free.alive)

    def test_ctrl_c(self):
        reports = itertools.count()
        signal.signal(signal.SIGINT, signal.default_int_handler)

        def press_once(_):
            if next(reports) == 1:
                os.kill(os.getpid(), signal.SIGINT)

        self.assertRaises(
            KeyboardInterrupt, ksync.safety, endless(), Limits(seconds=120, progress=press_once)
        )


class WordsChartsAndAutomata(unittest.TestCase):
    def test_words_and_charts(self):
        word = Word([Letter("p", "q", "a"), Letter("q", "p", "b")])
        self.assertEqual(
            (word, len(word), word.is_prime(), word.pgraph()),
            (Word("p->q!?a q->p!?b"), 2, True, "0:S{p,q}R{p,q}"),
        )
        chart = word.chart() + Chart("q->r!c")
        self.assertEqual([str(factor.word()) for factor in chart.factors()], [str(word), "q->r!c"])
        self.assertEqual(chart[-1], (True, "q", "r", "c", None, False, False))
        self.assertIn((0, 4, {"RS"}), chart.conflicts())
        self.assertIn("dashed", chart.conflicts_dot(extended=True))
        self.assertEqual(chart.causal_delivery(), (True, [0, 1, 2, 3, 4]))
        overtaken = Chart()
        overtaken.send("p", "q", "a")
        overtaken.receive(overtaken.send("p", "q", "b"))
        self.assertFalse(overtaken.causal_delivery()[0])
        self.assertEqual(overtaken, Word("p->q!a p->q!?b").chart())

    def test_automata(self):
        system = System.parse(CROSSING)
        both = Automaton.reachable(system) & Automaton.prime(system.alphabet())
        self.assertTrue(both.minimize().is_equivalent(Automaton.reachable_prime(system).trim()))
        self.assertEqual(
            (
                both.is_finite(),
                both.is_empty(),
                len(both.shortest_word()),
                len(both.longest_word()),
            ),
            (True, False, 1, 2),
        )
        start, mid, end = ({"p": state, "q": state} for state in ("0", "1", "end"))
        control = Automaton.control(system, start, mid, end)
        self.assertEqual(list(map(str, control)), ["p->q!?a q->p!?b", "q->p!?b p->q!?a"])
        self.assertIsNone(control.difference_witness(Automaton.feasible(system, start, end)))
        self.assertEqual(control.difference_witness(control | both), Word("p->q!a"))
        self.assertEqual(control.states()[0][:3], (True, False, "(0,0) (1,1)"))
        self.assertIn("digraph", control.determinize().dot())
        blocked = BufferState({"q": ["p"]})
        self.assertEqual(
            [BufferState.of(Chart("p->q!a")), BufferState().after("p->q!a")], [blocked, blocked]
        )
        self.assertNotIn("p->q!?a", Automaton.causal("p->q!?a", blocked))
        self.assertFalse(blocked.after("p->q!?a").is_good())


if __name__ == "__main__":
    unittest.main()
