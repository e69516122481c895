//! The compressed files here are made by ffmpeg, which `cargo xtask test` installs.

use std::fs;
use std::process::Command;

use super::*;
use crate::sampler::tests::{sine, wav_file};

const RATE: u32 = 44_100;

fn encode(wav: &[u8], options: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in.wav"), wav).unwrap();
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg
        .args(["-v", "error", "-i", "in.wav", "-af", "channelmap=0:mono"])
        .args(options.split(' '))
        .arg("out")
        .current_dir(folder.path());
    assert!(
        ffmpeg.status().expect("these tests need ffmpeg").success(),
        "{options}"
    );
    fs::read(folder.path().join("out")).unwrap()
}

/// Makes a rising tone, which matches itself at no offset but zero.
fn chirp() -> Vec<f32> {
    (0..30_000)
        .map(|frame| 0.5 * (frame as f32 * (0.05 + frame as f32 * 2e-6)).sin())
        .collect()
}

fn error_against(sound: &Sound, want: &[f32]) -> f32 {
    let squares = sound.stereo()[0]
        .iter()
        .zip(want)
        .map(|(got, want)| (got - want).powi(2));
    (squares.sum::<f32>() / want.len() as f32).sqrt()
}

#[test]
fn every_format_decodes_whole_and_on_time() {
    let wav = wav_file(&chirp(), 1, RATE);
    for (options, tolerance) in [
        ("-f wav -c:a pcm_u8", 0.01),
        ("-f wav -c:a pcm_s16le", 1e-4),
        ("-f wav -c:a pcm_s24le -rf64 always", 1e-6),
        ("-f wav -c:a pcm_s32le", 1e-6),
        ("-f wav -c:a pcm_f64le", 1e-6),
        ("-f wav -c:a pcm_alaw", 0.01),
        ("-f wav -c:a adpcm_ms", 0.01),
        ("-f wav -c:a libmp3lame -b:a 192k", 0.02),
        ("-f aiff -c:a pcm_s24be -write_id3v2 1", 1e-6),
        ("-f aiff -c:a pcm_s16le", 1e-4),
        ("-f aiff -c:a pcm_f32be", 1e-6),
        ("-f ipod -c:a alac", 1e-6),
        ("-f ipod -c:a aac -b:a 192k -metadata title=Tone", 0.02),
        ("-f mp4 -c:a aac -b:a 192k -movflags faststart", 0.02),
        ("-f caf -c:a pcm_s24be", 1e-6),
        ("-f caf -c:a pcm_f32le", 1e-6),
        ("-f caf -c:a alac", 1e-6),
        ("-f caf -c:a pcm_mulaw", 0.01),
        ("-f caf -c:a pcm_alaw", 0.01),
        ("-f caf -c:a pcm_s8", 0.01),
        ("-f ipod -c:a aac -b:a 192k -use_editlist 0", 0.02),
        ("-f ipod -c:a aac -b:a 192k -use_editlist 0 -bitexact", 0.02),
        (
            "-f mp4 -c:a aac -b:a 192k -movflags frag_keyframe+empty_moov",
            0.02,
        ),
        ("-f ipod -c:a aac -b:a 256k -ar 88200", 0.02),
        ("-f ipod -c:a aac -b:a 256k -ar 96000", 0.02),
        ("-f ipod -c:a alac -ar 192000", 0.01),
        ("-f flac -metadata title=Tone", 1e-6),
        ("-f mp3 -b:a 192k -metadata title=Tone -write_id3v1 1", 0.02),
        ("-f mp3 -q:a 2", 0.02),
        ("-f mp3 -b:a 192k -write_xing 0 -id3v2_version 0", 0.02),
        ("-f mp3 -q:a 2 -write_xing 0", 0.02),
        (
            "-f ogg -c:a vorbis -strict experimental -af pan=stereo|c0=c0|c1=c0 -q:a 8",
            0.02,
        ),
    ] {
        let sound = decode(&encode(&wav, options), RATE)
            .unwrap_or_else(|error| panic!("{options}: {error}"));
        let error = error_against(&sound, &chirp());
        let frames = sound.frames();
        assert!(error < tolerance, "{options}: {error}");
        assert!(
            (30_000..32_400).contains(&frames),
            "{options}: {frames} frames"
        );
        assert!(!sound.is_cut_short, "{options}");
    }
}

