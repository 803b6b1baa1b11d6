//! Results, as the Markdown tables of `docs/performance.md`.

use crate::measure::Cost;
use std::fmt;

pub fn heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub fn row(cells: &[&dyn fmt::Display]) {
    let cells: Vec<String> = cells.iter().map(ToString::to_string).collect();
    println!("| {} |", cells.join(" | "));
}

/// What a ratio should be.
#[derive(Clone, Copy)]
pub enum Target {
    AtMost(f64),
    AtLeast(f64),
    None,
}

impl Target {
    pub fn judge(self, ratio: f64) -> String {
        let decimals = if ratio < 1.0 { 3 } else { 1 };
        let (sign, bound, is_met) = match self {
            Target::AtMost(bound) => ("≤", bound, ratio <= bound),
            Target::AtLeast(bound) => ("≥", bound, ratio >= bound),
            Target::None => return format!("{ratio:.decimals$}×"),
        };
        format!("{ratio:.decimals$}× ({sign} {bound}: {})", if is_met { "met" } else { "MISSED" })
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let decimals = if self.seconds < 0.1 { 1 } else { 0 };
        write!(formatter, "{:.decimals$} ms, {:.0} MiB", self.seconds * 1e3, self.mebibytes)
    }
}
