//! What to draw in each frame: a draft, a part of the full picture, or nothing.

use super::buffers::{MOST_DRAFT_POINTS, PaneBuffers, Target};
use super::programs::{Part, Programs, Shot};
use crate::Result;
use crate::render::{DepthMap, Look, Projector, shown_surface};
use crate::view::Pane;
use std::sync::Arc;
use std::time::{Duration, Instant};
use three_d::context::{self as gl, HasContext};
use three_d::core::Texture2D;

/// For all panes together.
const FRAME_BUDGET: Duration = Duration::from_millis(18);
const REST_BEFORE_REFINING: Duration = Duration::from_millis(120);
/// Of points or triangles.
const SMALLEST_BUDGET: usize = 6000;
/// Points or triangles a second, until the speed is measured.
const ASSUMED_SPEED: f64 = 2e6;
/// A draft is taken to last at least this many seconds.
const SHORTEST_TIMING: f64 = 1e-5;
/// How many drafts' worth a frame adds to the full picture, and the least that it adds.
const BUDGETS_PER_PART: usize = 2;
const SMALLEST_PART: usize = 40_000;
/// The points of a thinned draft are this share of the radius that would keep their total area,
/// which is at most so many times the usual.
const DRAFT_RADIUS_SHARE: f32 = 0.85;
const LARGEST_DRAFT_GROWTH: f32 = 16.0;
/// Software OpenGL pays for every pixel, so there the drafts of all panes have at most so many.
const MOST_SOFTWARE_DRAFT_PIXELS: f32 = 350_000.0;
/// In samples.
const LARGEST_TEXTURE_SIDE: u32 = 8192;

pub(crate) struct Renderer {
    programs: Programs,
    /// One per pane.
    slots: Vec<Slot>,
    /// How many are drawn in a second, as measured, for sizing drafts.
    point_speed: f64,
    triangle_speed: f64,
}

#[derive(Default)]
struct Slot {
    buffers: Option<PaneBuffers>,
    picture: PanePicture,
}

/// A pane's picture, and how far it has got.
#[derive(Default)]
struct PanePicture {
    last_draft: Option<Draft>,
    /// How many points or triangles of the full picture are drawn, while it is unfinished.
    refined: Option<usize>,
    draft_target: Option<Target>,
    full_target: Option<Target>,
    shown: Option<Texture2D>,
    /// The pane's, which a draft is stretched to.
    pixels: [u32; 2],
    /// Of what is shown, if lines or markers need it.
    depths: Arc<DepthMap>,
}

/// How and when a draft was drawn.
struct Draft {
    projector: Projector,
    look: Look,
    time: Instant,
}

/// What a pane is drawn from in one frame.
struct PaneFrame<'a> {
    programs: &'a Programs,
    /// In pixels.
    shot: Shot<'a>,
    /// The full picture's samples a pixel side.
    smoothing: u32,
    /// How many points or triangles there is time to draw.
    budget: usize,
    /// A draft's side, as a share of the pane's.
    draft_scale: f32,
}

impl Renderer {
    pub(crate) fn new(gl: Arc<gl::Context>) -> Result<Self> {
        Ok(Self {
            programs: Programs::new(gl)?,
            slots: Vec::new(),
            point_speed: ASSUMED_SPEED,
            triangle_speed: ASSUMED_SPEED,
        })
    }

    /// Brings each pane's picture up to date, or nearer to it. Projectors are in pixels, and
    /// `smoothing` is the samples a pixel side. Returns how soon to call again, if a picture is
    /// unfinished.
    pub(crate) fn update(
        &mut self,
        panes: &[(&Pane, Projector)],
        look: Look,
        smoothing: u32,
        is_moving: bool,
    ) -> Option<Duration> {
        self.slots.resize_with(panes.len(), Slot::default);
        let pixels: f32 = panes
            .iter()
            .map(|(_, projector)| projector.size.element_product())
            .sum();
        let draft_scale = match self.programs.is_software {
            true => (MOST_SOFTWARE_DRAFT_PIXELS / pixels).sqrt().min(1.0),
            false => 1.0,
        };
        for (slot, &(pane, projector)) in self.slots.iter_mut().zip(panes) {
            let is_uploaded = slot.buffers.as_mut().is_some_and(|sent| sent.holds(pane));
            let buffers = match slot.buffers.take() {
                Some(buffers) if is_uploaded => buffers,
                earlier => PaneBuffers::new(&self.programs.context, pane, earlier),
            };
            let skin = shown_surface(pane, &projector).map(|surface| &*surface.skin);
            let speed = match skin {
                Some(_) => &mut self.triangle_speed,
                None => &mut self.point_speed,
            };
            let drawable = *speed * FRAME_BUDGET.as_secs_f64() / panes.len() as f64;
            let frame = PaneFrame {
                programs: &self.programs,
                shot: Shot {
                    buffers: slot.buffers.insert(buffers),
                    skin,
                    projector,
                    look,
                },
                smoothing,
                budget: (drawable as usize).clamp(SMALLEST_BUDGET, MOST_DRAFT_POINTS),
                draft_scale,
            };
            match &slot.picture.last_draft {
                Some(draft)
                    if is_uploaded && draft.projector == projector && draft.look == look =>
                {
                    if !is_moving && draft.time.elapsed() >= REST_BEFORE_REFINING {
                        slot.picture.refine(&frame);
                    }
                }
                _ => slot.picture.draft(&frame, speed),
            }
        }
        self.programs.restore_egui_state();
        self.slots
            .iter()
            .filter_map(|slot| slot.picture.wait_before_next_part(is_moving))
            .min()
    }

