//! The battery on trees that are already made, as nodes per second, verdict included.

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use rantree::generators::{Bitwise, SearchTree};
use rantree::uniformity::{Alpha, Audit, Battery, NullModel, Symmetry, Test};
use rantree::{Generator, Pcg, Sampler, Tree};

/// The nodes of a sample: too many for the branch predictor, and enough for `knott-ranks` at n = 10.
const NODES: usize = 1 << 20;

fn sample<G: Generator>(n: usize) -> Vec<Tree> {
    let (mut sampler, mut source) = (Sampler::<G>::new(n).unwrap(), Pcg::new(1));
    (0..NODES / n).map(|_| sampler.sample(&mut source).clone()).collect()
}

fn battery(criterion: &mut Criterion) {
    let sizes: &[usize] = &[10, 100, 1000, NODES];
    let of = |model, symmetry| Battery::of(model, symmetry).unwrap();
    let mut group = criterion.benchmark_group("battery");
    for (name, battery, sizes) in [
        ("knott-ranks", Battery::default().only([Test::Ranks]).unwrap(), &sizes[..1]),
        ("uniform", Battery::default(), sizes),
        ("unordered", of(NullModel::Uniform, Symmetry::Unordered), sizes),
        ("unrooted", of(NullModel::Uniform, Symmetry::Unrooted), sizes),
        ("search-tree", of(NullModel::SearchTree, Symmetry::Ordered), sizes),
    ] {
        for &n in sizes {
            let is_uniform = battery.null_model() == NullModel::Uniform;
            let trees = if is_uniform { sample::<Bitwise>(n) } else { sample::<SearchTree>(n) };
            group.throughput(Throughput::Elements((n * trees.len()) as u64));
            group.bench_function(BenchmarkId::new(name, n), |bencher| {
                bencher.iter(|| {
                    let mut audit = Audit::with(&battery);
                    trees.iter().for_each(|tree| audit.observe(tree));
                    audit.finish(Alpha::DEFAULT).unwrap()
                });
            });
        }
    }
}

criterion_group!(benches, battery);
criterion_main!(benches);
