//! The walk over a paper's files, in the order in which TeX reads them.

use super::cursor::{Cursor, Token};
use super::files::Files;
use super::macros::{self, DEFINERS, Definition};
use super::{Command, Passage, Use, key};
use crate::system::{Host, Sources};
use kit::diagnostic::{Diagnostic, Span};
use kit::limits::PAPER_USES;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

const VERBATIM: &[&str] = &[
    "verbatim",
    "Verbatim",
    "BVerbatim",
    "LVerbatim",
    "SaveVerbatim",
    "VerbatimOut",
    "lstlisting",
    "minted",
    "comment",
    "filecontents",
    "spverbatim",
    "verbatimtab",
    "tcblisting",
    "CCSXML",
];

/// A backslash is a λ, so `\lambda x. x` would check, as a function of two arguments.
const SYMBOLS: &[&str] = &[
    "lambda",
    "Lambda",
    "forall",
    "exists",
    "delta",
    "mu",
    "to",
    "rightarrow",
    "times",
    "diamond",
];

/// Every use in a paper, and what is wrong with its TeX. An error may have cut the reading short.
pub fn read(host: &mut Host, sources: &mut Sources, path: &Path) -> (Vec<Use>, Vec<Diagnostic>) {
    let mut scanner = Scanner {
        files: Files::new(host, sources),
        folders: vec![path.parent().unwrap_or(path).into()],
        verbatim: VERBATIM.iter().map(|it| it.to_string()).collect(),
        short_verbs: HashSet::new(),
        shorthands: HashMap::new(),
        switches: HashMap::new(),
        conditionals: Vec::new(),
        groups: 0,
        uses: Vec::new(),
        remarks: Vec::new(),
    };
    let outcome = scanner.file(path, Span::NOWHERE);
    scanner.remarks.extend(outcome.err());
    (scanner.uses, scanner.remarks)
}

struct Scanner<'a, 'h> {
    files: Files<'a, 'h>,
    /// Where files are looked for: beside the main one, and then where `\import` has led.
    folders: Vec<PathBuf>,
    /// The names of such environments.
    verbatim: HashSet<String>,
    short_verbs: HashSet<char>,
    /// For each macro that abbreviates a command, the text of the options that it gives.
    shorthands: HashMap<String, (Command, Passage)>,
    /// The `\newif`s, without their `if`, and the value of each if that is known.
    switches: HashMap<String, Option<bool>>,
    /// For each that is open, whether it is known to hold.
    conditionals: Vec<bool>,
    /// How many groups and environments are open, beside the document.
    groups: i64,
    uses: Vec<Use>,
    remarks: Vec<Diagnostic>,
}

type Scanned = Result<(), Diagnostic>;

impl Scanner<'_, '_> {
    fn file(&mut self, path: &Path, place: Span) -> Scanned {
        let (text, offset) = self.files.enter(path).map_err(|error| error.at(place))?;
        let (mut cursor, mut depth, mut is_line_start) = (Cursor { rest: &text, offset }, 0, true);
        while let Some(token) = cursor.token() {
            self.groups += nesting(token, cursor.rest);
            match token {
                Token::Character(it) if self.short_verbs.contains(&it) => {
                    cursor.take_while(|next| next != it && next != '\n');
                    cursor.character();
                }
                Token::Character('{') => depth += 1,
                Token::Character('}') => depth -= 1,
                Token::Character(_) => {}
                // Elsewhere these may well depend on a condition.
                Token::Command("endinput") if is_line_start && self.is_certain(depth) => break,
                Token::Command("end")
                    if cursor.rest.starts_with("{document}") && self.is_certain(depth) =>
                {
                    break;
                }
                Token::Command(name) => {
                    self.switch(name, self.is_certain(depth));
                    self.command(name, &mut cursor)?;
                }
            }
            is_line_start = token == Token::Character('\n')
                || (is_line_start && matches!(token, Token::Character(' ' | '\t')));
        }
        self.files.leave();
        Ok(())
    }

    fn is_certain(&self, depth: i64) -> bool {
        depth <= 0 && !self.conditionals.contains(&false)
    }

    /// `\drafttrue` and `\draftfalse`. Once one may or may not have been obeyed, both branches are read.
    fn switch(&mut self, name: &str, is_certain: bool) {
        for (suffix, value) in [("true", true), ("false", false)] {
            if let Some(known) = name.strip_suffix(suffix).and_then(|it| self.switches.get_mut(it))
            {
                *known = known.filter(|_| is_certain).map(|_| value);
            }
        }
    }

