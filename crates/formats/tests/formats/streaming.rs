//! Reading takes no more input and no more memory than it must.

use std::io::{self, ErrorKind};

use super::*;

/// What follows the lines that someone has typed so far.
struct NotYet;

impl Read for NotYet {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(ErrorKind::WouldBlock.into())
    }
}

fn first(typed: &str, options: ReadOptions) -> Result<String, ReadError> {
    let lines = typed.split_inclusive('\n');
    let input = lines.fold(Box::new(io::empty()) as Box<dyn Read>, |all, line| {
        Box::new(all.chain(line.as_bytes()))
    });
    Ok(Reader::with_options(input.chain(NotYet), options)?.next().unwrap()?.to_string())
}

#[test]
fn a_typed_tree_is_answered_on_enter() {
    let typing = || ReadOptions::new().interactive(true);
    for line in [
        "(())\n",
        "[2, 1]\n",
        "((a,b),c);\n",
        "((a,\nb),c);\n",
        "((1,2),3)\n",
        "da\n",
        "tree\n'(())'\n",
    ] {
        assert_eq!(first(line, typing()).unwrap(), "(())", "{line}");
    }
    assert_eq!(first("-\n", typing()).unwrap(), "");
    for line in ["(()\n", "0 1 1\n", "(a,b,c);\n", "[1,null,null,2]\n"] {
        assert!(!matches!(first(line, typing()), Ok(_) | Err(ReadError::Io(_))), "{line}");
    }
}

#[test]
fn a_pipe_is_waited_for_only_if_the_format_is_ambiguous() {
    for line in ["(())\n", "((a,b),c);\n", "[[., .], .]\n"] {
        assert_eq!(first(line, ReadOptions::new()).unwrap(), "(())");
    }
    assert_eq!(first("[1,null,2,3]\n", ReadOptions::new()).unwrap(), "()(())");
    assert!(matches!(first("[2, 1]\n", ReadOptions::new()), Err(ReadError::Io(_))));
}

#[test]
fn a_long_file_is_read_in_little_memory_and_keeps_its_lines() {
    let small = ReadOptions::new().memory_limit(1 << 20);
    for (head, row, bad, place) in [
        ("", "(())\r\n", "é)", "line 200001, column 1:"),
        ("", "(é,b);", "(a,);)", "line 1, column 1200006:"),
        ("[", "'(())', ", "'())']", "line 1, column 1600005:"),
        (
            "#NEXUS\nbegin data; matrix\n",
            "a ACGT\r",
            "; end; begin trees; tree a=(a);",
            "line 200003, column 30:",
        ),
    ] {
        let file = [head, &row.repeat(200_000), bad].concat();
        // A list on one line is detected only once that line has been read.
        let options = if head == "[" { ReadOptions::new() } else { small.clone() };
        let error =
            Reader::with_options(file.as_bytes(), options).unwrap().find_map(Result::err).unwrap();
        assert!(error.to_string().starts_with(place), "{error}");
    }
}

#[test]
fn a_tree_past_the_memory_limit_is_an_error() {
    let [tree] = &sample(100_000, 1, 1)[..] else { unreachable!() };
    for format in two_way().filter(|&format| format != Format::Heap) {
        let text = format.render(tree).unwrap();
        let within = |bytes| {
            trees_of(text.as_bytes(), &ReadOptions::new().format(Some(format)).memory_limit(bytes))
        };
        assert!(matches!(within(700_000), Err(ReadError::OutOfMemory { line: 1 })), "{format}");
        assert!(within(20_000_000).is_ok(), "{format}");
    }
}
