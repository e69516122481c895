//! Writes a standard MIDI file. The sequencer runs at one frame to a tick, so no time is rounded
//! twice.

use std::io::{self, Write};

use midly::num::u28;
use midly::{Format, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind};

use super::{BLOCK_FRAMES, Export, Progress};
use crate::LANES;
use crate::sequencer::{
    ControllerEvent, Mapping, Meter, NoteEvent, NoteSink, Origin, Output, Sequencer, Settings,
    SweepTarget, Transport,
};

const TICKS_PER_BEAT: u16 = 960;
const LONGEST_BEAT_MICROSECONDS: f64 = 16_777_215.0;
/// The file is put together in memory; this many events take about 1 GiB.
const MAX_EVENTS: usize = 32 << 20;

#[derive(Default)]
struct Track<'a> {
    events: Vec<TrackEvent<'a>>,
    tick: u64,
}

impl<'a> Track<'a> {
    fn named(name: &'a str) -> Self {
        let mut track = Self::default();
        track.add_meta(0, MetaMessage::TrackName(name.as_bytes()));
        track
    }

    fn add(&mut self, tick: u64, kind: TrackEventKind<'a>) {
        // A gap too long for the format is bridged with empty text.
        let longest = u28::max_value();
        while tick - self.tick > longest.as_int().into() {
            self.events.push(TrackEvent {
                delta: longest,
                kind: TrackEventKind::Meta(MetaMessage::Text(b"")),
            });
            self.tick += u64::from(longest.as_int());
        }
        self.events.push(TrackEvent {
            delta: ((tick - self.tick) as u32).into(),
            kind,
        });
        self.tick = tick;
    }

    fn add_meta(&mut self, tick: u64, message: MetaMessage<'a>) {
        self.add(tick, TrackEventKind::Meta(message));
    }
}

/// The first track has the tempo and the meter, and the notes too unless each lane has its own.
struct Recorder<'a> {
    tracks: Vec<Track<'a>>,
    block_start: u64,
}

impl NoteSink for Recorder<'_> {
    fn send(&mut self, note: NoteEvent) -> bool {
        let key = note.key.into();
        let vel = ((note.velocity * 127.0).round() as u8).into();
        let message = if note.on {
            MidiMessage::NoteOn { key, vel }
        } else {
            MidiMessage::NoteOff { key, vel }
        };
        let lane = match note.origin {
            Origin::Lane(lane) => Some(lane),
            Origin::Input(_) => None,
        };
        self.record(lane, note.frame, note.channel, message);
        true
    }

    fn send_controller(&mut self, event: ControllerEvent) -> bool {
        let message = MidiMessage::Controller {
            controller: event.controller.number.into(),
            value: event.value.into(),
        };
        self.record(
            Some(event.lane),
            event.frame,
            event.controller.channel,
            message,
        );
        true
    }
}

impl Output for Recorder<'_> {}

impl<'a> Recorder<'a> {
    fn new(export: &'a Export, track_per_lane: bool) -> io::Result<Self> {
        let Meter { top, bottom } = export.meter;
        if !(1..=255).contains(&top) || bottom.count_ones() != 1 {
            return Err(io::Error::other(format!(
                "a MIDI file cannot hold a meter of {top}/{bottom}, \
                 only halves, quarters, eighths and so on"
            )));
        }
        let beat_microseconds = (60e6 / export.tempo).round().min(LONGEST_BEAT_MICROSECONDS);
        let meter = MetaMessage::TimeSignature(top as u8, bottom.ilog2() as u8, 24, 8);
        let mut first = Track::named(&export.name);
        first.add_meta(0, MetaMessage::Tempo((beat_microseconds as u32).into()));
        first.add_meta(0, meter);
        let mut tracks = vec![first];
        if track_per_lane {
            let sources = export.patch.sources.iter();
            tracks.extend(sources.map(|source| Track::named(source.title())));
        }
        Ok(Self {
            tracks,
            block_start: 0,
        })
    }

    fn record(&mut self, lane: Option<usize>, frame: u32, channel: u8, message: MidiMessage) {
        let track = match lane {
            Some(lane) if self.tracks.len() > 1 => lane + 1,
            _ => 0,
        };
        let tick = self.block_start + u64::from(frame);
        let channel = channel.into();
        self.tracks[track].add(tick, TrackEventKind::Midi { channel, message });
    }

    fn events(&self) -> usize {
        self.tracks.iter().map(|track| track.events.len()).sum()
    }
}

/// The other lanes still play, as Logic may listen to them.
fn sending_only(lane: usize, settings: &Settings) -> Settings {
    let mut alone = *settings;
    for (index, scene) in alone.scenes.iter_mut().enumerate() {
        for other in (0..LANES).filter(|&other| other != lane) {
            scene.lanes[other].mapping = Mapping::Unsent;
        }
        if settings.controller_rival(index, lane).is_some() {
            scene.lanes[lane].sweep.target = SweepTarget::Off;
        }
    }
    alone
}

pub fn write(
    export: &Export,
    track_per_lane: bool,
    file: impl Write,
    progress: &Progress,
) -> io::Result<()> {
    let mut recorder = Recorder::new(export, track_per_lane)?;
    let ticks_per_second = f64::from(TICKS_PER_BEAT) * export.tempo / 60.0;
    let new_sequencer = |settings: &Settings| {
        let edits_and_chain = export.patch.arrangement.edits_and_chain.clone();
        Sequencer::new(settings, edits_and_chain, ticks_per_second, BLOCK_FRAMES)
    };
    let settings = export.patch.settings().rhythm;
    // Lanes on one key cut or share each other's notes, which would leave gaps in their tracks.
    let mut sequencers = if track_per_lane {
        Vec::from_iter((0..LANES).map(|lane| new_sequencer(&sending_only(lane, &settings))))
    } else {
        vec![new_sequencer(&settings)]
    };
    let end = export.frames(ticks_per_second);
    export.run(0, ticks_per_second, |transport, start, frames| {
        progress.reach(start, end)?;
        recorder.block_start = start;
        for sequencer in &mut sequencers {
            sequencer.begin_block(transport, &mut recorder);
            if start == 0 {
                sequencer.wrap_from(export.beats());
            }
            sequencer.play_until(frames, &mut recorder);
        }
        if recorder.events() > MAX_EVENTS {
            return Err(io::Error::other(format!(
                "{} bars would be over 16 million notes and controllers",
                export.bars
            )));
        }
        Ok(())
    })?;
    recorder.block_start = end;
    for sequencer in &mut sequencers {
        sequencer.begin_block(&Transport::default(), &mut recorder);
    }

    let format = if track_per_lane {
        Format::Parallel
    } else {
        Format::SingleTrack
    };
    let mut smf = Smf::new(Header::new(format, Timing::Metrical(TICKS_PER_BEAT.into())));
    for mut track in recorder.tracks {
        track.add_meta(end, MetaMessage::EndOfTrack);
        smf.tracks.push(track.events);
    }
    smf.write_std(file)
}
