// What variables and theories are called. A number is reused after a pop, so a name has a lifetime.

/** @typedef {{ variable: number, text: string, from: number, until: number }} Name */

export class Names {
  /** Each variable's names, the oldest first. @type {Map<number, Name[]>} */
  #history = new Map();

  /** @param {Excerpt} excerpt */
  constructor({ start, events }) {
    /** The names in force, by rising variable. They arrive almost in that order. @type {Name[]} */
    const live = [];
    /** @param {number} variable */
    const place = (variable) => live.findLastIndex((name) => name.variable < variable) + 1;
    /** @param {number} variable @param {string} text @param {number} from */
    const add = (variable, text, from) => {
      const name = { variable, text, from, until: Infinity };
      const history = this.#history.get(variable) ?? [];
      history.push(name);
      this.#history.set(variable, history);
      live.splice(place(variable), 0, name);
    };
    for (const [variable, text] of Object.entries(start.names)) add(Number(variable), text, 0);
    for (const [index, step] of events.entries()) {
      if (step.event === "name") add(Math.abs(step.var), step.text, index + 1);
      if (step.event === "pop" || step.event === "reset") {
        const first = step.event === "pop" ? Math.abs(step.var) : 0;
        for (const name of live.splice(place(first))) name.until = index + 1;
      }
    }
  }

  /** @param {number} position @returns {Namer} */
  at(position) {
    // Among symbols, `x1` could be one of them; no SMT-LIB symbol starts with `#`.
    const mark = this.#history.size > 0 ? "#" : "x";
    return (lit) => {
      const name = this.#history.get(Math.abs(lit))?.findLast(({ from }) => from <= position);
      const text = name && position < name.until ? name.text : `${mark}${Math.abs(lit)}`;
      // A variable may stand for a negation, which its negative literal cancels.
      const negated = /^\(not (.*)\)$/su.exec(text)?.[1];
      return (lit < 0) === (negated === undefined) ? `¬${negated ?? text}` : (negated ?? text);
    };
  }
}

/** @param {number} theory */
export function theoryName(theory) {
  return ["euf", "arith"][theory] ?? `theory ${theory}`;
}

/** A clause on one line. @param {number[]} clause @param {Namer} name */
export function clauseText(clause, name, limit = 12) {
  const shown = clause.slice(0, limit).map((lit) => name(lit));
  return clause.length === 0 ? "⊥" : shown.join(" ∨ ") + (clause.length > limit ? " ∨ …" : "");
}
