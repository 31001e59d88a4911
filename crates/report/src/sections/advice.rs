//! Which generator to use. One that is known not to be uniform is never recommended.

use rantree_lab::Algorithms;
use rantree_lab::records::study::StudyFile;
use rantree_lab::records::{BenchRow, Phase, TestRow, Verdict, grouped, significant};

use super::figures::{
    LINKED_TREE, PerNode, Product, TEXT, distinct, labelled_costs, with_other_weights,
};
use crate::labels::{Labelled, labelled};
use crate::results::{Results, Source};

/// A sentence in bold, and the rest.
pub type Point = (String, String);

pub struct Adviser<'a> {
    results: &'a Results,
    /// The generators that failed a test, or that are not meant to be uniform.
    excluded: Vec<&'a str>,
}

/// A sentence on the generators that cannot be ranked, since some size has only one of their phases.
fn without_a_phase(figures: &PerNode) -> String {
    let is_partial = |name: &&&str| {
        let has = |n, phase| figures.get(name, n, &[phase]).is_some();
        let differs = |n| has(n, Phase::Generate) != has(n, Phase::Build);
        // The floor is no generator, and builds nothing.
        !name.starts_with("floor") && figures.sizes().into_iter().any(differs)
    };
    match Vec::from_iter(figures.algorithms.iter().filter(is_partial).copied()).join(", ") {
        names if names.is_empty() => names,
        names => format!(" Left out where the row of one phase is missing: {names}."),
    }
}

impl<'a> Adviser<'a> {
    pub fn new(results: &'a Results, algorithms: &Algorithms) -> Self {
        let study = results.chi_square.iter().chain(&results.control);
        let study =
            study.filter(|row| row.verdict == Verdict::Fail).map(|row| row.algorithm.as_str());
        let is_other_model =
            |row: &TestRow| row.model.as_ref().is_some_and(|model| !model.starts_with("uniform"));
        let own = results.own_tests().into_iter().flat_map(|run| run.rows);
        let own = own.filter(|row| row.verdict == Verdict::Fail || is_other_model(row));
        let failed = study.chain(own.map(|row| row.source.as_str()));
        let biased = algorithms.iter().filter(|a| !a.about().uniform).map(|a| a.name());
        Self { results, excluded: failed.chain(biased.map(|name| name as &str)).collect() }
    }

    fn is_eligible(&self, name: &str) -> bool {
        !self.excluded.iter().any(|excluded| excluded.eq_ignore_ascii_case(name))
    }

