"""SVG and DOT are well formed, and names come out of them as text."""

import re
import subprocess
from xml.etree import ElementTree

from harness import ROOT, ProgramTest, main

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


if __name__ == "__main__":
    main("dot", "xmllint")
