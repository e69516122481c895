//! Reads and writes a map as JSON, for a song's state and for the file of the user's default.

use std::ops::{Not, RangeInclusive};

use serde::{Deserialize, Serialize};

use crate::drum_map::{DrumMap, MappedDrum};

/// A map needs one entry at most for each Note, and the audio thread searches them.
const MOST_DRUMS: usize = 128;

#[derive(Serialize, Deserialize)]
struct SavedMap {
    #[serde(default)]
    name: String,
    melodies: Option<bool>,
    drums: Vec<SavedDrum>,
}

#[derive(Serialize, Deserialize)]
struct SavedDrum {
    #[serde(rename = "for")]
    drum: i64,
    note: i64,
    /// Channels count from 1 here.
    #[serde(skip_serializing_if = "Option::is_none")]
    channel: Option<i64>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    name: String,
    #[serde(default, rename = "stand-in", skip_serializing_if = "Not::not")]
    is_stand_in: bool,
}

impl SavedDrum {
    fn of(entry: &MappedDrum) -> Self {
        Self {
            drum: entry.general_midi.into(),
            note: entry.note.into(),
            channel: entry.channel.map(|channel| i64::from(channel) + 1),
            name: entry.name.clone(),
            is_stand_in: entry.is_stand_in,
        }
    }

    fn checked(self) -> Result<MappedDrum, String> {
        let channel = self
            .channel
            .map(|channel| within(1..=16, channel, "channel"));
        Ok(MappedDrum {
            general_midi: within(0..=127, self.drum, "for")?,
            note: within(0..=127, self.note, "note")?,
            channel: channel.transpose()?.map(|channel| channel - 1),
            name: self.name,
            is_stand_in: self.is_stand_in,
        })
    }
}

fn within(range: RangeInclusive<u8>, value: i64, key: &str) -> Result<u8, String> {
    let checked = u8::try_from(value)
        .ok()
        .filter(|value| range.contains(value));
    let (least, most) = range.into_inner();
    checked.ok_or_else(|| format!("'{key}' cannot be {value}: expected {least} to {most}"))
}

pub fn read(json: &str) -> Result<DrumMap, String> {
    let saved: SavedMap =
        serde_json::from_str(json).map_err(|error| format!("{:.120}", error.to_string()))?;
    if saved.drums.len() > MOST_DRUMS {
        return Err(format!("it has over {MOST_DRUMS} drums"));
    }
    let drums = saved.drums.into_iter().map(SavedDrum::checked);
    Ok(DrumMap {
        name: saved.name,
        sends_melodies: saved.melodies.unwrap_or(true),
        drums: drums.collect::<Result<_, _>>()?,
    })
}

pub fn text(map: &DrumMap) -> String {
    let saved = SavedMap {
        name: map.name.clone(),
        melodies: Some(map.sends_melodies),
        drums: map.drums.iter().map(SavedDrum::of).collect(),
    };
    serde_json::to_string(&saved).unwrap_or_default()
}
