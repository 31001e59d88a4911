//! Tables 8.34 and 8.35: the size of the numbers and the working space, as measured.

use anyhow::Result;
use rantree::meter::Footprint;
use rantree_lab::records::Real;
use rantree_lab::records::study::*;
use rantree_lab::{Job, Runner, Streams, published};

pub fn measure(
    runner: &Runner,
    job: &Job,
    streams: &mut Streams,
) -> Result<(NumberSizeRow, SpaceRow)> {
    let mut largest = Footprint::default();
    runner.for_each(
        job,
        streams,
        |batch| batch.next_footprint(),
        |(tree, _)| {
            largest =
                Footprint { largest_log2: largest.largest_log2.max(tree.largest_log2), ..tree }
        },
    )?;
    let (algorithm, n, space) = (job.algorithm.name(), job.n as u64, largest.space);
    let published = |column| {
        published::GROWTH
            .having(&[("algorithm", algorithm)])
            .map_or("", |row| row.text(column))
            .to_owned()
    };
    Ok((
        NumberSizeRow {
            algorithm: algorithm.to_owned(),
            n,
            trees: job.trees.end,
            largest_log2: Real(largest.largest_log2),
            published: published("size_of_numbers"),
        },
        SpaceRow {
            algorithm: algorithm.to_owned(),
            n,
            bits: space.bits,
            numbers: space.numbers,
            bytes: space.bytes,
            published: published("space"),
        },
    ))
}
