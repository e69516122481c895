//! Says which lanes an incoming note plays.

use super::context::Context;
use crate::LANES;
use crate::sequencer::mapping::{Destination, Mapping};
use crate::sequencer::midi::{DRUM_CHANNEL, Purpose};
use crate::sequencer::settings::LaneSettings;

/// A note goes by what each lane sends in A, or in the scene in force. Scene keys and the chord come
/// first, even where a map has a drum on their key, so that no chord ever loses a note.
pub fn lanes_played_by(context: &Context, channel: u8, key: u8) -> [bool; LANES] {
    let settings = context.settings();
    if Purpose::of(channel, key, settings) != Purpose::Note {
        return [false; LANES];
    }
    let in_a = &settings.scenes[0].lanes;
    let in_force = &settings.scenes[context.scene_in_force()].lanes;

    let drums_meant = || {
        let lanes = in_a.iter().chain(in_force);
        let drums = lanes.filter_map(|lane| lane.mapping.destination());
        drums.filter(|drum| drum.is_meant_by(channel, key))
    };
    let has_own_lane = drums_meant().any(|drum| !drum.is_stand_in);
    let is_on_its_channel = |drum: Destination| drum.sent.channel == channel;
    let means_a_drum = channel == DRUM_CHANNEL || drums_meant().any(is_on_its_channel);

    let takes_the_note = |lane: &LaneSettings| match lane.mapping {
        Mapping::Drum(drum) => {
            let gives_way = drum.is_stand_in && has_own_lane;
            drum.is_meant_by(channel, key) && !gives_way
        }
        Mapping::Unsent if lane.role().is_drum() => false,
        Mapping::Unsent | Mapping::Unmapped => lane.note == key,
    };
    std::array::from_fn(|lane| {
        let has_its_note = takes_the_note(&in_a[lane]) || takes_the_note(&in_force[lane]);
        let is_passed_over = means_a_drum && in_force[lane].is_melodic();
        has_its_note && !is_passed_over && context.song.is_audible(lane)
    })
}
