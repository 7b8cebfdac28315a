//! What lives on the GPU: a pane's data, and the textures that it is drawn into.

use crate::view::{Pane, Scale};
use std::sync::Arc;
use three_d::core::{
    Context, DepthTexture2D, ElementBuffer, Interpolation, Texture2D, Vec3, VertexBuffer, Wrapping,
};

/// The length of the mixed order that drafts take their points from.
pub(super) const MOST_DRAFT_POINTS: usize = 3_000_000;
/// 2⁶⁴ over the golden ratio.
const GOLDEN_STEP: u64 = 0x9e37_79b9_7f4a_7c15;

/// A pane as the GPU holds it.
pub(super) struct PaneBuffers {
    /// What was sent, to tell what has changed.
    pane: Pane,
    pub(super) mesh: Mesh,
    pub(super) shades: VertexBuffer<f32>,
    pub(super) palette: Texture2D,
}

/// The part of a pane that stays when its colours change.
pub(super) struct Mesh {
    pub(super) positions: VertexBuffer<Vec3>,
    /// A surface's triangles; or points in an order whose every beginning is an even sample.
    pub(super) elements: ElementBuffer<u32>,
    /// Only a surface has them.
    pub(super) normals: Option<VertexBuffer<Vec3>>,
}

impl PaneBuffers {
    /// Sends what differs from `earlier` to the GPU.
    pub(super) fn new(context: &Context, pane: &Pane, earlier: Option<Self>) -> Self {
        // A mesh that is of no more use is freed before the next is made.
        let mesh = match earlier.filter(|earlier| earlier.has_positions_of(pane)) {
            Some(earlier) => earlier.mesh,
            None => Mesh::new(context, pane),
        };
        Self {
            pane: pane.clone(),
            mesh,
            palette: palette_texture(context, pane),
            shades: VertexBuffer::new_with_data(context, &pane.shades),
        }
    }

    fn has_positions_of(&self, pane: &Pane) -> bool {
        Arc::ptr_eq(&self.pane.positions, &pane.positions)
    }

    pub(super) fn holds(&self, pane: &Pane) -> bool {
        self.has_positions_of(pane)
            && Arc::ptr_eq(&self.pane.shades, &pane.shades)
            && self.pane.scale == pane.scale
    }
}

impl Mesh {
    fn new(context: &Context, pane: &Pane) -> Self {
        let positions = vector_buffer(context, &pane.positions);
        match &pane.surface {
            Some(surface) => Self {
                positions,
                elements: ElementBuffer::new_with_data(context, surface.triangles.as_flattened()),
                normals: Some(vector_buffer(context, &surface.normals)),
            },
            None => Self {
                positions,
                elements: ElementBuffer::new_with_data(context, &mixed_order(pane.positions.len())),
                normals: None,
            },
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
    let texture = empty_texture(context, [Scale::PALETTE_SIZE as u32, 1]);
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
        kept.take_if(|target| texture_size(&target.colour) != size);
        kept.get_or_insert_with(|| Self::new(context, size))
    }

    fn new(context: &Context, size: [u32; 2]) -> Self {
        let [width, height] = size;
        let clamp = Wrapping::ClampToEdge;
        Self {
            colour: empty_texture(context, size),
            depth: DepthTexture2D::new::<f32>(context, width, height, clamp, clamp),
        }
    }
}

/// The texture in `kept`, made anew if it has another size.
pub(super) fn sized_texture<'a>(
    kept: &'a mut Option<Texture2D>,
    context: &Context,
    size: [u32; 2],
) -> &'a Texture2D {
    kept.take_if(|texture| texture_size(texture) != size);
    kept.get_or_insert_with(|| empty_texture(context, size))
}

pub(super) fn texture_size(texture: &Texture2D) -> [u32; 2] {
    [texture.width(), texture.height()]
}

fn empty_texture(context: &Context, [width, height]: [u32; 2]) -> Texture2D {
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
