//! NEXUS: blocks of commands, each up to a semicolon. This finds the Newick trees among them.

use crate::description::{Description, Evidence, named};
use crate::parsing::Error;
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
}

#[derive(Clone, Debug, Default)]
pub struct Nexus {
    expected: Expected,
    in_trees_block: bool,
    has_trees: bool,
}

/// The end of the token at `at`, if that is in the buffer.
fn token_end(Input { text, ended }: Input, at: usize) -> Option<usize> {
    const MARKS: &[u8] = b";=(,*";
    match text[at] {
        b'[' => comment_end(text, at),
        // A doubled quote makes two tokens in a row, which does no harm.
        b'\'' => memchr::memchr(b'\'', &text[at + 1..]).map(|length| at + length + 2),
        first if MARKS.contains(&first) => Some(at + 1),
        _ => {
            let in_word = |byte: u8| !(byte <= b' ' || byte == b'[' || MARKS.contains(&byte));
            Some(skip(text, at + 1, in_word)).filter(|&end| ended || end < text.len())
        }
    }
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
            let end = match token_end(input, at) {
                Some(end) => end,
                None if input.ended => {
                    return Err(Error::new(at, format!("this {} is never closed", first as char)));
                }
                None => break,
            };
            let is = |words: &[&str]| is_among(&text[at..end], words);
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
                    Command
                }
                (TreeName, b'=') => {
                    (self.expected, self.has_trees) = (Command, true);
                    return Ok(Next::Content(end));
                }
                (TreeName, b';') => return Err(Error::unexpected(text, at, "= and a tree")),
                (TreeName, _) => TreeName,
                (Command | Argument { .. }, b';') => Command,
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
