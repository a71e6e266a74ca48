//! Colours. The first three series are Paul Tol's high-contrast scheme, which holds apart for
//! colour-blind readers and in grey. Later series also get a dash pattern of their own.

use crate::figure::{Ink, Stroke};

pub type Rgb = [u8; 3];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    Light,
    Dark,
    /// Black and grey only.
    Print,
}

const fn rgb(hex: u32) -> Rgb {
    [(hex >> 16) as u8, (hex >> 8) as u8, hex as u8]
}

/// One for each run that a legend can name.
const LIGHT: [u32; 12] = [
    0x004488, 0xbb5566, 0xc99a22, 0x228877, 0x5599dd, 0x772288, 0x666666, 0xdd6611, 0x77aa22,
    0xdd66bb, 0x663311, 0x22bbcc,
];
const DARK: [u32; 12] = [
    0x77bbff, 0xe0707f, 0xffdd88, 0x44bb99, 0xbbddff, 0xcc99ee, 0xaaaaaa, 0xff9944, 0xaadd55,
    0xff99dd, 0xbb9977, 0x44ddee,
];
/// Duller than any series, since they are to stay behind.
const LIGHT_GUIDES: [u32; 2] = [0x5c8a72, 0x8a6f9e];
const DARK_GUIDES: [u32; 2] = [0x6f9c85, 0x9d86b0];
const GREYS: [u32; 3] = [0x000000, 0x555555, 0x8c8c8c];
/// Light and dark take turns, so that neighbouring areas differ in grey too.
const AREAS: [u32; 8] =
    [0xbbdcf2, 0x3d7ebf, 0xeecc66, 0xbb5566, 0x8fd0b8, 0x994f9f, 0xf3b49a, 0x227755];
const DASHES: [&str; 5] = ["", "5 2.5", "1.2 1.8", "6 2 1.2 2", "2.6 1.6"];
/// Stops of viridis (van der Walt and Smith), whose lightness rises evenly.
const RISING: [u32; 9] =
    [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];
/// Pale below zero and dark above it, so that the sign shows in grey.
const BELOW: [u32; 3] = [0x6ba3d0, 0xb9d6ea, 0xf7f7f7];
const ABOVE: [u32; 4] = [0xf7f7f7, 0xf08c5a, 0xb2182b, 0x4a0012];

fn blend(stops: &[u32], share: f64) -> Rgb {
    let place = share.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
    let index = (place as usize).min(stops.len() - 2);
    mix(rgb(stops[index]), rgb(stops[index + 1]), place - index as f64)
}

pub fn mix(from: Rgb, to: Rgb, share: f64) -> Rgb {
    [0, 1, 2].map(|k| (f64::from(from[k]) * (1.0 - share) + f64::from(to[k]) * share + 0.5) as u8)
}

pub fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

impl Theme {
    pub(super) fn paper(self) -> Rgb {
        rgb(if self == Self::Dark { 0x15191e } else { 0xffffff })
    }

    pub(super) fn colour(self, ink: Ink) -> Rgb {
        rgb(match (self, ink) {
            (Self::Light, Ink::Series(k)) => LIGHT[k % LIGHT.len()],
            (Self::Dark, Ink::Series(k)) => DARK[k % DARK.len()],
            (Self::Print, Ink::Series(k)) => GREYS[k % GREYS.len()],
            (Self::Light, Ink::Guide(k)) => LIGHT_GUIDES[k % 2],
            (Self::Dark, Ink::Guide(k)) => DARK_GUIDES[k % 2],
            (Self::Print, Ink::Guide(_)) => 0x777777,
            (Self::Print, Ink::Area(k)) => {
                0x010101 * [0xf4, 0x9a, 0xc4, 0x4a, 0xe8, 0x84, 0xb0, 0x34][k % 8]
            }
            (_, Ink::Tint(k)) => {
                let deepest = if self == Self::Print { GREYS[1] } else { 0x4a9a8a };
                return mix(
                    self.paper(),
                    rgb(deepest),
                    1.0 - 0.8f64.powi(k as i32 * 2 - i32::from(k > 0)),
                );
            }
            (_, Ink::Area(k)) => AREAS[k % AREAS.len()],
            (Self::Dark, Ink::Text) => 0xeceff2,
            (Self::Dark, Ink::Muted) => 0x97a0aa,
            (Self::Dark, Ink::Faint) => 0x4d5660,
            (Self::Light, Ink::Text) => 0x16191d,
            (Self::Print, Ink::Text) => 0x000000,
            (_, Ink::Muted) => 0x6b6b6b,
            (_, Ink::Faint) => 0xc4c4c4,
        })
    }

    /// A line's width and dashes.
    pub(super) fn pen(self, ink: Ink, stroke: Stroke) -> (f64, &'static str) {
        match stroke {
            Stroke::Thin => (0.65, self.dashes(ink)),
            Stroke::Plain => (1.25, self.dashes(ink)),
            Stroke::Bold => (1.9, self.dashes(ink)),
            Stroke::Dashed => (1.15, "4 2.4"),
            Stroke::Light => (0.85, ""),
            Stroke::LightDashed => (0.85, "3 2"),
        }
    }

    fn dashes(self, ink: Ink) -> &'static str {
        match (self, ink) {
            (Self::Print, Ink::Series(k)) => DASHES[k % DASHES.len()],
            (_, Ink::Series(k @ 3..)) => DASHES[1 + (k - 3) % (DASHES.len() - 1)],
            _ => "",
        }
    }

    pub(super) fn ramp(self, value: f64, low: f64, high: f64) -> Rgb {
        let colour = match low < 0.0 && 0.0 < high {
            true if value < 0.0 => blend(&BELOW, 1.0 - value / low),
            true => blend(&ABOVE, (value / high).sqrt()),
            false => blend(&RISING, (value - low) / (high - low)),
        };
        let grey =
            0.3 * f64::from(colour[0]) + 0.59 * f64::from(colour[1]) + 0.11 * f64::from(colour[2]);
        if self == Self::Print { [grey as u8; 3] } else { colour }
    }
}
