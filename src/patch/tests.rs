//! Makes random patches for the property tests of every folder, and tests fitting and varying.

use fastrand::Rng;

use super::*;
use crate::LANES;
use crate::euclid::Array;
use crate::sequencer::{Bars, Edit, EditField, Edits, Link, SCENES, Step};

pub fn random_patch(seed: u64) -> Patch {
    let random = &mut Rng::with_seed(seed);
    let mut patch = Patch::default();
    for id in ParamId::all() {
        randomize_parameter(&mut patch, id, random);
    }
    for scene in 0..SCENES {
        for lane in 0..LANES {
            let edits = random_edits(random);
            if random.bool() {
                patch.arrangement.set_edits(scene, lane, Some(edits));
            }
        }
    }
    for _ in 0..random.u8(..6) {
        patch.arrangement.chain_mut().0.push(Link {
            scene: random.usize(..SCENES),
            bars: random.u32(1..3),
            transpose: random.i32(-7..=7) * random.i32(0..2),
        });
    }
    if random.bool() {
        // The choice after the last scene is the chain.
        patch.values.set(Global::Scene, SCENES as f32);
    }
    patch
}

/// Half of the parameters keep their defaults, or nearly every lane would be silent.
fn randomize_parameter(patch: &mut Patch, id: ParamId, random: &mut Rng) {
    let can_silence =
        id.is_wiring() || matches!(id, ParamId::Lane(_, LaneParam::Mute | LaneParam::Solo));
    if !can_silence && random.bool() {
        patch.values.set(id, random_value(id.kind(), random));
    }
    if id.is_scenic() {
        for scene in 1..SCENES {
            if random.u8(..6) == 0 {
                let value = random_value(id.kind(), random);
                patch.arrangement.differences[scene].insert(id, value);
            }
        }
    }
}

fn random_value(kind: Kind, random: &mut Rng) -> f32 {
    kind.snap(kind.unnormalize(random.f32()))
}

fn random_edits(random: &mut Rng) -> Edits {
    let mut edits = Edits::new();
    for _ in 0..random.u8(..8) {
        let mut edit = Edit::default();
        for &field in EditField::ALL {
            if random.u8(..3) == 0 {
                let (kind, _help) = describe_field(field);
                edit = edit.with(field, Some(random_value(kind, random)));
            }
        }
        edit.store(&mut edits, random.u32(..20));
    }
    edits
}

fn hits(patch: &Patch, scene: usize, lane: usize, steps: i64) -> Vec<bool> {
    let score = patch.score(scene, &Bars::from_zero(4.0));
    (0..steps)
        .map(|index| score.decide(lane, Step { restart: 0, index }).sounds)
        .collect()
}

/// Lower is better, and the first field counts most.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct FitCost {
    edits: usize,
    hit_count_error: i64,
}

fn hit_count(pattern: &[bool]) -> i64 {
    pattern.iter().filter(|&&is_hit| is_hit).count() as i64
}

/// The search goes by the paper's definition, and shares nothing with the fit.
fn lowest_cost(pattern: &[bool]) -> FitCost {
    let n = pattern.len() as i64;
    let mut costs = Vec::new();
    for k in 0..=n {
        for rotation in 0..n {
            let residue = |step: i64| ((step - rotation) * k).rem_euclid(n);
            let descends = |step: i64| k == n || residue(step - 1) > residue(step);
            let wrong_steps = (0..n).filter(|&step| descends(step) != pattern[step as usize]);
            costs.push(FitCost {
                edits: wrong_steps.count(),
                hit_count_error: (k - hit_count(pattern)).abs(),
            });
        }
    }
    costs.into_iter().min().unwrap()
}

#[test]
fn a_fit_plays_its_pattern_with_as_few_edits_as_any_k_and_rotation_allow() {
    let mut random = Rng::with_seed(10);
    for _ in 0..150 {
        let steps = random.u32(1..=64);
        let share = random.f32();
        let pattern: Vec<bool> = (0..steps).map(|_| random.f32() < share).collect();
        let wanted: Vec<_> = pattern.iter().map(|hit| hit.then(Edit::default)).collect();
        let mut patch = Patch::default();
        patch.change_content(SCENE_A, |content| {
            content.fit_lane(0, &wanted);
        });
        assert_eq!(hits(&patch, SCENE_A, 0, steps.into()), pattern);

        let k = patch.values[LaneParam::Hits.of(0)] as i64;
        let cost = FitCost {
            edits: patch.arrangement.edits(SCENE_A, 0).len(),
            hit_count_error: (k - hit_count(&pattern)).abs(),
        };
        assert_eq!(cost, lowest_cost(&pattern));
    }
}

