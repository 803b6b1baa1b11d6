//! `fth` → `ft` (the paper, §3.6):
//!
//! ```text
//! δ(w, φ. C[hide φ in a])  ↦  let h = abs(C, a) in δ(w, φ. C[app(h, C)])
//! ```
//!
//! The innermost δ goes first, and takes all the hides of its hypothesis at once. So when φ's turn
//! comes, every hide that is left under it is of φ or of an outer hypothesis.

mod context;
mod names;
mod sets;

use crate::prelude::*;
use context::{Context, Frame};
use kit::deep;
use kit::notation::Edition;
use sets::Sets;

pub fn pass() -> FccPass {
    FccPass::new("hide-extrude", Stage::Fth, Stage::Ft, |input, options| {
        input.translate(|store, input| in_edition(store, input, options.get()))
    })
    .summary("move hidden code out of its δ, into a let")
    .defined_by(equations)
    .after("hide-normalize")
    .routed_when(Hiding::Extrude)
    .claims(&typing::LAW, typing::of_total)
    .claims(&errors::LAW, errors::test)
    .claims(&extrusion::LAW, extrusion::test)
    .claims(&results::LAW, results::test)
}

fn equations(_: &Options) -> Equations {
    let step = Equation::rewriting(
        "δ(w, φ. C[hide φ in a])",
        "let h = abs(C, a) in δ(w, φ. C[app(h, C)])",
    );
    let frames = cases(&[
        ("abs(□, a)", "a"),
        ("abs(λy. C, a)", "λy. abs(C, a)"),
        ("abs(δ(b, ψ. C), a)", "λv. δ(v, ψ. abs(C, a))"),
        ("abs(hide χ in C, a)", "hide χ in abs(C, a)"),
        ("app(h, □)", "h"),
        ("app(h, λy. C)", "app(h y, C)"),
        ("app(h, δ(b, ψ. C))", "app(h ⋄, C)"),
        ("app(h, hide χ in C)", "app(h, C)"),
    ]);
    Equations {
        cases: [vec![step], frames].concat(),
        notes: vec![
            "The step $⇝$ is repeated until no $hide$ is left: the innermost $δ$ first, and its hides \
             from left to right. Directly nested hides are one set, from which $φ$ is taken; the \
             others stay on $a$. The variables $h$ and $v$ are fresh. A $let$ or a branch that binds $y$ counts as \
             $λy$, and $abs$ and $app$ pass through any other frame. They skip a variable that \
             extrusion made, unless it occurs in $a$. Where a coercion in $C$ binds $α$, $abs$ \
             generalizes over $α$ and $app$ instantiates at it.",
        ],
    }
}

pub fn hide_extrude(store: &mut Store, input: &Checked) -> Translated {
    in_edition(store, input, Edition::First)
}

fn in_edition(store: &mut Store, input: &Checked, edition: Edition) -> Translated {
    let translation = Translation::new(store, input);
    HideExtrude { translation, edition, sets: Sets::default(), rests_on: FxHashMap::default() }
        .run(Stage::Ft)
}

struct HideExtrude<'a> {
    translation: Translation<'a>,
    edition: Edition,
    sets: Sets,
    /// What each type variable rests on, in the input.
    rests_on: FxHashMap<TypeVariable, Vec<Hypothesis>>,
}

/// The extrusion of one hypothesis.
struct Extrusion {
    hypothesis: Hypothesis,
    context: Context,
    /// Each `h` with its definition, from left to right.
    extruded: Vec<(Variable, Term)>,
}

impl<'a> Translate<'a> for HideExtrude<'a> {
    fn translation(&mut self) -> &mut Translation<'a> {
        &mut self.translation
    }

    fn special_term(&mut self, term: Term, node: TermNode) -> Option<Term> {
        let image = match node {
            TermNode::Assume(witness, hypothesis, body) => {
                self.assumption(witness, hypothesis, body)
            }
            TermNode::Hide(..) => self.set_of_hides(term),
            TermNode::Coerce(_, coercion) => {
                self.note_bindings(coercion);
                return None;
            }
            _ => return None,
        };
        Some(self.translation.in_place_of(term, image))
    }
}

