//! For each rule of the kernel, wrong derivations that it refuses.
//!
//! Most start from a valid program and spoil one node, so they also show that the rule accepts.

use crate::programs::*;
use fcc::elaborate::Reading;
use fcc::kernel::{self, Refusal, Violation};
use fcc::syntax::*;
use kit::List;
use kit::diagnostic::Span;

/// A checked program that is being spoiled.
struct Subject {
    store: Store,
    program: Program,
}

impl Subject {
    fn new(stage: Stage, source: &str) -> Self {
        let mut store = Store::new();
        let checked = load(&mut store, source, Reading::typed(stage));
        let program = compacted(&mut store, &checked);
        Subject { store, program }
    }

    #[track_caller]
    fn refusal(mut self) -> Refusal {
        kernel::check(&mut self.store, self.program).expect_err("the kernel accepts it")[0]
    }

    #[track_caller]
    fn refuses(self, rule: Rule, violation: Violation) {
        let refusal = self.refusal();
        assert_eq!((refusal.rule, refusal.violation), (Some(rule), violation));
    }

    /// The last node of the program that uses a term rule.
    fn term(&mut self, rule: Rule) -> &mut TermStep {
        self.program.nodes.terms.iter_mut().rfind(|step| Rule::of_term(step.node) == rule).unwrap()
    }

    fn coercion(&mut self, rule: Rule) -> &mut CoercionStep {
        let mut steps = self.program.nodes.coercions.iter_mut();
        steps.rfind(|step| Rule::of_coercion(&mut self.store, **step) == rule).unwrap()
    }

    fn proof(&mut self, rule: Rule) -> &mut ProofStep {
        self.program
            .nodes
            .proofs
            .iter_mut()
            .rfind(|step| Rule::of_proof(step.node) == Some(rule))
            .unwrap()
    }

    /// Changes `from` to `to` in what the last node of a rule concludes, and nowhere else.
    fn replace(&mut self, rule: Rule, from: Type, to: Type) {
        let mut rewriter = Rewriter::new(Replace(from, to));
        let mut store = self.store.clone();
        match &rule.to_string()[..4] {
            "Term" => self.term(rule).ty = self.term(rule).ty.rewrite(&mut rewriter, &mut store),
            "Coer" => {
                self.coercion(rule).to = self.coercion(rule).to.rewrite(&mut rewriter, &mut store)
            }
            _ => {
                self.proof(rule).proposition =
                    self.proof(rule).proposition.rewrite(&mut rewriter, &mut store)
            }
        }
        self.store = store;
    }
}

struct Replace(Type, Type);

impl Rewrite for Replace {
    fn keeps(&self, _: Summary, _: u32) -> bool {
        false
    }

    fn rebuild(this: &mut Rewriter<Self>, store: &mut Store, node: TypeNode, _: u32) -> Type {
        Some(store.ty(node)).filter(|&ty| ty != this.rule.0).unwrap_or(this.rule.1)
    }
}

