//! What to draw in each frame: a draft, a part of the full picture, or nothing.

use super::buffers::{MOST_DRAFT_POINTS, PaneBuffers, Target};
use super::programs::{Part, Programs};
use crate::Result;
use crate::render::{Look, Projector};
use crate::view::Pane;
use std::sync::Arc;
use std::time::{Duration, Instant};
use three_d::context as gl;
use three_d::core::Texture2D;

/// For all panes together.
const FRAME_BUDGET: Duration = Duration::from_millis(18);
const REST_BEFORE_REFINING: Duration = Duration::from_millis(120);
const FEWEST_DRAFT_POINTS: usize = 6000;
/// Until the speed is measured.
const ASSUMED_POINTS_PER_SECOND: f64 = 2e6;
/// A draft is taken to last at least this many seconds.
const SHORTEST_TIMING: f64 = 1e-5;
/// How many drafts' worth of points a frame adds to the full picture.
const BUDGETS_PER_PART: usize = 2;
/// The points of a thinned draft are this share of the radius that would keep their total area,
/// which is at most so many times the usual.
const DRAFT_RADIUS_SHARE: f32 = 0.85;
const LARGEST_DRAFT_GROWTH: f32 = 16.0;
/// In samples.
const LARGEST_TEXTURE_SIDE: u32 = 8192;

pub(crate) struct Renderer {
    programs: Programs,
    /// One per pane.
    slots: Vec<Slot>,
    speed: DrawingSpeed,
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
    /// How many points of the full picture are drawn, while it is unfinished.
    refined_points: Option<usize>,
    draft_target: Option<Target>,
    full_target: Option<Target>,
    shown: Option<Texture2D>,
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
    pane: &'a Pane,
    buffers: &'a PaneBuffers,
    /// In pixels.
    projector: Projector,
    look: Look,
    /// The full picture's samples a pixel side.
    smoothing: u32,
    /// How many points there is time to draw.
    budget: usize,
}

/// Measured, for sizing drafts.
struct DrawingSpeed {
    points_per_second: f64,
}

