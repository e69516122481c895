//! Draws a row for each lane: its name, mute and solo, k, N and rotation, and its steps.

use egui::{Align2, Color32, Id, Rect, Role, Sense, Stroke, Ui, WidgetInfo, vec2};

use super::{bar_ruler, harmony_bar, kit_menu, step_strip};
use crate::LANES;
use crate::drum_map::{MappedDrum, plain_name};
use crate::editor::actions::shaping::SHAPING;
use crate::editor::actions::{maps, shaping, sounds, values};
use crate::editor::control::Control;
use crate::editor::controls::{Field, Toggle};
use crate::editor::dialogs::Dialogs;
use crate::editor::document::Document;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::shown_bars::ShownBars;
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::drawing::strip::Strip;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::euclid::Sequence;
use crate::patch::{Global, LaneParam, SCENE_A};
use crate::sequencer::Logic;
use crate::state::View;

const HEAD_HEIGHT: f32 = 20.0;
const RULER_HEIGHT: f32 = 19.0;
const CONTROL_HEIGHT: f32 = 22.0;

struct Columns {
    name: Rect,
    mute: Rect,
    solo: Rect,
    hits: Rect,
    steps: Rect,
    rotation: Rect,
    strip: Rect,
}

impl Columns {
    fn of(mut row: Rect) -> Self {
        let name = row.cut_left((row.width() * 0.17).clamp(124.0, 220.0));
        let mut control = |width, gap| {
            let rect = row.cut_left(width).with_height(CONTROL_HEIGHT);
            row.cut_left(gap);
            rect
        };
        let mute = control(22.0, 2.0);
        let solo = control(22.0, 10.0);
        let hits = control(52.0, 2.0);
        let steps = control(46.0, 2.0);
        let rotation = control(46.0, 12.0);
        row.cut_right(8.0);
        Self {
            name,
            mute,
            solo,
            hits,
            steps,
            rotation,
            strip: row,
        }
    }
}

pub fn row_rects(mut rect: Rect, view: &View) -> [Rect; LANES] {
    rect.cut_top(HEAD_HEIGHT);
    if view.row_bars.is_some() {
        rect.cut_bottom(RULER_HEIGHT);
    }
    let height = rect.height() / LANES as f32;
    [(); LANES].map(|()| rect.cut_top(height))
}

pub fn show(
    ui: &mut Ui,
    rect: Rect,
    session: &mut Session,
    snapshot: &Snapshot,
    dialogs: &mut Dialogs,
) {
    let heads = Columns::of(rect.with_max_y(rect.top() + HEAD_HEIGHT));
    kit_menu::show(ui, heads.name.shrink2(vec2(6.0, 1.0)), session, dialogs);
    harmony_bar::show(
        ui,
        heads
            .strip
            .shrink2(vec2(0.0, 1.0))
            .translate(vec2(0.0, -2.0)),
        session,
    );
    for (rect, caption) in [
        (heads.hits, "Hits k"),
        (heads.steps, "Steps N"),
        (heads.rotation, "Rotation"),
    ] {
        paint::caption(
            ui.painter(),
            rect.expand2(vec2(3.0, 0.0)),
            Align2::CENTER_CENTER,
            caption,
        );
    }
    let rows = row_rects(rect, &session.view);
    let shown_bars = ShownBars::of(session, snapshot);
    for (lane, rect) in rows.into_iter().enumerate() {
        row(ui, rect, lane, session, snapshot);
    }
    if let Some(shown_bars) = &shown_bars {
        let ruler = Columns::of(rect.with_min_y(rows[LANES - 1].bottom() + 1.0));
        let lines = ruler.strip.with_min_y(rows[0].top());
        bar_ruler::lines(ui, lines, shown_bars, snapshot);
        let pager = ruler.hits.union(ruler.rotation);
        let pager = pager.with_height(ruler.strip.height());
        bar_ruler::pager(ui, pager, shown_bars, session, snapshot);
    }
    for (lane, rect) in rows.into_iter().enumerate() {
        let rect = Columns::of(rect).strip;
        steps(ui, rect, lane, shown_bars.as_ref(), session, snapshot);
    }
    let switch = heads.mute.union(heads.solo).with_height(HEAD_HEIGHT - 2.0);
    bar_ruler::switch(
        ui,
        switch.expand2(vec2(6.0, 0.0)).translate(vec2(3.0, 0.0)),
        session,
    );
}

