//! Carries out what a message has offered.

use super::{shaping, tunes};
use crate::editor::document::Document;
use crate::editor::session::{Messages, Offer};

pub fn accept(document: &mut Document, messages: &mut Messages, offer: Offer) {
    messages.clear();
    match offer {
        Offer::Plain { lane } => shaping::play_plain(document, lane),
        Offer::InTune { lane } => tunes::play_in_tune(document, messages, lane),
        Offer::InTime { lane, beats, how } => tunes::play_in_time(document, lane, beats, how),
    }
}
