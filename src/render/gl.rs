//! The window's renderer, on three-d.
//!
//! Each pane keeps its picture in a texture. A change is drawn at once as a *draft*, from as many
//! points as fit in a frame. At rest the whole cloud is drawn behind the scenes, smoothed and a part
//! per frame, and then takes the draft's place. So no frame is long, whatever the cloud and the driver.

#![allow(unsafe_code, reason = "three-d has no safe way to draw points")]

use super::{
    EYE_DOME_STEEPEST, EYE_DOME_STRENGTH, LIGHT, Look, POINT_RELIEF, Projector, SURFACE_RELIEF,
    palette_of,
};
use crate::Result;
use crate::error::invalid;
use crate::view::{Pane, Scale};
use std::convert::Infallible;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};
use three_d::context::{self as gl, HasContext};
use three_d::core::*;

/// For all panes together.
const FRAME_BUDGET: Duration = Duration::from_millis(18);
const REST_BEFORE_REFINING: Duration = Duration::from_millis(120);
const FEWEST_DRAFT_POINTS: usize = 6000;
const MOST_DRAFT_POINTS: usize = 3_000_000;

struct Programs {
    context: Context,
    points: Program,
    surface: Program,
    resolve: Program,
    copy: Program,
    /// One triangle that covers the viewport.
    cover: VertexBuffer<Vec2>,
}

pub(crate) struct Renderer {
    programs: Programs,
    slots: Vec<Slot>,
    /// Measured, for sizing drafts.
    points_per_second: f64,
}

#[derive(Default)]
struct Slot {
    uploaded: Option<Uploaded>,
    drawn: Option<(Projector, Look)>,
    changed: Option<Instant>,
    /// How many points of the full picture are drawn, while it is unfinished.
    refined: Option<usize>,
    draft: Option<Target>,
    full: Option<Target>,
    shown: Option<Texture2D>,
}

struct Uploaded {
    pane: Pane,
    positions: VertexBuffer<Vec3>,
    /// A surface's triangles; or points in an order whose every beginning is an even sample.
    elements: ElementBuffer<u32>,
    normals: Option<VertexBuffer<Vec3>>,
    shades: VertexBuffer<f32>,
    palette: Texture2D,
}

struct Target {
    colour: Texture2D,
    depth: DepthTexture2D,
}

fn texture(context: &Context, [width, height]: [u32; 2]) -> Texture2D {
    Texture2D::new_empty::<[u8; 4]>(
        context,
        width,
        height,
        Interpolation::Nearest,
        Interpolation::Nearest,
        None,
        Wrapping::ClampToEdge,
        Wrapping::ClampToEdge,
    )
}

impl Target {
    /// The target in `place`, made anew if it has another size.
    fn sized<'a>(place: &'a mut Option<Self>, context: &Context, size: [u32; 2]) -> &'a Self {
        place.take_if(|target| [target.colour.width(), target.colour.height()] != size);
        place.get_or_insert_with(|| Self {
            colour: texture(context, size),
            depth: DepthTexture2D::new::<f32>(
                context,
                size[0],
                size[1],
                Wrapping::ClampToEdge,
                Wrapping::ClampToEdge,
            ),
        })
    }
}

impl Uploaded {
    /// Sends what differs from `earlier` to the GPU.
    fn new(context: &Context, pane: &Pane, earlier: Option<Self>) -> Self {
        let vectors = |values: &[[f32; 3]]| {
            VertexBuffer::new_with_data(
                context,
                &values
                    .iter()
                    .map(|&value| Vec3::from(value))
                    .collect::<Vec<_>>(),
            )
        };
        let (positions, elements, normals) = match (
            earlier.filter(|earlier| Arc::ptr_eq(&earlier.pane.positions, &pane.positions)),
            &pane.surface,
        ) {
            (Some(earlier), _) => (earlier.positions, earlier.elements, earlier.normals),
            (None, Some(surface)) => (
                vectors(&pane.positions),
                ElementBuffer::new_with_data(context, surface.triangles.as_flattened()),
                Some(vectors(&surface.normals)),
            ),
            (None, None) => (
                vectors(&pane.positions),
                ElementBuffer::new_with_data(context, &evenly_mixed(pane.positions.len())),
                None,
            ),
        };
        let mut colours: Vec<[u8; 4]> = palette_of(pane)
            .into_iter()
            .map(|[red, green, blue]| [red, green, blue, 255])
            .collect();
        colours.resize(Scale::PALETTE_SIZE, [0; 4]);
        let palette = texture(context, [Scale::PALETTE_SIZE as u32, 1]);
        palette.fill(&colours);
        Self {
            pane: pane.clone(),
            positions,
            elements,
            normals,
            shades: VertexBuffer::new_with_data(context, &pane.shades),
            palette,
        }
    }

