//! Checks in the background. An edit cancels the check before it and never waits for it.

use super::document::Document;
use crate::checker;
use crate::diagnostic::{Diagnostic, Severity};
use crate::outline::{self, Outline};
use crate::parametric::Instance;
use crate::report;
use lsp_server::{Connection, Notification};
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, Location, PublishDiagnosticsParams, Uri,
};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, Weak};
use std::thread;
use std::time::{Duration, Instant};

/// How long typing must pause before a check starts.
const PAUSE: Duration = Duration::from_millis(80);
/// How long a check may run before what it has found so far is shown.
const PATIENCE: Duration = Duration::from_secs(1);
/// The most failed obligations that are shown for one file.
const SHOWN: usize = 100;

/// Starts checks and publishes what they find.
#[derive(Clone)]
pub struct Checker {
    /// Weak, so that a check that is still running does not keep the session open.
    editor: Weak<Connection>,
    stack: usize,
}

/// A check that has been started. Once this is dropped, it publishes nothing more.
pub struct Check(Arc<Job>);

struct Job {
    checker: Checker,
    document: Arc<Document>,
    /// Held while publishing.
    wanted: Mutex<bool>,
}

impl Drop for Check {
    fn drop(&mut self) {
        if let Ok(mut wanted) = self.0.wanted.lock() {
            *wanted = false;
        }
    }
}

impl Checker {
    pub fn new(editor: Weak<Connection>, stack: usize) -> Checker {
        Checker { editor, stack }
    }

    pub fn start(&self, document: Arc<Document>) -> Check {
        let job = Arc::new(Job {
            checker: self.clone(),
            document,
            wanted: Mutex::new(true),
        });
        let running = Arc::clone(&job);
        if let Err(cause) = thread::Builder::new().spawn(move || running.supervise()) {
            job.publish(&[stopped(&cause.to_string())]);
        }
        Check(job)
    }

    /// Withdraws the diagnostics of a closed file.
    pub fn clear(&self, uri: Uri) {
        self.send(PublishDiagnosticsParams::new(uri, Vec::new(), None));
    }

    fn send(&self, diagnostics: PublishDiagnosticsParams) {
        let notice = Notification::new(PublishDiagnostics::METHOD.into(), diagnostics);
        if let Some(editor) = self.editor.upgrade() {
            // The main loop notices when the editor has gone.
            let _ = editor.sender.send(notice.into());
        }
    }
}

/// Says that a check gave no answer, since silence would mean that the outline is valid.
fn stopped(cause: &str) -> Diagnostic {
    Diagnostic::warning(Default::default(), format!("the check stopped: {cause}"))
}

impl Job {
    fn is_wanted(&self) -> bool {
        self.wanted.lock().is_ok_and(|wanted| *wanted)
    }

    /// Runs the check on a further thread, and shows its findings as they come.
    fn supervise(self: Arc<Job>) {
        thread::sleep(PAUSE);
        if !self.is_wanted() {
            return;
        }
        let (sender, findings) = mpsc::channel();
        let job = Arc::clone(&self);
        let worker = thread::Builder::new().stack_size(self.checker.stack);
        let worker = worker.spawn(move || job.check(&sender));
        let (mut found, mut shown) = (Vec::new(), None);
        let mut due = Instant::now() + PATIENCE;
        while self.is_wanted() {
            match findings.recv_timeout(due.saturating_duration_since(Instant::now())) {
                Ok(diagnostic) => found.push(diagnostic),
                Err(RecvTimeoutError::Timeout) => {
                    due = Instant::now() + PATIENCE;
                    if shown.replace(found.len()) != Some(found.len()) {
                        let notice = Diagnostic::warning(Default::default(), "still checking");
                        self.publish(&[&found[..], &[notice]].concat());
                    }
                }
                Err(RecvTimeoutError::Disconnected) => {
                    match worker.map(thread::JoinHandle::join) {
                        Ok(Ok(())) => {}
                        Ok(Err(_)) => found.push(stopped("an internal error")),
                        Err(cause) => found.push(stopped(&cause.to_string())),
                    }
                    return self.publish(&found);
                }
            }
        }
    }

    fn check(&self, findings: &Sender<Diagnostic>) {
        // Sending fails only once the check is no longer wanted.
        let send = |diagnostic| drop(findings.send(diagnostic));
        match outline::load(&self.document.text, "outline") {
            Err(errors) => errors.into_iter().for_each(send),
            Ok(outline) => {
                self.failures(&outline).take(SHOWN).for_each(send);
                if self.is_wanted() {
                    checker::warnings(&outline).into_iter().for_each(send);
                }
            }
        }
    }

    fn failures(&self, outline: &Outline) -> impl Iterator<Item = Diagnostic> {
        let obligations = outline.obligations().into_iter();
        let mut decider = checker::Checker::new(outline);
        obligations
            .take_while(|_| self.is_wanted())
            .filter_map(move |obligation| {
                let (verdict, instance) = decider.decide(&obligation);
                let Some(Instance {
                    unrolled,
                    obligation,
                    ..
                }) = instance
                else {
                    return report::text::diagnose_obligation(outline, &obligation, &verdict);
                };
                let mut error =
                    report::text::diagnose_obligation(&unrolled.outline, &obligation, &verdict)?;
                error.message += &report::text::with_sizes(
                    (!unrolled.sizes.is_empty()).then(|| outline.show_sizes(&unrolled.sizes)),
                );
                Some(error)
            })
    }

    fn publish(&self, diagnostics: &[Diagnostic]) {
        let document = &self.document;
        let converted = diagnostics.iter().map(|one| convert(document, one));
        let (uri, version) = (document.uri.clone(), Some(document.version));
        let all = PublishDiagnosticsParams::new(uri, converted.collect(), version);
        if let Ok(wanted) = self.wanted.lock()
            && *wanted
        {
            self.checker.send(all);
        }
    }
}

/// Words about the diagnostic's own place, and its help, join its message.
fn convert(document: &Document, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
    let mut lines = vec![diagnostic.message.clone()];
    let mut related = Vec::new();
    for (span, words) in &diagnostic.labels {
        let location = Location::new(document.uri.clone(), document.range(*span));
        if *span == diagnostic.span {
            lines.push(words.clone());
            continue;
        }
        lines.push(format!("line {}: {words}", location.range.start.line + 1));
        let message = words.clone();
        related.push(DiagnosticRelatedInformation { location, message });
    }
    lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
    lsp_types::Diagnostic {
        range: document.range(diagnostic.span),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        source: Some("ogcert".into()),
        message: lines.join("\n"),
        related_information: Some(related),
        ..Default::default()
    }
}
