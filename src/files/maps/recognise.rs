//! Makes a map of an instrument's note names, by finding its drums among them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::ReadMap;
use super::note_names::{NamedNote, NoteList};
use crate::drum_map::{DrumMap, EACH_KIND, MappedDrum, plain_name};
use crate::patch::{Closeness, Naming, Words};
use crate::role::DrumKind;

const LOW_TOM: u8 = 43;
const MIDDLE_TOM: u8 = 45;
const HIGH_TOM: u8 = 48;
/// Fewer drums than this could lie on General MIDI's notes by chance.
const FEWEST_TO_SHOW_A_LAYOUT: usize = 6;

#[derive(Clone, Copy)]
struct Found<'a> {
    named: &'a NamedNote,
    naming: Naming,
}

/// Holds the note that was chosen for each drum of General MIDI that an instrument has.
struct Kit<'a>(BTreeMap<u8, Found<'a>>);

/// Of several lists, this takes the first of those that have the most kinds of drum.
pub fn map_of(name: String, lists: &[NoteList]) -> Result<ReadMap, String> {
    let kits = lists.iter().map(|list| (list, Kit::of(list)));
    let kits = Vec::from_iter(kits.filter(|(_, kit)| !kit.0.is_empty()));
    let Some((list, kit)) = kits.iter().min_by_key(|(_, kit)| Reverse(kit.kinds())) else {
        return Err("it names no drum that Descent knows, such as Kick or Snare".into());
    };
    let mut sentences = Vec::new();
    if kits.len() > 1 {
        let (count, taken) = (kits.len(), &list.name);
        sentences.push(format!(
            "Of the {count} kits in {name}, \"{taken}\" was taken."
        ));
    }
    let mut map = DrumMap {
        name: name.clone(),
        sends_melodies: true,
        drums: Vec::from_iter(kit.0.iter().map(|(&drum, found)| entry(drum, found))),
    };
    map.add_stand_ins();
    let stand_ins = map.drums.iter().filter(|drum| drum.is_stand_in);
    let replacements = Vec::from_iter(stand_ins.map(|drum| {
        let lacking = plain_name(drum.general_midi).to_lowercase();
        format!("{} for the {lacking}", drum.name)
    }));
    if !replacements.is_empty() {
        let replacements = replacements.join(", ");
        sentences.push(format!(
            "{name} lacks some drums, so others stand in: {replacements}."
        ));
    }
    Ok(ReadMap {
        map,
        notice: (!sentences.is_empty()).then(|| sentences.join(" ")),
    })
}

fn entry(drum: u8, found: &Found) -> MappedDrum {
    MappedDrum {
        general_midi: drum,
        note: found.named.note,
        channel: found.named.channel,
        name: found.named.name.clone(),
        is_stand_in: false,
    }
}

impl<'a> Kit<'a> {
    fn of(list: &'a NoteList) -> Self {
        let mut all = Vec::from_iter(list.notes.iter().filter_map(by_name));
        // Of equals, the one that lies where General MIDI has it is the instrument's main one.
        all.sort_by_key(|Found { named, naming }| {
            (naming.closeness, named.note != naming.note, named.note)
        });
        let mut chosen = BTreeMap::new();
        for &found in &all {
            chosen.entry(found.naming.note).or_insert(found);
        }
        if follows_general_midi(&all) {
            for found in known_by_place(list) {
                chosen.entry(found.naming.note).or_insert(found);
            }
        }
        if let Some(&best) = all.iter().find(|found| found.naming.note == MIDDLE_TOM) {
            chosen.remove(&MIDDLE_TOM);
            all.retain(|found| found.naming == best.naming);
            chosen.extend(toms_by_size(all));
        }
        let mut kit = Self(chosen);
        kit.drop_strokes_that_a_plain_one_beats();
        kit
    }

