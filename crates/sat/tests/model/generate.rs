//! Random sequences.
//!
//! Few clauses or many both make a search short, so the first round stops a little below the
//! ratio at which half of random formulas are satisfiable, and later rounds cross it. Clauses that
//! no pop takes back mostly spare one planted model, or all later searches would be trivial.

use chronosmt_sat::{Backtrack, Config, Hints, Restarts, SyncStyle, TheoryId};
use fastrand::Rng;

use crate::sequence::{Call, Sequence, Temper, View};
use crate::slots::{MAX_SLOTS, Set, Signed};

/// One seed in this many gives a [`marathon`].
const MARATHON_PERIOD: u64 = 4000;
const MARATHON_WIDTH: usize = 6;
/// Per clause width, about the clauses per variable at which half of formulas are satisfiable.
const CRITICAL_RATIO: [usize; 7] = [0, 0, 1, 4, 10, 21, 43];

pub fn sequence(seed: u64) -> Sequence {
    if seed % MARATHON_PERIOD == MARATHON_PERIOD - 1 {
        return marathon(seed);
    }
    let mut rng = Rng::with_seed(seed);
    let slots = if rng.u8(..10) == 0 { rng.usize(1..12) } else { rng.usize(12..=MAX_SLOTS) };
    let (width, rounds) = (if rng.u8(..6) == 0 { 4 } else { 3 }, rng.usize(1..=4));
    let mut generator = Generator::new(rng, slots, width);
    (0..rounds).for_each(|round| generator.round(round == 0));
    generator.finish(seed)
}

/// Frame after frame of wide clauses, for the conflicts that restarts and reductions wait for.
fn marathon(seed: u64) -> Sequence {
    let mut generator = Generator::new(Rng::with_seed(seed), MAX_SLOTS, MARATHON_WIDTH);
    generator.hidden /= 8;
    for _ in 0..12 {
        generator.calls.push(Call::Push);
        generator.depth = 1;
        (0..generator.critical()).for_each(|_| generator.add_clause());
        (0..3).for_each(|_| generator.solve());
        generator.calls.push(Call::Pop);
        // Hidden clauses stay, and many of them would make the later frames easy.
        generator.hidden /= 2;
    }
    // With this many clauses, checking the invariants takes most of the time.
    let is_checked = generator.rng.u8(..8) == 0;
    generator.finish(seed).with(|config| config.check_invariants = is_checked)
}

struct Generator {
    rng: Rng,
    width: usize,
    owners: Vec<Option<TheoryId>>,
    tempers: Vec<Temper>,
    planted: Option<Set>,
    /// The percentage of clauses that are hidden.
    hidden: u8,
    depth: usize,
    calls: Vec<Call>,
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn config(rng: &mut Rng) -> Config {
    let mut config = Config::default();
    config.backtrack = pick(rng, Backtrack::ALL);
    config.chrono_threshold = pick(rng, &[0, 0, 0, 0, 1, 2, 3, 100]);
    // Lazy hints have the most ways to go wrong.
    config.hints = if rng.u8(..3) == 0 { Hints::Lazy } else { pick(rng, Hints::ALL) };
    config.sync = pick(rng, SyncStyle::ALL);
    config.restarts = pick(rng, Restarts::ALL);
    config.keep_lemmas = pick(rng, &[0, 0, 3, 8]);
    config.vivify_interval = pick(rng, &[0, 0, 1, 2, 5, 20]);
    config.simplify_interval = pick(rng, &[0, 0, 1, 1, 2, 10]);
    config.seed = rng.u64(..8);
    config.check_invariants = true;
    config
}

impl Generator {
    fn new(mut rng: Rng, slots: usize, width: usize) -> Self {
        let theories = pick(&mut rng, &[0, 1, 1, 1, 1, 1, 2, 2, 2]);
        let mut views = [View::Set, View::Stack];
        rng.shuffle(&mut views);
        let tempers = (views.into_iter().take(theories))
            .map(|view| Temper {
                view,
                objects: pick(&mut rng, &[0, 20, 60, 100]),
                hints: pick(&mut rng, &[0, 15, 40, 40, 100]),
                lemmas: pick(&mut rng, &[0, 0, 5, 20, 60]),
                whims: pick(&mut rng, &[0, 5, 25]),
            })
            .collect();
        let atoms = if theories == 0 { 0 } else { pick(&mut rng, &[70, 90, 100, 100]) };
        let owners = (0..slots)
            .map(|_| (rng.u8(..100) < atoms).then(|| TheoryId(rng.u8(..theories as u8))))
            .collect();
        let model = (0..slots).map(|slot| Signed::new(slot, rng.bool())).collect();
        let planted = (rng.u8(..6) > 0).then_some(model);
        let hidden = if theories == 0 { 0 } else { pick(&mut rng, &[20, 40, 60, 90]) };
        Self { rng, width, owners, tempers, planted, hidden, depth: 0, calls: Vec::new() }
    }

