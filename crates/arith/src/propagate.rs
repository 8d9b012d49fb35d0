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

#[derive(Default)]
pub(crate) struct Propagator {
    /// The slack variables whose definitions have a variable with a new bound.
    woken: VariableSet,
    /// Per SAT variable, the premises of its last hint.
    premises: Vec<Vec<Lit>>,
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

    pub(crate) fn premises(&self, hint: Lit) -> &[Lit] {
        &self.premises[hint.var().index()]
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
        let extreme =
            |x, a: f64| bounds.get(x, side.flipped_if(a < 0.0)).map(|atom| a * atom.approximation);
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
        let hint = bounds.strongest_implied(
            target,
            side.flipped_if(a.is_positive()),
            &total.times(&-a.recip()),
        )?;
        if context.value(hint).is_none() {
            self.premises.resize_with(self.premises.len().max(hint.var().index() + 1), Vec::new);
            let premises = &mut self.premises[hint.var().index()];
            premises.clear();
            premises
                .extend(others().filter_map(|(x, _, side)| Some(bounds.get(x, side)?.lit(side))));
            context.hint(hint);
        }
        Some(())
    }
}