impl HideExtrude<'_> {
    fn assumption(&mut self, witness: Term, hypothesis: Hypothesis, body: Term) -> Term {
        let witness = self.term(witness);
        self.sets.enter(hypothesis);
        let body = self.term(body);
        let mut extrusion =
            Extrusion { hypothesis, context: Context::default(), extruded: Vec::new() };
        let body = self.extrude(&mut extrusion, body);
        self.sets.leave();
        let build = self.build();
        let assumption = build.assume(witness, hypothesis, body);
        extrusion
            .extruded
            .into_iter()
            .rev()
            .fold(assumption, |body, (name, value)| build.let_in(name, value, body))
    }

    /// Directly nested hides are one set. The coercions among them move outside it, where they
    /// still hold, so that they stay at the hole.
    fn set_of_hides(&mut self, mut term: Term) -> Term {
        let input = &self.translation.input.nodes;
        let (mut hypotheses, mut coercions) = (Vec::new(), Vec::new());
        while let TermNode::Hide(hypothesis, body) = input[input.uncoerced(term)].node {
            while let TermNode::Coerce(inner, coercion) = input[term].node {
                self.note_bindings(coercion);
                coercions.push(coercion);
                term = inner;
            }
            hypotheses.push(hypothesis);
            term = body;
        }
        let body = self.term(term);
        let set = self.sets.hide_all(&mut self.translation.build, hypotheses, body);
        coercions.into_iter().rev().fold(set, |inner, coercion| {
            let coercion = self.coercion(coercion);
            self.build().coerce(inner, coercion)
        })
    }

    fn note_bindings(&mut self, coercion: Coercion) {
        let input = &self.translation.input.nodes;
        for binding in input.bound_by(coercion).iter().filter(|it| !it.inhabited.is_predefined()) {
            let known = |variable| self.rests_on.get(&variable).map(Vec::as_slice);
            let rests_on = input.rests_on(Evidence::Proof(binding.inhabited), known);
            self.rests_on.insert(binding.variable, rests_on);
        }
    }

    /// Replaces each hide of the hypothesis in an output term by `app(h, C)`.
    fn extrude(&mut self, extrusion: &mut Extrusion, term: Term) -> Term {
        let build = &mut self.translation.build;
        if !self.sets.hides_innermost(build, term) || self.translation.is_full() {
            return term;
        }
        let TermStep { node, ty, span } = self.build().nodes[term];
        if let TermNode::Hide(hypothesis, hidden) = node
            && hypothesis == extrusion.hypothesis
        {
            self.build().span = span;
            return self.take_out(extrusion, hidden);
        }
        let mut frames = Frame::around_children(self.build(), term).into_iter();
        let node = node.map(|_, child| {
            let depth =
                extrusion.context.enter(self.translation.build.store, frames.next().flatten());
            let image = deep(|| self.extrude(extrusion, child));
            extrusion.context.leave(depth);
            image
        });
        self.build().nodes.term(node, ty, span)
    }

    /// Defines `h = abs(C, hidden)`, and returns `app(h, C)`.
    fn take_out(&mut self, extrusion: &mut Extrusion, hidden: Term) -> Term {
        let build = &mut self.translation.build;
        let made =
            extrusion.context.oldest_made().map(|it| self.sets.made_variables(build, hidden, it));
        let frames = extrusion.context.frames_for(&made.unwrap_or_default());
        let frames = self.demote(frames, extrusion.hypothesis, hidden);
        let build = &mut self.translation.build;
        let value = frames
            .iter()
            .rev()
            .fold(hidden, |body, frame| frame.abstract_over(build, &mut self.sets, body));
        let word = names::stands_for(build, hidden).filter(|_| self.edition.has_telling_names());
        let name = build.fresh(word.as_deref().unwrap_or("h"));
        extrusion.extruded.push((name, value));
        let head = build.variable(name, build.type_of(value));
        frames.iter().fold(head, |head, frame| frame.apply(build, head))
    }

    /// Gives each type variable the kind that it has inside the hide.
    fn demote(
        &mut self,
        mut frames: Vec<Frame>,
        hypothesis: Hypothesis,
        hidden: Term,
    ) -> Vec<Frame> {
        let build = &mut self.translation.build;
        let is_constrained = |frame: &Frame| matches!(frame, Frame::Types(all) if all.iter().any(|it| !it.inhabited.is_predefined()));
        if !frames.iter().any(is_constrained) {
            return frames;
        }
        let mut gone = rustc_hash::FxHashSet::from_iter([hypothesis]);
        gone.extend(frames.iter().filter_map(Frame::hidden));
        gone.extend(sets::members(&build.nodes, hidden));
        for frame in &mut frames {
            let Frame::Types(bindings) = frame else { continue };
            for binding in bindings {
                let known = |variable| self.rests_on.get(&variable).map(Vec::as_slice);
                let rests_on = build.nodes.rests_on(Evidence::Proof(binding.inhabited), known);
                if rests_on.iter().any(|it| gone.contains(it)) {
                    *binding = build.skeletal(binding.variable);
                }
            }
        }
        frames
    }
}
