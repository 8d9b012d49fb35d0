//! Reading a model off the theories after a search that said `sat`.

use chronosmt_euf::Node;
use chronosmt_number::Rational;
use chronosmt_terms::{Evaluator, Model, Op, Sort, Term, Value};

use crate::HashMap;
use crate::encode::Code;
use crate::engine::Engine;

struct Reader<'a> {
    engine: &'a Engine,
    sat: &'a chronosmt_sat::Solver,
    delta: Rational,
    /// Each class is an element of its sort; the elements of a sort are numbered from 0.
    elements: HashMap<Node, u32>,
    sizes: HashMap<Sort, u32>,
}

/// The model of the encoded terms, extended to the constants that substitution `defined`.
pub(crate) fn build(
    engine: &Engine,
    sat: &chronosmt_sat::Solver,
    defined: &[(Term, Term)],
) -> Model {
    let store = &engine.store;
    let arguments = engine.encoding.mixed.iter().flat_map(|&term| store.args(term));
    let apart =
        arguments.filter(|&&arg| store.sort(arg) == Sort::REAL).map(|&arg| engine.number(arg));
    let delta = engine.simplex.safe_delta(apart.collect());
    let mut reader =
        Reader { engine, sat, delta, elements: HashMap::default(), sizes: HashMap::default() };

    let mut model = Model::default();
    for &term in &engine.encoding.applications {
        if let Op::Apply(func) = store.op(term) {
            let args = store.args(term).iter().map(|&arg| reader.value(arg)).collect();
            model.set(func, args, reader.value(term));
        }
    }
    let mut evaluator = Evaluator::default();
    for &(constant, definition) in defined {
        if let Op::Apply(func) = store.op(constant) {
            let value = evaluator.evaluate(store, &model, definition);
            model.set(func, Vec::new(), value);
        }
    }
    model
}

impl Reader<'_> {
    /// The value of an application or of one of its arguments.
    fn value(&mut self, term: Term) -> Value {
        let Engine { store, encoding, egraph, .. } = self.engine;
        let sort = store.sort(term);
        match (sort, encoding.node(term).map(|node| egraph.root(node)), encoding.codes.get(term)) {
            (Sort::REAL, ..) => Value::Real(self.engine.number(term).at(&self.delta)),
            (Sort::BOOL, None, Some(Code::Formula(lit))) => {
                Value::Bool(self.sat.value(lit) == Some(true))
            }
            (Sort::BOOL, root, _) => Value::Bool(root == Some(Node::TRUE)),
            (_, None, _) => Value::default_of(sort),
            (_, Some(root), _) => {
                let size = self.sizes.entry(sort).or_default();
                let index = *self
                    .elements
                    .entry(root)
                    .or_insert_with(|| std::mem::replace(size, *size + 1));
                Value::Abstract { sort, index }
            }
        }
    }
}
