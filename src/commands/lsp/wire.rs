//! Messages on a stream. `lsp_server`'s own reader gives up at the first that is malformed, and
//! sets aside whatever length a header claims.

use super::limits;
use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};
use std::io::{self, BufRead, Read, Write};

/// A message that cannot be understood.
pub struct Malformed {
    id: Value,
    code: ErrorCode,
    reason: String,
}

/// The next message, unless the stream has ended.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    loop {
        let Some(length) = header(input).ok()? else {
            return Some(Err(Malformed::unread("its length is no number".into())));
        };
        let (mut body, mut bytes) = (input.by_ref().take(length), Vec::new());
        if length > limits::MESSAGE as u64 {
            io::copy(&mut body, &mut io::sink()).ok()?;
            let reason = format!("it is larger than {} MiB", limits::MESSAGE >> 20);
            return Some(Err(Malformed::unread(reason)));
        }
        body.read_to_end(&mut bytes).ok().filter(|&it| it as u64 == length)?;
        if let Some(message) = parse(&String::from_utf8_lossy(&bytes)) {
            return Some(message);
        }
    }
}

/// Skips all that comes before a header, and reads that. Its length may be no number.
fn header(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    const NAME: &str = "content-length:";
    let (mut length, mut line) = (None, Vec::new());
    loop {
        // Only the end of a long line can start a header.
        line.drain(..line.len().saturating_sub(100));
        if input.by_ref().take(1 << 12).read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        if line.ends_with(b"\n") {
            let text = String::from_utf8_lossy(&std::mem::take(&mut line)).to_ascii_lowercase();
            match (text.rsplit_once(NAME), length) {
                (Some((_, value)), _) => length = Some(value.trim().parse().ok()),
                (None, Some(length)) if text.trim().is_empty() => return Ok(length),
                _ => {}
            }
        }
    }
}

/// Nothing, for a response: none is waited for.
fn parse(text: &str) -> Option<Result<Message, Malformed>> {
    let value = serde_json::from_str(text).or_else(|_| serde_json::from_str(&mended(text)));
    let value: Value = match value {
        Ok(value) => value,
        Err(error) => return Some(Err(Malformed::unread(error.to_string()))),
    };
    let id = Some(value["id"].clone()).filter(|it| it.is_number() || it.is_string());
    if value.get("method").is_none() && value.get("id").is_some() {
        return None;
    }
    let message = serde_json::from_value(value).ok();
    let message = message.filter(|it| matches!(it, Message::Request(_)) == id.is_some());
    Some(message.ok_or_else(|| Malformed {
        id: id.unwrap_or_default(),
        code: ErrorCode::InvalidRequest,
        reason: "it is neither a request nor a notification".into(),
    }))
}

/// With U+FFFD, which is as long, for each half of a surrogate pair that stands alone. A buffer can
/// hold one, and its edit must not be lost.
fn mended(text: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), text);
    while let Some(start) = rest.find('\\') {
        mended += &rest[..start];
        rest = &rest[start..];
        let (length, is_alone) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (12, false),
            (Some(0xD800..0xE000), _) => (6, true),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, false),
        };
        mended += if is_alone { "\u{FFFD}" } else { &rest[..length] };
        rest = &rest[length..];
    }
    mended + rest
}

impl Malformed {
    fn unread(reason: String) -> Malformed {
        Malformed { id: Value::Null, code: ErrorCode::ParseError, reason }
    }

    /// A `Response` cannot have the null id that this may need.
    pub fn answer(self, output: &mut dyn Write) -> io::Result<()> {
        let message = format!("this message is malformed: {}", self.reason);
        let error = json!({"code": self.code as i32, "message": message});
        let body = json!({"jsonrpc": "2.0", "id": self.id, "error": error}).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()
    }
}
