// One trace on the page, and the position that it is at.

import { count, digits, html } from "./dom.js";
import { showDetails, showLog } from "./show-event.js";
import { showConflict, showTrailGraph } from "./show-graph.js";
import { showTheories } from "./show-theories.js";
import { scrollTrail, showTrail } from "./show-trail.js";
import { Timeline } from "./timeline.js";

/** What the page doesn't show of a trace. @param {Excerpt} excerpt */
function caveats({ skipped, events, total, complete, cut }) {
  const last = skipped + events.length;
  const notes = [];
  if (!complete) notes.push(`Incomplete: the trace is cut short after ${count(total, "event")}.`);
  if (events.length < total) {
    const range = `Events ${digits(skipped + 1)} to ${digits(last)} of ${digits(total)}.`;
    notes.push(events.length > 0 ? range : "The trace ends before the range starts. This is its last state.");
  }
  if (cut) notes.push(`A page holds no more; --range ${last + 1}.. shows what follows.`);
  return notes.length > 0 ? [html("p", "notice", notes.join(" "))] : [];
}

export class Pane {
  position = 0;
  #mode = html("span", "mode");
  #slider = html("input", "slider");
  #number = html("input", "goto");
  #status = html("span", "status");
  #content = html("div", "content");

  /** @param {Excerpt} excerpt */
  constructor(excerpt) {
    this.timeline = new Timeline(excerpt);
    const { skipped, events, label } = excerpt;
    const last = skipped + events.length;
    Object.assign(this.#slider, { type: "range", min: 0, max: events.length, ariaLabel: "Position" });
    Object.assign(this.#number, { type: "number", min: skipped, max: last, ariaLabel: "Event" });
    this.#slider.addEventListener("input", () => this.go(this.#slider.valueAsNumber));
    this.#number.addEventListener("change", () => this.go(this.#number.valueAsNumber - skipped));
    this.#number.addEventListener("keydown", ({ key }) => {
      if (key === "Enter" || key === "Escape") this.#number.blur();
    });
    this.#status.role = "status";
    const reimplications = events.filter(({ event }) => event === "reimply").length;
    const tally = `${count(this.timeline.conflicts.length, "conflict")}, ${count(reimplications, "reimplication")}`;
    this.element = html(
      "article",
      "pane",
      html("h2", "", this.#mode, html("bdi", "", label), html("span", "tally", tally), this.#status),
      ...caveats(excerpt),
      html("div", "seek", this.#slider, this.#number, html("span", "quiet", `of ${digits(last)}`)),
      this.#content,
    );
  }

  /** Shows the nearest position that exists. @param {number} wanted */
  go(wanted) {
    const { timeline } = this;
    if (!Number.isNaN(wanted)) this.position = Math.max(0, Math.min(Math.round(wanted), timeline.events.length));
    const { position } = this;
    const [state, name, step] = [timeline.stateAt(position), timeline.names.at(position), timeline.step(position)];
    const focus = step && "lit" in step ? step.lit : undefined;
    const conflict = timeline.conflictAt(position);
    this.#slider.valueAsNumber = position;
    this.#number.valueAsNumber = timeline.skipped + position;
    this.#mode.textContent = state.settings?.backtrack ?? "";
    this.#status.textContent = "";
    this.#content.replaceChildren(
      html(
        "div",
        "search",
        html("section", "events", showLog(timeline, position, (at) => this.go(at)), showDetails(timeline, position, state)),
        showTrail(state, name, focus),
      ),
      html(
        "div",
        "reasons",
        conflict ? showConflict(timeline, conflict) : showTrailGraph(state, name, focus),
        ...showTheories(timeline, position, state),
      ),
    );
    scrollTrail(this.element);
  }

  /** Goes to the nearest event of these kinds. @param {number} direction @param {string[]} kinds @param {string} noun */
  jump(direction, kinds, noun) {
    const found = this.timeline.find(this.position, direction, kinds);
    if (found === null) this.say(`no ${direction > 0 ? "later" : "earlier"} ${noun}`);
    else this.go(found);
  }

  /** Shows a remark until the next move. @param {string} remark */
  say(remark) {
    this.#status.textContent = remark;
  }

  askForEvent() {
    this.#number.focus();
    this.#number.select();
  }
}
