"""Inputs on which a careless answer, error or conversion would mislead."""

import os
import re
import subprocess

from harness import KSYNC, ProgramTest, example_models, main

SERVER = 'digraph S { idle -> busy [label="C?req"]; busy -> done [label="C!no"]; }'
EDGES = 'wait -> done [label="S?ok"]; idle -> wait [label="S!req"];'
TWO_SENDERS = "a: c!x; end  b: c!y; end  c: a?x; b?y; end"
CHANNELS = """automaton a : initial : 0 state 0 : to 1 : when true , 0 ! hi ;
to 1 : when true , {0} ! ho ;
automaton b : initial : 0 state 0 : to 1 : when true , 0 ? hi ; to 1 : when true , {0} ? ho ;
bad_states : (automaton a : in 1 : true with hi . hi {1})"""


class Drawings(ProgramTest):
    def verify(self, client, server=SERVER):
        (self.folder / "S.dot").write_text(server)
        return self.answer("verify", "-", self.folder / "S.dot", stdin=f"digraph C {{ {client} }}")

    def test_the_initial_state(self):
        for client in (
            "node [shape=doublecircle]; done; node [shape=circle]; idle; " + EDGES,
            EDGES + " start [shape=point]; start -> idle;",
            EDGES + ' s -> idle [label="start"]; s [style=invis];',
            EDGES + ' "" -> idle;',
            EDGES + ' { node [label="", shape=none]; s } s -> idle;',
            EDGES + " s [shape=point]; s -> idle; s -> done;",
        ):
            answer = self.verify(client)
            self.assertEqual(answer["kinds"]["unspecified-reception"]["occurs"], "yes", client)

    def test_a_double_circle_is_final(self):
        client = 'a -> b [label="S!req"];'
        for shape, result in (("circle", "unsafe"), ("doublecircle", "safe")):
            server = f'digraph S {{ idle [shape={shape}]; idle -> idle [label="C?req"]; }}'
            self.assertEqual(self.verify(client, server)["result"], result)


class FailedAssertions(ProgramTest):
    def headline(self, *arguments, stdin=""):
        first = self.answer(*arguments, stdin=stdin, status=1)["faults"][0]
        self.assertEqual(first["kind"], "bad-state")
        self.assertIn(
            "title bad-state", self.ksync(*arguments, "--mermaid=-", stdin=stdin, status=1).stdout
        )
        line = self.ksync(*arguments, stdin=stdin, status=1).stdout.split("\n")[0]
        return re.findall(r"\w+-\w+|deadlock", line)

    def test_a_safe_model_that_is_cut_short_has_no_other_fault(self):
        count = 0
        for path in example_models():
            text = self.ksync("convert", "--to=fsa", path, status=(0, 2)).stdout
            if not text or self.answer("capacity", "-", stdin=text)["needs"] not in range(9):
                continue
            for machine in re.findall(r"(?ms)^\.outputs.*?^\.end", text):
                for state in sorted(set(re.findall(r"(?m)^(\w+) \S+ [!?] ", machine)))[:3]:
                    cut = re.sub(rf"(?m)^{state} .*\n", "", machine)
                    model = text.replace(machine, cut.replace(".end", f".error {state}\n.end"))
                    for options in ("verify", "capacity", "verify --queues=pairs --capacity=9+"):
                        with self.subTest(path.name, model=model, options=options):
                            self.assertEqual(
                                self.headline(*options.split(), "-", stdin=model), ["bad-state"]
                            )
                    count += 1
        self.assertGreater(count, 20)

    def test_a_fault_of_its_own_stays(self):
        model = "a: b!x; c!y; end  b: a?x; end  c: a?y; a?z; end"
        self.assertEqual(
            self.headline("verify", "-", "--error=b=end", stdin=model), ["bad-state", "deadlock"]
        )

    def test_so_does_one_of_a_process_that_can_no_longer_fail(self):
        model = """.outputs a\n0 b ! bad 1\n0 b ! good 2\n2 b ! extra 1\n.marking 0\n.end
            .outputs b\n0 a ? bad 1\n0 a ? good 2\n2 tau 2\n.marking 0\n.error 1\n.end"""
        self.assertEqual(self.headline("verify", "-", stdin=model), ["bad-state", "unread-message"])

    def test_it_comes_before_other_faults(self):
        kinds = self.headline("verify", "payment.scr", "--error", "Judge=end")
        self.assertEqual(kinds, ["bad-state", "off-protocol"])
        model = """automaton a : initial : 0 state 0 : to 1 : when true , 0 ! hi ;
            to 1 : when true , 0 ! ho ;
            automaton b : initial : 0 state 0 : to 1 : when true , 0 ? hi ;
            bad_states : (automaton b : in 1 : true)"""
        self.assertEqual(
            self.headline("verify", "-", stdin=model), ["bad-state", "unspecified-reception"]
        )


class Vacuity(ProgramTest):
    def warnings(self, model, *options):
        answer = self.answer("verify", "-", *options, stdin=model, status=0)
        return [warning["message"].split(",")[0] for warning in answer["warnings"]]

    def test_nothing_is_sent(self):
        self.assertIn("no message is ever sent", self.warnings("a: { end, end }"))

    def test_only_a_search_shows_that_a_process_never_moves(self):
        model = "a: b!x; b!y; end  b: { a?x; a?y; end, a?y; c!z; end }  c: b?z; end"
        self.assertEqual(
            self.warnings(model, "--final", "c"), ["'c' can never leave its initial state '0'"]
        )

    def test_strict(self):
        for command in (["verify"], ["degree"], ["convert", "--to", "fsa"], ["automaton", "prime"]):
            self.ksync(*command, "request-reply.fsa", "--strict")
            done = self.ksync(*command, "-", "--strict", stdin="a: b!x; end  b: end", status=2)
            self.assertIn("--strict", done.stderr)
        error = self.answer_with_error("verify", "-", "--strict", stdin="a: end")
        self.assertEqual(error["message"], "--strict: there are 2 warnings")


