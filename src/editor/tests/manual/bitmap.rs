//! Holds an opaque picture, and keeps it as a PNG file.

use std::fs;
use std::path::Path;

use png::{ColorType, Compression, Encoder};

#[derive(PartialEq)]
pub struct Bitmap {
    pub width: usize,
    pub height: usize,
    /// Red, green and blue come row by row, from the top.
    pub pixels: Vec<[u8; 3]>,
}

impl Bitmap {
    pub fn black(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            pixels: vec![[0; 3]; width * height],
        }
    }

    pub fn save(&self, path: &Path, compression: Compression) {
        let mut bytes = Vec::new();
        let mut encoder = Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(ColorType::Rgb);
        encoder.set_compression(compression);
        let mut writer = encoder.write_header().unwrap();
        writer.write_image_data(self.pixels.as_flattened()).unwrap();
        writer.finish().unwrap();
        fs::write(path, bytes).unwrap();
    }

    /// Reads a file that `save` wrote.
    pub fn load(path: &Path) -> Option<Self> {
        let file = std::io::Cursor::new(fs::read(path).ok()?);
        let mut reader = png::Decoder::new(file).read_info().ok()?;
        let (width, height) = reader.info().size();
        let mut bitmap = Self::black(width as usize, height as usize);
        reader.next_frame(bitmap.pixels.as_flattened_mut()).ok()?;
        Some(bitmap)
    }

    /// Allows for rounding, which moves a few edges, but not for one changed letter.
    pub fn looks_like(&self, other: &Self) -> bool {
        const VISIBLE_LEVELS: u8 = 6;
        const STRAY_PIXELS: usize = 24;
        let differ = |(own, other): &(&[u8; 3], &[u8; 3])| {
            (0..3).any(|channel| own[channel].abs_diff(other[channel]) > VISIBLE_LEVELS)
        };
        let changed = self.pixels.iter().zip(&other.pixels).filter(differ);
        (self.width, self.height) == (other.width, other.height) && changed.count() <= STRAY_PIXELS
    }
}
