//! Whether an algorithm is uniform: by the battery on a sample, or exactly.

use anyhow::{Context, Result, anyhow};
use rantree::rank::SmallRanker;
use rantree::uniformity::exact::Distribution;
use rantree::uniformity::{self, Alpha, Audit, Batch, Model};

use crate::algorithm::Algorithm;
use crate::records::{Real, TestRow, Verdict, grouped};
use crate::run::{Job, Runner, Streams};

/// The tests of one sample, and what they mean.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judgement {
    /// A record for each test.
    pub rows: Vec<TestRow>,
    /// The same in words.
    pub explanation: String,
}

impl Judgement {
    /// Whether no test failed.
    pub fn passed(&self) -> bool {
        self.rows.iter().all(|row| row.verdict == Verdict::Pass)
    }

    /// The battery's verdict on the trees of `source`.
    pub fn of_battery(source: &str, verdict: &uniformity::Verdict) -> Self {
        let row = |finding: &uniformity::Finding| TestRow {
            source: source.to_owned(),
            n: finding.n.map(|n| n as u64),
            trees: finding.trees,
            test: finding.test.to_string(),
            statistic: Real(finding.statistic),
            df: finding.df,
            cdf: Some(Real(finding.cdf)),
            p_value: Some(Real(finding.p_value)),
            verdict: Verdict::of(finding.passed),
        };
        Self {
            rows: verdict.findings.iter().map(row).collect(),
            explanation: format!("{source}: {verdict}"),
        }
    }
}

/// Runs the battery on a job's trees.
pub fn sample(runner: &Runner, job: &Job, mut streams: Streams, alpha: Alpha) -> Result<Judgement> {
    let mut audit = Audit::new(Model::Ordered);
    runner.run(
        job,
        &mut streams,
        |trees, seen: &mut Option<Batch>| {
            let seen = seen.get_or_insert_with(|| Batch::new(Model::Ordered, job.n));
            while trees.advance() {
                if !trees.engine.packed().is_some_and(|word| seen.observe_word(word)) {
                    seen.observe(trees.engine.build());
                }
            }
        },
        |_, seen| {
            seen.iter_mut().for_each(|seen| audit.absorb(seen));
            Ok(())
        },
    )?;
    Ok(Judgement::of_battery(job.algorithm.name(), &audit.finish(alpha)?))
}

/// Walks every outcome of an algorithm's draws at size `n`.
pub fn exact(runner: &Runner, algorithm: &Algorithm, n: usize) -> Result<Judgement> {
    let name = algorithm.name();
    runner.progress.task(format_args!("{name} at n = {n}, exactly"));
    let found = algorithm
        .distribution(n)
        .map_err(|error| anyhow!("{error}; lower -n, or leave out --exact"));
    let found = found.with_context(|| format!("cannot check {name} exactly at n = {n}"))?;
    let deviation = found.largest_deviation();
    let row = TestRow {
        source: name.to_owned(),
        n: Some(n as u64),
        trees: found.outcomes,
        test: "exact".to_owned(),
        statistic: Real(deviation),
        df: None,
        cdf: None,
        p_value: None,
        verdict: Verdict::of(found.is_uniform()),
    };
    let (trees, outcomes) = (found.probabilities.len(), grouped(found.outcomes));
    let explanation = if found.is_uniform() {
        format!(
            "{name}: at n = {n}, every tree has probability 1/{trees} to within {deviation:.1e}. Outcomes walked: {outcomes}."
        )
    } else {
        format!(
            "{name}: NOT UNIFORM at n = {n}, where every tree should have probability 1/{trees}.{}",
            extremes(n, &found)?
        )
    };
    Ok(Judgement { rows: vec![row], explanation })
}

/// The likeliest and the least likely trees.
fn extremes(n: usize, found: &Distribution) -> Result<String> {
    const EACH_SIDE: usize = 3;
    let mut ranked: Vec<(u64, f64)> = (1..).zip(found.probabilities.iter().copied()).collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    if ranked.len() > 2 * EACH_SIDE {
        ranked.drain(EACH_SIDE..ranked.len() - EACH_SIDE);
    }
    let line = |(rank, probability): (u64, f64)| {
        let outcomes = probability * found.outcomes as f64;
        let is_whole = (outcomes - outcomes.round()).abs() < 1e-9;
        let fraction =
            if is_whole { format!(" = {outcomes:.0}/{}", found.outcomes) } else { String::new() };
        Ok(format!("\n    {}  {probability:.6}{fraction}", SmallRanker::new(n)?.unrank(rank)?))
    };
    ranked.into_iter().map(line).collect()
}
