//! Says how each drum is made.

use super::recipes::{club, deep, extra, hand};
use super::{Drum, tuned};

/// The build script has made these from `classic.rs`.
macro_rules! classic {
    ($name:literal) => {
        floats_in(include_bytes!(concat!(env!("OUT_DIR"), "/", $name)))
    };
}

fn floats_in(bytes: &[u8]) -> Vec<f32> {
    let (words, _) = bytes.as_chunks();
    words.iter().copied().map(f32::from_le_bytes).collect()
}

pub fn synthesise(drum: Drum) -> Vec<f32> {
    let note = drum.note().unwrap_or_default();
    match drum {
        Drum::Kick => classic!("kick"),
        Drum::Snare => classic!("snare"),
        Drum::ClosedHat => classic!("closed_hat"),
        Drum::OpenHat => classic!("open_hat"),
        Drum::Clap => classic!("clap"),
        Drum::Tom => classic!("tom"),
        Drum::Clave => classic!("clave"),
        Drum::Cowbell => classic!("cowbell"),
        Drum::DeepKick => deep::KICK.synthesise(),
        Drum::DeepSnare => deep::SNARE.synthesise(),
        Drum::DeepClosedHat => deep::CLOSED_HAT.synthesise(),
        Drum::DeepOpenHat => deep::OPEN_HAT.synthesise(),
        Drum::DeepClap => deep::CLAP.synthesise(),
        Drum::DeepTom => deep::TOM.synthesise(),
        Drum::DeepRim => deep::RIM.synthesise(),
        Drum::DeepCymbal => deep::CYMBAL.synthesise(),
        Drum::ClubKick => club::KICK.synthesise(),
        Drum::ClubSnare => club::SNARE.synthesise(),
        Drum::ClubClosedHat => club::CLOSED_HAT.synthesise(),
        Drum::ClubOpenHat => club::OPEN_HAT.synthesise(),
        Drum::ClubClap => club::CLAP.synthesise(),
        Drum::ClubTom => club::TOM.synthesise(),
        Drum::ClubClick => club::CLICK.synthesise(),
        Drum::ClubMetal => club::METAL.synthesise(),
        Drum::Surdo => hand::SURDO.synthesise(),
        Drum::HighConga => hand::HIGH_CONGA.synthesise(),
        Drum::Shaker => hand::SHAKER.synthesise(),
        Drum::Tambourine => hand::TAMBOURINE.synthesise(),
        Drum::Bongo => hand::BONGO.synthesise(),
        Drum::LowConga => hand::LOW_CONGA.synthesise(),
        Drum::Triangle => hand::TRIANGLE.synthesise(),
        Drum::Agogo => hand::AGOGO.synthesise(),
        Drum::Rim => extra::RIM.synthesise(),
        Drum::Crash => extra::CRASH.synthesise(),
        Drum::Ride => extra::RIDE.synthesise(),
        Drum::SubBass => tuned::sub_bass(note),
        Drum::SawBass => tuned::saw_bass(note),
        Drum::Pluck => tuned::pluck(note),
        Drum::Mallet => tuned::mallet(note),
        Drum::Bell => tuned::bell(note),
        Drum::Stab => tuned::stab(note),
        Drum::Keys => tuned::keys(note),
    }
}
