//! Multiplies shifted copies of a relation until the product has a given order.
//!
//! A term that stands twice in a product cancels, so overlaps of different sizes give different orders.

use crate::product::multiply_lags;

/// Relations and orders past this are only used as they are.
const MAX_ORDER: usize = 256;

/// Each order is extended this many times on average, at most.
const VISITS_PER_ORDER: usize = 8;

/// Only this many first lags of each factor are tried for cancelling.
const CANCELLED_LAGS: usize = 8;

/// A product of shifted copies of `relation` that has `order` lags and a short span.
pub(super) fn with_order(relation: &[usize], order: usize) -> Option<Vec<usize>> {
    if relation.len() == order {
        return Some(relation.to_vec());
    }
    if relation.is_empty() || relation.len().max(order) > MAX_ORDER {
        return None;
    }
    // For each order, the product with the least span so far.
    let mut shortest: Vec<Option<Vec<usize>>> = vec![None; order + relation.len() + 1];
    shortest[relation.len()] = Some(relation.to_vec());
    let mut pending = std::collections::VecDeque::from([relation.len()]);
    for _ in 0..VISITS_PER_ORDER * shortest.len() {
        let Some(size) = pending.pop_front() else {
            break;
        };
        let lags = shortest[size].clone()?;
        // Shifts that cancel a lag, and a few that need not.
        let cancelling = lags.iter().take(CANCELLED_LAGS).flat_map(|&lag| {
            relation
                .iter()
                .take(CANCELLED_LAGS)
                .map(move |&tap| (tap, lag))
        });
        for (own_shift, shift) in cancelling.chain((1..=size + 1).map(|shift| (0, shift))) {
            let product = multiply_lags(&lags, own_shift, relation, shift);
            let Some(slot) = shortest
                .get_mut(product.len())
                .filter(|_| !product.is_empty())
            else {
                continue;
            };
            if slot
                .as_ref()
                .is_none_or(|known| product.last() < known.last())
            {
                if !pending.contains(&product.len()) {
                    pending.push_back(product.len());
                }
                *slot = Some(product);
            }
        }
    }
    shortest.swap_remove(order)
}