    fn left_out<'b>(&self, names: impl Iterator<Item = &'b str>) -> String {
        match &distinct(names.filter(|name| !self.is_eligible(name)))[..] {
            [] => String::new(),
            names => format!(
                " Left out because they failed a test or are not uniform: {}.",
                names.join(", ")
            ),
        }
    }

    /// The fastest at one size, and a sentence that compares them with the best of the thesis's six.
    fn fastest_at(
        &self,
        rows: &[Labelled<'a, BenchRow>],
        n: u64,
        product: &Product,
    ) -> Option<(Vec<&'a str>, String)> {
        let row = |label| {
            rows.iter()
                .find(|r| r.label == label && (r.row.n, r.row.phase) == (n, product.phases[0]))
        };
        let ranked = PerNode::times(rows).ranked(n, product.phases).into_iter();
        let mut ranked =
            Vec::from_iter(ranked.filter_map(|(label, time)| Some((row(label)?.row, time))));
        ranked.retain(|(row, _)| self.is_eligible(&row.algorithm));
        ranked.sort_by_key(|(row, _)| (product.rank)(row));
        let &(best, time) = ranked.first()?;
        let rank = (product.rank)(best);
        let tied = ranked.iter().filter(|(row, _)| rank.is_some() && (product.rank)(row) == rank);
        let winners = distinct(
            [best].into_iter().chain(tied.map(|entry| entry.0)).map(|row| row.algorithm.as_str()),
        );
        let mut sentence = format!(
            "{} makes {} in {} ns per node",
            best.algorithm,
            product.name,
            significant(time, 2)
        );
        if winners.len() > 1 {
            sentence += &format!(", and ties with {}", winners[1..].join(" and "));
        }
        let rival =
            ranked.iter().find(|(row, _)| Algorithms::the_six().any(|a| a.name() == row.algorithm));
        if let Some((rival, slower)) =
            rival.filter(|(row, _)| !winners.contains(&row.algorithm.as_str()))
        {
            let ratio = significant(slower / time, 2);
            sentence += &format!(
                ", {ratio} times as fast as {}, the fastest of the thesis's six",
                rival.algorithm
            );
        }
        Some((winners, sentence))
    }

    /// Only times from one file are ranked, since only those were taken side by side.
    pub fn fastest(&self) -> Option<Point> {
        let (sources, mut winners, mut sentences) =
            (self.results.timings(), Vec::new(), Vec::new());
        for &Source { file, rows } in &sources {
            let rows = labelled(&[Source { file, rows }]);
            let times = PerNode::times(&rows);
            let start = file
                .filter(|_| sources.len() > 1)
                .map_or("At".to_owned(), |file| format!("In {file} at"));
            // A file with the text phase has it for every generator.
            let has_text = rows.iter().any(|r| r.row.phase == Phase::Text);
            let product = if has_text { &TEXT } else { &LINKED_TREE };
            for n in distinct(times.common_size().into_iter().chain(times.sizes().pop())) {
                let Some((names, sentence)) = self.fastest_at(&rows, n, product) else { continue };
                winners.extend(names);
                sentences.push(format!("{start} n = {}, {sentence}.", grouped(n)));
            }
        }
        let rows = || sources.iter().flat_map(|source| source.rows);
        if sources.len() > 1 {
            sentences.push(
                "Times from different files were not measured together, so they are not compared."
                    .into(),
            );
        }
        if rows().any(|row| row.ratio_low.is_none()) {
            sentences.push("Some times have no interval, so a small lead may be chance.".into());
        }
        let rest = sentences.join(" ")
            + &self.left_out(rows().map(|row| row.algorithm.as_str()))
            + &without_a_phase(&PerNode::times(&labelled(&sources)));
        (!winners.is_empty())
            .then(|| (format!("For speed, use {}.", distinct(winners).join(" or ")), rest))
    }

    /// A point for the rows with the thesis's weights, and one for each file with others.
    pub fn cheapest(&self) -> Vec<Point> {
        let others = with_other_weights(self.results);
        let point = |weights: Option<&str>| {
            let mut rows = labelled_costs(self.results);
            let file =
                |row: &Labelled<_>| row.file.unwrap_or(StudyFile::Operations.name()).to_owned();
            rows.retain(|row| others.iter().copied().find(|&other| other == file(row)) == weights);
            let left_out = self.left_out(rows.iter().map(|row| row.row.algorithm.as_str()));
            rows.retain(|row| self.is_eligible(&row.row.algorithm));
            let costs = PerNode::weighted(&rows);
            let n = costs.common_size()?;
            let ranked = costs.ranked(n, &Phase::BOTH);
            let model = weights.map_or("In the cost model".to_owned(), |file| {
                format!("With the weights of {file}, which are not the thesis's")
            });
            let &(cheapest, cost) = ranked.first()?;
            let next =
                ranked.get(1).map(|(name, cost)| format!(" The next, {name}, takes {cost:.0}."));
            let rest = format!(
                "At n = {} it takes {cost:.0} weighted operations per node, without allocation.{}{left_out}{}",
                grouped(n),
                next.unwrap_or_default(),
                without_a_phase(&costs),
            );
            Some((format!("{model}, {cheapest} is cheapest."), rest))
        };
        [None].into_iter().chain(others.iter().copied().map(Some)).filter_map(point).collect()
    }
}
