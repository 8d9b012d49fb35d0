//! A sort checker for the generator's language.
//!
//! The shrinker edits scripts blindly and keeps those that pass here. Without that, any `error`
//! reply would shrink to a script that deserves one.
//!
//! Checking also spells out what peers refuse or read in their own ways: the conversion of an
//! integer where a real is wanted, and `divisible`.

mod bitvectors;
mod operators;

use crate::script::frame_count;
use crate::{Script, Sexp};
pub(crate) use operators::is_number;
use operators::{Rank, Sort};

/// Whether a solver must accept every command of `script`.
pub fn is_well_sorted(script: &Script) -> bool {
    spelt_out(script).is_some()
}

/// `script` with every `to_real` written and `mod` for `divisible`, if it is well-sorted.
pub(crate) fn spelt_out(script: &Script) -> Option<Script> {
    let mut script = script.clone();
    let (first, rest) = script.commands.split_first_mut()?;
    let ("set-logic", [Sexp::Atom(logic)]) = first.split() else { return None };
    let has_only_reals = logic.ends_with("LRA") || logic.ends_with("RDL");
    let mut context = Context { has_only_reals, ..Context::default() };
    rest.iter_mut().try_for_each(|command| context.command(command))?;
    Some(script)
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

fn atom(token: &str) -> Sexp {
    Sexp::Atom(token.into())
}

/// The head symbol of a list, which is empty if it is compound, and all of the items.
fn open(list: &mut Sexp) -> Option<(String, &mut [Sexp])> {
    let head = list.split().0.to_owned();
    match list {
        Sexp::List(items) => Some((head, items)),
        Sexp::Atom(_) => None,
    }
}

/// Makes `term`, which has the sort `found`, a term of the sort `wanted`.
fn convert(term: &mut Sexp, found: &Sort, wanted: &Sort) -> Option<()> {
    if (found, wanted) == (&Sort::Int, &Sort::Real) {
        *term = match term.atom() {
            Some(numeral) if is_number(numeral) => Sexp::Atom(format!("{numeral}.0")),
            _ => Sexp::List(vec![atom("to_real"), term.clone()]),
        };
        return Some(());
    }
    require(found == wanted)
}

/// Later symbols shadow earlier ones.
#[derive(Default)]
struct Context {
    /// Whether a numeral is a real.
    has_only_reals: bool,
    sorts: Vec<String>,
    symbols: Vec<(String, Rank)>,
    /// The lengths of `sorts` and `symbols` at each open frame.
    frames: Vec<(usize, usize)>,
}

impl Context {
    fn command(&mut self, command: &mut Sexp) -> Option<()> {
        let (head, items) = open(command)?;
        match (head.as_str(), items.get_mut(1..)?) {
            ("declare-sort", [name, _]) => self.sorts.push(name.atom()?.into()),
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
                    Some((name.to_owned(), self.sort(sort)?))
                });
                let locals: Vec<_> = sorted.collect::<Option<_>>()?;
                let domain = locals.iter().map(|local| local.1.clone()).collect();
                let (found, range) = (self.term_under(locals, body)?, self.sort(range)?);
                convert(body, &found, &range)?;
                self.declare(name, domain, range)?;
            }
            ("assert", [term]) if term.split().0 == "!" => {
                let [_, formula, keyword, name] = open(term)?.1 else { return None };
                require(keyword.atom()? == ":named" && self.term(formula)? == Sort::Bool)?;
                self.declare(name, Vec::new(), Sort::Bool)?;
            }
            ("assert", [term]) => require(self.term(term)? == Sort::Bool)?,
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
                    require(self.term(literal)? == Sort::Bool)?;
                }
            }
            _ => return None,
        }
        Some(())
    }

    fn sort(&self, sort: &Sexp) -> Option<Sort> {
        if let ("Array", [index, element]) = sort.split() {
            return Some(Sort::Array(Box::new([self.sort(index)?, self.sort(element)?])));
        }
        let Some(name) = sort.atom() else { return bitvectors::sort(sort) };
        match name {
            "Bool" => Some(Sort::Bool),
            "Int" => Some(Sort::Int),
            "Real" => Some(Sort::Real),
            name => self.sorts.iter().find(|it| *it == name).cloned().map(Sort::Declared),
        }
    }

    fn declare(&mut self, name: &Sexp, domain: Vec<Sort>, range: Sort) -> Option<()> {
        let name = name.atom()?;
        require(self.symbols.iter().all(|symbol| symbol.0 != name))?;
        self.symbols.push((name.into(), Rank { domain, range }));
        Some(())
    }

    fn term_under(&mut self, locals: Vec<(String, Sort)>, body: &mut Sexp) -> Option<Sort> {
        let outer = self.symbols.len();
        let constant = |(name, range)| (name, Rank { domain: Vec::new(), range });
        self.symbols.extend(locals.into_iter().map(constant));
        let sort = self.term(body);
        self.symbols.truncate(outer);
        sort
    }

    fn term(&mut self, term: &mut Sexp) -> Option<Sort> {
        if let Some(sort) = bitvectors::constant(term) {
            return Some(sort);
        }
        if let Some(token) = term.atom() {
            if is_number(token) {
                let is_real = self.has_only_reals || token.contains('.');
                return Some(if is_real { Sort::Real } else { Sort::Int });
            }
            return self.rank(term, &[]).filter(|it| it.domain.is_empty()).map(|it| it.range);
        }
        let (name, [head, arguments @ ..]) = open(term)? else { return None };
        if let ("let", [Sexp::List(bindings), body]) = (name.as_str(), &mut *arguments) {
            let sorted = bindings.iter_mut().map(|binding| {
                let [name, bound] = open(binding)?.1 else { return None };
                Some((name.atom()?.to_owned(), self.term(bound)?))
            });
            let locals: Vec<_> = sorted.collect::<Option<_>>()?;
            require(!locals.is_empty())?;
            return self.term_under(locals, body);
        }
        require(!arguments.is_empty() && operators::is_linear(&name, arguments))?;
        let sorts: Vec<_> = arguments.iter_mut().map(|it| self.term(it)).collect::<Option<_>>()?;
        let Rank { domain, range } = self.rank(head, &sorts)?;
        require(domain.len() == sorts.len())?;
        for ((argument, found), wanted) in arguments.iter_mut().zip(&sorts).zip(&domain) {
            convert(argument, found, wanted)?;
        }
        if let ("_", [name, divisor]) = head.split()
            && name.atom() == Some("divisible")
        {
            let rest = Sexp::List(vec![atom("mod"), arguments[0].clone(), divisor.clone()]);
            *term = Sexp::List(vec![atom("="), rest, atom("0")]);
        }
        Some(range)
    }

    fn rank(&self, function: &Sexp, sorts: &[Sort]) -> Option<Rank> {
        if let Some(rank) = bitvectors::rank(function, sorts) {
            return Some(rank);
        }
        if let Some(name) = function.atom() {
            let declared = || Some(self.symbols.iter().rfind(|it| it.0 == name)?.1.clone());
            return operators::rank(name, sorts).or_else(declared);
        }
        match function.split() {
            ("_", [name, divisor]) if name.atom() == Some("divisible") => {
                require(operators::is_positive(divisor) && !divisor.atom()?.contains('.'))?;
                Some(Rank { domain: vec![Sort::Int], range: Sort::Bool })
            }
            ("as", [name, sort]) if name.atom() == Some("const") => {
                let range = self.sort(sort)?;
                let Sort::Array(parts) = &range else { return None };
                Some(Rank { domain: vec![parts[1].clone()], range })
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Script;

    fn read(commands: &str) -> Option<Script> {
        let signature = "(set-logic ALL)(declare-const x Real)(declare-const n Int)
            (declare-const p Bool)(declare-const a (Array Int Bool))";
        format!("{signature}{commands}").parse().ok()
    }

    #[test]
    fn scripts_are_accepted_and_rejected() {
        for (commands, accepted) in [
            ("(assert (let ((p x) (x p)) (and x (< p 1 2.5))))", true),
            ("(push 2)(declare-const y Real)(pop 1)(declare-const y Bool)(assert y)", true),
            ("(check-sat-assuming (p (not p)))", true),
            ("(assert (= (div n 2 (- 3)) (mod (abs n) 0) (to_int x)))", true),
            ("(assert (= (store a n p) ((as const (Array Int Bool)) (select a 0))))", true),
            ("(check-sat-assuming ((< x 0)))", false),
            ("(push 1)(declare-const q Bool)(pop 1)(assert q)", false),
            ("(declare-const x Real)", false),
            ("(define-fun f ((a Real)) Bool a)", false),
            ("(define-fun f () Int x)", false),
            ("(assert (= x p))", false),
            ("(assert (p))", false),
            ("(assert (= 0 (mod x 2)))", false),
            ("(assert (= 0 (div 2 n)))", false),
            ("(assert (= 0 (* x n)))", false),
            ("(assert (= 0 (* x (/ 1 0))))", false),
            ("(assert ((_ divisible 0) n))", false),
            ("(assert (select a x))", false),
            ("(assert (select a n n))", false),
            ("(assert (= a ((as const (Array Int Bool)) 0)))", false),
            ("(pop 1)", false),
        ] {
            assert_eq!(read(commands).is_some(), accepted, "{commands}");
        }
    }

    #[test]
    fn conversions_and_divisibility_are_spelt_out() {
        let implicit = read("(assert (ite ((_ divisible 3) n) (= n x 1) (is_int (/ n 2))))");
        let explicit = read(
            "(assert (ite (= (mod n 3) 0) (= (to_real n) x 1.0) (is_int (/ (to_real n) 2.0))))",
        );
        assert_eq!(super::spelt_out(&implicit.unwrap()).unwrap(), explicit.unwrap());
    }
}
