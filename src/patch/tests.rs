//! Random patches for the property tests of every room, and the tests of fitting and varying.

use fastrand::Rng;

use super::*;
use crate::LANES;
use crate::euclid::{Array, Rhythm};
use crate::sequencer::{Bars, Edit, EditField, Link, SCENES, Step};

/// Half of the parameters keep their defaults, or nearly every lane would be silent.
pub fn random_patch(seed: u64) -> Patch {
    let (mut patch, random) = (Patch::default(), &mut Rng::with_seed(seed));
    let pick = |kind: Kind, random: &mut Rng| kind.snap(kind.unnormalize(random.f32()));
    let silences = |id: ParamId| {
        id.is_wiring() || matches!(id, ParamId::Lane(_, LaneParam::Mute | LaneParam::Solo))
    };
    for id in ParamId::all() {
        if !silences(id) && random.bool() {
            patch.values.set(id, pick(id.kind(), random));
        }
        for scene in (1..SCENES).filter(|_| id.is_scenic()) {
            if random.u8(..6) == 0 {
                patch.arrangement.differences[scene].insert(id, pick(id.kind(), random));
            }
        }
    }
    for (scene, lane) in (0..SCENES).flat_map(|scene| (0..LANES).map(move |lane| (scene, lane))) {
        let mut edits = Default::default();
        for _ in 0..random.u8(..8) {
            let edit = EditField::ALL.iter().fold(Edit::default(), |edit, &field| {
                edit.with(
                    field,
                    (random.u8(..3) == 0).then(|| pick(describe_field(field).0, random)),
                )
            });
            edit.store(&mut edits, random.u32(..20));
        }
        patch
            .arrangement
            .set_edits(scene, lane, random.bool().then_some(edits));
    }
    let links = (0..random.u8(..6)).map(|_| Link {
        scene: random.usize(..SCENES),
        bars: random.u32(1..3),
    });
    patch.arrangement.chain_mut().0 = links.collect();
    if random.bool() {
        patch.values.set(Global::Scene, SCENES as f32);
    }
    patch
}

fn hits(patch: &Patch, scene: usize, lane: usize, steps: i64) -> Vec<bool> {
    let score = patch.score(scene, &Bars::from_zero(4.0));
    (0..steps)
        .map(|index| score.decide(lane, Step { restart: 0, index }).sounds)
        .collect()
}

#[test]
fn a_fit_plays_its_pattern_with_as_few_edits_as_any_k_and_rotation_allow() {
    let mut random = Rng::with_seed(10);
    for _ in 0..150 {
        let (steps, share) = (random.u32(1..=64), random.f32());
        let pattern: Vec<bool> = (0..steps).map(|_| random.f32() < share).collect();
        let mut patch = Patch::default();
        patch.change_content(0, |content| {
            _ = content.fit_lane(
                0,
                &Vec::from_iter(pattern.iter().map(|hit| hit.then(Edit::default))),
            )
        });
        assert_eq!(hits(&patch, 0, 0, steps.into()), pattern);

        // The search goes by the paper's definition, and shares nothing with the fit.
        let (n, count) = (
            i64::from(steps),
            pattern.iter().filter(|&&hit| hit).count() as i64,
        );
        let cost = |k: i64, rotation: i64| {
            let descends = |step: i64| {
                k == n
                    || ((step - rotation - 1) * k).rem_euclid(n)
                        > ((step - rotation) * k).rem_euclid(n)
            };
            (
                (0..)
                    .zip(&pattern)
                    .filter(|&(step, &hit)| descends(step) != hit)
                    .count(),
                (k - count).abs(),
            )
        };
        let best = (0..=n)
            .flat_map(|k| (0..n).map(move |rotation| cost(k, rotation)))
            .min()
            .unwrap();
        assert_eq!(
            (
                patch.arrangement.edits_and_chain.edits(0, 0).len(),
                (patch.values[LaneParam::Hits.of(0)] as i64 - count).abs()
            ),
            best
        );
    }
}

#[test]
fn a_fit_is_described_and_a_bad_pattern_is_refused_by_its_step() {
    let fit = |text| parse_pattern(text).map(|rhythm: Rhythm| Fit::of(rhythm).to_string());
    assert_eq!(
        fit("x..x..x...x.x...").unwrap(),
        "E(5,16) rotation 6, 2 edits: +6 -7"
    );
    assert_eq!(
        parse_pattern("1-0X | .-x.").unwrap(),
        Array::euclid(3, 8).rhythm()
    );
    assert_eq!(fit("....").unwrap(), "E(0,4) rotation 0, 0 edits");
    assert!(
        fit("x.o").unwrap_err().contains("step 3")
            && fit(" ").is_err()
            && fit(&"x".repeat(65)).unwrap_err().contains("65 steps")
    );
}

#[test]
fn a_fuzzed_pattern_is_fitted_or_refused() {
    crate::hooks::fuzz::run("patterns", &["x..X|10-x".into()], |input| {
        parse_pattern(&String::from_utf8_lossy(input))
            .map(Fit::of)
            .is_ok()
    });
}

#[test]
fn a_variation_does_what_it_says_and_leaves_the_kick_and_scene_a() {
    let (mut random, count) = (Rng::with_seed(3), |patch: &Patch, scene| {
        let heard =
            (0..LANES).filter(|&lane| patch.content(scene).values[LaneParam::Mute.of(lane)] == 0.0);
        heard
            .flat_map(|lane| hits(patch, scene, lane, 32))
            .filter(|&hit| hit)
            .count()
    });
    let (plain, mut patch) = (Patch::default(), Patch::default());
    for variation in [Variation::Sparser, Variation::Busier, Variation::Fill].repeat(20) {
        let before = patch.clone();
        patch.vary(1, variation, 4.0, &mut random);
        assert!(
            patch != before
                && patch.content(0) == plain.content(0)
                && hits(&patch, 1, 0, 64) == hits(&plain, 0, 0, 64)
        );
        match variation {
            Variation::Sparser => assert!(count(&patch, 1) < count(&patch, 0)),
            Variation::Busier => assert!(count(&patch, 1) > count(&patch, 0)),
            Variation::Fill => assert!(hits(&patch, 1, 1, 16)[15] || hits(&patch, 1, 5, 16)[15]),
        }
    }
}

#[test]
fn swapping_two_scenes_exchanges_what_they_play_and_leaves_the_others() {
    for seed in 0..20 {
        let mut before = random_patch(seed);
        // A scene's Mute would become the parameter, which acts on all of them.
        before.arrangement.differences[3]
            .retain(|id, _| !matches!(id, ParamId::Lane(_, LaneParam::Mute)));
        let (mut after, first) = (before.clone(), seed as usize % 2);
        after.copy_scenes(&[(first, 3), (3, first)]);
        for scene in 0..SCENES {
            let source = if scene == first {
                3
            } else if scene == 3 {
                first
            } else {
                scene
            };
            assert!(
                after.content(scene) == before.content(source),
                "seed {seed}, scene {scene}"
            );
        }
    }
}