    fn finish(self, seed: u64) -> Sequence {
        let Self { mut rng, owners, tempers, calls, .. } = self;
        let (shadowed, config) = (rng.u8(..4) == 0, config(&mut rng));
        Sequence { seed, owners, tempers, shadowed, config, calls }
    }

    fn critical(&self) -> usize {
        CRITICAL_RATIO[self.width] * self.owners.len()
    }

    fn round(&mut self, is_first: bool) {
        self.change_scene();
        let critical = self.critical();
        let count = if is_first { critical * 2 / 3..=critical } else { 0..=critical / 3 };
        (0..self.rng.usize(count)).for_each(|_| self.add_clause());
        (0..self.rng.u8(1..=2)).for_each(|_| self.solve());
    }

    fn change_scene(&mut self) {
        for _ in 0..self.rng.u8(..4) {
            let call = match self.rng.u8(..8) {
                0..3 => {
                    self.depth += 1;
                    Call::Push
                }
                3..6 => {
                    self.depth = self.depth.saturating_sub(1);
                    Call::Pop
                }
                6 => Call::Configure(config(&mut self.rng)),
                _ => Call::Declare(self.lit()),
            };
            self.calls.push(call);
        }
    }

    fn lit(&mut self) -> Signed {
        Signed::new(self.rng.usize(..self.owners.len()), self.rng.bool())
    }

    fn add_clause(&mut self) {
        let is_hidden = self.rng.u8(..100) < self.hidden;
        let width = match self.rng.usize(..500 * CRITICAL_RATIO[self.width]) {
            _ if self.width == MARATHON_WIDTH => self.width,
            0 if self.planted.is_none() => 0,
            0..8 => 1,
            8..100 => 2,
            100..200 => self.width + 2,
            _ => self.width,
        };
        // Most hidden clauses are within one theory. The rest are left to the combination.
        let owner = self.owners[self.rng.usize(..self.owners.len())];
        // Many clauses over a few atoms would fix them all.
        let peers = self.owners.iter().filter(|&&other| other == owner).count();
        let is_pure = is_hidden && peers > width + 1 && self.rng.u8(..10) > 0;
        let is_sloppy = self.rng.u8(..40) == 0;
        let mut lits: Vec<Signed> = Vec::with_capacity(width);
        for _ in 0..8 * width {
            let lit = self.lit();
            let is_new = lits.iter().all(|other| other.slot() != lit.slot());
            if (is_new || is_sloppy) && (!is_pure || self.owners[lit.slot()] == owner) {
                lits.push(lit);
            }
            if lits.len() == width {
                break;
            }
        }
        if let Some(model) = self.planted.filter(|_| is_hidden || self.depth == 0)
            && !model.meets(Set::of(&lits))
        {
            let Some(first) = lits.first_mut() else { return };
            *first = !*first;
        }
        self.calls.push(match is_hidden {
            true if self.rng.u8(..20) == 0 => Call::Define(lits),
            true => Call::Hide(lits),
            false => Call::Clause(lits),
        });
    }

    fn solve(&mut self) {
        let count = pick(&mut self.rng, &[0, 0, 0, 1, 2, 3, 4, 7]);
        let assumptions = (0..count).map(|_| self.lit()).collect();
        let steps = (self.rng.u8(..5) == 0).then(|| self.rng.u64(..200));
        self.calls.push(Call::Solve { assumptions, steps });
    }
}
