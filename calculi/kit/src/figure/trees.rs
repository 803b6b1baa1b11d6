//! A derivation as trees that fit the page, and a legend.

use super::Joint;
use super::{Block, Context, Derivation, Medium, Page, Row};
use crate::notation::{Face, Formula, subscripted};
use rustc_hash::FxHashMap;

/// How much of a line a context may take before it gets a name, in percent.
const SHARE_OF_A_CONTEXT: usize = 18;

/// How many lines one tree may take. It then fits a slide, and stays within TeX's nesting.
const LINES_IN_A_TREE: usize = 12;

/// How many levels one tree may be indented by in text.
const LEVELS_IN_TEXT: usize = 16;

/// The root's tree has no name.
#[derive(Clone, Debug)]
pub struct Tree {
    pub name: Option<Formula>,
    pub root: Inference,
}

/// It nests no deeper than a tree is high.
#[derive(Clone, Debug)]
pub enum Inference {
    /// A judgment without its proof.
    Stated(Formula),
    /// A judgment below `⋮`.
    Elided(Formula),
    /// Another tree, by its name.
    Named(Formula),
    /// The premises are in rows, from the top down.
    Rule { name: String, premises: Vec<Vec<Inference>>, conclusion: Formula },
}

/// The room that an inference takes. A rule's name hangs out to the right of its bar.
#[derive(Clone, Copy, Default)]
struct Extent {
    width: usize,
    overhang: usize,
    lines: usize,
}

/// How a step is drawn: its premises in rows, and the room that it takes with them.
#[derive(Default)]
struct Plan {
    conclusion: Formula,
    rows: Vec<Vec<usize>>,
    extent: Extent,
    /// Whether it is the root of a tree of its own.
    is_cut: bool,
}

struct Planner<'a> {
    derivation: &'a Derivation,
    page: Page,
    /// Whether an axiom has its name above it, and is never cut off.
    is_compact: bool,
    plans: Vec<Plan>,
    originals: Vec<usize>,
    /// What a tree's name takes, and what lies between two premises.
    name: Extent,
    gap: usize,
}

impl Derivation {
    pub fn figure(&self, page: Page) -> Vec<Block> {
        let (judgments, legend) = self.judgments(page);
        let stem = if page.medium == Medium::Latex { "𝒟" } else { "D" };
        let longest = numbered(stem, self.steps.len() / 3);
        let is_compact = page.view.edition.has_compact_derivations();
        let mut planner = Planner {
            derivation: self,
            // In the second edition no room is kept for a name, which stands above its tree.
            page: if is_compact { page } else { page.beside([longest.clone() + " ="]) },
            is_compact,
            plans: Vec::new(),
            originals: self.originals(),
            name: Extent { width: page.measure(&longest), overhang: 0, lines: 1 },
            gap: page.measure(&"000".into()),
        };
        judgments.into_iter().for_each(|judgment| planner.plan(judgment));

        let (mut trees, mut roots) = (Vec::new(), Vec::from_iter(self.steps.len().checked_sub(1)));
        while let Some(&root) = roots.get(trees.len()) {
            let name = (!trees.is_empty()).then(|| numbered(stem, trees.len()));
            trees.push(Tree { name, root: planner.build(root, stem, &mut roots) });
        }
        let legend = (!legend.is_empty()).then_some(Block::Rows(legend));
        let unproved = self.steps.iter().any(|step| step.rule.is_none() && !step.is_elided);
        let unproved = unproved.then_some("A premise with no rule is stated without its proof.");
        let notes = Block::notes(&[&self.notes, unproved.as_slice()].concat(), &[]);
        [Block::Trees(trees)].into_iter().chain(legend).chain(notes).collect()
    }

    /// The judgment of each step, and what the names in them stand for.
    pub fn judgments(&self, page: Page) -> (Vec<Formula>, Vec<Row>) {
        let (contexts, mut legend) = self.named_contexts(page);
        legend.extend(
            self.legend.iter().map(|(name, meaning)| Row::new(name.clone() + " =", meaning)),
        );
        let steps = self.steps.iter().map(|it| match it.joint {
            Joint::Turnstile => contexts[it.context.0].clone() + " ⊢ " + &it.claim,
            Joint::InClaim => contexts[it.context.0].clone() + &it.claim,
            Joint::None => it.claim.clone(),
        });
        (steps.collect(), legend)
    }

