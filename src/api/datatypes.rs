//! Declaring datatypes.

use chronosmt_solver::Error;
use chronosmt_terms::Declaration;

use super::{Func, Solver, Sort};

/// The sort of a constructor's field.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Field {
    /// A sort that exists.
    Of(Sort),
    /// The datatype at this place in the group that is being declared.
    Member(usize),
}

/// A datatype to declare.
#[derive(Clone, Debug)]
pub struct Datatype {
    name: String,
    variants: Vec<(String, Vec<(String, Field)>)>,
}

impl Datatype {
    /// A datatype that has no constructor yet.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), variants: Vec::new() }
    }

    /// Adds a constructor, with the names and sorts of its fields.
    #[must_use]
    pub fn variant(mut self, name: &str, fields: &[(&str, Field)]) -> Self {
        let fields = fields.iter().map(|&(name, field)| (name.to_owned(), field));
        self.variants.push((name.to_owned(), fields.collect()));
        self
    }
}

/// The functions of one constructor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variant {
    /// Builds a value.
    pub constructor: Func,
    /// Tells whether it built a value.
    pub tester: Func,
    /// Each gives a field, and is uninterpreted on the values of other constructors.
    pub selectors: Vec<Func>,
}

/// # Datatypes
impl Solver {
    /// Declares datatypes that may refer to each other, and gives their sorts.
    ///
    /// ```
    /// use chronosmt::{Answer, Datatype, Field, Op, Solver, Sort};
    ///
    /// let mut solver = Solver::default();
    /// let fields = [("head", Field::Of(Sort::INT)), ("tail", Field::Member(0))];
    /// let list = Datatype::new("List").variant("nil", &[]).variant("cons", &fields);
    /// let list = solver.declare_datatypes(&[list])?[0];
    /// let (xs, one) = (solver.declare_const("xs", list)?, solver.number(1));
    /// let longer = solver.call(solver.variants(list)?[1].constructor, &[one, xs])?;
    /// let is_cyclic = solver.apply(Op::Eq, &[xs, longer])?;
    /// assert_eq!(solver.check_assuming(&[is_cyclic])?, Answer::Unsat);
    /// # Ok::<(), chronosmt::Error>(())
    /// ```
    ///
    /// # Errors
    /// A field's sort is foreign or no member, or a datatype has no finite value.
    pub fn declare_datatypes(&mut self, group: &[Datatype]) -> Result<Vec<Sort>, Error> {
        let (mut declarations, mut sorts) = (Vec::new(), Vec::new());
        for datatype in group {
            let family = self.inner.terms_mut().declare_sort_constructor(&datatype.name, 0);
            sorts.push(self.build(|store| store.sort_instance(family, &[]))?);
            declarations.push(Declaration::new(family, Vec::new()));
        }
        let store = self.inner.terms_mut();
        for (datatype, declaration) in group.iter().zip(&mut declarations) {
            for (constructor, fields) in &datatype.variants {
                let field = |(name, field): &(String, Field)| {
                    let sort = match *field {
                        Field::Of(sort) => self.owner.open_sort(sort)?,
                        Field::Member(at) => *(sorts.get(at)).ok_or_else(|| {
                            Error::IllSorted(format!("the group has no member {at}"))
                        })?,
                    };
                    Ok((store.symbol(name), sort))
                };
                let fields = fields.iter().map(field).collect::<Result<_, Error>>()?;
                declaration.variants.push((store.symbol(constructor), fields));
            }
        }
        self.build(|store| store.declare_datatypes(declarations))?;
        Ok(sorts.into_iter().map(|sort| self.owner.sort(sort)).collect())
    }

    /// The variants of a datatype, in the order of their declaration. Any other sort has none.
    ///
    /// # Errors
    /// The sort is foreign.
    pub fn variants(&self, sort: Sort) -> Result<Vec<Variant>, Error> {
        let variants = self.inner.terms().variants(self.owner.open_sort(sort)?).iter();
        let wrap = |variant: &chronosmt_terms::Variant| Variant {
            constructor: self.owner.func(variant.constructor),
            tester: self.owner.func(variant.tester),
            selectors: variant.selectors.iter().map(|&func| self.owner.func(func)).collect(),
        };
        Ok(variants.map(wrap).collect())
    }
}
