//! The arithmetic of enclosures, and the parser and the evaluator of claims.

use proptest::prelude::*;
use prs_bounds::ArithmeticError::{DivisionByZero, Logarithm, NegativeBase, TooLarge, Unsure};
use prs_bounds::strategy::seeded;
use prs_bounds::{
    BigInt, BigRational, Claim, Decision, Enclosure, Error, FormulaError, FormulaErrorKind as Kind,
    Relation, Sequence, Verdict,
};

/// N = 7, W = 4 and C2 = 6.
fn decided(text: &str) -> Result<Decision, FormulaError> {
    let sequence: Sequence = "+-+-+-+".parse().unwrap();
    text.parse::<Claim>()?
        .check(&sequence)
        .map_err(|error| match error {
            Error::Formula(fault) => fault,
            other => panic!("{other}"),
        })
}

fn value(expression: &str) -> Enclosure {
    decided(&format!("{expression} < 0")).unwrap().lhs.unwrap()
}

fn holds(range: &Enclosure, point: &Enclosure) -> bool {
    range.lower() <= point.upper() && point.lower() <= range.upper()
}

#[test]
fn what_is_rational_is_exact() {
    let cases = [
        ("1 + 2*3 - 4/8", "13/2"),
        ("8/4/2 + 8/4*2 - (1 - 2 - 3)", "9"),
        ("-2^2 + 2^3^2 + 2^-1 + (-2)^3 + 0^0", "1003/2"),
        ("0.1 + .2 + 2e4 + 15e-1 + 1E2 + 3.", "100524/5"),
        ("2W + 3(N - 1) - 2sqrt(W) + 2W^2 + -2C2", "42"),
        ("C₂ − C_2 · W × 2**2", "-90"),
        ("sqrt(4/9) + 8^(1/3) + 16^0.75 + 27^(-2/3)", "97/9"),
        ("log(1) + log2(1/8) + log2(2^60000)", "59997"),
        (
            "floor(-1/2) + floor(sqrt(N)) + floor(log2(N)) + floor(log(1000))",
            "9",
        ),
        ("min(W, N, 5) + max(1, C2, 2)", "10"),
        ("1^(10^100) + (-1)^(10^100 + 1) + 0^0.5", "0"),
        ("3^40000/3^39999", "3"),
    ];
    for (expression, expected) in cases {
        assert_eq!(
            value(expression)
                .exact()
                .map(ToString::to_string)
                .as_deref(),
            Some(expected),
            "{expression}"
        );
    }
}

/// To 45 digits, by Python's `decimal` at 80.
#[test]
fn what_is_irrational_is_enclosed_tightly() {
    let cases = [
        (
            "sqrt(2/3)",
            "8.16496580927726032732428024901963797321982494e-1",
        ),
        (
            "sqrt(2e-60)",
            "1.41421356237309504880168872420969807856967188e-30",
        ),
        (
            "log(22/7)",
            "1.14513230430300254837382295598012613826012226e+0",
        ),
        (
            "log2(10)",
            "3.32192809488736234787031942948939017586483139e+0",
        ),
        (
            "10007^(1/3)",
            "2.15493727420815226094303836946834825130581791e+1",
        ),
        (
            "2^sqrt(2)",
            "2.66514414269022518865029724987313984827421131e+0",
        ),
        (
            "0.3^-12.5001",
            "3.43586905402128811857155960165452233571831912e+6",
        ),
        (
            "(1 + 1/10^6)^(10^6)",
            "2.71828046931937688381979970845435639275164503e+0",
        ),
    ];
    for (expression, digits) in cases {
        let error = (value(expression) / value(digits) - 1).abs();
        assert!(error.to_f64()[1] < 1e-28, "{expression}");
        let near =
            value(digits) * Enclosure::between(value("1 - 1e-44"), value("1 + 1e-44")).unwrap();
        assert!(holds(&value(expression), &near), "{expression}");
    }
}

