//! One suite for the three number types, on seeded random expressions.

use crate::{tape::Number, *};
use fastrand::Rng;
use fearless_simd::Level;
use num_bigint::BigInt;
use num_rational::BigRational;
use verhulst_model::{
    function::{Binary, NAMED, Unary},
    graph::{Graph, Id},
};

const BINARY: [Binary; 7] = {
    use Binary::*;
    [Add, Subtract, Multiply, Divide, Power, Min, Max]
};

fn unaries() -> Vec<Unary> {
    use Unary::*;
    NAMED
        .iter()
        .map(|(_, f)| *f)
        .chain([Negate, Expm1, Log1p, Power(2), Power(3), Power(-2)])
        .collect()
}

fn expression(graph: &mut Graph, rng: &mut Rng, depth: usize) -> Id {
    if depth == 0 {
        return match rng.usize(..3) {
            2 => graph.constant(rng.f64() * 4.0 - 1.0),
            variable => graph.variable(variable),
        };
    }
    let [a, b, c] = [0; 3].map(|_| {
        let depth = rng.usize(depth.saturating_sub(2)..depth);
        expression(graph, rng, depth)
    });
    match rng.usize(..8) {
        0 => {
            let condition = graph.less(a, b);
            graph.choose(condition, b, c)
        }
        1..=2 => graph.unary(rng.choice(unaries()).unwrap(), a),
        _ => graph.binary(rng.choice(BINARY).unwrap(), a, b),
    }
}

/// Tapes of two inputs that give a random expression and its derivative by the first.
fn cases() -> impl Iterator<Item = (u64, Rng, Tape)> {
    (0..3000).map(|seed| {
        let (mut graph, mut rng) = (Graph::new(), Rng::with_seed(seed));
        let (inputs, value) = (graph.variables(2), expression(&mut graph, &mut rng, 3));
        let slope = graph.derivatives(&[value], inputs[0])[0];
        (seed, rng, Tape::new(&graph, &inputs, &[value, slope]))
    })
}

fn levels() -> Vec<Level> {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    return [Some(best), best.as_avx2().map(Level::Avx2), Some(Level::baseline())]
        .into_iter()
        .flatten()
        .collect();
    #[cfg(not(target_arch = "x86_64"))]
    vec![best]
}

fn on_lanes(tape: &Tape, level: Level, inputs: &[Lanes]) -> Lanes {
    let mut machine = tape.machine::<Lanes>();
    machine.inputs().copy_from_slice(inputs);
    program::Program::of(tape).run_on(level, &mut machine.registers);
    *machine.output(0)
}

#[test]
fn plain_numbers_and_lanes_lie_within_the_interval() {
    let mut compared = 0;
    for (seed, mut rng, tape) in cases() {
        let inputs = [0; 2].map(|_| Lanes::from_fn(|_| rng.f64() * 4.0 - 1.0));
        let blocks: Vec<Lanes> =
            levels().into_iter().map(|l| on_lanes(&tape, l, &inputs)).collect();
        for lane in 0..LANES {
            let point = inputs.map(|input| input.at(lane));
            let enclosure = tape.evaluate(&point.map(Interval::point))[0];
            if !(enclosure.regular && enclosure.is_bounded()) {
                continue;
            }
            compared += 1;
            let room = enclosure.widened(4.0 * enclosure.width());
            for value in blocks.iter().map(|block| block.at(lane)).chain([tape.evaluate(&point)[0]])
            {
                assert!(room.contains(value), "seed {seed}: {value} outside {enclosure:?}");
            }
        }
    }
    assert!(compared > 100_000);
}

#[test]
fn a_box_encloses_its_points_and_narrowing_keeps_them() {
    let mut compared = 0;
    for (seed, mut rng, tape) in cases() {
        let mut machine = tape.machine();
        for _ in 0..20 {
            // A box that is ruled out must leave no trace in the machine.
            machine.narrow(&mut [Interval::new(0.0, 1.0); 2], &[Interval::point(rng.f64() * 9.0)]);
            let point = [0; 2].map(|_| rng.f64() * 4.0 - 1.0);
            let exact = tape.evaluate(&point.map(Interval::splat))[0];
            if !(exact.regular && exact.is_bounded()) {
                continue;
            }
            compared += 1;
            let mut region = point.map(|x| Interval::new(x - rng.f64(), x + rng.f64().powi(4)));
            assert!(!tape.evaluate(&region)[0].meet(exact).is_empty(), "seed {seed}");
            assert!(machine.narrow(&mut region, &[exact]), "seed {seed}");
            assert!(region[0].contains(point[0]) && region[1].contains(point[1]), "seed {seed}");
        }
    }
    assert!(compared > 30_000);
}

