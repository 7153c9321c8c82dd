//! The diagram as a `tikzpicture` to `\input`. It needs no TikZ library, and shrinks to fit a page.

use std::fmt::{self, Write};

use super::{Layout, Picture, Spacing, span};

/// In points, like every length here, before the picture is shrunk.
const SPACING: Spacing = Spacing { margin: 10, column: 5, layer: 15 };
const ROW: usize = 12;
/// What LaTeX's `article` can hold, less the channels' numbers.
const PAGE: (f64, f64) = (325.0, 520.0);

pub fn write(picture: &Picture, f: &mut String) -> fmt::Result {
    let (network, layout) = (picture.network, Layout::of(picture.network, &SPACING));
    let height = ROW * network.channels;
    let scale = (PAGE.0 / layout.width as f64).min(PAGE.1 / height as f64).min(1.0);
    // TeX's numbers are short and coarse, so the scaling is done here.
    let scaled = |length: f64| (length * scale * 1000.0).round() / 1000.0;
    let at =
        |x: usize, channel| format!("({},{})", scaled(x as f64), scaled((ROW * channel) as f64));

    writeln!(f, "% Comparator network: {}. Needs \\usepackage{{tikz}}.", network.measures())?;
    writeln!(f, "\\begin{{tikzpicture}}[x=1pt, y=-1pt, radius={}pt,", scaled(1.6))?;
    writeln!(f, "    channel/.style={{line width={}pt}},", scaled(0.4))?;
    writeln!(f, "    comparator/.style={{line width={}pt}},", scaled(0.7))?;
    writeln!(f, "    number/.style={{left, font=\\scriptsize, scale={}}}]", scaled(1.0).max(0.01))?;
    for channel in 0..network.channels {
        let (start, end) = (at(0, channel), at(layout.width, channel));
        writeln!(f, "  \\draw[channel] {start} node[number] {{{channel}}} -- {end};")?;
    }
    for (x, comparator) in layout.comparators() {
        let (top, bottom) = span(comparator);
        let (top, bottom) = (at(x, top), at(x, bottom));
        let head = if comparator.is_standard() {
            "circle[]".into()
        } else {
            format!("-- +({0},{1}) -- +(-{0},{1}) -- cycle", scaled(1.8), scaled(4.5))
        };
        // Without the brackets, TikZ takes the point after a circle for its radius.
        writeln!(f, "  \\filldraw[comparator] {top} -- {bottom} circle[] {top} {head};")?;
    }
    for channel in picture.marked_channels() {
        let (end, long, wide) = (at(layout.width, channel), scaled(5.0), scaled(2.5));
        let corners = format!("+(0,{wide}) -- +({long},0) -- +(0,-{wide})");
        writeln!(f, "  \\fill[red!80!black] {end} {corners} -- cycle;")?;
    }
    writeln!(f, "\\end{{tikzpicture}}")
}
