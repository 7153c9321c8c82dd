//! The usual diagram: a line for each channel, with channel 0 on top and the input on the left.
//!
//! Every format draws the same [`Layout`]. A layer whose comparators overlap is spread over several
//! close columns, and a wider gap parts the layers. A reversed comparator has an arrowhead on the
//! channel that gets the larger value. The outputs of a selection end in an arrowhead too. No text of
//! the user's goes into a drawing.

mod svg;
mod text;
mod tikz;

use super::verify::Goal;
use crate::model::{Comparator, Network};

/// What to draw a network with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Drawing {
    /// Box-drawing characters.
    Text,
    /// A picture for the web, or for a converter.
    Svg,
    /// A `tikzpicture` to `\input` in LaTeX.
    Tikz,
}

impl Drawing {
    pub(crate) fn name(self) -> &'static str {
        ["text", "svg", "tikz"][self as usize]
    }
}

/// A network to draw, and the outputs to mark.
#[derive(Clone, Debug)]
pub struct Picture<'a> {
    network: &'a Network,
    /// For each channel, whether its output is selected.
    marked: Vec<bool>,
}

impl<'a> Picture<'a> {
    /// The network, with no marks.
    pub fn of(network: &'a Network) -> Self {
        Self { network, marked: vec![false; network.channels] }
    }

    /// Marks the outputs that the goal asks for, unless it is to sort. Nothing is verified.
    pub fn marking(mut self, goal: &Goal) -> Self {
        if !goal.is_sorting() {
            self.marked = goal.named_channels();
        }
        self
    }

    /// The whole text of a drawing. Characters wider than `max_width` are cut into panels.
    pub fn draw(&self, drawing: Drawing, max_width: usize) -> String {
        let mut out: String = String::new();
        let written: std::fmt::Result = match drawing {
            Drawing::Text => text::write(self, max_width, &mut out),
            Drawing::Svg => svg::write(self, &mut out),
            Drawing::Tikz => tikz::write(self, &mut out),
        };
        written.map(|()| out).expect("a string takes any text")
    }

    fn marked_channels(&self) -> impl Iterator<Item = usize> {
        (0..self.network.channels).filter(|&channel| self.marked[channel])
    }
}

/// The horizontal distances of a format, in its own unit.
struct Spacing {
    margin: usize,
    column: usize,
    layer: usize,
}

struct Layout {
    /// From left to right.
    columns: Vec<Column>,
    /// The length of a channel's line.
    width: usize,
}

/// Comparators of one layer that do not overlap.
struct Column {
    x: usize,
    comparators: Vec<Comparator>,
}

/// The channel on which a comparator starts in the picture, and the one on which it ends.
fn span(comparator: Comparator) -> (usize, usize) {
    (comparator.min.min(comparator.max).into(), comparator.min.max(comparator.max).into())
}

impl Layout {
    /// A layer comes ordered from the top, so the first column that it fits gives the fewest columns.
    fn of(network: &Network, spacing: &Spacing) -> Self {
        let mut columns: Vec<Column> = Vec::new();
        for layer in network.layers() {
            let first = columns.len();
            for comparator in layer {
                let fits = |column: &&mut Column| {
                    column.comparators.iter().all(|&above| span(above).1 < span(comparator).0)
                };
                if let Some(column) = columns[first..].iter_mut().find(fits) {
                    column.comparators.push(comparator);
                } else {
                    let gap = if columns.len() == first { spacing.layer } else { spacing.column };
                    let x = columns.last().map_or(spacing.margin, |last| last.x + gap);
                    columns.push(Column { x, comparators: vec![comparator] });
                }
            }
        }
        let width = columns.last().map_or(spacing.margin, |last| last.x) + spacing.margin;
        Self { columns, width }
    }

    fn comparators(&self) -> impl Iterator<Item = (usize, Comparator)> {
        self.columns.iter().flat_map(|column| column.comparators.iter().map(|&c| (column.x, c)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_picture_is_the_network_and_nothing_overlaps() {
        let mut rng = fastrand::Rng::with_seed(1);
        for size in 0..60 {
            let network = Network::random(8, size, &mut rng);
            let layout = Layout::of(&network, &Spacing { margin: 1, column: 1, layer: 2 });
            let mut cells = std::collections::HashSet::new();
            for (x, comparator) in layout.comparators() {
                let (top, bottom) = span(comparator);
                assert!(x < layout.width && (top..=bottom).all(|y| cells.insert((x, y))));
            }
            assert!(layout.comparators().is_sorted_by_key(|(x, _)| x));
            let comparators = layout.comparators().map(|(_, comparator)| comparator).collect();
            assert_eq!(Network { channels: 8, comparators }.layers(), network.layers());
        }
    }

    #[test]
    fn text_shows_crossings_and_reversed_comparators() {
        let network = Network::of(4, &[(0, 1), (3, 2), (0, 2), (1, 3)]);
        let expected = "\
0 ──●───●────
    │   │
1 ──●───┼─●──
        │ │
2 ──▲───●─┼──
    │     │
3 ──●─────●──
";
        assert_eq!(Picture::of(&network).draw(Drawing::Text, 80), expected);
    }

    #[test]
    fn text_wraps_without_losing_a_comparator() {
        let network = &Network::random(12, 100, &mut fastrand::Rng::with_seed(2)).standardized();
        for max_width in [0, 20, 80] {
            let text = Picture::of(network).draw(Drawing::Text, max_width);
            assert_eq!(text.matches('●').count(), 200);
            assert!(text.lines().all(|line| line.chars().count() <= max_width.max(8)));
        }
    }
}
