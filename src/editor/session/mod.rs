//! All that the editor does to the instance: edits, undo, and loading off the window's thread.

mod changes;
mod control;
mod drag_out;
mod drops;
mod history;
mod host;
mod kept;
mod lanes;
mod presets;
mod samples;
mod scenes;
mod values;
mod worker;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use egui::Context;

pub use self::control::Control;
pub use self::drag_out::Dragged;
pub use self::drops::Dropped;
use self::history::History;
pub use self::host::Host;
use self::samples::Loaded;
pub use self::values::Standing;
pub use self::worker::Worker;
use crate::LANES;
use crate::files::presets::{Entry, Preset};
use crate::patch::Source;
use crate::patch::{Arrangement, Global, ParamId};
use crate::sequencer::ClockSource;
use crate::state::{LaneSound, Shared, View};

const NOTICE_SECONDS: f64 = 6.0;

/// What a background job hands back.
enum Outcome {
    SoundsRestored,
    Sample(usize, Result<Loaded, String>),
    /// With a word on what it leaves out.
    Preset(Result<(Box<Preset>, Option<String>), String>),
    Written(Result<PathBuf, String>),
    UserPresets(Vec<Entry>),
}

pub struct Message {
    pub text: String,
    /// A notice goes by itself; an error stays until the next edit.
    expires_at: Option<f64>,
}

impl Message {
    pub fn is_error(&self) -> bool {
        self.expires_at.is_none()
    }
}

pub struct Session {
    pub shared: Arc<Shared>,
    pub view: View,
    /// The scene that is being edited, which need not be the one that plays.
    pub scene: usize,
    /// The column of the selected lane whose fields the inspector shows.
    pub step: Option<u32>,
    pub arrangement: Arrangement,
    pub dragged: Dragged,
    pub sounds: [LaneSound; LANES],
    /// Why the lane's last file did not load.
    pub load_errors: [Option<String>; LANES],
    pub message: Option<Message>,
    /// Where presets and dragged files are kept.
    folder: PathBuf,
    pub user_presets: Vec<Entry>,
    host: Arc<dyn Host>,
    now: f64,
    drag: Option<changes::Drag>,
    /// Values that were sent, and when. A host takes a moment to hand them back.
    sent: HashMap<ParamId, (f32, f64)>,
    /// Sounds that the worker has yet to put in the bank.
    coming: [Option<Source>; LANES],
    /// How many jobs that change sounds are unfinished.
    sounds_awaited: usize,
    history: History,
    copied: Option<lanes::Copied>,
    worker: Worker<Outcome>,
    state_loads: u32,
}

impl Session {
    pub fn new(shared: Arc<Shared>, host: Arc<dyn Host>, folder: PathBuf) -> Self {
        let (view, state_loads) = {
            let desk = shared.desk();
            (desk.view, desk.loads)
        };
        let mut session = Self {
            view,
            scene: 0,
            step: None,
            arrangement: shared.arranger.get(),
            dragged: Dragged::default(),
            sounds: shared.bank.lanes(),
            load_errors: Default::default(),
            message: None,
            folder,
            user_presets: Vec::new(),
            host,
            now: 0.0,
            drag: None,
            sent: HashMap::new(),
            coming: Default::default(),
            sounds_awaited: 0,
            history: History::default(),
            copied: None,
            worker: Worker::new(shared.telemetry.repaint.clone()),
            state_loads,
            shared,
        };
        session.list_user_presets();
        session
    }

    /// Each window has its own line to the host, and its own clock.
    pub fn connect(&mut self, host: Arc<dyn Host>) {
        self.host = host;
        self.sent.clear();
        self.message.take_if(|message| !message.is_error());
    }

    /// The window has closed. A sample that is still on its way cannot mark the song as changed
    /// once it arrives, so the mark is made now.
    pub fn disconnect(&mut self) {
        self.end_drag();
        if self.sounds_awaited > 0 {
            self.host.mark_song_changed();
        }
    }

    pub fn is_standalone(&self) -> bool {
        self.host.is_app()
    }

    pub fn has_own_clock(&self) -> bool {
        ClockSource::from_index(self.param(Global::Clock.into()) as usize) == ClockSource::Internal
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn begin_frame(&mut self, ctx: &Context) {
        self.now = ctx.input(|input| input.time);
        let (trouble, state_loads) = {
            let mut desk = self.shared.desk();
            self.view = desk.view;
            (desk.trouble.take(), desk.loads)
        };
        trouble.into_iter().for_each(|trouble| self.fail(trouble));
        if std::mem::replace(&mut self.state_loads, state_loads) != state_loads {
            (self.history, self.load_errors, self.scene, self.step) = Default::default();
        }
        self.arrangement = self.shared.arranger.get();
        while let Some(outcome) = self.worker.poll() {
            self.sounds_awaited -= usize::from(matches!(
                outcome,
                Outcome::SoundsRestored | Outcome::Sample(..)
            ));
            match outcome {
                // Only now, so that a host that saves at every edit finds the new sounds.
                Outcome::SoundsRestored => self.host.mark_song_changed(),
                Outcome::Sample(lane, result) => self.finish_sample(lane, result),
                Outcome::Preset(Ok((preset, note))) => {
                    self.apply_preset(&preset);
                    note.into_iter().for_each(|note| self.announce(note));
                }
                Outcome::Written(Ok(path)) => self.dragged.file = Some(path),
                Outcome::Preset(Err(error)) | Outcome::Written(Err(error)) => self.fail(error),
                Outcome::UserPresets(entries) => self.user_presets = entries,
            }
        }
        if !self.worker.is_busy() {
            (self.coming, self.sounds_awaited) = Default::default();
        }
        self.forget_confirmed();
        self.message
            .take_if(|message| message.expires_at.is_some_and(|time| time <= self.now));
        self.sounds = self.shared.bank.lanes();
        self.shared.free_unused();
    }

    pub fn end_frame(&mut self, ctx: &Context) {
        if !ctx.input(|input| input.pointer.any_down()) {
            self.end_drag();
            self.dragged.file = None;
        }
        if !self.sent.is_empty() {
            ctx.request_repaint_after(Duration::from_millis(30));
        }
        if let Some(time) = self.message.as_ref().and_then(|message| message.expires_at) {
            ctx.request_repaint_after(Duration::from_secs_f64((time - self.now).max(0.0)));
        }
        if ctx.zoom_factor() != self.view.zoom {
            ctx.set_zoom_factor(self.view.zoom);
        }
    }

    pub fn change_view(&mut self, change: impl FnOnce(&mut View)) {
        let view = &mut self.shared.desk().view;
        change(view);
        self.view = *view;
    }

    pub fn select(&mut self, lane: usize) {
        self.step.take_if(|_| lane != self.view.lane);
        self.change_view(|view| view.lane = lane);
    }

    pub fn fail(&mut self, text: String) {
        self.message = Some(Message {
            text,
            expires_at: None,
        });
    }

    pub fn announce(&mut self, text: String) {
        self.message = Some(Message {
            text,
            expires_at: Some(self.now + NOTICE_SECONDS),
        });
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.history.undo_title()
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.history.redo_title()
    }
}
