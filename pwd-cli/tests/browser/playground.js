// Drives the playground in headless Chromium.
//
// PWD_PARSER is the command, CHROMIUM the browser, and SCREENSHOTS a directory for pictures.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const { PWD_PARSER, CHROMIUM, SCREENSHOTS, PATH } = process.env;
const command = PWD_PARSER ?? fileURLToPath(new URL("../../../target/debug/pwd-parser", import.meta.url));
const servers = [];
let browser, page, address, complaints;

async function serve(...args) {
  const server = spawn(command, ["play", ...args], { stdio: ["ignore", "pipe", "ignore"] });
  servers.push(server);
  const [line] = await once(createInterface(server.stdout), "line");
  return line;
}

const settled = () => page.waitForSelector("main[aria-busy=false]");
const text = (selector) => page.textContent(selector);
const texts = (selector) => page.locator(selector).allTextContents();
const leaves = async () => (await texts('#tree .node:has([fill="#e3f5e1"]) text')).join(" ");

async function open(url) {
  await page.goto(url);
  await settled();
}

async function fill(selector, value) {
  await page.fill(selector, value);
  await settled();
}

async function press(name) {
  await page.getByRole("button", { name, exact: true }).first().click();
  await settled();
}

async function photograph(name) {
  if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, `${name}.png`) });
}

before(async () => {
  address = await serve();
  browser = await chromium.launch({
    executablePath: CHROMIUM ?? PATH.split(delimiter).map((it) => join(it, "chromium")).find(existsSync),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
  page = await browser.newPage({ viewport: { width: 1360, height: 820 } });
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on("request", (request) => /^(http:\/\/127\.0\.0\.1:|data:)/.test(request.url()) || complaints.push(request.url()));
});

beforeEach(async () => {
  complaints = [];
  await open(address);
});

afterEach(() => assert.deepEqual(complaints, []));

after(async () => {
  servers.forEach((server) => server.kill());
  await browser?.close();
});

test("ambiguous input has a count, a forest and random trees", async () => {
  assert.equal(await text("#count"), "2 trees");
  assert.ok((await texts("#forest text")).includes("sum 0..9"));
  await photograph("sums");

  await fill("#input", "1+2+3+4+5");
  assert.equal(await text("#count"), "14 trees");
  await photograph("forest");
  const trees = new Set();
  for (let tries = 0; tries < 12 && trees.size < 2; tries++) {
    await press("Random tree");
    trees.add(await text("#tree"));
  }
  assert.equal(trees.size, 2);
});

test("typing in the grammar settles the ambiguity", async () => {
  await page.locator("#grammar").evaluate((area) => {
    area.focus();
    area.selectionStart = area.selectionEnd = area.value.indexOf('sum "+"');
  });
  await page.keyboard.type("#[left] ");
  await settled();
  assert.equal(await text("#input-status"), "accepted");
  assert.ok(await page.isHidden("#forest-card"));
  assert.equal(await leaves(), 'number "1" "+" number "2" "+" number "3"');
});

test("the grammar has a verdict, which lists its causes", async () => {
  assert.equal(await text("#verdict"), "ambiguous");
  await press("ambiguous");
  assert.match(await text("#grammar-problems"), /is ambiguous.*#\[left\]/);
  await photograph("verdict");
  await press("JSON");
  assert.equal(await text("#verdict"), "unambiguous");
  assert.equal(await text("#grammar-problems"), "");
  await fill("#grammar", "s = t;");
  assert.ok(await page.isHidden("#verdict"));
});

test("every preset accepts its input and a random one, and has diagrams", async () => {
  const names = await texts("#presets button");
  assert.deepEqual(names, ["Sums", "Parentheses", "Palindromes", "JSON", "Calculator"]);
  for (const name of names.slice(1)) {
    await press(name);
    assert.equal(await text("#input-status"), "accepted", name);
    assert.deepEqual(await texts(".problems li"), []);
    assert.equal((await texts("#railroad [data-title]"))[0].trim(), await page.inputValue("#rule"));
    await photograph(name.toLowerCase());
    await page.fill("#input", "?");
    await press("Random input");
    assert.equal(await text("#input-status"), "accepted", await page.inputValue("#input"));
  }
  await page.locator("#railroad").scrollIntoViewIfNeeded();
  await photograph("railroad");
});

test("errors are underlined in both editors, after wide characters too", async () => {
  await press("JSON");
  await fill("#input", '{"é😀": [1 2],\n "b": true');
  assert.deepEqual(await texts("#input-card .paint .error"), ["2", " "]);
  assert.deepEqual(await texts("#input-problems .place"), ["1:11", "2:11"]);
  assert.equal(await text("#tree-title"), "Repaired tree");
  await page.emulateMedia({ colorScheme: "dark" });
  await photograph("input-errors");
  await page.emulateMedia({ colorScheme: "light" });

  await fill("#grammar", '// é😀\nlist = "é" iten*;\nitem = "x";');
  assert.deepEqual(await texts("#grammar-card .paint .error"), ["iten"]);
  assert.match(await text("#grammar-problems"), /^2:12.*item/);
  await photograph("grammar-error");
});

test("the slider draws each derivative", async () => {
  await fill("#grammar", 'nest = "(" nest ")" | "x";');
  await fill("#input", "((x))");
  await fill("#step", "0");
  const drawings = new Set();
  for (let step = 0; step <= 5; step++) {
    assert.equal(await text("#read"), "((x))".slice(0, step));
    assert.equal(await page.isVisible("#expected .badge"), step === 5);
    drawings.add(await text("#derivative svg"));
    await page.press("#step", "ArrowRight");
    await settled();
  }
  assert.equal(drawings.size, 6);
  await page.click("#equations");
  await fill("#step", "3");
  assert.equal(await text("#derivative"), 'derivative = "))";\n');
  await press("Play");
  await page.waitForFunction(() => document.getElementById("position").textContent === "5 / 5");
});

test("pointing at a node lights up its text", async () => {
  await press("Calculator");
  await page.locator("#tree .node", { hasText: /^9\.\.20/ }).hover();
  assert.equal((await texts("#input-card .pointed")).join(""), "3 * (4 - 1)");
});

test("a grammar file opens first, and its text stays text", async (context) => {
  const directory = mkdtempSync(join(tmpdir(), "playground-"));
  context.after(() => rmSync(directory, { recursive: true }));
  const markup = "</script><!--<b id='mark'>&amp;";
  writeFileSync(join(directory, "markup.abnf"), `; <!-- scripts -->\ns = %s"${markup}"\n`);
  await open(await serve(join(directory, "markup.abnf")));
  assert.equal(await page.inputValue("#notation"), "abnf");
  assert.equal(await page.inputValue("#input"), markup);
  assert.equal(await leaves(), `"${markup}"`);
  assert.ok((await text("#railroad")).includes(markup));
  assert.equal(await page.locator("#mark").count(), 0);
});

test("a narrow window needs no sideways scrolling", async (context) => {
  const wide = page.viewportSize();
  context.after(() => page.setViewportSize(wide));
  await page.setViewportSize({ width: 420, height: 1500 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 420);
  await photograph("narrow");
});
