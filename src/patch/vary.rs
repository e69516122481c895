//! Makes a scene out of A: sparser, busier or a fill. None of them takes a downbeat from the kick.

use fastrand::Rng;

use super::arrangement::SceneContent;
use super::params::LaneParam::{
    Chance, Hits, Invert, Logic, LogicLane, Mute, Note, Ratchet, RatchetChance,
};
use super::params::LaneParam::{Rate as RateParam, Steps};
use super::whole::Patch;
use crate::LANES;
use crate::euclid::MAX_STEPS;
use crate::sequencer::{Bars, Edit, EditField, Rate, Score, Step};

/// General MIDI's notes.
const KICKS: [u8; 2] = [35, 36];
const SNARES: [u8; 2] = [38, 40];
const TOMS_AND_CONGAS: [u8; 13] = [41, 43, 45, 47, 48, 50, 60, 61, 62, 63, 64, 65, 66];
const CYMBALS: [u8; 6] = [42, 44, 46, 51, 69, 70];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Variation {
    Sparser,
    Busier,
    Fill,
}

impl Patch {
    /// For B to H. It gives another result than the scene has, if there is one to give.
    pub fn vary(&mut self, scene: usize, variation: Variation, bar_beats: f64, random: &mut Rng) {
        const MOST_TRIES: usize = 40;
        let (old, base, score) = (
            self.content(scene),
            self.content(0),
            self.score(0, &Bars::from_zero(bar_beats)),
        );
        let kick = (0..LANES)
            .find(|&lane| plays(&base, lane, &KICKS))
            .unwrap_or(0);
        // The lane that the kick's Logic reads is as much a part of the kick.
        let mask = (base.values[Logic.of(kick)] > 0.0)
            .then(|| base.values[LogicLane.of(kick)] as usize - 1);
        let lanes: Vec<usize> = (0..LANES)
            .filter(|&lane| lane != kick && Some(lane) != mask && base.values[Mute.of(lane)] == 0.0)
            .collect();
        let is_heard = |&lane: &usize| {
            (0..MAX_STEPS.into()).any(|index| score.decide(lane, step(index)).is_hit)
        };
        let heard: Vec<usize> = lanes.iter().copied().filter(is_heard).collect();
        let mut tries = (0..MOST_TRIES).map(|_| {
            let mut content = base.clone();
            match variation {
                Variation::Sparser => heard
                    .iter()
                    .for_each(|&lane| thin_out(&mut content, lane, random)),
                Variation::Busier => {
                    let more = random.choice(&lanes).filter(|lane| !heard.contains(lane));
                    heard
                        .iter()
                        .chain(more)
                        .for_each(|&lane| fill_in(&mut content, lane, random));
                }
                Variation::Fill => roll(&mut content, &score, &lanes, bar_beats, random),
            }
            content
        });
        if let Some(content) = tries.find(|content| *content != old && *content != base) {
            self.arrangement.clear(scene);
            self.set_content(scene, &content);
        }
    }
}

fn step(index: i64) -> Step {
    Step { restart: 0, index }
}

fn plays(content: &SceneContent, lane: usize, notes: &[u8]) -> bool {
    notes.contains(&(content.values[Note.of(lane)] as u8))
}

/// Invert turns more Hits into fewer.
fn add_hits(content: &mut SceneContent, lane: usize, more: f32) {
    let (steps, sign) = (
        content.values[Steps.of(lane)],
        1.0 - 2.0 * content.values[Invert.of(lane)],
    );
    content.values.set(
        Hits.of(lane),
        (content.values[Hits.of(lane)].min(steps) + sign * more).min(steps),
    );
}

fn thin_out(content: &mut SceneContent, lane: usize, random: &mut Rng) {
    let hits = content.values[Hits.of(lane)].min(content.values[Steps.of(lane)]);
    match random.u8(..4) {
        0 => {}
        1 | 2 if hits > 2.0 => {
            add_hits(content, lane, -(hits * (0.3 + 0.3 * random.f32())).round())
        }
        _ => content.values.set(Mute.of(lane), 1.0),
    }
}

