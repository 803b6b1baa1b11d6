//! The derivation that the checker found, as a tree of judgments.

use super::contexts::*;
use crate::embed::itemized;
use crate::tree::*;
use crate::{Checked, Rule};
use fcc::print::{Phrase, Phrases};
use fcc::syntax::{Kind, Proposition, PropositionNode, Store, Type, TypeNode, Typing};
use kit::diagnostic::Diagnostic;
use kit::figure::{Built, Context, Derivation, Detail, Reason, Sketch, Sketcher};

/// The derivation of the definition, the lemma or the bare term at a position.
pub fn derivation(
    store: &mut Store,
    program: &Checked,
    position: usize,
    detail: Detail,
) -> Result<Derivation, Diagnostic> {
    if program.typing == Typing::Bare {
        return Err(Diagnostic::usage("a program without types has no typing derivation"));
    }
    let (statement, span) = program.declarations[position];
    let conclusions = &program.conclusions(store)?;
    let (erased, images) = itemized(store, program, conclusions, statement);
    let used = images.terms.keys().filter_map(|&term| match program.nodes[term] {
        TermNode::Variable(variable) => Some(variable),
        _ => None,
    });
    let (mut phrases, used) = (Phrases::new(store, &erased, detail.page), used.collect());
    let (sketch, is_explicit) = (Sketch::new(detail), detail.page.view.edition.has_closed_rules());
    if is_explicit {
        phrases.show_coercions();
    }
    let mut tree =
        Tree { program, conclusions, erased: &erased, images, is_explicit, phrases, sketch };
    let context = tree.declare(position, &used);
    let root = match statement {
        Statement::Define(.., body) => tree.term(context, body),
        Statement::Lemma(_, claim, evidence) => tree.evidence(context, evidence, claim),
        _ => return Err(Diagnostic::usage("only a `def` or a `lemma` has a derivation").at(span)),
    };
    root.ok_or_else(|| Derivation::too_large().at(span))?;
    let mut derivation = tree.finish()?;
    let erasure = "Terms are shown erased, and coercions by their two ends.";
    derivation.notes.extend((!is_explicit).then_some(erasure));
    if derivation.steps.iter().flat_map(|step| &step.rule).any(|rule| rule.contains(['×', ','])) {
        let note =
            "Several rules, or one marked $×n$, stand for that many steps joined by CoerTrans.";
        derivation.notes.push(note);
    }
    Ok(derivation)
}

