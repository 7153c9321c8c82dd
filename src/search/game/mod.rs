//! The search of the two-value game.
