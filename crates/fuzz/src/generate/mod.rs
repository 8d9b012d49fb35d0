//! Turns a seed into a well-sorted incremental script.
//!
//! Random formulas are nearly all trivial. Search happens near the phase transition, so the
//! backbone of a script is random clauses over a fixed pool of atoms ([`backbone`]), and pushes and
//! pops move the number of clauses back and forth across the point where half of such sets are
//! satisfiable. Around it go varied [`terms`], and the [`patterns`] and [`symmetry`] that
//! preprocessing looks for. Each script draws its own mix of features (swarm testing), so that
//! common features do not always mask rare ones.
//!
//! A new theory adds a [`Logic`], a `Sort`, a row in [`backbone`], and a file of its terms and
//! patterns, as [`arrays`] is, which [`terms`] and [`patterns`] call.

mod arithmetic;
mod arrays;
mod backbone;
mod bitvectors;
mod differences;
mod integers;
mod logic;
mod numbers;
mod patterns;
mod scope;
mod symmetry;
mod terms;

use fastrand::Rng;

use crate::{Script, Sexp};
use backbone::Family;
pub use logic::Logic;
use scope::{Scope, Sort};

/// How large scripts are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Size {
    /// A few formulas, mostly within reach of brute force.
    Tiny,
    /// Tens to hundreds of conflicts.
    Normal,
    /// One tiny script in five, the rest normal.
    Mixed,
    /// Thousands of conflicts, to reach restarts and clause deletion.
    Large,
}

/// The script of `seed`: the same on every machine.
pub fn generate(logic: Logic, size: Size, seed: u64) -> Script {
    let mut generator = Generator::new(logic, size, seed);
    generator.script();
    let commands =
        Sexp::parse_all(&generator.text).expect("the generator balances its parentheses");
    Script { commands }
}

/// The features of one script.
struct Profile {
    logic: Logic,
    /// Never `Mixed`.
    size: Size,
    family: Family,
    /// The percentage of terms and clauses that take an unusual form.
    variety: u32,
    /// The percentage of assertions that are named.
    named: u32,
    /// The percentage of numbers that are near a word boundary or beyond.
    huge: u32,
    divides_by_zero: bool,
    /// Whether the script has what peers refuse in its logic, and so declares a wider one.
    goes_beyond: bool,
    /// Whether constant arrays may be over a declared sort, which keeps peers from judging.
    counts_elements: bool,
}

struct Generator {
    rng: Rng,
    profile: Profile,
    scope: Scope,
    /// The scope at each open `push`.
    frames: Vec<Scope>,
    /// The number of backbone clauses at which half of the checks are satisfiable.
    critical: f64,
    text: String,
}

impl Generator {
    fn new(logic: Logic, size: Size, seed: u64) -> Self {
        // Forking mixes the seed, so that neighbouring seeds and logics share nothing.
        let mut rng = Rng::with_seed(seed ^ (logic as u64) << 56).fork();
        let size = match (size, rng.u32(..5)) {
            (Size::Mixed, 0) => Size::Tiny,
            (Size::Mixed, _) => Size::Normal,
            (size, _) => size,
        };
        let family = Family::draw(logic, &mut rng);
        let mut one_of = |options: &[u32]| options[rng.u32(..options.len() as u32) as usize];
        let mut profile = Profile {
            logic,
            size,
            family,
            variety: one_of(if size == Size::Tiny { &[20, 40, 60] } else { &[0, 5, 15, 30] }),
            named: one_of(&[0, 0, 0, 0, 0, 0, 30, 100]),
            huge: one_of(&[0, 0, 0, 0, 0, 3, 10, 25]),
            divides_by_zero: rng.u32(..25) == 0,
            goes_beyond: false,
            counts_elements: false,
        };
        if logic.has_arrays() {
            profile.goes_beyond = rng.u32(..100) < 55;
            profile.counts_elements = rng.u32(..100) < 15;
        } else if logic.has_only_differences() || logic.has_bits() {
            profile.goes_beyond = rng.u32(..100) < 30;
        }
        profile.goes_beyond |= profile.divides_by_zero && logic.has_integers();
        let (scope, frames, text) = Default::default();
        Self { rng, profile, scope, frames, critical: 0.0, text }
    }

