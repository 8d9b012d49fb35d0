// Each theory's last transaction, in the set view and in the stack view.

import { chip, count, digits, firstFew, html, lastFew, row } from "./dom.js";
import { theoryName } from "./names.js";

/** How many literals a row shows at first. The prefix is no news, so it gets fewer. */
const CHANGES = 8;
const PREFIX = 3;

/** @param {import("./timeline.js").Timeline} timeline @param {number} position @param {import("./state.js").State} state */
export function showTheories(timeline, position, state) {
  return Object.entries(state.stacks).map(([theory, stack]) => {
    const delivery = state.deliveries[theory];
    const when = delivery ? `event ${digits(timeline.skipped + delivery.at)}` : "before this range";
    const tally = html("span", "tally", `${when}; it holds ${count(stack.length, "literal")}`);
    const section = html("section", "theory", html("h3", "", `Transaction to ${theoryName(Number(theory))}`, tally));
    section.classList.toggle("fresh", delivery?.at === position);
    if (delivery) section.append(showViews(delivery, stack, timeline.names));
    return section;
  });
}

/** @param {Delivery} delivery @param {number[]} stack @param {import("./names.js").Names} names */
function showViews({ transaction, popped, at, since }, stack, names) {
  const { removed, added, prefix, suffix } = transaction;
  // After a pop, what goes has only the name that it came with.
  const [name, oldName] = [names.at(at), names.at(since)];
  const news = new Set(added);
  /** @param {number} lit */
  const showGone = (lit) => chip(oldName(lit), "gone");
  /** @param {number} lit */
  const showPushed = (lit) => chip(name(lit), news.has(lit) ? "added" : "replayed");
  const replayed = suffix.filter((lit) => !news.has(lit)).length;
  const setView = html(
    "div",
    "set-view",
    html("h4", "", "Set view"),
    row("removed", firstFew(removed, showGone, CHANGES)),
    row("added", firstFew(added, showPushed, CHANGES)),
  );
  const stackView = html(
    "div",
    "stack-view",
    html("h4", "", "Stack view", html("span", "tally", `keeps ${digits(prefix)}, replays ${digits(replayed)}`)),
    row("prefix", lastFew(stack.slice(0, prefix), (lit) => chip(name(lit), ""), PREFIX)),
    row("popped", firstFew(popped, showGone, CHANGES)),
    row("suffix", firstFew(suffix, showPushed, CHANGES)),
  );
  return html("div", "views", setView, stackView);
}
