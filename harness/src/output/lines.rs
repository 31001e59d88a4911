//! Objects other than binary trees, a line each.

use std::io::{self, Write};

/// A line of items with spaces between them, or `-` if there are none.
fn line<T, W: Write>(
    items: &[T],
    out: &mut W,
    mut write: impl FnMut(&T, &mut W) -> io::Result<()>,
) -> io::Result<()> {
    let Some((first, rest)) = items.split_first() else { return out.write_all(b"-\n") };
    write(first, out)?;
    rest.iter().try_for_each(|item| out.write_all(b" ").and_then(|()| write(item, out)))?;
    out.write_all(b"\n")
}

fn number(number: impl itoa::Integer, out: &mut impl Write) -> io::Result<()> {
    out.write_all(itoa::Buffer::new().format(number).as_bytes())
}

/// `3 0 1`
pub fn numbers(numbers: &[impl itoa::Integer], out: &mut impl Write) -> io::Result<()> {
    line(numbers, out, |&value, out| number(value, out))
}

/// `1-2 2-3`
pub fn edges(edges: &[(u32, u32)], out: &mut impl Write) -> io::Result<()> {
    line(edges, out, |&(a, b), out| {
        number(a, out)?;
        out.write_all(b"-")?;
        number(b, out)
    })
}

/// An undirected tree for Graphviz, which keeps each vertex's edges in their order.
pub fn dot(edges: &[(u32, u32)], out: &mut impl Write) -> io::Result<()> {
    write!(out, "graph {{ ordering=out; node [shape=circle]; 1;")?;
    edges.iter().try_for_each(|(a, b)| write!(out, " {a} -- {b};"))?;
    writeln!(out, " }}")
}