#[test]
fn aac_whose_rate_has_wrapped_round_in_its_container_keeps_its_speed() {
    const RATE_AFTER_NAME: usize = 28;
    let mut file = encode(&wav_file(&chirp(), 1, RATE), "-f ipod -c:a aac -ar 96000");
    let right = decode(&file, RATE).unwrap();
    let entry = file.windows(4).rposition(|name| name == b"mp4a").unwrap();
    let wrapped = 96_000_u32 << 16;
    file[entry + RATE_AFTER_NAME..][..4].copy_from_slice(&wrapped.to_be_bytes());
    assert_eq!(decode(&file, RATE).unwrap().frames(), right.frames());
}

#[test]
fn the_pitch_is_right_at_every_host_rate() {
    let file = wav_file(&sine(440.0, 22_050, 22_050), 1, 22_050);
    for rate in [8000, 44_100, 48_000, 192_000] {
        let sound = decode(&file, rate).unwrap();
        assert_eq!(sound.frames(), rate as usize);
        assert!(
            error_against(&sound, &sine(440.0, rate, rate as usize)) < 1e-3,
            "{rate}"
        );
    }
}

#[test]
fn surround_is_folded_down_with_every_channel_heard_on_its_side() {
    // These are six frames of six channels, with channel n alone in frame n.
    let mut one_at_a_time = [0.0; 6 * 6];
    for channel in 0..6 {
        one_at_a_time[channel * 6 + channel] = 1.0;
    }
    let sound = decode(&wav_file(&one_at_a_time, 6, RATE), RATE).unwrap();
    let heard = sound
        .stereo()
        .map(|side| Vec::from_iter(side.iter().map(|&sample| u8::from(sample > 0.1))));
    assert_eq!(heard, [[1, 0, 1, 1, 1, 0], [0, 1, 1, 1, 0, 1]]);
    assert!((sound.stereo()[0].iter().sum::<f32>() - 1.0).abs() < 1e-6);
}

#[test]
fn what_is_not_a_number_never_comes_out() {
    let file = wav_file(
        &[
            f32::NAN,
            f32::INFINITY,
            f32::NEG_INFINITY,
            f32::MAX,
            1e-40,
            0.5,
        ],
        1,
        RATE,
    );
    assert_eq!(
        decode(&file, RATE).unwrap().stereo()[0],
        [0.0, 0.0, 0.0, 64.0, 0.0, 0.5]
    );
    assert!(
        decode(&file, 48_000).unwrap().stereo()[0]
            .iter()
            .all(|sample| sample.is_finite())
    );
}

#[test]
fn each_refusal_names_its_cause() {
    let refusal = |file: &[u8]| decode(file, RATE).unwrap_err();
    assert_eq!(refusal(b""), DecodeError::EmptyFile);
    assert_eq!(
        refusal(b"Shopping list: eggs, a new snare"),
        DecodeError::NotAudio
    );
    assert_eq!(refusal(&[0; 5000]), DecodeError::NotAudio);
    assert_eq!(refusal(&wav_file(&[], 2, RATE)), DecodeError::NoFrames);
    assert_eq!(refusal(&vec![1; MAX_FILE_BYTES + 1]), DecodeError::TooLarge);
    assert_eq!(
        refusal(&wav_file(&[0.1], 1, 1)).to_string(),
        "a sample rate of 1 Hz is not supported"
    );
    let wav = wav_file(&chirp(), 1, RATE);
    for (options, name) in [
        ("-f ogg -c:a libopus -ac 2", "Opus"),
        ("-f mp4 -c:a libopus -ac 2", "Opus"),
        ("-f ipod -c:a aac -ac 6", "5.1"),
    ] {
        let message = refusal(&encode(&wav, options)).to_string();
        assert!(message.contains(name), "{options}: {message}");
    }
    for options in [
        "-f wav -c:a g722 -ar 16000",
        "-f wav -c:a wmav2",
        "-f aiff -c:a adpcm_ima_qt",
        "-f mp4 -c:a ac3",
    ] {
        assert!(
            matches!(refusal(&encode(&wav, options)), DecodeError::Unsupported(_)),
            "{options}"
        );
    }
    assert_eq!(
        refusal(&wav[..wav.len() - 4 * 30_000]),
        DecodeError::cut_short()
    );
}

