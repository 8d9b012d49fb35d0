//! What a failed search leaves: a core, shrunk if that is asked for, and its certificate.

use chronosmt_proof::Certificate;
use chronosmt_sat::{Exhausted, Lit, Outcome};
use chronosmt_terms::Term;

use super::{Assertion, Pipeline};
use crate::HashSet;
use crate::error::Error;
use crate::options::Options;

/// What was asked: the assertions, and the assumptions as given and as literals.
pub(super) struct Question<'a> {
    pub(super) assertions: &'a [Assertion],
    pub(super) given: &'a [Term],
    pub(super) assumed: &'a [Lit],
}

pub(crate) struct Refutation {
    /// The tracked assertions and the assumptions to blame, as given.
    pub(crate) core: Vec<Term>,
    pub(crate) assumptions: Vec<Term>,
    pub(crate) certificate: Option<Certificate>,
    /// Their literals, in that order.
    lits: Vec<Lit>,
}

impl Pipeline {
    /// Right after a search that said `Unsat`. Without the budget for a certificate there is no answer.
    pub(super) fn refutation(
        &mut self,
        question: &Question<'_>,
        options: &Options,
    ) -> Result<Result<Refutation, Exhausted>, Error> {
        let mut best = match self.blame(question, options)? {
            Ok(first) if options.minimal_cores => first,
            first => return Ok(first),
        };
        // Each literal is left out in turn. A smaller core keeps those that were found to be needed.
        let mut needed = HashSet::default();
        while let Some(&tried) = best.lits.iter().find(|&lit| !needed.contains(lit)) {
            self.engine.instantiator.renew(options);
            self.engine.product_rounds = options.product_rounds;
            let others = Vec::from_iter(best.lits.iter().copied().filter(|&lit| lit != tried));
            match self.sat.solve(&others, &mut self.engine)? {
                Outcome::Sat => _ = needed.insert(tried),
                Outcome::Unsat => match self.blame(question, options)? {
                    Ok(smaller) => best = smaller,
                    Err(_) => break,
                },
                Outcome::Unknown(_) => break,
            }
        }
        Ok(Ok(best))
    }

    fn blame(
        &mut self,
        question: &Question<'_>,
        options: &Options,
    ) -> Result<Result<Refutation, Exhausted>, Error> {
        let mut failed: HashSet<Lit> = self.sat.failed_assumptions().iter().copied().collect();
        let (mut lits, core): (Vec<Lit>, Vec<Term>) =
            self.tracked.iter().copied().filter(|tracked| failed.remove(&tracked.0)).unzip();
        let assumed = question.assumed.iter().copied().zip(question.given.iter().copied());
        let (assumed, assumptions): (Vec<Lit>, Vec<Term>) =
            assumed.filter(|pair| failed.remove(&pair.0)).unzip();
        lits.extend(assumed);
        let mut certificate = None;
        if let Some(recorder) =
            self.engine.encoding.informed_recorder().filter(|_| options.certifies())
        {
            let untracked = question.assertions.iter().filter(|assertion| !assertion.is_tracked);
            let given = Vec::from_iter(
                untracked.map(|assertion| assertion.original).chain(core.iter().copied()),
            );
            match recorder.certify(
                &mut self.engine.store,
                &mut self.sat,
                &lits,
                [&given, &assumptions],
            )? {
                Ok(checked) => {
                    self.certified.steps += checked.steps() as u64;
                    self.certified.trusted += checked.trusted().len() as u64;
                    certificate = Some(checked);
                }
                Err(why) => return Ok(Err(why)),
            }
        }
        Ok(Ok(Refutation { core, assumptions, certificate, lits }))
    }
}
