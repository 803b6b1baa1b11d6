//! Positions, the life of a session, and what must not end it.

use super::client::framed;
use super::*;

/// Checking any program of it goes on until the search runs out.
const ENDLESS: &str = "calculus endless
integers n
syntax τ ::=\n  | Int
syntax a ::=\n  | n\n  | a + a @left
judgment ⊢ a : τ @out τ
  where n < 60\n  where n' = n + 1\n  ⊢ n' + n : τ\n  --- One\n  ⊢ n : τ\n
  --- Last\n  ⊢ 60 : Int\n
  ⊢ a : τ\n  ⊢ a + a : τ\n  --- Sum\n  ⊢ a + a' : τ
program\n  typing ⊢ a : τ
";

#[test]
fn positions_are_right_in_every_encoding_with_astral_characters_and_any_line_end() {
    for (offered, chosen) in [
        (json!(null), "utf-16"),
        (json!(["utf-8"]), "utf-8"),
        (json!(["new", "utf-32", "utf-8"]), "utf-32"),
    ] {
        for (mark, line_end) in [("", "\n"), ("\u{FEFF}", "\r\n")] {
            let mut editor =
                Editor::start(&[], &[], json!({"general": {"positionEncodings": offered}}));
            assert_eq!(editor.encoding, chosen);
            let text = format!(
                "{mark}{{- 😀 -}} def 𝔸 = 1{line_end}def f = {{- 𝔹 -}} λ𝔹. 𝔹 + 𝔸 + ℂ{line_end}"
            );
            assert_eq!(editor.check("a.fth", &text), ["ℂ ← unbound variable `ℂ`"]);
            assert_eq!(
                editor.definition("a.fth", "+ ‸𝔸"),
                format!("a.fth: {mark}{{- 😀 -}} def «𝔸» = 1")
            );
            assert_eq!(editor.hover("a.fth", ". ‸𝔹"), "𝔹 : Int");
            assert_has(&editor.tokens("a.fth"), &["{- 😀 -}:comment", "𝔸:function", "𝔹:variable"]);

            // The second change is to the text that the first leaves.
            let [start, end] = ["‸ℂ", "ℂ‸"].map(|it| editor.position("a.fth", it));
            let first =
                json!({"range": {"start": start, "end": end}, "text": format!("𝔸{line_end} + 𝔻𝔻")});
            let text = text.replace('ℂ', first["text"].as_str().unwrap());
            editor.buffers.insert("a.fth".into(), (text.clone(), 1));
            let [start, end] = ["𝔻‸𝔻", "𝔻𝔻‸"].map(|it| editor.position("a.fth", it));
            let uri = editor.uri("a.fth");
            editor.client.change(
                &uri,
                1,
                json!([first, {"range": {"start": start, "end": end}, "text": "𝔼"}]),
            );
            editor.buffers.insert("a.fth".into(), (text.replace("𝔻𝔻", "𝔻𝔼"), 1));
            let diagnostics = editor.client.diagnostics(&uri, 1);
            assert_eq!(editor.briefs("a.fth", &diagnostics), ["𝔻𝔼 ← unbound variable `𝔻𝔼`"]);
        }
    }
}

