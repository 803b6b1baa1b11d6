//! The production that a line of a sort makes: its levels, what it binds, and how it is set.

use super::lines::{Line, Read, Text};
use super::symbols::{self, Piece};
use super::syntax::Alternative;
use crate::grammar::*;

/// Adds the production of an alternative. Those of subsets and contexts are patterns, and wait.
pub fn add(grammar: &mut Grammar, alternative: &mut Alternative, is_last: bool) -> Read {
    let Alternative { sort, ref line, ref pieces, level, leans, .. } = *alternative;
    let written = line.text.tidy();
    let written = if written.contains('"') { written.replace('"', "").leak() } else { written };
    grammar.sorts[sort.index()].written.extend((!line.has("@hidden")).then_some(written));
    let sort = match grammar[sort].kind {
        Kind::Environment { entries, .. } => entries,
        Kind::Syntax => sort,
        _ => return Ok(()),
    };
    let is_pattern =
        |it: &&Piece| it.sort.is_some_and(|it| matches!(grammar[it].kind, Kind::Context { .. }));
    if let Some(piece) = pieces.iter().find(is_pattern) {
        return Err(piece
            .text
            .error("a context cannot be an operand")
            .note("a rule can capture `E` as `λx. E[x]`"));
    }
    let is_subset = |it: &&Piece| it.sort.is_some_and(|it| grammar.whole(it) != it);
    if let Some(piece) =
        pieces.iter().find(is_subset).filter(|_| matches!(grammar[sort].kind, Kind::Syntax))
    {
        return Err(piece
            .text
            .error("a subset cannot be an operand")
            .note("use the whole sort here, and the subset in the rules"));
    }
    if let [Piece { sort: Some(part), .. }] = pieces[..] {
        line.allow(match grammar[part].kind {
            Kind::Names { .. } => &["@means…", "@printed"],
            Kind::Integers => &["@zero…", "@successor…"],
            _ => &["@atoms…"],
        })?;
        grammar.sorts[sort.index()].includes_atoms |= positions(pieces, line.all("@atoms"))? != 0;
        if line.has("@zero") != line.has("@successor") {
            return Err(line.text.error("numerals need both `@zero` and `@successor`"));
        }
        grammar.sorts[sort.index()].has_numerals |= line.has("@zero");
        grammar.sorts[sort.index()].short_classes.extend(line.has("@means").then_some(part));
        let (part, level) =
            (grammar.whole(part), if is_last || grammar.is_lexical(part) { ATOM } else { level });
        grammar.sorts[sort.index()].includes.push((part, level));
        return Ok(());
    }
    let is_open = |piece: &Piece| piece.sort.is_some_and(|it| !grammar.is_lexical(it));
    let (last, opens) = (pieces.len() - 1, Vec::from_iter(pieces.iter().map(is_open)));
    let is_closed = !opens[0]
        && !opens[last]
        && pieces
            .windows(2)
            .all(|it| it[0].sort.is_none() || it[1].sort.is_none() || pieces[last].sort.is_none());
    let atoms = positions(pieces, line.all("@atoms"))?;
    let operand = |at: usize, of: SortId| {
        let rank = pieces[..at].iter().filter(|it| it.sort.is_some()).count();
        let beside =
            [at.checked_sub(1), Some(at + 1)].map(|it| pieces.get(it?).map(|it| it.sort.is_some()));
        match (of == sort, beside) {
            _ if atoms >> rank & 1 == 1 => ATOM,
            (_, [Some(false), Some(false)]) => 0,
            (false, _) if at == last && leans[1] => 0,
            (false, _)
                if beside.contains(&Some(true)) && !matches!(beside, [Some(true), Some(false)]) =>
            {
                ATOM
            }
            (false, _) => 0,
            _ if at == 0 && leans[0] || at == last && leans[1] => level,
            _ => level + 1,
        }
    };
    let ends_in_atom = atoms.checked_ilog2().is_some_and(|rank| {
        opens[last] && rank as usize + 1 == pieces.iter().filter(|it| it.sort.is_some()).count()
    });
    let is_prefix = is_last && pieces[0].sort.is_none() && ends_in_atom;
    let own = (
        sort,
        if is_closed || is_prefix || line.has("@closed") { ATOM } else { level },
        Role::Node,
    );
    let mut production = symbols::production(grammar, own, pieces, line, operand)?;
    (production.in_programs, production.is_short) = (!line.has("@runtime"), line.has("@means"));
    for binds in line.all("@binds") {
        bind(grammar, &mut production, pieces, binds)?;
    }
    production.declares = positions(pieces, line.all("@declares"))?;
    production.delays = line.has("@delays");
    (production.is_trailing, production.is_run) = (line.has("@trailing"), line.has("@run"));
    check_attributes(grammar, &production, pieces, line)?;
    if let Some(text) = line.get("@latex") {
        production.latex = template(production.operands.len(), text.unquoted())?;
    }
    let form = grammar.add(production);
    alternative.form = Some(form);
    grammar.add_empty_sequences(form);
    if line.has("@run") {
        grammar.add_run(form);
    }
    Ok(())
}

/// The set of the operands that some lists name.
fn positions(pieces: &[Piece], lists: impl Iterator<Item = Text>) -> Read<u32> {
    lists.flat_map(Text::words).try_fold(0, |all, it| Ok(all | 1 << symbols::operand(pieces, it)?))
}

