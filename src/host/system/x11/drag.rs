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
/// For the other program to answer, and then to fetch the file's name.
const PATIENCE: Duration = Duration::from_secs(10);
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_');

pub struct Drag {
    abandoned: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Drag {
    pub fn start(file: &Path) -> Result<Self> {
        let (server, abandoned) = (Server::connect()?, Arc::<AtomicBool>::default());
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
            answer: Some(false),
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
        _ = self.thread.take().map(JoinHandle::join);
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Target {
    window: Window,
    /// The window itself, if it has none.
    proxy: Window,
    version: u32,
}

struct Source {
    server: Server,
    uri: String,
    target: Option<Target>,
    /// Where the target was last told that the pointer is.
    place: u32,
    /// Whether it would take the file there. `None` until it says.
    answer: Option<bool>,
    abandoned: Arc<AtomicBool>,
}

impl Source {
    fn run(&mut self) -> Result<()> {
        let atoms = self.server.atoms;
        while !self.listen()? {
            let pointer = self
                .server
                .connection
                .query_pointer(self.server.root)?
                .reply()?;
            // A window may vanish while it is looked at.
            let target = self.target_under(pointer.child).unwrap_or(None);
            if target != self.target {
                self.tell(atoms.XdndLeave, [0; 4]);
                (self.target, self.place, self.answer) = (target, u32::MAX, Some(false));
                self.tell(
                    atoms.XdndEnter,
                    [
                        target.map_or(0, |target| target.version << 24),
                        atoms.URI_LIST,
                        NONE,
                        NONE,
                    ],
                );
            }
            let place = u32::from(pointer.root_x as u16) << 16 | u32::from(pointer.root_y as u16);
            if target.is_some() && self.answer.is_some() && place != self.place {
                self.tell(
                    atoms.XdndPosition,
                    [0, place, CURRENT_TIME, atoms.XdndActionCopy],
                );
                (self.place, self.answer) = (place, None);
            }
            if !pointer.mask.contains(KeyButMask::BUTTON1) {
                let deadline = Instant::now() + PATIENCE;
                while self.answer.is_none() && Instant::now() < deadline && !self.listen()? {}
                if self.answer == Some(true) {
                    self.tell(atoms.XdndDrop, [0, CURRENT_TIME, 0, 0]);
                    while Instant::now() < deadline && !self.listen()? {}
                    return Ok(());
                }
                break;
            }
        }
        self.tell(atoms.XdndLeave, [0; 4]);
        Ok(())
    }

    /// The outermost window under the pointer that takes drops.
    fn target_under(&self, mut window: Window) -> Result<Option<Target>> {
        let (server, atoms) = (&self.server, &self.server.atoms);
        while window != NONE {
            let proxy = server
                .property(window, atoms.XdndProxy)?
                .first()
                .copied()
                .unwrap_or(window);
            if let Some(&version) = server.property(proxy, atoms.XdndAware)?.first() {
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

    fn tell(&self, kind: u32, [a, b, c, d]: [u32; 4]) {
        _ = self.target.map(|target| {
            self.server.send(
                target.proxy,
                target.window,
                kind,
                [self.server.own, a, b, c, d],
            )
        });
    }

    /// Waits a moment and answers what has come. True once the drag is over.
    fn listen(&mut self) -> Result<bool> {
        thread::sleep(POLL);
        while let Some(event) = self.server.connection.poll_for_event()? {
            match event {
                Event::ClientMessage(message)
                    if self
                        .target
                        .is_some_and(|target| target.window == message.data.as_data32()[0]) =>
                {
                    if message.type_ == self.server.atoms.XdndFinished {
                        return Ok(true);
                    }
                    self.answer = Some(message.data.as_data32()[1] & 1 == 1);
                }
                Event::SelectionRequest(request) => _ = self.hand_over(&request),
                _ => {}
            }
        }
        Ok(self.abandoned.load(Ordering::Relaxed))
    }

    fn hand_over(&self, request: &SelectionRequestEvent) -> Result<()> {
        let (
            server,
            SelectionRequestEvent {
                time,
                requestor,
                selection,
                target,
                mut property,
                ..
            },
        ) = (&self.server, *request);
        if target == server.atoms.URI_LIST {
            server.connection.change_property8(
                PropMode::REPLACE,
                requestor,
                property,
                target,
                self.uri.as_bytes(),
            )?;
        } else if target == server.atoms.TARGETS {
            server.set_property(
                requestor,
                property,
                AtomEnum::ATOM,
                &[server.atoms.URI_LIST],
            )?;
        } else {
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
