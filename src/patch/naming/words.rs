//! Parts a name into words, and looks for whole words among them.

use super::vocabulary::parts_of_compounds;

/// No longer run of letters is taken for several words, which bounds the search.
const LONGEST_COMPOUND: usize = 24;
/// A word this long may be written as two, as "Hi Hat" and "O Hat" are.
const SHORTEST_IN_TWO: usize = 4;

/// Holds a name's words in lower case.
#[derive(Clone, PartialEq)]
pub struct Words(Vec<String>);

impl Words {
    /// Whatever is not a letter parts words, and so does a capital, as in `FloorTom2` and `HHOpen`.
    pub fn of(name: &str) -> Self {
        let mut words = Vec::new();
        let name = with_zeros_as_digits(name);
        for run in name.split(|character: char| !character.is_alphabetic()) {
            for word in parted_at_capitals(run) {
                match parts_of(&word) {
                    Some(parts) => words.extend(parts.into_iter().map(String::from)),
                    None => words.push(word),
                }
            }
        }
        Self(words)
    }

    pub fn without(mut self, unwanted: &[&str]) -> Self {
        self.0.retain(|word| !unwanted.contains(&word.as_str()));
        self
    }

    /// Drops words of two letters from among others, so that "3rd Party" is no folder of rides.
    pub(super) fn without_stray_letters(mut self) -> Self {
        if self.0.len() > 1 {
            self.0.retain(|word| word.len() > 2);
        }
        self
    }

    /// Takes words in the singular and in lower case, and finds their plurals too.
    pub fn has_any(&self, wanted: &[&str]) -> bool {
        wanted.iter().any(|wanted| self.has(wanted))
    }

    fn has(&self, wanted: &str) -> bool {
        let is_in_two = |pair: &[String]| {
            let rest = wanted.strip_prefix(&pair[0]);
            rest.is_some_and(|rest| pair[1].strip_prefix(rest).is_some_and(is_an_ending(wanted)))
        };
        self.0.iter().any(|word| is_form_of(word, wanted))
            || (wanted.len() >= SHORTEST_IN_TWO && self.0.windows(2).any(is_in_two))
    }
}

/// The "oh" in "8oh8" is a zero, and no open hat.
fn with_zeros_as_digits(name: &str) -> String {
    let mut name = name.to_owned();
    for digit in '1'..='9' {
        name = name.replace(&format!("{digit}oh{digit}"), &format!("{digit}0{digit}"));
    }
    name
}

fn is_form_of(word: &str, singular: &str) -> bool {
    word.strip_prefix(singular)
        .is_some_and(is_an_ending(singular))
}

/// Gives a test for the letters that may follow `singular` within its word.
fn is_an_ending(singular: &str) -> impl Fn(&str) -> bool {
    let hisses = singular.ends_with("sh");
    move |ending| ending.is_empty() || ending == if hisses { "es" } else { "s" }
}

fn parted_at_capitals(run: &str) -> Vec<String> {
    let letters = Vec::from_iter(run.chars());
    let mut words = Vec::<String>::new();
    for (index, letter) in letters.iter().enumerate() {
        if begins_a_word(&letters, index) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut() {
            word.extend(letter.to_lowercase());
        }
    }
    words
}

fn begins_a_word(letters: &[char], index: usize) -> bool {
    let Some(before) = letters[..index].last() else {
        return true;
    };
    let after = &letters[index + 1..];
    // The last of several capitals begins the next word, unless only a plural's "s" follows.
    let goes_on = after.first().is_some_and(|next| next.is_lowercase()) && after != ['s'];
    letters[index].is_uppercase() && (before.is_lowercase() || goes_on)
}

/// Parts a word that is made wholly of known ones. So "floortom" has a tom, and "custom" has none.
fn parts_of(word: &str) -> Option<Vec<&'static str>> {
    if word.len() > LONGEST_COMPOUND {
        return None;
    }
    if let Some(whole) = parts_of_compounds().find(|part| is_form_of(word, part)) {
        return Some(vec![whole]);
    }
    parts_of_compounds().find_map(|first| {
        let mut parts = parts_of(word.strip_prefix(first)?)?;
        parts.insert(0, first);
        Some(parts)
    })
}
