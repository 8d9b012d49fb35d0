//! What the driver and the mocks share: which variable each slot has, and what has been seen.

use chronosmt_sat::{Context, Lit, SyncStyle, TheoryId, Var};

use crate::sight::{Sight, Sights};
use crate::slots::{MAX_SLOTS, Set, Signed};

pub struct World {
    pub owners: Vec<Option<TheoryId>>,
    pub sync: SyncStyle,
    pub sights: Sights,
    /// Lemmas and definitions, which the solver must honour for as long as their variables last.
    pub promised: Vec<Set>,
    vars: [Option<Var>; MAX_SLOTS],
    /// Per variable, its slot. A selector has none.
    slots: Vec<Option<usize>>,
}

impl World {
    pub fn new(owners: Vec<Option<TheoryId>>, sync: SyncStyle) -> Self {
        let (promised, slots) = (Vec::new(), Vec::new());
        Self { owners, sync, sights: Sights::default(), promised, vars: [None; MAX_SLOTS], slots }
    }

    pub fn find(&self, lit: Signed) -> Option<Lit> {
        self.vars[lit.slot()].map(|var| var.lit(lit.value()))
    }

    /// The solver's literal. If its slot has no variable, `make` gives one for the slot's owner.
    pub fn lit(&mut self, lit: Signed, make: impl FnOnce(Option<TheoryId>) -> Var) -> Lit {
        self.find(lit).unwrap_or_else(|| {
            let var = make(self.owners[lit.slot()]);
            assert_eq!(var.index(), self.slots.len(), "variables are numbered in order");
            self.slots.push(Some(lit.slot()));
            self.vars[lit.slot()] = Some(var);
            var.lit(lit.value())
        })
    }

    /// The same in mid-search.
    pub fn late_lit(&mut self, lit: Signed, context: &mut Context<'_>) -> Lit {
        self.sights.note_if(self.find(lit).is_none(), Sight::LateVariable);
        self.lit(lit, |owner| match owner {
            Some(theory) => context.new_atom_of(theory),
            None => context.new_var(),
        })
    }

    /// Gives the solver a lemma, making the variables that it lacks.
    pub fn lemma(&mut self, clause: Set, is_redundant: bool, context: &mut Context<'_>) {
        let lits: Vec<Lit> = clause.iter().map(|lit| self.late_lit(lit, context)).collect();
        if is_redundant {
            context.redundant_lemma(lits);
        } else {
            context.lemma(lits);
            self.promised.push(clause);
        }
    }

    /// The tester's literal, or `None` for a selector.
    pub fn signed(&self, lit: Lit) -> Option<Signed> {
        self.slots[lit.var().index()].map(|slot| Signed::new(slot, lit.is_positive()))
    }

    pub fn set(&self, lits: &[Lit]) -> Set {
        lits.iter().filter_map(|&lit| self.signed(lit)).collect()
    }

    /// The true literals of all slots.
    pub fn truth(&self, value: impl Fn(Lit) -> Option<bool>) -> Set {
        let of_slot = |slot: usize| Some(Signed::new(slot, value(self.vars[slot]?.positive())?));
        (0..self.owners.len()).filter_map(of_slot).collect()
    }

    /// Both literals of each slot of a theory.
    pub fn atoms(&self, theory: TheoryId) -> Set {
        (0..self.owners.len())
            .filter(|&slot| self.owners[slot] == Some(theory))
            .flat_map(|slot| [Signed::new(slot, true), Signed::new(slot, false)])
            .collect()
    }

    pub fn num_vars(&self) -> usize {
        self.slots.len()
    }

    /// How many frames were open once this variable had been made.
    pub fn depth(&self, var: Var) -> usize {
        self.slots[..=var.index()].iter().filter(|slot| slot.is_none()).count()
    }

    pub fn push(&mut self) {
        self.slots.push(None);
    }

    pub fn pop(&mut self) {
        while let Some(Some(slot)) = self.slots.pop() {
            self.vars[slot] = None;
        }
        self.promised.retain(|clause| clause.iter().all(|lit| self.vars[lit.slot()].is_some()));
    }
}
