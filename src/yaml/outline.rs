//! Where each part of a document lies, which `serde_yaml` does not tell, and how large it all is.
//!
//! `libyaml_safer` is a port of the parser inside `serde_yaml`, so the two agree on what YAML is.

use super::Error;
use crate::system::guarded;
use kit::limits::{FILE_SIZE, MANIFEST_WORDS};
use libyaml_safer::{Event, EventData, Parser};
use std::collections::HashMap;
use std::io::Read;
use std::ops::Range;

/// The nodes of a document, in the order written. An alias is the node that it stands for.
pub struct Outline<'t> {
    text: &'t str,
    nodes: Vec<Shape>,
}

struct Shape {
    span: Range<usize>,
    /// In a mapping, keys and values alternate.
    children: Vec<usize>,
}

/// A scalar, a list or a mapping.
#[derive(Clone, Copy)]
pub struct Node<'o> {
    outline: &'o Outline<'o>,
    shape: &'o Shape,
}

/// How much a manifest holds, once all that it abbreviates is written out.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub words: usize,
    pub bytes: usize,
}

impl Size {
    /// Adds to it, unless that passes a limit.
    pub fn grow(&mut self, more: Size) -> Result<(), String> {
        *self = Size { words: self.words + more.words, bytes: self.bytes + more.bytes };
        if !self.is_past_a_limit() {
            return Ok(());
        }
        Err(format!(
            "with its aliases and `each` written out, the manifest has more than its limit of \
             {MANIFEST_WORDS} words or {} MiB",
            FILE_SIZE >> 20
        ))
    }

    pub fn is_past_a_limit(self) -> bool {
        self.words > MANIFEST_WORDS || self.bytes > FILE_SIZE
    }
}

impl<'t> Outline<'t> {
    /// It stops at a syntax error, which is left for `serde_yaml` to report.
    pub fn of(text: &'t str) -> Result<Outline<'t>, Error> {
        let mut builder = Builder::default();
        let mut parser = Parser::new();
        // The parser panics on a block of text with no final line end, and on a tag before a comma.
        parser.set_input(text.as_bytes().chain(&b"\n"[..]));
        let built = guarded(|| parser.map_while(Result::ok).try_for_each(|it| builder.add(it)));
        let unreadable = || "a word that starts with `!` needs quotes".to_string();
        let (message, position) = match built {
            Ok(Ok(())) => return Ok(Outline { text, nodes: builder.nodes }),
            Ok(Err(message)) => (message, builder.position),
            Err(_) => {
                let tag = text.get(builder.position..).and_then(|rest| rest.find('!'));
                (unreadable(), builder.position + tag.unwrap_or(0))
            }
        };
        Err(Error::at(text, position, message))
    }

    pub fn root(&self) -> Option<Node<'_>> {
        self.nodes.first().map(|shape| Node { outline: self, shape })
    }
}

impl<'o> Node<'o> {
    pub fn span(self) -> Range<usize> {
        let Range { start, end } = self.shape.span;
        start.min(self.outline.text.len())..end.min(self.outline.text.len())
    }

    /// The items of a list.
    pub fn items(self) -> impl Iterator<Item = Node<'o>> {
        let node = move |&it: &usize| Node { shape: &self.outline.nodes[it], ..self };
        self.shape.children.iter().map(node)
    }

    /// The keys and values of a mapping.
    pub fn entries(self) -> impl Iterator<Item = (Node<'o>, Node<'o>)> {
        self.items().step_by(2).zip(self.items().skip(1).step_by(2))
    }

    pub fn field(self, name: &str) -> Option<Node<'o>> {
        let is_named = |key: Node| {
            let written = self.outline.text.get(key.span()).unwrap_or_default();
            written.trim_end_matches(['\'', '"']).ends_with(name)
        };
        self.entries().find(|&(key, _)| is_named(key)).map(|(_, value)| value)
    }
}

#[derive(Default)]
struct Builder {
    nodes: Vec<Shape>,
    /// The nodes that have not ended, each with its anchor and the size before it.
    open: Vec<(usize, Option<String>, Size)>,
    anchors: HashMap<String, (usize, Size)>,
    size: Size,
    /// Where the last event started.
    position: usize,
}

impl Builder {
    fn add(&mut self, event: Event) -> Result<(), String> {
        self.position = event.start_mark.index as usize;
        let span = self.position..event.end_mark.index as usize;
        match event.data {
            EventData::Scalar { anchor, value, .. } => {
                self.start(span, anchor, value.len())?;
                self.end();
            }
            EventData::SequenceStart { anchor, .. } | EventData::MappingStart { anchor, .. } => {
                self.start(span, anchor, 0)?;
            }
            EventData::SequenceEnd | EventData::MappingEnd => self.end(),
            EventData::Alias { anchor } => {
                if let Some(&(node, size)) = self.anchors.get(&anchor) {
                    self.attach(node);
                    self.size.grow(size)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn start(
        &mut self,
        span: Range<usize>,
        anchor: Option<String>,
        bytes: usize,
    ) -> Result<(), String> {
        let node = self.nodes.len();
        self.nodes.push(Shape { span, children: Vec::new() });
        self.attach(node);
        self.open.push((node, anchor, self.size));
        self.size.grow(Size { words: 1, bytes })
    }

    fn end(&mut self) {
        if let Some((node, Some(anchor), before)) = self.open.pop() {
            let (words, bytes) = (self.size.words - before.words, self.size.bytes - before.bytes);
            self.anchors.insert(anchor, (node, Size { words, bytes }));
        }
    }

    fn attach(&mut self, node: usize) {
        if let Some(&(parent, ..)) = self.open.last() {
            self.nodes[parent].children.push(node);
        }
    }
}
