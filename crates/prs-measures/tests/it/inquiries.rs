//! One answer for several inputs.

use prs_measures::refutation::{AnyWitness, Hearing, Inquiry, Refuter, Retrial};
use prs_measures::{Budget, Error, Sequence, Witness};

use crate::random;

/// It has p = 10^-33.113 on a sequence of period 7.
fn witness() -> [AnyWitness; 1] {
    [Witness::new(0, 1, 128, vec![0, 7]).unwrap().into()]
}

fn periodic(len: usize) -> Sequence {
    (0..len).map(|n| n % 7 < 3).collect()
}

fn inquire(alpha: f64, inputs: &[Sequence]) -> Inquiry<Retrial> {
    let refuter = Refuter::new().alpha(alpha).unwrap();
    let mut inquiry = Inquiry::new(&refuter, inputs.len());
    // Each is heard at the whole level, which must not lower the bar.
    for input in inputs {
        inquiry.push(refuter.retry(input, &witness()).unwrap());
    }
    inquiry
}

#[test]
fn the_best_of_ten_inputs_pays_the_factor_ten() {
    let mut inputs = Vec::from_iter((0..9).map(|seed| random(seed, 200)));
    inputs.insert(4, periodic(200));
    let inquiry = inquire(1e-32, &inputs);
    let (hearing, proof) = inquiry.proof().unwrap();
    assert_eq!((hearing, proof.log10_p()), (&inquiry.each()[4], -32.113));
    assert!(!inquiry.wants_joined());

    let stricter = inquire(1e-33, &inputs);
    assert!(stricter.each()[4].proof().is_some() && stricter.proof().is_none());
}

#[test]
fn short_inputs_have_no_answer_until_they_are_joined() {
    let mut inquiry = inquire(1e-9, &[periodic(70), periodic(70)]);
    assert!(inquiry.unanswered().len() == 2 && inquiry.wants_joined());
    inquiry.set_joined(Refuter::new().retry(&periodic(140), &witness()).unwrap());
    assert!(inquiry.unanswered().is_empty() && inquiry.proof().is_some());
}

#[test]
fn only_inputs_of_one_length_are_searched_together() {
    let refuter = Refuter::new().budget(Budget::work(1 << 32));
    let inquiry = |len: usize| {
        refuter
            .refute_each(&[random(1, 300), random(2, len)])
            .unwrap()
    };
    assert!(inquiry(300).proof().is_none());
    assert_eq!(inquiry(300).joined().unwrap().terms_read(), 600);
    assert!(inquiry(301).joined().is_none());
    assert_eq!(
        refuter.refute_each(&Vec::<Sequence>::new()),
        Err(Error::Empty)
    );
}
