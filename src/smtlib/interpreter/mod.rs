//! Runs one command. A command that fails changes nothing, except as `refuse` describes.

mod info;
mod keywords;
mod options;
mod queries;

use chronosmt_solver::{Answer, Error, Solver, Unknown};
use chronosmt_terms::{Sort, Term};

use super::advice::nearest;
use super::builder::{Builder, Lists, NewName};
use super::command::{Command, Span};
use super::error::{Cause, Excerpt, Failure};
use super::lexer::{COMMANDS, Token, Tokens, decode, tidy, unquote};
use super::parse::parse;
use super::scope::{Function, Scope, ScopeMark, SortName};
use super::settings::Settings;
use super::stack::Stack;
use super::theories;

/// The outcome of a command that did not fail.
pub(crate) enum Reply {
    Success,
    Unsupported,
    Text(String),
    /// A certificate may come with it.
    Unsat,
    /// The caller is to start afresh.
    Reset,
    /// The caller is to stop.
    Exit,
}

pub(crate) struct Interpreter {
    pub(crate) solver: Solver,
    pub(crate) settings: Settings,
    scope: Scope,
    stack: Stack,
    lists: Lists,
    logic: Option<String>,
    /// The axioms of the recursive functions whose names outlive their frames.
    global_axioms: Vec<Term>,
    /// The assumptions of the last check, with their text.
    assumptions: Vec<(Term, String)>,
    /// Why the last check answered `unknown`, if it did.
    reason_unknown: Option<Unknown>,
}

impl Interpreter {
    pub(crate) fn new(mut solver: Solver) -> Interpreter {
        Interpreter {
            scope: Scope::new(solver.terms_mut()),
            solver,
            settings: Settings::new(),
            stack: Stack::default(),
            lists: Lists::default(),
            logic: None,
            global_axioms: Vec::new(),
            assumptions: Vec::new(),
            reason_unknown: None,
        }
    }

    pub(crate) fn run(&mut self, text: &[u8]) -> Result<Reply, Failure> {
        let before = self.scope.mark();
        parse(&mut Builder::new(text, self.solver.terms_mut(), &mut self.scope, &mut self.lists))
            .and_then(|command| self.execute(command, text, before))
            .map_err(|failure| match Tokens::new(text).nth(1) {
                Some(Ok((start, _, end))) if (Span { start, end }).of(text) == b"benchmark" => {
                    Cause::Version1.into()
                }
                _ => failure,
            })
            .inspect_err(|failure| {
                self.scope.truncate(before);
                self.refuse(&failure.cause, text);
            })
    }

    /// The known name that is nearest to the unknown one of the last command.
    pub(crate) fn suggestion(&self, cause: &Cause) -> Option<&str> {
        let name = |symbol| self.solver.terms().name(symbol);
        match cause {
            Cause::UnknownCommand(wrong) => {
                nearest(wrong.text(), COMMANDS.iter().map(|command| command.0))
            }
            Cause::UnknownSort(wrong) => {
                nearest(wrong.text(), self.scope.sorts().map(name).chain(["BitVec"]))
            }
            Cause::UnknownSymbol(wrong) => {
                let known = self
                    .lists
                    .local_names()
                    .chain(self.scope.functions().map(|function| function.0));
                nearest(wrong.text(), known.map(name))
            }
            _ => None,
        }
    }

    /// After a declaration or an assertion in a missing theory, `sat` is no longer an answer to
    /// the script. A refused name is remembered, since it may outlive its frame.
    #[cold]
    fn refuse(&mut self, cause: &Cause, text: &[u8]) {
        let is_query = matches!(
            Tokens::new(text).nth(1),
            Some(Ok((_, Token::GetValue | Token::CheckSatAssuming, _)))
        );
        if !is_query && matches!(cause, Cause::Missing(_) | Cause::Solver(Error::Unsupported(_))) {
            self.stack.mark_incomplete();
        }
        // A name that is taken keeps its meaning.
        let _ = match (cause, self.lists.new_name) {
            (&Cause::Missing(theory), Some(NewName::Function(name))) => {
                self.scope.bind_function(name, Function::Refused(theory))
            }
            (&Cause::Missing(theory), Some(NewName::Sort(name))) => {
                self.scope.bind_sort(name, SortName::Refused(theory))
            }
            _ => false,
        };
    }

