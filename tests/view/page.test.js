// Drives the page with real key presses, and asserts on what it shows.

import assert, { deepEqual as same } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach, test } from "node:test";
import { Timeline } from "../../crates/lab/src/view/timeline.js";
import { conflictGraph, entryOf } from "../../crates/lab/src/view/graph.js";
import { closePages, goTo, open, press, read, readTrace, rows, run, shutDown, texts, view, write, writeTrace } from "./browser.js";

const [LEFT, RIGHT] = [".pane:first-child", ".pane:last-child"];

afterEach(closePages);
after(shutDown);

/** @param {string} trace @param {string} mode @param {string} problem */
function record(trace, mode, problem) {
  run(`--trace ${trace} --backtrack ${mode} --chrono-threshold 0 ${problem}`);
}

/** @param {number} length */
function upTo(length) {
  return Array.from({ length }, (_, index) => index);
}

/** @param {number} length */
function pairs(length) {
  return upTo(length).flatMap((b) => upTo(b).map((a) => [a, b]));
}

/** One pigeon more than there are holes. @param {number} holes */
function pigeons(holes) {
  const housed = upTo(holes + 1).map((pigeon) => upTo(holes).map((hole) => pigeon * holes + hole + 1));
  const apart = upTo(holes).flatMap((hole) => pairs(holes + 1).map((pair) => pair.map((pigeon) => -housed[pigeon][hole])));
  const clauses = [...housed, ...apart].map((clause) => `${clause.join(" ")} 0\n`);
  return `p cnf ${holes * (holes + 1)} ${clauses.length}\n${clauses.join("")}`;
}

/** Jobs on one machine, in a frame with too little time and then in one with enough. @param {number} count */
function jobs(count) {
  /** @param {number} last */
  const frame = (last) => `(push 1) ${upTo(count).map((job) => `(assert (<= 0 t${job} ${last}))`).join("")} (check-sat) (pop 1)`;
  return [
    "(set-logic QF_LRA)",
    ...upTo(count).map((job) => `(declare-const t${job} Real)`),
    ...pairs(count).map(([a, b]) => `(assert (or (<= (+ t${a} 1) t${b}) (<= (+ t${b} 1) t${a})))`),
    frame(count - 2),
    frame(count),
  ].join("\n");
}

write("small.cnf", readFileSync(new URL("../../examples/reimplication.cnf", import.meta.url), "utf8"));
for (const mode of ["ncb", "strong"]) record(mode, mode, "small.cnf");
write("pigeons.cnf", pigeons(6));
write("jobs.smt2", jobs(5));

test("a conflict shows its graph, its cut and the learnt clause", async () => {
  const page = await view("strong");
  same(await texts(page, ".current .kind"), ["solve"]);
  await press(page, "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft");
  same(await rows(page, ".trail"), ["level 1: ¬x1 x4"]);
  await press(page, "c");
  same(await texts(page, "[data-side=conflict] .label"), ["conflict", "x6 @4", "x7 @4"]);
  same((await texts(page, ".in-cut .label")).toSorted(), ["x4 @1", "¬x5 @4"]);
  same(await texts(page, ".uip .label"), ["¬x5 @4"]);
  same(await rows(page, ".graph"), ["learnt: x5 ¬x4"]);
  const misplaced = await page.$$eval(".node", (nodes) => {
    const cut = document.querySelector(".cut")?.getBoundingClientRect().x ?? NaN;
    return nodes.filter((node) => node.getBoundingClientRect().x > cut !== node.matches("[data-side=conflict]")).length;
  });
  same(misplaced, 0);
  await press(page, "c");
  same(await texts(page, ".status"), ["no later conflict"]);
  await press(page, "End", "C");
  same(await texts(page, ".current .kind"), ["conflict"]);
  await press(page, "Home", "ArrowLeft");
  same([await texts(page, ".current .kind"), await rows(page, ".trail")], [["start"], []]);
});

test("ncb and strong differ by a reimplication, side by side", async () => {
  const page = await view("ncb strong");
  same(await texts(page, ".mode"), ["ncb", "strong"]);
  await press(page, "d");
  same(await texts(page, ".current .summary"), ["to level 1, with 0 survivors", "to level 3, with 0 survivors"]);
  await press(page, "ArrowRight");
  same(await rows(page, `${LEFT} .trail`), ["level 1: ¬x1 x4 x5"]);
  same(await rows(page, `${RIGHT} .trail`), ["level 1: ¬x1 x4 x5", "level 2: ¬x2 x8", "level 3: ¬x3"]);
  same([await texts(page, `${LEFT} .late bdi`), await texts(page, `${RIGHT} .late bdi`)], [[], ["x5"]]);
  await press(page, "r");
  same(await texts(page, ".status"), ["no later reimplication", ""]);
  same(await texts(page, ".trail .reimply bdi"), ["¬x2"]);
  await press(page, "2", "ArrowRight");
  same(await texts(page, ".current .kind"), ["propagate", "collapse"]);
  same(await rows(page, `${RIGHT} .trail`), ["level 1: ¬x1 x4 ¬x2 x8 x5", "level 2: ¬x3"]);
  await press(page, "1", "Home");
  same(await texts(page, ".current .number"), ["0", "23"]);
  await page.click("[title='Move both']");
  await page.click("[title='Next event']");
  same(await texts(page, ".current .number"), ["1", "24"]);
  await page.goto(`${page.url()}#9,17`);
  await page.reload();
  same(await texts(page, ".current .kind"), ["decide", "conflict"]);
});

