//! Saves and loads an instance. A state that cannot be understood changes nothing, and is kept.

mod fields;
#[cfg(test)]
mod tests;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{ParamPtr, Params, PluginState};

use self::fields::{Fields, fields_of, is_ours, patch_in, saved_values, value_in};
use super::instance::Instance;
use super::params::SAMPLE_CHANGES_ID;
use crate::files::presets::parse_meter;
use crate::patch::{ParamId, Patch, Values};
use crate::state::{Kept, Label, View};

const VIEW: &str = "view";
const PRESET: &str = "preset";
const METER: &str = "preset-meter";
const FINGERPRINT: &str = "preset-fingerprint";
const KEPT: &str = "kept";
/// Present if the live work is still as it was when the kept state was refused.
const UNCHANGED: &str = "unchanged-since-kept";
/// Never saved: it carries the reason from `repair`, which has no instance, to the instance.
const REFUSAL: &str = "refusal";

/// Makes `state` safe for the framework, which neither clamps values nor resets missing ones. What
/// cannot be understood is emptied, so that it changes nothing.
pub fn repair(state: &mut PluginState) {
    state.fields.remove(REFUSAL);
    if let Err(reason) = read(state) {
        let kept = serde_json::to_string(state).ok().filter(|_| is_ours(state));
        state.params.clear();
        state.fields = kept
            .map(|json| (KEPT.into(), json))
            .into_iter()
            .chain([(REFUSAL.into(), reason)])
            .collect();
        return;
    }
    let kept = state
        .fields
        .get(KEPT)
        .filter(|_| state.fields.contains_key(UNCHANGED));
    if let Some(kept) = kept
        .and_then(|json| parse(json).ok())
        .filter(|kept| read(kept).is_ok())
    {
        *state = kept;
        return repair(state);
    }
    let changes = state
        .params
        .remove(SAMPLE_CHANGES_ID)
        .filter(|value| matches!(value, ParamValue::I32(0..=127)));
    state.params = saved_values(|id| value_in(state, id));
    state.params.insert(
        SAMPLE_CHANGES_ID.into(),
        changes.unwrap_or(ParamValue::I32(0)),
    );
}

fn parse(json: &str) -> Result<PluginState, String> {
    serde_json::from_str(json).map_err(|_| "it is damaged".into())
}

fn read(state: &PluginState) -> Result<(Patch, Label), String> {
    if !is_ours(state) {
        return Err("it is not Descent's".into());
    }
    let patch = patch_in(&state.fields, Values::from_fn(|id| value_in(state, id)))?;
    let label = label_in(&state.fields, &patch);
    Ok((patch, label))
}

/// Format 1 does not say whether its preset was changed, so a named one counts as it is.
fn label_in(fields: &Fields, patch: &Patch) -> Label {
    let name = fields.get(PRESET).cloned().unwrap_or_default();
    let unknown = || {
        if name.is_empty() {
            Label::default().fingerprint
        } else {
            patch.fingerprint()
        }
    };
    let fingerprint = fields
        .get(FINGERPRINT)
        .and_then(|text| text.parse().ok())
        .unwrap_or_else(unknown);
    Label {
        name,
        meter: fields.get(METER).and_then(|text| parse_meter(text).ok()),
        fingerprint,
    }
}

// SAFETY: the pointers are into `params`, which is never moved or changed once it is shared.
unsafe impl Params for Instance {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        self.params.map()
    }

    fn serialize_fields(&self) -> Fields {
        self.shared.free_unused();
        let patch = self.patch();
        let (mut fields, desk) = (fields_of(&patch), self.shared.desk());
        fields.insert(
            VIEW.into(),
            serde_json::to_string(&desk.view).unwrap_or_default(),
        );
        fields.insert(PRESET.into(), desk.preset.name.clone());
        fields.insert(FINGERPRINT.into(), desk.preset.fingerprint.to_string());
        fields.extend(
            desk.preset
                .meter
                .map(|(top, bottom)| (METER.into(), format!("{top}/{bottom}"))),
        );
        if let Some(kept) = &desk.kept {
            fields.insert(KEPT.into(), kept.json.clone());
            fields
                .extend((kept.live_then == Some(patch)).then(|| (UNCHANGED.into(), "true".into())));
        }
        fields
    }

    /// Decodes the samples before it returns, as a host may start a bounce straight away.
    fn deserialize_fields(&self, fields: &Fields) {
        let loaded = fields
            .get(REFUSAL)
            .cloned()
            .map_or_else(|| patch_in(fields, Values::default()), Err);
        if let Ok(patch) = &loaded {
            self.shared.arranger.set(patch.arrangement.clone());
            self.shared
                .bank
                .restore(patch.sources.iter().cloned().enumerate());
        }
        let live = self.patch();
        let kept = fields.get(KEPT).map(|json| Kept {
            json: json.clone(),
            contents: parse(json).and_then(|state| read(&state)),
            live_then: (loaded.is_err() || fields.contains_key(UNCHANGED)).then(|| live.clone()),
        });
        let mut desk = self.shared.desk();
        match loaded {
            Ok(_) => {
                let view = fields
                    .get(VIEW)
                    .and_then(|view| serde_json::from_str(view).ok());
                desk.view = view.map_or_else(View::default, View::clamped);
                desk.preset = label_in(fields, &live);
                (desk.kept, desk.trouble, desk.loads) = (kept, None, desk.loads.wrapping_add(1));
            }
            Err(_) if kept.is_some() => desk.kept = kept,
            Err(reason) => {
                desk.trouble = Some(format!("The saved state was not loaded: {reason}."))
            }
        }
        self.shared.telemetry.repaint.request();
    }
}

impl Instance {
    /// The state as a host would save it, for the app.
    pub fn save(&self) -> PluginState {
        let params = saved_values(|id| id.kind().snap(self.params.base_value(id)));
        PluginState {
            version: env!("CARGO_PKG_VERSION").into(),
            params,
            fields: self.serialize_fields(),
        }
    }

    /// Loads as a host would. False if the state is refused.
    pub fn load(&self, mut state: PluginState) -> bool {
        repair(&mut state);
        let is_refused = state.fields.contains_key(REFUSAL);
        ParamId::all()
            .filter(|_| !is_refused)
            .for_each(|id| self.params.set_without_host(id, value_in(&state, id)));
        self.deserialize_fields(&state.fields);
        !is_refused
    }
}
