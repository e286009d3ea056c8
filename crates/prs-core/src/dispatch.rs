//! Runs a kernel on a [`CpuLevel`](crate::CpuLevel).
//!
//! `with_cpu!(cpu, simd => body)` compiles `body` once for each level, with the vector token of
//! `fearless_simd` bound to `simd`, and runs the best copy that `cpu` and the machine allow. Only
//! what is inlined into `body` takes on the level. Every copy costs build time, so a body should
//! hold the hot loop and nothing else.

pub use self::target::*;

#[cfg(all(target_arch = "x86_64", not(prs_portable)))]
mod target {
    use fearless_simd::{Avx2, Avx512, Level, Simd, Sse2};

    use crate::CpuLevel;

    /// The proof that the machine has a level.
    ///
    /// `fearless_simd` knows more levels than these, and its own dispatch would compile a copy for each.
    #[derive(Clone, Copy, Debug)]
    pub enum Token {
        /// For [`CpuLevel::Portable`].
        Portable(Sse2),
        /// For [`CpuLevel::Avx2`].
        Avx2(Avx2),
        /// For [`CpuLevel::Avx512`].
        Avx512(Avx512),
    }

    /// The token of the best level of this machine that is at most `limit`.
    #[inline]
    pub fn token(limit: CpuLevel) -> Token {
        let best = Level::new();
        if let Some(token) = best.as_avx512().filter(|_| limit >= CpuLevel::Avx512) {
            return Token::Avx512(token);
        }
        if let Some(token) = best.as_avx2().filter(|_| limit >= CpuLevel::Avx2) {
            return Token::Avx2(token);
        }
        Token::Portable(best.as_sse2().expect("every x86-64 processor has SSE2"))
    }

    /// The best level of this machine that is at most `limit`.
    #[inline]
    pub fn usable_level(limit: CpuLevel) -> CpuLevel {
        match token(limit) {
            Token::Portable(_) => CpuLevel::Portable,
            Token::Avx2(_) => CpuLevel::Avx2,
            Token::Avx512(_) => CpuLevel::Avx512,
        }
    }

    /// Calls `kernel` with the instructions of `simd` enabled.
    #[inline(always)]
    pub fn vectorize<S: Simd, R>(simd: S, kernel: impl FnOnce(S) -> R) -> R {
        simd.vectorize(
            #[inline(always)]
            || kernel(simd),
        )
    }

    /// See the documentation of the module `dispatch`.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! with_cpu {
        ($cpu:expr, $simd:pat_param => $body:expr) => {
            match $crate::internal::token($cpu) {
                $crate::internal::Token::Portable(token) => $crate::internal::vectorize(
                    token,
                    #[inline(always)]
                    |$simd| $body,
                ),
                $crate::internal::Token::Avx2(token) => $crate::internal::vectorize(
                    token,
                    #[inline(always)]
                    |$simd| $body,
                ),
                $crate::internal::Token::Avx512(token) => $crate::internal::vectorize(
                    token,
                    #[inline(always)]
                    |$simd| $body,
                ),
            }
        };
    }
}

#[cfg(not(all(target_arch = "x86_64", not(prs_portable))))]
mod target {
    pub use fearless_simd::{Level, dispatch};

    use crate::CpuLevel;

    /// The best level of this machine that is at most `limit`.
    #[inline]
    pub fn usable_level(limit: CpuLevel) -> CpuLevel {
        limit.min(CpuLevel::Portable)
    }

    /// See the documentation of the module `dispatch`.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! with_cpu {
        ($cpu:expr, $simd:pat_param => $body:expr) => {{
            let _: $crate::CpuLevel = $cpu;
            $crate::internal::dispatch!($crate::internal::Level::baseline(), $simd => $body)
        }};
    }
}
