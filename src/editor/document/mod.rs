//! The document is the song as the editor sees it, and `commit` is the one way to change it.
//!
//! A commit alters a draft, and what differs goes to the song, to the host's parameters and into
//! the history. So a save holds every commit at once, and never a preview.

mod change;
mod draft;
mod history;
mod host;
mod parameters;
mod performance;
mod preview;
pub mod timing;

use std::sync::Arc;

use self::change::Change;
pub use self::draft::Draft;
pub use self::history::Gesture;
use self::history::History;
pub use self::host::Host;
use self::parameters::Parameters;
use self::performance::Performance;
pub use self::preview::Preview;
use crate::patch::{Arrangement, ParamId, Patch, SCENE_A, SceneContent, Values};
use crate::state::{Loan, Shared, Stamp};

pub struct Document {
    shared: Arc<Shared>,
    parameters: Parameters,
    history: History,
    /// This copy of the song is read afresh for each frame and around each change.
    draft: Draft,
    stamp: Stamp,
    performance: Option<Performance>,
    preview: Option<Preview>,
    /// While the audio thread plays a copy in place of the song, this is that copy.
    lent: Option<Patch>,
    /// This counts the changes, so that others can tell when there has been one.
    revision: u64,
    /// This frame began at so many seconds on the window's clock.
    now: f64,
}

/// These methods read the document.
impl Document {
    pub fn new(shared: Arc<Shared>, host: Arc<dyn Host>) -> Self {
        let parameters = Parameters::new(host);
        let (song, stamp) = shared.song.get_stamped();
        let values = Values::from_fn(|id| parameters.base_value(id));
        Self {
            shared,
            parameters,
            history: History::default(),
            draft: Draft::of(song, values, SCENE_A),
            stamp,
            performance: None,
            preview: None,
            lent: None,
            revision: 0,
            now: 0.0,
        }
    }

    pub fn shared(&self) -> &Shared {
        &self.shared
    }

    pub fn host(&self) -> &dyn Host {
        self.parameters.host()
    }

    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    /// Returns the patch as a save would hold it.
    pub fn patch(&self) -> &Patch {
        &self.draft.patch
    }

    /// Returns the patch that is seen and heard, which includes any preview.
    pub fn shown(&self) -> &Patch {
        self.lent.as_ref().unwrap_or(&self.draft.patch)
    }

    /// Returns the arrangement that is seen and heard.
    pub fn arrangement(&self) -> &Arrangement {
        &self.shown().arrangement
    }

    /// Returns a parameter's value as it is played, whichever scene is being edited.
    pub fn param(&self, id: impl Into<ParamId>) -> f32 {
        let id = id.into();
        match &self.lent {
            Some(lent) if lent.values[id] != self.draft.patch.values[id] => lent.values[id],
            _ => self.parameters.value(id),
        }
    }

    /// Returns the scene that is shown. That is the edited one, or under Perform the one that plays.
    pub fn scene(&self) -> usize {
        self.draft.scene
    }

    pub fn performance(&self) -> Option<&Performance> {
        self.performance.as_ref()
    }

    pub fn is_performing(&self) -> bool {
        self.performance.is_some()
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn undo_title(&self) -> Option<&str> {
        self.history.undo_title()
    }

    pub fn redo_title(&self) -> Option<&str> {
        self.history.redo_title()
    }

    pub fn is_waiting_for_host(&self) -> bool {
        self.parameters.is_waiting_for_host()
    }
}

/// These methods change the document.
impl Document {
    /// Changes the patch as one step of undo.
    pub fn change(&mut self, title: &str, alter: impl FnOnce(&mut Patch)) {
        self.commit(Gesture::Click, title, |draft| alter(&mut draft.patch));
    }

    /// Changes the scene that is being edited, or under Perform the parameters, as one step of undo.
    pub fn change_content(&mut self, title: &str, alter: impl FnOnce(&mut SceneContent)) {
        let scene = if self.is_performing() {
            SCENE_A
        } else {
            self.scene()
        };
        self.change(title, |patch| patch.change_content(scene, alter));
    }

    /// Makes one move of a drag, all of which is one step of undo.
    pub fn drag(&mut self, what: &str, alter: impl FnOnce(&mut Patch)) {
        let title = format!("dragging {what}");
        self.commit(Gesture::Drag, &title, |draft| alter(&mut draft.patch));
    }

    /// Makes a change, which joins the open transaction if it continues that one's gesture.
    pub fn commit(&mut self, gesture: Gesture, title: &str, alter: impl FnOnce(&mut Draft)) {
        let change = self.difference(alter);
        if !change.is_empty() && !self.history.continues(gesture, self.now) {
            self.keep();
        }
        if self.apply(&change, gesture) && !change.is_empty() {
            self.history.add(gesture, title, change, self.now);
        }
    }

    /// Makes a change that is playing or housekeeping, and so no step of undo.
    pub fn commit_without_undo(&mut self, alter: impl FnOnce(&mut Draft)) {
        let change = self.difference(alter);
        self.apply(&change, Gesture::Click);
    }

    pub fn edit_scene(&mut self, scene: usize) {
        self.end(Gesture::Drag);
        self.draft.scene = scene;
    }

    /// Switches Perform on, with the parameters as they are now to return to, or off.
    pub fn set_performing(&mut self, is_on: bool) {
        self.keep();
        self.read_song();
        let start = is_on.then(|| self.draft.patch.values.clone());
        self.performance = start.map(Performance::starting_with);
    }

