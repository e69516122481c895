//! Paints egui's triangles without a graphics card, blending as the editor's window does.

use std::array;
use std::ops::Range;

use egui::epaint::{ClippedPrimitive, Primitive, Vertex, WHITE_UV};
use egui::{Color32, ColorImage, Pos2, Rangef, Rect, TextureId, Vec2, pos2};

use super::bitmap::Bitmap;

/// Red, green, blue and alpha go from 0 to 255, and are multiplied by alpha already.
type Ink = [f32; 4];

/// Paints what lies in `area`, which is in points. `fonts` is the only texture that the editor has.
pub fn paint(
    primitives: &[ClippedPrimitive],
    fonts: &ColorImage,
    area: Rect,
    pixels_per_point: f32,
) -> Bitmap {
    let origin = (area.min * pixels_per_point).round().to_vec2();
    let size = (area.size() * pixels_per_point).round();
    let to_pixels = |point: Pos2| point * pixels_per_point - origin;
    let mut bitmap = Bitmap::black(size.x as usize, size.y as usize);
    for clipped in primitives {
        let Primitive::Mesh(mesh) = &clipped.primitive else {
            panic!("only a graphics card can paint a callback");
        };
        assert_eq!(mesh.texture_id, TextureId::default());
        let visible = clipped.clip_rect.intersect(area);
        let clip = Rect::from_min_max(to_pixels(visible.min), to_pixels(visible.max));
        let clip = clip.intersect(Rect::from_min_size(Pos2::ZERO, size));
        for indices in mesh.indices.chunks_exact(3) {
            let corners = array::from_fn(|corner| {
                let mut vertex = mesh.vertices[indices[corner] as usize];
                vertex.pos = to_pixels(vertex.pos);
                vertex
            });
            Triangle(corners).fill(&mut bitmap, clip, fonts);
        }
    }
    bitmap
}

struct Triangle([Vertex; 3]);

impl Triangle {
    fn fill(&self, bitmap: &mut Bitmap, clip: Rect, fonts: &ColorImage) {
        let bounds = Rect::from_points(&self.0.map(|corner| corner.pos));
        if !bounds.intersects(clip) || self.doubled_area() == 0.0 {
            return;
        }
        let plain_ink = self.plain_ink();
        for row in pixels_in(bounds.y_range(), clip.y_range()) {
            let y = row as f32 + 0.5;
            for column in pixels_in(self.span_at(y), clip.x_range()) {
                let centre = pos2(column as f32 + 0.5, y);
                let ink = plain_ink.unwrap_or_else(|| self.ink_at(centre, fonts));
                blend(&mut bitmap.pixels[row * bitmap.width + column], ink);
            }
        }
    }

    fn doubled_area(&self) -> f32 {
        let [a, b, c] = &self.0;
        cross(b.pos - a.pos, c.pos - a.pos)
    }

    /// Most of a picture is flat colour, which needs no work for each pixel.
    fn plain_ink(&self) -> Option<Ink> {
        let colour = self.0[0].color;
        let is_plain = |corner: &Vertex| corner.color == colour && corner.uv == WHITE_UV;
        self.0.iter().all(is_plain).then(|| ink_of(colour))
    }

    fn span_at(&self, y: f32) -> Rangef {
        let mut span = Rangef::NOTHING;
        for corner in 0..3 {
            // Each edge is followed downwards, so that two triangles that share it round alike.
            let (from, to) = (self.0[corner].pos, self.0[(corner + 1) % 3].pos);
            let (top, bottom) = if from.y < to.y {
                (from, to)
            } else {
                (to, from)
            };
            if (top.y..bottom.y).contains(&y) {
                let x = top.x + (bottom.x - top.x) * (y - top.y) / (bottom.y - top.y);
                span = Rangef::new(span.min.min(x), span.max.max(x));
            }
        }
        span
    }

    fn ink_at(&self, point: Pos2, fonts: &ColorImage) -> Ink {
        let [a, b, c] = &self.0;
        let area = self.doubled_area();
        let mut tint = [0.0; 4];
        let mut uv = Vec2::ZERO;
        for (corner, next, last) in [(a, b, c), (b, c, a), (c, a, b)] {
            let share = cross(next.pos - point, last.pos - point) / area;
            add_share(&mut tint, corner.color, share);
            uv += corner.uv.to_vec2() * share;
        }
        let texel = sample(fonts, uv);
        array::from_fn(|channel| tint[channel] * texel[channel] / 255.0)
    }
}

/// Returns the pixels whose centres lie in both ranges.
fn pixels_in(span: Rangef, clip: Rangef) -> Range<usize> {
    let first_from = |edge: f32| (edge - 0.5).ceil() as usize;
    first_from(span.min.max(clip.min))..first_from(span.max.min(clip.max))
}

fn cross(a: Vec2, b: Vec2) -> f32 {
    a.x * b.y - a.y * b.x
}

fn ink_of(colour: Color32) -> Ink {
    colour.to_array().map(f32::from)
}

fn add_share(sum: &mut Ink, colour: Color32, share: f32) {
    for (sum, level) in sum.iter_mut().zip(ink_of(colour)) {
        *sum += level * share;
    }
}

/// Mixes the four texels around `uv`.
fn sample(texture: &ColorImage, uv: Vec2) -> Ink {
    let [width, height] = texture.size;
    if uv == WHITE_UV.to_vec2() {
        return ink_of(Color32::WHITE);
    }
    let x = (uv.x * width as f32 - 0.5).max(0.0);
    let y = (uv.y * height as f32 - 0.5).max(0.0);
    let neighbours = |place: f32, size: usize| {
        let next = (place as usize + 1).min(size - 1);
        [(place as usize, 1.0 - place.fract()), (next, place.fract())]
    };
    let mut ink = [0.0; 4];
    for (row, row_share) in neighbours(y, height) {
        for (column, column_share) in neighbours(x, width) {
            add_share(&mut ink, texture[(column, row)], row_share * column_share);
        }
    }
    ink
}

fn blend(pixel: &mut [u8; 3], [red, green, blue, alpha]: Ink) {
    let kept = 1.0 - alpha / 255.0;
    let over = |ink: f32, under: u8| (ink + f32::from(under) * kept + 0.5) as u8;
    *pixel = [
        over(red, pixel[0]),
        over(green, pixel[1]),
        over(blue, pixel[2]),
    ];
}
