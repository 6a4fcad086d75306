// A text area with colours, underlines and a list of problems under it.

/** Users' text only ever reaches the page through here, as text nodes. */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** For each notation, a pattern whose groups are named as the classes that they paint. */
const SYNTAX = {
  pwd: new RegExp(
    [
      /(?<comment>\/\/.*|\/\*[^]*?(?:\*\/|$))/,
      /(?<pattern>\br(?<hashes>#*)"[^]*?(?:"\k<hashes>|$))/,
      /(?<literal>"(?:[^"\\]|\\[^])*"?i?|'(?:[^'\\]|\\[^][^'\n]{0,9})')/,
      /(?<attribute>#!?\[[^\]\n]*\]?)/,
      /(?<keyword>\b(?:pub|grammar|token|skip|keywords|enum|struct|until|via|eof|error)\b)/,
    ].map((part) => part.source).join("|"),
    "g",
  ),
  abnf: /(?<comment>;.*)|(?<literal>(?:%[si])?"[^"\n]*"?)|(?<pattern>%[bdx][\da-f.-]+)|(?<keyword>[\w-]{1,80}(?=[ \t]*=))/gi,
};

/** A character's classes are bits, in this order. */
const CLASSES = ["comment", "pattern", "literal", "attribute", "keyword", "error", "warning", "pointed"];
const bit = (name) => 1 << CLASSES.indexOf(name);

/** The server counts bytes of UTF-8, and the browser counts units of UTF-16. */
function indexOfByte(text, byte) {
  const bytes = new TextEncoder().encode(text).subarray(0, byte);
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes).length;
}

/** A message, with what stands in backquotes as code. */
function withCode(message) {
  return message.split(/`([^`]+)`/).map((part, index) => (index % 2 ? element("code", "", part) : part));
}

class Editor {
  #marks = [];
  #pointed = null;
  syntax = null;

  constructor(id, onInput) {
    this.area = document.getElementById(id);
    this.list = document.getElementById(`${id}-problems`);
    this.badge = document.getElementById(`${id}-status`);
    this.area.addEventListener("input", () => {
      this.#changed();
      onInput();
    });
  }

  get text() {
    return this.area.value.toWellFormed();
  }

  set text(text) {
    this.area.value = text;
    this.#changed();
  }

  #changed() {
    [this.#marks, this.#pointed] = [[], null];
    this.paint();
  }

  /** Underlines and lists `problems`, under a verdict whose `level` is its colour. */
  report(level, verdict, problems) {
    this.badge.className = `badge ${level}`;
    this.badge.textContent = verdict;
    this.#marks = problems.filter((it) => it.span).map((it) => [it.level, ...this.#range(it.span)]);
    this.list.replaceChildren(...problems.map((problem) => this.#item(problem)));
    this.paint();
  }

  /** Lights up a span, or none. */
  point(span) {
    if (!span && !this.#pointed) return;
    this.#pointed = span && ["pointed", ...this.#range(span)];
    this.paint();
  }

  #range(span) {
    return span.map((byte) => indexOfByte(this.text, byte));
  }

  #item({ level, span, message, notes = [], help }) {
    const remarks = [help, ...notes].filter(Boolean).map((it) => element("p", "", ...withCode(it)));
    const item = element("li", level, ...withCode(message), ...remarks);
    if (!span) return item;
    const [start, end] = this.#range(span);
    const lines = this.text.slice(0, start).split("\n");
    item.prepend(element("span", "place", `${lines.length}:${[...lines.at(-1)].length + 1}`));
    item.addEventListener("click", () => {
      this.area.setSelectionRange(start, end);
      this.area.focus({ preventScroll: true });
      this.area.previousElementSibling.children[lines.length - 1]?.scrollIntoView({ block: "nearest" });
    });
    return item;
  }

  paint() {
    const text = this.text;
    const bits = new Uint8Array(text.length + 1);
    for (const match of this.syntax ? text.matchAll(this.syntax) : []) {
      const name = CLASSES.find((it) => match.groups[it]);
      bits.fill(bit(name), match.index, match.index + match[0].length);
    }
    for (const [name, start, end] of [...this.#marks, this.#pointed].filter(Boolean)) {
      // A problem between two characters is shown on the second.
      const last = name === "pointed" || end > start ? end : start + (text.codePointAt(start) > 0xffff ? 2 : 1);
      for (let at = start; at < last; at++) bits[at] |= bit(name);
    }
    const lines = document.createDocumentFragment();
    let start = 0;
    for (const line of text.split("\n")) {
      lines.append(paintedLine(line, bits.subarray(start, start + line.length + 1)));
      start += line.length + 1;
    }
    this.area.previousElementSibling.replaceChildren(lines);
  }
}

/** `bits` has one more entry than `line`, for its end, which shows only if it is wrong. */
function paintedLine(line, bits) {
  const text = bits[line.length] & bit("error") ? `${line} ` : line;
  const painted = element("div", "line");
  for (let start = 0, end = 0; start < text.length; start = end) {
    while (end < text.length && bits[end] === bits[start]) end++;
    const classes = CLASSES.filter((name) => bits[start] & bit(name)).join(" ");
    const run = text.slice(start, end);
    painted.append(classes ? element("span", classes, run) : run);
  }
  return painted;
}

