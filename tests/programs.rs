//! Loading, printing and comparing programs inside the test process.

use fcc::elaborate::{self, Reading};
use fcc::kernel::Checked;
use fcc::print::{self, Style};
use fcc::surface::Source;
use fcc::syntax::*;
use fcc_passes::prelude::{Translate, Translation};

#[track_caller]
pub fn load(store: &mut Store, text: &str, reading: Reading) -> Checked {
    let loaded = elaborate::load(store, &[Source::alone(text)], reading);
    loaded.unwrap_or_else(|errors| {
        let span = errors[0].span();
        let culprit =
            text.get(span.start.saturating_sub(1) as usize..span.end.saturating_sub(1) as usize);
        panic!("{:?}\nat {culprit:?} in\n{text}", errors[0])
    })
}

pub fn text(store: &mut Store, program: &Program, style: Style) -> String {
    print::program(store, program, style).unwrap()
}

/// A copy whose arena has only the nodes that the program uses.
pub fn compacted(store: &mut Store, program: &Checked) -> Program {
    struct Identity<'a>(Translation<'a>);
    impl<'a> Translate<'a> for Identity<'a> {
        fn translation(&mut self) -> &mut Translation<'a> {
            &mut self.0
        }
        fn special_term(&mut self, _: Term, _: TermNode) -> Option<Term> {
            None
        }
    }
    Identity(Translation::new(store, program)).run(program.stage).unwrap()
}

/// The terms of a program up to renaming, with `let` read as a redex and nested hides as a set.
/// It shares no code with the printer, which it is there to test.
pub fn nameless(store: &Store, program: &Program) -> Vec<String> {
    let mut scope =
        Scope { store, nodes: &program.nodes, variables: Vec::new(), hypotheses: Vec::new() };
    let terms = program.declarations.iter().filter_map(|declaration| {
        let body = declaration.statement.body().map(|body| scope.term(body));
        if let Statement::Define(name, _) | Statement::Assume(name, _) = declaration.statement {
            scope.variables.push(name);
        }
        body
    });
    terms.collect()
}

struct Scope<'a> {
    store: &'a Store,
    nodes: &'a Derivations,
    variables: Vec<Variable>,
    hypotheses: Vec<Hypothesis>,
}

impl Scope<'_> {
    fn term(&mut self, term: Term) -> String {
        let term = self.nodes.uncoerced(term);
        let node = self.nodes[term].node;
        let head = match node {
            TermNode::Variable(variable) => {
                let level = self.variables.iter().rposition(|&other| other == variable);
                return level
                    .map_or(self.store.names[self.store[variable].name].to_string(), |it| {
                        format!("#{it}")
                    });
            }
            TermNode::Let(variable, value, body) => {
                return format!(
                    "(Apply Plain (Lambda Plain {}) {})",
                    self.under(Some(variable), body),
                    self.term(value)
                );
            }
            TermNode::Assume(witness, hypothesis, body) => {
                let witness = self.term(witness);
                self.hypotheses.push(hypothesis);
                let body = self.term(body);
                self.hypotheses.pop();
                return format!("(Assume {witness} {body})");
            }
            TermNode::Hide(..) => return self.hides(term),
            TermNode::Lambda(arrow, ..) => format!("Lambda {arrow:?}"),
            TermNode::Apply(arrow, ..) => format!("Apply {arrow:?}"),
            TermNode::Project(side, _) => format!("Project {side:?}"),
            TermNode::Inject(side, _) => format!("Inject {side:?}"),
            TermNode::Operate(operator, ..) => format!("{operator:?}"),
            TermNode::Integer(_) | TermNode::Boolean(_) => format!("{node:?}"),
            _ => Rule::of_term(node).to_string(),
        };
        let mut text = format!("({head}");
        node.map(|bound, child| {
            text += &format!(" {}", self.under(bound, child));
            child
        });
        text + ")"
    }

    fn under(&mut self, bound: Option<Variable>, body: Term) -> String {
        let length = self.variables.len();
        self.variables.extend(bound);
        let text = self.term(body);
        self.variables.truncate(length);
        text
    }

    fn hides(&mut self, mut term: Term) -> String {
        let mut levels = std::collections::BTreeSet::new();
        while let TermNode::Hide(hypothesis, body) = self.nodes[term].node {
            levels.insert(self.hypotheses.iter().rposition(|&other| other == hypothesis).unwrap());
            term = self.nodes.uncoerced(body);
        }
        format!("(Hide {levels:?} {})", self.term(term))
    }
}
