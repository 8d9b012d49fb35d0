//! Reading values off the theories, on a full assignment that they agree on.

mod arrays;

use chronosmt_arrays::Cells;
use chronosmt_euf::Node;
use chronosmt_number::Rational;
use chronosmt_sat::Exhausted;
use chronosmt_terms::{Evaluator, Model, Op, Sort, SortKind, Term, Value};

use crate::bulk::Bulk;
use crate::combination::{Candidate, array_graph, constructors, height};
use crate::engine::Engine;
use crate::{HashMap, Spend};

/// The model of the encoded terms, extended to the constants that substitution `defined`.
pub(crate) fn build(
    engine: &Engine,
    sat: &chronosmt_sat::Solver,
    defined: &[(Term, Term)],
    spend: Spend<'_>,
) -> Result<Model, Exhausted> {
    let store = &engine.store;
    let candidate = Candidate::new(engine, spend)?;
    let graph = array_graph(engine, &candidate, spend)?;
    let mut reader = Reader::new(engine, &candidate, &Cells::new(&graph, &mut *spend)?, spend)?;
    for &term in &engine.encoding.lists.applications {
        spend(8)?;
        if let Op::Apply(func) = store.op(term) {
            let args = reader.arguments(term, spend)?;
            let value = match engine.encoding.lit(term) {
                Some(lit) => Value::Bool(sat.value(lit) == Some(true)),
                None if store.width(term) > 0 => {
                    let holds = |lit| sat.value(lit) == Some(true);
                    Value::BitVector(engine.encoding.vector(term, store.width(term), holds))
                }
                None => reader.value(term, spend)?,
            };
            reader.model.set(func, args, value);
        }
    }
    let (mut model, mut evaluator) = (reader.model, Bulk::new(Evaluator::default(), store));
    for (func, variables, body) in engine.instantiator.macros.iter().cloned() {
        model.define(func, variables, body);
    }
    for &(constant, definition) in defined {
        if let Op::Apply(func) = store.op(constant) {
            let value = evaluator.evaluate_within(store, &model, definition, &mut *spend)?;
            model.set(func, Vec::new(), value);
        }
    }
    Ok(model.into_inner())
}

