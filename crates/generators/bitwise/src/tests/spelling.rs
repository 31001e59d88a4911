use rantree_core::kernel::Kernel;
use rantree_core::{Pcg, Sampler};

use crate::sampler::Bitwise;
use crate::text::{Alphabet, Speller};

#[test]
fn every_kernel_spells_symbol_by_symbol() {
    for (n, kernel) in (0..100)
        .chain([65_535, 65_536, 200_000])
        .flat_map(|n| Kernel::available().map(move |kernel| (n, kernel)))
    {
        let mut sampler = Sampler::<Bitwise>::new(n).unwrap();
        let word = sampler.generate(&mut Pcg::new(1));
        let speller = Speller::new(Alphabet::Parens).with_kernel(kernel);
        let mut text = Vec::new();
        speller.write(word, &mut text).unwrap();
        speller.append(word, &mut text);
        assert!(
            text == word
                .symbols()
                .map(|opens| if opens { b'(' } else { b')' })
                .collect::<Vec<_>>()
                .repeat(2),
            "n = {n}"
        );
    }
}
