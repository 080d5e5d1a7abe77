// Uses the report in headless Chromium. STEQ names the program; STEQ_SCREENSHOTS, if set, a folder.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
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

const pages = new Map();

/** The page that a command writes, which is run once. A text stands for the report of that model. */
function pageOf(model) {
  const command = Array.isArray(model) ? model : ["report", model, "--time-limit", "1", "-o"];
  const key = command.join(" ");
  if (!pages.has(key)) {
    pages.set(key, join(folder, `${pages.size}.html`));
    execFileSync(process.env.STEQ, [...command, pages.get(key)], { cwd: source, stdio: "pipe" });
  }
  return pages.get(key);
}

/** Opens a report; any console message, error or request fails the test. */
async function withReport(model, width, use) {
  const file = pageOf(model);
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  const trouble = [];
  page.on("console", (message) => trouble.push(message.text()));
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("request", (request) => request.url() === pathToFileURL(file).href || trouble.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  if (process.env.STEQ_SCREENSHOTS) {
    const name = `${basename(file, ".html")}-${width}.png`;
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
    for (const part of ["58,472 staged trees", "reach 3 of", "In 11 of them all", "-3995.253142", "in 4 orders", "Age _||_ Sex | Role"]) {
      assert.ok(findings.includes(part), part);
    }
    assert.ok(!findings.includes("<"));
    assert.equal(await page.locator("#variables .edge").count(), 5);
    assert.deepEqual(await page.locator("#legend b:visible").allInnerTexts(), ["context"]);
    assert.equal(await page.locator("#legend li").count(), 2);
    assert.equal(await page.locator("#model-pictures svg").count(), 2);
  }));

/** Each row of a table as one line. */
const rowsOf = async (table) => (await table.locator("tbody tr").allInnerTexts()).map((row) => row.replace(/\s+/g, " ").trim());

test("a stage's contexts are in words, beside its probabilities and counts", () =>
  withReport(titanic, 1280, async (page) => {
    const rows = await rowsOf(page.locator("#stages table").last());
    assert.equal(rows.length, 5);
    // 29 boys and 28 girls of 109 children survived. No child was in the crew.
    assert.ok(rows.some((row) => row.endsWith("Age is Child 0.52 57 0.48 52 109")), rows.join("\n"));
    assert.ok(rows.includes("Role is Crew, Sex is Female 0.87 20 0.13 3 23"), rows.join("\n"));
  }));

test("the reader picks a cause and an outcome, and sees the range", () =>
  withReport(titanic, 1280, async (page) => {
    await page.selectOption("#cause", { label: "Role" });
    await page.selectOption("#value", { label: "Yes" });
    assert.match(await page.innerText("#effect"), /does not settle the effect of Role on Survival/);
    // The closed forms are in tests/cli/meaning.sh.
    assert.equal((await rowsOf(page.locator(".forest").first()))[0], "Crew 0.228 to 0.361 0.240");
    await page.selectOption("#value", { label: "No" });
    assert.equal((await rowsOf(page.locator(".forest").first()))[0], "Crew 0.639 to 0.772 0.760");

    await page.getByRole("button", { name: "Sex on Survival" }).click();
    assert.match(await page.innerText("#effect"), /settles the sign of the effect of Sex on Survival/);
    await page.selectOption("#outcome", { label: "Sex" });
    assert.match(await page.innerText("#effect"), /two different variables/);
  }));

/** Fifteen independent variables, with a count of 3 at the last of their 32,768 outcomes and of 1 at the first. */
function largeModel() {
  const tree = Object.fromEntries(Array.from({ length: 15 }, (_, i) => [`V${i}`, ["a", "b"]]));
  const stages = Object.fromEntries(Array.from({ length: 14 }, (_, i) => [`V${i + 1}`, Array(2 ** (i + 1)).fill("1")]));
  const file = join(folder, "large.json");
  writeFileSync(file, JSON.stringify({ tree, stages, counts: [1, ...Array(2 ** 15 - 2).fill(0), 3] }));
  return file;
}

test("a large tree is folded, and opens by mouse or keyboard", async () => {
  const model = largeModel();
  assert.ok(statSync(pageOf(model)).size < 500000);
  await withReport(model, 1280, async (page) => {
    assert.match(await page.innerText("#findings"), /its class was not counted/);
    const tree = page.locator("#model-pictures .tree");
    const folded = tree.locator('[aria-expanded="false"]');
    assert.equal(await folded.count(), 16);
    assert.match(await folded.last().textContent(), /V4.*\+ 2,048 outcomes/);

    await folded.last().locator("rect").click();
    assert.equal(await folded.count(), 17);
    const labels = await tree.locator(".edge text").allTextContents();
    assert.deepEqual(labels.slice(-2), ["a (0)", "b (3)"]);
    await page.keyboard.press("Enter");
    assert.equal(await folded.count(), 16);
  });
});

