//! The value of an instance under an assignment, without building it. It only orders instances:
//! no answer rests on it.

use chronosmt_euf::Node;
use chronosmt_number::Rational;
use chronosmt_terms::{Op, PostOrder, Term, TermStore};
use rustc_hash::FxHashMap;

use crate::{Binding, Ground, function_of};

enum Step {
    Variable(usize),
    Closed(Term),
    /// A function or an operator, and the steps of its arguments.
    Apply(u32, Vec<usize>),
    Operator(Op, Vec<usize>),
}

#[derive(Clone)]
enum Value {
    Unknown,
    Class(Node),
    Number(Rational),
}

/// The subterms of a body, arguments first.
pub(crate) struct Program(Vec<Step>);

fn truth(value: bool) -> Value {
    Value::Class(if value { Node::TRUE } else { Node::FALSE })
}

impl Value {
    fn as_bool(&self) -> Option<bool> {
        if let Self::Class(class) = self { Some(*class == Node::TRUE) } else { None }
    }

    fn class(&self, ground: &impl Ground) -> Option<Node> {
        match self {
            Self::Unknown => None,
            Self::Class(class) => Some(*class),
            Self::Number(number) => ground.number_class(number),
        }
    }

    fn number(&self, ground: &impl Ground) -> Option<Rational> {
        match self {
            Self::Unknown => None,
            Self::Class(class) => ground.class_number(*class),
            Self::Number(number) => Some(number.clone()),
        }
    }
}

impl Program {
    pub(crate) fn new(store: &TermStore, variables: &[Term], body: Term) -> Self {
        let mut steps: Vec<Step> = (0..variables.len()).map(Step::Variable).collect();
        let mut places: FxHashMap<Term, usize> = variables.iter().copied().zip(0..).collect();
        let mut walk = PostOrder::start(body);
        while let Some(term) =
            walk.next(store, |term| !store.is_open(term) || places.contains_key(&term))
        {
            let place = |&arg: &Term| {
                *places.entry(arg).or_insert_with(|| {
                    steps.push(Step::Closed(arg));
                    steps.len() - 1
                })
            };
            let args = store.args(term).iter().map(place).collect();
            steps.push(match function_of(store, term) {
                Some(function) => Step::Apply(function, args),
                None => Step::Operator(store.op(term), args),
            });
            places.insert(term, steps.len() - 1);
        }
        Self(steps)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn positions(&self, variable: usize) -> impl Iterator<Item = (u32, usize)> {
        self.0.iter().filter_map(move |step| match step {
            Step::Apply(function, args) => {
                Some((*function, args.iter().position(|&arg| arg == variable)?))
            }
            _ => None,
        })
    }

    pub(crate) fn run(
        &self,
        store: &TermStore,
        ground: &impl Ground,
        bindings: &[Binding],
    ) -> Option<bool> {
        let (mut values, mut classes) = (Vec::<Value>::with_capacity(self.0.len()), Vec::new());
        for step in &self.0 {
            let value = match step {
                Step::Variable(at) => Some(Value::Class(bindings[*at].class))
                    .filter(|_| bindings[*at].within.is_none()),
                Step::Closed(term) => match store.as_number(*term) {
                    Some(number) => Some(Value::Number(number.clone())),
                    None => ground
                        .class(*term)
                        .map(Value::Class)
                        .or_else(|| ground.number(*term).map(Value::Number)),
                },
                Step::Apply(function, args) => {
                    classes.clear();
                    classes.extend(args.iter().map_while(|&arg| values[arg].class(ground)));
                    (classes.len() == args.len())
                        .then(|| ground.application(*function, &classes))
                        .flatten()
                        .map(Value::Class)
                }
                Step::Operator(op, args) => operate(*op, args, &values, ground),
            };
            values.push(value.unwrap_or(Value::Unknown));
        }
        values.last()?.as_bool()
    }
}

fn operate(op: Op, args: &[usize], values: &[Value], ground: &impl Ground) -> Option<Value> {
    let (arg, number) =
        (|at: usize| &values[args[at]], |at: usize| values[args[at]].number(ground));
    Some(match op {
        Op::Not => truth(!arg(0).as_bool()?),
        Op::And | Op::Or => {
            let (decisive, truths) =
                (op == Op::Or, || args.iter().map(|&arg| values[arg].as_bool()));
            if truths().any(|truth| truth == Some(decisive)) {
                return Some(truth(decisive));
            }
            truths().all(|truth| truth.is_some()).then(|| truth(!decisive))?
        }
        Op::Ite => arg(if arg(0).as_bool()? { 1 } else { 2 }).clone(),
        Op::Eq => match (arg(0), arg(1)) {
            (Value::Class(a), Value::Class(b)) => truth(a == b),
            _ => truth(number(0)? == number(1)?),
        },
        Op::Le => truth(number(0)? <= number(1)?),
        Op::Ge => truth(number(0)? >= number(1)?),
        Op::ToInt => Value::Number(number(0)?.floor()),
        Op::Linear => {
            // Two members of one class are equal, even if it has no value.
            if let &[_, a, x, b, y] = args
                && matches!((&values[x], &values[y]), (Value::Class(x), Value::Class(y)) if x == y)
                && (values[a].number(ground)? + values[b].number(ground)?).is_zero()
            {
                return Some(arg(0).clone());
            }
            let mut sum = number(0)?;
            for at in (1..args.len()).step_by(2) {
                sum.add_mul(&number(at)?, &number(at + 1)?);
            }
            Value::Number(sum)
        }
        _ => return None,
    })
}
