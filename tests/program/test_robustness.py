"""The program damages nothing, keeps to its limits in every phase, and reports errors cleanly."""

import json
import os
import resource
import subprocess

from harness import ENDLESS, KSYNC, MODELS, ProgramTest, main


def limited(kind, value):
    return lambda: resource.setrlimit(kind, (value, value))


class Files(ProgramTest):
    def setUp(self):
        super().setUp()
        self.text = (MODELS / "cancel-race.fsa").read_text()
        self.model = self.folder / "m.fsa"
        self.model.write_text(self.text)

    def test_no_output_replaces_an_input(self):
        (self.folder / "link").symlink_to(self.model)
        for output in (self.model, self.folder / "link"):
            for arguments in ("degree --svg", "safety --conflict-graph", "convert --to scm -o"):
                done = self.ksync(*arguments.split(), output, self.model, status=2)
                self.assertIn("would replace an input", done.stderr)
        with self.model.open() as stdin:
            command = [KSYNC, "degree", "--svg", self.model, "-"]
            self.assertEqual(
                subprocess.run(command, stdin=stdin, capture_output=True).returncode, 2
            )
        self.assertEqual(self.model.read_text(), self.text)

    def test_a_failed_write_leaves_the_old_file(self):
        old = self.folder / "old.svg"
        old.write_text("precious")
        old.chmod(0o640)
        command = [KSYNC, "degree", "--json", "--svg", old, self.model]
        done = subprocess.run(
            command, preexec_fn=limited(resource.RLIMIT_FSIZE, 100), capture_output=True
        )
        self.assertIn("cannot write the file", json.loads(done.stdout)["error"]["message"])
        self.assertEqual((done.returncode, old.read_text()), (2, "precious"))
        self.assertEqual(sorted(self.folder.iterdir()), [self.model, old])
        self.ksync(*command[1:])
        self.assertEqual((old.read_text()[:4], old.stat().st_mode & 0o777), ("<svg", 0o640))


class Errors(ProgramTest):
    def test_escape_characters_never_reach_the_terminal(self):
        for arguments in (
            "\x1b[2J",
            "degree \x1b[2J",
            "degree --\x1b[2J",
            "reach mutex.scm \x1b[2J=\x9b",
        ):
            errors = self.ksync(*arguments.split(), status=2).stderr
            self.assertIn("\\x1b[2J", errors)
            self.assertNotRegex(errors, "[\x1b\x9b]")

    def test_an_error_is_a_json_object_too(self):
        done = self.ksync("degree", "--json", "-", stdin="A: B!m; end", status=2)
        answer = json.loads(done.stdout)
        self.assertEqual(answer["result"], "error")
        self.assertEqual(
            [answer["error"][key] for key in ("file", "line", "column")], ["<stdin>", 1, 4]
        )
        for arguments in ("degree --what --json", "degre --json", "convert mutex.scm --json"):
            self.assertIn("error", json.loads(self.ksync(*arguments.split(), status=2).stdout))

    def test_warnings_change_no_verdict(self):
        model = "A: B!reply; end\nB: { A?reply; end, A?replay; end }"
        expected = {"file": "<stdin>", "line": 2}
        for command in (
            "degree",
            "safety",
            "reach B=end",
            "automaton reachable",
            "convert --to dot",
        ):
            name, *rest = command.split()
            arguments = [name, "-", *rest] if name == "reach" else [name, *rest, "-"]
            (warning,) = self.answer(*arguments, stdin=model, status=0)["warnings"]
            self.assertLessEqual(expected.items(), warning.items())
            done = self.ksync(*arguments, stdin=model)
            self.assertIn("<stdin>:2: warning: 'replay' is never sent", done.stdout + done.stderr)


class Limits(ProgramTest):
    def test_explaining_a_fault_stops_at_the_limit(self):
        n = 60000
        sender = "".join(f"s{i} b ! m s{i + 1}\n" for i in range(n))
        receiver = "".join(f"r{i} tau r{i + 1}\n" for i in range(n)) + f"r{n} a ? m r0\n"
        model = f".outputs a\n{sender}.marking s0\n.end\n.outputs b\n{receiver}.marking r0\n.end"
        answer = self.answer("safety", "-", "--timeout", 1, stdin=model, status=(1, 3))
        self.assertTrue(answer["faults"] or answer["reason"] == "time-limit")

    def test_pictures_stop_at_the_limit(self):
        picture = self.folder / "picture"
        for option, limit in (("--timeout", 0.2), ("--max-memory", "20M")):
            arguments = ["check", "-k", 12000, "two-way-sync.types", "--conflict-graph", picture]
            self.assertIn("limit", self.ksync(*arguments, option, limit, status=3).stderr)
            self.assertFalse(picture.exists())

    def test_a_witness_is_not_repeated_past_the_limit(self):
        answer = self.answer("check", "-k", 10**6, "two-way-sync.types", "--max-memory", "100M")
        self.assertEqual(answer["result"], "no")
        self.assertLess(len(answer["witness"]), 100)

    def test_threads_under_a_limit_on_the_address_space(self):
        if "ASAN_OPTIONS" in os.environ:
            self.skipTest("the sanitizer needs a vast address space")
        done = subprocess.run(
            [KSYNC, "degree", "-", "--json", "--threads", "4"],
            input=ENDLESS.encode(),
            preexec_fn=limited(resource.RLIMIT_AS, 100 << 20),
            capture_output=True,
        )
        self.assertEqual(json.loads(done.stdout)["reason"], "memory-limit")


if __name__ == "__main__":
    main()
