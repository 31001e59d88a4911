//! Measures the battery's false alarms on uniform samples, and its power against planted faults.
//!
//! `cargo run --release -p rantree-uniformity --example calibrate`

#[path = "../tests/samples/mod.rs"]
mod samples;

use rantree_core::Pcg;
use rantree_uniformity::Model;

const SEED: u64 = 2000;
const UNIFORM_SAMPLES: u64 = 20_000;
const FAULTY_SAMPLES: u64 = 100;

fn main() {
    println!(
        "| model | uniform samples | rejected at 0.01 | rejected at 0.001 |\n|---|--:|--:|--:|"
    );
    for model in [Model::Ordered, Model::Unordered] {
        let (mut loose, mut strict) = (0, 0);
        for index in 0..UNIFORM_SAMPLES {
            let sample = samples::varied(model, &mut Pcg::stream(SEED, index));
            if !samples::judge(&sample, model, 0.01).passed() {
                loose += 1;
                strict += u32::from(!samples::judge(&sample, model, 0.001).passed());
            }
        }
        let share = |rejected: u32| {
            format!("{rejected} ({:.4})", f64::from(rejected) / UNIFORM_SAMPLES as f64)
        };
        println!("| {model:?} | {UNIFORM_SAMPLES} | {} | {} |", share(loose), share(strict));
    }

    println!(
        "\n| fault | trees × nodes: caught at 0.001, of {FAULTY_SAMPLES} samples |\n|---|---|"
    );
    for (name, plant, sizes) in samples::FAULTS {
        let power = |&(n, trees): &(usize, usize)| {
            let is_caught = |&index: &u64| {
                !samples::judge(
                    &plant(n, trees, &mut Pcg::stream(SEED, index)),
                    Model::Ordered,
                    0.001,
                )
                .passed()
            };
            format!("{trees} × {n}: {}", (0..FAULTY_SAMPLES).filter(is_caught).count())
        };
        println!("| {name} | {} |", sizes.iter().map(power).collect::<Vec<_>>().join("; "));
    }
}
