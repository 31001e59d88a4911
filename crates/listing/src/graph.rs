//! The trees that label sequences stand for.
//!
//! Vertices are numbered from 1. Each edge leads away from vertex 1 to a new vertex, and the edges
//! at a vertex come in their clockwise order.
//!
//! # Example
//! ```
//! assert_eq!(rantree_listing::graph::spider(&[1, 0, 0]), [(1, 2), (2, 3), (1, 4), (1, 5)]);
//! ```

/// Two vertices, the smaller first.
pub type Edge = (u32, u32);

/// Adds a neighbour to `vertex`, and returns it.
fn sprout(edges: &mut Vec<Edge>, vertex: u32) -> u32 {
    let new = edges.len() as u32 + 2;
    edges.push((vertex, new));
    new
}

/// A path whose inner vertices have so many leaves before and after the edge that goes on.
fn along_path(leaves: impl Iterator<Item = [usize; 2]>) -> Vec<Edge> {
    let mut edges = Vec::new();
    let mut vertex = sprout(&mut edges, 1);
    for [before, after] in leaves {
        let first = edges.len() as u32 + 2;
        for _ in 0..before + 1 + after {
            sprout(&mut edges, vertex);
        }
        vertex = first + before as u32;
    }
    edges
}

/// The edges of a caterpillar.
pub fn caterpillar(labels: &[usize]) -> Vec<Edge> {
    along_path(labels.iter().map(|&leaves| [leaves, 0]))
}

/// The edges of a plane caterpillar.
pub fn plane_caterpillar(labels: &[usize]) -> Vec<Edge> {
    match labels {
        [first, inner @ .., last] => along_path(
            [[*first, 0]].iter().chain(inner.as_chunks().0).chain(&[[*last, 0]]).copied(),
        ),
        star => caterpillar(star),
    }
}

/// The edges of a spider or scorpion.
pub fn spider(labels: &[usize]) -> Vec<Edge> {
    let mut edges = Vec::new();
    for &extra in labels {
        (0..=extra).fold(1, |vertex, _| sprout(&mut edges, vertex));
    }
    edges
}
