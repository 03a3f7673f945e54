"""A typing mistake is blamed on its own line and cause, in every format."""

import re

from harness import MODELS, ProgramTest, main

MACHINE = ".outputs a\n.state graph\n0 b ! m 1\n1 tau 0\n.marking 0\n.final 1\n.end\n"
MACHINES = MACHINE + "\n.outputs b\n0 a ? m 0\n.marking 0\n.end\n"
TYPES = """client: rec x . server!request; {
    server?yes; x,
    server?no; end
}
server: rec x . client?request; { client!yes; x, client!no; end }
"""
GRAPH = """digraph A {
  0 -> 1 [label="A!m"];
  subgraph inner {
    1 -> 2 [label="A?m"];
  }
  2 [shape=doublecircle];
}
"""
MODULE = """module Main;
import Auth;
import Shop as S;
type <java> "Integer" from "rt.jar" as Int;
global protocol P(role A, role B) { do S.Buy(A, B); }
"""
SCM, SCRIBBLE, MPSTK = (
    (MODELS / name).read_text("utf-8") for name in ("call-glare.scm", "login.scr", "workers.ctx")
)


class Typos(ProgramTest):
    def error_of(self, text, *options):
        return self.answer_with_error("verify", "-", *options, stdin=text)

    def assert_blames(self, model, cases):
        """Each case replaces the first of some text, and gives the line and a part of the cause."""
        for right, wrong, line, cause in cases:
            with self.subTest(wrong=wrong, cause=cause):
                self.assertIn(right, model)
                error = self.error_of(model.replace(right, wrong, 1))
                self.assertIn(cause, error["message"])
                self.assertEqual(error["line"], line)

    def test_types(self):
        self.assert_blames(
            TYPES,
            (
                ("server:", "server", 5, "expected ':' after 'server'"),
                ("client:", "client", 1, "expected ':' after 'client'"),
                ("server:", ":", 5, "expected the name of a process"),
                ("server?yes", "server yes", 2, "expected '!' or '?' after 'server'"),
                ("server?yes", "server:yes", 2, "expected '!' or '?' after 'server'"),
                ("server?yes", "yes", 2, "expected '!' or '?'"),
                ("server?yes", "servre?yes", 2, "did you mean 'server'"),
                ("end", "edn", 3, "did you mean 'end'"),
                ("; end", ";", 3, "a variable or 'end' after ';'"),
                ("rec", "rce", 1, "did you mean 'rec'"),
                ("server: rec", "server:", 5, "expected 'rec VARIABLE .'"),
                ("; x,", "; client,", 2, "a loop is written with 'rec'"),
                ("x,", "x", 2, "expected ',' or '}' after 'x'"),
                ("}\n", "\n", 5, "the '{' on line 1 is never closed"),
                ("{", "", 2, "a '{' may be missing"),
                ("end }", "end };", 5, "the type of 'server' ended with '}'"),
                ("request;", "request<int;", 1, "the '<' on line 1 is never closed"),
            ),
        )

    def test_fsa(self):
        self.assert_blames(
            MACHINES,
            (
                (".outputs b", ".output b", 9, "did you mean '.outputs'"),
                (".outputs a", "outputs a", 1, "did you mean '.outputs'"),
                (".outputs b", "", 10, "expected '.outputs'"),
                ("graph", "grahp", 2, "did you mean 'graph'"),
                ("graph", "", 2, "expected 'graph' after '.state'"),
                ("tau", "tua", 4, "did you mean 'tau'"),
                (".marking", ".markng", 5, "did you mean '.marking'"),
                (".final", "final", 6, "did you mean '.final'"),
                (".end", "end", 7, "did you mean '.end'"),
            ),
        )

    def test_scm(self):
        self.assert_blames(
            SCM,
            (
                ("scm glare", "smc glare", 3, "did you mean 'scm'"),
                ("nb_channels", "nb_chanels", 5, "did you mean 'nb_channels'"),
                ("automaton north", "automata north", 11, "did you mean 'automaton'"),
                ("initial", "intial", 12, "did you mean 'initial'"),
                ("initial : 0", "initial :", 12, "expected the initial state"),
                ("state 0 :", "state 0", 13, "expected ':' after '0'"),
                ("to 1", "ot 1", 14, "did you mean 'to'"),
                ("when true", "when ture", 14, "did you mean 'true'"),
                ("0 ! seize", "0 : seize", 14, "expected '!' or '?'"),
                ("true)", "true", 38, "the '(' on line 38 is never closed"),
            ),
        )

    def test_scribble(self):
        self.assert_blames(
            SCRIBBLE,
            (
                ("global", "globl", 2, "did you mean 'global'"),
                ("protocol", "protcol", 2, "did you mean 'protocol'"),
                ("role Server", "rol Server", 2, "did you mean 'role'"),
                ("Client, role", "Client; role", 2, "expected ',' or ')'"),
                ("Audit) {", "Audit)", 2, "expected '{' after ')'"),
                ("rec Again", "rce Again", 3, "did you mean 'rec'"),
                ("from Client", "form Client", 4, "did you mean 'from'"),
                ("from Client", "from", 4, "expected a role, found 'to'"),
                ("choice", "choise", 5, "did you mean 'choice'"),
                ("at Server {", "at Server", 5, "expected '{' after 'Server'"),
                ("continue", "contine", 7, "did you mean 'continue'"),
                ("} or", "} ro", 8, "did you mean 'or'"),
                ("} or", "or", 8, "the '{' on line 5 is never closed"),
                ("Audit);\n    }", "Audit);\n", 14, "the '{' on line 8 is never closed"),
                ("aux global protocol", "aux protocol global", 14, "expected '<' or '('"),
                ("Greeting from", "Greeting form", 15, "did you mean 'from'"),
            ),
        )
        self.assert_blames(
            MODULE,
            (
                ("module", "modul", 1, "did you mean 'module'"),
                ("Auth;", "Auth", 2, "expected 'as' or ';' after 'Auth'"),
                ("as S", "sa S", 3, "did you mean 'as'"),
                ("Int;", "Int", 4, "expected ';' after 'Int'"),
            ),
        )
        self.assertEqual(self.error_of(SCRIBBLE.replace("{", "", 1), "--all-protocols")["line"], 2)

    def test_mpstk(self):
        self.assert_blames(
            MPSTK,
            (
                ("s[boss]", "s boss]", 2, "expected '['"),
                ("s[worker]", "s worker]", 3, "expected '['"),
                ("μ(t)", "rce(t)", 2, "did you mean 'rec'"),
                ("worker⊕", "worker", 2, "expected '⊕', '(+)' or '&'"),
                ("stop}", "stop . edn}", 2, "did you mean 'end'"),
                (". t,", ". boss,", 2, "a loop is written with 'rec'"),
                ("stop},", "stop}", 2, "expected ','"),
                ("stop},", "stop,", 3, "the '{' on line 2 is never closed"),
            ),
        )

    def test_dot(self):
        self.assert_blames(
            GRAPH,
            (
                ("digraph", "digrpah", 1, "did you mean 'digraph'"),
                ('"A!m"]', '"A!m"', 3, "the '[' on line 2 is never closed"),
                ('"A!m"', '"tua"', 2, "did you mean 'tau'"),
                ("  }\n", "", 7, "the '{' on line 3 is never closed"),
            ),
        )

    def test_a_mistake_that_the_format_allows_gets_a_warning(self):
        for model, right, wrong, line, cause in (
            (GRAPH, "label", "lable", 2, "did you mean 'label'"),
            (GRAPH, "doublecircle", "doublecirle", 6, "did you mean 'doublecircle'"),
            (GRAPH, "1 -> 2", "1 2", 4, "a '->' may be missing"),
            (SCM, "true automaton", "true automatn", 38, "did you mean 'automaton'"),
        ):
            self.assertEqual(self.answer("verify", "-", stdin=model)["warnings"], [])
            warnings = self.answer("verify", "-", stdin=model.replace(right, wrong, 1))["warnings"]
            self.assertEqual([w["line"] for w in warnings if cause in w["message"]], [line])

    def test_a_syntax_error_comes_before_the_name_that_it_hides_from_another_file(self):
        first, second = self.folder / "first", self.folder / "second"
        second.write_text("c: end\nb a?m; end")
        for text in (MACHINE, "a: b!m; end", "s[a]: b⊕m", 'digraph a { 0 -> 1 [label="b!m"] }'):
            first.write_text(text, "utf-8")
            error = self.answer_with_error("verify", first, second)
            self.assertEqual((error["file"], error["line"]), (str(second), 2))
            error = self.answer_with_error("verify", first, MODELS / "order.types")
            self.assertEqual(error["file"], str(first))
            self.assertIn("unknown peer 'b'", error["message"])

    def test_comments_neither_decide_the_format_nor_take_the_blame(self):
        error = self.error_of("-- an automaton for each .outputs\na b!m; end")
        self.assertIn("expected ':' after 'a'", error["message"])
        for comment in ("// note", "# note", "-- note"):
            error = self.error_of(comment + "\ndigrpah {}")
            self.assertEqual(error["line"], 2)
            self.assertTrue(error["message"].endswith("found 'digrpah'; did you mean 'digraph'?"))

    def test_any_dropped_mark_is_blamed_on_its_line(self):
        """Where an opening brace belongs in a type, nothing shows."""
        for model in (TYPES, MACHINES, SCM, SCRIBBLE, MPSTK, GRAPH):
            for mark in re.finditer(r"[!?:;,.()\[\]<>{}⊕&]", model):
                if (model, mark[0]) == (TYPES, "{"):
                    continue
                text = model[: mark.start()] + " " + model[mark.end() :]
                done = self.ksync("convert", "--to", "dot", "-", stdin=text, status=(0, 2))
                line = model.count("\n", 0, mark.start()) + 1
                if done.returncode and mark[0] != "}":
                    self.assertRegex(done.stderr, rf"^<stdin>:{line}:|on line {line}\b", text)
                elif done.returncode:
                    self.assertIn("is never closed", done.stderr, text)


if __name__ == "__main__":
    main()
