//! Each published figure beside ours.

use rantree::uniformity::chi_square::{self, ChiSquare};
use rantree::{Op, catalan};
use rantree_lab::records::study::*;

use rantree_lab::Costs;
use rantree_lab::Moments;
use rantree_lab::published::{self, Row};
use rantree_lab::records::{Phase, Real};

/// Half of the last printed place of a count.
const ROUNDING: f64 = 0.005;

/// How many standard errors of the difference two samples may be apart.
const STANDARD_ERRORS: f64 = 4.0;

/// Some exact values lie right on a rounding boundary, and floats must not tip them over.
const FLOAT_SLACK: f64 = 1e-9;

fn compare(
    group: Group,
    row: &Row,
    quantity: &str,
    published: f64,
    ours: f64,
    tolerance: f64,
) -> ComparisonRow {
    let (table, algorithm) = (row.text("table"), row.text_or_empty("algorithm"));
    let cell =
        [("table", table), ("algorithm", algorithm), ("n", row.text("n")), ("quantity", quantity)];
    ComparisonRow {
        table: table.to_owned(),
        group,
        algorithm: algorithm.to_owned(),
        phase: phase_of(row),
        n: row.count("n"),
        quantity: quantity.to_owned(),
        published: Real(published),
        ours: Real(ours),
        tolerance: Real(tolerance),
        agrees: (ours - published).abs() <= tolerance + FLOAT_SLACK,
        erratum: published::ERRATA.having(&cell).is_some(),
    }
}

fn phase_of(row: &Row) -> Option<Phase> {
    Phase::BOTH.into_iter().find(|phase| phase.to_string() == row.text_or_empty("phase"))
}

/// Compares the published counts, totals and spreads of each algorithm and size that we measured.
pub fn of_costs(measured: &[Costs]) -> Vec<ComparisonRow> {
    let tables = [
        (Group::Operations, published::OPERATIONS),
        (Group::Totals, published::TOTALS),
        (Group::Weighted, published::WEIGHTED),
        (Group::Spread, published::SPREAD),
    ];
    let mut rows = Vec::new();
    for (group, row) in
        tables.into_iter().flat_map(|(group, table)| table.rows().map(move |row| (group, row)))
    {
        let Some(costs) = measured
            .iter()
            .find(|costs| costs.algorithm == row.text("algorithm") && costs.n == row.count("n"))
        else {
            continue;
        };
        // Both samples have an error. The thesis gives no deviation for most cells, so ours serves for both.
        let error_per_sd = (1.0 / costs.trees() as f64 + 1.0 / row.number("trees")).sqrt();
        rows.extend(figures(group, &row, costs).into_iter().map(|(column, ours, sd)| {
            compare(
                group,
                &row,
                column,
                row.number(column),
                ours,
                ROUNDING + STANDARD_ERRORS * sd * error_per_sd,
            )
        }));
    }
    rows
}

/// Our figure for each column of a published row, with its deviation from tree to tree.
fn figures(group: Group, row: &Row, costs: &Costs) -> Vec<(&'static str, f64, f64)> {
    let mean = |(column, moments): (&'static str, Moments)| (column, moments.mean(), moments.sd());
    if let Some(phase) = phase_of(row) {
        return Op::ALL
            .map(Op::name)
            .into_iter()
            .zip(costs.kinds[phase as usize])
            .map(mean)
            .collect();
    }
    if group == Group::Spread {
        let spread = *costs.spread();
        return vec![mean(("mean", spread)), ("sd", spread.sd(), spread.sd_of_sd())];
    }
    let totals = if group == Group::Weighted { &costs.weighted } else { &costs.plain };
    totals.columns().map(mean).to_vec()
}

/// Compares the figures that need no sample.
pub fn of_exact_figures() -> Vec<ComparisonRow> {
    let quantiles = published::QUANTILES.rows().map(|row| {
        let published = row.number("quantile");
        // Printed to four significant digits, but with no whole digit dropped.
        let last_place = 10_f64.powf(published.log10().floor() - 3.0).min(1.0);
        let ours = chi_square::quantile(row.count("df"), row.number("probability"));
        compare(Group::Quantiles, &row, row.text("probability"), published, ours, last_place / 2.0)
    });
    let cdf_values = published::CHI_SQUARE.rows().map(|row| {
        let cdf = |shift| ChiSquare::new(row.number("statistic") + shift, row.count("df")).cdf;
        // Both the cdf and the statistic it came from were rounded for print.
        let tolerance = 0.000_05 + (cdf(ROUNDING) - cdf(-ROUNDING)) / 2.0;
        compare(Group::Cdf, &row, "cdf", row.number("cdf"), cdf(0.0), tolerance)
    });
    let catalan_numbers = published::CATALAN.rows().filter_map(|row| {
        let ours = catalan::small(row.count("n") as usize)? as f64;
        Some(compare(Group::Catalan, &row, "catalan", row.number("trees"), ours, 0.0))
    });
    quantiles.chain(cdf_values).chain(catalan_numbers).collect()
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
        let rows = of_costs(&[costs]);
        assert_eq!(rows.len(), 2 * 12 + 2 * 5 + 2);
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
        let rows = of_exact_figures();
        assert_eq!(rows.iter().filter(|row| row.group == Group::Cdf && row.agrees).count(), 48);
        for row in rows {
            assert_eq!(row.agrees, !row.erratum, "{row:?}");
        }
    }
}
