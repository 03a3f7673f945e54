// Mermaid itself parses and draws what the program writes, and the names come out as they went in.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import { launch, modelNamed, MODELS, program, tools } from "./harness.mjs";

const HOSTILE = String.raw`end participant Note rect title a;b #1 #59; &amp; <br> <br/> <b>x</b>
  <img/src=x/onerror=alert(1)> a->>b a:b wrap: %%{init:{}}%% $$x^2$$ style:#f00; classDef:a#b; "q" 'q'
  \n @{type:actor} **b** ${"`a` ```"} ¶ß ﬂ°°60¶ß ﬂ°lt¶ß é日本🙂 a,b +x -x fa:fa-user javascript:x`.split(
  /\s+/,
);

const browser = await launch();
const page = await browser.newPage();
await page.addScriptTag({ path: tools.resolve("mermaid/dist/mermaid.min.js") });
after(() => browser.close());

/** The texts of the picture, and the kinds of elements in it. */
function draw(diagram) {
  return page.evaluate(async (source) => {
    await mermaid.parse(source);
    document.body.innerHTML = (await mermaid.render("diagram", source)).svg;
    const all = (selector) => [...document.body.querySelectorAll(selector)];
    return {
      texts: all("text").map((text) => text.textContent),
      isCutOff: all("text").some(
        (text) => text.getBoundingClientRect().right > all("svg")[0].getBoundingClientRect().right,
      ),
      tags: all("*").map((each) => each.tagName),
    };
  }, diagram);
}

test("every witness of the example models can be drawn", async () => {
  let drawn = 0;
  for (const name of readdirSync(MODELS)) {
    const commands = name.endsWith(".trace") ? ["trace"] : ["verify", "degree", "capacity"];
    for (const diagram of commands.map((command) => program([command, name, "--mermaid", "-"]))) {
      if (!diagram) continue;
      const { texts, isCutOff } = await draw(diagram);
      assert.ok(!isCutOff, diagram);
      for (const [, label] of diagram.matchAll(/: (\d[^#\n]*)$/gm))
        assert.ok(texts.includes(label), label);
      drawn++;
    }
  }
  assert.ok(drawn > 25);
});

test("a long witness is shortened to what Mermaid takes", async () => {
  const model = `a: ${"b!m; ".repeat(4000)} b?never; end  b: ${"a?m; ".repeat(4000)} end`;
  const { texts } = await draw(program(["verify", "-", "--mermaid", "-"], model));
  assert.ok(texts.some((text) => /^steps \d+ to \d+ are left out$/.test(text)));
  assert.ok(texts.some((text) => text.endsWith("waits for never from b")));
});

test("names stay text", async () => {
  const diagramFor = (name) => program(["verify", "-", "--mermaid", "-"], modelNamed(name).text);
  const unwrapped = (texts) => texts.join("").replaceAll(" ", "");
  const plain = await draw(diagramFor("NAME"));
  assert.ok(plain.texts.includes("NAME1") && plain.texts.includes("1. NAME"));
  for (const name of HOSTILE) {
    const { texts, tags } = await draw(diagramFor(name));
    assert.equal(
      unwrapped(texts),
      unwrapped(plain.texts).replaceAll("NAME", () => name),
    );
    assert.deepEqual(new Set(tags), new Set(plain.tags));
  }
});
