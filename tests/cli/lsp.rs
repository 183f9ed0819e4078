//! The language server, driven as an editor would drive it.

use crate::OGCERT;
use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};
use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

const URI: &str = "file:///mes%20preuves/a.og";

/// `𝟘` and `𝟙` take two UTF-16 units and four bytes each.
const TEXT: &str = "\
shared x = 0; local r;
define once(v) = [𝟙ₓ v];
thread 1 {
  cs: ⦃ [𝟘ₓ 1]₀ ∧ once(r) ∧ [x =₁ 0] ⦄
  x := 1;
  ⦃ ∃r on x. last(r) ⦄
}
thread 2 { cs: ⦃ false ⦄ }
exclusive cs;
";

pub struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    version: i32,
}

impl Client {
    /// An editor that can do all that the server offers.
    fn open(text: &str) -> Client {
        let can = json!({
            "hover": { "contentFormat": ["markdown"] },
            "publishDiagnostics": { "relatedInformation": true },
            "codeAction": { "codeActionLiteralSupport": {} },
        });
        Client::open_with(text, json!({ "capabilities": { "textDocument": can } }))
    }

    pub fn open_with(text: &str, initialization: Value) -> Client {
        let mut command = Command::new(OGCERT);
        command
            .arg("lsp")
            .env("OGCERT_CACHE", test_support::lasting_cache())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut client = Client {
            server,
            output,
            version: 1,
        };
        client.request("initialize", initialization);
        client.notify("initialized", json!({}));
        let item = json!({ "uri": URI, "languageId": "ogcert", "version": 1, "text": text });
        client.notify("textDocument/didOpen", json!({ "textDocument": item }));
        client
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn notify(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.into(), parameters).into());
    }

    fn request(&mut self, method: &str, parameters: Value) -> Response {
        self.send(Request::new(1.into(), method.into(), parameters).into());
        loop {
            if let Message::Response(response) = Message::read(&mut self.output).unwrap().unwrap() {
                return response;
            }
        }
    }

    fn request_at(&mut self, method: &str, [line, character]: [u32; 2]) -> Value {
        let position = json!({ "line": line, "character": character });
        let options = json!({ "tabSize": 8, "insertSpaces": true });
        let parameters =
            json!({ "textDocument": { "uri": URI }, "position": position, "options": options });
        let response = self.request(&format!("textDocument/{method}"), parameters);
        assert!(response.error.is_none(), "{response:?}");
        response.result.unwrap_or_default()
    }

    pub fn change(&mut self, change: Value) {
        self.version += 1;
        let document = json!({ "uri": URI, "version": self.version });
        let parameters = json!({ "textDocument": document, "contentChanges": [change] });
        self.notify("textDocument/didChange", parameters);
    }

    pub fn save(&mut self) {
        self.notify(
            "textDocument/didSave",
            json!({ "textDocument": { "uri": URI } }),
        );
    }

    /// The diagnostics of the finished check of the present text.
    pub fn await_diagnostics(&mut self) -> Vec<Value> {
        loop {
            if let Message::Notification(notice) = Message::read(&mut self.output).unwrap().unwrap()
                && notice.params["version"] == self.version
                && !notice.params.to_string().contains("still checking")
            {
                return notice.params["diagnostics"].as_array().unwrap().clone();
            }
        }
    }

    pub fn close(mut self) {
        self.request("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

impl Drop for Client {
    /// A test that fails leaves no server behind.
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn diagnostics_follow_the_edits_with_columns_in_utf_16() {
    let mut client = Client::open("shared x = 0;\r\nthread 1 { ⦃ [𝟙ₓ 1] ∧ [x =₁ zero] ⦄ x := 1; }");
    let errors = client.await_diagnostics();
    assert_eq!((errors.len(), &errors[0]["range"]), (1, &range(1, 29, 33)));
    client.change(json!({ "range": range(1, 29, 33), "text": "0" }));
    assert_eq!(client.await_diagnostics(), [] as [Value; 0]);
    client.change(json!({ "text": "shared x;\nthread 1 { x := 1; ⦃ [𝟙ₓ 1] ⦄ }" }));
    let failures = client.await_diagnostics();
    assert_eq!(failures[0]["range"], range(1, 19, 30));
    assert_eq!(
        failures[0]["relatedInformation"][0]["location"]["range"],
        range(1, 11, 18)
    );
    client.close();
}

#[test]
fn a_long_check_does_not_hold_up_the_next_edit() {
    let steps = "{| forall w on x. val(w) = 0 |} swap(x, 0); ".repeat(450);
    let mut client = Client::open(&format!(
        "shared x = 0; thread 1 {{ {steps} }} thread 2 {{ {steps} }}"
    ));
    let Message::Notification(progress) = Message::read(&mut client.output).unwrap().unwrap()
    else {
        panic!("expected diagnostics");
    };
    assert!(progress.params.to_string().contains("still checking"));
    let hover = client.request_at("hover", [0, 7]);
    assert!(hover.to_string().contains("a shared location"));
    client.change(json!({ "text": "thread 1 { y := 1; }" }));
    assert_eq!(client.await_diagnostics()[0]["range"], range(0, 11, 12));
    client.close();
}

#[test]
fn hover_gives_meanings() {
    let mut client = Client::open(TEXT);
    for (position, words) in [
        (
            [3, 29],
            "Thread `1` sees only the last write to `x`, whose value is `0`",
        ),
        ([3, 20], "define once(v) = [𝟙ₓ v];"),
        ([3, 24], "`r` is a register"),
        ([3, 6], "no later write has the value `1`"),
        ([5, 18], "`r` is a write to `x`"),
    ] {
        let hover = client.request_at("hover", position);
        assert!(
            hover["contents"]["value"].as_str().unwrap().contains(words),
            "{hover}"
        );
    }
    assert_eq!(client.request_at("hover", [99, 99]), Value::Null);
    client.close();
}

#[test]
fn definitions_respect_scope_even_beside_a_syntax_error() {
    let mut client = Client::open(&format!("{TEXT} post {{| ("));
    for (from, to) in [
        ([3, 24], range(0, 20, 21)),
        ([5, 18], range(5, 5, 6)),
        ([3, 19], range(1, 7, 11)),
        ([1, 22], range(1, 12, 13)),
        ([1, 20], range(0, 7, 8)),
        ([3, 33], range(2, 7, 8)),
        ([4, 2], range(0, 7, 8)),
        ([8, 11], range(3, 2, 4)),
    ] {
        assert_eq!(
            client.request_at("definition", from),
            json!({ "uri": URI, "range": to }),
            "{from:?}"
        );
    }
    client.close();
}

#[test]
fn formatting_replaces_the_text_unless_it_has_a_syntax_error() {
    let mut client = Client::open("thread 1{⦃true⦄}");
    let edit = json!([{ "range": range(0, 0, 16), "newText": "thread 1 {\n  ⦃ true ⦄\n}\n" }]);
    assert_eq!(client.request_at("formatting", [0, 0]), edit);
    client.change(json!({ "text": "thread 1{" }));
    assert_eq!(client.request_at("formatting", [0, 0]), Value::Null);
    client.close();
}

#[test]
fn bad_requests_get_errors_and_the_session_goes_on() {
    let mut client = Client::open(TEXT);
    client.notify("textDocument/didChange", json!(7));
    assert_eq!(
        client
            .request("textDocument/hover", json!({}))
            .error
            .unwrap()
            .code,
        -32602
    );
    assert_eq!(
        client.request("no/such", json!({})).error.unwrap().code,
        -32601
    );
    client.close();
}

const FAMILY: &str = "\
const n; shared flag[n] = 0; local r;
thread i in 0..n {
  r <- flag[i + 1];
}
post {| forall k in 0..n. r[k] = r[k] |}
";

#[test]
fn a_family_is_checked_for_all_sizes_and_its_names_lead_to_their_binders() {
    let mut client = Client::open(FAMILY);
    let failures = client.await_diagnostics();
    assert_eq!(failures.len(), 1, "{failures:?}");
    let message = failures[0]["message"].as_str().unwrap();
    assert!(
        message.contains("bounds") && message.contains("n = 1"),
        "{message}"
    );
    for (from, to) in [
        ([2, 12], range(1, 7, 8)),
        ([2, 8], range(0, 16, 20)),
        ([1, 15], range(0, 6, 7)),
        ([4, 28], range(4, 15, 16)),
    ] {
        assert_eq!(
            client.request_at("definition", from)["range"],
            to,
            "{from:?}"
        );
    }
    let hover = client.request_at("hover", [2, 12]).to_string();
    assert!(hover.contains("member"), "{hover}");
    client.change(json!({ "range": range(2, 13, 17), "text": "" }));
    assert_eq!(client.await_diagnostics(), [] as [Value; 0]);
    client.close();
}

#[test]
fn an_editor_gets_nothing_that_it_has_not_asked_for() {
    let mut client = Client::open_with(
        "shared x;\nthread 1 { x := 1; {| [1_x 1] |} }",
        json!({ "capabilities": {} }),
    );
    assert_eq!(
        client.await_diagnostics()[0].get("relatedInformation"),
        None
    );
    let hover = client.request_at("hover", [0, 7]);
    assert_eq!(
        hover["contents"],
        json!({ "kind": "plaintext", "value": "x is a shared location." })
    );
    client.close();
}

#[test]
fn a_quick_fix_writes_the_command_and_its_declaration() {
    let mut client = Client::open("shared x;\r\nthread 1 { let r = x.load(Acquire); }");
    let parameters = json!({ "textDocument": { "uri": URI }, "range": range(1, 12, 12), "context": { "diagnostics": [] } });
    let actions = client
        .request("textDocument/codeAction", parameters)
        .result
        .unwrap();
    let edits = json!([{ "range": range(0, 0, 0), "newText": "local r;\r\n" }, { "range": range(1, 11, 35), "newText": "r <-^A x;" }]);
    assert_eq!(
        (&actions[0]["kind"], &actions[0]["edit"]["changes"][URI]),
        (&json!("quickfix"), &edits)
    );
    client.close();
}
