//! Drags a file to another program by XDND. The editor's window holds the pointer, so it is polled.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    AtomEnum, ConnectionExt, EventMask, KeyButMask, PropMode, SELECTION_NOTIFY_EVENT,
    SelectionNotifyEvent, SelectionRequestEvent, Window,
};
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use super::server::{Result, Server, XDND_VERSION};

const POLL: Duration = Duration::from_millis(10);
/// We wait this long for the other program to answer, and then for it to fetch the file's name.
const PATIENCE: Duration = Duration::from_secs(10);
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_');

/// No message has put the pointer here, so the next place always counts as new.
const NOWHERE: u32 = u32::MAX;
/// A target sets this bit in the flags of an `XdndStatus` if it would take the file.
const WOULD_ACCEPT: u32 = 1;
/// The version is the top byte of an `XdndEnter`'s flags.
const VERSION_SHIFT: u32 = 24;

pub struct Drag {
    abandoned: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Drag {
    pub fn start(file: &Path) -> Result<Self> {
        let server = Server::connect()?;
        let abandoned = Arc::<AtomicBool>::default();
        server.connection.set_selection_owner(
            server.own,
            server.atoms.XdndSelection,
            CURRENT_TIME,
        )?;
        let uri = format!(
            "file://{}\r\n",
            percent_encode(file.as_os_str().as_bytes(), ESCAPED)
        );
        let mut source = Source {
            server,
            uri,
            target: None,
            place: 0,
            answer: Answer::Refuses,
            abandoned: abandoned.clone(),
        };
        let thread = thread::Builder::new()
            .name("Descent drag".into())
            .spawn(move || _ = source.run())?;
        Ok(Self {
            abandoned,
            thread: Some(thread),
        })
    }
}

impl Drop for Drag {
    fn drop(&mut self) {
        self.abandoned.store(true, Ordering::Relaxed);
        if let Some(thread) = self.thread.take() {
            _ = thread.join();
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Target {
    window: Window,
    /// A window that has no proxy is its own.
    proxy: Window,
    version: u32,
}

/// The answer says whether the target would take the file where the pointer is.
#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Awaited,
    Accepts,
    Refuses,
}

#[derive(PartialEq)]
enum Progress {
    GoesOn,
    Over,
}

struct Source {
    server: Server,
    uri: String,
    target: Option<Target>,
    /// The target was last told that the pointer is here.
    place: u32,
    answer: Answer,
    abandoned: Arc<AtomicBool>,
}

impl Source {
    fn run(&mut self) -> Result<()> {
        while self.listen()? == Progress::GoesOn {
            let server = &self.server;
            let pointer = server.connection.query_pointer(server.root)?.reply()?;
            // A window may vanish while it is looked at.
            let target = self.target_under(pointer.child).unwrap_or(None);
            if target != self.target {
                self.leave();
                self.enter(target);
            }
            self.move_to(pointer.root_x, pointer.root_y);
            if !pointer.mask.contains(KeyButMask::BUTTON1) {
                return self.release();
            }
        }
        self.leave();
        Ok(())
    }

    fn enter(&mut self, target: Option<Target>) {
        self.target = target;
        self.place = NOWHERE;
        self.answer = Answer::Refuses;
        if let Some(target) = target {
            let atoms = &self.server.atoms;
            let flags = target.version << VERSION_SHIFT;
            self.tell(atoms.XdndEnter, [flags, atoms.URI_LIST, NONE, NONE]);
        }
    }

    fn leave(&self) {
        self.tell(self.server.atoms.XdndLeave, [0; 4]);
    }

    /// The target hears of a new place only once it has answered for the last.
    fn move_to(&mut self, x: i16, y: i16) {
        let place = u32::from(x as u16) << u16::BITS | u32::from(y as u16);
        if self.target.is_some() && self.answer != Answer::Awaited && place != self.place {
            let atoms = &self.server.atoms;
            self.tell(
                atoms.XdndPosition,
                [0, place, CURRENT_TIME, atoms.XdndActionCopy],
            );
            self.place = place;
            self.answer = Answer::Awaited;
        }
    }

    /// Drops the file if the target will have it, and stays to hand it over.
    fn release(&mut self) -> Result<()> {
        let deadline = Instant::now() + PATIENCE;
        while self.answer == Answer::Awaited && Instant::now() < deadline {
            if self.listen()? == Progress::Over {
                break;
            }
        }
        if self.answer != Answer::Accepts {
            self.leave();
            return Ok(());
        }
        self.tell(self.server.atoms.XdndDrop, [0, CURRENT_TIME, 0, 0]);
        while Instant::now() < deadline {
            if self.listen()? == Progress::Over {
                break;
            }
        }
        Ok(())
    }

    /// Finds the outermost window under the pointer that takes drops.
    fn target_under(&self, mut window: Window) -> Result<Option<Target>> {
        let server = &self.server;
        while window != NONE {
            let proxies = server.property(window, server.atoms.XdndProxy)?;
            let proxy = proxies.first().copied().unwrap_or(window);
            if let Some(&version) = server.property(proxy, server.atoms.XdndAware)?.first() {
                return Ok(Some(Target {
                    window,
                    proxy,
                    version: version.min(XDND_VERSION),
                }));
            }
            window = server.connection.query_pointer(window)?.reply()?.child;
        }
        Ok(None)
    }

    /// Sends the target a message, whose first word is always our window.
    fn tell(&self, kind: u32, [a, b, c, d]: [u32; 4]) {
        if let Some(target) = self.target {
            let data = [self.server.own, a, b, c, d];
            _ = self.server.send(target.proxy, target.window, kind, data);
        }
    }

    /// Waits a moment and answers what has come.
    fn listen(&mut self) -> Result<Progress> {
        thread::sleep(POLL);
        while let Some(event) = self.server.connection.poll_for_event()? {
            match event {
                Event::ClientMessage(message) => {
                    let [sender, flags, ..] = message.data.as_data32();
                    if self.target.is_none_or(|target| target.window != sender) {
                        continue;
                    }
                    if message.type_ == self.server.atoms.XdndFinished {
                        return Ok(Progress::Over);
                    }
                    self.answer = if flags & WOULD_ACCEPT != 0 {
                        Answer::Accepts
                    } else {
                        Answer::Refuses
                    };
                }
                Event::SelectionRequest(request) => _ = self.hand_over(&request),
                _ => {}
            }
        }
        if self.abandoned.load(Ordering::Relaxed) {
            Ok(Progress::Over)
        } else {
            Ok(Progress::GoesOn)
        }
    }

    fn hand_over(&self, request: &SelectionRequestEvent) -> Result<()> {
        let server = &self.server;
        let SelectionRequestEvent {
            time,
            requestor,
            selection,
            target,
            mut property,
            ..
        } = *request;
        if target == server.atoms.URI_LIST {
            server.connection.change_property8(
                PropMode::REPLACE,
                requestor,
                property,
                target,
                self.uri.as_bytes(),
            )?;
        } else if target == server.atoms.TARGETS {
            let offered = [server.atoms.URI_LIST];
            server.set_property(requestor, property, AtomEnum::ATOM, &offered)?;
        } else {
            // This is how a request is refused.
            property = NONE;
        }
        let done = SelectionNotifyEvent {
            response_type: SELECTION_NOTIFY_EVENT,
            sequence: 0,
            time,
            requestor,
            selection,
            target,
            property,
        };
        Ok(server
            .connection
            .send_event(false, requestor, EventMask::NO_EVENT, done)?
            .check()?)
    }
}
