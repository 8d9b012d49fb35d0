// The trail, one row for each level. A literal is out of order if an older one has a higher level.

import { chip, count, digits, html, lastFew, row } from "./dom.js";
import { clauseText } from "./names.js";

/** How many levels are shown at first, and how many literals of each. */
const LEVELS = 24;
const PER_LEVEL = 16;

/** @typedef {{ entry: Entry, place: number, isLate: boolean }} Placed */

/** What a literal's tooltip says. @param {Entry} entry @param {Namer} name */
export function describeEntry({ lit, level, origin, reason, spare }, name) {
  const cause = origin === "decide" ? "decision" : "hint, not explained so far";
  const lines = [`${name(lit)} at level ${level}`, reason ? `reason: ${clauseText(reason, name)}` : cause];
  if (spare) lines.push(`spare reason: ${clauseText(spare, name)}`);
  return lines.join("\n");
}

/** @param {import("./state.js").State} state @param {Namer} name @param {number} [focus] */
export function showTrail(state, name, focus) {
  /** @type {Map<number, Placed[]>} */
  const levels = new Map();
  let [peak, late] = [0, 0];
  for (const [place, entry] of state.trail.entries()) {
    const members = levels.get(entry.level) ?? [];
    members.push({ entry, place, isLate: entry.level < peak });
    levels.set(entry.level, members);
    late += Number(entry.level < peak);
    peak = Math.max(peak, entry.level);
  }

  /** @param {Placed} placed */
  const isFocus = ({ entry }) => entry.lit === focus;
  /** @param {Placed} placed */
  const showEntry = ({ entry, place, isLate }) => {
    const element = chip(name(entry.lit), entry.origin);
    element.classList.toggle("late", isLate);
    element.classList.toggle("spare", entry.spare !== null);
    element.classList.toggle("focus", entry.lit === focus);
    element.prepend(html("small", "place", `${place + 1}`));
    element.title = describeEntry(entry, name);
    return element;
  };
  /** @param {[number, Placed[]]} level */
  const showLevel = ([level, [first, ...others]]) =>
    row(`level ${level}`, [showEntry(first), ...lastFew(others, showEntry, PER_LEVEL, isFocus)]);

  const tally = `${count(state.trail.length, "literal")}, ${digits(late)} out of order`;
  const rows = lastFew([...levels].toSorted(([a], [b]) => a - b), showLevel, LEVELS, ([, members]) => members.some(isFocus));
  const heading = html("h3", "", "Trail", html("span", "tally", tally), html("span", "aside", "numbered in order of assignment"));
  return html("section", "trail", heading, html("div", "levels", ...rows));
}

/** Scrolls a long trail to the current event's literal, or else to its end. @param {Element} pane */
export function scrollTrail(pane) {
  const [levels, focus] = [pane.querySelector(".levels"), pane.querySelector(".levels .focus")];
  if (!levels) return;
  levels.scrollTop = focus instanceof HTMLElement ? focus.offsetTop - levels.clientHeight / 2 : levels.scrollHeight;
}
