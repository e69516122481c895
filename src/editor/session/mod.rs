//! Gathers the parts of the editor that outlast a frame, and keeps them in step with each other.

mod arrivals;
mod drag_out;
mod fitting;
mod keys;
mod learning;
mod library;
mod messages;
mod meters;
mod recording;

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use egui::{Context, Key};

use self::drag_out::DragOut;
pub use self::fitting::Fitting;
use self::keys::{Activity, Keys};
use self::learning::Learning;
pub use self::library::Library;
pub use self::messages::{Messages, Offer};
pub use self::meters::Meter;
use self::meters::Meters;
use self::recording::Recording;
use super::actions::clipboard::CopiedLane;
use super::actions::maps::MapChoice;
use super::actions::{perform, texts, values};
use super::control::Control;
use super::document::{Document, Gesture, Host};
use super::drawing::sweep::Moment;
use super::loading::Loader;
use crate::LANES;
use crate::patch::{LaneParam, ParamId, swept_param, swept_value};
use crate::sequencer::Decision;
use crate::state::{Shared, View};

/// The editor looks this often whether the host has taken the values that were sent.
const HOST_POLL_INTERVAL: Duration = Duration::from_millis(30);
const METER_INTERVAL: Duration = Duration::from_millis(30);
/// A closing window waits this long for files that are loading. Slower ones land when it next opens.
const CLOSING_PATIENCE: Duration = Duration::from_secs(10);
const CLOSING_POLL_INTERVAL: Duration = Duration::from_millis(1);

pub struct Session {
    pub document: Document,
    /// This is the view as this frame began. `change_view` changes it.
    pub view: View,
    pub focus: Focus,
    pub messages: Messages,
    pub meters: Meters,
    pub loader: Loader,
    pub library: Library,
    pub drag_out: DragOut,
    pub recording: Recording,
    keys: Keys,
    pub learning: Learning,
    pub fitting: Option<Fitting>,
    /// This map has been chosen, and waits for an answer if it would harm the user's work.
    pub chosen_map: Option<MapChoice>,
    pub clipboard: Option<CopiedLane>,
    /// Each lane's Sweep does this in the frame that is being drawn.
    pub sweeps: [Option<Moment>; LANES],
}

/// The focus says what the inspector's controls are pointed at, within the selected lane.
#[derive(Default)]
pub struct Focus {
    /// The inspector shows the fields of this column.
    pub step: Option<u32>,
    /// That step plays this in the cycle that is shown.
    pub shown_step: Option<Decision>,
    /// While this scene is edited, the Sound and Mix controls write to it alone.
    pub own_sound_scene: Option<usize>,
    /// While the song is stopped, rows that show the same bars show this one, counted from 0.
    pub bar: i64,
    /// These entries of the chain are selected in the Song view.
    pub entries: Range<usize>,
}

impl Session {
    pub fn new(shared: Arc<Shared>, host: Arc<dyn Host>, folder: PathBuf) -> Self {
        let repaint = shared.telemetry.repaint.clone();
        let view = *shared.view();
        Self {
            document: Document::new(shared.clone(), host),
            view,
            focus: Focus::default(),
            messages: Messages::default(),
            meters: Meters::default(),
            loader: Loader::new(shared),
            drag_out: DragOut::new(&folder, repaint.clone()),
            library: Library::new(folder, repaint),
            recording: Recording::default(),
            keys: Keys::default(),
            learning: Learning::default(),
            fitting: None,
            chosen_map: None,
            clipboard: None,
            sweeps: [None; LANES],
        }
    }

    pub fn shared(&self) -> &Shared {
        self.document.shared()
    }

    /// Each window has its own line to the host, and its own clock.
    pub fn connect(&mut self, host: Arc<dyn Host>) {
        self.document.connect(host);
        self.messages.clear_notice();
        self.learning = Learning::default();
    }

    /// Finishes all that the user has confirmed, as no frame will come to do it.
    pub fn disconnect(&mut self) {
        self.lift_keys();
        self.catch_up();
        self.learning.finish(&mut self.document, &mut self.messages);
        self.recording.stop(&mut self.document, &mut self.messages);
        let deadline = Instant::now() + CLOSING_PATIENCE;
        while self.loader.is_busy() && Instant::now() < deadline {
            thread::sleep(CLOSING_POLL_INTERVAL);
            self.catch_up();
        }
        self.fitting = None;
        self.document.disconnect();
    }

    /// A window that is covered draws no frames, and its take and its loads must go on all the same.
    pub fn tick(&mut self) {
        if self.recording.is_on() || self.loader.is_busy() || self.document.is_waiting_for_host() {
            self.catch_up();
        }
    }

