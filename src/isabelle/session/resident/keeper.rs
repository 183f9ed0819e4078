//! The process that owns the resident Isabelle, which has no way to end itself.
//!
//! It starts the server and its session, and ends them when they are idle, when a part of them has died,
//! or when it is asked to.

use super::super::process::{Control, Supervisor};
use super::super::{Failure, Runner, process_tree, signals};
use super::folder::{Record, ServerFolder};
use super::protocol::{Address, Connection};
use serde_json::json;
use std::fs::{self, File};
use std::time::Duration;

/// How often the keeper looks at its server.
const WATCH_INTERVAL: Duration = Duration::from_millis(500);

/// The default delays suit an editor, and add seconds to each proof.
const SESSION_SETTINGS: [&str; 6] = [
    "pide_reports=false",
    "show_results=false",
    "headless_consolidate_delay=0.05",
    "headless_check_delay=0.02",
    "editor_output_delay=0.03",
    "editor_execution_delay=0",
];

impl Runner {
    /// Runs the resident Isabelle to its end. The library must be built.
    pub fn keep_server(&self) -> Result<(), Failure> {
        let (folder, supervisor) = (
            ServerFolder::of(&self.cache),
            Supervisor::new(&self.isabelle, None, &|_| ()),
        );
        let mut command = self.isabelle.command();
        // Isabelle would hand out a server of the same name that is on its way out.
        command
            .args([
                "server",
                "-n",
                &format!("ogcert-{:016x}", fastrand::u64(..)),
            ])
            .env_remove("OGCERT_EVIDENCE");
        signals::end_with_this_thread(&mut command);
        let (mut started, mut turn) = (None, None);
        let mut run = supervisor.run(command, |lines| match &started {
            None => {
                let address = lines.lines().find_map(Address::parse);
                started = address.map(|address| self.start_session(address, &folder, &supervisor));
                Control::Continue
            }
            Some(Err(_)) => Control::Stop,
            Some(Ok(processes)) => {
                std::thread::sleep(WATCH_INTERVAL);
                let alive = process_tree::descendants();
                let is_whole =
                    processes.iter().all(|one| alive.contains(one)) && folder.record().is_some();
                // With the turn in hand, no run can begin on a server that is about to end.
                turn = File::open(folder.path("turn"))
                    .ok()
                    .filter(|file| folder.time_left().is_zero() && file.try_lock().is_ok());
                if is_whole && turn.is_none() {
                    Control::Continue
                } else {
                    Control::Stop
                }
            }
        });
        let _ = fs::remove_file(folder.path("record"));
        let _ = fs::remove_dir_all(folder.path("theories"));
        run.output = run
            .output
            .lines()
            .filter(|line| Address::parse(line).is_none())
            .map(|line| format!("{line}\n"))
            .collect();
        started
            .unwrap_or_else(|| Err(run.failure("could not start its server")))
            .map(drop)
    }

    /// Starts a session on the library and records it. The result lists the processes that make it up.
    fn start_session(
        &self,
        address: Address,
        folder: &ServerFolder,
        supervisor: &Supervisor,
    ) -> Result<Vec<u32>, Failure> {
        let options = self.isabelle.supported_settings(&SESSION_SETTINGS);
        let session = json!({ "session": self.library.name, "dirs": [self.library.folder.to_string_lossy()], "options": options });
        let started =
            Connection::open(&address, supervisor)?.run_task("session_start", &session)?;
        let processes = process_tree::descendants();
        let record = Record {
            address,
            session: started["session_id"].as_str().unwrap_or_default().into(),
            identity: self.identity(&self.isabelle.fingerprint(supervisor)?),
            isabelle: self.isabelle.program.to_string_lossy().into(),
        };
        folder.write("record", &json!(record).to_string())?;
        Ok(processes)
    }
}
