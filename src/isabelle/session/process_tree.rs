//! A child process and all that it starts, which end together.
//!
//! Isabelle's processes call `setsid`, so they are found by parentage and not by process group. On
//! Linux this process also adopts their orphans, which a crash would otherwise set loose.

use std::process::{Child, Command};

/// A running command. Dropping it ends every process that the command started.
pub struct ProcessTree {
    pub root: Child,
    /// Children that this process had before, such as a shell's process substitutions.
    #[cfg(unix)]
    unrelated: Vec<unix::Pid>,
}

impl ProcessTree {
    pub fn spawn(command: &mut Command) -> std::io::Result<ProcessTree> {
        Ok(ProcessTree {
            #[cfg(unix)]
            unrelated: unix::adopt_orphans_and_list_descendants(),
            root: command.spawn()?,
        })
    }
}

impl Drop for ProcessTree {
    fn drop(&mut self) {
        #[cfg(unix)]
        unix::end_descendants(&self.unrelated, &mut self.root);
        let _ = self.root.kill();
        let _ = self.root.wait();
    }
}

/// The processes below this one.
pub fn descendants() -> Vec<u32> {
    #[cfg(unix)]
    return unix::descendants(&[], &[])
        .into_iter()
        .map(|pid| pid as u32)
        .collect();
    #[cfg(not(unix))]
    Vec::new()
}

/// The processor time of the processes below this one, and of those that they have waited for. Only
/// Linux tells it.
pub fn processor_time_of_descendants() -> Option<std::time::Duration> {
    #[cfg(target_os = "linux")]
    return unix::processor_time(&unix::descendants(&[], &[]));
    #[cfg(not(target_os = "linux"))]
    None
}

#[cfg(unix)]
mod unix {
    use std::process::Child;
    use std::time::{Duration, Instant};

    pub type Pid = libc::pid_t;

    struct Process {
        pid: Pid,
        parent: Pid,
    }

    /// How long processes get to tidy up after `SIGTERM`, and then to go after `SIGKILL`.
    const GRACE_PERIOD: Duration = Duration::from_secs(2);

    /// Arranges to adopt orphans, and lists the descendants that exist already.
    pub fn adopt_orphans_and_list_descendants() -> Vec<Pid> {
        #[cfg(target_os = "linux")]
        // SAFETY: this option takes one integer and touches no memory.
        unsafe {
            libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong);
        }
        descendants(&[], &[])
    }

    /// Ends the descendants of this process, except `unrelated` and theirs.
    pub fn end_descendants(unrelated: &[Pid], root: &mut Child) {
        let start = Instant::now();
        let mut alive = descendants(&[], unrelated);
        send_signal(&alive, libc::SIGTERM);
        while !alive.is_empty() && start.elapsed() < 2 * GRACE_PERIOD {
            std::thread::sleep(Duration::from_millis(10));
            if start.elapsed() > GRACE_PERIOD {
                send_signal(&alive, libc::SIGKILL);
            }
            // A process that has ended is listed until it is reaped. `Child` must reap the root itself.
            let _ = root.try_wait();
            for pid in alive.iter().filter(|pid| **pid != root.id() as Pid) {
                // SAFETY: a null status is allowed. This reaps `pid` if it is an adopted orphan.
                unsafe { libc::waitpid(*pid, std::ptr::null_mut(), libc::WNOHANG) };
            }
            // A process whose parent has ended may no longer be below this one, so the list is kept.
            alive = descendants(&alive, unrelated);
        }
    }

    fn send_signal(processes: &[Pid], signal: libc::c_int) {
        for pid in processes {
            // SAFETY: `kill` touches no memory, and a positive id names one process.
            unsafe { libc::kill(*pid, signal) };
        }
    }

    /// Those of `known` that still exist, and everything below them or below this process.
    pub fn descendants(known: &[Pid], unrelated: &[Pid]) -> Vec<Pid> {
        let own = std::process::id() as Pid;
        let mut rest = list_processes();
        rest.retain(|process| !unrelated.contains(&process.pid));
        let mut found: Vec<Pid> = Vec::new();
        while let Some(index) = rest.iter().position(|Process { pid, parent }| {
            *parent == own || found.contains(parent) || known.contains(pid)
        }) {
            found.push(rest.swap_remove(index).pid);
        }
        found
    }

    /// The fields of a process's `stat` from the third on, which are its state, its parent and more.
    #[cfg(target_os = "linux")]
    fn status_after_name(pid: Pid) -> Option<String> {
        let status = std::fs::read(format!("/proc/{pid}/stat")).ok()?;
        // The line starts with `pid (name)`, and the name may have brackets and spaces.
        Some(String::from_utf8_lossy(&status).rsplit_once(')')?.1.into())
    }

    #[cfg(target_os = "linux")]
    pub fn processor_time(processes: &[Pid]) -> Option<Duration> {
        let mut ticks = 0;
        for pid in processes {
            // Fields 14 to 17 are `utime`, `stime`, `cutime` and `cstime`.
            for field in status_after_name(*pid)?.split_whitespace().skip(11).take(4) {
                ticks += field.parse::<u64>().ok()?;
            }
        }
        // SAFETY: `sysconf` touches no memory.
        let ticks_per_second = unsafe { libc::sysconf(libc::_SC_CLK_TCK) };
        Duration::from_secs(ticks).checked_div(ticks_per_second.try_into().ok()?)
    }

    /// Every process and its parent.
    #[cfg(target_os = "linux")]
    fn list_processes() -> Vec<Process> {
        let describe = |entry: std::fs::DirEntry| {
            let pid = entry.file_name().to_str()?.parse().ok()?;
            let status = status_after_name(pid)?;
            let parent = status.split_whitespace().nth(1)?;
            Some(Process {
                pid,
                parent: parent.parse().ok()?,
            })
        };
        std::fs::read_dir("/proc")
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(describe)
            .collect()
    }

    /// Every process and its parent, but for the `ps` that lists them.
    #[cfg(not(target_os = "linux"))]
    fn list_processes() -> Vec<Process> {
        let mut command = std::process::Command::new("ps");
        command
            .args(["-A", "-o", "pid=", "-o", "ppid="])
            .stdout(std::process::Stdio::piped());
        let Ok(lister) = command.spawn() else {
            return Vec::new();
        };
        let own = lister.id() as Pid;
        let listing = lister
            .wait_with_output()
            .map(|output| output.stdout)
            .unwrap_or_default();
        let describe = |line: &str| {
            let (pid, parent) = line.trim().split_once(' ')?;
            Some(Process {
                pid: pid.parse().ok().filter(|pid| *pid != own)?,
                parent: parent.trim().parse().ok()?,
            })
        };
        String::from_utf8_lossy(&listing)
            .lines()
            .filter_map(describe)
            .collect()
    }
}
