//! The arithmetic that ranking needs, for machine words and big integers alike.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::NumRef;

pub(super) trait Number:
    Integer + NumRef + Clone + From<u64> + Into<BigUint> + TryFrom<BigUint>
{
    /// `self · times / over`, which must be whole. No step exceeds the result or `times · over`.
    fn scaled(&self, times: u64, over: u64) -> Self {
        let (times, over) = (Self::from(times), Self::from(over));
        let (quotient, remainder) = self.div_rem(&over);
        quotient * &times + remainder * times / over
    }
}

impl Number for u64 {}
impl Number for u128 {}
impl Number for BigUint {}
