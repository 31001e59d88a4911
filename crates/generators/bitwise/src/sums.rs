//! Running sums over bits, where a one counts +1 and a zero −1. These are the portable twins of
//! the kernels.

/// The limbs of a block, which is as wide as the widest vector and as a cache line.
pub const BLOCK: usize = 8;

/// The blocks whose ones are counted together.
pub const GROUP: usize = 4;

pub type Block = [u64; BLOCK];

/// The lowest running sum over the first `bits` bits, counting its start at 0.
pub const fn low_of(byte: u8, bits: u32) -> i8 {
    let (mut sum, mut low, mut bit) = (0, 0, 0);
    while bit < bits {
        sum += if byte >> bit & 1 == 1 { 1 } else { -1 };
        low = if sum < low { sum } else { low };
        bit += 1;
    }
    low
}

/// For each byte, its lowest running sum and its number of ones. Not every processor counts bits.
pub static BYTES: [(i8, u8); 256] = {
    let mut bytes = [(0, 0); 256];
    let mut byte = 0;
    while byte < 256 {
        bytes[byte] = (low_of(byte as u8, 8), byte.count_ones() as u8);
        byte += 1;
    }
    bytes
};

/// The ones in each block.
#[inline(always)]
pub fn ones(group: &[Block; GROUP]) -> [u16; GROUP] {
    let mut ones = [0; GROUP];
    for (ones, block) in ones.iter_mut().zip(group) {
        *ones = block.iter().map(|limb| limb.count_ones()).sum::<u32>() as u16;
    }
    ones
}

/// Where a block's running sum first has its minimum, packed so that lower and earlier is less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lowest(pub i64);

impl Lowest {
    #[inline(always)]
    pub const fn new(sum: i64, limb: usize, depth: i64) -> Self {
        Self(sum << 16 | (limb as i64) << 8 | depth)
    }

    /// The minimum, counting the block's start at 0.
    #[inline(always)]
    pub fn sum(self) -> i64 {
        self.0 >> 16
    }

    /// The limb that has it.
    #[inline(always)]
    pub fn limb(self) -> usize {
        usize::from((self.0 >> 8) as u8)
    }

    /// How far it lies below that limb's start.
    #[inline(always)]
    pub fn depth(self) -> i64 {
        self.0 & 0xff
    }

    /// From the lowest running sum within each limb.
    #[inline(always)]
    pub fn of_limbs(block: &Block, lows: [i64; BLOCK]) -> Self {
        let (mut sum, mut lowest) = (0, Self(i64::MAX));
        for (at, (limb, low)) in block.iter().zip(lows).enumerate() {
            lowest = lowest.min(Self::new(sum + low, at, -low));
            sum += 2 * i64::from(limb.count_ones()) - 64;
        }
        lowest
    }

    #[inline(always)]
    pub fn of(block: &Block) -> Self {
        let mut lows = [0; BLOCK];
        for (low, &limb) in lows.iter_mut().zip(block) {
            *low = low_of_limb(limb);
        }
        Self::of_limbs(block, lows)
    }
}

/// The lowest running sum within a limb, counting its start at 0.
#[inline(always)]
pub fn low_of_limb(limb: u64) -> i64 {
    let mut low = 0;
    for byte in limb.to_be_bytes() {
        let (own_low, ones) = BYTES[usize::from(byte)];
        low = i64::from(own_low).min(2 * i64::from(ones) - 8 + low);
    }
    low
}

/// The bits up to and including the one where a limb's running sum first sinks to −`depth` < 0.
#[inline(always)]
pub fn bits_to_sink(limb: u64, depth: i64) -> usize {
    /// For each byte, the same for the depths 1 to 8.
    static WITHIN_BYTE: [[u8; 8]; 256] = {
        let mut table = [[0; 8]; 256];
        let mut at = 0;
        while at < 256 * 8 {
            let (byte, bits) = (at / 8, 8 - at % 8);
            let low = low_of(byte as u8, bits as u32);
            if low < 0 {
                table[byte][-low as usize - 1] = bits as u8;
            }
            at += 1;
        }
        table
    };
    // Each candidate is a byte's position above the depth still to go, and the first that sinks wins.
    let (mut to_go, mut first) = (depth, i64::MAX);
    for (at, byte) in (0..).zip(limb.to_le_bytes()) {
        let (low, ones) = BYTES[usize::from(byte)];
        first = first.min(std::hint::select_unpredictable(
            to_go + i64::from(low) <= 0,
            at << 8 | (to_go - 1) & 7,
            i64::MAX,
        ));
        to_go += 2 * i64::from(ones) - 8;
    }
    let start = 8 * (first >> 8 & 7) as usize;
    start + usize::from(WITHIN_BYTE[usize::from((limb >> start) as u8)][first as usize % 8])
}