#[test]
fn a_file_that_ends_early_plays_what_is_there_and_says_so() {
    for options in [
        "-f wav",
        "-f aiff",
        "-f flac",
        "-f mp3 -b:a 192k",
        "-f ogg -c:a vorbis -strict experimental -af pan=stereo|c0=c0|c1=c0 -q:a 8 -page_duration 50000",
        "-f caf",
        "-f ipod -c:a alac -movflags faststart",
    ] {
        let file = encode(&wav_file(&chirp(), 1, RATE), options);
        let sound = decode(&file[..file.len() * 4 / 5], RATE)
            .unwrap_or_else(|error| panic!("{options}: {error}"));
        let frames = sound.frames();
        assert!(sound.is_cut_short, "{options}");
        assert!((8000..28_000).contains(&frames), "{options}: {frames}");
        assert!(error_against(&sound, &chirp()) < 0.02, "{options}");
    }
}

#[test]
fn aac_has_its_exact_length_by_its_edit_list_or_by_apples_tag() {
    let wav = wav_file(&chirp(), 1, RATE);
    assert_eq!(
        decode(&encode(&wav, "-f ipod -c:a aac"), RATE)
            .unwrap()
            .frames(),
        30_000
    );

    // ffmpeg cannot write the tag, so it goes into the index, which is last, by hand.
    let mut file = encode(&wav, "-f ipod -c:a aac -b:a 192k -use_editlist 0");
    let tag = b"\0\0\0\x4cudtaiTunSMPB\0\0\0\0data\0\0\0\x01\0\0\0\0 \
        00000000 00000400 00000000 0000000000007530 ";
    let tag = [&(tag.len() as u32).to_be_bytes(), &tag[4..]].concat();
    let index = file.windows(4).rposition(|kind| kind == b"moov").unwrap() - 4;
    file.extend(tag);
    let size = (file.len() - index) as u32;
    file[index..][..4].copy_from_slice(&size.to_be_bytes());
    let sound = decode(&file, RATE).unwrap();
    assert_eq!(sound.frames(), 30_000);
    assert!(error_against(&sound, &chirp()) < 0.02);
}

#[test]
fn with_no_stated_delay_a_drum_keeps_its_attack_and_a_late_start_its_silence() {
    for (silent_frames, options) in [(0, "-use_editlist 0 -bitexact"), (3000, "-use_editlist 0")] {
        let mut drum = vec![0.0; silent_frames];
        drum.extend(
            chirp()
                .iter()
                .enumerate()
                .map(|(frame, sample)| sample * (frame as f32 / -300.0).exp()),
        );
        let file = encode(
            &wav_file(&drum, 1, RATE),
            &format!("-f ipod -c:a aac -b:a 192k {options}"),
        );
        let error = error_against(&decode(&file, RATE).unwrap(), &drum);
        assert!(error < 0.003, "{options}: {error}");
    }
    let apples = [vec![0.01; 2112], vec![0.5; 999]].concat();
    assert_eq!(delay::guess(delay::AAC, &[apples]), 2112);
}

#[test]
fn little_endian_aifc_loads_at_every_width() {
    for (codec, width) in [("pcm_s16be", 2), ("pcm_s24be", 3), ("pcm_s32be", 4)] {
        let plain = encode(
            &wav_file(&chirp(), 1, RATE),
            &format!("-f aiff -c:a {codec}"),
        );
        let body = |id| {
            chunks::Chunk::find(&plain, id, u32::from_be_bytes)
                .unwrap()
                .body()
                .unwrap()
                .to_vec()
        };
        let common = [&body(b"COMM")[..], b"sowt\0\0"].concat();
        let mut sound = body(b"SSND");
        let header_bytes = 8;
        for sample in sound[header_bytes..].chunks_exact_mut(width) {
            sample.reverse();
        }
        let file = chunks::assemble(
            b"FORM",
            b"AIFC",
            [(b"COMM", &common), (b"SSND", &sound)],
            u32::to_be_bytes,
        );
        assert!(
            error_against(&decode(&file, RATE).unwrap(), &chirp()) < 1e-4,
            "{codec}"
        );
    }
}

