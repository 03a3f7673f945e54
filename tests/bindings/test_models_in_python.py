"""Models of actors: their properties, networks, crashes, witnesses and guards."""

import copy
import dataclasses
import importlib
import os
import random
import signal
import threading
import unittest
from dataclasses import dataclass, field

import ksync
from ksync import Actor, Call, Crashes, Model, Network, Return, spontaneous, verify
from test_actors import actor, count_up, line_of, sender
from test_slips import load, program


def kinds(model, **options):
    result = verify(model, 60, **options)
    assert result.verdict != "unknown", result
    return {fault.kind for fault in result.faults}


@dataclass
class Log(Actor):
    seen: list = field(default_factory=list)
    count: int = 0

    def on_message(self, sender, message):
        self.seen.append(message)
        self.count += 1

    @property
    def last(self):
        return self.seen[-1] if self.seen else None

    def has(self, message):
        return message in self.seen


def logged(*messages, **parts):
    return Model({"a": Log(), "b": sender(*messages)}, **parts)


def can_log(wanted, model, **options):
    model = dataclasses.replace(model, sometimes={"it": lambda w: w["a"].seen == wanted})
    return "it" in verify(model, 60, **options).examples


class Case(unittest.TestCase):
    def refusal(self, words, line, query, *arguments, **options):
        with self.assertRaises(ksync.InputError) as caught:
            query(*arguments, **options)
        self.assertIn(words, caught.exception.message)
        self.assertEqual(caught.exception.line, line, caught.exception)


class Properties(Case):
    def test_a_fault_names_its_property(self):
        for modality, kind in (
            ("always", "bad-state"),
            ("sometimes", "never-reached"),
            ("eventually", "not-eventually"),
        ):
            result = verify(logged(1, **{modality: {"two": lambda w: w["a"].count == 2}}))
            self.assertEqual([(f.kind, f.property) for f in result.faults], [(kind, "two")])
            self.assertEqual(result.kinds[kind].occurs, "yes")

    def test_require_safe(self):
        self.assertEqual(verify(logged(1)).require_safe().verdict, "safe")
        unsafe = verify(logged(1, always={"empty": lambda w: not w["a"].seen}))
        self.assertRaisesRegex(AssertionError, "'empty' must always", unsafe.require_safe)
        unknown = verify(logged(*range(6)), ksync.Limits(nodes=2), network=Network(True))
        self.assertEqual(unknown.verdict, "unknown")
        self.assertRaises(ksync.NotSafeError, unknown.require_safe)

    def test_a_monitor_hears_events_in_order_and_may_wait(self):
        @dataclass
        class Pairs(ksync.Monitor):
            is_open: bool = False

            def on_event(self, source, event):
                assert self.is_open == (event == "close"), f"{source} is out of turn"
                self.is_open = not self.is_open

            def is_waiting(self):
                return self.is_open

        def faults(*events):
            teller = actor(on_start=lambda self: [self.announce(e) for e in events])
            result = verify(Model({"a": teller}, monitors={"a": Pairs()}))
            return [(fault.kind, fault.property) for fault in result.faults]

        self.assertEqual(faults("open", "close"), [])
        self.assertEqual(faults("open"), [("starvation", "a")])
        self.assertEqual(faults("close", "open"), [("bad-state", "a")])

    def test_linearizability_of_any_object(self):
        class Queue:
            def __init__(self):
                self.items = []

            def apply(self, operation):
                return self.items.pop(0) if operation == "pop" else self.items.append(operation)

        def history(*events):
            monitor = ksync.Linearizable(Queue())
            monitor.on_event("other", Call("y"))
            teller = actor(on_start=lambda self: [self.announce(e) for e in events])
            return verify(Model({"a": teller}, monitors={"queue": monitor}))

        for value, verdict in (("x", "safe"), ("y", "safe"), ("z", "unsafe")):
            result = history(Call("x"), Return(), Call("pop"), Return(value))
            self.assertEqual(result.verdict, verdict)
        self.assertIn("returns 'z', but can only return 'x' or 'y'", str(result))
        self.assertIn("no open Call", str(history(Return())))


