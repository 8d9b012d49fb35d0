//! Proving a clause that the solver gave, from the reason that it gave with it.

use chronosmt_terms::{Op, Term};

use crate::kernel::{Gate, Rule, Step, instance, is_connective, universal};
use crate::links::{Links, Rewriter, WIDE_DISTINCT, leaves};
use crate::literal::describe;
use crate::prover::{Mode, Prover};
use crate::{Error, Fault, HashMap, HashSet, Lit, axioms};

/// Theory lemmas may rest on congruences at any depth.
const DEEP: Mode = Mode::Theories(u32::MAX);

/// A formula that the solver simplifies, and asserts conjunct by conjunct.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Source {
    /// An assertion or an assumption, as parsed.
    Assertion(Term),
    /// The body of a quantifier at these values, if the quantifier is true.
    Instance(Term, Vec<Term>),
    /// The negation of the body at these new constants, if the quantifier is false.
    Skolem(Term, Vec<Term>),
}

/// A [`Source`] that a certifier has been told of.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct SourceId(u32);

/// Why a clause holds.
#[derive(Clone, Debug)]
pub enum Reason {
    /// By its top connectives, congruence and linear arithmetic.
    Valid,
    /// By this conjunct of a source.
    Conjunct(SourceId, Term),
    /// By congruence in each branch of this conjunct of a source.
    Cases(SourceId, Term),
    /// By the meaning of this `ite`, floor or quotient.
    Definition(Term),
    /// By what this store or constant array holds at this index.
    Read(Term, Term),
    /// If two arrays differ, they do at this new constant.
    Witness([Term; 2], Term),
    /// This new constant differs from those terms.
    Apart(Term, Vec<Term>),
    /// By the axioms of this term's datatype.
    Datatype(Term),
    /// By acyclicity: each field, with a constructor term that has the next.
    Cycle(Vec<[Term; 2]>),
    /// By multiplying these comparisons with each other, and their equations with these numbers.
    Products(Vec<Term>, Vec<Term>),
    /// A theory of the user's says so. It is taken on trust.
    Foreign,
    /// It is part of the circuit of an operator on bit-vectors. It is taken on trust.
    Circuit,
    /// It is part of the linear encoding of a `distinct`. It is taken on trust.
    WideDistinct,
}

impl Reason {
    fn noun(&self) -> &'static str {
        match self {
            Self::Valid => "the lemma",
            Self::Conjunct(..) | Self::Cases(..) => "the asserted clause",
            Self::Definition(_) => "the definition",
            Self::Read(..) | Self::Witness(..) | Self::Apart(..) => "the lemma of arrays",
            Self::Datatype(_) | Self::Cycle(_) => "the lemma of datatypes",
            Self::Products(..) => "the lemma of products",
            Self::WideDistinct => "the clause of a distinct",
            Self::Circuit => "the gate",
            Self::Foreign => "the lemma of an added theory",
        }
    }
}

#[derive(Default)]
pub(crate) struct Lemmas {
    links: Links,
    sources: Vec<Source>,
    /// The step of each conjunct, for the sources that have been opened.
    conjuncts: HashMap<(SourceId, Lit), Step>,
    opened: HashSet<SourceId>,
    /// The variable for which each new constant of the arrays stands.
    variables: HashMap<Term, Term>,
    /// The formulas that the encoder has merged into their parents.
    pub(crate) merged: HashSet<Term>,
    /// For each conjunction that a gate stands for, the way from it to each of its conjuncts.
    ways: HashMap<Lit, HashMap<Lit, Way>>,
}

/// The last gate on the way to a conjunct, or else the proof that the conjunct is implied.
type Way = Result<Step, Gate>;

/// The gates from a conjunction, or a disjunction's negation, to each of its conjuncts.
fn conjunct_gates(prover: &Prover<'_>, lit: Lit) -> Vec<(Gate, Lit)> {
    let is_conjunction =
        prover.store.op(lit.atom()) == if lit.is_positive() { Op::And } else { Op::Or };
    let args = if is_conjunction { prover.store.args(lit.atom()) } else { &[] };
    (0..)
        .zip(args)
        .map(|(index, &arg)| (Gate { lit, index }, prover.lit(arg).signed(lit.is_positive())))
        .collect()
}

impl Lemmas {
    pub(crate) fn source(&mut self, source: Source) -> SourceId {
        self.sources.push(source);
        SourceId(self.sources.len() as u32 - 1)
    }

