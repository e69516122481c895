//! Counts what the audio thread allocates and frees. The plugin is a library with an allocator of
//! its own, so this program takes the place of the C library's, which that one calls.

use std::cell::Cell;
use std::ffi::{c_int, c_void};

use crate::host::*;

thread_local! {
    static CALLS: Cell<usize> = const { Cell::new(0) };
}

macro_rules! count {
    ($($name:ident, $real:ident($($argument:ident: $kind:ty),*) -> $result:ty;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $kind),*) -> $result {
            unsafe extern "C" {
                fn $real($($argument: $kind),*) -> $result;
            }
            if COUNTING.get() {
                CALLS.set(CALLS.get() + 1);
            }
            // SAFETY: the caller's arguments go unchanged to the function that it meant to call.
            unsafe { $real($($argument),*) }
        }
    )*};
}

count! {
    malloc, __libc_malloc(size: usize) -> *mut c_void;
    calloc, __libc_calloc(count: usize, size: usize) -> *mut c_void;
    realloc, __libc_realloc(memory: *mut c_void, size: usize) -> *mut c_void;
    memalign, __libc_memalign(alignment: usize, size: usize) -> *mut c_void;
    free, __libc_free(memory: *mut c_void) -> ();
}

#[unsafe(no_mangle)]
unsafe extern "C" fn posix_memalign(
    memory: *mut *mut c_void,
    alignment: usize,
    size: usize,
) -> c_int {
    const OUT_OF_MEMORY: c_int = 12;
    // SAFETY: the caller gives a place for the result.
    unsafe {
        *memory = memalign(alignment, size);
        if (*memory).is_null() {
            OUT_OF_MEMORY
        } else {
            0
        }
    }
}

#[test]
fn the_counter_sees_the_plugins_allocations() {
    let mut plugin = Plugin::new();
    COUNTING.set(true);
    plugin.controls.save();
    COUNTING.set(false);
    // Our own side of a save makes a handful of calls; the plugin's makes some for each parameter.
    assert!(CALLS.get() > 500, "{}", CALLS.get());
}

#[test]
fn none_while_k_n_and_rotation_sweep_and_the_transport_jumps() {
    let mut plugin = Plugin::new();
    let mut random = fastrand::Rng::with_seed(1);
    let mut beats = 0.0;
    let mut notes = 0;
    for round in 0..3000 {
        beats = if round % 17 == 0 {
            random.f64() * 40.0 - 4.0
        } else {
            beats + 512.0 / 24_000.0
        };
        let mut block = Block::new(
            512,
            Position {
                cycle: (round % 200 < 99).then_some((0.0, 8.0)),
                ..Position::at(beats, 120.0)
            },
        );
        let sweep = format!(
            "Hits={}, Steps={}, Rotation={}",
            round % 65,
            1 + round * 7 % 64,
            round % 127 - 63
        );
        block.note(0, 36, round % 2 == 0);
        block.change(
            random.u32(..512),
            &plugin.controls.changes(&in_every_lane(&sweep)),
        );
        notes += plugin
            .audio
            .process(&if round % 101 == 0 { stopped() } else { block })
            .len();
    }
    assert_eq!(CALLS.get(), 0);
    assert!(notes > 4000);
}

#[test]
fn none_and_no_lost_note_off_at_the_densest_setting_whatever_the_host_refuses() {
    for room in [usize::MAX, 100, 7, 1] {
        let mut plugin = Plugin::with(&in_every_lane(
            "Hits=64, Rate=1/64, Ratchet=8, Length=400%, Tune=5",
        ));
        plugin.audio.refuse_notes_after(room);
        let take = plugin.play(roll(0.0, 32.0, 400.0, 4096).chain((0..8).map(|_| stopped())));
        take.assert_paired();
        assert!(room != usize::MAX || take.onsets().len() == 8 * 8 * 16 * 32);
        assert_eq!(CALLS.get(), 0);
    }
}

