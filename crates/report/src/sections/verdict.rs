//! Was the thesis right, and which generator should one use?

use anyhow::Result;

use super::figures::{PerNode, distinct, significant};
use crate::document::Document;
use crate::results::Results;
use rantree_lab::Algorithms;
use rantree_lab::records::grouped;
use rantree_lab::records::study::ChiSquareRow;
use rantree_lab::records::study::{Group, Score};
use rantree_lab::records::{Phase, Verdict};

/// A lead, and the rest.
type Point = Option<(String, String)>;

pub fn write(results: &Results, document: &mut Document) -> Result<()> {
    let points = [agreement, uniformity, own_tests, fastest, cheapest].map(|point| point(results));
    document.points(points.into_iter().flatten());
    for run in &results.machine {
        document.paragraph(format!(
            "From a {} run of rantree {} with seed {} and {}, on {} ({}, {} kernels), built by {}.{}",
            if run.quick { "quick" } else { "full" },
            run.version,
            run.seed,
            run.rng,
            run.cpu,
            run.platform,
            run.kernel,
            run.compiler,
            if run.optimised { "" } else { " The build had debug checks, so its timings are distorted." },
        ));
    }
    Ok(())
}

fn agreement(results: &Results) -> Point {
    let all = Some(Score::of(&results.comparison)).filter(|score| score.cells > 0)?;
    let counts = Score::of(results.comparison.iter().filter(|row| row.group == Group::Operations));
    let lead = if all.unexplained == 0 {
        "The thesis's figures are reproduced."
    } else {
        "The thesis's figures are NOT all reproduced."
    };
    let rest = format!(
        "{} of its {} operation counts agree with ours, and {} of all {} figures compared. Of the others, {} are known slips in print and {} are unexplained.",
        counts.agreeing,
        counts.cells,
        grouped(all.agreeing),
        grouped(all.cells),
        all.errata,
        all.unexplained,
    );
    Some((lead.to_owned(), rest))
}

fn uniformity(results: &Results) -> Point {
    let failures =
        |rows: &[ChiSquareRow]| rows.iter().filter(|row| row.verdict == Verdict::Fail).count();
    let (tests, rate) = (&results.chi_square, results.chi_square.first()?.false_alarm_rate.0);
    let failed = distinct(
        tests.iter().filter(|row| row.verdict == Verdict::Fail).map(|row| row.algorithm.as_str()),
    );
    let lead = match &failed[..] {
        [] => format!(
            "No bias shows in its {} generators.",
            distinct(tests.iter().map(|row| &row.algorithm)).len()
        ),
        names => format!("Bias shows in {}.", names.join(", ")),
    };
    let control = results.control.first().map(|row| {
        format!(
            " The textbook program that it found biased, {}, fails {} of {}.",
            row.algorithm,
            failures(&results.control),
            results.control.len()
        )
    });
    let passed = tests.len() - failures(tests);
    Some((
        lead,
        format!(
            "{passed} of {} χ² tests pass, at a false-alarm rate of {rate} for all together.{}",
            tests.len(),
            control.unwrap_or_default()
        ),
    ))
}

fn own_tests(results: &Results) -> Point {
    let tests = Some(results.own_tests()).filter(|tests| !tests.is_empty())?;
    let failed: Vec<&str> = tests
        .iter()
        .filter(|row| row.verdict == Verdict::Fail)
        .map(|row| row.source.as_str())
        .collect();
    let lead = if failed.is_empty() {
        "Your tests found no bias.".to_owned()
    } else {
        format!("Your tests found bias in {}.", distinct(failed.clone()).join(", "))
    };
    Some((lead, format!("{} of {} passed.", tests.len() - failed.len(), tests.len())))
}

fn fastest(results: &Results) -> Point {
    let times = PerNode::times(&results.timings());
    // The winner at one size, and a sentence that sets it beside the best of the six.
    let at_size = |n: u64| {
        let mut ranked = times.ranked(n, &Phase::BOTH);
        ranked.retain(|(name, _)| {
            Algorithms::default().find(name).ok().is_none_or(|algorithm| algorithm.about().uniform)
        });
        let &(name, time) = ranked.first()?;
        let rival = ranked
            .iter()
            .find(|(name, _)| Algorithms::the_six().any(|algorithm| algorithm.name() == *name))
            .filter(|rival| rival.0 != name);
        let rival = rival.map(|(rival, slower)| {
            format!(
                ", {} times as fast as {rival}, the fastest of the thesis's there",
                significant(slower / time, 2)
            )
        });
        Some((
            name,
            format!(
                "At n = {}, {name} makes a linked tree in {} ns per node{}.",
                grouped(n),
                significant(time, 2),
                rival.unwrap_or_default()
            ),
        ))
    };
    let sizes = distinct([times.common_size()?, *times.sizes().last()?]);
    let (winners, sentences): (Vec<&str>, Vec<String>) =
        sizes.into_iter().filter_map(at_size).unzip();
    (!winners.is_empty()).then(|| {
        (format!("For speed, use {}.", distinct(winners).join(" or ")), sentences.join(" "))
    })
}

fn cheapest(results: &Results) -> Point {
    let costs = PerNode::costs(&results.costs(), |row| row.weighted.0);
    let n = costs.common_size()?;
    let ranked = costs.ranked(n, &Phase::BOTH);
    let list: Vec<String> = ranked.iter().map(|(name, cost)| format!("{name} {cost:.0}")).collect();
    Some((
        format!("In the cost model, {} is cheapest.", ranked.first()?.0),
        format!(
            "Weighted operations per node at n = {}, without allocation: {}.",
            grouped(n),
            list.join(", ")
        ),
    ))
}
