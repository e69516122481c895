//! A lane's Sweep can go out as a MIDI controller.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Controller {
    /// Channels count from 0.
    pub channel: u8,
    pub number: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ControllerEvent {
    pub frame: u32,
    pub lane: usize,
    pub controller: Controller,
    /// The value runs from 0 to 127.
    pub value: u8,
}
