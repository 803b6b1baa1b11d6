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
        for (edge, route) in graph.edges.iter().zip(routes) {
            let (from, to, label) = (edge.from, edge.to, self.boxed(&edge.label));
            let (Some(&first), Some(&last)) = (route.first(), route.last()) else {
                tex += &format!("\\fthcloop{{v{from}}}{{{label}}}\n");
                continue;
            };
            let goes_down = slots[from].y < slots[to].y;
            let (out, into, sign) =
                if goes_down { ("south", "north", 1) } else { ("north", "south", -1) };
            let mut path = vec![port(from, out, slots[from], slots[first])];
            for (position, slot) in route.iter().map(|&slot| slots[slot]).enumerate() {
                if position == route.len() / 2 && !edge.label.is_empty() {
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
            path.push(port(to, into, slots[to], slots[last]));
            tex += &format!("\\draw[fthc edge] {};\n", path.join("\n  -- "));
        }
        tex + "\\end{fthcgraph}\n"
    }
}

/// Where an edge meets a side of a vertex: as near to its next slot as the side allows.
fn port(number: usize, side: &str, vertex: Slot, next: Slot) -> String {
    let reach = vertex.width * 3 / 10;
    let x = vertex.x + ((next.x - vertex.x) * 2 / 3).clamp(-reach, reach);
    format!("(v{number}.{side} -| {},0)", coordinate(x))
}

fn point(x: i64, y: i64) -> String {
    format!("({},{})", coordinate(x), coordinate(-y))
}

fn coordinate(length: i64) -> String {
    format!("{}{}", if length < 0 { "-" } else { "" }, ems(length.unsigned_abs() as usize))
}
