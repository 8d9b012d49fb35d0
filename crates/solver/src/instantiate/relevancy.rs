//! The terms that an assignment needs in order to satisfy the assertions (de Moura and Bjørner 2007).
//!
//! A true disjunction needs only the disjunct that became true first, and an `ite` only the branch
//! that is taken. A quantifier brings its instances, and a term the rest of its class.
//!
//! Invariant: each quantifier and application that is reached has been encoded.

use chronosmt_sat::{Assignment, Context, Exhausted, Stamp};
use chronosmt_terms::{Op, PostOrder, Sort, Term};

use crate::HashMap;
use crate::engine::Engine;

/// A formula's value, and when it got it.
type Truth = (bool, Stamp);

pub(super) struct Relevancy {
    /// In the order found.
    pub(super) terms: Vec<Term>,
    /// The true quantifiers, and the false ones that have no Skolem instance yet.
    pub(super) active: Vec<Term>,
    pub(super) refuted: Vec<Term>,
    /// The false ones that have.
    pub(super) witnessed: Vec<Term>,
}

struct Walk<'a> {
    engine: &'a Engine,
    assignment: Assignment<'a>,
    truths: Vec<Option<Truth>>,
    walk: PostOrder,
    is_marked: Vec<bool>,
    marked: Vec<Term>,
}

impl Relevancy {
    pub(super) fn new(engine: &Engine, context: &mut Context<'_>) -> Result<Self, Exhausted> {
        let assignment = context.assignment();
        let Engine { store, encoding, instantiator, .. } = engine;
        let (truths, is_marked) = (vec![None; store.len()], vec![false; store.len()]);
        let mut walk = Walk {
            engine,
            assignment,
            truths,
            walk: PostOrder::default(),
            is_marked,
            marked: Vec::new(),
        };
        let holds = |guard| assignment.value(guard) == Some(true);
        let roots = encoding.lists.assertions.iter().filter(|root| root.1.is_none_or(holds));
        roots
            .map(|root| root.0)
            .chain(instantiator.assumptions.iter().copied())
            .for_each(|root| walk.mark(root));

        let mut bodies: HashMap<Term, Vec<Term>> = HashMap::default();
        instantiator.instances.iter().for_each(|instance| {
            bodies.entry(instance.quantifier).or_default().push(instance.body)
        });
        let mut is_class_marked = vec![false; engine.egraph.len()];
        let ([mut active, mut refuted, mut witnessed], mut next) =
            ([(); 3].map(|()| Vec::new()), 0);
        while let Some(&term) = walk.marked.get(next) {
            next += 1;
            context.spend(4)?;
            debug_assert!(
                encoding.codes.contains(term)
                    || !matches!(
                        store.op(term),
                        Op::Forall(_) | Op::Apply(_) | Op::Select | Op::Store
                    )
            );
            if store.binder(term).is_none() {
                walk.mark_needed_arguments(term);
            } else if walk.truth(term).0 {
                active.push(term);
                bodies.remove(&term).into_iter().flatten().for_each(|body| walk.mark(body));
            } else if let Some(counterexample) = encoding.skolems.get(term) {
                witnessed.push(term);
                walk.mark(counterexample);
            } else {
                refuted.push(term);
            }
            if let Some(node) = encoding.node(term).filter(|_| store.sort(term) != Sort::BOOL)
                && !std::mem::replace(&mut is_class_marked[engine.egraph.root(node).index()], true)
            {
                engine
                    .egraph
                    .members(node)
                    .filter_map(|member| encoding.term_of(member))
                    .for_each(|member| walk.mark(member));
            }
            encoding
                .consequences
                .get(term)
                .into_iter()
                .for_each(|consequence| walk.mark(consequence));
        }
        Ok(Self { terms: walk.marked, active, refuted, witnessed })
    }
}

impl Walk<'_> {
    #[inline]
    fn mark(&mut self, term: Term) {
        if !std::mem::replace(&mut self.is_marked[term.index()], true) {
            self.marked.push(term);
        }
    }

    fn mark_needed_arguments(&mut self, term: Term) {
        let args = self.engine.store.args(term);
        match self.engine.store.op(term) {
            op @ (Op::And | Op::Or) if self.truth(term).0 == (op == Op::Or) => {
                let deciding = args.iter().filter_map(|&arg| {
                    Some((self.truths[arg.index()].filter(|t| t.0 == (op == Op::Or))?.1, arg))
                });
                deciding.min().into_iter().for_each(|first| self.mark(first.1));
            }
            Op::Ite => {
                let taken = if self.truth(args[0]).0 { args[1] } else { args[2] };
                [args[0], taken].into_iter().for_each(|arg| self.mark(arg));
            }
            _ => args.iter().for_each(|&arg| self.mark(arg)),
        }
    }

    /// Connectives are evaluated from their atoms: a gate has only the directions that are used.
    fn truth(&mut self, root: Term) -> Truth {
        let (Engine { store, encoding, .. }, assignment) = (self.engine, self.assignment);
        let is_connective = |term: Term| match store.op(term) {
            Op::Eq => store.sort(store.args(term)[0]) == Sort::BOOL,
            op => matches!(op, Op::Not | Op::And | Op::Or | Op::Ite),
        };
        self.walk.restart(root);
        loop {
            let is_done = |term: Term| {
                let truth = &mut self.truths[term.index()];
                if truth.is_none() && !is_connective(term) {
                    let assigned = encoding
                        .lit(term)
                        .and_then(|lit| assignment.value(lit).zip(assignment.stamp(lit)));
                    // An asserted `distinct` has no literal.
                    *truth = Some(assigned.unwrap_or((term != Term::FALSE, Stamp::default())));
                }
                truth.is_some()
            };
            let Some(term) = self.walk.next(store, is_done) else {
                return self.truths[root.index()].unwrap_or_default();
            };
            let of = |&arg: &Term| self.truths[arg.index()].unwrap_or_default();
            let (args, latest) =
                (store.args(term), |value, parts: &[Truth]| (value, parts[0].1.max(parts[1].1)));
            self.truths[term.index()] = Some(match store.op(term) {
                Op::Not => (!of(&args[0]).0, of(&args[0]).1),
                Op::Eq => latest(of(&args[0]).0 == of(&args[1]).0, &[of(&args[0]), of(&args[1])]),
                Op::Ite => {
                    let taken = of(&args[if of(&args[0]).0 { 1 } else { 2 }]);
                    latest(taken.0, &[of(&args[0]), taken])
                }
                op => {
                    let deciding =
                        args.iter().map(of).filter(|truth| truth.0 == (op == Op::Or)).min();
                    deciding.or_else(|| args.iter().map(of).max()).unwrap_or_default()
                }
            });
        }
    }
}
