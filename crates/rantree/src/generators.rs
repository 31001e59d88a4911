//! Every generator of binary trees. Use one through a [`Sampler`](crate::Sampler).
//!
//! ```
//! use rantree::{Pcg, Sampler, generators::Remy};
//!
//! let (mut sampler, mut source) = (Sampler::<Remy>::new(100)?, Pcg::new(1));
//! let leaves: u64 = (0..1000).map(|_| sampler.sample(&mut source).measure().leaves).sum();
//! assert_eq!(leaves / 1000, 25);
//! # Ok::<(), rantree::SizeError>(())
//! ```

/// Exports each generator, and lists it for the commands and the tests.
macro_rules! generators {
    ($($library:ident::$generator:ident,)*) => {
        $(pub use $library::$generator;)*

        /// The array of `$function::<G>()` for each generator `G`.
        #[doc(hidden)]
        #[macro_export]
        macro_rules! for_each_generator {
            ($function:ident) => { [$($function::<$crate::generators::$generator>()),*] };
        }
    };
}

// The thesis's six come first, in its order.
generators! {
    rantree_arnold_sleep::ArnoldSleep,
    rantree_martin_orr::MartinOrr,
    rantree_atkinson_sack::AtkinsonSack,
    rantree_johnsen::Johnsen,
    rantree_korsh::Korsh,
    rantree_remy::Remy,
    rantree_bitwise::Bitwise,
    rantree_knuth::KnuthR,
    rantree_knuth::KnuthW,
    rantree_bacher_bodini_jacquot::BacherBodiniJacquot,
    rantree_johnsen::JohnsenLinear,
    rantree_families::Split,
    rantree_families::Unrank,
    rantree_families::SearchTree,
    rantree_remy::AlonsoSchott,
}