    fn truth(&self, name: &str) -> Option<bool> {
        match name.strip_prefix("if")? {
            "true" => Some(true),
            "false" => Some(false),
            switch => *self.switches.get(switch)?,
        }
    }

    fn command(&mut self, name: &str, cursor: &mut Cursor) -> Scanned {
        let start = cursor.offset - 1 - name.len() as u32;
        match name {
            "begin" => self.environment(start, cursor)?,
            "input" | "include" | "subfile" | "InputIfFileExists" | "import" | "subimport" => {
                self.inclusion(name, start, cursor)?;
            }
            "verb" | "Verb" | "lstinline" | "mintinline" | "url" | "href" | "path"
            | "nolinkurl" => {
                cursor.eat("*");
                if name != "verb" && cursor.rest.starts_with('[') {
                    cursor.enclosed('[', ']')?;
                }
                if name == "mintinline" {
                    cursor.group()?;
                }
                // TikZ has a `\path` too.
                if name != "path" || cursor.rest.starts_with('{') {
                    macros::skip_verbatim(cursor, name != "verb");
                }
            }
            "lstnewenvironment" | "DefineVerbatimEnvironment" | "excludecomment" => {
                self.verbatim.extend(cursor.group()?.map(|it| it.rest.trim().to_string()));
            }
            "includecomment" => _ = cursor.group()?.map(|it| self.verbatim.remove(it.rest.trim())),
            "MakeShortVerb" | "DefineShortVerb" | "lstMakeShortInline" => {
                self.short_verbs.extend(short_verb(cursor)?);
            }
            "DeleteShortVerb" | "UndefineShortVerb" | "lstDeleteShortInline" => {
                short_verb(cursor)?.map(|it| self.short_verbs.remove(&it));
            }
            "detokenize" => _ = cursor.group()?,
            "string" | "meaning" | "show" => macros::skip_token(cursor),
            "newif" => {
                cursor.skip_blanks();
                if let Some(Token::Command(new)) = cursor.token() {
                    self.switches.extend(new.strip_prefix("if").map(|it| (it.into(), Some(false))));
                }
            }
            "let" => self.synonym(cursor),
            "newenvironment" | "renewenvironment" | "NewDocumentEnvironment" => {
                cursor.group()?;
                if name == "NewDocumentEnvironment" {
                    cursor.group()?;
                }
                while cursor.enclosed('[', ']')?.is_some() {}
                for body in [cursor.group()?, cursor.group()?].into_iter().flatten() {
                    self.body(body)?;
                }
            }
            _ if DEFINERS.contains(&name) => self.definition(name, start, cursor)?,
            "fi" => _ = self.conditionals.pop(),
            "else" if self.conditionals.last() == Some(&true) => {
                self.conditionals.pop();
                self.skip_branch(start, cursor)?;
            }
            _ if self.truth(name) == Some(false) => self.skip_branch(start, cursor)?,
            "if" if ["0\n", "0 ", "0%"].iter().any(|it| cursor.rest.starts_with(it)) => {
                self.skip_branch(start, cursor)?;
            }
            _ if macros::is_conditional(name, *cursor) => {
                self.conditionals.push(self.truth(name).is_some());
                if matches!(name, "ifdefined" | "ifx") {
                    macros::skip_token(cursor);
                }
            }
            _ => self.own_command(name, cursor)?,
        }
        Ok(())
    }

    fn skip_branch(&mut self, start: u32, cursor: &mut Cursor) -> Scanned {
        let span = cursor.since(start);
        let end = macros::skip_branch(cursor);
        let end =
            end.ok_or_else(|| Diagnostic::error("this has no `\\fi` in its file").at(span))?;
        self.conditionals.extend((end == "else").then_some(true));
        Ok(())
    }

    /// `\let\new=\old`.
    fn synonym(&mut self, cursor: &mut Cursor) {
        cursor.skip_blanks();
        let new = cursor.token();
        cursor.take_while(|it| matches!(it, ' ' | '='));
        if let Some(Token::Command(new)) = new {
            self.switches.remove(new.strip_prefix("if").unwrap_or_default());
        }
        if let (Some(Token::Command(new)), Some(Token::Command(old))) = (new, cursor.token())
            && let Some(meaning) = self.meaning(old)
        {
            self.shorthands.insert(new.into(), meaning);
        }
    }

