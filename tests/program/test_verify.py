"""ksync verify, and the other commands on other queues than mailboxes."""

import re
import shlex
import xml.etree.ElementTree as xml

from harness import ENDLESS, ProgramTest, families, main

IDLE_SERVER = "client: server!get; server?ok; end\nserver: rec x . client?get; client!ok; x"
BYSTANDERS = """a: c!hi; b?x; end  b: a?y; end
c: a?hi; rec t . d!tick; t  d: rec t . c?tick; t"""
FULL_DUPLEX = """a: rec x . { b!data; x, b?data; x, b!fin; rec y . { b?data; y, b?fin; end } }
b: rec x . { a!data; x, a?data; x, a?fin; a!fin; end }"""
# p sends n a's and then n b's round a ring, for ever larger n, and at last pairs them off.
# So none is left over, but no window can count them. The greetings make it not synchronous.
UNDECIDED = """p: q!hi; q!hi; q?hi; q!hi; q?hi; q!mid; q!last; rec grow . {
    q?a; q!a; grow,
    q?mid; q!a; q!mid; q!b; rec y . { q?b; q!b; y, q?last; q!last; grow },
    q?mid; q!mid; rec y . { q?b; q!b; y, q?last; q!last; rec pair . {
        q?mid; q?last; q!stop; end,
        q?a; rec z . {
            q?a; q!a; z,
            q?mid; q!mid; q?b; rec w . { q?b; q!b; w, q?last; q!last; pair }
        }
    } }
}
q: p!hi; p?hi; p!hi; p?hi; p?hi; rec x . {
    p?a; p!a; x, p?b; p!b; x, p?mid; p!mid; x, p?last; p!last; x, p?stop; end
}"""
RETRANSMITTING = """scm abp: nb_channels = 2; lossy: 0, 1
automaton sender: initial: 0
state 0: to 0: when true, 0!zero; to 0: when true, 1?one; to 1: when true, 1?zero;
state 1: to 1: when true, 0!one; to 1: when true, 1?zero; to 0: when true, 1?one;
automaton receiver: initial: 0
state 0: to 0: when true, 1!one; to 0: when true, 0?one; to 1: when true, 0?zero;
state 1: to 1: when true, 1!zero; to 1: when true, 0?zero; to 0: when true, 0?one;
bad_states: (automaton sender: in 0: true with %s)"""
# The paper's chart μ6: one exchange on pairs, and no execution on mailboxes.
MU6 = "p->q!m3 p->r!m4 s->r!m1 s->q!m2 s->q?m2 p->q?m3 p->r?m4 s->r?m1"
MU6_SYSTEM = "p: q!m3; r!m4; end  s: r!m1; q!m2; end  q: s?m2; p?m3; end  r: p?m4; s?m1; end"


def relay(receives):
    """300 clients write to a server in turn, and only then does it start to receive."""
    server = "s: c300?go; " + "*?a; " * receives + "end "
    clients = "".join(f"c{i}: c{i - 1}?t; s!a; c{i + 1}!t; end " for i in range(1, 300))
    return server + "c0: s!a; c1!t; end " + clients + "c300: c299?t; s!go; end"


