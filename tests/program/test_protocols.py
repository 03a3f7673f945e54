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

    def test_slips_get_a_warning(self):
        for body in (
            "rec X { choice at A { m() from A to B; } or { continue X; } }",
            "rec X { m() from A to B; continue X; } n() from B to A;",
            "rec X { m() from A to B; continue X; do P(A, B, C); }",
            "choice at A { m() from A to B; } or { m() from C to B; }",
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
            ("do other.P(A, B, C);", "does not import module 'other'"),
            ("do P(A, B, C); m() from A to B;", "outside tail position"),
            ("connect A to B;", "explicit connections"),
            ("m() connect A to B;", "explicit connections"),
            ("par { } and { }", "parallel blocks"),
            ("interruptible { } with { }", "interruptible blocks"),
            ("A calls P(A, B, C);", "nested protocols"),
            ("m() from A[1] to B;", "families of roles"),
        ):
            self.assert_refused(protocol(body), 2, cause)
        self.assert_refused("explicit " + protocol(""), 1, "explicit connections")
        self.assert_refused(protocol("", "reliable role A"), 1, "crash failures")
        self.assert_refused("module m;", 1, "no protocol")

    def test_a_label_is_no_parameter(self):
        model = (
            protocol("do Q<go(), Text>(A, B);")
            + """
            aux global Q<sig M, type Item>(role A, role B) {
                M() from A to B; M from A to B; Item(Item) from A to B; do R<>(A); }
            aux global R(role A) {}"""
        )
        self.assertEqual(
            self.machines(model)["A"], ["0 1 ! M 1", "1 1 ! go 2", "2 1 ! Item(Text) end"]
        )

    def test_roles_go_on_after_a_loop_that_they_have_no_part_in(self):
        roles = "role A, role B, role C, role D"
        for loop in ("rec X { t() from A to B; continue X; }", "do Loop(A, B);"):
            model = protocol(loop + "m() from C to D;", roles)
            model += "aux global Loop(role X, role Y) { t() from X to Y; do Loop(Y, X); }"
            self.assertEqual(self.machines(model)["C"], ["0 3 ! m end"])
            self.assertEqual(self.answer("verify", "-", stdin=model, status=0)["warnings"], [])

    def test_a_chooser_commits_to_a_branch_that_it_does_not_start(self):
        for body, kind in (
            ("rec X { choice at A { m() from A to B; continue X; } or { } }", "deadlock"),
            ("choice at A { m() from B to A; } or { n() from B to A; }", "unspecified-reception"),
        ):
            self.assertEqual(
                self.answer("verify", "-", stdin=protocol(body))["faults"][0]["kind"], kind
            )

    def test_what_is_ignored_stands_beside_the_verdict(self):
        for body, ignored in (
            ("m(x: int{x > (0)}, y: int) from A to B;", "refinements"),
            (
                "rec X [x<A>: int{x > 0} = 0] { m() from A to B; continue X [x + 1]; }",
                "refinements",
            ),
            ('m(x: int) from A to B; @"x > 0"', "annotations"),
            ("m() from A to B; @'x > 0; y' n() from B to A;", "annotations"),
            ("m() from A to B within [0;1.5) using c and resetting (c);", "time constraints"),
        ):
            model = protocol(body, "role A, role B")
            self.assertEqual(
                self.answer("verify", "-", stdin=model, status=0)["ignored"], [ignored]
            )
            text = self.ksync("verify", "-", stdin=model).stdout.split("\n")
            self.assertIn(f"ignoring its {ignored}", text[0])
            self.assertIn("not checked", text[1])

    def test_all_protocols(self):
        model = "global One(role A, role B) { m() from A to B; }\n" + protocol(
            "choice at A { m() from A to B; n() from B to C; } or { n() from A to B; }"
        )
        text = self.ksync("verify", "-", stdin=model).stdout
        self.assertRegex(text, r"(?s)^safe[^\n]*protocol One.*:2: warning: protocol 'P' was not")
        answer = self.answer("verify", "-", "--all-protocols", stdin=model, status=1)
        results = [(each["protocol"], each["result"]) for each in answer["protocols"]]
        self.assertEqual(results, [("One", "safe"), ("P", "unsafe")])
        self.assertEqual((answer["protocol"], answer["result"]), results[1])
        refused = model + "explicit global protocol E(role A) {}"
        text = self.ksync("verify", "-", "--all-protocols", stdin=refused, status=2).stdout
        self.assertEqual(text.count("safe: "), 2)
        self.ksync("verify", "order.types", "--all-protocols", status=2)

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
            "expand too far",
        )

    def test_a_large_protocol(self):
        branches = " or ".join(f"{{ m{i}() from A to B; n() from B to C; }}" for i in range(20000))
        self.ksync("verify", "-", stdin=protocol(f"rec X {{ choice at A {branches} continue X; }}"))


