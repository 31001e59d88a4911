//! SageMath's `BinaryTree`.

use super::workshop::Workshop;
use crate::read::error::Fault;
use crate::read::text::skip_blanks;

pub fn parse(text: &[u8], shop: &mut Workshop) -> Result<(), Fault> {
    let Workshop { nesting, memory, .. } = shop;
    nesting.clear();
    let mut at = 0;
    while let Some(byte) = text.get(at) {
        match byte {
            b'[' => nesting.open(at, memory),
            b'.' => nesting.tip(at, memory),
            b',' => nesting.comma(at),
            b']' => nesting.close(at),
            _ => Err(Fault::unexpected(text, at, "a bracket, a dot or a comma")),
        }?;
        at = skip_blanks(text, at + 1);
    }
    shop.finish_nesting(at)
}
