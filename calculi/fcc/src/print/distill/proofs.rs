//! Proofs and coercions, in their written form.

use super::*;
use JustificationForm as Form;
use kit::arena::List;
use kit::deep;

/// The `with τ by p` of a binder.
pub(super) struct Inhabitation(Option<Formula>, Option<Justification>);

impl Inhabitation {
    pub fn onto(self, binder: Binder) -> Binder {
        Binder { with: self.0, by: self.1, ..binder }
    }
}

impl Distiller<'_> {
    pub(super) fn proof(&mut self, proof: Proof, mode: Mode) -> Justification {
        use ProofNode::*;
        let ProofStep { node, proposition } = self.nodes[proof];
        if !self.spend() {
            return self.justification(Form::Auto);
        }
        let form = deep(|| self.proof_form(node, proposition));
        let written = self.justification(form);
        match (mode, node) {
            (Mode::Inferred, Pair(..) | Gen(..) | Exi(_) | Str(..) | Coer(_) | Fix(..)) => {
                let proposition = self.proposition(proposition);
                self.justification(Form::Annotate(written, proposition))
            }
            _ => written,
        }
    }

    fn proof_form(&mut self, node: ProofNode, proposition: Proposition) -> Form {
        match node {
            ProofNode::Omitted => Form::Auto,
            ProofNode::Var(name) | ProofNode::Lemma(name) | ProofNode::Coind(name) => {
                Form::Name(self.mention(Entity::Proof(name)))
            }
            ProofNode::Res(variable) => Form::Facts(self.mention(Entity::Type(variable))),
            ProofNode::True => Form::True,
            ProofNode::Pair(left, right) => {
                Form::Pair(self.proof(left, Mode::Checked), self.proof(right, Mode::Checked))
            }
            ProofNode::Proj(side, both) => Form::Project(side, self.proof(both, Mode::Inferred)),
            ProofNode::Gen(variable, body) => self.scoped(|this| {
                let kind = match this.store[proposition] {
                    PropositionNode::Forall(_, kind, _) => kind,
                    _ => this.store[variable].skeleton,
                };
                let binder = this.bind_variable(variable, kind);
                Form::Forall(this.tree.binders.add([binder]), this.proof(body, Mode::Checked))
            }),
            ProofNode::Inst(general, argument) => {
                Form::Specialize(self.proof(general, Mode::Inferred), self.argument(argument))
            }
            ProofNode::Exi(inhabitant) => Form::Exists(self.argument(inhabitant)),
            ProofNode::Str(binding, body) => self.scoped(|this| {
                let binder = this.bind_inhabited(binding);
                Form::Str(this.tree.binders.add([binder]), this.proof(body, Mode::Checked))
            }),
            ProofNode::Coer(coercion) => {
                self.binding(coercion, |this| this.coercion_form(coercion))
            }
            ProofNode::Fix(name, body) => self.scoped(|this| {
                Form::Fix(this.bind(Entity::Proof(name)), this.proof(body, Mode::Checked))
            }),
        }
    }

    /// Distills with a coercion's Σ in scope. That scope is wider than the true one, which can
    /// only cause a needless renaming.
    pub(super) fn binding<T>(
        &mut self,
        coercion: Coercion,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scoped(|this| {
            for binding in this.nodes.bound_by(coercion) {
                this.bind_entity(Entity::Type(binding.variable));
            }
            body(this)
        })
    }

    /// A coercion whose Σ is in scope.
    pub(super) fn coercion(&mut self, coercion: Coercion) -> Justification {
        let form = if self.spend() { deep(|| self.coercion_form(coercion)) } else { Form::Auto };
        self.justification(form)
    }

    fn coercion_form(&mut self, coercion: Coercion) -> Form {
        let nodes = self.nodes;
        let CoercionStep { node, bindings, to, .. } = nodes[coercion];
        match node {
            CoercionNode::Refl => Form::Refl,
            CoercionNode::Trans(first, second) => {
                Form::Trans(self.coercion(first), self.coercion(second))
            }
            CoercionNode::Weak(inner) => {
                Form::Weak(self.binding(inner, |this| this.coercion(inner)))
            }
            CoercionNode::Drop if bindings.is_empty() => Form::Refl,
            CoercionNode::Drop => Form::Drop(self.binders_in_scope(None, coercion)),
            CoercionNode::Prop(proof) => {
                let proof = self.proof(proof, Mode::Inferred);
                match bindings.is_empty() {
                    true => self.tree[proof].form,
                    false => Form::Prop(self.binders_in_scope(None, coercion), proof),
                }
            }
            CoercionNode::Gen => Form::Gen(self.binders_in_scope(None, coercion)),
            CoercionNode::Inst(arguments) => {
                let arguments: Vec<Argument> =
                    nodes.arguments[arguments].iter().map(|&each| self.argument(each)).collect();
                Form::Inst(self.tree.arguments.add(arguments))
            }
            CoercionNode::Arr(domain, codomain) => {
                let changes = nodes[domain].node != CoercionNode::Refl;
                let hint = changes.then(|| self.ty(nodes[domain].from));
                Form::Arrow(hint, self.coercion(domain), self.coercion(codomain))
            }
            CoercionNode::Prod(left, right) => {
                Form::Prod(self.coercion(left), self.coercion(right))
            }
            CoercionNode::Sum(left, right) => Form::Sum(self.coercion(left), self.coercion(right)),
            CoercionNode::Fold => Form::Fold(Some(self.ty(to))),
            CoercionNode::Unfold => Form::Unfold,
            CoercionNode::Top => Form::Top,
            CoercionNode::Bot => Form::Bot(Some(self.ty(to))),
            CoercionNode::Wit(name, proof) => self.scoped(|this| {
                Form::Wit(this.bind(Entity::Proof(name)), this.proof(proof, Mode::Inferred))
            }),
            CoercionNode::Pi(variable, argument, body) => self.scoped(|this| {
                let kind = match this.store.view(to) {
                    TypeNode::Pi(_, kind, _) => kind,
                    TypeNode::Forall(_, kind, _) => {
                        return this.sub_congr(variable, kind, argument, body);
                    }
                    _ => this.store[variable].skeleton,
                };
                let first = this.bind_variable(variable, kind);
                let binders = this.binders_in_scope(Some(first), coercion);
                Form::Pi(binders, this.argument(argument), this.coercion(body))
            }),
        }
    }

    /// `∀(α ▷ τ by G₁). G₂`, of F<:.
    fn sub_congr(
        &mut self,
        variable: TypeVariable,
        kind: Kind,
        old: Kinded,
        body: Coercion,
    ) -> Form {
        let binder = self.bind_variable(variable, kind);
        let by = (old.facts != Proof::TRUE).then(|| self.proof(old.facts, Mode::Checked));
        Form::Forall(self.tree.binders.add([Binder { by, ..binder }]), self.coercion(body))
    }

    /// The binders of a coercion's Σ, whose variables already have their names.
    fn binders_in_scope(&mut self, first: Option<Binder>, coercion: Coercion) -> List<Binder> {
        let mut binders = Vec::from_iter(first);
        for &binding in self.nodes.bound_by(coercion) {
            let run = self.run(Entity::Type(binding.variable));
            (run.first..run.first + run.count).for_each(|name| _ = self.scope.refer(name));
            let (binder, _) =
                self.binder(self.store[binding.variable].naming.name, binding.kind, |_| run);
            binders.push(self.inhabitation(binding).onto(binder));
        }
        self.tree.binders.add(binders)
    }

    pub(super) fn bind_variable(&mut self, variable: TypeVariable, kind: Kind) -> Binder {
        let name = self.store[variable].naming.name;
        self.binder(name, kind, |this| this.bind_entity(Entity::Type(variable))).0
    }

    pub(super) fn bind_inhabited(&mut self, binding: Binding) -> Binder {
        self.inhabitation(binding).onto(self.bind_variable(binding.variable, binding.kind))
    }

    pub(super) fn inhabitation(&mut self, binding: Binding) -> Inhabitation {
        match self.nodes[binding.inhabited].node {
            _ if binding.inhabited == Proof::STAR_INHABITED => Inhabitation(None, None),
            ProofNode::Exi(inhabitant) => {
                let Argument { ty, by } = self.argument(inhabitant);
                Inhabitation(Some(ty), by)
            }
            _ => Inhabitation(None, Some(self.proof(binding.inhabited, Mode::Checked))),
        }
    }

    pub(super) fn argument(&mut self, Kinded { ty, facts }: Kinded) -> Argument {
        let is_trivial = self.nodes[facts].node == ProofNode::True;
        Argument { ty: self.ty(ty), by: (!is_trivial).then(|| self.proof(facts, Mode::Checked)) }
    }

    pub(super) fn justification(&mut self, form: Form) -> Justification {
        self.tree.justification(form, Span::NOWHERE)
    }
}
