//! The memory of dropped terms, kept for the next ones.
//!
//! A search drops thousands of nodes at once and then builds as many, which is more than the allocator keeps at hand.

use std::cell::RefCell;

use triomphe::Arc;

use super::{Expr, Kind, Node};

/// The most nodes that a thread keeps.
const CAPACITY: usize = 4096;

thread_local! {
    static SPARE: RefCell<Vec<Arc<Node>>> = const { RefCell::new(Vec::new()) };
}

#[inline(always)]
pub(super) fn shared(node: Node) -> Arc<Node> {
    if let Some(mut spare) = take()
        && let Some(place) = Arc::get_mut(&mut spare)
    {
        // A spare node is an `x`, which owns nothing.
        std::mem::forget(std::mem::replace(place, node));
        return spare;
    }
    fresh(node)
}

#[inline(never)]
fn take() -> Option<Arc<Node>> {
    SPARE.try_with(|spare| spare.borrow_mut().pop()).ok()?
}

#[cold]
fn fresh(node: Node) -> Arc<Node> {
    Arc::new(node)
}

impl Drop for Expr {
    #[inline]
    fn drop(&mut self) {
        if self.0.is_unique() {
            keep(&mut self.0);
        }
    }
}

#[inline(never)]
fn keep(last: &mut Arc<Node>) {
    let Some(node) = Arc::get_mut(last) else { return };
    node.kind = Kind::Var;
    // A thread that is ending has no list any more, and the node is simply freed.
    let _ = SPARE.try_with(|spare| {
        let mut spare = spare.borrow_mut();
        if spare.len() < CAPACITY {
            spare.push(last.clone());
        }
    });
}
