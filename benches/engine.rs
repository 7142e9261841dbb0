//! What the kernel and each stage cost: `cargo bench --features bench --bench engine`.
//!
//! The job is the sample shirt, or the file that `INCERTUM_BENCH_JOB` names.

use std::path::PathBuf;
use std::time::Duration;

use criterion::{BatchSize, Criterion, SamplingMode, Throughput};
use incertum::bench::{self, Job, Kernel, Settings, stage_times};
use incertum::{Cancel, ImportOptions};

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    // A budget of work makes every run the same.
    let (job, settings) = (job(), Settings::default().with_work(1.0).with_threads(1));
    kernel(&mut criterion, &job, &settings);
    stages(&mut criterion, &job, &settings);
    criterion.final_summary();
}

fn job() -> Job {
    let load = |path: PathBuf| incertum::load(&[path], &ImportOptions::default()).expect("a job that loads");
    if let Some(path) = std::env::var_os("INCERTUM_BENCH_JOB") {
        return bench::job_of(&load(path.into())).expect("a job of one material");
    }
    let mut shirt = load("assets/shirt.dxf".into());
    shirt.set_sizes(&["S", "M", "L", "XL"].map(|size| (size.to_owned(), 1))).expect("the sample's sizes");
    shirt.set_width_mm(1500.0);
    bench::job_of(&shirt).expect("a job of one material")
}

fn kernel(criterion: &mut Criterion, job: &Job, settings: &Settings) {
    let marker = bench::nest(job, settings, &Cancel::default()).expect("a job that nests");
    let fresh = || Kernel::new(job, &marker).expect("the job's own marker");
    let kernel = fresh();
    let mut group = criterion.benchmark_group("kernel");
    let (mut position, mut batch, mut cost_map) =
        (kernel.position_query(), kernel.sample_batch_query(), kernel.cost_map_query());
    group.bench_function("one position", |bencher| bencher.iter(&mut position));
    group.bench_function("a batch of 64 samples", |bencher| bencher.iter(&mut batch));
    group.bench_function("a cost map of the strip", |bencher| bencher.iter(&mut cost_map));
    group.sample_size(10).sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(kernel.build_tables()));
    group.bench_function("all tables", |bencher| {
        bencher.iter_batched_ref(fresh, |kernel| kernel.build_tables(), BatchSize::PerIteration);
    });
}

/// A stage needs those before it, so each sample is a whole run, of which only that stage's time counts.
fn stages(criterion: &mut Criterion, job: &Job, settings: &Settings) {
    let run = || stage_times(job, settings).expect("a job that nests");
    let mut group = criterion.benchmark_group("stage");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (index, (title, _)) in run().into_iter().enumerate() {
        group.bench_function(title, |bencher| bencher.iter_custom(|runs| (0..runs).map(|_| run()[index].1).sum()));
    }
}
