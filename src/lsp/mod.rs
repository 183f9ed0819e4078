//! A language server for outlines. This thread only reads messages and answers questions about
//! syntax; every check runs on threads of its own.

mod checker;
mod client;
mod document;
mod fix;
mod hover;
mod navigate;
mod prove;

use crate::syntax::{self, Notation};
use checker::{Check, Checker};
use client::Client;
use document::Document;
use lsp_server::{Connection, ErrorCode, Message, Notification, ProtocolError, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, DidSaveTextDocument, Exit,
    Notification as Notice,
};
use lsp_types::request::{
    CodeActionRequest, Formatting, GotoDefinition, HoverRequest, Request as Question, Shutdown,
};
use lsp_types::{
    GotoDefinitionResponse, Hover, HoverContents, Location, MarkupContent, MarkupKind,
    TextDocumentPositionParams, TextEdit, Uri,
};
use std::collections::HashMap;
use std::sync::Arc;

/// Why a session did not end in order.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the editor did not start a session: {0}")]
    Start(#[from] ProtocolError),
    #[error("the editor left without a `shutdown` request")]
    Abandoned,
    #[error("the connection to the editor failed: {0}")]
    Connection(#[from] std::io::Error),
}

/// Serves one editor on standard input and output. Checks get threads with `stack` bytes.
/// The editor may override `proves_on_save`.
pub fn serve(stack: usize, proves_on_save: bool) -> Result<(), Error> {
    let (connection, transport) = Connection::stdio();
    let (id, parameters) = connection.initialize_start()?;
    let client = Client::of(&parameters, proves_on_save);
    let answer = serde_json::json!({
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": 1, "save": client.proves_on_save },
            "codeActionProvider": client.applies_quick_fixes,
            "hoverProvider": true,
            "definitionProvider": true,
            "documentFormattingProvider": true,
        },
        "serverInfo": { "name": "ogcert", "version": env!("CARGO_PKG_VERSION") },
    });
    connection.initialize_finish(id, answer)?;
    let connection = Arc::new(connection);
    let mut server = Server {
        checker: Checker::new(Arc::downgrade(&connection), stack, client),
        client,
        open: HashMap::new(),
        stopping: false,
    };
    for message in &connection.receiver {
        match message {
            Message::Notification(notice) if notice.method == Exit::METHOD => break,
            Message::Notification(notice) => server.notice(notice),
            Message::Request(request) => {
                if connection
                    .sender
                    .send(server.request(request).into())
                    .is_err()
                {
                    break;
                }
            }
            Message::Response(_) => {}
        }
    }
    if !server.stopping {
        return Err(Error::Abandoned);
    }
    drop((server, connection));
    Ok(transport.join()?)
}

struct Server {
    client: Client,
    checker: Checker,
    /// Each open document by its address, with the check of its present text.
    open: HashMap<String, (Arc<Document>, Check)>,
    stopping: bool,
}

/// The parameters of a notification, if it is an `N` and is well formed.
fn parameters<N: Notice>(notice: &Notification) -> Option<N::Params> {
    (notice.method == N::METHOD).then(|| serde::Deserialize::deserialize(&notice.params).ok())?
}

fn answer<Q: Question>(request: Request, reply: impl FnOnce(Q::Params) -> Q::Result) -> Response {
    let code = ErrorCode::InvalidParams as i32;
    match serde_json::from_value(request.params) {
        Ok(parameters) => Response::new_ok(request.id, reply(parameters)),
        Err(error) => Response::new_err(request.id, code, error.to_string()),
    }
}

