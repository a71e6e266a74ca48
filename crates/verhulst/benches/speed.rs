//! The figures in docs/performance.md. Sweeps run on one thread.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use std::time::Duration;
use verhulst::{Measure, Model};

fn one_thread(work: impl FnOnce() + Send) {
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(work);
}

fn sweeps(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("sweep");
    group.sample_size(10);
    for (name, low, high) in [("logistic-map", 2.5, 4.0), ("ricker", 1.5, 3.5)] {
        let sweep = Model::new(name).unwrap().sweep("r", low, high).measure(Measure::Lyapunov);
        let sweep = sweep.points(8192).transient(0.0).until(20_000.0);
        group.throughput(Throughput::Elements(8192 * 20_000));
        group.bench_function(format!("{name} lyapunov steps"), |b| {
            b.iter(|| one_thread(|| drop(sweep.run().unwrap())))
        });
    }
    for (name, parameter, low, high, until, points, rtol) in [
        ("rosenzweig-macarthur", "b", 4.2, 9.0, 200.0, 4096, 1e-9),
        ("mackey-glass", "T", 6.0, 13.0, 2000.0, 256, 1e-6),
    ] {
        let sweep = Model::new(name).unwrap().sweep(parameter, low, high).measure(Measure::Final);
        let sweep = sweep.points(points).until(until).rtol(rtol);
        group.throughput(Throughput::Elements(points as u64));
        group.bench_function(format!("{name} orbits"), |b| {
            b.iter(|| one_thread(|| drop(sweep.run().unwrap())))
        });
    }
}

fn analyses(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("analyze");
    group
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400));
    for name in Model::catalogue() {
        group.bench_function(name, |b| {
            b.iter(|| Model::new(name).unwrap().analyze().run().unwrap())
        });
    }
}

fn diagrams(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("bifurcate");
    group.sample_size(10).warm_up_time(Duration::from_millis(100));
    for (name, parameter) in [
        ("logistic-map", "r"),
        ("rosenzweig-macarthur", "b"),
        ("mackey-glass", "T"),
        ("hastings-powell", "b1"),
    ] {
        let model = Model::new(name).unwrap();
        let (low, high) = model.default_range(parameter).unwrap().unwrap();
        group.bench_function(name, |b| {
            b.iter(|| model.bifurcate(parameter, low, high).run().unwrap())
        });
    }
}

criterion_group!(benches, sweeps, analyses, diagrams);
criterion_main!(benches);
