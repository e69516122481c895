//! Paints egui's shapes with OpenGL.

use std::sync::Arc;

use baseview::HandlerError;
use baseview::gl::GlContext;
use egui::{Context, FullOutput};
use egui_glow::{Painter, glow};

const OPAQUE_BLACK: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

pub struct Canvas {
    gl: GlContext,
    painter: Painter,
}

impl Canvas {
    pub fn new(gl: Option<GlContext>) -> Result<Self, HandlerError> {
        let gl = gl.ok_or_else(|| HandlerError::from_boxed("there is no OpenGL".into()))?;
        let painter = while_current(&gl, || {
            // SAFETY: the context is current, and the addresses are its own.
            let functions = unsafe {
                glow::Context::from_loader_function_cstr(|name| gl.get_proc_address(name))
            };
            let dithers = true;
            Painter::new(Arc::new(functions), "", None, dithers)
        })??;
        Ok(Self { gl, painter })
    }

    pub fn max_texture_side(&self) -> usize {
        self.painter.max_texture_side()
    }

    pub fn paint(
        &mut self,
        ctx: &Context,
        output: &mut FullOutput,
        pixels: [u32; 2],
    ) -> Result<(), HandlerError> {
        let scale = output.pixels_per_point;
        let meshes = ctx.tessellate(std::mem::take(&mut output.shapes), scale);
        while_current(&self.gl, || {
            self.painter.clear(pixels, OPAQUE_BLACK);
            self.painter.paint_and_update_textures(
                pixels,
                scale,
                &meshes,
                &mut output.textures_delta,
            );
            self.gl.swap_buffers()
        })??;
        Ok(())
    }
}

impl Drop for Canvas {
    fn drop(&mut self) {
        // Without our context, this would delete objects of whichever one the host has current.
        _ = while_current(&self.gl, || self.painter.destroy());
    }
}

fn while_current<T>(gl: &GlContext, work: impl FnOnce() -> T) -> Result<T, baseview::Error> {
    // SAFETY: a context cannot leave its window's thread, and is given up again before we return.
    unsafe {
        gl.make_current()?;
        let result = work();
        gl.make_not_current()?;
        Ok(result)
    }
}
