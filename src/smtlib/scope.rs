//! What the declared and predefined names mean, and which of them a script may take.

use chronosmt_terms::{BvOp, Func, Op, Sort, SortConstructor, Symbol, Term, TermStore};

use super::namespace::Namespace;
use super::theories::{self, Missing};

/// The meaning of a name in a term.
#[derive(Clone, Copy)]
pub(crate) enum Function {
    Operator(Op),
    /// Declared without arguments.
    Constant(Term),
    /// Declared with arguments.
    Declared(Func),
    /// Defined without parameters.
    Defined(Term),
    /// Defined by `:named`.
    Named(Term),
    /// Defined with parameters. A nameless function holds their sorts.
    Macro {
        signature: Func,
        body: Term,
    },
    /// The constructor of a datatype's variant.
    Constructor(SortConstructor, u32),
    /// The selector of a datatype's variant and field.
    Selector(SortConstructor, u32, u32),
    /// Its declaration needed a missing theory, so each use is refused for the same reason.
    Refused(Missing),
}

/// The meaning of a name in a sort.
#[derive(Clone, Copy)]
pub(crate) enum SortName {
    /// Declared without arguments.
    Declared(Sort),
    /// Declared with arguments.
    Constructor(SortConstructor),
    /// Defined without parameters.
    Defined(Sort),
    /// Defined with parameters: a nameless function from their placeholders to the body.
    Macro(Func),
    /// As [`Function::Refused`].
    Refused(Missing),
}

/// The size of a scope at some moment.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct ScopeMark {
    functions: u32,
    sorts: u32,
}

pub(crate) struct Scope {
    /// The sort of a numeral such as `1`.
    pub(crate) numerals: Sort,
    functions: Namespace<Function>,
    sorts: Namespace<SortName>,
    /// Older names are reserved by the logic. The predefined names are bound in the order Core,
    /// Reals, optional, so that the reserved ones are always the oldest.
    reserved: ScopeMark,
    /// Where the names of Core end.
    core: ScopeMark,
    /// Newer names were declared since the last `reset-assertions`, and cannot be declared again.
    fresh: ScopeMark,
}

impl Scope {
    pub(crate) fn new(store: &mut TermStore) -> Scope {
        let mut scope = Scope {
            numerals: Sort::INT,
            functions: Namespace::default(),
            sorts: Namespace::default(),
            reserved: ScopeMark::default(),
            core: ScopeMark::default(),
            fresh: ScopeMark::default(),
        };
        scope.sorts.bind(store.symbol("Bool"), SortName::Defined(Sort::BOOL));
        scope.functions.bind(store.symbol("true"), Function::Defined(Term::TRUE));
        scope.functions.bind(store.symbol("false"), Function::Defined(Term::FALSE));
        scope.core = scope.predefine(store, theories::CORE);
        scope.sorts.bind(store.symbol("Real"), SortName::Defined(Sort::REAL));
        scope.reserved = scope.predefine(store, theories::REALS);
        scope.sorts.bind(store.symbol("Int"), SortName::Defined(Sort::INT));
        scope.sorts.bind(store.symbol("Array"), SortName::Constructor(SortConstructor::ARRAY));
        for &op in BvOp::ALL {
            scope.functions.bind(store.symbol(op.name()), Function::Operator(Op::Bv(op)));
        }
        scope.fresh = scope.predefine(store, theories::OPTIONAL);
        scope
    }

    fn predefine(&mut self, store: &mut TermStore, operators: &[(&str, Op)]) -> ScopeMark {
        for &(name, op) in operators {
            self.functions.bind(store.symbol(name), Function::Operator(op));
        }
        self.mark()
    }

    /// Lets the script declare its own `Real` or `+`.
    pub(crate) fn release_arithmetic(&mut self) {
        self.reserved = self.core;
    }

    /// Lets the script declare its names again. Until it does, they keep their meaning.
    pub(crate) fn release_declarations(&mut self) {
        self.fresh = self.mark();
    }

    #[inline]
    pub(crate) fn function(&self, name: Symbol) -> Option<Function> {
        self.functions.get(name)
    }

    #[inline]
    pub(crate) fn sort(&self, name: Symbol) -> Option<SortName> {
        self.sorts.get(name)
    }

    /// Gives `name` a meaning in terms, unless it is taken.
    #[must_use]
    pub(crate) fn bind_function(&mut self, name: Symbol, meaning: Function) -> bool {
        let free = self.functions.binding(name).is_none_or(|old| {
            matches!(old.meaning, Function::Refused(_))
                || (self.reserved.functions..self.fresh.functions).contains(&old.age)
        });
        if free {
            self.functions.bind(name, meaning);
        }
        free
    }

    /// Gives `name` a meaning in sorts, unless it is taken.
    #[must_use]
    pub(crate) fn bind_sort(&mut self, name: Symbol, meaning: SortName) -> bool {
        let free = self.sorts.binding(name).is_none_or(|old| {
            matches!(old.meaning, SortName::Refused(_))
                || (self.reserved.sorts..self.fresh.sorts).contains(&old.age)
        });
        if free {
            self.sorts.bind(name, meaning);
        }
        free
    }

    /// The visible names of terms bound since `mark`, oldest first.
    pub(crate) fn functions_since(
        &self,
        mark: ScopeMark,
    ) -> impl Iterator<Item = (Symbol, Function)> {
        self.functions.since(mark.functions)
    }

    /// All visible names of terms, oldest first.
    pub(crate) fn functions(&self) -> impl Iterator<Item = (Symbol, Function)> {
        self.functions.since(0)
    }

    /// All visible names of sorts.
    pub(crate) fn sorts(&self) -> impl Iterator<Item = Symbol> {
        self.sorts.since(0).map(|sort| sort.0)
    }

    pub(crate) fn mark(&self) -> ScopeMark {
        ScopeMark { functions: self.functions.len(), sorts: self.sorts.len() }
    }

    /// Forgets the names bound since `mark`.
    pub(crate) fn truncate(&mut self, mark: ScopeMark) {
        self.functions.truncate(mark.functions);
        self.sorts.truncate(mark.sorts);
    }
}