/// For each rule, a program that uses it, and a type in its conclusion that cannot be `Void`.
const USES: &[(Rule, Stage, Type, &str)] = {
    use {Rule::*, Stage::*};
    const INT: Type = Type::INT;
    &[
        (TermVar, Fth, INT, "λ(x : Int). x"),
        (TermLam, Fth, INT, "λ(x : Bool). 1"),
        (TermApp, Fth, INT, "(λ(x : Bool). 1) true"),
        (TermLamFlat, FtFlat, INT, "λ♭(x : Bool). 1"),
        (TermAppFlat, FccFlat, INT, "(λ♭(x : Bool). 1) ♭ true"),
        (TermLet, Fth, INT, "let x = true in 1"),
        (TermProd, Fth, INT, "(true, 1)"),
        (TermProj, Fth, INT, "π₂ (true, 1)"),
        (TermUnit, Fth, Type::UNIT, "()"),
        (TermInj, Fth, INT, "inr 1 : Bool + Int"),
        (TermCase, Fth, INT, "case (inl () : Unit + Unit) of { inl x → 1 | inr y → 2 }"),
        (TermInt, Fth, INT, "1"),
        (TermBool, Fth, Type::BOOL, "true"),
        (TermIf, Fth, INT, "if true then 1 else 2"),
        (TermOp, Fth, Type::BOOL, "1 < 2"),
        (TermCoerce, Fth, Type::TOP, "1 : ⊤"),
        (TermWit, Fth, INT, "⋄ : [Int ▷ ⊤]"),
        (TermAssume, Fth, INT, "δ(⋄, φ. 1)"),
        (TermHide, Fth, INT, "δ(⋄, φ. hide φ in 1)"),
        (TermDelay, Fcc, INT, "∂ 1"),
        (TermForce, Fcc, INT, "(∂ 1) ♦"),
        (CoerRefl, Fth, INT, "lemma l : Int ▷ Int by refl"),
        (CoerTrans, Fth, Type::TOP, "lemma l : ⊥ ▷ ⊤ by bot[Int]; top"),
        (CoerWeak, Fth, INT, "lemma l : Int ▷ ∀a. Int by weak(gen a)"),
        (CoerDrop, Fth, INT, "lemma l : (a ⊢ Int) ▷ Int by drop a"),
        (CoerProp, Fth, INT, "λ(w : [Bool ▷ Int]). δ(w, φ. true + 1)"),
        (CoerGen, Fth, INT, "Λa. 1"),
        (CoerInst, Fth, INT, "(Λa. λ(x : a). x) [Int]"),
        (CoerArr, Fth, INT, "lemma l : (Bool → ⊥) ▷ Bool → Int"),
        (CoerArrFlat, FtFlat, INT, "lemma l : (Bool →♭ ⊥) ▷ Bool →♭ Int"),
        (CoerProd, Fth, INT, "lemma l : Bool × ⊥ ▷ Bool × Int"),
        (CoerSum, Fth, INT, "lemma l : ⊥ + Bool ▷ Int + Bool"),
        (CoerFold, Fth, INT, "lemma l : (Int → μa. Int → a) ▷ μa. Int → a by fold"),
        (CoerUnfold, Fth, INT, "lemma l : (μa. Int → a) ▷ Int → μa. Int → a by unfold"),
        (CoerTop, Fth, Type::TOP, "lemma l : Int ▷ ⊤"),
        (CoerWit, Fth, INT, "lemma l : [Bool ≡ Int] ▷ [Bool ▷ Int]"),
        (CoerPi, Fcc, INT, "lemma l : (Πa. ⊥) ▷ Πa. Int"),
        (PropVar, Fth, INT, "λ(w : [Bool ▷ Int]). δ(w, φ. true + 1)"),
        (PropRes, Fth, INT, "Λ(a ▷ Int). λ(x : a). x + 1"),
        (PropLemma, Fth, INT, "lemma k : Int ▷ ⊤ lemma l : Int ▷ ⊤ by k"),
        (PropPair, Fth, INT, "lemma l : ⊤ ∧ Int ▷ ⊤"),
        (PropProj, Fth, INT, "λ(w : [Bool ≡ Int]). δ(w, φ. true + 1)"),
        (PropGen, Fth, INT, "lemma l : ∀a. Int ▷ ⊤"),
        (PropInst, Fth, INT, "λ(w : [∀a. a ▷ Int]). δ(w, φ. true + 1)"),
        (PropExi, Fth, INT, "lemma l : ∃(a : ⋆). a ▷ Int"),
        (PropStr, Fth, INT, "lemma l : Int ▷ ⊤ by str a. top"),
        (PropCoer, Fth, INT, "lemma l : Int ▷ ⊤"),
        (PropFix, Fth, INT, "lemma l : Int ▷ ⊤ by fix c. top"),
        (PropCoind, Fth, INT, "lemma l : (μa. ⊤ → a) ▷ μa. Int → a"),
    ]
};

/// The rules that allow any conclusion, or mention no type, have tests of their own below.
#[test]
fn every_rule_refuses_a_conclusion_that_does_not_follow() {
    for &(rule, stage, ty, source) in USES {
        let mut subject = Subject::new(stage, source);
        subject.replace(rule, ty, Type::VOID);
        assert_eq!(subject.refusal().rule, Some(rule), "{source}");
    }
    let is_elsewhere = |rule: &&Rule| USES.iter().all(|(used, ..)| used != *rule);
    let elsewhere: Vec<_> = Rule::ALL.iter().filter(is_elsewhere).collect();
    assert_eq!(elsewhere, [&Rule::TermAbsurd, &Rule::CoerBot, &Rule::PropTrue]);
}