impl Renderer {
    pub(crate) fn new(gl: Arc<gl::Context>) -> Result<Self> {
        Ok(Self {
            programs: Programs::new(gl)?,
            slots: Vec::new(),
            speed: DrawingSpeed {
                points_per_second: ASSUMED_POINTS_PER_SECOND,
            },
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
        let budget = self.speed.budget_for_each_of(panes.len());
        for (slot, &(pane, projector)) in self.slots.iter_mut().zip(panes) {
            let is_uploaded = slot.buffers.as_ref().is_some_and(|sent| sent.holds(pane));
            let buffers = match slot.buffers.take() {
                Some(buffers) if is_uploaded => buffers,
                earlier => PaneBuffers::new(&self.programs.context, pane, earlier),
            };
            let frame = PaneFrame {
                programs: &self.programs,
                pane,
                buffers: slot.buffers.insert(buffers),
                projector,
                look,
                smoothing,
                budget,
            };
            if !is_uploaded || !slot.picture.is_drafted_like(&frame) {
                slot.picture.draft(&frame, &mut self.speed);
            } else if !is_moving && slot.picture.has_rested() {
                slot.picture.refine(&frame);
            }
        }
        self.programs.restore_egui_state();
        self.slots
            .iter()
            .filter_map(|slot| slot.picture.wait_before_next_part(is_moving))
            .min()
    }

    /// Lays a pane's picture over whatever framebuffer is bound, with its bottom left corner at
    /// these pixels from the bottom left.
    pub(crate) fn show(&self, slot: usize, corner: [i32; 2]) {
        if let Some(slot) = self.slots.get(slot)
            && let Some(shown) = &slot.picture.shown
        {
            self.programs.copy(shown, corner);
        }
    }
}

impl PanePicture {
    fn is_drafted_like(&self, frame: &PaneFrame<'_>) -> bool {
        let draft = self.last_draft.as_ref();
        draft.is_some_and(|draft| draft.projector == frame.projector && draft.look == frame.look)
    }

    fn has_rested(&self) -> bool {
        let draft = self.last_draft.as_ref();
        draft.is_some_and(|draft| draft.time.elapsed() >= REST_BEFORE_REFINING)
    }

    /// Shows the pane at once, from as many points as there is time for.
    fn draft(&mut self, frame: &PaneFrame<'_>, speed: &mut DrawingSpeed) {
        let programs = frame.programs;
        let len = frame.pane.positions.len();
        // A cloud that is little over the budget is drawn whole.
        let is_thinned = len > 3 * frame.budget / 2;
        let count = if is_thinned { frame.budget } else { len };
        let mut look = frame.look;
        let mut part = Part::Points(0..len);
        if is_thinned {
            look = with_larger_points(look, len as f32 / count as f32);
            part = Part::Sample(count);
        }

        let started = Instant::now();
        let target = Target::sized(&mut self.draft_target, &programs.context, frame.pixels());
        programs.draw(frame.buffers, target, part, &frame.projector, &look);
        if frame.pane.surface.is_none() && count >= FEWEST_DRAFT_POINTS {
            programs.wait_until_drawn();
            speed.record(count, started.elapsed());
        }
        programs.resolve(target, &mut self.shown, 1, &frame.projector, &look);

        self.last_draft = Some(Draft {
            projector: frame.projector,
            look: frame.look,
            time: Instant::now(),
        });
        let needs_refining = is_thinned || frame.smoothing > 1;
        self.refined_points = needs_refining.then_some(0);
    }

    /// Draws the next part of an unfinished full picture, and shows that once it is whole.
    fn refine(&mut self, frame: &PaneFrame<'_>) {
        let Some(done) = self.refined_points else {
            return;
        };
        let programs = frame.programs;
        let len = frame.pane.positions.len();
        let end = if frame.pane.surface.is_some() {
            len
        } else {
            len.min(done + BUDGETS_PER_PART * frame.budget)
        };
        let samples = frame.smoothing;
        let projector = frame.projector.magnified(samples as f32);
        let size = frame.pixels().map(|side| side * samples);
        let target = Target::sized(&mut self.full_target, &programs.context, size);
        let part = Part::Points(done..end);
        programs.draw(frame.buffers, target, part, &projector, &frame.look);
        if end < len {
            self.refined_points = Some(end);
        } else {
            self.refined_points = None;
            programs.resolve(target, &mut self.shown, samples, &projector, &frame.look);
        }
    }

    /// `None` once the picture is finished.
    fn wait_before_next_part(&self, is_moving: bool) -> Option<Duration> {
        let has_begun = self.refined_points? > 0;
        if has_begun && !is_moving {
            Some(Duration::ZERO)
        } else {
            Some(REST_BEFORE_REFINING)
        }
    }
}

/// Points that are `thinning` times fewer are drawn larger, so that the cloud stays solid.
fn with_larger_points(look: Look, thinning: f32) -> Look {
    let growth = thinning.sqrt().min(LARGEST_DRAFT_GROWTH);
    Look {
        point_radius: look.point_radius * growth * DRAFT_RADIUS_SHARE,
        ..look
    }
}

impl PaneFrame<'_> {
    /// The picture's width and height.
    fn pixels(&self) -> [u32; 2] {
        let largest = LARGEST_TEXTURE_SIDE / self.smoothing;
        let size = self.projector.size.to_array();
        size.map(|side| (side.round() as u32).clamp(1, largest))
    }
}

impl DrawingSpeed {
    /// How many points each of so many panes can draw within a frame.
    fn budget_for_each_of(&self, panes: usize) -> usize {
        let points = self.points_per_second * FRAME_BUDGET.as_secs_f64() / panes.max(1) as f64;
        (points as usize).clamp(FEWEST_DRAFT_POINTS, MOST_DRAFT_POINTS)
    }

    /// Moves to the geometric mean of the speed so far and this one.
    fn record(&mut self, points: usize, time: Duration) {
        let seconds = time.as_secs_f64().max(SHORTEST_TIMING);
        self.points_per_second = (self.points_per_second * points as f64 / seconds).sqrt();
    }
}
