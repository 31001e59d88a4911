//! Tuned kernel: exactly the outputs of `Pcg64Mcg`, 32 at a time.
//!
//! One step multiplies the 128-bit state by a constant, so the next 32 states are the present one
//! times that constant's powers, and none waits for another. AVX-512 IFMA multiplies 52-bit digits
//! in eight lanes. The safe twin is `rand_pcg` itself; the tests of the sources compare the two.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use rand_pcg::Pcg64Mcg;

use crate::kernel::{Kernel, Level};

const MULTIPLIER: u128 = 0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645;

const VECTORS: usize = 4;
const STRIDE: usize = 8 * VECTORS;

/// The three digits, lowest first. IFMA ignores the bits above a digit.
const fn digits(number: u128) -> [u64; 3] {
    [number as u64, (number >> 52) as u64, (number >> 104) as u64]
}

/// The multiplier to the powers 1 to 32, by vector, digit and lane.
const POWERS: [[[u64; 8]; 3]; VECTORS] = {
    let mut powers = [[[0; 8]; 3]; VECTORS];
    let mut at = 0;
    while at < 3 * STRIDE {
        let (step, digit) = (at / 3, at % 3);
        powers[step / 8][digit][step % 8] = digits(MULTIPLIER.wrapping_pow(step as u32 + 1))[digit];
        at += 1;
    }
    powers
};

/// Fills as much of `bytes` as suits this processor, and returns the rest.
#[inline]
pub fn fill_most<'a>(pcg: &mut Pcg64Mcg, bytes: &'a mut [u8]) -> &'a mut [u8] {
    if bytes.len() < 8 * STRIDE || Kernel::chosen().level() != Level::Avx512 {
        return bytes;
    }
    let (strides, rest) = bytes.as_chunks_mut();
    // SAFETY: a `Kernel` of this level exists only if the processor has these features.
    *pcg = Pcg64Mcg::new(unsafe { fill(pcg.state(), strides) });
    rest
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn fill(mut state: u128, strides: &mut [[u8; 8 * STRIDE]]) -> u128 {
    // SAFETY: the types have one size, and every bit pattern is valid in both.
    let powers: [[__m512i; 3]; VECTORS] = unsafe { std::mem::transmute(POWERS) };
    let zero = _mm512_setzero_si512();
    for stride in strides {
        let [s0, s1, s2] = digits(state).map(|digit| _mm512_set1_epi64(digit as i64));
        for (out, [m0, m1, m2]) in stride.as_chunks_mut::<64>().0.iter_mut().zip(powers) {
            let (low, high) = (
                |sum, a, b| _mm512_madd52lo_epu64(sum, a, b),
                |sum, a, b| _mm512_madd52hi_epu64(sum, a, b),
            );
            let d0 = low(zero, s0, m0);
            let d1 = low(low(high(zero, s0, m0), s0, m1), s1, m0);
            let d2 = low(low(low(high(high(zero, s0, m1), s1, m0), s0, m2), s1, m1), s2, m0);
            // The sum carries what d1 has beyond its 52 bits into d2.
            let upper = _mm512_add_epi64(_mm512_srli_epi64::<12>(d1), _mm512_slli_epi64::<40>(d2));
            let folded = _mm512_xor_si512(upper, _mm512_or_si512(d0, _mm512_slli_epi64::<52>(d1)));
            let output = _mm512_rorv_epi64(folded, _mm512_srli_epi64::<58>(upper));
            // SAFETY: `out` is 64 bytes long, and this store needs no alignment.
            unsafe { _mm512_storeu_si512(out.as_mut_ptr().cast(), output) };
        }
        state = state.wrapping_mul(const { MULTIPLIER.wrapping_pow(STRIDE as u32) });
    }
    state
}