    pub fn begin_frame(&mut self, ctx: &Context) {
        let now = ctx.input(|input| input.time);
        self.document.set_time(now);
        self.messages.begin_frame(now);
        self.catch_up();
        for lane in self.keys.take_mutes() {
            self.flip(LaneParam::Mute.of(lane));
        }
        let (document, messages) = (&mut self.document, &mut self.messages);
        self.library.catch_up(document, messages);
        self.learning.catch_up(document, messages, now);
        self.drag_out.catch_up(messages);
        let shared = document.shared();
        if let Some(trouble) = shared.take_trouble() {
            messages.fail(trouble);
        }
        messages.follow_faults(shared.telemetry.faults());
        messages.follow_revision(document.revision());
        let seconds = ctx.input(|input| input.unstable_dt);
        self.meters.follow(&shared.telemetry.take_peaks(), seconds);
        shared.song.free_unused();
        self.view = *shared.view();
    }

    pub fn end_frame(&mut self, ctx: &Context) {
        // What this frame has asked for starts now, as another frame may not come by itself.
        arrivals::take_all(self);
        if !ctx.input(|input| input.pointer.any_down()) {
            self.document.end(Gesture::Drag);
            self.drag_out.file = None;
        }
        if self.document.take_refusal() {
            self.messages.announce(perform::REFUSAL.into());
        }
        self.messages.follow_revision(self.document.revision());
        if self.document.is_waiting_for_host() || self.learning.is_waiting() {
            ctx.request_repaint_after(HOST_POLL_INTERVAL);
        }
        if self.meters.are_moving() {
            ctx.request_repaint_after(METER_INTERVAL);
        }
        if let Some(seconds) = self.messages.seconds_left() {
            ctx.request_repaint_after(Duration::from_secs_f64(seconds));
        }
        if ctx.zoom_factor() != self.view.zoom {
            ctx.set_zoom_factor(self.view.zoom);
        }
    }

    pub fn change_view(&mut self, change: impl FnOnce(&mut View)) {
        let mut view = self.document.shared().view();
        change(&mut view);
        self.view = *view;
    }

    pub fn select(&mut self, lane: usize) {
        if lane != self.view.lane {
            self.focus.step = None;
        }
        self.change_view(|view| view.lane = lane);
    }

    pub fn set_performing(&mut self, is_on: bool) {
        self.recording.stop(&mut self.document, &mut self.messages);
        self.messages.clear_notice();
        self.lift_keys();
        self.document.set_performing(is_on);
    }

    pub fn undo(&mut self) {
        self.recording.stop(&mut self.document, &mut self.messages);
        self.document.undo();
    }

    pub fn redo(&mut self) {
        self.recording.stop(&mut self.document, &mut self.messages);
        self.document.redo();
    }

    /// Takes in what has happened to the song outside the editor's frames.
    fn catch_up(&mut self) {
        let is_another_song = self.document.catch_up();
        if is_another_song {
            self.loader.forget_all();
            self.recording.abandon(&self.document);
            self.messages.clear();
            self.fitting = None;
            self.chosen_map = None;
            self.focus.step = None;
            self.focus.entries = 0..0;
        }
        arrivals::take_all(self);
        self.recording
            .catch_up(&mut self.document, &mut self.messages);
    }
}

/// These take the keys that play, between frames.
impl Session {
    /// Returns false if the key plays nothing just now.
    pub fn press_key(&mut self, place: Key, has_shift: bool) -> bool {
        let activity = if self.document.is_performing() {
            Activity::Performing
        } else if self.recording.is_on() {
            Activity::Recording
        } else {
            Activity::Editing
        };
        let input = &self.document.shared().input;
        self.keys.press(place, has_shift, activity, input)
    }

    pub fn lift_key(&mut self, place: Key) {
        self.keys.lift(place, &self.document.shared().input);
    }

    pub fn lift_keys(&mut self) {
        self.keys.lift_all(&self.document.shared().input);
    }
}

/// Nearly every panel reads and writes controls, so these spare them the naming of the parts.
impl Session {
    pub fn value(&self, control: impl Into<Control>) -> f32 {
        values::played(&self.document, &self.focus, control.into())
    }

    /// Returns the value of the moment, if Sweep is moving the control.
    pub fn swept(&self, control: Control) -> Option<f32> {
        let Control::Param(ParamId::Lane(lane, param)) = control else {
            return None;
        };
        let moment = self.sweeps[lane].filter(|it| swept_param(it.target) == Some(param))?;
        let value = values::in_scene(&self.document, param.of(lane));
        Some(swept_value(param, value, moment.offset as f32))
    }

    pub fn base_value(&self, control: impl Into<Control>) -> f32 {
        values::base(&self.document, &self.focus, control.into())
    }

    pub fn text(&self, control: Control) -> String {
        texts::show(&self.document, control, self.value(control))
    }

    pub fn is_on(&self, control: impl Into<Control>) -> bool {
        self.value(control) > 0.0
    }

    pub fn set(&mut self, control: impl Into<Control>, value: f32) {
        values::set(&mut self.document, &self.focus, control.into(), value);
    }

    pub fn flip(&mut self, control: impl Into<Control> + Copy) {
        self.set(control, 1.0 - self.base_value(control));
    }

    pub fn drag_to(&mut self, control: impl Into<Control>, value: f32) {
        values::drag_to(&mut self.document, &self.focus, control.into(), value);
    }
}
