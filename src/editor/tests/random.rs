//! Holds seeded runs of any actions against undo and against saving.

use egui::Key;
use fastrand::Rng;

use super::rig::Rig;
use crate::LANES;
use crate::editor::actions::maps::MapChoice;
use crate::editor::actions::{
    clipboard, dice, kits, lanes, offers, own_map, perform, scenes, tunes, values,
};
use crate::editor::control::Control;
use crate::editor::document::Gesture;
use crate::editor::loading::Request;
use crate::editor::session::{Offer, Session};
use crate::files::maps::built_in;
use crate::host::Instance;
use crate::patch::{Global, InTime, LaneParam, ParamId, Patch, Source, Variation};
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

/// The user has asked for this, so the song must come to hold it.
#[derive(Debug)]
pub enum Promise {
    Sound {
        lane: usize,
        name: String,
    },
    Preset(String),
    Map(String),
    /// The lane had no hits before it was played in a take.
    Hit {
        scene: usize,
        lane: usize,
    },
}

impl Promise {
    fn is_kept_by(&self, rig: &Rig) -> bool {
        let patch = saved_patch(rig);
        match self {
            Self::Sound { lane, name } => patch.sources[*lane].name() == name,
            Self::Preset(name) => rig.instance.save().fields["preset"] == *name,
            Self::Map(name) => patch.arrangement.map.is_some_and(|map| map.name == *name),
            Self::Hit { scene, lane } => !patch.is_lane_empty(*scene, *lane),
        }
    }
}

/// Does something that is one step of undo at most, and draws no frame after it.
pub fn act(rig: &mut Rig, random: &mut Rng) -> Option<Promise> {
    let lane = random.usize(..LANES);
    let name = format!("{}.wav", random.u64(..));
    let path = rig.sample(&name, random.usize(1..99)).into();
    let mut promise = None;
    let session = rig.session();
    session.document.edit_scene(random.usize(..3));
    session.focus.own_sound_scene = random.bool().then_some(1);
    match random.u8(..22) {
        0..7 => change_lane(rig, lane, random),
        7 => {
            session.loader.ask(Request::Sample { lane, path });
            promise = Some(Promise::Sound { lane, name });
        }
        8 => {
            session.loader.ask(Request::TrySample { lane, path });
            if random.bool() {
                session.loader.ask(Request::KeepPreview);
                promise = Some(Promise::Sound { lane, name });
            } else {
                session.loader.ask(Request::CancelPreview);
            }
        }
        9 => {
            let kit = Kit::from_index(random.usize(..2));
            kits::load_built_in(&mut session.document, &mut session.messages, kit);
        }
        // A preset would begin a new performance.
        10 if !session.document.is_performing() => {
            let entry = random.choice(session.library.presets()).unwrap();
            promise = Some(Promise::Preset(entry.name()));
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
            let name = Source::Drum(drum).name().into();
            promise = Some(Promise::Sound { lane, name });
        }
        _ => {
            let control = random_control(random);
            session.set(control, control.kind().unnormalize(random.f32()));
        }
    }
    // Perform refuses every new sound.
    promise.filter(|_| !rig.session().document.is_performing())
}

/// Adds the actions that Perform cannot take back: maps, takes, and Perform itself.
fn act_in_any_way(rig: &mut Rig, random: &mut Rng) -> Option<Promise> {
    let session = rig.session();
    let is_performing = session.document.is_performing();
    match random.u8(..12) {
        0 | 1 => return change_map(rig, random),
        2 | 3 if !is_performing => return begin_a_take(rig),
        2 => perform::go_back(&mut session.document),
        3 | 4 => session.set_performing(!is_performing),
        _ => return act(rig, random),
    }
    None
}

fn change_map(rig: &mut Rig, random: &mut Rng) -> Option<Promise> {
    let name = format!("Pads {}", random.u32(..));
    let path = rig.write(
        &format!("{name}.txt"),
        b"60 Kick\n61 Snare\n62 Hat Closed\n",
    );
    let session = rig.session();
    let document = &mut session.document;
    let map = random.choice(built_in()).unwrap().map.clone();
    let choice = MapChoice::of(Some(map.clone()));
    if choice.harm(document).is_some() {
        // The user answers the question.
        choice.carry_out(document, &mut session.messages);
        return Some(Promise::Map(map.name.clone()));
    }
    if document.patch().arrangement.map.is_none() && random.bool() {
        own_map::make(document);
        return None;
    }
    session.loader.ask(Request::Map(path));
    Some(Promise::Map(name))
}

/// Plays the first lane's pad, and leaves Record on and the hit on the tape.
fn begin_a_take(rig: &mut Rig) -> Option<Promise> {
    let session = rig.session();
    let (scene, lane) = (session.document.scene(), 0);
    // The lane is emptied within the take, so that all of this is one step of undo.
    session.document.commit(Gesture::Take, "a take", |draft| {
        let values = &mut draft.patch.values;
        values.set(Global::Bypass, 0.0);
        values.set(Global::Clock, ParamId::from(Global::Clock).default());
        draft.patch.change_content(scene, |content| {
            content.values.set(LaneParam::Hits.of(lane), 0.0);
            content.values.set(LaneParam::Invert.of(lane), 0.0);
            content.edits[lane] = Default::default();
        });
    });
    assert!(session.document.patch().is_lane_empty(scene, lane));
    let (document, messages) = (&mut session.document, &mut session.messages);
    session.recording.toggle(document, messages);
    assert!(rig.tap(Key::A));
    rig.hear();
    Some(Promise::Hit { scene, lane })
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

fn assert_kept(rig: &Rig, promise: Option<Promise>, seed: u64) {
    if let Some(promise) = promise {
        assert!(promise.is_kept_by(rig), "seed {seed}: {promise:?}");
    }
}

/// Undoes everything, and checks that this passes through `patches` from the last to the first.
fn assert_undo_walks_back(rig: &mut Rig, mut patches: Vec<Patch>, seed: u64) {
    patches.dedup();
    rig.session().set_performing(false);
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
        for _ in 0..50 {
            let promise = act_in_any_way(&mut rig, random);
            rig.settle();
            assert_kept(&rig, promise, seed);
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
    for seed in 0..10 {
        let random = &mut Rng::with_seed(seed);
        let mut rig = Rig::new();
        let mut saves = vec![(rig.instance.save(), rig.instance.patch())];
        let mut patches = vec![rig.instance.patch()];
        for _ in 0..24 {
            let before = rig.instance.patch();
            let is_previewing = random.u8(..4) == 0 && !rig.session().document.is_performing();
            let mut promise = None;
            if is_previewing {
                start_a_preview(&mut rig, random);
                assert!(*rig.session().document.shown() != before, "seed {seed}");
                assert!(saved_patch(&rig) == before, "seed {seed}");
            } else {
                promise = act_in_any_way(&mut rig, random);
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
                    promise = None;
                    rig.open_window();
                    rig.press(Key::Escape);
                    patch
                }
                1 | 2 => {
                    rig.close_window();
                    assert_kept(&rig, promise.take(), seed);
                    assert_eq!(rig.shared.input.tape.scene(), None, "seed {seed}");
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
            assert_kept(&rig, promise, seed);
            assert!(*rig.session().document.shown() == wanted, "seed {seed}");
            assert!(saved_patch(&rig) == wanted, "seed {seed}");
            patches.push(wanted);
        }
        assert_plays_what_is_saved(&mut rig, seed);
        assert_undo_walks_back(&mut rig, patches, seed);
    }
}
