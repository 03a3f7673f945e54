"""Each command: its JSON fields, its text, its exit status and its errors."""

import json
import os
import pty
import signal
import subprocess

from harness import ENDLESS, KSYNC, ROOT, ProgramTest, main

import families  # isort: skip (the harness puts it on the path)


def trace_of(witness):
    marks = {"send": "!", "receive": "?"}
    return " ".join(f"{e['from']}->{e['to']}{marks[e['kind']]}{e['message']}" for e in witness)


class Searches(ProgramTest):
    def test_degree(self):
        answer = self.answer("degree", "cancel-race.fsa", status=0)
        self.assertEqual((answer["result"], answer["degree"]), ("finite", 2))
        self.assertEqual(
            answer["witness"][0],
            {"kind": "send", "from": "buyer", "to": "shop", "message": "order"},
        )
        self.assertEqual(
            [e.get("offending", False) for e in answer["witness"]], [False] * 2 + [True] * 4
        )
        self.assertIn("one mailbox per process", answer["notes"][0])
        text = self.ksync("degree", "cancel-race.fsa").stdout
        self.assertTrue(text.startswith("degree 2:"))
        self.assertIn("buyer sends cancel to shop", text)
        self.assertIn("one mailbox per process", text)

    def test_degrees_that_are_no_number(self):
        answer = self.answer("degree", "two-way-sync.types", status=1)
        self.assertEqual((answer["result"], answer["degree"]), ("unbounded", None))
        self.assertEqual(
            {e["message"] for e in answer["witness"] if "repeatable" in e}, {"change<text>"}
        )
        answer = self.answer("degree", "pipelined-requests.types", status=1)
        self.assertEqual(
            self.answer("trace", "-", stdin=trace_of(answer["witness"]), status=1)["result"],
            "not-synchronous",
        )

    def test_check(self):
        self.assertEqual(
            self.answer("check", "-k", 2, "cancel-race.fsa", status=0)["result"], "yes"
        )
        for model, k in (("cancel-race.fsa", 1), ("two-way-sync.types", 20)):
            answer = self.answer("check", f"-k{k}", model, status=1)
            self.assertEqual(
                self.answer("trace", "-", stdin=trace_of(answer["witness"]))["degree"], k + 1
            )

    def test_reachable(self):
        answer = self.answer(
            "reachable", "cancel-race.fsa", "buyer->shop!?cancel", "shop->buyer!parcel", status=0
        )
        self.assertEqual(len(answer["witness"]), 5)
        self.assertEqual(
            self.answer("reachable", "cancel-race.fsa", "-", stdin="who->shop!what", status=1)[
                "result"
            ],
            "no",
        )

    def test_reach(self):
        self.answer("reach", "cancel-race.fsa", "buyer=returning", "shop=recalling", status=0)
        self.answer("reach", "cancel-race.fsa", "buyer=done", "shop=open", status=1)
        self.answer("reach", "cancel-race.fsa", "buyer=done", "shop=open", "shop=closed", status=0)
        self.answer("reach", "-", "a=b=c=d", stdin=".outputs a=b\n.marking c=d\n.end", status=0)
        self.assertEqual(self.answer("reach", "call-glare.scm", status=0)["bad_state_line"], 38)
        self.assertIn("channels 0 and 2", self.answer("reach", "mutex.scm", status=1)["notes"][1])

    def test_a_bad_state_with_a_condition_is_not_checked(self):
        model = (
            "automaton a : initial : 0 state 1 :\nbad_states : "
            "(automaton a : in 0 : true with m) (automaton a : in 1 : true)"
        )
        answer = self.answer("reach", "-", stdin=model, status=3)
        self.assertEqual(answer["reason"], "not-checked")
        self.assertIn("line 2 was not checked", answer["notes"][-1])

    def test_safety(self):
        (fault,) = self.answer("safety", "deep-batch.fsa", status=1)["faults"]
        self.assertEqual(
            (fault["kind"], fault["states"]["east"]), ("unspecified-reception", "full")
        )
        text = self.ksync("safety", "deep-batch.fsa", status=1).stdout
        self.assertIn(
            "east waits in state full for commit from west, "
            "but its mailbox starts with row from west",
            text,
        )
        self.assertEqual(self.answer("safety", "mutex.scm", status=0)["faults"], [])
        answer = self.answer("safety", "pipelined-requests.types", status=0)
        self.assertEqual(answer["engine"], "queues")
        self.assertIn("ksync verify", answer["notes"][-1])

    def test_scalable_families_in_any_order_and_under_any_names(self):
        for name, family in families.FAMILIES.items():
            for seed in (None, 1, 2):
                model = families.fsa(name, 5, seed)
                self.assertEqual(
                    self.answer("degree", "-", stdin=model)["degree"], family.degree(5)
                )
                self.answer("safety", "-", "--threads", 2, stdin=model, status=0)