    /// Returns true if Perform has refused a change since this was last asked.
    pub fn take_refusal(&mut self) -> bool {
        let performance = self.performance.as_mut();
        performance.is_some_and(|performance| std::mem::take(&mut performance.has_refused))
    }

    /// Keeps the open transaction if this gesture made it.
    pub fn end(&mut self, gesture: Gesture) {
        if self.history.open_gesture() == Some(gesture) {
            self.keep();
        }
    }

    pub fn undo(&mut self) {
        self.keep();
        if let Some(change) = self.history.undo()
            && !self.apply(&change, Gesture::Click)
        {
            self.history.redo();
        }
    }

    pub fn redo(&mut self) {
        self.keep();
        if let Some(change) = self.history.redo()
            && !self.apply(&change, Gesture::Click)
        {
            self.history.undo();
        }
    }

    /// Plays `preview` in place of any other. `None` cancels it.
    pub fn set_preview(&mut self, preview: Option<Preview>) {
        if preview.is_some() && self.refuses_under_perform() {
            return;
        }
        self.preview = preview;
        self.lent = None;
        self.lend();
    }

    /// Makes the preview part of the song, as one step of undo.
    pub fn keep_preview(&mut self) {
        if let Some(preview) = self.preview.take() {
            self.change(&preview.title(), |patch| preview.apply_to(patch));
        }
    }

    fn keep(&mut self) {
        self.parameters.end_gestures();
        let was_drag = self.history.open_gesture() == Some(Gesture::Drag);
        let kept = self.history.keep();
        if was_drag && kept.is_some_and(Change::is_hidden_from_host) {
            self.parameters.host().mark_song_changed();
        }
    }

    fn difference(&mut self, alter: impl FnOnce(&mut Draft)) -> Change {
        self.read_song();
        let mut altered = self.draft.clone();
        alter(&mut altered);
        Change::between(&self.draft, &altered)
    }

    fn refuses_under_perform(&mut self) -> bool {
        if let Some(performance) = &mut self.performance {
            performance.has_refused = true;
        }
        self.is_performing()
    }

    /// Returns false, and changes nothing, if Perform refuses the change or the host has loaded
    /// another song in this frame.
    fn apply(&mut self, change: &Change, gesture: Gesture) -> bool {
        if change.rewrites_the_song() && self.refuses_under_perform() {
            return false;
        }
        let keeper = &self.shared.song;
        if !keeper.change_if_still(self.stamp, |song| change.apply_to(song)) {
            return false;
        }
        for (id, value) in change.new_values() {
            if gesture == Gesture::Drag {
                self.parameters.drag(id, value, self.now);
            } else if value != self.parameters.base_value(id) {
                self.parameters.set(id, value, self.now);
            }
        }
        // A host that saves at every edit must find the whole change, so the mark comes last.
        if change.is_hidden_from_host() && gesture != Gesture::Drag {
            self.parameters.host().mark_song_changed();
        }
        self.draft.scene = change.new_scene().unwrap_or(self.draft.scene);
        self.revision += 1;
        self.read_song();
        self.lend();
        self.shared.telemetry.repaint.request();
        true
    }
}

/// These methods keep the document in step with the window, the host and the audio thread.
impl Document {
    /// Gives the document the line to the host of a window that has just opened.
    pub fn connect(&mut self, host: Arc<dyn Host>) {
        self.parameters = Parameters::new(host);
    }

    /// Keeps what is under way, and has the song itself played while the window is closed.
    pub fn disconnect(&mut self) {
        self.set_performing(false);
        self.lent = None;
        self.shared.song.lend(self.stamp, None);
    }

    pub fn set_time(&mut self, now: f64) {
        self.now = now;
    }

    /// Takes in what the host has changed. Returns true if it has loaded another song.
    pub fn catch_up(&mut self) -> bool {
        self.parameters.forget_settled_values(self.now);
        let stamp = self.read_song();
        let is_another_song = stamp != self.stamp;
        if is_another_song {
            self.stamp = stamp;
            self.parameters.end_gestures();
            self.parameters.forget_sent_values();
            self.history = History::default();
            self.preview = None;
            self.draft.scene = SCENE_A;
            self.set_performing(self.is_performing());
        }
        if self.is_performing() {
            self.draft.scene = timing::scene_in_force(self).unwrap_or(self.draft.scene);
        }
        if self.lent.is_some() || self.preview.is_some() {
            self.lend();
        }
        is_another_song
    }

    fn read_song(&mut self) -> Stamp {
        let (song, stamp) = self.shared.song.get_stamped();
        let values = Values::from_fn(|id| self.parameters.base_value(id));
        self.draft = Draft::of(song, values, self.draft.scene);
        stamp
    }

    /// Lends the audio thread the preview. One that was kept plays on until the host has its
    /// values, so that the old groove is not heard in between.
    fn lend(&mut self) {
        let is_settling = self.lent.is_some() && self.parameters.is_waiting_for_host();
        self.lent = (self.preview.is_some() || is_settling).then(|| self.draft.patch.clone());
        if let (Some(preview), Some(lent)) = (&self.preview, &mut self.lent) {
            preview.play_over(lent);
        }
        let loan = self.lent.as_ref().map(|lent| {
            let differs = |id: &ParamId| lent.values[*id] != self.parameters.taken_value(*id);
            let ids = ParamId::all().filter(differs);
            Loan {
                sources: lent.sources.clone(),
                arrangement: lent.arrangement.clone(),
                overrides: ids.map(|id| (id, lent.values[id])).collect(),
            }
        });
        self.shared.song.lend(self.stamp, loan);
    }
}
