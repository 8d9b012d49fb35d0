//! The encoded terms that the combination and the model go through, in order of encoding.

use chronosmt_euf::Node;
use chronosmt_sat::Lit;
use chronosmt_terms::Term;

macro_rules! lists {
    ($($(#[$doc:meta])* $name:ident: $item:ty,)*) => {
        #[derive(Default)]
        pub(crate) struct Lists {
            $($(#[$doc])* pub(crate) $name: Vec<$item>,)*
            frames: Vec<Lengths>,
        }

        struct Lengths {
            $($name: usize,)*
        }

        impl Lists {
            pub(super) fn push(&mut self) {
                self.frames.push(Lengths { $($name: self.$name.len(),)* });
            }

            pub(super) fn pop(&mut self) {
                if let Some(lengths) = self.frames.pop() {
                    $(self.$name.truncate(lengths.$name);)*
                }
            }
        }
    };
}

lists! {
    /// The constants and applications, to which a model gives values.
    applications: Term,
    /// The applications that take or give a number or a bit-vector.
    mixed: Term,
    /// The numbers that have a node.
    numbers: (Term, Node),
    /// The equalities between those.
    equalities: (Term, Lit),
    /// The bit-vectors that have a node.
    vectors: (Term, Node),
    /// The bits of all bit-vectors.
    bits: Lit,
    /// The products, quotients and remainders of bit-vectors whose circuits were put off.
    delayed: Term,
    /// The term of each variable of arithmetic.
    variables: Term,
    /// The arrays, and the terms that have one as an argument.
    arrays: Term,
    /// The values of datatypes, and the applications of selectors and tags.
    datatypes: Term,
    /// The products of two unknowns.
    products: Term,
    /// The equations between numbers, as simplified.
    equations: (Term, Lit),
    /// The quantifiers.
    quantifiers: Term,
    /// Per node, its term, if it has one.
    nodes: Option<Term>,
    /// What is asserted, each with its guard.
    assertions: (Term, Option<Lit>),
}
