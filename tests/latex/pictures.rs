//! `-o FILE.svg` and `-o FILE.png`.

use crate::support::*;
use crate::tex::*;

fn draw(folder: &Folder, figure: &str, name: &str) -> Vec<u8> {
    fthc_in(&folder.0, &Vec::from_iter(figure.split(' ').chain(["-o", name])), "").succeeds();
    std::fs::read(folder.0.join(name)).unwrap()
}

#[test]
fn a_png_is_cropped_to_its_figure() {
    let folder = Folder::new("png");
    let size = |figure| {
        let png = draw(&folder, figure, "a b.png");
        assert!(png.starts_with(b"\x89PNG"));
        [16, 20].map(|at| u32::from_be_bytes(png[at..at + 4].try_into().unwrap()))
    };
    // At 300 dots to the inch, an em is 42 and a line of the page 1450.
    for figure in [
        "-e 1 --emit=fth",
        "eval -e 1+1",
        "figure derivation -e 1",
        "figure reductions -e 1+1",
        "figure trace -e 1+1 --edition=2",
        "figure rules --only TermWit --no-notes --no-headings --edition=2",
    ] {
        let [width, height] = size(figure);
        assert!(
            (30..700).contains(&width) && (30..400).contains(&height),
            "{figure}: {width} × {height}"
        );
    }
    assert!(size("figure rules")[1] > 5000, "a long figure is one picture");
}

#[test]
fn an_svg_needs_no_fonts_and_is_the_same_each_time() {
    let folder = Folder::new("svg");
    let [first, second] = ["a.svg", "b.SVG"].map(|name| draw(&folder, "figure trace -e 1+2", name));
    let svg = String::from_utf8(first.clone()).unwrap();
    assert!(svg.contains("<path") && !svg.contains("<text") && !svg.contains("font"), "{svg}");
    assert_eq!(first, second);
}
