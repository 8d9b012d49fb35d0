//! The e-graph as a theory: building terms, and following the trail.

use chronosmt_sat::{Assignment, Context, Lit, Theory, Transaction, Var};

use crate::Counters;
use crate::ackermann::{Ackermann, existing_equality};
use crate::closure::{Checkpoint, Closure, Halt};
use crate::nodes::{Application, Atom, Extent, Node, Nodes};

/// The function that applies a partial application to one more argument.
const CURRY: u32 = u32::MAX - 1;

struct Frame {
    extent: Extent,
    /// The log up to here has seen nothing of the frame.
    untouched: Checkpoint,
}

/// Congruence closure over terms that may be added at any time, in mid-search too.
pub struct Egraph {
    nodes: Nodes,
    closure: Closure,
    /// The true literals, in order of assignment.
    literals: Vec<Lit>,
    /// For each literal that the closure has taken in, the state before it.
    checkpoints: Vec<Checkpoint>,
    /// The state before a step that the budget stopped. Going back takes time too, so it waits.
    abandoned: Option<Checkpoint>,
    frames: Vec<Frame>,
    ackermann: Ackermann,
    premises: Vec<Lit>,
    /// Per variable, whether it has ever been decided.
    tried: Vec<bool>,
}

impl Default for Egraph {
    fn default() -> Self {
        let mut egraph = Self {
            nodes: Nodes::default(),
            closure: Closure::new(),
            literals: Vec::new(),
            checkpoints: Vec::new(),
            abandoned: None,
            frames: Vec::new(),
            ackermann: Ackermann::default(),
            premises: Vec::new(),
            tried: Vec::new(),
        };
        let truth_values = [egraph.value(), egraph.value()];
        debug_assert_eq!(truth_values, [Node::TRUE, Node::FALSE]);
        egraph
    }
}

impl Egraph {
    fn add(&mut self, application: Option<Application>, is_value: bool) -> Node {
        let node = self.nodes.add(application);
        self.closure.add_node(node, application, is_value);
        node
    }

    /// A new term about which nothing is known.
    pub fn constant(&mut self) -> Node {
        self.add(None, false)
    }

    /// A new term that differs from every other value.
    pub fn value(&mut self) -> Node {
        self.add(None, true)
    }

    /// A new application. A function's number is below 2^31 and it always has the same arity.
    pub fn application(&mut self, function: u32, args: &[Node]) -> Node {
        let (first, rest) = match *args {
            [] => return self.constant(),
            [only] => ([only, only], &[][..]),
            [a, b, ref rest @ ..] => ([a, b], rest),
        };
        let head = self.add(Some(Application { function, args: first }), false);
        rest.iter().fold(head, |partial, &arg| {
            self.add(Some(Application { function: CURRY, args: [partial, arg] }), false)
        })
    }

    /// Makes `atom`, the newest of this theory's variables, mean that two nodes are equal.
    pub fn equality(&mut self, atom: Var, left: Node, right: Node) {
        self.add_atom(atom, Atom::Equality(left, right));
    }

    /// Makes `atom`, the newest of this theory's variables, the only one of a Boolean node.
    pub fn predicate(&mut self, atom: Var, node: Node) {
        self.add_atom(atom, Atom::Predicate(node));
    }

    fn add_atom(&mut self, var: Var, atom: Atom) {
        self.nodes.add_atom(var, atom);
        self.closure.add_atom(var, atom);
    }

    /// The representative of the node's class.
    pub fn root(&self, node: Node) -> Node {
        self.closure.root(node)
    }

    /// The number of nodes.
    #[expect(clippy::len_without_is_empty, reason = "the truth values always exist")]
    pub fn len(&self) -> usize {
        self.nodes.extent().nodes
    }

    /// The nodes of a node's class.
    pub fn members(&self, node: Node) -> impl Iterator<Item = Node> {
        self.closure.members(node)
    }

    /// An application of the function to members of the classes with these roots.
    #[inline]
    pub fn find(&self, function: u32, roots: &[Node]) -> Option<Node> {
        let head = self.closure.find(function, [*roots.first()?, roots[roots.len().min(2) - 1]])?;
        roots
            .iter()
            .skip(2)
            .try_fold(head, |partial, &root| self.closure.find(CURRY, [self.root(partial), root]))
    }

    /// Whether the node's class has no other member.
    pub fn is_alone(&self, node: Node) -> bool {
        self.members(node).nth(1).is_none()
    }

    /// What the closure has done so far.
    pub fn counters(&self) -> &Counters {
        &self.closure.counters
    }

