//! The logics, and what each allows.

use clap::builder::PossibleValue;

use super::scope::Sort;

/// The logics that scripts can be generated for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    /// Uninterpreted sorts and functions.
    Uf,
    /// Linear real arithmetic.
    Lra,
    /// Functions and linear real arithmetic.
    UfLra,
    /// Linear integer arithmetic.
    Lia,
    /// Differences of integers.
    Idl,
    /// Differences of reals.
    Rdl,
    /// Functions and differences of integers.
    UfIdl,
    /// Functions and linear integer arithmetic.
    UfLia,
    /// Linear arithmetic over integers and reals together.
    Lira,
    /// Arrays over uninterpreted sorts.
    Ax,
    /// Arrays and linear integer arithmetic.
    ALia,
    /// Arrays, functions and linear integer arithmetic.
    AUfLia,
    /// Bit-vectors.
    Bv,
    /// Arrays and bit-vectors.
    ABv,
    /// Functions and bit-vectors.
    UfBv,
    /// Arrays, functions and bit-vectors.
    AUfBv,
}

impl Logic {
    /// Every logic.
    pub const ALL: [Self; 16] = [
        Self::Uf,
        Self::Lra,
        Self::UfLra,
        Self::Lia,
        Self::Idl,
        Self::Rdl,
        Self::UfIdl,
        Self::UfLia,
        Self::Lira,
        Self::Ax,
        Self::ALia,
        Self::AUfLia,
        Self::Bv,
        Self::ABv,
        Self::UfBv,
        Self::AUfBv,
    ];

    /// The name in SMT-LIB, whose parts tell what the logic has.
    pub fn name(self) -> &'static str {
        match self {
            Self::Uf => "QF_UF",
            Self::Lra => "QF_LRA",
            Self::UfLra => "QF_UFLRA",
            Self::Lia => "QF_LIA",
            Self::Idl => "QF_IDL",
            Self::Rdl => "QF_RDL",
            Self::UfIdl => "QF_UFIDL",
            Self::UfLia => "QF_UFLIA",
            Self::Lira => "QF_LIRA",
            Self::Ax => "QF_AX",
            Self::ALia => "QF_ALIA",
            Self::AUfLia => "QF_AUFLIA",
            Self::Bv => "QF_BV",
            Self::ABv => "QF_ABV",
            Self::UfBv => "QF_UFBV",
            Self::AUfBv => "QF_AUFBV",
        }
    }

    /// What a script declares if it goes beyond the logic. Numerals have the same sort in both.
    pub(super) fn wider_name(self) -> &'static str {
        match self {
            Self::Idl => Self::Lia.name(),
            Self::Rdl => Self::Lra.name(),
            Self::UfIdl => Self::UfLia.name(),
            _ if self.numbers() == [Sort::Real] => self.name(),
            _ => "ALL",
        }
    }

    pub(super) fn has_functions(self) -> bool {
        self.name().contains("UF")
    }

    pub(super) fn has_declared_sorts(self) -> bool {
        (self.has_functions() && self != Self::AUfBv) || self == Self::Ax
    }

    pub(super) fn has_bits(self) -> bool {
        self.name().ends_with("BV")
    }

    pub(super) fn has_arrays(self) -> bool {
        self.name().starts_with("QF_A")
    }

    /// Whether terms have arguments, so that congruence matters.
    pub(super) fn has_applications(self) -> bool {
        self.has_functions() || self.has_arrays()
    }

    pub(super) fn has_only_differences(self) -> bool {
        self.name().ends_with("DL")
    }

    /// The sorts of numbers.
    pub(super) fn numbers(self) -> &'static [Sort] {
        match &self.name()[self.name().len() - 3..] {
            "LRA" | "RDL" => &[Sort::Real],
            "LIA" | "IDL" => &[Sort::Int],
            "IRA" => &[Sort::Real, Sort::Int],
            _ => &[],
        }
    }

    pub(super) fn has_integers(self) -> bool {
        self.numbers().contains(&Sort::Int)
    }

    pub(super) fn mixes_numbers(self) -> bool {
        self.numbers().len() > 1
    }
}

impl clap::ValueEnum for Logic {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()))
    }
}
