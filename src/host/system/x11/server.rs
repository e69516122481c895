//! Opens a connection of our own to the X server, with a hidden window to speak XDND from.

use std::error::Error;

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ClientMessageEvent, ConnectionExt, EventMask, PropMode, Window, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

x11rb::atom_manager! {
    pub Atoms: AtomsCookie {
        XdndAware, XdndProxy, XdndSelection, XdndTypeList, XdndActionCopy,
        XdndEnter, XdndPosition, XdndStatus, XdndLeave, XdndDrop, XdndFinished,
        TARGETS, WM_STATE, URI_LIST: b"text/uri-list",
    }
}

pub const XDND_VERSION: u32 = 5;

/// No more than this many words of a property are read.
const PROPERTY_WORDS: u32 = 256;

pub struct Server {
    pub connection: RustConnection,
    pub atoms: Atoms,
    pub root: Window,
    /// This is our hidden window.
    pub own: Window,
}

impl Server {
    pub fn connect() -> Result<Self> {
        let (connection, screen) = x11rb::connect(None)?;
        let root = connection.setup().roots[screen].root;
        let own = connection.generate_id()?;
        connection.create_window(
            0,
            own,
            root,
            0,
            0,
            1,
            1,
            0,
            WindowClass::INPUT_ONLY,
            0,
            &Default::default(),
        )?;
        let atoms = Atoms::new(&connection)?.reply()?;
        Ok(Self {
            connection,
            atoms,
            root,
            own,
        })
    }

    pub fn focus(&self) -> Result<Window> {
        Ok(self.connection.get_input_focus()?.reply()?.focus)
    }

    /// Returns an empty list if the window does not have the property.
    pub fn property(&self, window: Window, name: Atom) -> Result<Vec<u32>> {
        let reply = self
            .connection
            .get_property(false, window, name, AtomEnum::ANY, 0, PROPERTY_WORDS)?
            .reply()?;
        match reply.value32() {
            Some(words) => Ok(words.collect()),
            None => Ok(Vec::new()),
        }
    }

    pub fn set_property(
        &self,
        window: Window,
        name: Atom,
        kind: AtomEnum,
        values: &[u32],
    ) -> Result<()> {
        Ok(self
            .connection
            .change_property32(PropMode::REPLACE, window, name, kind, values)?
            .check()?)
    }

    /// Sends `to` a message about `window`. The two differ when `to` is a proxy.
    pub fn send(&self, to: Window, window: Window, kind: Atom, data: [u32; 5]) -> Result<()> {
        let message = ClientMessageEvent::new(u32::BITS as u8, window, kind, data);
        Ok(self
            .connection
            .send_event(false, to, EventMask::NO_EVENT, message)?
            .check()?)
    }
}
