//! The tuned kernels, and the choice among them.
//!
//! Calling code that was compiled for other instructions than the program's is `unsafe`, as are
//! vector loads and stores. All such code is in this module. Each kernel has a portable twin, which
//! the tests of `ring`, `builder` and `text` compare it with.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod links;
#[cfg(target_arch = "x86_64")]
mod x86_64;

use rantree_core::kernel::Kernel;
use rantree_core::{PackedWord, Source, Tree};

use crate::builder::Builder;
use crate::ring::Ring;
use crate::sums::{self, Lowest};
use crate::text::portable_spell;
#[cfg(target_arch = "x86_64")]
use rantree_core::kernel::Level::{Avx2, Avx512};

#[inline]
pub fn draw(kernel: Kernel, ring: &mut Ring, source: &mut impl Source, word: &mut [u64]) {
    match kernel.level() {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a `Kernel` of this level exists only if the processor has its features.
        Avx512 => unsafe { x86_64::draw_avx512(ring, source, word) },
        #[cfg(target_arch = "x86_64")]
        // SAFETY: as above.
        Avx2 => unsafe { x86_64::draw_avx2(ring, source, word) },
        _ => draw_portable(ring, source, word),
    }
}

/// Kept out of line, like the others, so that the path for small words stays small.
#[inline(never)]
fn draw_portable(ring: &mut Ring, source: &mut impl Source, word: &mut [u64]) {
    ring.draw(source, word, sums::ones, Lowest::of);
}

pub fn build(kernel: Kernel, builder: &mut Builder, word: &PackedWord, tree: &mut Tree) {
    match kernel.level() {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a `Kernel` of this level exists only if the processor has its features.
        Avx512 if word.nodes() >= links::MIN_NODES => unsafe {
            links::build(&mut builder.kept, word, tree)
        },
        #[cfg(target_arch = "x86_64")]
        // SAFETY: as above; the level of AVX-512 includes that of AVX2.
        Avx2 | Avx512 => unsafe { x86_64::build_avx2(builder, word, tree) },
        _ => builder.build(word, tree),
    }
}

#[inline]
pub fn spell(kernel: Kernel, bytes: &[[u8; 8]; 256], limbs: &[u64], text: &mut Vec<u8>) {
    match kernel.level() {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a `Kernel` of this level exists only if the processor has its features.
        Avx512 => unsafe { x86_64::spell_avx512([bytes[0][0], bytes[1][0]], limbs, text) },
        _ => portable_spell(bytes, limbs, text),
    }
}