class Imports(ReaderTest):
    def save(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def main(self, head, call):
        return f"{head}\nglobal protocol P(role A, role B) {{ do {call}(A, B); }}"

    def setUp(self):
        super().setUp()
        body = "global protocol Q(role X, role Y) {\n\nm() from X to Y; }"
        self.module = self.save("root/lib/M.scr", "module lib.M; " + body)

    def test_ways_to_name_a_protocol(self):
        for head, call in (
            ("import lib.M;", "lib.M.Q"),
            ("import lib.M;", "M.Q"),
            ("import lib.M as N;", "N.Q"),
            ("from lib.M import Q as R;", "R"),
        ):
            path = self.save("root/app/x/Main.scr", self.main("module app.x.Main; " + head, call))
            steps = self.answer("reach", path, "B=end", status=0)["steps"]
            self.assertEqual({(s["file"], s["line"]) for s in steps}, {(str(self.module), 3)})
        self.assertIn("M.scr:3", self.ksync("reach", path, "B=end").stdout)

    def test_text_from_memory_needs_a_path(self):
        model = self.main("module Main; import lib.M;", "M.Q")
        self.assert_refused(model, 2, "--import-path")
        self.ksync("verify", "-", "--import-path", self.folder / "root", stdin=model)

    def test_no_name_leads_out_of_the_folders(self):
        self.save("Secret.scr", self.module.read_text())
        for head, call in (
            ("module a.Main; import Secret;", "Secret.Q"),
            ("module Main; import lib/../../Secret as S;", "S.Q"),
            (f"module Main; import {self.folder}/Secret as S;", "S.Q"),
        ):
            self.ksync("verify", self.save("root/Main.scr", self.main(head, call)), status=2)

    def test_errors_name_the_imported_file(self):
        path = self.save("root/Main.scr", self.main("module Main; import lib.M;", "M.Q"))
        for body in ("m() from X to Z;", "do Q(X, Y); m() from X to Y;", "{", "\x01"):
            self.module.write_text(f"\n\n\nglobal protocol Q(role X, role Y) {{ {body} }}")
            error = self.answer_with_error("verify", path)
            self.assertEqual((error["file"], error["line"]), (str(self.module), 4))

    def test_one_name_stands_for_one_import(self):
        self.save("root/Other.scr", "module Other; global Q(role X, role Y) { n() from X to Y; }")
        root = ("--import-path", self.folder / "root")
        for head, call in (
            ("import lib.M as N;\nimport Other as N;", "N.Q"),
            ("import Other;\nimport lib.M as Other;", "Other.Q"),
            ("from lib.M import Q;\nfrom Other import Q;", "Q"),
        ):
            self.assert_refused(self.main(head, call), 2, "two imports are called")
        for head, call in (
            ("import lib.M as N; import lib.M as N; import lib.M as O;", "N.Q"),
            ("import Other as O; import lib.M as Other;", "Other.Q"),
        ):
            self.assertEqual(self.machines(self.main(head, call), *root)["A"], ["0 1 ! m end"])

    def test_a_file_declares_the_imported_name_or_none(self):
        path = self.save("root/Main.scr", self.main("module Main; import lib.M;", "M.Q"))
        text = self.module.read_text()
        for name in ("lib.N", "other.M", "M"):
            self.module.write_text("\n" + text.replace("lib.M", name))
            error = self.answer_with_error("verify", path)
            self.assertEqual((error["file"], error["line"]), (str(self.module), 2))
            self.assertIn(f"as module 'lib.M', but declares module '{name}'", error["message"])
        self.module.write_text(text.replace("module lib.M;", ""))
        self.ksync("verify", path)

    def test_a_path_is_split_at_colons_but_the_name_of_a_folder_is_not(self):
        model = self.main("import lib.M;", "M.Q")
        self.save("a:b/lib/M.scr", self.module.read_text().replace("m()", "n()"))
        root, odd = self.folder / "root", self.folder / "a:b"
        for path, message in (
            (f"{self.folder}:{root}", "m"),
            (f":{root}::{odd}:", "m"),
            (odd, "n"),
            (f"{self.folder}:{odd}:{root}", "n"),
        ):
            options = ("--import-path", path, "--strict")
            self.assertEqual(self.machines(model, *options)["A"], [f"0 1 ! {message} end"])

    def test_a_folder_that_does_not_exist_is_named(self):
        model = self.main("import lib.M;", "M.Q")
        sentence = "the import folder 'no\\x1bwhere' does not exist"
        path = f"no\x1bwhere:{self.folder / 'root'}"
        answer = self.answer("verify", "-", "--import-path", path, stdin=model, status=0)
        self.assertEqual([warning["message"] for warning in answer["warnings"]], [sentence])
        error = self.answer_with_error("verify", "-", "--import-path", "no\x1bwhere", stdin=model)
        self.assertIn(sentence, error["message"])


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
