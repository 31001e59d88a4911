//! Testing an algorithm against a null model: on a sample, or exactly.

use anyhow::{Context, Result, anyhow, ensure};
use rantree::Tree;
use rantree::rank::SmallRanker;
use rantree::uniformity::exact::{Distribution, ExactError, TOLERANCE};
use rantree::uniformity::{self, Alpha, Audit, Batch, Battery, Failure, NullModel};

use crate::algorithm::Algorithm;
use crate::algorithms::Algorithms;
use crate::records::{Real, TestRow, Verdict, grouped};
use crate::run::{Job, Runner, Streams};

/// The tests of one sample, and what they mean.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judgement {
    /// A record for each test.
    pub rows: Vec<TestRow>,
    /// The results in words.
    pub explanation: String,
    /// How the sample failed, if it did.
    pub failure: Option<Failure>,
}

impl Judgement {
    /// Whether no test failed.
    pub fn passed(&self) -> bool {
        self.failure.is_none()
    }

    /// The battery's verdict on the trees of `source`.
    pub fn of_battery(source: &str, verdict: &uniformity::Verdict) -> Self {
        let row = |result: &uniformity::TestResult| TestRow {
            source: source.to_owned(),
            n: result.n.map(|n| n as u64),
            trees: result.trees,
            test: result.test.to_string(),
            statistic: Real(result.statistic),
            df: result.df,
            cdf: Some(Real(result.cdf)),
            p_value: Some(Real(result.p_value)),
            verdict: Verdict::of(result.passed),
            model: Some(verdict.battery.name()),
        };
        Self {
            rows: verdict.results().iter().map(row).collect(),
            explanation: format!("{source}: {verdict}"),
            failure: verdict.failure(),
        }
    }
}

/// Tests a job's trees for uniformity, with every test.
pub fn sample(runner: &Runner, job: &Job, streams: Streams, alpha: Alpha) -> Result<Judgement> {
    let verdict = audit(runner, job, streams, &Battery::default())?.finish(alpha)?;
    Ok(Judgement::of_battery(job.algorithm.name(), &verdict))
}

/// Feeds a job's trees to any battery.
pub fn audit(runner: &Runner, job: &Job, mut streams: Streams, battery: &Battery) -> Result<Audit> {
    let (name, mut audit) = (job.algorithm.name(), Audit::with(battery));
    // Checking every link would double the time, and our own generators have unit tests for that.
    let is_ours = Algorithms::default().iter().any(|ours| ours.name() == name);
    let check = |tree: &Tree| {
        ensure!(tree.len() == job.n, ExactError::WrongSize(tree.len()));
        ensure!(is_ours || tree.is_well_formed(), ExactError::IllFormed);
        Ok(())
    };
    runner.run(
        job,
        &mut streams,
        |trees, (batch, fault): &mut (Option<Batch>, Option<anyhow::Error>)| {
            let batch = batch.get_or_insert_with(|| Batch::with(battery, job.n));
            while fault.is_none() && trees.advance() {
                if !(is_ours && trees.engine.packed().is_some_and(|word| batch.observe_word(word)))
                {
                    let tree = trees.engine.build();
                    *fault = check(tree).map(|()| batch.observe(tree)).err();
                }
            }
        },
        |_, (batch, fault)| {
            batch.iter_mut().for_each(|batch| audit.absorb(batch));
            let checked = fault.take().map_or(Ok(()), Err);
            checked.with_context(|| format!("cannot test {name} at n = {}", job.n))
        },
    )?;
    Ok(audit)
}

/// The work that an exact check reports to a runner's progress.
pub fn exact_work(algorithm: &Algorithm, n: usize) -> u64 {
    algorithm.outcomes(n) * (n as u64 + 1)
}

/// Enumerates every outcome of an algorithm's draws at size `n`, and checks that it is uniform.
pub fn exact(runner: &Runner, algorithm: &Algorithm, n: usize) -> Result<Judgement> {
    exact_against(runner, algorithm, n, NullModel::Uniform)
}

