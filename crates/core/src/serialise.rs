//! A tree for serde: its parentheses as one string, which is flat however deep the tree is.

use std::fmt;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::tree::Tree;

/// With the feature `serde`: writes the parentheses as a string.
impl Serialize for Tree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.to_string())
    }
}

struct Parens;

impl Visitor<'_> for Parens {
    type Value = Tree;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a tree as a string of balanced parentheses")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Tree, E> {
        text.parse().map_err(E::custom)
    }
}

/// With the feature `serde`: reads a string of parentheses, and refuses one that is no tree.
impl<'de> Deserialize<'de> for Tree {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // Some formats, such as CBOR, can lend only a short string.
        deserializer.deserialize_string(Parens)
    }
}
