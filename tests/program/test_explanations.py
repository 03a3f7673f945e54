"""What an explanation marks, what its picture shows, and what an unknown says."""

from xml.etree import ElementTree

from harness import ENDLESS, ProgramTest, main

DENIED = """global protocol P(role User, role App, role Auth) {
  login() from User to App;
  redirect() from App to User;
  credentials() from User to Auth;
  choice at Auth { code() from Auth to User;
                   code() from User to App; }
  or { denied() from Auth to User; }
}"""
LOSSY = """nb_channels = 1 ; lossy : 0
automaton a : initial : 0 state 0 : to 1 : when true , 0 ! msg ;
automaton b : initial : 0 state 0 : to 1 : when true , 0 ? msg ;"""


class Explanations(ProgramTest):
    def fault(self, model):
        return self.answer("verify", "-", stdin=model, status=1)["faults"][0]

    def parts(self, model, kind):
        picture = self.ksync("verify", "-", "--svg", "-", stdin=model, status=1).stdout
        return [
            part for part in ElementTree.fromstring(picture).iter() if part.get("class") == kind
        ]

    def test_the_mark_is_on_the_step_that_makes_the_fault_certain(self):
        fault = self.fault(DENIED)
        self.assertEqual({e["message"] for e in fault["witness"] if "offending" in e}, {"denied"})
        (step,) = [step for step in fault["steps"] if "turning_point" in step]
        self.assertEqual((step["process"], step["line"]), ("Auth", 7))
        self.assertEqual(fault["state_lines"], {"App": 6})
        self.assertIn("App waits in state 2 (line 6)", fault["description"])

    def test_a_later_choice_that_changes_nothing_is_not_marked(self):
        fault = self.fault(
            "a: { b!go; c!x; d!z; end, c!stop; end }  b: a?go; end\n"
            "c: { a?x; end, a?stop; { d!left; end, d!right; d!left; end } }\n"
            "d: { a?z; end, c?left; end, c?right; c?left; end }"
        )
        marked = [step["message"] for step in fault["steps"] if "turning_point" in step]
        self.assertEqual(marked, ["stop"])

    def test_every_process_at_fault_is_marked(self):
        closing = "{0}: {{ {1}!fin; {1}?ack; end, {1}?fin; {1}!ack; end }}\n"
        fault = self.fault(closing.format("a", "b") + closing.format("b", "a"))
        self.assertEqual(fault["at_fault"], ["a", "b"])
        self.assertEqual(sum("offending" in event for event in fault["witness"]), 2)

    def test_a_picture_has_numbered_steps_and_no_bands(self):
        self.assertEqual([part.text for part in self.parts(DENIED, "step")][-1], "7,8")
        self.assertEqual(self.parts(DENIED, "band"), [])
        self.assertEqual(len(self.parts(DENIED, "turning-point")), 1)

    def test_a_loss_is_drawn(self):
        self.assertEqual(len(self.parts(LOSSY, "loss")), 1)
        picture = self.ksync("verify", "-", "--svg", "-", stdin=LOSSY, status=1).stdout
        self.assertNotIn("no message is sent", picture)

    def test_a_message_to_oneself_comes_back(self):
        model = "p: p!timeout; q!request; end  q: p?request; end"
        path = self.parts(model, "message")[0].get("d")
        start, end = int(path[1:].split()[0]), int(path.rsplit("H", 1)[1])
        self.assertIn(end - start, range(10))

    def test_the_verdict_names_the_queues_of_verify_where_they_matter(self):
        model = "a: b!x; c!go; end  c: a?go; b!y; end  b: { a?x; c?y; end, c?y; a?x; b!oops; end }"
        for command, mentioned in (
            (["reach", "-", "b=3"], True),
            (["degree", "-"], True),
            (["reach", "-", "b=3", "--queues", "mailboxes"], False),
        ):
            line = self.ksync(*command, stdin=model, status=(0, 1)).stdout.splitlines()[0]
            self.assertEqual("'verify' uses pairs" in line, mentioned, line)

    def test_an_unknown_says_how_far_it_got_and_what_to_try(self):
        answer = self.answer("verify", "-", "--max-memory", "8M", stdin=ENDLESS, status=3)
        self.assertGreater(answer["searched_depth"], 1)
        self.assertIn("--max-memory", answer["advice"][0])
        text = self.ksync("degree", "-", "--timeout", "0.1", stdin=ENDLESS, status=3).stdout
        self.assertRegex(text, r"(?s)stored \d+ nodes.*--timeout.*check -k")


if __name__ == "__main__":
    main()