/// [`exact`] for any null model.
pub fn exact_against(
    runner: &Runner,
    algorithm: &Algorithm,
    n: usize,
    model: NullModel,
) -> Result<Judgement> {
    let name = algorithm.name();
    runner.progress.task(format_args!("{name} at n = {n}, exactly"));
    let (work, mut reported) = (exact_work(algorithm, n), 0);
    let mut report = |share: f64| {
        let done = ((share * work as f64) as u64).clamp(reported, work);
        runner.progress.done(done - std::mem::replace(&mut reported, done));
    };
    let found = algorithm.distribution(n, &mut report).map_err(|error| match error {
        ExactError::WrongSize(_) | ExactError::IllFormed => anyhow!(error),
        _ => anyhow!("{error}; lower -n, or leave out --exact"),
    });
    report(1.0);
    let found = found.with_context(|| format!("cannot check {name} exactly at n = {n}"))?;
    let deviation = found.largest_deviation_from(model);
    let passed = deviation <= TOLERANCE;
    let row = TestRow {
        source: name.to_owned(),
        n: Some(n as u64),
        trees: found.outcomes,
        test: "exact".to_owned(),
        statistic: Real(deviation),
        df: None,
        cdf: None,
        p_value: None,
        verdict: Verdict::of(passed),
        model: Some(model.name().to_owned()),
    };
    let expected = match model {
        NullModel::Uniform => format!("probability 1/{}", found.probabilities.len()),
        _ => format!("its {model} probability"),
    };
    let failure = (!passed).then_some(Failure::OffLaw(model));
    let explanation = match failure {
        None => format!(
            "{name}: at n = {n}, every tree has {expected} to within {deviation:.1e}. Outcomes enumerated: {}.",
            grouped(found.outcomes)
        ),
        Some(failure) => format!(
            "{name}: {failure} at n = {n}, where every tree should have {expected}.{}",
            extremes(n, &found, model)?
        ),
    };
    Ok(Judgement { rows: vec![row], explanation, failure })
}

/// The trees whose probabilities are farthest above and below the model's.
fn extremes(n: usize, found: &Distribution, model: NullModel) -> Result<String> {
    const EACH_SIDE: usize = 3;
    let mut ranked =
        Vec::from_iter((1..).zip(found.probabilities.iter().zip(found.expected(model))));
    ranked.sort_by(|(_, a), (_, b)| (b.0 - b.1).total_cmp(&(a.0 - a.1)));
    if ranked.len() > 2 * EACH_SIDE {
        ranked.drain(EACH_SIDE..ranked.len() - EACH_SIDE);
    }
    let line = |(rank, (probability, expected)): (u64, (&f64, f64))| {
        let outcomes = probability * found.outcomes as f64;
        let is_whole = (outcomes - outcomes.round()).abs() < 1e-9;
        let fraction =
            if is_whole { format!(" = {outcomes:.0}/{}", found.outcomes) } else { String::new() };
        let tree = SmallRanker::new(n)?.unrank(rank)?;
        Ok(format!("\n    {tree}  {probability:.6}{fraction}, expected {expected:.6}"))
    };
    ranked.into_iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

    use rantree::generators::Remy;
    use rantree::{About, Generator, Meter, Node, SizeError, Source};

    use super::*;
    use crate::run::{Event, Progress};

    /// Builds so many nodes, with no links between them.
    struct Unlinked<const NODES: usize>;

    impl<const NODES: usize> Generator for Unlinked<NODES> {
        const ABOUT: About = About::new("unlinked");
        type Code = ();

        fn new(_: usize) -> Result<Self, SizeError> {
            Ok(Self)
        }

        fn bytes(_: usize) -> u64 {
            0
        }

        fn generate(&mut self, _: &mut impl Source, (): &mut (), _: &mut impl Meter) {}

        fn build(&mut self, (): &(), tree: &mut Tree, _: &mut impl Meter) {
            tree.overwrite(NODES).fill(Node::LEAF);
        }
    }

    #[test]
    fn a_broken_builder_is_an_error() {
        let runner = Runner::new(1);
        for (algorithm, cause) in [
            (Algorithm::of::<Unlinked<5>>(), "not one tree"),
            (Algorithm::of::<Unlinked<4>>(), "a tree of 4 nodes"),
        ] {
            let sampled = sample(
                &runner,
                &Job::new(algorithm, 5, 1000),
                Streams::Pcg { seed: 1 },
                Alpha::DEFAULT,
            );
            for error in [sampled, exact(&runner, &algorithm, 5)].map(Result::unwrap_err) {
                assert!(format!("{error:#}").contains(cause), "{error:#}");
            }
        }
    }

    #[test]
    fn an_exact_check_reports_its_work_in_steps() {
        let (done, steps) = (Arc::new(AtomicU64::new(0)), Arc::new(AtomicU64::new(0)));
        let (mut runner, counts) = (Runner::new(1), (done.clone(), steps.clone()));
        runner.progress = Progress::to(move |event| {
            if let Event::Done(work) = event {
                counts.0.fetch_add(work, Relaxed);
                counts.1.fetch_add(1, Relaxed);
            }
        });
        let remy = Algorithm::of::<Remy>();
        let outcomes = exact(&runner, &remy, 6).unwrap().rows[0].trees;
        assert_eq!((remy.outcomes(6), done.load(Relaxed)), (outcomes, exact_work(&remy, 6)));
        assert!(steps.load(Relaxed) > 10);
    }
}