#[test]
fn absurd_needs_void_and_bot_needs_bottom_and_true_proves_only_itself() {
    let mut subject = Subject::new(Stage::Fth, "λ(x : Void). absurd x");
    *subject.term(Rule::TermVar) =
        TermStep { node: TermNode::Unit, ty: Type::UNIT, span: Span::NOWHERE };
    subject.refuses(Rule::TermAbsurd, Violation::Mismatch(Type::UNIT.into(), Type::VOID.into()));

    let mut subject = Subject::new(Stage::Fth, "lemma l : ⊥ ▷ Int");
    subject.coercion(Rule::CoerBot).from = Type::TOP;
    subject.refuses(Rule::CoerBot, Violation::Mismatch(Type::TOP.into(), Type::BOTTOM.into()));

    let mut subject = Subject::new(Stage::Fth, "lemma l : Int ▷ ⊤");
    subject.proof(Rule::PropCoer).node = ProofNode::True;
    assert_eq!(subject.refusal().rule, Some(Rule::PropTrue));
}

#[test]
fn the_two_arrows_never_mix() {
    let mut subject = Subject::new(Stage::FccFlat, "(λ♭(x : Int). x) ♭ 1");
    let TermNode::Apply(_, function, argument) = subject.term(Rule::TermAppFlat).node else {
        panic!()
    };
    subject.term(Rule::TermAppFlat).node = TermNode::Apply(Arrow::Plain, function, argument);
    subject.refuses(Rule::TermApp, Violation::Shape);
}

#[test]
fn a_stage_has_only_its_own_constructs() {
    for (from, to, rule, source) in [
        (Stage::Fth, Stage::Ft, Some(Rule::TermHide), "δ(⋄, φ. hide φ in 1)"),
        (Stage::FccFlat, Stage::Fcc, None, "assume f : Int →♭ Int"),
        (Stage::Ft, Stage::Fcc, None, "type W = [⊤]"),
        (Stage::Fcc, Stage::Ft, Some(Rule::TermForce), "(∂ 1) ♦"),
    ] {
        let mut subject = Subject::new(from, source);
        subject.program.stage = to;
        let refusal = subject.refusal();
        assert_eq!((refusal.rule, refusal.violation), (rule, Violation::Foreign));
    }
}

#[test]
fn generalization_needs_an_inhabited_kind() {
    let mut subject = Subject::new(Stage::Fth, "Λ(a ▷ Int). 1");
    subject.program.nodes.bindings.items_mut().for_each(|it| it.inhabited = Proof::STAR_INHABITED);
    assert_eq!(subject.refusal().rule, Some(Rule::CoerGen));
}

#[test]
fn instantiation_and_forcing_need_the_facts_of_the_kind() {
    let mut subject = Subject::new(Stage::Fth, "assume f : ∀(a ▷ Int). Int def m = f [Int]");
    subject.program.nodes.arguments.items_mut().for_each(|it| it.ty = Type::BOOL);
    assert_eq!(subject.refusal().rule, Some(Rule::CoerInst));

    let mut subject = Subject::new(Stage::Fcc, "assume f : Π(a ▷ Int). Int def m = f ♦{Int}");
    let TermNode::Force(_, argument) = &mut subject.term(Rule::TermForce).node else { panic!() };
    argument.ty = Type::BOOL;
    assert_eq!(subject.refusal().rule, Some(Rule::TermForce));
}

/// `λ(x : α). Λα. x : α → ∀α. α`, with α out of scope or bound twice.
#[test]
fn a_variable_that_the_context_mentions_cannot_be_generalized() {
    for (is_bound_outside, rule, violation) in
        [(false, Rule::TermLam, Violation::Unbound), (true, Rule::CoerGen, Violation::Rebound)]
    {
        let subject = by_hand(Stage::Fth, |build| {
            let (alpha, x) = (build.fresh_type("α", Kind::STAR), build.fresh("x"));
            let ty = build.store.free(alpha);
            let body = build.variable(x, ty);
            let body = build.generalize(&[Binding::star(alpha)], body);
            let lambda = build.lambda(Arrow::Plain, x, ty, body);
            let outside = is_bound_outside.then_some(Binding::star(alpha));
            Statement::Term(build.generalize(outside.as_slice(), lambda))
        });
        subject.refuses(rule, violation);
    }
}

