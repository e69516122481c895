//! All that the editor does to the instance: edits, undo, and loading off the window's thread.

mod history;
mod host;
mod kept;
mod lanes;
mod paths;
mod presets;
mod samples;
mod values;
mod worker;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use egui::Context;

use self::history::{Edit, History};
pub use self::host::Host;
pub use self::paths::{FolderEntry, is_audio, list_folder, pasted_path};
use self::samples::Loaded;
pub use self::worker::Worker;
use crate::LANES;
use crate::files::presets::{Entry, Preset};
use crate::patch::ParamId;
use crate::patch::Source;
use crate::state::{LaneSound, Shared, View};

const NOTICE_SECONDS: f64 = 6.0;

/// What a background job hands back.
enum Outcome {
    SoundsRestored,
    Sample(usize, Result<Loaded, String>),
    Preset(Result<Box<Preset>, String>),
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
    pub sounds: [LaneSound; LANES],
    /// Why the lane's last file did not load.
    pub load_errors: [Option<String>; LANES],
    pub message: Option<Message>,
    pub preset_folder: PathBuf,
    pub user_presets: Vec<Entry>,
    host: Arc<dyn Host>,
    now: f64,
    /// The parameter that is being dragged, and its value before.
    drag: Option<(ParamId, f32)>,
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
    pub fn new(shared: Arc<Shared>, host: Arc<dyn Host>, preset_folder: PathBuf) -> Self {
        let (view, state_loads) = {
            let desk = shared.desk();
            (desk.view, desk.loads)
        };
        let mut session = Self {
            view,
            sounds: shared.bank.lanes(),
            load_errors: Default::default(),
            message: None,
            preset_folder,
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
            (self.history, self.load_errors) = Default::default();
        }
        while let Some(outcome) = self.worker.poll() {
            self.sounds_awaited -= usize::from(matches!(outcome, Outcome::SoundsRestored | Outcome::Sample(..)));
            match outcome {
                // Only now, so that a host that saves at every edit finds the new sounds.
                Outcome::SoundsRestored => self.host.mark_song_changed(),
                Outcome::Sample(lane, result) => self.finish_sample(lane, result),
                Outcome::Preset(Ok(preset)) => self.apply_preset(&preset),
                Outcome::Preset(Err(error)) => self.fail(error),
                Outcome::UserPresets(entries) => self.user_presets = entries,
            }
        }
        if !self.worker.is_busy() {
            (self.coming, self.sounds_awaited) = Default::default();
        }
        self.forget_confirmed();
        self.message.take_if(|message| message.expires_at.is_some_and(|time| time <= self.now));
        self.sounds = self.shared.bank.lanes();
        self.shared.free_unused();
    }

    pub fn end_frame(&mut self, ctx: &Context) {
        if !ctx.input(|input| input.pointer.any_down()) {
            self.end_drag();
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
        self.change_view(|view| view.lane = lane);
    }

    pub fn fail(&mut self, text: String) {
        self.message = Some(Message { text, expires_at: None });
    }

    pub fn announce(&mut self, text: String) {
        self.message = Some(Message { text, expires_at: Some(self.now + NOTICE_SECONDS) });
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.history.undo_label()
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.history.redo_label()
    }

    pub fn undo(&mut self) {
        self.end_drag();
        self.history.undo().into_iter().for_each(|edit| self.carry_out(&edit));
    }

    pub fn redo(&mut self) {
        self.end_drag();
        self.history.redo().into_iter().for_each(|edit| self.carry_out(&edit));
    }

    /// Makes one undoable edit. What has its value already is left untouched.
    fn edit(
        &mut self,
        label: String,
        values: impl IntoIterator<Item = (ParamId, f32)>,
        sounds: Vec<(usize, Source)>,
        name: Option<String>,
    ) {
        self.end_drag();
        let values = values.into_iter().map(|(id, value)| (id, [self.base_value(id), id.kind().snap(value)]));
        let sounds = sounds.into_iter().map(|(lane, source)| (lane, [self.source(lane), source]));
        let edit = Edit {
            label,
            values: values.filter(|(_, [before, after])| before != after).collect(),
            sounds: sounds.filter(|(_, [before, after])| before != after).collect(),
            name: name
                .map(|name| [self.shared.desk().preset_name.clone(), name])
                .filter(|[before, after]| before != after),
        };
        self.carry_out(&edit);
        self.history.record(edit, self.now);
    }

    fn carry_out(&mut self, edit: &Edit) {
        self.message.take_if(|message| message.is_error());
        edit.values.iter().for_each(|&(id, [_, value])| self.send_gesture(id, value));
        if let Some([_, name]) = &edit.name {
            self.shared.desk().preset_name.clone_from(name);
        }
        if !edit.sounds.is_empty() {
            self.restore_sounds(edit.sounds.iter().map(|(lane, [_, source])| (*lane, source.clone())).collect());
        }
    }
}
