// Builds elements. Text only ever enters the page as text nodes and attribute values.

/** @typedef {Node | string} Child */

/** A row shows this many literals, and as many more at each click. */
const ROW = 32;
/** A longer symbol is shortened; its tooltip has the rest. */
const SYMBOL = 120;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} classes
 * @param {Child[]} children
 */
export function html(tag, classes, ...children) {
  const element = document.createElement(tag);
  element.className = classes;
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/** @param {string} classes @param {() => void} action @param {Child[]} children */
export function button(classes, action, ...children) {
  const element = html("button", classes, ...children);
  element.addEventListener("click", action);
  return element;
}

/** @param {string} text @param {number} length */
export function clip(text, length) {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

const NUMBERS = new Intl.NumberFormat("en");

/** @param {number} number */
export function digits(number) {
  return NUMBERS.format(number);
}

/** @param {number} number @param {string} noun */
export function count(number, noun) {
  return `${digits(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/** A literal. @param {string} text @param {string} classes @param {number} [level] */
export function chip(text, classes, level) {
  const element = html("span", `lit ${classes}`, html("bdi", "", clip(text, SYMBOL)));
  if (level !== undefined) element.append(html("small", "", `@${level}`));
  element.title = text;
  return element;
}

/**
 * The first items, and a button for more.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => Node} show
 * @returns {Node[]}
 */
export function firstFew(items, show, limit = ROW) {
  const rest = items.slice(limit);
  if (rest.length <= 1) return items.map((item) => show(item));
  const reveal = () => more.replaceWith(...firstFew(rest, show, limit * 2));
  const more = button("more", reveal, `${digits(rest.length)} more`);
  return [...items.slice(0, limit).map((item) => show(item)), more];
}

/**
 * The last items, after a button for more. An earlier one that is pinned is shown too.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => Node} show
 * @param {number} limit
 * @param {(item: T) => boolean} [isPinned]
 * @returns {Node[]}
 */
export function lastFew(items, show, limit, isPinned) {
  const rest = items.slice(0, -limit);
  if (rest.length <= 1) return items.map((item) => show(item));
  const pinned = isPinned ? rest.findIndex((item) => isPinned(item)) + 1 : 0;
  if (pinned > 0) return [...lastFew(items.slice(0, pinned), show, 1), ...lastFew(items.slice(pinned), show, limit)];
  const reveal = () => more.replaceWith(...lastFew(rest, show, limit * 2));
  const more = button("more", reveal, `${digits(rest.length)} earlier`);
  return [more, ...items.slice(-limit).map((item) => show(item))];
}

/** A line of literals under a caption. @param {string} caption @param {Child[]} children */
export function row(caption, children) {
  const content = children.length > 0 ? children : [html("span", "quiet", "none")];
  const element = html("div", "row", html("span", "caption", caption), html("div", "lits", ...content));
  element.dataset.row = caption;
  return element;
}
