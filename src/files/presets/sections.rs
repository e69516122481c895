//! Reads the parts of a preset that make up its patch: parameters, sounds, edits, scenes and the chain.

use std::collections::{BTreeMap, BTreeSet};

use toml::{Table, Value};

use super::toml_text::{brief, take, text_of, value_of};
use crate::LANES;
use crate::euclid::MAX_STEPS;
use crate::patch::{ParamId, Patch, SampleData, Source, describe_field, loosely_equal};
use crate::sampler::Drum;
use crate::sequencer::{Edit, EditField, Edits, SCENES, Selection};

/// The `[data]` section.
pub type Samples = BTreeMap<String, SampleData>;

struct Reader<'a> {
    patch: &'a mut Patch,
    /// `None` where only the arrangement may be given.
    samples: Option<&'a Samples>,
    seen: BTreeSet<(usize, ParamId)>,
}

/// Returns the parameters that the table names.
pub fn read_sections(
    mut table: Table,
    patch: &mut Patch,
    samples: Option<&Samples>,
) -> Result<Vec<ParamId>, String> {
    if let Some(chain) = take(&mut table, "chain") {
        *patch.arrangement.chain_mut() = text_of("chain", &chain)?.parse()?;
    }
    let mut reader = Reader {
        patch,
        samples,
        seen: BTreeSet::new(),
    };
    for (name, entries) in &table {
        match (
            (1..SCENES).find(|&scene| loosely_equal(name, Selection::NAMES[scene])),
            entries,
        ) {
            (Some(scene), Value::Table(sections)) => sections
                .iter()
                .try_for_each(|(name, entries)| reader.section(scene, name, entries))?,
            _ => reader.section(0, name, entries)?,
        }
    }
    Ok(reader
        .seen
        .into_iter()
        .filter(|&(scene, _)| scene == 0)
        .map(|(_, id)| id)
        .collect())
}

/// What stands before the name of a section: `B.`, and nothing for A.
pub fn prefix(scene: usize) -> String {
    if scene == 0 {
        String::new()
    } else {
        format!("{}.", Selection::NAMES[scene])
    }
}

pub fn section_name(scene: usize, lane: Option<usize>) -> String {
    prefix(scene) + &lane.map_or("global".into(), |lane| format!("L{}", lane + 1))
}

impl Reader<'_> {
    fn section(&mut self, scene: usize, name: &str, entries: &Value) -> Result<(), String> {
        let lane = (0..LANES).find(|lane| loosely_equal(name, &format!("L{}", lane + 1)));
        let entries = entries
            .as_table()
            .filter(|_| lane.is_some() || loosely_equal(name, "global"));
        let entries = entries.ok_or_else(|| {
            let within = prefix(scene);
            let scenes = if scene == 0 { ", and scenes under [B.global] to [H.L8]" } else { "" };
            format!("unknown key '{within}{}'; parameters go under [{within}global] and [{within}L1] to [{within}L8]{scenes}", brief(name))
        })?;
        let section = section_name(scene, lane);
        for (key, value) in entries {
            let id =
                ParamId::all().find(|id| id.lane() == lane && loosely_equal(id.short_name(), key));
            let is_sound = lane.is_some() && loosely_equal(key, "sound");
            match (lane, id, self.samples.filter(|_| scene == 0)) {
                (Some(lane), ..) if loosely_equal(key, "edits") => {
                    self.edits(scene, lane, value)?
                }
                (Some(lane), _, Some(samples)) if is_sound => {
                    self.patch.sources[lane] = source(lane, value, samples)?
                }
                (_, Some(id), samples) if samples.is_some() || (scene > 0 && id.is_scenic()) => {
                    self.parameter(scene, id, value)?
                }
                _ if scene > 0 && (id.is_some() || is_sound) => {
                    return Err(format!(
                        "'{}' in [{section}] is the same in all scenes, so no scene can hold it",
                        brief(key)
                    ));
                }
                _ => return Err(format!("unknown key '{}' in [{section}]", brief(key))),
            }
        }
        Ok(())
    }

    fn parameter(&mut self, scene: usize, id: ParamId, value: &Value) -> Result<(), String> {
        let what = prefix(scene) + &id.name();
        if !self.seen.insert((scene, id)) {
            return Err(format!("{what} is given twice"));
        }
        match (scene, value_of(&what, id.kind(), value)?) {
            (0, value) => self.patch.values.set(id, value),
            (_, value) => _ = self.patch.arrangement.differences[scene].insert(id, value),
        }
        Ok(())
    }

    fn edits(&mut self, scene: usize, lane: usize, columns: &Value) -> Result<(), String> {
        let section = section_name(scene, Some(lane));
        let columns = columns
            .as_table()
            .ok_or_else(|| format!("{section} Edits must be a section, [{section}.Edits]"))?;
        if self.patch.arrangement.edits_and_chain.edits[scene][lane].is_some() {
            return Err(format!("{section} Edits is given twice"));
        }
        let mut edits = Edits::new();
        for (key, fields) in columns {
            let place = format!("{section} column {}", brief(key));
            let column = key.trim().parse().ok().filter(|&column| column < MAX_STEPS);
            let column = column
                .ok_or_else(|| format!("{place}: a column is a whole number from 0 to 63"))?;
            if edits.contains_key(&column) {
                return Err(format!("{place} is given twice"));
            }
            edit(fields)
                .map_err(|cause| format!("{place}: {cause}"))?
                .store(&mut edits, column);
        }
        self.patch.arrangement.set_edits(scene, lane, Some(edits));
        Ok(())
    }
}

fn edit(fields: &Value) -> Result<Edit, String> {
    let fields = fields
        .as_table()
        .ok_or(r#"expected fields in braces, such as { Hit = "On" }"#)?;
    fields
        .iter()
        .try_fold(Edit::default(), |edit, (key, value)| {
            let place = EditField::NAMES
                .iter()
                .position(|name| loosely_equal(name, key));
            let place = place.ok_or_else(|| {
                format!(
                    "unknown field '{}'; expected {}",
                    brief(key),
                    EditField::NAMES.join(", ")
                )
            })?;
            let (field, name) = (EditField::from_index(place), EditField::NAMES[place]);
            if edit.get(field).is_some() {
                return Err(format!("{name} is given twice"));
            }
            Ok(edit.with(field, Some(value_of(name, describe_field(field).0, value)?)))
        })
}

fn source(lane: usize, value: &Value, data: &Samples) -> Result<Source, String> {
    let what = format!("L{} Sound", lane + 1);
    let Value::Table(file) = value else {
        let name = text_of(&what, value)?;
        let unknown = || {
            format!(
                "{what} cannot be '{}': expected one of {}",
                brief(&name),
                Drum::NAMES.join(", ")
            )
        };
        return Drum::named(&name).map(Source::Drum).ok_or_else(unknown);
    };
    if let Some(key) = file
        .keys()
        .find(|key| !["file", "data"].contains(&key.as_str()))
    {
        return Err(format!("unknown key '{}' in {what}", brief(key)));
    }
    let field = |key| {
        text_of(
            &what,
            file.get(key)
                .ok_or_else(|| format!("{what} has no '{key}'"))?,
        )
    };
    let (name, number) = (field("file")?, field("data")?);
    let data = data.get(&number).ok_or_else(|| {
        format!(
            "{what} needs entry {} of [data], which is missing",
            brief(&number)
        )
    })?;
    Ok(Source::File {
        name,
        path: None,
        data: data.clone(),
    })
}
