//! Keeps an X11 window from staying blank for ever.
//!
//! The windowing library paces its frames by Present events, and subscribes to them only once the
//! window is mapped. If a repaint is asked for before that, as it is whenever the song is playing,
//! the answer is lost and no frame is ever drawn. Told early that it is mapped, it subscribes in
//! time.

use std::error::Error;

use x11rb::protocol::xproto::{ConnectionExt, EventMask, MAP_NOTIFY_EVENT, MapNotifyEvent};

/// Call this before the window's event loop starts.
pub fn announce_mapped(window: u32) -> Result<(), Box<dyn Error>> {
    let event = MapNotifyEvent {
        response_type: MAP_NOTIFY_EVENT,
        sequence: 0,
        event: window,
        window,
        override_redirect: false,
    };
    let (connection, _screen) = x11rb::connect(None)?;
    // With no mask, the event goes only to the client that made the window.
    connection
        .send_event(false, window, EventMask::NO_EVENT, event)?
        .check()?;
    Ok(())
}
