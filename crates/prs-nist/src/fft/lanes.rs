//! Sixteen transforms of one length at once, in place, by decimation in frequency.

use fearless_simd::Simd;
use prs_core::{CpuLevel, with_cpu};

use super::butterflies::transform;
use super::cell::{Cell, Complex, Scalar, parts};
use super::roots::Roots;

/// Blocks of this many cells stay in the first-level cache through all their stages.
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
    let split = |radix: usize| [vec![radix], radices(len / radix)].concat();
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
    choices
        .iter()
        .filter(|&&radix| len.is_multiple_of(radix))
        .map(|&radix| split(radix))
        .min_by_key(Vec::len)
        .unwrap_or_default()
}

impl LaneTransform {
    pub(super) fn new(len: usize) -> Self {
        let (roots, mut block_len, mut stages) = (Roots::new(len), len, Vec::new());
        for radix in radices(len) {
            let powers = (0..block_len / radix)
                .flat_map(|offset| (1..radix).map(move |digit| offset * digit));
            stages.push(Stage {
                radix,
                block_len,
                twiddles: powers
                    .map(|power| roots.single(power, len / block_len))
                    .collect(),
            });
            block_len /= radix;
        }
        let place = |mut frequency: usize| {
            let mut place = 0;
            for stage in &stages {
                (place, frequency) = (
                    place * stage.radix + frequency % stage.radix,
                    frequency / stage.radix,
                );
            }
            place
        };
        Self {
            place_of: (0..len).map(place).collect(),
            stages,
        }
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
        _ => stage.run::<10>(cells, cpu),
    }
    let next_len = stage.block_len / stage.radix;
    for cells in cells.chunks_mut((CACHED_CELLS / next_len).max(1) * next_len) {
        run_stages(later, cells, cpu);
    }
}

impl Stage {
    fn run<const RADIX: usize>(&self, cells: &mut [Cell], cpu: CpuLevel) {
        let stride = self.block_len / RADIX;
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
) {
    for part in parts::<S>() {
        let mut points = [Complex::splat(simd, [0.0; 2]); RADIX];
        for (index, point) in points.iter_mut().enumerate() {
            *point = cells[index * stride].load(simd, part);
        }
        transform(&mut points);
        for (point, &twiddle) in points[1..].iter_mut().zip(twiddles) {
            *point = point.times(Complex::splat(simd, twiddle));
        }
        for (index, point) in points.iter().enumerate() {
            cells[index * stride].store(part, *point);
        }
    }
}
