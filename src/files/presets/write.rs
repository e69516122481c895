//! Writes a preset file, with every value as the text that the editor shows.

use std::io::{self, Write};
use std::path::Path;

use toml::Value;

use super::{FORMAT_VERSION, Preset};
use crate::files::{self, IfPresent};
use crate::patch::Kind;
use crate::patch::{Source, pool};

impl Preset {
    pub fn save(&self, path: &Path, if_present: IfPresent) -> io::Result<()> {
        files::write_whole(path, if_present, |file| self.write(file))
    }

    pub(super) fn write(&self, file: &mut impl Write) -> io::Result<()> {
        let quoted = |text: &str| Value::from(text).to_string();
        writeln!(file, "# A preset for Descent.\nformat = {FORMAT_VERSION}")?;
        for (key, text) in [("name", &self.name), ("style", &self.style), ("about", &self.about)] {
            if !text.is_empty() {
                writeln!(file, "{key} = {}", quoted(text))?;
            }
        }

        writeln!(file, "\n[global]")?;
        let (mut section, mut stored) = (None, Vec::new());
        for (id, value) in self.settings() {
            if let Some(lane) = id.lane().filter(|_| id.lane() != section) {
                section = Some(lane);
                let sound = match &self.patch.sources[lane] {
                    Source::Drum(drum) => quoted(drum.name()),
                    Source::File { name, data, .. } => {
                        let name = name.replace(char::is_control, " ");
                        format!("{{ file = {}, data = {} }}", quoted(&name), pool(&mut stored, data))
                    }
                };
                writeln!(file, "\n[L{}]\nSound = {sound}", lane + 1)?;
            }
            let text = id.kind().show(value);
            let text = if matches!(id.kind(), Kind::Whole(..)) { text } else { quoted(&text) };
            writeln!(file, "{} = {text}", id.short_name().replace(' ', ""))?;
        }

        if !stored.is_empty() {
            writeln!(file, "\n# The samples' bytes, as base64.\n[data]")?;
        }
        stored.iter().zip(1..).try_for_each(|(data, number)| writeln!(file, "{number} = {}", quoted(data)))
    }
}