test("a discovery adds the evidence for each pair at each alpha", async () => {
  const command = ["discover", "examples/delays.csv", "--count-column", "Count"];
  const found = JSON.parse(execFileSync(process.env.STEQ, [...command, "--json"], { cwd: source, stdio: "pipe" }));
  await withReport([...command, "--report"], 1280, async (page) => {
    const rows = await rowsOf(page.locator("#evidence table"));
    assert.equal(rows.length, 10);
    assert.ok(found.claims.length > 0);
    for (const { first, second, evidence } of found.claims) {
      assert.ok(rows.some((row) => row.startsWith(`${first} ${second} supported ${evidence.toFixed(1)}`)));
    }
    assert.equal(await page.locator("#evidence .claimed").count(), found.sensitivity.flatMap((run) => run.claims).length);
    assert.match(await page.innerText("#findings"), /^What the data support\s+Stages describe[^]*Late before Missed/);
    assert.deepEqual(await page.locator("#legend b").allInnerTexts(), ["claim", "open"]);
    assert.equal(await page.locator("#variables .edge").count(), 4);
    assert.equal(await page.locator("#variables .edge polygon").count(), 1);
    assert.match(await page.innerText("#effect"), /do\(Late\)/);
  });
});

test("a discovery without claims draws no arrow, and opens on no effect", () =>
  withReport(["discover", "examples/delays.csv", "--count-column", "Count", "--columns", "Late,Missed", "--report"], 1280, async (page) => {
    assert.equal(await page.locator("#variables .edge").count(), 1);
    assert.equal(await page.locator("#variables .edge polygon, #orders svg").count(), 0);
    assert.match(await page.innerText("#effect"), /^No order is claimed/);
    await page.selectOption("#cause", { label: "Missed" });
    await page.selectOption("#outcome", { label: "Late" });
    assert.match(await page.innerText("#effect"), /^The data do not show that Missed comes before Late/);
  }));

test("a discovery shows the estimate that the command gives, beside the model's assumed zero", () => {
  const table = ["tests/data/effects/zero-effect.csv", "--count-column", "Freq", "--before", "Exposed,Ill"];
  const question = ["--cause", "Exposed", "--outcome", "Ill", "--json"];
  const { focus } = JSON.parse(execFileSync(process.env.STEQ, ["estimate", ...table, ...question], { cwd: source, stdio: "pipe" }));
  const signed = (number) => `${number < 0 ? "\u2212" : "+"}${Math.abs(number).toFixed(3)}`;

  return withReport(["discover", ...table, "--report"], 1280, async (page) => {
    assert.match(await page.innerText("#effect"), /^Estimated from the table: Setting Exposed[^]*zero is assumed by the model/);
    const differences = page.locator(".forest").last();
    const estimate = `${signed(focus.mean)} ${signed(focus.low)} to ${signed(focus.high)}`;
    assert.deepEqual(await rowsOf(differences), [`yes rather than no ${estimate} 0.000 0.000`]);

    // The interval leaves out 2.5% of the draws at each end, and the bars only 0.5%.
    const interval = await differences.locator(".estimate").boundingBox();
    const [first, last] = await Promise.all(["first", "last"].map((end) => differences.locator(".density")[end]().boundingBox()));
    assert.ok(first.x < interval.x && interval.x + interval.width < last.x + last.width);
    assert.ok(last.x + last.width - first.x < 1.6 * interval.width);
  });
});

test("a table of stages with eight values fits the page", async () => {
  const values = Array.from({ length: 8 }, (_, i) => `the value ${i}`);
  const rows = values.flatMap((a, i) => values.map((b, j) => `${a},${b},${i === j ? 5000 : 100 + i}`));
  writeFileSync(join(folder, "eight.csv"), ["A,B,n", ...rows].join("\n"));
  await withReport(["discover", join(folder, "eight.csv"), "--count-column", "n", "--report"], 1024, async (page) => {
    const excesses = await page.locator("#stages .scroll").evaluateAll((frames) => frames.map((frame) => frame.scrollWidth - frame.clientWidth));
    assert.deepEqual(excesses, [0, 0]);
  });
});

test("the gallery is paged, with whole variables first", () =>
  withReport(titanic, 1280, async (page) => {
    const facts = await page.locator("#gallery small").allInnerTexts();
    await page.click("#next");
    facts.push(...(await page.locator("#gallery small").allInnerTexts()));
    assert.match(await page.innerText("#page"), /^Page 2 of/);
    assert.ok(facts.length > 11);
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
    assert.ok(line.length > 1);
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
    const awkward = ["</script><b> (15)", "back\\slash \\N\\ (6)", '100% "sure" &amp; @@DATA@@ (0)'];
    for (const label of [...awkward, "Ελληνικά 日本語 (9007199254740993)"]) {
      assert.equal(labels.filter((text) => text === label).length, 2, `in the tree and in its graph: ${label}`);
    }
    assert.ok(labels.includes("</script><b> [<!-- &lt; -->]"));
    for (const part of ["#findings", "#stages", "#effects", "#moves"]) {
      assert.ok((await page.innerText(part)).includes("</script><b>"), part);
    }
    assert.equal(await page.locator("b").count(), await page.locator("#legend b").count());
  }));
