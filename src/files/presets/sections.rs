//! Reads the parts of a preset that make up its patch: parameters, sounds, edits, scenes and the
//! chain.

use std::collections::{BTreeMap, BTreeSet};

use toml::{Table, Value};

use super::toml_text::{brief, take, text_of, value_of};
use crate::LANES;
use crate::euclid::MAX_STEPS;
use crate::patch::{Attacks, ParamId, Patch, SampleData, Source, describe_field, loosely_equal};
use crate::sampler::Drum;
use crate::sequencer::{Edit, EditField, Edits, SCENES, Selection};

/// This holds the `[data]` section.
pub type Samples = BTreeMap<String, SampleData>;

struct Reader<'a> {
    patch: &'a mut Patch,
    /// There are no samples where only the arrangement may be given.
    samples: Option<&'a Samples>,
    /// Each scene has been given these parameters so far.
    seen: [BTreeSet<ParamId>; SCENES],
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
        seen: Default::default(),
    };
    for (name, entries) in &table {
        if let Some(scene) = scene_named(name)
            && let Value::Table(sections) = entries
        {
            for (name, entries) in sections {
                reader.section(scene, name, entries)?;
            }
        } else {
            reader.section(0, name, entries)?;
        }
    }
    let [seen_in_a, ..] = reader.seen;
    Ok(seen_in_a.into_iter().collect())
}

/// Finds one of B to H, as A has no section of its own.
fn scene_named(name: &str) -> Option<usize> {
    (1..SCENES).find(|&scene| loosely_equal(name, Selection::NAMES[scene]))
}

/// Gives what stands before the name of a section: `B.`, and nothing for A.
pub fn prefix(scene: usize) -> String {
    if scene == 0 {
        String::new()
    } else {
        format!("{}.", Selection::NAMES[scene])
    }
}

pub fn section_name(scene: usize, lane: Option<usize>) -> String {
    let within = prefix(scene);
    match lane {
        Some(lane) => format!("{within}L{}", lane + 1),
        None => format!("{within}global"),
    }
}

fn unknown_section(scene: usize, name: &str) -> String {
    let within = prefix(scene);
    let mut message = format!(
        "unknown key '{within}{}'; \
         parameters go under [{within}global] and [{within}L1] to [{within}L8]",
        brief(name)
    );
    if scene == 0 {
        message += ", and scenes under [B.global] to [H.L8]";
    }
    message
}

impl Reader<'_> {
    fn section(&mut self, scene: usize, name: &str, entries: &Value) -> Result<(), String> {
        let lane = (0..LANES).find(|lane| loosely_equal(name, &format!("L{}", lane + 1)));
        let is_known = lane.is_some() || loosely_equal(name, "global");
        let entries = match entries {
            Value::Table(entries) if is_known => entries,
            _ => return Err(unknown_section(scene, name)),
        };
        for (key, value) in entries {
            self.entry(scene, lane, key, value)?;
        }
        Ok(())
    }

    fn entry(
        &mut self,
        scene: usize,
        lane: Option<usize>,
        key: &str,
        value: &Value,
    ) -> Result<(), String> {
        let is_sound = lane.is_some() && loosely_equal(key, "sound");
        if let Some(lane) = lane {
            if loosely_equal(key, "edits") {
                return self.edits(scene, lane, value);
            }
            if is_sound
                && scene == 0
                && let Some(samples) = self.samples
            {
                self.patch.sources[lane] = source(lane, value, samples)?;
                return Ok(());
            }
        }
        let id = ParamId::all().find(|id| id.lane() == lane && loosely_equal(id.short_name(), key));
        if let Some(id) = id
            && self.may_hold(scene, id)
        {
            return self.parameter(scene, id, value);
        }

        let key = brief(key);
        let section = section_name(scene, lane);
        if scene > 0 && (id.is_some() || is_sound) {
            Err(format!(
                "'{key}' in [{section}] is the same in all scenes, so no scene can hold it"
            ))
        } else {
            Err(format!("unknown key '{key}' in [{section}]"))
        }
    }

    /// A's values are the parameters themselves, which are no part of an arrangement.
    fn may_hold(&self, scene: usize, id: ParamId) -> bool {
        if scene == 0 {
            self.samples.is_some()
        } else {
            id.is_scenic()
        }
    }

    fn parameter(&mut self, scene: usize, id: ParamId, value: &Value) -> Result<(), String> {
        let what = prefix(scene) + &id.name();
        let is_new = self.seen[scene].insert(id);
        if !is_new {
            return Err(format!("{what} is given twice"));
        }
        let value = value_of(&what, id.kind(), value)?;
        if scene == 0 {
            self.patch.values.set(id, value);
        } else {
            self.patch.arrangement.differences[scene].insert(id, value);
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
            let Ok(column @ ..MAX_STEPS) = key.trim().parse::<u32>() else {
                return Err(format!("{place}: a column is a whole number from 0 to 63"));
            };
            if edits.contains_key(&column) {
                return Err(format!("{place} is given twice"));
            }
            let edit = edit(fields).map_err(|cause| format!("{place}: {cause}"))?;
            edit.store(&mut edits, column);
        }
        self.patch.arrangement.set_edits(scene, lane, Some(edits));
        Ok(())
    }
}

