//! A trigger as a program, and its run against the index.

use std::hash::BuildHasher;
use std::ops::{ControlFlow, Range};

use chronosmt_euf::Node;
use chronosmt_terms::{Op, Sort, Term, TermStore};
use rustc_hash::FxBuildHasher;

use crate::{Ground, Index, function_of};

/// Matching recurses once per instruction.
const LONGEST: usize = 300;

/// What a variable is matched with.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Binding {
    /// A ground term.
    pub term: Term,
    /// Its class.
    pub class: Node,
    /// The sum that the term was matched with, if not the variable itself. The variable is then
    /// whatever makes the two equal.
    pub within: Option<Term>,
}

/// A match of a trigger.
pub struct Match<'a> {
    /// One for each variable.
    pub bindings: &'a [Binding],
    /// The highest generation among the applications matched, and that application.
    pub youngest: (u32, Term),
}

/// A register holds an argument of an application that has been matched.
type Register = usize;

#[derive(Clone, Copy)]
enum Among {
    All,
    Class(Register),
    /// Those whose argument at this position is in the class of a register, or of a closed term.
    Parents(usize, Result<Register, Term>),
}

#[derive(Clone, Copy)]
enum Instruction {
    /// Tries each application of a function, with its arguments in the registers from this one on.
    Choose(u32, Among, Register),
    Same(Register, Register),
    Is(Register, Term),
}

/// Terms that together have all the variables of a quantifier.
pub struct Trigger {
    program: Vec<Instruction>,
    /// Per variable, the register that binds it, and the sum that it is in there.
    places: Vec<(Register, Option<Term>)>,
    registers: usize,
}

/// The variable of a sum, if it is the only thing open in it and can be solved for.
pub(crate) fn offset_variable(store: &TermStore, sum: Term) -> Option<Term> {
    let monomials = store.args(sum).get(1..).filter(|_| store.op(sum) == Op::Linear)?;
    let mut open = monomials.chunks_exact(2).filter(|pair| store.is_open(pair[1]));
    let (&[a, x], None) = (open.next()?, open.next()) else { return None };
    let is_solvable = store.sort(x) == Sort::REAL
        || (store.sort(sum) == Sort::INT && store.as_number(a)?.abs().is_one());
    (matches!(store.op(x), Op::Variable(_)) && is_solvable).then_some(x)
}

impl Trigger {
    /// Compiles patterns. A part that can't be matched, such as a sum of two variables, matches
    /// anything. `None` if that leaves a variable unbound.
    pub(crate) fn new(store: &TermStore, variables: &[Term], patterns: &[Term]) -> Option<Self> {
        let (mut program, mut registers) = (Vec::new(), 0);
        let mut places: Vec<Option<(Register, Option<Term>)>> = vec![None; variables.len()];
        let number = |term: Term| variables.iter().position(|&variable| variable == term);
        for &pattern in patterns.iter().filter(|&&pattern| store.is_open(pattern)) {
            let known =
                |(position, &arg): (usize, &Term)| match number(arg).and_then(|at| places[at]) {
                    Some((register, None)) => Some(Among::Parents(position, Ok(register))),
                    _ => None,
                };
            let args = || store.args(pattern).iter().enumerate();
            let closed = || {
                args()
                    .find(|arg| !store.is_open(*arg.1))
                    .map(|(at, &arg)| Among::Parents(at, Err(arg)))
            };
            let mut todo = std::collections::VecDeque::from([(
                pattern,
                args().find_map(known).or_else(closed).unwrap_or(Among::All),
            )]);
            while let Some((application, among)) = todo.pop_front() {
                program.push(Instruction::Choose(
                    function_of(store, application)?,
                    among,
                    registers,
                ));
                for &arg in store.args(application) {
                    if let Some(at) = number(arg) {
                        match places[at] {
                            Some((first, None)) => {
                                program.push(Instruction::Same(first, registers))
                            }
                            _ => places[at] = Some((registers, None)),
                        }
                    } else if !store.is_open(arg) {
                        program.push(Instruction::Is(registers, arg));
                    } else if function_of(store, arg).is_some() {
                        todo.push_back((arg, Among::Class(registers)));
                    } else if let Some(at) = offset_variable(store, arg).and_then(number) {
                        places[at].get_or_insert((registers, Some(arg)));
                    }
                    registers += 1;
                }
                (program.len() <= LONGEST).then_some(())?;
            }
        }
        Some(Self { program, places: places.into_iter().collect::<Option<_>>()?, registers })
    }