class Worlds(Case):
    def test_an_actor_in_a_predicate_behaves_as_the_real_one(self):
        real = Log([[1]], 1)
        for i, test in enumerate(
            (
                lambda a: a.last == [1] and a.has([1]) and a.name == "a",
                lambda a: isinstance(a, Log) and type(a) is Log and a.count,
                lambda a: a == real and real == a and a != Log(),
                lambda a: vars(a) == vars(real) == dataclasses.asdict(a),
                lambda a: repr(a) == repr(real),
                lambda a: copy.deepcopy(a) == real and dataclasses.replace(a, count=5).has([1]),
                lambda a: a.seen is a.seen and a.count and not hasattr(a, "other"),
            )
        ):
            with self.subTest(i):
                result = verify(logged([1], sometimes={"it": lambda w: test(w["a"])}))
                self.assertEqual(result.require_safe().examples["it"].steps[-1].message, [1])

    def test_a_predicate_is_asked_once_for_what_it_reads(self):
        asked = []
        model = logged(*range(6), network=Network(unordered=True))
        model.always = {"few": lambda w: asked.append(1) or w["a"].count <= 6}
        self.assertGreater(verify(model, plain=True).require_safe().nodes, 1000)
        self.assertLess(len(asked), 50)

    def test_the_mail_and_the_crashed(self):
        sometimes = {
            "mail": lambda w: w.mail == [("b", "a", [1])],
            "crashed": lambda w: w.crashed == {"b"} and not w.mail,
        }
        result = verify(logged([1], crashes=Crashes(["b"]), sometimes=sometimes)).require_safe()
        self.assertEqual(result.examples["crashed"].steps[-1].kind, "crash")

    def test_a_predicate_may_only_read(self):
        def sorts(world):
            seen = world["a"].seen
            seen.sort()
            return True

        for predicate, words, offset in (
            (sorts, "changes the field 'seen' of 'a'", 2),
            (lambda w: setattr(w["a"], "count", 0), "changes the field 'count' of 'a'", 0),
            (lambda w: vars(w["a"]).clear() or True, "changes the fields of 'a'", 0),
            (lambda w: w.pop("a"), "changes the world", 0),
            (lambda w: w.mail.append(1) or True, "changes the mail", 0),
            (lambda w: w["a"].send("b", 1), "makes 'a' act", 0),
            (lambda w: w["aa"], "'aa', which is not an actor; did you mean 'a'?", 0),
            (lambda w: w["a"].cuont, "raises AttributeError", 0),
            (lambda w: (a for a in w), "gives a generator", 0),
            (lambda w: random.random() < 2, "random", 0),
        ):
            with self.subTest(words):
                model = logged(2, 1, always={"it": predicate})
                self.refusal(words, line_of(predicate, offset), verify, model)

    def test_a_predicate_that_keeps_state_or_reads_an_order(self):
        calls = []

        def counts(world):
            calls.append(1)
            return len(calls) < 2 or world["a"].count < 9

        self.assertRaises(ksync.InputError, verify, logged(1, always={"it": counts}))
        model = logged(1)
        given = model.actors["a"]
        model.always = {"it": lambda w: not given.seen}
        self.assertIn("the object that was given for 'a'", str(verify(model)))
        actors = dict(model.actors)
        model.always = {"it": lambda w: all(actors[name].count < 2 for name in "a")}
        self.assertIn("the object that was given for 'a'", str(verify(model)))
        model.always = {"it": lambda w: w["a"].count < len(actors) and all(w[n] for n in actors)}
        self.assertEqual(verify(model).require_safe().warnings, [])
        model = Model({"a": actor({"s": {1, 2}})}, always={"it": lambda w: [*w["a"].s][0] == 1})
        result = verify(model)
        self.assertIn("order of a set", result.warnings[0].message)
        self.assertIn(result.warnings[0].message, str(result))
        self.assertEqual(result.json()["warnings"][0]["line"], result.warnings[0].line)
        keeper = actor({"d": {}}, on_message=lambda self, _, m: self.d.update({m: 0}))
        orders = {str(o): lambda w, o=o: list(w["a"].d) == o for o in ([1, 2], [2, 1])}
        model = Model({"a": keeper, "b": sender(1, 2)}, Network(True), sometimes=orders)
        verify(model).require_safe()


