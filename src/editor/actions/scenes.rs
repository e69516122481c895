//! Plays, varies and chains the scenes.

use crate::editor::document::{Document, Gesture, timing};
use crate::editor::session::Messages;
use crate::editor::words::lanes_in_words;
use crate::patch::{Global, Patch, SCENE_A, SceneContent, Variation};
use crate::sequencer::{Chain, Link, SCENES, Selection};

const NONE_EMPTY: &str = "No scene is empty. Select the one to replace, or clear one.";

/// This is what Vary did last. Asking for the same again replaces it, and does not add to it.
pub struct LastVariation {
    variation: Variation,
    from: SceneContent,
    result: SceneContent,
}

/// This is playing, not editing, so undo leaves it alone.
pub fn play(document: &mut Document, selection: Selection) {
    document.commit_without_undo(|draft| choose(&mut draft.patch, selection));
}

/// Edits and plays the scene, as a click on it does. The chain plays on, if it is playing. Under
/// Perform the scene only plays, and takes over from the chain.
pub fn pick(document: &mut Document, scene: usize) {
    if document.is_performing() {
        return play(document, Selection::from_index(scene));
    }
    document.edit_scene(scene);
    if timing::selection(document) != Selection::Chain {
        play(document, Selection::from_index(scene));
    }
}

/// Varies the scene that is being edited or, if that is A, makes the first empty one a variation.
pub fn vary(
    document: &mut Document,
    messages: &mut Messages,
    variation: Variation,
    last: &mut Option<LastVariation>,
) {
    let Some(scene) = scene_to_fill(document, messages) else {
        return;
    };
    let bar_beats = timing::bar_beats(document);
    let plays_chain = timing::selection(document) == Selection::Chain;
    document.commit(Gesture::Click, "varying a scene", |draft| {
        let mut varied = draft.patch.clone();
        if !plays_chain {
            choose(&mut varied, Selection::from_index(scene));
        }
        let now = varied.content(scene);
        let from = match last {
            Some(last) if last.variation == variation && last.result == now => last.from.clone(),
            _ => now,
        };
        let random = &mut fastrand::Rng::new();
        varied.vary(scene, &from, variation, bar_beats, random);
        if varied.arrangement == draft.patch.arrangement {
            return messages.announce("This scene has too few hits to vary in that way.".into());
        }
        let result = varied.content(scene);
        *last = Some(LastVariation {
            variation,
            from,
            result,
        });
        draft.patch = varied;
        draft.scene = scene;
    });
}

/// Chains three bars of A and one of a fill, which is made now if the scene is empty.
pub fn fill_every_fourth_bar(document: &mut Document, messages: &mut Messages) {
    let Some(scene) = scene_to_fill(document, messages) else {
        return;
    };
    let bar_beats = timing::bar_beats(document);
    document.commit(Gesture::Click, "adding a fill", |draft| {
        let patch = &mut draft.patch;
        if patch.arrangement.is_empty(scene) {
            let (from, random) = (patch.content(scene), &mut fastrand::Rng::new());
            patch.vary(scene, &from, Variation::Fill, bar_beats, random);
        }
        let links = vec![Link::new(0, 3), Link::new(scene, 1)];
        *patch.arrangement.chain_mut() = Chain(links);
        choose(patch, Selection::Chain);
        draft.scene = scene;
    });
}

/// Returns what the user is told before `scene` is copied or swapped into A.
pub fn lost_in_a(patch: &Patch, scene: usize) -> Option<String> {
    let muted = patch.own_mutes(scene);
    (!muted.is_empty()).then(|| {
        let letter = Selection::NAMES[scene];
        let lanes = lanes_in_words(&muted);
        format!("Scene A cannot leave lanes out, so {lanes} of {letter} would play there.")
    })
}

pub fn change_chain(document: &mut Document, title: &str, change: impl FnOnce(&mut Vec<Link>)) {
    document.change(title, |patch| {
        let Chain(links) = patch.arrangement.chain_mut();
        change(links);
    });
}

/// Returns the edited scene or, if that is A, the first empty one. Tells the user if there is none.
fn scene_to_fill(document: &Document, messages: &mut Messages) -> Option<usize> {
    if document.scene() != SCENE_A {
        return Some(document.scene());
    }
    let first_empty = (1..SCENES).find(|&scene| document.arrangement().is_empty(scene));
    if first_empty.is_none() {
        messages.fail(NONE_EMPTY.into());
    }
    first_empty
}

fn choose(patch: &mut Patch, selection: Selection) {
    patch.values.set(Global::Scene, f32::from(selection as u8));
}
