//! Reads the notes, tempos and meters of a standard MIDI file.

use std::io::ErrorKind;
use std::path::Path;

use midly::{EventIter, Format, MetaMessage, MidiMessage, Timing, TrackEventKind};

use super::disk::{cause_of, has_extension, name_of, read_at_most, stem_of};
use super::presets::Preset;
use crate::patch::{Clip, Fitted, Mark, Performance, PlayedNote};
use crate::sequencer::Meter;

const MAX_FILE_BYTES: usize = 16 << 20;
const MICROS_PER_MINUTE: f64 = 60e6;
/// This is over a year of music. Only a damaged track gets there, and its times would lose their
/// precision.
const FURTHEST_BEAT: f64 = 1e8;

/// This goes by the file's name alone.
pub fn is_midi_file(path: &Path) -> bool {
    has_extension(path, &["mid", "midi", "smf", "rmi"])
}

/// Errors begin with the file's name.
pub fn read_clip(path: &Path) -> Result<Clip, String> {
    let clip = read_bytes(path).and_then(|bytes| clip_in(&bytes));
    clip.map_err(|cause| format!("{}: {cause}", name_of(path)))
}

impl Preset {
    /// The preset is named after the file that was fitted.
    pub fn fitted_to(path: &Path, fitted: Fitted) -> Self {
        Self {
            meter: Some(fitted.meter),
            ..Self::new(stem_of(path), fitted.patch)
        }
    }
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    read_at_most(path, MAX_FILE_BYTES).map_err(|error| match error.kind() {
        ErrorKind::FileTooLarge => "the file is larger than the limit of 16 MiB".into(),
        _ => cause_of(&error),
    })
}

pub(super) fn clip_in(bytes: &[u8]) -> Result<Clip, String> {
    let (header, tracks) = midly::parse(bytes).map_err(|_| "this is not a MIDI file")?;
    let ticks_per_beat = match header.timing {
        Timing::Metrical(ticks) if ticks > 0 => f64::from(ticks.as_int()),
        Timing::Metrical(_) => return Err("the file is damaged (a beat has no ticks)".into()),
        Timing::Timecode(..) => {
            return Err("it counts time in SMPTE frames, and so has no beats to fit".into());
        }
    };
    let mut performance = Performance::default();
    let mut is_whole = true;
    for track in tracks.flatten() {
        // In this format each track is a piece of its own.
        if header.format == Format::Sequential && !performance.notes.is_empty() {
            performance
                .left_out
                .push("the patterns after the first".into());
            break;
        }
        is_whole &= read_track(track, ticks_per_beat, &mut performance);
    }
    if !is_whole {
        let phrase = "the end of a track that is cut short or damaged";
        performance.left_out.push(phrase.into());
    }
    Clip::new(performance)
}

/// Returns false if the track has no end.
fn read_track(mut track: EventIter, ticks_per_beat: f64, performance: &mut Performance) -> bool {
    let mut tick = 0_u64;
    let mut has_ended = false;
    let mut status = None;
    while let Some(Ok(event)) = track.next() {
        // Many programs let running status go on past text and system messages.
        status = track.running_status().or(status);
        *track.running_status_mut() = status;
        tick += u64::from(event.delta.as_int());
        let beats = tick as f64 / ticks_per_beat;
        if beats > FURTHEST_BEAT {
            return false;
        }
        match event.kind {
            TrackEventKind::Midi {
                channel,
                message: MidiMessage::NoteOn { key, vel },
            } if vel > 0 => performance.notes.push(PlayedNote {
                beats,
                channel: channel.into(),
                key: key.into(),
                velocity: vel.into(),
            }),
            TrackEventKind::Meta(MetaMessage::Tempo(micros)) if micros > 0 => {
                let value = MICROS_PER_MINUTE / f64::from(micros.as_int());
                performance.tempos.push(Mark { beats, value });
            }
            TrackEventKind::Meta(MetaMessage::TimeSignature(top, power, ..)) => {
                // A higher power of two would overflow.
                let value = Meter::new(i32::from(top), 1 << power.min(30));
                performance.meters.push(Mark { beats, value });
            }
            TrackEventKind::Meta(MetaMessage::EndOfTrack) => {
                performance.end_beats = performance.end_beats.max(beats);
                has_ended = true;
            }
            _ => {}
        }
    }
    has_ended
}
