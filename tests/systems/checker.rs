//! The checker alone. Each explicit term here is accepted, and is refused with one thing changed.

use ::explicit::{CoercionNode as G, System::*, TermNode as M, *};
use fcc::elaborate::{self, Reading};
use fcc::surface::Source;
use fcc::syntax::{self, Operator, Side, Stage, Store, Type, TypeNode, Typing};
use kit::diagnostic::Span;

/// Builds the right term or the wrong one.
struct Forge {
    is_wrong: bool,
    store: Store,
    program: Program,
}

impl Forge {
    fn either<T>(&self, right: T, wrong: T) -> T {
        if self.is_wrong { wrong } else { right }
    }

    fn ty(&mut self, text: &str) -> Type {
        let (source, reading) = (format!("assume x : {text}"), Reading::typed(Stage::Fcc));
        let read = elaborate::load(&mut self.store, &[Source::alone(&source)], reading).unwrap();
        let syntax::Statement::Assume(_, ty) = read.declarations[0].statement else { panic!() };
        ty
    }

    fn variable(&mut self) -> syntax::Variable {
        let naming = self.store.generated("x");
        self.store.variable(naming)
    }

    /// A variable that is assumed to have a type.
    fn given(&mut self, text: &str) -> Term {
        let (variable, ty) = (self.variable(), self.ty(text));
        self.program.declarations.push((Statement::Assume(variable, ty), Span::NOWHERE));
        self.term(M::Variable(variable))
    }

    fn given_either(&mut self, right: &str, wrong: &str) -> Term {
        self.given(self.either(right, wrong))
    }

    fn binder(&mut self, text: &str) -> Binder {
        let (ty, naming) = (self.ty(&format!("∀{text}. Int")), self.store.generated("a"));
        let TypeNode::Forall(_, kind, _) = self.store[ty] else { panic!() };
        Binder::new(self.store.type_variable(naming, kind), kind)
    }

    fn term(&mut self, node: M) -> Term {
        self.program.nodes.term(node, Span::NOWHERE)
    }

    fn coercion(&mut self, node: G) -> Coercion {
        self.program.nodes.coercion(node)
    }

    fn evidence(&mut self, node: G) -> Evidence {
        let coercion = self.coercion(node);
        self.program.nodes.evidence(EvidenceNode::Coercion(coercion))
    }

    fn coerce(&mut self, node: G, term: Term) -> M {
        M::Coerce(self.coercion(node), term)
    }

    fn abstraction(&mut self, binder: Binder) -> G {
        self.program.nodes.abstraction(binder)
    }

    fn application(&mut self, ty: Type, by: G) -> G {
        let evidence = self.evidence(by);
        self.program.nodes.application(Instance { ty, evidence })
    }

    fn identity(&mut self, ty: Type) -> Term {
        let x = self.variable();
        let body = self.term(M::Variable(x));
        self.term(M::Lambda(x, ty, body))
    }
}

/// The checker's complaint, if it has one.
fn verdict(
    rules: Rules,
    ty: &str,
    is_wrong: bool,
    build: &dyn Fn(&mut Forge) -> M,
) -> Option<String> {
    let (declarations, nodes) = Default::default();
    let program = Program { rules, typing: Typing::Derived, declarations, nodes };
    let mut forge = Forge { is_wrong, store: Store::new(), program };
    let (node, ty) = (build(&mut forge), forge.ty(ty));
    let definition = Statement::Define(None, ty, forge.term(node));
    forge.program.declarations.push((definition, Span::NOWHERE));
    let refusals = check(&mut forge.store, forge.program).err()?;
    Some(format!("{:?}", refusals[0].explain(&mut forge.store, rules)))
}

#[track_caller]
fn rule(system: System, ty: &str, complaint: &str, build: impl Fn(&mut Forge) -> M) {
    assert_eq!(verdict(system.rules(), ty, false, &build), None);
    let found = verdict(system.rules(), ty, true, &build).expect("a refusal");
    assert!(found.contains(complaint), "{found}");
}

