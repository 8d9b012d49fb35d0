//! The closure itself: merging, disequalities, hints, and the log that undoes them.
//!
//! Invariant, between steps: the signature of every application is in the table, and so is the
//! pair of roots of every disequality. A merge visits only the uses of the lighter class.

use chronosmt_sat::{Context, Exhausted, Lit, Var};

use crate::Counters;
use crate::classes::Classes;
use crate::forest::{Cause, ProofForest};
use crate::nodes::{Application, Atom, Node, Nodes, Occurrence};
use crate::table::{Key, Table};

/// A new disequality falsifies the atoms between its classes only if one of them is at most this
/// heavy. The others cost more to find than the conflicts that they would save.
const SCAN_LIMIT: u32 = 200;

/// Why two classes differ: a false equality and its sides, or two values.
#[derive(Clone, Copy)]
pub(crate) struct Apart {
    pub(crate) sides: [Node; 2],
    pub(crate) literal: Option<Lit>,
}

impl Apart {
    const FILLER: Self = Self { sides: [Node::TRUE, Node::FALSE], literal: None };
}

/// The two sides of `apart` would be in one class; with `joined`, once that step were made.
pub(crate) struct Clash {
    apart: Apart,
    joined: Option<(Node, Node, Cause)>,
}

/// Why a step is left half done.
pub(crate) enum Halt {
    Clash(Clash),
    OutOfBudget,
}

impl Halt {
    fn clash(apart: Apart) -> Self {
        Self::Clash(Clash { apart, joined: None })
    }
}

impl From<Exhausted> for Halt {
    fn from(_: Exhausted) -> Self {
        Self::OutOfBudget
    }
}

/// A node or an atom that the closure has yet to look at.
#[derive(Clone, Copy)]
pub(crate) enum Newcomer {
    Application(Node),
    Atom(Var),
}

enum Undo {
    Merge { absorbed: Node, edge: [Node; 2] },
    Shadow(Node),
    Separate(Var),
    Admit(Newcomer),
}

/// A state to come back to.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Checkpoint {
    log: u32,
    signatures: u32,
    disequalities: u32,
}

pub(crate) struct Closure {
    classes: Classes,
    forest: ProofForest,
    signatures: Table<Node>,
    disequalities: Table<Option<Lit>>,
    /// Per node: a congruent application stands for it in the table.
    shadowed: Vec<bool>,
    /// Per variable: the atom is false and stands for its classes in the table.
    separates: Vec<bool>,
    /// Per variable: why it was last hinted false.
    hinted_apart: Vec<Apart>,
    log: Vec<Undo>,
    merges: Vec<(Node, Node, Cause)>,
    /// False atoms whose classes were not known to differ until this step.
    separated: Vec<Lit>,
    pub(crate) newcomers: Vec<Newcomer>,
    pub(crate) counters: Counters,
}

fn pair(a: Node, b: Node) -> Key {
    Key { tag: 0, roots: [a.min(b), a.max(b)] }
}

/// The sides of a false equality, as the reason that they differ.
fn apart_by(literal: Lit, nodes: &Nodes) -> Apart {
    match nodes.atom(literal.var()) {
        Some(Atom::Equality(a, b)) => Apart { sides: [a, b], literal: Some(literal) },
        _ => Apart::FILLER,
    }
}

impl Closure {
    pub(crate) fn new() -> Self {
        Self {
            classes: Classes::default(),
            forest: ProofForest::default(),
            signatures: Table::new(Node::TRUE),
            disequalities: Table::new(None),
            shadowed: Vec::new(),
            separates: Vec::new(),
            hinted_apart: Vec::new(),
            log: Vec::new(),
            merges: Vec::new(),
            separated: Vec::new(),
            newcomers: Vec::new(),
            counters: Counters::default(),
        }
    }

    pub(crate) fn add_node(
        &mut self,
        node: Node,
        application: Option<Application>,
        is_value: bool,
    ) {
        self.classes.add(node, is_value);
        self.forest.add(node);
        self.shadowed.push(false);
        if let Some(application) = application {
            application.args.into_iter().for_each(|arg| self.classes.note_use(arg));
            self.newcomers.push(Newcomer::Application(node));
        }
    }

