//! The kernels for AVX2 and AVX-512.

use std::arch::x86_64::*;
use std::mem::transmute;

use rantree_core::{PackedWord, Source, Tree};

use crate::builder::Builder;
use crate::ring::{BLOCK, Ring, low_of};

/// For each nibble, its lowest running sum and its sum, as often as the widest vector needs them.
const NIBBLES: [[i8; 64]; 2] = {
    let mut tables = [[0; 64]; 2];
    let mut at = 0;
    while at < 64 {
        let nibble = at as u8 % 16;
        tables[0][at] = low_of(nibble, 4);
        tables[1][at] = 2 * nibble.count_ones() as i8 - 4;
        at += 1;
    }
    tables
};

/// The lowest running sum of each limb of a vector, in the limb's first byte. Nibbles are looked
/// up, and then neighbours are joined four times: low = min(low₁, sum₁ + low₂), sum = sum₁ + sum₂.
macro_rules! lows {
    ($limbs:expr, $tables:expr, $look_up:ident, $and:ident, $splat:ident, $add:ident, $min:ident, $shift:ident) => {{
        let [low_table, sum_table] = $tables;
        let nibbles = |bits| {
            let nibbles = $and(bits, $splat(15));
            ($look_up(low_table, nibbles), $look_up(sum_table, nibbles))
        };
        let join = |first: (_, _), second: (_, _)| {
            ($min(first.0, $add(first.1, second.0)), $add(first.1, second.1))
        };
        let bytes = join(nibbles($limbs), nibbles($shift::<4>($limbs)));
        let pairs = join(bytes, ($shift::<8>(bytes.0), $shift::<8>(bytes.1)));
        let fours = join(pairs, ($shift::<16>(pairs.0), $shift::<16>(pairs.1)));
        join(fours, ($shift::<32>(fours.0), $shift::<32>(fours.1))).0
    }};
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512vpopcntdq")]
pub fn draw_avx512(ring: &mut Ring, source: &mut impl Source, word: &mut [u64]) {
    ring.draw(source, word, |block| {
        // SAFETY: each pair of types has one size, and every bit pattern is valid in both.
        let (limbs, tables) = unsafe {
            (
                transmute::<[u64; BLOCK], __m512i>(*block),
                transmute::<[[i8; 64]; 2], [__m512i; 2]>(NIBBLES),
            )
        };
        let lows = lows!(
            limbs,
            tables,
            _mm512_shuffle_epi8,
            _mm512_and_si512,
            _mm512_set1_epi8,
            _mm512_add_epi8,
            _mm512_min_epi8,
            _mm512_srli_epi64
        );
        // SAFETY: as above.
        unsafe { transmute::<__m512i, [i64; BLOCK]>(lows) }.map(|low| i64::from(low as i8))
    });
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub fn draw_avx2(ring: &mut Ring, source: &mut impl Source, word: &mut [u64]) {
    ring.draw(source, word, |block| {
        // SAFETY: each pair of types has one size, and every bit pattern is valid in both.
        let ([front, back], [low_table, _, sum_table, _]) = unsafe {
            (
                transmute::<[u64; BLOCK], [__m256i; 2]>(*block),
                transmute::<[[i8; 64]; 2], [__m256i; 4]>(NIBBLES),
            )
        };
        let lows = |limbs| {
            lows!(
                limbs,
                [low_table, sum_table],
                _mm256_shuffle_epi8,
                _mm256_and_si256,
                _mm256_set1_epi8,
                _mm256_add_epi8,
                _mm256_min_epi8,
                _mm256_srli_epi64
            )
        };
        // SAFETY: as above.
        unsafe { transmute::<[__m256i; 2], [i64; BLOCK]>([lows(front), lows(back)]) }
            .map(|low| i64::from(low as i8))
    });
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub fn build_avx2(builder: &mut Builder, word: &PackedWord, tree: &mut Tree) {
    builder.build(word, tree);
}

/// A limb is the very mask that picks one of two characters in each of 64 lanes.
#[target_feature(enable = "avx512f,avx512bw")]
pub fn spell_avx512([closer, opener]: [u8; 2], limbs: &[u64], text: &mut Vec<u8>) {
    let (closers, openers) = (_mm512_set1_epi8(closer as i8), _mm512_set1_epi8(opener as i8));
    text.reserve(64 * limbs.len());
    for &limb in limbs {
        // SAFETY: the types have one size, and every bit pattern is valid in both.
        text.extend_from_slice(&unsafe {
            transmute::<__m512i, [u8; 64]>(_mm512_mask_blend_epi8(limb, closers, openers))
        });
    }
}
