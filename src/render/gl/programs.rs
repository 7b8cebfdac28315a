//! The shader programs, and every call that draws.

#![allow(unsafe_code, reason = "three-d has no safe way to draw points")]

use super::buffers::{PaneBuffers, Target, sized_texture, texture_size};
use crate::error::invalid;
use crate::render::camera::NEAR_LIMIT;
use crate::render::look::{
    EYE_DOME_STEEPEST, EYE_DOME_STRENGTH, LIGHT_IN_VIEW, NEUTRAL_FACING, OWN_COLOUR_LEAD,
    POINT_RELIEF, SURFACE_RELIEF,
};
use crate::render::{Look, Projector};
use crate::words::shortened;
use crate::{Error, Result};
use std::convert::Infallible;
use std::ops::Range;
use std::sync::Arc;
use three_d::context::{self as gl, HasContext};
use three_d::core::{
    Blend, BlendEquationType, BlendMultiplierType, ClearState, Context, CoreError, Cull, DepthTest,
    Mat3, Program, RenderStates, RenderTarget, Texture2D, Vec2, Vec3, VertexBuffer, Viewport,
    WriteMask, vec2,
};

/// In characters.
const LONGEST_DRIVER_MESSAGE: usize = 200;
/// Lays premultiplied colours over what is there.
const PREMULTIPLIED_OVER: Blend = Blend::Enabled {
    source_rgb_multiplier: BlendMultiplierType::One,
    source_alpha_multiplier: BlendMultiplierType::One,
    destination_rgb_multiplier: BlendMultiplierType::OneMinusSrcAlpha,
    destination_alpha_multiplier: BlendMultiplierType::OneMinusSrcAlpha,
    rgb_equation: BlendEquationType::Add,
    alpha_equation: BlendEquationType::Add,
};

pub(super) struct Programs {
    pub(super) context: Context,
    points: Program,
    surface: Program,
    resolve: Program,
    copy: Program,
    /// One triangle that covers the viewport.
    cover: VertexBuffer<Vec2>,
}

/// Which of a cloud's points to draw. A surface is always drawn whole.
pub(super) enum Part {
    /// The first so many of the mixed order.
    Sample(usize),
    Points(Range<usize>),
}

impl Part {
    fn starts_picture(&self) -> bool {
        match self {
            Self::Sample(_) => true,
            Self::Points(range) => range.start == 0,
        }
    }
}

impl Programs {
    pub(super) fn new(gl: Arc<gl::Context>) -> Result<Self> {
        let context = Context::from_gl_context(gl).map_err(unsupported)?;
        let corners = [vec2(-1.0, -1.0), vec2(3.0, -1.0), vec2(-1.0, 3.0)];
        Ok(Self {
            points: compile(&context, "POINTS")?,
            surface: compile(&context, "SURFACE")?,
            resolve: compile(&context, "RESOLVE")?,
            copy: compile(&context, "COPY")?,
            cover: VertexBuffer::new_with_data(&context, &corners),
            context,
        })
    }

    /// Draws a part of a pane into `target`, over the parts before it.
    pub(super) fn draw(
        &self,
        buffers: &PaneBuffers,
        target: &Target,
        part: Part,
        projector: &Projector,
        look: &Look,
    ) {
        let target = RenderTarget::new(
            target.colour.as_color_target(None),
            target.depth.as_depth_target(),
        );
        if part.starts_picture() {
            target.clear(ClearState::color_and_depth(0.0, 0.0, 0.0, 0.0, 1.0));
        }
        let viewport = target.viewport();
        let Ok(_) = target.write::<Infallible>(|| {
            if let Some(normals) = &buffers.mesh.normals {
                let program = &self.surface;
                use_pane(program, buffers, projector, look);
                program.use_vertex_attribute("normal", normals);
                program.draw_elements(RenderStates::default(), viewport, &buffers.mesh.elements);
            } else {
                self.draw_points(buffers, viewport, part, projector, look);
            }
            Ok(())
        });
    }

    fn draw_points(
        &self,
        buffers: &PaneBuffers,
        viewport: Viewport,
        part: Part,
        projector: &Projector,
        look: &Look,
    ) {
        let context = &self.context;
        let program = &self.points;
        use_pane(program, buffers, projector, look);
        program.use_uniform("radius", look.radius_in_pixels(projector));
        let states = RenderStates::default();
        // SAFETY: both parts lie within the buffers that were just bound, which hold one entry per
        // point.
        program.draw_elements_with(states, viewport, &buffers.mesh.elements, || unsafe {
            if !context.version().is_embedded {
                context.enable(gl::PROGRAM_POINT_SIZE);
            }
            match part {
                Part::Sample(count) => {
                    context.draw_elements(gl::POINTS, count as i32, gl::UNSIGNED_INT, 0);
                }
                Part::Points(range) => {
                    context.draw_arrays(gl::POINTS, range.start as i32, range.len() as i32);
                }
            }
        });
    }

