//! Finds the usual one or two bars of a file, by a vote among its bars.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::clip::{Clip, Note};
use super::drums::{Lanes, drum_of};
use super::feel::Feel;
use super::{Draft, Request, by_use, lane, levels, median, no_notes_from};
use crate::LANES;
use crate::euclid::MAX_STEPS;
use crate::patch::{Global, LaneParam, Patch, SCENE_A, SceneContent};

/// A lane has two bars only if that leaves at most this share of the errors of one.
const SECOND_BAR_ERRORS: f64 = 0.75;
/// A file is steady if one bar can reach this likeness to it. Likeness is twice the shared hits
/// over the hits of both.
const STEADY_LIKENESS: f64 = 0.85;
/// A form of a drum keeps its own note on a step that it plays in this share of the bars.
const OWN_FORM_SHARE: f64 = 0.75;
/// A hit that moves between two steps is kept if one or the other has it in this share of the bars,
/// at this velocity or more.
const MOVING_HIT_SHARE: f64 = 0.75;
const LOUD_VELOCITY: u8 = 64;

/// Each note of a bar is one vote. Its time counts from the bar's line.
#[derive(Clone, Copy)]
struct Ballot {
    /// Bars count from the groove's first.
    bar: i64,
    note: Note,
}

/// Holds one drum's notes on the steps of two bars, the even bars' first.
struct Tally {
    /// This is the drum's most used form.
    key: u8,
    feel: Feel,
    steps_in_a_bar: usize,
    steps: Vec<Vec<Ballot>>,
}

/// Holds how many even and odd bars vote, and the share of them that makes a hit usual.
struct Voters {
    bars: [usize; 2],
    least_share: f64,
}

pub fn fit(clip: &Clip, first_bar: i64, request: &Request) -> Result<Draft, String> {
    let earliest = if request.from_bar.is_some() {
        first_bar
    } else {
        0
    };
    let meter = clip.bars.meter_of(first_bar);
    let bar_beats = clip.bars.beats_of(first_bar);
    let mut by_drum = BTreeMap::<u8, Vec<Ballot>>::new();
    let mut bars = [0; 2];
    let mut times = Vec::new();
    for (bar, notes) in clip.played_bars() {
        if bar < earliest || clip.bars.meter_of(bar) != meter {
            continue;
        }
        let line = clip.bars.line(bar);
        let bar = bar - first_bar;
        bars[bar.rem_euclid(2) as usize] += 1;
        for note in notes.iter().map(|note| note.counted_from(line)) {
            times.push(note.beats);
            by_drum
                .entry(drum_of(note.key))
                .or_default()
                .push(Ballot { bar, note });
        }
    }
    if times.is_empty() {
        return Err(no_notes_from(first_bar));
    }
    let feel = Feel::of(&times, bar_beats).ok_or(lane::NO_RATE)?;
    let tallies = by_drum
        .into_iter()
        .map(|(drum, ballots)| (drum, Tally::new(&ballots, feel, bar_beats)));
    let tallies = BTreeMap::from_iter(tallies);
    let voters = Voters::new(bars, tallies.values());

    let usual = Vec::from_iter(
        tallies
            .values()
            .map(|tally| (tally, tally.usual_steps(&voters))),
    );
    let notes = Vec::from_iter(usual.iter().flat_map(|(_, steps)| steps.concat()));
    let start = clip.bars.line(earliest);
    let end = clip.bars.line(clip.bar_count);
    let mut left_out = clip.outside(start, end, 0);
    left_out.push("what is not usual, and fine timing".into());
    let lanes = Lanes::new(&notes, request.families, &mut left_out);

    let mut patch = Patch::default();
    let mut content = patch.content(SCENE_A);
    content
        .values
        .set(Global::Swing, (50.0 + 50.0 * feel.lateness).round() as f32);
    for lane in 0..LANES {
        lane::silence(&mut content, lane, &lanes);
        write_lane(&mut content, lane, &lanes, &usual, feel);
    }
    patch.set_content(SCENE_A, &content);
    Ok(Draft {
        patch,
        lanes,
        start,
        end,
        left_out,
    })
}

