//! Which rules are worth a look for a set of heads. Each answer is kept, and all threads read it without a lock.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use rustc_hash::FxBuildHasher;

use crate::expr::{Expr, Heads, Kind};

/// Answers are kept in so many blocks, each made when it is first needed, of so many slots.
const BLOCKS: usize = 512;
const SLOTS: usize = 8;

/// How many slots a question may look at.
const PROBES: usize = 8;

/// The kind of a list, the heads that it is for, and those of them that stand at the surface.
pub(super) type Question = (usize, Heads, Heads);

/// What a node is at its top.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::rules) enum Top {
    Sum,
    Product,
    Other,
}

impl Top {
    pub(in crate::rules) fn of(node: &Expr) -> Self {
        match node.kind() {
            Kind::Sum(_) => Self::Sum,
            Kind::Product(_) => Self::Product,
            _ => Self::Other,
        }
    }
}

/// The number of a file, and that of a rule in it.
pub(super) type Position = (u32, u32);

type Entry = (Question, Vec<Position>);

type Block = [OnceLock<Entry>; SLOTS];

#[derive(Debug)]
pub(super) struct Index([OnceLock<Box<Block>>; BLOCKS]);

impl Default for Index {
    fn default() -> Self {
        Self([const { OnceLock::new() }; _])
    }
}

impl Index {
    pub(super) fn answer(&self, question: Question, find: impl Fn() -> Vec<Position>) -> Cow<'_, [Position]> {
        let first = FxBuildHasher.hash_one(question) as usize;
        let block = self.0[first / SLOTS % BLOCKS].get_or_init(Box::default);
        for slot in (0..PROBES).map(|step| &block[first.wrapping_add(step) % SLOTS]) {
            let (own, positions) = slot.get_or_init(|| (question, find()));
            if *own == question {
                return Cow::Borrowed(positions);
            }
        }
        Cow::Owned(find())
    }
}
