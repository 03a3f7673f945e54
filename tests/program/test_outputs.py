"""SVG and DOT are well formed, and names come out of them as text."""

import re
import subprocess
from xml.etree import ElementTree

from harness import KSYNC, ROOT, ProgramTest, main

P, Q, STATE, MESSAGE = 'a"<b>', "c&amp;\\", "\\N*/é", "<m>&\\n'\""
MODEL = "".join(
    f".outputs {me}\n{STATE} {other} ! {MESSAGE} t\nt {other} ? {MESSAGE} u\n"
    f".marking {STATE}\n.end\n"
    for me, other in ((P, Q), (Q, P))
)


def elements(svg, tag):
    subprocess.run(["xmllint", "--noout", "--nonet", "-"], input=svg, encoding="utf-8", check=True)
    return list(ElementTree.fromstring(svg).iter(f"{{http://www.w3.org/2000/svg}}{tag}"))


def texts(svg):
    return {element.text for element in elements(svg, "text")}


def rendered(dot):
    return texts(subprocess.check_output(["dot", "-Tsvg"], input=dot, encoding="utf-8"))


class Names(ProgramTest):
    def output(self, *arguments):
        return self.ksync(*arguments, stdin=MODEL).stdout

    def test_json(self):
        witness = self.answer("degree", "-", stdin=MODEL)["witness"]
        self.assertEqual({(e["from"], e["message"]) for e in witness}, {(P, MESSAGE), (Q, MESSAGE)})

    def test_svg(self):
        self.assertLessEqual({P, Q, MESSAGE}, texts(self.output("degree", "-", "--svg", "-")))

    def test_mermaid(self):
        diagram = self.output("degree", "-", "--mermaid", "-")
        lines = [re.sub(r"#(\d+);", "", line) for line in diagram.splitlines()[1:]]
        for line in lines:
            self.assertRegex(line, r"^    (\w+ |end$|p\d(->>|--?\))p\d: )[^<>&;#\"\\]*$")
        plain = re.sub(r"#(\d+);", lambda entity: chr(int(entity[1])), diagram)
        for words in (f"p0 as {P}\n", f"p1 as {Q}\n", f"p0-)p1: 1. {MESSAGE}\n"):
            self.assertIn(words, plain)

    def test_dot(self):
        letter = f"{P}->{Q}!?{MESSAGE}"
        self.assertLessEqual(
            {P, Q, STATE, f"{Q} ! {MESSAGE}"}, rendered(self.output("convert", "--to", "dot", "-"))
        )
        self.assertLessEqual(
            {letter, "SR"},
            rendered(self.output("degree", "-", "--conflict-graph", "-", "--extended")),
        )
        self.assertLessEqual(
            {letter, f"({STATE},{STATE}) (t,t)"},
            rendered(self.output("automaton", "control", "-", "--mid", f"{P}=t {Q}=t", "--dot")),
        )

    def test_fsa(self):
        again = self.output("convert", "--to", "fsa", "-")
        self.assertEqual(
            self.answer("degree", "-", stdin=again)["witness"],
            self.answer("degree", "-", stdin=MODEL)["witness"],
        )


class Pictures(ProgramTest):
    def draw(self, *arguments):
        path = self.folder / "picture.svg"
        path.unlink(missing_ok=True)
        self.ksync(*arguments, "--svg", path, status=(0, 1))
        return path.read_text() if path.exists() else None

    def test_every_witness_can_be_drawn(self):
        for arguments in (
            "degree two-way-sync.types",
            "check -k 1 gossip-ring.types",
            "safety lock-order.fsa --fault deadlock",
            "reach call-glare.scm",
            "reachable request-reply.fsa client->server!quit",
            "trace cancel-race.trace",
        ):
            self.assertIn("red: what decides the answer", texts(self.draw(*arguments.split())))
        self.assertIsNone(self.draw("safety", "mutex.scm"))
        self.assertIsNone(self.draw("safety", "lock-order.fsa", "--fault", "orphan-message"))

    def test_bands_dashes_and_crossings(self):
        svg = self.draw("prime", "p->q!?a q->p!?b r->p!c")
        arrows = [path for path in elements(svg, "path") if path.get("class") == "message"]
        self.assertEqual(sum(rect.get("class") == "band" for rect in elements(svg, "rect")), 2)
        self.assertEqual(
            ["stroke-dasharray" in arrow.attrib for arrow in arrows], [False, False, True]
        )
        a, b = ([int(n) for n in re.findall(r"\d+", arrow.get("d"))] for arrow in arrows[:2])
        self.assertTrue(a[1] < b[-2] and b[1] < a[-2], "each is sent before the other arrives")

    def test_the_manual_shows_current_pictures(self):
        for name, arguments in {
            "finite": "trace cancel-race.trace",
            "unbounded": "degree two-way-sync.types",
            "not-synchronous": "degree pipelined-requests.types",
        }.items():
            self.assertEqual(
                (ROOT / "doc" / "pictures" / f"{name}.svg").read_text(),
                self.draw(*arguments.split()),
            )


