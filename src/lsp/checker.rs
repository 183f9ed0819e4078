//! Checks in the background. An edit cancels the check before it and never waits for it.

use super::client::Client;
use super::document::Document;
use super::prove;
use crate::checker;
use crate::diagnostic::{Diagnostic, Severity};
use crate::outline::{self, Outline};
use crate::parametric::Instance;
use crate::report;
use lsp_server::{Connection, Notification};
use lsp_types::notification::{Notification as Notice, PublishDiagnostics, ShowMessage};
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, Location, MessageType,
    PublishDiagnosticsParams, ShowMessageParams, Uri,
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
    client: Client,
}

/// A check that has been started. Once this is dropped, it publishes nothing more.
pub struct Check(Arc<Job>);

struct Job {
    checker: Checker,
    document: Arc<Document>,
    proves: bool,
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
    pub fn new(editor: Weak<Connection>, stack: usize, client: Client) -> Checker {
        Checker {
            editor,
            stack,
            client,
        }
    }

    /// With `proves`, a valid outline then goes to Isabelle.
    pub fn start(&self, document: Arc<Document>, proves: bool) -> Check {
        let job = Arc::new(Job {
            checker: self.clone(),
            document,
            proves,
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
        self.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri, Vec::new(), None));
    }

    fn notify<N: Notice>(&self, parameters: N::Params) {
        let notice = Notification::new(N::METHOD.into(), parameters);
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
                        Ok(Ok(Some(claims))) if self.proves => return self.prove(found, &claims),
                        Ok(Ok(_)) => {}
                        Ok(Err(_)) => found.push(stopped("an internal error")),
                        Err(cause) => found.push(stopped(&cause.to_string())),
                    }
                    return self.publish(&found);
                }
            }
        }
    }

    /// The result says what the outline claims, if it is valid.
    fn check(&self, findings: &Sender<Diagnostic>) -> Option<String> {
        // Sending fails only once the check is no longer wanted.
        let send = |diagnostic| drop(findings.send(diagnostic));
        let outline = outline::load(&self.document.text, "outline")
            .map_err(|errors| errors.into_iter().for_each(send))
            .ok()?;
        let failures = self.failures(&outline).take(SHOWN).map(send).count();
        self.is_wanted().then_some(())?;
        checker::warnings(&outline).into_iter().for_each(send);
        (failures == 0).then(|| report::text::describe_claims(&outline))
    }

    /// Shows Isabelle's answer beside the warnings. The next edit takes it away again.
    fn prove(&self, mut found: Vec<Diagnostic>, claims: &str) {
        self.publish_with_note(&found, Some("Isabelle is checking this outline"));
        match prove::confirm(&self.document) {
            Ok(()) => {
                let note = format!("confirmed by Isabelle: {claims}");
                self.publish_with_note(&found, Some(&note));
                if self.is_wanted() {
                    self.checker.notify::<ShowMessage>(ShowMessageParams {
                        typ: MessageType::INFO,
                        message: note,
                    });
                }
            }
            Err(why) => {
                found.push(Diagnostic::warning(
                    Default::default(),
                    format!("not confirmed by Isabelle: {why}"),
                ));
                self.publish(&found);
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
        self.publish_with_note(diagnostics, None);
    }

    fn publish_with_note(&self, diagnostics: &[Diagnostic], note: Option<&str>) {
        let document = &self.document;
        let convert = |one: &Diagnostic| convert(document, one, self.checker.client);
        let note = note.map(|note| lsp_types::Diagnostic {
            severity: Some(DiagnosticSeverity::INFORMATION),
            ..convert(&Diagnostic::warning(Default::default(), note))
        });
        let converted = diagnostics.iter().map(convert).chain(note);
        let (uri, version) = (document.uri.clone(), Some(document.version));
        let all = PublishDiagnosticsParams::new(uri, converted.collect(), version);
        if let Ok(wanted) = self.wanted.lock()
            && *wanted
        {
            self.checker.notify::<PublishDiagnostics>(all);
        }
    }
}

/// Words about the diagnostic's own place, and its help, join its message.
pub fn convert(
    document: &Document,
    diagnostic: &Diagnostic,
    client: Client,
) -> lsp_types::Diagnostic {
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
        related_information: client.shows_related_information.then_some(related),
        ..Default::default()
    }
}