#[test]
fn none_while_edits_and_chains_are_replaced_and_scenes_are_switched() {
    let mut plugin = Plugin::with(&format!(
        "Scene Keys=On, {}",
        in_every_lane("Evolve=9, Drift=3, Humanize Time=80")
    ));
    let mut state = plugin.controls.save_json();
    let mut notes = 0;
    for (round, mut block) in roll(0.0, 200.0, 400.0, 512).enumerate() {
        if round % 3 == 0 {
            let column = round % 16;
            let hits = round % 20;
            state["fields"]["arrangement"] = format!(
                "chain = 'A B{}'\nL1.Edits.{column}.Hit = true\n\
                 B.L2 = {{ Hits = {hits}, Rate = '1/8T' }}",
                1 + round % 2
            )
            .into();
            assert!(plugin.controls.load_json(&state));
        }
        block.change(
            0,
            &plugin
                .controls
                .changes(["Scene=Chain", "Scene=B", "Scene Switch=Now"][round / 5 % 3]),
        );
        block.note(100, 25, round % 11 == 0);
        notes += plugin.audio.process(&block).len();
    }
    assert_eq!(CALLS.get(), 0);
    assert!(notes > 1000);
}

#[test]
fn none_with_melodies_chords_slices_and_sound_in_scenes() {
    let lanes = in_every_lane("Hits=64, Range=9, Slices=16, Voices=1, Ratchet=3");
    let mut plugin = Plugin::with(&format!("Scene=Chain, Chord Keys=On, {lanes}"));
    let mut state = plugin.controls.save_json();
    state["fields"]["arrangement"] = "chain = 'A B'\nB.global.Key = 'G'\n\
        B.L1 = { Filter = -50, Tune = 3, Level = -9 }\n\
        L2.Edits.1 = { Degree = 4, Slice = 2, Decay = 30, Reverse = true }"
        .into();
    assert!(plugin.controls.load_json(&state));
    let mut random = fastrand::Rng::with_seed(20);
    let blocks = Vec::from_iter(roll(0.0, 64.0, 400.0, 512).map(|mut block| {
        block.midi(0, [0xB0, 64, random.u8(..128)]);
        block.note(random.u32(..512), random.u16(40..100), random.u8(..3) > 0);
        block
    }));
    let take = plugin.play(blocks.into_iter().chain([stopped()]));
    take.assert_paired();
    assert_eq!(CALLS.get(), 0);
    assert!(take.onsets().len() > 5000 && take.peak(0) > 0.0);
}

#[test]
fn none_while_every_target_is_swept_in_a_chain_that_transposes() {
    let lanes = in_every_lane("Hits=64, Range=5, Sweep From=-60%, Sweep To=90%, Sweep Stride=5");
    let mut plugin = Plugin::with(&format!("Scene=Chain, {lanes}"));
    let mut arrangement =
        String::from("chain = 'A:-2 B:+3'\nL1.Edits.1 = { Start = 30, Filter = -50 }\n");
    for (lane, target) in crate::sawtooth::TARGETS[1..9].iter().enumerate() {
        plugin.set(&format!("L{} Sweep={target}", lane + 1));
        arrangement += &format!(
            "B.L{} = {{ Sweep = 'Controller', 'Sweep CC' = {lane} }}\n",
            lane + 1
        );
    }
    let mut state = plugin.controls.save_json();
    state["fields"]["arrangement"] = arrangement.into();
    assert!(plugin.controls.load_json(&state));
    let take = plugin.play(roll(0.0, 15.0, 400.0, 512));
    assert!(take.onsets().len() > 400 && take.peak(0) > 0.0);
    let sent = plugin.audio.messages().len();
    assert!(sent >= 8, "{sent} controllers in the last block");
    assert_eq!(CALLS.get(), 0);
}