class Verify(ProgramTest):
    def faults(self, model, *options):
        answer = self.answer("verify", "-", *options, stdin=model)
        self.assertEqual(answer["unsettled"], [])
        return {(fault["kind"], fault["process"]) for fault in answer["faults"]}

    def test_a_hang_shows_although_others_go_on(self):
        self.assertEqual(self.answer("safety", "-", stdin=BYSTANDERS)["result"], "safe")
        self.assertEqual(self.faults(BYSTANDERS), {("stuck-process", "a"), ("stuck-process", "b")})

    def test_an_idle_server_gets_a_suggestion_and_hides_nothing(self):
        self.assertIn(
            "--final server", self.ksync("verify", "-", stdin=IDLE_SERVER, status=1).stdout
        )
        for final in ("server", "server=x"):
            self.assertEqual(self.faults(IDLE_SERVER, "--final", final), set())
        self.ksync("safety", "-", "--final", "server", stdin=IDLE_SERVER)
        hanging = IDLE_SERVER.replace("ok; end", "ok; server?bye; end")
        self.assertIn(("deadlock", "client"), self.faults(hanging))
        self.assertNotIn("--final", self.ksync("verify", "-", stdin=hanging, status=1).stdout)

    def test_the_suggestion_can_be_pasted_into_a_shell(self):
        model = IDLE_SERVER.replace("server", "it's$1")
        advice = self.ksync("verify", "-", stdin=model, status=1).stdout
        options = shlex.split(re.search(r"--final .*", advice)[0])
        self.assertEqual(options, ["--final", "it's$1"])
        self.assertEqual(self.faults(model, *options), set())

    def test_the_default_queues_are_those_of_the_format(self):
        race = "a: c!m; end  b: c!n; end  c: a?m; b?n; end"
        answer = self.answer("verify", "-", stdin=race, status=0)
        self.assertEqual(answer["queues"], "pairs")
        self.assertIn("mailbox", answer["notes"][0])
        self.assertIn(("unspecified-reception", "c"), self.faults(race, "--queues", "mailboxes"))
        answer = self.answer("verify", "order-mended.types", status=0)
        self.assertNotIn("mailbox", answer["notes"][0])
        self.assertEqual(self.answer("verify", "mutex.scm")["queues"], "channels")

    def test_a_channel_that_nobody_reads_has_no_owner(self):
        model = "automaton p: initial: 0 state 0: to 1: when true, 0!m;"
        self.assertEqual(self.faults(model), {("orphan-message", None), ("unread-message", None)})

    def test_a_fault_of_silent_moves_has_steps_and_a_picture(self):
        model = ".outputs p\n.state graph\na tau b\nb 0 ? m a\n.marking a\n.end"
        (step,) = self.answer("verify", "-", stdin=model)["faults"][0]["steps"]
        self.assertEqual(
            [step[key] for key in ("kind", "process", "state", "line")], ["silent", "p", "b", 3]
        )
        text = self.ksync("verify", "-", stdin=model, status=1).stdout
        self.assertRegex(text, r"p moves silently +-> b  \(line 3\)")
        picture = xml.fromstring(
            self.ksync("verify", "-", "--svg", "-", stdin=model, status=1).stdout
        )
        words = "".join(picture.itertext())
        self.assertIn("deadlock", words)
        self.assertIn("p waits for m from p", words)

    def test_names_stay_text_in_a_story(self):
        model = '.outputs <p>"&\n.state graph\n<a> 0 ? </svg> b\n.marking <a>\n.end'
        self.assertEqual(
            self.answer("verify", "-", stdin=model)["faults"][0]["states"], {'<p>"&': "<a>"}
        )
        picture = self.ksync("verify", "-", "--svg", "-", stdin=model, status=1).stdout
        self.assertIn("</svg> from", "".join(xml.fromstring(picture).itertext()))

    def test_queues_that_must_grow(self):
        answer = self.answer("verify", "-", stdin=FULL_DUPLEX, status=0)
        self.assertEqual(answer["kinds"]["unread-message"]["engine"], "windows")
        for condition, status in (
            ("(zero|one)^*.zero.one.zero.(zero|one)^*", 0),
            ("one^+.zero^+", 1),
        ):
            model = RETRANSMITTING % f"{condition}.#.(zero|one)^*"
            answer = self.answer("verify", "-", stdin=model, status=status)
            self.assertEqual([fault["kind"] for fault in answer["faults"]], ["bad-state"] * status)
            self.ksync("reach", "-", "--queues", "channels", stdin=model, status=1 - status)

    def test_unknown_says_how_far_it_got(self):
        text = self.ksync("verify", "-", "--timeout", 1, stdin=ENDLESS, status=3).stdout
        self.assertRegex(text, "^unknown: the time limit.*\nNot ruled out: .*stuck-process")
        answer = self.answer("verify", "-", "--max-memory", "20M", stdin=UNDECIDED, status=3)
        self.assertGreater(answer["searched_length"], 1)
        self.assertEqual(answer["kinds"]["stuck-process"]["reason"], "memory-limit")

    def test_safety_returns_by_itself_where_no_engine_ends(self):
        self.assertEqual(
            self.answer("safety", "-", stdin=UNDECIDED, status=3)["reason"], "not-synchronous"
        )

    def test_large_families_in_any_order_and_under_any_names(self):
        sizes = {"burst": 64, "ring": 100, "pipeline": 100, "clients": 100, "commit": 40}
        sizes |= {"alltoall": 16, "philosophers": 16, "alltoall-forever": 5, "strict-commit": 40}
        for name, size in sizes.items():
            self.ksync("verify", "-", stdin=families.fsa(name, size, 1))

    def test_a_thousand_processes_that_hang_are_all_listed(self):
        ring = "".join(f"p{i}: p{(i + 1) % 1024}?m; p{(i - 1) % 1024}!m; end " for i in range(1024))
        faults = self.answer("verify", "-", stdin=ring, status=1)["faults"]
        self.assertEqual(len({(fault["kind"], fault["process"]) for fault in faults}), 2048)
        self.assertEqual(len(faults[faults[-1]["as_fault"]]["states"]), 1024)
        apart = "".join(f"a{i}: b{i}!m; end b{i}: a{i}?n; end " for i in range(1000))
        answer = self.answer("verify", "-", stdin=apart, status=1)
        self.assertIn("more processes have faults", answer["notes"][-1])

    def test_a_limit_on_queues_is_on_each_member_of_a_crowd(self):
        answer = self.answer("verify", "-", "--max-queue", 1, stdin=relay(301), status=1)
        self.assertEqual(answer["faults"][0]["kind"], "deadlock")

    def test_each_member_of_a_crowd_has_its_own_capacity(self):
        self.assertEqual(self.faults(relay(300), "--capacity", 1), set())

    def test_mail_that_a_crowd_leaves_keeps_its_senders(self):
        model = "s: " + "*?a; " * 299 + "end " + "".join(f"c{i}: s!a; end " for i in range(300))
        for queues in ("pairs", "mailboxes"):
            fault = self.answer("verify", "-", "--queues", queues, stdin=model)["faults"][0]
            senders = {"send": set(), "receive": set()}
            for event in fault["witness"]:
                senders[event["kind"]].add(event["from"])
            (left,) = senders["send"] - senders["receive"]
            self.assertTrue(fault["description"].endswith(f"starts with a from {left}"), fault)

    def test_merging_keeps_up_with_large_machines(self):
        answer = self.answer("verify", "-", stdin=families.fsa("commit", 200), status=0)
        self.assertLess(answer["statistics"]["nodes"], 10**6)

    def test_votes_that_matter_are_still_collected_in_one_order(self):
        model = re.sub(
            r"s2 boss \? abort s0", "s2 boss ? abort undo\nundo tau s0", families.fsa("commit", 30)
        )
        self.assertLess(
            self.answer("verify", "-", stdin=model, status=0)["statistics"]["nodes"], 10**6
        )


class OtherQueues(ProgramTest):
    def test_an_exchange_on_pairs_need_not_be_a_word(self):
        self.assertEqual(self.answer("trace", "-", "--queues", "pairs", stdin=MU6)["degree"], 4)
        self.assertIn("no word", self.ksync("trace", "-", "--queues", "pairs", stdin=MU6).stdout)
        self.ksync("trace", "-", stdin=MU6, status=2)
        self.assertEqual(self.answer("degree", "-", stdin=MU6_SYSTEM)["degree"], 1)
        answer = self.answer("degree", "-", "--queues", "pairs", stdin=MU6_SYSTEM)
        self.assertEqual((answer["degree"], len(answer["witness"])), (4, 8))

    def test_check_ends_where_queues_grow_without_limit(self):
        model = "a: rec x . { c!m; x, c!n; x }  b: rec x . c!m; x  c: rec x . a?m; b?m; a?n; x"
        self.ksync("check", "-k", 3, "--queues", "pairs", "-", stdin=model)
        self.ksync("check", "-k", 3, "--queues", "pairs", "-", stdin=MU6_SYSTEM, status=1)


if __name__ == "__main__":
    main()
