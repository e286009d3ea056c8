//! Constructions of one's own.

use std::panic::{RefUnwindSafe, UnwindSafe};

use prs_constructions::{
    BigUint, Cancel, Construction, Definition, Error, Prime, Recipe, RecipeError, Rule, Sign,
};

struct Symbols(Prime);

impl Rule for Symbols {
    fn name(&self) -> String {
        "symbols".to_owned()
    }

    fn term(&self, n: &BigUint) -> Sign {
        Sign::try_from(self.0.legendre_symbol(n * n + 1u8)).unwrap_or(Sign::Plus)
    }

    fn prime(&self) -> Option<Prime> {
        Some(self.0.clone())
    }

    fn degree(&self) -> Option<usize> {
        Some(2)
    }
}

#[test]
fn a_rule_gives_the_terms_of_the_construction_that_it_copies() {
    for text in ["5", "10009", "2^61 - 1", "2^127 - 1"] {
        let prime: Prime = text.parse().unwrap();
        let own = Construction::from_rule(Symbols(prime.clone())).unwrap();
        let ours = Construction::legendre("x^2 + 1".parse().unwrap(), prime.clone()).unwrap();
        for (start, len) in [(0, 0), (0, 9001), (u128::MAX - 70, 130)] {
            assert_eq!(own.window(start, len), ours.window(start, len), "{text}");
        }
        assert_eq!(
            (own.prime(), own.degree(), own.period(), own.first_index()),
            (
                ours.prime(),
                ours.degree(),
                ours.period(),
                ours.first_index()
            )
        );
    }
    let two = Prime::new(2).unwrap();
    assert_eq!([-1, 0, 1, 2].map(|n| two.legendre_symbol(n)), [1, 0, 1, 0]);
}

#[test]
fn no_term_is_made_up_past_the_indices() {
    let listed = Construction::from_terms("listed", None, "++-+-".parse().unwrap()).unwrap();
    assert_eq!(listed.sequence().unwrap().to_string(), "++-+-");
    for (start, len) in [(0, 2), (1, 6), (6, 1)] {
        let refusal = listed.window(start, len).unwrap_err().to_string();
        assert_eq!(refusal, "the construction has terms only for n from 1 to 5");
    }
    let blocks = listed.blocks(1, 2).unwrap().map(|block| block.to_string());
    assert!(blocks.eq(["++", "-+"]));

    let odd = Construction::from_fn("odd", None, |n| n % 2 == 1).unwrap();
    assert_eq!(odd.window(u64::MAX - 1, 2).unwrap().to_string(), "-+");
    assert!(matches!(
        odd.window(u64::MAX, 2),
        Err(Error::OutsideIndices { .. })
    ));
    assert_eq!(odd.sequence(), Err(Error::Endless));
}

#[test]
fn a_slow_closure_is_cancelled_after_one_term() {
    let cancel = Cancel::new();
    let flag = cancel.clone();
    let once = move |n: u64| {
        assert_eq!(n, 1);
        flag.cancel();
        true
    };
    let own = Construction::from_fn("once", None, once).unwrap();
    assert_eq!(
        own.cancellable_window(1, 1000, &cancel),
        Err(Error::Cancelled)
    );
}

#[test]
fn it_is_known_by_its_closure_and_named_by_its_recipe() {
    fn has_every_trait<T: Clone + Eq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    has_every_trait::<(Construction, Definition)>();

    let [first, second] = [2, 3].map(|step| {
        Construction::from_fn("steps", Prime::new(7).unwrap(), move |n| n % step == 0).unwrap()
    });
    assert_eq!(first, first.clone());
    assert_ne!(first, second);
    assert_eq!(
        format!("{first:#?}"),
        "Construction(own; name = steps mod 7)"
    );
    let recipe: Recipe = first.recipe().to_string().parse().unwrap();
    assert_eq!(recipe.build(), Err(RecipeError::Own));
    assert_eq!(
        Construction::from_fn(" ", None, |_| true),
        Err(Error::Nameless)
    );
}