impl Server {
    fn notice(&mut self, notice: Notification) {
        if let Some(opened) = parameters::<DidOpenTextDocument>(&notice) {
            let item = opened.text_document;
            self.update(Document::new(item.uri, item.version, &item.text), false);
        } else if let Some(changed) = parameters::<DidChangeTextDocument>(&notice) {
            let Some((old, _)) = self.open.get(changed.text_document.uri.as_str()) else {
                return;
            };
            let changes = changed.content_changes.iter();
            let version = changed.text_document.version;
            self.update(
                changes.fold((**old).clone(), |text, change| text.edit(change, version)),
                false,
            );
        } else if let Some(saved) = parameters::<DidSaveTextDocument>(&notice) {
            if let Some(document) = self
                .document(&saved.text_document.uri)
                .filter(|_| self.client.proves_on_save)
            {
                self.update(document.clone(), true);
            }
        } else if let Some(closed) = parameters::<DidCloseTextDocument>(&notice) {
            self.open.remove(closed.text_document.uri.as_str());
            self.checker.clear(closed.text_document.uri);
        }
    }

    fn update(&mut self, document: Document, proves: bool) {
        let address = document.uri.as_str().to_string();
        // Dropping the old check silences it before the new one can speak.
        self.open.remove(&address);
        let document = Arc::new(document);
        let check = self.checker.start(Arc::clone(&document), proves);
        self.open.insert(address, (document, check));
    }

    fn request(&mut self, request: Request) -> Response {
        let refuse = |request: Request, code: ErrorCode, why: &str| {
            Response::new_err(request.id, code as i32, why.to_string())
        };
        match request.method.as_str() {
            _ if self.stopping => refuse(request, ErrorCode::InvalidRequest, "already shut down"),
            Shutdown::METHOD => {
                self.stopping = true;
                self.open.clear();
                Response::new_ok(request.id, ())
            }
            HoverRequest::METHOD => {
                answer::<HoverRequest>(request, |p| self.hover(p.text_document_position_params))
            }
            GotoDefinition::METHOD => answer::<GotoDefinition>(request, |p| {
                self.definition(p.text_document_position_params)
            }),
            CodeActionRequest::METHOD => answer::<CodeActionRequest>(request, |p| {
                let document = self
                    .document(&p.text_document.uri)
                    .filter(|_| self.client.applies_quick_fixes)?;
                Some(fix::quick_fixes(document, p.range, self.client))
            }),
            Formatting::METHOD => {
                answer::<Formatting>(request, |p| self.format(&p.text_document.uri))
            }
            _ => refuse(request, ErrorCode::MethodNotFound, "unknown method"),
        }
    }

    fn document(&self, uri: &Uri) -> Option<&Document> {
        self.open.get(uri.as_str()).map(|(document, _)| &**document)
    }

    fn hover(&self, place: TextDocumentPositionParams) -> Option<Hover> {
        let document = self.document(&place.text_document.uri)?;
        let (span, value) = hover::describe(&document.text, document.offset(place.position))?;
        let (kind, value) = match self.client.shows_markdown {
            true => (MarkupKind::Markdown, value),
            false => (
                MarkupKind::PlainText,
                value
                    .replace("```ogcert\n", "")
                    .replace("\n```", "")
                    .replace('`', ""),
            ),
        };
        Some(Hover {
            contents: HoverContents::Markup(MarkupContent { kind, value }),
            range: Some(document.range(span)),
        })
    }

    fn definition(&self, place: TextDocumentPositionParams) -> Option<GotoDefinitionResponse> {
        let document = self.document(&place.text_document.uri)?;
        let file = syntax::parse_partly(&document.text).file;
        let target = navigate::cursor(&file, document.offset(place.position))?.definition(&file)?;
        let location = Location::new(document.uri.clone(), document.range(target.span));
        Some(GotoDefinitionResponse::Scalar(location))
    }

    /// The edit that formats a document. One with a syntax error is left alone.
    fn format(&self, uri: &Uri) -> Option<Vec<TextEdit>> {
        let document = self.document(uri)?;
        let new = syntax::format(&document.text, Notation::of(&document.text)).ok()?;
        let changed = new != document.text;
        Some(Vec::from_iter(changed.then(|| document.replacement(&new))))
    }
}
