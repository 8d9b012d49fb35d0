// Starts the page, and binds the keys and the buttons that stand for them.

import { button, html } from "./dom.js";
import { Pane } from "./pane.js";
import { firstDifference } from "./timeline.js";

/** How far an arrow key moves with Shift. */
const LEAP = 100;
const JUMPS = [
  { key: "c", noun: "conflict", kinds: ["conflict", "theory-conflict"] },
  { key: "r", noun: "reimplication", kinds: ["reimply"] },
  { key: "t", noun: "transaction", kinds: ["transaction"] },
];

/** @type {Excerpt[]} */
const excerpts = JSON.parse(document.querySelector("#traces")?.textContent ?? "[]");
const panes = excerpts.map((excerpt) => new Pane(excerpt));
const toolbar = document.querySelector("nav");
/** The panes that the keys move. */
let moved = panes;
/** @type {Map<string, () => void>} */
const bindings = new Map();

/** @param {string} key @param {() => void} action @param {string} title @param {string[]} caption */
function control(key, action, title, ...caption) {
  bindings.set(key, action);
  const cap = key.replace("ArrowLeft", "←").replace("ArrowRight", "→");
  return Object.assign(button("", action, ...caption, html("kbd", "", cap)), { title, ariaLabel: title });
}

/** @param {(pane: Pane) => void} action */
function onMoved(action) {
  return () => moved.forEach((pane) => action(pane));
}

/** @param {number} distance */
function stepBy(distance) {
  return onMoved((pane) => pane.go(pane.position + distance));
}

function bindMoves() {
  const back = control("ArrowLeft", stepBy(-1), "Previous event");
  toolbar?.append(html("div", "group", back, "step", control("ArrowRight", stepBy(1), "Next event")));
  for (const { key, noun, kinds } of JUMPS) {
    const previous = control(key.toUpperCase(), onMoved((pane) => pane.jump(-1, kinds, noun)), `Previous ${noun}`);
    const next = control(key, onMoved((pane) => pane.jump(1, kinds, noun)), `Next ${noun}`);
    toolbar?.append(html("div", "group", previous, noun, next));
  }
  bindings.set("Shift+ArrowLeft", stepBy(-LEAP));
  bindings.set("Shift+ArrowRight", stepBy(LEAP));
  bindings.set("Home", stepBy(-Infinity));
  bindings.set("End", stepBy(Infinity));
  bindings.set("g", () => moved[0]?.askForEvent());
}

/** @param {Pane} left @param {Pane} right */
function bindPair(left, right) {
  const part = () => {
    const position = firstDifference(left.timeline, right.timeline);
    for (const pane of panes) {
      if (position === null) pane.say("the searches are the same");
      else pane.go(position);
    }
  };
  const choices = [
    { key: "1", caption: "left", chosen: [left] },
    { key: "2", caption: "right", chosen: [right] },
    { key: "b", caption: "both", chosen: panes },
  ];
  const switches = choices.map(({ key, caption, chosen }, index) => {
    const choose = () => {
      moved = chosen;
      for (const pane of panes) pane.element.classList.toggle("moved", chosen.includes(pane));
      for (const [other, element] of switches.entries()) element.ariaPressed = `${other === index}`;
    };
    return control(key, choose, `Move ${caption}`, caption);
  });
  const difference = control("d", part, "Go to where the searches part", "first difference");
  toolbar?.append(html("div", "group", difference), html("div", "group", ...switches));
  bindings.get("b")?.();
}

/** Goes to the events that the address names, as in `#120,135`, or else to where the search begins. */
function openAddress() {
  const numbers = location.hash.match(/\d+/gu) ?? [];
  for (const [index, pane] of panes.entries()) {
    const { timeline } = pane;
    const number = numbers[index] ?? numbers[0];
    const begin = timeline.skipped === 0 ? timeline.find(0, 1, ["solve"]) : null;
    pane.go(number === undefined ? (begin ?? 1) : Number(number) - timeline.skipped);
  }
}

/** @param {KeyboardEvent} event */
function press(event) {
  const isTyping = event.target instanceof HTMLInputElement && event.target.type === "number";
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  const action = (event.shiftKey && bindings.get(`Shift+${event.key}`)) || bindings.get(event.key);
  if (!action) return;
  event.preventDefault();
  action();
}

bindMoves();
if (panes.length === 2) bindPair(panes[0], panes[1]);
document.querySelector("main")?.append(...panes.map(({ element }) => element));
openAddress();
addEventListener("keydown", press);
addEventListener("hashchange", openAddress);
document.title = `${excerpts.map(({ label }) => label).join(" and ")} · chronosmt view`;
for (const element of document.querySelectorAll("[hidden]")) element.removeAttribute("hidden");
document.querySelector("#unfinished")?.remove();
