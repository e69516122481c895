//! Turns the table into the framework's parameters, which hold the live values.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use nice_plug::prelude::{
    BoolParam, FloatParam, FloatRange, IntParam, IntRange, Param, ParamPtr, RemoteControlsPage,
};

use crate::patch::{Changed, Global, Kind, ParamId};

pub const SAMPLE_CHANGES_ID: &str = "sample_changes";
pub const SAMPLE_CHANGES_MAX: i32 = 127;
/// Sample Changes is listed as the last parameter of this format.
const SAMPLE_CHANGES_FORMAT: u32 = 1;

enum HostParam {
    Switch(BoolParam),
    Stepped(IntParam),
    Continuous(FloatParam),
}

/// Runs `$body` on the framework's parameter, whichever type it has.
macro_rules! with_param {
    ($host_param:expr, $param:ident => $body:expr) => {
        match $host_param {
            HostParam::Switch($param) => $body,
            HostParam::Stepped($param) => $body,
            HostParam::Continuous($param) => $body,
        }
    };
}

/// Describes the edit that marks the song as changed.
pub struct ChangeMark {
    pub param: ParamPtr,
    pub normalized: f32,
}

/// A controller has set this value, and the host has not heard of it.
pub struct Untold {
    pub host_id: u32,
    pub normalized: f32,
    /// A continuous parameter has no steps.
    pub steps: Option<usize>,
}

/// A host knows a parameter by a number that the framework works out from its key, and keeps private.
fn host_id(key: &str) -> u32 {
    let mix = |hash: u32, byte: u8| hash.wrapping_mul(31).wrapping_add(byte.into());
    key.bytes().fold(0, mix) & (u32::MAX >> 1)
}

pub struct HostParams {
    params: Box<[HostParam]>,
    changed: Arc<AtomicU32>,
    host_ids: Box<[u32]>,
    has_news: AtomicBool,
    has_untold: AtomicBool,
    is_untold: Box<[AtomicBool]>,
    /// Hosts are not told when other state changes, so this is moved to mark the project as
    /// changed.
    sample_changes: IntParam,
}

impl Default for HostParams {
    fn default() -> Self {
        let changed = Arc::new(AtomicU32::new(Changed::ALL.0));
        let range = IntRange::Linear {
            min: 0,
            max: SAMPLE_CHANGES_MAX,
        };
        Self {
            params: ParamId::all()
                .map(|id| HostParam::new(id, changed.clone()))
                .collect(),
            changed,
            host_ids: ParamId::all().map(|id| host_id(&id.key())).collect(),
            has_news: AtomicBool::new(false),
            has_untold: AtomicBool::new(false),
            is_untold: ParamId::all().map(|_| AtomicBool::new(false)).collect(),
            sample_changes: IntParam::new("Sample Changes", 0, range)
                .non_automatable()
                .hide_in_generic_ui(),
        }
    }
}

impl HostParams {
    /// Returns the value that is played, which has the host's modulation.
    pub fn value(&self, id: ParamId) -> f32 {
        match self.get(id) {
            HostParam::Switch(param) => param.value().into(),
            HostParam::Stepped(param) => param.value() as f32,
            HostParam::Continuous(param) => param.value(),
        }
    }

    /// Returns the value that is edited and saved, which has no modulation.
    pub fn base_value(&self, id: ParamId) -> f32 {
        match self.get(id) {
            HostParam::Switch(param) => param.unmodulated_plain_value().into(),
            HostParam::Stepped(param) => param.unmodulated_plain_value() as f32,
            HostParam::Continuous(param) => param.unmodulated_plain_value(),
        }
    }

    /// Returns which values have changed since the last call. Most blocks only read a word here.
    #[inline]
    pub fn take_changed(&self) -> Option<Changed> {
        if self.changed.load(Ordering::Relaxed) == 0 {
            return None;
        }
        Some(Changed(self.changed.swap(0, Ordering::Acquire)))
    }

    pub fn pointer(&self, id: ParamId) -> ParamPtr {
        with_param!(self.get(id), param => param.as_ptr())
    }

    /// Lists each parameter's id, pointer and group. Some hosts store a parameter's place in this
    /// list, so each format's parameters come after those of the formats before it.
    pub fn map(&self) -> Vec<(String, ParamPtr, String)> {
        let mut ids = Vec::from_iter(ParamId::all());
        ids.sort_by_key(|id| id.format());
        let entry = |&id: &ParamId| (id.key(), self.pointer(id), id.group());
        let mut map = Vec::from_iter(ids.iter().map(entry));

        let sample_changes = (
            SAMPLE_CHANGES_ID.into(),
            self.sample_changes.as_ptr(),
            String::new(),
        );
        let place = ids.partition_point(|id| id.format() <= SAMPLE_CHANGES_FORMAT);
        map.insert(place, sample_changes);
        map
    }

    pub fn add_to_page(&self, id: ParamId, page: &mut impl RemoteControlsPage) {
        with_param!(self.get(id), param => page.add_param(param));
    }

    pub fn next_change_mark(&self) -> ChangeMark {
        let next = (self.sample_changes.value() + 1) % (SAMPLE_CHANGES_MAX + 1);
        ChangeMark {
            param: self.sample_changes.as_ptr(),
            normalized: self.sample_changes.preview_normalized(next),
        }
    }

