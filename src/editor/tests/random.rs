//! Checks undo and saving against seeded runs of random actions.

use fastrand::Rng;

use super::rig::Rig;
use crate::LANES;
use crate::editor::session::{Control, Offer, Session, Verdict};
use crate::host::Instance;
use crate::patch::{Global, InTime, ParamId, Patch, Variation};
use crate::sampler::{Drum, Kit, LoopLength};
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

fn act(rig: &mut Rig, random: &mut Rng) {
    let lane = random.usize(..LANES);
    let cells = rig.snapshot().lanes[lane].cells.clone();
    let steps = Vec::from_iter(cells.iter().map(|cell| cell.decision));
    let sample = rig.sample(&format!("{}.wav", random.u8(..)), random.usize(1..99));
    let session = rig.session();
    session.edit_scene(random.usize(..3));
    session.own_sound_scene = random.bool().then_some(1);
    match random.u8(..22) {
        0 => session.toggle_step(lane, &steps[random.usize(..steps.len())]),
        1 => session.paint_steps(lane, &steps[random.usize(..steps.len())..], random.bool()),
        2 => session.fit_lane(lane, steps.into_iter()),
        3 => session.clear_edits(lane),
        4 => session.throw_dice(lane),
        5 if session.scene > 0 => session.follow_a(lane),
        6 => {
            session.copy_lane(random.usize(..LANES));
            session.paste_lane(lane);
        }
        7 => session.load_file(lane, sample.into()),
        8 => {
            session.begin_trial();
            session.load_drum(lane, Drum::from_index(random.usize(..LANES)));
            session.load_file(lane, sample.into());
            session.end_trial(if random.bool() {
                Verdict::Keep
            } else {
                Verdict::Cancel
            });
        }
        9 => session.load_built_in_kit(Kit::from_index(random.usize(..2))),
        10 => session.load_preset(random.choice(session.presets()).unwrap()),
        11..15 => arrange(session, random),
        15 => session.reset(random_control(random)),
        16 => session.make_melodic(lane),
        17 => session.accept(Offer::PlayInTime {
            lane,
            length: LoopLength::TwoBars,
            how: InTime::Sliced,
        }),
        _ => {
            let control = random_control(random);
            session.set(control, control.kind().unnormalize(random.f32()));
        }
    }
    rig.settle();
}

fn arrange(session: &mut Session, random: &mut Rng) {
    let scene = random.usize(..SCENES);
    match random.u8(..5) {
        0 => session.vary(
            random
                .choice([Variation::Sparser, Variation::Fill])
                .unwrap(),
        ),
        1 => session.fill_every_fourth_bar(),
        2 => session.change_chain("adding", |links| links.push(Link { scene, bars: 2 })),
        3 => session.set_clock_meter(Meter::new(random.i32(1..9), 8)),
        _ => {
            let pairs = [(session.scene, scene), (scene, session.scene)];
            session.change("swapping", |patch| patch.copy_scenes(&pairs));
        }
    }
}

#[test]
fn undo_restores_every_action_and_a_saved_state_reloads_to_the_same_patch() {
    for seed in 0..4 {
        let random = &mut Rng::with_seed(seed);
        let mut rig = Rig::new();
        let mut patches: Vec<Patch> = vec![rig.session().patch()];
        for _ in 0..40 {
            act(&mut rig, random);
            let patch = rig.session().patch();
            let reopened = Instance::default();
            assert!(reopened.load(rig.instance.save()));
            assert!(reopened.patch() == patch, "seed {seed}");
            if patches.last() != Some(&patch) {
                patches.push(patch);
            }
        }
        assert!(patches.len() > 20);
        while let Some(patch) = patches.pop() {
            assert!(
                rig.session().patch() == patch,
                "seed {seed}, action {}",
                patches.len()
            );
            // Some actions change only the preset's name.
            while rig.session().patch() == patch && rig.session().undo_label().is_some() {
                rig.session().undo();
            }
            rig.settle();
        }
    }
}