    pub(crate) fn depth_map(&self, slot: usize) -> Arc<DepthMap> {
        let depths = self.slots.get(slot).map(|slot| slot.picture.depths.clone());
        depths.unwrap_or_default()
    }

    /// Lays a pane's picture over whatever framebuffer is bound, with its bottom left corner at
    /// these pixels from the bottom left.
    pub(crate) fn show(&self, slot: usize, corner: [i32; 2]) {
        if let Some(slot) = self.slots.get(slot)
            && let Some(shown) = &slot.picture.shown
        {
            self.programs.copy(shown, corner, slot.picture.pixels);
        }
    }
}

impl PanePicture {
    /// Shows the pane at once, from as much as there is time for.
    fn draft(&mut self, frame: &PaneFrame<'_>, speed: &mut f64) {
        let programs = frame.programs;
        let len = frame.len();
        let mut shot = frame.shot;
        shot.projector = shot.projector.magnified(frame.draft_scale);
        self.pixels = frame.pixels();
        let size = self
            .pixels
            .map(|side| (side as f32 * frame.draft_scale).ceil() as u32);
        // What is little over the budget is drawn whole.
        let (part, count) = match shot.skin {
            _ if len <= 3 * frame.budget / 2 => (Part::Stretch(0..len), len),
            Some(skin) => {
                shot.look.has_outline = false;
                let count = skin.fewest_triangles().len();
                (Part::Draft(count), count)
            }
            None => {
                // Fewer points are drawn larger, so that the cloud stays solid.
                let thinning = len as f32 / frame.budget as f32;
                let growth = thinning.sqrt().min(LARGEST_DRAFT_GROWTH);
                shot.look.point_radius = shot.look.point_radius * growth * DRAFT_RADIUS_SHARE;
                (Part::Draft(frame.budget), frame.budget)
            }
        };

        let started = Instant::now();
        let target = Target::sized(&mut self.draft_target, &programs.context, size);
        programs.draw(&shot, part, target);
        if count >= SMALLEST_BUDGET {
            programs.wait_until_drawn();
            let seconds = started.elapsed().as_secs_f64().max(SHORTEST_TIMING);
            // The geometric mean of the speed so far and this one.
            *speed = (*speed * count as f64 / seconds).sqrt();
        }
        self.depths = frame.depth_map(target);
        programs.resolve(&shot, target, 1, &mut self.shown);

        self.last_draft = Some(Draft {
            projector: frame.shot.projector,
            look: frame.shot.look,
            time: Instant::now(),
        });
        let needs_refining = count < len || frame.smoothing > 1 || size != self.pixels;
        self.refined = needs_refining.then_some(0);
    }

    /// Draws the next part of an unfinished full picture, and shows that once it is whole.
    fn refine(&mut self, frame: &PaneFrame<'_>) {
        let Some(done) = self.refined else {
            return;
        };
        let programs = frame.programs;
        let part_size = SMALLEST_PART.max(BUDGETS_PER_PART * frame.budget);
        let end = frame.len().min(done + part_size);
        let samples = frame.smoothing;
        let shot = Shot {
            projector: frame.shot.projector.magnified(samples as f32),
            ..frame.shot
        };
        let size = frame.pixels().map(|side| side * samples);
        let target = Target::sized(&mut self.full_target, &programs.context, size);
        programs.draw(&shot, Part::Stretch(done..end), target);
        if end < frame.len() {
            self.refined = Some(end);
        } else {
            self.refined = None;
            self.depths = frame.depth_map(target);
            programs.resolve(&shot, target, samples, &mut self.shown);
        }
    }

    /// `None` once the picture is finished.
    fn wait_before_next_part(&self, is_moving: bool) -> Option<Duration> {
        let has_begun = self.refined? > 0;
        if has_begun && !is_moving {
            Some(Duration::ZERO)
        } else {
            Some(REST_BEFORE_REFINING)
        }
    }
}

impl PaneFrame<'_> {
    /// Of the points or triangles.
    fn len(&self) -> usize {
        match self.shot.skin {
            Some(skin) => skin.triangles.len(),
            None => self.shot.pane().positions.len(),
        }
    }

    fn depth_map(&self, target: &Target) -> Arc<DepthMap> {
        // OpenGL ES cannot read depths back.
        if !self.shot.pane().has_overlay() || self.programs.context.version().is_embedded {
            return Arc::default();
        }
        Arc::new(target.depth_map())
    }

    /// The picture's width and height.
    fn pixels(&self) -> [u32; 2] {
        let largest = LARGEST_TEXTURE_SIDE / self.smoothing;
        let size = self.shot.projector.size.to_array();
        size.map(|side| (side.round() as u32).clamp(1, largest))
    }
}