fn steps(
    ui: &Ui,
    rect: Rect,
    lane: usize,
    shown_bars: Option<&ShownBars>,
    session: &mut Session,
    snapshot: &Snapshot,
) {
    if let Some(shown_bars) = shown_bars {
        let in_bars = shown_bars.lane(lane, snapshot);
        let strip = shown_bars.strip(rect, lane, &in_bars.cells, snapshot);
        step_strip::show(ui, &strip, lane, session, &in_bars);
    } else {
        let cycle = &snapshot.lanes[lane];
        let strip = Strip::new(rect, cycle.steps());
        step_strip::show(ui, &strip, lane, session, cycle);
    }
}

fn row(ui: &mut Ui, rect: Rect, lane: usize, session: &mut Session, snapshot: &Snapshot) {
    let mut columns = Columns::of(rect);
    let rest = offers_rest(ui, rect, lane, session).then(|| columns.name.cut_right(24.0));
    selector(ui, rect, columns.name, lane, session, snapshot);
    if let Some(mut rest) = rest {
        let toggle = Toggle {
            icon: Some(Icon::Rest),
            ..Toggle::new(Control::Rest(lane), "Rest", theme::EDITING)
        };
        toggle.show(ui, rest.cut_left(20.0).with_height(CONTROL_HEIGHT), session);
    }
    mute_and_solo(ui, [columns.mute, columns.solo], lane, session);
    hits_field(lane, snapshot).show(ui, columns.hits, session);
    Field::new(LaneParam::Steps.of(lane)).show(ui, columns.steps, session);
    Field::new(LaneParam::Rotation.of(lane)).show(ui, columns.rotation, session);
}

pub fn mute_and_solo(ui: &mut Ui, [mute, solo]: [Rect; 2], lane: usize, session: &mut Session) {
    Toggle::new(LaneParam::Mute.of(lane), "M", theme::WARNING).show(ui, mute, session);
    Toggle::new(LaneParam::Solo.of(lane), "S", theme::TEXT).show(ui, solo, session);
}

/// Rest takes room from the lane's name, so it shows only where it is on or may be wanted.
fn offers_rest(ui: &Ui, row: Rect, lane: usize, session: &Session) -> bool {
    let is_at_hand = session.view.lane == lane || ui.rect_contains_pointer(row);
    let can_change = is_at_hand && !session.document.is_performing();
    session.document.scene() != SCENE_A && (can_change || session.is_on(Control::Rest(lane)))
}

/// Draws the lane's name as a button, and the highlight across the `row` of the selected lane.
fn selector(
    ui: &Ui,
    row: Rect,
    rect: Rect,
    lane: usize,
    session: &mut Session,
    snapshot: &Snapshot,
) {
    let response = ui.interact(rect, Id::unique(("lane", lane)), Sense::click_and_drag());
    let is_selected = session.view.lane == lane;
    response.widget_info(|| {
        WidgetInfo::selected(
            Role::RadioButton,
            true,
            is_selected,
            format!("Lane {}", lane + 1),
        )
    });
    if is_selected {
        ui.painter()
            .rect_filled(row, theme::RADIUS, theme::tint(theme::LANE[lane], 0.1));
        ui.painter().rect_filled(
            row.with_max_x(row.left() + 3.0).shrink2(vec2(0.0, 5.0)),
            1.5,
            theme::LANE[lane],
        );
    }
    name(ui, rect, lane, session, snapshot);
    if response.drag_started() {
        session.drag_out.start(&session.document, Some(lane));
    }
    if response.double_clicked() {
        session.shared().telemetry.audition(lane);
    }
    let help = match sounds::error(&session.document, &session.messages, lane) {
        Some(error) => error,
        None => format!(
            "{}. Click to edit this lane, double-click to hear it, or drag it to a track.",
            session.document.shown().sources[lane].name()
        ),
    };
    if response.on_hover_text(help).clicked() {
        session.select(lane);
    }
}

