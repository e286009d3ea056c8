//! Polynomials over a field, as coefficients from the constant up with no leading zero.

use num_bigint::BigUint;

use crate::field::Field;

pub(crate) type Coefficients<F> = Vec<<F as Field>::Element>;

pub(crate) struct Ring<'a, F>(pub(crate) &'a F);

impl<F: Field> Ring<'_, F> {
    fn trimmed(&self, mut coefficients: Coefficients<F>) -> Coefficients<F> {
        coefficients.truncate(
            coefficients
                .iter()
                .rposition(|coefficient| !self.0.is_zero(coefficient))
                .map_or(0, |degree| degree + 1),
        );
        coefficients
    }

    pub(crate) fn polynomial(&self, residues: &[BigUint]) -> Coefficients<F> {
        self.trimmed(
            residues
                .iter()
                .map(|residue| self.0.element(residue))
                .collect(),
        )
    }

    fn termwise(
        &self,
        left: &[F::Element],
        right: &[F::Element],
        combine: fn(&F, &F::Element, &F::Element) -> F::Element,
    ) -> Coefficients<F> {
        let zero = F::Element::default();
        let term = |power: usize| {
            combine(
                self.0,
                left.get(power).unwrap_or(&zero),
                right.get(power).unwrap_or(&zero),
            )
        };
        self.trimmed((0..left.len().max(right.len())).map(term).collect())
    }

    pub(crate) fn add(&self, left: &[F::Element], right: &[F::Element]) -> Coefficients<F> {
        self.termwise(left, right, F::add)
    }

    pub(crate) fn sub(&self, left: &[F::Element], right: &[F::Element]) -> Coefficients<F> {
        self.termwise(left, right, F::sub)
    }

    pub(crate) fn mul(&self, left: &[F::Element], right: &[F::Element]) -> Coefficients<F> {
        let mut product = vec![F::Element::default(); left.len() + right.len()];
        for (power, factor) in left
            .iter()
            .enumerate()
            .filter(|(_, factor)| !self.0.is_zero(factor))
        {
            for (sum, other) in product[power..].iter_mut().zip(right) {
                *sum = self.0.add(sum, &self.0.mul(factor, other));
            }
        }
        self.trimmed(product)
    }

    /// The remainder by a divisor that is not zero.
    pub(crate) fn rem(&self, dividend: Coefficients<F>, divisor: &[F::Element]) -> Coefficients<F> {
        self.divide(dividend, divisor, drop)
    }

    /// The quotient by a divisor that is not zero.
    pub(crate) fn div(&self, dividend: Coefficients<F>, divisor: &[F::Element]) -> Coefficients<F> {
        let mut quotient = Vec::new();
        self.divide(dividend, divisor, |coefficient| quotient.push(coefficient));
        quotient.reverse();
        quotient
    }

    /// Returns the remainder, and gives the quotient to `take` from its leading coefficient down.
    fn divide(
        &self,
        mut dividend: Coefficients<F>,
        divisor: &[F::Element],
        mut take: impl FnMut(F::Element),
    ) -> Coefficients<F> {
        let degree = divisor.len() - 1;
        let scale = self.0.invert(&divisor[divisor.len() - 1]);
        while dividend.len() > degree {
            let factor = self.0.mul(&dividend.pop().unwrap_or_default(), &scale);
            let first = dividend.len() - degree;
            for (term, other) in dividend[first..]
                .iter_mut()
                .zip(divisor)
                .filter(|(_, other)| !self.0.is_zero(other))
            {
                *term = self.0.sub(term, &self.0.mul(&factor, other));
            }
            take(factor);
        }
        self.trimmed(dividend)
    }

    /// A greatest common divisor.
    pub(crate) fn gcd(
        &self,
        mut left: Coefficients<F>,
        mut right: Coefficients<F>,
    ) -> Coefficients<F> {
        while !right.is_empty() {
            let remainder = self.rem(left, &right);
            left = std::mem::replace(&mut right, remainder);
        }
        left
    }

    /// Its degree; `left` is not zero.
    fn common_degree(&self, left: Coefficients<F>, right: Coefficients<F>) -> usize {
        self.gcd(left, right).len() - 1
    }

    pub(crate) fn is_squarefree(&self, polynomial: &[F::Element]) -> bool {
        let derivative = polynomial
            .iter()
            .enumerate()
            .skip(1)
            .map(|(power, term)| self.0.mul(term, &self.0.small(power)));
        !polynomial.is_empty()
            && self.common_degree(polynomial.to_vec(), self.trimmed(derivative.collect())) == 0
    }

    /// The number of distinct roots in the field of a polynomial that is not zero: the degree of
    /// its common divisor with x^p − x.
    pub(crate) fn root_count(&self, polynomial: &[F::Element]) -> usize {
        let x = [F::Element::default(), self.0.one()];
        let power = self.frobenius_of_x(polynomial);
        self.common_degree(polynomial.to_vec(), self.sub(&power, &x))
    }

    /// x^p modulo `polynomial`.
    fn frobenius_of_x(&self, polynomial: &[F::Element]) -> Coefficients<F> {
        let modulus = self.0.modulus();
        let x = [F::Element::default(), self.0.one()];
        let mut power = vec![self.0.one()];
        for place in (0..modulus.bits()).rev() {
            let square = self.mul(&power, &power);
            power = self.rem(
                if modulus.bit(place) {
                    self.mul(&x, &square)
                } else {
                    square
                },
                polynomial,
            );
        }
        power
    }

    /// Ben-Or's test, for a degree k ≥ 1. A factor of the degree i divides x^(p^i) − x, and a reducible
    /// polynomial has one with i ≤ k/2.
    pub(crate) fn is_irreducible(&self, polynomial: &[F::Element]) -> bool {
        let degree = polynomial.len() - 1;
        let x = [F::Element::default(), self.0.one()];
        let of_x = self.frobenius_of_x(polynomial);
        // The p-th power is linear, so that of each x^j gives it.
        let times = |power: &Coefficients<F>| Some(self.rem(self.mul(power, &of_x), polynomial));
        let of_powers =
            Vec::from_iter(std::iter::successors(Some(vec![self.0.one()]), times).take(degree));
        let to_the_p = |power: &Coefficients<F>| {
            let terms = power.iter().zip(&of_powers);
            let images = terms
                .map(|(coefficient, image)| self.mul(std::slice::from_ref(coefficient), image));
            Some(images.fold(Vec::new(), |sum, image| self.add(&sum, &image)))
        };
        let mut powers = std::iter::successors(Some(of_x.clone()), to_the_p).take(degree / 2);
        powers.all(|power| self.common_degree(polynomial.to_vec(), self.sub(&power, &x)) == 0)
    }

    /// The monic r with `polynomial` = c·r² for a constant c, in odd characteristic.
    pub(crate) fn monic_square_root(&self, polynomial: &[F::Element]) -> Option<Coefficients<F>> {
        let monic = self.mul(&[self.0.invert(polynomial.last()?)], polynomial);
        let degree = (monic.len() - 1) / 2;
        let half = self.0.invert(&self.0.small(2));
        let mut root = vec![self.0.one(); degree + 1];
        for power in (0..degree).rev() {
            let known = (power + 1..degree)
                .map(|index| self.0.mul(&root[index], &root[degree + power - index]));
            root[power] = self.0.mul(
                &known.fold(monic[degree + power].clone(), |rest, term| {
                    self.0.sub(&rest, &term)
                }),
                &half,
            );
        }
        (self.mul(&root, &root) == monic).then_some(root)
    }
}
