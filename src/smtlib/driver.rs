//! The shift-reduce loop that runs LALRPOP's tables and actions.
//!
//! The stock loop starts with empty stacks and grows them by doubling. With one parse for each
//! command, and most commands a line long, a fifth of all instructions went into `realloc`. This
//! loop starts with room for an ordinary command, and has no error recovery to step around.

use lalrpop_util::ParseError;
use lalrpop_util::state_machine::{self, ParseResult, ParserAction, ParserDefinition, TokenTriple};

/// Deep enough for most commands, and small enough for the allocator's fastest path.
const FIRST_DEPTH: usize = 32;

#[inline]
pub(crate) fn drive<D: ParserDefinition>(
    mut parser: D,
    tokens: impl Iterator<Item = Result<TokenTriple<D>, state_machine::ParseError<D>>>,
) -> ParseResult<D> {
    let mut states = Vec::with_capacity(FIRST_DEPTH);
    let mut symbols = Vec::with_capacity(FIRST_DEPTH);
    let mut state = parser.start_state();
    states.push(state);

    for token in tokens {
        let token = token?;
        let Some(terminal) = parser.token_to_index(&token.1) else {
            return Err(ParseError::InvalidToken { location: token.0 });
        };
        loop {
            let action = parser.action(state, terminal);
            if let Some(next) = action.as_shift() {
                state = next;
                break;
            }
            let Some(rule) = action.as_reduce() else {
                let expected = parser.expected_tokens_from_states(&states);
                return Err(ParseError::UnrecognizedToken { token, expected });
            };
            if let Some(result) = parser.reduce(rule, Some(&token.0), &mut states, &mut symbols) {
                return result.and(Err(ParseError::ExtraToken { token }));
            }
            state = states[states.len() - 1];
        }
        states.push(state);
        symbols.push((token.0, parser.token_to_symbol(terminal, token.1), token.2));
    }

    while let Some(rule) = parser.eof_action(state).as_reduce() {
        if let Some(result) = parser.reduce(rule, None, &mut states, &mut symbols) {
            return result;
        }
        state = states[states.len() - 1];
    }
    let location = symbols.pop().map_or_else(|| parser.start_location(), |(_, _, end)| end);
    Err(ParseError::UnrecognizedEof {
        location,
        expected: parser.expected_tokens_from_states(&states),
    })
}