/// One system accepts the term, and the other does not.
#[track_caller]
fn only([with, without]: [Rules; 2], ty: &str, complaint: &str, build: impl Fn(&mut Forge) -> M) {
    assert_eq!(verdict(with, ty, false, &build), None);
    let found = verdict(without, ty, false, &build).expect("a refusal");
    assert!(found.contains(complaint), "{found}");
}

const MISMATCH: &str = "found `Bool`, and needed `Int`";

#[test]
fn the_rules_for_variables_and_functions() {
    rule(Stlc, "Int → Int", "not in scope", |f| {
        let (x, y) = (f.variable(), f.variable());
        M::Lambda(x, Type::INT, f.term(M::Variable(f.either(x, y))))
    });
    rule(Stlc, "Int → Int → Unit", "already in scope", |f| {
        let (x, y, unit) = (f.variable(), f.variable(), f.term(M::Unit));
        M::Lambda(x, Type::INT, f.term(M::Lambda(f.either(y, x), Type::INT, unit)))
    });
    rule(Stlc, "Int", MISMATCH, |f| M::Apply(f.given("Int → Int"), f.given_either("Int", "Bool")));
    rule(Stlc, "Int", "an arrow", |f| M::Apply(f.given_either("Int → Int", "Int"), f.given("Int")));
    rule(Stlc, "Int", MISMATCH, |f| {
        let x = f.variable();
        M::Let(x, f.given_either("Int", "Bool"), f.term(M::Variable(x)))
    });
}

#[test]
fn the_rules_for_data() {
    rule(Stlc, "Int × Int", "`Int × Bool`", |f| {
        M::Pair(f.given("Int"), f.given_either("Int", "Bool"))
    });
    rule(Stlc, "Int", MISMATCH, |f| {
        M::Project(f.either(Side::Left, Side::Right), f.given("Int × Bool"))
    });
    rule(Stlc, "Int", "a product", |f| {
        M::Project(Side::Left, f.given_either("Int × Int", "Int + Int"))
    });
    rule(Stlc, "Int + Bool", MISMATCH, |f| {
        M::Inject(Side::Left, f.ty("Int + Bool"), f.given_either("Int", "Bool"))
    });
    rule(Stlc, "Int", MISMATCH, |f| {
        let branches = [f.variable(), f.variable()].map(|x| (x, f.term(M::Variable(x))));
        M::Case(f.given_either("Int + Int", "Int + Bool"), branches)
    });
    rule(Stlc, "Int", "needed `Void`", |f| M::Absurd(Type::INT, f.given_either("Void", "Unit")));
    rule(Stlc, "Int", "needed `Bool`", |f| {
        M::If(f.given_either("Bool", "Int"), f.given("Int"), f.given("Int"))
    });
    rule(Stlc, "Int", MISMATCH, |f| {
        M::If(f.given("Bool"), f.given("Int"), f.given_either("Int", "Bool"))
    });
    rule(Stlc, "Bool", MISMATCH, |f| {
        M::Operate(Operator::Less, f.given("Int"), f.given_either("Int", "Bool"))
    });
}

#[test]
fn the_rules_of_the_base_system_for_coercions() {
    rule(Stlc, "Int", MISMATCH, |f| M::Coerce(f.coercion(G::Refl), f.given_either("Int", "Bool")));
    rule(Fiota, "⊤", "needed `⊥`", |f| {
        let (bottom, top, term) =
            (f.coercion(G::Bottom(Type::INT)), f.coercion(G::Top), f.given("⊥"));
        f.coerce(f.either(G::Trans(bottom, top), G::Trans(top, bottom)), term)
    });
    // Under CoerWeak, the term may not use the variable.
    rule(F, "∀a. Int → Int", "not in scope", |f| {
        let a = f.binder("a");
        let (abstraction, itself) = (f.abstraction(a), f.store.free(a.variable));
        let (weak, term) =
            (G::Weak(f.coercion(abstraction)), f.identity(f.either(Type::INT, itself)));
        f.coerce(weak, term)
    });
    rule(Fsub, "∀(a ▷ Int). a → Int", "found `Int`, and needed `a`", |f| {
        let (a, x) = (f.binder("(a ▷ Int)"), f.variable());
        let (itself, operand) =
            (f.store.free(a.variable), f.term(f.either(M::Variable(x), M::Integer(1))));
        let body = f.program.nodes.coerce(G::Variable(a.variable, 0), operand);
        let (abstraction, function) = (f.abstraction(a), f.term(M::Lambda(x, itself, body)));
        f.coerce(abstraction, function)
    });
}

