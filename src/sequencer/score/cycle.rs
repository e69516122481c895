//! A step's Cycle lets it sound on only one of every few laps of its lane.

/// The step sounds in cycle `turn` of every `turns`, counting from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cycle {
    turn: u8,
    turns: u8,
}

impl Cycle {
    /// An edit stores its Cycle as a place in this list.
    #[rustfmt::skip]
    pub const NAMES: &[&str] = &[
        "1:1",
        "1:2", "2:2",
        "1:3", "2:3", "3:3",
        "1:4", "2:4", "3:4", "4:4",
        "1:5", "2:5", "3:5", "4:5", "5:5",
        "1:6", "2:6", "3:6", "4:6", "5:6", "6:6",
        "1:7", "2:7", "3:7", "4:7", "5:7", "6:7", "7:7",
        "1:8", "2:8", "3:8", "4:8", "5:8", "6:8", "7:8", "8:8",
    ];
    const MOST_TURNS: u8 = 8;

    /// Returns the Cycle at `index` in `NAMES`.
    pub fn from_index(index: usize) -> Option<Self> {
        let row = |turns| (1..=turns).map(move |turn| Self { turn, turns });
        (1..=Self::MOST_TURNS).flat_map(row).nth(index)
    }

    /// A lane's cycles count from 0.
    pub fn includes(self, cycle: i64) -> bool {
        cycle.rem_euclid(self.turns.into()) + 1 == i64::from(self.turn)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_says_what_its_cycle_does() {
        for (index, name) in Cycle::NAMES.iter().enumerate() {
            let Cycle { turn, turns } = Cycle::from_index(index).unwrap();
            assert_eq!(*name, format!("{turn}:{turns}"));
        }
        assert_eq!(Cycle::from_index(Cycle::NAMES.len()), None);
    }
}