    pub(crate) fn add_atom(&mut self, var: Var, atom: Atom) {
        self.separates.resize(var.index() + 1, false);
        self.hinted_apart.resize(var.index() + 1, Apart::FILLER);
        if let Atom::Equality(left, right) = atom {
            self.classes.note_use(left);
            self.classes.note_use(right);
        }
        self.newcomers.push(Newcomer::Atom(var));
    }

    /// Drops nodes and atoms that no step in the log has seen.
    pub(crate) fn truncate(&mut self, nodes: usize, vars: usize) {
        self.classes.truncate(nodes);
        self.forest.truncate(nodes);
        self.shadowed.truncate(nodes);
        self.separates.truncate(vars);
        self.hinted_apart.truncate(vars);
        self.newcomers.retain(|&newcomer| match newcomer {
            Newcomer::Application(node) => node.index() < nodes,
            Newcomer::Atom(var) => var.index() < vars,
        });
    }

    #[inline]
    pub(crate) fn root(&self, node: Node) -> Node {
        self.classes.root(node)
    }

    pub(crate) fn members(&self, node: Node) -> impl Iterator<Item = Node> {
        self.classes.span(node, node)
    }

    #[inline]
    pub(crate) fn find(&self, function: u32, roots: [Node; 2]) -> Option<Node> {
        self.signatures.get(Key { tag: function, roots })
    }