class Plain(ProgramTest):
    def both(self, *arguments):
        return self.answer(*arguments), self.answer(*arguments, "--plain")

    def test_the_verdicts_are_the_same(self):
        models = "call-glare.scm cancel-race.fsa order.types payment.scr two-way-sync.types"
        questions = [
            f"{command} {model}"
            for command in ("verify", "capacity", "degree", "safety", "check -k 1")
            for model in models.split()
        ]
        questions += [
            "verify filter-bypass.types",
            "verify filter-bypass.types --capacity 1",
            "reach order.types buyer=2 shop=end",
            "reach order.types buyer=end shop=0",
            "reachable cancel-race.fsa buyer->shop!?order",
            "reachable cancel-race.fsa shop->buyer!?order",
        ]
        for question in questions:
            with self.subTest(question):
                usual, plain = self.both(*question.split())
                self.assertNotEqual(usual["result"], "unknown")
                for field in ("result", "degree", "needs", "peak"):
                    self.assertEqual(plain.get(field), usual.get(field), field)

    def test_it_visits_what_reductions_leave_out(self):
        for command in ("verify", "capacity", "degree", "safety"):
            with self.subTest(command):
                usual, plain = self.both(command, "gossip-ring.types")
                self.assertEqual(plain["result"], usual["result"])
                self.assertGreater(plain["statistics"]["nodes"], 10 * usual["statistics"]["nodes"])

    def test_only_searches_take_it(self):
        done = self.ksync("convert", "--to=fsa", "--plain", "order.types", status=2)
        self.assertIn("--plain does not apply", done.stderr)

    def test_protocol_keeps_its_shortest_abbreviation(self):
        self.assertEqual(self.answer("verify", "--p", "Payment", "payment.scr")["result"], "unsafe")


class Limits(ProgramTest):
    def test_limits_give_unknown(self):
        for option, value, reason in (
            ("--timeout", 0.1, "time-limit"),
            ("--max-memory", "2MiB", "memory-limit"),
        ):
            for command in (["degree"], ["check", "-k", 1], ["safety"], ["automaton", "reachable"]):
                answer = self.answer(*command, "-", option, value, stdin=ENDLESS, status=3)
                self.assertEqual((answer["result"], answer["reason"]), ("unknown", reason))

    def test_a_terminal_shows_progress_and_ctrl_c_gives_the_partial_result(self):
        (self.folder / "model").write_text(ENDLESS)
        terminal, far_end = pty.openpty()
        command = [KSYNC, "degree", "--json", "--timeout", "120", self.folder / "model"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=far_end) as search:
            os.close(far_end)
            self.assertIn(b"nodes", os.read(terminal, 1000))
            search.send_signal(signal.SIGINT)
            answer = json.load(search.stdout)
        os.close(terminal)
        self.assertEqual(
            (search.returncode, answer["reason"], answer["lower_bound"]), (3, "cancelled", 1)
        )


