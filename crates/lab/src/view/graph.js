// Picks the part of the implication graph to draw.
//
// A trace gives the learnt clause but not the resolutions. So the conflict side is found by walking
// back from the conflict until the walk meets the clause's literals, which are the cut.

import { count } from "./dom.js";

/** @typedef {import("./state.js").State} State */
/** @typedef {(id: Id) => Id[]} Premises */

/** Beyond these sizes a drawing stops being readable. */
const MAX_WHOLE = 24;
const MAX_CONFLICT_SIDE = 12;
const MAX_CUT = 12;

/**
 * All that the roots rest on, each vertex before its premises and the nearest first. Whatever lies
 * on or behind a cycle, which only a nonsensical trace has, is left out.
 * @param {Id[]} roots @param {Premises} premises
 */
function ancestry(roots, premises) {
  const consumers = new Map(roots.map((id) => [id, 0]));
  for (const id of consumers.keys()) {
    for (const premise of premises(id)) consumers.set(premise, (consumers.get(premise) ?? 0) + 1);
  }
  const order = [...consumers.keys()].filter((id) => consumers.get(id) === 0);
  for (const id of order) {
    for (const premise of premises(id)) {
      const left = (consumers.get(premise) ?? 0) - 1;
      consumers.set(premise, left);
      if (left === 0) order.push(premise);
    }
  }
  return order;
}

/** The true literals that make a clause false or unit. @param {State} state @param {number[]} clause @param {Id} id */
function falsifiers(state, clause, id) {
  return [...new Set(clause)].filter((lit) => lit !== id && state.entry(-lit)).map((lit) => -lit);
}

/** @param {State} state @param {Id} id */
export function entryOf(state, id) {
  return typeof id === "number" ? state.entry(id) : undefined;
}

/** The literal of a false clause that is alone at its highest level, negated. @param {State} state @param {number[]} clause */
function uniqueTop(state, clause) {
  const entries = falsifiers(state, clause, "conflict").flatMap((lit) => state.entry(lit) ?? []);
  const [first, second] = entries.toSorted((a, b) => b.level - a.level);
  return first && first.level !== second?.level ? first.lit : null;
}

/** The clause that the search goes on with: the learnt one, or the conflict if that is asserting. @param {State} state @param {Conflict} conflict */
export function assertingClause(state, { clause, learnt, target }) {
  return learnt ?? (target !== null && uniqueTop(state, clause) !== null ? clause : null);
}

/** @param {State} state The state at the end of the analysis. @param {Conflict} conflict @returns {Graph} */
export function conflictGraph(state, conflict) {
  const clause = assertingClause(state, conflict);
  const cut = new Set(falsifiers(state, clause ?? [], "conflict"));
  const uip = uniqueTop(state, clause ?? []);
  /** @param {Id} id */
  const level = (id) => entryOf(state, id)?.level ?? Infinity;
  /** @param {Id} id */
  const inCut = (id) => typeof id === "number" && cut.has(id);
  // The analysis ignores level 0, but a refutation has nothing else.
  /** @param {Id} id */
  const isSettled = (id) => level(id) === 0 && cut.size > 0;
  /** @param {Id} id */
  const isResolved = (id) => !inCut(id) && !isSettled(id);

  /** @param {number} spareFrom The level from which spare reasons count. */
  const walk = (spareFrom) => {
    /** @param {Id} id */
    const reason = (id) => {
      const entry = entryOf(state, id);
      return entry ? ((entry.level >= spareFrom ? entry.spare : null) ?? entry.reason) : conflict.clause;
    };
    /** @type {Premises} */
    const premises = (id) => (isSettled(id) ? [] : falsifiers(state, reason(id) ?? [], id));
    const resolved = ancestry(["conflict"], (id) => premises(id).filter(isResolved));
    return { premises, resolved, isClosed: resolved.every((id) => reason(id) !== null) };
  };
  // The analysis prefers spare reasons. Minimisation, below the UIP, and vivification don't.
  const preferred = walk(uip === null ? 0 : level(uip));
  const { premises, resolved } = preferred.isClosed ? preferred : walk(Infinity);

  /** @param {Id[]} ids @param {Vertex["side"]} side */
  const verticesOf = (ids, side) => ids.map((id) => ({ id, side, premises: premises(id) }));
  const inside = new Set(resolved);
  const border = [...new Set([...cut, ...resolved.flatMap(premises)])].filter((id) => !inside.has(id));
  const behind = ancestry(border, (id) => premises(id).filter((premise) => !inside.has(premise)));
  if (resolved.length + behind.length <= MAX_WHOLE) {
    const vertices = [...verticesOf(resolved, "conflict"), ...verticesOf(behind, "reason")];
    return { vertices, cut, uip, folded: 0, notes: [] };
  }

  const near = resolved.slice(0, MAX_CONFLICT_SIDE + 1);
  const far = new Set(resolved.slice(near.length));
  const highest = [...cut].toSorted((a, b) => level(b) - level(a)).slice(0, MAX_CUT);
  const vertices = verticesOf(near, "conflict");
  for (const vertex of vertices) vertex.premises = [...new Set(vertex.premises.map((id) => (far.has(id) ? "rest" : id)))];
  if (far.size > 0) vertices.push({ id: "rest", side: "conflict", premises: [...new Set([...far].flatMap(premises))] });
  for (const id of highest) vertices.push({ id, side: "reason", premises: [] });
  const notes = ["The graph is too large to draw whole."];
  if (cut.size > 0) notes.push("Level 0 and what lies behind the cut are left out.");
  if (far.size > 0) notes.push(`One node stands for ${count(far.size, "literal")} of the conflict side.`);
  if (cut.size > MAX_CUT) notes.push(`Of the cut's ${count(cut.size, "literal")}, the ${MAX_CUT} highest are drawn.`);
  return { vertices, cut, uip, folded: far.size, notes };
}

/** The graph outside a conflict: all of it, or else what is nearest to a literal. @param {State} state @param {number} [focus] @returns {Graph} */
export function trailGraph(state, focus) {
  /** @type {Premises} */
  const premises = (id) => falsifiers(state, entryOf(state, id)?.reason ?? [], id);
  const lits = state.trail.map(({ lit }) => lit);
  const isWhole = lits.length <= MAX_WHOLE;
  const roots = isWhole ? lits : focus !== undefined && state.entry(focus) ? [focus] : lits.slice(-1);
  const all = ancestry(roots, premises);
  const shown = isWhole ? all : all.slice(0, MAX_CONFLICT_SIDE + 1);
  const notes = isWhole ? [] : ["The graph is too large to draw whole. This is what the latest literal rests on."];
  if (shown.length < all.length) notes.push(`It leaves out ${count(all.length - shown.length, "literal")} further back.`);
  const vertices = shown.map((id) => ({ id, side: /** @type {const} */ ("reason"), premises: premises(id) }));
  return { vertices, cut: new Set(), uip: null, folded: 0, notes };
}
