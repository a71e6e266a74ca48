//! The key to a panel. It stands above the frame, where it can cover no data.

use super::{
    canvas::{Align, Canvas},
    fonts,
    marks::{cut, is_visible, shares},
    theme::hex,
};
use crate::figure::{Heatmap, Ink, Key, Label, Layer, Mark, Marker, Panel, Position, Stroke};

const SIZE: f64 = 8.0;
pub(super) const ROW: f64 = 11.5;
const GAP: f64 = 11.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Swatch {
    Line(Stroke),
    Symbol(Marker),
    Area,
}

#[derive(Clone, PartialEq)]
pub(super) struct Entry {
    pub label: Label,
    pub ink: Ink,
    pub sample: Swatch,
}

impl Entry {
    fn indent(&self) -> f64 {
        if matches!(self.sample, Swatch::Line(_)) { 19.0 } else { 11.0 }
    }
}

/// What is labelled and in view, less what the panels above have explained.
pub(super) fn entries(panel: &Panel, known: &mut Vec<Entry>) -> Vec<Entry> {
    let of = |Layer { label, ink, mark, .. }: &Layer| {
        let entry = |sample| vec![Entry { label: label.clone(), ink: *ink, sample }];
        match mark {
            Mark::Line { paths, stroke, .. }
                if paths.iter().any(|path| !cut(panel, path).is_empty()) =>
            {
                entry(Swatch::Line(*stroke))
            }
            Mark::Symbols(points, symbol)
                if points.iter().any(|&point| is_visible(&shares(panel, point))) =>
            {
                entry(Swatch::Symbol(*symbol))
            }
            Mark::Density(_) => entry(Swatch::Symbol(Marker::Dot)),
            Mark::Band(_) => entry(Swatch::Area),
            Mark::Cells(Heatmap { key: Key::Classes(classes), .. }) => classes
                .iter()
                .map(|(label, ink)| Entry { label: label.clone(), ink: *ink, sample: Swatch::Area })
                .collect(),
            _ => Vec::new(),
        }
    };
    let first = known.len();
    for entry in panel
        .layers
        .iter()
        .filter(|layer| panel.has_legend && (!layer.label.is_empty() || layer.role == "cells"))
        .flat_map(of)
    {
        // A line may be thinner in a panel where it is crowded.
        if !known.iter().any(|other| (&other.label, other.ink) == (&entry.label, entry.ink)) {
            known.push(entry);
        }
    }
    known[first..].to_vec()
}

/// Each entry's offset from the left, and its row.
pub(super) fn arrange(entries: &[Entry], width: f64) -> Vec<(f64, usize)> {
    let mut x = 0.0;
    let mut row = 0;
    let place = |entry: &Entry| {
        let needed = entry.indent() + fonts::width(&entry.label, SIZE);
        if x > 0.0 && x + needed > width {
            (x, row) = (0.0, row + 1);
        }
        x += needed + GAP;
        (x - needed - GAP, row)
    };
    entries.iter().map(place).collect()
}

pub(super) fn height(entries: &[Entry], width: f64) -> f64 {
    arrange(entries, width).last().map_or(0.0, |(_, row)| (row + 1) as f64 * ROW + 3.0)
}

pub(super) fn draw(canvas: &mut Canvas, entries: &[Entry], [left, top]: Position, width: f64) {
    for (entry, (offset, row)) in entries.iter().zip(arrange(entries, width)) {
        let x = left + offset;
        let y = top + (row as f64 + 0.45) * ROW;
        match entry.sample {
            Swatch::Line(stroke) => canvas.lines(&[vec![[x, y], [x + 15.0, y]]], entry.ink, stroke),
            Swatch::Symbol(symbol) => canvas.symbols(&[[x + 3.6, y]], symbol, entry.ink),
            Swatch::Area => {
                let square = [
                    [x, y - 3.8],
                    [x + 7.6, y - 3.8],
                    [x + 7.6, y + 3.8],
                    [x, y + 3.8],
                    [x, y - 3.8],
                ];
                canvas.polygon(&square, &hex(canvas.theme.colour(entry.ink)));
                canvas.lines(&[square.to_vec()], Ink::Muted, Stroke::Thin);
            }
        }
        canvas.text(
            &entry.label,
            [x + entry.indent(), y + 0.35 * SIZE],
            SIZE,
            Align::Start,
            Ink::Text,
        );
    }
}
