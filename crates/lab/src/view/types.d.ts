// What `page.rs` embeds, and the values that the modules share.

/** A `Record` of the trace format. At run time there may be other kinds too. */
type Step =
  | { event: "reset" | "restart" | "end" }
  | Settings
  | { event: "atom"; var: number; theory: number }
  | { event: "name"; var: number; text: string }
  | { event: "input" | "lemma" | "learn" | "resolve" | "forget" | "conflict"; clause: number[] }
  | { event: "theory-conflict"; theory: number; clause: number[] }
  | { event: "fix" | "decide"; lit: number }
  | { event: "propagate" | "missed" | "reimply"; lit: number; level: number; reason: number[] }
  | { event: "hint"; theory: number; lit: number; level: number }
  | { event: "explain"; theory: number; lit: number; reason: number[] }
  | { event: "collapse"; level: number }
  | { event: "backtrack"; level: number; survivors: number[] }
  | Transaction
  | { event: "push" | "pop"; var: number }
  | { event: "solve"; assumptions: number[] }
  | { event: "answer"; outcome: string };

interface Settings {
  event: "configure";
  backtrack: string;
  hints: string;
  sync: string;
}

interface Transaction {
  event: "transaction";
  theory: number;
  removed: number[];
  added: number[];
  prefix: number;
  suffix: number[];
}

/** A literal on the trail. Checkpoints share entries, so one is replaced and never changed. */
interface Entry {
  readonly lit: number;
  readonly level: number;
  readonly origin: "decide" | "propagate" | "hint" | "reimply";
  readonly reason: number[] | null;
  readonly spare: number[] | null;
}

/** A theory's last transaction. */
interface Delivery {
  readonly transaction: Transaction;
  /** What it took off the stack. */
  readonly popped: number[];
  /** Its position, and that of the theory's transaction before it. */
  readonly at: number;
  readonly since: number;
}

/** All that a position in a trace stands for. */
interface Snapshot {
  settings: Settings | null;
  level: number;
  trail: Entry[];
  stacks: Record<string, number[]>;
  explained: [number, number[]] | null;
  deliveries?: Record<string, Delivery>;
}

interface Excerpt {
  label: string;
  start: Snapshot & { names: Record<string, string> };
  skipped: number;
  events: Step[];
  total: number;
  complete: boolean;
  cut: boolean;
}

/** A conflict, and what its analysis came to. */
interface Conflict {
  at: number;
  /** The position of the analysis's last event. */
  end: number;
  clause: number[];
  theory: number | null;
  learnt: number[] | null;
  /** The level of the backtrack that follows. */
  target: number | null;
}

/** The text of a literal. */
type Namer = (lit: number) => string;

interface Vertex {
  /** A literal, or a vertex that stands for none. */
  id: Id;
  premises: Id[];
  /** Where it lies from the cut. Without a cut, all vertices have the same side. */
  side: "conflict" | "reason";
}

type Id = number | "conflict" | "rest";

interface Graph {
  /** A vertex comes before its premises. */
  vertices: Vertex[];
  /** The true literals whose negations are the asserting clause. */
  cut: Set<number>;
  uip: number | null;
  /** How many literals the vertex `rest` stands for. */
  folded: number;
  notes: string[];
}
