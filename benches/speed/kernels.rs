//! Criterion's measurements of the kernels and of whole runs, on one thread, for comparing one commit with another.
//!
//! `cargo bench --bench kernels`

mod cases;

use cases::cloud::{self, Cloud};
use cases::reef::{self, Reef};
use cases::{Result, on_threads, runs};
use criterion::{BatchSize, Criterion, SamplingMode, Throughput};
use spatfall_larval_transport::HOURS;

fn oysters(criterion: &mut Criterion) -> Result<()> {
    let reef = Reef::new(reef::ENTITIES)?;
    let model = reef.model();
    let mut replicate = model.begin(1, 1);
    reef.advance(&mut replicate, 3)?;
    replicate.try_kernels(|mut trial| {
        let mut group = criterion.benchmark_group("oysters");
        group.throughput(Throughput::Elements(trial.fill() as u64));
        group.bench_function("the limit", |bencher| bencher.iter(|| trial.touch()));
        group.bench_function("growth, Dermo and death", |bencher| bencher.iter(|| trial.live()));
    });
    Ok(())
}

fn larvae(criterion: &mut Criterion) -> Result<()> {
    let (bay, mut group) = (cloud::bay()?, criterion.benchmark_group("larvae"));
    group
        .throughput(Throughput::Elements((cloud::PARTICLES * HOURS) as u64))
        .sampling_mode(SamplingMode::Flat);
    for (name, are_larvae) in [("advection", false), ("with mixing and swimming", true)] {
        let cloud = Cloud::new(&bay, cloud::PARTICLES, are_larvae);
        let day = |voyagers: &mut Vec<_>| cloud.advance(voyagers).expect("the water has that day");
        group.bench_function(name, |bencher| {
            bencher.iter_batched_ref(|| cloud.start.clone(), day, BatchSize::PerIteration)
        });
    }
    Ok(())
}

fn whole_runs(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("runs");
    group.sampling_mode(SamplingMode::Flat);
    group.bench_function("a year of the built-in example", |bencher| {
        bencher.iter(|| runs::example(&["replicates=1", "end=2016-01-01"]).expect("the example runs"));
    });
}

fn main() -> Result<()> {
    on_threads(1, || {
        let mut criterion = Criterion::default().sample_size(10).configure_from_args();
        oysters(&mut criterion)?;
        larvae(&mut criterion)?;
        whole_runs(&mut criterion);
        criterion.final_summary();
        Ok(())
    })
}
