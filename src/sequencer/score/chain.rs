//! The chain plays scenes in a row, each for some bars. It starts at bar 0 and repeats.

use std::fmt;
use std::str::FromStr;

use super::timeline::{SCENES, Selection};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub scene: usize,
    pub bars: u32,
    /// This many degrees are added to Transpose for these bars.
    pub transpose: i32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Chain(pub Vec<Link>);

impl Chain {
    pub const MAX_LINKS: usize = 64;
    pub const MAX_BARS: u32 = 64;
    pub const MAX_TRANSPOSE: i32 = 7;

    /// Returns how many bars the chain lasts before it repeats.
    pub fn bars(&self) -> u32 {
        self.0.iter().map(|link| link.bars).sum()
    }

    /// Returns the index of the link that plays `bar`, and the bar on which it began this time.
    pub fn link_at(&self, bar: i64) -> Option<(usize, i64)> {
        let mut start = bar - bar.checked_rem_euclid(self.bars().into())?;
        for (place, link) in self.0.iter().enumerate() {
            let end = start + i64::from(link.bars);
            if bar < end {
                return Some((place, start));
            }
            start = end;
        }
        None
    }

    /// An empty chain plays A.
    pub fn scene_at(&self, bar: i64) -> usize {
        self.link_at(bar)
            .map_or(0, |(place, _)| self.0[place].scene)
    }

    pub fn transpose_at(&self, bar: i64) -> i32 {
        self.link_at(bar)
            .map_or(0, |(place, _)| self.0[place].transpose)
    }

    /// Returns the first bar from `bar` on that `scene` plays.
    pub fn next_bar_of(&self, scene: usize, bar: i64) -> Option<i64> {
        let Some((place, mut start)) = self.link_at(bar) else {
            return (scene == 0).then_some(bar);
        };
        let (played, to_come) = self.0.split_at(place);
        for link in to_come.iter().chain(played) {
            if link.scene == scene {
                return Some(start.max(bar));
            }
            start += i64::from(link.bars);
        }
        None
    }
}

impl Link {
    pub fn new(scene: usize, bars: u32) -> Self {
        Self {
            scene,
            bars,
            transpose: 0,
        }
    }

    /// Reads a word such as `B4`, `B` for one bar or `B4:-2`, or says what was expected.
    fn parse(word: &str) -> Result<Self, &'static str> {
        let (head, degrees) = word.split_once(':').unwrap_or((word, "0"));
        let link = Self::parse_scene_and_bars(head)
            .ok_or("a scene from A to H and 1 to 64 bars, as in B4")?;
        let allowed = -Chain::MAX_TRANSPOSE..=Chain::MAX_TRANSPOSE;
        let transpose = degrees.replace('−', "-").parse().ok();
        let transpose = transpose
            .filter(|degrees| allowed.contains(degrees))
            .ok_or("-7 to 7 after the colon, as in B4:-2")?;
        Ok(Self { transpose, ..link })
    }

    fn parse_scene_and_bars(word: &str) -> Option<Self> {
        let (letter, bars) = word.split_at_checked(1)?;
        let mut names = Selection::NAMES[..SCENES].iter();
        let scene = names.position(|name| name.eq_ignore_ascii_case(letter))?;
        let bars = if bars.is_empty() {
            1
        } else {
            bars.parse().ok()?
        };
        (1..=Chain::MAX_BARS)
            .contains(&bars)
            .then_some(Self::new(scene, bars))
    }
}

impl FromStr for Chain {
    type Err = String;

    /// Reads text such as `A3 B C4:-2`, in upper or lower case, with or without commas.
    fn from_str(text: &str) -> Result<Self, String> {
        let words = text.split(|c: char| c.is_whitespace() || c == ',');
        let mut links = Vec::new();
        for word in words.filter(|word| !word.is_empty()) {
            let number = links.len() + 1;
            let shown: String = word.chars().take(16).filter(|c| !c.is_control()).collect();
            if number > Self::MAX_LINKS {
                return Err(format!(
                    "entry {number} of the chain ('{shown}') is past the limit of 64"
                ));
            }
            let link = Link::parse(word).map_err(|expected| {
                format!("entry {number} of the chain cannot be '{shown}': expected {expected}")
            })?;
            links.push(link);
        }
        Ok(Self(links))
    }
}

impl fmt::Display for Chain {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (place, link) in self.0.iter().enumerate() {
            if place > 0 {
                f.write_str(" ")?;
            }
            f.write_str(Selection::NAMES[link.scene])?;
            if link.bars > 1 {
                write!(f, "{}", link.bars)?;
            }
            if link.transpose != 0 {
                write!(f, ":{:+}", link.transpose)?;
            }
        }
        Ok(())
    }
}
