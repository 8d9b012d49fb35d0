//! What a living process and its descendants use, read from Linux's `/proc`.
//!
//! Watching resident memory, where a limit on address space would make allocations fail, is what
//! tells a memout from a crash. Without `/proc` the readings are 0, and a run is judged at its end.

use std::fs;

use super::sys;

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub cpu_us: u64,
    pub peak_kib: u64,
}

impl Usage {
    pub fn max(self, other: Usage) -> Usage {
        Usage { cpu_us: self.cpu_us.max(other.cpu_us), peak_kib: self.peak_kib.max(other.peak_kib) }
    }
}

pub fn sample(root: u32) -> Usage {
    let (ticks_per_second, kib_per_page) = sys::proc_units();
    let mut usage = Usage::default();
    let mut pending = vec![root];
    while let Some(id) = pending.pop() {
        // A process may end at any moment, and then counts for nothing.
        let read = |name: &str| fs::read(format!("/proc/{id}/{name}")).unwrap_or_default();
        if let Some((ticks, pages)) = parse_stat(&String::from_utf8_lossy(&read("stat"))) {
            usage.cpu_us += ticks * 1_000_000 / ticks_per_second;
            usage.peak_kib += pages * kib_per_page;
        }
        let children = read(&format!("task/{id}/children"));
        let children = String::from_utf8_lossy(&children);
        pending.extend(children.split_whitespace().filter_map(|id| id.parse::<u32>().ok()));
    }
    usage
}

/// CPU ticks, with those of reaped children, and resident pages.
fn parse_stat(stat: &str) -> Option<(u64, u64)> {
    // Field 2 is a name in parentheses, which may hold anything. Numbers are those of proc(5).
    let fields = Vec::from_iter(stat.rsplit_once(')')?.1.split_whitespace());
    let field = |number: usize| fields.get(number - 3)?.parse::<u64>().ok();
    Some(((14..=17).map(field).sum::<Option<u64>>()?, field(24)?))
}

#[test]
fn a_name_cannot_shift_the_fields() {
    let stat = "7 (a) 1 (b) R 1 7 7 0 -1 0 0 0 0 0 10 20 30 40 20 0 1 0 5 9999 321 0";
    assert_eq!(parse_stat(stat), Some((100, 321)));
    assert_eq!(parse_stat(""), None);
}
