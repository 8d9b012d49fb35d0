//! The terms and atoms of the e-graph, and where each node occurs. Nothing here changes when
//! classes merge.

use chronosmt_sat::Var;

/// A term in the e-graph.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Node(pub(crate) u32);

impl Node {
    /// The value of the predicates that hold.
    pub const TRUE: Self = Self(0);
    /// The value of the predicates that don't.
    pub const FALSE: Self = Self(1);

    /// The node's number, from 0 in order of creation.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn of(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

/// Applications are binary: a lone argument is repeated, and longer lists are curried.
#[derive(Clone, Copy)]
pub(crate) struct Application {
    pub(crate) function: u32,
    pub(crate) args: [Node; 2],
}

/// An equality atom, seen from one of its sides.
#[derive(Clone, Copy)]
pub(crate) struct Occurrence {
    pub(crate) other: Node,
    pub(crate) atom: Var,
}

#[derive(Clone, Copy)]
pub(crate) enum Atom {
    Equality(Node, Node),
    Predicate(Node),
}

#[derive(Default)]
pub(crate) struct Uses {
    pub(crate) parents: Vec<Node>,
    pub(crate) equalities: Vec<Occurrence>,
    /// The variable that has a Boolean node's value.
    pub(crate) predicate: Option<Var>,
}

#[derive(Default)]
pub(crate) struct Nodes {
    applications: Vec<Option<Application>>,
    uses: Vec<Uses>,
    /// Indexed by variable.
    atoms: Vec<Option<Atom>>,
}

/// How many nodes and variables there were.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) nodes: usize,
    pub(crate) vars: usize,
}

impl Nodes {
    pub(crate) fn add(&mut self, application: Option<Application>) -> Node {
        let node = Node(self.uses.len() as u32);
        if let Some(Application { args: [left, right], .. }) = application {
            self.uses[left.index()].parents.push(node);
            if right != left {
                self.uses[right.index()].parents.push(node);
            }
        }
        self.applications.push(application);
        self.uses.push(Uses::default());
        node
    }

    /// Atoms must come in the order of their variables.
    pub(crate) fn add_atom(&mut self, var: Var, atom: Atom) {
        debug_assert!(var.index() >= self.atoms.len());
        self.atoms.resize(var.index(), None);
        self.atoms.push(Some(atom));
        match atom {
            Atom::Equality(left, right) => {
                self.uses[left.index()].equalities.push(Occurrence { other: right, atom: var });
                self.uses[right.index()].equalities.push(Occurrence { other: left, atom: var });
            }
            Atom::Predicate(node) => self.uses[node.index()].predicate = Some(var),
        }
    }

    #[inline]
    pub(crate) fn application(&self, node: Node) -> Option<Application> {
        self.applications[node.index()]
    }

    #[inline]
    pub(crate) fn uses(&self, node: Node) -> &Uses {
        &self.uses[node.index()]
    }

    #[inline]
    pub(crate) fn atom(&self, var: Var) -> Option<Atom> {
        *self.atoms.get(var.index())?
    }

    pub(crate) fn extent(&self) -> Extent {
        Extent { nodes: self.uses.len(), vars: self.atoms.len() }
    }

    /// Drops the newest atoms and nodes, which are the last in every list that has them.
    pub(crate) fn truncate(&mut self, extent: Extent) {
        for atom in self.atoms.drain(extent.vars..).flatten() {
            match atom {
                Atom::Equality(left, right) => {
                    self.uses[left.index()].equalities.pop();
                    self.uses[right.index()].equalities.pop();
                }
                Atom::Predicate(node) => self.uses[node.index()].predicate = None,
            }
        }
        for application in self.applications.drain(extent.nodes..).flatten() {
            let [left, right] = application.args;
            self.uses[left.index()].parents.pop();
            if right != left {
                self.uses[right.index()].parents.pop();
            }
        }
        self.uses.truncate(extent.nodes);
    }
}
