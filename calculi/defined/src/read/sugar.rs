//! Short forms and numerals, as the equations that expand them.

use super::lines::Read;
use super::rule::Compiler;
use super::syntax::Alternative;
use crate::grammar::SortId;
use crate::rules::*;
use indexmap::IndexMap;

pub fn compile(compiler: &mut Compiler, alternatives: &[Alternative]) -> Read<Sugar> {
    let (mut sugar, mut shorts) = (Sugar::default(), IndexMap::<SortId, Vec<Rule>>::new());
    for &Alternative { sort, ref line, .. } in alternatives {
        if let Some((zero, next)) = line.get("@zero").zip(line.get("@successor")) {
            let (zero, successor) =
                (compiler.closed(sort, zero)?, compiler.abstraction(sort, next)?);
            if !successor.premises.is_empty() || !matches!(successor.outputs[0], Pattern::Node(..))
            {
                return Err(next.error("a successor is productions around one metavariable"));
            }
            sugar.numerals.push(Numerals { sort, zero, successor });
        }
        let Some(long) = line.get("@means") else { continue };
        let rule = compiler.expansion(sort, line.text, long)?;
        if line.has("@printed") {
            let (kept, is_fresh) =
                (rule.outputs[0].slots(), |it: &Premise| matches!(it.demand, Demand::Fresh(_)));
            let is_reversible = rule.premises.iter().all(is_fresh)
                && is_plain(&rule.outputs[0])
                && rule.inputs[0].slots().iter().all(|it| kept.contains(it));
            if !is_reversible {
                return Err(long
                    .error("what is `@printed` means only productions, around all its operands"));
            }
            sugar.printed.push(rule.clone());
        }
        shorts.entry(sort).or_default().push(rule);
    }
    for (sort, rules) in shorts {
        let function = compiler.add_hidden(&[sort; 2], 1, rules);
        compiler.judgments[function.index()].is_ordered = true;
        sugar.expansions.push((sort, function));
    }
    compiler.expansions = sugar.expansions.clone();
    Ok(sugar)
}

/// Whether a pattern that is built can be matched too.
fn is_plain(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Variable(..) | Pattern::Integer(_) | Pattern::Constant(..) => true,
        Pattern::Node(_, parts) => parts.iter().all(is_plain),
        Pattern::Repeat(repeat) => is_plain(&repeat.element) && is_plain(&repeat.rest),
        _ => false,
    }
}
