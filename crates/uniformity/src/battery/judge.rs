//! From the groups of a sample to its verdict.

use super::fit;
use super::group::Group;
use super::measures::{self, End, Stratum};
use super::plan::{Battery, MANY_NODES, MANY_TREES, TooSmall};
use super::sequence::RepeatCount;
use super::serial::Serial;
use super::shapes::Shapes;
use super::sighting::Census;
use super::{rank_bits, tally};
use crate::alpha::Alpha;
use crate::finding::Finding;
use crate::laws;
use crate::model::{Law, Measure, Model};
use crate::test::{SUBTREE_SIZES, Test};
use crate::verdict::Verdict;

/// A size with so many trees, if it is also a main one, would only drown the others in the pool.
const UNPOOLED_TREES: u64 = 1000;

/// A main size has at least one in so many of the sample's trees.
const MAIN_SIZES: u64 = 10;

/// Groups that are judged together: one size, or the pool.
struct Part {
    n: Option<usize>,
    /// Positions in the list of groups.
    members: Vec<usize>,
    trees: u64,
    /// Whether its sizes have too few trees to show the law of an outer path.
    is_thin: bool,
    /// Whether it is worth the tests that are slow for each size.
    is_main: bool,
    findings: Vec<Finding>,
    /// Of each outer path.
    longest_paths: Vec<Finding>,
}

/// Runs every test that the sample allows. `groups` ascend in size, and `across` has followed all.
pub fn verdict(
    battery: &Battery,
    mut groups: Vec<Group>,
    across: &Serial,
    alpha: Alpha,
) -> Result<Verdict, TooSmall> {
    let all_trees: u64 = groups.iter().map(|group| group.trees).sum();
    let refusal = refusal(battery, &groups);
    groups.retain(|group| battery.trees_needed(group.n).is_some());
    let mut parts = parts(battery, &groups);
    if parts.is_empty() {
        return Err(refusal);
    }
    for part in parts.iter_mut().filter(|part| part.n.is_some()) {
        part.findings.extend(of_tally(battery, &mut groups[part.members[0]]));
    }
    if !battery.needs_only_tallies() {
        Measure::ALL
            .into_iter()
            .for_each(|measure| test_measure(battery, measure, &groups, &mut parts));
        parts.iter_mut().for_each(|part| test_rest(battery, &groups, across, part));
    }
    let tests = Vec::from_iter(battery.tests());
    for part in &mut parts {
        part.findings.retain(|finding| tests.contains(&finding.test));
        part.findings
            .sort_by_cached_key(|finding| tests.iter().position(|&test| test == finding.test));
    }
    parts.retain(|part| !part.findings.is_empty());
    if parts.is_empty() {
        return Err(TooSmall::NoChosenTest(tests));
    }

    let mut judged = vec![0; groups.len()];
    parts.iter().flat_map(|part| &part.members).for_each(|&at| judged[at] = groups[at].trees);
    let mut verdict = Verdict {
        alpha,
        findings: Vec::new(),
        looks_like_search_trees: false,
        unjudged: all_trees - judged.iter().sum::<u64>(),
        law: battery.law(),
        model: battery.model(),
        is_unrooted: battery.is_unrooted(),
        looks_like_uniform_trees: false,
        not_run: battery.chosen().to_vec(),
    };
    let thresholds = thresholds(&parts, alpha);
    for (mut part, threshold) in parts.into_iter().zip(thresholds) {
        for finding in &mut part.findings {
            (finding.n, finding.trees, finding.threshold) = (part.n, part.trees, threshold);
            finding.passed = finding.p_value > threshold;

            verdict.not_run.retain(|&test| test != finding.test);
        }
        if part.findings.iter().any(|finding| !finding.passed) && !battery.needs_only_tallies() {
            let is_like =
                |law| is_like(law, battery.law(), part.members.iter().map(|&at| &groups[at]));
            verdict.looks_like_search_trees |= is_like(Law::SearchTree);
            verdict.looks_like_uniform_trees |= is_like(Law::Uniform);
        }
        verdict.findings.append(&mut part.findings);
    }
    Ok(verdict)
}

