//! The field of an odd prime p < 2³¹, in Montgomery's form and with no branch, so that loops vectorize.
//!
//! A residue a is held as a·2³² mod p. For a product t < 2³²·p, let q = t/p mod 2³². Then t − q·p is a
//! multiple of 2³², so t/2³² mod p is exactly the high half of t less the high half of q·p.
//!
//! A sum or difference that has wrapped around is above 2³¹, so the right one of two candidates is
//! the smaller.

use std::sync::OnceLock;

use num_bigint::BigUint;
use num_modular::ModularUnaryOps;
use num_traits::ToPrimitive;
use prs_core::internal::{bit, map_all, thread_count};
use prs_core::{CpuLevel, with_cpu};

use super::{Field, slices};

/// Past this, a table of squares falls out of the cache and gains nothing.
const MAX_TABLE_MODULUS: u32 = 1 << 25;

/// The table costs p/2 additions, and a modular power about 35 products in vector lanes. So it pays
/// from about p over this many symbols on.
const TABLE_PAYS_DIVISOR: usize = 4;

/// Each thread fills a whole table of its own, so more would only spend their time on joining them.
const MAX_TABLE_THREADS: usize = 8;

/// An odd number is its own inverse modulo 2³, and each Newton step doubles those bits, up to 48.
const NEWTON_STEPS: usize = 4;

pub(crate) struct Small {
    modulus: u32,
    /// 1/p modulo 2³².
    inverse: u32,
    cpu: CpuLevel,
    /// One bit a residue. 2³² is a square, so the form of a residue does not matter.
    squares: OnceLock<Vec<u64>>,
}

impl Small {
    pub(crate) fn new(modulus: u32, cpu: CpuLevel) -> Self {
        let inverse = (0..NEWTON_STEPS).fold(modulus, |inverse, _| {
            inverse.wrapping_mul(2u32.wrapping_sub(inverse.wrapping_mul(modulus)))
        });
        Self {
            modulus,
            inverse,
            cpu,
            squares: OnceLock::new(),
        }
    }

    fn form_of(&self, residue: u32) -> u32 {
        ((u64::from(residue) << 32) % u64::from(self.modulus)) as u32
    }

    /// Marks the squares of `first..end`, which is below p/2 + 1.
    fn squares_of(&self, first: u32, end: u32) -> Vec<u64> {
        let mut table = vec![0; self.modulus as usize / 64 + 1];
        let mut square = (u64::from(first).pow(2) % u64::from(self.modulus)) as u32;
        for root in first..end {
            table[square as usize / 64] |= 1 << (square % 64);
            square = self.add(&square, &(2 * root + 1));
        }
        table
    }
}

#[inline(always)]
fn product(left: u32, right: u32) -> u64 {
    u64::from(left).wrapping_mul(u64::from(right))
}

#[inline(always)]
fn high(number: u64) -> u32 {
    (number >> 32) as u32
}

impl Field for Small {
    type Element = u32;
    const CHUNK: usize = 1 << 18;

    fn modulus(&self) -> BigUint {
        self.modulus.into()
    }

    fn element(&self, number: &BigUint) -> u32 {
        self.form_of((number % self.modulus).to_u32().unwrap_or_default())
    }

    fn one(&self) -> u32 {
        self.form_of(1)
    }

    #[inline(always)]
    fn add(&self, left: &u32, right: &u32) -> u32 {
        let sum = left.wrapping_add(*right);
        sum.min(sum.wrapping_sub(self.modulus))
    }

    #[inline(always)]
    fn sub(&self, left: &u32, right: &u32) -> u32 {
        let difference = left.wrapping_sub(*right);
        difference.min(difference.wrapping_add(self.modulus))
    }

    #[inline(always)]
    fn mul(&self, left: &u32, right: &u32) -> u32 {
        let quotient = left.wrapping_mul(right.wrapping_mul(self.inverse));
        self.sub(
            &high(product(*left, *right)),
            &high(product(quotient, self.modulus)),
        )
    }

    #[inline(always)]
    fn sum_of_products(&self, pairs: [(&u32, &u32); 4]) -> u32 {
        // The sum is below 4p², so it fits, and its high half is below 2p.
        let sum = pairs.iter().fold(0, |sum: u64, &(left, right)| {
            sum.wrapping_add(product(*left, *right))
        });
        let quotient = (sum as u32).wrapping_mul(self.inverse);
        self.sub(
            &self.add(&high(sum), &0),
            &high(product(quotient, self.modulus)),
        )
    }

    fn invert(&self, element: &u32) -> u32 {
        self.form_of(
            self.mul(element, &1)
                .invm(&self.modulus)
                .unwrap_or_default(),
        )
    }

    #[inline(always)]
    fn is_in_lower_half(&self, element: &u32) -> bool {
        self.mul(element, &1).wrapping_sub(1) < self.modulus / 2
    }

    fn mark_squares(&self, elements: &[u32], marks: &mut [bool]) {
        match self.squares.get() {
            Some(table) => marks
                .iter_mut()
                .zip(elements)
                .for_each(|(mark, &element)| *mark = bit(table, element as usize)),
            None => slices::euler_criterion(self, elements, marks),
        }
    }

    fn expect_symbols(&self, count: usize) {
        if self.modulus > MAX_TABLE_MODULUS || count < self.modulus as usize / TABLE_PAYS_DIVISOR {
            return;
        }
        let end = self.modulus / 2 + 1;
        let parts = thread_count().min(MAX_TABLE_THREADS) as u32;
        let tables = map_all((0..parts).collect(), |part| {
            self.squares_of(end * part / parts, end * (part + 1) / parts)
        });
        let either = |table: Vec<u64>, other: Vec<u64>| {
            table
                .into_iter()
                .zip(other)
                .map(|(word, other)| word | other)
                .collect()
        };
        self.squares
            .get_or_init(|| tables.into_iter().reduce(either).unwrap_or_default());
    }

    #[inline(always)]
    fn vectorized(&self, work: impl FnOnce()) {
        with_cpu!(self.cpu, _ => work());
    }
}
