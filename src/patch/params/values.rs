//! Holds a value for every parameter.

use std::ops::Index;

use super::ParamId;

#[derive(Clone, Debug, PartialEq)]
pub struct Values([f32; ParamId::COUNT]);

impl Default for Values {
    fn default() -> Self {
        Self::from_fn(ParamId::default)
    }
}

impl<I: Into<ParamId>> Index<I> for Values {
    type Output = f32;

    fn index(&self, id: I) -> &f32 {
        &self.0[id.into().index()]
    }
}

impl Values {
    pub fn from_fn(value_of: impl Fn(ParamId) -> f32) -> Self {
        let mut values = Self([0.0; _]);
        for id in ParamId::all() {
            values.set(id, value_of(id));
        }
        values
    }

    /// Stores the nearest value that the parameter can have.
    pub fn set(&mut self, id: impl Into<ParamId>, value: f32) {
        let id = id.into();
        self.0[id.index()] = id.kind().snap(value);
    }

    /// Applies an assignment such as `L1 Hits=5`.
    pub fn assign(&mut self, assignment: &str) -> Result<ParamId, String> {
        let (name, text) = assignment
            .split_once('=')
            .ok_or("expected NAME=VALUE, such as \"L1 Hits=5\"")?;
        let id = ParamId::named(name)
            .ok_or_else(|| format!("there is no parameter named '{}'", name.trim()))?;
        let value = id.kind().parse(text).map_err(|error| error.to_string())?;
        self.set(id, value);
        Ok(id)
    }
}
