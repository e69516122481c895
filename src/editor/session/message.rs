//! The one line in which the session speaks to the user.

use super::Session;
use crate::patch::InTime;
use crate::sampler::LoopLength;

const NOTICE_SECONDS: f64 = 6.0;
const OFFER_SECONDS: f64 = 20.0;

/// What a message has a button for.
#[derive(Clone, Copy, PartialEq)]
pub enum Offer {
    PlayPlain {
        lane: usize,
    },
    MakeMelodic {
        lane: usize,
    },
    PlayInTime {
        lane: usize,
        length: LoopLength,
        how: InTime,
    },
}

impl Offer {
    pub fn label(self) -> &'static str {
        match self {
            Self::PlayPlain { .. } => "Play it plain",
            Self::MakeMelodic { .. } => "Play a melody",
            Self::PlayInTime { how, .. } => match how {
                InTime::Sliced => "Play it sliced",
                InTime::Whole => "Play it whole",
            },
        }
    }
}

pub struct Message {
    pub text: String,
    pub offers: Vec<Offer>,
    /// A notice goes by itself; an error stays until the next edit.
    expires_at: Option<f64>,
}

impl Message {
    pub fn is_error(&self) -> bool {
        self.expires_at.is_none()
    }
}

impl Session {
    /// Shows an error.
    pub fn fail(&mut self, text: String) {
        self.message = Some(Message {
            text,
            offers: Vec::new(),
            expires_at: None,
        });
    }

    /// Shows a notice.
    pub fn announce(&mut self, text: String) {
        self.message = Some(Message {
            text,
            offers: Vec::new(),
            expires_at: Some(self.now + NOTICE_SECONDS),
        });
    }

    /// Shows a notice with buttons.
    pub(super) fn offer(&mut self, text: String, offers: &[Offer]) {
        self.message = Some(Message {
            text,
            offers: offers.into(),
            expires_at: Some(self.now + OFFER_SECONDS),
        });
    }

    pub fn accept(&mut self, offer: Offer) {
        self.message = None;
        match offer {
            Offer::PlayPlain { lane } => self.play_plain(lane),
            Offer::MakeMelodic { lane } => self.make_melodic(lane),
            Offer::PlayInTime { lane, length, how } => self.play_in_time(lane, length, how),
        }
    }

    pub(super) fn clear_error(&mut self) {
        if self.message.as_ref().is_some_and(Message::is_error) {
            self.message = None;
        }
    }

    pub(super) fn clear_notice(&mut self) {
        if self.notice_expires_at().is_some() {
            self.message = None;
        }
    }

    pub(super) fn clear_expired_notice(&mut self) {
        if let Some(time) = self.notice_expires_at()
            && time <= self.now
        {
            self.message = None;
        }
    }

    /// `None` unless a notice is showing.
    pub(super) fn notice_expires_at(&self) -> Option<f64> {
        self.message.as_ref()?.expires_at
    }
}