    /// For each step, the first that has the same whole derivation.
    fn originals(&self) -> Vec<usize> {
        let (mut known, mut originals) = (FxHashMap::default(), Vec::new());
        for (position, step) in self.steps.iter().enumerate() {
            let premises: Vec<usize> = step.premises.iter().map(|&it| originals[it]).collect();
            let key = (&step.rule, step.is_elided, step.context, &step.claim, premises);
            originals.push(*known.entry(key).or_insert(position));
        }
        originals
    }

    /// Each context that a step has, as it is written, and the legend of those that have names.
    fn named_contexts(&self, page: Page) -> (Vec<Formula>, Vec<Row>) {
        let is_free = |stem: &&str| self.contexts.iter().all(|(_, entry)| !entry.contains(stem));
        let stem = ["Γ", "Δ", "Ξ", "Ω"].into_iter().find(is_free).unwrap_or("Γ'");
        let face =
            if page.view.edition.has_semantic_macros() { Face::Context } else { Face::Variable };
        let mut is_used = vec![false; self.contexts.len() + 1];
        self.steps.iter().for_each(|step| is_used[step.context.0] = true);
        let (mut written, mut legend) = (vec![Formula::default(); is_used.len()], Vec::new());
        for position in (1..is_used.len()).filter(|&position| is_used[position]) {
            let (mut entries, mut rest) = (Vec::new(), Context(position));
            while rest.0 > 0 && written[rest.0].is_empty() {
                let (before, entry) = &self.contexts[rest.0 - 1];
                entries.push(entry.clone());
                rest = *before;
            }
            entries.extend((rest.0 > 0).then(|| written[rest.0].clone()));
            entries.reverse();
            let mut text = Formula::join(entries.clone(), ", ");
            if page.measure(&text) > page.share(SHARE_OF_A_CONTEXT).width {
                let comma = |number| if number + 1 < entries.len() { "," } else { "" };
                let pieces = entries.iter().enumerate().map(|(at, it)| it.clone() + comma(at));
                text = face.word(&subscripted(stem, legend.len() + 1));
                let lines = page.beside(["M₁₀₀ ="]).fill(pieces);
                legend.push(Row::new(text.clone() + " =", Formula::join(lines, "\n")));
            }
            written[position] = text;
        }
        written[0] = "∅".into();
        (written, legend)
    }
}

