//! Turning signals into a request to stop.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

use super::Error;

/// A flag that SIGINT and SIGTERM set from now on.
pub fn catch() -> Result<Arc<AtomicBool>, Error> {
    let signal = Arc::new(AtomicBool::new(false));
    // With SIGXFSZ caught, a write past the limit on file size fails as on a full disk.
    for (number, flag) in [(SIGINT, &signal), (SIGTERM, &signal), (SIGXFSZ, &Arc::default())] {
        signal_hook::flag::register(number, Arc::clone(flag))
            .map_err(|error| Error::new(format!("cannot catch signals: {error}")))?;
    }
    Ok(signal)
}