#[test]
fn a_close_call_is_refined_and_a_tie_is_never_guessed() {
    let cases = [
        ("sqrt(10^100 + 1) > 10^50", Verdict::Holds),
        ("sqrt(10^2000 + 1) <= 10^1000", Verdict::Violated),
        ("log(1 + 1e-400) < 1e-400", Verdict::Holds),
        ("(10^600 + 1)^(1/3) > 10^200", Verdict::Holds),
        ("1/(sqrt(10^100 + 1) - 10^50) > 10^50", Verdict::Holds),
        ("(1 + 1e-60)^1e60 < 2.7183", Verdict::Holds),
        ("W > 2^-(10^9)", Verdict::Holds),
        ("(7/5)^20000 + 2^-100000 > (7/5)^20000", Verdict::Undecided),
        ("W < 4", Verdict::Violated),
        ("W ≥ 4", Verdict::Holds),
        ("W > sqrt(16)", Verdict::Violated),
        ("sqrt(2)^2 <= 2", Verdict::Undecided),
        ("log(8) > 3*log(2)", Verdict::Undecided),
        ("1/(sqrt(2)^2 - 2) > 0", Verdict::Undecided),
        ("(-1)^(sqrt(2)^2) > 0", Verdict::Undecided),
    ];
    for (text, verdict) in cases {
        let decision = decided(text).unwrap();
        assert_eq!(decision.verdict, verdict, "{text}");
        assert_eq!(decision.remark.is_some(), verdict == Verdict::Undecided);
    }
}

#[test]
fn each_fault_has_its_column() {
    let unknown = |word: &str| Kind::UnknownName(word.to_owned());
    let cases = [
        ("", 1, Kind::MissingTerm),
        ("W <", 4, Kind::MissingTerm),
        ("W + * 2 < 1", 5, Kind::MissingTerm),
        ("W + 1", 6, Kind::Relation),
        ("W = 1", 3, Kind::Relation),
        ("1 < W < 9", 7, Kind::Relation),
        ("W << N", 4, Kind::MissingTerm),
        ("(W < 2)", 1, Kind::Bracket),
        ("W < (2", 5, Kind::Bracket),
        ("W < 2)", 6, Kind::Bracket),
        ("W < 1,000", 6, Kind::Character(',')),
        ("W < √N", 5, Kind::Character('√')),
        ("W(N) < 2", 2, Kind::MissingOperator),
        ("W < 1/2N", 8, Kind::MissingOperator),
        ("W < 2^2N", 8, Kind::MissingOperator),
        ("W < 1.2.3", 8, Kind::MissingOperator),
        ("W < 2E-1", 5, Kind::AmbiguousExponent),
        ("W < e^2", 5, unknown("e")),
        ("W2 < 1", 1, unknown("W2")),
        ("W < C", 5, unknown("C")),
        ("W < log N", 5, Kind::Arguments),
        ("W < log(N, 2)", 5, Kind::Arguments),
        ("W < max(N)", 5, Kind::Arguments),
        (
            "C0 < 1",
            1,
            Kind::Measure(prs_bounds::prs_measures::Error::ZeroOrder),
        ),
        ("W < sqrt(p)", 10, Kind::NoPrime),
        ("W < k", 5, Kind::NoDegree),
        ("W < 1/0", 6, Kind::Arithmetic(DivisionByZero)),
        ("W < 1/(W - 4)", 6, Kind::Arithmetic(DivisionByZero)),
        ("W < 0^-1", 6, Kind::Arithmetic(DivisionByZero)),
        ("W < log(N - 7)", 5, Kind::Arithmetic(Logarithm)),
        ("W < sqrt(W - N)", 5, Kind::Arithmetic(NegativeBase)),
        ("W < (-8)^(1/3)", 9, Kind::Arithmetic(NegativeBase)),
        ("W < 9^9^9^9", 8, Kind::Arithmetic(TooLarge)),
        ("W < N^N^N", 6, Kind::Arithmetic(TooLarge)),
        ("W < 2^60000*2^60000", 12, Kind::Arithmetic(TooLarge)),
        ("W < 1e99999999999", 5, Kind::Arithmetic(TooLarge)),
        (
            &format!("W < {}", "9".repeat(1_000_000)),
            5,
            Kind::Arithmetic(TooLarge),
        ),
        (
            &format!("W < {}1{}", "(".repeat(50_000), ")".repeat(50_000)),
            70,
            Kind::Nesting,
        ),
        (&format!("W < {}1", "-".repeat(50_000)), 70, Kind::Nesting),
        (&format!("W < {}1", "1^".repeat(50_000)), 135, Kind::Nesting),
        (
            &format!("W < {}1", "1+".repeat(50_000)),
            1004,
            Kind::TooLong,
        ),
    ];
    for (text, column, kind) in cases {
        let fault = decided(text).unwrap_err();
        assert_eq!((fault.column, fault.kind), (column, kind), "{text:.40}");
    }
}

