//! Which signals reach which process. Outside Unix these do nothing, since Isabelle is not run there.

#[cfg(unix)]
use std::os::unix::process::CommandExt;
use std::process::Command;

/// Runs `set_handlers`. If hang-ups were ignored before, as under `nohup`, they are ignored afterwards.
pub fn keeping_ignored_hang_up(set_handlers: impl FnOnce()) {
    // SAFETY: an all-zero `sigaction` is valid, and with no new action the call only fills it in.
    #[cfg(unix)]
    let was_ignored = unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    };
    set_handlers();
    #[cfg(unix)]
    if was_ignored {
        // SAFETY: ignoring a signal runs no code.
        unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    }
}

/// Gives a command a session of its own, so that neither Ctrl-C nor a hang-up of this terminal reaches it.
pub fn detach(command: &mut Command) -> &mut Command {
    // SAFETY: `setsid` may be called between `fork` and `exec`.
    #[cfg(unix)]
    unsafe {
        command.pre_exec(|| {
            libc::setsid();
            Ok(())
        });
    }
    command
}

/// On Linux, has a command ended when the thread that starts it ends, even by `kill -9`.
pub fn end_with_this_thread(command: &mut Command) -> &mut Command {
    // SAFETY: this option takes one integer, and `prctl` may be called between `fork` and `exec`.
    #[cfg(target_os = "linux")]
    unsafe {
        command.pre_exec(|| {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGTERM as libc::c_ulong);
            Ok(())
        });
    }
    command
}

/// Sends `SIGTERM` to one process.
#[cfg_attr(not(unix), expect(unused_variables))]
pub fn ask_to_end(process: u32) {
    #[cfg(unix)]
    if let Ok(pid @ 1..) = libc::pid_t::try_from(process) {
        // SAFETY: `kill` touches no memory, and a positive id names one process.
        unsafe { libc::kill(pid, libc::SIGTERM) };
    }
}
