//! What the hypotheses, kinds and lemmas in scope say, indexed so that a goal meets few of them.

use super::*;
use crate::elaborate::goals::Obligation;
use kit::arena::push;

/// A conjunct of something in scope, possibly under quantifiers. It is a position in the index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Fact(u32);

/// Where to look for a fact.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// It is this very proposition.
    Exactly(Proposition),
    /// It coerces from this constant or variable.
    FromAtom(Type),
    FromShape(Shape),
    /// It coerces from a type that types of any shape may coerce to.
    FromAnything,
    Exists,
}

/// The facts of a prefix of the scope. It catches up when a search first needs it.
#[derive(Default)]
pub(in crate::elaborate) struct Index {
    records: Vec<Record>,
    buckets: FxHashMap<Key, Vec<Fact>>,
    /// How many entries of the scope it covers.
    covered: usize,
}

#[derive(Clone, Copy)]
struct Record {
    /// The depth of the entry that it comes from.
    entry: u32,
    link: Link,
    is_quantified: bool,
    keys: [Option<Key>; 2],
}

#[derive(Clone, Copy)]
enum Link {
    Whole,
    Half(Side, Fact),
    Instance(Fact),
}

impl Index {
    /// Forgets the entries from `depth` on.
    pub fn truncate(&mut self, depth: usize) {
        self.covered = self.covered.min(depth);
        while let Some(record) = self.records.pop_if(|record| record.entry as usize >= depth) {
            for key in record.keys.into_iter().flatten() {
                if self.buckets.get_mut(&key).is_some_and(|it| it.pop().is_some() && it.is_empty())
                {
                    self.buckets.remove(&key);
                }
            }
        }
    }
}

/// A fact with unknowns for its quantifiers.
pub(super) struct Instance {
    pub proof: Proof,
    pub proposition: Proposition,
    /// The facts that the unknowns must satisfy, as proofs still to be filled in.
    pub obligations: Vec<Obligation>,
}

