//! The alternatives of subsets and contexts, which are patterns that bind nothing.

use super::lines::Read;
use super::phrases::Phrases;
use super::syntax::Alternative;
use crate::grammar::*;
use crate::parse::{Head, Phrase};

/// The way to a hole, and the context that goes on there.
type Hole = (Vec<usize>, Option<SortId>);

struct Shapes<'a> {
    phrases: &'a Phrases,
    grammar: &'a mut Grammar,
}

/// Fills in the subsets and the contexts of a copy of the grammar that `phrases` reads.
pub fn read(phrases: &mut Phrases, grammar: &mut Grammar, alternatives: &[Alternative]) -> Read {
    phrases.is_context = true;
    for Alternative { sort, line, .. } in alternatives {
        let (Kind::Subset { of, .. } | Kind::Context { of, .. }) = grammar[*sort].kind else {
            continue;
        };
        let (phrase, mut holes) = (phrases.parse(&[of], line.text)?, Vec::new());
        let shape = Shapes { phrases, grammar }.shape(phrase, of, &mut Vec::new(), &mut holes)?;
        let next = match (&shape, &holes[..]) {
            (Shape::Member(next), []) => Some(*next),
            (_, [(path, inner)]) if path.is_empty() => *inner,
            _ => None,
        };
        if next.is_some_and(|next| leads_to(grammar, next, *sort)) {
            return Err(line
                .text
                .error(format!("this makes `{}` an alternative of itself", grammar.name(*sort))));
        }
        match (&mut grammar.sorts[sort.index()].kind, &holes[..]) {
            (Kind::Subset { shapes, .. }, []) => shapes.push(shape),
            (Kind::Context { has_hole, .. }, [(path, None)]) if path.is_empty() => *has_hole = true,
            (Kind::Context { frames, .. }, [(path, inner)]) => {
                frames.push(Frame { shape, path: path.clone(), inner: *inner })
            }
            (Kind::Subset { .. }, _) => return Err(line.text.error("only a context has a hole")),
            _ => {
                return Err(line
                    .text
                    .error(format!("a context has one hole, and this has {}", holes.len()))
                    .note("the hole is `□`, or a metavariable of a context"));
            }
        }
    }
    phrases.is_context = false;
    grammar.close();
    Ok(())
}

/// Whether a subset or a context has another as an alternative, with nothing around it.
fn leads_to(grammar: &Grammar, from: SortId, to: SortId) -> bool {
    let (mut seen, mut next) = (indexmap::IndexSet::from([from]), 0);
    while let Some(&sort) = seen.get_index(next) {
        next += 1;
        match &grammar[sort].kind {
            Kind::Subset { shapes, .. } => seen.extend(
                shapes
                    .iter()
                    .filter_map(|it| if let Shape::Member(it) = it { Some(*it) } else { None }),
            ),
            Kind::Context { frames, .. } => {
                seen.extend(frames.iter().filter(|it| it.path.is_empty()).filter_map(|it| it.inner))
            }
            _ => {}
        }
    }
    seen.contains(&to)
}

impl Shapes<'_> {
    fn shape(
        &mut self,
        phrase: Phrase,
        place: SortId,
        path: &mut Vec<usize>,
        holes: &mut Vec<Hole>,
    ) -> Read<Shape> {
        let phrases = self.phrases;
        Ok(match (phrases.tree[phrase].head, phrases.role(phrase)) {
            (Head::Integer(value), _) => Shape::Integer(value),
            (Head::Variable(_, sort), _) if matches!(self.grammar[sort].kind, Kind::Context { .. }) => {
                holes.push((path.clone(), Some(sort)));
                Shape::Any
            }
            (Head::Variable(_, sort), _) if sort == place => Shape::Any,
            (Head::Variable(_, sort), _) => Shape::Member(sort),
            (_, Some(Role::Notation(Notation::Hole))) => {
                holes.push((path.clone(), None));
                Shape::Any
            }
            (_, Some(Role::Notation(Notation::Repeat))) => self.repeat(phrase, place, path, holes)?,
            (Head::Form(form), Some(Role::Node)) if !self.grammar[form].is_short => {
                let parts = phrases.operands(phrase).into_iter().enumerate().map(|(position, (part, sort))| {
                    path.push(position);
                    let shape = self.shape(part, sort, path, holes);
                    path.pop();
                    shape
                });
                Shape::Node(form, parts.collect::<Read<_>>()?)
            }
            _ => return Err(phrases.error(phrase, "a subset or a context is made of metavariables, and of productions that are no short forms")),
        })
    }

    /// `p, …, rest` is a subset or a context of its own, of sequences.
    fn repeat(
        &mut self,
        phrase: Phrase,
        list: SortId,
        path: &[usize],
        holes: &mut Vec<Hole>,
    ) -> Read<Shape> {
        let (operands, mut inner) = (self.phrases.operands(phrase), Vec::new());
        let (cons, nil) = self.grammar.sequence(list).unwrap_or((Form::TUPLE, Form::HOLE));
        let element = self.shape(operands[0].0, operands[0].1, &mut Vec::new(), &mut inner)?;
        if !inner.is_empty() {
            return Err(self.phrases.error(phrase, "a hole cannot be repeated"));
        }
        let rest = match operands.get(1) {
            Some(&(rest, _)) => self.shape(rest, list, &mut Vec::new(), &mut inner)?,
            None if element == Shape::Any => return Ok(Shape::Any),
            None => Shape::Node(nil, Vec::new()),
        };
        let own = SortId(self.grammar.sorts.len() as u32);
        let longer = |tail| Shape::Node(cons, vec![element.clone(), tail]);
        let (kind, shape) = match inner.pop() {
            None => (
                Kind::Subset {
                    of: list,
                    rank: self.grammar.subsets(),
                    shapes: vec![rest, longer(Shape::Member(own))],
                },
                Shape::Member(own),
            ),
            Some((within, next)) => {
                holes.extend(inner.into_iter().chain([(path.to_vec(), Some(own))]));
                let frames = vec![
                    Frame { shape: rest, path: within, inner: next },
                    Frame { shape: longer(Shape::Any), path: vec![1], inner: Some(own) },
                ];
                (Kind::Context { of: list, has_hole: false, frames }, Shape::Any)
            }
        };
        self.grammar.add_sort(Vec::new(), kind);
        Ok(shape)
    }
}
