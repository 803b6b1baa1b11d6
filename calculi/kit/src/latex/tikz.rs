//! A drawing as a TikZ picture.

use super::{Typesetter, ems};
use crate::figure::{Drawing, Slot, Status};

impl Typesetter {
    pub(super) fn drawing(&mut self, Drawing { graph, slots, routes }: &Drawing) -> String {
        let mut tex = "\\begin{fthcgraph}\n".to_string();
        for (number, (vertex, slot)) in graph.vertices.iter().zip(slots).enumerate() {
            let style = match vertex.status {
                Status::Plain => "fthc vertex",
                Status::Normal => "fthc normal",
                Status::Error => "fthc error",
            };
            let (centre, label) = (point(slot.x, slot.y), self.boxed(&vertex.label));
            tex += &format!("\\node[{style}] (v{number}) at {centre} {{{label}}};\n");
        }
        let mut attached = vec![Vec::new(); graph.vertices.len()];
        for (edge, route) in graph.edges.iter().zip(routes) {
            attached[edge.from].extend(route.first());
            attached[edge.to].extend(route.last());
        }
        for (edge, route) in graph.edges.iter().zip(routes) {
            let (from, to, label) = (edge.from, edge.to, self.boxed(&edge.label));
            let (Some(&first), Some(&last)) = (route.first(), route.last()) else {
                tex += &format!("\\fthcloop{{v{from}}}{{{label}}}\n");
                continue;
            };
            let sign = (slots[to].y - slots[from].y).signum();
            let mut path = vec![port(slots, &attached, from, first)];
            for (position, slot) in route.iter().map(|&slot| slots[slot]).enumerate() {
                if position == Drawing::label_in(route) && !edge.label.is_empty() {
                    tex += &format!(
                        "\\node[fthc label] (label) at {} {{{label}}};\n",
                        point(slot.x, slot.y)
                    );
                    path.push("(label)".into());
                } else if position % 2 == 1 {
                    // It runs straight past a layer of vertices.
                    path.extend(
                        [-sign, sign].map(|side| point(slot.x, slot.y + side * slot.height / 2)),
                    );
                } else {
                    path.push(point(slot.x, slot.y));
                }
            }
            path.push(port(slots, &attached, to, last));
            tex += &format!("\\draw[fthc edge] {};\n", path.join("\n  -- "));
        }
        tex + "\\end{fthcgraph}\n"
    }
}

/// Where an edge meets a vertex, on the side that faces its slot `next`. Several edges share a side
/// evenly, and a lone one comes as near to its slot as the side allows.
fn port(slots: &[Slot], attached: &[Vec<usize>], number: usize, next: usize) -> String {
    let (vertex, next) = (slots[number], slots[next]);
    let others = attached[number].iter().map(|&it| slots[it]).filter(|other| other.y == next.y);
    let (count, rank) = (others.clone().count(), others.filter(|other| other.x < next.x).count());
    let reach = vertex.width * 3 / 10;
    let offset = match count as i64 - 1 {
        0 => ((next.x - vertex.x) * 2 / 3).clamp(-reach, reach),
        gaps => 2 * reach * rank as i64 / gaps - reach,
    };
    let side = if vertex.y < next.y { "south" } else { "north" };
    format!("(v{number}.{side} -| {},0)", coordinate(vertex.x + offset))
}

fn point(x: i64, y: i64) -> String {
    format!("({},{})", coordinate(x), coordinate(-y))
}

fn coordinate(length: i64) -> String {
    format!("{}{}", if length < 0 { "-" } else { "" }, ems(length.unsigned_abs() as usize))
}
