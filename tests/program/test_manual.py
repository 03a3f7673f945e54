"""The models, commands, outputs and pictures in the README and the manual are real."""

import re
import shlex

from harness import MODELS, ROOT, ProgramTest, main

PAGES = [ROOT / "README.md", *sorted((ROOT / "doc").rglob("*.md"))]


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
            printed = self.ksync(*arguments, status=(0, 1)).stdout
            self.assertRegex(
                printed, "(?s)^" + re.escape(output).replace(re.escape("[...]\n"), ".*") + "$"
            )
        for picture in self.folder.iterdir():
            self.assertEqual(
                picture.read_text(), (ROOT / "doc/pictures" / picture.name).read_text()
            )

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for link in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / link).exists(), (page, link))


if __name__ == "__main__":
    main()
