//! The system calls that `std` lacks: process groups, resource usage, signals and file locks.
#![allow(unsafe_code, reason = "these calls exist only in libc")]

use std::fs::File;
use std::io::{self, ErrorKind};
use std::mem;
use std::os::fd::AsRawFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering};

use super::meter::Usage;

/// Makes `SIGINT`, `SIGTERM`, `SIGQUIT` and `SIGHUP` raise the returned flag, for the whole process.
pub fn catch_interrupts() -> &'static AtomicBool {
    static RAISED: AtomicBool = AtomicBool::new(false);
    extern "C" fn raise(_: libc::c_int) {
        RAISED.store(true, Ordering::Relaxed);
    }
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGQUIT, libc::SIGHUP] {
        // SAFETY: the handler only stores to an atomic.
        unsafe {
            // What `nohup` ignores stays ignored.
            if libc::signal(signal, raise as *const () as libc::sighandler_t) == libc::SIG_IGN {
                libc::signal(signal, libc::SIG_IGN);
            }
        }
    }
    &RAISED
}

/// A child that leads a process group. Dropping it kills the group.
///
/// The leader is reaped only after the kill. Until then no other process can get its id, so the
/// signal cannot reach a stranger.
pub struct Group {
    leader: libc::pid_t,
}

impl Group {
    /// The kernel ends the child after `cpu_seconds`, even if we are killed first.
    pub fn spawn(command: &mut Command, cpu_seconds: u64) -> io::Result<Group> {
        let limit = |value| libc::rlimit { rlim_cur: value, rlim_max: value };
        let (cpu, core) = (limit(cpu_seconds as libc::rlim_t), limit(0));
        // SAFETY: `setrlimit` neither allocates nor locks, so it may run between fork and exec.
        // It fails only where a stricter limit already holds.
        unsafe {
            command.pre_exec(move || {
                libc::setrlimit(libc::RLIMIT_CPU, &cpu);
                libc::setrlimit(libc::RLIMIT_CORE, &core);
                Ok(())
            });
        }
        Ok(Group { leader: command.process_group(0).spawn()?.id() as libc::pid_t })
    }

    pub fn leader(&self) -> u32 {
        self.leader as u32
    }

    pub fn has_exited(&self) -> io::Result<bool> {
        let flags = libc::WEXITED | libc::WNOHANG | libc::WNOWAIT;
        // SAFETY: all zeros is a valid `siginfo_t`, and the pointer outlives the call.
        unsafe {
            let mut info: libc::siginfo_t = mem::zeroed();
            retry(|| libc::waitid(libc::P_PID, self.leader as libc::id_t, &mut info, flags))?;
            Ok(info.si_signo != 0)
        }
    }

    /// Kills what is left of the group. The usage covers the leader and the children it waited for.
    pub fn finish(self) -> io::Result<(ExitStatus, Usage)> {
        mem::ManuallyDrop::new(self).kill_and_reap()
    }

    fn kill_and_reap(&self) -> io::Result<(ExitStatus, Usage)> {
        let mut status = 0;
        // SAFETY: all zeros is a valid `rusage`, and the pointers outlive the call.
        let usage = unsafe {
            libc::killpg(self.leader, libc::SIGKILL);
            // The leader may have left its group.
            libc::kill(self.leader, libc::SIGKILL);
            let mut usage: libc::rusage = mem::zeroed();
            retry(|| libc::wait4(self.leader, &mut status, 0, &mut usage))?;
            usage
        };
        let micros = |time: libc::timeval| time.tv_sec as u64 * 1_000_000 + time.tv_usec as u64;
        let per_kib = if cfg!(target_vendor = "apple") { 1024 } else { 1 };
        let cpu_us = micros(usage.ru_utime) + micros(usage.ru_stime);
        let peak_kib = usage.ru_maxrss as u64 / per_kib;
        Ok((ExitStatus::from_raw(status), Usage { cpu_us, peak_kib }))
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // The run is being abandoned, so nobody wants its status.
        let _ = self.kill_and_reap();
    }
}

/// Whether we now hold the lock on this file. It lasts until the file is closed.
pub fn try_lock(file: &File) -> io::Result<bool> {
    // SAFETY: the descriptor is open while `file` is borrowed.
    match retry(|| unsafe { libc::flock(file.as_raw_fd(), libc::LOCK_EX | libc::LOCK_NB) }) {
        Err(error) if error.kind() == ErrorKind::WouldBlock => Ok(false),
        other => other.map(|()| true),
    }
}

/// Clock ticks in a second and KiB in a page: the units of `/proc`.
pub fn proc_units() -> (u64, u64) {
    // SAFETY: `sysconf` has no preconditions.
    let read = |name| unsafe { libc::sysconf(name) }.max(1) as u64;
    (read(libc::_SC_CLK_TCK), read(libc::_SC_PAGESIZE) / 1024)
}

fn retry(mut call: impl FnMut() -> libc::c_int) -> io::Result<()> {
    while call() < 0 {
        let error = io::Error::last_os_error();
        if error.kind() != ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok(())
}