#[test]
fn the_rules_for_quantifiers() {
    rule(F, "∀a b. Unit", "already in scope", |f| {
        let (a, b, unit) = (f.binder("a"), f.binder("b"), f.term(M::Unit));
        let (outer, inner) = (f.abstraction(a), f.abstraction(f.either(b, a)));
        let body = f.program.nodes.coerce(inner, unit);
        f.coerce(outer, body)
    });
    rule(F, "Int", "needed a `∀`", |f| {
        let application = f.program.nodes.application(Instance::plain(Type::INT));
        M::Coerce(f.coercion(application), f.given_either("∀a. a", "Int"))
    });
    rule(Fsub, "Unit", MISMATCH, |f| {
        let application = f.application(f.either(Type::INT, Type::BOOL), G::Refl);
        M::Coerce(f.coercion(application), f.given("∀(a ▷ Int). Unit"))
    });
    rule(Xmlf, "Unit", MISMATCH, |f| {
        let application = f.application(f.either(Type::BOOL, Type::INT), G::Refl);
        M::Coerce(f.coercion(application), f.given("∀(a ◁ Bool). Unit"))
    });
    rule(Fiota, "Unit", "not those that are called for", |f| {
        let application = f.program.nodes.application(Instance::plain(Type::BOOL));
        M::Coerce(f.coercion(application), f.given_either("∀a. Unit", "∀(a ▷ Int). Unit"))
    });
}

#[test]
fn a_constraint_needs_a_solution() {
    let scheme = |f: &mut Forge, solution: Option<Type>| {
        let solution = solution.map(|ty| Instance { ty, evidence: f.evidence(G::Refl) });
        let binder = Binder { solution, ..f.binder("(a ▷ Int)") };
        let (abstraction, unit) = (f.abstraction(binder), f.term(M::Unit));
        f.coerce(abstraction, unit)
    };
    let ty = "∀(a ▷ Int). Unit";
    rule(Cml, ty, "satisfiable", |f| scheme(f, f.either(Some(Type::INT), None)));
    rule(Cml, ty, MISMATCH, |f| scheme(f, Some(f.either(Type::INT, Type::BOOL))));
}

#[test]
fn the_rules_for_eta_expansion() {
    rule(Fsub, "Int → ⊤", "found `⊤`, and needed `Int`", |f| {
        let (left, right) = (f.coercion(f.either(G::Refl, G::Top)), f.coercion(G::Top));
        M::Coerce(f.coercion(G::Arrow(Type::INT, left, right)), f.given("Int → Int"))
    });
    rule(Feta, "(∀a. Int) × ∀a. Int", "different type variables", |f| {
        let (a, b) = (f.binder("a"), f.binder("b"));
        let [left, right] = [a, f.either(a, b)].map(|it| f.abstraction(it));
        let product = G::Product(f.coercion(left), f.coercion(right));
        M::Coerce(f.coercion(product), f.given("Int × Int"))
    });
    rule(Fsub, "⊤ + Int", "found `Int + Int`", |f| {
        let (left, right) = (f.coercion(f.either(G::Top, G::Refl)), f.coercion(G::Refl));
        let sum = G::Sum(f.ty("⊤ + Int"), left, right);
        M::Coerce(f.coercion(sum), f.given("Int + Int"))
    });
    only([Feta.rules(), F.rules()], "Int → Int", "no η-expansion", |f| {
        let arrow = G::Arrow(Type::INT, f.coercion(G::Refl), f.coercion(G::Refl));
        M::Coerce(f.coercion(arrow), f.given("Int → Int"))
    });
}

