//! The paper's code tree, and paths in it that share their beginnings instead of copying them.
//!
//! With `v = uB` and `x = vF`, the branch at depth `d` decides `v[N-1-d]`, and with it `x[N-1-d]`.

use crate::code::affine::{AffineForm, row_reduce};
use crate::code::word::{Word, bit_reversed};

/// What setting a free bit of `v` adds.
#[derive(Clone)]
pub(super) struct Row {
    /// To the natural-order codeword.
    pub word: Word,
    pub message: Word,
}

/// One depth of the tree.
pub(super) struct Level {
    /// The natural-order position of the code bit that is decided here.
    pub position: usize,
    /// `None` where the bit of `v` is frozen.
    pub row: Option<Row>,
}

pub(super) fn levels(form: &AffineForm) -> Vec<Level> {
    let length = form.mother_length;
    // The map between a depth and its index in `u` is its own inverse.
    let swap = |index: usize| bit_reversed(length - 1 - index, length);
    let by_depth = |word: &Word| word.ones().map(swap).collect::<Word>();
    let mut levels: Vec<Level> = (0..length)
        .map(|depth| Level {
            position: swap(depth),
            row: None,
        })
        .collect();
    let rows: Vec<Word> = form.free.iter().map(|bit| by_depth(&bit.source)).collect();
    for bit in row_reduce(&rows) {
        let mut message = Word::default();
        bit.message
            .ones()
            .for_each(|index| message ^= &form.free[index].message);
        levels[bit.position].row = Some(Row {
            word: by_depth(&bit.source).transformed(),
            message,
        });
    }
    levels
}

/// A handle to a path.
pub(super) type PathId = u32;

/// The last branch of a path.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub cost: f64,
    parent: PathId,
    pub depth: u16,
    /// Whether it sets a free bit.
    set: bool,
    /// Its children, the stack and the cursor, as far as they hold it.
    holders: u8,
}

/// The branches that some path still needs.
pub(super) struct Paths {
    branches: Vec<Branch>,
    /// Released branches, chained through `parent` and ending at the root.
    released: PathId,
    in_use: usize,
    cursor: PathId,
    /// The codeword of the path at the cursor, if all its later free bits were zero.
    pub word: Word,
}

pub(super) const ROOT: PathId = 0;

impl Paths {
    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            branches: Vec::with_capacity(capacity),
            released: ROOT,
            in_use: 0,
            cursor: ROOT,
            word: Word::default(),
        }
    }

    /// Leaves the null path alone: held by the caller, by the cursor, and for good.
    pub fn reset(&mut self) {
        self.branches.clear();
        self.branches.push(Branch {
            cost: 0.0,
            parent: ROOT,
            depth: 0,
            set: false,
            holders: 3,
        });
        (self.released, self.in_use, self.cursor, self.word) = (ROOT, 1, ROOT, Word::default());
    }

    pub fn in_use(&self) -> usize {
        self.in_use
    }

    /// The depth of the path at the cursor.
    pub fn depth(&self) -> usize {
        self.get(self.cursor).depth.into()
    }

    pub fn get(&self, path: PathId) -> Branch {
        self.branches[path as usize]
    }

    /// A new path, held by the caller.
    pub fn extend(&mut self, parent: PathId, set: bool, cost: f64) -> PathId {
        self.branches[parent as usize].holders += 1;
        let branch = Branch {
            cost,
            parent,
            depth: self.get(parent).depth + 1,
            set,
            holders: 1,
        };
        self.in_use += 1;
        if self.released == ROOT {
            self.branches.push(branch);
            return self.branches.len() as PathId - 1;
        }
        let path = self.released;
        self.released = std::mem::replace(&mut self.branches[path as usize], branch).parent;
        path
    }

    /// Gives up one hold on a path.
    pub fn release(&mut self, mut path: PathId) {
        loop {
            let branch = &mut self.branches[path as usize];
            branch.holders -= 1;
            if branch.holders > 0 {
                return;
            }
            self.in_use -= 1;
            let parent = std::mem::replace(&mut branch.parent, self.released);
            (self.released, path) = (path, parent);
        }
    }

    /// Hands the caller's hold on `path` to the cursor. Only the branches in which the old and
    /// the new path differ are walked.
    pub fn seek(&mut self, path: PathId, levels: &[Level]) {
        let mut ends = [self.cursor, path];
        while ends[0] != ends[1] {
            let deeper = usize::from(self.get(ends[1]).depth > self.get(ends[0]).depth);
            let branch = self.get(ends[deeper]);
            if let (true, Some(row)) = (branch.set, &levels[usize::from(branch.depth) - 1].row) {
                self.word ^= &row.word;
            }
            ends[deeper] = branch.parent;
        }
        let old = std::mem::replace(&mut self.cursor, path);
        self.release(old);
    }
}
