"""Off-protocol executions, against a plain reading of the definition on random protocols."""

import os
import random
from collections import Counter

from harness import ProgramTest, main

ROLES = "ABCD"
LONGEST = 8


def random_block(dice, depth, variables, directed, first=None):
    """A list of ("message", p, q, m), ("choice", p, blocks), ("rec", x, block), ("continue", x)."""
    block = [first] if first else []
    for _ in range(dice.randint(not first, 2)):
        p, q = dice.sample(ROLES[: dice.choice((2, 3, 4))], 2)
        roll = dice.random() if depth else 1
        if roll < 0.4:
            starts = [("message", p, dice.choice([q, q, *ROLES.replace(p, "")]), m) for m in "ab"]
            starts = [s if directed or dice.random() < 0.5 else None for s in starts]
            rest = random_block(dice, 0, [], directed) if dice.random() < 0.5 else []
            branches = [random_block(dice, depth - 1, variables, directed, s) for s in starts]
            block.append(
                ("choice", p, [b if b[-1][0] == "continue" else b + rest for b in branches])
            )
        elif roll < 0.6:
            name = f"X{len(variables)}"
            start = ("message", p, q, dice.choice("ab")) if directed else None
            block.append(
                ("rec", name, random_block(dice, depth - 1, [*variables, name], directed, start))
            )
        else:
            block.append(("message", p, q, dice.choice("ab")))
    if variables and dice.random() < 0.5:
        block.append(("continue", dice.choice([variables[-1], *variables])))
    return block


def spell(block):
    forms = {
        "message": lambda p, q, m: f"{m}() from {p} to {q};",
        "choice": lambda p, bs: f"choice at {p} " + " or ".join(f"{{ {spell(b)} }}" for b in bs),
        "rec": lambda x, body: f"rec {x} {{ {spell(body)} }}",
        "continue": lambda x: f"continue {x};",
    }
    return "\n".join(forms[kind](*rest) for kind, *rest in block)


class Runs:
    """The protocol as a graph. An edge has an event or None; `after` leads past an endless loop."""

    def __init__(self, block):
        self.edges, self.after, self.recs = [[], []], {}, []
        self.edges[0].append((None, self.add(block, 1, {})))
        for head, end in self.recs:
            inside = self.reach(head, True)
            if all(head in self.reach(node, True) for node in inside):
                everything = set().union(*(self.reach(node, False) for node in inside))
                parts = {e[0] for node in everything for e, _ in self.edges[node] if e}
                if not any(o in inside and o < head for o, _ in self.recs):
                    self.after[head] = (parts, end)

    def node(self, *edges):
        self.edges.append(list(edges))
        return len(self.edges) - 1

    def add(self, block, end, bound):
        for kind, *rest in reversed(block):
            if kind == "message":
                p, q, m = rest
                end = self.node(((p, "!", q, m), self.node(((q, "?", p, m), end))))
            elif kind == "choice":
                end = self.node(*[(None, self.add(b, end, bound)) for b in rest[1]])
            elif kind == "rec":
                head = self.node()
                self.edges[head].append((None, self.add(rest[1], end, bound | {rest[0]: head})))
                self.recs.append((head, end))
                end = head
            else:
                end = bound[rest[0]]
        return end

    def reach(self, start, past_loops):
        seen, todo = {start}, [start]
        while todo:
            node = todo.pop()
            skips = past_loops and node in self.after
            ahead = {self.after[node][1]} if skips else {to for _, to in self.edges[node]}
            todo += ahead - seen
            seen |= ahead
        return seen

    def fit(self, lines):
        """Whether one run has each role's events as a prefix of its view."""
        seen, todo = set(), [(0, tuple(lines))]
        while todo:
            node, left = state = todo.pop()
            if not any(left):
                return True
            if state in seen:
                continue
            seen.add(state)
            if node in self.after and not any(left[ROLES.index(r)] for r in self.after[node][0]):
                todo.append((self.after[node][1], left))
            for event, to in self.edges[node]:
                i = ROLES.index(event[0]) if event else 0
                if not event or not left[i]:
                    todo.append((to, left))
                elif left[i][0] == event:
                    todo.append((to, (*left[:i], left[i][1:], *left[i + 1 :])))
        return False

    def can_be_left(self):
        """A role does whatever its own view allows. None if executions of LONGEST do not tell."""
        events = sorted({event for edges in self.edges for event, _ in edges if event})
        level, offers = {((),) * len(ROLES)}, {}
        for _ in range(LONGEST):
            following = set()
            for lines in level:
                for event in events:
                    i = ROLES.index(event[0])
                    line = lines[i] + (event,)
                    if line not in offers:
                        offers[line] = self.fit([line * (r == event[0]) for r in ROLES])
                    if offers[line] and is_delivered(event, lines):
                        following.add((*lines[:i], line, *lines[i + 1 :]))
            if not all(map(self.fit, following)):
                return True
            if not following or len(following) > 400:
                return None if following else False
            level = following
        return None


