//! Finding the instances of quantifiers that an assignment suggests (de Moura and Bjørner 2007).
//!
//! A [`Quantifier`] has triggers, given or inferred. The [`Index`] holds the ground applications by
//! function, class and argument, and each trigger is matched against it modulo equality. Before an
//! instance is built it is evaluated in the assignment, so that a false one can go first and a true
//! one can wait (Reynolds, Tinelli and de Moura 2014).

mod evaluate;
mod index;
mod infer;
mod quantifier;
mod trigger;

use chronosmt_euf::Node;
use chronosmt_number::Rational;
use chronosmt_terms::{Op, Term, TermStore};

pub use index::Index;
pub use quantifier::Quantifier;
pub use trigger::{Binding, Match, Trigger};

/// What the theories hold under a full assignment.
pub trait Ground {
    /// The class of a closed term, if it has one. A formula's is that of its truth value.
    fn class(&self, term: Term) -> Option<Node>;
    /// The class of the function applied to members of these classes, if there is such a term.
    fn application(&self, function: u32, args: &[Node]) -> Option<Node>;
    /// The value of a closed number.
    fn number(&self, term: Term) -> Option<Rational>;
    /// The value of a class of numbers.
    fn class_number(&self, class: Node) -> Option<Rational>;
    /// A class with this value.
    fn number_class(&self, number: &Rational) -> Option<Node>;
}

/// The number by which congruence closure knows the function of a simplified term, if it is an
/// application there.
#[inline]
pub fn function_of(store: &TermStore, term: Term) -> Option<u32> {
    // Odd numbers are the built-in operators', which have one for each sort.
    let kind = match store.op(term) {
        Op::Apply(func) => return Some(2 * func.index() as u32),
        Op::Select => 0,
        Op::Store => 1,
        Op::ConstArray => 2,
        Op::Mul => 3,
        Op::Div => 4,
        Op::IntDiv => 5,
        Op::Mod => 6,
        _ => return None,
    };
    Some(2 * (8 * store.sort(term).index() as u32 + kind) + 1)
}
