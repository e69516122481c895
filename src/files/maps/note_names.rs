//! Reads the names that other programs' files give to notes.

use roxmltree::{Document, Node, ParsingOptions};

const HIGHEST_NOTE: u8 = 127;
/// A name is cut after this many characters.
const LONGEST_NAME: usize = 64;

pub struct NamedNote {
    pub note: u8,
    /// Channels count from 0 here.
    pub channel: Option<u8>,
    pub name: String,
}

impl NamedNote {
    fn new(number: &str, name: &str) -> Option<Self> {
        let note = number.trim().parse().ok()?;
        (note <= HIGHEST_NOTE).then(|| Self {
            note,
            channel: None,
            name: tidied(name),
        })
    }

    /// A row that is not in use has no name, or one such as "---" or "Sound 12".
    pub fn is_in_use(&self) -> bool {
        let letters = self
            .name
            .trim_matches(|character: char| !character.is_alphabetic());
        !letters.is_empty() && letters != "Sound"
    }
}

/// Holds the notes of one kit.
pub struct NoteList {
    pub name: String,
    pub notes: Vec<NamedNote>,
}

impl NoteList {
    fn unnamed(notes: Vec<NamedNote>) -> Self {
        Self {
            name: String::new(),
            notes,
        }
    }
}

fn tidied(name: &str) -> String {
    let parts = name.split(|character: char| character.is_whitespace() || character.is_control());
    let words = Vec::from_iter(parts.filter(|part| !part.is_empty()));
    words.join(" ").chars().take(LONGEST_NAME).collect()
}

/// Reads Cubase's drum map or a MIDI name document. Nothing that a DOCTYPE names is opened.
pub fn in_xml(text: &str) -> Result<Vec<NoteList>, String> {
    // A small file could grow to gigabytes as its entities are filled in, and no real map has any.
    if text.contains("<!ENTITY") {
        return Err("it declares XML entities, which a drum map may not".into());
    }
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    let document = Document::parse_with_options(text, options)
        .map_err(|error| format!("its XML is damaged ({:.120})", error.to_string()))?;
    let root = document.root_element();
    match root.tag_name().name() {
        "DrumMap" => Ok(vec![in_cubase_map(root)]),
        "MIDINameDocument" => Ok(in_name_document(root)),
        other => Err(format!(
            "it is XML of another kind ({other:.40}), and not a .drm or .midnam drum map"
        )),
    }
}

fn in_cubase_map(root: Node) -> NoteList {
    let rows = child_named(root, "Map")
        .into_iter()
        .flat_map(|list| list.children());
    NoteList::unnamed(rows.filter_map(cubase_row).collect())
}

fn cubase_row(row: Node) -> Option<NamedNote> {
    let value = |name| child_named(row, name)?.attribute("value");
    let mut named = NamedNote::new(value("ONote")?, value("Name")?)?;
    // Cubase writes -1 for any channel.
    let channel = value("Channel").and_then(|channel| channel.trim().parse().ok());
    named.channel = channel.filter(|&channel| channel < 16);
    Some(named)
}

fn child_named<'a, 'text>(parent: Node<'a, 'text>, name: &str) -> Option<Node<'a, 'text>> {
    let mut children = parent.children();
    children.find(|child| child.attribute("name") == Some(name))
}

fn in_name_document(root: Node) -> Vec<NoteList> {
    let mut lists = Vec::new();
    // The nodes come in the order of the file, so a note belongs to the list that began last.
    for node in root.descendants() {
        let name = node.attribute("Name").unwrap_or_default();
        if node.has_tag_name("NoteNameList") {
            lists.push(NoteList {
                name: tidied(name),
                notes: Vec::new(),
            });
        } else if node.has_tag_name("Note")
            && let Some(list) = lists.last_mut()
            && let Some(number) = node.attribute("Number")
        {
            list.notes.extend(NamedNote::new(number, name));
        }
    }
    lists
}

/// Reads REAPER's note names. Such a file also names controllers, in lines such as `CC1 Mod`.
pub fn in_lines(text: &str) -> Result<NoteList, String> {
    let mut notes = Vec::new();
    let mut other_lines = 0;
    for line in text.lines() {
        let line = without_comment(line).trim_matches(is_padding);
        let (number, name) = line.split_once(is_padding).unwrap_or((line, ""));
        if let Some(named) = NamedNote::new(number, name.trim_matches(is_padding)) {
            notes.push(named);
        } else if !line.is_empty() && !number.to_lowercase().starts_with("cc") {
            other_lines += 1;
        }
    }
    // A heading does no harm, but prose is no map even if a line of it begins with a number.
    if notes.is_empty() || notes.len() < other_lines {
        return Err("it is not a list of note names, with lines such as \"36 Kick\"".into());
    }
    Ok(NoteList::unnamed(notes))
}

/// A spreadsheet puts commas, semicolons or quotes where REAPER has white space.
fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | ';' | '"')
}

/// The sign in "F#1" or "Tom #2" begins no comment.
fn without_comment(line: &str) -> &str {
    let line = line.trim_start();
    if line.starts_with('#') || line.starts_with("//") {
        return "";
    }
    let begins_comment = |&place: &usize| {
        line[..place].ends_with(char::is_whitespace)
            && !line[place + 1..].starts_with(|next: char| next.is_ascii_digit())
    };
    let mut signs = line.match_indices('#').map(|(place, _)| place);
    &line[..signs.find(begins_comment).unwrap_or(line.len())]
}