#[test]
fn none_and_no_stuck_note_while_controllers_move_any_parameter() {
    let names = Vec::from_iter(Plugin::new().controls.ids.keys().cloned());
    let mut names = std::collections::BTreeSet::from_iter(names);
    names.remove("Sample Changes");
    let modes = ["absolute", "pickup", "relative", "offset", "toggle"];
    let entries = names.iter().enumerate().flat_map(|(index, name)| {
        [("cc", modes[index % modes.len()]), ("note", "absolute")].map(|(source, mode)| {
            serde_json::json!({"channel": 1 + index / 120, source: index % 120, "parameter": name, "mode": mode})
        })
    });
    let mut plugin = crate::learned::with_controllers("Play=On", &entries.collect());
    let mut random = fastrand::Rng::with_seed(21);
    let mut blocks = Vec::from_iter(roll(0.0, 200.0, 400.0, 512));
    for block in &mut blocks {
        for frame in [0, 0, random.u32(..512)] {
            let index = random.usize(..names.len());
            block.midi(
                frame,
                [
                    [0xB0, 0xB0, 0x90, 0x80][random.usize(..4)] + (index / 120) as u8,
                    (index % 120) as u8,
                    random.u8(..128),
                ],
            );
        }
    }
    let mut last = stopped();
    last.change(0, &plugin.controls.changes("Play=Off"));
    let take = plugin.play(blocks.into_iter().chain([last]));
    take.assert_paired();
    assert_eq!(CALLS.get(), 0);
    assert!(take.onsets().len() > 100);
}

#[test]
fn none_and_no_stuck_note_while_maps_are_replaced_under_held_notes() {
    let lanes = in_every_lane("Hits=11, Rate=1/32, Length=400%");
    let mut plugin = Plugin::with(&format!("{lanes}, Scene=Chain, L8 Range=5"));
    let mut state = plugin.controls.save_json();
    state["fields"]["arrangement"] = "chain = 'A B'\nB.L1.Note = 49\nB.L2.Slices = 4".into();
    let mut random = fastrand::Rng::with_seed(22);
    let mut blocks = Vec::from_iter(roll(0.0, 64.0, 400.0, 512));
    for pair in blocks.chunks_exact_mut(2) {
        let key = random.u16(100..104);
        pair[0].note(random.u32(..512), key, true);
        pair[1].note(random.u32(..512), key, false);
    }
    blocks.push(stopped());

    let mut held = std::collections::HashSet::new();
    let mut mapped_notes = 0;
    for (round, block) in blocks.iter().enumerate() {
        if round % 3 == 0 {
            let fields = state["fields"].as_object_mut().unwrap();
            fields.remove("map");
            if round % 5 > 0 {
                fields.insert("map".into(), random_map(&mut random).into());
            }
            assert!(plugin.controls.load_json(&state));
        }
        for note in plugin.audio.process(block) {
            let address = (note.channel, note.key);
            let is_paired = match note.on {
                true => held.insert(address),
                false => held.remove(&address),
            };
            assert!(is_paired, "unpaired: {note:?}");
            mapped_notes += usize::from(note.on && note.channel == 2);
        }
    }
    assert_eq!(CALLS.get(), 0);
    assert!(held.is_empty(), "stuck: {held:?}");
    assert!(mapped_notes > 200, "{mapped_notes}");
}

/// Makes the state's field for a map that crowds some of the drums on four keys of channel 3.
fn random_map(random: &mut fastrand::Rng) -> String {
    let mut drums = Vec::new();
    for drum in [36, 38, 39, 42, 45, 46, 49, 75] {
        if drum == 36 || random.u8(..4) > 0 {
            drums.push(serde_json::json!({
                "for": drum,
                "note": random.u8(100..104),
                "channel": 3,
                "name": "Pad",
                "stand-in": random.bool(),
            }));
        }
    }
    serde_json::json!({"name": "Rack", "melodies": random.bool(), "drums": drums}).to_string()
}

#[test]
fn none_during_1000_swaps_of_samples_that_are_playing() {
    let mut plugin = Plugin::with(&in_every_lane("Hits=64, Rate=1/64"));
    let state = plugin.controls.save_json();
    for (swap, block) in roll(0.0, 100.0, 400.0, 150).take(1000).enumerate() {
        let file = tone(2000, 1, 48_000, 0.1 + swap as f32 / 2000.0);
        assert!(
            plugin
                .controls
                .load_json(&with_sample(state.clone(), 1 + swap % 8, "", &file))
        );
        assert!(plugin.play([block]).peak(0) > 0.0 || swap % 3 != 0);
    }
    assert_eq!(CALLS.get(), 0);
}
