//! Turning signals into a request to stop.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};

use super::Error;

/// A flag that SIGINT, SIGTERM and SIGHUP set from now on. Under `nohup`, SIGHUP stays ignored.
pub fn catch() -> Result<Arc<AtomicBool>, Error> {
    let flag: Arc<AtomicBool> = Arc::default();
    let hangup: Option<i32> = Some(SIGHUP).filter(|&signal| !is_ignored(signal));
    [SIGINT, SIGTERM].into_iter().chain(hangup).try_for_each(|signal| register(signal, &flag))?;
    Ok(flag)
}

/// Makes a write past the limit on file size fail as on a full disk, and not end the process.
pub fn survive_the_limit_on_files() -> Result<(), Error> {
    register(SIGXFSZ, &Arc::default())
}

fn register(signal: i32, flag: &Arc<AtomicBool>) -> Result<(), Error> {
    let registered = signal_hook::flag::register(signal, Arc::clone(flag));
    registered.map(drop).map_err(|error| Error::new(format!("cannot catch signals: {error}")))
}

fn is_ignored(signal: i32) -> bool {
    // Safety: zeros are a valid `sigaction`, and with no new action the call only writes to it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}
