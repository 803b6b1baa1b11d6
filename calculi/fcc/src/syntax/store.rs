//! What all the stages of a run share: names, variables, and one copy of each type.

use super::meter::Meter;
use super::table::Table;
use super::types::*;
use super::{Constructor, Name, Names};
use kit::arena::push;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

handles! {
    /// x, y: a term variable, local or top-level.
    Variable;
    /// α, β. Later variables compare greater.
    TypeVariable;
    /// The name of a proof: a φ, a lemma or a coinductive assumption.
    Hypothesis;
    /// A `type` declaration with a body.
    Abbreviation;
    /// A `type` declaration that is known by its name. Each stage gives it a body of its own.
    Family;
}

/// Who introduced a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Source,
    /// The source too, which uses it in a bare term without binding or assuming it.
    Free,
    /// The elaborator or a pass. Such a name gives way to any other.
    Generated,
    /// The parameter of the λ that `erase` puts in place of a `∂`.
    Erasure,
}

/// How a variable would like to be printed.
#[derive(Clone, Copy, Debug)]
pub struct Naming {
    pub name: Name,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug)]
pub struct TypeVariableInfo {
    pub naming: Naming,
    /// Fixed for good, although `hide` may take away the rest of the variable's kind.
    pub skeleton: Kind,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    /// Each with its skeleton. The last is index 0 in the body.
    pub parameters: Vec<(Name, Kind)>,
    pub body: Type,
}

#[derive(Clone, Debug)]
pub struct FamilyInfo {
    pub naming: Naming,
    /// All of kind `⋆`. The last is index 0 in the body.
    pub parameters: Vec<Name>,
    /// Those of a datatype. The kernel never reads them.
    pub constructors: Vec<Constructor>,
}

/// An append-only arena: a handle means the same thing for ever.
#[derive(Clone, Debug)]
pub struct Store {
    pub names: Names,
    variables: Vec<Naming>,
    type_variables: Vec<TypeVariableInfo>,
    hypotheses: Vec<Naming>,
    abbreviations: Vec<Definition>,
    families: Vec<FamilyInfo>,
    types: Table<TypeNode>,
    kinds: Table<KindNode>,
    /// `|κ|`, for each kind.
    skeletons: Vec<Kind>,
    propositions: Table<PropositionNode>,
    pub(super) heads: FxHashMap<Type, Type>,
    pub(super) comparisons: FxHashMap<(Part, Part), bool>,
    pub(super) meter: Meter,
}

indexed!(Store {
    Variable => variables: Naming,
    TypeVariable => type_variables: TypeVariableInfo,
    Hypothesis => hypotheses: Naming,
    Abbreviation => abbreviations: Definition,
    Family => families: FamilyInfo,
    Type => types: TypeNode,
    Kind => kinds: KindNode,
    Proposition => propositions: PropositionNode,
});

impl Store {
    pub fn new() -> Self {
        let mut store = Store {
            names: Names::default(),
            variables: Vec::new(),
            type_variables: Vec::new(),
            hypotheses: Vec::new(),
            abbreviations: Vec::new(),
            families: Vec::new(),
            types: Table::new(),
            kinds: Table::new(),
            skeletons: Vec::new(),
            propositions: Table::new(),
            heads: FxHashMap::default(),
            comparisons: FxHashMap::default(),
            meter: Meter::default(),
        };
        // In the order that the constant handles rely on.
        for constant in Constant::ALL {
            store.ty(TypeNode::Constant(constant));
        }
        store.kind(KindNode::Star);
        store.kind(KindNode::One);
        store.proposition(PropositionNode::True);
        store.proposition(PropositionNode::Exists(Kind::STAR));
        store
    }

    /// The naming of a variable that the user did not write.
    pub fn generated(&mut self, word: &str) -> Naming {
        Naming { name: self.names.intern(word), origin: Origin::Generated }
    }

    pub fn variable(&mut self, naming: Naming) -> Variable {
        Variable(push(&mut self.variables, naming))
    }

    /// A new variable with the skeleton of `kind`.
    pub fn type_variable(&mut self, naming: Naming, kind: Kind) -> TypeVariable {
        let skeleton = self.skeleton(kind);
        TypeVariable(push(&mut self.type_variables, TypeVariableInfo { naming, skeleton }))
    }

    pub fn rename(&mut self, variable: TypeVariable, name: Name) {
        self.type_variables[variable.index()].naming.name = name;
    }

    /// The position of the next type variable to be made.
    pub fn horizon(&self) -> u32 {
        self.type_variables.len() as u32
    }

    pub fn hypothesis(&mut self, naming: Naming) -> Hypothesis {
        Hypothesis(push(&mut self.hypotheses, naming))
    }

    pub fn abbreviation(&mut self, definition: Definition) -> Abbreviation {
        Abbreviation(push(&mut self.abbreviations, definition))
    }

    pub fn family(&mut self, info: FamilyInfo) -> Family {
        Family(push(&mut self.families, info))
    }

