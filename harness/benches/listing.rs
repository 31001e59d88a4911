//! Visiting all Dyck words of a size in each order, as words per second.

use std::hint::black_box;

use criterion::{
    BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main,
};
use rantree::listing::trees::*;
use rantree::listing::{Family, List};

fn by_reference<F: Family>(list: List<F>) {
    list.visit(|word| _ = black_box(word));
}

fn by_value<F: Family<Object = u64>>(list: Option<List<F>>) {
    list.expect("these sizes fit a u64").visit(|&word| _ = black_box(word));
}

fn orders(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("list");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for n in 13..=16 {
        group.throughput(Throughput::Elements(
            rantree::catalan::small(n).expect("these counts fit a u64"),
        ));
        let mut bench = |name, visit: fn(usize)| {
            group.bench_function(BenchmarkId::new(name, n), |bencher| {
                bencher.iter(|| visit(black_box(n)))
            });
        };
        bench("knott", |n| by_reference(Knott::list(n)));
        bench("local", |n| by_reference(Local::list(n)));
        bench("mikawa-semba", |n| by_reference(MikawaSemba::list(n)));
        bench("mikawa-semba-5", |n| by_reference(MikawaSemba5::list(n)));
        bench("ruskey-proskurowski", |n| by_reference(RuskeyProskurowski::list(n)));
        bench("cool-lex", |n| by_reference(CoolLex::list(n)));
        bench("cool-lex-packed", |n| by_value(PackedCoolLex::list(n)));
        bench("local-packed", |n| by_value(PackedLocal::list(n)));
    }
}

criterion_group!(benches, orders);
criterion_main!(benches);