class Failures(Case):
    def test_networks(self):
        self.assertFalse(can_log([2, 1], logged(1, 2)) or can_log([2], logged(1, 2)))
        self.assertTrue(can_log([2, 1], logged(1, 2, network=Network(unordered=True))))
        self.assertTrue(can_log([2], logged(1, 2), network=Network(lossy=True)))
        fifo = actor(on_start=lambda self: [self.send("a", m, network=Network()) for m in (1, 2)])
        self.assertFalse(can_log([2, 1], Model({"a": Log(), "b": fifo}, Network(True))))
        twice = logged(1, network=Network(duplicating=True))
        twice.always = {"once": lambda w: w["a"].count < 2}
        self.assertEqual(verify(twice).faults[0].steps[-1].kind, "duplicate")

    def test_stash_lets_later_mail_pass(self):
        def picky(leave):
            def on_message(self, sender, message):
                self.n = message if message == self.n + 1 else getattr(self, leave)()

            return Model({"a": actor({"n": 0}, on_message=on_message), "b": sender(2, 1)})

        self.assertEqual(kinds(picky("stash")), set())
        self.assertEqual(kinds(picky("defer")), {"unread-message"})
        self.assertEqual(kinds(picky("defer"), allow_unread=["a"]), set())
        self.assertEqual(kinds(picky("defer"), allow_unread=["b"]), {"unread-message"})

    def test_a_restart_keeps_what_is_durable(self):
        class Disk(Log):
            durable = ("seen",)

        class Misspelt(Log):
            durable = ("sen",)

        def model(kind):
            kept = {"kept": lambda w: w["a"].seen and not w["a"].count}
            crashes = Crashes(["a"], restart=True)
            return Model({"a": kind(), "b": sender(1)}, crashes=crashes, sometimes=kept)

        self.assertEqual(kinds(model(Disk)), set())
        self.assertEqual(kinds(model(Log)), {"never-reached"})
        self.assertRaisesRegex(ksync.InputError, "did you mean 'seen'", verify, model(Misspelt))

    def test_a_watcher_is_told_of_the_dead(self):
        watcher = type("Watcher", (Log,), {"on_start": lambda self: self.watch("b")})()
        model = Model({"a": watcher, "b": sender(1)}, crashes=Crashes(["b"]))
        self.assertTrue(can_log([1, ksync.Down()], model))
        self.assertFalse(can_log([ksync.Down(), 1], model))

    def test_timers_and_mishaps(self):
        def model(timing):
            end = timing(lambda self: setattr(self, "waits", False))
            return Model({"a": actor({"waits": True}, end=end, is_waiting=lambda s: s.waits)})

        self.assertEqual(kinds(model(ksync.when_idle)), set())
        self.assertEqual(kinds(model(ksync.mishap)), {"starvation"})

    def test_limits_and_ctrl_c(self):
        tick = spontaneous(lambda self: self.send("b", "tick"))
        flood = Model({"a": actor(tick=tick), "b": actor(on_message=lambda self, *_: self.stop())})
        result = verify(flood, ksync.Limits(queue_length=3), allow_unread=True, plain=True)
        self.assertEqual(result.verdict, "unknown")
        pick = spontaneous(lambda self: setattr(self, "n", self.choose(range(1000))))
        wide = Model({i: actor({"n": 0}, pick=pick) for i in range(4)})
        wide.always = {"it": lambda w: sum(a.n for a in w.values()) >= 0}
        for limits in (0.1, ksync.Limits(memory=1 << 20)):
            self.assertEqual(verify(wide, limits).verdict, "unknown")
        threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
        self.assertRaises(KeyboardInterrupt, verify, wide, 20)

    def test_a_variable_without_a_bound(self):
        endless = Model({"a": actor({"n": 0}, tick=spontaneous(lambda self: count_up(self)))})
        self.assertRaisesRegex(ksync.InputError, "'a'.* n=.*max_steps", verify, endless, 60)
        endless = Model({"a": actor({"log": []}, add=spontaneous(lambda s: s.log.append(0)))})
        self.assertRaisesRegex(ksync.InputError, "'a'.* log=", verify, endless, 60)