    /// Lights `source` by its depths and averages its samples, so many a pixel side, into `shown`.
    pub(super) fn resolve(
        &self,
        source: &Target,
        shown: &mut Option<Texture2D>,
        samples: u32,
        projector: &Projector,
        look: &Look,
    ) {
        let [width, height] = texture_size(&source.colour).map(|side| side / samples);
        let shown = sized_texture(shown, &self.context, [width, height]);
        let program = &self.resolve;
        let Ok(_) = shown.as_color_target(None).write::<Infallible>(|| {
            program.use_texture("colours", &source.colour);
            program.use_depth_texture("depths", &source.depth);
            program.use_uniform("samples", samples as i32);
            program.use_uniform("reach", look.eye_dome_reach(projector) as i32);
            program.use_uniform("scale", projector.scale);
            let viewport = Viewport::new_at_origo(width, height);
            self.cover_with(program, Blend::Disabled, viewport);
            Ok(())
        });
    }

    /// Lays `picture` over whatever framebuffer is bound, at these pixels from the bottom left.
    pub(super) fn copy(&self, picture: &Texture2D, [x, y]: [i32; 2]) {
        let viewport = Viewport {
            x,
            y,
            width: picture.width(),
            height: picture.height(),
        };
        self.copy.use_texture("colours", picture);
        self.cover_with(&self.copy, PREMULTIPLIED_OVER, viewport);
    }

    fn cover_with(&self, program: &Program, blend: Blend, viewport: Viewport) {
        let states = RenderStates {
            write_mask: WriteMask::COLOR,
            depth_test: DepthTest::Always,
            blend,
            cull: Cull::None,
        };
        program.use_vertex_attribute("corner", &self.cover);
        program.draw_arrays(states, viewport, 3);
    }

    pub(super) fn wait_until_drawn(&self) {
        // SAFETY: only waits for the context, which is current during a frame.
        unsafe { self.context.finish() };
    }

    pub(super) fn restore_egui_state(&self) {
        // SAFETY: puts back the two pieces of state that egui relies on and does not set.
        unsafe {
            self.context.bind_framebuffer(gl::FRAMEBUFFER, None);
            self.context.disable(gl::SCISSOR_TEST);
        }
    }
}

/// Gives `program` the inputs that points and surfaces share.
fn use_pane(program: &Program, buffers: &PaneBuffers, projector: &Projector, look: &Look) {
    let view_from_world = Mat3::from(projector.view_from_world.to_cols_array_2d());
    let middle_on_plane = Vec2::from(projector.middle_on_plane.to_array());
    let clip_from_plane = Vec2::from((2.0 * projector.scale / projector.size).to_array());
    let pending = Vec3::from(look.pending.map(|channel| f32::from(channel) / 255.0));
    program.use_uniform("view_from_world", view_from_world);
    program.use_uniform("convergence", projector.convergence);
    program.use_uniform("middle_on_plane", middle_on_plane);
    program.use_uniform("clip_from_plane", clip_from_plane);
    program.use_uniform("reveal", look.reveal);
    program.use_uniform("pending", pending);
    program.use_texture("palette", &buffers.palette);
    program.use_vertex_attribute("position", &buffers.mesh.positions);
    program.use_vertex_attribute("shade", &buffers.shades);
}

/// The program that this define chooses in `shaders.glsl`.
fn compile(context: &Context, name: &str) -> Result<Program> {
    let constants = shared_constants();
    let shaders = include_str!("shaders.glsl");
    let source = |stage: &str| format!("#define {name}\n#define {stage}\n{constants}{shaders}");
    Program::from_source(context, &source("VERTEX"), &source("FRAGMENT")).map_err(unsupported)
}

/// The constants of the software renderer, as GLSL.
fn shared_constants() -> String {
    let [x, y, z] = LIGHT_IN_VIEW;
    let mut source = format!("const vec3 LIGHT_IN_VIEW = vec3({x:?}, {y:?}, {z:?});\n");
    for (name, value) in [
        ("NEAR_LIMIT", NEAR_LIMIT),
        ("OWN_COLOUR_LEAD", OWN_COLOUR_LEAD),
        ("POINT_RELIEF", POINT_RELIEF),
        ("SURFACE_RELIEF", SURFACE_RELIEF),
        ("NEUTRAL_FACING", NEUTRAL_FACING),
        ("EYE_DOME_STRENGTH", EYE_DOME_STRENGTH),
        ("EYE_DOME_STEEPEST", EYE_DOME_STEEPEST),
    ] {
        source += &format!("const float {name} = {value:?};\n");
    }
    source
}

fn unsupported(error: CoreError) -> Error {
    let reason = shortened(&error.to_string(), LONGEST_DRIVER_MESSAGE);
    invalid!("OpenGL 3.3 is needed to draw clouds ({reason})")
}
