"""Actors, and the algorithms in examples/actors."""

import enum
import importlib
import os
import random
import signal
import sys
import threading
import unittest
from collections import deque
from dataclasses import dataclass, field
from pathlib import Path

import ksync
from ksync import Actor, System, spontaneous

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "examples" / "actors"))


@dataclass
class Counter(Actor):
    voters: int
    votes: int = 0

    def on_message(self, sender, message):
        self.votes += 1
        assert self.votes <= self.voters, "more votes than voters"


@dataclass
class Voter(Actor):
    def on_start(self):
        self.send("counter", ("vote", 1))


def actor(fields=(), **methods):
    """An actor with these fields and methods."""
    made = type("Made", (Actor,), methods)()
    vars(made).update(fields)
    return made


def sender(*messages, to="a"):
    return actor(on_start=lambda self: [self.send(to, m) for m in messages])


def line_of(function, offset=0):
    return function.__code__.co_firstlineno + offset


def kinds(actors, **options):
    return {fault.kind for fault in ksync.verify(System.of_actors(actors), **options).faults}


def count_up(self, *_):
    self.n += 1


class Semantics(unittest.TestCase):
    def test_an_assertion_counts_only_if_it_can_be_reached(self):
        voters = {"a": Voter(), "b": Voter()}
        self.assertEqual(kinds({"counter": Counter(2), **voters}), set())
        result = ksync.verify(System.of_actors({"counter": Counter(1), **voters}))
        fault, line = result.faults[0], line_of(Counter.on_message, 2)
        self.assertEqual((fault.kind, fault.process), ("bad-state", "counter"))
        self.assertRegex(str(result), rf"more votes than voters \(\S*test_actors.py:{line}\)")
        self.assertRegex(str(result), r"counter receives vote\(1\) from \w +-> votes=1 ")
        self.assertEqual([c for c in fault.witness.changes if c], ["votes=1", "votes=2"])
        self.assertIn("more votes", result._repr_svg_())

    def test_a_counter_that_only_the_protocol_bounds(self):
        for votes in (3, 6000):
            system = self.long_count(votes)
            self.assertEqual(ksync.verify(system).verdict, "safe")
            self.assertEqual(ksync.reach(system, {"a": f"n={votes}"}).verdict, "yes")

    def long_count(self, votes):
        @spontaneous
        def vote(self):
            if self.n < votes:
                self.n += 1
                self.send("a", "m")

        return System.of_actors(
            {"a": actor({"n": 0}, on_message=count_up), "b": actor({"n": 0}, vote=vote)}
        )

    def test_numbers_in_messages_that_only_the_protocol_bounds(self):
        def serve(self, sender, message):
            self.total += message
            self.send(sender, self.total)

        def ask(self, sender, message):
            self.left -= 1
            if self.left > 0:
                self.send("a", message)

        client = actor({"left": 4}, on_start=lambda self: self.send("a", 1), on_message=ask)
        system = System.of_actors({"a": actor({"total": 0}, on_message=serve), "b": client})
        self.assertEqual(ksync.reach(system, {"a": "total=8"}).verdict, "yes")
        self.assertEqual(ksync.verify(system).verdict, "safe")

    def test_an_exception_or_a_stray_send_that_cannot_be_reached(self):
        def handle(self, sender, message):
            self.table[message] += 1
            self.send("b" if self.table[message] == 1 else "nobody", self.pending.pop())

        def made(*messages):
            a = actor({"table": {"x": 0}, "pending": [1, 2]}, on_message=handle)
            return {
                "a": a,
                "b": actor(
                    on_start=sender(*messages).on_start.__func__, on_message=lambda *_: None
                ),
            }

        self.assertEqual(kinds(made("x")), set())
        self.assertIn("KeyError: 'y'", str(ksync.verify(System.of_actors(made("y")))))
        with self.assertRaisesRegex(ksync.InputError, "'nobody', which is no process") as caught:
            System.of_actors(made("x", "x"))
        self.assertEqual(caught.exception.line, line_of(handle, 2))

    def test_choices_losses_and_waiting(self):
        def toss(self):
            self.send("a", (self.choose("ab"), self.choose(range(2))), lossy=True)

        def take(self, sender, message):
            self.got = message

        taker = actor({"got": None}, on_message=take, is_waiting=lambda self: not self.got)
        system = System.of_actors({"a": taker, "b": actor(on_start=toss)})
        self.assertEqual(len(system.processes["a"].states), 5)
        self.assertIn("but it is lost", str(ksync.verify(system)))
        self.assertIn("deadlock", kinds({"a": actor(is_waiting=lambda self: True)}))

    def test_retrying_in_vain_is_being_stuck(self):
        def client(gives_up):
            def retry(self):
                self.send("a", "request")
                self.waits = not (gives_up and self.choose([False, True]))

            def on_message(self, *_):
                self.stop()

            methods = {"retry": spontaneous(retry), "is_waiting": lambda self: self.waits}
            return actor({"waits": True}, on_message=on_message, **methods)

        silent = actor(on_message=lambda *_: None)
        self.assertEqual(kinds({"a": silent, "c": client(False)}), {"stuck-process"})
        self.assertEqual(kinds({"a": silent, "c": client(True)}), set())

    def test_deferring_and_stopping(self):
        def in_turn(self, sender, message):
            if message != self.n:
                self.defer()
            self.n += 1
            if self.n == 2:
                self.stop()

        for second, third, expected in (
            (1, (), set()),
            (1, (2,), {"orphan-message", "unread-message"}),
        ):
            actors = {
                "a": actor({"n": 0}, on_message=in_turn),
                "b": sender(second, *third),
                "c": sender(0),
            }
            self.assertEqual(kinds(actors), expected)

    def test_kinds_of_fields(self):
        @dataclass
        class Entry:
            tags: list = field(default_factory=list)

        def take(self, sender, message):
            if len(self.log) < 2:
                self.log.append(sender)
                self.seen.add(sender)
                self.by[sender] = Colour.RED
                self.entry.tags.append(0.5)

        Colour = enum.Enum("Colour", "RED")
        fields = {"log": deque(), "seen": set(), "by": {}, "entry": Entry(), "name": "own"}
        a = actor(fields, on_message=take)
        states = System.of_actors({"a": a, "b": sender(1), "c": sender(1)}).processes["a"].states
        self.assertEqual(len(states), 7)
        self.assertIn(
            "log=deque(['c', 'b']), seen={'b', 'c'}, by={'b': Colour.RED, 'c': Colour.RED}, "
            "entry=Entry(tags=[0.5, 0.5])",
            states,
        )
        self.assertEqual((a.seen, a.entry), (set(), Entry()))

    def test_actors_mix_with_hand_made_processes(self):
        builder = ksync.Builder({"counter": Counter(1), "h": "0"})
        system = builder.send("h", "0", "counter", "vote", "0").build()
        self.assertEqual(ksync.verify(system).faults[0].kind, "bad-state")
        self.assertRaises(ksync.InputError, builder.silent, "counter", "0", "1")

    def test_every_query_and_conversion(self):
        system = importlib.import_module("commit").system(2)
        self.assertEqual(ksync.degree(system, queues="pairs").verdict, "finite")
        self.assertEqual(ksync.capacity(system).needs, 1)
        self.assertEqual(ksync.safety(system).verdict, "safe")
        for to in ("fsa", "dot"):
            self.assertEqual(ksync.verify(System.parse(system.convert(to).text)).verdict, "safe")
        for to in ("scm", "promela"):
            self.assertIn("coordinator", system.convert(to).text)

    def test_more_than_65535_states(self):
        tick = spontaneous(lambda self: self.n < 70000 and count_up(self))
        system = System.of_actors({"a": actor({"n": 0}, tick=tick)})
        self.assertEqual(ksync.reach(system, {"a": "n=70000"}).verdict, "yes")