    /// A lane for a crash is better served by a plain ride than by a choked crash.
    fn drop_strokes_that_a_plain_one_beats(&mut self) {
        let namings = Vec::from_iter(self.0.values().map(|found| found.naming));
        let has_plain = |kind| {
            let mut namings = namings.iter();
            namings.any(|naming| naming.kind == kind && naming.closeness == Closeness::Plain)
        };
        self.0.retain(|_, Found { naming, .. }| {
            naming.closeness != Closeness::OtherStroke || !has_plain(naming.kind)
        });
    }

    /// Counts the kinds that the kit has as themselves, and then with their relatives.
    fn kinds(&self) -> [usize; 2] {
        [Closeness::OtherStroke, Closeness::Relative].map(|furthest| {
            let has = |&kind: &DrumKind| {
                let mut namings = self.0.values().map(|found| found.naming);
                namings.any(|naming| naming.kind == kind && naming.closeness <= furthest)
            };
            let kinds = EACH_KIND.map(|(drum, _)| DrumKind::of_note(drum));
            kinds.into_iter().filter(has).count()
        })
    }
}

/// Says whether at least three in four of the drums lie where General MIDI has their kind.
fn follows_general_midi(drums: &[Found]) -> bool {
    let is_in_place = |found: &&Found| DrumKind::of_note(found.named.note) == found.naming.kind;
    let in_place = drums.iter().filter(is_in_place).count();
    in_place >= FEWEST_TO_SHOW_A_LAYOUT && 4 * in_place >= 3 * drums.len()
}

/// Hardware cuts names short, or calls a snare "Big Room". This yields such notes as General MIDI's
/// drums.
fn known_by_place(list: &NoteList) -> impl Iterator<Item = Found<'_>> {
    list.notes.iter().filter_map(|named| {
        let &(note, _) = EACH_KIND.iter().find(|(drum, _)| *drum == named.note)?;
        let naming = Naming {
            kind: DrumKind::of_note(note),
            note,
            closeness: Closeness::Hint,
        };
        (named.is_in_use() && by_name(named).is_none()).then_some(Found { named, naming })
    })
}

fn by_name(named: &NamedNote) -> Option<Found<'_>> {
    let naming = Naming::of(&named.name)?;
    // A guitar's "Open" is no hat.
    (naming.closeness != Closeness::Hint).then_some(Found { named, naming })
}

/// Gives the low, the middle and the high tom, or as many of them as there are.
fn toms_by_size(mut toms: Vec<Found>) -> Vec<(u8, Found)> {
    toms.sort_by_cached_key(|tom| (height(&tom.named.name), tom.named.note));
    let sizes = [LOW_TOM, MIDDLE_TOM, HIGH_TOM];
    let in_general_midi = |tom: &&Found| sizes.contains(&tom.named.note);
    let usual = Vec::from_iter(toms.iter().filter(in_general_midi).copied());
    if usual.iter().map(|tom| tom.named.note).eq(sizes) {
        return sizes.into_iter().zip(usual).collect();
    }
    match toms[..] {
        [] => Vec::new(),
        [only] => vec![(MIDDLE_TOM, only)],
        [low, high] => vec![(LOW_TOM, low), (HIGH_TOM, high)],
        [low, .., high] => {
            let middle = toms[toms.len() / 2];
            vec![(LOW_TOM, low), (MIDDLE_TOM, middle), (HIGH_TOM, high)]
        }
    }
}

/// Orders toms from low to high. Drummers number theirs from the highest, and inches count the same
/// way.
fn height(name: &str) -> impl Ord + use<> {
    let words = Words::of(name);
    let is_high = words.has_any(&["high", "hi", "ht"]);
    let is_low = words.has_any(&["low", "lo", "lt"]);
    let is_middle = words.has_any(&["mid", "mt"]);
    let size = (i8::from(is_high) - i8::from(is_low)) * if is_middle { 1 } else { 2 };
    let mut numbers = name.rsplit(|character: char| !character.is_ascii_digit());
    let number = numbers.find_map(|digits| digits.parse::<u32>().ok());
    (!words.has_any(&["floor"]), size, Reverse(number))
}
