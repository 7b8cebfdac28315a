//! The shader programs, and every call that draws.

#![allow(unsafe_code, reason = "three-d has no safe way to draw points")]

use super::buffers::{
    DEPTH_SPAN, PaneBuffers, SurfaceBuffers, Target, sized_texture, texture_size,
};
use crate::error::invalid;
use crate::render::camera::NEAR_LIMIT;
use crate::render::look::{self, DepthCue, Lighting};
use crate::render::{Look, Projector};
use crate::skin::Skin;
use crate::view::{LIGHTNESS_OF_CHANNELS, MIDDLE_LIGHTNESS, PART_WITH_ISOLINES, Pane, channels};
use crate::words::shortened;
use crate::{Error, Result};
use std::convert::Infallible;
use std::ops::Range;
use std::sync::Arc;
use three_d::context::{self as gl, HasContext};
use three_d::core::{
    Blend, BlendEquationType, BlendMultiplierType, ClearState, Context, CoreError, Cull, DepthTest,
    ElementBuffer, Mat3, Program, RenderStates, RenderTarget, Texture2D, Vec2, Vec3, VertexBuffer,
    Viewport, WriteMask, vec2,
};

/// In characters.
const LONGEST_DRIVER_MESSAGE: usize = 200;
/// In pixels. Tiles of a large point reach this far over each other, so that no seam shows.
const TILE_OVERLAP: f32 = 1.0;
/// Perspective enlarges no point of the cloud's bulk by more.
const MOST_GROWTH: f32 = 1.25;
const MOST_TILES_A_SIDE: f32 = 16.0;
/// Apple's limit, and the least in use.
const SMALLEST_SPRITE_LIMIT: f32 = 64.0;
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
    /// The width of the largest point that the driver draws, in pixels.
    largest_sprite: f32,
    /// No graphics card does the drawing.
    pub(super) is_software: bool,
}

/// What to draw of a pane's points or triangles.
pub(super) enum Part {
    /// The first so many points of the mixed order, or all of the draft's triangles.
    Draft(usize),
    Stretch(Range<usize>),
}

impl Part {
    fn starts_picture(&self) -> bool {
        !matches!(self, Self::Stretch(range) if range.start > 0)
    }
}

/// A pane, and how it is seen.
#[derive(Clone, Copy)]
pub(super) struct Shot<'a> {
    pub(super) buffers: &'a PaneBuffers,
    /// `None` where the pane is drawn as points.
    pub(super) skin: Option<&'a Skin>,
    /// In samples.
    pub(super) projector: Projector,
    pub(super) look: Look,
}