    fn shows(&self, pane: &Pane) -> bool {
        Arc::ptr_eq(&self.pane.positions, &pane.positions)
            && Arc::ptr_eq(&self.pane.shades, &pane.shades)
            && self.pane.scale == pane.scale
    }
}

/// Steps of the golden ratio spread evenly over the file, whatever order its points are in.
fn evenly_mixed(len: usize) -> Vec<u32> {
    (0..len.min(MOST_DRAFT_POINTS) as u64)
        .map(|step| {
            ((u128::from(step.wrapping_mul(0x9e37_79b9_7f4a_7c15)) * len as u128) >> 64) as u32
        })
        .collect()
}

enum Part {
    /// The first so many of the mixed order.
    Sample(usize),
    Points(Range<usize>),
}

impl Renderer {
    pub(crate) fn new(gl: Arc<gl::Context>) -> Result<Self> {
        let failed = |error: CoreError| {
            invalid!(
                "OpenGL 3.3 is needed to draw clouds ({})",
                crate::words::shortened(&error.to_string(), 200)
            )
        };
        let context = Context::from_gl_context(gl).map_err(failed)?;
        let [x, y, z] = LIGHT;
        let constants = format!(
            "const vec3 LIGHT = vec3({x:?}, {y:?}, {z:?});\nconst float POINT_RELIEF = {POINT_RELIEF:?}, SURFACE_RELIEF = {SURFACE_RELIEF:?};\n\
             const float EYE_DOME_STRENGTH = {EYE_DOME_STRENGTH:?}, EYE_DOME_STEEPEST = {EYE_DOME_STEEPEST:?};\n"
        );
        let program = |name: &str| {
            let [vertex, fragment] = ["VERTEX", "FRAGMENT"].map(|stage| {
                format!(
                    "#define {name}\n#define {stage}\n{constants}{}",
                    include_str!("shaders.glsl")
                )
            });
            Program::from_source(&context, &vertex, &fragment).map_err(failed)
        };
        let (points, surface, resolve, copy) = (
            program("POINTS")?,
            program("SURFACE")?,
            program("RESOLVE")?,
            program("COPY")?,
        );
        let cover = VertexBuffer::new_with_data(
            &context,
            &[vec2(-1.0, -1.0), vec2(3.0, -1.0), vec2(-1.0, 3.0)],
        );
        Ok(Self {
            programs: Programs {
                context,
                points,
                surface,
                resolve,
                copy,
                cover,
            },
            slots: Vec::new(),
            points_per_second: 2e6,
        })
    }