impl Elaborator<'_> {
    /// The first usable fact under `key`, innermost first, for which `find` succeeds.
    pub(super) fn with_facts<T>(
        &mut self,
        key: Key,
        mut find: impl FnMut(&mut Self, Fact) -> Option<T>,
    ) -> Option<T> {
        self.index_scope();
        for position in (0..self.scope.index.buckets.get(&key)?.len()).rev() {
            self.step()?;
            let fact = *self.scope.index.buckets.get(&key)?.get(position)?;
            if self.is_usable(fact)
                && let Some(found) = self.attempt(|this| find(this, fact))
            {
                return Some(found);
            }
        }
        None
    }

    /// The key of the facts whose source has the same head as this type.
    pub(super) fn source_key(&mut self, ty: Type) -> Key {
        let head = self.head(ty);
        let is_unknown = self.is_unknown(head);
        match self.build.store[head] {
            _ if head == Type::TOP || is_unknown => Key::FromAnything,
            _ if self.build.store.summary(head).loose > 0 && self.is_neutral(head) => {
                Key::FromAnything
            }
            TypeNode::Forall(..) => Key::FromAnything,
            node if self.is_recursive(node) => Key::FromAnything,
            node => Shape::of(node).map_or(Key::FromAtom(head), Key::FromShape),
        }
    }

    pub(super) fn is_quantified(&self, fact: Fact) -> bool {
        self.record(fact).is_quantified
    }

    /// Makes a costly use of a fact, if the depth allows.
    pub(super) fn costly<T>(
        &mut self,
        fact: Fact,
        body: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        if self.search.depth == 0 {
            let is_lemma = self.premise(fact).is_none();
            let cutoff = if is_lemma { Cutoff::Lemma } else { Cutoff::Hypothesis };
            self.search.cutoff = self.search.cutoff.max(cutoff);
            return None;
        }
        self.search.depth -= 1;
        let found = body(self);
        self.search.depth += 1;
        found
    }

    pub(super) fn instance(&mut self, fact: Fact) -> Option<Instance> {
        let Record { entry, link, .. } = self.record(fact);
        let (node, proposition, obligations) = match link {
            Link::Whole => {
                let (node, proposition) = self.statement_of(self.scope.entry(entry as usize))?;
                (node, proposition, Vec::new())
            }
            Link::Half(side, whole) => {
                let Instance { proof, proposition, obligations } = deep(|| self.instance(whole))?;
                let PropositionNode::And(left, right) = self.build.store[proposition] else {
                    return None;
                };
                (ProofNode::Proj(side, proof), side.pick(left, right), obligations)
            }
            Link::Instance(general) => {
                let Instance { proof, proposition, mut obligations } =
                    deep(|| self.instance(general))?;
                let PropositionNode::Forall(_, kind, body) = self.build.store[proposition] else {
                    return None;
                };
                let argument = self.guess(kind, &mut obligations);
                (
                    ProofNode::Inst(proof, argument),
                    self.build.store.open(body, &[argument.ty]),
                    obligations,
                )
            }
        };
        Some(Instance {
            proof: self.build.nodes.proof(node, proposition),
            proposition,
            obligations,
        })
    }

    /// What an entry of the scope states, and the rule that gives it.
    pub(in crate::elaborate) fn statement_of(
        &mut self,
        entry: Entry,
    ) -> Option<(ProofNode, Proposition)> {
        let (node, proposition) = match entry {
            Entry::Term(..) | Entry::Hide(..) | Entry::Type(_, Kind::STAR) => return None,
            Entry::Lemma(lemma, claim) => (ProofNode::Lemma(lemma), claim),
            Entry::Type(variable, kind) => {
                let ty = self.build.store.free(variable);
                (ProofNode::Res(variable), self.build.store.facts(kind, ty))
            }
            Entry::Hypothesis(hypothesis, witness) => match self.view(witness) {
                TypeNode::Witness(proposition) => (ProofNode::Var(hypothesis), proposition),
                _ => return None,
            },
        };
        (proposition != Proposition::TRUE).then_some((node, proposition))
    }

    fn record(&self, fact: Fact) -> Record {
        self.scope.index.records[fact.0 as usize]
    }

    /// Nothing, for a lemma.
    pub(super) fn premise(&self, fact: Fact) -> Option<Premise> {
        match self.scope.entry(self.record(fact).entry as usize) {
            Entry::Hypothesis(hypothesis, _) => Some(Premise::Hypothesis(hypothesis)),
            Entry::Type(variable, _) => Some(Premise::Facts(variable)),
            _ => None,
        }
    }

    fn is_usable(&self, fact: Fact) -> bool {
        let Some(premise) = self.premise(fact) else { return true };
        let is_forbidden = |&hypothesis: &Hypothesis| match &self.search.licence.forbidden {
            Forbidden::Nothing => false,
            Forbidden::All => true,
            Forbidden::Named(names) if names.contains(&self.build.store[hypothesis].name) => true,
            Forbidden::Hidden | Forbidden::Named(_) => self.scope.hidden_at(hypothesis).is_some(),
        };
        !matches!(premise, Premise::Facts(variable) if self.search.muted.contains(&variable))
            && !self.scope.support(&premise).iter().any(is_forbidden)
    }

    fn is_neutral(&self, head: Type) -> bool {
        matches!(self.build.store[head], TypeNode::Bound(_) | TypeNode::Project(..))
    }

    fn index_scope(&mut self) {
        for depth in self.scope.index.covered..self.scope.len() {
            if let Some((_, proposition)) = self.statement_of(self.scope.entry(depth)) {
                let whole = Record {
                    entry: depth as u32,
                    link: Link::Whole,
                    is_quantified: false,
                    keys: [None; 2],
                };
                let proposition = self.solved(proposition);
                self.index_fact(proposition, whole);
            }
        }
        self.scope.index.covered = self.scope.len();
    }

    fn index_fact(&mut self, proposition: Proposition, record: Record) {
        let node = self.build.store[proposition];
        let by_form = match node {
            PropositionNode::Coerces { from, .. } => Some(self.source_key(from)),
            PropositionNode::Exists(_) => Some(Key::Exists),
            _ => None,
        };
        let keys = [(!record.is_quantified).then_some(Key::Exactly(proposition)), by_form];
        let index = &mut self.scope.index;
        let fact = Fact(push(&mut index.records, Record { keys, ..record }));
        keys.into_iter().flatten().for_each(|key| index.buckets.entry(key).or_default().push(fact));
        deep(|| match node {
            // The last to be indexed is the first to be tried.
            PropositionNode::And(left, right) => {
                self.index_fact(right, Record { link: Link::Half(Side::Right, fact), ..record });
                self.index_fact(left, Record { link: Link::Half(Side::Left, fact), ..record });
            }
            PropositionNode::Forall(_, _, body) => self.index_fact(
                body,
                Record { link: Link::Instance(fact), is_quantified: true, ..record },
            ),
            _ => {}
        })
    }
}
