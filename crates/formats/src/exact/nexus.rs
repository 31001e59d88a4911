//! NEXUS: blocks of commands, each up to a semicolon. This finds the Newick trees among them.

use std::borrow::Cow;
use std::collections::HashMap;

use super::description::{Description, named};
use crate::text::{Error, Input, Next, comment_end, is_among, name_of, skip, skip_blanks};

pub const NEXUS: Description = Description {
    parse: Some(|_, _| Err(Error::new(0, "not read one tree at a time"))),
    ..named("nexus", "the Newick trees in the trees blocks of a NEXUS file")
};

/// What the next token is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Expected {
    /// `#NEXUS` or `begin`.
    #[default]
    Start,
    /// `begin`, or stray text between blocks.
    Block,
    BlockName,
    Command,
    /// Part of a command that holds no tree, before or after an equals sign.
    Argument {
        assigned: bool,
    },
    TreeName,
    /// Part of a `translate` command, or of `taxlabels`.
    Translation,
    Taxon,
}

#[derive(Clone, Debug, Default)]
pub struct Nexus {
    expected: Expected,
    in_trees_block: bool,
    has_trees: bool,
    /// The names that the block's trees abbreviate, and the abbreviation last read.
    translation: Aliases,
    key: Option<String>,
    /// The taxa by their numbers and names, and how many there are.
    taxa: Aliases,
    taxon_count: usize,
    /// The lists of taxa since the last tree. Of several, any may be the one that numbers refer to.
    new_taxon_lists: usize,
}

/// Names by their keys, which may be written in any letter case.
#[derive(Clone, Debug, Default)]
struct Aliases(HashMap<String, String>);

impl Aliases {
    fn insert(&mut self, key: String, name: String) {
        self.0.entry(key.to_lowercase()).or_insert_with(|| name.clone());
        self.0.insert(key, name);
    }

    fn get(&self, key: &str) -> Option<&String> {
        self.0.get(key).or_else(|| self.0.get(&key.to_lowercase()))
    }
}

const KEYWORDS: [&str; 8] =
    ["#nexus", "begin", "trees", "tree", "utree", "translate", "end", "endblock"];

/// The token at `at` and its end, if that is in the buffer. A name may be in double quotes, and may
/// have marks in it, as `HLA-A*01` does.
fn token(input: Input<'_>, at: usize, is_name: bool) -> Option<(Cow<'_, [u8]>, usize)> {
    let (text, marks) = (input.text, if is_name { &b";,"[..] } else { b";,=(*" });
    let end = match text[at] {
        b'[' => comment_end(text, at)?,
        quote @ (b'\'' | b'"') if is_name || quote == b'\'' => {
            let mut end = at;
            // A doubled quote stands for itself.
            while text.get(end) == Some(&quote) {
                end += memchr::memchr(quote, &text[end + 1..])? + 2;
            }
            Some(end).filter(|&end| input.ended || end < text.len())?
        }
        first if marks.contains(&first) => at + 1,
        _ => return word(input, at, marks),
    };
    Some((text[at..end].into(), end))
}

/// A word without the comments inside it, as in `tr[x]ees`. One after a keyword may stand for a
/// space, as in `tree[x]name`.
fn word<'a>(input: Input<'a>, at: usize, marks: &[u8]) -> Option<(Cow<'a, [u8]>, usize)> {
    let Input { text, ended } = input;
    let in_word = |byte: u8| {
        byte.is_ascii_alphanumeric() || byte > b' ' && byte != b'[' && !marks.contains(&byte)
    };
    let first_end = skip(text, at + 1, in_word);
    let (first, mut end) = (&text[at..first_end], first_end);
    let mut word = Cow::from(first);
    while text.get(end) == Some(&b'[') {
        let Some(after) = comment_end(text, end) else { return ended.then_some((word, end)) };
        end = skip(text, after, in_word);
        word.to_mut().extend(&text[after..end]);
    }
    let is_parted = end > first_end && is_among(first, &KEYWORDS) && !is_among(&word, &KEYWORDS);
    (ended || end < text.len()).then_some(if is_parted {
        (first.into(), first_end)
    } else {
        (word, end)
    })
}

