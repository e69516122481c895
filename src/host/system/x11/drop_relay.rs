//! Lets drops reach an editor that is embedded in a host's window.
//!
//! A drag speaks only to the top-level window, and hosts do not hand it down. So that window is
//! given a proxy, which passes the messages on to the editor and the answers back.

use std::cell::Cell;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{AtomEnum, ClientMessageEvent, ConnectionExt, Window};

use super::server::{Result, Server, XDND_VERSION};

/// We send ourselves this kind of message to end the relay's thread.
const STOP: AtomEnum = AtomEnum::NONE;

pub struct DropRelay {
    server: Arc<Server>,
    editor: Window,
    /// This window of the host has our proxy.
    claimed: Cell<Option<Window>>,
    thread: Option<JoinHandle<()>>,
}

impl DropRelay {
    pub fn start(editor: Window) -> Result<Self> {
        let server = Arc::new(Server::connect()?);
        server.set_property(
            server.own,
            server.atoms.XdndProxy,
            AtomEnum::WINDOW,
            &[server.own],
        )?;
        server.set_property(
            server.own,
            server.atoms.XdndAware,
            AtomEnum::ATOM,
            &[XDND_VERSION],
        )?;
        let shared = server.clone();
        let thread = thread::Builder::new()
            .name("Descent drops".into())
            .spawn(move || relay_until_stopped(&shared, editor))?;
        Ok(Self {
            server,
            editor,
            claimed: Cell::new(None),
            thread: Some(thread),
        })
    }

    pub fn server(&self) -> &Server {
        &self.server
    }

    /// Claims the top-level window if it is mostly the editor. One that shows a host's tracks too
    /// is left alone.
    pub fn follow_window(&self) -> Result<()> {
        let top = self.top_level_window()?;
        let is_mostly_editor =
            top != self.editor && self.area(self.editor)? > self.area(top)? / 3 * 2;
        if !is_mostly_editor {
            self.let_go();
        } else if self.claimed.get() != Some(top) {
            self.let_go();
            self.claim(top)?;
        }
        Ok(())
    }

    /// Finds the host's own window, inside any frame that the window manager has put round it.
    fn top_level_window(&self) -> Result<Window> {
        let server = &self.server;
        let mut window = self.editor;
        loop {
            let parent = server.connection.query_tree(window)?.reply()?.parent;
            if parent == server.root {
                return Ok(window);
            }
            let is_managed = !server.property(window, server.atoms.WM_STATE)?.is_empty();
            if is_managed {
                return Ok(window);
            }
            window = parent;
        }
    }

    fn area(&self, window: Window) -> Result<u32> {
        let size = self.server.connection.get_geometry(window)?.reply()?;
        Ok(u32::from(size.width) * u32::from(size.height))
    }

    /// Does nothing if the window has a proxy already.
    fn claim(&self, top: Window) -> Result<()> {
        let server = &self.server;
        let proxy = server.property(top, server.atoms.XdndProxy);
        if proxy.is_ok_and(|proxy| proxy.is_empty()) {
            server.set_property(top, server.atoms.XdndProxy, AtomEnum::WINDOW, &[server.own])?;
            self.claimed.set(Some(top));
        }
        Ok(())
    }

    fn let_go(&self) {
        let server = &self.server;
        if let Some(top) = self.claimed.take()
            && let Ok(request) = server
                .connection
                .delete_property(top, server.atoms.XdndProxy)
        {
            _ = request.check();
        }
    }
}

/// Waits for the thread, as the host may unload our code once the window is gone.
impl Drop for DropRelay {
    fn drop(&mut self) {
        self.let_go();
        let own = self.server.own;
        _ = self.server.send(own, own, STOP.into(), [0; 5]);
        if let Some(thread) = self.thread.take() {
            _ = thread.join();
        }
    }
}

/// Remembers the two ends of the drag that is under way.
#[derive(Default)]
struct IncomingDrag {
    source: Window,
    /// The source thinks that it speaks to this window.
    addressee: Window,
}

fn relay_until_stopped(server: &Server, editor: Window) {
    let mut drag = IncomingDrag::default();
    while let Ok(event) = server.connection.wait_for_event() {
        if let Event::ClientMessage(message) = event {
            if message.type_ == u32::from(STOP) {
                break;
            }
            _ = pass(server, editor, &message, &mut drag);
        }
    }
}

/// Sends an answer back to the drag's source, and anything else on to the editor.
fn pass(
    server: &Server,
    editor: Window,
    message: &ClientMessageEvent,
    drag: &mut IncomingDrag,
) -> Result<()> {
    /// This word of a message says whom it is from.
    const SENDER: usize = 0;

    let atoms = &server.atoms;
    let mut data = message.data.as_data32();
    let is_answer = [atoms.XdndStatus, atoms.XdndFinished].contains(&message.type_);
    if is_answer {
        data[SENDER] = drag.addressee;
        return server.send(drag.source, drag.source, message.type_, data);
    }
    if message.type_ == atoms.XdndEnter {
        *drag = IncomingDrag {
            source: data[SENDER],
            addressee: message.window,
        };
        let types = server.property(drag.source, atoms.XdndTypeList)?;
        server.set_property(server.own, atoms.XdndTypeList, AtomEnum::ATOM, &types)?;
    }
    data[SENDER] = server.own;
    server.send(editor, editor, message.type_, data)
}
