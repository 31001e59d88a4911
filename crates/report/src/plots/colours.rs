//! One colour for each algorithm, in every plot. Most are Paul Tol's "muted" scheme, which is safe
//! for colour-blind readers; every plot also names its series.

use plotters::style::RGBColor;

const COLOURS: [(&str, u32); 13] = [
    ("arnold-sleep", 0x332288),
    ("martin-orr", 0x117733),
    ("atkinson-sack", 0xcc6677),
    ("johnsen", 0x999933),
    ("korsh", 0x88ccee),
    ("remy", 0xaa4499),
    ("johnsen-linear", 0xddcc77),
    ("knuth-r", 0x44aa99),
    ("knuth-w", 0x882255),
    ("bacher-bodini-jacquot", 0x0077bb),
    ("bitwise", 0x000000),
    ("floor", 0x999999),
    ("alonso-schott", 0xee7733),
];

/// For any other name, chosen by the name alone.
const OTHERS: [u32; 4] = [0xee3377, 0xcc3311, 0x663333, 0x225555];

/// For the parts of a bar: from his "light" scheme, on which dark type can be read, and one strong
/// colour for the last, which is thin.
pub const PARTS: [RGBColor; 6] = [
    RGBColor(0xdd, 0xdd, 0xdd),
    RGBColor(0xee, 0x88, 0x66),
    RGBColor(0xee, 0xdd, 0x88),
    RGBColor(0x77, 0xaa, 0xdd),
    RGBColor(0x44, 0xbb, 0x99),
    RGBColor(0x88, 0x22, 0x55),
];

pub fn colour(name: &str) -> RGBColor {
    let other = OTHERS[name.bytes().map(usize::from).sum::<usize>() % OTHERS.len()];
    let [_, red, green, blue] = COLOURS
        .iter()
        .find(|(known, _)| *known == name)
        .map_or(other, |&(_, colour)| colour)
        .to_be_bytes();
    RGBColor(red, green, blue)
}
