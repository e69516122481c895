use std::sync::Arc;

use super::keeper::SongKeeper;
use super::{Loan, Song};
use crate::patch::Source;
use crate::sampler::Sound;
use crate::sampler::tests::wav_file;

fn sample(level: f32) -> Source {
    Source::of_file("own.wav".into(), None, &wav_file(&[level; 20], 1, 48_000))
}

fn keeper_with(source: Source) -> SongKeeper {
    let keeper = SongKeeper::default();
    keeper.change(|song| song.sources[0] = source);
    keeper.bank.prepare(48_000);
    keeper
}

/// Returns what the audio thread is given for lane 1.
fn delivered(keeper: &SongKeeper) -> Option<Arc<Sound>> {
    let mut first = None;
    keeper.bank.deliver(|lane, sound| {
        if lane == 0 {
            first = Some(sound);
        }
    });
    first
}

#[test]
fn an_old_sound_is_kept_for_just_as_long_as_the_audio_thread_has_it() {
    let keeper = keeper_with(sample(0.1));
    let playing = delivered(&keeper).unwrap();
    let mut unheard = Vec::new();
    for level in 2..50 {
        keeper.change(|song| song.sources[0] = sample(level as f32 / 100.0));
        keeper.bank.decode_missing();
        unheard.push(Arc::downgrade(keeper.bank.lane(0).playable().unwrap()));
    }
    unheard.retain(|sound| sound.strong_count() > 0);
    assert_eq!(unheard.len(), 1);

    let watched = Arc::downgrade(&playing);
    drop(playing);
    assert_eq!(watched.strong_count(), 1, "the audio thread freed it");
    keeper.free_unused();
    assert_eq!(watched.strong_count(), 0);
}

#[test]
fn the_songs_own_sound_is_back_as_soon_as_a_loan_ends() {
    let keeper = keeper_with(sample(0.1));
    let own = delivered(&keeper).unwrap();
    let (song, stamp) = keeper.get_stamped();
    let mut loan = Loan {
        sources: song.sources.clone(),
        arrangement: song.arrangement.clone(),
        overrides: Default::default(),
    };
    loan.sources[0] = sample(0.2);
    keeper.lend(stamp, Some(loan));
    keeper.bank.decode_missing();
    assert!(!Arc::ptr_eq(&delivered(&keeper).unwrap(), &own));
    assert_eq!(keeper.get(), song);
    keeper.lend(stamp, None);
    assert!(Arc::ptr_eq(&delivered(&keeper).unwrap(), &own));
}

#[test]
fn a_change_that_was_meant_for_an_earlier_song_is_refused() {
    let keeper = SongKeeper::default();
    let (_, stamp) = keeper.get_stamped();
    keeper.replace(Song::default());
    assert!(!keeper.change_if_still(stamp, |song| song.sources[0] = sample(0.1)));
    assert_eq!(keeper.get(), Song::default());
}