class Mistakes(unittest.TestCase):
    def refusal(self, actors, **options):
        with self.assertRaises(ksync.InputError) as caught:
            System.of_actors(actors, **options)
        return caught.exception

    def test_a_variable_without_a_bound(self):
        def rally(self, sender, message):
            self.send(sender, message + 1)

        def log(self):
            self.log.append(self.choose((0, 1)))

        tick = spontaneous(lambda self: count_up(self))
        error = self.refusal({"a": actor({"n": 0}, tick=tick)}, max_steps=50000)
        self.assertRegex(
            str(error), r"test_actors.py:\d+: process 'a' .* n=\d+  ->  n=\d+.*max_steps"
        )
        server = actor(on_start=lambda self: self.send("a", 0), on_message=rally)
        for actors in (
            {"a": actor(on_message=rally), "b": server},
            {"a": actor({"log": []}, add=spontaneous(log))},
        ):
            self.assertIn("without bound", self.refusal(actors, max_steps=50000).message)

    def test_a_field_that_cannot_be_copied_or_compared(self):
        def open_one(self):
            self.lock = threading.Lock()

        self.assertIn(
            "field 'x' of 'a' (Made)", self.refusal({"a": actor({"x": [object()]})}).message
        )
        error = self.refusal({"a": actor(on_start=open_one)})
        self.assertEqual((error.line, "'lock'" in error.message), (line_of(open_one), True))
        self.assertIn("nan", self.refusal({"a": sender(float("nan"))}).message)
        self.assertRaisesRegex(TypeError, "instance of an Actor", System.of_actors, {"a": Voter})

    def test_a_handler_with_different_results(self):
        def gamble(self, sender, message):
            self.n = random.randrange(1000)

        error = self.refusal({"a": actor({"n": 0}, on_message=gamble), "b": sender("m")})
        self.assertEqual(
            (error.line, "different results" in error.message), (line_of(gamble), True)
        )

    def test_limits_and_ctrl_c(self):
        endless = {"a": actor({"n": 0}, tick=spontaneous(lambda self: count_up(self)))}
        for limits in (0.1, ksync.Limits(memory=1 << 20)):
            self.assertRaises(
                ksync.LimitError, System.of_actors, endless, limits, max_steps=10**9
            )
        threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
        self.assertRaises(KeyboardInterrupt, System.of_actors, endless, max_steps=10**9)


class Examples(unittest.TestCase):
    def test_each_is_right_and_its_mistake_is_found(self):
        for name, size, cause in (
            ("paxos", 3, "two values are chosen"),
            ("raft", 3, "two leaders"),
            ("commit", 3, "the outcomes differ"),
            ("mutex", 3, "two nodes are inside"),
            ("echo", 4, "after the echo"),
            ("window", 1, "delivered twice"),
        ):
            with self.subTest(name):
                system = importlib.import_module(name).system
                self.assertEqual(ksync.verify(system(size), 100).verdict, "safe")
                fault = ksync.verify(system(size, mistake=True), 100).faults[0]
                self.assertIn(cause, fault.description)


if __name__ == "__main__":
    unittest.main()
