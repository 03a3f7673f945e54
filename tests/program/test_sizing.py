"""Capacities and error states, as the program takes and explains them."""

from harness import ProgramTest, families, main

BYPASS = "filter-bypass.types"
ECHO = """
client: rec w . { server!piece; w, server!done; rec r . { server?piece; r, server?done; end } }
server: rec s . { client?piece; client!piece; s, client?done; client!done; end }"""
LATE_RESULT = "a: b!start; { b?result; end, end }  b: a?start; a!result; end"
CHOOSER = """
.outputs chooser
s a ! go t  s b ! go u  t b ! go v  u a ! go v
.marking s {}
.end
.outputs a
s chooser ? go t  t b ! ready u
.marking s
.end
.outputs b
s a ? ready t  t chooser ? go u
.marking s
.end
"""


class Sizing(ProgramTest):
    def verdict(self, model, *options):
        return self.answer("verify", "-", *options, stdin=model)["result"]

    def test_the_table_and_the_hang_at_one_less(self):
        answer = self.answer("capacity", BYPASS, status=0)
        self.assertEqual((answer["needs"], answer["needs_at_least"]), (2, 2))
        sizes = {row["queue"]: (row["needs"], row["peak"]) for row in answer["per_queue"]}
        self.assertEqual(sizes.pop("camera:mixer"), (2, "unbounded"))
        self.assertEqual(set(sizes.values()), {(0, "unbounded")})
        blocked = {"process": "camera", "message": "row", "queue": "camera:mixer"}
        self.assertEqual(answer["faults"][0]["blocked"], [blocked])
        self.assertTrue(all(e["repeatable"] for e in answer["per_queue"][0]["growth"]["witness"]))
        picture = self.ksync("capacity", BYPASS, "--svg", "-").stdout
        self.assertIn("row (full)", picture)

    def test_the_sizes_can_be_copied(self):
        (line,) = (x for x in self.ksync("capacity", BYPASS).stdout.split("\n") if "--cap" in x)
        self.ksync("verify", BYPASS, *line.split(), status=0)

    def test_no_size_is_enough(self):
        answer = self.answer("capacity", "-", stdin=ECHO, status=1)
        self.assertEqual((answer["result"], answer["needs"]), ("infinite", None))
        self.assertTrue(any(event.get("repeatable") for event in answer["faults"][0]["witness"]))

    def test_a_limit_gives_a_lower_bound(self):
        model = families.fsa("roll-call", 40)
        answer = self.answer("capacity", "-", "--timeout", 0.1, stdin=model, status=3)
        self.assertEqual((answer["needs"], answer["reason"]), (None, "time-limit"))

    def test_a_larger_size_can_fail(self):
        model = "a: { b!bye; end, b?bye; end }  b: { a!bye; end, a?bye; end }"
        verdicts = [self.verdict(model, "--capacity", size) for size in ("0", "0+", "1")]
        self.assertEqual(verdicts, ["safe", "unsafe", "unsafe"])
        self.assertEqual(self.answer("capacity", "-", stdin=model, status=1)["result"], "unsafe")

    def test_who_chooses(self):
        self.assertEqual(self.verdict(CHOOSER.format(""), "--capacity", 0), "unsafe")
        self.assertEqual(self.verdict(CHOOSER.format(".select s"), "--capacity", 0), "safe")

    def test_a_final_state_that_selects_may_rest(self):
        model = (
            ".outputs a\ns b ! x s  s b ? y s\n.marking s {}\n.end\n.outputs b\n.marking s\n.end"
        )
        self.assertEqual(self.verdict(model.format(".final s"), "--capacity", 0), "safe")
        self.assertEqual(self.verdict(model.format(""), "--capacity", 0), "unsafe")

    def test_later_sizes_override_earlier_ones_and_the_file(self):
        model = CHOOSER.format("") + ".capacity 0 chooser:a=3"
        answer = self.answer("verify", "-", "--capacity=b=5", "--capacity=a:b=1+", stdin=model)
        self.assertEqual(answer["capacities"], {"chooser:a": "3", "chooser:b": "5", "a:b": "1+"})
        self.assertEqual(self.answer("reach", "-", "b=u", stdin=model)["queues"], "pairs")
        written = self.ksync("convert", "--to", "fsa", "-", stdin=model).stdout
        self.assertEqual(self.verdict(written), "unsafe")

    def test_reach_minds_the_room(self):
        target = ("reach", "deep-batch.fsa", "east=full", "--capacity")
        self.assertEqual([self.answer(*target, n)["result"] for n in (10, 12)], ["no", "yes"])

    def test_unread_messages_can_be_allowed(self):
        self.assertEqual(self.answer("capacity", "-", stdin=LATE_RESULT)["result"], "unsafe")
        answer = self.answer("capacity", "-", "--allow-unread", stdin=LATE_RESULT, status=0)
        self.assertEqual(answer["needs"], 1)

    def test_error_states(self):
        for model, options in ((".error u", ()), ("", ("--error", "chooser=u"))):
            answer = self.answer("verify", "-", *options, stdin=CHOOSER.format(model), status=1)
            (fault,) = answer["faults"]
            self.assertEqual((fault["kind"], fault["process"]), ("bad-state", "chooser"))

    def test_plain_verify_says_what_it_assumed(self):
        text = self.ksync("verify", BYPASS).stdout
        self.assertIn("if the queues never fill", text.split("\n")[0])
        self.assertIn("ksync capacity", text)
        self.assertIn("ignored", self.ksync("degree", BYPASS, "--capacity", 1).stdout)

    def test_mistakes_are_named(self):
        for capacity, expected in {
            "camera:mixr=1": "'camera:mixr'; did you mean 'camera:mixer'",
            "mixer:camera=1": "did you mean 'camera:mixer'",
            "-1": "'-1' is no size",
            "camera:mixer=": "is no size",
            "99999999999": "is no size",
        }.items():
            error = self.answer_with_error("verify", BYPASS, f"--capacity={capacity}")
            self.assertIn(expected, error["message"])
        error = self.answer_with_error("verify", "-", stdin=CHOOSER.format("") + ".capacity c=1")
        self.assertEqual(error["line"], 14)

    def test_large_families(self):
        for name, size, needs in (("burst", 64, 64), ("commit", 30, 0), ("ring", 100, 1)):
            answer = self.answer("capacity", "-", stdin=families.fsa(name, size), status=0)
            self.assertEqual(answer["needs"], needs)


if __name__ == "__main__":
    main()
