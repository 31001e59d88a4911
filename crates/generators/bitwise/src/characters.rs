//! The characters of whole limbs.

/// Appends 64 characters for each limb. The safe twin of the kernel.
#[inline]
pub fn spell(bytes: &[[u8; 8]; 256], limbs: &[u64], text: &mut Vec<u8>) {
    text.reserve(64 * limbs.len());
    for limb in limbs {
        text.extend_from_slice(
            limb.to_le_bytes().map(|byte| bytes[usize::from(byte)]).as_flattened(),
        );
    }
}
