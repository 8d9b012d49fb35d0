// Places a graph in columns, with premises to the left (after Sugiyama, Tagawa and Toda 1981).
//
// The reason side gets columns of its own, so the cut is a straight line. An edge that skips a
// column passes through a lane there, which all edges from its source share; so none crosses a node.

/** @typedef {{ width: number, height: number }} Size */

/**
 * A node, or a lane if it has no vertex. `x` is its left edge and `y` its middle.
 * @typedef {{ vertex: Vertex | null, depth: number, targets: Slot[], x: number, y: number } & Size} Slot
 */

const LANE = { width: 0, height: 2 };
const ROW_GAP = 10;
const COLUMN_GAP = 36;
const MARGIN = 22;

/** @param {Vertex[]} vertices @param {(id: Id) => Size} sizeOf */
export function layOut(vertices, sizeOf) {
  const { columns, cutDepth } = arrange(vertices, sizeOf);
  columns.forEach(stackColumn);
  const slots = columns.flat();
  const top = Math.min(...slots.map((slot) => slot.y - slot.height / 2)) - MARGIN;
  for (const slot of slots) slot.y -= top;

  let [x, cutX] = [MARGIN, 0];
  for (const [depth, column] of [...columns.entries()].toReversed()) {
    const width = Math.max(...column.map((slot) => slot.width));
    for (const slot of column) Object.assign(slot, { x, width });
    const gap = depth === cutDepth && depth > 0 ? COLUMN_GAP * 1.5 : COLUMN_GAP;
    if (depth === cutDepth && depth > 0) cutX = x + width + gap / 2;
    x += width + gap;
  }
  const height = Math.max(...slots.map((slot) => slot.y + slot.height / 2)) + MARGIN;
  return { slots, cutX, width: x - COLUMN_GAP + MARGIN, height };
}

/** Gives each vertex the column after its furthest consumer's. @param {Vertex[]} vertices @param {(id: Id) => Size} sizeOf */
function arrange(vertices, sizeOf) {
  /** From right to left. @type {Slot[][]} */
  const columns = [];
  /** @type {Map<Id, Slot[]>} */
  const consumers = new Map();
  /** @param {Vertex | null} vertex @param {number} depth @param {Slot[]} targets */
  const add = (vertex, depth, targets) => {
    const slot = { vertex, depth, targets, x: 0, y: 0, ...(vertex ? sizeOf(vertex.id) : LANE) };
    (columns[depth] ??= []).push(slot);
    return slot;
  };
  let cutDepth = 0;
  for (const vertex of vertices) {
    const waiting = consumers.get(vertex.id) ?? [];
    const depths = waiting.map((slot) => slot.depth + 1);
    const depth = Math.max(vertex.side === "reason" ? cutDepth : 0, ...depths);
    /** @type {Slot[]} */
    let targets = [];
    for (let next = Math.min(depth, ...depths); next <= depth; next++) {
      const here = [...targets, ...waiting.filter((slot) => slot.depth === next - 1)];
      targets = [add(next === depth ? vertex : null, next, here)];
    }
    for (const premise of vertex.premises) consumers.set(premise, [...(consumers.get(premise) ?? []), ...targets]);
    if (vertex.side === "conflict") cutDepth = columns.length;
  }
  return { columns, cutDepth };
}

/** Puts each slot as level with its targets as its neighbours allow. @param {Slot[]} column */
function stackColumn(column) {
  const wishes = column.map((slot) => ({ slot, y: mean(slot.targets.map(({ y }) => y)) }));
  /** Runs of slots that touch, each centred on its members' wishes. @type {(typeof wishes)[]} */
  const runs = [];
  for (const wish of wishes.toSorted((a, b) => a.y - b.y)) {
    let run = [wish];
    for (;;) {
      let bottom = 0;
      for (const { slot } of run) {
        slot.y = bottom + pitch(slot) / 2;
        bottom += pitch(slot);
      }
      const shift = mean(run.map(({ slot, y }) => y - slot.y));
      for (const { slot } of run) slot.y += shift;
      const above = runs.at(-1)?.at(-1)?.slot;
      if (!above || above.y + pitch(above) / 2 <= shift) break;
      run = [...(runs.pop() ?? []), ...run];
    }
    runs.push(run);
  }
}

/** @param {Slot} slot */
function pitch(slot) {
  return slot.height + ROW_GAP;
}

/** @param {number[]} numbers */
function mean(numbers) {
  return numbers.reduce((sum, number) => sum + number, 0) / Math.max(numbers.length, 1);
}
