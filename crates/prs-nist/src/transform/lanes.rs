//! Sixteen transforms of one length at once, in place, by decimation in frequency.
//!
//! In scalar terms, a stage of radix r splits a transform of length n into r of length n/r. For
//! each offset j < n/r it takes the butterfly of the points j, j + n/r, …, and turns result d by the
//! n-th root of unity to the power j·d. Part d then holds the frequencies that are d modulo r.

use fearless_simd::Simd;
use prs_core::{CpuLevel, with_cpu};

use super::butterflies::{Butterfly, Radix};
use super::cell::{Cell, Complex, Scalar, parts};
use super::roots::Roots;

/// This many cells are 20 KiB, and stay in the first-level cache through all their stages.
const CACHED_CELLS: usize = 160;

struct Stage {
    radix: usize,
    /// The cells of each of the transforms that this stage splits.
    block_len: usize,
    twiddles: Vec<Scalar>,
}

pub(super) struct LaneTransform {
    stages: Vec<Stage>,
    /// Where each frequency ends up.
    pub(super) place_of: Vec<usize>,
}

/// The fewest radices with the product `len`, which has no prime factor above 5.
pub(super) fn radices(len: usize) -> Vec<usize> {
    // Odd factors leave no choice but whether a 5 takes a 2 with it.
    let choices: &[usize] = if len.is_multiple_of(5) {
        &[10, 5]
    } else if len.is_multiple_of(3) {
        &[3]
    } else if len.is_multiple_of(8) && len != 16 {
        &[8]
    } else if len.is_multiple_of(4) {
        &[4]
    } else {
        &[2]
    };
    let dividing = choices.iter().filter(|&&radix| len.is_multiple_of(radix));
    dividing
        .map(|&radix| [vec![radix], radices(len / radix)].concat())
        .min_by_key(Vec::len)
        .unwrap_or_default()
}

impl LaneTransform {
    pub(super) fn new(len: usize) -> Self {
        let roots = Roots::new(len);
        let mut stages = Vec::new();
        let mut block_len = len;
        for radix in radices(len) {
            let mut twiddles = Vec::new();
            for offset in 0..block_len / radix {
                let twiddle = |digit: usize| roots.single(offset * digit, len / block_len);
                twiddles.extend((1..radix).map(twiddle));
            }
            stages.push(Stage {
                radix,
                block_len,
                twiddles,
            });
            block_len /= radix;
        }
        // The digits of a frequency, in the mixed radix of the stages, come out reversed.
        let place = |mut frequency: usize| {
            let mut place = 0;
            for stage in &stages {
                place = place * stage.radix + frequency % stage.radix;
                frequency /= stage.radix;
            }
            place
        };
        let place_of = (0..len).map(place).collect();
        Self { stages, place_of }
    }

    pub(super) fn len(&self) -> usize {
        self.place_of.len()
    }

    pub(super) fn run(&self, cells: &mut [Cell], cpu: CpuLevel) {
        run_stages(&self.stages, &mut cells[..self.len()], cpu);
    }
}

fn run_stages(stages: &[Stage], cells: &mut [Cell], cpu: CpuLevel) {
    let [stage, later @ ..] = stages else { return };
    match stage.radix {
        2 => stage.run::<2>(cells, cpu),
        3 => stage.run::<3>(cells, cpu),
        4 => stage.run::<4>(cells, cpu),
        5 => stage.run::<5>(cells, cpu),
        8 => stage.run::<8>(cells, cpu),
        10 => stage.run::<10>(cells, cpu),
        _ => unreachable!("`radices` gives no other"),
    }
    let next_len = stage.block_len / stage.radix;
    let cached_blocks = (CACHED_CELLS / next_len).max(1);
    for cells in cells.chunks_mut(cached_blocks * next_len) {
        run_stages(later, cells, cpu);
    }
}

impl Stage {
    fn run<const RADIX: usize>(&self, cells: &mut [Cell], cpu: CpuLevel)
    where
        Radix<RADIX>: Butterfly<RADIX>,
    {
        let stride = self.block_len / RADIX;
        // In the last stage every twiddle factor is 1.
        with_cpu!(cpu, simd => if stride == 1 {
            for block in cells.as_chunks_mut::<RADIX>().0 {
                butterfly::<_, RADIX>(simd, block, 1, &[]);
            }
        } else {
            for block in cells.chunks_exact_mut(self.block_len) {
                for (offset, twiddles) in self.twiddles.chunks_exact(RADIX - 1).enumerate() {
                    butterfly::<_, RADIX>(simd, &mut block[offset..], stride, twiddles);
                }
            }
        });
    }
}

#[inline(always)]
fn butterfly<S: Simd, const RADIX: usize>(
    simd: S,
    cells: &mut [Cell],
    stride: usize,
    twiddles: &[Scalar],
) where
    Radix<RADIX>: Butterfly<RADIX>,
{
    for part in parts::<S>() {
        let mut points = [Complex::splat(simd, [0.0; 2]); RADIX];
        for (index, point) in points.iter_mut().enumerate() {
            *point = cells[index * stride].load(simd, part);
        }
        points = Radix::<RADIX>::transform(points);
        for (point, &twiddle) in points[1..].iter_mut().zip(twiddles) {
            *point = point.times(Complex::splat(simd, twiddle));
        }
        for (index, point) in points.iter().enumerate() {
            cells[index * stride].store(part, *point);
        }
    }
}
