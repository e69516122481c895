//! The sequencer takes the host's transport and the settings, and gives out notes and strikes.

mod holds;
mod mapping;
mod midi;
mod output;
mod playback;

mod score;
mod settings;
#[cfg(test)]
mod tests;
mod time;
mod whole;

pub use holds::{Erasing, Holds};
pub use mapping::Mapping;
pub use midi::{ControllerEvent, DRUM_CHANNEL, NoteEvent, NoteSink, Origin};
pub use output::{Interruption, Output, Position, Pulse, Strike, Swept};
pub use score::{
    Chain, Cycle, Decision, Density, Edit, EditField, Edits, EditsAndChain, Harmony, Link,
    MAX_RATCHET, Pattern, SCENES, Scale, SceneSwitch, Score, Selection, Slice, Step, Sweep,
    SweepShape, SweepTarget, Tonic, Tuning, Voicing, folded,
};
pub use settings::{
    ClockSettings, ClockSource, EvolveShape, LaneSettings, Logic, Playback, Rate, Restart,
    SceneSettings, Settings,
};
pub use time::{BarReport, Bars, HostLoop, Meter, Period, SongTime, Transport};
pub use whole::Sequencer;
