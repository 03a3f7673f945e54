import { join } from "node:path";
import { launch, PAGE, ROOT } from "./harness.mjs";

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1280, height: 820 } });
await page.goto(PAGE);
await page.locator("#degree b:not(:empty)").waitFor();
await page.screenshot({ path: join(ROOT, "doc/pictures/playground.png") });
await browser.close();
