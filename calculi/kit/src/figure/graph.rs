//! Directed graphs, and where their parts go on a page.
//!
//! Vertices stand in layers. Between two of those lies a layer for the labels of edges, and an edge
//! takes a slot in every layer that it crosses, so that nothing overlaps.

use super::{Block, Medium, Page, Row};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::notation::{Alphabet, EM, Face, Formula, Token, subscripted};
use petgraph::unionfind::UnionFind;

#[derive(Clone, Debug)]
pub struct Graph {
    /// The first is drawn at the top.
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    /// Whether its vertices are names already, so that a legend would not help.
    pub has_names: bool,
}

#[derive(Clone, Debug)]
pub struct Vertex {
    pub label: Formula,
    pub status: Status,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Plain,
    Normal,
    Error,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: Formula,
}

/// A graph with a place for everything, in LaTeX's units.
#[derive(Clone, Debug)]
pub struct Drawing {
    pub graph: Graph,
    /// The vertices' slots come first.
    pub slots: Vec<Slot>,
    /// For each edge, the slots that it passes through, from its start. A loop has none.
    pub routes: Vec<Vec<usize>>,
}

/// A box around a centre.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slot {
    pub x: i64,
    pub y: i64,
    pub width: i64,
    pub height: i64,
    layer: usize,
    /// The room to its right that a loop needs.
    loop_width: i64,
}

const UNIT: i64 = EM as i64;

impl Graph {
    pub fn too_many_reducts(limit: usize) -> Diagnostic {
        Diagnostic::limit(format!("this term has more than {limit} reducts"))
            .note("raise `--max-terms`, or draw one path with `fthc figure trace`")
    }

    /// If the graph is too wide for the page, its vertices get names and a legend. If it still is,
    /// its edges lose their labels.
    pub fn figure(mut self, page: Page) -> Result<Vec<Block>, Diagnostic> {
        if page.medium != Medium::Latex {
            return Ok(vec![Block::Rows(self.listing(page))]);
        }
        let has = |status| self.vertices.iter().any(|vertex| vertex.status == status);
        let keys = [
            (Status::Normal, "A double frame marks a normal form."),
            (Status::Error, "A shaded frame marks an error."),
        ];
        let keys: Vec<&str> =
            keys.iter().filter(|(status, _)| has(*status)).map(|it| it.1).collect();
        let room = page.share(105).width as i64;
        let (mut drawing, mut legend) = (Drawing::new(self.clone(), page)?, Vec::new());
        let is_long = |it: &Vertex| !self.has_names && page.measure(&it.label) > 4 * EM;
        if drawing.width() > room && self.vertices.iter().any(is_long) {
            for (number, vertex) in self.vertices.iter_mut().enumerate() {
                let name = Face::Variable.word(&subscripted("M", number));
                let term = std::mem::replace(&mut vertex.label, name.clone());
                legend.push(Row::new(name + " =", rejoined(&term, page)));
            }
            drawing = Drawing::new(self.clone(), page)?;
            if drawing.width() > room {
                self.edges.iter_mut().for_each(|edge| edge.label = Formula::default());
                drawing = Drawing::new(self, page)?;
            }
        }
        let height = drawing.slots.iter().map(|slot| slot.y).max().unwrap_or(0);
        if drawing.width().max(height) > limits::FIGURE_EMS as i64 * UNIT {
            return Err(too_large());
        }
        let legend = (!legend.is_empty()).then_some(Block::Rows(legend));
        let keys = Block::notes(&keys, &[]);
        Ok([Block::Drawing(drawing)].into_iter().chain(legend).chain(keys).collect())
    }

    /// For Graphviz.
    pub fn to_dot(&self, alphabet: Alphabet) -> String {
        let quoted = |label: &Formula| {
            let text = alphabet.spell(label).replace('\\', r"\\").replace('"', "\\\"");
            // `\l` ends a line that is flush left.
            if text.contains('\n') { text.replace('\n', r"\l") + r"\l" } else { text }
        };
        let mut dot = "digraph {\n    node [shape=box, style=rounded]\n".to_string();
        for (number, Vertex { label, status }) in self.vertices.iter().enumerate() {
            let marking = match status {
                Status::Plain => "",
                Status::Normal => ", peripheries=2",
                Status::Error => ", style=filled, color=red, fillcolor=mistyrose",
            };
            dot += &format!("    {number} [label=\"{}\"{marking}]\n", quoted(label));
        }
        for Edge { from, to, label } in &self.edges {
            dot += &format!("    {from} -> {to} [label=\"{}\"]\n", quoted(label));
        }
        dot + "}\n"
    }

