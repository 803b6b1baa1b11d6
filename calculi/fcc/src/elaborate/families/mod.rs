//! Groups of families, and the datatypes among them.

mod constructors;
mod mentions;
mod signature;

pub(super) use constructors::continuation;

use super::declarations::Statements;
use super::*;
use constructors::Summand;
use signature::Signature;

/// What is known of the families so far.
#[derive(Default)]
pub(super) struct Families {
    pub bodies: Bodies,
    /// The group of each.
    pub groups: FxHashMap<Family, kit::arena::List<Member>>,
    /// The datatypes and their parts, which the search does not fold or unfold.
    datatypes: FxHashSet<Family>,
    /// The datatype of each constructor, and its position there.
    pub constructors: FxHashMap<Variable, (Family, usize)>,
    /// The variables that branches have made for the existentials of their constructors.
    pub existentials: FxHashSet<TypeVariable>,
}

/// A family whose body is being read.
struct Draft {
    family: Family,
    signatures: Vec<Signature>,
}

impl Elaborator<'_> {
    /// The group as one statement, and then a definition for each constructor.
    pub(super) fn families(&mut self, group: &[TypeClause], span: Span) -> Elaborated<Statements> {
        if self.is_typed() || group.iter().any(|it| matches!(it.body, TypeBody::Constructors(_))) {
            self.refuse_in_fragment("a recursive family or a datatype", span)?;
        }
        let drafts =
            group.iter().map(|clause| self.draft(clause)).collect::<Elaborated<Vec<_>>>()?;
        let mut statements = Statements::new();
        let summands = match self.is_typed() {
            true => self.define_families(group, &drafts, &mut statements)?,
            false => {
                drafts.iter().map(|it| it.signatures.iter().map(Summand::bare).collect()).collect()
            }
        };
        for (draft, summands) in drafts.iter().zip(summands) {
            for (position, summand) in summands.into_iter().enumerate() {
                let variable = self.build.store[draft.family].constructors[position].variable;
                self.families.constructors.insert(variable, (draft.family, position));
                statements.push(Statement::Define(
                    variable,
                    self.constructor(draft.family, position, summand),
                ));
            }
        }
        Ok(statements)
    }

    /// Whether `type T ā = τ` is a family. At a prompt, τ may mean an abbreviation that T hides.
    pub(super) fn mentions_itself(&self, clause: TypeClause) -> bool {
        let name = self.tree[clause.name].form;
        self.fragment.is_none()
            && matches!(
                self.names.lookup(Namespace::Types, name),
                None | Some((Meaning::Family(_) | Meaning::Broken, _))
            )
            && mentions::in_body(self.tree, clause).contains(&name)
    }

    /// Names a family and its constructors.
    fn draft(&mut self, clause: &TypeClause) -> Elaborated<Draft> {
        let mut parameters = Vec::new();
        for binder in &self.tree.binders[clause.parameters] {
            let name = signature::plain_name(self.tree, binder)
                .or((!self.is_typed()).then_some(Name::WILDCARD));
            parameters.push(name.ok_or_else(|| {
                Diagnostic::error("a parameter of a family must have kind `⋆`")
                    .label(binder.span, "write just a name")
            })?);
        }
        let alternatives = match clause.body {
            TypeBody::Constructors(list) => &self.tree.alternatives[list],
            _ => &[],
        };
        let signatures = alternatives.iter().map(|&it| self.signature_of(it, clause, &parameters));
        let signatures = signatures.collect::<Elaborated<Vec<_>>>()?;
        let constructors = alternatives.iter().zip(&signatures).map(|(alternative, signature)| {
            signature.constructor(self.build.store.variable(self.naming(alternative.name)))
        });
        let (constructors, naming) = (constructors.collect(), self.naming(clause.name));
        let family = self.build.store.family(FamilyInfo { naming, parameters, constructors });
        self.names.bind(Namespace::Types, self.tree[clause.name], Meaning::Family(family));
        self.families.datatypes.extend((!signatures.is_empty()).then_some(family));
        Ok(Draft { family, signatures })
    }

    /// Reads the bodies, adds the group to `statements`, and returns each datatype's summands.
    fn define_families(
        &mut self,
        group: &[TypeClause],
        drafts: &[Draft],
        statements: &mut Statements,
    ) -> Elaborated<Vec<Vec<Summand>>> {
        self.current.recursive_types = Some(Vec::new());
        let (mut members, mut parts, mut all) = (Vec::new(), Vec::new(), Vec::new());
        // Each piece of a body, with its place and the worst occurrence that it may have.
        let mut pieces = Vec::new();
        for (clause, &Draft { family, ref signatures }) in group.iter().zip(drafts) {
            let summands = signatures.iter().map(|it| self.scoped(|this| this.summand(family, it)));
            let summands = summands.collect::<Elaborated<Vec<_>>>()?;
            let body = match clause.body {
                TypeBody::Abstract => None,
                TypeBody::Equal(body) | TypeBody::Isomorphic(body) => {
                    let (_, ty) = self.under_binders(clause.parameters, |this| this.ty(body))?;
                    pieces.push((ty, self.tree[body].span, Occurrence::Guarded));
                    Some(ty)
                }
                TypeBody::Constructors(_) => {
                    let types: Vec<Type> = summands.iter().map(|summand| summand.ty).collect();
                    pieces
                        .extend(summands.iter().map(|it| (it.ty, it.span, Occurrence::Unguarded)));
                    Some(self.sum(family, &types, Summands::all(types.len()), &mut parts))
                }
            };
            members.push(Member { family, body });
            all.push(summands);
        }
        members.extend(parts);
        self.occurrences.enter_group(self.build.store, &members);
        self.check_well_founded(group, pieces)?;
        let list = self.build.nodes.members.add(members.iter().copied());
        for member in members {
            self.families.bodies.declare(member);
            self.families.groups.insert(member.family, list);
        }
        statements.push(Statement::Families(drafts[0].family, list));
        Ok(all)
    }

    /// The sum of some of a datatype's summands. The halves of a wide one are added to `parts`.
    fn sum(
        &mut self,
        family: Family,
        types: &[Type],
        range: Summands,
        parts: &mut Vec<Member>,
    ) -> Type {
        let [left, right] = Side::BOTH.map(|side| match range.half(side) {
            Summands { count: 0, .. } => Type::VOID,
            Summands { count: 1, first } => types[first],
            half if !range.is_wide() => self.sum(family, types, half, parts),
            half @ Summands { first, count } => {
                let store = &*self.build.store;
                let (parameters, word) =
                    (store[family].parameters.clone(), &store.names[store[family].naming.name]);
                let naming = self.unused_name(format!("{word}_{}_{}", first + 1, first + count));
                let (body, store) = (self.sum(family, types, half, parts), &mut *self.build.store);
                let indices = (0..parameters.len() as u32).rev();
                let arguments: Vec<Type> =
                    indices.map(|it| store.ty(TypeNode::Bound(it))).collect();
                let part =
                    store.family(FamilyInfo { naming, parameters, constructors: Vec::new() });
                self.families.datatypes.insert(part);
                parts.push(Member { family: part, body: Some(body) });
                store.instance(part, &arguments)
            }
        });
        self.build.store.ty(TypeNode::Sum(left, right))
    }

    fn check_well_founded(
        &mut self,
        group: &[TypeClause],
        pieces: Vec<(Type, Span, Occurrence)>,
    ) -> Elaborated<()> {
        for (name, body, span) in self.current.recursive_types.take().unwrap_or_default() {
            self.recursive(name, Kind::STAR, body, span)?;
        }
        for (ty, span, worst) in pieces {
            let occurrence = self.occurrences.of_group(self.build.store, ty);
            if occurrence > worst {
                let subject = match group {
                    [only] => format!("`{}`", self.word(only.name)),
                    _ => "a type of this group".into(),
                };
                let error = Diagnostic::error("this recursive family is not well-founded");
                let error = self.ill_founded(error, &subject, occurrence, span);
                let is_summand = worst == Occurrence::Unguarded;
                let hint = (is_summand && occurrence == Occurrence::Logical).then_some(
                    "an index becomes an equation, so a datatype cannot be among its own indices: \
                     declare another type to stand for it there",
                );
                return Err(hint.into_iter().fold(error, Diagnostic::note).into());
            }
        }
        Ok(())
    }

    /// Whether the search may fold and unfold a type with this head.
    pub(super) fn is_recursive(&self, head: TypeNode) -> bool {
        match head {
            TypeNode::Mu(..) => true,
            TypeNode::Family(family, _) => {
                !self.families.datatypes.contains(&family)
                    && self.families.bodies.of(family).is_some()
            }
            _ => false,
        }
    }

    /// What CoerUnfold gives, with the recursive type written as it is given.
    pub(super) fn body_of(&mut self, recursive: Type) -> Option<Type> {
        let head = self.head(recursive);
        let TypeNode::Mu(_, body) = self.build.store[head] else {
            return self.families.bodies.unroll(self.build.store, head);
        };
        let recursive = self.follow(recursive);
        Some(self.build.store.open(body, &[recursive]))
    }

    /// The term under CoerUnfold, if its type is recursive.
    pub(super) fn unfolded(&mut self, term: Term) -> Term {
        let from = self.build.type_of(term);
        let Some(to) = self.body_of(from).filter(|_| self.is_typed()) else { return term };
        let unfold = self.build.coercion(CoercionNode::Unfold, from, to);
        self.build.coerce(term, unfold)
    }

    pub(super) fn folded(&mut self, term: Term, recursive: Type) -> Term {
        if !self.is_typed() {
            return term;
        }
        let fold = self.build.coercion(CoercionNode::Fold, self.build.type_of(term), recursive);
        self.build.coerce(term, fold)
    }
}
