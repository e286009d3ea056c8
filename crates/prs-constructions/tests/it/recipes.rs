//! Constructions by their recipes.

use prs_constructions::{Construction, Error, Letters, Recipe, RecipeError};

use crate::prime;

/// One of each kind, and its stored form. Parts of released versions hold that text.
const SAMPLES: [(&str, &str); 7] = [
    (
        "legendre; polynomial = x*(x+1); prime = 10^2+1",
        r#"{"kind":"legendre","polynomial":"x^2 + x","prime":"101"}"#,
    ),
    (
        "inverse; prime = 7; polynomial = x; factors = 2,3",
        r#"{"kind":"inverse","polynomial":"x","prime":"7"}"#,
    ),
    (
        "elliptic; function = y; prime = 101; curve = (-100,1); point = 0,1; order = 105",
        r#"{"kind":"elliptic","function":"y","prime":"101","curve":["1","1"],"point":["0","1"]}"#,
    ),
    ("thue-morse", r#"{"kind":"thue-morse"}"#),
    ("rudin-shapiro", r#"{"kind":"rudin-shapiro"}"#),
    (
        "periodic; pattern = +--",
        r#"{"kind":"periodic","pattern":"100"}"#,
    ),
    (
        "lfsr; polynomial = x^3+x+1",
        r#"{"kind":"lfsr","polynomial":"x^3 + x + 1","state":"111"}"#,
    ),
];

fn recipe(text: &str) -> Recipe {
    text.parse().unwrap()
}

fn fault(text: &str) -> RecipeError {
    text.parse()
        .and_then(|recipe: Recipe| recipe.build())
        .unwrap_err()
}

#[test]
fn every_kind_reads_back_from_its_text_and_its_stored_form() {
    for (text, stored) in SAMPLES {
        let typed = recipe(text);
        let construction = typed.build().unwrap();
        assert_eq!(
            serde_json::to_string(&construction.recipe()).unwrap(),
            stored
        );
        for own in [typed, construction.recipe()] {
            assert_eq!(recipe(&own.to_string()), own);
            let restored: Recipe =
                serde_json::from_str(&serde_json::to_string(&own).unwrap()).unwrap();
            assert_eq!(restored, own);
            assert_eq!(
                restored.build().unwrap().window(0, 40),
                construction.window(0, 40)
            );
        }
    }
    let kinds = SAMPLES.map(|(text, _)| recipe(text).kind()).join(", ");
    assert!(
        fault("none")
            .to_string()
            .ends_with(&format!("they are {kinds}"))
    );
}

#[test]
fn one_recipe_serves_every_prime() {
    let legendre = recipe("legendre; polynomial = x^2+1; prime = 7");
    let expected = Construction::legendre("x^2+1".parse().unwrap(), prime(11));
    assert_eq!(legendre.at(&prime(11)).ok(), expected.ok());
    assert_eq!(
        legendre.at(&prime(2)),
        Err(Error::SmallPrime { least: 3 }.into())
    );
    assert!(recipe("thue-morse").at(&prime(7)).is_err());
}

#[test]
fn letters_are_replaced_all_at_once() {
    let member = |text: &str, letters: Letters| recipe(text).replacing(&letters).to_string();
    let two = Letters::new().number('i', -2).text('j', "x+1");
    assert_eq!(
        member("inverse; polynomial = i^2*j", two),
        "inverse; polynomial = 4x + 4"
    );
    // The state fills a register whose degree is a letter too.
    let register = Letters::new().number('s', 2).number('d', 4);
    assert_eq!(
        member("lfsr; polynomial = x^d+1; state = s", register),
        "lfsr; polynomial = x^4 + 1; state = 0010"
    );
    assert_eq!(
        member("periodic; pattern = 0i", Letters::new().number('i', 5)),
        "periodic; pattern = 0101"
    );
    let chained = Letters::new().text('i', "j").number('j', 1);
    assert!(
        recipe("legendre; polynomial = x+i")
            .replacing(&chained)
            .validate()
            .is_err()
    );
}

#[test]
fn each_fault_names_its_parameter() {
    for (text, message) in [
        ("legendre; prime = 7", "the construction needs a polynomial"),
        ("legendre; polynomial = x", "the construction needs a prime"),
        ("legendre; polynomial = x; prime = 9", "9 is not prime"),
        (
            "legendre; polynomial = x+i; prime = 7",
            "cannot parse the polynomial: ",
        ),
        (
            "legendre; polynomial = x; prime = 7; prime = 11",
            "the prime is given twice",
        ),
        (
            "legendre; polynomial = x; prime",
            "cannot parse the prime: ",
        ),
        (
            "elliptic; function = y; prime = 7; curve = 1",
            "the curve takes two numbers",
        ),
        (
            "thue-morse; state = 1",
            "thue-morse has no parameter \"state\"",
        ),
        ("", "\"\" is not a construction"),
    ] {
        assert!(
            fault(text).to_string().starts_with(message),
            "{}",
            fault(text)
        );
    }
    for stored in [
        "{}",
        r#"{"kind":"lfsr","seed":"1"}"#,
        r#"{"kind":"lfsr","state":1}"#,
    ] {
        assert!(serde_json::from_str::<Recipe>(stored).is_err(), "{stored}");
    }
}
