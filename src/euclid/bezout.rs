//! Reads the gcd and Bézout's identity from the residue row.
//!
//! The paper prints both formulas with a wrong sign; these are the corrected ones.

use std::fmt;

use super::{Array, Column, Sequence};

/// Holds the identity `plus[0]·plus[1] - minus[0]·minus[1] = gcd`, as `column` gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bezout {
    pub column: Column,
    pub plus: [i64; 2],
    pub minus: [i64; 2],
    pub gcd: i64,
}

impl Array {
    /// Returns gcd(k,N), which is the Euclid sequence's least positive residue, or N if it has
    /// none.
    pub fn gcd(self) -> u32 {
        let residues = Self::euclid(self.k(), self.n())
            .columns()
            .map(|column| column.residue as u32);
        residues
            .filter(|&residue| residue > 0)
            .min()
            .unwrap_or(self.n())
    }

    /// Reads the identity i·k - ((m - g)/N)·N = g from the column (i, m, g).
    pub fn bezout(self) -> Option<Bezout> {
        let k = i64::from(self.k());
        let n = i64::from(self.n());
        let gcd = i64::from(self.gcd());
        let column = self.column_with(gcd)?;
        Some(Bezout {
            column,
            plus: [column.index, k],
            minus: [(column.integer - gcd) / n, n],
            gcd,
        })
    }

    /// Reads the identity (1 + (m - (N - g))/N)·N - i·k = g from the column (i, m, N - g).
    pub fn complementary_bezout(self) -> Option<Bezout> {
        let k = i64::from(self.k());
        let n = i64::from(self.n());
        let gcd = i64::from(self.gcd());
        let column = self.column_with(n - gcd)?;
        let multiple = 1 + (column.integer - column.residue) / n;
        Some(Bezout {
            column,
            plus: [multiple, n],
            minus: [column.index, k],
            gcd,
        })
    }

    /// Only the Euclid sequence with 0 < k < N has the columns that the identities need.
    fn column_with(self, residue: i64) -> Option<Column> {
        if self.sequence() != Sequence::Euclid || residue <= 0 {
            return None;
        }
        self.columns()
            .find(|column| column.index >= 0 && column.residue == residue)
    }
}

impl fmt::Display for Bezout {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [a, b] = self.plus;
        let [c, d] = self.minus;
        write!(f, "{a}·{b} - {c}·{d} = {}", self.gcd)
    }
}
