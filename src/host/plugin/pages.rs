//! Defines the pages of eight knobs that CLAP hosts map to controllers.
//!
//! A new parameter needs nothing here, as it gets a page that is named after its group.

use nice_plug::prelude::{RemoteControlsContext, RemoteControlsSection};

use crate::LANES;
use crate::host::params::HostParams;
use crate::patch::LaneParam::*;
use crate::patch::{Global, LaneParam, ParamId};

/// The pages below were chosen from the global parameters and the lanes' up to these formats.
const LAST_GLOBAL_FORMAT_CHOSEN: u32 = 2;
const LAST_LANE_FORMAT_CHOSEN: u32 = 3;

struct Page<Param: 'static> {
    name: &'static str,
    knobs: &'static [Param],
}

const GLOBAL_PAGES: [Page<Global>; 2] = {
    use Global::*;
    [
        Page {
            name: "Global",
            knobs: &[Density, Swing, Restart, Seed, Clock, Tempo, Play, Volume],
        },
        Page {
            name: "Scenes",
            knobs: &[Scene, SceneSwitch, SceneKeys, Density, Swing, Seed],
        },
    ]
};
/// Each of these gets a page with one knob for each lane.
const ACROSS_LANES: [LaneParam; 7] = [Hits, Steps, Rotation, Level, Mute, Roll, DensityAmount];
const LANE_PAGES: [Page<LaneParam>; 7] = [
    Page {
        name: "Rhythm",
        knobs: &[Hits, Steps, Rotation, Rate, Sequence, Invert, Even, Mute],
    },
    Page {
        name: "Groove",
        knobs: &[
            Velocity,
            Contour,
            Accents,
            AccentShift,
            Chance,
            Ratchet,
            RatchetChance,
            SwingAmount,
        ],
    },
    Page {
        name: "Sound",
        knobs: &[Level, Pan, Tune, Decay, Playback, Length, Choke, Note],
    },
    Page {
        name: "Motion",
        knobs: &[
            Nudge,
            HumanizeTime,
            HumanizeVelocity,
            SwingAmount,
            Drift,
            Evolve,
            EvolveShape,
            EvolveCycles,
        ],
    },
    Page {
        name: "Shape",
        knobs: &[
            Filter, Resonance, Start, Reverse, Tune, Decay, Playback, LoopLength,
        ],
    },
    Page {
        name: "Notes",
        knobs: &[
            Range,
            Stride,
            Note,
            Length,
            Voices,
            Slices,
            SliceStride,
            Channel,
        ],
    },
    Page {
        name: "Sweep",
        knobs: &[
            Sweep,
            SweepFrom,
            SweepTo,
            SweepSteps,
            SweepStride,
            SweepShift,
            SweepShape,
            SweepCc,
        ],
    },
];

pub fn define(params: &HostParams, context: &mut impl RemoteControlsContext) {
    context.add_section("All lanes", |section| {
        for page in GLOBAL_PAGES {
            let ids = page.knobs.iter().map(|&param| param.into());
            add_page(section, params, page.name, ids);
        }
        let later = ParamId::globals().filter(|id| id.format() > LAST_GLOBAL_FORMAT_CHOSEN);
        add_pages_by_group(section, params, later);
        for param in ACROSS_LANES {
            let ids = (0..LANES).map(|lane| param.of(lane));
            add_page(section, params, param.of(0).short_name(), ids);
        }
    });
    for lane in 0..LANES {
        context.add_section(format!("Lane {}", lane + 1), |section| {
            for page in LANE_PAGES {
                let name = format!("L{} {}", lane + 1, page.name);
                let ids = page.knobs.iter().map(|param| param.of(lane));
                add_page(section, params, &name, ids);
            }
            let has_page =
                |param: &LaneParam| LANE_PAGES.iter().any(|page| page.knobs.contains(param));
            let others = LaneParam::ALL.iter().filter(|param| !has_page(param));
            let ids = others.map(|param| param.of(lane));
            let later = ids.filter(|id| id.format() > LAST_LANE_FORMAT_CHOSEN);
            add_pages_by_group(section, params, later);
        });
    }
}

/// The framework splits a page that has more than eight knobs.
fn add_pages_by_group(
    section: &mut impl RemoteControlsSection,
    params: &HostParams,
    ids: impl Iterator<Item = ParamId>,
) {
    let ids = Vec::from_iter(ids);
    for group in ids.chunk_by(|a, b| a.format() == b.format()) {
        add_page(section, params, &group[0].group(), group.iter().copied());
    }
}

fn add_page(
    section: &mut impl RemoteControlsSection,
    params: &HostParams,
    name: &str,
    ids: impl IntoIterator<Item = ParamId>,
) {
    section.add_page(name, |page| {
        for id in ids {
            params.add_to_page(id, page);
        }
    });
}