#[test]
fn a_fit_is_described_and_a_bad_pattern_is_refused_by_its_step() {
    let fit = |text| parse_pattern(text).map(|rhythm| Fit::of(rhythm).to_string());
    assert_eq!(
        fit("x..x..x...x.x...").unwrap(),
        "E(5,16) rotation 6, 2 edits: +6 -7"
    );
    assert_eq!(
        parse_pattern("1-0X | .-x.").unwrap(),
        Array::euclid(3, 8).rhythm()
    );
    assert_eq!(fit("....").unwrap(), "E(0,4) rotation 0, 0 edits");
    assert!(fit("x.o").unwrap_err().contains("step 3"));
    assert!(fit(" ").is_err());
    assert!(fit(&"x".repeat(65)).unwrap_err().contains("65 steps"));
}

#[test]
fn a_fuzzed_pattern_is_fitted_or_refused() {
    crate::hooks::fuzz::run("patterns", &["x..X|10-x".into()], |input| {
        parse_pattern(&String::from_utf8_lossy(input))
            .map(Fit::of)
            .is_ok()
    });
}

/// Counts the hits in the first 32 steps of the lanes that are not muted.
fn hits_heard(patch: &Patch, scene: usize) -> i64 {
    let values = patch.content(scene).values;
    (0..LANES)
        .filter(|&lane| values[LaneParam::Mute.of(lane)] == 0.0)
        .map(|lane| hit_count(&hits(patch, scene, lane, 32)))
        .sum()
}

#[test]
fn a_variation_does_what_it_says_and_leaves_the_kick_and_scene_a() {
    const SCENE_B: usize = 1;
    const KICK: usize = 0;
    const SNARE: usize = 1;
    const TOM: usize = 5;
    let mut random = Rng::with_seed(3);
    let plain = Patch::default();
    let mut patch = Patch::default();
    for variation in [Variation::Sparser, Variation::Busier, Variation::Fill].repeat(20) {
        let before = patch.clone();
        patch.vary(
            SCENE_B,
            &plain.content(SCENE_B),
            variation,
            4.0,
            &mut random,
        );
        assert!(patch != before);
        assert!(patch.content(SCENE_A) == plain.content(SCENE_A));
        assert!(hits(&patch, SCENE_B, KICK, 64) == hits(&plain, SCENE_A, KICK, 64));
        let heard_in_a = hits_heard(&patch, SCENE_A);
        let heard_in_b = hits_heard(&patch, SCENE_B);
        let ends_the_bar = |lane| hits(&patch, SCENE_B, lane, 16)[15];
        match variation {
            Variation::Sparser => assert!(heard_in_b < heard_in_a),
            Variation::Busier => assert!(heard_in_b > heard_in_a),
            Variation::Fill => assert!(ends_the_bar(SNARE) || ends_the_bar(TOM)),
        }
    }
}

#[test]
fn a_variation_keeps_the_harmony_and_the_sound_of_its_scene() {
    const SCENE_B: usize = 1;
    for seed in 0..30 {
        let before = random_patch(seed);
        let from = before.content(SCENE_B);
        let variation = [Variation::Sparser, Variation::Busier, Variation::Fill][seed as usize % 3];
        let mut patch = before.clone();
        patch.vary(SCENE_B, &from, variation, 4.0, &mut Rng::with_seed(seed));
        let varied = patch.content(SCENE_B);
        let is_kept = |id: &ParamId| match id {
            ParamId::Lane(_, LaneParam::Note | LaneParam::Range) => true,
            _ => id.lane().is_none() || id.is_of_the_sound(),
        };
        for id in ParamId::all().filter(is_kept) {
            assert_eq!(varied.values[id], from.values[id], "{seed}: {id:?}");
        }
        assert!(patch.content(SCENE_A) == before.content(SCENE_A));
    }
}

#[test]
fn swapping_two_scenes_exchanges_what_they_play_and_leaves_the_others() {
    for seed in 0..20 {
        let mut before = random_patch(seed);
        before.arrangement.differences[3].insert(LaneParam::Mute.of(2), 1.0);
        let first = seed as usize % 2;
        let mut after = before.clone();
        after.copy_scenes(&[(first, 3), (3, first)]);
        for scene in 0..SCENES {
            let source = if scene == first {
                3
            } else if scene == 3 {
                first
            } else {
                scene
            };
            let mut wanted = before.content(source);
            if scene == SCENE_A {
                for lane in 0..LANES {
                    wanted.values.set(LaneParam::Mute.of(lane), 0.0);
                }
            }
            assert!(after.content(scene) == wanted, "seed {seed}, scene {scene}");
        }
    }
}
