//! A sort checker for the generator's language.
//!
//! The shrinker edits scripts blindly and keeps those that pass here. Without that, any `error`
//! reply would shrink to a script that deserves one.

use crate::script::frame_count;
use crate::{Script, Sexp};

const BOOL: &str = "Bool";
const REAL: &str = "Real";

/// Whether a solver must accept every command of `script`.
pub fn is_well_sorted(script: &Script) -> bool {
    let Some((first, rest)) = script.commands.split_first() else { return false };
    let mut context = Context { sorts: vec![BOOL, REAL], ..Context::default() };
    matches!(first.split(), ("set-logic", [_]))
        && rest.iter().all(|command| context.command(command).is_some())
}

pub(crate) fn is_number(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_digit())
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

struct Symbol<'a> {
    name: &'a str,
    domain: Vec<&'a str>,
    range: &'a str,
}

/// Later symbols shadow earlier ones.
#[derive(Default)]
struct Context<'a> {
    sorts: Vec<&'a str>,
    symbols: Vec<Symbol<'a>>,
    /// The lengths of `sorts` and `symbols` at each open frame.
    frames: Vec<(usize, usize)>,
}

impl<'a> Context<'a> {
    fn command(&mut self, command: &'a Sexp) -> Option<()> {
        match command.split() {
            ("declare-sort", [name, _]) => self.sorts.push(name.atom()?),
            ("declare-const", [name, range]) => {
                self.declare(name, Vec::new(), self.sort(range)?)?
            }
            ("declare-fun", [name, Sexp::List(domain), range]) => {
                let domain = domain.iter().map(|sort| self.sort(sort)).collect::<Option<_>>()?;
                self.declare(name, domain, self.sort(range)?)?;
            }
            ("define-fun", [name, Sexp::List(parameters), range, body]) => {
                let sorted = parameters.iter().map(|parameter| {
                    let (name, sort) = parameter.binding()?;
                    Some((name, self.sort(sort)?))
                });
                let locals: Vec<_> = sorted.collect::<Option<_>>()?;
                let range = self.sort(range)?;
                require(self.term_under(&locals, body)? == range)?;
                self.declare(name, locals.iter().map(|local| local.1).collect(), range)?;
            }
            ("assert", [term]) => match term.split() {
                ("!", [formula, keyword, name]) => {
                    require(keyword.atom()? == ":named" && self.term(formula)? == BOOL)?;
                    self.declare(name, Vec::new(), BOOL)?;
                }
                _ => require(self.term(term)? == BOOL)?,
            },
            ("push", count) => {
                let lengths = (self.sorts.len(), self.symbols.len());
                self.frames.extend(vec![lengths; frame_count(count)?]);
            }
            ("pop", count) => {
                for _ in 0..frame_count(count)? {
                    let (sorts, symbols) = self.frames.pop()?;
                    self.sorts.truncate(sorts);
                    self.symbols.truncate(symbols);
                }
            }
            ("check-sat", []) => {}
            ("check-sat-assuming", [Sexp::List(literals)]) => {
                for literal in literals {
                    let (("not", [Sexp::Atom(_)]) | (_, [])) = literal.split() else { return None };
                    require(self.term(literal)? == BOOL)?;
                }
            }
            _ => return None,
        }
        Some(())
    }

    fn sort(&self, sort: &'a Sexp) -> Option<&'a str> {
        sort.atom().filter(|name| self.sorts.contains(name))
    }

    fn declare(&mut self, name: &'a Sexp, domain: Vec<&'a str>, range: &'a str) -> Option<()> {
        let name = name.atom()?;
        require(self.symbols.iter().all(|symbol| symbol.name != name))?;
        self.symbols.push(Symbol { name, domain, range });
        Some(())
    }

    fn term_under(&mut self, locals: &[(&'a str, &'a str)], body: &'a Sexp) -> Option<&'a str> {
        let outer = self.symbols.len();
        let constants = locals.iter().map(|&(name, range)| Symbol { name, domain: vec![], range });
        self.symbols.extend(constants);
        let sort = self.term(body);
        self.symbols.truncate(outer);
        sort
    }

    fn term(&mut self, term: &'a Sexp) -> Option<&'a str> {
        let (head, arguments) = term.split();
        require(term.atom().is_some() || !arguments.is_empty())?;
        if let ("let", [Sexp::List(bindings), body]) = (head, arguments) {
            let sorted = bindings.iter().map(|binding| {
                let (name, bound) = binding.binding()?;
                Some((name, self.term(bound)?))
            });
            let locals: Vec<_> = sorted.collect::<Option<_>>()?;
            require(!locals.is_empty())?;
            return self.term_under(&locals, body);
        }
        let sorts: Vec<_> = arguments.iter().map(|term| self.term(term)).collect::<Option<_>>()?;
        let all = |sort: &str| sorts.iter().all(|other| *other == sort);
        match (head, sorts.as_slice()) {
            ("true" | "false", []) | ("not", [BOOL]) => Some(BOOL),
            (_, []) if is_number(head) => Some(REAL),
            ("-", [REAL]) => Some(REAL),
            ("and" | "or" | "xor" | "=>", [_, _, ..]) => all(BOOL).then_some(BOOL),
            ("=" | "distinct", [first, _, ..]) => all(first).then_some(BOOL),
            ("ite", [BOOL, then, otherwise]) => (then == otherwise).then_some(then),
            ("+" | "-" | "*" | "/", [_, _, ..]) => all(REAL).then_some(REAL),
            ("<" | "<=" | ">" | ">=", [_, _, ..]) => all(REAL).then_some(BOOL),
            _ => {
                let symbol = self.symbols.iter().rfind(|symbol| symbol.name == head)?;
                (symbol.domain == sorts).then_some(symbol.range)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Script;

    #[test]
    fn scripts_are_accepted_and_rejected() {
        for (commands, accepted) in [
            ("(assert (let ((p x) (x p)) (and x (< p 1 2.5))))", true),
            ("(push 2)(declare-const y Real)(pop 1)(declare-const y Bool)(assert y)", true),
            ("(check-sat-assuming (p (not p)))", true),
            ("(check-sat-assuming ((< x 0)))", false),
            ("(push 1)(declare-const q Bool)(pop 1)(assert q)", false),
            ("(declare-const x Real)", false),
            ("(define-fun f ((a Real)) Bool a)", false),
            ("(assert (= x p))", false),
            ("(assert (p))", false),
            ("(pop 1)", false),
        ] {
            let text =
                format!("(set-logic QF_LRA)(declare-const x Real)(declare-const p Bool){commands}");
            assert_eq!(text.parse::<Script>().is_ok(), accepted, "{commands}");
        }
    }
}