#[test]
fn the_rules_for_recursive_types() {
    let stream = "μa. Int → a";
    rule(Frec, stream, "found `μa. Int → a`", |f| {
        let fold = G::Fold(f.ty(stream));
        M::Coerce(f.coercion(fold), f.given_either("Int → μa. Int → a", stream))
    });
    rule(Frec, "Int → μa. Int → a", "a recursive type", |f| {
        M::Coerce(f.coercion(G::Unfold), f.given_either(stream, "Int"))
    });
    rule(Frec, "Unit", "not well-founded", |f| {
        let (name, itself) = (f.store.names.intern("a"), f.store.ty(TypeNode::Bound(0)));
        let ty = f.store.ty(TypeNode::Mu(name, f.either(Type::INT, itself)));
        M::Let(f.variable(), f.identity(ty), f.term(M::Unit))
    });
}

/// `(∀(a ▷ old). Int) ▷ ∀(a ▷ Int). Int`.
fn congruence(f: &mut Forge, old: &str, bound: G) -> M {
    let node = G::Congruence(f.binder("(a ▷ Int)"), f.evidence(bound), f.coercion(G::Refl));
    M::Coerce(f.coercion(node), f.given(&format!("∀(a ▷ {old}). Int")))
}

#[test]
fn the_rules_of_fsub() {
    let (ty, [fsub, fiota]) = ("∀(a ▷ Int). Int", [Fsub, Fiota].map(System::rules));
    let [kernel, full] = [Subtyping::Kernel, Subtyping::Full].map(|it| Fsub.rules_with(it));
    rule(Fsub, ty, "needed `Bool`", |f| congruence(f, f.either("⊤", "Bool"), G::Top));
    only([full, kernel], ty, "no subtyping between bounds", |f| congruence(f, "⊤", G::Top));
    only([fsub, fiota], ty, "a rule of fsub", |f| congruence(f, "⊤", G::Top));
    only([fiota, fsub], "Int → Int", "no distributivity", |f| {
        let application = f.application(Type::INT, G::Top);
        let arrow = G::Arrow(Type::INT, f.coercion(G::Refl), f.coercion(application));
        M::Coerce(f.coercion(arrow), f.given("Int → ∀(a ▷ ⊤). a"))
    });
    only([fsub, full], "Unit", "no recursive bounds", |f| mentioning(f, "∀(a ▷ a → Int). a"));
}

/// A term of type Unit in which a type occurs.
fn mentioning(f: &mut Forge, text: &str) -> M {
    let absurd = M::Absurd(f.ty(text), f.given("Void"));
    M::Let(f.variable(), f.term(absurd), f.term(M::Unit))
}

#[test]
fn a_system_has_only_its_own_types() {
    let cases = [
        (F, Stlc, "∀a. a", "no polymorphism"),
        (Fiota, Fsub, "∀a. a", "no polymorphism"),
        (Frec, Fiota, "μa. Int → a", "no recursive types"),
        (Fsub, Feta, "⊤", "no top type"),
        (Xmlf, Fsub, "⊥", "no bottom type"),
        (Xmlf, Fsub, "∀(a ◁ Int). a", "no lower bounded"),
        (Fsub, Xmlf, "∀(a ▷ Int). a", "no upper bounded"),
        (Fiota, Xmlf, "∀(a ◁ a → Int). a", "no recursive bounds"),
        (Cml, Fiota, "∀(a | Int ▷ Bool). a", "no abstraction over arbitrary constraints"),
        (Fiota, Cml, "Int → ∀a. a", "no first-class polymorphism"),
    ];
    for (with, without, ty, complaint) in cases {
        only([with.rules(), without.rules()], "Unit", complaint, |f| mentioning(f, ty));
    }
    only([Fsub.rules(), Feta.rules()], "Unit", "no top type", |f| {
        let (one, x) = (f.term(M::Integer(1)), f.variable());
        M::Let(x, f.program.nodes.coerce(G::Top, one), f.term(M::Unit))
    });
}
