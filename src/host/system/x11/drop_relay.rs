//! Lets drops reach an editor that is embedded in a host's window.
//!
//! A drag speaks only to the top-level window, and hosts do not hand it down. So that window is given
//! a proxy, which passes the messages on to the editor and the answers back.

use std::cell::Cell;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{AtomEnum, ClientMessageEvent, ConnectionExt, Window};

use super::server::{Result, Server, XDND_VERSION};

pub struct DropRelay {
    server: Arc<Server>,
    editor: Window,
    /// The host's window that has our proxy.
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
            .spawn(move || {
                let mut drag = (0, 0);
                while let Ok(event) = shared.connection.wait_for_event() {
                    match event {
                        Event::ClientMessage(message)
                            if message.type_ == u32::from(AtomEnum::NONE) =>
                        {
                            break;
                        }
                        Event::ClientMessage(message) => {
                            _ = pass(&shared, editor, &message, &mut drag)
                        }
                        _ => {}
                    }
                }
            })?;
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

    /// Claims the top-level window if it is mostly the editor. One that shows a host's tracks too is left alone.
    pub fn follow_window(&self) -> Result<()> {
        let (server, mut top) = (&self.server, self.editor);
        loop {
            let parent = server.connection.query_tree(top)?.reply()?.parent;
            if parent == server.root || !server.property(top, server.atoms.WM_STATE)?.is_empty() {
                break;
            }
            top = parent;
        }
        let area = |window| -> Result<u32> {
            let size = server.connection.get_geometry(window)?.reply()?;
            Ok(u32::from(size.width) * u32::from(size.height))
        };
        let wanted = (top != self.editor && area(self.editor)? > area(top)? / 3 * 2).then_some(top);
        if wanted != self.claimed.get() {
            self.let_go();
            if let Some(top) = wanted.filter(|&top| {
                server
                    .property(top, server.atoms.XdndProxy)
                    .is_ok_and(|proxy| proxy.is_empty())
            }) {
                server.set_property(
                    top,
                    server.atoms.XdndProxy,
                    AtomEnum::WINDOW,
                    &[server.own],
                )?;
                self.claimed.set(wanted);
            }
        }
        Ok(())
    }

    fn let_go(&self) {
        let (connection, proxy) = (&self.server.connection, self.server.atoms.XdndProxy);
        _ = self.claimed.take().map(|top| {
            connection
                .delete_property(top, proxy)
                .map(|cookie| cookie.check())
        });
    }
}

/// Waits for the thread, as the host may unload our code once the window is gone.
impl Drop for DropRelay {
    fn drop(&mut self) {
        self.let_go();
        _ = self.server.send(
            self.server.own,
            self.server.own,
            AtomEnum::NONE.into(),
            [0; 5],
        );
        _ = self.thread.take().map(JoinHandle::join);
    }
}

/// `drag` is the source of the one under way, and the window that it thinks it speaks to.
fn pass(
    server: &Server,
    editor: Window,
    message: &ClientMessageEvent,
    drag: &mut (Window, Window),
) -> Result<()> {
    let (atoms, mut data) = (&server.atoms, message.data.as_data32());
    if [atoms.XdndStatus, atoms.XdndFinished].contains(&message.type_) {
        data[0] = drag.1;
        return server.send(drag.0, drag.0, message.type_, data);
    }
    if message.type_ == atoms.XdndEnter {
        *drag = (data[0], message.window);
        server.set_property(
            server.own,
            atoms.XdndTypeList,
            AtomEnum::ATOM,
            &server.property(data[0], atoms.XdndTypeList)?,
        )?;
    }
    data[0] = server.own;
    server.send(editor, editor, message.type_, data)
}