#[test]
fn a_range_that_may_leave_the_domain_is_no_error_and_no_value() {
    let around_zero = Enclosure::between(-1, 1).unwrap();
    let results = [
        around_zero.sqrt(),
        around_zero.log(),
        around_zero.pow(-2),
        around_zero.root(3),
    ];
    assert_eq!(results, [const { Err(Unsure) }; 4]);
    assert_eq!(
        Enclosure::from(2).pow(Enclosure::between(1, 1 << 20).unwrap()),
        Err(Unsure)
    );
    assert_eq!(Enclosure::from(2).root(0), Err(DivisionByZero));
}

/// An expression with as few brackets as its meaning allows, and its value by plain rational arithmetic.
#[derive(Clone, Debug)]
struct Written {
    text: String,
    /// 0 for a sum, 1 for a product, 2 for a sign or a power, and 3 for an atom.
    binding: u8,
    value: Option<BigRational>,
}

impl Written {
    fn at_least(&self, binding: u8) -> String {
        if self.binding >= binding {
            self.text.clone()
        } else {
            format!("({})", self.text)
        }
    }
}

fn written() -> impl Strategy<Value = Written> {
    let atom = |text: String, value: BigRational| Written {
        text,
        binding: 3,
        value: Some(value),
    };
    let atoms = prop_oneof![
        (0..40i32).prop_map(move |tenths| atom(
            format!("{}.{}", tenths / 10, tenths % 10),
            BigRational::new(tenths.into(), 10.into())
        )),
        prop::sample::select(vec![("N", 7), ("W", 4), ("C2", 6)])
            .prop_map(move |(name, value)| atom(name.to_owned(), BigInt::from(value).into())),
    ];
    atoms.prop_recursive(5, 24, 2, |inner| {
        (inner.clone(), inner, 0..10, -2..=3).prop_map(|(left, right, operation, exponent)| {
            let zero = BigRational::default();
            let x = left.value.clone();
            let both = x.clone().zip(right.value.clone());
            let infix = |symbol: &str, binding| {
                format!(
                    "{}{symbol}{}",
                    left.at_least(binding),
                    right.at_least(binding + 1)
                )
            };
            let (text, binding, value) = match operation {
                0 => (infix(" + ", 0), 0, both.map(|(x, y)| x + y)),
                1 => (infix("-", 0), 0, both.map(|(x, y)| x - y)),
                2 => (infix("*", 1), 1, both.map(|(x, y)| x * y)),
                3 => (
                    infix(" /", 1),
                    1,
                    both.filter(|(_, y)| *y != zero).map(|(x, y)| x / y),
                ),
                4 => (format!("-{}", left.at_least(2)), 2, x.map(|x| -x)),
                5 => {
                    let power = x
                        .filter(|x| *x != zero || exponent >= 0)
                        .map(|x| x.pow(exponent));
                    (format!("{}^{exponent}", left.at_least(3)), 2, power)
                }
                6 => (format!("floor({})", left.text), 3, x.map(|x| x.floor())),
                7 => (
                    format!("min({},{})", left.text, right.text),
                    3,
                    both.map(|(x, y)| x.min(y)),
                ),
                8 => (
                    format!("max({}, {})", left.text, right.text),
                    3,
                    both.map(|(x, y)| x.max(y)),
                ),
                _ => (
                    format!("sqrt({}^2)", left.at_least(3)),
                    3,
                    x.map(|x| x.clone().max(-x)),
                ),
            };
            Written {
                text,
                binding,
                value,
            }
        })
    })
}

