//! The language server: how soon diagnostics follow an edit, and what its memory does.

use crate::client::{Client, uri};
use crate::measure::{Bench, Cost, medians};
use crate::shapes::definitions;
use crate::table::{Target, heading, row};
use serde_json::json;
use std::cell::{Cell, RefCell};
use std::time::Instant;

const LINES: usize = 1_000;
const EDITS: usize = 10_000;
const PCF: &str = include_str!("../../examples/calculi/pcf.calculus");

/// A buffer whose last line each edit makes wrong, or right again.
struct Buffer {
    client: RefCell<Client>,
    uri: String,
    last_line: usize,
    slip: &'static str,
    version: Cell<usize>,
}

impl Buffer {
    fn open(bench: &Bench, name: &str, text: &str, slip: &'static str) -> Buffer {
        bench.write(name, text);
        let (mut client, uri) = (Client::start(&[], json!({})).0, uri(&bench.path(name)));
        client.open(&uri, "fthc", text);
        assert!(client.diagnostics(&uri, 0).is_empty(), "{name} does not check");
        let (client, last_line) = (client.into(), text.lines().count());
        Buffer { client, uri, last_line, slip, version: Cell::new(0) }
    }

    fn edit(&self) -> Cost {
        let (mut client, version) = (self.client.borrow_mut(), self.version.get() + 1);
        self.version.set(version);
        let [start, end] = [0, 1_000].map(|it| json!({"line": self.last_line, "character": it}));
        let text = if version % 2 == 1 { self.slip } else { "" };
        let begun = Instant::now();
        client.change(
            &self.uri,
            version,
            json!([{"range": {"start": start, "end": end}, "text": text}]),
        );
        assert_eq!(client.diagnostics(&self.uri, version).len(), version % 2);
        Cost { seconds: begun.elapsed().as_secs_f64(), mebibytes: client.mebibytes() }
    }
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|number| line(number) + "\n").collect()
}

pub fn run(bench: &Bench) {
    bench.write("pcf.calculus", PCF);
    bench.write("cast.fth", &definitions(20));
    let pcf = lines(LINES - 1, |it| {
        format!("def f{it} : Int → Int = λ(x : Int). if x < {it} then x else x + 1")
    });
    let rule = |it| format!("  Γ ⊢ a : τ\n  --- Rule{it}\n  Γ ⊢ a @ {it} : τ\n");
    let rules = lines((LINES - PCF.lines().count() - 2) / 4, rule);
    let definition = PCF.replace("pcf", "long") + "\njudgment Γ ⊢ a @ n : τ @out τ\n" + &rules;
    let prose = |it| match it % 10 {
        0 => format!("Now \\fthcquote{{f{} <> {it} + 1}} is an integer,", it % 19),
        _ => "and this line is prose, as nine in ten are.".to_string(),
    };
    let paper = format!("\\fthcsource{{cast.fth}}\n{}", lines(LINES - 1, prose));
    let workloads = [
        ("`fth`", "a.fth", definitions(LINES), "def wrong = true + 1", "check"),
        (
            "PCF",
            "a.pcf",
            format!("-- calculus: pcf.calculus\n{pcf}"),
            "def wrong = true + 1",
            "check",
        ),
        ("a definition", "long.calculus", definition, "law wrong", "check"),
        ("a paper", "a.tex", paper, "\\fthcquote{true + 1}", "weave"),
    ];

    heading(&[
        "1,000 lines of",
        "an edit",
        "against 50 ms",
        "95th percentile",
        "the command",
        "against it",
        "memory",
    ]);
    for (title, name, text, slip, command) in workloads {
        let buffer = Buffer::open(bench, name, &text, slip);
        let once = || bench.run(&format!("fthc {command} {name}")).cost;
        let [edit, once] = medians(101, [&|| buffer.edit(), &once]);
        let costs = Vec::from_iter((0..EDITS).map(|_| buffer.edit()));
        let [first, last] = [&costs[..EDITS / 10], &costs[EDITS - EDITS / 10..]]
            .map(|some| some.iter().map(|it| it.mebibytes).fold(0.0, f64::max));
        let mut times = Vec::from_iter(costs.iter().map(|it| it.seconds));
        times.sort_by(f64::total_cmp);
        row(&[
            &title,
            &edit,
            &Target::AtMost(1.0).judge(edit.seconds / 0.05),
            &format!("{:.1} ms", times[EDITS * 95 / 100] * 1e3),
            &once,
            &Target::None.judge(edit.seconds / once.seconds),
            &Target::AtMost(1.1).judge(last / first),
        ]);
    }
}