test("a transaction shows both views, and a T-conflict its lazily explained hint", async () => {
  writeTrace("t", [
    ...["a", "b", "(not c)"].map((text, index) => ({ event: "name", var: index + 1, text })),
    { event: "decide", lit: 1 },
    { event: "decide", lit: 2 },
    { event: "propagate", lit: 3, level: 1, reason: [3, -1] },
    { event: "hint", theory: 1, lit: 4, level: 2 },
    { event: "transaction", theory: 1, removed: [], added: [1, 2, 3], prefix: 0, suffix: [1, 2, 3] },
    { event: "theory-conflict", theory: 1, clause: [-2, -4] },
    { event: "explain", theory: 1, lit: 4, reason: [4, -2, -3] },
    { event: "learn", clause: [-2, -3] },
    { event: "backtrack", level: 1, survivors: [3] },
    { event: "propagate", lit: -2, level: 1, reason: [-2, -3] },
    { event: "transaction", theory: 1, removed: [2], added: [-2], prefix: 1, suffix: [3, -2] },
    { event: "pop", var: 2 },
    { event: "transaction", theory: 1, removed: [-2, 3], added: [], prefix: 1, suffix: [] },
    { event: "decide", lit: 2 },
  ]);
  const page = await view("t");
  await press(page, "c");
  same(await texts(page, ".graph .tally"), ["T-conflict in arith at event 9, then back to level 1"]);
  same(await texts(page, "[data-side=conflict] .label"), ["conflict", "#4 @2"]);
  same(await rows(page, ".graph"), ["learnt: ¬b c"]);
  await goTo(page, 12);
  same(await rows(page, ".details"), ["undone: b #4", "survivors: ¬c"]);
  await press(page, "t");
  same(await rows(page, ".set-view"), ["removed: b", "added: ¬b"]);
  same(await rows(page, ".stack-view"), ["prefix: a", "popped: b ¬c", "suffix: ¬c ¬b"]);
  same(await texts(page, ".replayed bdi"), ["¬c"]);
  await press(page, "End");
  same(await rows(page, ".set-view"), ["removed: ¬b ¬c", "added:"]);
  same(await rows(page, ".trail"), ["level 1: a", "level 2: #2"]);
});

for (const [mode, problem] of [
  ["strong", "pigeons.cnf"],
  ["lazy", "--vivify-interval 100 pigeons.cnf"],
  ["lazy", "--hints lazy jobs.smt2"],
  ["strong", "--hints eager jobs.smt2"],
]) {
  test(`a range starts in the state that stepping reaches: ${mode} ${problem}`, async () => {
    record("t", mode, problem);
    const events = readTrace("t");
    const whole = await view("t");
    const delicate = ["collapse", "reimply", "hint", "pop", "conflict"].map((kind) => events.findLastIndex(({ event }) => event === kind));
    for (const before of delicate.filter((index) => index > 0)) {
      const part = await view(`t --range ${before + 1}..${before + 2}`);
      assert.match((await texts(part, ".notice")).join(), /^Events [\d,]+ to/u);
      const trails = [];
      for (const page of [whole, part]) {
        await page.bringToFront();
        await goTo(page, before + 1);
        trails.push(await page.$eval(".trail", (trail) => trail.outerHTML));
      }
      same(trails[0], trails[1], `event ${before + 1}`);
    }
  });

  test(`every cut separates the conflict from the decisions: ${mode} ${problem}`, () => {
    record("t", mode, problem);
    run("view t -o page.html");
    const [excerpt] = JSON.parse(read("page.html").split('id="traces">')[1].split("</script>")[0]);
    const timeline = new Timeline(excerpt);
    const analysed = timeline.conflicts.filter(({ learnt }) => learnt);
    assert(analysed.length > 10);
    for (const conflict of analysed) {
      const state = timeline.stateAt(conflict.end);
      const { vertices, cut } = conflictGraph(state, conflict);
      same(cut.size, conflict.learnt?.length);
      const loose = vertices.filter(({ id, side, premises }) => side === "conflict" && !premises.length && entryOf(state, id)?.reason === null);
      same(loose, [], `event ${conflict.at}`);
    }
  });
}

