//! Shows the array's name, what can be read from it, and the tools that act on the whole lane.

use egui::{Align2, Popup, Rect, RichText, ScrollArea, Ui, vec2};

use super::Picture;
use crate::editor::actions::{clipboard, dice, lanes};
use crate::editor::controls::Button;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::euclid::Sequence;
use crate::files::presets::NamedRhythm;
use crate::patch::SCENE_A;

pub fn show(ui: &Ui, mut row: Rect, picture: &Picture, session: &mut Session) {
    tools(ui, &mut row, picture, session);
    let array = picture.pattern.array;
    let name = format!("E({},{})", array.k(), array.n());
    let place = paint::text(
        ui.painter(),
        row,
        Align2::LEFT_CENTER,
        &name,
        theme::strong(19.0),
        picture.colour,
    );
    paint::describe(
        ui,
        place,
        &name,
        "The name of this lane's rhythm: E(4,16) means 4 hits spread over 16 steps. The table \
         below, Thomas Morrill's Euclidean array, shows how it is worked out.",
    );
    row.cut_left(place.width() + 18.0);

    let width_of = |text: &str, font| {
        let galley = ui.painter().layout_no_wrap(text.into(), font, theme::TEXT);
        galley.size().x
    };
    let (label_font, value_font) = (theme::regular(12.0), theme::strong(13.0));
    for Fact { label, value, help } in facts(picture) {
        // Half of an identity would say nothing.
        let width = width_of(label, label_font.clone()) + width_of(&value, value_font.clone());
        if row.width() < width + 6.0 {
            break;
        }
        let label_place = paint::text(
            ui.painter(),
            row,
            Align2::LEFT_CENTER,
            label,
            label_font.clone(),
            theme::DIM,
        );
        row.cut_left(label_place.width() + 6.0);
        let value_place = paint::text(
            ui.painter(),
            row,
            Align2::LEFT_CENTER,
            &value,
            value_font.clone(),
            theme::TEXT,
        );
        row.cut_left(value_place.width() + 16.0);
        paint::describe(
            ui,
            label_place.union(value_place),
            &format!("{label} {value}"),
            &help,
        );
    }
}

/// A fact is something that can be read from the array.
struct Fact {
    label: &'static str,
    value: String,
    help: String,
}

fn facts(picture: &Picture) -> Vec<Fact> {
    let array = picture.pattern.array;
    let rhythm = picture.pattern.hits;
    let period = rhythm.period();
    let repeats = array.n() / period;
    let times = if repeats > 1 {
        format!("{period} × {repeats}")
    } else {
        period.to_string()
    };
    let mut facts = vec![Fact {
        label: "period",
        value: times,
        help: format!(
            "The pattern repeats after {period} of its {} steps.",
            array.n()
        ),
    }];
    if array.sequence() != Sequence::Euclid {
        let help = "How many hits this pattern has. With a Sequence other than Euclid, Hits (k) \
            picks a variation and no longer counts them.";
        facts.push(Fact {
            label: "k picks a variation; hits",
            value: rhythm.hit_count().to_string(),
            help: help.into(),
        });
        return facts;
    }
    let help = "How many times the pattern repeats within the lane: the greatest common divisor of \
        Hits and Steps. It is also the smallest residue above 0, ringed below, or Steps if there \
        is none.";
    let gcd = Fact {
        label: "gcd",
        value: array.gcd().to_string(),
        help: help.into(),
    };
    facts.insert(0, gcd);
    if let Some(identity) = array.bezout()
        && let Some(other) = array.complementary_bezout()
    {
        let help = format!(
            "For the curious: the gcd written as a multiple of Hits minus a multiple of Steps, \
             read from column {}. The largest residue, in column {}, gives {other}.",
            identity.column.index, other.column.index
        );
        facts.push(Fact {
            label: "Bézout",
            value: identity.to_string().replace('-', "−"),
            help,
        });
    }
    facts
}