fn edit(fields: &Value) -> Result<Edit, String> {
    let fields = fields
        .as_table()
        .ok_or(r#"expected fields in braces, such as { Hit = "On" }"#)?;
    let mut edit = Edit::default();
    for (key, value) in fields {
        let field = field_named(key)?;
        let name = EditField::NAMES[field as usize];
        if edit.get(field).is_some() {
            return Err(format!("{name} is given twice"));
        }
        let (kind, _help) = describe_field(field);
        let value = value_of(name, kind, value)?;
        edit = edit.with(field, Some(value));
    }
    Ok(edit)
}

fn field_named(key: &str) -> Result<EditField, String> {
    let names = EditField::NAMES;
    match names.iter().position(|name| loosely_equal(name, key)) {
        Some(index) => Ok(EditField::from_index(index)),
        None => Err(format!(
            "unknown field '{}'; expected {}",
            brief(key),
            names.join(", ")
        )),
    }
}

fn source(lane: usize, value: &Value, samples: &Samples) -> Result<Source, String> {
    let what = format!("L{} Sound", lane + 1);
    match value {
        Value::Table(file) => file_source(&what, file, samples),
        _ => drum_source(&what, value),
    }
}

fn drum_source(what: &str, value: &Value) -> Result<Source, String> {
    let name = text_of(what, value)?;
    match Drum::named(&name) {
        Some(drum) => Ok(Source::Drum(drum)),
        None => Err(format!(
            "{what} cannot be '{}': expected one of {}",
            brief(&name),
            Drum::NAMES.join(", ")
        )),
    }
}

fn file_source(what: &str, file: &Table, samples: &Samples) -> Result<Source, String> {
    for key in file.keys() {
        if !["file", "data", "attacks"].contains(&key.as_str()) {
            return Err(format!("unknown key '{}' in {what}", brief(key)));
        }
    }
    let field = |key: &str| match file.get(key) {
        Some(value) => text_of(what, value),
        None => Err(format!("{what} has no '{key}'")),
    };
    let name = field("file")?;
    let number = field("data")?;
    let Some(data) = samples.get(&number) else {
        let number = brief(&number);
        return Err(format!(
            "{what} needs entry {number} of [data], which is missing"
        ));
    };
    let times = file
        .get("attacks")
        .cloned()
        .map(Value::try_into)
        .transpose();
    let times = times.map_err(|_| {
        format!("the attacks of {what} must be a list of whole microseconds, such as [0, 125000]")
    })?;
    Ok(Source::File {
        name,
        path: None,
        data: data.clone(),
        attacks: Attacks::saved(times),
    })
}
