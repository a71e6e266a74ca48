//! The images under an orbit diagram's or a map's axes. They are made for the ranges shown, so a
//! zoom is as sharp as the whole.

use super::{
    canvas::Rect,
    theme::{Rgb, Theme, mix},
};
use crate::figure::{Axis, Cells, Ink, Key, Panel};

/// The longest side. It keeps any figure's file below 3 MB.
const SIDE: f64 = 2400.0;
const SHADES: usize = 32;

/// An image of indices into `palette`. The last colour is see-through if `blank` is set.
fn encode(pixels: &[u8], width: usize, palette: &[Rgb], blank: bool) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width as u32, (pixels.len() / width) as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette.concat());
    encoder.set_deflate_compression(png::DeflateCompression::Level(1));
    encoder.set_filter(png::Filter::NoFilter);
    if blank {
        encoder.set_trns([vec![255; palette.len() - 1], vec![0]].concat());
    }
    // Writing to memory fails only on a wrong size, and the sizes come from the pixels.
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(pixels));
    debug_assert!(written.is_ok());
    file
}

/// The index of the evenly spaced value that lies nearest.
pub(super) fn nearest(values: &[f64], value: f64) -> Option<usize> {
    let place =
        (value - values[0]) / (values[values.len() - 1] - values[0]) * (values.len() - 1) as f64;
    (place > -0.501 && place < values.len() as f64 - 0.499)
        .then(|| (place.round() as usize).min(values.len() - 1))
}

pub(super) fn density(
    panel: &Panel,
    columns: &[(f64, Vec<f64>)],
    frame: Rect,
    dpi: f64,
    theme: Theme,
    ink: Ink,
) -> Vec<u8> {
    let scale = (dpi.max(200.0) / 72.0).min(SIDE / frame.width.max(frame.height));
    let [width, height] =
        [frame.width, frame.height].map(|side| (side * scale).round().max(1.0) as usize);
    let places: Vec<f64> = columns.iter().map(|(x, _)| *x).collect();
    let radius = 0.3 * scale;
    let mut pixels = vec![0; width * height];
    let mut cover = vec![0.0; height];
    // Ink saturates: 1 - exp(-cover), by table.
    let shade: Vec<u8> = (0..=400)
        .map(|k| {
            ((1.0 - (-f64::from(k) / 100.0).exp()) * SHADES as f64).min(SHADES as f64 - 1.0) as u8
        })
        .collect();
    for x in 0..width {
        let [from, to] = [0.001, 0.999]
            .map(|within| nearest(&places, panel.x.value((x as f64 + within) / width as f64)));
        let (Some(from), Some(to)) = (from.or(to), to.or(from)) else { continue };
        cover.fill(0.0);
        for (_, values) in &columns[from..=to] {
            // A column has one share of ink however many values it has, so that a cycle is a full
            // line and a chaotic band shows where the run lingers.
            let weight = (0.42 * height as f64 / (2.0 * radius) / values.len() as f64).min(5.0)
                / (to - from + 1) as f64;
            for middle in values.iter().map(|&y| (1.0 - panel.y.share(y)) * height as f64) {
                let (top, bottom) =
                    ((middle - radius).max(0.0), (middle + radius).min(height as f64));
                for row in top as usize..bottom.ceil().max(0.0) as usize {
                    cover[row] += weight * (bottom.min(row as f64 + 1.0) - top.max(row as f64));
                }
            }
        }
        (0..height).for_each(|row| {
            pixels[row * width + x] = shade[((cover[row] * 100.0) as usize).min(400)]
        });
    }
    let palette: Vec<Rgb> = (0..SHADES)
        .map(|k| mix(theme.paper(), theme.colour(ink), k as f64 / (SHADES - 1) as f64))
        .collect();
    encode(&pixels, width, &palette, false)
}

pub(super) fn ramp_palette(theme: Theme, low: f64, high: f64) -> Vec<Rgb> {
    let step = (high - low) / 254.0;
    // The shade that straddles zero is neutral, or a stable run could look chaotic.
    let shade = |value: f64| {
        theme.ramp(if low < 0.0 && value.abs() < step { 0.0 } else { value }, low, high)
    };
    (0..255).map(|k| shade(low + step * f64::from(k))).collect()
}

pub(super) fn cells(panel: &Panel, cells: &Cells, theme: Theme) -> Vec<u8> {
    // Several pixels to a cell keep its edges sharp in viewers that smooth images.
    let picks = |axis: &Axis, values: &[f64]| {
        let count = (2 * (values.len() - 1) * (400 / values.len()).max(1)).min(1600);
        (0..count)
            .map(|k| nearest(values, axis.value((k as f64 + 0.5) / count as f64)))
            .collect::<Vec<_>>()
    };
    let (across, up) = (picks(&panel.x, &cells.xs), picks(&panel.y, &cells.ys));
    let mut palette = match &cells.key {
        Key::Classes(classes) => classes.iter().map(|(_, ink)| theme.colour(*ink)).collect(),
        Key::Ramp { low, high, .. } => ramp_palette(theme, *low, *high),
    };
    let index = |value: f64| match cells.key {
        Key::Classes(_) => value as u8,
        Key::Ramp { low, high, .. } => {
            ((value - low) / (high - low) * 254.0).round().clamp(0.0, 254.0) as u8
        }
    };
    let pixel = |i: Option<usize>, j: Option<usize>| {
        Some(cells.values[i? * cells.ys.len() + j?]).filter(|value| !value.is_nan()).map(index)
    };
    let blank = palette.len() as u8;
    let pixels: Vec<u8> = up
        .iter()
        .rev()
        .flat_map(|&j| across.iter().map(move |&i| pixel(i, j).unwrap_or(blank)))
        .collect();
    palette.push(theme.paper());
    encode(&pixels, across.len(), &palette, true)
}

pub(super) fn colour_bar(theme: Theme, low: f64, high: f64) -> Vec<u8> {
    encode(&(0..255).rev().collect::<Vec<u8>>(), 1, &ramp_palette(theme, low, high), false)
}