#[test]
fn derivatives_match_differences() {
    let mut compared = 0;
    for (seed, mut rng, tape) in cases() {
        let (x, y, step) = (rng.f64() * 4.0 - 1.0, rng.f64() * 4.0 - 1.0, 1e-6);
        let near = tape.evaluate(&[Interval::new(x - step, x + step), Interval::point(y)]);
        if near.iter().any(|v| !v.regular || v.magnitude() > 1e3) || near[1].width() > 1e-2 {
            continue;
        }
        compared += 1;
        let difference =
            (tape.evaluate(&[x + step, y])[0] - tape.evaluate(&[x - step, y])[0]) / (2.0 * step);
        let slope = tape.evaluate(&[x, y])[1];
        assert!(
            (slope - difference).abs() < 1e-5 * (1.0 + slope.abs()),
            "seed {seed}: {slope} {difference}"
        );
    }
    assert!(compared > 1500);
}

#[test]
fn vector_functions_match_the_platform_at_the_ends_of_their_range() {
    let inf = f64::INFINITY;
    let ends = [
        0.0,
        5e-324,
        1e-308,
        1e-17,
        0.5,
        1.0,
        2.0,
        3.0,
        708.0,
        708.1,
        709.7,
        710.0,
        745.0,
        750.0,
        1e308,
        inf,
        f64::NAN,
    ];
    let ends: Vec<f64> = ends.iter().flat_map(|&x| [x, -x]).collect();
    let mut graph = Graph::new();
    let inputs = graph.variables(2);
    let mut functions: Vec<Id> = unaries().iter().map(|&f| graph.unary(f, inputs[0])).collect();
    functions.extend(BINARY.map(|f| graph.binary(f, inputs[0], inputs[1])));
    for (function, level) in
        functions.iter().flat_map(|&f| levels().into_iter().map(move |l| (f, l)))
    {
        let tape = Tape::new(&graph, &inputs, &[function]);
        for &y in &ends {
            let x = Lanes::from_fn(|lane| ends[lane % ends.len()]);
            let block = on_lanes(&tape, level, &[x, Lanes::splat(y)]);
            for (lane, &x) in ends.iter().enumerate() {
                let (got, want) = (block.at(lane), tape.evaluate(&[x, y])[0]);
                let close = got == want || (got - want).abs() <= 5e-16 * want.abs() + 1e-323;
                assert!(
                    close || (got.is_nan() && want.is_nan()),
                    "{:?}({x}, {y}): {got} {want}",
                    graph.node(function)
                );
            }
        }
    }
}

/// The worst distance from the platform's result, in units in the last place, over seeded points.
fn worst_distance(
    function: impl Fn(&mut Graph, Id, Id) -> Id,
    draw: fn(&mut Rng) -> [f64; 2],
) -> u64 {
    let (mut graph, mut rng, mut worst) = (Graph::new(), Rng::with_seed(1), 0);
    let inputs = graph.variables(2);
    let output = function(&mut graph, inputs[0], inputs[1]);
    let tape = Tape::new(&graph, &inputs, &[output]);
    for _ in 0..2000 {
        let points = [0; LANES].map(|_| draw(&mut rng));
        let block = [0, 1].map(|k| Lanes::from_fn(|lane| points[lane][k]));
        let wanted = points.map(|point| tape.evaluate(&point)[0]);
        for level in levels() {
            let pairs = on_lanes(&tape, level, &block).0.into_iter().zip(wanted);
            worst = pairs
                .map(|(got, want)| got.to_bits().abs_diff(want.to_bits()))
                .fold(worst, u64::max);
        }
    }
    worst
}

