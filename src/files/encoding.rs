//! Turns a text file's bytes into text, however an editor on any system has saved it.

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// Takes UTF-8, or UTF-16 in either byte order, with or without a byte-order mark and with any line
/// ends.
pub fn decode_text(bytes: Vec<u8>) -> Result<String, String> {
    let text = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, ..] => Err("it is not UTF-8 or UTF-16 text".into()),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => from_utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => from_utf16(&bytes, u16::from_be_bytes),
        _ => from_utf8(bytes),
    }?;
    let text = text.trim_start_matches(BYTE_ORDER_MARK);
    if text.contains('\r') {
        Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
    } else {
        Ok(text.into())
    }
}

fn from_utf8(bytes: Vec<u8>) -> Result<String, String> {
    String::from_utf8(bytes).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
        format!("line {line} is not UTF-8 or UTF-16 text; save the file as UTF-8")
    })
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let units = pairs.iter().copied().map(unit);
    match char::decode_utf16(units).collect::<Result<String, _>>() {
        Ok(text) if odd_byte.is_empty() => Ok(text),
        _ => Err("its UTF-16 text is damaged".into()),
    }
}

/// Also takes text in an old code page. Its letters beyond ASCII are read as those of Latin-1.
pub fn decode_any_text(bytes: &[u8]) -> Result<String, String> {
    let has_zeros = bytes.contains(&0);
    let text = match decode_text(bytes.into()) {
        Err(_) if !has_zeros => {
            let unmarked = bytes.strip_prefix(BYTE_ORDER_MARK.to_string().as_bytes());
            let letters = unmarked.unwrap_or(bytes).iter().copied().map(char::from);
            decode_text(String::from_iter(letters).into())?
        }
        Err(_) => return Err("it is not text, or its text is damaged".into()),
        Ok(text) => text,
    };
    if text.contains('\0') {
        return Err("it is not text".into());
    }
    Ok(text)
}
