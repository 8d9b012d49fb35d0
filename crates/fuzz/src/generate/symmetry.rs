//! Finite-domain problems that are symmetric in their constants, or nearly so.
//!
//! The constants of the domain are in no pool, so the backbone never mentions them and keeps the
//! symmetry. They occur only here: in formulas closed under every permutation, from which a flawed
//! script leaves out one piece, and in the formulas that break the symmetry later.

use super::scope::Sort;
use super::{Generator, Size, apply, join};

#[derive(Clone)]
pub(super) struct Domain {
    values: Vec<String>,
    /// The terms that must equal one of the values.
    members: Vec<String>,
}

impl Generator {
    pub(super) fn lay_finite_domain(&mut self, atoms: usize) {
        let (sort, is_tiny) = (self.scope.sorts[0], self.profile.size == Size::Tiny);
        let size = if is_tiny { self.between(2, 3) } else { self.between(3, 5) };
        let values = self.several(size, |this| this.declare(&[], sort));
        let mut members = self.leaves(sort, 2 + atoms / 5);
        let mut pieces = Vec::new();
        if self.chance(50) {
            pieces.push(apply("distinct", &values));
        } else if self.chance(90) {
            pieces.extend(
                pairs(&values).filter(|(a, b)| a < b).map(|(a, b)| format!("(not (= {a} {b}))")),
            );
        }
        if !is_tiny && self.chance(60) {
            members.extend(self.table(&values, &mut pieces));
        }
        for member in &members {
            let options = values.iter().map(|value| format!("(= {member} {value})")).collect();
            let kept = if self.chance(2) { size - 1 } else { size };
            pieces.push(join("or", &self.sample(options, kept)));
        }
        for _ in 0..self.between(0, if is_tiny { 1 } else { 3 }) {
            let (x, y) = (self.pick(&members), self.pick(&members));
            let guard = self.constant(Sort::Bool);
            let orbit = pairs(&values)
                .map(|(a, b)| format!("(or {guard} (not (= {x} {a})) (not (= {y} {b})))"));
            pieces.extend(orbit);
        }
        match self.between(0, 7) {
            0 => drop(pieces.remove(self.between(0, pieces.len() - 1))),
            1 => pieces.push(format!("(not (= {} {}))", self.pick(&members), self.pick(&values))),
            _ => {}
        }
        self.assert_all(pieces);
        self.scope.domain = Some(Domain { values, members });
    }

    /// Adds a function on the domain with some laws, as in quasigroup problems. Returns its cells.
    fn table(&mut self, values: &[String], pieces: &mut Vec<String>) -> Vec<String> {
        let sort = self.scope.sorts[0];
        let (cells, nested): (Vec<_>, _) = if values.len() <= 4 && self.chance(50) {
            let f = self.declare(&[sort, sort], sort);
            let row =
                |a: &String| values.iter().map(|b| format!("({f} {a} {b})")).collect::<Vec<_>>();
            pieces.extend(values.iter().map(|a| apply("distinct", &row(a))));
            if self.chance(50) {
                pieces
                    .extend(pairs(values).map(|(a, b)| format!("(= ({f} {a} ({f} {a} {b})) {b})")));
            }
            let nested = self.several(3, |this| apply(&f, &this.leaves(sort, 2)));
            (values.iter().flat_map(row).collect(), nested)
        } else {
            let f = self.declare(&[sort], sort);
            if self.chance(50) {
                pieces.extend(values.iter().map(|a| format!("(not (= ({f} {a}) {a}))")));
            }
            if self.chance(50) {
                pieces.extend(pairs(values).map(|(a, b)| format!("(not (= ({f} {a}) ({f} {b})))")));
            }
            let nested = self.several(3, |this| apply(&f, &this.leaves(sort, 1)));
            (values.iter().map(|a| format!("({f} {a})")).collect(), nested)
        };
        self.scope.shared.extend(nested.into_iter().map(|term| (sort, term)));
        cells
    }

    /// A formula that singles out a value, if there is a domain. It contradicts some of the choices
    /// that symmetry breaking could have made for an earlier check.
    pub(super) fn symmetry_breaker(&mut self) -> Option<String> {
        let domain = self.scope.domain.clone()?;
        let equality = format!("(= {} {})", self.pick(&domain.members), self.pick(&domain.values));
        Some(self.negated_sometimes(equality, 30))
    }
}

/// The ordered pairs of different values.
fn pairs(values: &[String]) -> impl Iterator<Item = (&String, &String)> {
    values.iter().flat_map(move |a| values.iter().map(move |b| (a, b))).filter(|(a, b)| a != b)
}
