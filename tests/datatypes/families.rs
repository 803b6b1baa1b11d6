//! The conditions on a group of families, as the elaborator explains them and as the kernel holds
//! them on its own.

use crate::programs::load;
use crate::support::fthc_on;
use fcc::elaborate::Reading;
use fcc::kernel::{self, Violation};
use fcc::syntax::*;

const UNGUARDED: &str = "under no computational type";
const LOGICAL: &str = "inside a proposition or a kind";

/// Each has a `HOLE` where its last family may not occur, and the reason.
const ILL_FOUNDED: [(&str, &str); 12] = [
    ("type T a ≅ HOLE", UNGUARDED),
    ("type T a ≅ ∀b. HOLE", UNGUARDED),
    ("type T a ≅ μr. HOLE", UNGUARDED),
    ("type Id b = b\ntype T a ≅ Id (HOLE)", UNGUARDED),
    ("type Id b ≅ b\ntype T a ≅ Id (HOLE)", UNGUARDED),
    ("type T a ≅ [HOLE ▷ Int] → Int", LOGICAL),
    ("type T a ≅ Int → ∀(b ▷ HOLE). b", LOGICAL),
    ("type Says b = [b ▷ Int]\ntype T a ≅ Int → Says (HOLE)", LOGICAL),
    ("type Says b ≅ [b ▷ Int]\ntype T a ≅ Int → Says (HOLE)", "rigid argument of `Says`"),
    (
        "type Says b ≅ [b ▷ Int]\ntype Via b ≅ Says b × Int\ntype T a ≅ Int → Via (HOLE)",
        "rigid argument of `Via`",
    ),
    ("type Opaque b\ntype T a ≅ Int → Opaque (HOLE)", "rigid argument of `Opaque`"),
    ("type T a ≅ Int → T (HOLE)", "own group"),
];

#[test]
fn an_ill_founded_family_is_refused_with_the_reason() {
    for (source, reason) in ILL_FOUNDED {
        fthc_on(source.replace("HOLE", "T Bool"), &["check"]).fails(1, reason);
    }
}

/// Puts one type in the place of another.
struct Plug(Type, Type);

impl Rewrite for Plug {
    fn keeps(&self, _: Summary, _: u32) -> bool {
        false
    }

    fn rebuild(this: &mut Rewriter<Self>, store: &mut Store, node: TypeNode, _: u32) -> Type {
        Some(store.ty(node)).filter(|&ty| ty != this.rule.0).unwrap_or(this.rule.1)
    }
}

/// What the kernel says of a right program, once it has been changed.
fn refusal(source: &str, change: impl FnOnce(&mut Store, &mut Program)) -> Violation {
    let mut store = Store::new();
    let mut program = Program::clone(&load(&mut store, source, Reading::typed(Stage::Fth)));
    change(&mut store, &mut program);
    kernel::check(&mut store, program).expect_err(source)[0].violation
}

/// The same, when `Void` in the last family becomes something made of that family.
fn plugged(source: &str, plug: impl FnOnce(&mut Store, Family) -> Type) -> Violation {
    with_body(source, |store, Member { family, body }| {
        let mut rewriter = Rewriter::new(Plug(Type::VOID, plug(store, family)));
        body.map(|body| body.rewrite(&mut rewriter, store))
    })
}

/// The same, when the last family gets another body.
fn with_body(source: &str, change: impl FnOnce(&mut Store, Member) -> Option<Type>) -> Violation {
    refusal(source, |store, Program { declarations, nodes, .. }| {
        let mut groups = declarations.iter_mut().filter_map(|it| match &mut it.statement {
            Statement::Families(_, group) => Some(group),
            _ => None,
        });
        let group = groups.next_back().unwrap();
        let member = nodes.members[*group][0];
        *group = nodes.members.add([Member { body: change(store, member), ..member }]);
    })
}