    /// Sets how many explanations must use a congruence before it gets a lemma. 0 is never.
    pub fn set_ackermann_threshold(&mut self, uses: u32) {
        self.ackermann.threshold = uses;
    }

    fn equality_literal(&mut self, a: Node, b: Node, context: &mut Context<'_>) -> Lit {
        existing_equality(&self.nodes, a, b).unwrap_or_else(|| {
            let atom = context.new_atom();
            self.equality(atom, a, b);
            atom.positive()
        })
    }

    fn add_ackermann_lemma(&mut self, [a, b]: [Node; 2], context: &mut Context<'_>) {
        let (Some(first), Some(second)) = (self.nodes.application(a), self.nodes.application(b))
        else {
            return;
        };
        let pairs = first.args.into_iter().zip(second.args).filter(|pair| pair.0 != pair.1);
        let unequal: Vec<Lit> = pairs.map(|(x, y)| !self.equality_literal(x, y, context)).collect();
        if let (Some(p), Some(q)) = (self.nodes.uses(a).predicate, self.nodes.uses(b).predicate) {
            for sign in [true, false] {
                context.redundant_lemma(unequal.iter().copied().chain([p.lit(sign), q.lit(!sign)]));
            }
        } else {
            let equal = self.equality_literal(a, b, context);
            context.redundant_lemma(unequal.into_iter().chain([equal]));
        }
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        self.closure.restore(checkpoint);
        for frame in self.frames.iter_mut().rev().take_while(|frame| frame.untouched > checkpoint) {
            frame.untouched = checkpoint;
        }
    }

    fn undo_abandoned(&mut self) {
        if let Some(before) = self.abandoned.take() {
            self.restore(before);
        }
    }

    /// Reports a clash, and takes back the step that was stopped so that none is ever half done.
    fn halt(&mut self, halt: Halt, before: Checkpoint, context: &mut Context<'_>) {
        let Halt::Clash(clash) = halt else {
            self.abandoned = Some(before);
            return;
        };
        self.closure.explain_clash(&clash, &self.nodes, &mut self.premises);
        self.ackermann.conflicts += 1;
        self.ackermann.note(self.closure.congruences_used());
        context.conflict(self.premises.drain(..));
        self.restore(before);
    }
}

impl Theory for Egraph {
    fn apply(&mut self, transaction: &Transaction<'_>) {
        self.undo_abandoned();
        let prefix = transaction.prefix();
        if let Some(&checkpoint) = self.checkpoints.get(prefix) {
            self.checkpoints.truncate(prefix);
            self.restore(checkpoint);
        }
        self.literals.truncate(prefix);
        self.literals.extend_from_slice(transaction.suffix());
    }

    fn check(&mut self, context: &mut Context<'_>) {
        self.undo_abandoned();
        while let Some(pair) = self.ackermann.next_due() {
            self.add_ackermann_lemma(pair, context);
        }
        if !self.closure.newcomers.is_empty() {
            let before = self.closure.checkpoint();
            if let Err(halt) = self.closure.admit(&self.nodes, context) {
                return self.halt(halt, before, context);
            }
        }
        while let Some(&lit) = self.literals.get(self.checkpoints.len()) {
            if context.spend(1).is_err() {
                return;
            }
            let before = self.closure.checkpoint();
            if let Err(halt) = self.closure.assert(lit, &self.nodes, context) {
                return self.halt(halt, before, context);
            }
            self.checkpoints.push(before);
        }
    }

    fn explain(&mut self, lit: Lit, _: Assignment<'_>, premises: &mut Vec<Lit>) {
        self.closure.explain_hint(lit, &self.nodes, premises);
        self.ackermann.note(self.closure.congruences_used());
    }

    /// An atom is first tried true: where a term must equal one of many, that settles the most.
    fn phase(&mut self, atom: Var) -> Option<bool> {
        self.tried.resize(self.tried.len().max(atom.index() + 1), false);
        (!std::mem::replace(&mut self.tried[atom.index()], true)).then_some(true)
    }

    fn literals(&self) -> Option<Vec<Lit>> {
        Some(self.literals.clone())
    }

    fn push(&mut self) {
        self.undo_abandoned();
        self.frames
            .push(Frame { extent: self.nodes.extent(), untouched: self.closure.checkpoint() });
    }

    fn pop(&mut self) {
        self.undo_abandoned();
        let Some(Frame { extent, untouched }) = self.frames.pop() else { return };
        self.checkpoints.truncate(self.checkpoints.partition_point(|&before| before < untouched));
        self.restore(untouched);
        self.ackermann.clear();
        self.tried.truncate(extent.vars);
        self.closure.truncate(extent.nodes, extent.vars);
        self.nodes.truncate(extent);
    }
}
