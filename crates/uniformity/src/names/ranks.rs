//! From the names of a tree's tips to their ranks in sorted order.
//!
//! Whatever names a tree has, each way of assigning them should be equally likely. So trees with
//! different sets of names can be tested together, by the ranks of their names.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::error::SampleError;

/// It remembers the last set of names, since most samples have only one.
#[derive(Clone, Default)]
pub struct NameRanks {
    pub sorted: Arc<[String]>,
    ranks: FxHashMap<String, u32>,
}

/// Sorts by the number at the end, so that t2 comes before t10.
fn sort_key(name: &str) -> (&str, usize, &str) {
    (name.trim_end_matches(|symbol: char| symbol.is_ascii_digit()), name.len(), name)
}

impl NameRanks {
    /// The rank of each name, counted from 0.
    pub fn of(&mut self, names: &[&str], tips: usize) -> Result<Vec<u32>, SampleError> {
        // A format without names gives none at all.
        if let Some(tip) =
            names.iter().position(|name| name.is_empty()).or(names.is_empty().then_some(0))
        {
            return Err(SampleError::MissingName(tip + 1));
        }
        if names.len() != tips {
            return Err(SampleError::NameCount { tips, names: names.len() });
        }
        if let Some(ranks) = self.of_known(names) {
            return Ok(ranks);
        }
        let mut sorted = names.to_vec();
        sorted.sort_by_cached_key(|&name| sort_key(name));
        if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(SampleError::DuplicateName(pair[0].to_owned()));
        }
        self.sorted = sorted.into_iter().map(str::to_owned).collect();
        self.ranks = self.sorted.iter().cloned().zip(0..).collect();
        Ok(names.iter().map(|&name| self.ranks[name]).collect())
    }

    /// `None` unless the names are the last tree's, each once.
    fn of_known(&self, names: &[&str]) -> Option<Vec<u32>> {
        let mut is_used = vec![false; self.sorted.len()];
        let rank = |&name: &&str| {
            let rank = *self.ranks.get(name)?;
            (!std::mem::replace(&mut is_used[rank as usize], true)).then_some(rank)
        };
        (names.len() == self.sorted.len()).then(|| names.iter().map(rank).collect())?
    }
}
