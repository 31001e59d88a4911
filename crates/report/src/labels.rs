//! Distinguishing the rows of several runs that cover the same case.

use std::collections::{HashMap, HashSet};

use rantree_lab::records::{BenchRow, ListingRow, OpsRow, ProfileRow, TestRow};

use crate::results::Source;

/// A row about one case of a named generator.
pub trait Case {
    fn name(&self) -> &str;
    /// What distinguishes it from the other rows of that name in one run.
    fn case(&self) -> String;
}

macro_rules! case {
    ($($row:ty: $name:ident, $($part:ident)+;)*) => {$(
        impl Case for $row {
            fn name(&self) -> &str {
                &self.$name
            }

            fn case(&self) -> String {
                format!("{:?}", ($(&self.$part,)+))
            }
        }
    )*};
}

case! {
    OpsRow: algorithm, n phase;
    BenchRow: algorithm, n phase;
    ProfileRow: algorithm, n phase;
    ListingRow: order, n;
    TestRow: source, n test model;
}

/// A row, and what the report calls it.
pub struct Labelled<'a, R> {
    pub label: String,
    pub file: Option<&'a str>,
    pub row: &'a R,
}

/// Labels every row with its name. The file's name is added if two files have the same case, or if
/// `needs_file` says so. A case that one file repeats is numbered from its second row on.
pub fn labelled_with_files<'a, R: Case>(
    sources: &[Source<'a, R>],
    needs_file: impl Fn(&Source<R>) -> bool,
) -> Vec<Labelled<'a, R>> {
    let (mut first_files, mut shared) = (HashMap::new(), HashSet::new());
    for Source { file, rows } in sources {
        for row in *rows {
            if *first_files.entry((row.name(), row.case())).or_insert(file) != file {
                shared.insert(row.name());
            }
        }
    }
    let mut all = Vec::new();
    for source @ &Source { file, rows } in sources {
        let (mut repeats, has_file) = (HashMap::new(), needs_file(source));
        for row in rows {
            let times = *repeats
                .entry((row.name(), row.case()))
                .and_modify(|times| *times += 1)
                .or_insert(1);
            let mut label = row.name().to_owned();
            label.extend((times > 1).then(|| format!(" no. {times}")));
            label.extend(
                file.filter(|_| has_file || shared.contains(row.name()))
                    .map(|file| format!(" ({file})")),
            );
            all.push(Labelled { label, file, row });
        }
    }
    all
}

pub fn labelled<'a, R: Case>(sources: &[Source<'a, R>]) -> Vec<Labelled<'a, R>> {
    labelled_with_files(sources, |_| false)
}
