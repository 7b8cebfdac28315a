//! What lives on the GPU: a pane's data, and the textures that it is drawn into.

use crate::render::DepthMap;
use crate::skin::Skin;
use crate::view::{Pane, Scale, Surface, Tint};
use std::sync::Arc;
use three_d::core::{
    Context, DepthTexture2D, ElementBuffer, Interpolation, Texture2D, Vec2, Vec3, VertexBuffer,
    Wrapping,
};

/// Nearness from minus to plus half of this, in cloud radii, fills the depth buffer.
pub(super) const DEPTH_SPAN: f32 = 64.0;
/// The length of the mixed order that drafts take their points from.
pub(super) const MOST_DRAFT_POINTS: usize = 3_000_000;
/// 2⁶⁴ over the golden ratio.
const GOLDEN_STEP: u64 = 0x9e37_79b9_7f4a_7c15;

/// A pane as the GPU holds it.
pub(super) struct PaneBuffers {
    /// What was sent, to tell what has changed.
    pub(super) pane: Pane,
    pub(super) positions: VertexBuffer<Vec3>,
    /// An order whose every beginning is an even sample.
    pub(super) mixed_order: ElementBuffer<u32>,
    pub(super) shades: VertexBuffer<f32>,
    pub(super) surface: Option<SurfaceBuffers>,
    pub(super) palette: Texture2D,
}

pub(super) struct SurfaceBuffers {
    pub(super) skin: SkinBuffers,
    pub(super) tints: VertexBuffer<Vec3>,
}

pub(super) struct SkinBuffers {
    sent: Arc<Skin>,
    pub(super) positions: VertexBuffer<Vec3>,
    pub(super) normals: VertexBuffer<Vec3>,
    pub(super) openness: VertexBuffer<Vec2>,
    pub(super) triangles: ElementBuffer<u32>,
    pub(super) draft_triangles: ElementBuffer<u32>,
    pub(super) loose: ElementBuffer<u32>,
}

impl PaneBuffers {
    /// Sends what differs from `earlier` to the GPU.
    pub(super) fn new(context: &Context, pane: &Pane, earlier: Option<Self>) -> Self {
        // What is of no more use is freed before the next is made.
        let can_be_kept = |earlier: &Self| earlier.has_positions_of(pane);
        let (positions, mixed_order, surface) = match earlier.filter(can_be_kept) {
            Some(kept) => (kept.positions, kept.mixed_order, kept.surface),
            None => (
                vector_buffer(context, &pane.positions),
                ElementBuffer::new_with_data(context, &mixed_order(pane.positions.len())),
                None,
            ),
        };
        let send_surface = |new| SurfaceBuffers::new(context, new, surface);
        Self {
            pane: pane.clone(),
            positions,
            mixed_order,
            surface: pane.surface.as_ref().map(send_surface),
            palette: palette_texture(context, pane),
            shades: VertexBuffer::new_with_data(context, &pane.shades),
        }
    }

    fn has_positions_of(&self, pane: &Pane) -> bool {
        Arc::ptr_eq(&self.pane.positions, &pane.positions)
    }

    /// Whether it would be drawn the same. A new measurement leaves a cloud as it is.
    pub(super) fn holds(&mut self, pane: &Pane) -> bool {
        let skin = |pane: &Pane| pane.surface.as_ref().map(|shown| Arc::as_ptr(&shown.skin));
        let has_equal_shades = || {
            let inner = |pane: &Pane| {
                pane.surface
                    .as_ref()
                    .map(|shown| shown.inner_shades.clone())
            };
            self.pane.shades == pane.shades && inner(&self.pane) == inner(pane)
        };
        let is_alike = self.has_positions_of(pane)
            && self.pane.scale == pane.scale
            && skin(&self.pane) == skin(pane)
            && self.pane.has_overlay() == pane.has_overlay()
            && (Arc::ptr_eq(&self.pane.shades, &pane.shades) || has_equal_shades());
        if is_alike {
            self.pane.shades = pane.shades.clone();
        }
        is_alike
    }
}