impl Nexus {
    /// The name that a tip's `label` stands for, if it is a key or the number of a taxon.
    pub fn full_name(&self, label: &str) -> Option<&String> {
        self.translation.get(label).or_else(|| self.taxa.get(label))
    }

    /// A taxon that is named by a number keeps that name.
    fn add_taxon(&mut self, name: String) {
        self.taxon_count += 1;
        self.taxa.0.entry(self.taxon_count.to_string()).or_insert_with(|| name.clone());
        self.taxa.insert(name.clone(), name);
    }

    /// Skips everything from `at` up to the next tree.
    pub fn next_tree(&mut self, input: Input, mut at: usize) -> Result<Next, Error> {
        use Expected::*;
        let text = input.text;
        if self.expected == Start {
            match input.content(at)? {
                Next::Content(start) => at = start,
                nothing => return Ok(nothing),
            }
        }
        loop {
            at = skip_blanks(text, at);
            let Some(&first) = text.get(at) else { break };
            let (token, end) = match token(input, at, matches!(self.expected, Translation | Taxon))
            {
                Some(found) => found,
                None if input.ended => return Err(Error::never_closed(text, at)),
                None => break,
            };
            let is = |words: &[&str]| is_among(&token, words);
            self.expected = match (self.expected, first) {
                (expected, b'[') => expected,
                (Start | Block | Command, _) if is(&["#nexus"]) => Block,
                (Start | Block | Command, _) if is(&["begin"]) => BlockName,
                (Start, _) => return Err(Error::unexpected(text, at, "#NEXUS")),
                (Block, b'(') if self.in_trees_block => {
                    return Err(Error::new(at, "a tree outside a trees block"));
                }
                (Block, _) => Block,
                (BlockName, _) => {
                    self.in_trees_block = is(&["trees"]);
                    self.translation.0.clear();
                    Command
                }
                (TreeName, b'=') => {
                    if std::mem::take(&mut self.new_taxon_lists) > 1 {
                        self.taxa.0.clear();
                    }
                    (self.expected, self.has_trees) = (Command, true);
                    return Ok(Next::Content(end));
                }
                (TreeName, b';') => return Err(Error::unexpected(text, at, "= and a tree")),
                (TreeName, _) => TreeName,
                (Command | Argument { .. } | Translation | Taxon, b';') => Command,
                (Command, _) if self.in_trees_block && is(&["translate"]) => {
                    self.key = None;
                    Translation
                }
                (Command, _) if is(&["taxlabels"]) => {
                    (self.taxa, self.taxon_count) = Default::default();
                    self.new_taxon_lists += 1;
                    Taxon
                }
                (Taxon, b',') => Taxon,
                (Taxon, _) => {
                    self.add_taxon(name_of(&token));
                    Taxon
                }
                // Its semicolon is missing.
                (Translation, _) if self.key.is_none() && is(&["tree", "utree"]) => {
                    Argument { assigned: true }
                }
                (Translation, _) => {
                    match self.key.take() {
                        _ if first == b',' => {}
                        Some(key) => self.translation.insert(key, name_of(&token)),
                        None => self.key = Some(name_of(&token)),
                    }
                    Translation
                }
                (Command, _) if is(&["end", "endblock"]) => Block,
                (Command, _) if self.in_trees_block && is(&["tree", "utree"]) => TreeName,
                (Command | Argument { assigned: true }, b'(') if self.in_trees_block => {
                    let cause = "a tree outside a tree command; is a semicolon missing before it?";
                    return Err(Error::new(at, cause));
                }
                (Command, _) => Argument { assigned: false },
                (Argument { assigned }, _) => Argument { assigned: assigned || first == b'=' },
            };
            at = end;
        }
        match self.expected {
            _ if !input.ended => Ok(Next::Nothing(at)),
            TreeName => Err(Error::unexpected(text, at, "= and a tree")),
            _ if !self.has_trees => {
                Err(Error::new(at, "the file ends with no tree in a trees block"))
            }
            _ => Ok(Next::Nothing(at)),
        }
    }
}
