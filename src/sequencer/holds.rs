//! Holds are what the editor's keys do for as long as they are down. They move no parameter.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Holds {
    /// Each lane that rolls has its bit set.
    pub rolls: u8,
    /// This scene plays as if its scene key were down, even with Scene Keys off.
    pub scene: Option<usize>,
    pub erasing: Option<Erasing>,
}

/// While the scene that is being recorded plays, these lanes are silent and lose the hits that pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Erasing {
    pub scene: usize,
    /// Each lane has one bit.
    pub lanes: u8,
}

impl Erasing {
    pub fn includes(self, lane: usize) -> bool {
        self.lanes >> lane & 1 == 1
    }
}
