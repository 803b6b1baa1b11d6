//! Documents of `pretty` that know how wide they are.

use super::pages::Pages;
use crate::notation::formula::Class;
use pretty::{BuildDoc, DocAllocator, DocBuilder};
use std::borrow::Cow;
use std::ops::{Add, AddAssign};

/// The annotation on a token that is more than as many columns as it has bytes.
#[derive(Clone, Copy)]
pub(super) struct Note {
    pub width: u32,
    pub class: Option<Class>,
}

pub(super) struct Spelled<'a> {
    pub text: Cow<'a, str>,
    pub width: usize,
}

impl Note {
    #[inline]
    pub fn new(width: usize, class: Option<Class>) -> Note {
        Note { width: width.try_into().unwrap_or(u32::MAX), class }
    }
}

/// A piece of output whose line breaks are not settled yet.
pub struct Doc<'a> {
    pub(super) builder: DocBuilder<'a, Pages<'a>, Note>,
    /// What it takes on one line.
    pub width: usize,
}

impl<'a> Doc<'a> {
    pub(super) fn nil(arena: &'a Pages<'a>) -> Self {
        Doc { builder: arena.nil(), width: 0 }
    }

    /// Its tokens, with white space between some.
    pub(super) fn text(&self) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        _ = self.builder.render_fmt(usize::MAX / 4, &mut text);
        text
    }

    /// A space, or a new line if its group does not fit.
    pub(super) fn line(arena: &'a Pages<'a>) -> Self {
        Doc { builder: arena.line(), width: 1 }
    }

    /// As [`Doc::line`], with a space of another width.
    pub(super) fn line_or(space: Self) -> Self {
        Doc { builder: space.builder.0.hardline().flat_alt(space.builder), width: space.width }
    }

    /// Nothing, or a new line if its group does not fit.
    pub(super) fn seam(arena: &'a Pages<'a>) -> Self {
        Doc { builder: arena.line_(), width: 0 }
    }

    pub(super) fn token(
        arena: &'a Pages<'a>,
        Spelled { text, width }: Spelled<'a>,
        class: Option<Class>,
    ) -> Self {
        let length = text.len();
        let mut doc = match text {
            Cow::Borrowed(text) => pretty::Doc::BorrowedText(text),
            Cow::Owned(text) => pretty::Doc::OwnedText(text.into()),
        };
        if width != length || class.is_some() {
            let measured = pretty::Doc::RenderLen(width, arena.alloc(doc));
            doc = pretty::Doc::Annotated(Note::new(width, class), arena.alloc(measured));
        }
        Doc { builder: DocBuilder(arena, BuildDoc::Doc(doc)), width }
    }
}

impl<'a> Add for Doc<'a> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Doc { builder: self.builder + other.builder, width: self.width + other.width }
    }
}

impl<'a> Add<Option<Doc<'a>>> for Doc<'a> {
    type Output = Self;
    fn add(self, other: Option<Self>) -> Self {
        other.into_iter().fold(self, Add::add)
    }
}

impl<'a, Other> AddAssign<Other> for Doc<'a>
where
    Self: Add<Other, Output = Self>,
{
    fn add_assign(&mut self, other: Other) {
        *self = std::mem::replace(self, Doc::nil(self.builder.0)) + other;
    }
}
