//! What the search remembers, how much of it fits, and how it is saved.

mod at_hand;
mod knowledge;
mod memo;
mod saved;
mod shares;

pub use self::at_hand::{AtHand, capacity};
pub use self::knowledge::{Ceilings, Knowledge, Shelves};
pub use self::memo::{Entry, Known, Memo, UNBOUNDED};
pub use self::saved::{Extent, Saver};
pub use self::shares::{Allowance, Shares};