class Slips(Case):
    def test_a_slip_counts_only_if_it_is_reached(self):
        def to_nobody(self):
            self.send("bb", 1)

        def unfit(self):
            self.lock = threading.Lock()

        def model(slip, *messages):
            def on_message(self, sender, message):
                if message == 1 and self.last == 2:
                    slip(self)
                self.last = message

            return Model({"a": actor({"last": 0}, on_message=on_message), "b": sender(*messages)})

        for slip in (to_nobody, unfit, lambda self: 1 / 0):
            self.assertEqual(kinds(model(slip, 1, 2)), set())
        self.refusal("did you mean 'b'?", line_of(to_nobody, 1), verify, model(to_nobody, 2, 1))
        self.refusal("field 'lock'", line_of(model, 1), verify, model(unfit, 2, 1))
        self.assertEqual(kinds(model(lambda self: 1 / 0, 2, 1)), {"bad-state"})

    def test_the_guards_hold_for_actors_and_monitors(self):
        for expected, step, outside, fields in (
            ("refused", "self.n = random.random()", "", ""),
            ("refused", "SEEN.append(m)\nself.n = len(SEEN)", "SEEN = []", ""),
            ("refused", "self.n = object()", "", ""),
            ("warned", "self.n = {'x', 'y'}.pop()", "", ""),
            ("unsafe", "self.d[m] = 0\nassert [*self.d] != ['b', 'a']", "", "self.d = {}"),
            ("safe", "LOG.append(time.time())", "LOG = []", ""),
        ):
            source = program(step, outside, fields)
            as_monitor = source.replace("S(Actor)", "S(ksync.Monitor)").replace(
                "on_message(self, sender, m)", "on_event(self, sender, m)"
            )
            actors = load(source)["actors"]
            relay = actor(on_message=lambda self, _, m: self.announce(m))
            monitors = {"m": load(as_monitor)["actors"]["s"]}
            for model in (Model(actors), Model({**actors, "s": relay}, monitors=monitors)):
                with self.subTest(step, monitors=model.monitors):
                    try:
                        result = verify(model, 60, network=Network(unordered=True))
                        found = "warned" if result.warnings else result.verdict
                    except ksync.InputError as error:
                        found = "refused" if error.file == "model.py" else error
                    self.assertEqual(found, expected)

    def test_is_waiting_is_not_asked_before_the_start(self):
        late = actor(on_start=lambda self: setattr(self, "n", 0), is_waiting=lambda self: self.n)
        self.assertEqual(kinds(Model({"a": late})), set())
        self.assertEqual(kinds(Model({"a": actor(is_waiting=lambda s: s.n)})), {"bad-state"})

    def test_a_model_that_is_put_together_wrongly(self):
        actors = {"a": Log()}
        for parts in ({"monitors": actors}, {"always": [all]}, {"network": "lossy"}):
            self.assertRaises(TypeError, Model, actors, **parts)
        for parts in ({"crashes": Crashes(["b"])}, {"always": {"it": lambda: True}}):
            self.assertRaises(ksync.InputError, Model, actors, **parts)
        self.assertRaises(ksync.InputError, verify, Model(actors), allow_unread=["b"])
        self.assertRaises(ksync.InputError, verify, Model(actors), fairness="strong")

    def test_an_old_actor_keeps_its_names(self):
        class Mixin:
            def announce(self):
                return "mine"

        @dataclass
        class Old(Actor, Mixin):
            stash: list
            durable: int
            other: int

            def on_message(self, sender, message):
                assert not hasattr(self, "watch") and self.announce() == "mine"
                self.watch = self.stash + [self.durable]

        actors = {"a": Old([], 1, 2), "b": sender(1)}
        verify(ksync.System.of_actors(actors)).require_safe()
        verify(Model(actors)).require_safe()


