"""The models, commands, outputs and pictures in the README and the manual are real."""

import re
import shlex

from harness import MODELS, ROOT, ProgramTest, main

PAGES = [ROOT / "README.md", *sorted((ROOT / "doc").rglob("*.md"))]


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


class Manual(ProgramTest):
    def test_models_are_those_of_the_examples(self):
        shown = [
            pair
            for page in PAGES
            for pair in re.findall(r"`(\S+)`[^`]*:\n\n```text\n(.*?)```", page.read_text(), re.S)
        ]
        self.assertGreater(len(shown), 2)
        for name, text in shown:
            self.assertEqual(text, (MODELS / name).read_text())

    def test_commands_print_what_is_shown(self):
        blocks = [
            b for page in PAGES for b in re.findall(r"```console\n(.*?)```", page.read_text(), re.S)
        ]
        runs = [
            run
            for block in blocks
            for run in re.findall(r"^\$ ksync (.*)\n((?:(?!\$ ).*\n)*)", block, re.M)
        ]
        self.assertGreater(len(runs), 3)
        for command, output in runs:
            arguments = [self.folder / a if a.endswith(".svg") else a for a in shlex.split(command)]
            printed = self.ksync(*arguments, status=(0, 1, 3)).stdout
            self.assertRegex(
                printed, "(?s)^" + re.escape(output).replace(re.escape("[...]\n"), ".*") + "$"
            )
        for picture in self.folder.iterdir():
            self.assertEqual(
                picture.read_text(), (ROOT / "doc/pictures" / picture.name).read_text()
            )

    def test_the_man_page_has_a_working_example_of_every_option(self):
        source = (ROOT / "doc" / "ksync.1").read_text().split(".SH EXAMPLES")[1]
        text = source.replace("\\-", "-").replace("\\(aq", "'").replace("\\e\n", "")
        examples = [shlex.split(line) for line in re.findall(r"^ksync (.*)", text, re.M)]
        offered = set()
        for command in {example[0] for example in examples}:
            offered.update(re.findall(r"--[a-z-]+", self.ksync(command, "--help").stdout))
        self.assertEqual(offered - {word for example in examples for word in example}, {"--help"})
        for example in examples:
            arguments = [self.folder / a if a.endswith(".pml") else a for a in example]
            self.ksync(*arguments, status=(0, 1, 3))

    def test_each_example_of_a_fault_has_that_fault(self):
        page = (ROOT / "doc" / "concepts.md").read_text()
        rows = re.findall(r"^\| ([a-z-]+) \|.*\| `(\S+)` \|$", page, re.M)
        self.assertEqual(len(rows), 7)
        for kind, model in rows:
            self.assertIn(kind, [fault["kind"] for fault in self.answer("verify", model)["faults"]])

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), (page, path))
                if anchor:
                    self.assertIn(anchor, anchors_of(target), page)


if __name__ == "__main__":
    main()