    fn definition(&mut self, definer: &str, start: u32, cursor: &mut Cursor) -> Scanned {
        let Some(definition) = Definition::read(definer, cursor)? else { return Ok(()) };
        let was_shorthand = self.shorthands.remove(definition.name).is_some();
        if was_shorthand && self.groups > 0 && definer != "gdef" {
            let error = Diagnostic::error("fthc weave cannot tell where this definition ends");
            let advice = "inside a group, give the other shorthand a name of its own";
            self.remarks.push(error.at(cursor.since(start)).note(advice));
        }
        let Some((command, Cursor { rest, offset })) = definition.shorthand() else {
            return self.body(definition.body);
        };
        let head = Passage { text: rest.into(), offset };
        self.shorthands.insert(definition.name.into(), (command, head));
        Ok(())
    }

    /// The body of a macro. What it quotes is checked here, once for all its uses.
    fn body(&mut self, mut cursor: Cursor) -> Scanned {
        let first = self.uses.len();
        while let Some(token) = cursor.token() {
            if let Token::Command(name) = token {
                if name == "fthcprogram"
                    || (name == "begin" && cursor.rest.starts_with("{fthcprogram}"))
                {
                    let error =
                        Diagnostic::error("fthc weave cannot follow a program into a macro");
                    let span = cursor.since(cursor.offset - 1 - name.len() as u32);
                    self.remarks.push(
                        error.at(span).note(r"write `\begin{fthcprogram}` where the program is"),
                    );
                    break;
                }
                self.switch(name, false);
                self.own_command(name, &mut cursor)?;
            }
        }
        let has_parameter = |passage: &Passage| {
            passage.text.split('#').skip(1).any(|it| it.starts_with(|it: char| it.is_ascii_digit()))
        };
        for found in self.uses.split_off(first) {
            if !has_parameter(&found.options) && !has_parameter(&found.argument) {
                self.uses.push(found);
                continue;
            }
            let error = Diagnostic::error("fthc weave cannot expand this macro").at(found.span);
            let advice =
                r"it follows only shorthands: `\newcommand{\q}[1]{\fthcquote[OPTIONS]{#1}}`";
            self.remarks.push(error.note(advice));
        }
        Ok(())
    }

    fn meaning(&self, name: &str) -> Option<(Command, Passage)> {
        let own = Command::named(name).map(|command| (command, Passage::default()));
        own.or_else(|| self.shorthands.get(name).cloned())
    }

    /// One of fthc's commands, if the name is that of one or of a shorthand for one.
    fn own_command(&mut self, name: &str, cursor: &mut Cursor) -> Scanned {
        let Some((command, given)) = self.meaning(name) else { return Ok(()) };
        let (start, mut after) = (cursor.offset - 1 - name.len() as u32, *cursor);
        let own = cursor.enclosed('[', ']')?;
        cursor.skip_blanks();
        let head = after.take((cursor.offset - after.offset) as usize);
        let Some(argument) = cursor.group()? else {
            let error = Diagnostic::error(format!("`\\{name}` needs an argument in braces"));
            self.remarks.push(error.at(Span { start, end: head.offset }));
            return Ok(());
        };
        // A fragment that `fthc figure` wrote sets an inference with three arguments.
        let mut ahead = *cursor;
        if command == Command::Rule && ahead.group()?.is_some() && ahead.group()?.is_some() {
            return Ok(());
        }
        let inherited = Cursor { rest: &given.text, offset: given.offset }.enclosed('[', ']')?;
        let span = cursor.since(start);
        if (own.is_some() && inherited.is_some()) || head.rest.contains('{') {
            let error = Diagnostic::error("options go in one pair of brackets, and have no braces");
            self.remarks.push(error.at(span));
            return Ok(());
        }
        let keys = key::keys(command, &[&given.text, head.rest], argument.rest);
        self.record(command, span, own.or(inherited), argument, keys)
    }