fn fill_in(content: &mut SceneContent, lane: usize, random: &mut Rng) {
    // More hits on a backbeat would move it.
    if plays(content, lane, &SNARES) || random.u8(..5) == 0 {
        if content.values[Ratchet.of(lane)] == 1.0 {
            content.values.set(Ratchet.of(lane), 2.0);
            content
                .values
                .set(RatchetChance.of(lane), f32::from(random.u8(3..=7) * 5));
        }
    } else {
        add_hits(
            content,
            lane,
            (content.values[Steps.of(lane)] * (0.06 + 0.2 * random.f32()))
                .round()
                .max(1.0),
        );
    }
}

/// The bar begins as A does, and ends in a swelling roll over the snare and the toms.
fn roll(
    content: &mut SceneContent,
    score: &Score,
    lanes: &[usize],
    bar_beats: f64,
    random: &mut Rng,
) {
    let is_in_triplets = score.settings().lanes[0].rate == Rate::EighthTriplet;
    let (rate, steps) = if is_in_triplets {
        (Rate::EighthTriplet, 3.0 * bar_beats)
    } else {
        (Rate::Sixteenth, 4.0 * bar_beats)
    };
    let is_whole = steps.fract() == 0.0 && (4.0..=MAX_STEPS.into()).contains(&steps);
    let (rate, count) = if is_whole {
        (rate, steps as usize)
    } else {
        (Rate::FitBar, 16)
    };
    let of_kind = |notes: &'static [u8]| {
        lanes
            .iter()
            .copied()
            .filter(|&lane| plays(content, lane, notes))
            .collect::<Vec<_>>()
    };
    let mut drums = [of_kind(&SNARES), of_kind(&TOMS_AND_CONGAS)].concat();
    if drums.is_empty() {
        drums.extend(lanes.iter().take(2));
    }
    let cymbals = of_kind(&CYMBALS);
    let length = (count * random.usize(2..=4) / 8).max(1);
    let strokes: Vec<(Option<usize>, Edit)> = (0..length)
        .map(|place| {
            let (progress, is_rest) = (
                (place + 1) as f32 / length as f32,
                place > 0 && place + 1 < length && random.u8(..6) == 0,
            );
            let drum =
                ((progress - 0.01) * drums.len() as f32 + random.f32() - 0.5).max(0.0) as usize;
            let lane = drums
                .get(drum)
                .or(drums.last())
                .copied()
                .filter(|_| !is_rest);
            let falls = lane.is_some_and(|lane| !plays(content, lane, &SNARES));
            let edit = Edit::default()
                .with(
                    EditField::Velocity,
                    Some((72.0 + 40.0 * progress + 8.0 * random.f32()).round()),
                )
                .with(EditField::Ratchet, (random.u8(..4) == 0).then_some(2.0))
                .with(
                    EditField::Pitch,
                    falls.then_some((6.0 - 9.0 * progress).round()),
                );
            (lane, edit)
        })
        .collect();

    for &lane in drums
        .iter()
        .chain(cymbals.iter().filter(|lane| !drums.contains(lane)))
    {
        let grid = score.grid(lane);
        let as_in_a = (0..count - length).map(|place| {
            let beats = place as f64 * bar_beats / count as f64;
            let (step, decision) = (grid.step_at(beats), score.decide(lane, grid.step_at(beats)));
            (decision.is_hit && (grid.start(step) - beats).abs() < 1e-6).then_some(decision.edit)
        });
        let steps: Vec<_> = as_in_a
            .chain(
                strokes
                    .iter()
                    .map(|&(drum, edit)| (drum == Some(lane)).then_some(edit)),
            )
            .collect();
        content.fit_lane(lane, &steps);
        content.values.set(RateParam.of(lane), rate as u8 as f32);
        if drums.contains(&lane) {
            content.values.set(Chance.of(lane), 100.0);
        }
    }
}
