//! What is left to do once a command is parsed.

use chronosmt_terms::Term;

/// A range of bytes in the text of a command.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    #[inline]
    pub(crate) fn of(self, command: &[u8]) -> &[u8] {
        &command[self.start as usize..self.end as usize]
    }
}

/// Lists of terms are not held here but in [`Lists::echoed`](super::builder::Lists::echoed).
#[derive(Clone, Copy, Debug)]
pub(crate) enum Command {
    /// A declaration or definition, which takes effect as it is parsed, or `set-info`.
    Done,
    Assert(Term),
    /// The axioms of recursive functions.
    Define(Term),
    /// With or without assumptions.
    CheckSat,
    Push(u32),
    Pop(u32),
    Reset,
    ResetAssertions,
    Exit,
    SetLogic(Span),
    SetOption(Span, Span),
    GetOption(Span),
    GetInfo(Span),
    Echo(Span),
    GetModel,
    GetValue,
    GetAssignment,
    GetAssertions,
    GetUnsatCore,
    GetUnsatAssumptions,
    GetProof,
    Labels,
}

/// `(_ name indices)`.
#[derive(Clone, Copy)]
pub(crate) struct Indexed {
    pub(crate) name: Span,
    pub(crate) indices: Span,
}
