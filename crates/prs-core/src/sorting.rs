//! A stable sort that is compiled once. Each use of the standard one adds a copy that takes about half
//! a second to optimise, which only a hot loop repays.

use std::cmp::Ordering;

/// As [`slice::sort_by`], for lists that are short or seldom sorted.
pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let partners = swaps(items.len(), &|left, right| {
        compare(&items[left], &items[right])
    });
    for (place, partner) in partners.into_iter().enumerate() {
        items.swap(place, partner);
    }
}

/// For each place in turn, the place that then holds its item.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources = Vec::from_iter(0..len);
    sources.sort_by(|&left, &right| compare(left, right));
    for place in 0..len {
        // An item from an earlier place has been swapped away.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_is_the_standard_stable_sort() {
        for len in 0..200usize {
            let mut own =
                Vec::from_iter((0..len).map(|place| (place.pow(3) * len % 211 % 17, place)));
            let mut standard = own.clone();
            super::sort_by(&mut own, |left, right| left.0.cmp(&right.0));
            standard.sort();
            assert_eq!(own, standard);
        }
    }
}