impl Planner<'_> {
    /// Plans the next step. Premises are cut off, the largest first, until the rest fits.
    fn plan(&mut self, judgment: Formula) {
        let step = &self.derivation.steps[self.plans.len()];
        let label = step
            .rule
            .as_ref()
            .map_or(0, |rule| self.page.medium.space() + self.page.measure(&Face::Rule.word(rule)));
        if self.page.medium != Medium::Latex {
            return self.plan_text(judgment);
        }
        let is_titled = self.is_compact && step.rule.is_some() && step.premises.is_empty();
        let (title, overhang) = if is_titled { (label, 0) } else { (0, label) };
        let room = Page { width: self.page.width.saturating_sub(overhang), ..self.page };
        let conclusion = room.wrap(judgment);
        let own = Extent {
            width: self.page.measure(&conclusion).max(title),
            overhang,
            lines: conclusion.lines().count() + usize::from(step.is_elided || is_titled),
        };
        loop {
            // Only premises with no bar are stacked. One above a bar would seem to belong to it.
            let is_small = |&premise: &usize| {
                self.plans[premise].is_cut
                    || self.derivation.steps[premise].rule.is_none()
                    || !self.may_cut(premise)
            };
            let mut rows = vec![step.premises.clone()];
            let mut extent = self.above(own, &rows);
            if !self.is_narrow(extent) && step.premises.iter().all(is_small) {
                rows = self.rows(&step.premises, room.width);
                extent = self.above(own, &rows);
            }
            // The name on an axiom's bar keeps it apart from a tree above.
            if let [tree, axiom] = step.premises[..]
                && !self.is_narrow(extent)
                && !is_small(&tree)
                && !self.may_cut(axiom)
                && self.is_narrow(self.above(own, &[vec![tree], vec![axiom]]))
            {
                rows = vec![vec![tree], vec![axiom]];
                extent = self.above(own, &rows);
            }
            let is_narrow = self.is_narrow(extent);
            let size = |&premise: &usize| match (self.extent(premise), is_narrow) {
                (extent, true) => (extent.lines, 0),
                (extent, false) => {
                    (usize::from(!is_small(&premise)), extent.width + extent.overhang)
                }
            };
            let whole = step
                .premises
                .iter()
                .copied()
                .filter(|&it| !self.plans[it].is_cut && self.may_cut(it));
            match whole.max_by_key(size).filter(|_| !is_narrow || extent.lines > LINES_IN_A_TREE) {
                Some(_) if step.premises.len() > LINES_IN_A_TREE => {
                    for &premise in &step.premises {
                        self.plans[premise].is_cut = self.may_cut(premise);
                    }
                }
                Some(largest) => self.plans[largest].is_cut = true,
                None => return self.plans.push(Plan { conclusion, rows, extent, is_cut: false }),
            }
        }
    }

    fn may_cut(&self, step: usize) -> bool {
        !self.is_compact || !self.derivation.steps[step].premises.is_empty()
    }

    /// In text only the depth counts.
    fn plan_text(&mut self, conclusion: Formula) {
        let premises = &self.derivation.steps[self.plans.len()].premises;
        for &premise in premises {
            self.plans[premise].is_cut = self.plans[premise].extent.lines >= LEVELS_IN_TEXT;
        }
        let lines = 1 + premises.iter().map(|&it| self.extent(it).lines).max().unwrap_or(0);
        let extent = Extent { lines, ..Extent::default() };
        self.plans.push(Plan { conclusion, rows: vec![premises.clone()], extent, is_cut: false });
    }

    fn extent(&self, step: usize) -> Extent {
        if self.plans[step].is_cut { self.name } else { self.plans[step].extent }
    }

    fn is_narrow(&self, extent: Extent) -> bool {
        extent.width + extent.overhang <= self.page.width
    }

    fn rows(&self, premises: &[usize], room: usize) -> Vec<Vec<usize>> {
        let (mut rows, mut used) = (Vec::<Vec<usize>>::new(), 0);
        for &premise in premises {
            let width = self.extent(premise).width + self.extent(premise).overhang;
            used += self.gap + width;
            match rows.last_mut() {
                Some(row) if used <= room => row.push(premise),
                _ => {
                    rows.push(vec![premise]);
                    used = width;
                }
            }
        }
        rows
    }

    /// The extent of a conclusion with its premises. `\fthcinfer` computes the same.
    fn above(&self, own: Extent, rows: &[Vec<usize>]) -> Extent {
        let beside = |left: Extent, right: Extent| Extent {
            width: left.width + left.overhang + self.gap + right.width,
            overhang: right.overhang,
            lines: left.lines.max(right.lines),
        };
        let stacked = |upper: Extent, lower: Extent| {
            let lines = upper.lines + lower.lines;
            if !self.is_compact {
                let width = (upper.width + upper.overhang).max(lower.width + lower.overhang);
                return Extent { width, overhang: 0, lines };
            }
            let width = upper.width.max(lower.width);
            Extent {
                width,
                overhang: upper.overhang.saturating_sub((width - upper.width) / 2),
                lines,
            }
        };
        let rows = rows.iter().flat_map(|row| row.iter().map(|&it| self.extent(it)).reduce(beside));
        let premises = rows.reduce(stacked).unwrap_or_default();
        let width = own.width.max(premises.width);
        let overhang = premises.overhang.saturating_sub((width - premises.width) / 2);
        Extent { width, overhang: overhang.max(own.overhang), lines: own.lines + premises.lines }
    }

    /// The inference of a step. The premises that are cut off join `roots`, each once.
    fn build(&self, step: usize, stem: &str, roots: &mut Vec<usize>) -> Inference {
        let Plan { conclusion, rows, .. } = &self.plans[step];
        let Some(name) = self.derivation.steps[step].rule.clone() else {
            return match self.derivation.steps[step].is_elided {
                true => Inference::Elided(conclusion.clone()),
                false => Inference::Stated(conclusion.clone()),
            };
        };
        let mut premise = |&premise: &usize| {
            if !self.plans[premise].is_cut {
                return self.build(premise, stem, roots);
            }
            let original = self.originals[premise];
            let known = roots.iter().position(|&root| root == original);
            roots.extend(known.is_none().then_some(original));
            Inference::Named(numbered(stem, known.unwrap_or(roots.len() - 1)))
        };
        let premises = rows.iter().map(|row| row.iter().map(&mut premise).collect()).collect();
        Inference::Rule { name, premises, conclusion: conclusion.clone() }
    }
}

fn numbered(stem: &str, number: usize) -> Formula {
    Face::Variable.word(&subscripted(stem, number))
}
