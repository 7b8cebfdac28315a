//! The neighbours that each node chooses, before the choices are made mutual.

use crate::graph::rows::{BLOCK, node_blocks};
use crate::{Progress, Result, limits};
use rayon::prelude::*;
use std::ops::Range;

/// Rows of chosen nodes, each with a note. They stay in the blocks that they were made in, since
/// joining those would need their memory twice.
pub(super) struct Choices<T> {
    blocks: Vec<ChoiceBlock<T>>,
    len: usize,
}

pub(super) struct ChoiceBlock<T> {
    starts: Vec<u32>,
    targets: Vec<u32>,
    notes: Vec<T>,
}

impl<T> ChoiceBlock<T> {
    /// Adds to the row that is being made.
    #[inline]
    pub(super) fn push(&mut self, target: u32, note: T) {
        self.targets.push(target);
        self.notes.push(note);
    }

    #[inline]
    fn span(&self, node: u32) -> Range<usize> {
        let row = node as usize % BLOCK;
        self.starts[row] as usize..self.starts[row + 1] as usize
    }
}

impl<T: Send> Choices<T> {
    /// Calls `choose` for each node, on all threads, with some scratch space of its thread.
    pub(super) fn new<Scratch: Default>(
        len: usize,
        progress: &Progress,
        choose: impl Fn(u32, &mut Scratch, &mut ChoiceBlock<T>) + Sync,
    ) -> Result<Self> {
        let make_block = |scratch: &mut Scratch, nodes: Range<u32>| {
            let mut block = ChoiceBlock {
                starts: vec![0],
                targets: Vec::new(),
                notes: Vec::new(),
            };
            for node in nodes.clone() {
                choose(node, scratch, &mut block);
                block.starts.push(block.targets.len() as u32);
            }
            block.targets.shrink_to_fit();
            block.notes.shrink_to_fit();
            progress.advance(nodes.len())?;
            Ok(block)
        };
        let blocks: Vec<ChoiceBlock<T>> = node_blocks(len, BLOCK)
            .map_init(Scratch::default, make_block)
            .collect::<Result<_>>()?;
        let total: u64 = blocks.iter().map(|block| block.targets.len() as u64).sum();
        limits::at_most(2 * total, limits::EDGES, "edges")?;
        Ok(Self { blocks, len })
    }
}

impl<T> Choices<T> {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn of(&self, node: u32) -> &[u32] {
        let block = &self.blocks[node as usize / BLOCK];
        &block.targets[block.span(node)]
    }

    #[inline]
    pub(super) fn notes_of(&self, node: u32) -> &[T] {
        let block = &self.blocks[node as usize / BLOCK];
        &block.notes[block.span(node)]
    }
}
