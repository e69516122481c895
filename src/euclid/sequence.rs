//! Defines the integer sequences f whose multiples k·f(i) fill the integer row.

use super::MAX_STEPS;
use crate::choice::choice;

choice! {
    /// `Euclid` is the paper's sequence; the others answer its closing question.
    Sequence {
        Euclid = "Euclid",
        Squares = "Squares",
        Triangles = "Triangles",
        Cubes = "Cubes",
        Fibonacci = "Fibonacci",
    }
}

/// The table holds f(-1) to f(63).
const FIBONACCI: [i64; MAX_STEPS as usize + 1] = {
    let mut terms = [0; MAX_STEPS as usize + 1];
    terms[0] = 1;
    let mut i = 2;
    while i < terms.len() {
        terms[i] = terms[i - 1] + terms[i - 2];
        i += 1;
    }
    terms
};

impl Sequence {
    /// Returns f(i), for i from -1 to 63.
    pub(super) fn term(self, i: i64) -> i64 {
        match self {
            Self::Euclid => i,
            Self::Squares => i * i,
            Self::Triangles => i * (i - 1) / 2,
            Self::Cubes => i * i * i,
            Self::Fibonacci => FIBONACCI.get((i + 1) as usize).copied().unwrap_or(0),
        }
    }

    /// Returns the integer row's formula, written for people to read.
    pub fn formula(self) -> &'static str {
        match self {
            Self::Euclid => "k·i",
            Self::Squares => "k·i²",
            Self::Triangles => "k·i(i-1)/2",
            Self::Cubes => "k·i³",
            Self::Fibonacci => "k·F(i)",
        }
    }
}
