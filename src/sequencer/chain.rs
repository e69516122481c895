//! Scenes in a row, each for some bars. It starts at bar 0 and repeats.

use std::fmt;
use std::str::FromStr;

use super::{SCENES, Selection};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub scene: usize,
    pub bars: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Chain(pub Vec<Link>);

impl Chain {
    pub const MAX_LINKS: usize = 64;
    pub const MAX_BARS: u32 = 64;

    /// Of one pass.
    pub fn bars(&self) -> u32 {
        self.0.iter().map(|link| link.bars).sum()
    }

    /// The place of the link that plays `bar`, and the bar on which it began this time.
    pub fn link_at(&self, bar: i64) -> Option<(usize, i64)> {
        let mut end = bar - bar.checked_rem_euclid(self.bars().into())?;
        self.0.iter().enumerate().find_map(|(place, link)| {
            end += i64::from(link.bars);
            (bar < end).then_some((place, end - i64::from(link.bars)))
        })
    }

    /// An empty chain plays A.
    pub fn scene_at(&self, bar: i64) -> usize {
        self.link_at(bar)
            .map_or(0, |(place, _)| self.0[place].scene)
    }

    /// The first bar from `bar` on that `scene` plays.
    pub(super) fn next_bar_of(&self, scene: usize, bar: i64) -> Option<i64> {
        let Some((place, mut start)) = self.link_at(bar) else {
            return (scene == 0).then_some(bar);
        };
        self.0[place..]
            .iter()
            .chain(&self.0[..place])
            .find_map(|link| {
                let found = (link.scene == scene).then_some(start.max(bar));
                start += i64::from(link.bars);
                found
            })
    }
}

impl FromStr for Chain {
    type Err = String;

    /// `A3 B C4`, in either case, and with commas if liked.
    fn from_str(text: &str) -> Result<Self, String> {
        let link = |(word, number): (&str, usize)| {
            let parts = word.split_at_checked(1).and_then(|(letter, bars)| {
                let scene = Selection::NAMES[..SCENES]
                    .iter()
                    .position(|name| name.eq_ignore_ascii_case(letter))?;
                let bars = if bars.is_empty() {
                    1
                } else {
                    bars.parse().ok()?
                };
                (1..=Self::MAX_BARS)
                    .contains(&bars)
                    .then_some(Link { scene, bars })
            });
            let shown: String = word.chars().take(16).filter(|c| !c.is_control()).collect();
            match parts {
                _ if number > Self::MAX_LINKS => Err(format!(
                    "entry {number} of the chain ('{shown}') is past the limit of 64"
                )),
                Some(link) => Ok(link),
                None => Err(format!(
                    "entry {number} of the chain cannot be '{shown}': expected a scene from A to H and 1 to 64 bars, as in B4"
                )),
            }
        };
        let words = text
            .split(|c: char| c.is_whitespace() || c == ',')
            .filter(|word| !word.is_empty());
        words.zip(1..).map(link).collect::<Result<_, _>>().map(Self)
    }
}

impl fmt::Display for Chain {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(place, link)| {
            write!(
                f,
                "{}{}",
                if place > 0 { " " } else { "" },
                Selection::NAMES[link.scene]
            )?;
            if link.bars > 1 {
                write!(f, "{}", link.bars)
            } else {
                Ok(())
            }
        })
    }
}
