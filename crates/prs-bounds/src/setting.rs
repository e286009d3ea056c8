//! The hypotheses of the theorems about constructions.

use num_bigint::BigInt;
use prs_constructions::{Answer, Construction, Definition, Polynomial, Prime};

use crate::{Hypothesis, Status};

#[derive(Clone, Debug)]
pub(crate) enum Algebra {
    None,
    Numbers {
        p: BigInt,
        order: BigInt,
        degree: usize,
    },
    Of(Box<Construction>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Legendre,
    Inverse,
    Elliptic,
}

/// The parameters of one kind of construction.
pub(crate) struct Setting<'a> {
    pub(crate) p: BigInt,
    /// T, or p. `None` if it is not known.
    pub(crate) period: Option<BigInt>,
    pub(crate) degree: usize,
    kind: Kind,
    /// `None` where the caller gave only numbers.
    definition: Option<&'a Definition>,
}

impl Algebra {
    /// The parameters, or the hypothesis that the sequence is of this kind, which it is not.
    pub(crate) fn setting(&self, kind: Kind) -> Result<Setting<'_>, Hypothesis> {
        let definition = match self {
            Self::Numbers { p, order, degree } => {
                let period = Some(if kind == Kind::Elliptic { order } else { p }.clone());
                return Ok(Setting {
                    p: p.clone(),
                    period,
                    degree: *degree,
                    kind,
                    definition: None,
                });
            }
            Self::Of(construction) => Some(construction.definition()),
            Self::None => None,
        };
        let (prime, period, degree) = match (definition, kind) {
            (Some(Definition::Legendre { polynomial, prime }), Kind::Legendre)
            | (Some(Definition::Inverse { polynomial, prime }), Kind::Inverse) => {
                (prime, Some(prime.value()), polynomial.degree(prime))
            }
            (
                Some(Definition::Elliptic {
                    function, curve, ..
                }),
                Kind::Elliptic,
            ) => (curve.prime(), curve.order().value(), function.degree(curve)),
            (_, Kind::Legendre) => return Err(Hypothesis::new("it is a Legendre sequence", false)),
            (_, Kind::Inverse) => return Err(Hypothesis::new("it is an inverse sequence", false)),
            (_, Kind::Elliptic) => {
                return Err(Hypothesis::new("it is an elliptic-curve sequence", false));
            }
        };
        Ok(Setting {
            p: prime.value().clone().into(),
            period: period.cloned().map(BigInt::from),
            degree: degree.unwrap_or(0),
            kind,
            definition,
        })
    }
}

impl Setting<'_> {
    pub(crate) fn period_name(&self) -> char {
        if self.kind == Kind::Elliptic {
            'T'
        } else {
            'p'
        }
    }

    fn of_polynomial(&self, statement: &str, ask: fn(&Polynomial, &Prime) -> Answer) -> Hypothesis {
        match self.definition {
            Some(
                Definition::Legendre { polynomial, prime }
                | Definition::Inverse { polynomial, prime },
            ) => Hypothesis::new(statement, ask(polynomial, prime)),
            _ => Hypothesis::new(statement, Status::Assumed),
        }
    }

    /// What every theorem about this kind asks of p, the degree and the length.
    pub(crate) fn basics(&self, len: &BigInt) -> Vec<Hypothesis> {
        let mut hypotheses = match (self.kind, self.definition) {
            (Kind::Elliptic, definition) => {
                let statuses = match definition {
                    Some(Definition::Elliptic {
                        function,
                        curve,
                        point,
                    }) => [
                        curve.prime().is_proven(),
                        curve.is_generator_of_prime_order(point),
                        function.is_non_square(curve),
                    ]
                    .map(Status::from),
                    _ => [Status::Assumed; 3],
                };
                let statements = [
                    "p is prime",
                    "G generates the group, of prime order T",
                    "f is not a square",
                ];
                statements
                    .into_iter()
                    .zip(statuses)
                    .map(|(statement, status)| Hypothesis::new(statement, status))
                    .collect()
            }
            _ => vec![self.of_polynomial("p is prime", |_, prime| prime.is_proven())],
        };
        hypotheses.push(Hypothesis::new("f has degree k > 0", self.degree > 0));
        hypotheses.extend(
            (self.kind == Kind::Inverse)
                .then(|| Hypothesis::new("k < p", self.p > self.degree.into())),
        );
        hypotheses.extend(
            self.period.as_ref().map(|period| {
                Hypothesis::new(format!("N <= {}", self.period_name()), len <= period)
            }),
        );
        hypotheses
    }

    /// For a curve, that f is no square is among the basics.
    pub(crate) fn squarefree(&self) -> Option<Hypothesis> {
        (self.kind != Kind::Elliptic)
            .then(|| self.of_polynomial("f is squarefree", Polynomial::is_squarefree))
    }

    pub(crate) fn distinct_linear_factors(&self) -> Hypothesis {
        self.of_polynomial(
            "f has distinct linear factors",
            Polynomial::has_distinct_linear_factors,
        )
    }

    pub(crate) fn zero_as_only_root(&self) -> Hypothesis {
        self.of_polynomial("0 is the only root of f", Polynomial::has_zero_as_only_root)
    }

    pub(crate) fn primitive_root_two(&self) -> Hypothesis {
        let statement = format!("2 is a primitive root modulo {}", self.period_name());
        match self.definition {
            Some(Definition::Elliptic { curve, .. }) => {
                let otherwise = || {
                    if self.period.is_some() {
                        Answer::No
                    } else {
                        curve.order().certainty()
                    }
                };
                Hypothesis::new(
                    statement,
                    curve
                        .prime_order()
                        .map_or_else(otherwise, |order| order.has_primitive_root_two()),
                )
            }
            _ => self.of_polynomial(&statement, |_, prime| prime.has_primitive_root_two()),
        }
    }

    /// One of the conditions (i) to (iii) of Theorem A. The cheap ones are tried first.
    pub(crate) fn admissible_order(&self, order: usize) -> Hypothesis {
        let name = self.period_name();
        let is_below_period =
            |number: BigInt| self.period.as_ref().is_none_or(|period| number < *period);
        let status = if order == 2
            || self.period.is_some()
                && is_below_period((BigInt::from(self.degree) * 4u8).pow(order as u32))
        {
            Status::Met
        } else if is_below_period(order.into()) {
            self.primitive_root_two().status
        } else {
            Status::NotMet
        };
        Hypothesis::new(
            format!("l = 2, or l < {name} with 2 a primitive root, or (4k)^l < {name}"),
            status,
        )
    }
}
