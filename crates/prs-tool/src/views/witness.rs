//! Witnesses, as a line of text and as JSON.

use prs_bounds::Sign;
use prs_bounds::prs_measures::{CrossWitness, Distances, Evidence, Specification, Witness};
use serde_json::{Value, json};

/// Text shows at most this much of a witness.
const SHOWN_BYTES: usize = 52;

/// Spreadsheets take no more than 32767 characters in a cell.
pub(crate) const CELL_BYTES: usize = 32_000;

pub(crate) enum Attained {
    InOne(Evidence),
    Cross(CrossWitness),
    Unmet(Specification),
    Closest(Distances),
}

impl Attained {
    pub(crate) fn sum(witness: &Witness) -> Self {
        Self::InOne(Evidence::Sum(witness.clone()))
    }

    fn text(&self) -> String {
        match self {
            Self::InOne(evidence) => evidence.to_string(),
            Self::Cross(witness) => witness.to_string(),
            Self::Unmet(specification) => specification.to_string(),
            Self::Closest(distances) => distances.to_string(),
        }
    }

    pub(crate) fn brief(&self) -> String {
        within(self.text(), SHOWN_BYTES)
    }

    pub(crate) fn cell(&self) -> String {
        within(self.text(), CELL_BYTES)
    }

    pub(crate) fn json(&self) -> Value {
        match self {
            Self::InOne(Evidence::Sum(sum)) => sum_json(sum),
            Self::InOne(Evidence::Pattern(found)) => {
                json!({
                    "pattern": format!("{:b}", found.pattern),
                    "positions": found.positions,
                    "count": found.count,
                })
            }
            Self::InOne(Evidence::Recurrence(recurrence)) => json!({ "taps": recurrence.taps() }),
            Self::InOne(Evidence::Mirror(mirror)) => {
                json!({ "left": mirror.left, "right": mirror.right })
            }
            Self::InOne(Evidence::Annihilator(polynomial)) => {
                json!({ "monomials": polynomial.monomials() })
            }
            Self::InOne(other) => json!({ "text": other.to_string() }),
            Self::Cross(witness) => json!({ "factors": witness.factors, "terms": witness.terms }),
            Self::Unmet(specification) => {
                let term = |&(position, sign): &(usize, Sign)| json!([position, sign.value()]);
                json!({ "unmet": specification.terms.iter().map(term).collect::<Value>() })
            }
            Self::Closest(distances) => json!({ "members": distances.closest }),
        }
    }
}

/// A long list is cut after a whole item. JSON always has all of it.
pub(crate) fn within(text: String, bytes: usize) -> String {
    match text
        .get(..bytes - 20)
        .and_then(|head| head.rfind(';'))
        .filter(|_| text.len() > bytes)
    {
        Some(end) => format!(
            "{};... ({} more)",
            &text[..end],
            text[end..].matches(';').count()
        ),
        None => text,
    }
}

pub(crate) fn sum_json(sum: &Witness) -> Value {
    json!({
        "start": sum.start(),
        "step": sum.step(),
        "terms": sum.terms(),
        "lags": sum.lags(),
    })
}
