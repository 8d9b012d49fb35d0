//! Cuts a failing script down: first commands, then subterms, until no single edit helps.
//!
//! Edits know nothing of sorts; the sort checker discards the senseless ones before the solver is
//! run. Every edit removes nodes or turns one into a literal, so shrinking ends.

use std::time::Instant;

use crate::{Script, Sexp, is_well_sorted};

/// What any term may be replaced with. A literal is replaced only by an earlier one.
const LITERALS: [&str; 5] = ["true", "false", "0", "1", "2"];

/// The smallest script found from `script` before `deadline` that is well-sorted and that `fails`.
pub fn shrink(script: Script, deadline: Instant, fails: impl FnMut(&Script) -> bool) -> Script {
    let mut shrinker = Shrinker { best: script, deadline, fails };
    loop {
        while shrinker.drop_commands() | shrinker.drop_frames() {}
        if !shrinker.simplify_terms() {
            return shrinker.best;
        }
    }
}

struct Shrinker<F> {
    best: Script,
    deadline: Instant,
    fails: F,
}

impl<F: FnMut(&Script) -> bool> Shrinker<F> {
    /// Keeps the edit if the script still fails.
    fn attempt(&mut self, edit: impl FnOnce(&mut Vec<Sexp>)) -> bool {
        if Instant::now() >= self.deadline {
            return false;
        }
        let mut candidate = self.best.clone();
        edit(&mut candidate.commands);
        let kept = is_well_sorted(&candidate) && (self.fails)(&candidate);
        if kept {
            self.best = candidate;
        }
        kept
    }

    /// Drops runs of commands of halving length, from the end so that uses go before declarations.
    fn drop_commands(&mut self) -> bool {
        let before = self.best.commands.len();
        let mut length = before / 2;
        while length > 0 {
            let mut end = self.best.commands.len();
            while end > 0 {
                let start = end.saturating_sub(length);
                self.attempt(|commands| drop(commands.drain(start..end)));
                end = start;
            }
            length /= 2;
        }
        self.best.commands.len() < before
    }

    /// Drops a `push` together with a `pop`, where neither can go alone.
    fn drop_frames(&mut self) -> bool {
        let positions = |head: &str| -> Vec<usize> {
            let commands = &self.best.commands;
            (0..commands.len()).filter(|&index| commands[index].split().0 == head).collect()
        };
        let (pushes, pops) = (positions("push"), positions("pop"));
        pushes.iter().any(|&push| {
            pops.iter().filter(|&&pop| pop > push).any(|&pop| {
                self.attempt(|commands| {
                    commands.remove(pop);
                    commands.remove(push);
                })
            })
        })
    }

    fn simplify_terms(&mut self) -> bool {
        let mut progress = false;
        for index in 0..self.best.commands.len() {
            let (head, arguments) = self.best.commands[index].split();
            // In each of these the terms are in the last argument.
            if matches!(head, "assert" | "define-fun" | "check-sat-assuming") {
                progress |= self.simplify(index, &mut vec![arguments.len()]);
            }
        }
        progress
    }

    /// Simplifies the node at `path` in a command, then its children.
    fn simplify(&mut self, command: usize, path: &mut Vec<usize>) -> bool {
        let mut progress = false;
        let constants = self.constants(command);
        while simpler(self.node(command, path), &constants).into_iter().any(|replacement| {
            self.attempt(|commands| *node_mut(&mut commands[command], path) = replacement)
        }) {
            progress = true;
        }
        let node = self.node(command, path);
        // The first token of a list is an operator or a bound name, not a term.
        let count = node.items().len();
        let first = count - node.split().1.len();
        let end = if node.split().0 == "!" { first + 1 } else { count };
        for child in first..end {
            path.push(child);
            progress |= self.simplify(command, path);
            path.pop();
        }
        progress
    }

    /// The first constant of each sort that is declared before `command`. They serve as the
    /// literals of sorts that have none.
    fn constants(&self, command: usize) -> Vec<Sexp> {
        let (mut sorts, mut names) = (Vec::new(), Vec::new());
        for declaration in &self.best.commands[..command] {
            let (name, sort) = match declaration.split() {
                ("declare-const", [name, sort]) => (name, sort),
                ("declare-fun", [name, domain, sort]) if domain.items().is_empty() => (name, sort),
                _ => continue,
            };
            if !sorts.contains(&sort) {
                sorts.push(sort);
                names.push(name.clone());
            }
        }
        names
    }

    fn node(&self, command: usize, path: &[usize]) -> &Sexp {
        path.iter().fold(&self.best.commands[command], |node, &child| &node.items()[child])
    }
}

fn node_mut<'a>(root: &'a mut Sexp, path: &[usize]) -> &'a mut Sexp {
    path.iter().fold(root, |node, &child| match node {
        Sexp::List(items) => &mut items[child],
        Sexp::Atom(_) => node,
    })
}

/// Replacements for `node`, boldest first: a literal, a child, a grandchild, one of `constants` if
/// it is compound, or itself less an item.
fn simpler(node: &Sexp, constants: &[Sexp]) -> Vec<Sexp> {
    let is_simpler = |literal: &&&str| node.atom() != Some(**literal);
    let mut all: Vec<_> =
        LITERALS.iter().take_while(is_simpler).map(|&token| Sexp::Atom(token.into())).collect();
    let children = node.split().1;
    let descendants = children.iter().chain(children.iter().flat_map(|child| child.split().1));
    all.extend(descendants.cloned());
    all.extend(constants.iter().filter(|_| !children.is_empty()).cloned());
    all.extend((0..node.items().len()).map(|index| {
        let mut items = node.items().to_vec();
        items.remove(index);
        Sexp::List(items)
    }));
    all
}
