//! Terms as the machine runs them: small nodes, no coercions, and variables by position.

use super::*;
use kit::arena::push;
use kit::deep;

handles! {
    /// An instruction. It is less than those of its subterms.
    Address;
}

#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// The variable this many bindings back.
    Near(u32),
    /// The variable that made the environment `target` long, now that it is `length` long.
    Far {
        length: u32,
        target: u32,
    },
    /// A position in [`Code::definitions`].
    Defined(u32),
    Free,
    Lambda(Arrow, Link, Address),
    /// The last is the distance of the variable that all the applications start from, if it is near.
    Apply(Arrow, Address, Address, Option<u8>),
    Let {
        link: Link,
        value: Address,
        body: Address,
    },
    Pair(Address, Address),
    Project(Side, Address),
    Unit,
    Inject(Side, Address),
    Case(Link, Address, [Address; 2]),
    Absurd(Address),
    Integer(i64),
    Boolean(bool),
    If(Address, Address, Address),
    Operate(Operator, Address, Address),
    Witness,
    Assume(Address, Address),
    /// `binder` is the δ of the hypothesis, and `past` the first subterm that is no `hide`.
    Hide {
        binder: Address,
        body: Address,
        past: Address,
    },
    Delay(Address),
    Force(Address),
}

/// Where the shortcut of a new binding leads. Shortcuts make an environment a skew-binary list
/// (Myers, 1983), in which any variable is a logarithmic number of links away.
#[derive(Clone, Copy, Debug)]
pub enum Link {
    /// To the previous binding.
    Short,
    /// To where two shortcuts lead from the previous binding.
    Long,
}

/// A term, and the definitions that it can reach.
#[derive(Debug)]
pub struct Code<'p> {
    pub program: &'p Program,
    instructions: Vec<Instruction>,
    /// What each instruction was compiled from.
    sources: Vec<Term>,
    /// The variable that is bound just above each instruction, if any.
    binders: Vec<Option<Variable>>,
    pub definitions: Vec<Address>,
    /// For each length of environment, the length that its shortcut leads to.
    pub shortcuts: Vec<u32>,
    /// Whether there is any δ or ∂.
    pub has_guards: bool,
}

indexed!(Code<'_> { Address => instructions: Instruction, });

impl<'p> Code<'p> {
    /// The term itself.
    pub const ENTRY: Address = Address(0);

    /// Up to this far, following every link is faster than taking shortcuts.
    const NEAR: u32 = 12;

    pub fn compile(program: &'p Program, term: Term) -> Self {
        let bodies = program.declarations.iter().filter_map(|each| match each.statement {
            Statement::Define(name, body) => Some((name, body)),
            _ => None,
        });
        let mut compiler = Compiler {
            code: Code {
                program,
                instructions: Vec::new(),
                sources: Vec::new(),
                binders: Vec::new(),
                definitions: Vec::new(),
                shortcuts: (0..=Code::NEAR).map(|length| length.saturating_sub(1)).collect(),
                has_guards: false,
            },
            bodies: bodies.collect(),
            reached: Vec::new(),
            places: FxHashMap::default(),
            hypotheses: FxHashMap::default(),
        };
        compiler.term(term, 0);
        while let Some(&body) = compiler.reached.get(compiler.code.definitions.len()) {
            let body = compiler.term(body, 0);
            compiler.code.definitions.push(body);
        }
        compiler.code
    }

    #[inline(always)]
    pub fn instructions(&self) -> &[Instruction] {
        &self.instructions
    }

    pub fn source(&self, address: Address) -> TermStep {
        self.program.nodes[self.sources[address.index()]]
    }

    pub fn variable_bound_in(&self, body: Address) -> Option<Variable> {
        self.binders[body.index()]
    }

    /// The link of a binding that is added to an environment of this length.
    fn link(&mut self, length: u32) -> Link {
        let shortcut = |length: u32| self.shortcuts[length as usize];
        let (near, far) = (shortcut(length), shortcut(shortcut(length)));
        let is_long = far >= Self::NEAR && length - near == near - far;
        if self.shortcuts.len() == length as usize + 1 {
            self.shortcuts.push(if is_long { far } else { length });
        }
        if is_long { Link::Long } else { Link::Short }
    }
}

/// What a variable stands for.
#[derive(Clone, Copy)]
enum Place {
    /// The binding that made the environment this long.
    Local(u32),
    Defined(u32),
}

struct Compiler<'p> {
    code: Code<'p>,
    bodies: FxHashMap<Variable, Term>,
    /// The bodies of the definitions met so far.
    reached: Vec<Term>,
    places: FxHashMap<Variable, Place>,
    hypotheses: FxHashMap<Hypothesis, Address>,
}