/// `(α → α) ▷ ∀α. α → α`.
#[test]
fn weakening_cannot_drop_a_variable_that_occurs() {
    let subject = by_hand(Stage::Fth, |build| {
        let alpha = build.fresh_type("α", Kind::STAR);
        let ty = build.store.free(alpha);
        let generalization = build.coer_gen(&[Binding::star(alpha)], ty);
        let weakened = build.coer_weak(generalization);
        let bottom = build.coercion(CoercionNode::Bot, Type::BOTTOM, ty);
        lemma_by(build.coer_trans(bottom, weakened), build)
    });
    subject.refuses(Rule::CoerWeak, Violation::Unbound);
}

/// The thesis, §5.5: the inhabitant of Σ's empty kind is the Π's own variable.
#[test]
fn coer_pi_proves_its_sigma_inhabited_without_its_variable() {
    let subject = by_hand(Stage::Fcc, |build| {
        let absurdity = build.store.coerces(Type::BOOL, Type::INT);
        let empty = build.store.kind(KindNode::Refine(Name::WILDCARD, Kind::ONE, absurdity));
        let (alpha, beta) = (build.fresh_type("α", empty), build.fresh_type("β", empty));
        let itself = build.itself(alpha, empty);
        let binding =
            Binding { variable: beta, kind: empty, inhabited: build.inhabited(empty, itself) };
        let body = build.coer_gen(&[binding], Type::INT);
        let CoercionStep { bindings, to, .. } = build.nodes[body];
        let [from, to] =
            [Type::INT, to].map(|it| build.store.ty(TypeNode::Pi(Name::WILDCARD, empty, it)));
        let exploit =
            build.nodes.coercion(CoercionNode::Pi(alpha, itself, body), bindings, from, to);
        let weakened = build.coer_weak(exploit);
        lemma_by(weakened, build)
    });
    subject.refuses(Rule::PropExi, Violation::Unbound);
}

#[test]
fn an_unguarded_fix_proves_nothing() {
    let subject = by_hand(Stage::Fth, |build| {
        let (naming, absurdity) =
            (build.store.generated("c"), build.store.coerces(Type::BOOL, Type::INT));
        let name = build.store.hypothesis(naming);
        let assumed = build.nodes.proof(ProofNode::Coind(name), absurdity);
        Statement::Lemma(
            build.store.hypothesis(naming),
            build.nodes.proof(ProofNode::Fix(name, assumed), absurdity),
        )
    });
    subject.refuses(Rule::PropCoind, Violation::Unguarded);
}

/// Each use of `c` lies under an arrow, but in a premise that carries no coinductive assumption.
#[test]
fn coinductive_assumptions_do_not_enter_side_premises() {
    let claim = "(Int → X) ▷ Int → Y";
    for (source, target, body) in [
        ("∀(u : 1 | Int ▷ Bool). Int", "Int", "inst[() by π₁ c]"),
        ("Int", "∀(u : 1 | Int ▷ Bool). Int", "weak(gen (u : 1 | Int ▷ Bool with () by π₁ c))"),
        ("[⊤]", "[Int ▷ Bool]", "wit φ. π₁ c"),
        ("Int", "Bool", "str (u : 1 | Int ▷ Bool with () by π₁ c). facts u"),
    ] {
        let claim = claim.replace('X', &format!("({source})")).replace('Y', &format!("({target})"));
        let lemma = format!(
            "lemma l : [Int ▷ Bool] ▷ [Int ▷ Bool ∧ {claim}] by wit ψ. fix c. (ψ, arrow(refl, {body}))"
        );
        crate::support::fthc_on(lemma.replace("π₁ c", "ψ"), &["check"]).succeeds();
        crate::support::fthc_on(lemma, &["check"])
            .fails(1, "PropCoind: the coinductive assumption is not usable");
    }
}

#[test]
fn hiding_takes_away_a_hypothesis_and_what_rests_on_it() {
    for (source, rule, violation) in [
        ("(λ(x : Int). x) (true + 1)", Rule::PropVar, Violation::Hidden),
        (
            "Λ(u : 1 | Bool ▷ Int). (λ(x : Int). x) (true : Int by facts u)",
            Rule::PropRes,
            Violation::Demoted,
        ),
    ] {
        let mut subject =
            Subject::new(Stage::Fth, &format!("λ(w : [Bool ▷ Int]). δ(w, φ. {source})"));
        let TermNode::Assume(_, hypothesis, _) = subject.term(Rule::TermAssume).node else {
            panic!()
        };
        let TermNode::Apply(_, _, argument) = subject.term(Rule::TermApp).node else { panic!() };
        subject.term(Rule::TermApp).node = TermNode::Hide(hypothesis, argument);
        subject.refuses(rule, violation);
    }
}