    /// Sets a value on the audio thread. The shim tells the host at the end of the block.
    pub fn set_by_controller(&self, id: ParamId, value: f32) {
        self.set_without_host(id, value);
        self.mark_untold(id);
    }

    /// Notes that this block plays other settings than the last, which may concern the host.
    pub fn mark_news(&self) {
        self.has_news.store(true, Ordering::Relaxed);
    }

    #[inline]
    pub fn take_news(&self) -> bool {
        take(&self.has_news)
    }

    /// Offers each untold value to `tell`. One that it refuses is offered again after the next block.
    pub fn tell_untold(&self, mut tell: impl FnMut(Untold) -> bool) {
        if !take(&self.has_untold) {
            return;
        }
        for id in ParamId::all().filter(|id| take(&self.is_untold[id.index()])) {
            let untold = with_param!(self.get(id), param => Untold {
                host_id: self.host_ids[id.index()],
                normalized: param.unmodulated_normalized_value(),
                steps: param.step_count(),
            });
            if !tell(untold) {
                self.mark_untold(id);
            }
        }
    }

    fn mark_untold(&self, id: ParamId) {
        self.is_untold[id.index()].store(true, Ordering::Relaxed);
        self.has_untold.store(true, Ordering::Relaxed);
        self.mark_news();
    }

    /// Sets a value and tells no host. The app has none, and a controller's value is told later.
    pub fn set_without_host(&self, id: ParamId, value: f32) {
        // SAFETY: the pointer is to one of our own parameters, which outlive this call.
        unsafe {
            self.pointer(id)
                ._internal_set_normalized_value(id.kind().normalize(value))
        };
    }

    fn get(&self, id: ParamId) -> &HostParam {
        &self.params[id.index()]
    }
}

/// Clears a flag and returns what it was. It is seldom set, and a load costs less than a swap.
#[inline]
fn take(flag: &AtomicBool) -> bool {
    flag.load(Ordering::Relaxed) && flag.swap(false, Ordering::Relaxed)
}

impl HostParam {
    fn new(id: ParamId, changed: Arc<AtomicU32>) -> Self {
        let group_bit = Changed::group(id.lane()).0;
        let on_change = move || {
            changed.fetch_or(group_bit, Ordering::Release);
        };
        if id.kind() == Kind::Switch {
            Self::Switch(switch(id, on_change))
        } else if id.kind().is_stepped() {
            Self::Stepped(stepped(id, on_change))
        } else {
            Self::Continuous(continuous(id, on_change))
        }
    }
}

fn switch(id: ParamId, on_change: impl Fn() + Send + Sync + 'static) -> BoolParam {
    let kind = id.kind();
    let param = BoolParam::new(id.name(), id.default() > 0.0)
        .with_callback(Arc::new(move |_| on_change()))
        .with_string_to_value(Arc::new(move |text| Some(kind.parse_nearest(text)? > 0.0)));
    if id == Global::Bypass.into() {
        param.make_bypass()
    } else {
        param
    }
}

fn stepped(id: ParamId, on_change: impl Fn() + Send + Sync + 'static) -> IntParam {
    let kind = id.kind();
    let (min, max) = kind.bounds();
    let range = IntRange::Linear {
        min: min as i32,
        max: max as i32,
    };
    IntParam::new(id.name(), id.default() as i32, range)
        .with_callback(Arc::new(move |_| on_change()))
        .with_value_to_string(Arc::new(move |value| kind.show(value as f32)))
        .with_string_to_value(Arc::new(move |text| Some(kind.parse_nearest(text)? as i32)))
}

fn continuous(id: ParamId, on_change: impl Fn() + Send + Sync + 'static) -> FloatParam {
    let kind = id.kind();
    let (min, max) = kind.bounds();
    let factor = kind.skew();
    let range = if factor == 1.0 {
        FloatRange::Linear { min, max }
    } else {
        FloatRange::Skewed { min, max, factor }
    };
    FloatParam::new(id.name(), id.default(), range)
        .with_callback(Arc::new(move |_| on_change()))
        .with_value_to_string(Arc::new(move |value| kind.show(value)))
        .with_string_to_value(Arc::new(move |text| kind.parse_nearest(text)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::patch::LaneParam;

    #[test]
    fn a_change_marks_its_own_group_once() {
        let params = HostParams::default();
        params.take_changed();
        params.set_without_host(LaneParam::Pan.of(5), 10.0);
        assert_eq!(params.take_changed().map(|changed| changed.0), Some(1 << 5));
        assert!(params.take_changed().is_none());
    }

    #[test]
    fn the_list_has_the_released_ids_in_their_order_and_groups() {
        let released = [
            include_str!("../../tests/fixtures/parameters.tsv"),
            include_str!("../../tests/fixtures/format-2.parameters.tsv"),
            include_str!("../../tests/fixtures/format-3.parameters.tsv"),
            include_str!("../../tests/fixtures/format-4.parameters.tsv"),
        ];
        let rows = released.iter().flat_map(|table| table.lines());
        let rows = rows.filter(|row| !row.starts_with("key\thost id"));
        let map = HostParams::default().map();
        for (place, row) in rows.enumerate() {
            let columns = Vec::from_iter(row.split('\t'));
            let (key, _, group) = &map[place];
            assert_eq!([key, group], [columns[0], columns[2]]);
            assert_eq!(host_id(key).to_string(), columns[1]);
        }
    }
}
