//! Drives the editor as a user would, against a host that records what it is told.

mod bars;
mod controls;
mod dragging;
mod files;
mod fitting;
mod flows;
mod header;
mod lost_work;
mod manual;
mod maps;
mod mixer;
mod offers;
mod perform;
mod pictures;
mod playing;
mod random;
mod recorder;
mod rig;
mod scenes;
mod shelves;
mod song;
mod steps;
mod sweeps;
mod takes;
mod tunes;
