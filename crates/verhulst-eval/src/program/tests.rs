//! Programs against the tape on plain numbers, bit for bit, on seeded random graphs.

use super::*;
use crate::{LANES, Pack, tape::Number};
use fastrand::Rng;
use verhulst_model::{function::Binary, graph::Graph};

const INPUTS: usize = 5;
const OUTPUTS: usize = 3;

/// Its nodes share operands at random, and an output may be an input, a constant or a repeat.
fn random_tape(rng: &mut Rng) -> Tape {
    use Binary::*;
    use Unary::*;
    let mut graph = Graph::new();
    let inputs = graph.variables(INPUTS);
    let mut nodes = inputs.clone();
    nodes.extend([0.3, -2.0].map(|number| graph.constant(number)));
    let pick = |rng: &mut Rng, count: usize| match rng.usize(..3) {
        0 => count - 1 - rng.usize(..2),
        1 => rng.usize(..INPUTS + 2),
        _ => rng.usize(..count),
    };
    for _ in 0..rng.usize(..40) {
        let [a, b, c] = [0; 3].map(|_| nodes[pick(rng, nodes.len())]);
        let unaries = [Negate, Abs, Sqrt, Floor, Sin, Unary::Power(2), Unary::Power(-3)];
        nodes.push(match rng.usize(..12) {
            0 => graph.choose(a, b, c),
            1 => graph.unary(rng.choice(unaries).unwrap(), a),
            2 => graph.binary(rng.choice([Min, Max, Less]).unwrap(), a, b),
            _ => {
                graph.binary(rng.choice([Add, Subtract, Multiply, Multiply, Divide]).unwrap(), a, b)
            }
        });
    }
    Tape::new(&graph, &inputs, &[0; OUTPUTS].map(|_| nodes[pick(rng, nodes.len())]))
}

fn scatter(rng: &mut Rng, registers: &mut [Lanes]) {
    registers.fill_with(|| Lanes::from_fn(|_| 4.0 * rng.f64() - 1.0));
}

fn on_the_tape(tape: &Tape, inputs: &[Lanes]) -> Vec<Lanes> {
    let mut registers = inputs.to_vec();
    registers.extend(tape.constants.iter().map(|&number| Lanes::splat(number)));
    registers.resize(registers.len() + tape.ops.len(), Lanes::splat(0.0));
    Lanes::execute(&tape.ops, &mut registers);
    tape.outputs.iter().map(|&output| registers[output as usize]).collect()
}

fn same(got: &[Lanes], want: &[Lanes]) -> bool {
    let agree = |a: f64, b: f64| a == b || (a.is_nan() && b.is_nan());
    got.iter().zip(want).all(|(a, b)| (0..LANES).all(|lane| agree(a.at(lane), b.at(lane))))
}

#[test]
fn the_clones_of_a_tape_share_one_program() {
    let tape = random_tape(&mut Rng::with_seed(0));
    let clone = tape.clone();
    std::thread::scope(|scope| {
        let elsewhere = scope.spawn(|| Program::of(&clone));
        assert!(std::ptr::eq(Program::of(&tape), elsewhere.join().unwrap()));
    });
}

#[test]
fn phases_give_the_bits_of_the_tape_however_often_each_runs() {
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let (tape, varying, usual) =
            (random_tape(rng), rng.usize(..=INPUTS), rng.usize(..=OUTPUTS));
        let program = Program::new(&tape, varying, usual);
        let mut registers = program.registers();
        for run in 0..4 {
            scatter(rng, &mut registers[..if run % 2 == 0 { INPUTS } else { varying }]);
            let want = on_the_tape(&tape, &registers[..INPUTS]);
            if run % 2 == 0 {
                program.run(Phase::Setup, &mut registers);
            }
            program.run(Phase::Main, &mut registers);
            assert!(same(&registers[INPUTS..], &want[..usual]), "seed {seed}");
            program.run(Phase::Extra, &mut registers);
            assert!(same(&registers[INPUTS..], &want), "seed {seed}");
        }
    }
}

#[test]
fn feeding_back_gives_the_bits_of_the_tape() {
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let tape = random_tape(rng);
        let program = Program::feeding_back(&tape, &[]);
        let mut registers = program.registers();
        scatter(rng, &mut registers[..INPUTS]);
        let mut want = registers[..INPUTS].to_vec();
        for _ in 0..3 {
            let next = on_the_tape(&tape, &want);
            want[..OUTPUTS].copy_from_slice(&next);
        }
        program.run(Phase::Setup, &mut registers);
        assert_eq!(program.repeat(&mut registers, 3, &UNWATCHED), Ok(()));
        assert!(same(&registers, &want), "seed {seed}");
    }
}

#[test]
fn repeating_stops_at_the_run_that_takes_any_lane_out_of_bounds() {
    let mut graph = Graph::new();
    let inputs = graph.variables(2);
    let product = graph.mul(inputs[0], inputs[1]);
    let tape = Tape::new(&graph, &inputs, &[product]);
    for (factor, signed, outcome) in [
        (2.0, false, Err(7)),
        (0.5, false, Err(4)),
        (-1.0, false, Err(1)),
        (-1.0, true, Ok(())),
        (-2.0, true, Err(7)),
        (0.0, true, Err(1)),
        (f64::NAN, true, Err(1)),
    ] {
        let program = Program::feeding_back(&tape, &[signed]);
        for odd in 0..LANES {
            let mut registers = program.registers();
            registers[0] = Lanes::splat(1.0);
            registers[1] = Lanes::from_fn(|lane| if lane == odd { factor } else { 1.0 });
            let bounds = 0.1..=100.0;
            assert_eq!(program.repeat(&mut registers, 20, &bounds), outcome, "{factor} in {odd}");
        }
    }
}
