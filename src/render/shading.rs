//! The colour of one sample, for figures. `gl/shaders.glsl` does the same arithmetic for the window.

use super::look::{
    CLOSEST_ISOLINES, GLINT_IN_VIEW, ISOLINE_CONTRAST, LIGHT_IN_VIEW, Lighting, NEUTRAL_FACING,
};
use crate::view::{Rgb, bytes, channels, contrasted};
use glam::{Vec2, Vec3};

/// `offset` is from the ball's centre in the pane, in its radii.
#[inline(always)]
pub(super) fn lit_ball(colour: Vec3, offset: Vec2, lighting: Lighting) -> Vec3 {
    let light = Vec3::from(LIGHT_IN_VIEW);
    let normal = Vec3::new(offset.x, -offset.y, (1.0 - offset.length_squared()).sqrt());
    let brightness = 1.0 + lighting.relief * (normal.dot(light) - light.z);
    (colour * brightness).lerp(Vec3::ONE, lighting.gloss * glint(normal))
}

#[inline(always)]
pub(super) fn dimmed_by_distance(colour: Vec3, nearness: f32, lighting: Lighting) -> Vec3 {
    colour * (1.0 + lighting.shadow * nearness.clamp(-1.0, 1.0))
}

#[inline(always)]
fn glint(normal: Vec3) -> f32 {
    normal.dot(GLINT_IN_VIEW.into()).max(0.0).powi(16)
}

/// `normal` is in view space, on the side that is seen.
#[inline(always)]
pub(super) fn lit_surface(colour: Vec3, normal: Vec3, openness: f32, lighting: Lighting) -> Vec3 {
    let direct = 1.0 + lighting.relief * (normal.dot(LIGHT_IN_VIEW.into()) - NEUTRAL_FACING);
    let ambient = 1.0 - lighting.shadow * (1.0 - openness);
    (colour * direct * ambient).lerp(Vec3::ONE, lighting.gloss * glint(normal) * openness)
}

/// How much of a sample the nearest isoline covers. `slope` is in levels a sample, and `width` in
/// samples.
#[inline(always)]
pub(super) fn isoline_cover(level: f32, slope: f32, width: f32) -> f32 {
    if slope <= 0.0 {
        return 0.0;
    }
    let distance = (level - level.round()).abs() / slope;
    let cover = (0.5 * width + 0.5 - distance).clamp(0.0, 1.0);
    let room = (1.0 / (slope * width * CLOSEST_ISOLINES)).min(1.0);
    cover * room * room
}

/// The colour of an isoline that runs over `colour`.
pub(crate) fn isoline_on(colour: Rgb) -> Rgb {
    bytes(contrasted(channels(colour), ISOLINE_CONTRAST))
}

/// How much of a sample a painted patch covers; `slope` is that of the own share.
#[inline(always)]
pub(super) fn own_cover(own_share: f32, slope: f32) -> f32 {
    ((own_share - 0.5) / slope.max(1e-6) + 0.5).clamp(0.0, 1.0)
}
