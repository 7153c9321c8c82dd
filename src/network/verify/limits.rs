//! What a verdict may cost, and why there may be none.

/// Asked between small units of work. Once it says yes, it must keep saying so.
pub type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

/// What deciding may cost.
#[derive(Clone, Copy)]
pub struct Limits<'a> {
    /// The most bytes to hold.
    pub memory: u64,
    /// Asked between small units of work. Once it says yes, the question stays undecided.
    pub stop: &'a (dyn Fn() -> bool + Sync),
}

impl Limits<'_> {
    /// A limit on memory alone.
    pub fn new(memory: u64) -> Self {
        Self { memory, stop: &|| false }
    }
}

/// Why there is no verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Undecided {
    /// Every method would pass [`Limits::memory`].
    #[error("deciding takes more than the memory limit")]
    OutOfMemory,
    /// [`Limits::stop`] said yes.
    #[error("stopped before a verdict")]
    Stopped,
}

/// How far the work has come. The later steps can take far longer than the earlier ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    /// The comparators and cuts that the foremost method has passed.
    pub done: usize,
    /// How many there are.
    pub total: usize,
    /// The memory in use.
    pub bytes: u64,
    /// Whether the verdict is known, and this is the search for more to tell.
    pub decided: bool,
}