    fn environment(&mut self, start: u32, cursor: &mut Cursor) -> Scanned {
        let Some(name) = cursor.group()?.map(|it| it.rest) else { return Ok(()) };
        let span = cursor.since(start);
        let unclosed = || Diagnostic::error(format!("this has no `\\end{{{name}}}`")).at(span);
        let is_verbatim = self.verbatim.contains(name.trim_end_matches('*'));
        // The `\end` of one of these is read here too.
        self.groups -= i64::from(is_verbatim || name == "fthcprogram");
        if is_verbatim {
            return cursor
                .skip_past(&format!("\\end{{{name}}}"))
                .then_some(())
                .ok_or_else(unclosed);
        }
        if name != "fthcprogram" {
            return Ok(());
        }
        let mut whole = *cursor;
        let mut body = loop {
            if cursor.token().ok_or_else(unclosed)? == Token::Command("end") {
                let length = (cursor.offset - whole.offset) as usize - r"\end".len();
                match cursor.group()? {
                    Some(ended) if ended.rest == name => break whole.take(length),
                    Some(_) => return Err(unclosed()),
                    None => {}
                }
            }
        };
        let keys = key::keys(Command::Program, &[], body.rest);
        let has_options = body.rest.trim_start_matches([' ', '\t']).starts_with('[')
            || body.rest.trim_start().starts_with("[--")
                && !body.rest.trim_start().starts_with("[-- ");
        let options = if has_options { body.enclosed('[', ']')? } else { None };
        self.record(Command::Program, span, options, body, keys)
    }

    fn record(
        &mut self,
        command: Command,
        span: Span,
        options: Option<Cursor>,
        argument: Cursor,
        keys: Vec<String>,
    ) -> Scanned {
        if self.uses.len() >= PAPER_USES {
            let message = format!("the paper uses fthc more than {PAPER_USES} times");
            return Err(Diagnostic::limit(message).at(span));
        }
        let passage = |Cursor { rest, offset }| Passage::new(rest, offset);
        let (options, argument) = (options.map(passage).unwrap_or_default(), passage(argument));
        if let Some(at) = argument.text.find(char::REPLACEMENT_CHARACTER) {
            let place = argument.part(at, at + char::REPLACEMENT_CHARACTER.len_utf8()).span();
            let error = Diagnostic::error("this is not UTF-8").at(place);
            self.remarks
                .push(error.note("only prose may be in another encoding; ASCII always works"));
            return Ok(());
        }
        let symbol = argument.command_among(SYMBOLS);
        if let Some(name) = &symbol {
            let error = Diagnostic::error(format!("`{}` is TeX, and this is a program", name.text));
            let advice = r"write the symbol itself, or its ASCII: `\x. a`, `forall a. a -> a`";
            self.remarks.push(error.at(name.span()).note(advice));
        }
        self.uses.push(Use { command, span, options, argument, keys, holds_tex: symbol.is_some() });
        Ok(())
    }

    fn inclusion(&mut self, command: &str, start: u32, cursor: &mut Cursor) -> Scanned {
        let folder = if command.ends_with("import") { cursor.group()? } else { None };
        let name = match cursor.group()? {
            Some(group) => Passage::new(group.rest, group.offset).text,
            None => {
                cursor.take_while(|it| it == ' ');
                cursor.take_while(|it| !it.is_whitespace() && !"\\{}%".contains(it)).into()
            }
        };
        let (name, span, depth) =
            (name.trim().trim_matches('"'), cursor.since(start), self.folders.len());
        // What weave wrote last time is no part of the paper.
        if name.trim_end_matches(".tex").ends_with(".fthc") {
            return Ok(());
        }
        if let Some(folder) = folder {
            let base = if command == "import" { 0 } else { depth - 1 };
            self.folders.push(self.folders[base].join(folder.rest.trim()));
        }
        let folders: Vec<PathBuf> = self.folders.iter().rev().cloned().collect();
        match self.files.find(name, &folders) {
            Some(path) => self.file(&path, span)?,
            None if command == "InputIfFileExists" => {}
            None if name.contains('\\') => self.remarks.push(
                Diagnostic::warning("this path has a macro in it, so its file is not woven")
                    .at(span),
            ),
            None => self.remarks.push(
                Diagnostic::warning("this file is not beside the paper, so it is not woven")
                    .at(span),
            ),
        }
        self.folders.truncate(depth);
        Ok(())
    }
}

/// How many groups a token opens.
fn nesting(token: Token, rest: &str) -> i64 {
    match token {
        Token::Command("begin" | "end") if rest.starts_with("{document}") => 0,
        Token::Character('{') | Token::Command("begin" | "begingroup") => 1,
        Token::Character('}') | Token::Command("end" | "endgroup") => -1,
        _ => 0,
    }
}

/// The character that `\MakeShortVerb{\|}` and its like name.
fn short_verb(cursor: &mut Cursor) -> Result<Option<char>, Diagnostic> {
    cursor.eat("*");
    cursor.enclosed('[', ']')?;
    let mut braced = cursor.group()?;
    let named = braced.as_mut().unwrap_or(cursor);
    named.take_while(|it| matches!(it, ' ' | '\\'));
    Ok(named.character())
}
