//! Draws the mixer: a strip for each lane, and one for the main output.

use std::sync::atomic::Ordering;

use egui::{Align2, Color32, Popup, Rangef, Rect, Stroke, Ui, UiBuilder, vec2};

use super::lane_rows;
use crate::LANES;
use crate::editor::control::Control;
use crate::editor::controls::{Button, Field, fader, fader_travel, menu_item};
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::{Meter, Session};
use crate::patch::{Global, Kind, LaneParam};
use crate::sampler::Routing;

const GAP: f32 = 4.0;
const BUTTON_HEIGHT: f32 = 22.0;
/// The value, Pan, M and S need this much beside a fader.
const CONTROLS_HEIGHT: f32 = 86.0;

pub fn show(
    ui: &mut Ui,
    mut title: Rect,
    body: Option<Rect>,
    session: &mut Session,
    snapshot: &Snapshot,
) {
    if has_lane_outputs(session) {
        outputs_menu(ui, title.cut_right(84.0), session);
    }
    if !session.is_on(Global::Sound) {
        let text = "Sound is off, so the mixer has nothing to play.";
        let place = paint::caption(ui.painter(), title, Align2::LEFT_CENTER, text);
        paint::describe(ui, place, text, "Switch Sound on, at the bottom right.");
    }
    let Some(mut body) = body else {
        return;
    };
    // These controls also stand elsewhere in the window, and need ids of their own here.
    let ui = &mut ui.new_child(UiBuilder::new().id_salt("mixer"));
    let width = (body.width() - GAP * LANES as f32) / (LANES + 1) as f32;
    for lane in 0..LANES {
        lane_strip(ui, body.cut_left(width), lane, session, snapshot);
        body.cut_left(GAP);
    }
    main_strip(ui, body, session);
}

pub fn has_lane_outputs(session: &Session) -> bool {
    let telemetry = &session.shared().telemetry;
    telemetry.has_lane_outputs.load(Ordering::Relaxed)
}

fn outputs_menu(ui: &Ui, rect: Rect, session: &mut Session) {
    let help = "Sends each lane to a channel of its own in your DAW, or all of them to Main.";
    let button = Button::menu("Outputs", "Outputs", help).show(ui, rect);
    Popup::menu(&button).show(|ui| {
        for (name, routing) in [
            ("Each lane to its own output", Routing::Own),
            ("All to Main", Routing::Main),
        ] {
            let is_chosen = (0..LANES).all(|lane| routing_of(lane, session) == routing);
            if menu_item(ui, name, is_chosen).clicked() {
                session.document.change("routing the lanes", |patch| {
                    for lane in 0..LANES {
                        let output = LaneParam::Output.of(lane);
                        patch.values.set(output, f32::from(routing as u8));
                    }
                });
            }
        }
    });
}

fn routing_of(lane: usize, session: &Session) -> Routing {
    Routing::from_index(session.value(LaneParam::Output.of(lane)) as usize)
}

fn lane_strip(ui: &mut Ui, rect: Rect, lane: usize, session: &mut Session, snapshot: &Snapshot) {
    let colour = snapshot.lanes[lane].colour;
    let fill = if session.view.lane == lane {
        theme::BACKGROUND.lerp_to_gamma(theme::LANE[lane], 0.09)
    } else {
        theme::tint(theme::BACKGROUND, 0.5)
    };
    let name = lane_rows::title(&session.document, lane);
    let mut rest = strip(ui, rect, name, colour, fill);
    let level = LaneParam::Level.of(lane).into();
    let meter = session.meters.lanes[lane];
    fader_with_meter(ui, &mut rest, level, meter, colour, session);

    let mut buttons = rest.cut_bottom(BUTTON_HEIGHT);
    let width = (buttons.width() - 2.0) / 2.0;
    let places = [buttons.cut_left(width), buttons.cut_right(width)];
    lane_rows::mute_and_solo(ui, places, lane, session);
    rest.cut_bottom(3.0);
    pan_field(ui, rest.cut_bottom(BUTTON_HEIGHT), lane, colour, session);
    let caption = rest.cut_bottom(14.0);
    paint::caption(ui.painter(), caption, Align2::CENTER_CENTER, "Pan");
}

