//! The types that options have, read from text and shown as text.

use std::time::Duration;

use chronosmt_sat::{Backtrack, Hints, Restarts, SyncStyle};

/// The type of an option.
pub(super) trait Setting: Sized {
    const VALUE_NAME: &str;
    fn expected() -> String;
    fn parse(text: &str) -> Option<Self>;
    fn show(&self) -> String;
}

macro_rules! plain_settings {
    ($($type:ty: $value_name:literal, $expected:literal;)*) => {$(
        impl Setting for $type {
            const VALUE_NAME: &str = $value_name;

            fn expected() -> String {
                $expected.to_owned()
            }

            fn parse(text: &str) -> Option<Self> {
                text.parse().ok()
            }

            fn show(&self) -> String {
                self.to_string()
            }
        }
    )*};
}

plain_settings! {
    bool: "BOOL", "true or false";
    u32: "N", "a whole number below 2^32";
    u64: "N", "a whole number below 2^64";
}

macro_rules! named_settings {
    ($($type:ty: $value_name:literal;)*) => {$(
        impl Setting for $type {
            const VALUE_NAME: &str = $value_name;

            fn expected() -> String {
                let names: Vec<&str> = Self::ALL.iter().map(|variant| variant.name()).collect();
                format!("one of {}", names.join(", "))
            }

            fn parse(text: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|variant| variant.name() == text)
            }

            fn show(&self) -> String {
                self.name().to_owned()
            }
        }
    )*};
}

named_settings! {
    Backtrack: "MODE";
    Hints: "STYLE";
    SyncStyle: "STYLE";
    Restarts: "POLICY";
}

/// A time limit, of which 0 is none.
impl Setting for Option<Duration> {
    const VALUE_NAME: &str = "SECONDS";

    fn expected() -> String {
        "a number of seconds".to_owned()
    }

    fn parse(text: &str) -> Option<Self> {
        let seconds: f64 = text.parse().ok()?;
        let limit = Duration::try_from_secs_f64(seconds).ok()?;
        Some((seconds > 0.0).then_some(limit.max(Duration::from_nanos(1))))
    }

    fn show(&self) -> String {
        self.unwrap_or_default().as_secs_f64().to_string()
    }
}
