//! A linked tree from `bitwise`, paired with `random_tree` and with the generate phase of `knuth-r`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use rantree::generators::{Bitwise, KnuthR};
use rantree::{Pcg, Sampler, random_tree};
use rantree_lab::timing::{Candidate, Ratio, Schedule};
use rantree_lab::{Progress, Result};

/// Makes trees with a closure, and warms up before each sample.
struct Making<F>(F, Pcg);

impl<F: FnMut(&mut Pcg)> Candidate for Making<F> {
    fn sample(&mut self, trees: u64) -> Result<Duration> {
        let mut source = self.1.clone();
        let [_, took] = [(); 2].map(|()| {
            let start = Instant::now();
            (0..trees).for_each(|_| self.0(&mut source));
            start.elapsed()
        });
        self.1 = source;
        Ok(took)
    }
}

fn making(tree: impl FnMut(&mut Pcg)) -> impl Candidate {
    Making(tree, Pcg::new(1))
}

fn main() -> Result<()> {
    println!("{:>8}  {:>22}  {:>22}", "n", "knuth-r / Sampler", "random_tree / Sampler");
    for n in [10, 20, 30, 40, 50, 100, 1000, 1_000_000, 10_000_000] {
        let (mut sampler, mut rival) = (Sampler::<Bitwise>::new(n)?, Sampler::<KnuthR>::new(n)?);
        let candidates: &mut [&mut dyn Candidate] = &mut [
            &mut making(|source| _ = black_box(sampler.sample(source))),
            &mut making(|source| _ = black_box(rival.generate(source))),
            &mut making(|source| _ = black_box(random_tree(black_box(n), source))),
        ];
        let samples = Schedule::CAREFUL.compare(candidates, &Progress::default(), 0)?;
        let [rival, fresh] = [1, 2].map(|at| {
            let ratio = Ratio::of(&samples[at].nanoseconds, &samples[0].nanoseconds);
            let (low, high) = ratio.interval.unwrap_or((f64::NAN, f64::NAN));
            format!("{:.2} ({low:.2} to {high:.2})", ratio.median)
        });
        println!("{n:>8}  {rival:>22}  {fresh:>22}");
    }
    Ok(())
}