    /// Each vertex, and below it where it leads.
    fn listing(&self, page: Page) -> Vec<Row> {
        let mut rows: Vec<Row> = Vec::new();
        for (number, Vertex { label, status }) in self.vertices.iter().enumerate() {
            let remark = match status {
                Status::Plain => "",
                Status::Normal => "normal form",
                Status::Error => "error",
            };
            rows.push(Row {
                remark: Face::Prose.word(remark),
                ..Row::new(Face::Number.word(&number.to_string()) + ":", rejoined(label, page))
            });
        }
        for Edge { from, to, label } in &self.edges {
            let (body, to) = (&mut rows[*from].body, Face::Number.word(&to.to_string()));
            *body = std::mem::take(body) + "\n  → " + to + " by " + label;
        }
        rows
    }
}

/// A term on one line if it fits there, though it was laid out for less.
fn rejoined(term: &Formula, page: Page) -> Formula {
    let flat = |token| if let Token::Newline(_) = token { Token::Space } else { token };
    let line = term.tokens().map(flat).collect();
    if page.measure(&line) <= page.beside(["M₁₀ ="]).width { line } else { term.clone() }
}

fn too_large() -> Diagnostic {
    Diagnostic::limit("this graph is too large for TikZ").note("`--format=dot` has no such limit")
}

impl Drawing {
    fn new(graph: Graph, page: Page) -> Result<Drawing, Diagnostic> {
        let sized = |label: &Formula, layer, padding: i64| Slot {
            width: page.measure(label) as i64 + padding,
            height: label.lines().count() as i64 * UNIT * 6 / 5 + padding,
            layer,
            ..Slot::default()
        };
        let ranks = ranks(&graph);
        let vertices = graph.vertices.iter().zip(&ranks);
        let mut slots: Vec<Slot> =
            vertices.map(|(it, rank)| sized(&it.label, 2 * rank, UNIT * 2 / 3)).collect();
        let (mut routes, mut links) = (Vec::new(), Vec::new());
        for Edge { from, to, label } in &graph.edges {
            let (start, end) = (slots[*from].layer, slots[*to].layer);
            let mut layers: Vec<usize> = (start.min(end) + 1..start.max(end)).collect();
            if start > end {
                layers.reverse();
            }
            let route: Vec<usize> = (slots.len()..slots.len() + layers.len()).collect();
            for (position, &layer) in layers.iter().enumerate() {
                let is_labelled = position == Drawing::label_in(&route);
                slots.push(if is_labelled {
                    sized(label, layer, 0)
                } else {
                    Slot { layer, ..Slot::default() }
                });
            }
            if from == to {
                slots[*from].loop_width = page.measure(label) as i64 + 2 * UNIT;
            } else {
                let path = [&[*from], &route[..], &[*to]].concat();
                links.extend(path.windows(2).map(|ends| (ends[0], ends[1])));
            }
            routes.push(route);
            if slots.len() > limits::FIGURE_STEPS {
                return Err(too_large());
            }
        }
        place(&mut slots, &links, &routes);
        Ok(Drawing { graph, slots, routes })
    }

    /// Which slot of a route has the edge's label: one near its middle, and beside no vertex.
    pub fn label_in(route: &[usize]) -> usize {
        route.len() / 4 * 2
    }

    fn width(&self) -> i64 {
        let left = self.slots.iter().map(|slot| slot.x - slot.width / 2).min();
        let right = self.slots.iter().map(|slot| slot.x + slot.width / 2 + slot.loop_width).max();
        right.unwrap_or(0) - left.unwrap_or(0)
    }
}

