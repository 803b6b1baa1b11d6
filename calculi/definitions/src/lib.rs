//! The `.calculus` files that ship. Each is only text until some run asks for it.
//!
//! This crate is internal to `fthc` and promises no stable interface.

/// The files that define again a stage that is written in Rust, each after the name of that.
pub const RESTATED: &[(&str, &str)] = &[
    ("stlc", include_str!("../stlc.calculus")),
    ("f", include_str!("../f.calculus")),
    ("fsub", include_str!("../fsub.calculus")),
    ("fth", include_str!("../fth.calculus")),
];

/// A file that is a stage, with what the graph must know of it before it is read. A test holds
/// each of these to its file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BuiltIn {
    pub name: &'static str,
    pub extension: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
    pub has_types: bool,
    /// Those that it claims, in order.
    pub laws: &'static [&'static str],
    pub passes: &'static [BuiltInPass],
    pub text: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BuiltInPass {
    pub name: &'static str,
    pub source: &'static str,
    pub target: &'static str,
    pub summary: &'static str,
    /// Whether it may change a result.
    pub is_final: bool,
    /// Whether its source `runs by` it.
    pub is_runner: bool,
    pub options: &'static [&'static str],
}

/// The rules of a calculus, and after them its laws, with the random programs that those are tried on.
macro_rules! with_laws {
    ($name:literal) => {
        concat!(
            include_str!(concat!("../", $name, ".calculus")),
            include_str!(concat!("../laws/", $name, ".sections"))
        )
    };
}

const PASS: BuiltInPass = BuiltInPass {
    name: "",
    source: "",
    target: "",
    summary: "",
    is_final: false,
    is_runner: false,
    options: &[],
};

const BLAME_LAWS: &[&str] = &[
    "progress",
    "preservation",
    "naive-splits",
    "naive-joins",
    "subtyping-splits",
    "subtyping-joins",
    "safety",
    "blame-theorem",
];

pub const STAGES: &[BuiltIn] = &[
    BuiltIn {
        name: "blame",
        extension: "blame",
        title: "λ_B",
        summary: "the blame calculus: casts to and from the dynamic type",
        has_types: true,
        laws: BLAME_LAWS,
        passes: &[],
        text: with_laws!("blame"),
    },
    BuiltIn {
        name: "blame-sr",
        extension: "blamesr",
        title: "λ_BSR",
        summary: "the blame calculus with shift and reset",
        has_types: true,
        laws: BLAME_LAWS,
        passes: &[BuiltInPass {
            name: "cps",
            source: "blame-sr",
            target: "blame",
            summary: "pass continuations, in place of shift and reset",
            ..PASS
        }],
        text: include_str!("../blame-sr.calculus"),
    },
    BuiltIn {
        name: "fh",
        extension: "fh",
        title: "F_H",
        summary: "polymorphic manifest contracts, whose casts delay substitutions",
        has_types: true,
        laws: &["progress", "termination", "soundness", "contracts", "cotermination"],
        passes: &[],
        text: with_laws!("fh"),
    },
    BuiltIn {
        name: "hdt",
        extension: "hdt",
        title: "λ_dt",
        summary: "manifest contracts with dependent pairs and indexed datatypes",
        has_types: true,
        laws: &["progress", "soundness", "contracts", "cotermination", "into", "refusal", "out-of"],
        passes: &[BuiltInPass {
            name: "refine-datatypes",
            source: "hdt",
            target: "hdt",
            summary: "make a datatype of each predicate that is marked",
            ..PASS
        }],
        text: with_laws!("hdt"),
    },
    BuiltIn {
        name: "trellys-erased",
        extension: "etrellys",
        title: "Erased Trellys",
        summary: "the Trellys core without its annotations, which is what runs",
        has_types: false,
        laws: &["determinism", "stability"],
        passes: &[],
        text: include_str!("../trellys-erased.calculus"),
    },
    BuiltIn {
        name: "trellys",
        extension: "trellys",
        title: "Trellys",
        summary: "call-by-value dependent types, with irrelevant arguments and heterogeneous equality",
        has_types: true,
        laws: &[
            "determinism",
            "stability",
            "regularity",
            "substitution",
            "erasure",
            "soundness",
            "canonical-forms",
            "equality",
        ],
        passes: &[BuiltInPass {
            name: "erase",
            source: "trellys",
            target: "trellys-erased",
            summary: "drop annotations, proofs and irrelevant arguments",
            is_runner: true,
            ..PASS
        }],
        text: with_laws!("trellys"),
    },
    BuiltIn {
        name: "fle",
        extension: "fle",
        title: "F_λη",
        summary: "F_λη: coercions as η-expansions of the identity",
        has_types: true,
        laws: &[
            "progress",
            "preservation",
            "termination",
            "erasure",
            "completeness",
            "reification",
        ],
        passes: &[
            BuiltInPass {
                name: "drop",
                source: "fle",
                target: "untyped",
                summary: "remove types, coercions and η-expansions",
                is_runner: true,
                ..PASS
            },
            BuiltInPass {
                name: "reify",
                source: "fle",
                target: "f",
                summary: "make each coercion a function",
                is_final: true,
                ..PASS
            },
        ],
        text: with_laws!("fle"),
    },
    BuiltIn {
        name: "indexed",
        extension: "ilam",
        title: "λ_k",
        summary: "the Indexed Calculus: untyped terms with fuel at each node",
        has_types: false,
        laws: &["lowering", "termination", "forward", "backward", "fuel", "monotony"],
        passes: &[
            BuiltInPass {
                name: "index",
                source: "untyped",
                target: "indexed",
                summary: "give every node the index of `--index`",
                is_final: true,
                options: &["index"],
                ..PASS
            },
            BuiltInPass {
                name: "unindex",
                source: "indexed",
                target: "untyped",
                summary: "delete the indices",
                ..PASS
            },
        ],
        text: with_laws!("indexed"),
    },
];
