//! With Ctrl down, the windowing library names a key by where it is on a US keyboard.

use keyboard_types::{Key, KeyboardEvent};
use x11rb::protocol::xproto::ConnectionExt;

use super::server::{Result, Server};

/// Describes one row of keys on a US keyboard.
struct Row {
    keys: &'static str,
    first_code: u8,
}

const ROWS: [Row; 3] = [
    Row {
        keys: "qwertyuiop[]",
        first_code: 24,
    },
    Row {
        keys: "asdfghjkl;'",
        first_code: 38,
    },
    Row {
        keys: "zxcvbnm,./",
        first_code: 52,
    },
];

/// These bits of the modifiers' state say which of the user's layouts is in use.
const LAYOUT_SHIFT: u16 = 13;
const LAYOUT_MASK: u16 = 0b11;
/// A key has a plain and a shifted symbol in each of the first two layouts.
const SYMBOLS_PER_LAYOUT: usize = 2;

/// Gives the key its name in the user's layout. In a layout of another script it keeps the US one.
pub fn follow_layout(server: &Server, event: &mut KeyboardEvent) -> Result<()> {
    let Key::Character(name) = &mut event.key else {
        return Ok(());
    };
    if !event.modifiers.ctrl() {
        return Ok(());
    }
    let Some(code) = us_key_code(name) else {
        return Ok(());
    };
    let layout = current_layout(server)?.min(1);
    let mapping = server.connection.get_keyboard_mapping(code, 1)?.reply()?;
    if let Some(&symbol) = mapping.keysyms.get(SYMBOLS_PER_LAYOUT * layout)
        && let Ok(byte) = u8::try_from(symbol)
        && byte.is_ascii_graphic()
    {
        *name = char::from(byte).into();
    }
    Ok(())
}

fn us_key_code(name: &str) -> Option<u8> {
    let character = name.chars().next()?;
    for row in ROWS {
        if let Some(place) = row.keys.find(character) {
            return Some(row.first_code + place as u8);
        }
    }
    None
}

fn current_layout(server: &Server) -> Result<usize> {
    let state = server.connection.query_pointer(server.root)?.reply()?.mask;
    Ok(usize::from(u16::from(state) >> LAYOUT_SHIFT & LAYOUT_MASK))
}
