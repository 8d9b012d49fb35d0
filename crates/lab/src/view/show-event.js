// The events around the current one, and the current one in full.

import { button, chip, clip, count, digits, firstFew, html, row } from "./dom.js";
import { clauseText, theoryName } from "./names.js";

/** @typedef {import("./timeline.js").Timeline} Timeline */

/** How many events are listed on each side of the current one. */
const NEIGHBOURS = 3;
/** More than fits on a line. */
const LINE = 300;

/** @param {Step} step @param {Namer} name @returns {string} */
function summary(step, name) {
  switch (step.event) {
    case "configure":
      return `backtrack ${step.backtrack}, hints ${step.hints}, sync ${step.sync}`;
    case "atom":
      return `${name(step.var)} belongs to ${theoryName(step.theory)}`;
    case "name":
      return `#${step.var} is ${step.text}`;
    case "input":
    case "lemma":
    case "learn":
    case "resolve":
    case "forget":
    case "conflict":
      return clauseText(step.clause, name);
    case "theory-conflict":
      return `${theoryName(step.theory)}: ${clauseText(step.clause, name)}`;
    case "fix":
    case "decide":
      return name(step.lit);
    case "propagate":
    case "reimply":
      return `${name(step.lit)} at level ${step.level}`;
    case "missed":
      return `${name(step.lit)} could be at level ${step.level}`;
    case "hint":
      return `${theoryName(step.theory)}: ${name(step.lit)} at level ${step.level}`;
    case "explain":
      return `${theoryName(step.theory)}: ${name(step.lit)}`;
    case "collapse":
      return `level ${step.level} merges into the one below`;
    case "backtrack":
      return `to level ${step.level}, with ${count(step.survivors.length, "survivor")}`;
    case "transaction":
      return `${theoryName(step.theory)}: ${step.removed.length} removed, ${step.added.length} added`;
    case "push":
      return `a frame with the selector ${name(step.var)}`;
    case "pop":
      return `the variables from number ${step.var} on`;
    case "solve":
      return `with ${count(step.assumptions.length, "assumption")}`;
    case "answer":
      return step.outcome;
    default:
      return Object.entries(step)
        .flatMap(([field, value]) => (field === "event" ? [] : `${field} ${JSON.stringify(value)}`))
        .join(", ");
  }
}

/** @param {Timeline} timeline @param {number} position @param {(position: number) => void} go */
export function showLog(timeline, position, go) {
  const log = html("div", "log");
  for (let at = position - NEIGHBOURS; at <= position + NEIGHBOURS; at++) {
    const step = timeline.step(at);
    if (!step && at !== 0) {
      log.append(html("div", "line"));
      continue;
    }
    const line = button(
      `line ${at === position ? "current" : at > position ? "future" : ""}`,
      () => go(at),
      html("span", "number", digits(timeline.skipped + at)),
      html("span", "kind", step?.event ?? "start"),
      html("span", "summary", step ? clip(summary(step, timeline.names.at(at)), LINE) : ""),
    );
    line.dataset.kind = step?.event;
    log.append(line);
  }
  return log;
}

/** A clause, with the level of each literal that has one. @param {number[]} clause @param {import("./state.js").State} state @param {Namer} name */
export function showClause(clause, state, name) {
  if (clause.length === 0) return [chip("⊥", "")];
  return firstFew(clause, (lit) => chip(name(lit), "", (state.entry(lit) ?? state.entry(-lit))?.level));
}

/** @param {Timeline} timeline @param {number} position @param {import("./state.js").State} state */
export function showDetails(timeline, position, state) {
  const step = timeline.step(position);
  const [name, oldName] = [timeline.names.at(position), timeline.names.at(position - 1)];
  const details = html("div", "details");
  if (!step) return details;
  if ("clause" in step) details.append(row("clause", showClause(step.clause, state, name)));
  if ("reason" in step) details.append(row("reason", showClause(step.reason, state, name)));
  if (step.event === "solve" && step.assumptions.length > 0) {
    details.append(row("assumed", showClause(step.assumptions, state, name)));
  }
  if (state.undone.length > 0) {
    const undone = firstFew(state.undone, ({ lit, level }) => chip(oldName(lit), "gone", level));
    details.append(row(step.event === "reimply" ? "was" : "undone", undone));
  }
  if (step.event === "backtrack" && step.survivors.length > 0) {
    details.append(row("survivors", showClause(step.survivors, state, name)));
  }
  return details;
}
