//! Sets of hides in the output, and how to find them without walking whole terms.
//!
//! A set is kept in order, innermost hypothesis first, with no coercion inside. The hypothesis
//! being extruded is then always the first of its set, and what is under it can travel as it is.

use super::*;

#[derive(Default)]
pub struct Sets {
    /// The number of enclosing δs.
    depth: u32,
    /// For each hypothesis, the number of δs up to and including its own.
    levels: FxHashMap<Hypothesis, u32>,
    /// For each output term made so far.
    contents: Vec<Contents>,
}

#[derive(Clone, Copy, Default)]
struct Contents {
    /// The level of the innermost hypothesis that the term hides, or 0.
    innermost_hidden: u32,
    /// The last variable made by extrusion that occurs in it.
    newest_made: Option<Variable>,
}

/// Whether extrusion made the variable: an `h` or a `v`.
pub fn is_made(store: &Store, variable: Variable) -> bool {
    store[variable].origin == Origin::Generated
}

/// The set that a term starts with.
pub fn members(nodes: &Derivations, term: Term) -> impl Iterator<Item = Hypothesis> {
    let split = |term: Term| match nodes[term].node {
        TermNode::Hide(hypothesis, body) => Some((hypothesis, body)),
        _ => None,
    };
    std::iter::successors(split(term), move |&(_, body)| split(body))
        .map(|(hypothesis, _)| hypothesis)
}

impl Sets {
    pub fn enter(&mut self, hypothesis: Hypothesis) {
        self.depth += 1;
        self.levels.insert(hypothesis, self.depth);
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Whether a term hides the hypothesis of the innermost enclosing δ.
    pub fn hides_innermost(&mut self, build: &Builder, term: Term) -> bool {
        self.contents(build, term).innermost_hidden == self.depth
    }

    /// The variables made by extrusion that occur in a term, from `oldest` on. Those that the
    /// term binds itself are mostly older than those around it, and so are not searched for.
    pub fn made_variables(
        &mut self,
        build: &Builder,
        term: Term,
        oldest: Variable,
    ) -> Vec<Variable> {
        let (mut found, mut pending) = (Vec::new(), vec![term]);
        while let Some(term) = pending.pop() {
            match build.nodes[term].node {
                _ if self.contents(build, term).newest_made < Some(oldest) => {}
                TermNode::Variable(variable) => found.push(variable),
                node => pending.extend(node.children()),
            }
        }
        found
    }

    /// `hide S in body`, where the body starts with no set.
    pub fn hide_all(
        &self,
        build: &mut Builder,
        mut hypotheses: Vec<Hypothesis>,
        body: Term,
    ) -> Term {
        hypotheses.sort_by_key(|&hypothesis| self.level(hypothesis));
        hypotheses.into_iter().fold(body, |body, hypothesis| build.hide(hypothesis, body))
    }

    /// `hide hypothesis in body`, in its place within any set that the body starts with.
    pub fn hide(&self, build: &mut Builder, hypothesis: Hypothesis, body: Term) -> Term {
        let node = build.nodes[body].node;
        let goes_deeper = match build.nodes[build.nodes.uncoerced(body)].node {
            TermNode::Hide(first, _) => {
                matches!(node, TermNode::Coerce(..)) || self.level(first) > self.level(hypothesis)
            }
            _ => false,
        };
        if !goes_deeper {
            return build.hide(hypothesis, body);
        }
        let node = node.map(|_, inner| deep(|| self.hide(build, hypothesis, inner)));
        build.term(node, build.type_of(body))
    }

    fn level(&self, hypothesis: Hypothesis) -> u32 {
        self.levels.get(&hypothesis).copied().unwrap_or(0)
    }

    /// Children come before their parents in the arena, so one sweep brings the table up to date.
    fn contents(&mut self, build: &Builder, term: Term) -> Contents {
        for position in self.contents.len()..=term.index() {
            let node = build.nodes.terms[position].node;
            let own = match node {
                TermNode::Hide(it, _) => {
                    Contents { innermost_hidden: self.level(it), ..Contents::default() }
                }
                TermNode::Variable(it) => Contents {
                    newest_made: is_made(build.store, it).then_some(it),
                    ..Contents::default()
                },
                _ => Contents::default(),
            };
            let children = node.children().into_iter().map(|child| self.contents[child.index()]);
            let whole = children.fold(own, |whole, child| Contents {
                innermost_hidden: whole.innermost_hidden.max(child.innermost_hidden),
                newest_made: whole.newest_made.max(child.newest_made),
            });
            self.contents.push(whole);
        }
        self.contents[term.index()]
    }
}