    #[inline]
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            log: self.log.len() as u32,
            signatures: self.signatures.len() as u32,
            disequalities: self.disequalities.len() as u32,
        }
    }

    pub(crate) fn restore(&mut self, checkpoint: Checkpoint) {
        self.merges.clear();
        self.separated.clear();
        self.signatures.truncate(checkpoint.signatures as usize);
        self.disequalities.truncate(checkpoint.disequalities as usize);
        for undo in self.log.drain(checkpoint.log as usize..).rev() {
            match undo {
                Undo::Merge { absorbed, edge } => {
                    self.classes.split(absorbed);
                    self.forest.unlink(edge[0], edge[1]);
                }
                Undo::Shadow(node) => self.shadowed[node.index()] = false,
                Undo::Separate(var) => self.separates[var.index()] = false,
                Undo::Admit(newcomer) => self.newcomers.push(newcomer),
            }
        }
    }

    /// Takes in the nodes and atoms that are new, or whose admission was undone.
    pub(crate) fn admit(&mut self, nodes: &Nodes, context: &mut Context<'_>) -> Result<(), Halt> {
        let mut newcomers = std::mem::take(&mut self.newcomers).into_iter();
        let admitted = newcomers.try_for_each(|newcomer| {
            self.log.push(Undo::Admit(newcomer));
            match newcomer {
                Newcomer::Application(node) => self.look_up(node, nodes, context)?,
                Newcomer::Atom(var) if context.value(var.positive()).is_none() => {
                    self.hint_if_known(var, nodes, context);
                }
                _ => {}
            }
            context.spend(1)
        });
        self.newcomers = newcomers.collect();
        admitted?;
        self.close(nodes, context)
    }

    fn hint_if_known(&mut self, var: Var, nodes: &Nodes, context: &mut Context<'_>) {
        match nodes.atom(var) {
            Some(Atom::Equality(a, b)) if self.root(a) == self.root(b) => {
                context.hint(var.positive())
            }
            Some(Atom::Equality(a, b)) => {
                if let Some(apart) = self.apart(self.root(a), self.root(b), nodes) {
                    self.hinted_apart[var.index()] = apart;
                    context.hint(var.lit(false));
                }
            }
            Some(Atom::Predicate(node)) if self.root(node) <= Node::FALSE => {
                context.hint(var.lit(self.root(node) == Node::TRUE));
            }
            _ => {}
        }
    }

    /// Takes in a literal and all that follows from it.
    #[inline]
    pub(crate) fn assert(
        &mut self,
        lit: Lit,
        nodes: &Nodes,
        context: &mut Context<'_>,
    ) -> Result<(), Halt> {
        match nodes.atom(lit.var()) {
            None => return Ok(()),
            Some(Atom::Predicate(node)) => {
                self.merge(node, Node::of(lit.is_positive()), Some(lit), nodes, context)?
            }
            Some(Atom::Equality(a, b)) if lit.is_positive() => {
                self.merge(a, b, Some(lit), nodes, context)?
            }
            Some(Atom::Equality(a, b)) => {
                let (a, b) = (self.root(a), self.root(b));
                if a == b {
                    return Err(Halt::clash(apart_by(lit, nodes)));
                }
                if self.classes.is_value(a) && self.classes.is_value(b)
                    || self
                        .disequalities
                        .get_or_insert(pair(a, b), Some(lit), |steps| context.spend(steps))?
                        .is_some()
                {
                    return Ok(());
                }
                self.separates[lit.var().index()] = true;
                self.log.push(Undo::Separate(lit.var()));
                self.separated.push(lit);
            }
        }
        self.close(nodes, context)
    }

    fn close(&mut self, nodes: &Nodes, context: &mut Context<'_>) -> Result<(), Halt> {
        // Oldest first: breadth-first merges give shorter explanations.
        let mut next = 0;
        while let Some(&(a, b, cause)) = self.merges.get(next) {
            self.merge(a, b, cause, nodes, context)?;
            next += 1;
        }
        self.merges.clear();
        while let Some(literal) = self.separated.pop() {
            self.falsify_between(apart_by(literal, nodes), nodes, context);
        }
        Ok(())
    }

    /// Enters an application under its signature, or finds it congruent to the one there.
    #[inline]
    fn look_up(
        &mut self,
        node: Node,
        nodes: &Nodes,
        context: &mut Context<'_>,
    ) -> Result<(), Exhausted> {
        if let Some(twin) = twin(node, nodes, &self.classes, &mut self.signatures, context)? {
            self.shadowed[node.index()] = true;
            self.log.push(Undo::Shadow(node));
            self.merges.push((node, twin, None));
        }
        Ok(())
    }

    #[inline]
    fn apart(&self, a: Node, b: Node, nodes: &Nodes) -> Option<Apart> {
        if self.classes.is_value(a) && self.classes.is_value(b) {
            return Some(Apart { sides: [a, b], literal: None });
        }
        Some(apart_by(self.disequalities.get(pair(a, b))??, nodes))
    }

    fn merge(
        &mut self,
        mut a: Node,
        mut b: Node,
        cause: Cause,
        nodes: &Nodes,
        context: &mut Context<'_>,
    ) -> Result<(), Halt> {
        let (mut absorbed, mut root) = (self.root(a), self.root(b));
        if absorbed == root {
            return Ok(());
        }
        if let Some(apart) = self.apart(absorbed, root, nodes) {
            return Err(Halt::Clash(Clash { apart, joined: Some((a, b, cause)) }));
        }
        if self.classes.prevails(absorbed, root) {
            (a, b, absorbed, root) = (b, a, root, absorbed);
        }
        self.counters.merges += 1;
        self.counters.congruences += u64::from(cause.is_none());
        self.forest.link(a, b, cause);
        self.classes.union(absorbed, root);
        self.log.push(Undo::Merge { absorbed, edge: [a, b] });

        for member in self.classes.span(root, absorbed) {
            let uses = nodes.uses(member);
            context.spend(1 + uses.equalities.len())?;
            for &parent in &uses.parents {
                context.spend(1)?;
                if !self.shadowed[parent.index()]
                    && let Some(twin) =
                        twin(parent, nodes, &self.classes, &mut self.signatures, context)?
                {
                    self.shadowed[parent.index()] = true;
                    self.log.push(Undo::Shadow(parent));
                    self.merges.push((parent, twin, None));
                }
            }
            for &Occurrence { other, atom } in &uses.equalities {
                let (other, denied) = (self.classes.root(other), atom.lit(false));
                match context.value(denied) {
                    Some(false) => {}
                    None if !context.wants_hints() => {}
                    None if other == root => context.hint(!denied),
                    None => {
                        if let Some(apart) = self.apart(root, other, nodes) {
                            self.hinted_apart[atom.index()] = apart;
                            context.hint(denied);
                        }
                    }
                    Some(true) if other == root => {
                        return Err(Halt::clash(apart_by(denied, nodes)));
                    }
                    Some(true) => {
                        if self.separates[atom.index()]
                            && !(self.classes.is_value(root) && self.classes.is_value(other))
                            && self
                                .disequalities
                                .get_or_insert(pair(root, other), Some(denied), |steps| {
                                    context.spend(steps)
                                })?
                                .is_none()
                        {
                            self.separated.push(denied);
                        }
                    }
                }
            }
            if root <= Node::FALSE
                && let Some(var) = uses.predicate
                && context.value(var.positive()).is_none()
            {
                context.hint(var.lit(root == Node::TRUE));
            }
        }
        Ok(())
    }

    /// Hints false the open equalities between two classes that have just come to differ.
    fn falsify_between(&mut self, apart: Apart, nodes: &Nodes, context: &mut Context<'_>) {
        let mut roots = apart.sides.map(|side| self.root(side));
        if self.classes.weight(roots[0]) > self.classes.weight(roots[1]) {
            roots.reverse();
        }
        let [light, heavy] = roots;
        if self.classes.weight(light) > SCAN_LIMIT || !context.wants_hints() {
            return;
        }
        for member in self.classes.span(light, light) {
            for &Occurrence { other, atom } in &nodes.uses(member).equalities {
                if self.classes.root(other) == heavy && context.value(atom.positive()).is_none() {
                    self.hinted_apart[atom.index()] = apart;
                    context.hint(atom.lit(false));
                }
            }
        }
    }

    /// The congruences in the last explanation.
    pub(crate) fn congruences_used(&self) -> &[[Node; 2]] {
        &self.forest.congruences
    }

    /// The literals behind a clash, which must not have been undone yet.
    pub(crate) fn explain_clash(&mut self, clash: &Clash, nodes: &Nodes, premises: &mut Vec<Lit>) {
        let [left, right] = clash.apart.sides;
        premises.extend(clash.apart.literal);
        let Some((a, b, cause)) = clash.joined else {
            return self.forest.explain(&[(left, right)], nodes, premises);
        };
        self.forest.link(a, b, cause);
        self.forest.explain(&[(left, right)], nodes, premises);
        self.forest.unlink(a, b);
    }

    pub(crate) fn explain_hint(&mut self, hint: Lit, nodes: &Nodes, premises: &mut Vec<Lit>) {
        match nodes.atom(hint.var()) {
            None => {}
            Some(Atom::Predicate(node)) => {
                self.forest.explain(&[(node, Node::of(hint.is_positive()))], nodes, premises);
            }
            Some(Atom::Equality(a, b)) if hint.is_positive() => {
                self.forest.explain(&[(a, b)], nodes, premises);
            }
            Some(Atom::Equality(a, b)) => {
                let Apart { sides: [mut left, mut right], literal } =
                    self.hinted_apart[hint.var().index()];
                // Classes that differ never merge, so the roots still tell which side is which.
                if self.root(a) != self.root(left) {
                    (left, right) = (right, left);
                }
                premises.extend(literal);
                self.forest.explain(&[(a, left), (b, right)], nodes, premises);
            }
        }
    }
}

/// Another application with the same signature. If there is none, `node` takes the place.
#[inline]
fn twin(
    node: Node,
    nodes: &Nodes,
    classes: &Classes,
    signatures: &mut Table<Node>,
    context: &mut Context<'_>,
) -> Result<Option<Node>, Exhausted> {
    let Some(Application { function, args }) = nodes.application(node) else { return Ok(None) };
    let key = Key { tag: function, roots: args.map(|arg| classes.root(arg)) };
    let old = signatures.get_or_insert(key, node, |steps| context.spend(steps))?;
    Ok(old.filter(|&twin| twin != node))
}
