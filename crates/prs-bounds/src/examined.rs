//! A construction with the answers to the costly questions about it, each of which is settled once.

use std::sync::OnceLock;

use prs_constructions::{Answer, Construction, Polynomial, Prime};

/// What theorems ask of the polynomial f.
#[derive(Clone, Copy)]
pub(crate) enum Question {
    IsSquarefree,
    HasDistinctLinearFactors,
    HasZeroAsOnlyRoot,
}

impl Question {
    pub(crate) fn statement(self) -> &'static str {
        match self {
            Self::IsSquarefree => "f is squarefree",
            Self::HasDistinctLinearFactors => "f has distinct linear factors",
            Self::HasZeroAsOnlyRoot => "0 is the only root of f",
        }
    }
}

#[derive(Debug)]
pub(crate) struct Examined {
    pub(crate) construction: Construction,
    pub(crate) answers: Answers,
}

#[derive(Debug, Default)]
pub(crate) struct Answers {
    is_squarefree: OnceLock<Answer>,
    has_distinct_linear_factors: OnceLock<Answer>,
    has_zero_as_only_root: OnceLock<Answer>,
    /// That of f modulo p, or as a function on the curve.
    pub(crate) degree: OnceLock<Option<usize>>,
    pub(crate) pole_at_infinity: OnceLock<Option<isize>>,
    pub(crate) is_non_square: OnceLock<Answer>,
    pub(crate) is_generator: OnceLock<Answer>,
}

impl Examined {
    pub(crate) fn new(construction: &Construction) -> Self {
        Self {
            construction: construction.clone(),
            answers: Answers::default(),
        }
    }
}

impl Answers {
    pub(crate) fn of_polynomial(&self, question: Question, f: &Polynomial, p: &Prime) -> Answer {
        *match question {
            Question::IsSquarefree => self.is_squarefree.get_or_init(|| f.is_squarefree(p)),
            Question::HasDistinctLinearFactors => self
                .has_distinct_linear_factors
                .get_or_init(|| f.has_distinct_linear_factors(p)),
            Question::HasZeroAsOnlyRoot => self
                .has_zero_as_only_root
                .get_or_init(|| f.has_zero_as_only_root(p)),
        }
    }
}
