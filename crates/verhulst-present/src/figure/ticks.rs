//! Round numbers along an axis.

use super::{Label, Level, PlotAxis};

/// Labelled ticks, and the smaller ones between the decades of a log axis.
#[derive(Default)]
pub(crate) struct Ticks {
    pub major: Vec<(f64, Label)>,
    pub minor: Vec<f64>,
}

fn decimal(digits: f64, power: i32) -> f64 {
    format!("{digits}e{power}").parse().unwrap_or(f64::NAN)
}

fn power_of_ten(power: i32) -> Label {
    Label::from("10") + Label::piece(&power.to_string().replace('-', "−"), false, Level::Above)
}

/// At most about `room` labels.
pub(crate) fn ticks(axis: &PlotAxis, room: f64) -> Ticks {
    let (low, high) = axis.ends();
    let room = room.clamp(2.5, 10.0);
    let inside = |&value: &f64| (-1e-9..=1.0 + 1e-9).contains(&axis.share(value));
    let decades = high.log10() - low.log10();
    if !axis.log || decades < 0.8 {
        return Ticks { major: linear(low, high, room, axis.whole), minor: Vec::new() };
    }
    let powers = low.log10().floor() as i32..=high.log10().ceil() as i32;
    let stride = [1, 2, 3, 5, 10, 20, 50, 100, 200]
        .into_iter()
        .find(|&k| decades / f64::from(k) <= 1.3 * room)
        .unwrap_or(200);
    let plain = low >= 1e-3 && high < 2e4;
    let within_decade: &[f64] = if decades < 1.8 && plain { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let label = |digit: f64, power: i32| {
        if plain { Label::number(decimal(digit, power), 6) } else { power_of_ten(power) }
    };
    let labelled = powers.clone().filter(|power| power % stride == 0);
    let major = labelled.flat_map(|power| {
        within_decade.iter().map(move |&digit| (decimal(digit, power), label(digit, power)))
    });
    let digits = if stride == 1 && decades < 9.0 { 2..=9 } else { 1..=i32::from(stride <= 5) };
    let minor =
        powers.flat_map(|power| digits.clone().map(move |digit| decimal(digit.into(), power)));
    Ticks {
        major: major.filter(|(value, _)| inside(value)).collect(),
        minor: minor.filter(inside).collect(),
    }
}

fn linear(low: f64, high: f64, room: f64, whole: bool) -> Vec<(f64, Label)> {
    let least = ((high - low) / room)
        .max(f64::from(whole))
        .max(4.0 * f64::EPSILON * high.abs().max(low.abs()));
    if !least.is_normal() {
        return Vec::new();
    }
    let decade = least.log10().floor() as i32;
    let steps = [(1.0, decade), (2.0, decade), (5.0, decade), (1.0, decade + 1)];
    let multiples = |&(digit, power): &(f64, i32)| {
        let step = decimal(digit, power);
        (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64
    };
    let wanted = steps
        .iter()
        .position(|&(digit, power)| decimal(digit, power) >= least * (1.0 - 1e-9))
        .unwrap_or(3);
    let scarce = multiples(&steps[wanted]).count() < 3 && wanted > 0 && !(whole && least == 1.0);
    let (digit, power) = steps[wanted - usize::from(scarce)];
    let size = high.abs().max(low.abs());
    let tick = |k: i64| {
        let value = decimal(k as f64 * digit, power) + 0.0;
        let scale = size.log10().floor() as i32;
        let fixed = |value: f64, power: i32| {
            Label::from(format!("{value:.*}", (-power).max(0) as usize).replace('-', "−").as_str())
        };
        let label = match value {
            _ if (2e-3..1e6).contains(&size) => fixed(value, power),
            0.0 => "0".into(),
            _ => {
                fixed(decimal(k as f64 * digit, power - scale), power - scale)
                    + "×"
                    + power_of_ten(scale)
            }
        };
        (value, label)
    };
    multiples(&(digit, power)).map(tick).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(low: f64, high: f64, log: bool) -> String {
        let axis = PlotAxis { range: Some((low, high)), log, ..PlotAxis::default() };
        ticks(&axis, 6.0)
            .major
            .iter()
            .map(|(_, label)| label.to_string())
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn ticks_are_round_at_any_size_and_zoom() {
        assert_eq!(labels(-0.03, 1.04, false), "0.0 0.2 0.4 0.6 0.8 1.0");
        assert_eq!(
            labels(3.5699, 3.5700, false),
            "3.56990 3.56992 3.56994 3.56996 3.56998 3.57000"
        );
        assert_eq!(labels(0.0, 2.1e9, false), "0 0.5×10^9 1.0×10^9 1.5×10^9 2.0×10^9");
        assert_eq!(labels(0.8, 3000.0, true), "1 10 100 1000");
        assert_eq!(labels(1e-31, 50.0, true), "10^−30 10^−25 10^−20 10^−15 10^−10 10^−5 10^0");
    }
}
