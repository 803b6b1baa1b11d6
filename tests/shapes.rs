//! Programs that grow in one direction, for the tests of depth and the benchmark of scaling.

/// A name, and the `fth` program of a given size.
pub type Shape = (&'static str, fn(usize) -> String);

/// `open` so many times, `middle`, and `close` as many. `#` stands for the level, and `@` for the
/// next one.
fn nest(count: usize, open: &str, middle: &str, close: &str) -> String {
    let numbered = |text: &str, level: usize| {
        text.replace('#', &level.to_string()).replace('@', &(level + 1).to_string())
    };
    let opens = (0..count).map(|level| numbered(open, level));
    let closes = (0..count).rev().map(|level| numbered(close, level));
    opens.chain([numbered(middle, count)]).chain(closes).collect()
}

/// A product with so many leaves. They are drawn at random, so that large subtrees are not shared.
fn balanced(leaves: usize, first: usize, other: &str) -> String {
    match leaves / 2 {
        0 => ["Bool", "Unit", other][fastrand::Rng::with_seed(first as u64).usize(..3)].to_string(),
        half => {
            let right = balanced(leaves - half, first + half, other);
            format!("({} × {right})", balanced(half, first, other))
        }
    }
}

fn identity_at(ty: String) -> String {
    format!("def f : ({ty}) → {ty} = λx. x")
}

/// Each definition passes a witness to the one before it.
pub fn definitions(count: usize) -> String {
    let signature = "∀a b. [a ≡ b] → a → b";
    let rest = format!("def f@ : {signature} = λw x. δ(w, φ. f# [a] [a] ⋄ x)\n");
    format!("def f0 : {signature} = λw x. δ(w, φ. x)\n{}", nest(count - 1, &rest, "", ""))
}

pub const SHAPES: &[Shape] = &[
    ("many definitions", definitions),
    ("many inferred definitions", |n| {
        "def f0 = λx. x\n".to_string() + &nest(n, "def f@ = λx. f# x\n", "", "")
    }),
    ("many abbreviations", |n| {
        format!(
            "type T0 a = [a ▷ Int]\n{}",
            nest(n, "type T@ a = T# a\n", "def w : T# Int = ⋄", "")
        )
    }),
    ("many lemmas", |n| nest(n, "type A#\nlemma l# : A# × Int ▷ A# × ⊤\n", "", "")),
    ("one huge definition", |n| {
        format!("def f : ∀a. [a ▷ Int] → a → Int = λw x. δ(w, φ. {})", nest(n, "x + ", "1", ""))
    }),
    ("parentheses", |n| nest(n, "(", "1", ")")),
    ("lambdas", |n| nest(n, "λx. ", "x", "")),
    ("distinct lambdas", |n| nest(n, "λ(x# : Int). ", "x0", "")),
    ("arguments", |n| format!("assume f : μr. Int → r def m = f{}", " 1".repeat(n))),
    ("inferred arguments", |n| format!("λf. f{}", " 1".repeat(n))),
    ("nested calls", |n| format!("def id = λx. x def m = {}", nest(n, "id (", "1", ")"))),
    ("redexes", |n| nest(n, "(λx. ", "x", ") 1")),
    ("lets", |n| format!("let x0 = 1 in {}", nest(n, "let x@ = x# + 1 in ", "x#", ""))),
    ("lets in values", |n| nest(n, "let x = ", "1", " in x")),
    ("pairs to the left", |n| nest(n, "(", "1", ", 1)")),
    ("pairs to the right", |n| nest(n, "(1, ", "1", ")")),
    ("injections", |n| nest(n, "inl (", "1", ")")),
    ("projections", |n| format!("λp. {}", nest(n, "π₁ (", "p", ")"))),
    ("conditionals", |n| nest(n, "if true then 1 else ", "2", "")),
    ("cases", |n| {
        format!("λ(s : Int + Int). {}", nest(n, "case s of { inl x → x | inr y → ", "y", " }"))
    }),
    ("annotations", |n| nest(n, "(", "1", " : Int)")),
    ("type abstractions", |n| nest(n, "Λa. ", "1", "")),
    ("deep δ", |n| nest(n, "δ(⋄, φ. ", "1", ")")),
    ("deep δ over a variable", |n| format!("λ(x : Int). {}", nest(n, "δ(⋄, φ#. ", "x + x", ")"))),
    ("deep δ and hide", |n| {
        format!(
            "assume w : [Bool ▷ Int] def m = {}",
            nest(n, "δ(w, φ. true + (hide φ in ", "1", "))")
        )
    }),
    ("a set of hides", |n| nest(n, "δ(⋄, φ#. ", &nest(n, "hide φ# in ", "1", ""), ")")),
    ("witnesses put off", |n| {
        format!("assume cast : ∀a b. [a ▷ b] → a → b def m = {}", nest(n, "cast ⋄ (", "1", ")"))
    }),
    ("many hypotheses", |n| {
        nest(n, "type A# assume w# : [A# ▷ Int] assume x# : A#\n", "def m = ", "")
            + &nest(n, "δ(w#, φ. x# + ", "1", ")")
    }),
    ("a chain of hypotheses", |n| {
        let declarations = nest(n, "type A@ assume w# : [A# ▷ A@]\n", "def m : A# = ", "");
        format!("type A0 assume x : A0\n{declarations}{}", nest(n, "δ(w#, φ. ", "x", ")"))
    }),
    ("arrows to the right", |n| identity_at(nest(n, "[⊤] → ", "Int", ""))),
    ("arrows to the left", |n| identity_at(nest(n, "(", "Int", " → Int)"))),
    ("large types, balanced", |n| {
        format!("def f : {} → {} = λx. x", balanced(n, 0, "Int"), balanced(n, 0, "⊤"))
    }),
    ("large types, nested", |n| {
        format!("def f : {} → {} = λx. x", nest(n, "Int × ", "Int", ""), nest(n, "Int × ", "⊤", ""))
    }),
    ("quantifiers", |n| identity_at(nest(n, "∀a. a → ", "Int", ""))),
    ("quantifiers all used", |n| {
        format!(
            "def f : ∀{}. {} = {}",
            nest(n, "a# ", "", ""),
            nest(n, "a# → ", "a0", ""),
            nest(n, "λx#. ", "x0", "")
        )
    }),
    ("type abstractions all used", |n| {
        nest(n, "Λa#. ", "", "") + &nest(n, "λ(x# : a#). ", "x0", "")
    }),
    ("type abstractions between lambdas", |n| nest(n, "Λa#. λ(x# : a0). ", "x0", "")),
    ("instantiations between arguments", |n| {
        format!("assume f : {} def m = f{}", nest(n, "∀a. a → ", "Int", ""), " 1".repeat(n))
    }),
    ("calls that grow the type", |n| {
        format!("def p = λx. (x, 1) def m = λy. {}", nest(n, "p (", "y", ")"))
    }),
    ("bounded quantifiers", |n| identity_at(nest(n, "∀(a# | a# ▷ Int). ", "a0", ""))),
    ("recursive types", |n| identity_at(nest(n, "μa. a → ", "Int", ""))),
    ("recursive types that reach far", |n| identity_at(nest(n, "μa#. a# → ", "a0", ""))),
    ("witness types", |n| identity_at(nest(n, "[", "Int", " ▷ ⊤]"))),
    ("applied abbreviations", |n| {
        format!("type P a = a × Int {}", identity_at(nest(n, "P (", "Int", ")")))
    }),
    ("conjunctions", |n| format!("def w : [{}] = ⋄", nest(n, "Int ▷ ⊤ ∧ ", "⊤", ""))),
    ("kinds", |n| format!("def f : ∀(a : {}). Int = 1", nest(n, "⋆ × ", "⋆", ""))),
    ("refinements", |n| format!("def f : ∀(a : {}). Int = 1", nest(n, "{a : ", "⋆", " | a ▷ ⊤}"))),
    ("written coercions", |n| format!("lemma l : Int ▷ ⊤ by {}", nest(n, "top; ", "top", ""))),
    ("comments", |n| nest(n, "{- ", "", " -}") + "1"),
];

type Writer = fn(usize) -> String;

fn joined(count: usize, separator: &str, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect::<Vec<_>>().join(separator)
}

/// Matches that a naive compiler blows up, each with a size that is large for it. `main` is 1.
pub const MATCHES: [(&str, usize, Writer); 5] = [
    ("constructors", 1000, |size| {
        let constructors = joined(size, "", |it| format!("| C{it} : Int → T Int\n"));
        let arms = joined(size, "\n| ", |it| format!("C{it} n → n + {it}"));
        format!(
            "type T a =\n{constructors}def f : ∀a. T a → a = λt. case t of {{ {arms} }}\ndef main = f (C1 0)"
        )
    }),
    ("pairs of constructors", 1000, |size| {
        let constructors = joined(size, "", |it| format!("| C{it} : T\n"));
        let arms = joined(size, "", |it| format!("(C{it}, C{it}) → {it}\n| "));
        format!(
            "type T =\n{constructors}def f x y = case (x, y) of {{ {arms}_ → 0 }}\ndef main = f C1 C1"
        )
    }),
    // Each arm tests two columns of its own, so a tree of decisions has 2ⁿ leaves.
    ("columns", 50, |size| {
        let row = |on: &dyn Fn(usize) -> bool, off: &str| {
            joined(size, ", ", |it| if on(it) { "true" } else { off }.into())
        };
        let arms =
            joined(size / 2, "", |arm| format!("({}) → {arm}\n| ", row(&|it| it / 2 == arm, "_")));
        format!(
            "def f x = case x of {{ {arms}_ → 0 }}\ndef main = f ({})",
            row(&|it| it > 0, "false")
        )
    }),
    ("nested constructors", 1000, |size| {
        let list = joined(size, "", |_| "(Cons 1 ".into()) + "Nil" + &")".repeat(size);
        let header = "type List = | Nil : List | Cons : Int → List → List";
        format!("{header}\ndef f x = case x of {{ {list} → 1 | _ → 0 }}\ndef main = f {list}")
    }),
    ("literals", 1000, |size| {
        let arms = joined(size, "", |it| format!("{it} → {it}\n| "));
        format!("def f x = case x of {{ {arms}_ → 0 }}\ndef main = f 1")
    }),
];
