//! A way to end searches from outside, since one without a budget can take any time.

use std::panic::RefUnwindSafe;
use std::sync::Arc;

/// A question that a search asks every few milliseconds, or more often. At a yes, it ends as if
/// its budget were used up.
#[derive(Clone, Default)]
pub(crate) struct Interrupt(pub Option<Arc<dyn Fn() -> bool + Send + Sync + RefUnwindSafe>>);

impl Interrupt {
    #[inline]
    pub fn is_raised(&self) -> bool {
        self.0.as_ref().is_some_and(|is_raised| is_raised())
    }
}
