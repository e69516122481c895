//! Computes the array's three rows, and the rhythm that the last one gives.

use std::cmp::Ordering;

use super::{MAX_STEPS, Rhythm, Sequence};

/// The array E(k,N) computes its columns on demand, so it needs no storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Array {
    k: u32,
    n: u32,
    sequence: Sequence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column {
    pub index: i64,
    pub integer: i64,
    pub residue: i64,
}

impl Column {
    /// Returns the sign between this column's residue and the next one's; `>` is a descent.
    pub fn mark(self, next: Self) -> char {
        match self.residue.cmp(&next.residue) {
            Ordering::Greater => '>',
            Ordering::Equal => '=',
            Ordering::Less => '<',
        }
    }
}

impl Array {
    /// Clamps `n` to 1..=64 and `k` to `n`.
    pub fn new(k: u32, n: u32, sequence: Sequence) -> Self {
        let n = n.clamp(1, MAX_STEPS);
        Self {
            k: k.min(n),
            n,
            sequence,
        }
    }

    pub fn euclid(k: u32, n: u32) -> Self {
        Self::new(k, n, Sequence::Euclid)
    }

    pub fn k(self) -> u32 {
        self.k
    }

    pub fn n(self) -> u32 {
        self.n
    }

    pub fn sequence(self) -> Sequence {
        self.sequence
    }

    pub fn column(self, index: i64) -> Column {
        let integer = i64::from(self.k) * self.sequence.term(index);
        Column {
            index,
            integer,
            residue: integer.rem_euclid(self.n.into()),
        }
    }

    /// Returns columns -1 to N - 1.
    pub fn columns(self) -> impl Iterator<Item = Column> {
        (-1..i64::from(self.n)).map(move |index| self.column(index))
    }

    /// Returns the columns up to and including the first repeated residue.
    pub fn reduced_columns(self) -> impl Iterator<Item = Column> {
        // Each residue has one bit in `seen`.
        let mut seen = 0_u64;
        let mut has_repeated = false;
        self.columns().take_while(move |column| {
            if has_repeated {
                return false;
            }
            let bit = 1 << column.residue;
            has_repeated = seen & bit != 0;
            seen |= bit;
            true
        })
    }

    /// Puts a hit on each descent. E(N,N) has none, and is all hits by definition.
    pub fn rhythm(self) -> Rhythm {
        let mut previous_residue = self.column(-1).residue;
        Rhythm::from_fn(self.n, |index| {
            let residue = self.column(index.into()).residue;
            let is_descent = previous_residue > residue;
            previous_residue = residue;
            is_descent || self.k == self.n
        })
    }
}
