//! Holds seeded runs of any actions against undo and against saving.

use egui::Key;
use fastrand::Rng;

use super::rig::Rig;
use crate::LANES;
use crate::editor::actions::{clipboard, dice, kits, lanes, offers, scenes, tunes, values};
use crate::editor::control::Control;
use crate::editor::loading::Request;
use crate::editor::session::{Offer, Session};
use crate::host::Instance;
use crate::patch::{Global, InTime, ParamId, Patch, Variation};
use crate::sampler::{Drum, Kit};
use crate::sequencer::{EditField, Link, Meter, SCENES};

fn random_control(random: &mut Rng) -> Control {
    if random.bool() {
        return Control::Step {
            lane: random.usize(..LANES),
            column: random.u32(..16),
            field: EditField::from_index(random.usize(..EditField::ALL.len())),
        };
    }
    // Undo never stops the music.
    let ids = ParamId::all().filter(|&id| id != Global::Play.into());
    Control::Param(random.choice(Vec::from_iter(ids)).unwrap())
}

/// Does something that is one step of undo at most, and draws no frame after it.
pub fn act(rig: &mut Rig, random: &mut Rng) {
    let lane = random.usize(..LANES);
    let path = rig.sample(&format!("{}.wav", random.u64(..)), random.usize(1..99));
    let path = path.into();
    let session = rig.session();
    session.document.edit_scene(random.usize(..3));
    session.focus.own_sound_scene = random.bool().then_some(1);
    match random.u8(..22) {
        0..7 => change_lane(rig, lane, random),
        7 => session.loader.ask(Request::Sample { lane, path }),
        8 => {
            session.loader.ask(Request::TrySample { lane, path });
            session.loader.ask(if random.bool() {
                Request::KeepPreview
            } else {
                Request::CancelPreview
            });
        }
        9 => {
            let kit = Kit::from_index(random.usize(..2));
            kits::load_built_in(&mut session.document, &mut session.messages, kit);
        }
        // A preset would begin a new performance.
        10 if !session.document.is_performing() => {
            let entry = random.choice(session.library.presets()).unwrap();
            session.loader.ask(Request::Preset(entry));
        }
        11..15 => arrange(session, random),
        15 => values::reset(
            &mut session.document,
            &session.focus,
            random_control(random),
        ),
        16 => tunes::make_melodic(&mut session.document, &mut session.messages, lane, false),
        17 => {
            let offer = Offer::InTime {
                lane,
                beats: 8.0,
                how: InTime::Sliced,
            };
            offers::accept(&mut session.document, &mut session.messages, offer);
        }
        18 => {
            let drum = Drum::from_index(random.usize(..LANES));
            session.loader.ask(Request::Drum { lane, drum });
        }
        _ => {
            let control = random_control(random);
            session.set(control, control.kind().unnormalize(random.f32()));
        }
    }
}

fn change_lane(rig: &mut Rig, lane: usize, random: &mut Rng) {
    let cells = rig.snapshot().lanes[lane].cells.clone();
    let steps = Vec::from_iter(cells.iter().map(|cell| cell.decision));
    let first = random.usize(..steps.len());
    let Session {
        document, messages, ..
    } = rig.session();
    match random.u8(..7) {
        0 => lanes::toggle_step(document, lane, &steps[first]),
        1 => lanes::paint_steps(document, lane, &steps[first..], random.bool()),
        2 => lanes::fit(document, messages, lane, steps.into_iter()),
        3 => lanes::clear_edits(document, lane),
        4 if document.scene() > 0 => lanes::follow_a(document, lane),
        5 => {
            let copied = clipboard::copy(document, messages, random.usize(..LANES));
            clipboard::paste(document, &copied, lane);
        }
        _ => dice::throw(document, lane),
    }
}

fn arrange(session: &mut Session, random: &mut Rng) {
    let Session {
        document, messages, ..
    } = session;
    let scene = random.usize(..SCENES);
    match random.u8(..5) {
        0 => {
            let variation = random.choice([Variation::Sparser, Variation::Fill]);
            scenes::vary(document, messages, variation.unwrap(), &mut None);
        }
        1 => scenes::fill_every_fourth_bar(document, messages),
        2 => scenes::change_chain(document, "adding", |links| links.push(Link::new(scene, 2))),
        3 => {
            let meter = Some(Meter {
                top: random.i32(1..9),
                bottom: 8,
            });
            document.change("the meter", |patch| patch.arrangement.clock_meter = meter);
        }
        _ => {
            let pairs = [(document.scene(), scene), (scene, document.scene())];
            document.change("swapping", |patch| patch.copy_scenes(&pairs));
        }
    }
}

