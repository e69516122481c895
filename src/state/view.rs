//! Remembers how the editor was left.

use serde::{Deserialize, Serialize};

use crate::LANES;

/// The lower panel shows one of these.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Panel {
    #[default]
    Array,
    Song,
    Mixer,
}

impl Panel {
    fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    /// This is the width and the height in points, before zoom.
    pub size: [f32; 2],
    pub zoom: f32,
    /// This lane is selected.
    pub lane: usize,
    /// The array stops after its first repeated residue.
    pub reduced: bool,
    #[serde(skip_serializing_if = "Panel::is_default")]
    pub panel: Panel,
    /// Only the lower panel's title shows. Songs from before it could fold do not say.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub folded: bool,
    /// All rows show this many bars. With none, each shows one cycle of its lane.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row_bars: Option<u8>,
    /// A preset that is loaded leaves the sounds and their settings alone.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub locks_sounds: bool,
    /// A take on the Internal clock goes without its click.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub mutes_click: bool,
}

impl Default for View {
    fn default() -> Self {
        Self {
            size: [1100.0, 720.0],
            zoom: 1.0,
            lane: 0,
            reduced: false,
            panel: Panel::Array,
            folded: false,
            row_bars: None,
            locks_sounds: false,
            mutes_click: false,
        }
    }
}

impl View {
    pub const MIN_SIZE: [f32; 2] = [960.0, 640.0];
    pub const MAX_SIZE: [f32; 2] = [3840.0, 2400.0];
    pub const ROW_BARS: [u8; 3] = [1, 2, 4];
    pub const ZOOMS: [f32; 7] = [0.75, 0.9, 1.0, 1.25, 1.5, 1.75, 2.0];

    /// Returns the size in the system's points, at the least zoom.
    pub fn smallest_window() -> [f32; 2] {
        Self::MIN_SIZE.map(|side| side * Self::ZOOMS[0])
    }

    /// Goes to the next larger or smaller of `ZOOMS`.
    pub fn step_zoom(&mut self, is_larger: bool) {
        let mut zooms = Self::ZOOMS.into_iter();
        let next = if is_larger {
            zooms.find(|&zoom| zoom > self.zoom)
        } else {
            zooms.rfind(|&zoom| zoom < self.zoom)
        };
        self.zoom = next.unwrap_or(self.zoom);
    }

    pub fn clamped(self) -> Self {
        let [least_zoom, .., most_zoom] = Self::ZOOMS;
        let [min_width, min_height] = Self::MIN_SIZE;
        let [max_width, max_height] = Self::MAX_SIZE;
        let [width, height] = self.size;
        Self {
            size: [
                width.round().clamp(min_width, max_width),
                height.round().clamp(min_height, max_height),
            ],
            zoom: self.zoom.clamp(least_zoom, most_zoom),
            lane: self.lane.min(LANES - 1),
            row_bars: self.row_bars.filter(|bars| Self::ROW_BARS.contains(bars)),
            ..self
        }
    }
}