impl Compiler<'_> {
    /// Compiles a term for an environment of this length.
    fn term(&mut self, term: Term, length: u32) -> Address {
        let address = Address(push(&mut self.code.instructions, Instruction::Free));
        let term = self.code.program.nodes.uncoerced(term);
        self.code.sources.push(term);
        self.code.binders.push(None);
        self.code.instructions[address.index()] = deep(|| self.instruction(address, length));
        address
    }

    fn instruction(&mut self, address: Address, length: u32) -> Instruction {
        use Instruction as To;
        match self.code.source(address).node {
            TermNode::Variable(variable) => self.variable(variable, length),
            TermNode::Lambda(arrow, variable, body) => {
                To::Lambda(arrow, self.code.link(length), self.under(variable, body, length))
            }
            TermNode::Apply(arrow, function, argument) => {
                let function = self.term(function, length);
                let head = match self.code[function] {
                    To::Near(distance) => distance.try_into().ok(),
                    To::Apply(.., head) => head,
                    _ => None,
                };
                To::Apply(arrow, function, self.term(argument, length), head)
            }
            TermNode::Let(variable, value, body) => To::Let {
                link: self.code.link(length),
                value: self.term(value, length),
                body: self.under(variable, body, length),
            },
            TermNode::Pair(left, right) => {
                To::Pair(self.term(left, length), self.term(right, length))
            }
            TermNode::Project(side, pair) => To::Project(side, self.term(pair, length)),
            TermNode::Unit => To::Unit,
            TermNode::Inject(side, payload) => To::Inject(side, self.term(payload, length)),
            TermNode::Case(scrutinee, branches) => To::Case(
                self.code.link(length),
                self.term(scrutinee, length),
                branches.map(|branch| self.under(branch.variable, branch.body, length)),
            ),
            TermNode::Absurd(void) => To::Absurd(self.term(void, length)),
            TermNode::Integer(value) => To::Integer(value),
            TermNode::Boolean(value) => To::Boolean(value),
            TermNode::If(condition, yes, no) => {
                let [condition, yes, no] = [condition, yes, no].map(|it| self.term(it, length));
                To::If(condition, yes, no)
            }
            TermNode::Operate(operator, left, right) => {
                To::Operate(operator, self.term(left, length), self.term(right, length))
            }
            TermNode::Witness(_) => To::Witness,
            TermNode::Assume(witness, hypothesis, body) => {
                self.code.has_guards = true;
                let witness = self.term(witness, length);
                let outer = self.hypotheses.insert(hypothesis, address);
                let body = self.term(body, length);
                self.hypotheses.extend(outer.map(|outer| (hypothesis, outer)));
                To::Assume(witness, body)
            }
            TermNode::Hide(hypothesis, body) => {
                let (binder, body) = (self.hypotheses[&hypothesis], self.term(body, length));
                let past = if let To::Hide { past, .. } = self.code[body] { past } else { body };
                To::Hide { binder, body, past }
            }
            TermNode::Delay(_, body) => {
                self.code.has_guards = true;
                To::Delay(self.term(body, length))
            }
            TermNode::Force(delayed, _) => To::Force(self.term(delayed, length)),
            TermNode::Coerce(..) => unreachable!("sources are stripped of their coercions"),
        }
    }

    fn under(&mut self, variable: Variable, body: Term, length: u32) -> Address {
        let outer = self.places.insert(variable, Place::Local(length + 1));
        let body = self.term(body, length + 1);
        self.places.extend(outer.map(|outer| (variable, outer)));
        self.code.binders[body.index()] = Some(variable);
        body
    }

    fn variable(&mut self, variable: Variable, length: u32) -> Instruction {
        if let Some(body) = self.bodies.remove(&variable) {
            self.places.insert(variable, Place::Defined(push(&mut self.reached, body)));
        }
        match self.places.get(&variable) {
            Some(&Place::Local(target)) if length - target < Code::NEAR => {
                Instruction::Near(length - target)
            }
            Some(&Place::Local(target)) => Instruction::Far { length, target },
            Some(&Place::Defined(position)) => Instruction::Defined(position),
            None => Instruction::Free,
        }
    }
}