    /// Brings each pane's picture up to date, or nearer to it. Projectors are in pixels, and `smoothing` is the samples a pixel side.
    /// Returns how soon to call again, if a picture is unfinished.
    pub(crate) fn update(
        &mut self,
        panes: &[(&Pane, Projector)],
        look: Look,
        smoothing: u32,
        is_moving: bool,
    ) -> Option<Duration> {
        self.slots.resize_with(panes.len(), Slot::default);
        let budget = (self.points_per_second * FRAME_BUDGET.as_secs_f64()
            / panes.len().max(1) as f64) as usize;
        let (budget, programs, mut again) = (
            budget.clamp(FEWEST_DRAFT_POINTS, MOST_DRAFT_POINTS),
            &self.programs,
            None::<Duration>,
        );
        for (slot, &(pane, projector)) in self.slots.iter_mut().zip(panes) {
            let is_new = slot
                .uploaded
                .as_ref()
                .is_none_or(|uploaded| !uploaded.shows(pane));
            let uploaded = match slot.uploaded.take() {
                Some(uploaded) if !is_new => slot.uploaded.insert(uploaded),
                earlier => slot
                    .uploaded
                    .insert(Uploaded::new(&programs.context, pane, earlier)),
            };
            let (len, size) = (
                pane.positions.len(),
                projector
                    .size
                    .to_array()
                    .map(|side| (side.round() as u32).clamp(1, 8192 / smoothing)),
            );
            let rested = slot
                .changed
                .map_or(Duration::ZERO, |changed| changed.elapsed());
            if is_new || slot.drawn != Some((projector, look)) {
                // Fewer points are drawn larger, so that the cloud stays solid.
                let (count, started) = (
                    if len <= 3 * budget / 2 { len } else { budget },
                    Instant::now(),
                );
                let thinned = Look {
                    point_radius: look.point_radius
                        * (len as f32 / count as f32).sqrt().min(16.0)
                        * if count < len { 0.85 } else { 1.0 },
                    ..look
                };
                let target = Target::sized(&mut slot.draft, &programs.context, size);
                programs.draw(
                    uploaded,
                    target,
                    if count < len {
                        Part::Sample(count)
                    } else {
                        Part::Points(0..len)
                    },
                    &projector,
                    &thinned,
                );
                if pane.surface.is_none() && count >= FEWEST_DRAFT_POINTS {
                    // SAFETY: only waits for the context, which is current during a frame.
                    unsafe { programs.context.finish() };
                    self.points_per_second = (self.points_per_second * count as f64
                        / started.elapsed().as_secs_f64().max(1e-5))
                    .sqrt();
                }
                programs.resolve(target, &mut slot.shown, 1, &projector, &thinned);
                (slot.drawn, slot.changed, slot.refined) = (
                    Some((projector, look)),
                    Some(Instant::now()),
                    (count < len || smoothing > 1).then_some(0),
                );
            } else if let Some(done) = slot
                .refined
                .filter(|_| !is_moving && rested >= REST_BEFORE_REFINING)
            {
                let (end, fine) = (
                    if pane.surface.is_some() {
                        len
                    } else {
                        len.min(done + 2 * budget)
                    },
                    projector.magnified(smoothing as f32),
                );
                let target = Target::sized(
                    &mut slot.full,
                    &programs.context,
                    size.map(|side| side * smoothing),
                );
                programs.draw(uploaded, target, Part::Points(done..end), &fine, &look);
                slot.refined = (end < len).then_some(end);
                if end == len {
                    programs.resolve(target, &mut slot.shown, smoothing, &fine, &look);
                }
            }
            let wait = slot.refined.map(|done| {
                if done > 0 && !is_moving {
                    Duration::ZERO
                } else {
                    REST_BEFORE_REFINING
                }
            });
            again = again.into_iter().chain(wait).min();
        }
        // SAFETY: puts back the two pieces of state that egui relies on and does not set.
        unsafe {
            programs.context.bind_framebuffer(gl::FRAMEBUFFER, None);
            programs.context.disable(gl::SCISSOR_TEST);
        }
        again
    }

    /// Lays a pane's picture over whatever framebuffer is bound, at these pixels from the bottom left.
    pub(crate) fn show(&self, slot: usize, [x, y]: [i32; 2]) {
        let Some(shown) = self.slots.get(slot).and_then(|slot| slot.shown.as_ref()) else {
            return;
        };
        let (one, rest, add) = (
            BlendMultiplierType::One,
            BlendMultiplierType::OneMinusSrcAlpha,
            BlendEquationType::Add,
        );
        let blend = Blend::Enabled {
            source_rgb_multiplier: one,
            source_alpha_multiplier: one,
            destination_rgb_multiplier: rest,
            destination_alpha_multiplier: rest,
            rgb_equation: add,
            alpha_equation: add,
        };
        self.programs.copy.use_texture("colours", shown);
        self.programs.cover_with(
            &self.programs.copy,
            blend,
            Viewport {
                x,
                y,
                width: shown.width(),
                height: shown.height(),
            },
        );
    }
}

