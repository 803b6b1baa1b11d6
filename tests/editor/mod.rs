//! `fthc lsp`, through its protocol. `neovim.lua` has the test with a real editor.

mod client;
mod definitions;
mod everything;
mod papers;
mod protocol;
mod sources;

use crate::scratch::Scratch;
use client::{Client, uri};
use serde_json::{Value, json};
use std::collections::HashMap;

/// A client with a folder, which speaks of places by the text around them.
struct Editor {
    client: Client,
    folder: Scratch,
    /// The text and the version of each buffer.
    buffers: HashMap<String, (String, usize)>,
    encoding: String,
    token_types: Value,
}

impl Editor {
    fn with(files: &[(&str, &str)]) -> Editor {
        Editor::start(files, &[], json!({}))
    }

    fn start(files: &[(&str, &str)], flags: &[&str], capabilities: Value) -> Editor {
        let (client, server) = Client::start(flags, capabilities);
        Editor {
            client,
            folder: Scratch::with(files),
            buffers: HashMap::new(),
            encoding: server["positionEncoding"].as_str().unwrap().into(),
            token_types: server["semanticTokensProvider"]["legend"]["tokenTypes"].clone(),
        }
    }

    fn uri(&self, name: &str) -> String {
        uri(&self.folder.path(name))
    }

    /// Gives a buffer a text, and returns its diagnostics.
    fn write(&mut self, name: &str, text: &str) -> Vec<Value> {
        let (uri, version) = (self.uri(name), self.buffers.get(name).map_or(0, |it| it.1 + 1));
        self.buffers.insert(name.into(), (text.into(), version));
        match version {
            0 => self.client.open(&uri, "fthc", text),
            _ => self.client.change(&uri, version, json!([{"text": text}])),
        }
        self.client.diagnostics(&uri, version)
    }

    /// The last diagnostics of a buffer, once all that was sent has been seen to.
    fn settled(&mut self, name: &str) -> Vec<String> {
        self.ask(name, "documentSymbol", json!({}));
        let uri = self.uri(name);
        let last = self.client.unread.iter().rfind(|it| it["params"]["uri"] == uri).unwrap();
        self.briefs(name, last["params"]["diagnostics"].as_array().unwrap())
    }

    /// As [`Self::write`], with each as the text that it is about and its first line.
    fn check(&mut self, name: &str, text: &str) -> Vec<String> {
        let diagnostics = self.write(name, text);
        self.briefs(name, &diagnostics)
    }

    fn briefs(&self, name: &str, diagnostics: &[Value]) -> Vec<String> {
        let brief = |it: &Value| {
            let message = it["message"].as_str().unwrap().lines().next().unwrap();
            format!("{} ← {message}", self.quote(name, &it["range"]))
        };
        diagnostics.iter().map(brief).collect()
    }

    fn text(&self, name: &str) -> String {
        self.buffers.get(name).map_or_else(|| self.folder.read(name), |it| it.0.clone())
    }

    fn units(&self, text: &str) -> usize {
        match &*self.encoding {
            "utf-8" => text.len(),
            "utf-16" => text.encode_utf16().count(),
            _ => text.chars().count(),
        }
    }

    /// That of the `‸` in a piece of the buffer.
    fn position(&self, name: &str, around: &str) -> Value {
        let (text, inside) = (self.text(name), around.find('‸').unwrap());
        let before = &text[..text.find(&around.replace('‸', "")).expect(around) + inside];
        let column = self.units(before.rsplit('\n').next().unwrap());
        json!({"line": before.matches('\n').count(), "character": column})
    }

    /// It fails unless the position is the edge of a character.
    fn offset(&self, text: &str, position: &Value) -> usize {
        let [line, column] =
            ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        let line = text[start..].lines().next().unwrap_or_default();
        let mut edges = (0..=line.len()).filter(|&it| line.is_char_boundary(it));
        start + edges.find(|&it| self.units(&line[..it]) == column).expect("a place in the line")
    }

    fn quote(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[self.offset(&text, &range["start"])..self.offset(&text, &range["end"])].into()
    }

