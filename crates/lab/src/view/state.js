// The trail and the theories' stacks, and what each event does to them.
//
// `state.rs` applies the same rules to the events before the range. Nothing is checked: any
// sequence of events gives some state.

export class State {
  /** @type {Settings | null} */
  settings = null;
  level = 0;
  /** In order of assignment. @type {Entry[]} */
  trail = [];
  /** @type {Record<string, number[]>} */
  stacks = {};
  /** @type {Record<string, Delivery>} */
  deliveries = {};
  /** The explanation of a hint that is about to be assigned. @type {[number, number[]] | null} */
  explained = null;
  /** What the last event took off the trail or replaced on it. @type {Entry[]} */
  undone = [];
  /** Upper bounds on the levels and variables up to each place. @type {[number, number][]} */
  #peaks = [];
  /** @type {Map<number, number>} */
  #places = new Map();

  /** @param {Snapshot} snapshot */
  constructor({ settings, level, trail, stacks, explained, deliveries }) {
    this.settings = settings;
    this.level = level;
    this.stacks = copyStacks(stacks);
    this.deliveries = { ...deliveries };
    this.explained = explained;
    for (const entry of trail) this.#push(entry);
  }

  /** @returns {Snapshot} */
  snapshot() {
    const { settings, level, explained } = this;
    const [stacks, deliveries] = [copyStacks(this.stacks), { ...this.deliveries }];
    return { settings, level, explained, stacks, deliveries, trail: [...this.trail] };
  }

  /** The entry of a true literal. @param {number} lit @returns {Entry | undefined} */
  entry(lit) {
    const place = this.#places.get(lit);
    return place === undefined ? undefined : this.trail[place];
  }

  /** @param {Step} step @param {number} at */
  apply(step, at) {
    this.undone = [];
    switch (step.event) {
      case "reset":
        this.#rewrite(() => false, () => null);
        [this.level, this.stacks, this.deliveries, this.explained] = [0, {}, {}, null];
        break;
      case "configure":
        this.settings = step;
        break;
      case "decide":
        this.level += 1;
        this.#assign(step.lit, this.level, step.event, null);
        break;
      case "propagate":
      case "reimply":
        this.#assign(step.lit, step.level, step.event, step.reason);
        break;
      case "hint":
        this.#assign(step.lit, step.level, step.event, this.explained?.[0] === step.lit ? this.explained[1] : null);
        this.explained = null;
        break;
      case "explain":
        if (!this.#amend(step.lit, { reason: step.reason })) this.explained = [step.lit, step.reason];
        break;
      case "missed":
        this.#amend(step.lit, { spare: step.reason });
        break;
      case "collapse":
        if (step.level === 0) break;
        this.level = Math.max(this.level - 1, 0);
        this.#rewrite(
          ([level]) => level < step.level,
          (old) => (old.level < step.level ? old : { ...old, level: old.level - 1 }),
        );
        break;
      case "backtrack":
        [this.level, this.explained] = [step.level, null];
        this.#rewrite(([level]) => level <= step.level, (old) => (old.level <= step.level ? old : null));
        break;
      case "pop": {
        const first = Math.abs(step.var);
        this.#rewrite(([, variable]) => variable < first, (old) => (Math.abs(old.lit) < first ? old : null));
        break;
      }
      case "transaction": {
        const stack = (this.stacks[step.theory] ??= []);
        const since = this.deliveries[step.theory]?.at ?? 0;
        this.deliveries[step.theory] = { transaction: step, popped: stack.splice(step.prefix), at, since };
        for (const lit of step.suffix) stack.push(lit);
        break;
      }
    }
  }

  /**
   * A literal that is already on the trail keeps its place.
   * @param {number} lit @param {number} level @param {Entry["origin"]} origin @param {number[] | null} reason
   */
  #assign(lit, level, origin, reason) {
    const old = this.entry(lit);
    const entry = { lit, level: Math.min(level, old?.level ?? level), origin, reason, spare: null };
    if (!this.#amend(lit, entry)) this.#push(entry);
    if (old) this.undone = [old];
  }

  /** Returns whether the literal is on the trail. @param {number} lit @param {Partial<Entry>} fields */
  #amend(lit, fields) {
    const place = this.#places.get(lit);
    if (place !== undefined) this.trail[place] = { ...this.trail[place], ...fields };
    return place !== undefined;
  }

  /** @param {Entry} entry */
  #push(entry) {
    const [level, variable] = this.#peaks.at(-1) ?? [0, 0];
    this.#peaks.push([Math.max(level, entry.level), Math.max(variable, Math.abs(entry.lit))]);
    this.#places.set(entry.lit, this.trail.length);
    this.trail.push(entry);
  }

  /**
   * Passes the trail through `change`, but for the prefix that `stands`.
   * @param {(peak: [number, number]) => boolean} stands
   * @param {(old: Entry) => Entry | null} change
   */
  #rewrite(stands, change) {
    this.#peaks.length = this.#peaks.findLastIndex(stands) + 1;
    for (const old of this.trail.splice(this.#peaks.length)) {
      const entry = change(old);
      if (entry) {
        this.#push(entry);
      } else {
        this.#places.delete(old.lit);
        this.undone.push(old);
      }
    }
  }
}

/** @param {Record<string, number[]>} stacks */
function copyStacks(stacks) {
  return Object.fromEntries(Object.entries(stacks).map(([theory, stack]) => [theory, [...stack]]));
}