test("symbols stay text", async () => {
  const symbol = "|</script><img src=x onerror=alert(1)><!--&lt;|";
  write("hostile.smt2", `(set-logic QF_UF) (declare-const ${symbol} Bool) (declare-const q Bool)
    (assert (or ${symbol} q)) (assert (or ${symbol} (not q))) (check-sat)`);
  record("<img>", "ncb", "hostile.smt2");
  const page = await view("<img>");
  await press(page, "End");
  assert((await texts(page, ".trail bdi")).includes(symbol));
  assert((await texts(page, ".node .label")).some((label) => label.startsWith("|</script><img")));
  same([await texts(page, "h2 bdi"), await texts(page, "img")], [["<img>"], []]);
});

test("a large graph and a long trail are limited, with a notice", async () => {
  const chain = upTo(500).map((index) => ({ event: "propagate", lit: index + 2, level: 1, reason: [index + 2, -index - 1] }));
  const analysis = [{ event: "conflict", clause: [-1, -501] }, { event: "learn", clause: [-1] }, { event: "backtrack", level: 1, survivors: [] }];
  writeTrace("t", [{ event: "decide", lit: 1 }, ...chain, ...analysis, { event: "missed", lit: 9, level: 0, reason: [9] }]);
  const page = await view("t");
  await press(page, "c");
  assert.match((await texts(page, ".limited")).join(), /too large.*488 literals of the conflict side/u);
  same([(await texts(page, ".node")).length, await texts(page, ".uip .label")], [15, ["x1 @1"]]);
  await page.click(".trail .more");
  same(await texts(page, ".trail .more"), ["452 earlier"]);
  await press(page, "ArrowRight", "ArrowRight", "ArrowRight");
  same(await texts(page, ".trail .focus bdi"), ["x9"]);
});

test("what is cut short says so, and an unknown event is a plain step", async () => {
  write("t", read("strong").split('"learn"')[0]);
  const page = await view("t");
  await press(page, "End");
  same(await texts(page, ".notice"), ["Incomplete: the trace is cut short after 17 events."]);
  same([await texts(page, ".current .kind"), await texts(page, ".cut")], [["conflict"], []]);

  write("half.html", read("page.html").slice(0, -100));
  assert.match((await texts(await open("half.html"), ".notice")).join(), /the file is cut short/u);

  write("later.html", read("page.html").replace('"event":"solve"', '"event":"probe","depth":3},{"event":"solve"'));
  const later = await open("later.html");
  await press(later, "ArrowLeft");
  same(await texts(later, ".current span"), ["8", "probe", "depth 3"]);
});

test("nonsense can be stepped through", async () => {
  const events = [
    { event: "collapse", level: 1 },
    { event: "propagate", lit: 1, level: 4294967295, reason: [1, -2] },
    { event: "propagate", lit: 2, level: 3, reason: [2, -1, -2, 77] },
    { event: "decide", lit: -1 },
    { event: "decide", lit: 0 },
    { event: "missed", lit: -2147483648, level: 0, reason: [] },
    { event: "conflict", clause: [-1, -1, 1, 0, 9] },
    { event: "learn", clause: [-2, 5] },
    { event: "theory-conflict", theory: 200, clause: [] },
    { event: "transaction", theory: 200, removed: [5], added: [], prefix: 99, suffix: [0] },
    { event: "backtrack", level: 4294967295, survivors: [8] },
    { event: "pop", var: 0 },
    { event: "reset" },
  ];
  writeTrace("t", events);
  const page = await view("t");
  for (const { event } of events) {
    same(await texts(page, ".current .kind"), [event]);
    await press(page, "ArrowRight");
  }
});

test("100,000 events open and can be crossed", async (context) => {
  write("many.smt2", jobs(8));
  record("t", "strong", "many.smt2");
  const page = await view("t --range ..100000");
  /** Milliseconds from the start of navigation until a frame has been drawn. */
  const drawn = () => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now())))));
  const opened = await drawn();
  await press(page, "End");
  same(await texts(page, ".current .number"), ["100,000"]);
  const jumps = [];
  for (const key of /** @type {const} */ (["C", "C", "T", "Home", "c", "End", "ArrowLeft", "C"])) {
    const before = await drawn();
    await press(page, key);
    jumps.push((await drawn()) - before);
  }
  assert.match((await texts(page, ".current .kind")).join(), /conflict$/u);
  const size = (read("page.html").length / 1e6).toFixed(1);
  context.diagnostic(`${size} MB opened in ${Math.round(opened)} ms; the slowest jump took ${Math.round(Math.max(...jumps))} ms`);
});
