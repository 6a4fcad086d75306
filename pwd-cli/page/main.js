// Asks the server about the grammar and the input as they change, and shows its answers.

const $ = (id) => document.getElementById(id);

const TYPING_PAUSE = 120;
const WALKING_PAUSE = 600;
/** The characters shown on each side of the derivative's place. */
const TAPE = 20;
const MOST_CHIPS = 10;
/** A picture is not shrunk further than this to fit; it scrolls instead, at a scale that can be read. */
const SMALLEST_SCALE = 0.5;
const SCROLLED_SCALE = 0.75;

/** What the panels show, kept so that a change of view needs no question. */
const shown = { tree: null, derivative: null, grammar: null, proof: null };
/** The rule that the user picked, if any. */
let startRule = null;
let readsBytes = false;
/** The slider follows the input's end until it is moved away from there. */
let followsEnd = false;
let walker = null;

async function ask(about, more) {
  const question = { about, grammar: grammar.text, notation: $("notation").value, rule: startRule, bytes: readsBytes, ...more };
  const response = await fetch("/ask", { method: "POST", body: JSON.stringify(question) }).catch(() => {
    throw new Error("the playground has stopped: start it again with `pwd-parser play`");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** One kind of question. Only one is out at a time, and only the latest is answered. */
class Channel {
  static all = [];
  #version = 0;
  #timer = null;
  #isOut = false;

  constructor(question, onAnswer, onFailure) {
    Object.assign(this, { question, onAnswer, onFailure });
    Channel.all.push(this);
  }

  refresh(pause = 0) {
    this.cancel();
    this.#timer = setTimeout(() => this.#send(), pause);
    Channel.#showBusy();
  }

  cancel() {
    this.#version++;
    clearTimeout(this.#timer);
    this.#timer = null;
  }

  async #send() {
    if (this.#isOut) return this.refresh(20);
    const version = this.#version;
    [this.#timer, this.#isOut] = [null, true];
    const show = await this.question().then(
      // There is no answer about an input while the grammar has mistakes.
      (answer) => () => answer && this.onAnswer(answer),
      (failure) => () => this.onFailure(failure.message),
    );
    this.#isOut = false;
    if (version === this.#version) show();
    Channel.#showBusy();
  }

  static #showBusy() {
    document.querySelector("main").ariaBusy = Channel.all.some((it) => it.#isOut || it.#timer !== null);
  }
}

const failed = (editor) => (message) => editor.report("error", "no answer", [{ level: "error", message }]);
const seed = () => Math.floor(Math.random() * 2 ** 48);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

const grammar = new Editor("grammar", () => grammarChanged(TYPING_PAUSE));
const input = new Editor("input", () => inputChanged(TYPING_PAUSE));

const channels = {
  grammar: new Channel(() => ask("grammar"), showGrammar, (message) => {
    failed(grammar)(message);
    showStale();
  }),
  proof: new Channel(() => ask("proof"), showProof, (message) => {
    showProof({ verdict: "undecided", problems: [{ level: "warning", message }] });
  }),
  input: new Channel(() => ask("input", { input: input.text }), showInput, (message) => {
    showInput({ problems: [] });
    failed(input)(message);
  }),
  sample: new Channel(
    () => ask("input", { input: input.text, seed: seed() }),
    ({ tree }) => showTree("A random tree", tree),
    failed(input),
  ),
  derivative: new Channel(
    () => ask("derivative", { input: [...input.text].slice(0, $("step").valueAsNumber).join("") }),
    showDerivative,
    (message) => showDerivative({ problem: { message } }),
  ),
  sentence: new Channel(() => ask("sentence", { seed: seed() }), ({ text }) => setInput(text), failed(input)),
};

function grammarChanged(pause) {
  channels.proof.cancel();
  showProof(null);
  channels.grammar.refresh(pause);
  inputChanged(pause);
}

function inputChanged(pause) {
  channels.sample.cancel();
  channels.sentence.cancel();
  channels.input.refresh(pause);
  $("step").max = [...input.text].length;
  if (followsEnd) $("step").value = $("step").max;
  stepChanged(pause);
}

/** The slider starts in the middle, where a derivative has the most to show. */
function setInput(text) {
  input.text = text;
  const length = [...text].length;
  followsEnd = length === 0;
  Object.assign($("step"), { max: length, value: Math.ceil(length / 2) });
  inputChanged(0);
}

function stepChanged(pause) {
  const characters = [...input.text];
  const at = $("step").valueAsNumber;
  const part = (start, end) => characters.slice(Math.max(start, 0), end).join("").replace(/\n/g, "↵").replace(/\t/g, "→");
  $("read").textContent = (at > TAPE ? "…" : "") + part(at - TAPE, at);
  $("unread").textContent = part(at, at + TAPE) + (at + TAPE < characters.length ? "…" : "");
  $("position").textContent = `${at} / ${characters.length}`;
  channels.derivative.refresh(pause);
}

function showGrammar({ rules, start, diagram, problems }) {
  const errors = problems.filter((it) => it.level === "error").length;
  if (!rules) {
    grammar.report("error", counted(errors, "error"), problems);
    return showStale();
  }
  shown.grammar = { rules, problems };
  reportGrammar();
  channels.proof.refresh();
  $("results").classList.remove("stale");
  $("rule").replaceChildren(...rules.map((name) => element("option", "", name)));
  $("rule").value = rules.includes(startRule) ? startRule : start;
  showPicture("railroad", { svg: diagram });
}

/** Lists the warnings; or, while the verdict's button is down, what stands against a proof. */
function reportGrammar() {
  const { rules, problems } = shown.grammar;
  const causes = $("verdict").ariaPressed === "true" ? shown.proof?.problems : null;
  const listed = causes?.length ? causes : problems;
  if (problems.length) grammar.report("warning", counted(problems.length, "warning"), listed);
  else grammar.report("good", counted(rules.length, "rule"), listed);
}

function showProof(proof) {
  shown.proof = proof;
  $("verdict").hidden = !proof;
  if (!proof) return;
  const isProved = proof.verdict === "unambiguous";
  Object.assign($("verdict"), {
    textContent: proof.verdict,
    className: `badge ${isProved ? "good" : "warning"}`,
    disabled: isProved,
    title: isProved ? "Proved: no input has two trees" : "Show why there is no proof of one reading",
  });
  reportGrammar();
}

function showStale() {
  $("results").classList.add("stale");
  input.report("", "", []);
}

function showInput({ problems, count, tree, forest }) {
  const isAmbiguous = Boolean(count) && count !== "1";
  if (!count) input.report("error", counted(problems.length, "error"), problems);
  else input.report(isAmbiguous ? "warning" : "good", isAmbiguous ? "ambiguous" : "accepted", problems);
  $("forest-card").hidden = $("random-tree").hidden = !isAmbiguous;
  if (isAmbiguous) {
    $("count").textContent = `${readable(count)} trees`;
    $("count").title = count;
    showPicture("forest", { svg: forest, remark: "This forest is too large to draw." });
  }
  showTree(!count ? "Repaired tree" : isAmbiguous ? "First tree" : "Tree", tree);
}

function readable(count) {
  if (count === "infinite") return "infinitely many";
  if (count.length <= 21) return BigInt(count).toLocaleString("en");
  return `about ${count[0]}.${count.slice(1, 3)}e${count.length - 1}`;
}

function showTree(title, tree) {
  $("tree-title").textContent = tree ? title : "Tree";
  shown.tree = tree ?? { remark: "There is no tree." };
  showPicture("tree", shown.tree, $("outline"));
}

function showDerivative({ problem, complete, expected = [], ...picture }) {
  const chips = expected.slice(0, MOST_CHIPS).map((name) => element("span", "chip", name));
  if (expected.length > MOST_CHIPS) chips.push(element("span", "hint", `and ${expected.length - MOST_CHIPS} more`));
  if (chips.length) chips.unshift(element("span", "hint", "next:"));
  if (complete) chips.unshift(element("span", "badge good", "complete"));
  $("expected").replaceChildren(...chips);
  shown.derivative = problem ? { remark: `Nothing is left: ${problem.message}` } : picture;
  showPicture("derivative", shown.derivative, $("equations"));
}

/** Shows the drawing, unless there is none or the button `asText` is down. */
function showPicture(id, { svg, text, remark }, asText) {
  if (!svg || asText?.ariaPressed === "true") {
    return $(id).replaceChildren(text ? element("pre", "", text) : element("p", "", ...withCode(remark)));
  }
  $(id).replaceChildren(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
  fit($(id));
}

function fit(frame) {
  const svg = frame.querySelector("svg");
  if (!svg) return;
  const { width, height } = svg.viewBox.baseVal;
  const down = frame.id === "railroad" ? 1 : (frame.offsetHeight - 2) / height;
  const whole = Math.min(1, (frame.offsetWidth - 14) / width, down);
  const fitting = whole < SMALLEST_SCALE ? SCROLLED_SCALE : whole;
  const scale = svg.classList.contains("enlarged") ? 1 : fitting;
  svg.classList.toggle("shrunk", fitting < 1);
  svg.setAttribute("width", width * scale);
  svg.setAttribute("height", height * scale);
  // Where it does not fit, its first node is in view.
  const root = svg.querySelector(".node")?.getBBox();
  if (root) frame.scrollTo(root.x * scale - frame.offsetWidth / 2, root.y * scale - frame.offsetHeight / 2);
}

/** A click on a shrunk picture shows that spot at full size. */
function zoom({ currentTarget: frame, clientX, clientY }) {
  const svg = frame.querySelector("svg.shrunk");
  if (!svg) return;
  const before = svg.getBoundingClientRect();
  svg.classList.toggle("enlarged");
  fit(frame);
  const after = svg.getBoundingClientRect();
  const growth = after.width / before.width;
  frame.scrollBy(after.x + (clientX - before.x) * growth - clientX, after.y + (clientY - before.y) * growth - clientY);
}

/** A node's span ends its title, or else its label. */
function pointAt({ target }) {
  const span = target.closest(".node")?.querySelector("title, text").textContent.match(/(\d+)\.\.(\d+)$/);
  input.point(span && [Number(span[1]), Number(span[2])]);
}

function setWalking(isWalking) {
  clearInterval(walker);
  $("walk").textContent = isWalking ? "Pause" : "Play";
  walker = isWalking ? setInterval(() => moveTo($("step").valueAsNumber + 1), WALKING_PAUSE) : null;
}

function moveTo(position) {
  $("step").value = position;
  followsEnd = $("step").value === $("step").max;
  if (followsEnd) setWalking(false);
  stepChanged(0);
}

function choose(preset, button) {
  for (const other of $("presets").children) other.ariaPressed = other === button;
  setWalking(false);
  startRule = null;
  $("notation").value = preset.notation;
  readsBytes = preset.bytes;
  grammar.syntax = SYNTAX[preset.notation];
  grammar.text = preset.grammar;
  setInput(preset.input ?? "");
  grammarChanged(0);
  if (preset.input === undefined) channels.sentence.refresh();
}

function toggles(id, picture) {
  $(id).addEventListener("click", () => {
    $(id).ariaPressed = $(id).ariaPressed !== "true";
    if (shown[picture]) showPicture(picture, shown[picture], $(id));
  });
}

toggles("outline", "tree");
toggles("equations", "derivative");
$("verdict").addEventListener("click", () => {
  $("verdict").ariaPressed = $("verdict").ariaPressed !== "true";
  reportGrammar();
});
$("random-tree").addEventListener("click", () => channels.sample.refresh());
$("random-input").addEventListener("click", () => channels.sentence.refresh());
$("step").addEventListener("input", () => {
  setWalking(false);
  moveTo($("step").valueAsNumber);
});
$("walk").addEventListener("click", () => {
  setWalking(walker === null);
  if (walker !== null && $("step").value === $("step").max) moveTo(0);
});
$("rule").addEventListener("change", () => {
  startRule = $("rule").value;
  inputChanged(0);
});
$("notation").addEventListener("change", () => {
  grammar.syntax = SYNTAX[$("notation").value];
  grammarChanged(0);
});
for (const frame of document.querySelectorAll(".picture")) {
  frame.addEventListener("click", zoom);
  new ResizeObserver(() => requestAnimationFrame(() => fit(frame))).observe(frame);
}
for (const id of ["tree", "forest"]) {
  $(id).addEventListener("mouseover", pointAt);
  $(id).addEventListener("mouseleave", () => input.point(null));
}

for (const preset of JSON.parse($("preset-data").textContent)) {
  const button = element("button", "", preset.name);
  button.addEventListener("click", () => choose(preset, button));
  $("presets").append(button);
}
$("presets").firstChild.click();
