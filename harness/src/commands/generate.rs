//! `rantree generate`

use std::io::{self, Write};
use std::ops::{Range, RangeInclusive};

use anyhow::Result;
use clap::Args;
use rantree::families::FamilySampler;
use rantree::formats::Format;
use rantree::formats::codes::BitCode;
use rantree::{Alphabet, Family, PackedWord, Pcg, Source, Speller};
use rantree_lab::run::{BATCH_NODES, Engine, MAX_BUFFERED_NODES, TREE_BYTES, batch_size};
use rantree_lab::{Algorithm, Algorithms, Runner, Streams};

use crate::args::family::FamilyFlags;
use crate::args::{Labelling, OutputFormat, Randomness, Skip};
use crate::args::{choice, minstd, numbers};
use crate::output::print_message;
use crate::output::trees::{Printer, TreeOutput};

/// Sizes are drawn from other streams than shapes, so a tree is the same as with its size fixed.
const SIZE_STREAMS: u64 = 0x73_697a_6573;

/// A batch with more text than this is not kept in memory.
const MAX_BUFFERED_BYTES: u64 = 64 << 20;

/// Make uniformly random trees
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree generate -n 20 --to text --labels inorder
  rantree generate -n 1000 --trees 500 --to newick --seed 7 -o trees.nwk
  rantree generate -n 3..10 --trees 12 --to svg -o sheet.svg
  rantree generate -n 1e5 --max-height 30 --to edge-list --labels shuffled
  rantree generate -n 1e6 --trees 100 --skip 300 --seed 7    trees 301 to 400 of that seed")]
pub struct Generate {
    /// Nodes in a tree; or a range such as 3..10, from which each tree's size is drawn uniformly
    #[arg(short, value_name = "N", value_parser = numbers::size_range)]
    n: RangeInclusive<usize>,
    /// Trees to write
    #[arg(long, value_name = "R", default_value = "1", value_parser = numbers::count)]
    trees: u64,
    #[arg(short, long, value_name = "A", default_value = "bitwise")]
    #[arg(conflicts_with_all = Family::options().map(|option| option.name))]
    algorithm: String,
    #[command(flatten)]
    format: OutputFormat,
    #[command(flatten)]
    labelling: Labelling,
    #[command(flatten)]
    skip: Skip,
    #[command(flatten)]
    family: FamilyFlags,
    #[command(flatten)]
    randomness: Randomness,
}

/// Where text goes: a batch's buffer, or straight out.
trait Text: Write {
    /// Writes a word as a line.
    fn write_word(&mut self, speller: &Speller, word: &PackedWord) -> io::Result<()>;
}

impl Text for Vec<u8> {
    #[inline]
    fn write_word(&mut self, speller: &Speller, word: &PackedWord) -> io::Result<()> {
        speller.append(word, self);
        self.push(b'\n');
        Ok(())
    }
}

impl Text for TreeOutput {
    fn write_word(&mut self, speller: &Speller, word: &PackedWord) -> io::Result<()> {
        speller.write(word, self).and_then(|()| writeln!(self))
    }
}

/// Where the trees come from.
enum Origin {
    Algorithm(Algorithm),
    Family(Family),
}

/// An [`Origin`] that is set up for one size, with its last tree.
enum Sampler {
    Engine(Box<dyn Engine>),
    Family(FamilySampler),
}

impl Origin {
    fn sampler(&self, n: usize) -> Result<Sampler> {
        Ok(match self {
            Self::Algorithm(algorithm) => Sampler::Engine(algorithm.engine(n)?),
            Self::Family(family) => Sampler::Family(family.sampler(n)?),
        })
    }

    /// The memory of a sampler, with its linked tree if it `builds` one.
    fn bytes(&self, n: usize, builds: bool) -> u64 {
        match self {
            Self::Algorithm(algorithm) if builds => algorithm.bytes(n) + TREE_BYTES * n as u64,
            Self::Algorithm(algorithm) => algorithm.bytes(n),
            Self::Family(family) => family.bytes(n),
        }
    }
}

/// What the threads share.
struct Plan {
    origin: Origin,
    sizes: RangeInclusive<usize>,
    printer: Printer,
    /// If the text can come straight from the codeword.
    speller: Option<Speller>,
}

/// What one thread works with.
#[derive(Default)]
struct Worker {
    /// With its size, once a tree has been drawn.
    sampler: Option<(usize, Sampler)>,
    number: u64,
    text: Vec<u8>,
}

impl Plan {
    /// The size of the tree with this number.
    #[inline(always)]
    fn size(&self, number: u64) -> usize {
        let (&least, &most) = (self.sizes.start(), self.sizes.end());
        if least == most {
            return least;
        }
        let mut source = Pcg::stream(self.printer.seed ^ SIZE_STREAMS, number);
        least + source.below((most - least + 1) as u64) as usize
    }

    /// Has the worker draw the codeword of a tree.
    #[inline(always)]
    fn draw(&self, worker: &mut Worker, number: u64, streams: &mut Streams) -> Result<()> {
        let n = self.size(number);
        let sampler = match &mut worker.sampler {
            Some((size, sampler)) if *size == n => sampler,
            old => {
                // The old one goes first, so that two large ones are never held at once.
                *old = None;
                &mut old.insert((n, self.origin.sampler(n)?)).1
            }
        };
        worker.number = number;
        match sampler {
            Sampler::Engine(engine) => engine.generate(streams.draws(number)),
            Sampler::Family(sampler) => _ = sampler.sample(&mut streams.draws(number)),
        }
        Ok(())
    }

