//! The events that the user picks.

use std::str::FromStr;

/// Events `FROM..TO`, counted from 1, with both ends included. Either end may be left out.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Range {
    pub(super) from: u64,
    pub(super) to: u64,
}

/// Why a text is not a [`Range`].
#[derive(Clone, Copy, PartialEq, Eq, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RangeError {
    /// It isn't two numbers around `..`.
    #[error("expected FROM..TO, as in 5000..6000, 5000.. or ..6000")]
    Syntax,
    /// It starts at 0, or ends before it starts.
    #[error("events count from 1, and the range must not end before it starts")]
    Bounds,
}

impl Range {
    /// Every event.
    pub const ALL: Self = Self { from: 1, to: u64::MAX };
}

impl FromStr for Range {
    type Err = RangeError;

    fn from_str(text: &str) -> Result<Self, RangeError> {
        let bound = |text: &str, default| match text {
            "" => Ok(default),
            _ => text.parse().map_err(|_| RangeError::Syntax),
        };
        let (from, to) = text.split_once("..").ok_or(RangeError::Syntax)?;
        let (from, to) = (bound(from, Self::ALL.from)?, bound(to, Self::ALL.to)?);
        if (1..=to).contains(&from) { Ok(Self { from, to }) } else { Err(RangeError::Bounds) }
    }
}
