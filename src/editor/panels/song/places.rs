//! Finds a place for every entry of the chain, so that the whole song is always in view.

use egui::{Pos2, Rect, pos2, vec2};

use crate::sequencer::Link;

const MOST_LINES: usize = 3;
/// Entries go on another line before they get narrower than this.
const ROOMY_WIDTH: f32 = 52.0;
/// However short an entry is, it has room for its letter and its chord.
const LEAST_WIDTH: f32 = 36.0;
const WIDEST_BAR: f32 = 64.0;
const GAP: f32 = 2.0;

/// An entry is as wide as it is long, at one scale for all the lines.
pub fn of(links: &[Link], area: Rect) -> Vec<Rect> {
    let roomy_count = ((area.width() / ROOMY_WIDTH) as usize).max(1);
    let lines = links.len().div_ceil(roomy_count).clamp(1, MOST_LINES);
    let per_line = links.len().div_ceil(lines).max(1);
    let bar_width = links
        .chunks(per_line)
        .map(|line| widest_bar(line, area.width()))
        .fold(WIDEST_BAR, f32::min);
    let height = area.height() / lines as f32;
    let mut places = Vec::new();
    for (number, line) in links.chunks(per_line).enumerate() {
        let mut corner = pos2(area.left(), area.top() + number as f32 * height);
        for link in line {
            let width = width_of(link, bar_width);
            places.push(Rect::from_min_size(corner, vec2(width - GAP, height - GAP)));
            corner.x += width;
        }
    }
    places
}

/// Returns the entry that a drop here would land before, and the edge at which to show that.
pub fn gap_nearest_to(places: &[Rect], point: Pos2) -> Option<(usize, Rect)> {
    let distance = |place: &Rect| place.distance_sq_to_pos(point);
    let numbered = places.iter().enumerate();
    let (index, place) = numbered.min_by(|(_, a), (_, b)| distance(a).total_cmp(&distance(b)))?;
    let (gap, x) = if point.x < place.center().x {
        (index, place.left() - GAP / 2.0)
    } else {
        (index + 1, place.right() + GAP / 2.0)
    };
    Some((
        gap,
        Rect::from_x_y_ranges(x - 1.5..=x + 1.5, place.y_range()),
    ))
}

fn width_of(link: &Link, bar_width: f32) -> f32 {
    LEAST_WIDTH.max(link.bars as f32 * bar_width)
}

/// Each round takes the entries that are at their least width out of the sum.
fn widest_bar(line: &[Link], room: f32) -> f32 {
    let mut bar_width = f32::INFINITY;
    loop {
        let is_long = |link: &&Link| link.bars as f32 * bar_width > LEAST_WIDTH;
        let short_count = line.len() - line.iter().filter(is_long).count();
        let long_bars: u32 = line.iter().filter(is_long).map(|link| link.bars).sum();
        let next = (room - short_count as f32 * LEAST_WIDTH) / long_bars as f32;
        if long_bars == 0 || next >= bar_width {
            return bar_width;
        }
        bar_width = next;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sequencer::Chain;

    #[test]
    fn any_chain_fits_the_smallest_window_with_no_entry_over_another() {
        let area = Rect::from_min_size(pos2(22.0, 400.0), vec2(916.0, 112.0));
        let mut random = fastrand::Rng::with_seed(1);
        for count in 0..=Chain::MAX_LINKS {
            let link = |_| Link::new(0, [1, 1, 2, 4, 64][random.usize(..5)]);
            let places = of(&Vec::from_iter((0..count).map(link)), area);
            assert_eq!(places.len(), count);
            for (index, place) in places.iter().enumerate() {
                assert!(area.contains_rect(*place), "{index} of {count}");
                assert!(place.width() >= LEAST_WIDTH - GAP - 0.01);
                assert!(!places[..index].iter().any(|other| other.intersects(*place)));
            }
        }
    }
}
