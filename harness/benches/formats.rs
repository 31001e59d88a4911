//! Reading and writing trees of 1000 nodes in each format, as nodes per second.

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use rantree::formats::{Format, Reader};
use rantree::{Pcg, Tree, random_tree};

const NODES: usize = 1000;
const TREES: u64 = 1000;

fn write_all(format: Format, trees: &[Tree], text: &mut Vec<u8>) {
    text.clear();
    trees.iter().for_each(|tree| format.write(tree, text).expect("memory takes any text"));
}

fn formats(criterion: &mut Criterion) {
    let trees =
        Vec::from_iter((0..TREES).map(|index| random_tree(NODES, &mut Pcg::stream(1, index))));
    let mut text = Vec::new();
    // Trees of this size are too high for a heap.
    for format in Format::readable() {
        let mut group = criterion.benchmark_group(format.name());
        group.sample_size(10).throughput(Throughput::Elements(TREES * NODES as u64));
        write_all(format, &trees, &mut text);
        group.bench_function("write", |bencher| {
            bencher.iter(|| write_all(format, black_box(&trees), &mut text))
        });
        group.bench_function("read", |bencher| {
            let mut tree = Tree::new();
            bencher.iter(|| {
                let mut reader = Reader::new(&text[..], Some(format)).expect("it is readable");
                while reader.read_into(&mut tree).expect("it was just written") {
                    black_box(&tree);
                }
            })
        });
    }
}

criterion_group!(benches, formats);
criterion_main!(benches);
