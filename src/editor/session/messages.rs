//! Holds the one line in which the editor speaks to the user.

use crate::patch::{InTime, Source, Sources};

const NOTICE_SECONDS: f64 = 6.0;
const OFFER_SECONDS: f64 = 30.0;

/// An offer is a way to play a sound that has just been loaded. A message has a button for each.
#[derive(Clone, Copy, PartialEq)]
pub enum Offer {
    Plain {
        lane: usize,
    },
    InTune {
        lane: usize,
    },
    InTime {
        lane: usize,
        beats: f64,
        how: InTime,
    },
}

impl Offer {
    fn lane(self) -> usize {
        match self {
            Self::Plain { lane } | Self::InTune { lane } | Self::InTime { lane, .. } => lane,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Plain { .. } => "Play it plain",
            Self::InTune { .. } => "Play a melody",
            Self::InTime { how, .. } => match how {
                InTime::Sliced => "Play it sliced",
                InTime::Whole => "Play it whole",
            },
        }
    }
}

pub struct Message {
    pub text: String,
    pub offers: Vec<Offer>,
    kind: Kind,
}

enum Kind {
    /// A notice goes by itself, at so many seconds on the window's clock.
    Notice {
        expires_at: f64,
        /// The lane that its offers are for had this sound when they were made.
        source: Option<Source>,
    },
    /// An error stays until the next edit.
    Error {
        /// The document had this revision when the error was first shown.
        revision: Option<u64>,
        /// A file that was picked for this lane did not load, for this cause.
        refusal: Option<(usize, String)>,
    },
}

impl Message {
    pub fn is_error(&self) -> bool {
        matches!(self.kind, Kind::Error { .. })
    }
}

#[derive(Default)]
pub struct Messages {
    current: Option<Message>,
    /// The footer says this, in this frame, about the thing under the pointer.
    pub hint: Option<String>,
    /// The user has been told of this many faults on the audio thread.
    faults_told: u32,
    now: f64,
}

impl Messages {
    pub fn current(&self) -> Option<&Message> {
        self.current.as_ref()
    }

    pub fn fail(&mut self, text: String) {
        self.show_error(text, None);
    }

    /// Shows why a file did not load, in the footer and on its lane.
    pub fn refuse(&mut self, lane: usize, cause: String) {
        self.show_error(format!("Cannot load {cause}."), Some((lane, cause)));
    }

    /// Returns why the file that was last picked for the lane did not load.
    pub fn refusal(&self, wanted_lane: usize) -> Option<&str> {
        match &self.current.as_ref()?.kind {
            Kind::Error {
                refusal: Some((lane, cause)),
                ..
            } if *lane == wanted_lane => Some(cause),
            _ => None,
        }
    }

    pub fn announce(&mut self, text: String) {
        self.show_notice(text, &[], NOTICE_SECONDS);
    }

    /// Shows a notice with buttons.
    pub fn offer(&mut self, text: String, offers: &[Offer]) {
        self.show_notice(text, offers, OFFER_SECONDS);
    }

    /// Gives an offer its whole time again, as a dialog has stood in the way of its buttons.
    pub fn renew_offer(&mut self) {
        if let Some(message) = self.current.take_if(|message| !message.offers.is_empty()) {
            self.offer(message.text, &message.offers);
        }
    }

    /// Withdraws an offer once its lane has another sound than the one that it was made for.
    pub fn follow_sources(&mut self, sources: &Sources) {
        if let Some(message) = &mut self.current
            && let Some(offer) = message.offers.first()
            && let Kind::Notice { source, .. } = &mut message.kind
        {
            let latest = &sources[offer.lane()];
            if source.get_or_insert_with(|| latest.clone()) != latest {
                self.clear();
            }
        }
    }

    pub fn clear(&mut self) {
        self.current = None;
    }

    pub fn clear_error(&mut self) {
        self.current.take_if(|message| message.is_error());
    }

    pub fn clear_notice(&mut self) {
        self.current.take_if(|message| !message.is_error());
    }

    pub fn begin_frame(&mut self, now: f64) {
        self.now = now;
        self.hint = None;
        if self.seconds_left() == Some(0.0) {
            self.clear();
        }
    }

    /// Takes an error down once the document has moved on from the revision that it was shown at.
    pub fn follow_revision(&mut self, latest: u64) {
        if let Some(message) = &mut self.current
            && let Kind::Error { revision, .. } = &mut message.kind
            && *revision.get_or_insert(latest) != latest
        {
            self.clear();
        }
    }

    /// Tells the user if the audio thread's count of faults has risen.
    pub fn follow_faults(&mut self, faults: u32) {
        if std::mem::replace(&mut self.faults_told, faults) == faults {
            return;
        }
        let times = match faults {
            1 => "once".into(),
            count => format!("{count} times"),
        };
        self.fail(format!(
            "A fault in Descent cut its sound {times}. Your work is safe; please report this."
        ));
    }

    /// Returns `None` unless a notice is showing.
    pub fn seconds_left(&self) -> Option<f64> {
        match self.current.as_ref()?.kind {
            Kind::Notice { expires_at, .. } => Some((expires_at - self.now).max(0.0)),
            Kind::Error { .. } => None,
        }
    }

    fn show_error(&mut self, text: String, refusal: Option<(usize, String)>) {
        self.current = Some(Message {
            text,
            offers: Vec::new(),
            kind: Kind::Error {
                revision: None,
                refusal,
            },
        });
    }

    fn show_notice(&mut self, text: String, offers: &[Offer], seconds: f64) {
        self.current = Some(Message {
            text,
            offers: offers.into(),
            kind: Kind::Notice {
                expires_at: self.now + seconds,
                source: None,
            },
        });
    }
}
