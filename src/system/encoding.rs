//! Files as editors save them: the encoding, the byte-order mark and the line ends.

use kit::diagnostic::Diagnostic;

/// How a text was saved, which is what it takes to save another the same way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Form {
    encoding: Encoding,
    has_mark: bool,
    line_end: LineEnd,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Encoding {
    #[default]
    Utf8,
    Utf16(Order),
    Utf32(Order),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Order {
    Little,
    Big,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum LineEnd {
    #[default]
    Lf,
    CrLf,
    Cr,
}

const MARK: &str = "\u{FEFF}";

/// The text of a file, with `\n` for every line end and no byte-order mark.
pub fn decode(name: &str, bytes: Vec<u8>) -> Result<(String, Form), Diagnostic> {
    let encoding = Encoding::of(&bytes);
    let text = encoding.decode(name, bytes)?;
    let form = Form { encoding, has_mark: text.starts_with(MARK), line_end: LineEnd::of(&text) };
    Ok((normalize(text), form))
}

/// Drops a byte-order mark, and makes every line end `\n`.
pub fn normalize(mut text: String) -> String {
    text.drain(..text.len() - text.trim_start_matches(MARK).len());
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

impl Form {
    pub fn line_end(self) -> &'static str {
        self.line_end.text()
    }

    /// The bytes of a text whose lines end in `\n`, saved in this form.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let mark = if self.has_mark { MARK } else { "" };
        let text = mark.to_string() + &text.replace('\n', self.line_end.text());
        match self.encoding {
            Encoding::Utf8 => text.into_bytes(),
            Encoding::Utf16(order) => {
                text.encode_utf16().flat_map(|unit| order.arrange(unit.to_be_bytes())).collect()
            }
            Encoding::Utf32(order) => {
                text.chars().flat_map(|it| order.arrange(u32::from(it).to_be_bytes())).collect()
            }
        }
    }
}

impl Encoding {
    fn of(bytes: &[u8]) -> Encoding {
        match bytes {
            [0xFF, 0xFE, 0, 0, ..] => Encoding::Utf32(Order::Little),
            [0, 0, 0xFE, 0xFF, ..] => Encoding::Utf32(Order::Big),
            [0xFF, 0xFE, ..] => Encoding::Utf16(Order::Little),
            [0xFE, 0xFF, ..] => Encoding::Utf16(Order::Big),
            _ => Encoding::unmarked(bytes),
        }
    }

    /// Text in UTF-8 has no zero bytes, while each ASCII character has one in UTF-16.
    fn unmarked(bytes: &[u8]) -> Encoding {
        let sample = &bytes[..bytes.len().min(4096)];
        let [even, odd] =
            [0, 1].map(|side| sample.iter().skip(side).step_by(2).filter(|&&it| it == 0).count());
        let is_high_side = |zeros: usize, others: usize| {
            bytes.len().is_multiple_of(2) && zeros * 8 >= sample.len() && zeros > 2 * others
        };
        match (is_high_side(odd, even), is_high_side(even, odd)) {
            (true, _) => Encoding::Utf16(Order::Little),
            (_, true) => Encoding::Utf16(Order::Big),
            _ => Encoding::Utf8,
        }
    }

    fn decode(self, name: &str, bytes: Vec<u8>) -> Result<String, Diagnostic> {
        let (text, rest, title): (Option<String>, _, _) = match self {
            Encoding::Utf8 => {
                return String::from_utf8(bytes)
                    .map_err(|it| not_utf8(name, it.as_bytes(), it.utf8_error().valid_up_to()));
            }
            Encoding::Utf16(order) => {
                let (units, rest) = bytes.as_chunks();
                let units = units.iter().map(|&unit| u16::from_be_bytes(order.arrange(unit)));
                (char::decode_utf16(units).map(Result::ok).collect(), rest, "UTF-16")
            }
            Encoding::Utf32(order) => {
                let (units, rest) = bytes.as_chunks();
                let units = units.iter().map(|&unit| u32::from_be_bytes(order.arrange(unit)));
                (units.map(char::from_u32).collect(), rest, "UTF-32")
            }
        };
        text.filter(|_| rest.is_empty()).ok_or_else(|| {
            Diagnostic::error(format!("{name} starts as {title}, but is not valid {title}"))
                .note("it may be cut short, or have text in another encoding appended")
        })
    }
}

/// One byte is a different letter in each code page, so a guess could change a name unnoticed.
fn not_utf8(name: &str, bytes: &[u8], position: usize) -> Diagnostic {
    if bytes.starts_with(b"%PDF") || bytes.contains(&0) {
        return Diagnostic::error(format!("{name} is not text in UTF-8 or UTF-16"))
            .note("it looks like a binary file");
    }
    let before = normalize(String::from_utf8_lossy(&bytes[..position]).into_owned());
    let line = before.split('\n').count();
    let column = before.chars().rev().take_while(|&it| it != '\n').count() + 1;
    let byte = bytes[position];
    Diagnostic::error(format!("{name}:{line}:{column}: the byte 0x{byte:02X} is not valid UTF-8"))
        .note("the encoding is probably a legacy code page, such as Windows-1252 or Latin-1")
        .note("save the file as UTF-8, or convert it with `iconv -f WINDOWS-1252 -t UTF-8`")
}

impl Order {
    /// Converts between this order and big-endian, either way.
    fn arrange<const N: usize>(self, mut bytes: [u8; N]) -> [u8; N] {
        if self == Order::Little {
            bytes.reverse();
        }
        bytes
    }
}

impl LineEnd {
    /// The most frequent one.
    fn of(text: &str) -> LineEnd {
        if !text.contains('\r') {
            return LineEnd::Lf;
        }
        let [both, returns, feeds] = ["\r\n", "\r", "\n"].map(|end| text.matches(end).count());
        let counts =
            [(returns - both, LineEnd::Cr), (both, LineEnd::CrLf), (feeds - both, LineEnd::Lf)];
        counts.into_iter().max_by_key(|&(count, _)| count).map_or(LineEnd::Lf, |(_, end)| end)
    }

    fn text(self) -> &'static str {
        match self {
            LineEnd::Lf => "\n",
            LineEnd::CrLf => "\r\n",
            LineEnd::Cr => "\r",
        }
    }
}
