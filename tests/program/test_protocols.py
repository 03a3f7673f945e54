"""The readers of Scribble and nuScr, of mpstk, and of role machines in DOT."""

import re

from harness import MODELS, ProgramTest, main


def protocol(body, roles="role A, role B, role C"):
    return f"global protocol P({roles}) {{\n{body}\n}}"


class ReaderTest(ProgramTest):
    def machines(self, model, *options):
        """Each process's moves, with peers by number."""
        text = self.ksync("convert", "--to", "fsa", "-", *options, stdin=model).stdout
        for short, whole in re.findall(r"-- message (\S+) stands for (.*)", text):
            text = text.replace(f" {short} ", f" {whole} ")
        blocks = re.findall(r"\.outputs (\S+)\n\.state graph\n(.*?)\.marking", text, re.S)
        return {name: sorted(moves.splitlines()) for name, moves in blocks}

    def assert_refused(self, model, line, cause):
        with self.subTest(cause):
            error = self.answer_with_error("verify", "-", stdin=model)
            self.assertIn(cause, error["message"])
            self.assertEqual(error["line"], line)


class Scribble(ReaderTest):
    def test_own_choices_stay_apart_and_unseen_ones_merge(self):
        body = "choice at A { m() from A to B; x() from B to C; }"
        body += "or { m() from A to B; y() from B to A; }"
        machines = self.machines(protocol(body))
        self.assertEqual(machines["A"], ["0 1 ! m 1", "0 1 ! m end", "1 1 ? y end"])
        self.assertEqual(machines["B"], ["0 0 ? m 1", "1 0 ! y end", "1 2 ! x end"])
        self.assertEqual(machines["C"], ["0 1 ? x end"])

    def test_own_choices_under_an_unseen_one_are_not_multiplied(self):
        own = "choice at B { x() from B to A; %s() from A to B; } or { y() from B to A; }"
        body = (
            f"choice at A {{ m() from A to B; {own % 'p'} }} or {{ m() from A to B; {own % 'q'} }}"
        )
        self.assertEqual(
            len([move for move in self.machines(protocol(body))["B"] if "! x" in move]), 1
        )

    def test_calls_parameters_and_payloads(self):
        model = """(*# CheckDirectedChoiceDisabled #*) module a.b.M; import a.Types;
        type <java> "java.lang.Integer" from "rt.jar" as Int; (*) to the end of the line
        aux global protocol Swap<sig M, type T>(role X, role Y) {
            M from X to Y; (n: T, Int) from Y to X; do M.Swap<M, T>(Y, X); }
        global protocol Main(role A, role B) { do Swap<1(Int), a.Types.Date>(A, B); }
        global protocol Other(role C) { }"""
        self.assertEqual(
            self.machines(model)["A"],
            [
                "0 1 ! 1(Int) 1",
                "1 1 ? (a.Types.Date,Int) 2",
                "2 1 ? 1(Int) 3",
                "3 1 ! (a.Types.Date,Int) 0",
            ],
        )
        self.assertIn("protocol Main", self.answer("verify", "-", stdin=model)["notes"][-1])
        self.assertEqual(self.machines(model, "--protocol", "Other"), {"C": []})
        self.assertIn(
            "did you mean 'Other'",
            self.ksync("verify", "-", "--protocol", "Othr", stdin=model, status=2).stderr,
        )
        self.ksync("verify", "order.types", "--protocol", "P", status=2)

    def test_steps_point_at_the_protocol_and_loops_name_states(self):
        model = protocol("choice at A {\nm() from A to B;\n} or {\nn() from A to C;\n}")
        lines = {
            step["line"]
            for fault in self.answer("verify", "-", stdin=model)["faults"]
            for step in fault["steps"]
        }
        self.assertEqual(lines, {3, 5})
        self.ksync("reach", "login.scr", "Client=Again", "Server=Again")

    def test_a_branch_that_is_dropped_gets_a_warning(self):
        for body in (
            "choice at A { m() from A to B; } or { }",
            "rec X { m() from A to B; continue X; n() from A to B; }",
        ):
            (warning,) = self.answer("degree", "-", stdin=protocol(body))["warnings"]
            self.assertEqual(warning["line"], 2)

    def test_errors_have_their_place_and_cause(self):
        for body, cause in (
            ("m() from A to D;", "role 'D' is not declared"),
            ("rec X { } continue X;", "unbound recursion variable 'X'"),
            ("do P(A, B);", "has 3 roles, but this 'do' gives 2"),
            ("do P<m()>(A, B, C);", "has 0 parameters"),
            ("do P(A, A, B);", "one role twice"),
            ("do Q(A);", "no protocol 'Q'"),
            ("do other.P(A, B, C);", "imported protocols"),
            ("do P(A, B, C); m() from A to B;", "outside tail position"),
            ("connect A to B;", "explicit connections"),
            ("m() connect A to B;", "explicit connections"),
            ("par { } and { }", "parallel blocks"),
            ("interruptible { } with { }", "interruptible blocks"),
            ("A calls P(A, B, C);", "nested protocols"),
            ("m(x: int{x > 0}) from A to B;", "refinements"),
            ('m(x: int) from A to B; @"x > 0"', "refinements"),
            ("rec X [x<A>: int = 0] { }", "refinements"),
            ("m() from A to B within [0;1] using c and resetting ();", "time constraints"),
        ):
            self.assert_refused(protocol(body), 2, cause)
        self.assert_refused("explicit " + protocol(""), 1, "explicit connections")
        self.assert_refused("module m;", 1, "no protocol")

    def test_exponential_growth_is_refused(self):
        toss = "choice at A { a() from A to B; } or { b() from A to B; }"
        ending = f"a() from A to B; {toss * 30}"
        subsets = f"rec X {{ choice at A {{ {toss} continue X; }} or {{ {ending} }} }}"
        self.assert_refused(protocol(subsets), 1, "too large to project")
        calls = [
            f"aux protocol P{i}(role A) {{ do P{i + 1}(A); do P{i + 1}(A); }}" for i in range(40)
        ]
        self.assert_refused(
            protocol("do P0(A);") + "".join(calls) + "aux protocol P40(role A) {}",
            1,
            "unfold too far",
        )

    def test_a_large_protocol(self):
        branches = " or ".join(f"{{ m{i}() from A to B; n() from B to C; }}" for i in range(20000))
        self.ksync("verify", "-", stdin=protocol(f"rec X {{ choice at A {branches} continue X; }}"))