def is_delivered(event, lines):
    role, mark, peer, message = event
    sent = [e[3] for e in lines[ROLES.index(peer)] if e[1:3] == ("!", role)]
    taken = sum(e[1:3] == ("?", peer) for e in lines[ROLES.index(role)])
    return mark == "!" or sent[taken : taken + 1] == [message]


class Following(ProgramTest):
    def check_witness(self, runs, fault):
        lines = [()] * len(ROLES)
        for step in fault["witness"]:
            ends = (
                (step["from"], "!", step["to"])
                if step["kind"] == "send"
                else (step["to"], "?", step["from"])
            )
            event = (*ends, step["message"])
            self.assertTrue(is_delivered(event, lines))
            lines[ROLES.index(event[0])] += (event,)
        self.assertFalse(runs.fit(lines))
        for role, line in zip(ROLES, lines):
            self.assertTrue(runs.fit([line * (r == role) for r in ROLES]))

    def test_random_protocols(self):
        first = int(os.environ.get("KSYNC_TEST_SEED", 0))
        count = int(os.environ.get("KSYNC_TEST_SYSTEMS", 600))
        tally = Counter()
        for seed in range(first, first + count):
            directed = seed % 2
            block = random_block(random.Random(seed), 2 + seed % 3 // 2, [], directed)
            model = (
                f"global protocol P({', '.join('role ' + r for r in ROLES)}) {{\n{spell(block)} }}"
            )
            with self.subTest(model, seed=seed):
                runs = Runs(block)
                answer = self.answer("verify", "-", "--timeout", 2, stdin=model)
                kind = answer["kinds"]["off-protocol"]
                tally[kind["occurs"], kind["engine"]] += 1
                if kind["occurs"] == "yes":
                    self.check_witness(runs, answer["faults"][0])
                    self.assertIn("choice", answer["faults"][0])
                else:
                    self.assertFalse(runs.can_be_left())
                if directed and not runs.after:
                    self.assertEqual(kind["engine"], "machines")
        print(tally)
        self.assertGreater(min(tally["yes", "machines"], tally["no", "machines"]), count / 8)

    def test_the_explanation(self):
        text = self.ksync("verify", "payment.scr", status=1).stdout
        self.assertIn("Bank cannot know the choice of Judge on line 3", text)
        (fault,) = self.answer("verify", "payment.scr")["faults"]
        self.assertEqual(fault["choice"], {"role": "Judge", "file": "payment.scr", "line": 3})
        self.assertIn(
            "cannot know", self.ksync("verify", "payment.scr", "--svg=-", status=1).stdout
        )
        self.ksync("verify", "payment.scr", "--machines-only", status=0)

    def test_no_capacity_makes_it_safe(self):
        text = self.ksync("capacity", "payment.scr", status=1).stdout
        self.assertRegex(text, "^unsafe: found off-protocol")
        answer = self.answer("capacity", "payment.scr", status=1)
        self.assertEqual((answer["result"], answer["needs"]), ("unsafe", None))
        self.assertEqual([fault["kind"] for fault in answer["faults"]], ["off-protocol"])
        self.ksync("capacity", "payment.scr", "--all-protocols", status=1)
        unchecked = self.ksync("capacity", "payment.scr", "--machines-only").stdout
        self.assertRegex(unchecked, "^needs 0: nothing gets stuck.*were not shown to follow")
        model = "global protocol P(role A, role B) { m() from A to B; }"
        followed = self.ksync("capacity", "-", stdin=model).stdout
        self.assertRegex(followed, "^needs 0: safe.*which the roles follow")

    def test_the_queues_of_the_question_count(self):
        model = """global protocol P(role A, role B, role C) {
            choice at A { x() from A to C; go() from A to B; y() from B to C; }
            or { stop() from A to B; y() from B to C; ok() from C to A; x() from A to C; } }"""
        for options, occurs in (
            ((), "yes"),
            (("--queues=mailboxes",), "no"),
            (("--capacity=0",), "no"),
        ):
            answer = self.answer("verify", "-", *options, stdin=model)
            self.assertEqual(answer["kinds"]["off-protocol"]["occurs"], occurs)

    def test_what_is_not_shown_gets_a_warning(self):
        model = """global protocol P(role A, role B, role C, role D) { rec X {
            choice at A { m() from A to B; n() from C to D; continue X; }
            or { n() from C to D; k() from A to B; continue X; } } }"""
        answer = self.answer("verify", "-", stdin=model, status=0)
        self.assertEqual(answer["kinds"]["off-protocol"]["occurs"], "unknown")
        self.assertIn("was not shown", answer["warnings"][0]["message"])
        self.assertNotIn("safe", self.ksync("capacity", "-", stdin=model).stdout.split("\n")[0])


if __name__ == "__main__":
    main()
