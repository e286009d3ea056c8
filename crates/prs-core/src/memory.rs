//! Asks for memory before it is needed, because a failed allocation aborts the process.

/// Smaller requests are not tried, as they are many. They live on the spare bytes.
const LEAST_TRIED_BYTES: usize = 1 << 20;

/// What must be left after a large allocation, for the small ones around it.
const SPARE_BYTES: usize = 1 << 24;

/// Whether the allocator grants `bytes` more at this moment, with some to spare. No page is touched.
pub fn is_available(bytes: usize) -> bool {
    if bytes < LEAST_TRIED_BYTES {
        return true;
    }
    let mut trial = Vec::<u8>::new();
    let is_granted = trial
        .try_reserve_exact(bytes.saturating_add(SPARE_BYTES))
        .is_ok();
    // An allocation that nobody sees may be optimised away, and would then always succeed.
    std::hint::black_box(&trial);
    is_granted
}
