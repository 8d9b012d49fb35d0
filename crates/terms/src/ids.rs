//! The dense ids that name the contents of a store.

/// Narrows the length of an arena. Four billion entries exhaust memory long before this fails.
#[inline]
pub(crate) fn narrow(length: usize) -> u32 {
    u32::try_from(length).expect("an arena holds fewer than 2^32 entries")
}

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The position in creation order, for use in dense tables.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The inverse of [`Self::index`].
            #[inline]
            pub fn from_index(index: usize) -> Self {
                Self(narrow(index))
            }
        }
    };
}

id! {
    /// A hash-consed term: two terms of one store are equal exactly when they are written alike.
    Term
}
id! {
    /// A sort.
    Sort
}
id! {
    /// A declared sort name, which gives a [`Sort`] for each list of argument sorts.
    SortConstructor
}
id! {
    /// An uninterpreted function; a constant is a function without arguments.
    Func
}
id! {
    /// An interned name.
    Symbol
}
id! {
    /// An interned rational.
    NumberId
}

impl Term {
    /// The constant `true`.
    pub const TRUE: Term = Term(0);
    /// The constant `false`.
    pub const FALSE: Term = Term(1);
}

impl From<bool> for Term {
    #[inline]
    fn from(value: bool) -> Term {
        if value { Term::TRUE } else { Term::FALSE }
    }
}

impl Sort {
    /// The Booleans.
    pub const BOOL: Sort = Sort(0);
    /// The real numbers.
    pub const REAL: Sort = Sort(1);
    /// The integers.
    pub const INT: Sort = Sort(2);
    /// The attributes of quantifiers.
    pub(crate) const ATTRIBUTE: Sort = Sort(3);
    /// The labels of datatypes' variants.
    pub const TAG: Sort = Sort(4);

    /// Whether this is [`Sort::REAL`] or [`Sort::INT`].
    #[inline]
    pub fn is_number(self) -> bool {
        self == Sort::REAL || self == Sort::INT
    }
}

impl SortConstructor {
    /// The arrays, by index sort and element sort.
    pub const ARRAY: SortConstructor = SortConstructor(3);
}

impl Func {
    /// The function from reals to reals whose value at `x` is `(/ x 0)`.
    pub const DIV_BY_ZERO: Func = Func(0);
    /// The function on the integers whose value at `x` is `(div x 0)`.
    pub const INT_DIV_BY_ZERO: Func = Func(1);
    /// The function on the integers whose value at `x` is `(mod x 0)`.
    pub const MOD_BY_ZERO: Func = Func(2);
}
