//! What the theorems ask of the polynomials of a family, each question settled once.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use num_bigint::{BigInt, BigUint};
use prs_constructions::{Answer, Construction, Definition, Polynomial, Prime};

use crate::error::check_range;
use crate::setting::ClaimedPrime;
use crate::{ConstructionKind, Error, Facts, Hypothesis};

#[derive(Debug)]
pub(crate) struct Kinship {
    pub(super) kind: ConstructionKind,
    pub(super) prime: Prime,
    /// The greatest of any member.
    pub(super) degree: usize,
    members: Members,
    count: OnceLock<Option<BigUint>>,
    squarefree: OnceLock<Hypothesis>,
    irreducible: OnceLock<Hypothesis>,
    unrelated: OnceLock<Hypothesis>,
}

#[derive(Debug)]
enum Members {
    Listed(Vec<Polynomial>),
    /// The monic irreducible ones of the degree k that have no term x^(k−1).
    AllIrreducible,
}

impl Kinship {
    pub(super) fn of(members: &[Construction]) -> Result<Self, Error> {
        let parts = members.iter().map(|member| match member.definition() {
            Definition::Legendre { polynomial, prime } => {
                Some((ConstructionKind::Legendre, prime, polynomial))
            }
            Definition::Inverse { polynomial, prime } => {
                Some((ConstructionKind::Inverse, prime, polynomial))
            }
            _ => None,
        });
        let parts: Vec<_> = parts.collect::<Option<_>>().ok_or(Error::NoFamily)?;
        let &(kind, prime, _) = parts.first().ok_or(Error::NoFamily)?;
        if parts
            .iter()
            .any(|&(own, modulus, _)| own != kind || modulus.value() != prime.value())
        {
            return Err(Error::NoFamily);
        }
        let polynomials: Vec<Polynomial> = parts.iter().map(|&(.., f)| f.clone()).collect();
        let degree = polynomials.iter().filter_map(|f| f.degree(prime)).max();
        Ok(Self::new(
            kind,
            prime,
            degree.unwrap_or(0),
            Members::Listed(polynomials),
        ))
    }

    pub(super) fn of_all_irreducible(
        kind: ConstructionKind,
        prime: &Prime,
        degree: usize,
    ) -> Result<Self, Error> {
        // Of the degree 1 there is only x.
        check_range("degree", degree, 2, Polynomial::MAX_DEGREE)?;
        match kind {
            ConstructionKind::Legendre | ConstructionKind::Inverse => {
                Ok(Self::new(kind, prime, degree, Members::AllIrreducible))
            }
            ConstructionKind::Elliptic | ConstructionKind::EllipticQuotient => Err(Error::NoFamily),
        }
    }

    fn new(kind: ConstructionKind, prime: &Prime, degree: usize, members: Members) -> Self {
        Self {
            kind,
            prime: prime.clone(),
            degree,
            members,
            count: OnceLock::new(),
            squarefree: OnceLock::new(),
            irreducible: OnceLock::new(),
            unrelated: OnceLock::new(),
        }
    }

    /// Those of windows of `len` terms.
    pub(super) fn facts(self: &Arc<Self>, len: impl Into<BigInt>) -> Facts {
        let p = ClaimedPrime::Prime(self.prime.clone());
        let mut facts = Facts::new(len).numbers([p.clone(), p], self.degree, self.kind);
        facts.family = Some(Arc::clone(self));
        facts
    }

    /// The number of members. `None` for all irreducible ones of a degree k ≥ p.
    pub(super) fn count(&self) -> Option<&BigUint> {
        let count = self.count.get_or_init(|| match &self.members {
            Members::Listed(polynomials) => Some(polynomials.len().into()),
            // The p translations move each irreducible polynomial to p different ones, of which one counts.
            Members::AllIrreducible => {
                let p = self.prime.value();
                self.is_degree_small()
                    .then(|| monic_irreducible(p, self.degree) / p)
            }
        });
        count.as_ref()
    }

    /// Some member gives at least this many of `order` factors, each at another shift.
    pub(crate) fn least_shifts(&self, order: usize) -> usize {
        let count = self.count().and_then(|count| usize::try_from(count).ok());
        order.div_ceil(count.unwrap_or(usize::MAX))
    }

    pub(crate) fn has_pairs(&self) -> bool {
        self.least_shifts(2) == 1
    }

    /// What a bound on the products of `order` factors needs, for windows of `len` terms.
    pub(crate) fn hypotheses(&self, order: usize, len: &BigInt) -> Vec<Hypothesis> {
        let has_degree = |f: &Polynomial| {
            f.degree(&self.prime)
                .is_some_and(|degree| degree > 0)
                .into()
        };
        let mut hypotheses = vec![
            Hypothesis::new("p is prime", self.prime.is_proven()),
            self.of_each("every f has a degree from 1 to k", has_degree),
            Hypothesis::new("k < p", self.is_degree_small()),
            Hypothesis::new("N <= p", len.magnitude() <= self.prime.value()),
        ];
        if order > 1 {
            hypotheses.push(
                self.unrelated
                    .get_or_init(|| self.has_no_translates())
                    .clone(),
            );
        }
        let of_factors = if order <= 2 {
            (self.squarefree).get_or_init(|| {
                self.of_each("every f is squarefree", |f| f.is_squarefree(&self.prime))
            })
        } else {
            (self.irreducible).get_or_init(|| {
                self.of_each("every f is irreducible", |f| f.is_irreducible(&self.prime))
            })
        };
        hypotheses.push(of_factors.clone());
        hypotheses
    }

    fn is_degree_small(&self) -> bool {
        *self.prime.value() > self.degree.into()
    }

    /// The family of all irreducible polynomials meets every such condition by its definition.
    fn listed(&self) -> &[Polynomial] {
        match &self.members {
            Members::Listed(polynomials) => polynomials,
            Members::AllIrreducible => &[],
        }
    }

    /// It names the first member that fails.
    fn of_each(&self, statement: &str, question: impl Fn(&Polynomial) -> Answer) -> Hypothesis {
        let mut all = Answer::Yes;
        for (member, f) in self.listed().iter().enumerate() {
            all = all.and(question(f));
            if all == Answer::No {
                return Hypothesis::new(format!("{statement} (not that of member {member})"), all);
            }
        }
        Hypothesis::new(statement, all)
    }

    /// It names the first two that are.
    fn has_no_translates(&self) -> Hypothesis {
        const STATEMENT: &str = "no two f are translates";
        let mut first_with = HashMap::new();
        for (member, f) in self.listed().iter().enumerate() {
            // Without a centred form, a hypothesis on the degrees fails.
            let earlier = f
                .centred(&self.prime)
                .and_then(|form| first_with.insert(form, member));
            if let Some(earlier) = earlier {
                return Hypothesis::new(
                    format!("{STATEMENT} (those of members {earlier} and {member} are)"),
                    false,
                );
            }
        }
        Hypothesis::new(STATEMENT, true)
    }
}

/// Their number I(k), from p^k = Σ d·I(d) over the divisors d of k.
fn monic_irreducible(p: &BigUint, degree: usize) -> BigUint {
    let mut counts: Vec<(usize, BigUint)> = Vec::new();
    for own in (1..=degree).filter(|&own| degree.is_multiple_of(own)) {
        let smaller = counts
            .iter()
            .filter(|(divisor, _)| own.is_multiple_of(*divisor));
        let in_subfields: BigUint = smaller.map(|(divisor, count)| count * *divisor).sum();
        counts.push((own, (p.pow(own as u32) - in_subfields) / own));
    }
    counts.pop().map_or(BigUint::ZERO, |(_, count)| count)
}