    /// The type with this node, or the half that a projection of a pair selects.
    pub fn ty(&mut self, node: TypeNode) -> Type {
        if let TypeNode::Project(side, pair) = node
            && let TypeNode::Pair(left, right) = self[pair]
        {
            return side.pick(left, right);
        }
        Type(self.types.intern(node, self.summarize_type(node)))
    }

    pub fn kind(&mut self, node: KindNode) -> Kind {
        let kind = Kind(self.kinds.intern(node, self.summarize(node.children())));
        if kind.index() < self.skeletons.len() {
            return kind;
        }
        self.skeletons.push(kind);
        self.skeletons[kind.index()] = match node {
            KindNode::Star | KindNode::One => kind,
            KindNode::Refine(_, base, _) => self.skeleton(base),
            KindNode::Product(left, right) => {
                self.kind(KindNode::Product(self.skeleton(left), self.skeleton(right)))
            }
        };
        kind
    }

    /// `|κ|`.
    pub fn skeleton(&self, kind: Kind) -> Kind {
        self.skeletons[kind.index()]
    }

    pub fn proposition(&mut self, node: PropositionNode) -> Proposition {
        Proposition(self.propositions.intern(node, self.summarize(node.children())))
    }

    /// The variable as a type.
    pub fn free(&mut self, variable: TypeVariable) -> Type {
        self.ty(TypeNode::Variable(variable))
    }

    /// `τ ▷ σ`.
    pub fn coerces(&mut self, from: Type, to: Type) -> Proposition {
        self.proposition(PropositionNode::Coerces { binders: 0, from, to })
    }

    /// An abbreviation applied to its arguments.
    pub fn named(&mut self, abbreviation: Abbreviation, arguments: &[Type]) -> Type {
        let list = self.list(arguments);
        self.ty(TypeNode::Named(abbreviation, list))
    }

    /// A family applied to its arguments.
    pub fn instance(&mut self, family: Family, arguments: &[Type]) -> Type {
        let list = self.list(arguments);
        self.ty(TypeNode::Family(family, list))
    }

    fn list(&mut self, types: &[Type]) -> Type {
        types.iter().rev().fold(Type::NIL, |rest, &first| self.ty(TypeNode::Pair(first, rest)))
    }

    /// The arguments of an abbreviation or a family.
    pub fn arguments(&self, mut list: Type) -> SmallVec<[Type; 4]> {
        let mut arguments = SmallVec::new();
        while let TypeNode::Pair(first, rest) = self[list] {
            arguments.push(first);
            list = rest;
        }
        arguments
    }

    #[inline]
    pub fn summary(&self, part: impl Into<Part>) -> Summary {
        match part.into() {
            Part::Type(ty) => self.types.summary(ty.index()),
            Part::Kind(kind) => self.kinds.summary(kind.index()),
            Part::Proposition(proposition) => self.propositions.summary(proposition.index()),
        }
    }

    pub fn children(&self, part: Part) -> Children {
        match part {
            Part::Type(ty) => self[ty].children(),
            Part::Kind(kind) => self[kind].children(),
            Part::Proposition(proposition) => self[proposition].children(),
        }
    }

    /// How many types, kinds and propositions there are.
    pub(super) fn parts(&self) -> usize {
        self.types.len() + self.kinds.len() + self.propositions.len()
    }

    #[inline(always)]
    fn summarize_type(&self, node: TypeNode) -> Summary {
        use TypeNode::{Function, Pair, Product, Sum};
        let mut summary = match node {
            // The commonest nodes, whose children need not be asked what sort they are.
            Function(_, left, right)
            | Product(left, right)
            | Sum(left, right)
            | Pair(left, right) => self.summarize(Pair(left, right).children()),
            _ => self.summarize(node.children()),
        };
        match node {
            TypeNode::Variable(variable) => summary.horizon = variable.0 + 1,
            TypeNode::Bound(index) => summary.loose = index + 1,
            TypeNode::Named(abbreviation, _) => {
                let body = self.summary(self[abbreviation].body);
                summary.horizon = summary.horizon.max(body.horizon);
                summary.features = summary.features | body.features;
            }
            _ => {}
        }
        if let Some(feature) = node.feature() {
            summary.features = summary.features | feature;
        }
        summary
    }

    /// A node has at most two children, and a loop over them would not be unrolled.
    #[inline(always)]
    fn summarize(&self, mut children: Children) -> Summary {
        let mut whole = Summary { size: 1, ..Summary::default() };
        if let Some((child, binders)) = children.next() {
            whole = whole.with(self.summary(child), binders);
        }
        if let Some((child, binders)) = children.next() {
            whole = whole.with(self.summary(child), binders);
        }
        whole
    }
}

impl Default for Store {
    fn default() -> Self {
        Self::new()
    }
}

impl Naming {
    pub fn source(name: Name) -> Naming {
        Naming { name, origin: Origin::Source }
    }
}
