"""Spin, run on our Promela, agrees with us on reachable states, and on halts at exact sizes."""

import itertools
import random
import re
import shutil
import subprocess

from harness import MODELS, ProgramTest, example_models, main
from test_outputs import MODEL, P, Q
from test_sizing import CHOOSER

# Compiling the verifiers takes longer than running them, and tcc is the quickest at it.
COMPILER = "tcc" if shutil.which("tcc") else "cc"


def random_model(seed):
    """Each process does its part of a random exchange, with a few more moves."""
    dice = random.Random(seed)
    lines = {p: [] for p in range(3)}
    for _ in range(5):
        sender, receiver = dice.sample(range(3), 2)
        lines[sender].insert(dice.randint(0, len(lines[sender])) // 2, f"{receiver} ! m")
        lines[receiver].append(f"{sender} ? m")
    text = ""
    for actions in lines.values():
        moves = [f"s{i} {action} s{i + 1}" for i, action in enumerate(actions)]
        for i in range(len(actions) - 1):
            if dice.random() < 0.4:
                moves += [f"s{i} {actions[i + 1]} t{i}", f"t{i} {actions[i]} s{i + 2}"]
        trait = dice.choice(["", "", ".select s0", ".decide s0"])
        text += "\n".join([".outputs", *moves, ".marking s0", trait, ".end\n"])
    return text


class Spin(ProgramTest):
    def pan(self, promela, *flags, halts=False):
        (self.folder / "model.pml").write_text(promela)
        for command in (
            ["spin", "-a", "model.pml"],
            [COMPILER, "-w", "-DSAFETY", *flags, "-o", "pan", "pan.c"],
        ):
            subprocess.run(command, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)
        output = subprocess.run(
            ["./pan", "-q" if halts else "-E", "-n", "-w18", "-m100000"],
            cwd=self.folder,
            capture_output=True,
            text=True,
        ).stdout
        self.assertRegex(output, r"errors: \d")
        self.assertNotIn("depth too small", output)
        return output

    def spin_reaches(self, model, size, *target):
        promela = self.ksync(
            "convert", "--to", "promela", "--mailbox-size", size, "-", *target, stdin=model
        ).stdout
        return "assertion violated" in self.pan(promela)

    def states_that_spin_visits(self, path, size):
        """One run that reports every pair of states, through a monitor with a branch for each."""
        promela = self.ksync("convert", "--to", "promela", "--mailbox-size", size, path).stdout
        promela = promela.split("active proctype monitor")[0]
        processes = []
        for body in promela.split("active proctype ")[1:3]:
            proctype, name = re.match(r"(\w+)\(\) \{ /\* (.*) \*/", body).groups()
            labels = re.findall(r"^(\w+): /\* (.*) \*/", body, re.M)
            processes.append(
                [(f"{proctype}@{label}", f"{name}={state}") for label, state in labels]
            )
        pairs = list(itertools.product(*processes))
        branches = "".join(
            f':: {a} && {b} -> c_code {{ printf("SEEN {i}\\n"); }}\n'
            for i, ((a, _), (b, _)) in enumerate(pairs)
        )
        output = self.pan(
            f"{promela}active proctype monitor() {{ if\n{branches}fi }}\n", "-DNOREDUCE"
        )
        seen = {int(number) for number in re.findall(r"SEEN (\d+)", output)}
        return {(a, b): i in seen for i, ((_, a), (_, b)) in enumerate(pairs)}

    def test_every_pair_of_states_of_two_processes_in_every_example(self):
        outcomes = set()
        for path in example_models():
            visited = self.states_that_spin_visits(path, 13 if path.name == "deep-batch.fsa" else 6)
            for target, seen in visited.items():
                result = self.answer("reach", path, *target)["result"]
                outcomes.add(result)
                if result != "unknown":
                    self.assertEqual(result == "yes", seen, (path.name, target))
        self.assertLessEqual({"yes", "no"}, outcomes)

    def test_halts_at_exact_sizes(self):
        models = [CHOOSER.format(""), CHOOSER.format(".select s"), *map(random_model, range(10))]
        outcomes = []
        for (i, model), size in itertools.product(enumerate(models), (0, 1, 2)):
            options = ("-", "--queues", "mailboxes" if i % 3 == 2 else "pairs", "--capacity", size)
            promela = self.ksync("convert", "--to", "promela", *options, stdin=model).stdout
            outcomes.append("errors: 0" in self.pan(promela, halts=True))
            # Without loops, every fault ends in a halt.
            answer = self.answer("verify", *options, stdin=model)
            self.assertEqual(answer["result"] == "safe", outcomes[-1], (model, size))
        self.assertGreater(min(outcomes.count(True), outcomes.count(False)), 8)

    def test_bad_states_become_assertions(self):
        self.assertTrue(self.spin_reaches((MODELS / "call-glare.scm").read_text(), 2))
        self.assertFalse(self.spin_reaches((MODELS / "mutex.scm").read_text(), 4))

    def test_a_fault_beyond_ten_messages(self):
        model = (MODELS / "deep-batch.fsa").read_text()
        self.assertFalse(self.spin_reaches(model, 10, "east=full"))
        self.assertTrue(self.spin_reaches(model, 12, "east=full"))
        (fault,) = self.answer("safety", "deep-batch.fsa", status=1)["faults"]
        self.assertEqual(fault["states"]["east"], "full")

    def test_awkward_names_and_silent_loops(self):
        self.assertTrue(self.spin_reaches(MODEL, 1, f"{P}=u", f"{Q}=t"))
        self.assertTrue(
            self.spin_reaches(
                ".outputs if\ndo tau do\ndo tau od\nod tau do\n.marking do\n.end", 1, "if=od"
            )
        )


if __name__ == "__main__":
    main("spin", "cc")