impl Shot<'_> {
    pub(super) fn pane(&self) -> &Pane {
        &self.buffers.pane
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
            largest_sprite: largest_sprite(&context),
            is_software: is_software(&context),
            context,
        })
    }

    /// Draws a part of a pane into `target`, over the parts before it.
    pub(super) fn draw(&self, shot: &Shot<'_>, part: Part, target: &Target) {
        let target = RenderTarget::new(
            target.colour.as_color_target(None),
            target.depth.as_depth_target(),
        );
        if part.starts_picture() {
            target.clear(ClearState::color_and_depth(0.0, 0.0, 0.0, 0.0, 1.0));
        }
        let viewport = target.viewport();
        let mixed_order = &shot.buffers.mixed_order;
        let Ok(_) = target.write::<Infallible>(|| {
            match (shot.skin, &shot.buffers.surface) {
                (None, _) => self.draw_points(shot, mixed_order, &part, viewport),
                (Some(_), Some(surface)) => self.draw_surface(shot, surface, &part, viewport),
                (Some(_), None) => {}
            }
            Ok(())
        });
    }

    /// A draft is taken from the start of `order`.
    fn draw_points(
        &self,
        shot: &Shot<'_>,
        order: &ElementBuffer<u32>,
        part: &Part,
        viewport: Viewport,
    ) {
        let context = &self.context;
        let program = &self.points;
        use_shot(program, shot);
        let instances = self.use_point_size(shot);
        use_lighting(program, shot.look.point_lighting());
        program.use_vertex_attribute("position", &shot.buffers.positions);
        program.use_vertex_attribute("shade", &shot.buffers.shades);
        // SAFETY: a draft is no longer than `order`, and that and a range hold only points, for
        // each of which the buffers that were just bound have an entry.
        program.draw_elements_with(RenderStates::default(), viewport, order, || unsafe {
            if !context.version().is_embedded {
                context.enable(gl::PROGRAM_POINT_SIZE);
            }
            match part {
                Part::Draft(count) => {
                    let count = *count as i32;
                    context.draw_elements_instanced(
                        gl::POINTS,
                        count,
                        gl::UNSIGNED_INT,
                        0,
                        instances,
                    );
                }
                Part::Stretch(range) => {
                    let [first, count] = [range.start as i32, range.len() as i32];
                    context.draw_arrays_instanced(gl::POINTS, first, count, instances);
                }
            }
        });
    }

    /// Returns how many sprites each point takes.
    fn use_point_size(&self, shot: &Shot<'_>) -> i32 {
        let radius = shot.look.radius_in_pixels(shot.pane(), &shot.projector);
        let tile_radius = self.largest_sprite / 2.0 - TILE_OVERLAP;
        let tiles = (radius * MOST_GROWTH / tile_radius)
            .ceil()
            .clamp(1.0, MOST_TILES_A_SIDE);
        let clip_from_pixels = Vec2::from((2.0 / shot.projector.size).to_array());
        let program = &self.points;
        program.use_uniform("radius", radius);
        program.use_uniform("tiles", tiles as i32);
        program.use_uniform("largest_radius", tiles * tile_radius);
        program.use_uniform("clip_from_pixels", clip_from_pixels);
        (tiles * tiles) as i32
    }

    /// The loose points come with the first part.
    fn draw_surface(
        &self,
        shot: &Shot<'_>,
        surface: &SurfaceBuffers,
        part: &Part,
        viewport: Viewport,
    ) {
        let program = &self.surface;
        let skin = &surface.skin;
        use_shot(program, shot);
        use_isolines(program, shot);
        use_lighting(program, shot.look.surface_lighting());
        program.use_vertex_attribute("position", &skin.positions);
        program.use_vertex_attribute("normal", &skin.normals);
        program.use_vertex_attribute("openness", &skin.openness);
        program.use_vertex_attribute("tint", &surface.tints);
        let states = RenderStates::default();
        if let Part::Stretch(range) = part {
            // three-d hands the start to OpenGL as it is, which counts it in bytes.
            let start = (range.start * size_of::<[u32; 3]>()) as u32;
            let corners = 3 * range.len() as u32;
            program.draw_subset_of_elements(states, viewport, &skin.triangles, start, corners);
        } else {
            program.draw_elements(states, viewport, &skin.draft_triangles);
        }
        let loose = skin.loose.count() as usize;
        if part.starts_picture() && loose > 0 {
            self.draw_points(shot, &skin.loose, &Part::Draft(loose), viewport);
        }
    }

    /// Lights `source` by its depths and averages its samples, so many a pixel side, into `shown`.
    pub(super) fn resolve(
        &self,
        shot: &Shot<'_>,
        source: &Target,
        samples: u32,
        shown: &mut Option<Texture2D>,
    ) {
        let [width, height] = texture_size(&source.colour).map(|side| side / samples);
        let shown = sized_texture(shown, &self.context, [width, height]);
        let cue = shot.look.depth_cue(shot.pane(), &shot.projector);
        let outline_contrast = match cue {
            DepthCue::Outline(_) => look::OUTLINE_CONTRAST,
            DepthCue::EyeDome(_) | DepthCue::None => 0.0,
        };
        let program = &self.resolve;
        let Ok(_) = shown.as_color_target(None).write::<Infallible>(|| {
            program.use_texture("colours", &source.colour);
            program.use_depth_texture("depths", &source.depth);
            program.use_uniform("samples", samples as i32);
            program.use_uniform("reach", cue.reach() as i32);
            program.use_uniform("scale", shot.projector.scale);
            program.use_uniform("outline_contrast", outline_contrast);
            let viewport = Viewport::new_at_origo(width, height);
            self.cover_with(program, Blend::Disabled, viewport);
            Ok(())
        });
    }

    /// Lays `picture` over whatever framebuffer is bound, at these pixels from the bottom left.
    pub(super) fn copy(&self, picture: &Texture2D, [x, y]: [i32; 2], [width, height]: [u32; 2]) {
        let viewport = Viewport {
            x,
            y,
            width,
            height,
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

fn is_software(context: &Context) -> bool {
    const NAMES: [&str; 5] = [
        "llvmpipe",
        "softpipe",
        "SwiftShader",
        "Software",
        "Basic Render",
    ];
    // SAFETY: the parameter is a text, and the context is current while programs are made.
    let renderer = unsafe { context.get_parameter_string(gl::RENDERER) };
    NAMES.iter().any(|name| renderer.contains(name))
}

fn largest_sprite(context: &Context) -> f32 {
    let name = match context.version().is_embedded {
        true => gl::ALIASED_POINT_SIZE_RANGE,
        false => gl::POINT_SIZE_RANGE,
    };
    let mut range = [0.0; 2];
    // SAFETY: either parameter is two numbers, and the context is current while programs are made.
    unsafe { context.get_parameter_f32_slice(name, &mut range) };
    range[1].max(SMALLEST_SPRITE_LIMIT)
}

/// Gives `program` the inputs that points and surfaces share.
fn use_shot(program: &Program, shot: &Shot<'_>) {
    let projector = &shot.projector;
    let view_from_world = Mat3::from(projector.view_from_world.to_cols_array_2d());
    let middle_on_plane = Vec2::from(projector.middle_on_plane.to_array());
    let clip_from_plane = Vec2::from((2.0 * projector.scale / projector.size).to_array());
    let pending = Vec3::from(channels(shot.look.pending).to_array());
    program.use_uniform("view_from_world", view_from_world);
    program.use_uniform("convergence", projector.convergence);
    program.use_uniform("middle_on_plane", middle_on_plane);
    program.use_uniform("clip_from_plane", clip_from_plane);
    program.use_uniform("reveal", shot.look.reveal);
    program.use_uniform("pending", pending);
    program.use_texture("palette", &shot.buffers.palette);
}

fn use_isolines(program: &Program, shot: &Shot<'_>) {
    let levels = match shot.pane().contours() {
        Some(contours) => vec2(contours.first_level, contours.levels_per_shade),
        None => vec2(0.0, 0.0),
    };
    let width = look::ISOLINE_WIDTH * shot.projector.magnification;
    program.use_uniform("levels", levels);
    program.use_uniform("isoline_width", width);
}

fn use_lighting(program: &Program, lighting: Lighting) {
    program.use_uniform("relief", lighting.relief);
    program.use_uniform("gloss", lighting.gloss);
    program.use_uniform("shadow", lighting.shadow);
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
    let mut source = String::new();
    for (name, [x, y, z]) in [
        ("LIGHT_IN_VIEW", look::LIGHT_IN_VIEW),
        ("GLINT_IN_VIEW", look::GLINT_IN_VIEW),
        ("LIGHTNESS_OF_CHANNELS", LIGHTNESS_OF_CHANNELS),
    ] {
        source += &format!("const vec3 {name} = vec3({x:?}, {y:?}, {z:?});\n");
    }
    for (name, value) in [
        ("NEAR_LIMIT", NEAR_LIMIT),
        ("TILE_OVERLAP", TILE_OVERLAP),
        ("DEPTH_SPAN", DEPTH_SPAN),
        ("OWN_COLOUR_LEAD", look::OWN_COLOUR_LEAD),
        ("NEUTRAL_FACING", look::NEUTRAL_FACING),
        ("EYE_DOME_STRENGTH", look::EYE_DOME_STRENGTH),
        ("EYE_DOME_STEEPEST", look::EYE_DOME_STEEPEST),
        ("OUTLINE_BEND", look::OUTLINE_BEND),
        ("FIRST_ISOLINE", PART_WITH_ISOLINES.start),
        ("LAST_ISOLINE", PART_WITH_ISOLINES.end),
        ("CLOSEST_ISOLINES", look::CLOSEST_ISOLINES),
        ("MIDDLE_LIGHTNESS", MIDDLE_LIGHTNESS),
        ("ISOLINE_CONTRAST", look::ISOLINE_CONTRAST),
    ] {
        source += &format!("const float {name} = {value:?};\n");
    }
    source
}

fn unsupported(error: CoreError) -> Error {
    let reason = shortened(&error.to_string(), LONGEST_DRIVER_MESSAGE);
    invalid!("OpenGL 3.3 is needed to draw clouds ({reason})")
}
