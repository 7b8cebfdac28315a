//! Strays around a scan: each place's distance from the surface, in the surface's own spacing.

use super::scan::{Finder, Scan, each_place};
use super::surface::{Surface, THRESHOLD, UNEVEN};
use crate::cloud::Cloud;
use crate::graph::{Copies, Nearest, position_of};
use crate::numeric::{BITS_PER_AXIS, z_order};
use crate::{Progress, Result};
use glam::DVec3;

/// Copies count once, or a pile of failed returns would be the densest place of all. The groups lie
/// along Morton's curve, so that neighbours are close in memory.
pub(super) fn copies_among(cloud: &Cloud) -> Copies {
    // Adding zero turns −0 into 0.
    let position = |point: usize| position_of(&cloud.points, point as u32) + 0.0;
    let all = || (0..cloud.len()).map(position);
    let low = all().fold(DVec3::INFINITY, DVec3::min);
    let size = (all().fold(DVec3::NEG_INFINITY, DVec3::max) - low).max_element();
    let along_the_curve = |point: usize| {
        let shares = (position(point) - low) / size;
        let cell = (shares * f64::from((1 << BITS_PER_AXIS) - 1)).as_u64vec3();
        z_order([cell.z, cell.y, cell.x])
    };
    Copies::sorted_by(cloud.len(), |point| cloud.point(point), along_the_curve)
}

pub(super) struct ScoredScan {
    pub(super) scan: Scan,
    pub(super) surface: Surface,
    pub(super) scores: Vec<f64>,
}

impl ScoredScan {
    /// Of one place for each group of `copies`, of which there must be several.
    pub(super) fn new(cloud: &Cloud, copies: &Copies, progress: &Progress) -> Result<Self> {
        let on_places = |face: &[u32; 3]| face.map(|corner| copies.group_of(corner as usize));
        let faces: Vec<[usize; 3]> = cloud.faces().iter().map(on_places).collect();
        let scan = Scan::new(copies.distinct(&cloud.points), progress)?;
        let surface = Surface::of(&scan, &faces, progress)?;
        let finder = Finder::new(&scan, &surface.holds);
        let scores = each_place(scan.len(), progress, |place| {
            if surface.holds[place] {
                // At most 1, and more where it is sparser than its neighbours.
                return (scan.spacings[place] / scan.usual_spacings[place] / UNEVEN).min(1.0);
            }
            let spacings = spacings_to(&scan, &surface, finder.nearest(place));
            // A flying pixel is no point of the surface, however near.
            spacings
                + if surface.is_veil[place] {
                    THRESHOLD
                } else {
                    0.0
                }
        })?;
        Ok(Self {
            scan,
            surface,
            scores,
        })
    }
}

/// The score of a place off the surface, from the nearest place on it.
pub(super) fn spacings_to(scan: &Scan, surface: &Surface, nearest: Option<Nearest>) -> f64 {
    let spacings = nearest.map_or(0.0, |nearest| {
        nearest.distance / surface.spacing_at(scan, nearest)
    });
    spacings.clamp(1.0, f64::MAX)
}
