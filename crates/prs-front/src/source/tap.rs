//! An open file or a generator of the caller's.

use std::io::Read;
use std::sync::Arc;

/// It has no size and no start to go back to, and is read only as far as it is needed.
#[derive(Clone)]
pub struct Tap {
    /// What reports call it.
    pub name: String,
    pub open: Arc<dyn Fn() -> Box<dyn Read + Send> + Send + Sync>,
}