/// For each rule that records a Σ unchecked, a term whose coercion ends with that rule. Its variable
/// rests on φ, and it has one `(λ(x : Int). x) a`, where `a` needs the variable's facts.
fn resting_under_each_congruence() -> [(Rule, Subject); 4] {
    let (general, body) =
        ("gen (u : 1 | Bool ▷ Int with () by φ)", "(λ(x : Int). x) (true : Int by facts u)");
    let ty = "(∀(u : 1 | Bool ▷ Int). Int)";
    [
        (Rule::CoerTrans, format!("{body} : ⊤ by {general}; top")),
        (Rule::CoerArr, format!("(λ(y : Unit). {body}) : Unit → {ty} by arrow(refl, {general})")),
        (Rule::CoerProd, format!("({body}, 1) : {ty} × {ty} by prod({general}, {general})")),
        (
            Rule::CoerSum,
            format!("(inl ({body}) : Int + Int) : {ty} + {ty} by sum({general}, {general})"),
        ),
    ]
    .map(|(rule, it)| {
        (rule, Subject::new(Stage::Fth, &format!("λ(w : [Bool ▷ Int]). δ(w, φ. ({it}))")))
    })
}

#[test]
fn a_forged_proof_in_a_recorded_sigma_does_not_keep_facts_under_hide() {
    let subjects = resting_under_each_congruence().into_iter().zip(resting_under_each_congruence());
    for ((rule, mut honest), (_, mut forged)) in subjects {
        for subject in [&mut honest, &mut forged] {
            let TermNode::Assume(_, name, _) = subject.term(Rule::TermAssume).node else {
                panic!()
            };
            let TermNode::Apply(_, _, argument) = subject.term(Rule::TermApp).node else {
                panic!()
            };
            subject.term(Rule::TermApp).node = TermNode::Hide(name, argument);
        }
        honest.refuses(Rule::PropRes, Violation::Demoted);

        // The premises keep their proofs, and the conclusion claims one that needs no φ.
        let bindings = forged.coercion(rule).bindings;
        let nodes = &mut forged.program.nodes;
        let binding = nodes.bindings[bindings][0];
        let claim = nodes[binding.inhabited].proposition;
        let inhabited = nodes.proof(ProofNode::Exi(Kinded::plain(Type::NIL)), claim);
        let bindings = nodes.bindings.add([Binding { inhabited, ..binding }]);
        forged.coercion(rule).bindings = bindings;
        let refusal = forged.refusal();
        assert_eq!(refusal.rule, Some(Rule::PropExi), "{rule}");
        assert!(matches!(refusal.violation, Violation::Mismatch(..)), "{rule}");
    }
}

#[test]
fn the_left_proof_of_a_product_or_a_sum_decides_what_a_variable_rests_on() {
    let (kind, hidden) = ("u : 1 | Int ▷ ⊤", "(hide φ in (1 : ⊤ by facts u))");
    let terms = [
        ("prod", "×", format!("({hidden}, {hidden})")),
        ("sum", "+", format!("(inl {hidden} : ⊤ + ⊤)")),
    ];
    for (rule, former, term) in terms {
        let check = |left, right| {
            let ty = format!("(∀({kind}). ⊤) {former} (∀({kind}). ⊤)");
            let by =
                format!("{rule}(gen ({kind} with () by {left}), gen ({kind} with () by {right}))");
            let program = format!("λ(w : [Int ▷ ⊤]). δ(w, φ. ({term} : {ty} by {by}))");
            crate::support::fthc_on(program, &["check"])
        };
        check("top", "φ").succeeds();
        check("φ", "top").fails(1, "hidden");
    }
}

#[test]
fn a_type_that_was_well_formed_is_not_once_its_variable_is_out_of_scope() {
    // The second half binds one of the two variables again, and another in place of the other.
    for keeps_b in [false, true] {
        let subject = by_hand(Stage::Fth, |build| {
            let [a, b, c] = ["a", "b", "c"].map(|word| build.fresh_type(word, Kind::STAR));
            let both = TypeNode::Product(build.store.free(a), build.store.free(b));
            let both = build.store.ty(both);
            let mut closed = |variables: &[TypeVariable]| {
                let (x, unit) = (build.fresh("x"), build.unit());
                let lambda = build.lambda(Arrow::Plain, x, both, unit);
                let top = build.coercion(CoercionNode::Top, build.type_of(lambda), Type::TOP);
                let bindings: Vec<_> = variables.iter().map(|&it| Binding::star(it)).collect();
                let body = build.coerce(lambda, top);
                build.generalize(&bindings, body)
            };
            let (good, bad) = (closed(&[a, b]), closed(&[c, if keeps_b { b } else { a }]));
            Statement::Term(build.pair(good, bad))
        });
        assert_eq!(subject.refusal().violation, Violation::Unbound);
    }
}

