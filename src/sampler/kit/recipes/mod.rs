//! These recipes make the drums after the classic kit. Saved songs play these sounds, so a released
//! recipe never changes. The peaks are each kit's balance.

pub mod club;
pub mod deep;
pub mod extra;
pub mod hand;
