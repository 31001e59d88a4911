//! The formats as users meet them. One test binary, since each takes seconds to link.

mod any_bytes;
mod containers;
mod dialects;
mod exact;
mod names_and_counts;
mod printed;
mod programs;
mod real_files;
mod round_trips;
mod rules;
mod streaming;
mod tables;
mod writing;

use std::io::{Read, Write};

use proptest::test_runner::{Config, RngSeed};
use rantree_core::{Pcg, Remedy, Sampler, Tree};
use rantree_formats::{Format, ReadError, ReadOptions, Reader};
use rantree_korsh::Korsh;

/// Gives one byte at a time, as a slow pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

/// A remedy as the program would word it.
fn flag(remedy: &Remedy) -> String {
    match remedy {
        Remedy::Format(name) => format!("--from {}", name.unwrap_or_default()),
        other => format!("--{other:?}").to_lowercase(),
    }
}

/// The trees of a file, and the reader's notes.
fn trees_of(input: impl Read, options: &ReadOptions) -> Result<(Vec<Tree>, String), ReadError> {
    let mut reader = Reader::with_options(input, options.clone().wording(flag))?;
    let trees = reader.by_ref().collect::<Result<_, _>>()?;
    Ok((trees, reader.take_notes().join("\n")))
}

/// The trees as words between bars, or the error. How the bytes arrive must not matter.
fn read_with(bytes: &[u8], options: &ReadOptions) -> String {
    let through = |input: &mut dyn Read| match trees_of(input, options) {
        Ok((trees, _)) => Vec::from_iter(trees.iter().map(Tree::to_string)).join("|"),
        Err(error) => error.message().worded(flag),
    };
    let whole = through(&mut { bytes });
    assert_eq!(whole, through(&mut Trickle(bytes)), "{}", bytes.escape_ascii());
    whole
}

/// An empty `from` means detection.
fn read(bytes: impl AsRef<[u8]>, from: &str) -> String {
    read_with(bytes.as_ref(), &ReadOptions::new().format(from.parse().ok()))
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn sample(n: usize, count: usize, seed: u64) -> Vec<Tree> {
    let (mut sampler, mut source) = (Sampler::<Korsh>::new(n).unwrap(), Pcg::new(seed));
    (0..count).map(|_| sampler.sample(&mut source).clone()).collect()
}

fn seeded(cases: u32) -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases, ..Default::default() }
}

/// Each text gives these words, whether plain, with Windows' line ends, or gzipped.
#[track_caller]
fn check(from: &str, cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|&(text, words)| {
        let files = [text.into(), text.replace('\n', "\r\n").into(), gzip(text.as_bytes())];
        let read = files.iter().map(|file| read(file, from)).find(|read| read != words)?;
        Some(format!("{text:?} gave {read:?}\n"))
    });
    let wrong = String::from_iter(wrong);
    assert!(wrong.is_empty(), "{wrong}");
}

/// Each text gives an error with these words in it.
#[track_caller]
fn check_refused(from: &str, cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|&(text, cause)| {
        let read = read(text, from);
        (!read.contains("line ") || !read.contains(cause))
            .then(|| format!("{text:?} gave {read:?}\n"))
    });
    let wrong = String::from_iter(wrong);
    assert!(wrong.is_empty(), "{wrong}");
}

fn notes(text: &str) -> String {
    trees_of(text.as_bytes(), &ReadOptions::new()).unwrap().1
}

/// The formats that are both written and read.
fn two_way() -> impl Iterator<Item = Format> + Clone {
    Format::outputs().filter(|format| format.is_readable())
}

fn written(format: Format, trees: &[Tree]) -> String {
    let texts = trees.iter().map(|tree| {
        let mut text = Vec::new();
        format.write(tree, &mut text).unwrap();
        String::from_utf8(text).unwrap()
    });
    Vec::from_iter(texts).join(format.separator())
}

/// Whether what is written in this format is read with no name.
fn is_detected(format: Format) -> bool {
    use Format::*;
    !matches!(format, Bits(_) | Numbers(_) | Heap | Preorder | PostorderBits | Plane)
}
