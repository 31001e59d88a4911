//! NEXUS: blocks of commands, each up to a semicolon. This finds the Newick trees among them.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::description::{Description, Evidence, named};
use crate::parsing::Error;
use crate::parsing::names::unquoted;
use crate::parsing::text::{Input, Next, comment_end, is_among, skip, skip_blanks};

pub const NEXUS: Description = Description {
    parse: Some(|_, _| Err(Error::new(0, "not read one tree at a time"))),
    evidence: |_, _| Evidence::Sure,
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
    /// Part of a `translate` command.
    Translation,
}

#[derive(Clone, Debug, Default)]
pub struct Nexus {
    expected: Expected,
    in_trees_block: bool,
    has_trees: bool,
    /// The names that the block's trees abbreviate, and the abbreviation last read.
    pub translation: HashMap<String, String>,
    key: Option<String>,
}

const MARKS: &[u8] = b";=(,*";
const KEYWORDS: [&str; 8] =
    ["#nexus", "begin", "trees", "tree", "utree", "translate", "end", "endblock"];

/// The token at `at` and its end, if that is in the buffer.
fn token(input: Input<'_>, at: usize) -> Option<(Cow<'_, [u8]>, usize)> {
    let text = input.text;
    let end = match text[at] {
        b'[' => comment_end(text, at)?,
        b'\'' => {
            let mut end = at;
            // A doubled quote stands for itself.
            while text.get(end) == Some(&b'\'') {
                end += memchr::memchr(b'\'', &text[end + 1..])? + 2;
            }
            Some(end).filter(|&end| input.ended || end < text.len())?
        }
        first if MARKS.contains(&first) => at + 1,
        _ => return word(input, at),
    };
    Some((text[at..end].into(), end))
}

/// A word without the comments inside it, as in `tr[x]ees`. One after a keyword may stand for a
/// space, as in `tree[x]name`.
fn word(Input { text, ended }: Input<'_>, at: usize) -> Option<(Cow<'_, [u8]>, usize)> {
    let in_word = |byte: u8| !(byte <= b' ' || byte == b'[' || MARKS.contains(&byte));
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
            let (token, end) = match token(input, at) {
                Some(found) => found,
                None if input.ended => {
                    return Err(Error::new(at, format!("this {} is never closed", first as char)));
                }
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
                    self.translation.clear();
                    Command
                }
                (TreeName, b'=') => {
                    (self.expected, self.has_trees) = (Command, true);
                    return Ok(Next::Content(end));
                }
                (TreeName, b';') => return Err(Error::unexpected(text, at, "= and a tree")),
                (TreeName, _) => TreeName,
                (Command | Argument { .. } | Translation, b';') => Command,
                (Command, _) if self.in_trees_block && is(&["translate"]) => {
                    self.key = None;
                    Translation
                }
                (Translation, b'=') => Argument { assigned: true },
                (Translation, _) => {
                    match self.key.take() {
                        _ if first == b',' => {}
                        Some(key) => drop(self.translation.insert(key, unquoted(&token))),
                        None => self.key = Some(unquoted(&token)),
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