#[test]
fn bits_at_the_top_or_the_bottom_of_four_bytes_keep_their_level() {
    for (level, shift) in [(1.0, 0), (1.0, 8), (0.003, 0), (0.003, 8)] {
        let want: Vec<f32> = chirp().iter().map(|sample| sample * level).collect();
        let data: Vec<u8> = want
            .iter()
            .flat_map(|sample| (((sample * 8_388_608.0) as i32) << shift).to_le_bytes())
            .collect();
        let format = [
            &1_u16.to_le_bytes()[..],  // PCM
            &1_u16.to_le_bytes(),      // channels
            &RATE.to_le_bytes(),       // frames to a second
            &(4 * RATE).to_le_bytes(), // bytes to a second
            &4_u16.to_le_bytes(),      // bytes to a frame
            &24_u16.to_le_bytes(),     // bits to a sample
        ]
        .concat();
        let file = chunks::assemble(
            b"RIFF",
            b"WAVE",
            [(b"fmt ", &format), (b"data", &data)],
            u32::to_le_bytes,
        );
        assert!(
            error_against(&decode(&file, RATE).unwrap(), &want) < 1e-6,
            "{level}, {shift}"
        );
    }
}

#[test]
fn a_flac_whose_header_gives_varying_blocks_and_whose_frames_do_not_is_whole() {
    let mut file = encode(&wav_file(&chirp(), 1, RATE), "-f flac");
    let least_block_size = 8..10;
    file[least_block_size].copy_from_slice(&576_u16.to_be_bytes());
    let sound = decode(&file, RATE).unwrap();
    assert_eq!(sound.frames(), 30_000);
    assert!(!sound.is_cut_short);
}

#[test]
fn a_fuzzed_m4a_or_caf_is_stripped_or_refused() {
    let wav = wav_file(&chirp()[..500], 1, RATE);
    let seeds = ["-f ipod -c:a aac", "-f caf -c:a alac"].map(|options| encode(&wav, options));
    crate::hooks::fuzz::run("containers", &seeds, |input| {
        container::strip(input).is_ok()
    });
}

#[test]
fn two_minutes_is_the_limit_however_small_the_file() {
    let silence =
        |seconds: usize| encode(&wav_file(&vec![0.0; 8000 * seconds], 1, 8000), "-f flac");
    assert_eq!(decode(&silence(120), 8000).unwrap().frames(), 960_000);
    assert_eq!(
        decode(&silence(121), 8000).unwrap_err(),
        DecodeError::TooLong
    );
    assert_eq!(
        decode(&silence(900), 8000).unwrap_err(),
        DecodeError::TooLong
    );
}

#[test]
fn a_wav_written_to_a_pipe_is_whole_and_one_that_claims_too_much_is_cut_short() {
    let mut file = wav_file(&[0.25; 100], 1, RATE);
    // The size comes just before the 100 samples, and each has four bytes.
    let size_at = file.len() - 404;
    file[size_at..][..4].copy_from_slice(&u32::MAX.to_le_bytes());
    let outcome = |file: &[u8]| {
        decode(file, RATE).map(|sound| (sound.stereo()[0].to_vec(), sound.is_cut_short))
    };
    assert_eq!(outcome(&file), Ok((vec![0.25; 100], false)));
    file[size_at..][..4].copy_from_slice(&4_000_000_000_u32.to_le_bytes());
    assert_eq!(outcome(&file), Ok((vec![0.25; 100], true)));
}

#[test]
fn a_hole_in_the_middle_of_a_checksummed_file_is_reported() {
    for options in [
        "-f flac",
        "-f ogg -c:a vorbis -strict experimental -af pan=stereo|c0=c0|c1=c0 -page_duration 50000",
    ] {
        let mut file = encode(&wav_file(&chirp(), 1, RATE), options);
        let middle = file.len() * 3 / 4;
        file[middle..middle + 40].fill(0x55);
        assert!(
            matches!(decode(&file, RATE), Err(DecodeError::Damaged(_))),
            "{options}"
        );
    }
}