impl SurfaceBuffers {
    fn new(context: &Context, surface: &Surface, earlier: Option<Self>) -> Self {
        let skin = match earlier.filter(|earlier| Arc::ptr_eq(&earlier.skin.sent, &surface.skin)) {
            Some(earlier) => earlier.skin,
            None => SkinBuffers::new(context, &surface.skin),
        };
        let packed = |tint: &Tint| Vec3::new(tint.shade, tint.own_share, tint.own_shade);
        let tints: Vec<Vec3> = surface.tints.iter().map(packed).collect();
        Self {
            skin,
            tints: VertexBuffer::new_with_data(context, &tints),
        }
    }
}

impl SkinBuffers {
    fn new(context: &Context, skin: &Arc<Skin>) -> Self {
        let elements = |indices: &[u32]| ElementBuffer::new_with_data(context, indices);
        let openness: Vec<Vec2> = skin.openness.iter().copied().map(Vec2::from).collect();
        Self {
            sent: skin.clone(),
            positions: vector_buffer(context, &skin.positions),
            normals: vector_buffer(context, &skin.normals),
            openness: VertexBuffer::new_with_data(context, &openness),
            triangles: elements(skin.triangles.as_flattened()),
            draft_triangles: elements(skin.fewest_triangles().as_flattened()),
            loose: elements(&skin.loose),
        }
    }
}

fn vector_buffer(context: &Context, values: &[[f32; 3]]) -> VertexBuffer<Vec3> {
    let vectors: Vec<Vec3> = values.iter().copied().map(Vec3::from).collect();
    VertexBuffer::new_with_data(context, &vectors)
}

/// Steps of the golden ratio spread evenly over the file, whatever order its points are in.
fn mixed_order(len: usize) -> Vec<u32> {
    let point_at = |step: u64| {
        // The share of the way through the file, in units of 2⁻⁶⁴.
        let share = step.wrapping_mul(GOLDEN_STEP);
        ((u128::from(share) * len as u128) >> 64) as u32
    };
    let steps = len.min(MOST_DRAFT_POINTS) as u64;
    (0..steps).map(point_at).collect()
}

fn palette_texture(context: &Context, pane: &Pane) -> Texture2D {
    let mut colours = vec![[0_u8; 4]; Scale::PALETTE_SIZE];
    for (colour, [red, green, blue]) in colours.iter_mut().zip(pane.palette()) {
        *colour = [red, green, blue, 255];
    }
    let texture = empty_texture(
        context,
        [Scale::PALETTE_SIZE as u32, 1],
        Interpolation::Nearest,
    );
    texture.fill(&colours);
    texture
}

/// Colours and depths to draw into.
pub(super) struct Target {
    pub(super) colour: Texture2D,
    pub(super) depth: DepthTexture2D,
}

impl Target {
    /// The target in `kept`, made anew if it has another size.
    pub(super) fn sized<'a>(
        kept: &'a mut Option<Self>,
        context: &Context,
        size: [u32; 2],
    ) -> &'a Self {
        let [width, height] = size;
        let clamp = Wrapping::ClampToEdge;
        kept.take_if(|target| texture_size(&target.colour) != size);
        kept.get_or_insert_with(|| Self {
            colour: empty_texture(context, size, Interpolation::Nearest),
            depth: DepthTexture2D::new::<f32>(context, width, height, clamp, clamp),
        })
    }

    pub(super) fn depth_map(&self) -> DepthMap {
        let width = self.depth.width() as usize;
        let depths = self.depth.as_depth_target().read();
        let from_the_top = depths.chunks(width).rev().flatten();
        let nearness = from_the_top.map(|depth| (0.5 - depth) * DEPTH_SPAN);
        DepthMap::new(width, nearness.collect())
    }
}

/// The texture in `kept`, made anew if it has another size.
pub(super) fn sized_texture<'a>(
    kept: &'a mut Option<Texture2D>,
    context: &Context,
    size: [u32; 2],
) -> &'a Texture2D {
    kept.take_if(|texture| texture_size(texture) != size);
    kept.get_or_insert_with(|| empty_texture(context, size, Interpolation::Linear))
}

pub(super) fn texture_size(texture: &Texture2D) -> [u32; 2] {
    [texture.width(), texture.height()]
}

fn empty_texture(
    context: &Context,
    [width, height]: [u32; 2],
    stretched: Interpolation,
) -> Texture2D {
    Texture2D::new_empty::<[u8; 4]>(
        context,
        width,
        height,
        stretched,
        stretched,
        None,
        Wrapping::ClampToEdge,
        Wrapping::ClampToEdge,
    )
}
