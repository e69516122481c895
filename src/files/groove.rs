//! Reads a standard MIDI file, and fits a preset to its groove.

use std::io::ErrorKind;
use std::path::Path;

use midly::{EventIter, Format, MetaMessage, MidiMessage, Timing, TrackEventKind};

use super::disk::{cause_of, has_extension, name_of, read_at_most, stem_of};
use super::presets::Preset;
use crate::patch::{Global, Performance, PlayedNote};
use crate::sequencer::BarReport;

const MAX_FILE_BYTES: usize = 16 << 20;
/// What MIDI assumes of a file that does not say.
const DEFAULT_TEMPO: f64 = 120.0;
const DEFAULT_METER: (i32, i32) = (4, 4);
const MICROS_PER_MINUTE: f64 = 60e6;
/// Tempo's own rounding moves it by less than this.
const TEMPO_TOLERANCE: f64 = 0.01;

/// By its name alone.
pub fn is_midi_file(path: &Path) -> bool {
    has_extension(path, &["mid", "midi", "smf", "rmi"])
}

/// The preset, and a sentence on what it leaves out, if anything. Errors begin with the file's
/// name.
pub fn read_groove(path: &Path) -> Result<(Preset, Option<String>), String> {
    let with_name = |cause: String| format!("{}: {cause}", name_of(path));
    let bytes = read_bytes(path).map_err(with_name)?;
    let (preset, left_out) = fit(&bytes).map_err(with_name)?;
    let sentence = if left_out.is_empty() {
        None
    } else {
        Some(format!("Left out: {}.", left_out.join("; ")))
    };
    Ok((preset.renamed(stem_of(path)), sentence))
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    read_at_most(path, MAX_FILE_BYTES).map_err(|error| match error.kind() {
        ErrorKind::FileTooLarge => "the file is larger than the limit of 16 MiB".into(),
        _ => cause_of(&error),
    })
}

/// The preset, and a phrase for each thing that it leaves out.
pub(super) fn fit(bytes: &[u8]) -> Result<(Preset, Vec<String>), String> {
    let contents = Contents::read(bytes)?;
    let tempo = contents
        .tempos
        .at_start()
        .map_or(DEFAULT_TEMPO, beats_per_minute);
    let meter = contents.meters.at_start().unwrap_or(DEFAULT_METER);
    check_meter(meter)?;
    let performance = Performance {
        notes: contents.notes,
        tempo,
        meter,
    };
    let (patch, mut left_out) = performance.fit()?;

    if contents.has_later_patterns {
        left_out.push("the patterns after the first".into());
    }
    if contents.tempos.varies() {
        left_out.push("changes of tempo".into());
    }
    if contents.meters.varies() {
        left_out.push("changes of meter".into());
    }
    if (f64::from(patch.values[Global::Tempo]) - tempo).abs() > TEMPO_TOLERANCE {
        left_out.push(format!(
            "its tempo of {tempo:.0} BPM, as Tempo goes from 20 to 400"
        ));
    }
    if contents.has_damaged_track {
        left_out.push("the end of a track that is cut short or damaged".into());
    }
    let preset = Preset {
        meter: Some(meter),
        ..Preset::new(String::new(), patch)
    };
    Ok((preset, left_out))
}

fn beats_per_minute(micros_per_beat: u32) -> f64 {
    MICROS_PER_MINUTE / f64::from(micros_per_beat)
}

fn check_meter(meter: (i32, i32)) -> Result<(), String> {
    let report = BarReport {
        meter: Some(meter),
        ..BarReport::default()
    };
    if report.sane_meter() != meter {
        let (top, bottom) = meter;
        return Err(format!("a meter of {top}/{bottom} is not supported"));
    }
    Ok(())
}

/// What a fit needs of a file's tracks.
#[derive(Default)]
struct Contents {
    notes: Vec<PlayedNote>,
    /// In microseconds to a beat.
    tempos: Changes<u32>,
    meters: Changes<(i32, i32)>,
    has_later_patterns: bool,
    has_damaged_track: bool,
}

impl Contents {
    fn read(bytes: &[u8]) -> Result<Self, String> {
        let (header, tracks) = midly::parse(bytes).map_err(|_| "this is not a MIDI file")?;
        let ticks_per_beat = match header.timing {
            Timing::Metrical(ticks) if ticks > 0 => f64::from(ticks.as_int()),
            Timing::Metrical(_) => return Err("the file is damaged (a beat has no ticks)".into()),
            Timing::Timecode(..) => {
                return Err("it counts time in SMPTE frames, and so has no beats to fit".into());
            }
        };
        let mut contents = Self::default();
        for track in tracks.flatten() {
            // In this format each track is a piece of its own.
            if header.format == Format::Sequential && !contents.notes.is_empty() {
                contents.has_later_patterns = true;
                break;
            }
            contents.read_track(track, ticks_per_beat);
        }
        Ok(contents)
    }

    fn read_track(&mut self, mut track: EventIter, ticks_per_beat: f64) {
        let mut tick = 0_u64;
        let mut has_ended = false;
        let mut status = None;
        while let Some(Ok(event)) = track.next() {
            // Many programs let running status go on past text and system messages.
            status = track.running_status().or(status);
            *track.running_status_mut() = status;
            tick += u64::from(event.delta.as_int());
            match event.kind {
                TrackEventKind::Midi {
                    channel,
                    message: MidiMessage::NoteOn { key, vel },
                } if vel > 0 => {
                    self.notes.push(PlayedNote {
                        beats: tick as f64 / ticks_per_beat,
                        channel: channel.into(),
                        key: key.into(),
                        velocity: vel.into(),
                    });
                }
                TrackEventKind::Meta(MetaMessage::Tempo(micros)) if micros > 0 => {
                    self.tempos.add(tick, micros.as_int());
                }
                TrackEventKind::Meta(MetaMessage::TimeSignature(top, power, ..)) => {
                    // A higher power of two would overflow.
                    let bottom = 1 << power.min(30);
                    self.meters.add(tick, (i32::from(top), bottom));
                }
                TrackEventKind::Meta(MetaMessage::EndOfTrack) => has_ended = true,
                _ => {}
            }
        }
        if !has_ended {
            self.has_damaged_track = true;
        }
    }
}

/// The values that a file gives to its tempo or its meter.
#[derive(Default)]
struct Changes<T> {
    in_file_order: Vec<Change<T>>,
}

struct Change<T> {
    tick: u64,
    value: T,
}

impl<T: Copy + PartialEq> Changes<T> {
    fn add(&mut self, tick: u64, value: T) {
        self.in_file_order.push(Change { tick, value });
    }

    /// The last of those at the first tick that has any.
    fn opening(&self) -> Option<&Change<T>> {
        self.in_file_order
            .iter()
            .rev()
            .min_by_key(|change| change.tick)
    }

    fn at_start(&self) -> Option<T> {
        self.opening().map(|change| change.value)
    }

    fn varies(&self) -> bool {
        let Some(opening) = self.opening() else {
            return false;
        };
        self.in_file_order
            .iter()
            .any(|change| change.tick > opening.tick && change.value != opening.value)
    }
}
