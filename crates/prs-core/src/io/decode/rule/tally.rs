//! What is kept of all the numbers of an input, in constant memory.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tally {
    pub(crate) count: u64,
    pub(crate) least: f64,
    pub(crate) greatest: f64,
    sum: f64,
    /// A threshold, with the numbers on it and above it.
    pub(crate) level: Option<f64>,
    pub(crate) at_level: u64,
    pub(crate) above_level: u64,
}

impl Tally {
    pub(crate) fn about(level: Option<f64>) -> Self {
        Self {
            count: 0,
            least: f64::INFINITY,
            greatest: f64::NEG_INFINITY,
            sum: 0.0,
            level,
            at_level: 0,
            above_level: 0,
        }
    }

    pub(crate) fn of(numbers: &[f64], level: Option<f64>) -> Self {
        let mut tally = Self::about(level);
        numbers.iter().for_each(|&number| tally.add(number));
        tally
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, number: f64) {
        self.count += 1;
        self.sum += number;
        if number < self.least {
            self.least = number;
        }
        if number > self.greatest {
            self.greatest = number;
        }
        if let Some(level) = self.level {
            self.at_level += u64::from(number == level);
            self.above_level += u64::from(number > level);
        }
    }

    pub(crate) fn mean(&self) -> f64 {
        self.sum / self.count as f64
    }

    pub(crate) fn below_level(&self) -> u64 {
        self.count - self.at_level - self.above_level
    }
}