    /// A number that stays the same for as long as the matches do. `None` if there can be none.
    pub fn digest(&self, index: &Index, ground: &impl Ground) -> Option<u64> {
        self.program.iter().try_fold(0, |digest, instruction| {
            let part = match *instruction {
                Instruction::Choose(function, ..) => index.digest(function)?,
                Instruction::Is(_, term) => ground.class(term)?.index() as u64,
                Instruction::Same(..) => 0,
            };
            Some(FxBuildHasher.hash_one((digest, part)))
        })
    }

    /// Calls `found` with each match, until that breaks or the fuel runs out, and then breaks too.
    pub fn run(
        &self,
        store: &TermStore,
        index: &mut Index,
        ground: &impl Ground,
        fuel: &mut usize,
        found: &mut dyn FnMut(Match<'_>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut steps = Vec::with_capacity(self.program.len());
        for instruction in &self.program {
            steps.push(match *instruction {
                Instruction::Choose(function, among, _) => {
                    if let Among::Parents(position, _) = among {
                        index.prepare(function, position);
                    }
                    let class = if let Among::Parents(_, Err(term)) = among {
                        ground.class(term)
                    } else {
                        None
                    };
                    (index.of_function(function), class)
                }
                Instruction::Is(_, term) => (0..0, ground.class(term)),
                Instruction::Same(..) => (0..0, None),
            });
        }
        let registers = vec![(Term::TRUE, Node::TRUE); self.registers];
        Machine { trigger: self, steps, store, index, registers, bindings: Vec::new(), fuel, found }
            .run(0, (0, Term::TRUE))
    }
}

struct Machine<'a> {
    trigger: &'a Trigger,
    /// Per instruction, its function's entries and its closed term's class.
    steps: Vec<(Range<usize>, Option<Node>)>,
    store: &'a TermStore,
    index: &'a Index,
    registers: Vec<(Term, Node)>,
    bindings: Vec<Binding>,
    fuel: &'a mut usize,
    found: &'a mut dyn FnMut(Match<'_>) -> ControlFlow<()>,
}

impl Machine<'_> {
    fn run(&mut self, mut at: usize, youngest: (u32, Term)) -> ControlFlow<()> {
        let (function, among, first) = loop {
            match self.trigger.program.get(at) {
                None => return self.report(youngest),
                Some(&Instruction::Choose(function, among, first)) => {
                    break (function, among, first);
                }
                Some(&Instruction::Same(a, b)) if self.registers[a].1 == self.registers[b].1 => {}
                Some(&Instruction::Is(register, _))
                    if Some(self.registers[register].1) == self.steps[at].1 => {}
                Some(_) => return ControlFlow::Continue(()),
            }
            at += 1;
        };
        let (index, (all, closed)) = (self.index, self.steps[at].clone());
        let class = match among {
            Among::Class(register) | Among::Parents(_, Ok(register)) => {
                Some(self.registers[register].1)
            }
            _ => closed,
        };
        let mut enter = |entry: usize| {
            let entry = &index.entries[entry];
            *self.fuel =
                self.fuel.checked_sub(1).map_or(ControlFlow::Break(()), ControlFlow::Continue)?;
            let args = self.store.args(entry.term).iter().zip(index.arguments(entry));
            self.registers[first..]
                .iter_mut()
                .zip(args)
                .for_each(|(register, (&term, &class))| *register = (term, class));
            self.run(at + 1, youngest.max((entry.generation, entry.term)))
        };
        match (among, class) {
            (Among::All, _) => all.into_iter().try_for_each(enter),
            (Among::Class(_), Some(class)) => index.in_class(all, class).try_for_each(enter),
            (Among::Parents(position, _), Some(class)) => {
                index.with_argument(function, position, class).try_for_each(&mut enter)
            }
            (_, None) => ControlFlow::Continue(()),
        }
    }

    fn report(&mut self, youngest: (u32, Term)) -> ControlFlow<()> {
        self.bindings.clear();
        self.bindings.extend(self.trigger.places.iter().map(|&(register, within)| {
            let (term, class) = self.registers[register];
            Binding { term, class, within }
        }));
        (self.found)(Match { bindings: &self.bindings, youngest })
    }
}
