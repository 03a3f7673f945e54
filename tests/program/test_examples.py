"""The example models and C programs do what their comments say."""

import os
import subprocess
from pathlib import Path

from harness import MODELS, ProgramTest, example_models, main

EXPECTED = {
    "call-glare.scm": (2, "safe"),
    "cancel-race.fsa": (2, "safe"),
    "deep-batch.fsa": (24, "unspecified-reception"),
    "filter-bypass.types": (1, "unspecified-reception"),
    "gossip-ring.types": (6, "safe"),
    "lock-order.fsa": (1, "deadlock"),
    "lost-goodbye.fsa": (1, "orphan-message"),
    "mutex.scm": (1, "safe"),
    "pipelined-requests.types": ("not-synchronous", "safe"),
    "order.types": (1, "unspecified-reception"),
    "order-half-mended.types": (1, "orphan-message"),
    "order-mended.types": (2, "safe"),
    "login.scr": (1, "safe"),
    "payment.scr": (1, "safe"),
    "payment-mended.scr": (1, "safe"),
    "workers.ctx": (1, "safe"),
    "request-reply.fsa": (1, "safe"),
    "two-way-sync.types": ("unbounded", "safe"),
}


class Examples(ProgramTest):
    def results(self, model):
        degree, safety = (self.answer(c, "-", stdin=model) for c in ("degree", "safety"))
        faults = ",".join(fault["kind"] for fault in safety["faults"])
        return degree["degree"] or degree["result"], faults or safety["result"]

    def test_models_have_their_results_in_every_format(self):
        for path in example_models():
            converted = [self.ksync("convert", "--to", to, path).stdout for to in ("fsa", "scm")]
            for model in (path.read_text(), *converted):
                self.assertEqual(self.results(model), EXPECTED[path.name], path)

    def test_c_programs(self):
        for name, expected in {
            "automata": "leaves S[q]={p}\ndegree 3\n",
            "capacity": "left:right needs 0\nright:left needs 2\n",
            "chart": "degree 2\nexchange of 2\nexchange of 1\n"
            "RS edge from message 0 to message 4\n",
            "degree": "finite 2\n",
            "exchange": "prime: 1, P-graph: 0:S{p,q}R{p,q}, reachable: yes\n",
            "program": "teller fails in state votes=3: more votes than voters\n",
            "verify": "server waits in state open for hello from client\n"
            "  client goes to open\n  server goes to open\n",
        }.items():
            command = [Path(os.environ["KSYNC_EXAMPLES"]) / name, MODELS / "cancel-race.fsa"]
            output = subprocess.check_output(command, text=True)
            self.assertEqual(output[-len(expected) :], expected)

    def test_paxos_is_linearizable_but_for_its_mistake(self):
        program = Path(os.environ["KSYNC_EXAMPLES"]) / "paxos"
        right = subprocess.check_output([program, "2"], text=True)
        self.assertRegex(right, r"(?i)\bsafe")
        self.assertIn("a value is read", right)
        wrong = subprocess.check_output([program, "2", "mistake"], text=True)
        self.assertIn("not linearizable", wrong)
        self.assertEqual(subprocess.run([program, "9"], capture_output=True).returncode, 2)

    def test_the_readme_program_stops_at_an_error(self):
        program = Path(os.environ["KSYNC_EXAMPLES"]) / "degree"
        done = subprocess.run([program, "no such file"], capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertNotIn("line", done.stderr)


if __name__ == "__main__":
    main()
