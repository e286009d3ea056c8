//! The parameters of a construction.

use prs_bounds::prs_constructions::Definition;
use prs_bounds::{BigUint, Construction};
use serde_json::{Value, json};

use crate::source::Modular;

/// Parts and checkpoints know a construction by this text.
pub fn json(construction: &Construction) -> Value {
    match construction.definition() {
        Definition::Legendre { polynomial, prime } | Definition::Inverse { polynomial, prime } => {
            let is_legendre = matches!(construction.definition(), Definition::Legendre { .. });
            let kind = if is_legendre { "legendre" } else { "inverse" };
            json!({
                "kind": kind,
                "polynomial": polynomial.to_string(),
                "prime": prime.to_string(),
            })
        }
        Definition::Elliptic {
            function,
            curve,
            point,
        } => json!({
            "kind": "elliptic",
            "function": function.to_string(),
            "prime": curve.prime().to_string(),
            "curve": [curve.a().to_string(), curve.b().to_string()],
            "point": [point.x().to_string(), point.y().to_string()],
        }),
        Definition::Periodic { pattern } => {
            json!({ "kind": "periodic", "pattern": format!("{pattern:b}") })
        }
        Definition::Lfsr { polynomial, state } => {
            json!({
                "kind": "lfsr",
                "polynomial": polynomial.to_string(),
                "state": format!("{state:b}"),
            })
        }
        Definition::ThueMorse => json!({ "kind": "thue-morse" }),
        Definition::RudinShapiro => json!({ "kind": "rudin-shapiro" }),
        _ => json!({ "kind": construction.to_string() }),
    }
}

/// The same, without a prime.
pub fn modular_json(modular: &Modular) -> Value {
    match modular {
        Modular::Legendre(polynomial) => {
            json!({ "kind": "legendre", "polynomial": polynomial.to_string() })
        }
        Modular::Inverse(polynomial) => {
            json!({ "kind": "inverse", "polynomial": polynomial.to_string() })
        }
        Modular::Elliptic {
            function,
            curve: (a, b),
            point,
        } => json!({
            "kind": "elliptic",
            "function": function.to_string(),
            "curve": [a.to_string(), b.to_string()],
            "point": [point.x().to_string(), point.y().to_string()],
        }),
    }
}

/// p, for the constructions that repeat after p terms.
pub fn modulus_as_period(construction: &Construction) -> Option<&BigUint> {
    match construction.definition() {
        Definition::Legendre { prime, .. } | Definition::Inverse { prime, .. } => {
            Some(prime.value())
        }
        _ => None,
    }
}

/// The degree k of the theorems.
pub fn degree(construction: &Construction) -> Option<usize> {
    match construction.definition() {
        Definition::Legendre { polynomial, prime } | Definition::Inverse { polynomial, prime } => {
            polynomial.degree(prime)
        }
        Definition::Elliptic {
            function, curve, ..
        } => function.degree(curve),
        _ => None,
    }
}
