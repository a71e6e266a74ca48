//! Gives a register to each value that is read from memory, and takes it back after the last read.

use super::{Action, Instruction, NONE, Phase, Program, merge::merge, schedule::ScheduledCode};
use crate::Tape;

fn reads(instruction: &mut Instruction) -> impl Iterator<Item = &mut u32> {
    let Instruction { load, action, .. } = instruction;
    action.registers().chain(Some(load).filter(|load| **load != NONE))
}

/// The instruction that last reads each value, and its phase.
fn last_reads(code: &mut [(Phase, Instruction)], values: usize) -> Vec<Option<(usize, Phase)>> {
    let mut last_read = vec![None; values];
    for (at, (phase, instruction)) in code.iter_mut().enumerate() {
        reads(instruction).for_each(|v| last_read[*v as usize] = Some((at, *phase)));
    }
    last_read
}

/// The output that each value is, if it is one.
fn outputs_by_value(results: &[u32], values: usize) -> Vec<Option<usize>> {
    let mut output_of = vec![None; values];
    results.iter().enumerate().for_each(|(output, &v)| output_of[v as usize] = Some(output));
    output_of
}

pub(super) fn allocate(tape: &Tape, schedule: ScheduledCode, feeds_back: bool) -> Program {
    let ScheduledCode { mut code, results, values } = schedule;
    let last_read = last_reads(&mut code, values);
    let output_of = outputs_by_value(&results, values);

    let mut size = (tape.inputs + if feeds_back { 0 } else { results.len() }) as u32;
    let mut fresh = || {
        size += 1;
        size - 1
    };
    let mut places: Vec<u32> = (0..tape.inputs as u32).collect();
    places.resize(values, NONE);
    let mut constants = Vec::new();
    for (v, &value) in (tape.inputs..).zip(tape.constants.iter()) {
        if last_read[v].is_some() {
            places[v] = fresh();
            constants.push((places[v], value));
        }
    }

    let mut phases: [Vec<Instruction>; 3] = Default::default();
    let mut borrowed = vec![false; values];
    let mut spare = Vec::new();
    let mut moves = Vec::new();
    for (at, (phase, mut instruction)) in code.into_iter().enumerate() {
        for register in reads(&mut instruction) {
            let v = std::mem::replace(register, places[*register as usize]) as usize;
            if last_read[v] == Some((at, phase)) && std::mem::take(&mut borrowed[v]) {
                spare.push(places[v]);
            }
        }
        if instruction.store == NONE {
            phases[phase as usize].push(instruction);
            continue;
        }
        let v = instruction.store as usize;
        places[v] = match (output_of[v], last_read[v]) {
            (Some(output), _) if !feeds_back => (tape.inputs + output) as u32,
            (Some(input), _) if last_read[input].is_none_or(|(read, _)| read <= at) => input as u32,
            (Some(input), _) => {
                let load = spare.pop().unwrap_or_else(&mut fresh);
                moves.push(Instruction { load, action: Action::Keep, store: input as u32 });
                load
            }
            (None, None) => NONE,
            // An earlier phase may run again, so a lasting value cannot use its working space.
            (None, Some((_, reader))) if reader != phase => fresh(),
            (None, Some(_)) => {
                borrowed[v] = true;
                spare.pop().unwrap_or_else(&mut fresh)
            }
        };
        phases[phase as usize].push(Instruction { store: places[v], ..instruction });
    }
    phases[Phase::Main as usize].extend(moves);
    let mut terms = Vec::new();
    let phases = phases.map(|code| merge(code, &mut terms));
    Program { phases, terms, constants, size: size as usize }
}