    /// Proves a source's simplified form, under its quantifier if it has one.
    pub(crate) fn simplified(
        &mut self,
        prover: &mut Prover<'_>,
        rewriter: &mut dyn Rewriter,
        source: &Source,
    ) -> Result<(Lit, Step), Error> {
        let (formula, rule) = match source {
            Source::Assertion(formula) => (*formula, Rule::Assume(*formula)),
            Source::Instance(formula, values) => (*formula, Rule::Instance(*formula, values)),
            Source::Skolem(formula, constants) => (*formula, Rule::Skolem(*formula, constants)),
        };
        let blame = |prover: &Prover<'_>, fault: Fault| {
            fault.at(|| format!("the use of {}", prover.store.display_abridged(formula, 20)))
        };
        let step = prover.derive(rule).map_err(|fault| blame(prover, fault))?;
        let (raw, guard, sign) = match source {
            Source::Assertion(_) => (formula, None, true),
            Source::Instance(_, values) | Source::Skolem(_, values) => {
                let sign = matches!(source, Source::Instance(..));
                let raw = instance(prover.store, formula, values).unwrap_or(formula);
                (raw, Some(universal(prover.store, formula).signed(!sign)), sign)
            }
        };
        self.links.prepare(prover, rewriter, &[raw])?;
        let simplified = rewriter.simplify(prover.store, raw);
        let goal = prover.lit(simplified).signed(sign);
        prover.start();
        prover.fact(step);
        self.links.load(prover, &[raw]);
        let step =
            prover.prove(&Vec::from_iter(guard.into_iter().chain([goal])), Mode::Propositional);
        step.map(|step| (goal, step)).map_err(|fault| blame(prover, fault))
    }

    fn open(
        &mut self,
        prover: &mut Prover<'_>,
        id: SourceId,
        root: (Lit, Step),
    ) -> Result<(), Fault> {
        let mut todo = vec![root];
        self.conjuncts.insert((id, root.0), root.1);
        while let Some((lit, step)) = todo.pop() {
            for (gate, part) in conjunct_gates(prover, lit) {
                if !self.conjuncts.contains_key(&(id, part)) {
                    let step = if prover.proof.clause(step).contains(&lit) {
                        let gate = prover.derive(Rule::Gate(gate))?;
                        prover.derive(Rule::Resolution(&[step, gate]))?
                    } else {
                        step
                    };
                    self.conjuncts.insert((id, part), step);
                    todo.push((part, step));
                }
            }
        }
        self.opened.insert(id);
        Ok(())
    }

    /// Proves a clause within `goal`.
    pub(crate) fn prove(
        &mut self,
        prover: &mut Prover<'_>,
        rewriter: &mut dyn Rewriter,
        goal: &[Lit],
        reason: &Reason,
    ) -> Result<Step, Error> {
        let blame = |prover: &Prover<'_>, fault: Fault| {
            fault.at(|| format!("{} {}", reason.noun(), describe(prover.store, goal)))
        };
        if let Reason::Conjunct(id, _) | Reason::Cases(id, _) = *reason
            && !self.opened.contains(&id)
        {
            let root = self.simplified(prover, rewriter, &self.sources[id.0 as usize].clone())?;
            self.open(prover, id, root).map_err(|fault| blame(prover, fault))?;
        }
        prover.start();
        let products = self.load(prover, reason).map_err(|fault| blame(prover, fault))?;
        if !products.is_empty() {
            // An axiom's products are as written, and the clause has them simplified.
            let atoms = Vec::from_iter(
                products.iter().flat_map(|&step| prover.proof.clause(step)).map(|lit| lit.atom()),
            );
            let mut parts = Vec::from_iter(atoms.into_iter().flat_map(|atom| leaves(prover, atom)));
            parts.retain(|&part| prover.store.op(part) == Op::Mul);
            self.links.prepare(prover, rewriter, &parts)?;
            prover.start();
            self.links.load(prover, &parts);
            products.into_iter().for_each(|step| prover.fact(step));
        }
        match reason {
            Reason::Valid => self.valid(prover, goal),
            Reason::WideDistinct => prover.derive(Rule::Trust(WIDE_DISTINCT, goal)),
            Reason::Circuit => prover.derive(Rule::Trust("bit-blasting", goal)),
            Reason::Foreign => prover.derive(Rule::Trust("a lemma of an added theory", goal)),
            Reason::Conjunct(..) => prover.prove(goal, Mode::Propositional),
            _ => {
                goal.iter().for_each(|lit| prover.expand_equivalence(lit.atom()));
                prover.prove(goal, Mode::Theories(2))
            }
        }
        .map_err(|fault| blame(prover, fault))
    }

    fn variable(&mut self, prover: &mut Prover<'_>, constant: Term) -> Term {
        *self
            .variables
            .entry(constant)
            .or_insert_with(|| prover.store.variable("i", prover.store.sort(constant)))
    }

    /// Loads a reason's facts. If they speak of products, it returns them all.
    fn load(&mut self, prover: &mut Prover<'_>, reason: &Reason) -> Result<Vec<Step>, Fault> {
        match *reason {
            Reason::Valid | Reason::Foreign | Reason::Circuit | Reason::WideDistinct => {}
            Reason::Conjunct(id, conjunct) | Reason::Cases(id, conjunct) => {
                // A false conjunct may be written as the negation of a true one.
                let lit = prover.lit(conjunct);
                let opposite = (conjunct == Term::FALSE).then(|| !prover.lit(Term::TRUE));
                let step = [Some(lit), opposite]
                    .into_iter()
                    .find_map(|lit| self.conjuncts.get(&(id, lit?)));
                prover.fact(*step.ok_or(Fault::NotFound)?);
                self.expand(prover, conjunct);
                let mut todo =
                    Vec::from_iter(matches!(reason, Reason::Cases(..)).then_some(lit.atom()));
                let mut seen = HashSet::default();
                while let Some(atom) = todo.pop() {
                    if matches!(prover.store.op(atom), Op::And | Op::Or) && seen.insert(atom) {
                        prover.expand(atom);
                        todo.extend(
                            prover.store.args(atom).iter().map(|&arg| prover.lit(arg).atom()),
                        );
                    }
                }
            }
            Reason::Definition(term) => return axioms::definition(prover, term),
            Reason::Read(array, index) => _ = prover.axiom(Rule::Read(array, index))?,
            Reason::Witness(arrays, index) => {
                let variable = self.variable(prover, index);
                let agree = axioms::extensionality(prover, arrays, variable)?;
                prover.axiom(Rule::Skolem(agree, &[index]))?;
            }
            Reason::Apart(index, ref others) => {
                let variable = self.variable(prover, index);
                let room = prover.axiom(Rule::Room(variable, others))?;
                let step =
                    prover.axiom(Rule::Skolem(prover.proof.clause(room)[0].atom(), &[index]))?;
                let cases = prover.proof.clause(step)[1].atom();
                prover.expand(cases);
                prover.store.args(cases).to_vec().into_iter().for_each(|case| prover.expand(case));
            }
            Reason::Datatype(term) => axioms::datatype(prover, term)?,
            Reason::Cycle(ref links) => _ = prover.axiom(Rule::Cycle(links))?,
            Reason::Products(ref comparisons, ref numbers) => {
                let (equations, bounds): (Vec<Term>, Vec<Term>) =
                    comparisons.iter().partition(|&&atom| prover.store.op(atom) == Op::Eq);
                let multiples = equations
                    .iter()
                    .flat_map(|&left| numbers.iter().map(move |&right| (left, right)));
                let pairs = (0..bounds.len()).flat_map(|at| {
                    bounds[..at].iter().map(|&right| (bounds[at], right)).collect::<Vec<_>>()
                });
                return multiples
                    .chain(pairs)
                    .map(|(left, right)| prover.derive(Rule::Product(left, right)))
                    .collect();
            }
        }
        Ok(Vec::new())
    }

    /// A gate's clause has its connective as the youngest atom. Other clauses need more.
    fn valid(&mut self, prover: &mut Prover<'_>, goal: &[Lit]) -> Result<Step, Fault> {
        let youngest = goal.iter().copied().max_by_key(|lit| lit.atom());
        if let Some(gate) = youngest.filter(|lit| is_connective(prover.store, lit.atom())) {
            if let &[a, b] = goal
                && let Some(step) = self.conjunct(prover, !gate, if a == gate { b } else { a })?
            {
                return Ok(step);
            }
            self.expand(prover, gate.atom());
            match prover.prove(goal, Mode::Propositional) {
                Err(Fault::NotFound) => {}
                outcome => return outcome,
            }
        }
        goal.iter().for_each(|lit| self.expand(prover, lit.atom()));
        prover.prove(goal, DEEP)
    }

    /// Loads the gates of a connective, and of the formulas that were merged into it.
    fn expand(&self, prover: &mut Prover<'_>, formula: Term) {
        let (mut todo, mut seen) = (vec![prover.lit(formula).atom()], HashSet::default());
        while let Some(atom) = todo.pop() {
            prover.expand(atom);
            if matches!(prover.store.op(atom), Op::And | Op::Or) {
                let parts = prover.store.args(atom).iter().map(|&arg| prover.lit(arg).atom());
                todo.extend(parts.filter(|part| self.merged.contains(part) && seen.insert(*part)));
            }
        }
    }

    /// Proves that a conjunction implies `part`, if that is one of its conjuncts. A wide one has
    /// as many such clauses, so each must take constant time.
    fn conjunct(
        &mut self,
        prover: &mut Prover<'_>,
        whole: Lit,
        part: Lit,
    ) -> Result<Option<Step>, Fault> {
        let ways = self.ways.entry(whole).or_insert_with(|| {
            let (mut ways, mut todo) = (HashMap::default(), vec![whole]);
            while let Some(lit) = todo.pop() {
                for (gate, part) in conjunct_gates(prover, lit) {
                    todo.extend(
                        (ways.try_insert(part, Err(gate)).is_ok()
                            && self.merged.contains(&part.atom()))
                        .then_some(part),
                    );
                }
            }
            ways
        });
        let (mut path, mut lit) = (Vec::new(), part);
        while let Some(&Err(gate)) = ways.get(&lit) {
            path.push((std::mem::replace(&mut lit, gate.lit), gate));
        }
        let mut step = ways.get(&lit).and_then(|way| way.ok());
        for (lit, gate) in path.into_iter().rev() {
            let last = prover.derive(Rule::Gate(gate))?;
            let next =
                step.map_or(Ok(last), |step| prover.derive(Rule::Resolution(&[step, last])))?;
            ways.insert(lit, Ok(*step.insert(next)));
        }
        Ok(step)
    }
}