#[test]
fn a_session_has_the_start_and_the_end_that_the_protocol_gives_it() {
    let mut client = Client::spawn(&[]);
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32002);
    let watching = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    assert_eq!(
        client.request("initialize", json!({"capabilities": watching}))["result"]["serverInfo"]["name"],
        "fthc"
    );
    client.notify("initialized", json!({}));
    assert!(
        client.wait(|it| it["method"] == "client/registerCapability").to_string().contains("fth,")
    );
    assert_eq!(client.request("initialize", json!({}))["error"]["code"], -32600);
    assert_eq!(client.request("shutdown", json!(null)).get("result"), Some(&json!(null)));
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    client.notify("exit", json!(null));
    assert_eq!(client.server.wait().unwrap().code(), Some(0));

    let (mut client, _) = Client::start(&[], json!({}));
    client.notify("exit", json!(null));
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn a_malformed_message_is_refused_and_the_next_is_served() {
    let mut editor = Editor::with(&[]);
    editor.write("a.fth", "def n = 1");
    let deep = "[".repeat(100_000);
    for (bytes, code) in [
        (framed("{\"id\": "), -32700),
        (framed(""), -32700),
        (framed(b"\xFF\xFE"), -32700),
        (framed(deep), -32700),
        (b"Content-Length: -1\r\n\r\n{}".into(), -32700),
        ([&b"noise\n\n"[..], &[b'x'; 10_000], &framed("[1]")].concat(), -32600),
        (framed(r#"{"id": 0.5, "method": "shutdown"}"#), -32600),
        (framed(r#"{"id": "a", "method": 7}"#), -32600),
        (framed(r#"{"id": "b", "method": "lost"}"#), -32601),
        (framed(r#"{"id": "c", "method": "textDocument/hover", "params": [1]}"#), -32602),
        (framed(r#"{"id": "d", "method": "workspace/executeCommand"}"#), -32602),
    ] {
        editor.client.write(&bytes);
        assert_eq!(editor.client.wait(|it| it["error"].is_object())["error"]["code"], code);
        assert_eq!(editor.hover("a.fth", "‸1"), "1 : Int");
    }
    editor.client.notify("textDocument/didChange", json!({"contentChanges": 1}));
    editor.client.wait(|it| it["method"] == "window/logMessage");
    assert!(
        editor
            .client
            .request("textDocument/formatting", json!({"textDocument": {"uri": "file:///closed"}}))
            ["result"]
            .is_null()
    );
    let far = json!({"line": u32::MAX, "character": u32::MAX});
    assert_eq!(
        editor.ask("a.fth", "hover", json!({"position": far}))["contents"]["value"],
        "1 : Int"
    );

    let (uri, change) = (editor.uri("a.fth"), r#"[{"text": "{- \ud83d\\ud83d -} x"}]"#);
    let parameters = format!(
        r#"{{"textDocument": {{"uri": "{uri}", "version": 1}}, "contentChanges": {change}}}"#
    );
    editor.client.write(&framed(format!(
        r#"{{"method": "textDocument/didChange", "params": {parameters}}}"#
    )));
    assert_eq!(editor.client.diagnostics(&uri, 1)[0]["range"]["start"]["character"], 14);
}

#[test]
fn a_search_that_runs_out_is_a_diagnostic_and_a_stale_check_gives_none() {
    let mut editor = Editor::with(&[("endless.calculus", ENDLESS)]);
    let errors = editor.check("a.endless", "def a = 1");
    assert!(errors[0].contains("the search for a derivation"), "{errors:?}");

    let uri = editor.uri("a.endless");
    let slow = format!("def a = {}", ["1"; 20_000].join(" + "));
    editor.client.change(&uri, 1, json!([{"text": slow}]));
    let hover = json!({"textDocument": {"uri": uri}, "position": {"line": 0, "character": 8}});
    let id = editor.client.send("textDocument/hover", hover);
    editor.client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(editor.client.response(id)["error"]["code"], -32800);
    editor.client.change(&uri, 2, json!([{"text": "def a ="}]));
    assert_eq!(editor.client.diagnostics(&uri, 2).len(), 1);
    assert_eq!(editor.client.unread, [] as [Value; 0]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_server_outlives_its_worker() {
    use rustix::process::{Pid, Signal, kill_process};
    let mut editor = Editor::with(&[]);
    editor.write("a.fth", "def n = 1");
    let worker = *editor.client.processes().last().unwrap();
    kill_process(Pid::from_raw(worker as i32).unwrap(), Signal::KILL).unwrap();
    // The first may have gone to the old worker.
    editor.write("a.fth", "def n = 2");
    assert_eq!(editor.check("a.fth", "def n = m"), ["m ← unbound variable `m`"]);
}

#[cfg(target_os = "linux")]
#[test]
fn memory_does_not_grow_with_the_edits() {
    let pcf = example("calculi/pcf.calculus");
    for (name, text, edits) in
        [("a.fth", "def f = λx. x + 1 ", 10_000), ("pcf.calculus", &*pcf, 200)]
    {
        let (mut editor, mut peaks) = (Editor::with(&[]), [0.0; 2]);
        for edit in 0..edits {
            assert!(editor.write(name, &format!("{text}\n-- {edit}")).is_empty());
            if edit % (edits / 200) == 0 {
                let peak = &mut peaks[usize::from(edit > edits / 4)];
                *peak = editor.client.mebibytes().max(*peak);
            }
        }
        assert!(peaks[0] > 1.0 && peaks[1] < peaks[0] + 4.0, "{name}: {peaks:?}");
    }
}