fn applied(store: &mut Store, family: Family, arguments: &[Type]) -> Type {
    let cons = |list, &argument| store.ty(TypeNode::Pair(argument, list));
    let list = arguments.iter().rev().fold(Type::NIL, cons);
    store.ty(TypeNode::Family(family, list))
}

#[test]
fn the_kernel_refuses_each_ill_founded_family_on_its_own() {
    for (source, _) in ILL_FOUNDED {
        let itself = |store: &mut Store, family| applied(store, family, &[Type::BOOL]);
        assert_eq!(
            plugged(&source.replace("HOLE", "Void"), itself),
            Violation::IllFounded,
            "{source}"
        );
    }
}

#[test]
fn the_kernel_refuses_a_family_with_the_wrong_arguments() {
    let wrong = [
        (&[][..], Violation::Shape),
        (&[Type::INT, Type::INT], Violation::Shape),
        (&[Type::NIL], Violation::IllKinded),
    ];
    for (arguments, violation) in wrong {
        let found = plugged("type T a ≅ a → Void", |store, it| applied(store, it, arguments));
        assert_eq!(found, violation);
    }
    assert_eq!(plugged("type T a ≅ Void", |_, _| Type::NIL), Violation::IllKinded);
    let loose = |store: &mut Store, _| store.ty(TypeNode::Bound(1));
    assert_eq!(plugged("type T a ≅ Void", loose), Violation::Unbound);
}

#[test]
fn the_kernel_refuses_a_family_that_is_declared_twice_or_too_late() {
    let source = "type T a ≅ a\nassume x : T Int";
    let twice = refusal(source, |_, program| program.declarations.push(program.declarations[0]));
    assert_eq!(twice, Violation::Rebound);
    assert_eq!(refusal(source, |_, program| program.declarations.reverse()), Violation::Unbound);
}

#[test]
fn the_kernel_folds_a_family_only_to_its_body() {
    let source = "type T a ≅ a × Int\nlemma l : Bool × Int ▷ T Bool by fold";
    assert_eq!(with_body(source, |_, _| None), Violation::Shape);
    assert!(matches!(with_body(source, |_, _| Some(Type::INT)), Violation::Mismatch(..)));
}

#[test]
fn a_group_is_judged_as_a_whole() {
    let wrong = [
        "type A ≅ B with B ≅ A",
        "type A ≅ Int → B with B ≅ [A ▷ Int]",
        "type A x ≅ Int → B (A x) with B y ≅ y → Int",
        // B's parameter is rigid only because A's is.
        "type A x ≅ [x ▷ Int] × B x with B y ≅ Int → A y\ntype T ≅ Int → B T",
        "type Says b ≅ [b ▷ Int]\ntype T = μr. Int → Says r",
    ];
    for source in wrong {
        fthc_on(source, &["check"]).fails(1, "well-founded");
    }
    let right = [
        "type A ≅ Int → B with B ≅ A + Int",
        "type List a = Unit + a × List a\ntype Rose a = a × List (Rose a)",
        "type T a ≅ [a ▷ Int] × T Int",
    ];
    for source in right {
        fthc_on(source, &["check"]).succeeds();
    }
}

#[test]
fn rigidity_is_carried_along_a_long_group() {
    let links = (0..20_000).map(|rank| format!("T{rank} a = Int → T{} a with ", rank + 1));
    let group = format!("type {}T20000 a = [a ▷ Int] × T0 Int", links.collect::<String>());
    fthc_on(format!("{group}\ntype U = Int → T0 U"), &["check"]).fails(1, "rigid argument of `T0`");
}

#[test]
fn families_of_one_shape_stay_apart() {
    let twins = "type A = | A : Int → A\ntype B = | B : Int → B\ndef f : A → B = λx. x";
    fthc_on(twins, &["check"]).fails(1, "cannot prove `A ▷ B`");
    let opaque = "type M k\ndef f : M Int → M ⊤ = λx. x";
    fthc_on(opaque, &["check"]).fails(1, "cannot prove");
}