/// The field warns when the lane plays another number of hits than is set.
fn hits_field(lane: usize, snapshot: &Snapshot) -> Field<'static> {
    let hits = snapshot.score.settings().lanes[lane].hits;
    let played = snapshot.lanes[lane].pattern.array;
    let (text, note) = match played.k() {
        k if k == hits => (None, None),
        k if k == played.n() && hits > k => (
            Some(format!("{hits} > N")),
            Some("More hits than steps: every step plays."),
        ),
        k => (
            Some(format!("{hits}→{k}")),
            Some("Density or Evolve changes how many hits are played."),
        ),
    };
    let ink = if note.is_some() {
        theme::WARNING
    } else {
        theme::TEXT
    };
    Field {
        text,
        ink,
        note,
        ..Field::new(LaneParam::Hits.of(lane))
    }
}

fn name(ui: &Ui, mut rect: Rect, lane: usize, session: &Session, snapshot: &Snapshot) {
    let painter = ui.painter();
    let own = &snapshot.lanes[lane];
    rect.cut_left(7.0);
    let badge = rect.cut_left(24.0);
    let ink = if own.audible {
        painter.circle_filled(
            badge.center(),
            8.5 + 1.5 * own.flash(),
            own.colour.lerp_to_gamma(Color32::WHITE, 0.6 * own.flash()),
        );
        theme::BACKGROUND
    } else {
        painter.circle_stroke(badge.center(), 7.5, Stroke::new(1.0, own.colour));
        theme::DIM
    };
    paint::text(
        painter,
        badge,
        Align2::CENTER_CENTER,
        (lane + 1).to_string(),
        theme::strong(11.0),
        ink,
    );

    rect = rect.shrink2(vec2(4.0, 0.0));
    if matches!(session.shared().song.bank.lane(lane).sound, Some(Err(_))) {
        Icon::Warning.paint(painter, rect.cut_right(18.0).center(), theme::ERROR);
    }
    let mut traits = traits(lane, snapshot);
    if snapshot.settings.midi_out && maps::sent_by(&session.document, lane).is_none() {
        traits.insert(0, "Sends nothing".into());
    }
    traits.extend(shaping::in_use(&session.document, lane, &SHAPING[..4]));
    let mut lines = rect.with_height(26.0);
    if !traits.is_empty() {
        paint::text(
            painter,
            lines.cut_bottom(11.0),
            Align2::LEFT_CENTER,
            traits.join(" · "),
            theme::regular(10.0),
            theme::DIM,
        );
    }
    let ink = if own.audible { theme::TEXT } else { theme::DIM };
    paint::text(
        painter,
        lines,
        Align2::LEFT_CENTER,
        title(&session.document, lane),
        theme::strong(theme::BODY),
        ink,
    );
}

/// While Sound is off the lane's own sound is not heard, so a drum goes by what it sends.
pub fn title(document: &Document, lane: usize) -> &str {
    let patch = document.shown();
    if document.param(Global::Sound) > 0.0 || !patch.role(document.scene(), lane).is_drum() {
        return patch.sources[lane].title();
    }
    let note = values::in_scene(document, LaneParam::Note.of(lane)) as u8;
    maps::entry_for(document, note).map_or(plain_name(note), MappedDrum::title)
}

/// Lists what sets the lane's steps apart from plain Euclidean sixteenths.
fn traits(lane: usize, snapshot: &Snapshot) -> Vec<String> {
    let own = &snapshot.score.settings().lanes[lane];
    let show = |param: LaneParam, index: usize| param.of(lane).kind().show(index as f32);
    let mut traits = Vec::new();
    if own.rate as usize as f32 != LaneParam::Rate.of(lane).default() {
        traits.push(show(LaneParam::Rate, own.rate as usize));
    }
    if own.sequence != Sequence::Euclid {
        traits.push(show(LaneParam::Sequence, own.sequence as usize));
    }
    if own.invert {
        traits.push("Inverted".into());
    }
    if own.logic != Logic::Off {
        let rule = show(LaneParam::Logic, own.logic as usize);
        traits.push(format!("{rule} {}", own.logic_lane + 1));
    }
    traits
}
