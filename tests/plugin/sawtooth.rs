//! Models Sweep, in whole numbers.

pub const TARGETS: [&str; 10] = [
    "Off",
    "Filter",
    "Pan",
    "Level",
    "Tune",
    "Decay",
    "Start",
    "Velocity",
    "Chance",
    "Controller",
];
pub const SHAPES: [&str; 3] = ["Saw", "Arch", "Stepped"];
/// Lane 1 sends this controller, and each later lane the next.
pub const FIRST_CONTROLLER: u8 = 20;

#[derive(Clone, Copy, Debug)]
pub struct Sawtooth {
    pub target: &'static str,
    /// From and To are percentages.
    pub from: i64,
    pub to: i64,
    pub steps: i64,
    pub stride: i64,
    pub shift: i64,
    pub shape: &'static str,
}

impl Default for Sawtooth {
    fn default() -> Self {
        Self {
            target: "Off",
            from: 0,
            to: 50,
            steps: 16,
            stride: 1,
            shift: 0,
            shape: "Saw",
        }
    }
}

impl Sawtooth {
    /// Returns what is added to `target` at the start of step `number`.
    pub fn on_step(&self, target: &str, number: i64) -> f64 {
        if self.target == target {
            self.offset(number, 0, 1)
        } else {
            0.0
        }
    }

    /// Returns the offset once `ticks` of the `step_ticks` of step `number` have passed.
    pub fn offset(&self, number: i64, ticks: i64, step_ticks: i64) -> f64 {
        let ticks = if self.shape == "Stepped" { 0 } else { ticks };
        let modulus = self.steps * step_ticks;
        let x = (number - self.shift) * step_ticks + ticks;
        let residue = (x * self.stride).rem_euclid(modulus);
        let height = match self.shape {
            "Arch" => 2 * residue.min(modulus - residue),
            _ => residue,
        };
        (self.from * modulus + (self.to - self.from) * height) as f64 / (100 * modulus) as f64
    }
}
