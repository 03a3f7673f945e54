"""Model files on other networks, with excused mail, and under limits on nodes and queues."""

from harness import ProgramTest, main

IN_ORDER = "a: b!x; b!y; end  b: a?x; a?y; end"
REQUEST = "c: s!ask; s?answer; end  s: c?ask; c!answer; end"
ONCE = """
.outputs a .state graph
0 b ! x 1
.marking 0 .end
.outputs b .state graph
0 a ? x 1
1 a ? x twice
.marking 0 .end
"""
TWO_LEFT = "a: b!x; c!y; end  b: end  c: end"


def kinds(answer):
    return {(fault["kind"], fault["process"]) for fault in answer["faults"]}


class Networks(ProgramTest):
    def on(self, network, model, *options):
        return self.answer("verify", "-", "--network", network, *options, stdin=model)

    def test_a_message_that_overtakes_waits_for_its_turn(self):
        answer = self.on("unordered", IN_ORDER)
        self.assertEqual((answer["result"], answer["network"]), ("safe", ["unordered"]))

    def test_reordering_takes_a_wrong_branch(self):
        model = "a: b!x; b!y; end  b: {a?x; a?y; end, a?y; end}"
        self.assertEqual(self.answer("verify", "-", stdin=model)["result"], "safe")
        answer = self.on("unordered", model)
        self.assertEqual(kinds(answer), {("unread-message", "b")})
        taken = [step for step in answer["faults"][0]["steps"] if step["kind"] == "receive"]
        self.assertEqual(
            [(s["message"], s["overtakes"], s["line"]) for s in taken], [("y", True, 1)]
        )
        self.assertEqual(self.on("unordered", model, "--allow-unread-by", "b")["result"], "safe")

    def test_a_loss_starves(self):
        answer = self.on("lossy", REQUEST, "--fault", "starvation")
        self.assertEqual(kinds(answer), {("starvation", "c"), ("starvation", "s")})
        self.assertIn("loss", [step["kind"] for step in answer["faults"][0]["steps"]])
        self.assertEqual(self.on("lossy", REQUEST, "--final", "s")["faults"][0]["process"], "c")

    def test_a_duplicate_reaches_an_error_state(self):
        options = "--final", "b=1", "--error", "b=twice"
        self.assertEqual(self.on("unordered", ONCE, *options)["result"], "safe")
        fault = self.on("duplicating", ONCE, *options)["faults"][0]
        self.assertEqual((fault["kind"], fault["steps"][-1]["kind"]), ("bad-state", "duplicate"))

    def test_a_process_that_keeps_receiving_does_not_starve(self):
        sink = "a: rec t. b!x; t  b: rec t. a?x; t"
        self.assertEqual(self.on("duplicating", sink)["result"], "safe")
        self.assertEqual(
            kinds(self.on("duplicating", "a: b!x; end  b: rec t. a?x; t")), {("starvation", "b")}
        )

    def test_the_bad_states_of_a_file_count(self):
        self.assertIn(
            ("bad-state", None),
            kinds(self.answer("verify", "call-glare.scm", "--network=unordered")),
        )

    def test_scribble_over_udp(self):
        answer = self.answer("verify", "payment.scr", "--network=unordered,lossy,duplicating")
        self.assertIn("starvation", {kind for kind, _ in kinds(answer)})
        self.assertIn("not checked that roles follow", " ".join(answer["notes"]))

    def test_what_cannot_be_asked_is_refused_by_name(self):
        shared = """scm s: nb_channels = 1; parameters: int m;
            automaton a: initial: 0 state 0: to 1: when true, 0 ! m; state 1:
            automaton b: initial: 0 state 0: to 1: when true, 0 ? m; state 1:
            automaton c: initial: 0 state 0: to 1: when true, 0 ? m; state 1:"""
        for command, model, cause in (
            ("verify --network lossy --capacity 1", REQUEST, "capacities cannot handle"),
            ("verify --network unordered", shared, "several readers"),
            ("verify --network lossy,slow", REQUEST, "not 'slow'"),
            ("verify --network lossy,", REQUEST, "not ''"),
            ("degree --network lossy", REQUEST, "--network does not apply"),
            ("convert --to fsa --network lossy", REQUEST, "--network does not apply"),
        ):
            with self.subTest(command):
                self.assertIn(
                    cause, self.ksync(*command.split(), "-", stdin=model, status=2).stderr
                )


class Excuses(ProgramTest):
    def test_only_the_named_mail_may_stay(self):
        for command, good in (("verify", "safe"), ("safety", "safe"), ("capacity", "finite")):
            with self.subTest(command):
                one = self.answer(command, "-", "--allow-unread-by=b", stdin=TWO_LEFT)
                self.assertEqual({process for _, process in kinds(one)}, {"c"})
                self.assertIn(("orphan-message", "c"), kinds(one))
                both = "--allow-unread-by=b", "--allow-unread-by=c"
                self.assertEqual(self.answer(command, "-", *both, stdin=TWO_LEFT)["result"], good)

    def test_safe_says_that_some_mail_stays(self):
        done = self.ksync("verify", "-", "--allow-unread-by=b", stdin="a: b!x; end  b: end")
        self.assertIn("but for the mail that is allowed", done.stdout.splitlines()[0])

    def test_an_unknown_name_gets_a_suggestion(self):
        for more in ((), ("--network=lossy",)):
            error = self.answer_with_error("verify", "order.types", "--allow-unread-by=shpo", *more)
            self.assertRegex(error["message"], "no process 'shpo'.*did you mean 'shop'")

    def test_abbreviations_of_release_1_2_stay(self):
        self.ksync("verify", "-", "--allow", "--max", "1G", stdin=TWO_LEFT, status=0)


class Limits(ProgramTest):
    def test_a_limit_on_nodes_does_not_depend_on_time(self):
        for command in ("verify", "capacity", "degree", "verify --network=unordered"):
            with self.subTest(command):
                asked = *command.split(), "gossip-ring.types", "--plain", "--max-nodes=20"
                first, second = self.answer(*asked, status=3), self.answer(*asked, status=3)
                self.assertEqual(first["reason"], "node-limit")
                self.assertEqual(first["statistics"]["nodes"], second["statistics"]["nodes"])

    def test_a_fault_beyond_the_limit_on_queues_is_unknown(self):
        for command in ("verify", "safety", "capacity"):
            with self.subTest(command):
                cut = self.answer(command, "deep-batch.fsa", "--max-queue=5", status=3)
                self.assertEqual(cut["reason"], "queue-limit")
        self.answer("verify", "deep-batch.fsa", "--max-queue=12", status=1)

    def test_a_proof_stands_under_a_limit_on_queues(self):
        self.answer(
            "verify", "-", "--max-queue=1", stdin="a: rec t. b!x; t  b: rec t. a?x; t", status=0
        )


main()
