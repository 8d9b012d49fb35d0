//! Bound propagation: in the definition of a slack variable, bounds on all the variables but one
//! give a bound on that one, which may decide an atom.
//!
//! A hint's premises are recorded when it is given. The bounds at the time of a late explanation
//! could be tighter ones that follow from the hint itself.

use chronosmt_number::Rational;
use chronosmt_sat::{Context, Lit};

use crate::Variable;
use crate::bounds::{Bounds, Side};
use crate::delta::Delta;
use crate::set::VariableSet;
use crate::sums::Sums;

/// Longer definitions seldom imply anything, and give long explanations.
const LONGEST: usize = 8;
/// A variable in more definitions than this doesn't wake them.
const MOST_USERS: usize = 64;

/// Per literal, the premises of its last hint. Rounding can imply both of an integer atom's literals
/// at once.
#[derive(Default)]
pub(crate) struct Reasons(Vec<Vec<Lit>>);

impl Reasons {
    pub(crate) fn premises(&self, hint: Lit) -> &[Lit] {
        self.0.get(hint.index()).map_or(&[], Vec::as_slice)
    }

    /// Hints a literal unless it has a value.
    #[inline]
    pub(crate) fn hint(
        &mut self,
        hint: Lit,
        premises: impl Iterator<Item = Lit>,
        context: &mut Context<'_>,
    ) {
        if context.value(hint).is_none() {
            self.0.resize_with(self.0.len().max(hint.index() + 1), Vec::new);
            self.0[hint.index()].clear();
            self.0[hint.index()].extend(premises);
            context.hint(hint);
        }
    }
}

#[derive(Default)]
pub(crate) struct Propagator {
    /// The slack variables whose definitions have a variable with a new bound.
    woken: VariableSet,
    pub(crate) reasons: Reasons,
}

impl Propagator {
    pub(crate) fn resize(&mut self, variables: usize) {
        self.woken.resize(variables);
    }

    pub(crate) fn wake(&mut self, variable: Variable, sums: &Sums) {
        if sums.is_slack(variable) {
            self.woken.insert(variable);
        } else if sums.users(variable).len() <= MOST_USERS {
            sums.users(variable).iter().for_each(|&slack| self.woken.insert(slack));
        }
    }

    pub(crate) fn run(&mut self, sums: &Sums, bounds: &Bounds, context: &mut Context<'_>) {
        while let Some(slack) = self.woken.pop() {
            if sums.approximate(slack).len() <= LONGEST {
                self.derive(slack, Side::Lower, sums, bounds, context);
                self.derive(slack, Side::Upper, sums, bounds, context);
            }
        }
    }

    /// In `Σ a·x - slack = 0`, takes the other terms at their extremes on `side`. Floating point
    /// only tells where to look.
    fn derive(
        &mut self,
        slack: Variable,
        side: Side,
        sums: &Sums,
        bounds: &Bounds,
        context: &mut Context<'_>,
    ) {
        let terms = || sums.approximate(slack).iter().copied().chain([(slack, -1.0)]);
        let extreme = |x, a: f64| {
            let side = side.flipped_if(a < 0.0);
            bounds.get(x, side).map(|atom| a * atom.approximation(side))
        };
        let (mut total, mut unbounded) = (0.0, None);
        for (x, a) in terms() {
            match extreme(x, a) {
                Some(extreme) => total += extreme,
                None if unbounded.replace(x).is_some() => return,
                None => {}
            }
        }
        for (x, a) in terms().filter(|term| unbounded.is_none_or(|x| x == term.0)) {
            let implied_side = side.flipped_if(a > 0.0);
            let estimate = (extreme(x, a).unwrap_or(0.0) - total) / a;
            if bounds.may_decide(x, implied_side, estimate) {
                self.hint(slack, side, x, sums, bounds, context);
            }
        }
    }

    fn hint(
        &mut self,
        slack: Variable,
        side: Side,
        target: Variable,
        sums: &Sums,
        bounds: &Bounds,
        context: &mut Context<'_>,
    ) -> Option<()> {
        let minus_one = Rational::from(-1);
        let terms = || sums.exact(slack).chain([(slack, &minus_one)]);
        let others = || {
            terms()
                .filter(|term| term.0 != target)
                .map(|(x, a)| (x, a, side.flipped_if(a.is_negative())))
        };
        let mut total = Delta::default();
        for (x, a, side) in others() {
            total.add_mul(a, &bounds.get(x, side)?.bound(side));
        }
        let a = terms().find(|term| term.0 == target)?.1;
        let (implied_side, mut bound) =
            (side.flipped_if(a.is_positive()), total.times(&-a.recip()));
        if sums.is_integer(target) {
            bound = if implied_side == Side::Upper { bound.floor() } else { bound.ceil() }.into();
        }
        let hint = bounds.strongest_implied(target, implied_side, &bound)?;
        let premises = others().filter_map(|(x, _, side)| Some(bounds.get(x, side)?.lit(side)));
        self.reasons.hint(hint, premises, context);
        Some(())
    }
}
