//! Tables 5.3 and 8.1 to 8.3.

use rantree_lab::published::{self, Row};
use rantree_lab::records::study::{ChiSquareRow, Group, Series};
use rantree_lab::records::{Cell, Mark, Table, Verdict};

use super::layout::{BySize, Printed};
use crate::document::Section;
use crate::results::Results;

fn beside(ours: f64, decimals: usize, printed: Option<Row>, column: &str) -> Cell {
    Cell::fixed(ours, decimals).beside(printed.map(|row| row.text(column).to_owned()))
}

pub fn write(results: &Results, section: &mut Section) {
    let printed = |group| Printed { results, group, algorithm: "", phase: None };
    let catalan = results.comparison.iter().filter(|row| row.group == Group::Catalan);
    BySize::new(catalan.map(|row| {
        (row.n, "C(n)", printed(row.group).beside(row.n, &row.quantity, Cell::number(row.ours.0)))
    }))
    .write(section, "5.3", "");
    let quantiles = results.quantiles.iter().map(|row| {
        let key = format!("{:.2}", row.probability.0);
        let cell =
            printed(Group::Quantiles).beside(row.n, &key, Cell::significant(row.quantile.0, 4));
        (row.n, key, cell)
    });
    BySize::new(quantiles).write(section, "8.1", "");

    let printed = |row: &ChiSquareRow| published::CHI_SQUARE.find(&row.algorithm, row.n);
    // The control is shown with the first series.
    let tests = |series| {
        let all = results.chi_square.iter().chain(&results.control);
        all.filter(move |row| (row.series == Series::Second) == (series == Series::Second))
    };
    BySize::new(
        tests(Series::First).map(|row| {
            (row.n, &row.algorithm, beside(row.statistic.0, 2, printed(row), "statistic"))
        }),
    )
    .write(section, "8.2", "");
    for (series, column) in [(Series::First, "cdf"), (Series::Second, "cdf_second_run")] {
        let cdf = |row: &ChiSquareRow| {
            let is_unexpected = (row.verdict == Verdict::Fail) != (row.series == Series::Control);
            beside(row.cdf.0, 4, printed(row), column)
                .marked(is_unexpected.then_some(Mark::Disagrees))
        };
        let mean = |algorithm: &str| {
            let values =
                tests(series).filter(|row| row.algorithm == algorithm).map(|row| row.cdf.0);
            let printed =
                published::MEANS.having(&[("series", series.name()), ("algorithm", algorithm)]);
            beside(values.clone().sum::<f64>() / values.count() as f64, 3, printed, "mean")
        };
        BySize::new(tests(series).map(|row| (row.n, &row.algorithm, cdf(row))))
            .ending_with("mean", mean)
            .write(section, "8.3", &format!("{} series", series.name()));
    }

    let analysis = results.analysis.iter().map(|row| {
        let names = [row.series.name(), &row.analysis, &row.algorithm];
        let printed = || {
            published::ANALYSIS
                .having(&Vec::from_iter(["series", "analysis", "algorithm"].into_iter().zip(names)))
        };
        let figures = [
            beside(row.value.0, 4, printed(), "value"),
            beside(row.probability.0, 4, printed(), "probability"),
        ];
        names.map(Cell::text).into_iter().chain(figures).collect()
    });
    let table = Table::with_header(["series", "analysis", "algorithm", "value", "probability"])
        .with_rows(analysis)
        .titled("Each series of χ² tests as a whole")
        .with_note(
            "The probabilities are that of the most extreme cdf value, the Irwin–Hall cdf of each \
             generator's sum of values, and that of the most extreme sum.",
        );
    section.add(None, table);
}