class Witnesses(Case):
    def test_a_witness_can_be_replayed_on_the_real_actor(self):
        model = Model({1: Log(), 2: sender({"k": [1]}, (2, 3), to=1)})
        model.always = {"one": lambda w: w[1].count < 2}
        real, steps = Log(), verify(model).faults[0].steps
        for step in (step for step in steps if step.kind == "receive"):
            self.assertEqual((step.process, step.peer), ("1", 2))
            getattr(real, step.method)(step.peer, step.message)
            self.assertEqual(step.fields, vars(real))
        self.assertEqual(real.seen, [{"k": [1]}, (2, 3)])
        self.assertEqual(len(steps[0]), 7)

    def test_each_send_has_its_own_line(self):
        first = lambda self: self.send("a", 1)  # noqa: E731
        second = lambda self: self.send("a", 1)  # noqa: E731
        teller = actor(on_start=lambda self: [send(self) for send in (first, second, first)])
        model = Model({"a": Log(), "b": teller}, always={"two": lambda w: w["a"].count < 3})
        lines = [step.line for step in verify(model).faults[0].steps if step.kind == "send"]
        self.assertEqual(lines, [line_of(send, 0) for send in (first, second, first)])

    def test_a_step_has_its_method_and_its_events(self):
        tell = spontaneous(lambda self: self.announce([1]) or self.stop())
        fails = type("Fails", (ksync.Monitor,), {"on_event": lambda *_: 1 / 0})()
        model = Model({"a": actor(tell=tell)}, monitors={"m": fails})
        step = verify(model).faults[0].steps[-1]
        self.assertEqual((step.kind, step.method, step.announced), ("action", "tell", [[1]]))


class Machines(Case):
    def test_what_machines_cannot_express_is_refused_by_name(self):
        for words, name, method in (
            ("stash()", "on_message", lambda self, *_: self.stash()),
            ("watch()", "on_start", lambda self: self.watch("b")),
            ("announce()", "on_start", lambda self: self.announce(1)),
            ("unordered", "on_start", lambda self: self.send("b", 1, network=Network(True))),
            ("@when_idle", "tick", ksync.when_idle(lambda self: None)),
            ("@mishap", "tick", ksync.mishap(lambda self: None)),
        ):
            actors = {"a": actor(**{name: method}), "b": sender(1)}
            self.refusal(words, line_of(method), ksync.System.of_actors, actors)

    def test_the_other_queries_take_a_model_on_fifo_queues(self):
        model = logged(1, 2)
        self.assertEqual(ksync.degree(model).degree, 1)
        self.assertEqual(ksync.check(model, 1).verdict, "yes")
        self.assertEqual(ksync.safety(model).verdict, "safe")
        self.assertEqual(ksync.capacity(model).peak, 2)
        self.assertIn("proctype", model.convert("promela").text)
        target = {"a": "seen=[2], count=1"}
        self.assertEqual(
            ksync.reach(logged(1, 2, network=Network(lossy=True)), target).verdict, "yes"
        )
        stated = logged(1, always={"it": bool})
        self.assertEqual(ksync.degree(stated).degree, 1)
        self.refusal("the always property 'it'", 0, ksync.capacity, stated)
        self.refusal("crashes", 0, ksync.degree, logged(1, crashes=Crashes(["a"])))
        self.refusal("unordered", 0, logged(1, network=Network(True)).convert, "fsa")

    def test_a_system_takes_a_network_and_names_for_unread_mail(self):
        system = ksync.System.parse("p: q!a; q!b; end  q: p?a; p?b; end")
        self.assertEqual(kinds(system), set())
        self.assertNotEqual(kinds(system, network=Network(lossy=True)), set())
        self.assertIs(system.processes, system.processes)
        system = ksync.System.parse("p: q!a; end  q: end")
        self.assertEqual(kinds(system, allow_unread=["q"]), set())
        self.assertNotEqual(kinds(system, allow_unread=["p"]), set())
        self.refusal("needs a ksync.Model", 0, verify, system, fairness="weak")


class Early(Actor):
    def on_start(self):
        for message in "a" + "b" * 12:
            self.send("q", message)


@dataclass
class Hoarder(Actor):
    """It breeds states on what FIFO queues never bring first, so it is unfolded on demand."""

    junk: tuple = ()
    has_seen: bool = False
    count: int = 0

    def on_message(self, sender, message):
        if message == "a":
            self.has_seen = True
            assert not self.junk
        elif not self.has_seen:
            self.junk += (self.choose(range(6)),)
        else:
            self.count = min(self.count + 1, 12)


