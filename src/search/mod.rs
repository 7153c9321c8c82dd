//! The untrusted searches.