/// Returns what a song that is saved at this moment opens with.
fn saved_patch(rig: &Rig) -> Patch {
    let reopened = Instance::default();
    assert!(reopened.load(rig.instance.save()));
    reopened.patch()
}

/// Undoes everything, and checks that this passes through `patches` from the last to the first.
fn assert_undo_walks_back(rig: &mut Rig, mut patches: Vec<Patch>, seed: u64) {
    patches.dedup();
    while let Some(patch) = patches.pop() {
        let action = patches.len();
        assert!(
            rig.instance.patch() == patch,
            "seed {seed}, action {action}"
        );
        // Some actions change only the preset's name.
        while rig.instance.patch() == patch && rig.session().document.undo_title().is_some() {
            rig.session().undo();
        }
        rig.settle();
    }
    assert_eq!(rig.session().document.undo_title(), None, "seed {seed}");
}

#[test]
fn undo_restores_every_action_and_a_saved_state_reloads_to_the_same_patch() {
    for seed in 0..4 {
        let random = &mut Rng::with_seed(seed);
        let mut rig = Rig::new();
        let mut patches = vec![rig.instance.patch()];
        for _ in 0..40 {
            act(&mut rig, random);
            rig.settle();
            let patch = rig.session().document.shown().clone();
            assert!(saved_patch(&rig) == patch, "seed {seed}");
            patches.push(patch);
        }
        patches.dedup();
        assert!(patches.len() > 20);
        assert_undo_walks_back(&mut rig, patches, seed);
    }
}

/// Opens a dialog that tries a sample or a groove out, and leaves it unanswered.
fn start_a_preview(rig: &mut Rig, random: &mut Rng) {
    if random.bool() {
        rig.open_midi_of("Jungle Rolls");
        rig.click(random.choice(["As played", "Whole song", "Drums"]).unwrap());
    } else {
        let name = format!("{}.wav", random.u64(..));
        let path = rig.sample(&name, 50).into();
        let editor = rig.harness.state_mut();
        editor.dialogs.open_sample_browser(&mut editor.session);
        let lane = editor.session.view.lane;
        editor.session.loader.ask(Request::TrySample { lane, path });
        rig.settle();
    }
}

/// Draws a few frames or none, so that what comes next may find a job at any stage.
fn wait_a_moment(rig: &mut Rig, random: &mut Rng) {
    rig.harness.run_steps(random.usize(..3));
}

/// The audio thread must play the song itself, whatever was tried out before.
fn assert_plays_what_is_saved(rig: &mut Rig, seed: u64) {
    let mut reopened = Rig::new();
    assert!(reopened.instance.load(rig.instance.save()));
    let (heard, wanted) = (rig.hear(), reopened.hear());
    assert!(heard.note_ons == wanted.note_ons, "seed {seed}");
    assert!(heard.left == wanted.left, "seed {seed}");
}

#[test]
fn closing_saving_and_loading_at_any_moment_lose_nothing_and_save_no_preview() {
    for seed in 0..6 {
        let random = &mut Rng::with_seed(seed);
        let mut rig = Rig::new();
        let mut saves = vec![(rig.instance.save(), rig.instance.patch())];
        let mut patches = vec![rig.instance.patch()];
        for _ in 0..24 {
            let before = rig.instance.patch();
            let is_previewing = random.u8(..4) == 0;
            if is_previewing {
                start_a_preview(&mut rig, random);
                assert!(*rig.session().document.shown() != before, "seed {seed}");
                assert!(saved_patch(&rig) == before, "seed {seed}");
            } else {
                act(&mut rig, random);
            }
            wait_a_moment(&mut rig, random);
            saves.push((rig.instance.save(), rig.instance.patch()));

            let wanted = match random.u8(..5) {
                0 => {
                    let (state, patch) = random.choice(&saves).unwrap().clone();
                    if random.bool() {
                        rig.close_window();
                    }
                    assert!(rig.instance.load(state));
                    patches.clear();
                    rig.open_window();
                    rig.press(Key::Escape);
                    patch
                }
                1 | 2 => {
                    rig.close_window();
                    let at_closing = saved_patch(&rig);
                    assert!(!is_previewing || at_closing == before, "seed {seed}");
                    assert_plays_what_is_saved(&mut rig, seed);
                    rig.open_window();
                    at_closing
                }
                _ if is_previewing => {
                    rig.press(Key::Escape);
                    before
                }
                _ => {
                    rig.settle();
                    rig.instance.patch()
                }
            };
            assert!(*rig.session().document.shown() == wanted, "seed {seed}");
            assert!(saved_patch(&rig) == wanted, "seed {seed}");
            patches.push(wanted);
        }
        assert_plays_what_is_saved(&mut rig, seed);
        assert_undo_walks_back(&mut rig, patches, seed);
    }
}