class WordsAndAutomata(ProgramTest):
    def test_prime(self):
        self.assertEqual(self.answer("prime", "p->q!?a q->p!?b", status=0)["result"], "yes")
        self.assertEqual(len(self.answer("prime", "p->q!?a r->q!?b", status=1)["exchanges"]), 2)
        self.assertEqual(self.answer("prime", "", status=1)["result"], "no")

    def test_trace(self):
        answer = self.answer("trace", "cancel-race.trace", status=0)
        self.assertEqual((answer["degree"], list(map(len, answer["exchanges"]))), (2, [1, 2, 1, 1]))
        self.assertIn(
            "2  buyer->shop!?cancel shop->buyer!?parcel",
            self.ksync("trace", "cancel-race.trace").stdout,
        )

    def test_automaton(self):
        s1 = "p: r!a; q!c; end  q: r?b; end  r: q!b; p?a; end"
        ends = ("--fin", "p=end q=end r=end", "--words", 9)
        control = self.answer("automaton", "control", "-", "--mid", "p=end r=1", *ends, stdin=s1)
        self.assertEqual(len(control["words"]), 3)
        self.assertEqual(
            self.answer("automaton", "feasible", "-", "--trim", *ends, stdin=s1)["words"],
            control["words"],
        )
        self.assertEqual(
            self.answer("automaton", "reachable-prime", "cancel-race.fsa", "--minimize")[
                "longest_length"
            ],
            2,
        )
        self.assertFalse(
            self.answer("automaton", "reachable-prime", "two-way-sync.types", "--determinize")[
                "finite"
            ]
        )
        self.answer(
            "automaton",
            "prime",
            "--alphabet",
            "p->q!?a q->p!?b",
            "--accepts",
            "q->p!?b p->q!?a",
            status=0,
        )
        self.answer(
            "automaton", "causal", "--alphabet", "p->q!?a", "--accepts", "p->q!?a", status=0
        )
        self.answer(
            "automaton",
            "causal",
            "--alphabet",
            "p->q!?a",
            "--accepts",
            "p->q!?a",
            "--buffer-in",
            "S:q=p",
            status=1,
        )


class Usage(ProgramTest):
    def test_errors_name_their_cause(self):
        for arguments, stdin, expected in (
            ("degree -", "A: B!m; end", "<stdin>:1:4: unknown peer 'B'"),
            (
                "degree --format scm cancel-race.fsa",
                "",
                "cancel-race.fsa:1:1: expected 'automaton'",
            ),
            ("degree absent", "", "absent: cannot read the file: No such file"),
            ("trace .", "", ".: cannot read the file: Is a directory"),
            ("trace -", "p->q?m", "<stdin>:1:1: item 1, 'p->q?m': the mailbox of q is empty"),
            ("prime p->q!a p-q", "", "<word>:1:8: item 2, 'p-q'"),
            ("reachable - p0->p1!v", families.fsa("ring", 65), "the limit is 64"),
            ("", "", "Usage:"),
            ("degre x", "", "unknown command 'degre'"),
            ("degree", "", "'degree' needs MODEL"),
            ("trace a b", "", "unexpected argument 'b'"),
            ("degree --fast a", "", "unknown option '--fast'"),
            ("degree -k 1 a", "", "-k does not apply"),
            ("degree a --svg", "", "--svg needs a value"),
            ("degree a --timeout soon", "", "--timeout must be"),
            ("degree a --timeout -1", "", "--timeout must be"),
            ("degree a --max-memory 5X", "", "--max-memory must be"),
            ("degree a --threads -1", "", "--threads must be"),
            ("degree mutex.scm --svg absent/x.svg", "", "cannot write the file"),
            ("check mutex.scm", "", "needs -k"),
            ("check -k 0 mutex.scm", "", "-k must be"),
            ("reach cancel-race.fsa", "", "needs a target"),
            ("reach cancel-race.fsa buyer", "", "expected PROCESS=STATE"),
            ("reach cancel-race.fsa who=done", "", "no process 'who'"),
            ("reach cancel-race.fsa buyer=where", "", "process 'buyer' has no state 'where'"),
            ("reachable - -", "A: end", "only once"),
            ("automaton best mutex.scm", "", "unknown kind"),
            ("automaton reachable", "", "needs a model"),
            ("automaton prime mutex.scm --in a=b", "", "--in does not apply"),
            ("automaton causal mutex.scm --buffer-in S", "", "expected S:MAILBOX=PROCESS"),
            ("convert mutex.scm", "", "needs --to"),
            ("convert --to xml mutex.scm", "", "--to cannot be 'xml'"),
        ):
            with self.subTest(arguments):
                self.assertIn(
                    expected, self.ksync(*arguments.split(), stdin=stdin, status=2).stderr
                )

    def test_help_and_the_man_page_cover_every_command_and_option(self):
        self.assertRegex(self.ksync("--version").stdout, r"^ksync \d+\.\d+\.\d+\n$")
        manual = (ROOT / "doc" / "ksync.1").read_text().replace("\\-", "-")
        listing = self.ksync("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
        for command in (line.split()[0] for line in listing.splitlines()):
            self.assertIn(f"ksync {command}", manual)
            for word in self.ksync(command, "--help").stdout.split("Options:")[1].split():
                if word.startswith("--"):
                    self.assertIn(word, manual)


if __name__ == "__main__":
    main()