    /// A location, as its file and its line with brackets around the range.
    fn show(&self, location: &Value) -> String {
        let name = location["uri"].as_str().unwrap().strip_prefix(&self.uri("")).unwrap();
        let text = self.text(name);
        let [start, end] = ["start", "end"].map(|it| self.offset(&text, &location["range"][it]));
        let (before, after) =
            (text[..start].rsplit('\n').next().unwrap(), text[end..].lines().next());
        format!("{name}: {before}«{}»{}", &text[start..end], after.unwrap_or_default())
    }

    /// The result of a request, which must have one.
    fn ask(&mut self, name: &str, method: &str, mut parameters: Value) -> Value {
        parameters["textDocument"] = json!({"uri": self.uri(name)});
        let response = self.client.request(&format!("textDocument/{method}"), parameters.clone());
        assert!(
            response["error"].is_null(),
            "{method} {parameters} {response}\n{}",
            self.text(name)
        );
        response["result"].clone()
    }

    fn ask_at(&mut self, name: &str, method: &str, around: &str) -> Value {
        let position = self.position(name, around);
        self.ask(
            name,
            method,
            json!({"position": position, "range": {"start": position, "end": position}}),
        )
    }

    fn hover(&mut self, name: &str, around: &str) -> String {
        self.ask_at(name, "hover", around)["contents"]["value"].as_str().unwrap_or_default().into()
    }

    fn definition(&mut self, name: &str, around: &str) -> String {
        let location = self.ask_at(name, "definition", around);
        if location.is_null() { String::new() } else { self.show(&location) }
    }

    /// What each replaces, and with what.
    fn completions(&mut self, name: &str, around: &str) -> Vec<String> {
        let list = self.ask_at(name, "completion", around);
        let edits = list["items"].as_array().into_iter().flatten().map(|it| &it["textEdit"]);
        edits
            .map(|it| {
                format!("{} {}", self.quote(name, &it["range"]), it["newText"].as_str().unwrap())
            })
            .collect()
    }

    fn symbols(&mut self, name: &str) -> Vec<String> {
        let symbols = self.ask(name, "documentSymbol", json!({}));
        symbols.as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap().into()).collect()
    }

    /// Each as `text:type`.
    fn tokens(&mut self, name: &str) -> Vec<String> {
        let data: Vec<u64> =
            serde_json::from_value(self.ask(name, "semanticTokens/full", json!({}))["data"].take())
                .unwrap();
        let (mut line, mut column) = (0, 0);
        let tokens = data.chunks(5).map(|token| {
            (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
            let [start, end] =
                [column, column + token[2]].map(|it| json!({"line": line, "character": it}));
            let kind = self.token_types[token[3] as usize].as_str().unwrap();
            format!("{}:{kind}", self.quote(name, &json!({"start": start, "end": end})))
        });
        tokens.collect()
    }

    fn formatted(&mut self, name: &str) -> Option<String> {
        let (edits, old) = (self.ask(name, "formatting", json!({})), self.text(name));
        Some(edits.as_array()?.iter().rfold(old.clone(), |mut text, edit| {
            let [start, end] = ["start", "end"].map(|it| self.offset(&old, &edit["range"][it]));
            text.replace_range(start..end, edit["newText"].as_str().unwrap());
            text
        }))
    }

    /// What the action for a stage gives, or why it fails.
    fn translation(&mut self, name: &str, around: &str, stage: &str) -> String {
        let actions = self.ask_at(name, "codeAction", around);
        let action = actions.as_array().unwrap().iter().find(|it| it["arguments"][2] == stage);
        let response =
            self.client.request("workspace/executeCommand", action.expect(stage).clone());
        response["result"].as_str().or(response["error"]["message"].as_str()).unwrap().into()
    }
}

fn example(name: &str) -> String {
    std::fs::read_to_string(format!("{}/examples/{name}", crate::support::ROOT)).unwrap()
}

#[track_caller]
fn assert_has(found: &[String], wanted: &[&str]) {
    for item in wanted {
        assert!(found.iter().any(|it| it == item), "no `{item}` in {found:?}");
    }
}