/// The length of the longest path to each vertex, without the edges that close cycles.
fn ranks(graph: &Graph) -> Vec<usize> {
    let count = graph.vertices.len();
    let mut successors = vec![Vec::new(); count];
    graph.edges.iter().for_each(|edge| successors[edge.from].push(edge.to));
    let (mut finished, mut is_seen) = (Vec::new(), vec![false; count]);
    let mut pending: Vec<(usize, bool)> = (0..count).rev().map(|vertex| (vertex, false)).collect();
    while let Some((vertex, is_finished)) = pending.pop() {
        if is_finished {
            finished.push(vertex);
        } else if !std::mem::replace(&mut is_seen[vertex], true) {
            pending.push((vertex, true));
            pending.extend(successors[vertex].iter().rev().map(|&next| (next, false)));
        }
    }
    let (mut ranks, mut is_settled) = (vec![0_usize; count], vec![false; count]);
    for &vertex in finished.iter().rev() {
        is_settled[vertex] = true;
        for &next in successors[vertex].iter().filter(|&&next| !is_settled[next]) {
            ranks[next] = ranks[next].max(ranks[vertex] + 1);
        }
    }
    // A vertex that nothing leads to comes down to just above its successors.
    for vertex in (1..count).filter(|&vertex| ranks[vertex] == 0).collect::<Vec<_>>() {
        let others = successors[vertex].iter().filter(|&&next| next != vertex);
        ranks[vertex] = others.map(|&next| ranks[next].saturating_sub(1)).min().unwrap_or(0);
    }
    // What has no tie to the first vertex goes below the rest, which keeps the picture narrow.
    let mut parts = UnionFind::new(count);
    graph.edges.iter().for_each(|edge| _ = parts.union(edge.from, edge.to));
    let (tied, apart): (Vec<_>, Vec<_>) = (0..count).partition(|&it| parts.equiv(0, it));
    let below = tied.iter().map(|&it| ranks[it] + 1).max().unwrap_or(0);
    apart.into_iter().for_each(|it| ranks[it] += below);
    ranks
}

/// Moves each slot towards its neighbours, sweeping down and up, and keeps those of a layer apart.
fn place(slots: &mut [Slot], links: &[(usize, usize)], routes: &[Vec<usize>]) {
    const SWEEPS_THAT_REORDER: usize = 9;
    const SWEEPS_THAT_STRAIGHTEN: usize = 8;
    const SWEEPS: usize = 48;
    let mut layers = vec![Vec::new(); slots.iter().map(|slot| slot.layer + 1).max().unwrap_or(0)];
    slots.iter().enumerate().for_each(|(position, slot)| layers[slot.layer].push(position));
    let mut neighbours = vec![Vec::new(); slots.len()];
    for &(from, to) in links {
        neighbours[from].push(to);
        neighbours[to].push(from);
    }
    for sweep in 0..SWEEPS {
        if sweep == SWEEPS - SWEEPS_THAT_STRAIGHTEN {
            // From here on, the slots of a long edge follow only its label, so that it runs straight.
            for route in routes.iter().filter(|route| route.len() > 1) {
                let label = route[Drawing::label_in(route)];
                route.iter().for_each(|&slot| neighbours[slot] = vec![label]);
                neighbours[label].clone_from(route);
            }
        }
        let (reorders, goes_down) = (sweep < SWEEPS_THAT_REORDER, sweep % 2 == 0);
        for step in 0..layers.len() {
            let number = if goes_down { step } else { layers.len() - 1 - step };
            for &slot in &layers[number] {
                let pulls =
                    |other: &&usize| !reorders || (slots[**other].layer < number) == goes_down;
                let xs: Vec<i64> =
                    neighbours[slot].iter().filter(pulls).map(|&it| slots[it].x).collect();
                slots[slot].x =
                    xs.iter().sum::<i64>().checked_div(xs.len() as i64).unwrap_or(slots[slot].x);
            }
            if reorders {
                layers[number].sort_by_key(|&slot| slots[slot].x);
            }
            separate(slots, &layers[number]);
        }
    }
    let mut top = 0;
    for layer in &layers {
        let height = layer.iter().map(|&slot| slots[slot].height).max().unwrap_or(0);
        for &slot in layer {
            (slots[slot].y, slots[slot].height) = (top + height / 2, height);
        }
        top += height + UNIT * 3 / 4;
    }
}

/// The nearest places that keep a layer's order and leave gaps. Slots that collide move as a group,
/// to the mean of where they would like to be.
fn separate(slots: &mut [Slot], layer: &[usize]) {
    let mut offsets = vec![0; layer.len()];
    for (position, pair) in layer.windows(2).enumerate() {
        let (left, right) = (slots[pair[0]], slots[pair[1]]);
        let distance = (left.width + right.width) / 2 + left.loop_width + UNIT * 3 / 4;
        offsets[position + 1] = offsets[position] + distance;
    }
    let mut groups = Vec::<(i64, i64)>::new();
    for (&slot, offset) in layer.iter().zip(&offsets) {
        let (mut sum, mut count) = (slots[slot].x - offset, 1);
        while let Some((other_sum, other_count)) = groups.pop_if(|(s, c)| *s * count > sum * *c) {
            (sum, count) = (sum + other_sum, count + other_count);
        }
        groups.push((sum, count));
    }
    let means = groups.iter().flat_map(|&(sum, count)| (0..count).map(move |_| sum / count));
    for ((&slot, offset), mean) in layer.iter().zip(&offsets).zip(means) {
        slots[slot].x = mean + offset;
    }
}
