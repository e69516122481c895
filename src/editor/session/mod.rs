//! All that the editor does to the instance: edits, undo, and loading off the window's thread.

mod change;
mod clipboard;
mod control;
mod dice;
mod drag;
mod drag_out;
mod drops;
mod editing;
mod export;
mod fitting;
mod history;
mod host;
mod kept;
mod kits;
mod lanes;
mod learning;
mod message;
mod outcomes;
mod params;
mod presets;
mod recording;
mod sample_jobs;
mod samples;
mod scenes;
mod shaping;
mod shelves;
mod trial;
mod tunes;
mod values;
mod words;
mod worker;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use egui::Context;

use self::clipboard::CopiedLane;
pub use self::control::Control;
use self::drag::Drag;
pub use self::drag_out::Dragged;
pub use self::drops::Dropped;
pub use self::fitting::Fitting;
use self::history::History;
pub use self::host::Host;
pub use self::message::{Message, Offer};
use self::outcomes::Outcome;
use self::params::Sent;
use self::recording::Take;
pub use self::shaping::SHAPING;
use self::trial::Trial;
pub use self::trial::Verdict;
pub use self::values::Standing;
pub use self::worker::Worker;
use crate::LANES;
use crate::files::presets::{Entry, Shelf};
use crate::patch::{Arrangement, Global, ParamId, Source};
use crate::sequencer::{ClockSource, Decision};
use crate::state::{LaneSound, Shared, View};

/// How often to look whether the host has taken the values that were sent.
const HOST_POLL_INTERVAL: Duration = Duration::from_millis(30);

pub struct Session {
    pub shared: Arc<Shared>,
    pub view: View,
    /// The scene that is being edited, which need not be the one that plays.
    pub scene: usize,
    /// The column of the selected lane whose fields the inspector shows.
    pub step: Option<u32>,
    /// What that step plays in the cycle that is shown.
    pub shown_step: Option<Decision>,
    /// While this scene is edited, the Sound and Mix controls write to it alone.
    pub own_sound_scene: Option<usize>,
    pub arrangement: Arrangement,
    pub dragged: Dragged,
    pub sounds: [LaneSound; LANES],
    /// Why the lane's last file did not load.
    pub load_errors: [Option<String>; LANES],
    pub message: Option<Message>,
    /// What the footer says in this frame about the thing under the pointer.
    pub hint: Option<String>,
    /// Where presets and dragged files are kept.
    folder: PathBuf,
    /// The user's presets and kits.
    shelves: [Vec<Entry>; Shelf::ALL.len()],
    /// A preset that is loaded leaves the sounds and their settings alone.
    pub locks_sounds: bool,
    host: Arc<dyn Host>,
    /// When this frame began, in seconds on the window's clock.
    now: f64,
    drag: Option<Drag>,
    /// Values that the host has yet to hand back.
    sent: HashMap<ParamId, Sent>,
    /// Sounds that the worker has yet to put in the bank.
    coming_sources: [Option<Source>; LANES],
    unfinished_sound_jobs: usize,
    history: History,
    trial: Option<Trial>,
    /// While Record is on.
    take: Option<Take>,
    /// Recorded strokes get a Nudge.
    pub keeps_timing: bool,
    /// The parameter that the next controller to move is for.
    pub learning: Option<ParamId>,
    pub wants_controller_list: bool,
    /// When a controller last moved each parameter of which the host has yet to be told.
    turned: HashMap<ParamId, f64>,
    /// The MIDI file that is being tried out.
    pub fitting: Option<Fitting>,
    copied: Option<CopiedLane>,
    worker: Worker<Outcome>,
    /// How many states the host had loaded by the last frame.
    state_loads: u32,
}

impl Session {
    pub fn new(shared: Arc<Shared>, host: Arc<dyn Host>, folder: PathBuf) -> Self {
        let desk = shared.desk();
        let view = desk.view;
        let state_loads = desk.loads;
        drop(desk);

        let mut session = Self {
            view,
            scene: 0,
            step: None,
            shown_step: None,
            own_sound_scene: None,
            arrangement: shared.arranger.get(),
            dragged: Dragged::default(),
            sounds: shared.bank.lanes(),
            load_errors: Default::default(),
            message: None,
            hint: None,
            folder,
            shelves: Default::default(),
            locks_sounds: false,
            trial: None,
            take: None,
            keeps_timing: false,
            learning: None,
            wants_controller_list: false,
            turned: HashMap::new(),
            fitting: None,
            host,
            now: 0.0,
            drag: None,
            sent: HashMap::new(),
            coming_sources: Default::default(),
            unfinished_sound_jobs: 0,
            history: History::default(),
            copied: None,
            worker: Worker::new(shared.telemetry.repaint.clone()),
            state_loads,
            shared,
        };
        session.list_shelves();
        session
    }

    /// Each window has its own line to the host, and its own clock.
    pub fn connect(&mut self, host: Arc<dyn Host>) {
        self.host = host;
        self.sent.clear();
        self.clear_notice();
        self.turned.clear();
    }

    /// The window has closed. A sample that is still on its way cannot mark the song as changed
    /// once it arrives, so the mark is made now.
    pub fn disconnect(&mut self) {
        self.catch_up();
        self.end_drag();
        self.stop_recording();
        self.shared.input.lift_pads();
        self.learning = None;
        if self.unfinished_sound_jobs > 0 {
            self.host.mark_song_changed();
        }
    }

    pub fn is_standalone(&self) -> bool {
        self.host.is_app()
    }

    pub fn has_own_clock(&self) -> bool {
        let index = self.param(Global::Clock.into()) as usize;
        ClockSource::from_index(index) == ClockSource::Internal
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn begin_frame(&mut self, ctx: &Context) {
        self.now = ctx.input(|input| input.time);
        self.hint = None;
        self.catch_up();
        self.take_outcomes();
        self.settle_trial();
        self.forget_settled_values();
        self.follow_recording();
        self.follow_controllers();
        self.clear_expired_notice();
        self.sounds = self.shared.bank.lanes();
        self.shared.free_unused();
    }

    pub fn end_frame(&mut self, ctx: &Context) {
        if !ctx.input(|input| input.pointer.any_down()) {
            self.end_drag();
            self.dragged.file = None;
        }
        if !self.sent.is_empty() || !self.turned.is_empty() {
            ctx.request_repaint_after(HOST_POLL_INTERVAL);
        }
        if let Some(time) = self.notice_expires_at() {
            let seconds_left = (time - self.now).max(0.0);
            ctx.request_repaint_after(Duration::from_secs_f64(seconds_left));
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
        if lane != self.view.lane {
            self.step = None;
        }
        self.change_view(|view| view.lane = lane);
    }

    /// Catches up with what has happened outside the editor.
    fn catch_up(&mut self) {
        let mut desk = self.shared.desk();
        self.view = desk.view;
        let trouble = desk.trouble.take();
        let state_loads = desk.loads;
        drop(desk);

        if let Some(trouble) = trouble {
            self.fail(trouble);
        }
        if state_loads != self.state_loads {
            self.state_loads = state_loads;
            self.forget_previous_state();
        }
        self.arrangement = self.shared.arranger.get();
    }

    /// None of this applies to the state that the host has just loaded.
    fn forget_previous_state(&mut self) {
        self.history = History::default();
        self.drop_take();
        self.trial = None;
        self.fitting = None;
        self.load_errors.fill(None);
        self.scene = 0;
        self.step = None;
    }
}
