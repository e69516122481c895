//! X11 lifts a key before each time that it repeats, and the windowing library passes that on.

use std::time::{Duration, Instant};

use keyboard_types::{Code, KeyState, KeyboardEvent};

/// No keyboard begins to repeat sooner.
const SHORTEST_HOLD: Duration = Duration::from_millis(150);
/// The two events of a repeat come one straight after the other.
const LONGEST_GAP: Duration = Duration::from_millis(5);

/// Only the key that was pressed last repeats.
#[derive(Default)]
pub struct Repeats(Option<Pressed>);

struct Pressed {
    code: Code,
    at: Instant,
    lifted_at: Option<Instant>,
}

impl Repeats {
    /// `is_down` asks the server, which can be ahead of the events.
    pub fn is_one(&mut self, event: &KeyboardEvent, is_down: impl FnOnce() -> bool) -> bool {
        let now = Instant::now();
        let held = self
            .0
            .as_mut()
            .filter(|key| key.code == event.code && now - key.at >= SHORTEST_HOLD);
        match (event.state, held) {
            (KeyState::Up, Some(key)) => {
                key.lifted_at = Some(now);
                is_down()
            }
            (KeyState::Up, None) => false,
            (KeyState::Down, Some(key))
                if key.lifted_at.is_some_and(|at| now - at < LONGEST_GAP) =>
            {
                true
            }
            (KeyState::Down, _) => {
                self.0 = Some(Pressed {
                    code: event.code,
                    at: now,
                    lifted_at: None,
                });
                false
            }
        }
    }
}