#[test]
fn vector_functions_match_the_platform_to_the_last_place_throughout() {
    let exp = |graph: &mut Graph, x, _| graph.unary(Unary::Exp, x);
    assert!(worst_distance(exp, |rng| [1416.0 * rng.f64() - 708.0, 0.0]) <= 1);
    assert!(worst_distance(exp, |rng| [1470.0 * rng.f64() - 750.0, 0.0]) <= 1);
    assert!(worst_distance(exp, |rng| [(2.0 * rng.f64() - 1.0).powi(9), 0.0]) <= 1);

    let excess = |graph: &mut Graph, x, _| graph.unary(Unary::Expm1, x);
    assert!(worst_distance(excess, |rng| [700.0 * (2.0 * rng.f64() - 1.0).powi(9), 0.0]) <= 1);

    let log = |graph: &mut Graph, x, _| graph.unary(Unary::Log, x);
    assert!(worst_distance(log, |rng| [f64::from_bits(rng.u64(..f64::MAX.to_bits())), 0.0]) <= 1);
    assert!(worst_distance(log, |rng| [1.0 + (2.0 * rng.f64() - 1.0).powi(9), 0.0]) <= 1);

    let power = |graph: &mut Graph, x, y| graph.binary(Binary::Power, x, y);
    assert!(worst_distance(power, |rng| [10.0 * rng.f64(), 40.0 * rng.f64() - 20.0]) <= 1);
    assert!(worst_distance(power, |rng| [(70.0 * rng.f64() - 35.0).exp(), 20.0 * rng.f64()]) <= 1);
    let extreme = |rng: &mut Rng| {
        let base = (1400.0 * (rng.f64() - 0.5).powi(7) * 64.0).exp() + 1e-9;
        [base, (1400.0 * rng.f64() - 700.0) / base.ln()]
    };
    assert!(worst_distance(power, extreme) <= 1);
}

#[test]
fn a_function_does_not_depend_on_its_neighbours() {
    let (mut graph, mut rng) = (Graph::new(), Rng::with_seed(2));
    let (x, number) = (graph.variable(0), graph.constant(1.3));
    let mut functions = [Unary::Exp, Unary::Expm1, Unary::Log].map(|f| graph.unary(f, x)).to_vec();
    functions.push(graph.binary(Binary::Power, x, number));
    for function in functions {
        let tape = Tape::new(&graph, &[x], &[function]);
        for level in levels().into_iter().cycle().take(300) {
            let calm = Lanes::from_fn(|_| 20.0 * rng.f64());
            let wild = Lanes::from_fn(|lane| if lane % 8 == 0 { -1e300 } else { calm.at(lane) });
            let [calm, wild] = [calm, wild].map(|block| on_lanes(&tape, level, &[block]));
            assert!((0..LANES).all(|lane| lane % 8 == 0 || calm.at(lane) == wild.at(lane)));
        }
    }
}

const BITS: usize = 400;

fn fixed_point(x: f64) -> BigInt {
    (BigRational::from_float(x).unwrap() * (BigInt::from(1) << BITS)).to_integer()
}

/// The sum of xᵏ/k! with these signs in turn, far beyond double precision for |x| ≤ 30.
fn series(x: f64, signs: [i32; 4]) -> BigInt {
    let (x, mut term, mut sum) = (fixed_point(x), fixed_point(1.0), BigInt::from(0));
    for k in 0..200 {
        sum += &term * signs[k % 4];
        term = ((term * &x) >> BITS) / (k + 1);
    }
    sum
}

#[test]
fn the_platforms_functions_are_as_exact_as_the_intervals_assume() {
    let mut rng = Rng::with_seed(3);
    let excess = |x: f64| series(x, [1; 4]) - fixed_point(1.0);
    for _ in 0..1000 {
        let x = 30.0 * (2.0 * rng.f64() - 1.0).powi(5);
        let exact = [
            (Unary::Expm1, excess(x)),
            (Unary::Sin, series(x, [0, 1, 0, -1])),
            (Unary::Cos, series(x, [1, 0, -1, 0])),
        ];
        for (f, value) in exact {
            let Interval { low, high, .. } = Interval::point(x).unary(f);
            assert!(fixed_point(low) <= value && value <= fixed_point(high), "{f:?}({x})");
        }
        if x > -1.0 {
            let Interval { low, high, .. } = Interval::point(x).unary(Unary::Log1p);
            assert!(excess(low) <= fixed_point(x) && fixed_point(x) <= excess(high), "{x}");
        }
    }
}