impl Programs {
    fn draw(
        &self,
        uploaded: &Uploaded,
        target: &Target,
        part: Part,
        projector: &Projector,
        look: &Look,
    ) {
        let target = RenderTarget::new(
            target.colour.as_color_target(None),
            target.depth.as_depth_target(),
        );
        if !matches!(&part, Part::Points(range) if range.start > 0) {
            target.clear(ClearState::color_and_depth(0.0, 0.0, 0.0, 0.0, 1.0));
        }
        let program = if uploaded.normals.is_some() {
            &self.surface
        } else {
            &self.points
        };
        let (states, viewport) = (RenderStates::default(), target.viewport());
        let draw = || {
            program.use_uniform(
                "view_from_world",
                Mat3::from(projector.view_from_world.to_cols_array_2d()),
            );
            program.use_uniform("convergence", projector.convergence);
            program.use_uniform("middle", Vec2::from(projector.middle.to_array()));
            program.use_uniform(
                "clip_scale",
                Vec2::from((2.0 * projector.scale / projector.size).to_array()),
            );
            program.use_uniform("reveal", look.reveal);
            program.use_uniform(
                "pending",
                Vec3::from(look.pending.map(|channel| f32::from(channel) / 255.0)),
            );
            program.use_texture("palette", &uploaded.palette);
            program.use_vertex_attribute("position", &uploaded.positions);
            program.use_vertex_attribute("shade", &uploaded.shades);
            if let Some(normals) = &uploaded.normals {
                program.use_vertex_attribute("normal", normals);
                return program.draw_elements(states, viewport, &uploaded.elements);
            }
            program.use_uniform("radius", look.radius_in_pixels(projector));
            // SAFETY: both parts lie within the buffers that were just bound, which hold one entry per point.
            program.draw_elements_with(states, viewport, &uploaded.elements, || unsafe {
                if !self.context.version().is_embedded {
                    self.context.enable(gl::PROGRAM_POINT_SIZE);
                }
                match part {
                    Part::Sample(count) => {
                        self.context
                            .draw_elements(gl::POINTS, count as i32, gl::UNSIGNED_INT, 0)
                    }
                    Part::Points(range) => {
                        self.context
                            .draw_arrays(gl::POINTS, range.start as i32, range.len() as i32)
                    }
                }
            });
        };
        write(&target, draw);
    }

    /// Lights `source` by its depths and averages its samples into `shown`.
    fn resolve(
        &self,
        source: &Target,
        shown: &mut Option<Texture2D>,
        samples: u32,
        projector: &Projector,
        look: &Look,
    ) {
        let size = [
            source.colour.width() / samples,
            source.colour.height() / samples,
        ];
        shown.take_if(|shown| [shown.width(), shown.height()] != size);
        let shown = shown.get_or_insert_with(|| texture(&self.context, size));
        let Ok(_) = shown.as_color_target(None).write::<Infallible>(|| {
            self.resolve.use_texture("colours", &source.colour);
            self.resolve.use_depth_texture("depths", &source.depth);
            self.resolve.use_uniform("samples", samples as i32);
            self.resolve.use_uniform(
                "reach",
                if look.eye_dome {
                    look.eye_dome_reach(projector) as i32
                } else {
                    0
                },
            );
            self.resolve.use_uniform("scale", projector.scale);
            self.cover_with(
                &self.resolve,
                Blend::Disabled,
                Viewport::new_at_origo(size[0], size[1]),
            );
            Ok(())
        });
    }

    fn cover_with(&self, program: &Program, blend: Blend, viewport: Viewport) {
        program.use_vertex_attribute("corner", &self.cover);
        program.draw_arrays(
            RenderStates {
                write_mask: WriteMask::COLOR,
                depth_test: DepthTest::Always,
                blend,
                cull: Cull::None,
            },
            viewport,
            3,
        );
    }
}

fn write(target: &RenderTarget<'_>, draw: impl FnOnce()) {
    let Ok(_) = target.write::<Infallible>(|| {
        draw();
        Ok(())
    });
}
