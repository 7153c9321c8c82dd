//! The diagram in box-drawing characters.

use std::fmt::{self, Write};

use super::{Column, Layout, Picture, Spacing, span};
use crate::model::Comparator;

const SPACING: Spacing = Spacing { margin: 2, column: 2, layer: 4 };

pub fn write(picture: &Picture, max_width: usize, f: &mut String) -> fmt::Result {
    let layout = Layout::of(picture.network, &SPACING);
    let digits = picture.network.channels.saturating_sub(1).to_string().len();
    let panel_width = max_width.saturating_sub(digits + 2 + 2 * SPACING.margin);
    let mut rest = &layout.columns[..];
    loop {
        let panel;
        (panel, rest) =
            rest.split_at(rest.partition_point(|column| column.x - rest[0].x <= panel_width));
        for row in 0..(2 * picture.network.channels).saturating_sub(1) {
            let label = if row % 2 == 0 { (row / 2).to_string() } else { String::new() };
            let mut line = line(panel, row);
            if rest.is_empty() && row % 2 == 0 && picture.marked[row / 2] {
                line.pop();
                line.push('▶');
            }
            writeln!(f, "{}", format!("{label:>digits$} {line}").trim_end())?;
        }
        if rest.is_empty() {
            return Ok(());
        }
        writeln!(f)?;
    }
}

/// Row 2c is the line of channel c, and the odd rows lie between the channels.
fn line(panel: &[Column], row: usize) -> String {
    let left = panel.first().map_or(0, |first| first.x);
    let width = panel.last().map_or(0, |last| last.x - left) + 2 * SPACING.margin + 1;
    let mut cells = vec![if row.is_multiple_of(2) { '─' } else { ' ' }; width];
    for column in panel {
        if let Some(mark) = column.comparators.iter().find_map(|&comparator| mark(comparator, row))
        {
            cells[column.x - left + SPACING.margin] = mark;
        }
    }
    cells.into_iter().collect()
}

fn mark(comparator: Comparator, row: usize) -> Option<char> {
    let (top, bottom) = span(comparator);
    (2 * top..=2 * bottom).contains(&row).then_some(match row {
        _ if row == 2 * top && !comparator.is_standard() => '▲',
        _ if row == 2 * top || row == 2 * bottom => '●',
        _ if row.is_multiple_of(2) => '┼',
        _ => '│',
    })
}
