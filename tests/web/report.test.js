// Uses the report in headless Chromium. STEQ names the program; STEQ_SCREENSHOTS, if set, a folder.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const source = fileURLToPath(new URL("../..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "steq-report-"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim(),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Opens a model's report; any console message, error or request fails the test. */
async function withReport(model, width, use) {
  const file = join(folder, "report.html");
  execFileSync(process.env.STEQ, ["report", join(source, model), "-o", file, "--time-limit", "1"]);
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  const trouble = [];
  page.on("console", (message) => trouble.push(message.text()));
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("request", (request) => request.url() === pathToFileURL(file).href || trouble.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  if (process.env.STEQ_SCREENSHOTS) {
    const name = `${model.split("/").pop()}-${width}.png`;
    await page.screenshot({ path: join(process.env.STEQ_SCREENSHOTS, name), fullPage: true });
  }
  await use(page);
  assert.deepEqual(trouble, []);
  await page.close();
}

const titanic = "examples/titanic-s1.json";

test("the findings come first, in sentences", () =>
  withReport(titanic, 1280, async (page) => {
    const findings = await page.innerText("#findings");
    for (const part of ["58,472 staged trees", "reach 3 of", "in 11 every", "-3995.253142", "in 4 orders"]) {
      assert.ok(findings.includes(part), part);
    }
    assert.ok(!findings.includes("<"));
    assert.equal(await page.locator("#model-pictures svg").count(), 2);
  }));

test("the gallery is paged, with whole variables first", () =>
  withReport(titanic, 1280, async (page) => {
    const facts = await page.locator("#gallery small").allInnerTexts();
    await page.click("#next");
    facts.push(...(await page.locator("#gallery small").allInnerTexts()));
    assert.match(await page.innerText("#page"), /^Page 2 of/);
    assert.deepEqual(
      facts.map((text) => text.includes("whole")),
      facts.map((_, i) => i < 11),
    );
  }));

test("a reader can walk the class by clicking", () =>
  withReport(titanic, 1280, async (page) => {
    await page.locator("#gallery button").nth(2).click();
    assert.match(await page.innerText("#chosen"), /member 3\b/);
    await page.locator("#moves button", { hasText: "Contract" }).first().click();
    const [before, afterwards] = await page.locator("#move-pictures figure").all();
    assert.ok((await before.locator(".node.changed").count()) > (await afterwards.locator(".node.changed").count()));
    assert.ok((await afterwards.locator(".edge.changed").count()) >= 3);
    const target = (await page.innerText("#follow")).match(/member \d+/)[0];
    await page.click("#follow");
    assert.ok((await page.innerText("#chosen")).includes(target));
    assert.match(await page.innerText("#facts"), /log BDepu -3995.253142/);
    await page.click("#back");
    assert.match(await page.innerText("#chosen"), /member 3\b/);
  }));

test("it works by keyboard", () =>
  withReport(titanic, 1280, async (page) => {
    await page.locator("#gallery button").first().focus();
    for (const key of ["Tab", "Enter", "Tab", "Tab", "Space"]) await page.keyboard.press(key);
    assert.match(await page.innerText("#chosen"), /member 2\b/);
    assert.equal(await page.locator("#moves button").nth(1).getAttribute("aria-pressed"), "true");
  }));

test("BDepu is flat while CS-BDeu scatters", () =>
  withReport(titanic, 1280, async (page) => {
    const plot = page.locator("#plots svg").first();
    const line = (await plot.locator("polyline").getAttribute("points")).split(" ");
    assert.equal(new Set(line.map((point) => Number(point.split(",")[1]).toFixed(3))).size, 1);
    const heights = await plot.locator("circle").evaluateAll((dots) => dots.map((dot) => dot.cy.baseVal.value));
    assert.ok(Math.max(...heights) - Math.min(...heights) > 100);
  }));

test("a narrow screen needs no sideways scrolling, and pictures zoom", () =>
  withReport("examples/independent-3x4.json", 360, async (page) => {
    const figure = page.locator("#model-pictures figure").first();
    const fitted = (await figure.locator("svg").boundingBox()).width;
    for (let i = 0; i < 2; i++) await figure.getByRole("button", { name: "Zoom in" }).click();
    assert.ok((await figure.locator("svg").boundingBox()).width > 2 * fitted);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  }));

test("markup in labels is shown as text", () =>
  withReport("tests/data/awkward.json", 1280, async (page) => {
    const labels = await page.locator("#model-pictures text").allTextContents();
    for (const label of ["</script><b> (15)", "[<!-- &lt; -->]", '100% "sure" &amp; @@DATA@@ (0)']) {
      assert.ok(labels.includes(label), label);
    }
    assert.ok((await page.innerText("#findings")).includes("</script><b>"));
    assert.ok((await page.innerText("#moves")).includes("</script><b>"));
    assert.equal(await page.locator("b").count(), 0);
  }));