    /// `before` is the scope as it was before the command was parsed.
    fn execute(
        &mut self,
        command: Command,
        text: &[u8],
        before: ScopeMark,
    ) -> Result<Reply, Failure> {
        let keyword = |span: Span| decode(&span.of(text)[1..]);
        match command {
            Command::Done => {}
            Command::Assert(term) => self.assert(term, before)?,
            Command::Define(axioms) => {
                self.solver.assert(axioms)?;
                if self.settings.global_declarations {
                    self.global_axioms.push(axioms);
                } else {
                    self.stack.mark_recursion(before);
                }
            }
            Command::Labels => return self.labels(),
            Command::Push(levels) => {
                self.stack.push(&mut self.solver, &self.scope, levels.into())?
            }
            Command::Pop(levels) => {
                let keep_names = self.settings.global_declarations;
                self.stack.pop(&mut self.solver, &mut self.scope, levels.into(), keep_names)?;
                self.restore_axioms()?;
            }
            Command::ResetAssertions => {
                self.stack.reset(&mut self.solver, &mut self.scope);
                self.restore_axioms()?;
            }
            Command::SetLogic(name) => self.set_logic(&unquote(name.of(text)))?,
            Command::SetOption(name, value) => {
                let reply = self.set_option(&keyword(name), &unquote(value.of(text)));
                return reply.map_err(|cause| cause.at(value.start));
            }
            Command::GetOption(name) => return Ok(self.get_option(&keyword(name))),
            Command::GetInfo(name) => return self.get_info(&keyword(name)),
            Command::Echo(string) => return Ok(Reply::Text(decode(string.of(text)).into_owned())),
            Command::CheckSat => return self.check(text),
            Command::GetModel => return self.get_model(),
            Command::GetValue => return self.get_value(text),
            Command::GetAssignment => return self.get_assignment(),
            Command::GetAssertions => return Ok(self.get_assertions()),
            Command::GetUnsatCore => return self.get_unsat_core(),
            Command::GetUnsatAssumptions => return self.get_unsat_assumptions(),
            Command::GetProof => return self.get_proof(),
            Command::Reset => return Ok(Reply::Reset),
            Command::Exit => return Ok(Reply::Exit),
        }
        Ok(Reply::Success)
    }

    fn restore_axioms(&mut self) -> Result<(), Error> {
        self.global_axioms.iter().try_for_each(|&axioms| self.solver.assert(axioms))
    }

    fn set_logic(&mut self, logic: &str) -> Result<(), Cause> {
        if self.logic.is_some() {
            return Err(Cause::LogicSet);
        }
        self.logic = Some(logic.to_owned());
        self.scope.numerals = theories::numeral_sort(logic);
        if !theories::has_arithmetic(logic) {
            self.scope.release_arithmetic();
        }
        Ok(())
    }

    fn expect_formula(&self, term: Term, what: &str) -> Result<(), Cause> {
        let store = self.solver.terms();
        match store.sort(term) {
            Sort::BOOL => Ok(()),
            found => Err(Cause::wrong_sort(store, what.to_owned(), Sort::BOOL, found)),
        }
    }

    fn assert(&mut self, term: Term, before: ScopeMark) -> Result<(), Failure> {
        self.expect_formula(term, "the assertion")?;
        let name = self.scope.functions_since(before).find_map(|(name, meaning)| {
            matches!(meaning, Function::Named(named) if named == term).then_some(name)
        });
        self.stack.assert(
            &mut self.solver,
            term,
            name.filter(|_| self.settings.produce_unsat_cores),
        )
    }

    fn check(&mut self, text: &[u8]) -> Result<Reply, Failure> {
        let echoed = &self.lists.echoed;
        for &(term, span) in echoed {
            self.expect_formula(term, "the assumption").map_err(|cause| cause.at(span.start))?;
        }
        let terms: Vec<Term> = echoed.iter().map(|&(term, _)| term).collect();
        let result =
            if terms.is_empty() { self.solver.check() } else { self.solver.check_assuming(&terms) };
        let answer = result.map_err(|error| match error {
            Error::WrongModel(assertion) => Cause::WrongModel(Excerpt::of(assertion)),
            Error::WrongProof(step) => Cause::WrongProof(step),
            error => Cause::Solver(error),
        })?;
        self.assumptions = echoed.iter().map(|&(term, span)| (term, tidy(span.of(text)))).collect();
        let (word, reason) = match answer {
            Answer::Unsat => ("unsat", None),
            Answer::Sat if !self.stack.is_incomplete() => ("sat", None),
            Answer::Sat => ("unknown", Some(Unknown::Incomplete)),
            Answer::Unknown(why) => ("unknown", Some(why)),
        };
        self.reason_unknown = reason;
        Ok(if answer == Answer::Unsat { Reply::Unsat } else { Reply::Text(word.to_owned()) })
    }
}
