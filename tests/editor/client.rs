//! An editor's side of the protocol, for the tests and the benchmark.

use serde_json::{Value, json};
use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

pub struct Client {
    pub server: Child,
    inbox: Receiver<Value>,
    /// What has come, and has not been asked for yet.
    pub unread: VecDeque<Value>,
    count: i64,
}

pub fn framed(body: impl AsRef<[u8]>) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.as_ref().len()).as_bytes(), body.as_ref()].concat()
}

pub fn uri(path: &Path) -> String {
    let escape = |byte: u8| match byte {
        b'/' | b'.' | b'-' | b'_' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    format!("file://{}", path.to_str().unwrap().bytes().map(escape).collect::<String>())
}

impl Client {
    /// A server that has been told nothing.
    pub fn spawn(flags: &[&str]) -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fthc"));
        let command = command.arg("lsp").args(flags).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let (mut output, (sender, inbox)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                let length: usize =
                    header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
                let mut body = vec![0; 2 + length];
                output.read_exact(&mut body).unwrap();
                _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        Client { server, inbox, unread: VecDeque::new(), count: 0 }
    }

    /// With the capabilities that the server answers with.
    pub fn start(flags: &[&str], capabilities: Value) -> (Client, Value) {
        let mut client = Client::spawn(flags);
        let answer = client.request("initialize", json!({"capabilities": capabilities}));
        client.notify("initialized", json!({}));
        (client, answer["result"]["capabilities"].clone())
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.write(&framed(
            json!({"jsonrpc": "2.0", "method": method, "params": parameters}).to_string(),
        ));
    }

    /// Returns its id.
    pub fn send(&mut self, method: &str, parameters: Value) -> i64 {
        self.count += 1;
        let request =
            json!({"jsonrpc": "2.0", "id": self.count, "method": method, "params": parameters});
        self.write(&framed(request.to_string()));
        self.count
    }

    pub fn response(&mut self, id: i64) -> Value {
        self.wait(|it| it["id"] == id && it["method"].is_null())
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        let id = self.send(method, parameters);
        self.response(id)
    }

    /// The first message that passes a test. The bound on the wait only ends a test that would hang.
    pub fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(position) = self.unread.iter().position(&is_wanted) {
            return self.unread.remove(position).unwrap();
        }
        loop {
            match self.inbox.recv_timeout(Duration::from_secs(120)) {
                Ok(message) if is_wanted(&message) => return message,
                Ok(message) => self.unread.push_back(message),
                Err(error) => panic!("{error}, after {:?}", self.unread),
            }
        }
    }

    /// As version 0.
    pub fn open(&mut self, uri: &str, language: &str, text: &str) {
        let item = json!({"uri": uri, "languageId": language, "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    pub fn change(&mut self, uri: &str, version: usize, changes: Value) {
        let document = json!({"uri": uri, "version": version});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
    }

    pub fn diagnostics(&mut self, uri: &str, version: usize) -> Vec<Value> {
        let message =
            self.wait(|it| it["params"]["uri"] == uri && it["params"]["version"] == version);
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The server, and on Linux each process below it.
    pub fn processes(&self) -> Vec<u32> {
        let (mut all, mut position) = (vec![self.server.id()], 0);
        while let Some(parent) = all.get(position) {
            let tasks =
                std::fs::read_dir(format!("/proc/{parent}/task")).into_iter().flatten().flatten();
            for children in tasks.flat_map(|it| std::fs::read_to_string(it.path().join("children")))
            {
                all.extend(children.split_whitespace().map(|it| it.parse::<u32>().unwrap()));
            }
            position += 1;
        }
        all
    }

    /// The resident size of all those.
    pub fn mebibytes(&self) -> f64 {
        let size = |process| {
            let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
            status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse::<f64>().ok()
        };
        self.processes().into_iter().filter_map(size).sum::<f64>() / 1024.0
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.server.stdin = None;
        _ = self.server.wait();
    }
}
