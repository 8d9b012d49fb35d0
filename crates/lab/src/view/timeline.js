// Random access to a trace. Position n is the state after the first n events of the range.

import { Names } from "./names.js";
import { State } from "./state.js";

/** The least number of events between checkpoints. */
const STRIDE = 1000;
/** A long trail spaces them further, so that they hold at most this many entries for each event. */
const ENTRIES_PER_EVENT = 16;

/** The events that cannot be part of a conflict's analysis. */
const AFTER_ANALYSIS = new Set([
  "answer", "backtrack", "conflict", "decide", "end", "hint", "pop", "propagate", "reset", "solve", "theory-conflict",
]);

export class Timeline {
  /** @type {{ at: number, snapshot: Snapshot }[]} */
  #checkpoints;
  /** @type {Conflict[]} */
  conflicts = [];

  /** @param {Excerpt} excerpt */
  constructor(excerpt) {
    this.events = excerpt.events;
    this.skipped = excerpt.skipped;
    this.names = new Names(excerpt);
    this.#checkpoints = [{ at: 0, snapshot: excerpt.start }];
    const state = new State(excerpt.start);
    let last = 0;
    for (const [index, step] of this.events.entries()) {
      const at = index + 1;
      state.apply(step, at);
      if (at - last >= Math.max(STRIDE, state.trail.length / ENTRIES_PER_EVENT)) {
        this.#checkpoints.push({ at, snapshot: state.snapshot() });
        last = at;
      }
      if (step.event === "conflict") this.#addConflict(at, step.clause, null);
      if (step.event === "theory-conflict") this.#addConflict(at, step.clause, step.theory);
    }
  }

  /** The event that leads to a position. @param {number} position @returns {Step | undefined} */
  step(position) {
    return this.events[position - 1];
  }

  /** @param {number} position */
  stateAt(position) {
    // At least one event is replayed, so that the state knows what it undid.
    const { at, snapshot } = this.#checkpoints.findLast((point) => point.at < position) ?? this.#checkpoints[0];
    const state = new State(snapshot);
    for (let index = at; index < position; index++) state.apply(this.events[index], index + 1);
    return state;
  }

  /** The conflict that a position belongs to, up to and with its backtrack. @param {number} position */
  conflictAt(position) {
    const conflict = this.conflicts.findLast(({ at }) => at <= position);
    return conflict && position <= conflict.end + (conflict.target === null ? 0 : 1) ? conflict : undefined;
  }

  /**
   * The nearest position, in one direction, that an event of these kinds leads to.
   * @param {number} from @param {number} direction @param {string[]} kinds
   */
  find(from, direction, kinds) {
    for (let at = from + direction; at >= 1 && at <= this.events.length; at += direction) {
      if (kinds.includes(this.events[at - 1].event)) return at;
    }
    return null;
  }

  /** @param {number} at @param {number[]} clause @param {number | null} theory */
  #addConflict(at, clause, theory) {
    let [end, next] = [at, this.step(at + 1)];
    let learnt = null;
    while (next && !AFTER_ANALYSIS.has(next.event)) {
      if (next.event === "learn") learnt ??= next.clause;
      end += 1;
      next = this.step(end + 1);
    }
    const target = next?.event === "backtrack" ? next.level : null;
    this.conflicts.push({ at, end, clause, theory, learnt, target });
  }
}

/**
 * The first position at which two searches part, whatever their settings and the order in their clauses.
 * @param {Timeline} left @param {Timeline} right
 */
export function firstDifference(left, right) {
  const length = Math.max(left.events.length, right.events.length);
  for (let at = 1; at <= length; at++) {
    if (essence(left.step(at)) !== essence(right.step(at))) return at;
  }
  return null;
}

/** @param {Step | undefined} step */
function essence(step) {
  if (step?.event === "configure") return step.event;
  return JSON.stringify(step, (key, value) => (key === "clause" || key === "reason" ? value.toSorted() : value));
}