class OnDemand(unittest.TestCase):
    def test_a_file_keeps_that_it_needs_fifo_queues(self):
        actors, unordered = {"p": Early(), "q": Hoarder()}, Network(unordered=True)
        self.assertEqual(kinds(Model(actors, network=unordered)), {"bad-state"})
        system = ksync.System.of_actors(actors)
        again = ksync.System.parse(system.fsa())
        self.assertEqual(kinds(again), set())
        with self.assertRaisesRegex(ksync.KsyncError, "unfolded for reliable FIFO"):
            verify(again, network=unordered)
        self.assertIn("reliable FIFO", str([w.message for w in system.convert("scm").warnings]))

    def test_a_receive_that_was_never_asked_for_makes_no_room(self):
        class First(Actor):
            def on_start(self):
                for receiver, message in (("r", "hello"), ("r", "first"), ("b", "go")):
                    self.send(receiver, message)

        class Second(Actor):
            def on_message(self, sender, message):
                for receiver in "rrc":
                    self.send(receiver, "x")

        class Picky(Actor):
            def on_message(self, sender, message):
                if message != "hello":
                    self.defer()

        class Last(Actor):
            def on_message(self, sender, message):
                raise AssertionError

        actors = dict(a=First(), b=Second(), r=Picky(), c=Last(), p=Early(), q=Hoarder())
        system = ksync.System.of_actors(actors, queues="mailboxes")
        for each in (system, ksync.System.parse(system.fsa())):
            result = verify(each, queues="pairs", capacity=1, allow_unread=True)
            self.assertEqual(result.verdict, "unknown", result)

    def test_an_actor_that_rests_is_ready_only_for_what_can_come(self):
        class Teller(Actor):
            def on_start(self):
                self.send("listener", "hello")
                self.send("listener", "more")

        class Listener(Actor):
            def on_message(self, sender, message):
                self.send("judge", message)

        class Judge(Actor):
            def on_message(self, sender, message):
                assert message != "hello"

        actors = {"teller": Teller(), "listener": Listener(), "judge": Judge()}
        text = str(verify(ksync.System.of_actors(actors)))
        self.assertIn("listener is in state idle and rests, ready for more from teller\n", text)

    def test_answers_in_a_cycle_of_states_do_not_restart_the_search_for_ever(self):
        @dataclass
        class Replier(Actor):
            stage: int = 0

            @spontaneous
            def flip(self):
                self.stage = (1, 0, 2)[self.stage]

            @spontaneous
            def sink(self):
                if self.stage == 0:
                    self.stage = 2
                    self.send("c", "sunk")

            def on_message(self, sender, message):
                self.send("c", "old" if self.stage < 2 else "new")

        @dataclass
        class Asker(Actor):
            ticks: int = 0
            late: int = 0

            @spontaneous
            def tick(self):
                if self.late > 1:
                    self.late -= 1
                elif self.late == 0 and self.ticks <= 6:
                    self.ticks += 1
                    if self.ticks > 6:
                        self.send("r", "q")

            def on_message(self, sender, message):
                if message == "sunk" and self.ticks == 0 and not self.late:
                    self.late = 12
                    self.send("r", "q")
                elif self.late > {"new": 1, "old": 0}.get(message, 12):
                    self.late = -1

        @dataclass
        class Clock(Actor):
            hour: int = 0

            @spontaneous
            def tick(self):
                self.hour = (self.hour + 1) % 12

        model = Model({"r": Replier(), "c": Asker(), **{name: Clock() for name in "xyz"}})
        verify(model, ksync.Limits(nodes=1_000_000)).require_safe()


class Examples(unittest.TestCase):
    def test_each_is_right_and_its_mistake_is_found(self):
        for name, size, rule in (("register", 1, "history"), ("broadcast", 4, "survivors agree")):
            model = importlib.import_module(name).model
            self.assertEqual(verify(model(size), 100).require_safe().warnings, [])
            self.assertEqual(verify(model(size, mistake=True), 100).faults[0].property, rule)


if __name__ == "__main__":
    unittest.main()
