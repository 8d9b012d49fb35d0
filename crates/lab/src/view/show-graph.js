// Draws the implication graph, and for a conflict its cut and the learnt clause.

import { clip, digits, html, row, svg } from "./dom.js";
import { assertingClause, conflictGraph, entryOf, trailGraph } from "./graph.js";
import { layOut } from "./layout.js";
import { theoryName } from "./names.js";
import { showClause } from "./show-event.js";
import { describeEntry } from "./show-trail.js";

/** How many characters a line of a label has, and the size of one in the nodes' monospace font. */
const LABEL = 22;
const CHARACTER = { width: 7.3, height: 14 };
const PADDING = 10;
/** A wide drawing shrinks this far, and then scrolls. */
const MIN_SCALE = 0.75;
const ARROW = 7;

/** @param {import("./state.js").State} state @param {Namer} name @param {number} [focus] */
export function showTrailGraph(state, name, focus) {
  const heading = html("h3", "", "Implication graph");
  return html("section", "graph", heading, ...draw(trailGraph(state, focus), state, name, focus));
}

/** @param {import("./timeline.js").Timeline} timeline @param {Conflict} conflict */
export function showConflict(timeline, conflict) {
  // Lazy hints get their reasons during the analysis, so the graph is the one at its end.
  const [state, name] = [timeline.stateAt(conflict.end), timeline.names.at(conflict.at)];
  const what = conflict.theory === null ? "conflict" : `T-conflict in ${theoryName(conflict.theory)}`;
  const then = conflict.target === null ? "" : `, then back to level ${conflict.target}`;
  const tally = `${what} at event ${digits(timeline.skipped + conflict.at)}${then}`;
  const clause = assertingClause(state, conflict);
  const outcome = clause ? showClause(clause, state, name) : [];
  if (clause && !conflict.learnt) outcome.push(html("span", "quiet", "the conflict itself, so nothing is learnt"));
  return html(
    "section",
    "graph",
    html("h3", "", "Implication graph", html("span", "tally", tally)),
    ...draw(conflictGraph(state, conflict), state, name),
    row(clause && !conflict.learnt ? "asserting" : "learnt", outcome),
  );
}

/** @param {Graph} graph @param {import("./state.js").State} state @param {Namer} name @param {number} [focus] */
function draw(graph, state, name, focus) {
  if (graph.vertices.length === 0) return [];
  /** @param {Id} id */
  const label = (id) => {
    const entry = entryOf(state, id);
    if (entry) return { lines: wrap(name(entry.lit)), level: ` @${entry.level}` };
    return { lines: [id === "rest" ? `${digits(graph.folded)} more` : "conflict"], level: "" };
  };
  const { slots, cutX, width, height } = layOut(graph.vertices, (id) => {
    const { lines, level } = label(id);
    const length = Math.max(lines[0].length, `${lines.at(-1)}${level}`.length);
    return { width: length * CHARACTER.width + PADDING, height: lines.length * CHARACTER.height + PADDING };
  });
  const drawing = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "implication graph" });
  drawing.style.maxWidth = `${width}px`;
  drawing.style.minWidth = `${width * MIN_SCALE}px`;
  if (cutX > 0 && graph.cut.size > 0) {
    drawing.append(
      svg("rect", { class: "conflict-side", x: cutX, y: 0, width: width - cutX, height }),
      svg("path", { class: "cut", d: `M${cutX} 0V${height}` }),
      svg("text", { class: "mark", x: cutX + 6, y: 13 }, "cut"),
    );
  }
  for (const slot of slots) drawing.append(...drawEdges(slot));
  for (const { vertex, x, y, width: span, height: tall } of slots) {
    if (!vertex) continue;
    const entry = entryOf(state, vertex.id);
    const { lines, level } = label(vertex.id);
    const texts = lines.map((line, index) =>
      svg("text", { class: "label", x: span / 2, y: (index - (lines.length - 1) / 2) * CHARACTER.height + 4 }, line),
    );
    texts.at(-1)?.append(svg("tspan", {}, level));
    const node = svg(
      "g",
      { class: `node ${entry?.origin ?? vertex.id}`, "data-side": vertex.side, transform: `translate(${x} ${y})` },
      svg("title", {}, entry ? describeEntry(entry, name) : lines[0]),
      svg("rect", { y: -tall / 2, width: span, height: tall, rx: 5 }),
      ...texts,
    );
    node.classList.toggle("in-cut", entry !== undefined && graph.cut.has(entry.lit));
    node.classList.toggle("focus", vertex.id === focus);
    node.classList.toggle("uip", vertex.id === graph.uip);
    if (vertex.id === graph.uip) node.append(svg("text", { class: "mark", x: span + 3, y: -7 }, "UIP"));
    drawing.append(node);
  }
  const notes = graph.notes.length > 0 ? [html("p", "limited", graph.notes.join(" "))] : [];
  return [html("div", "canvas", drawing), ...notes];
}

/** One or two lines, broken at a blank if there is one. @param {string} text */
function wrap(text) {
  if (text.length <= LABEL) return [text];
  const blank = text.lastIndexOf(" ", LABEL);
  const end = blank > LABEL / 2 ? blank : LABEL;
  return [text.slice(0, end), clip(text.slice(end).trimStart(), LABEL)];
}

/** @param {import("./layout.js").Slot} slot */
function drawEdges({ vertex, x, y, width, targets }) {
  return targets.flatMap((target) => {
    const [from, to] = [x + width, target.x - (target.vertex ? ARROW : 0)];
    const middle = (from + to) / 2;
    const d = `M${vertex ? from : x} ${y}H${from}C${middle} ${y} ${middle} ${target.y} ${to} ${target.y}`;
    const head = svg("path", { class: "arrow", d: `M${to} ${target.y - ARROW / 2}v${ARROW}L${target.x} ${target.y}z` });
    return [svg("path", { class: "edge", d }), ...(target.vertex ? [head] : [])];
  });
}
