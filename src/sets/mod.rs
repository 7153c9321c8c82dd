//! Sets of 0/1 vectors, as the searches use them.
