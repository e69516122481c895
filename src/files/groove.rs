//! Reads a standard MIDI file, and fits a preset to its groove.

use std::io::ErrorKind;
use std::path::Path;

use midly::{Format, MetaMessage, MidiMessage, Timing, TrackEventKind};

use super::disk::{cause_of, has_extension, name_of, read_at_most};
use super::presets::Preset;
use crate::patch::{Global, Performance, PlayedNote};
use crate::sequencer::BarReport;

const MAX_FILE_BYTES: usize = 16 << 20;

/// By its name alone.
pub fn is_midi_file(path: &Path) -> bool {
    has_extension(path, &["mid", "midi", "smf", "rmi"])
}

/// The preset, and a sentence on what it leaves out, if anything. Errors begin with the file's name.
pub fn read_groove(path: &Path) -> Result<(Preset, Option<String>), String> {
    let bytes = read_at_most(path, MAX_FILE_BYTES).map_err(|error| match error.kind() {
        ErrorKind::FileTooLarge => "the file is larger than the limit of 16 MiB".into(),
        _ => cause_of(&error),
    });
    let (preset, left_out) = bytes
        .and_then(|bytes| fit(&bytes))
        .map_err(|cause| format!("{}: {cause}", name_of(path)))?;
    let name = path
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned();
    Ok((
        preset.renamed(name),
        (!left_out.is_empty()).then(|| format!("Left out: {}.", left_out.join("; "))),
    ))
}

pub(super) fn fit(bytes: &[u8]) -> Result<(Preset, Vec<String>), String> {
    let (header, tracks) = midly::parse(bytes).map_err(|_| "this is not a MIDI file")?;
    let ticks_per_beat = match header.timing {
        Timing::Metrical(ticks) if ticks > 0 => f64::from(ticks.as_int()),
        Timing::Metrical(_) => return Err("the file is damaged (a beat has no ticks)".into()),
        Timing::Timecode(..) => {
            return Err("it counts time in SMPTE frames, and so has no beats to fit".into());
        }
    };
    let (mut notes, mut tempos, mut meters, mut left_out) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut is_whole = true;
    for mut track in tracks.flatten() {
        // In this format each track is a piece of its own.
        if header.format == Format::Sequential && !notes.is_empty() {
            left_out.push("the patterns after the first".into());
            break;
        }
        let (mut tick, mut has_ended) = (0_u64, false);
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
                    let beats = tick as f64 / ticks_per_beat;
                    notes.push(PlayedNote {
                        beats,
                        channel: channel.into(),
                        key: key.into(),
                        velocity: vel.into(),
                    });
                }
                TrackEventKind::Meta(MetaMessage::Tempo(micros)) if micros > 0 => {
                    tempos.push((tick, micros.as_int()))
                }
                TrackEventKind::Meta(MetaMessage::TimeSignature(top, power, ..)) => {
                    meters.push((tick, (i32::from(top), 1 << power.min(30))))
                }
                TrackEventKind::Meta(MetaMessage::EndOfTrack) => has_ended = true,
                _ => {}
            }
        }
        is_whole &= has_ended;
    }
    let tempo =
        at_start(tempos, "tempo", &mut left_out).map_or(120.0, |micros| 60e6 / f64::from(micros));
    let meter = at_start(meters, "meter", &mut left_out).unwrap_or((4, 4));
    if (BarReport {
        meter: Some(meter),
        ..BarReport::default()
    })
    .sane_meter()
        != meter
    {
        return Err(format!(
            "a meter of {}/{} is not supported",
            meter.0, meter.1
        ));
    }
    let (patch, mut notes_left_out) = Performance {
        notes,
        tempo,
        meter,
    }
    .fit()?;
    if (f64::from(patch.values[Global::Tempo]) - tempo).abs() > 0.01 {
        left_out.push(format!(
            "its tempo of {tempo:.0} BPM, as Tempo goes from 20 to 400"
        ));
    }
    left_out.extend((!is_whole).then(|| "the end of a track that is cut short or damaged".into()));
    notes_left_out.append(&mut left_out);
    Ok((
        Preset {
            meter: Some(meter),
            ..Preset::new(String::new(), patch)
        },
        notes_left_out,
    ))
}

/// The last of the values at the first tick that has any.
fn at_start<T: Copy + PartialEq>(
    changes: Vec<(u64, T)>,
    what: &str,
    left_out: &mut Vec<String>,
) -> Option<T> {
    let (start, first) = *changes.iter().rev().min_by_key(|change| change.0)?;
    left_out.extend(
        changes
            .iter()
            .any(|&(tick, value)| tick > start && value != first)
            .then(|| format!("changes of {what}")),
    );
    Some(first)
}
