//! The memory limit: its default, how much of it is in use, and how sizes are read and written.

use std::fs;
use std::path::Path;
use std::process::Command;

const MEMORY_IF_UNKNOWN: u64 = 4 << 30;

/// 80% of what the machine allows this process, in bytes: its memory, or less in a limited cgroup.
pub fn default_memory_limit() -> u64 {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let cgroup = cgroup_limit(Path::new("/sys/fs/cgroup"), &groups);
    physical_memory().unwrap_or(MEMORY_IF_UNKNOWN).min(cgroup.unwrap_or(u64::MAX)) / 5 * 4
}

/// The bytes that this process has in memory. Where the system does not tell that, it is the most
/// that the process has had, which errs on the safe side.
pub fn resident_memory() -> u64 {
    memory_stats::memory_stats().map_or_else(peak_memory, |stats| stats.physical_mem as u64)
}

fn peak_memory() -> u64 {
    // Safety: zeros are a valid `rusage`, and the call writes nothing else.
    let peak = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &raw mut usage);
        usage.ru_maxrss as u64
    };
    if cfg!(target_vendor = "apple") { peak } else { peak << 10 }
}

/// Linux has the figure in a file, and macOS and the BSDs tell it through `sysctl`.
fn physical_memory() -> Option<u64> {
    if let Ok(info) = fs::read_to_string("/proc/meminfo") {
        let total = info.lines().find_map(|line| line.strip_prefix("MemTotal:"))?;
        return Some(total.trim_end_matches("kB").trim().parse::<u64>().ok()? << 10);
    }
    ["hw.memsize", "hw.physmem"].into_iter().find_map(|name| {
        let output = Command::new("sysctl").args(["-n", name]).output().ok()?;
        String::from_utf8_lossy(&output.stdout).trim().parse().ok()
    })
}

/// The tightest limit on the listed groups and their ancestors, under either version of cgroups.
fn cgroup_limit(mount: &Path, groups: &str) -> Option<u64> {
    let limit_of = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => (mount.to_owned(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (mount.join("memory"), "memory.limit_in_bytes")
            }
            _ => return None,
        };
        Path::new(group.trim_start_matches('/'))
            .ancestors()
            .filter_map(|group| fs::read_to_string(root.join(group).join(file)).ok())
            .filter_map(|limit| limit.trim().parse().ok())
            .min()
    };
    groups.lines().filter_map(limit_of).min()
}

/// Reads a size such as `512M`, `1.5GiB` or `4 GB`. `G` and `GiB` are 2^30 bytes, and `GB` is 10^9.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let text = text.trim().to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = |prefix| "kmgt".find(prefix).map(|index| index as i32 + 1);
    let scale = match *unit.chars().collect::<Vec<_>>() {
        [] | ['b'] => Some(1.0),
        [prefix] | [prefix, 'i'] | [prefix, 'i', 'b'] => power(prefix).map(|p| 1024_f64.powi(p)),
        [prefix, 'b'] => power(prefix).map(|p| 1000_f64.powi(p)),
        _ => None,
    };
    match (number.trim().parse::<f64>(), scale) {
        (Ok(number), Some(scale)) if number * scale >= 1.0 => Ok((number * scale) as u64),
        _ => Err("expected a size such as 512M, 4G or 1.5GiB".into()),
    }
}

/// Writes a size for people, in binary units.
pub fn format_size(bytes: u64) -> String {
    match (bytes.max(1).ilog2() / 10).min(4) {
        0 => format!("{bytes} bytes"),
        power => {
            let amount = format!("{:.1}", bytes as f64 / (1_u64 << (10 * power)) as f64);
            let unit = ["KiB", "MiB", "GiB", "TiB"][power as usize - 1];
            format!("{} {unit}", amount.trim_end_matches(".0"))
        }
    }
}

/// Writes a count for people, as in `1,234,567`.
pub fn format_count(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", format_count(count / 1000), count % 1000),
    }
}

/// Starts to fetch a word into the cache. It changes nothing but the time.
#[inline(always)]
pub fn prefetch(_word: &u64) {
    #[cfg(target_arch = "x86_64")]
    // Safety: every x86-64 CPU has the instruction, and it reads nothing.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(_word).cast());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_and_written() {
        assert_eq!(parse_size("512M"), Ok(512 << 20));
        assert_eq!(parse_size("1.5 GiB"), Ok(3 << 29));
        assert_eq!(parse_size("4gb"), Ok(4_000_000_000));
        assert_eq!(parse_size("1000"), Ok(1000));
        for wrong in ["", "G", "0", "-1G", "1,5G", "4X", "nan", "inf", "1e9", "4é"] {
            assert!(parse_size(wrong).is_err(), "{wrong}");
        }
        assert_eq!([1000, 1 << 20, 3 << 29].map(format_size), ["1000 bytes", "1 MiB", "1.5 GiB"]);
    }

    #[test]
    fn counts_are_grouped() {
        assert_eq!([999, 1000, 12_003_045].map(format_count), ["999", "1,000", "12,003,045"]);
    }

    #[test]
    fn both_measures_of_memory_see_what_is_held() {
        let held = std::hint::black_box(vec![1_u8; 32 << 20]);
        for measure in [resident_memory(), peak_memory()] {
            assert!((held.len() as u64..1 << 36).contains(&measure), "{measure}");
        }
    }

    #[test]
    fn the_tightest_cgroup_counts() {
        let mount = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("job/memory.max", "3000\n"),
            ("job/step/memory.max", "max\n"),
            ("memory/memory.limit_in_bytes", "2000\n"),
        ] {
            let path = mount.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, limit).unwrap();
        }
        assert_eq!(cgroup_limit(mount.path(), "0::/job/step\n"), Some(3000));
        assert_eq!(cgroup_limit(mount.path(), "3:cpu:/job\n4:memory:/unseen\n"), Some(2000));
        assert_eq!(cgroup_limit(mount.path(), "0::/\n"), None);
    }
}