/// Why the size that comes closest to being judged is not.
fn refusal(battery: &Battery, groups: &[Group]) -> TooSmall {
    let shortfall = |refusal: &TooSmall| match refusal {
        TooSmall::TooFewTrees { trees, needed, .. } => needed - trees,
        _ => u64::MAX,
    };
    let refusals =
        groups.iter().filter_map(|group| battery.check_group(group.n, group.trees).err());
    refusals.min_by_key(shortfall).unwrap_or(TooSmall::Empty)
}

/// The pool, if there is one, and then each size that has enough trees.
fn parts(battery: &Battery, groups: &[Group]) -> Vec<Part> {
    let all_trees: u64 = groups.iter().map(|group| group.trees).sum();
    let part = |n: Option<usize>, members: Vec<usize>| {
        let trees = members.iter().map(|&at| groups[at].trees).sum();
        let is_thin =
            members.iter().any(|&at| groups[at].trees < battery.trees_for_laws(groups[at].n));
        let is_main = n.is_none() || MAIN_SIZES * trees >= all_trees;
        Part {
            n,
            members,
            trees,
            is_thin,
            is_main,
            findings: Vec::new(),
            longest_paths: Vec::new(),
        }
    };
    let sizes =
        Vec::from_iter(groups.iter().enumerate().map(|(at, group)| part(Some(group.n), vec![at])));
    let pooled = sizes.iter().filter(|size| !size.is_main || size.trees < UNPOOLED_TREES);
    let pool = part(None, pooled.map(|size| size.members[0]).collect());
    let nodes: u64 = pool.members.iter().map(|&at| groups[at].trees * groups[at].n as u64).sum();
    let is_pooled = pool.members.len() > 1 && (nodes >= MANY_NODES || pool.trees >= MANY_TREES);
    let is_enough =
        |size: &Part| size.n.is_some_and(|n| battery.check_group(n, size.trees).is_ok());
    is_pooled.then_some(pool).into_iter().chain(sizes.into_iter().filter(is_enough)).collect()
}

/// The share of `alpha` that each test of a part gets. Shares are equal, except that the pool keeps
/// half against any number of sizes.
fn thresholds(parts: &[Part], alpha: Alpha) -> Vec<f64> {
    let all: usize = parts.iter().map(|part| part.findings.len()).sum();
    let pooled = if parts[0].n.is_none() { parts[0].findings.len() } else { 0 };
    let sharers = |part: &Part| match part.n {
        _ if pooled == 0 || 2 * pooled >= all => all,
        None => 2 * pooled,
        Some(_) => 2 * (all - pooled),
    };
    parts.iter().map(|part| alpha.shared_by(sharers(part)).get()).collect()
}

/// χ² over the tally of whole trees, and the test of its extremes.
fn of_tally(battery: &Battery, group: &mut Group) -> Vec<Finding> {
    let (n, trees) = (group.n, group.trees);
    let test = match battery.tallied(n).zip(battery.trees_for_ranks(n)) {
        Some(_) if !battery.is_even() => Test::Shapes,
        Some((_, needed)) if trees >= needed => Test::Ranks,
        Some((ranks, _)) if trees >= ranks => Test::TooEven,
        _ => return Vec::new(),
    };
    let Some(table) = group.tally.as_mut().map(|tally| tally.tabulate()) else { return Vec::new() };
    let whole = tally::of_shapes(test, battery, n, table);
    let extremes =
        whole.as_ref().and_then(|whole| tally::of_extremes(&whole.extremes, table.len()));
    whole.into_iter().chain(extremes).collect()
}

