//! Labelled free trees, from Prüfer sequences.
//!
//! The sequences of n − 2 labels match the trees on n vertices one to one, and a vertex occurs one
//! time less than its degree. So a uniform sequence is a uniform tree, and a shuffle of the right
//! labels is a uniform tree with the right degrees (Quiroz 1989).

use rantree_core::Source;
use rantree_core::source::shuffle_step;

use crate::error::{FamilyError, checked_size};

/// Two vertices, numbered from 1, the smaller first.
pub type Edge = (u32, u32);

/// A sampler of uniform labelled free trees.
#[derive(Clone, Debug)]
pub struct FreeTrees {
    vertices: usize,
    /// t and k, for full t-ary trees with k inner nodes.
    full: Option<(usize, usize)>,
    sequence: Vec<u32>,
    /// First the labels to choose from, then how often each has yet to occur.
    scratch: Vec<u32>,
    edges: Vec<Edge>,
}

impl FreeTrees {
    /// All n^(n − 2) trees on `n` vertices.
    pub fn new(n: u64) -> Result<Self, FamilyError> {
        if n == 0 {
            return Err(FamilyError::NoVertices);
        }
        Ok(Self {
            vertices: checked_size(n.into())?,
            full: None,
            sequence: Vec::new(),
            scratch: Vec::new(),
            edges: Vec::new(),
        })
    }

    /// The trees on t·k + 1 vertices that, seen from a root, have `k` inner nodes of `t` children.
    pub fn full_t_ary(t: u64, k: u64) -> Result<Self, FamilyError> {
        if t == 0 {
            return Err(FamilyError::NoChildren);
        }
        let vertices = checked_size(u128::from(t) * u128::from(k) + 1)?;
        Ok(Self { full: Some((t as usize, k as usize)), ..Self::new(vertices as u64)? })
    }

    /// The number of vertices in each tree.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// Draws a tree, as its edges.
    pub fn sample(&mut self, source: &mut (impl Source + ?Sized)) -> &[Edge] {
        self.edges.clear();
        if let Some(length) = self.vertices.checked_sub(2) {
            self.draw_sequence(length, source);
            self.decode();
        }
        &self.edges
    }

    fn draw_sequence(&mut self, length: usize, source: &mut (impl Source + ?Sized)) {
        self.sequence.clear();
        let Some((t, k)) = self.full else {
            return self
                .sequence
                .extend((0..length).map(|_| source.below(self.vertices as u64) as u32));
        };
        self.scratch.clear();
        self.scratch.extend(0..self.vertices as u32);
        (0..k).for_each(|done| shuffle_step(source, &mut self.scratch, done));
        // The last label chosen is the root. It has no parent, so it occurs one time less.
        self.sequence.extend(
            self.scratch.iter().flat_map(|&label| std::iter::repeat_n(label, t)).take(length),
        );
        (0..length).for_each(|done| shuffle_step(source, &mut self.sequence, done));
    }

    /// Joins each element to the smallest unused label that does not occur from there on.
    fn decode(&mut self) {
        let to_come = &mut self.scratch;
        to_come.clear();
        to_come.resize(self.vertices, 0);
        self.sequence.iter().for_each(|&label| to_come[label as usize] += 1);
        // The search only moves up: a label that comes free behind it is the smallest, and is used at once.
        let next_free = |to_come: &[u32], from: u32| {
            from + to_come[from as usize..].iter().take_while(|&&count| count > 0).count() as u32
        };
        let mut searched = next_free(to_come, 0);
        let mut leaf = searched;
        for &label in &self.sequence {
            self.edges.push((leaf.min(label) + 1, leaf.max(label) + 1));
            to_come[label as usize] -= 1;
            if to_come[label as usize] == 0 && label < searched {
                leaf = label;
            } else {
                searched = next_free(to_come, searched + 1);
                leaf = searched;
            }
        }
        self.edges.push((leaf + 1, self.vertices as u32));
    }
}