/// `usual` has each drum's usual notes, step by step.
fn write_lane(
    content: &mut SceneContent,
    lane: usize,
    lanes: &Lanes,
    usual: &[(&Tally, Vec<Vec<Note>>)],
    feel: Feel,
) {
    let is_its = |note: &&Note| lanes.of(note.key) == Some(lane);
    let own = usual
        .iter()
        .filter(|(_, steps)| steps.iter().flatten().any(|note| is_its(&note)));
    let Some((first, _)) = own.clone().next() else {
        return;
    };
    let mut velocities: Vec<Option<f64>> = vec![None; 2 * first.steps_in_a_bar];
    for (tally, steps) in own {
        for step in 0..2 * tally.steps_in_a_bar {
            let loudest = steps[step % steps.len()]
                .iter()
                .filter(is_its)
                .map(|note| note.velocity)
                .max();
            // Drums that share a lane may have come out on different grids.
            let place = step * first.steps_in_a_bar / tally.steps_in_a_bar;
            velocities[place] = velocities[place].or(loudest.map(f64::from));
        }
    }
    let (even, odd) = velocities.split_at(first.steps_in_a_bar);
    let is_alike = even
        .iter()
        .zip(odd)
        .all(|(a, b)| a.is_some() == b.is_some());
    let has_one_bar = is_alike || velocities.len() > MAX_STEPS as usize;
    levels::write(content, lane, if has_one_bar { even } else { &velocities });
    content
        .values
        .set(LaneParam::Rate.of(lane), f32::from(first.feel.rate as u8));
    if first.feel != feel {
        content.values.set(LaneParam::SwingAmount.of(lane), 0.0);
    }
}

impl Voters {
    /// A hit brings the groove nearer to the file if its share of the bars is over half of their
    /// likeness. So a steady file needs a majority, and a free one less.
    fn new<'a>(bars: [usize; 2], tallies: impl Iterator<Item = &'a Tally>) -> Self {
        let all_bars = (bars[0] + bars[1]) as f64;
        let mut shares = Vec::new();
        for tally in tallies {
            let share = |step| votes(&tally.in_any_bar(step)) as f64 / all_bars;
            shares.extend((0..tally.steps_in_a_bar).map(share));
        }
        shares.sort_by(|a, b| b.total_cmp(a));
        let hits_in_a_bar: f64 = shares.iter().sum();
        let mut shared = 0.0;
        let mut best_likeness = 0.0_f64;
        for (taken, share) in (1..).zip(shares) {
            shared += share;
            best_likeness = best_likeness.max(2.0 * shared / (f64::from(taken) + hits_in_a_bar));
        }
        Self {
            bars,
            least_share: if best_likeness > STEADY_LIKENESS {
                0.5
            } else {
                best_likeness / 2.0
            },
        }
    }

    fn is_usual(&self, votes: usize, bars: usize) -> bool {
        votes as f64 > self.least_share * bars as f64 + 1e-9
    }

    /// Returns how many bars differ from the outcome.
    fn errors(&self, votes: usize, bars: usize) -> usize {
        if self.is_usual(votes, bars) {
            bars.saturating_sub(votes)
        } else {
            votes
        }
    }
}

impl Tally {
    fn new(ballots: &[Ballot], feel: Feel, bar_beats: f64) -> Self {
        let times = Vec::from_iter(ballots.iter().map(|ballot| ballot.note.beats));
        let feel = feel.for_lane(&times, bar_beats);
        let steps_in_a_bar = feel.steps_in(bar_beats).unwrap_or(1);
        let mut steps = vec![Vec::new(); 2 * steps_in_a_bar];
        for ballot in ballots {
            let step = feel
                .step_of(ballot.note.beats)
                .clamp(0, steps_in_a_bar as i64 - 1);
            let half = ballot.bar.rem_euclid(2) as usize;
            steps[half * steps_in_a_bar + step as usize].push(*ballot);
        }
        Self {
            key: by_use(ballots.iter().map(|ballot| ballot.note.key))[0],
            feel,
            steps_in_a_bar,
            steps,
        }
    }

    fn in_any_bar(&self, step: usize) -> Vec<Ballot> {
        [
            &self.steps[step][..],
            &self.steps[step + self.steps_in_a_bar],
        ]
        .concat()
    }