class LongDiagrams(ProgramTest):
    def diagram(self, *arguments, stdin):
        done = self.ksync(*arguments, "-", "--mermaid", "-", stdin=stdin, status=(0, 1))
        self.assertLessEqual(len(done.stdout), 50000)
        self.assertIn("shortened to fit Mermaid", done.stdout)
        self.assertIn("the diagram was shortened", done.stderr)
        self.assertEqual(done.stdout.count("    rect "), done.stdout.count("    end\n"))
        return done.stdout

    def test_the_turning_point_and_the_end_are_kept(self):
        a, b = "b!m; b?n; " * 1500, "a?m; a!n; " * 1500
        model = f"a: {a} {{ b!good; end, b!bad; {a} b?never; end }}"
        model += f" b: {b} {{ a?good; end, a?bad; {b} end }}"
        diagram = self.diagram("verify", stdin=model)
        for words in ("1,2. m", ". bad", "12001,12002. n", "waits for never from b"):
            self.assertIn(words, diagram)
        told = [
            int(row) for rows in re.findall(r": ([\d,]+)\. ", diagram) for row in rows.split(",")
        ]
        for first, last in re.findall(r"steps? (\d+)(?: to (\d+))? \w+ left out", diagram):
            told += range(int(first), int(last or first) + 1)
        self.assertEqual(sorted(told), list(range(1, 12003)))

    def test_many_processes(self):
        ring = " ".join(f"p{i}: p{(i + 1) % 1500}?m; p{(i - 1) % 1500}!m; end" for i in range(1500))
        self.assertIn("waits for m from p1\n", self.diagram("verify", stdin=ring))

    def test_long_names(self):
        self.assertIn("#38;...", self.diagram("trace", stdin="p->q!" + "&" * 30000))

    def test_a_cycle_in_a_long_trace(self):
        filler = "p->q!m p->q?m " * 3000
        trace = filler + "p->q!a q->p!b p->q?a q->p!c q->p?b p->q!d q->p?c p->q?d " + filler
        self.assertRegex(self.diagram("trace", stdin=trace), r"rect .*\n.*: 600\d")

    def test_the_title_is_wrapped(self):
        diagram = self.ksync("verify", "order.types", "--mermaid", "-", status=1).stdout
        self.assertIn("    title unspecified-reception\n", diagram)
        lines = re.search(r"Note over p0,p1: (.*)", diagram)[1].split("<br/>")
        self.assertLessEqual(max(map(len, lines)), 32)
        self.assertEqual(
            " ".join(lines), self.answer("verify", "order.types")["faults"][0]["description"]
        )


class Clashes(ProgramTest):
    FILES = {
        "Main.scr": """module Main; import Mid;
            global protocol First(role A, role B) { m() from A to B; }
            global protocol P(role A, role B) { do Mid.Q(A, B); }""",
        "Mid.scr": "module Mid; import Lib; global protocol Q(role A, role B) { do Lib.R(A, B); }",
        "far\udcff/Lib.scr": "module Lib; global protocol R(role A, role B) { m() from A to B; }",
        "a.types": "a: b?m; end",
        "b.types": "b: a?m; end",
        "t.trace": "p->q!m",
        "old": "precious",
    }

    def setUp(self):
        super().setUp()
        (self.folder / "far\udcff").mkdir()
        for name, text in self.FILES.items():
            (self.folder / name).write_text(text)
        self.shell(
            "ln far*/Lib.scr hard; ln -s Mid.scr soft; ln -s . here; ln -s new s1; ln -s s1 s2"
        )

    def shell(self, line):
        command = ["sh", "-c", f'ksync() {{ "$0" "$@"; }}; {line}', KSYNC]
        return subprocess.run(command, cwd=self.folder, capture_output=True, errors="replace")

    def assert_refused(self, line, cause):
        before = sorted(self.folder.iterdir())
        done = self.shell(f"ksync {line}")
        self.assertEqual(done.returncode, 2, line)
        self.assertEqual(done.stderr.count(cause), 1, line)
        self.assertEqual(sorted(self.folder.iterdir()), before, line)
        for name, text in self.FILES.items():
            self.assertEqual((self.folder / name).read_text(), text, line)

    def test_what_was_read(self):
        main = "Main.scr --import-path far*"
        for line in (
            f"verify {main} --protocol P --error B=end --svg new --mermaid Mid.scr",
            f"verify {main} --protocol First --svg soft",
            f"verify {main} --protocol P --error B=end --svg new --mermaid hard",
            f"verify {main} --all-protocols --svg hard",
            f"degree {main} --protocol P --conflict-graph far*/Lib.scr",
            f"convert {main} --protocol P --to fsa -o here/Mid.scr",
            f"convert {main} --protocol P --to fsa --json >>Mid.scr",
            "verify a.types b.types --svg ./b.types",
            "verify a.types - --svg b.types <b.types",
            "verify a.types /dev/stdin --svg b.types <b.types",
            "verify a.types b.types 1<>b.types",
            "trace t.trace --mermaid here/t.trace",
            "automaton prime --alphabet - <t.trace >>t.trace",
        ):
            self.assert_refused(line, "an input")

    def test_what_is_written(self):
        for outputs in (
            "--svg new --mermaid ./new",
            "--svg here/new --conflict-graph $PWD/new",
            "--svg new --mermaid s2",
            "--svg s1 --mermaid s2",
            "--svg old --mermaid here/old",
            "--svg old >>old",
            "--svg - --mermaid old >>old",
            "--svg /dev/stdout >>old",
        ):
            self.assert_refused(f"trace t.trace {outputs}", "cannot share a file")

    def test_what_loses_nothing(self):
        self.assertEqual(self.shell("ksync trace t.trace --svg s2 --mermaid old").returncode, 0)
        self.assertIn("<svg", (self.folder / "new").read_text())
        self.assertIn("sequenceDiagram", (self.folder / "old").read_text())
        self.shell("echo kept >log; ksync convert ?.types --to fsa -o /dev/stdout >>log")
        self.assertRegex((self.folder / "log").read_text(), r"^kept\n\.outputs a")


if __name__ == "__main__":
    main("dot", "xmllint")