/// A line along its lower edge runs from the middle to where the lane is.
fn pan_field(ui: &mut Ui, rect: Rect, lane: usize, colour: Color32, session: &mut Session) {
    let pan = LaneParam::Pan.of(lane);
    Field::new(pan).show(ui, rect, session);
    let track = rect.shrink2(vec2(4.0, 2.0));
    let end = track.left() + track.width() * pan.kind().normalize(session.value(pan));
    let line = Rangef::new(end, track.center().x).as_positive().expand(1.0);
    let stroke = Stroke::new(2.0, colour);
    ui.painter().hline(line, track.bottom(), stroke);
}

fn main_strip(ui: &mut Ui, rect: Rect, session: &mut Session) {
    let fill = theme::tint(theme::BACKGROUND, 0.5);
    let mut rest = strip(ui, rect, "Main", theme::TEXT, fill);
    let (volume, meter) = (Global::Volume.into(), session.meters.main);
    fader_with_meter(ui, &mut rest, volume, meter, theme::DIM, session);
    clip_light(ui, rest, session);
}

/// Paints a strip's plate and name, and returns the room for its controls.
fn strip(ui: &Ui, rect: Rect, name: &str, ink: Color32, fill: Color32) -> Rect {
    let painter = ui.painter();
    painter.rect_filled(rect, theme::RADIUS, fill);
    let mut rest = rect.shrink(4.0);
    let line = rest.cut_top(15.0);
    let font = theme::strong(11.5);
    paint::text(painter, line, Align2::CENTER_CENTER, name, font, ink);
    rest.cut_top(2.0);
    rest
}

/// They take their room from the left of `rest`, and the fader's value from its top.
fn fader_with_meter(
    ui: &mut Ui,
    rest: &mut Rect,
    id: Control,
    meter: Meter,
    colour: Color32,
    session: &mut Session,
) {
    const WIDEST_STRIP: f32 = 110.0;
    *rest = rest.shrink2(vec2((rest.width() - WIDEST_STRIP).max(0.0) / 2.0, 0.0));
    let place = rest.cut_left(26.0);
    let bars = Rect::from_x_y_ranges(rest.cut_left(9.0).x_range(), fader_travel(place));
    rest.cut_left(6.0);
    paint_meter(ui, bars, meter, colour);
    rest.cut_top((rest.height() - CONTROLS_HEIGHT).clamp(0.0, 8.0));
    paint::text(
        ui.painter(),
        rest.cut_top(16.0).expand2(vec2(4.0, 0.0)),
        Align2::CENTER_CENTER,
        id.kind().show(session.value(id)),
        theme::strong(11.5),
        theme::TEXT,
    );
    fader(ui, place, id, colour, session);
}

/// The meter has the fader's scale, so the fader's mark at 0 dB is full scale too.
fn paint_meter(ui: &Ui, mut rect: Rect, Meter(levels): Meter, colour: Color32) {
    let width = (rect.width() - 1.0) / 2.0;
    let bars = [rect.cut_left(width), rect.cut_right(width)];
    for (bar, level) in bars.into_iter().zip(levels) {
        let top = bar.bottom() - bar.height() * Kind::Decibels.normalize(level);
        let fill = if level > 0.0 { theme::ERROR } else { colour };
        ui.painter().rect_filled(bar, 1.0, theme::RAISED);
        ui.painter().rect_filled(bar.with_min_y(top), 1.0, fill);
    }
}

fn clip_light(ui: &Ui, mut rect: Rect, session: &mut Session) {
    let excess = session
        .meters
        .clipped_by
        .map(|over| format!("+{over:.1} dB"));
    let help = match &excess {
        Some(excess) => format!(
            "The main output has reached {excess}, which can distort. Turn Volume down, and \
             click to clear this."
        ),
        None => "This lights up when the main output passes 0 dB, and stays lit.".into(),
    };
    let light = Button::text("Clip light", &help)
        .showing("Clip")
        .enabled(excess.is_some())
        .lit(excess.is_some().then_some(theme::ERROR));
    if light.show(ui, rect.cut_bottom(BUTTON_HEIGHT)).clicked() {
        session.meters.clear_clip();
    }
    if let Some(excess) = excess {
        let line = rect.cut_bottom(18.0).expand2(vec2(4.0, 0.0));
        let (centre, font) = (Align2::CENTER_CENTER, theme::strong(11.5));
        let place = paint::text(ui.painter(), line, centre, &excess, font, theme::ERROR);
        paint::describe(ui, place, &format!("Peak {excess}"), &help);
    }
}