#[test]
fn types_must_be_well_formed() {
    type Make = fn(&mut Store) -> TypeNode;
    let cases: [(Make, Violation); 6] = [
        (|store| TypeNode::Mu(Name::WILDCARD, store.ty(TypeNode::Bound(0))), Violation::IllFounded),
        (|_| TypeNode::Function(Arrow::Plain, Type::NIL, Type::INT), Violation::IllKinded),
        (|_| TypeNode::Project(Side::Left, Type::INT), Violation::IllKinded),
        (|_| TypeNode::Pair(Type::INT, Type::INT), Violation::IllKinded),
        (|_| TypeNode::Bound(0), Violation::Unbound),
        (|_| TypeNode::Constant(Constant::Unknown), Violation::Omitted),
    ];
    for (make, violation) in cases {
        let subject = by_hand(Stage::Fth, |build| {
            let node = make(build.store);
            Statement::Assume(build.fresh("x"), build.store.ty(node))
        });
        assert_eq!(subject.refusal().violation, violation);
    }
}

#[test]
fn a_body_that_is_well_formed_under_one_binder_is_checked_again_under_another() {
    let subject = by_hand(Stage::Fth, |build| {
        let store = &mut *build.store;
        let outer = store.ty(TypeNode::Bound(1));
        let arrow = store.ty(TypeNode::Function(Arrow::Plain, outer, outer));
        let body = store.ty(TypeNode::Forall(Name::WILDCARD, Kind::STAR, arrow));
        let pair = store.kind(KindNode::Product(Kind::STAR, Kind::STAR));
        let [good, bad] =
            [Kind::STAR, pair].map(|kind| store.ty(TypeNode::Forall(Name::WILDCARD, kind, body)));
        let both = store.ty(TypeNode::Product(good, bad));
        Statement::Assume(build.fresh("x"), both)
    });
    assert_eq!(subject.refusal().violation, Violation::IllKinded);
}

#[test]
fn each_premise_of_a_congruence_is_checked() {
    let claims = [
        "Int → Int ▷ Int → ⊤",
        "⊤ → Int ▷ Int → Int",
        "Int × Int × Int ▷ Int × Int × ⊤",
        "Int × Int ▷ ⊤ × Int",
        "Int + (Int → Int) ▷ Int + (Int → ⊤)",
    ];
    for claim in claims {
        let mut subject = Subject::new(Stage::Fth, &format!("lemma l : {claim}"));
        subject.coercion(Rule::CoerTop).node = CoercionNode::Refl;
        subject.refuses(Rule::CoerRefl, Violation::Mismatch(Type::INT.into(), Type::TOP.into()));
    }
}

#[test]
fn a_rule_that_binds_nothing_cannot_smuggle_in_a_variable() {
    let mut subject = Subject::new(Stage::Fth, "(Λa. 1, (1 : ⊤))");
    let bindings: List<Binding> = subject.coercion(Rule::CoerGen).bindings;
    subject.coercion(Rule::CoerTop).bindings = bindings;
    subject.refuses(Rule::CoerTop, Violation::Bindings);
}

fn by_hand(stage: Stage, statement: impl FnOnce(&mut Builder) -> Statement) -> Subject {
    let mut store = Store::new();
    let mut build = Builder::new(&mut store);
    let declarations = vec![Declaration { statement: statement(&mut build), span: Span::NOWHERE }];
    let program = Program { stage, typing: Typing::Derived, declarations, nodes: build.nodes };
    Subject { store, program }
}

fn lemma_by(coercion: Coercion, build: &mut Builder) -> Statement {
    let CoercionStep { from, to, .. } = build.nodes[coercion];
    let (naming, claim) = (build.store.generated("l"), build.store.coerces(from, to));
    Statement::Lemma(
        build.store.hypothesis(naming),
        build.nodes.proof(ProofNode::Coer(coercion), claim),
    )
}
