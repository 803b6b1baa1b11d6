//! A checked program as a plain tree, with every type, kind and proof in it, and no names.
//!
//! It shares no code with the printer, which it is there to test. Two derivations have one tree
//! only if they differ in ways that the written form cannot show, and those are marked below.

use fcc::syntax::*;
use std::fmt::Debug;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// A rule, or a former such as `Kind::Refine`.
    pub form: String,
    /// What else tells it from others: a side, a literal, or the level of a variable.
    detail: String,
    pub children: Vec<Node>,
}

/// The tree of each declaration. Its first child is what it declares: a type, a kind or a
/// proposition, in which abbreviations stay folded.
pub fn structure(store: &mut Store, program: &Program) -> Vec<Node> {
    let mut reader = Reader { store, nodes: &program.nodes, scope: Vec::new(), unfolds: true };
    program.declarations.iter().map(|it| reader.statement(it.statement)).collect()
}

/// The path to the first place where two lists of trees differ, and what each has there.
pub fn difference(old: &[Node], new: &[Node]) -> Option<String> {
    if old.len() != new.len() {
        return Some(format!("{} parts became {}", old.len(), new.len()));
    }
    let (place, (old, new)) = old.iter().zip(new).enumerate().find(|(_, (old, new))| old != new)?;
    Some(match (&old.form, &old.detail) == (&new.form, &new.detail) {
        true => format!("{place}:{} > {}", old.form, difference(&old.children, &new.children)?),
        false => format!("{place}:{} {} became {} {}", old.form, old.detail, new.form, new.detail),
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bound {
    Term(Variable),
    Type(TypeVariable),
    Abbreviation(Abbreviation),
    Family(Family),
    Proof(Hypothesis),
}

struct Reader<'a> {
    store: &'a mut Store,
    nodes: &'a Derivations,
    scope: Vec<Bound>,
    /// Inside a derivation, an abbreviation and its expansion are one type.
    unfolds: bool,
}

fn node(form: impl ToString, detail: impl Debug, children: Vec<Node>) -> Node {
    Node { form: form.to_string(), detail: format!("{detail:?}"), children }
}

/// The name of an enum's variant.
pub fn variant(value: impl Debug) -> String {
    format!("{value:?}").chars().take_while(char::is_ascii_alphabetic).collect()
}

impl Reader<'_> {
    fn statement(&mut self, statement: Statement) -> Node {
        let (children, bound) = match statement {
            Statement::Abbreviation(it) => {
                let Definition { parameters, body, .. } = self.store[it].clone();
                let parameters = parameters.into_iter().map(|(_, kind)| Part::Kind(kind));
                let parts = [body.into()].into_iter().chain(parameters);
                (parts.map(|part| self.declared(part)).collect(), Some(Bound::Abbreviation(it)))
            }
            Statement::Families(_, group) => {
                let members = &self.nodes.members[group];
                self.scope.extend(members.iter().map(|it| Bound::Family(it.family)));
                let each = members.iter().map(|&Member { family, body }| {
                    let arity = self.store[family].parameters.len();
                    node("Member", arity, body.map(|it| self.declared(it)).into_iter().collect())
                });
                (each.collect(), None)
            }
            Statement::Abstract(it) => {
                (vec![self.declared(it.kind), self.binding(it)], Some(Bound::Type(it.variable)))
            }
            Statement::Assume(name, ty) => (vec![self.declared(ty)], Some(Bound::Term(name))),
            Statement::Lemma(name, proof) => {
                let claim = self.declared(self.nodes[proof].proposition);
                (vec![claim, self.proof(proof)], Some(Bound::Proof(name)))
            }
            Statement::Define(name, body) => {
                (vec![self.declared(self.nodes[body].ty), self.term(body)], Some(Bound::Term(name)))
            }
            Statement::Term(term) => {
                (vec![self.declared(self.nodes[term].ty), self.term(term)], None)
            }
        };
        self.scope.extend(bound);
        node(format!("Statement::{}", variant(statement)), (), children)
    }

    fn declared(&mut self, part: impl Into<Part>) -> Node {
        self.unfolds = false;
        let declared = self.part(part);
        self.unfolds = true;
        declared
    }

    /// The position of a binder among those of its sort.
    fn level(&self, bound: Bound) -> usize {
        let position = self.scope.iter().rposition(|&it| it == bound).expect("a binder");
        let is_alike = |it: &&Bound| std::mem::discriminant(*it) == std::mem::discriminant(&bound);
        self.scope[..position].iter().filter(is_alike).count()
    }

    fn under<T>(&mut self, bound: &[Bound], read: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.extend(bound);
        let result = read(self);
        self.scope.truncate(self.scope.len() - bound.len());
        result
    }

    fn part(&mut self, part: impl Into<Part>) -> Node {
        let part = match part.into() {
            Part::Type(ty) => return self.ty(ty),
            part => part,
        };
        let children = self.store.children(part).map(|(child, _)| self.part(child)).collect();
        match part {
            Part::Kind(it) => node(format!("Kind::{}", variant(self.store[it])), (), children),
            Part::Proposition(it) => match self.store[it] {
                PropositionNode::Coerces { binders: binders @ 1.., .. } => {
                    node("Proposition::Typing", binders, children)
                }
                other => node(format!("Proposition::{}", variant(other)), (), children),
            },
            Part::Type(_) => unreachable!(),
        }
    }

    fn ty(&mut self, ty: Type) -> Node {
        let ty = if self.unfolds { self.store.head(ty) } else { ty };
        let (own, parts) = (self.store[ty], self.store.children(ty.into()));
        let form = format!("Type::{}", variant(own));
        let applied = match own {
            TypeNode::Named(name, arguments) => Some((Bound::Abbreviation(name), arguments)),
            TypeNode::Family(name, arguments) => Some((Bound::Family(name), arguments)),
            _ => None,
        };
        if let Some((name, arguments)) = applied {
            let arguments = self.store.arguments(arguments).into_iter().map(|it| self.ty(it));
            let arguments = arguments.collect();
            return node(form, self.level(name), arguments);
        }
        let children: Vec<Node> = parts.map(|(child, _)| self.part(child)).collect();
        match own {
            TypeNode::Constant(it) => node(format!("Type::{it:?}"), (), children),
            TypeNode::Variable(it) => node(form, self.level(Bound::Type(it)), children),
            TypeNode::Bound(index) => node("Type::Variable", ("index", index), children),
            TypeNode::Function(Arrow::Flat, ..) => node("Type::Flat", (), children),
            TypeNode::Project(side, _) => node(form, side, children),
            // A variable that is known by its components is written as the pair of them.
            TypeNode::Pair(..) => match children[0].children.first() {
                Some(whole)
                    if children
                        == Side::BOTH.map(|it| node("Type::Project", it, vec![whole.clone()])) =>
                {
                    whole.clone()
                }
                _ => node(form, (), children),
            },
            _ => node(form, (), children),
        }
    }

    fn kinded(&mut self, Kinded { ty, facts }: Kinded) -> Node {
        node("Kinded", (), vec![self.ty(ty), self.proof(facts)])
    }

    fn binding(&mut self, Binding { kind, inhabited, .. }: Binding) -> Node {
        node("Binding", (), vec![self.part(kind), self.proof(inhabited)])
    }

    fn variables(&self, coercion: Coercion) -> Vec<Bound> {
        self.nodes.bound_by(coercion).iter().map(|it| Bound::Type(it.variable)).collect()
    }

    /// The Σ of a coercion.
    fn bindings(&mut self, coercion: Coercion) -> Vec<Node> {
        let (variables, bindings) = (self.variables(coercion), self.nodes.bound_by(coercion));
        let read = |(rank, &it)| self.under(&variables[..rank], |this| this.binding(it));
        bindings.iter().enumerate().map(read).collect()
    }

    fn term(&mut self, term: Term) -> Node {
        use TermNode::*;
        let TermStep { node: own, ty, .. } = self.nodes[term];
        let (mut children, mut detail) = (vec![self.ty(ty)], String::new());
        match own {
            Coerce(inner, coercion) => return self.coerced(inner, coercion),
            Variable(it) => detail = self.level(Bound::Term(it)).to_string(),
            Hide(it, _) => detail = self.level(Bound::Proof(it)).to_string(),
            Project(side, _) | Inject(side, _) => detail = variant(side),
            Operate(operator, ..) => detail = variant(operator),
            Integer(_) | Boolean(_) => detail = format!("{own:?}"),
            Witness(proof) => children.push(self.proof(proof)),
            Force(_, argument) => children.push(self.kinded(argument)),
            _ => {}
        }
        own.map(|variable, child| {
            let bound = match own {
                Assume(_, name, body) if child == body => Some(Bound::Proof(name)),
                Delay(variable, _) => Some(Bound::Type(variable)),
                _ => variable.map(Bound::Term),
            };
            children.push(self.under(bound.as_slice(), |this| this.term(child)));
            child
        });
        node(Rule::of_term(own), detail, children)
    }

    fn coerced(&mut self, inner: Term, coercion: Coercion) -> Node {
        let term = self.under(&self.variables(coercion), |this| this.term(inner));
        match self.nodes[coercion].node {
            CoercionNode::Refl => term,
            // `a [τ] [σ]` is one instantiation or two.
            CoercionNode::Inst(arguments) => self.nodes.arguments[arguments]
                .iter()
                .fold(term, |term, &it| node("Instantiate", (), vec![term, self.kinded(it)])),
            _ => {
                let premises = vec![term, self.coercion(coercion)];
                node(Rule::TermCoerce, (), [premises, self.bindings(coercion)].concat())
            }
        }
    }

    fn coercion(&mut self, coercion: Coercion) -> Node {
        use CoercionNode::*;
        let (step, variables) = (self.nodes[coercion], self.variables(coercion));
        let ends = vec![self.under(&variables, |this| this.ty(step.from)), self.ty(step.to)];
        let premises = match step.node {
            Refl | Fold | Unfold | Top | Bot => Vec::new(),
            Drop if variables.is_empty() => return node(Rule::CoerRefl, (), ends),
            Drop | Gen => self.bindings(coercion),
            Trans(first, second) => {
                let first = self.under(&self.variables(second), |this| this.coercion(first));
                vec![first, self.coercion(second)]
            }
            Weak(inner) => vec![self.coercion(inner)],
            Prop(proof) => [vec![self.proof(proof)], self.bindings(coercion)].concat(),
            Inst(list) => self.nodes.arguments[list].iter().map(|&it| self.kinded(it)).collect(),
            Arr(domain, codomain) => {
                vec![self.under(&variables, |this| this.coercion(domain)), self.coercion(codomain)]
            }
            Prod(left, right) | Sum(left, right) => vec![self.coercion(left), self.coercion(right)],
            Wit(name, proof) => vec![self.under(&[Bound::Proof(name)], |this| this.proof(proof))],
            Pi(variable, argument, body) => {
                let inside = self.under(&[Bound::Type(variable)], |this| {
                    vec![this.under(&variables, |this| this.kinded(argument)), this.coercion(body)]
                });
                [inside, self.bindings(coercion)].concat()
            }
        };
        node(Rule::of_coercion(self.store, step), (), [ends, premises].concat())
    }

    fn proof(&mut self, proof: Proof) -> Node {
        use ProofNode::*;
        let ProofStep { node: own, proposition } = self.nodes[proof];
        let (mut children, mut detail) = (vec![self.part(proposition)], String::new());
        match own {
            Omitted | True => {}
            Var(it) | Lemma(it) | Coind(it) => detail = self.level(Bound::Proof(it)).to_string(),
            Res(it) => detail = self.level(Bound::Type(it)).to_string(),
            Pair(left, right) => children.extend([self.proof(left), self.proof(right)]),
            Proj(side, both) => {
                detail = variant(side);
                children.push(self.proof(both));
            }
            Gen(it, body) => children.push(self.under(&[Bound::Type(it)], |this| this.proof(body))),
            Inst(general, it) => children.extend([self.proof(general), self.kinded(it)]),
            Exi(inhabitant) => children.push(self.kinded(inhabitant)),
            Str(binding, body) => {
                let body = self.under(&[Bound::Type(binding.variable)], |this| this.proof(body));
                children.extend([self.binding(binding), body]);
            }
            Coer(coercion) => match self.nodes[coercion].node {
                // A proof stands for its coercion, and back, with no word for either.
                CoercionNode::Prop(same) if self.nodes.bound_by(coercion).is_empty() => {
                    return self.proof(same);
                }
                _ => children.push(self.coercion(coercion)),
            },
            Fix(it, body) => {
                children.push(self.under(&[Bound::Proof(it)], |this| this.proof(body)))
            }
        }
        node(Rule::of_proof(own).expect("a proof"), detail, children)
    }
}