/// The tools take their room from the right of `row`.
fn tools(ui: &Ui, row: &mut Rect, picture: &Picture, session: &mut Session) {
    let lane = session.view.lane;
    let mut place = |width, gap| {
        let rect = row.cut_right(width);
        row.cut_right(gap);
        rect
    };
    let paste = Button::icon(
        Icon::Paste,
        "Paste lane",
        "Pastes the copied lane over this one.",
    )
    .enabled(session.clipboard.is_some());
    if paste.show(ui, place(28.0, 2.0)).clicked()
        && let Some(copied) = &session.clipboard
    {
        clipboard::paste(&mut session.document, copied, lane);
    }
    let copy = Button::icon(Icon::Copy, "Copy lane", "Copies this lane, with its sound.");
    if copy.show(ui, place(28.0, 2.0)).clicked() {
        let copied = clipboard::copy(&session.document, &mut session.messages, lane);
        session.clipboard = Some(copied);
    }
    let dice = Button::icon(
        Icon::Dice,
        "Dice",
        "Gives this lane random hits, steps and rotation.",
    );
    if dice.show(ui, place(28.0, 10.0)).clicked() {
        dice::throw(&mut session.document, lane);
    }
    let has_edits = !session
        .document
        .arrangement()
        .edits_and_chain
        .edits(session.document.scene(), lane)
        .is_empty();
    let clear = Button::text(
        "Clear edits",
        "Removes all your step edits from this lane, so that it plays its plain pattern again.",
    )
    .enabled(has_edits);
    if clear.show(ui, place(80.0, 2.0)).clicked() {
        lanes::clear_edits(&mut session.document, lane);
    }
    let help = "Finds the Hits and Rotation nearest to what this lane plays now, and keeps the \
        differences as edits. Use it after drawing your own beat. It resets Sequence, Invert, \
        Logic, Drift and Evolve.";
    let fit = Button::text("Fit", help);
    if fit.show(ui, place(36.0, 10.0)).clicked() {
        lanes::fit(
            &mut session.document,
            &mut session.messages,
            lane,
            picture.lane.cells.iter().map(|cell| cell.decision),
        );
    }
    rhythm_menu(ui, place(128.0, 10.0), picture, session);
    reduced_switch(ui, place(68.0, 8.0), picture, session);
    // This button comes last, so that no other moves when it appears.
    if session.document.scene() != SCENE_A && !session.document.is_performing() {
        let help = "Drops this scene's changes to the lane, both settings and step edits, so that \
            it plays as in scene A.";
        let differs = session
            .document
            .arrangement()
            .has_own_lane(session.document.scene(), lane);
        if Button::text("As in A", help)
            .enabled(differs)
            .show(ui, place(58.0, 8.0))
            .clicked()
        {
            lanes::follow_a(&mut session.document, lane);
        }
    }
}

fn reduced_switch(ui: &Ui, rect: Rect, picture: &Picture, session: &mut Session) {
    let is_euclid = picture.pattern.array.sequence() == Sequence::Euclid;
    let help = if is_euclid {
        "Shortens the table to one repeat of the pattern, such as 4 steps for 4 hits in 16. What \
         you hear does not change."
    } else {
        "The table can only be shortened while Sequence is Euclid."
    };
    let button = Button::text("Reduced", help)
        .enabled(is_euclid)
        .lit((is_euclid && session.view.reduced).then_some(picture.colour));
    if button.show(ui, rect).clicked() {
        session.change_view(|view| view.reduced = !view.reduced);
    }
}

fn rhythm_menu(ui: &Ui, rect: Rect, picture: &Picture, session: &mut Session) {
    let matches: Vec<_> = NamedRhythm::matching(picture.lane.edited_rhythm()).collect();
    let known_as: Vec<_> = matches
        .iter()
        .map(|named| format!("{} ({})", named.name, named.origin))
        .collect();
    let help = if matches.is_empty() {
        "Pick a traditional rhythm for this lane, from Godfried Toussaint's catalogue.".into()
    } else {
        format!(
            "This rhythm is known as {}. Click to pick another.",
            known_as.join(", ")
        )
    };
    let button = Button::menu(
        "Named rhythms",
        matches.first().map_or("Named rhythms", |named| named.name),
        &help,
    )
    .show(ui, rect);
    Popup::menu(&button).show(|ui| {
        ui.set_width(400.0);
        ScrollArea::vertical().max_height(290.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for named in NamedRhythm::all() {
                let detail = RichText::new(format!(
                    "{} · {} in {}",
                    named.origin, named.hits, named.steps
                ))
                .small();
                let is_current = matches.contains(&named);
                let item = egui::Button::selectable(is_current, named.name)
                    .right_text(if is_current { detail } else { detail.weak() });
                if ui
                    .add(item.min_size(vec2(ui.available_width(), 22.0)))
                    .on_hover_text(RichText::new(named.rhythm.to_string()).monospace())
                    .clicked()
                {
                    lanes::set_rhythm(&mut session.document, session.view.lane, named);
                }
            }
        });
    });
}