fn fraction() -> impl Strategy<Value = Enclosure> {
    (-300..300, 1..60).prop_map(|(above, below)| Enclosure::from(above) / below)
}

/// A range, and a point in it.
fn range_with_point() -> impl Strategy<Value = (Enclosure, Enclosure)> {
    (fraction(), 0..4, 0..4).prop_map(|(point, below, above)| {
        (
            Enclosure::between(&point - below, &point + above).unwrap(),
            point,
        )
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn claims_mean_what_plain_arithmetic_gives(lhs in written(), rhs in written(), which in 0..4usize) {
        let relation = ["<", "<=", ">", ">="][which];
        let result = decided(&format!("{} {relation} {}", lhs.text, rhs.text));
        let Some((x, y)) = lhs.value.zip(rhs.value) else {
            prop_assert_eq!(result.unwrap_err().kind, Kind::Arithmetic(DivisionByZero));
            return Ok(());
        };
        let decision = result?;
        let is_true = [x < y, x <= y, x > y, x >= y][which];
        prop_assert_eq!(decision.verdict, if is_true { Verdict::Holds } else { Verdict::Violated });
        prop_assert_eq!((decision.lhs, decision.rhs), (Some(x.into()), Some(y.into())));
        prop_assert!(is_true || !decision.vacuous);
    }

    #[test]
    fn any_text_is_a_claim_or_has_a_column(text in "([-+*/^(),.<>= 0-9eEWNp_₂é]|sqrt|log|min|C2){0,14}") {
        match decided(&text) {
            Ok(decision) => prop_assert_eq!(decided(&decision.claim)?.verdict, decision.verdict),
            Err(fault) => prop_assert!((1..=text.chars().count() + 1).contains(&fault.column)),
        }
    }

    #[test]
    fn a_power_of_a_root_holds_the_base((_, x) in range_with_point(), above in -9..9, below in 1..9) {
        let x = x.abs() + Enclosure::from(1) / 64;
        let power = x.pow(Enclosure::from(above) / below)?;
        prop_assert!(holds(&power.pow(below)?, &x.pow(above)?));
        prop_assert!(holds(&(power.log()? * below), &(x.log()? * above)));
        prop_assert!(holds(&Enclosure::from(2).pow(x.log2()?)?, &x));
        prop_assert!(holds(&x.sqrt()?, &x.root(2)?));
        let [lower, upper] = power.to_f64();
        let by_floats = x.to_f64()[0].powf(f64::from(above) / f64::from(below));
        prop_assert!((lower / by_floats - 1.0).abs() < 1e-13 && (upper / lower - 1.0).abs() < 1e-15);
    }

    #[test]
    fn the_result_for_a_range_holds_that_for_each_point((range, point) in range_with_point(), (exponents, exponent) in range_with_point()) {
        let pairs = [
            (range.sqrt(), point.sqrt()),
            (range.log(), point.log()),
            (range.log2(), point.log2()),
            (range.pow(&exponents), point.pow(&exponent)),
            (range.pow(exponent.floor()), point.pow(exponent.floor())),
        ];
        for pair in pairs {
            match pair {
                (Ok(of_range), at_point) => prop_assert!(holds(&of_range, &at_point?)),
                (Err(Unsure), _) => {}
                (Err(fault), at_point) => prop_assert_eq!(at_point, Err(fault)),
            }
        }
        for relation in [Relation::Below, Relation::AtMost, Relation::AtLeast, Relation::Above] {
            let of_ranges = relation.decide(&range, &exponents);
            prop_assert!(of_ranges.is_none() || of_ranges == relation.decide(&point, &exponent));
        }
    }
}
