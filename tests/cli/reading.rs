//! Reading networks as people keep them.
