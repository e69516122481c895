//! Says how a control's value reads in the editor, where the key has a say in how notes are spelled.

use super::{tunes, values};
use crate::editor::control::Control;
use crate::editor::document::Document;
use crate::editor::spelling::Spelling;
use crate::patch::{Global, Kind, ParamId};
use crate::sequencer::{Scale, Tonic};

const KEY: Control = Control::Param(ParamId::Global(Global::Key));

/// Returns the key and the scale of the scene that is being edited.
pub fn spelling(document: &Document) -> Spelling {
    spelling_in(document, document.scene())
}

pub fn spelling_in(document: &Document, scene: usize) -> Spelling {
    let index_of = |param: Global| values::in_other_scene(document, scene, param.into()) as usize;
    Spelling {
        tonic: Tonic::from_index(index_of(Global::Key)),
        scale: Scale::from_index(index_of(Global::Scale)),
    }
}

pub fn show(document: &Document, control: Control, value: f32) -> String {
    let is_melodic = |lane| tunes::is_melodic(document, lane);
    if control == KEY {
        let mut spelling = spelling(document);
        spelling.tonic = Tonic::from_index(value as usize);
        spelling.key()
    } else if control.kind() == Kind::Note && control.lane().is_some_and(is_melodic) {
        format!("{value} ({})", spelling(document).note(value as u8))
    } else {
        control.kind().show(value)
    }
}

/// Reads what was typed into a control. A key may be spelled either way.
pub fn parse(control: Control, text: &str) -> Option<f32> {
    let as_key = || Some(Kind::Note.parse(&format!("{text}1")).ok()? % 12.0);
    let is_named_key = control == KEY && text.trim().starts_with(char::is_alphabetic);
    if is_named_key {
        as_key()
    } else {
        control.kind().parse_nearest(text)
    }
}
