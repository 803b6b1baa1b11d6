//! Programs in LaTeX: as a figure of one or more stages, or as macros for running text.

use super::arguments::{Input, Printing};
use crate::system::{Host, Outcome, typeset};
use kit::figure::{Block, Medium, Page, Row};
use kit::notation::{Face, Formula};
use manager::{Pass, ProductId, Run};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Fragment,
    Document,
    Macros,
}

/// What to list, and how.
pub struct Listing<'a> {
    pub input: &'a Input,
    pub printing: Printing,
    pub form: Form,
}

impl Listing<'_> {
    pub fn render(&self, host: &mut Host, run: &Run, products: &[ProductId]) -> Outcome<String> {
        let page = Page::new(Medium::Latex, self.printing.style().width);
        if self.form == Form::Macros {
            return self.macros(host, run, products, page);
        }
        let blocks = [Block::Rows(self.rows(run, products, page)?)];
        let standalone = (self.form == Form::Document).then_some(page);
        Ok(typeset::source(host, standalone, |typesetter| typesetter.figure(&blocks)))
    }

    fn macros(
        &self,
        host: &mut Host,
        run: &Run,
        products: &[ProductId],
        page: Page,
    ) -> Outcome<String> {
        let (mut stages, style) = (Vec::new(), page.style(self.printing.style().types));
        for &product in products {
            let selection = self.input.selection(run, product)?;
            let mut quotations = Vec::new();
            run[product].visit(selection, style, &mut |syntax| {
                quotations.extend(syntax.quotation(style));
                Ok(())
            })?;
            stages.push((run[product].stage().name, quotations));
        }
        Ok(typeset::source(host, None, |typesetter| {
            stages.iter().map(|(stage, quotations)| typesetter.macros(stage, quotations)).collect()
        }))
    }

    fn rows(&self, run: &Run, products: &[ProductId], page: Page) -> Outcome<Vec<Row>> {
        let has_labels = products.len() > 1;
        let label = |&product| match has_labels {
            true => Face::Calculus.word(run[product].stage().title) + "  ",
            false => Formula::default(),
        };
        let labels: Vec<Formula> = products.iter().map(label).collect();
        let page = page.beside(&labels);
        let (mut rows, mut above) = (Vec::new(), None);
        for (&product, label) in products.iter().zip(labels) {
            let history = run.history(product);
            if has_labels && !history.is_empty() {
                rows.push(origin(&history, above.as_deref(), page));
            }
            let selection = self.input.selection(run, product)?;
            let text = run[product].print(selection, page.style(self.printing.style().types))?;
            rows.push(Row { is_apart: !rows.is_empty(), ..Row::new(label, text.trimmed()) });
            above = Some(history);
        }
        Ok(rows)
    }
}

/// The passes that led to a stage: from the one above it if they did, and else from the source.
fn origin(history: &[&Pass], above: Option<&[&Pass]>, page: Page) -> Row {
    let leads_here = |above: &&[&Pass]| {
        above.len() < history.len() && above.iter().zip(history).all(|(a, b)| std::ptr::eq(*a, *b))
    };
    let (label, mut words, passes) = match above.filter(leads_here) {
        Some(above) => ("↓  ", Vec::new(), &history[above.len()..]),
        None => {
            let source = Face::Calculus.word(history[0].source.title);
            ("", vec![Face::Pass.word("from"), source, Face::Pass.word("by")], history)
        }
    };
    let comma = |position| if position + 1 < passes.len() { "," } else { "" };
    let names = passes.iter().enumerate();
    words.extend(
        names.map(|(position, pass)| Face::Pass.word(&format!("{pass}{}", comma(position)))),
    );
    Row { is_apart: above.is_some(), ..Row::new(label, Formula::join(page.fill(words), "\n")) }
}
