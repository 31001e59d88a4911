//! The numbers and titles of the thesis's tables.

use rantree_lab::published;
use rantree_lab::records::study::Group;
use rantree_lab::records::{Phase, Table};

use crate::document::Section;

/// All but the tables of one kind of cost, whose titles follow a pattern.
const TITLES: [(&str, &str); 10] = [
    ("5.3", "the two Catalan numbers that are misprinted"),
    ("8.1", "quantiles of χ² with C(n) − 1 degrees of freedom"),
    ("8.2", "χ² statistics of the first series"),
    ("8.3", "cdf values of the χ² tests"),
    ("8.22", "the weights of the operations"),
    ("8.33", "spread of the operations per node in the generate phase"),
    ("8.34", "the largest integer formed, in bits, and how the thesis says that it grows"),
    ("8.35", "space per node in the generate phase"),
    ("8.36", "microseconds per node in the generate phase"),
    ("9.1", "the generators' ranks by each criterion, from 1 for the best"),
];

pub fn cost_title(group: Group, algorithm: &str, phase: Option<Phase>) -> String {
    let is_shared = published::table_of(group, algorithm, phase) == Some("8.11");
    let whose = if is_shared { "arnold-sleep and atkinson-sack" } else { algorithm };
    let what = group.title();
    match (phase, group.is_summary()) {
        (Some(phase), false) => format!("operations per node of {whose}, {phase} phase"),
        (Some(phase), true) => format!("operations per node side by side, {phase} phase"),
        (None, false) => format!("{what} per node of {whose}"),
        (None, true) => format!("{what}, per node"),
    }
}

/// The number and title of each of the thesis's tables that the study reproduces, in their order.
///
/// ```
/// assert!(rantree_report::thesis_titles().iter().any(|(number, _)| *number == "8.10"));
/// ```
pub fn thesis_titles() -> Vec<(&'static str, String)> {
    let mut titles = Vec::from_iter(TITLES.map(|(number, title)| (number, title.to_owned())));
    for cell in published::cells() {
        if titles.iter().all(|&(number, _)| number != cell.table) {
            titles.push((cell.table, cost_title(cell.group, cell.algorithm, cell.phase)));
        }
    }
    // By chapter, and then with 8.9 before 8.10.
    titles.sort_by_key(|&(number, _)| (&number[..1], number.len(), number));
    titles
}

/// Adds a table whose title is in [`TITLES`]. The title that it has, if any, follows that one.
pub fn add(section: &mut Section, number: &'static str, table: Table) {
    let (_, title) = TITLES.iter().find(|entry| entry.0 == number).expect("it has a title");
    let gap = if table.title().is_empty() { "" } else { ", " };
    let title = format!("{title}{gap}{}", table.title());
    section.add(Some(number), table.titled(title));
}