    fn script(&mut self) {
        let logic = self.profile.logic;
        let name = if self.profile.goes_beyond { logic.wider_name() } else { logic.name() };
        self.emit(format!("(set-logic {name})"));
        self.lay_backbone();
        // A plain one-query file takes its own path through preprocessing.
        if self.chance(25) {
            self.add_patterns();
            let load = self.load_between(0.85, 1.15);
            self.fill(load);
            return self.emit("(check-sat)");
        }
        let load = self.load_between(0.4, 0.8);
        self.fill(load);
        for remaining in (0..self.between(2, 5)).rev() {
            self.round(remaining == 0);
        }
    }

    /// Moves to a new load and checks.
    fn round(&mut self, is_last: bool) {
        let load = self.load_between(0.7, 1.3);
        let mut popped = 0;
        while (self.scope.load > load || self.chance(30))
            && let Some(outer) = self.frames.pop()
        {
            self.scope = outer;
            popped += 1;
        }
        if popped > 1 && self.chance(50) {
            self.emit(format!("(pop {popped})"));
        } else {
            (0..popped).for_each(|_| self.emit("(pop 1)"));
        }
        // A load that may be unsatisfiable goes in a frame, or it would settle all later checks.
        let is_harmless = is_last || load < 0.85 * self.critical;
        if !is_harmless || self.chance(50) {
            let count = if self.chance(10) { 2 } else { 1 };
            self.frames.extend(vec![self.scope.clone(); count]);
            self.emit(format!("(push {count})"));
        }
        if self.chance(40) {
            self.extend_backbone();
        }
        self.add_patterns();
        if self.chance(30) {
            let assumptions = self.assumptions();
            self.fill(load * 0.9);
            self.emit(format!("(check-sat-assuming ({}))", assumptions.join(" ")));
            if self.chance(70) {
                return;
            }
        } else {
            self.fill(load);
        }
        self.emit("(check-sat)");
    }

    /// Literals over old Boolean constants, and over new ones that stand for formulas.
    fn assumptions(&mut self) -> Vec<String> {
        let count = if self.chance(5) { 0 } else { self.between(1, 4) };
        self.several(count, |this| {
            let name = if this.chance(40) {
                this.constant(Sort::Bool)
            } else {
                let formula = this.symmetry_breaker().unwrap_or_else(|| this.literal());
                let (name, link) = (this.declare(&[], Sort::Bool), this.pick(&["=", "=>"]));
                this.assert(format!("({link} {name} {formula})"));
                name
            };
            this.negated_sometimes(name, 30)
        })
    }

    fn load_between(&mut self, low: f64, high: f64) -> f64 {
        self.critical * (low + (high - low) * self.rng.f64())
    }

    fn assert(&mut self, formula: String) {
        if self.chance(self.profile.named) {
            let name = self.fresh_name("n");
            self.emit(format!("(assert (! {formula} :named {name}))"));
        } else {
            self.emit(format!("(assert {formula})"));
        }
    }

    fn emit(&mut self, command: impl AsRef<str>) {
        self.text += command.as_ref();
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn unusual(&mut self) -> bool {
        self.chance(self.profile.variety)
    }

    /// Both ends are included. Draws are 32 bits wide whatever the width of `usize`.
    fn between(&mut self, low: usize, high: usize) -> usize {
        self.rng.u32(low as u32..=high as u32) as usize
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.between(0, options.len() - 1)].clone()
    }

    /// Up to `count` of `options`, without repeats and in random order.
    fn sample<T>(&mut self, mut options: Vec<T>, count: usize) -> Vec<T> {
        self.several(count.min(options.len()), |this| {
            let index = this.between(0, options.len() - 1);
            options.swap_remove(index)
        })
    }

    fn several<T>(&mut self, count: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| make(self)).collect()
    }

    fn negated_sometimes(&mut self, formula: String, percent: u32) -> String {
        if self.chance(percent) { format!("(not {formula})") } else { formula }
    }
}

/// `(operator arguments...)`, or the bare symbol if there are none.
fn apply(operator: &str, arguments: &[String]) -> String {
    if arguments.is_empty() {
        operator.into()
    } else {
        format!("({operator} {})", arguments.join(" "))
    }
}

/// An associative operator over one argument or more.
fn join(operator: &str, arguments: &[String]) -> String {
    if let [only] = arguments { only.clone() } else { apply(operator, arguments) }
}
