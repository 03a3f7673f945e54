"""The Python module. It needs nothing from the checkout, so it can test an installation."""

import copy
import doctest
import gc
import itertools
import os
import signal
import tempfile
import unittest
from pathlib import Path

import ksync
from ksync import Automaton, BufferState, Chart, Letter, Limits, System, Verdict, Word

CROSSING = "p: q!a; q?b; end  q: p!b; p?a; end"


def endless():
    """A boss polls 40 voters, and then calls each in turn. That gives 2^40 nodes."""
    count = 40
    builder = ksync.Builder({"boss": "0"} | {f"v{i}": "idle" for i in range(count)})
    for i in range(count):
        voter, poll, call = f"v{i}", count + i, 2 * count + 2 * i
        builder.receive(voter, "idle", "boss", "ask", "asked").send(
            voter, "asked", "boss", "vote", "idle"
        )
        builder.send("boss", i, voter, "ask", i + 1)
        builder.receive("boss", poll, None, "vote", poll + 1).silent("boss", poll, poll)
        builder.send("boss", call, voter, "ask", call + 1)
        builder.receive("boss", call + 1, voter, "vote", (call + 2) % (4 * count))
    return builder.build()


class Systems(unittest.TestCase):
    def test_the_docstring(self):
        self.assertEqual(tuple(doctest.testmod(ksync)), (0, 5))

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
        self.assertEqual(
            ksync.Word("p->q!?m").chart().mermaid().splitlines()[-1], "    p0->>p1: 1,2. m"
        )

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


class Verifying(unittest.TestCase):
    def test_an_idle_server_is_stuck_unless_it_is_final(self):
        system = System.parse(
            "client: server!get; server?ok; end\nserver: rec x . client?get; client!ok; x"
        )
        result = ksync.verify(system)
        self.assertEqual(repr(result), "<Result unsafe: deadlock, stuck-process>")
        self.assertEqual(
            [(f.process, f.implied) for f in result.faults], [("server", False), ("server", True)]
        )
        self.assertEqual(
            (result.queues, result.unsettled, result.kinds["unread-message"].occurs),
            ("pairs", [], "no"),
        )
        kind, _, witness, states = result.faults[0]
        self.assertEqual(states, {"client": "end", "server": "0"})
        self.assertEqual(
            [(step.process, step.line) for step in witness.steps][:2],
            [("client", 1), ("server", 2)],
        )
        self.assertEqual(witness.endings[1], ("server", "0", "waits for get from client", True))
        for finals in ("server", ["server"], {"server": "x"}):
            resting = system.with_finals(finals)
            self.assertEqual(
                (resting.finals["server"], ksync.verify(resting).verdict), (["0"], "safe")
            )
        self.assertRaisesRegex(ValueError, "did you mean 'server'", system.with_finals, "sever")

    def test_the_queues_matter(self):
        system = System.parse("a: c!m; end  b: c!n; end  c: a?m; b?n; end")
        self.assertIs(ksync.verify(system).verdict, Verdict.SAFE)
        self.assertIs(ksync.safety(system, queues="pairs").verdict, Verdict.SAFE)
        fault = ksync.verify(system, queues="mailboxes").faults[0]
        self.assertEqual(fault.witness.leftovers, [("the mailbox of c", "n from b", 1)])
        self.assertRaisesRegex(ValueError, "not one of", ksync.degree, system, queues="bags")
        overtaking = "a->c!m b->c!n b->c?n a->c?m"
        self.assertRaises(ValueError, Chart, overtaking)
        self.assertTrue(Chart(overtaking, "pairs").causal_delivery("pairs")[0])

    def test_lossy_channels_and_conditions(self):
        builder = ksync.Builder({"p": "0", "q": "0"}).lossy(0).final("q", "0")
        builder.send_on("p", "0", 0, "a", "1").send_on("p", "1", 0, "b", "2")
        system = builder.receive_on("q", "0", 0, "a", "0").build()
        self.assertEqual(
            (system.queues, system.origin("p", 0)), ("channels", (None, None, 0, True))
        )
        found = ksync.reach(system, {"p": "2"}, queues="channels", condition="a")
        self.assertEqual([(s.lost, s.channel) for s in found.witness.steps], [(None, 0), ("b", 0)])
        self.assertIs(ksync.reach(system, queues="channels", condition="b.a").verdict, Verdict.NO)
        self.assertRaisesRegex(ValueError, "lossy", ksync.degree, system)

    def test_unknown_says_how_far_it_got(self):
        result = ksync.verify(endless(), Limits(seconds=0.05))
        self.assertEqual(
            (result.verdict, result.kinds["stuck-process"].reason), ("unknown", "time-limit")
        )
        self.assertIn("stuck-process", result.unsettled)

    def test_files_protocols_warnings_and_conversions(self):
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, "C.dot"), Path(folder, "S.dot")]
            paths[0].write_text('digraph {\n0 -> 1 [label="S!hello(x: i32)"] }')
            paths[1].write_text('digraph { 0 -> 1 [label="C?helo(i32)"] }')
            system = System.read(paths)
        self.assertIn((str(paths[0]), 2), [warning[:2] for warning in system.warnings])
        self.assertIn("hello_i32", system.convert("scm", "pairs").text)
        self.assertTrue(system.convert("kmc").warnings)
        two = "protocol P(role A, role B) { m() from A to B; } protocol Q(role C) {}"
        self.assertEqual(System.parse(two, protocol="Q").names, ["C"])
        self.assertIn("protocol P", " ".join(ksync.verify(System.parse(two)).notes))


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


