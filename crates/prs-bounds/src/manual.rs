//! The Rust examples of README.md and of the manual are tests.

#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;

#[doc = include_str!("../../../docs/test-a-generator.md")]
struct TestAGenerator;

#[doc = include_str!("../../../docs/study-a-construction.md")]
struct StudyAConstruction;
