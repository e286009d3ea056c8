//! Asks for memory before it is needed, because a failed allocation aborts the process.

/// Smaller requests are not tried: if they fail, so does everything else.
const LEAST_TRIED_BYTES: usize = 1 << 22;

/// Whether the allocator grants `bytes` more at this moment. No page is touched.
pub fn is_available(bytes: usize) -> bool {
    if bytes < LEAST_TRIED_BYTES {
        return true;
    }
    let mut trial = Vec::<u8>::new();
    let is_granted = trial.try_reserve_exact(bytes).is_ok();
    // An allocation that nobody sees may be optimised away, and would then always succeed.
    std::hint::black_box(&trial);
    is_granted
}