/// Gives each class a value. Two readers of one assignment agree on which values are equal.
pub(crate) struct Reader<'a> {
    engine: &'a Engine,
    candidate: &'a Candidate,
    model: Bulk<Model>,
    delta: Rational,
    values: Bulk<HashMap<Node, Value>>,
    /// The arrays that are one write away from another. They get a value when it is asked for.
    writes: HashMap<Node, arrays::Write>,
    /// The elements of each uninterpreted sort so far.
    sizes: HashMap<Sort, u32>,
    constructors: HashMap<Node, Term>,
    /// The next fresh value of a recursive datatype is this much deeper than the last, whose depth
    /// follows. So no constructors that exist can make one of another.
    stride: usize,
    depth: usize,
    /// The values of each sort and depth so far, on which deeper ones are built.
    towers: Bulk<HashMap<(Sort, usize), Value>>,
    /// No number so far is above this.
    highest: Rational,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(
        engine: &'a Engine,
        candidate: &'a Candidate,
        cells: &Cells<'_, Term>,
        spend: Spend<'_>,
    ) -> Result<Self, Exhausted> {
        let delta = engine.arithmetic.safe_delta(candidate.values().cloned().collect());
        let highest = candidate
            .values()
            .map(|value| value.at(&delta).floor())
            .max()
            .unwrap_or(Rational::from(-1));
        let constructors = constructors(engine, spend)?;
        let stride = height(engine, &constructors, spend)?.unwrap_or(0) + 1;
        // Growing a large table is one long step, in which no timeout is noticed.
        let values = HashMap::with_capacity_and_hasher(constructors.len(), Default::default());
        let mut reader = Self {
            engine,
            candidate,
            model: Bulk::new(Model::default(), &engine.store),
            delta,
            values: Bulk::new(values, &engine.store),
            writes: HashMap::default(),
            sizes: HashMap::default(),
            constructors,
            stride,
            depth: 0,
            towers: Bulk::new(HashMap::default(), &engine.store),
            highest,
        };
        for &sort in &engine.finite_sorts {
            let terms = (0..engine.store.len()).map(Term::from_index);
            for term in
                terms.filter(|&t| engine.store.sort(t) == sort && engine.encoding.node(t).is_some())
            {
                reader.value(term, spend)?;
            }
            reader.model.set_universe(sort, reader.sizes.get(&sort).copied().unwrap_or(1));
        }
        reader.read_arrays(cells, spend)?;
        Ok(reader)
    }

    /// The value of a number or of a term with a node.
    pub(crate) fn value(&mut self, term: Term, spend: Spend<'_>) -> Result<Value, Exhausted> {
        let engine = self.engine;
        match engine.encoding.node(term) {
            Some(node) => {
                self.class_value(engine.egraph.root(node), engine.store.sort(term), spend)
            }
            None => Ok(Value::Number(engine.number(term).unwrap_or_default().at(&self.delta))),
        }
    }

    fn arguments(&mut self, term: Term, spend: Spend<'_>) -> Result<Vec<Value>, Exhausted> {
        self.engine.store.args(term).iter().map(|&arg| self.value(arg, spend)).collect()
    }

    fn class_value(
        &mut self,
        root: Node,
        sort: Sort,
        spend: Spend<'_>,
    ) -> Result<Value, Exhausted> {
        if sort == Sort::BOOL {
            return Ok(Value::Bool(root == Node::TRUE));
        }
        if let Some(number) = self.candidate.value(root) {
            return Ok(Value::Number(number.at(&self.delta)));
        }
        if let Some(vector) = self.candidate.vector(root) {
            return Ok(Value::BitVector(vector.clone()));
        }
        self.construct(root, spend)?;
        if let Some(value) = self.values.get(&root) {
            return Ok(value.clone());
        }
        let value = match self.written(root, sort, spend)? {
            Some(array) => array,
            None => self.fresh(sort, spend)?,
        };
        self.values.insert(root, value.clone());
        Ok(value)
    }

    /// Gives a class with a constructor its value, after those of its fields.
    fn construct(&mut self, root: Node, spend: Spend<'_>) -> Result<(), Exhausted> {
        let (engine, mut path) = (self.engine, Vec::new());
        let is_due = |this: &Self, class: &Node| {
            this.constructors.contains_key(class) && !this.values.contains_key(class)
        };
        path.extend(is_due(self, &root).then_some(root));
        while let Some(&class) = path.last() {
            spend(4)?;
            let term = self.constructors[&class];
            let waiting = path.len();
            path.extend(
                engine
                    .store
                    .args(term)
                    .iter()
                    .map(|&field| engine.class(field))
                    .filter(|class| is_due(self, class)),
            );
            if path.len() == waiting
                && let (Some(class), Op::Apply(constructor)) = (path.pop(), engine.store.op(term))
            {
                let fields = self.arguments(term, spend)?;
                self.values.insert(class, Value::construct(constructor, fields));
            }
        }
        Ok(())
    }

    /// Follows the datatype's growth to a fresh value of another sort, or else to a new depth.
    fn fresh_data(&mut self, mut sort: Sort, spend: Spend<'_>) -> Result<Value, Exhausted> {
        let store = &self.engine.store;
        let (mut path, mut sorts) = (Vec::new(), crate::HashSet::default());
        let (mut left, mut leaf) = (None, None);
        while left != Some(0)
            && let Some((variant, field)) = store.growth(sort)
        {
            spend(1)?;
            if left.is_none() && !sorts.insert(sort) {
                // A default value is at most as deep as there are datatypes.
                self.depth += self.stride + store.datatype_count();
                left = Some(self.depth);
            }
            leaf = left.and_then(|left| self.towers.get(&(sort, left)).cloned());
            if leaf.is_some() {
                break;
            }
            let constructor = store.variants(sort)[variant].constructor;
            path.push((constructor, field, left));
            (sort, left) = (store.domain(constructor)[field], left.map(|left| left - 1));
        }
        let leaf = match leaf {
            Some(leaf) => leaf,
            None if store.variants(sort).is_empty() => self.fresh(sort, spend)?,
            None => store.default_value(sort),
        };
        path.into_iter().rev().try_fold(leaf, |inner, (constructor, field, height)| {
            spend(4)?;
            let mut fields: Vec<Value> =
                store.domain(constructor).iter().map(|&sort| store.default_value(sort)).collect();
            fields[field] = inner;
            let value = Value::construct(constructor, fields);
            self.towers
                .extend(height.map(|height| ((store.range(constructor), height), value.clone())));
            Ok(value)
        })
    }

    /// A value that nothing has yet, if the sort is sure to have one left.
    fn fresh(&mut self, sort: Sort, spend: Spend<'_>) -> Result<Value, Exhausted> {
        Ok(match self.engine.store.sort_kind(sort) {
            SortKind::Int | SortKind::Real => {
                self.highest += &Rational::ONE;
                Value::Number(self.highest.clone())
            }
            SortKind::Uninterpreted if self.model.universe(sort).is_none() => {
                let size = self.sizes.entry(sort).or_default();
                Value::Abstract { sort, index: std::mem::replace(size, *size + 1) }
            }
            SortKind::Array { element, .. } => Value::constant_array(self.fresh(element, spend)?),
            SortKind::Datatype => self.fresh_data(sort, spend)?,
            _ => self.engine.store.default_value(sort),
        })
    }
}