    /// Writes the tree of the codeword drawn last.
    #[inline(always)]
    fn print(
        &self,
        sampler: &mut Option<(usize, Sampler)>,
        number: u64,
        out: &mut impl Text,
    ) -> Result<()> {
        let tree = match &mut sampler.as_mut().expect("a tree has been drawn").1 {
            Sampler::Engine(engine) => {
                if let Some(speller) = &self.speller
                    && let Some(word) = engine.word().filter(|word| word.nodes() > 0)
                {
                    return Ok(out.write_word(speller, word)?);
                }
                engine.build()
            }
            Sampler::Family(sampler) => sampler.tree(),
        };
        self.printer.print(tree, number, out)
    }

    /// The memory that a worker needs, and what it needs on top to keep a batch's text.
    fn bytes(&self) -> (u64, u64) {
        let n = *self.sizes.end();
        let writing = self.printer.format.footprint_with_options(n, self.printer.options);
        let builds = self.speller.is_none();
        let bytes = self.origin.bytes(n, builds) + if builds { writing.scratch } else { 0 };
        // A buffer grows by doubling.
        (bytes, writing.text.saturating_mul(2 * batch_size(n)))
    }

    fn run(&self, runner: &Runner, trees: Range<u64>, streams: &mut Streams) -> Result<()> {
        let (n, (bytes, text)) = (*self.sizes.end(), self.bytes());
        // Threads that keep their text write in parallel. The others take turns, a tree at a time.
        let is_buffered = n <= MAX_BUFFERED_NODES
            && text <= MAX_BUFFERED_BYTES
            && trees.end - trees.start > 1
            && runner.memory.ensure(bytes + text, "").is_ok();
        let (batched_as, bytes) =
            if is_buffered { (n, bytes + text) } else { (n.max(BATCH_NODES), bytes) };
        let skipped = if streams.is_sequential() { trees.start } else { 0 };
        for (trees, n) in [(skipped, n), (trees.end - trees.start, batched_as)] {
            runner.progress.plan(trees.saturating_mul(n as u64 + 1));
        }
        let skip = |worker: &mut _, streams: &mut _, mut numbers: Range<u64>| {
            numbers.try_for_each(|number| self.draw(worker, number, streams))
        };
        runner.in_order(
            0..skipped,
            n,
            bytes,
            streams,
            &|| Ok(Worker::default()),
            &skip,
            &mut |_| Ok(()),
        )?;

        let mut out = TreeOutput::new(self.printer.format, Some(trees.end - trees.start));
        let produce = |worker: &mut Worker, streams: &mut _, numbers| {
            worker.text.clear();
            for number in numbers {
                self.draw(worker, number, streams)?;
                if is_buffered {
                    self.print(&mut worker.sampler, number, &mut worker.text)?;
                }
            }
            Ok(())
        };
        let mut consume = |worker: &mut Worker| match is_buffered {
            true => Ok(out.write_all(&worker.text)?),
            false => self.print(&mut worker.sampler, worker.number, &mut out),
        };
        runner.in_order(
            trees,
            batched_as,
            bytes,
            streams,
            &|| Ok(Worker::default()),
            &produce,
            &mut consume,
        )?;
        out.finish()
    }
}

impl Generate {
    pub fn run(self, algorithms: &Algorithms) -> Result<()> {
        let (origin, sizes, name) = match self.family.family()? {
            Some(family) => {
                let (sizes, name) = (family.sizes(self.n)?, format!("making {family}"));
                (Origin::Family(family), sizes, name)
            }
            None => {
                let algorithm = choice::one(&self.algorithm, algorithms)?;
                algorithm.about().check(*self.n.end())?;
                (Origin::Algorithm(algorithm), self.n, algorithm.name().to_owned())
            }
        };
        let n = *sizes.end();
        let printer = self.labelling.printer(self.format.to, n)?;
        let Range { start: first, end } = self.skip.then(self.trees)?;
        let alphabet = match printer.format {
            Format::Parens => Some(Alphabet::Parens),
            Format::Bits(BitCode::Zaks) => Some(Alphabet::Zaks),
            _ => None,
        };
        let packs = matches!(origin, Origin::Algorithm(algorithm) if algorithm.packs());
        let speller = alphabet.filter(|_| packs && printer.is_plain()).map(Speller::new);
        let mut plan = Plan { origin, sizes, printer, speller };
        let runner = self.randomness.runner();
        runner.memory.ensure(plan.bytes().0, format_args!("{name} at n = {n}"))?;

        (plan.printer.seed, plan.printer.first) = (self.randomness.tree_seed(), first);
        let mut streams = self.randomness.streams(plan.printer.seed)?;
        match &plan.origin {
            Origin::Algorithm(algorithm) => {
                if !algorithm.about().uniform {
                    print_message(format_args!("note: {name} is not uniform"));
                }
                if streams.is_sequential() {
                    minstd::warn_of_trees(*algorithm, plan.sizes.clone(), first == 0);
                }
            }
            Origin::Family(_) if streams.is_sequential() => minstd::warn_of_family(n, first == 0),
            Origin::Family(_) => {}
        }
        plan.run(&runner, first..end, &mut streams)
    }
}
