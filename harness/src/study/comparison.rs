//! Each published figure beside ours.

use rantree::uniformity::chi_square::{self, ChiSquare};
use rantree::{Op, catalan};
use rantree_lab::Costs;
use rantree_lab::published::{self, PrintedCell};
use rantree_lab::records::Real;
use rantree_lab::records::study::{ComparisonRow, Group};

/// Half a unit in the last printed digit of a count.
const ROUNDING: f64 = 0.005;

/// How many standard errors of the difference two samples may be apart.
const STANDARD_ERRORS: f64 = 4.0;

/// Some exact values lie right on a rounding boundary, and floating-point error must not push them over it.
const FLOAT_SLACK: f64 = 1e-9;

/// Compares the figures that need no sample, and those of each algorithm and size that we measured.
pub fn of(measured: &[Costs]) -> Vec<ComparisonRow> {
    let compare = |cell: &PrintedCell| {
        let published = cell.text.parse().ok()?;
        let (ours, tolerance) = exact(cell, published).or_else(|| sampled(cell, measured))?;
        Some(ComparisonRow {
            table: cell.table.to_owned(),
            group: cell.group,
            algorithm: cell.algorithm.to_owned(),
            phase: cell.phase,
            n: cell.n,
            quantity: cell.quantity.to_owned(),
            published: Real(published),
            ours: Real(ours),
            tolerance: Real(tolerance),
            agrees: (ours - published).abs() <= tolerance + FLOAT_SLACK,
            erratum: cell.is_erratum(),
        })
    };
    published::cells().iter().filter_map(compare).collect()
}

/// Our figure and its tolerance, for a count, a total or a spread.
fn sampled(cell: &PrintedCell, measured: &[Costs]) -> Option<(f64, f64)> {
    let costs =
        measured.iter().find(|costs| (costs.algorithm, costs.n) == (cell.algorithm, cell.n))?;
    let moments = match (cell.phase, cell.group) {
        (Some(phase), _) => {
            costs.kinds[phase as usize][Op::ALL.iter().position(|op| op.name() == cell.quantity)?]
        }
        (None, Group::Spread) => *costs.spread(),
        (None, group) => {
            let is_weighted = matches!(group, Group::Weighted | Group::SummaryWeighted);
            let totals = if is_weighted { &costs.weighted } else { &costs.plain };
            totals.columns().into_iter().find(|(column, _)| *column == cell.quantity)?.1
        }
    };
    let (ours, sd) = if cell.quantity == "sd" {
        (moments.sd(), moments.sd_of_sd())
    } else {
        (moments.mean(), moments.sd())
    };
    // Both samples have an error. The thesis gives no deviation for most cells, so ours serves for both.
    let theirs = published::TOTALS.find(cell.algorithm, cell.n)?.number("trees");
    Some((
        ours,
        ROUNDING + STANDARD_ERRORS * sd * (1.0 / costs.trees() as f64 + 1.0 / theirs).sqrt(),
    ))
}

/// Our figure and its tolerance, for a cell that needs no sample.
fn exact(cell: &PrintedCell, published: f64) -> Option<(f64, f64)> {
    let trees = catalan::small(cell.n as usize)?;
    match cell.group {
        Group::Quantiles => {
            // Printed to four significant digits, but with no whole digit dropped.
            let last_digit = 10_f64.powf(published.log10().floor() - 3.0).min(1.0);
            Some((chi_square::quantile(trees - 1, cell.quantity.parse().ok()?), last_digit / 2.0))
        }
        Group::Cdf => {
            let statistic = published::CHI_SQUARE.find(cell.algorithm, cell.n)?.number("statistic");
            let cdf = |shift| ChiSquare::new(statistic + shift, trees - 1).cdf;
            // Both the cdf and the statistic it came from were rounded for print.
            Some((cdf(0.0), 0.000_05 + (cdf(ROUNDING) - cdf(-ROUNDING)) / 2.0))
        }
        Group::Catalan => Some((trees as f64, 0.0)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use rantree::generators::MartinOrr;
    use rantree::{Counts, Meter, Pcg, Price, Sampler, price};

    use super::*;
    use rantree_lab::Weights;

    /// Charges Martin–Orr's step down at another price.
    struct Repriced(Counts, Price);

    const STEP_DOWN: Price = price!(loa 22, sto 4, cmp 1, add 12, mul 3, div 1);

    impl Meter for Repriced {
        fn charge_each(&mut self, price: Price, times: u64) {
            self.0.charge_each(if price == STEP_DOWN { self.1 } else { price }, times);
        }

        fn fixed_loop(&mut self, rounds: usize) {
            self.0.fixed_loop(rounds);
        }
    }

    /// The operation cells that disagree at n = 100. Each has a false-alarm rate under 10⁻⁴.
    fn disagreements(step_down: Price) -> Vec<String> {
        let mut sampler = Sampler::<MartinOrr>::new(100).unwrap();
        let mut costs = Costs::new("martin-orr", 100);
        for tree in 0..1000 {
            let (mut generate, mut build) =
                (Repriced(Counts::default(), step_down), Counts::default());
            sampler.sample_metered(&mut Pcg::stream(1, tree), &mut generate, &mut build);
            costs.push(&[generate.0, build], &Weights::THESIS);
        }
        let rows = of(&[costs]);
        assert_eq!(rows.len() - of(&[]).len(), 11 + 12 + 2 * 5 + 2);
        rows.into_iter()
            .filter(|row| row.group == Group::Operations && row.is_unexplained())
            .map(|row| row.quantity)
            .collect()
    }

    #[test]
    fn one_wrong_price_fails_the_comparison() {
        assert_eq!(disagreements(STEP_DOWN), [""; 0]);
        assert_eq!(disagreements(price!(loa 23, sto 4, cmp 1, add 12, mul 3, div 1)), ["loa"]);
    }

    #[test]
    fn exact_figures_differ_at_the_errata_and_nowhere_else() {
        let rows = of(&[]);
        assert_eq!(rows.iter().filter(|row| row.group == Group::Cdf && row.agrees).count(), 48);
        for row in rows {
            assert_eq!(row.agrees, !row.erratum, "{row:?}");
        }
    }
}
