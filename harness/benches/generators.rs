//! Both phases of each generator, as nodes per second.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use rantree::generators::*;
use rantree::{Generator, Pcg, Tree, Unmetered};

/// Builders cycle through codewords with this many nodes in all, too many for the branch predictor.
const POOL_NODES: usize = 1 << 17;

fn phases<G: Generator>(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group(G::ABOUT.name);
    for n in [10, 1000, 100_000] {
        let Ok(mut generator) = G::new(n) else { continue };
        let mut source = Pcg::new(1);
        let mut pool = vec![G::Code::default(); POOL_NODES.div_ceil(n)];
        pool.iter_mut().for_each(|code| generator.generate(&mut source, code, &mut Unmetered));
        let (mut code, mut tree) = (G::Code::default(), Tree::new());
        group.throughput(Throughput::Elements(n as u64));
        group.bench_function(BenchmarkId::new("generate", n), |bencher| {
            bencher.iter(|| generator.generate(&mut source, black_box(&mut code), &mut Unmetered));
        });
        let mut codes = pool.iter().cycle();
        group.bench_function(BenchmarkId::new("build", n), |bencher| {
            bencher.iter(|| {
                codes.next().map(|code| generator.build(code, black_box(&mut tree), &mut Unmetered))
            });
        });
    }
}

fn generators(criterion: &mut Criterion) {
    phases::<ArnoldSleep>(criterion);
    phases::<MartinOrr>(criterion);
    phases::<AtkinsonSack>(criterion);
    phases::<Johnsen>(criterion);
    phases::<Korsh>(criterion);
    phases::<Remy>(criterion);
    phases::<JohnsenLinear>(criterion);
    phases::<KnuthR>(criterion);
    phases::<KnuthW>(criterion);
    phases::<BacherBodiniJacquot>(criterion);
    phases::<Bitwise>(criterion);
}

criterion_group!(benches, generators);
criterion_main!(benches);
