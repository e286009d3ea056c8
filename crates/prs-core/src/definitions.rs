//! The table from the names of measures, tests or theorems to their definitions.

/// Makes the method `definition` of an enum from the arms of its match, and the list `variants` from the
/// patterns of the same arms. So a variant that the list would lack does not compile.
///
/// `variants` takes the order that the patterns bind, if they have one.
#[doc(hidden)]
#[macro_export]
macro_rules! definitions {
    (
        fn variants($($order:ident)?);
        fn definition -> $type:ty { $($variant:ident $(($bound:ident))? => $definition:expr,)* }
    ) => {
        pub(crate) fn definition(self) -> $type {
            match self {
                $(Self::$variant $(($bound))? => $definition,)*
            }
        }

        const fn variants($($order: usize)?) -> [Self; [$(stringify!($variant)),*].len()] {
            [$(Self::$variant $(($bound))?),*]
        }
    };
}
