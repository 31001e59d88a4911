//! The rows that commands write and the report reads. Their fields are the CSV columns, which are
//! a contract: add to them, but rename and remove none.

use std::fmt;

use rantree::Op;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A finite number, written with six decimals, or with an exponent if that would lose it.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Real(pub f64);

impl Real {
    /// Whether four decimals would show it as zero, though it is not.
    pub fn needs_exponent(self) -> bool {
        self.0 != 0.0 && self.0.abs() < 1e-4
    }
}

impl Serialize for Real {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&if self.needs_exponent() {
            format!("{:.4e}", self.0)
        } else {
            format!("{:.6}", self.0)
        })
    }
}

impl<'de> Deserialize<'de> for Real {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = f64::deserialize(deserializer)?;
        if number.is_finite() {
            Ok(Self(number))
        } else {
            Err(serde::de::Error::custom(format!("{number} is not a finite number")))
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    Generate,
    Build,
}

impl Phase {
    pub const BOTH: [Self; 2] = [Self::Generate, Self::Build];
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// Operations per node in one phase.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OpsRow {
    pub algorithm: String,
    pub phase: Phase,
    pub n: u64,
    pub trees: u64,
    pub loa: Real,
    pub sto: Real,
    pub cmp: Real,
    pub add: Real,
    pub mul: Real,
    pub div: Real,
    pub arr: Real,
    pub ptr: Real,
    pub fun: Real,
    pub rfun: Real,
    pub ran: Real,
    pub oth: Real,
    pub total: Real,
    pub total_unrolled: Real,
    pub weighted: Real,
    pub weighted_unrolled: Real,
    /// The sample standard deviation of `total` over trees; 0 for a single tree.
    pub sd: Real,
}

impl OpsRow {
    /// The counts in the order of [`Op::ALL`].
    pub fn by_kind(&self) -> [f64; Op::COUNT] {
        let Self { loa, sto, cmp, add, mul, div, arr, ptr, fun, rfun, ran, oth, .. } = self;
        [loa, sto, cmp, add, mul, div, arr, ptr, fun, rfun, ran, oth].map(|count| count.0)
    }
}

/// Time per node in one phase: the median and the range of the samples.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BenchRow {
    pub algorithm: String,
    pub phase: Phase,
    pub n: u64,
    /// Trees in each sample.
    pub trees: u64,
    pub ns_per_node: Real,
    pub min: Real,
    pub max: Real,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Pass,
    Fail,
}

impl Verdict {
    pub fn of(passed: bool) -> Self {
        if passed { Self::Pass } else { Self::Fail }
    }
}

/// One test of one sample.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TestRow {
    pub source: String,
    /// Empty for a test that pools several sizes.
    pub n: Option<u64>,
    pub trees: u64,
    pub test: String,
    pub statistic: Real,
    pub df: Option<u64>,
    pub cdf: Option<Real>,
    pub p_value: Option<Real>,
    pub verdict: Verdict,
}
