//! Prints the lists of `descent presets`, `descent maps` and `descent parameters`.

use crate::files::maps::{BuiltIn, built_in};
use crate::files::presets::{self, Entry};
use crate::patch::{Global, ParamId};

pub fn presets() -> String {
    let user_folder = presets::user_folder();
    let entries = presets::factory().chain(presets::user_presets(&user_folder));
    entries.map(preset_line).collect()
}

fn preset_line(entry: Entry) -> String {
    let about = match &entry {
        Entry::Factory(preset) => {
            let tempo = preset.patch.values[Global::Tempo];
            format!("{tempo:>3} BPM  {}", preset.about)
        }
        Entry::File(path) => path.display().to_string(),
    };
    format!("{:<20}  {:<13}  {about}\n", entry.name(), entry.style())
}

pub fn maps() -> String {
    built_in().iter().map(map_line).collect()
}

fn map_line(BuiltIn { map, about }: &BuiltIn) -> String {
    format!("{:<20}  {about}\n", map.name)
}

pub fn parameters() -> String {
    ParamId::all().map(parameter_line).collect()
}

fn parameter_line(id: ParamId) -> String {
    let name = id.name();
    let default = id.kind().show(id.default());
    let range = id.kind().expectation();
    format!("{name:<20}  {default:<9}  {range}\n")
}