/// The rules, with their premises in the order of [`super::typing`].
impl Tree<'_> {
    pub fn term(&mut self, context: Context, term: Term) -> Built {
        let conclusions = self.conclusions;
        let (node, type_of) = (self.program.nodes[term], |term| conclusions.type_of(term));
        let image = self.images.terms[&term];
        let subject =
            Phrase::Term(if self.is_explicit { image } else { self.erased.uncoerced(image) });
        let claim = vec![Piece::Phrase(subject), Piece::Text(" : "), part(type_of(term))];
        self.step(context, claim, |this| {
            let premises = match node {
                TermNode::Lambda(name, ty, body) => vec![this.assuming(context, name, ty, body)?],
                TermNode::Let(name, value, body) => vec![
                    this.term(context, value)?,
                    this.assuming(context, name, type_of(value), body)?,
                ],
                TermNode::Case(scrutinee, [left, right]) => {
                    let TypeNode::Sum(first, second) = this.view(type_of(scrutinee)) else {
                        return None;
                    };
                    vec![
                        this.term(context, scrutinee)?,
                        this.assuming(context, left.0, first, left.1)?,
                        this.assuming(context, right.0, second, right.1)?,
                    ]
                }
                TermNode::Coerce(coercion, inner) => vec![
                    this.within(context, coercion, |this, inside| this.term(inside, inner))?,
                    this.coercion(context, coercion)?,
                ],
                _ => node
                    .children()
                    .iter()
                    .map(|&it| this.term(context, it))
                    .collect::<Option<_>>()?,
            };
            Some((Rule::of_term(node).to_string(), premises))
        })
    }

    fn coercion(&mut self, context: Context, coercion: Coercion) -> Built {
        let (from, to) = self.conclusions.ends(coercion);
        let binders = &self.program.nodes.binders[self.program.nodes.environment(coercion)];
        let mut claim = Vec::new();
        self.within(context, coercion, |this, _| {
            for (position, &binder) in binders.iter().enumerate() {
                claim.push(Piece::Text(if position == 0 { "(" } else { ", " }));
                claim.extend(this.entry(binder));
            }
        });
        if binders.is_empty() {
            claim.push(part(self.phrases.store().coerces(from, to)));
        } else {
            claim.extend([Piece::Text(" ⊢ "), part(from), Piece::Text(") ▷ "), part(to)]);
        }
        let claim = self
            .justified(claim, self.images.coercions.get(&coercion).copied().map(Phrase::Coercion));
        self.proof(context, claim, |this| this.coercion_rule(context, coercion, from))
    }

    fn coercion_rule(&mut self, context: Context, whole: Coercion, from: Type) -> Reason {
        use CoercionNode::*;
        let nodes = &self.program.nodes;
        let mut both =
            |left, right| Some(vec![self.coercion(context, left)?, self.coercion(context, right)?]);
        let (rule, premises) = match nodes[whole] {
            Variable(..) => (Rule::CoerVar, Vec::new()),
            Refl => (Rule::CoerRefl, Vec::new()),
            Bottom(_) => (Rule::CoerBot, Vec::new()),
            Top => (Rule::CoerTop, Vec::new()),
            Fold(_) => (Rule::CoerFold, Vec::new()),
            Unfold => (Rule::CoerUnfold, Vec::new()),
            Product(left, right) => (Rule::CoerEtaProd, both(left, right)?),
            Sum(_, left, right) => (Rule::CoerEtaSum, both(left, right)?),
            Weak(inner) => (Rule::CoerWeak, vec![self.coercion(context, inner)?]),
            node @ (Trans(first, second) | Arrow(_, first, second)) => {
                let rule =
                    if matches!(node, Trans(..)) { Rule::CoerTrans } else { Rule::CoerEtaArr };
                let first =
                    self.within(context, second, |this, inside| this.coercion(inside, first));
                (rule, vec![first?, self.coercion(context, second)?])
            }
            Congruence(binder, bound, body) => {
                let inside = self.bind(context, binder);
                let premises = nodes.conjuncts(bound).into_iter().chain([body]);
                (
                    Rule::SubCongr,
                    premises.map(|it| self.coercion(inside, it)).collect::<Option<_>>()?,
                )
            }
            Abstract(binders) => return self.abstraction(context, &nodes.binders[binders]),
            Apply(instances) => {
                return self.application(context, &nodes.instances[instances], from);
            }
        };
        Some((rule.to_string(), premises))
    }

    fn abstraction(&mut self, mut context: Context, binders: &[Binder]) -> Reason {
        let (mut rules, mut premises) = (Vec::new(), Vec::new());
        for &binder in binders {
            rules
                .push(Rule::of_quantifier(self.program.rules, self.phrases.store(), binder.kind).0);
            if let Some(solution) = binder.solution {
                premises.extend(self.instance(context, solution, binder.kind)?);
            }
            context = self.bind(context, binder);
        }
        Some((in_a_row(&rules), premises))
    }

    fn application(&mut self, context: Context, all: &[Instance], mut ty: Type) -> Reason {
        let (mut rules, mut premises) = (Vec::new(), Vec::new());
        for &instance in all {
            self.sketch.count()?;
            let TypeNode::Forall(_, kind, body) = self.view(ty) else { return None };
            rules.push(Rule::of_quantifier(self.program.rules, self.phrases.store(), kind).1);
            premises.extend(self.instance(context, instance, kind)?);
            ty = self.phrases.store().open(body, &[instance.ty]);
        }
        Some((in_a_row(&rules), premises))
    }

    /// The premise that a type meets a bound, if there is a bound.
    fn instance(
        &mut self,
        context: Context,
        instance: Instance,
        kind: Kind,
    ) -> Option<Option<usize>> {
        match self.phrases.store().facts(kind, instance.ty) {
            Proposition::TRUE => Some(None),
            claim => self.evidence(context, instance.evidence, claim).map(Some),
        }
    }

    fn evidence(&mut self, context: Context, evidence: Evidence, claim: Proposition) -> Built {
        let (node, form) = (self.program.nodes[evidence], self.phrases.store()[claim]);
        if let EvidenceNode::Coercion(coercion) = node {
            return self.coercion(context, coercion);
        }
        let line = self.justified(
            vec![part(claim)],
            self.images.proofs.get(&evidence).copied().map(Phrase::Proof),
        );
        self.proof(context, line, |this| {
            let (rule, premises) = match (node, form) {
                (EvidenceNode::Both(left, right), PropositionNode::And(first, second)) => {
                    let left = this.evidence(context, left, first)?;
                    (Rule::PropPair, vec![left, this.evidence(context, right, second)?])
                }
                (EvidenceNode::Every(binder, body), PropositionNode::Forall(_, _, claim)) => {
                    let inside = this.bind(context, binder);
                    let claim = this.phrases.store().open_at(claim, binder.variable);
                    (Rule::PropGen, vec![this.evidence(inside, body, claim)?])
                }
                _ => (Rule::PropTrue, Vec::new()),
            };
            Some((rule.to_string(), premises))
        })
    }
}

/// The name of a step that uses some rules one after the other.
fn in_a_row(rules: &[Rule]) -> String {
    let runs = rules.chunk_by(Rule::eq).map(|run| match run.len() {
        1 => run[0].to_string(),
        count => format!("{}×{count}", run[0]),
    });
    runs.collect::<Vec<_>>().join(", ")
}
