//! Parses TOML within a bound on memory.
//!
//! The parser takes a hundred times the size of dense text, more for nested tables, and reserves
//! seven times the size of any text. So the text is measured first, and its samples are kept from
//! the parser.

use toml::{Table, Value};
use toml_parser::lexer::TokenKind;
use toml_parser::{ParseError, Raw, Source};

use super::toml_text::syntax_error;
use crate::patch::loosely_equal;

pub const TOO_LARGE: &str = "it is too large to be a preset";

/// Each limit is well above what the largest preset of the editor's needs.
const MOST_TOKENS: usize = 800_000;
const MOST_TABLES: usize = 60_000;
const MOST_BYTES_WITHOUT_SAMPLES: usize = 8 << 20;
/// Only a sample's text may be longer than this.
const MOST_TEXT_BYTES: usize = 16 << 10;

pub fn parse(text: &str) -> Result<Table, String> {
    let (short, long_texts) = without_long_texts(text)?;
    let mut table = short.parse().map_err(|error: toml::de::Error| {
        let offset = error.span().map_or(0, |span| span.start);
        syntax_error(&short, offset, error.message())
    })?;
    put_samples_back(&mut table, long_texts)?;
    Ok(table)
}

/// Leaves a zero character and a number in place of each long text.
fn without_long_texts(text: &str) -> Result<(String, Vec<String>), String> {
    let source = Source::new(text);
    let mut short = String::new();
    let mut long_texts = Vec::new();
    let mut tables = 0;
    for (tokens, token) in source.lex().enumerate() {
        let Some(raw) = source.get(token) else {
            continue;
        };
        tables += usize::from(may_open_a_table(token.kind()));
        let stand_in;
        let mut piece = raw.as_str();
        if token.kind().encoding().is_some() && piece.len() > MOST_TEXT_BYTES {
            // The line ends stay, so that a later mistake gets the right line number.
            let line_ends = "\n".repeat(piece.matches('\n').count());
            stand_in = format!(r#""""\u0000{}{line_ends}""""#, long_texts.len());
            piece = &stand_in;
            let decoded = decode(raw)
                .map_err(|error| syntax_error(text, token.span().start(), error.description()))?;
            long_texts.push(decoded);
        }
        let bytes = short.len() + piece.len();
        if tokens > MOST_TOKENS || tables > MOST_TABLES || bytes > MOST_BYTES_WITHOUT_SAMPLES {
            return Err(TOO_LARGE.into());
        }
        short.push_str(piece);
    }
    Ok((short, long_texts))
}

fn may_open_a_table(kind: TokenKind) -> bool {
    matches!(
        kind,
        TokenKind::Dot | TokenKind::LeftCurlyBracket | TokenKind::LeftSquareBracket
    )
}

fn decode(raw: Raw) -> Result<String, ParseError> {
    let mut text = String::new();
    let mut error = None;
    _ = raw.decode_scalar(&mut text, &mut error);
    error.map_or(Ok(text), Err)
}

fn put_samples_back(table: &mut Table, long_texts: Vec<String>) -> Result<(), String> {
    let mut long_texts = Vec::from_iter(long_texts.into_iter().map(Some));
    let data = table.iter_mut().find(|(key, _)| loosely_equal(key, "data"));
    if let Some((_, Value::Table(samples))) = data {
        for (_, sample) in samples.iter_mut() {
            if let Some(number) = stand_in_number(sample)
                && let Some(text) = long_texts.get_mut(number).and_then(Option::take)
            {
                *sample = Value::String(text);
            }
        }
    }
    if long_texts.iter().any(Option::is_some) {
        let limit = MOST_TEXT_BYTES >> 10;
        return Err(format!("it has a text of over {limit} KiB outside [data]"));
    }
    Ok(())
}

fn stand_in_number(value: &Value) -> Option<usize> {
    value.as_str()?.strip_prefix('\0')?.trim_end().parse().ok()
}