class Mpstk(ReaderTest):
    def test_types(self):
        model = (
            "s[p]: μ(t)(q⊕{a(Int) . t, b . (q&c)}), # hi\ns[q]: rec(t) p&{a . t, b . p(+)c . end}"
        )
        self.assertEqual(self.machines(model)["p"], ["0 1 ! a 0", "0 1 ! b 1", "1 1 ? c end"])
        self.assertIn(
            "payloads were ignored", self.answer("verify", "-", stdin=model, status=0)["notes"][-1]
        )

    def test_sessions_keep_their_roles_apart(self):
        model = "s[p]: q⊕a, s[q]: p&a, t[p]: r&b, t[r]: p⊕c"
        fault = self.answer("verify", "-", stdin=model)["faults"][0]
        self.assertEqual(
            (fault["process"], list(fault["states"])), ("t[p]", ["s[p]", "q", "t[p]", "r"])
        )

    def test_errors(self):
        self.assert_refused("s[p]: q⊕a,\ns[q]: p&a(r⊕b)", 2, "payloads that are session types")
        self.assert_refused("s[p]: q⊕a,\nt[q]: end", 1, "unknown peer 'q'")
        self.assert_refused("s[p]: p⊕a .\nμ(t) t", 2, "unguarded")

    def test_session_types_may_still_use_these_words(self):
        for name in ("s[p]", "module", "digraph", "global"):
            self.ksync("verify", "-", stdin=f"{name}: {name}!m; {name}?m; end")


class RoleMachines(ReaderTest):
    def files(self, **texts):
        for name, text in texts.items():
            (self.folder / f"{name}.dot").write_text(text)
        return [self.folder / f"{name}.dot" for name in texts]

    def test_files_make_one_system(self):
        client = 'digraph G { compound = true; "7" [ label="7: " ];\n'
        client += '"7" -> "8" [ label="S!login(name: str)" ]; }'
        paths = self.files(
            C=client, other='digraph S { node [shape=circle]; 0->1 [label="C?logon(str)", ]; }'
        )
        (step,) = self.answer("verify", *paths, status=1)["faults"][0]["steps"]
        self.assertEqual(
            (step["process"], step["message"], step["file"], step["line"]),
            ("C", "login(str)", str(paths[0]), 2),
        )
        self.assertIn("'S': that role is missing", self.ksync("verify", paths[0], status=2).stderr)

    def test_quoted_states_become_proper_names(self):
        model = 'digraph A { "" -> "a\tb"; "a\tb" -> 1 [label="A?m"] }'
        answer = self.answer("verify", "-", stdin=model)
        self.assertEqual(answer["faults"][0]["states"], {"A": "a b"})
        self.assertEqual(self.machines(model)["A"][0].split()[0], "a_b_0")

    def test_g_is_a_role_if_a_label_says_so(self):
        self.ksync(
            "verify",
            *self.files(
                a='digraph G { 0 -> 1 [label="H!m()"] }', b='digraph H { 0 -> 1 [label="G?m"] }'
            ),
        )

    def test_errors(self):
        for edge, cause in (
            ('0 -> 1 [label="hello"]', "expected a label"),
            ('0 -> 1 [label="A!!"]', "explicit connections"),
            ('0 -> 1 [label="A!m(x: int{x > 0})"]', "refinements"),
            ("0 -> { 1 2 }", "subgraphs"),
            ("0 -- 1", "without a direction"),
        ):
            self.assert_refused(f"digraph A {{\n{edge}\n}}", 2, cause)


class Encodings(ReaderTest):
    def test_every_format_reads_as_people_save_it(self):
        texts = [(MODELS / name).read_text() for name in ("login.scr", "workers.ctx")]
        for text in (*texts, 'digraph é {\n 0 -> 1 [label="é!ü()"]\n}'):
            expected = self.ksync("convert", "--to", "fsa", "-", stdin=text).stdout
            for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32"):
                path = self.folder / "model"
                path.write_bytes(text.replace("\n", "\r\n").replace("  ", "\t").encode(encoding))
                self.assertEqual(self.ksync("convert", "--to", "fsa", path).stdout, expected)

    def test_an_error_names_a_code_page_as_its_likely_cause(self):
        (self.folder / "model").write_bytes((MODELS / "workers.ctx").read_text().encode("gbk"))
        self.assertIn("not Unicode", self.ksync("verify", self.folder / "model", status=2).stderr)


if __name__ == "__main__":
    main()
