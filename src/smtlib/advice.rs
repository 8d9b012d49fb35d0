//! What a person at a terminal gets beside an error: its place in the text, and a likely name.

use super::lexer::decode;
use super::reader::is_line_end;

/// The bytes of a line that are shown on each side of the place.
const CONTEXT: usize = 60;
/// Comparing two names is quadratic in their length.
const LONGEST_NAME: usize = 100;

/// The line of a command that has this byte, above a mark.
pub(super) fn excerpt(command: &[u8], offset: usize, line: usize) -> String {
    let (before, after) = command.split_at(offset);
    let before = &before[before.len().saturating_sub(CONTEXT)..];
    let sides = [
        before.rsplit(|&byte| is_line_end(byte)).next(),
        after[..after.len().min(CONTEXT)].split(|&byte| is_line_end(byte)).next(),
    ];
    // Control characters would move the mark, or drive the terminal.
    let [before, after] =
        sides.map(|side| decode(side.unwrap_or_default()).replace(char::is_control, " "));
    let (margin, indent) = (line.to_string().len(), before.chars().count());
    format!("{line} | {before}{after}\n{:margin$} | {:indent$}^", "", "")
}

/// The name that the fewest slips turn into `wrong`, if a third of its letters or fewer are slips.
pub(super) fn nearest<'a>(wrong: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let most = (wrong.len() / 3).max(1);
    let is_near =
        |name: &&str| name.len() <= LONGEST_NAME && name.len().abs_diff(wrong.len()) <= most;
    let slips = |name: &str| strsim::osa_distance(&wrong.to_lowercase(), &name.to_lowercase());
    let best = names.filter(is_near).min_by_key(|name| slips(name))?;
    (slips(best) <= most && slips(best) < wrong.len()).then_some(best)
}