/// Fails if a production is not of the shape that one of its attributes needs.
fn check_attributes(grammar: &Grammar, made: &Production, pieces: &[Piece], line: &Line) -> Read {
    use Symbol::{Operand, Token};
    let is_delayed = |it: &Binding| {
        grammar.sequence(made.operands[it.binder]).is_some()
            && positions(pieces, line.all("@delays")).is_ok_and(|named| named == 1 << it.binder)
    };
    let is_run =
        matches!(made.symbols[..], [Token(_), _, .., Token(_), Operand(it, _)] if it == made.sort);
    let flaw = match () {
        _ if made.is_trailing && !matches!(made.symbols[0], Token(_)) => {
            "a production that is `@trailing` starts with a token"
        }
        _ if made.is_run && !is_run => {
            "a `@run` is a token, a binder, a token, and a phrase of its own sort, as `λx. a` is"
        }
        _ if made.delays && !matches!(&made.patterns[..], [it] if is_delayed(it)) => {
            "`@delays` names the one sequence that the production `@binds`"
        }
        _ if line.has("@printed") && !made.is_short => "only a short form is `@printed`",
        _ if line.has("@zero") || line.has("@successor") => {
            "only the line of the integers has numerals"
        }
        _ => return Ok(()),
    };
    Err(line.text.error(flaw))
}

/// Settles which classes patterns bind, and which only declarations introduce.
pub fn close_classes(grammar: &mut Grammar, alternatives: &[Alternative]) -> Read {
    for (form, line) in alternatives.iter().filter_map(|it| Some((it.form?, &it.line))) {
        for binding in grammar[form].patterns.clone() {
            let sort = grammar[form].operands[binding.binder];
            let classes = grammar.declarable(sort);
            if classes.is_empty() {
                let error =
                    line.text.error(format!("a `{}` has no name to bind", grammar.name(sort)));
                return Err(
                    error.note("`@declares x` says which operands of a pattern are its names")
                );
            }
            for sort in Vec::from_iter(classes.into_iter().map(|it| grammar[it].sort)) {
                if let Kind::Names { is_bound, .. } = &mut grammar.sorts[sort.index()].kind {
                    *is_bound = true;
                }
            }
            let is_entry = |it: Form| {
                let Production { ref operands, names, declares, .. } = grammar[it];
                operands.len() == 2 && declares.count_ones() == 1 && names & declares != 0
            };
            let element = grammar.sequence(sort).map(|(cons, _)| grammar[cons].operands[0]);
            let is_substitution =
                |it| grammar.classes(it).next().is_none() && grammar.nodes(it).all(is_entry);
            if grammar[form].delays && !element.is_some_and(is_substitution) {
                let error =
                    line.text.error("each element of what is delayed must be a name and its image");
                return Err(error.note("`x ↦ a @declares x` is such a production"));
            }
        }
    }
    for form in alternatives.iter().filter_map(|it| it.form) {
        let operands = grammar[form].operands.iter().enumerate();
        let declared = operands.filter(|it| grammar[form].is_declaring(it.0));
        for class in Vec::from_iter(declared.flat_map(|it| grammar.declarable(*it.1))) {
            let sort = grammar[class].sort;
            grammar.sorts[sort.index()].is_declared = !grammar.is_bound(class);
        }
    }
    Ok(())
}

/// `@binds x in a, b`.
fn bind(grammar: &mut Grammar, production: &mut Production, pieces: &[Piece], binds: Text) -> Read {
    // The scope of a short form's binder may lie all in its expansion.
    let nowhere = production.is_short.then(|| (binds, binds.part(&binds.text[..0])));
    let (binders, within) = binds
        .around("in")
        .filter(|it| !it.1.is_empty())
        .or(nowhere)
        .ok_or_else(|| binds.error("expected a binding, as in `@binds x in a`"))?;
    let scope = positions(pieces, [within].into_iter())?;
    for word in binders.words() {
        let binder = symbols::operand(pieces, word)?;
        let (all, scope) = match &mut grammar.sorts[production.operands[binder].index()].kind {
            Kind::Names { is_bound, form, .. } if *form != Form::DECLARED => {
                *is_bound = true;
                (&mut production.bindings, scope)
            }
            Kind::Syntax | Kind::Sequence { .. }
                if production.operands[binder] != production.sort =>
            {
                production.is_recursive |= scope >> binder & 1 == 1;
                (&mut production.patterns, scope | 1 << binder)
            }
            _ => return Err(word.error("only a name, a pattern or a sequence can be bound")),
        };
        match all.iter_mut().find(|it| it.binder == binder) {
            Some(binding) => binding.scope |= scope,
            None => all.push(Binding { binder, scope }),
        }
    }
    production.bindings.sort_by_key(|it| it.binder);
    let all = || production.bindings.iter().chain(&production.patterns);
    let is_nested = |it: &Binding| all().any(|other| other.covers(it.binder));
    match production.bindings.iter().any(is_nested) {
        true => Err(within.error("a name cannot be bound in a binder")),
        false => Ok(()),
    }
}

/// What lies around the operands in `@latex "#1 \Rightarrow^{#2} #3"`.
fn template(operands: usize, template: Text) -> Read<Vec<&'static str>> {
    let (mut rest, mut gaps) = (template.text, Vec::new());
    for rank in 1..=operands {
        let missing = || {
            template.error(format!("expected `#{rank}` here: each operand comes once, in order"))
        };
        let (gap, after) = rest.split_once(&format!("#{rank}")).ok_or_else(missing)?;
        gaps.push(gap);
        rest = after;
    }
    Ok([gaps, vec![rest]].concat())
}
