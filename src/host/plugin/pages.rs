//! The pages of eight knobs that CLAP hosts map to controllers.

use nice_plug::prelude::{RemoteControlsContext, RemoteControlsSection};

use crate::LANES;
use crate::host::params::HostParams;
use crate::patch::LaneParam::*;
use crate::patch::{Global, LaneParam, ParamId};

const GLOBAL_PAGES: [(&str, &[Global]); 2] = {
    use Global::*;
    [
        (
            "Global",
            &[Density, Swing, Restart, Seed, Clock, Tempo, Play, Volume],
        ),
        (
            "Scenes",
            &[Scene, SceneSwitch, SceneKeys, Density, Swing, Seed],
        ),
    ]
};
/// Each gets a page with one knob to a lane.
const ACROSS_LANES: [LaneParam; 5] = [Hits, Steps, Rotation, Level, Mute];
const LANE_PAGES: [(&str, [LaneParam; 8]); 5] = [
    (
        "Rhythm",
        [Hits, Steps, Rotation, Rate, Sequence, Invert, Even, Mute],
    ),
    (
        "Groove",
        [
            Velocity,
            Contour,
            Accents,
            AccentShift,
            Chance,
            Ratchet,
            RatchetChance,
            SwingAmount,
        ],
    ),
    (
        "Sound",
        [Level, Pan, Tune, Decay, Playback, Length, Choke, Note],
    ),
    (
        "Motion",
        [
            Nudge,
            HumanizeTime,
            HumanizeVelocity,
            SwingAmount,
            Drift,
            Evolve,
            EvolveShape,
            EvolveCycles,
        ],
    ),
    (
        "Shape",
        [
            Filter, Resonance, Start, Reverse, Tune, Decay, Playback, LoopLength,
        ],
    ),
];

pub fn define(params: &HostParams, context: &mut impl RemoteControlsContext) {
    context.add_section("All lanes", |section| {
        for (name, page) in GLOBAL_PAGES {
            add_page(
                section,
                params,
                name,
                page.iter().map(|&param| param.into()),
            );
        }
        for param in ACROSS_LANES {
            add_page(
                section,
                params,
                param.of(0).short_name(),
                (0..LANES).map(|lane| param.of(lane)),
            );
        }
    });
    for lane in 0..LANES {
        context.add_section(format!("Lane {}", lane + 1), |section| {
            for (name, page) in LANE_PAGES {
                add_page(
                    section,
                    params,
                    &format!("L{} {name}", lane + 1),
                    page.map(|param| param.of(lane)),
                );
            }
        });
    }
}

fn add_page(
    section: &mut impl RemoteControlsSection,
    params: &HostParams,
    name: &str,
    ids: impl IntoIterator<Item = ParamId>,
) {
    section.add_page(name, |page| {
        ids.into_iter().for_each(|id| params.add_to_page(id, page))
    });
}
