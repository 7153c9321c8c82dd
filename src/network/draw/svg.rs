//! The diagram as an SVG file, with no styles or references that a converter might not know.

use std::fmt::{self, Write};

use super::{Layout, Picture, Spacing, span};

const SPACING: Spacing = Spacing { margin: 18, column: 10, layer: 28 };
const ROW: usize = 22;
const BORDER: usize = 14;
/// Where the lines start. The channels' numbers stand to the left.
const LEFT: usize = 28;

pub fn write(picture: &Picture, f: &mut String) -> fmt::Result {
    let (network, layout) = (picture.network, Layout::of(picture.network, &SPACING));
    let y = |channel: usize| BORDER + ROW * channel;
    let (width, height) = (LEFT + layout.width + BORDER, y(network.channels - 1) + BORDER);
    let size = format!(r#"width="{width}" height="{height}""#);
    let namespace = "http://www.w3.org/2000/svg";
    writeln!(f, r#"<svg xmlns="{namespace}" {size} viewBox="0 0 {width} {height}" role="img">"#)?;
    writeln!(f, "<title>Comparator network: {}</title>", network.measures())?;
    writeln!(f, r#"<rect {size} fill="white"/>"#)?;

    writeln!(f, r#"<g font-family="sans-serif" font-size="11" text-anchor="end">"#)?;
    for channel in 0..network.channels {
        writeln!(f, r#"<text x="{}" y="{}">{channel}</text>"#, LEFT - 7, y(channel) + 4)?;
    }
    writeln!(f, "</g>\n<g stroke=\"#555\">")?;
    for channel in 0..network.channels {
        writeln!(f, r#"<path d="M{LEFT} {}h{}"/>"#, y(channel), layout.width)?;
    }

    writeln!(f, "</g>\n<g stroke=\"black\" stroke-width=\"1.5\">")?;
    for (x, comparator) in layout.comparators() {
        let (top, bottom) = span(comparator);
        let (x, top, bottom) = (LEFT + x, y(top), y(bottom));
        let dot = |y| format!(r#"<circle cx="{x}" cy="{y}" r="2.75"/>"#);
        let arrowhead = || format!(r#"<path d="M{x} {}l3 7h-6z"/>"#, top + 2);
        let head = if comparator.is_standard() { dot(top) } else { arrowhead() };
        writeln!(f, r#"<path d="M{x} {top}V{bottom}"/>{head}{}"#, dot(bottom))?;
    }
    writeln!(f, "</g>")?;
    for channel in picture.marked_channels() {
        let (x, y) = (LEFT + layout.width, y(channel) - 5);
        writeln!(f, r##"<path class="selected" d="M{x} {y}l10 5l-10 5z" fill="#c00"/>"##)?;
    }
    writeln!(f, "</svg>")
}