class Errors(ProgramTest):
    def test_comments_of_another_language(self):
        for model, own in (
            ("# TCP\na: end", "--"),
            ("# a longer one\n// and more\na: end", "--"),
            ("a: end # the end\nb: end", "--"),
            ("-- mine\nglobal protocol P(role A) {}", "//"),
        ):
            error = self.answer_with_error("verify", "-", stdin=model)
            self.assertIn(f"comments start with '{own}'", error["message"])

    def test_the_line_that_lacks_something_is_blamed(self):
        for model in (
            "a: b!x\nb: a?x; end",
            "a: b!x;\nb: a?x; end",
            "global protocol P(role A, role B) { m() from A to B\n m() from A to B; }",
        ):
            self.assertEqual(self.answer_with_error("verify", "-", stdin=model)["line"], 1)

    def test_names_that_differ_only_in_their_code_points(self):
        for sent, taken, shown in (
            ("caf\u00e9", "cafe\u0301", "U+00E9 against U+0065 U+0301"),
            ("\uac00", "\u1100\u1161", "U+AC00 against U+1100 U+1161"),
            ("o\u200dk", "ok", "U+006F U+200D against U+006F"),
            ("cafe", "cafe\u0301", "did you mean"),
        ):
            answer = self.answer("verify", "-", stdin=f"p: q!{sent}; end\nq: p?{taken}; end")
            self.assertIn(shown, answer["warnings"][0]["message"])

    def test_no_output_reorders_text(self):
        model = "p\u202e: q!m<a\u202eb>; end  q: p\u202e?z; end"
        runs = [["verify"], ["verify", "--json"], ["verify", "--svg", "-"], ["degree"]]
        runs += [["convert", "--to", to] for to in ("fsa", "kmc", "scm", "dot", "promela")]
        runs += [["automaton", "prime"], ["reach", "--final", "x\u202e"]]
        for run in runs:
            done = self.ksync(*run, "-", stdin=model, status=(0, 1, 2))
            self.assertNotIn("\u202e", done.stdout + done.stderr, run)
            self.assertIn("\\u202e", done.stdout + done.stderr, run)
        states = self.answer("verify", "-", stdin=model)["faults"][0]["states"]
        self.assertIn("p\u202e", states)


class Conversions(ProgramTest):
    def convert(self, model, *options):
        return self.answer("convert", "-", "--to", *options, stdin=model)

    def test_kmc_has_no_queue_to_oneself(self):
        error = self.answer_with_error("convert", "-", "--to", "kmc", stdin="a: a!x; a?x; end")
        self.assertIn("to itself", error["message"])

    def test_a_condition_is_kept_or_its_bad_state_left_out(self):
        kept = self.convert(CHANNELS.format(0, ""), "scm", "--queues", "pairs")
        self.assertEqual(self.answer("verify", "-", stdin=kept["text"])["result"], "safe")
        self.assertIn("with hi.hi", kept["text"])
        lost = self.convert(CHANNELS.format(1, ". # . _"), "scm", "--queues", "pairs")
        self.assertNotIn("bad_states", lost["text"])
        self.assertIn("left out", lost["warnings"][0]["message"])

    def test_notes_on_what_the_other_tool_will_check(self):
        self.assertIn("check nothing", self.convert(TWO_SENDERS, "scm")["notes"][0])
        self.assertIn("--queues pairs", self.convert(TWO_SENDERS, "promela")["notes"][0])
        self.assertEqual(self.convert(TWO_SENDERS, "promela", "--queues", "pairs")["notes"], [])


class Reading(ProgramTest):
    def test_a_silent_pipe_ends_at_the_time_limit(self):
        os.mkfifo(self.folder / "pipe")
        for command in (["verify"], ["trace"]):
            for source in ("-", self.folder / "pipe"):
                arguments = [KSYNC, *command, source, "--timeout", "0.1"]
                with subprocess.Popen(
                    arguments, stdin=subprocess.PIPE, stderr=subprocess.PIPE
                ) as run:
                    self.assertEqual(run.wait(timeout=100), 3)

    def test_the_memory_limit_covers_every_reader(self):
        count = 60_000
        for model in (
            "global protocol P(role A, role B) {" + "m() from A to B;" * count + "}",
            "a: " + "a!m;" * count + "end",
            "s[a]: " + "a(+)m." * 9000 + "end, s[b]: a&{" + "m,".join(map(str, range(count))) + "}",
            ".outputs\n" + "".join(f"{i} tau {i}\n" for i in range(count)) + ".marking 0 .end",
            "digraph A {" + "".join(f"{i}->{i};" for i in range(count)) + "}",
            "automaton a : initial : 0 state 0 :" + "to 0 : when true,0!m;" * count,
        ):
            done = self.ksync("convert", "--to=dot", "-", "--max-memory=4M", stdin=model, status=3)
            self.assertIn("memory limit", done.stderr)
            self.assertRegex(done.stderr, "^<stdin>")


if __name__ == "__main__":
    main()