    /// Returns the usual notes of each step of one bar, or of two if they differ enough.
    fn usual_steps(&self, voters: &Voters) -> Vec<Vec<Note>> {
        let all_bars = voters.bars[0] + voters.bars[1];
        let one =
            Vec::from_iter((0..self.steps_in_a_bar).map(|step| (self.in_any_bar(step), all_bars)));
        let halves = self.steps.iter().enumerate();
        let two = Vec::from_iter(
            halves
                .map(|(step, ballots)| (ballots.clone(), voters.bars[step / self.steps_in_a_bar])),
        );
        let errors = |steps: &[(Vec<Ballot>, usize)]| -> usize {
            steps
                .iter()
                .map(|(ballots, bars)| voters.errors(votes(ballots), *bars))
                .sum()
        };
        let fits_a_lane = two.len() <= MAX_STEPS as usize;
        let needs_two = (errors(&two) as f64) < SECOND_BAR_ERRORS * errors(&one) as f64;
        let steps = if fits_a_lane && needs_two { two } else { one };
        let kept = steps
            .chunks(self.steps_in_a_bar)
            .flat_map(|bar| kept_steps(bar, voters));
        let notes = steps.iter().zip(kept).map(|((ballots, bars), is_kept)| {
            if is_kept {
                usual_notes(ballots, *bars, self.key)
            } else {
                Vec::new()
            }
        });
        notes.collect()
    }
}

/// Tells which steps of a bar get a hit, given each one's ballots and how many bars vote on it.
///
/// A loud hit that moves between two steps splits its vote, and would be lost on both. It is kept
/// on the step that has it more often, or else on the earlier.
fn kept_steps(steps: &[(Vec<Ballot>, usize)], voters: &Voters) -> Vec<bool> {
    let is_usual = |(ballots, bars): &(Vec<Ballot>, usize)| voters.is_usual(votes(ballots), *bars);
    let mut kept = Vec::from_iter(steps.iter().map(is_usual));
    let loud_bars = |step: usize| {
        let loud = steps[step]
            .0
            .iter()
            .filter(|ballot| ballot.note.velocity >= LOUD_VELOCITY);
        BTreeSet::from_iter(loud.map(|ballot| ballot.bar))
    };
    let lost = (0..steps.len()).filter(|&step| !kept[step]);
    let mut lost = Vec::from_iter(lost.map(|step| (step, loud_bars(step))));
    lost.sort_by_key(|(_, bars)| Reverse(bars.len()));
    while !lost.is_empty() {
        let (step, bars) = lost.remove(0);
        let takes_turns = |other_bars: &BTreeSet<i64>| {
            let with_just_one = bars.symmetric_difference(other_bars).count();
            with_just_one as f64 >= MOVING_HIT_SHARE * steps[step].1.max(1) as f64
        };
        let partners = (0..lost.len()).filter(|&index| takes_turns(&lost[index].1));
        if let Some(nearest) = partners.min_by_key(|&index| lost[index].0.abs_diff(step)) {
            lost.remove(nearest);
            kept[step] = true;
        }
    }
    kept
}

/// Counts the bars that have a note among `ballots`, which come bar by bar.
fn votes(ballots: &[Ballot]) -> usize {
    ballots.chunk_by(|a, b| a.bar == b.bar).count()
}

/// Returns what one drum plays on a step where it is usual: the forms that nearly always play that
/// step, or else its most used form, `main_key`.
fn usual_notes(ballots: &[Ballot], bars: usize, main_key: u8) -> Vec<Note> {
    let note_for = |key: u8, ballots: &[Ballot]| {
        let velocities = ballots.iter().map(|ballot| f64::from(ballot.note.velocity));
        Note {
            key,
            velocity: median(velocities).unwrap_or(0.0) as u8,
            ..ballots[0].note
        }
    };
    let mut notes = Vec::new();
    for key in by_use(ballots.iter().map(|ballot| ballot.note.key)) {
        let own = Vec::from_iter(
            ballots
                .iter()
                .filter(|ballot| ballot.note.key == key)
                .copied(),
        );
        if votes(&own) as f64 >= OWN_FORM_SHARE * bars as f64 {
            notes.push(note_for(key, &own));
        }
    }
    if notes.is_empty() {
        notes.push(note_for(main_key, ballots));
    }
    notes
}
