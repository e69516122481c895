//! Writes a preset file, with every value as the text that the editor shows.

use std::io::{self, Write};
use std::path::Path;

use super::sections::section_name;
use super::toml_text::{quoted, shown};
use super::{FORMAT_VERSION, Preset};
use crate::files::{self, IfPresent};
use crate::patch::{Arrangement, ParamId, Patch, SampleData, Source, describe_field, pool};
use crate::sequencer::{Edit, EditField, SCENES};

impl Preset {
    pub fn save(&self, path: &Path, if_present: IfPresent) -> io::Result<()> {
        files::write_whole(path, if_present, |file| self.write(file))
    }

    pub(super) fn write(&self, file: &mut impl Write) -> io::Result<()> {
        let mut stored = Vec::new();
        self.write_heading(file)?;
        write_chain(&self.patch.arrangement, file)?;
        self.write_parameters(&mut stored, file)?;
        write_scenes(&self.patch.arrangement, file)?;
        write_samples(&stored, file)
    }

    fn write_heading(&self, file: &mut impl Write) -> io::Result<()> {
        writeln!(file, "# A preset for Descent.\nformat = {FORMAT_VERSION}")?;
        for (key, text) in [
            ("name", &self.name),
            ("style", &self.style),
            ("about", &self.about),
        ] {
            if !text.is_empty() {
                writeln!(file, "{key} = {}", quoted(text))?;
            }
        }
        if let Some(meter) = self.meter {
            writeln!(file, "meter = \"{meter}\"")?;
        }
        Ok(())
    }

    /// Adds the samples that the lanes play to `stored`.
    fn write_parameters(
        &self,
        stored: &mut Vec<SampleData>,
        file: &mut impl Write,
    ) -> io::Result<()> {
        writeln!(file, "\n[global]")?;
        let mut current_lane = None;
        for (id, value) in self.settings() {
            if let Some(lane) = id.lane()
                && current_lane != Some(lane)
            {
                current_lane = Some(lane);
                let sound = source_text(&self.patch, lane, stored);
                writeln!(file, "\n[L{}]\nSound = {sound}", lane + 1)?;
            }
            write_value(id, value, file)?;
        }
        Ok(())
    }
}

/// Writes what `read_arrangement` reads.
pub fn arrangement_text(arrangement: &Arrangement) -> String {
    let mut text = Vec::new();
    _ = write_chain(arrangement, &mut text).and_then(|()| write_scenes(arrangement, &mut text));
    String::from_utf8_lossy(&text).into_owned()
}

fn source_text(patch: &Patch, lane: usize, stored: &mut Vec<SampleData>) -> String {
    match &patch.sources[lane] {
        Source::Drum(drum) => quoted(drum.name()),
        Source::File { name, data, .. } => {
            let name = quoted(&name.replace(char::is_control, " "));
            let number = pool(stored, data);
            match patch.attacks_to_save(lane) {
                Some(times) => format!("{{ file = {name}, data = {number}, attacks = {times:?} }}"),
                None => format!("{{ file = {name}, data = {number} }}"),
            }
        }
    }
}

fn write_samples(stored: &[SampleData], file: &mut impl Write) -> io::Result<()> {
    if !stored.is_empty() {
        writeln!(file, "\n# The samples' bytes, as base64.\n[data]")?;
    }
    for (index, data) in stored.iter().enumerate() {
        writeln!(file, "{} = {}", index + 1, quoted(data))?;
    }
    Ok(())
}

fn write_value(id: ParamId, value: f32, file: &mut impl Write) -> io::Result<()> {
    let key = id.short_name().replace(' ', "");
    writeln!(file, "{key} = {}", shown(id.kind(), value))
}

fn write_chain(arrangement: &Arrangement, file: &mut impl Write) -> io::Result<()> {
    let chain = &arrangement.edits_and_chain.chain;
    if chain.0.is_empty() {
        Ok(())
    } else {
        writeln!(file, "chain = \"{chain}\"")
    }
}

fn write_scenes(arrangement: &Arrangement, file: &mut impl Write) -> io::Result<()> {
    for scene in 0..SCENES {
        let mut section = None;
        for (&id, &value) in &arrangement.differences[scene] {
            if section != Some(id.lane()) {
                section = Some(id.lane());
                writeln!(file, "\n[{}]", section_name(scene, id.lane()))?;
            }
            write_value(id, value, file)?;
        }
        for (lane, edits) in arrangement.edits_and_chain.edits[scene].iter().enumerate() {
            let Some(edits) = edits else { continue };
            writeln!(file, "\n[{}.Edits]", section_name(scene, Some(lane)))?;
            for (column, edit) in edits {
                writeln!(file, "{column} = {{ {} }}", fields_text(edit))?;
            }
        }
    }
    Ok(())
}

fn fields_text(edit: &Edit) -> String {
    let mut fields = Vec::new();
    for (field, value) in edit.fields() {
        let name = EditField::NAMES[field as usize];
        let (kind, _help) = describe_field(field);
        fields.push(format!("{name} = {}", shown(kind, value)));
    }
    fields.join(", ")
}