class Explanations(unittest.TestCase):
    def test_capacities(self):
        system = ksync.System.parse("a: b!x; b!x; b?y; end  b: a!y; a!y; a?x; a?x; end")
        self.assertEqual(ksync.capacity(system).verdict, "unsafe")
        result = ksync.capacity(system, allow_unread=True)
        self.assertEqual((result.verdict, result.needs, result.peak), ("finite", 2, 2))
        sizes = {queue: size.needs for queue, size in result.per_queue.items()}
        self.assertEqual(sorted(sizes.values()), [0, 2] if not sizes["a:b"] else [1, 2])
        self.assertEqual(result.faults[0].witness.blocked, {"a": ("x", "a:b"), "b": ("y", "b:a")})
        for capacity in (sizes, "2+", {None: 2, "b": 1}):
            answer = ksync.verify(system, capacity=capacity, allow_unread=True)
            self.assertEqual(answer.verdict, "safe")
        self.assertEqual(ksync.verify(system, capacity=1, allow_unread=True).verdict, "unsafe")
        self.assertEqual(ksync.reach(system, {"a": "1"}, capacity=0).verdict, "no")
        self.assertIn("= [7] of", system.convert("promela", capacity=7).text)
        self.assertRaisesRegex(ksync.InputError, "'a:b'", ksync.verify, system, capacity={"a:c": 1})
        self.assertRaisesRegex(ksync.InputError, "-1", ksync.verify, system, capacity=-1)

    def test_a_queue_that_grows_for_ever(self):
        result = ksync.capacity(ksync.System.parse("a: rec x . b!m; x  b: rec x . a?m; x"))
        size = result.per_queue["a:b"]
        self.assertEqual((size.needs, size.peak, size.growth.loop), (0, float("inf"), range(1)))

    def test_choices_capacities_and_errors_in_the_builder(self):
        def built(how):
            builder = ksync.Builder({"a": "0", "b": "0"}).capacity(0).choice("a", "0", how)
            builder.send("a", "0", "b", "x", "1").send("a", "0", "a", "y", "2")
            return builder.receive("a", "2", "a", "y", "1").receive("b", "0", "a", "x", "1").build()

        self.assertEqual(ksync.verify(built("decide")).verdict, "unsafe")
        self.assertEqual(ksync.verify(built("select")).verdict, "safe")
        failing = built("select").with_errors({"b": "1"})
        self.assertEqual(failing.errors, {"a": [], "b": ["1"]})
        self.assertEqual([f.kind for f in ksync.verify(failing).faults], ["bad-state"])
        self.assertEqual(ksync.Builder({"a": "0"}).error("a", "0").build().errors, {"a": ["0"]})
        self.assertRaises(ValueError, ksync.Builder({}).capacity, "many")

    def test_plain_answers_come_without_reductions(self):
        system = System.parse(
            "".join(f"p{i}: p{(i + 1) % 8}!x; p{(i - 1) % 8}?x; end " for i in range(8))
        )
        reduced, plain = ksync.verify(system), ksync.verify(system, plain=True)
        self.assertEqual((reduced.verdict, plain.verdict), (Verdict.SAFE, Verdict.SAFE))
        self.assertGreater(plain.nodes, reduced.nodes)
        self.assertEqual(ksync.degree(system, plain=True).degree, ksync.degree(system).degree)
        self.assertEqual(ksync.capacity(system, plain=True).needs, ksync.capacity(system).needs)

    def test_following_a_protocol_with_imports(self):
        main = "import a.M; global protocol P(role A, role B, role C) { do a.M.Q(A, B, C); }"
        module = """global protocol Q(role A, role B, role C) {
            choice at A { yes() from A to B; pay() from C to B; } or { no() from A to B; } }"""
        self.assertRaisesRegex(ksync.InputError, "a.M' was not found", System.parse, main)
        system = System.parse(main, imports={"a.M": module})
        self.assertNotIn("off-protocol", ksync.verify(system).kinds)
        fault = ksync.verify(system, check_protocol=True).faults[0]
        self.assertEqual((fault.kind, fault.process), ("off-protocol", "C"))
        self.assertEqual(fault.choice, ("A", "a.M", 2))
        self.assertEqual(ksync.capacity(system, check_protocol=True).faults[0].kind, "off-protocol")
        self.assertIn("not shown to follow", str(ksync.capacity(system, allow_unread=True)))
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "a").mkdir()
            (Path(folder) / "a/M.scr").write_text(module + "global R(role Z) {}")
            self.assertEqual(System.parse(main, imports=folder).fsa(), system.fsa())
            self.assertEqual(list(System.read_all(Path(folder) / "a/M.scr")), ["Q", "R"])

    def test_a_number_is_a_time_limit(self):
        system = ksync.System.parse("p: q!a; end  q: p?a; end", limits=60)
        self.assertEqual(ksync.verify(system, 60).verdict, "safe")
        self.assertRaisesRegex(TypeError, "queues='pairs'", ksync.verify, system, "pairs")

    def test_a_result_prints_as_the_program_does(self):
        result = ksync.verify(ksync.System.parse("p: { q!a; end,\n end }\nq: p?a; end"))
        self.assertIn("  *   1  p moves silently", str(result))
        self.assertEqual(result.json()["faults"][0]["at_fault"], ["q"])
        self.assertEqual((result.witness.turning_point, result.witness.state_lines), (0, {"q": 3}))
        self.assertIn("KMC ignores", result.warnings[0].message)


if __name__ == "__main__":
    unittest.main()
