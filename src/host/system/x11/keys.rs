//! With Ctrl down, the windowing library names a key by where it is on a US keyboard.

use keyboard_types::{Key, KeyboardEvent};
use x11rb::protocol::xproto::ConnectionExt;

use super::server::{Result, Server};

/// Each row of such a keyboard, and the code of its first key.
const ROWS: [(&str, u8); 3] = [
    ("qwertyuiop[]", 24),
    ("asdfghjkl;'", 38),
    ("zxcvbnm,./", 52),
];

/// Gives the key its name in the user's layout. In a layout of another script it keeps the US one.
pub fn follow_layout(server: &Server, event: &mut KeyboardEvent) -> Result<()> {
    let Key::Character(name) = &mut event.key else {
        return Ok(());
    };
    let code = ROWS
        .iter()
        .find_map(|(row, first)| Some(first + row.find(name.chars().next()?)? as u8));
    if let Some(code) = code.filter(|_| event.modifiers.ctrl()) {
        let group = usize::from(
            u16::from(server.connection.query_pointer(server.root)?.reply()?.mask) >> 13 & 3,
        );
        let symbols = server
            .connection
            .get_keyboard_mapping(code, 1)?
            .reply()?
            .keysyms;
        if let Some(&symbol @ 0x21..0x7F) = symbols.get(2 * group.min(1)) {
            *name = char::from(symbol as u8).into();
        }
    }
    Ok(())
}
