//! The only place that starts threads. Without the `rayon` feature all work runs on the caller's.

/// Applies `work` to each item, in any order, and returns the results in the order of the items.
pub fn map_all<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Send + Sync) -> Vec<R> {
    #[cfg(feature = "rayon")]
    if items.len() > 1 && thread_count() > 1 {
        let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
        let mut items: Vec<Option<T>> = items.into_iter().map(Some).collect();
        map_halves(&mut items, &mut results, &work);
        return results.into_iter().flatten().collect();
    }
    items.into_iter().map(work).collect()
}

/// Halves down to single items, so that a free thread can take any of them.
#[cfg(feature = "rayon")]
fn map_halves<T: Send, R: Send>(
    items: &mut [Option<T>],
    results: &mut [Option<R>],
    work: &(dyn Fn(T) -> R + Sync),
) {
    if let ([item], [result]) = (&mut *items, &mut *results) {
        *result = item.take().map(work);
        return;
    }
    let middle = items.len() / 2;
    let (first_items, last_items) = items.split_at_mut(middle);
    let (first_results, last_results) = results.split_at_mut(middle);
    run_both(
        &mut || map_halves(first_items, first_results, work),
        &mut || map_halves(last_items, last_results, work),
    );
}

/// Not generic, so that the scheduler is compiled once and not for every caller.
#[cfg(feature = "rayon")]
fn run_both(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    rayon_core::join(first, second);
}

/// Runs both closures, at the same time if a thread is free.
pub fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(feature = "rayon")]
    if thread_count() > 1 {
        return rayon_core::join(first, second);
    }
    (first(), second())
}

/// Like [`join`], but `here` stays on the caller's thread, so that it need not be `Send`.
pub fn beside<A, B: Send>(here: impl FnOnce() -> A, anywhere: impl FnOnce() -> B + Send) -> (A, B) {
    #[cfg(feature = "rayon")]
    if thread_count() > 1 {
        let mut of_anywhere = None;
        let of_here = rayon_core::in_place_scope(|scope| {
            scope.spawn(|_| of_anywhere = Some(anywhere()));
            here()
        });
        let of_anywhere = of_anywhere.expect("a scope waits for what it has spawned");
        return (of_here, of_anywhere);
    }
    (here(), anywhere())
}

/// The number of threads that share the work.
pub fn thread_count() -> usize {
    #[cfg(feature = "rayon")]
    return rayon_core::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}
