//! From the text of a parenthesis word to its packed word and its tree, eight symbols at a time.

use rantree_bitwise::Bitwise;
use rantree_core::{Generator, MAX_NODES, Node, PackedWord, Tree, Unmetered};

use crate::text::{Error, Memory};

/// For eight symbols, with a set bit for `(`: how many brackets must be open before them, and how
/// many more are open after them.
static STEPS: [(i8, i8); 256] = {
    let (mut steps, mut at) = ([(0, 0); 256], 0);
    while at < 256 * 8 {
        let (needed, change) = &mut steps[at / 8];
        *change += if (at / 8) >> (at % 8) & 1 == 1 { 1 } else { -1 };
        *needed = if -*change > *needed { -*change } else { *needed };
        at += 1;
    }
    steps
};

const ONES: u64 = 0x0101_0101_0101_0101;

/// Packs `text` into `word` if it is a balanced word of parentheses, and returns about the most
/// brackets that are open at once. Otherwise `word` holds no tree.
#[inline]
pub fn pack(text: &[u8], word: &mut PackedWord) -> Option<usize> {
    if text.len() % 2 == 1 || text.len() / 2 > MAX_NODES {
        return None;
    }
    let limbs = word.overwrite(text.len() / 2);
    limbs[text.len() / 64] = 0;
    let (mut open, mut most, mut is_wrong) = (0_i64, 0, false);
    for (limb, symbols) in limbs.iter_mut().zip(text.chunks(64)) {
        let (eights, rest) = symbols.as_chunks();
        // Pairs after the last symbols change nothing.
        let padded = |rest: &[u8]| {
            rest.iter()
                .rfold(u64::from_le_bytes(*b"()()()()"), |all, &last| all << 8 | u64::from(last))
        };
        let mut bits = 0;
        let mut take = |at: usize, eight: u64| {
            // The two parentheses differ in their lowest bit.
            let byte = (!eight & ONES).wrapping_mul(0x0102_0408_1020_4080) >> 56;
            let (needed, change) = STEPS[byte as usize];
            is_wrong |= (eight | ONES != ONES * u64::from(b')')) | (open < i64::from(needed));
            (open, bits) = (open + i64::from(change), bits | byte << (8 * at));
        };
        eights.iter().enumerate().for_each(|(at, &eight)| take(at, u64::from_le_bytes(eight)));
        if !rest.is_empty() {
            take(eights.len(), padded(rest));
        }
        if is_wrong {
            return None;
        }
        (*limb, most) = (bits & u64::MAX >> (64 - symbols.len()), most.max(open));
    }
    (open == 0).then_some(most as usize)
}

/// Builds trees with the builder of the fast sampler.
#[derive(Default)]
pub struct Linker {
    word: PackedWord,
    builder: Option<Bitwise>,
}

impl Linker {
    /// Makes `tree` that of `text`; `false` if that is no balanced word of parentheses.
    pub fn link(&mut self, text: &[u8], tree: &mut Tree, memory: &Memory) -> Result<bool, Error> {
        let n = text.len() / 2;
        // A long text in another format is not worth the room for its word.
        if n > 1 << 16 && text[..256].iter().any(|byte| !b"()".contains(byte)) {
            return Ok(false);
        }
        memory.check(n / 32, 2 * size_of::<u64>())?;
        let Some(levels) = pack(text, &mut self.word) else { return Ok(false) };
        // A growing array may double, and a new one is no larger than it must be.
        if n > tree.len().max(1 << 16) {
            *tree = Tree::new();
        }
        // The builder keeps a link for each level, in an array that may double too.
        memory.check(if n > tree.len() { n + levels } else { levels }, size_of::<Node>())?;
        let new = || Bitwise::new(0).expect("it builds trees of any size");
        self.builder.get_or_insert_with(new).build(&self.word, tree, &mut Unmetered);
        Ok(true)
    }
}