/// Runs the tests of one measure on every part. Its laws are worked out once, and then dropped.
fn test_measure(battery: &Battery, measure: Measure, groups: &[Group], parts: &mut [Part]) {
    let is_outer_path = matches!(measure, Measure::LeftPath | Measure::RightPath);
    let is_seen = !measure.is_sided() || battery.model() == Model::Ordered;
    let tests = [
        Test::of_law(measure, battery.model()),
        Test::of_mean(measure),
        Test::of_extremes(measure),
        is_outer_path.then_some(Test::LongestPath),
    ]
    .map(|test| test.filter(|&test| is_seen && battery.runs(test)));
    let [law, mean, extremes, longest] = tests;
    if tests == [None; 4] {
        return;
    }
    let strata = Vec::from_iter(groups.iter().map(|group| {
        let n = group.n as u64;
        Some(Stratum { n, seen: group.seen(measure), cdf: laws::of(battery.law(), measure, n) })
            .filter(Stratum::varies)
    }));
    for part in parts {
        let strata = Vec::from_iter(part.members.iter().filter_map(|&at| strata[at].as_ref()));
        let has_many = part.trees >= MANY_TREES;
        let law = law.filter(|_| has_many).and_then(|test| measures::law(test, measure, &strata));
        let mean = mean.and_then(|test| measures::mean(test, measure, &strata));

        let extremes = extremes.and_then(|test| measures::extremes(test, measure, &strata));
        part.findings.extend([law, mean, extremes].into_iter().flatten());
        if let Some(test) = longest.filter(|_| part.is_thin) {
            part.longest_paths.extend(measures::outlier(
                test,
                &measure.words(),
                End::High,
                &strata,
            ));
        }
    }
}

/// Runs the tests of subtrees, of ranks and of independence.
fn test_rest(battery: &Battery, groups: &[Group], across: &Serial, part: &mut Part) {
    let members = part.members.iter().map(|&at| &groups[at]);
    let (mut census, mut repeats) = (Census::default(), RepeatCount::default());
    for group in members.clone() {
        census.add(&group.census);
        repeats.seen += group.repeats().seen;
        repeats.expected += group.repeats().expected;
    }
    // Given where they stand, the subtrees of one size are independent, and follow the law.
    let subtrees = SUBTREE_SIZES.filter_map(|size| {
        let shapes = Shapes::of(battery.model()).count(size)?;
        let tally = &census.subtrees(size)[..shapes as usize];
        let is_dense = tally.iter().sum::<u64>() >= 2 * shapes;
        is_dense.then(|| tally::of_shapes(Test::Subtrees(size), battery, size, tally))?
    });
    let rank_bits = (part.is_main && battery.runs(Test::RankBits))
        .then(|| rank_bits::finding(members.map(|group| &group.specimens)));
    let longest = fit::worst(std::mem::take(&mut part.longest_paths));
    let own = part.n.map(|_| &groups[part.members[0]]);
    let others = [
        longest,
        rank_bits.flatten(),
        census.sides.finding(),
        repeats.finding(),
        own.map_or(across, |group| &group.serial).finding(),
        own.and_then(|group| group.successive.finding()),
        own.and_then(|group| group.restart.finding()),
    ];
    part.findings.extend(subtrees.chain(others.into_iter().flatten()));
}

/// Whether the leaves and the path length are both four times nearer to the `other` law than those
/// of the law that was `meant` are.
fn is_like<'a>(other: Law, meant: Law, groups: impl Iterator<Item = &'a Group> + Clone) -> bool {
    [Measure::Leaves, Measure::PathLength].into_iter().enumerate().all(|(at, measure)| {
        let mean =
            |law, group: &Group| laws::outline(law, group.n as u64)[at][0] * group.trees as f64;
        let [other, meant] =
            [other, meant].map(|law| groups.clone().map(|group| mean(law, group)).sum::<f64>());
        let seen: f64 = groups.clone().map(|group| group.seen(measure).sum as f64).sum();
        let gap = (meant - other).abs();
        gap > 1.0 && (seen - other).abs() < gap / 4.0
    })
}
