//! Writes a preset file, with every value as the text that the editor shows.

use std::io::{self, Write};
use std::path::Path;

use super::sections::section_name;
use super::toml_text::{quoted, shown};
use super::{FORMAT_VERSION, Preset};
use crate::files::{self, IfPresent};
use crate::patch::{Arrangement, ParamId, Source, describe_field, pool};
use crate::sequencer::{EditField, SCENES};

impl Preset {
    pub fn save(&self, path: &Path, if_present: IfPresent) -> io::Result<()> {
        files::write_whole(path, if_present, |file| self.write(file))
    }

    pub(super) fn write(&self, file: &mut impl Write) -> io::Result<()> {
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
        if let Some((top, bottom)) = self.meter {
            writeln!(file, "meter = \"{top}/{bottom}\"")?;
        }
        write_chain(&self.patch.arrangement, file)?;

        writeln!(file, "\n[global]")?;
        let (mut section, mut stored) = (None, Vec::new());
        for (id, value) in self.settings() {
            if let Some(lane) = id.lane().filter(|_| id.lane() != section) {
                section = Some(lane);
                let sound = match &self.patch.sources[lane] {
                    Source::Drum(drum) => quoted(drum.name()),
                    Source::File { name, data, .. } => {
                        let name = name.replace(char::is_control, " ");
                        format!(
                            "{{ file = {}, data = {} }}",
                            quoted(&name),
                            pool(&mut stored, data)
                        )
                    }
                };
                writeln!(file, "\n[L{}]\nSound = {sound}", lane + 1)?;
            }
            write_value(id, value, file)?;
        }
        write_scenes(&self.patch.arrangement, file)?;

        if !stored.is_empty() {
            writeln!(file, "\n# The samples' bytes, as base64.\n[data]")?;
        }
        stored
            .iter()
            .zip(1..)
            .try_for_each(|(data, number)| writeln!(file, "{number} = {}", quoted(data)))
    }
}

/// What `read_arrangement` reads.
pub fn arrangement_text(arrangement: &Arrangement) -> String {
    let mut text = Vec::new();
    _ = write_chain(arrangement, &mut text).and_then(|()| write_scenes(arrangement, &mut text));
    String::from_utf8_lossy(&text).into_owned()
}

fn write_value(id: ParamId, value: f32, file: &mut impl Write) -> io::Result<()> {
    writeln!(
        file,
        "{} = {}",
        id.short_name().replace(' ', ""),
        shown(id.kind(), value)
    )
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
            if section.replace(id.lane()) != Some(id.lane()) {
                writeln!(file, "\n[{}]", section_name(scene, id.lane()))?;
            }
            write_value(id, value, file)?;
        }
        for (lane, edits) in arrangement.edits_and_chain.edits[scene].iter().enumerate() {
            let Some(edits) = edits else { continue };
            writeln!(file, "\n[{}.Edits]", section_name(scene, Some(lane)))?;
            for (column, edit) in edits {
                let text = |(field, value)| {
                    format!(
                        "{} = {}",
                        EditField::NAMES[field as usize],
                        shown(describe_field(field).0, value)
                    )
                };
                writeln!(
                    file,
                    "{column} = {{ {} }}",
                    Vec::from_iter(edit.fields().map(text)).join(", ")
                )?;
            }
        }
    }
    Ok(())
}
