//! The skin itself.

use super::draft::draft_triangles;
use super::links::Links;
use super::normals::{face_normals, mean_around, smoothed, turn_alike, without_creases};
use super::openness::openness;
use crate::{Progress, Result};
use glam::Vec3;
use rayon::prelude::*;
use std::sync::Arc;

/// Normals are averaged over neighbours, since the slivers of a random sample would glitter.
const RAISED_SMOOTHING: usize = 3;
const DISC_SMOOTHING: usize = 2;

/// Triangles between *vertices*, each of which stands for one point of the cloud.
#[derive(Clone)]
pub(crate) struct Skin {
    /// Each vertex's point.
    pub(crate) points: Vec<u32>,
    pub(crate) positions: Vec<[f32; 3]>,
    /// Zero at a crease, where each face is lit by its own direction.
    pub(crate) normals: Vec<[f32; 3]>,
    /// The share of the sky that a vertex sees, on its normal's side and on the other.
    pub(crate) openness: Vec<[f32; 2]>,
    pub(crate) triangles: Vec<[u32; 3]>,
    /// Far fewer, for drawing while the view moves; none where `triangles` are few.
    pub(crate) draft_triangles: Vec<[u32; 3]>,
    /// The points that lie on no triangle, and are drawn as points.
    pub(crate) loose: Vec<u32>,
    pub(crate) links: Arc<Links>,
    /// Whether the triangles came with the cloud.
    pub(crate) has_own_faces: bool,
    /// Whether it was made from only some of the points.
    pub(crate) is_thinned: bool,
}

impl Skin {
    /// A mesh, whose vertices are all the points.
    pub(crate) fn of_faces(
        positions: &[[f32; 3]],
        faces: &[[u32; 3]],
        progress: &Progress,
    ) -> Result<Self> {
        progress.begin("Shaping the surface", 0)?;
        let mut skin = Self::of_triangles(positions, faces.to_vec());
        skin.has_own_faces = true;
        progress.check()?;
        let mut normals = face_normals(positions, faces);
        turn_alike(&mut normals, &skin.links);
        without_creases(&mut normals, positions, faces);
        skin.light(&normals, progress)?;
        Ok(skin)
    }

    /// `normals` may point to either side. `wedges` are the discs' triangles in order, each with the
    /// disc's centre first. One that several discs have is kept once; where they disagree, they
    /// overlap.
    pub(super) fn of_discs(
        points: Vec<u32>,
        positions: Vec<[f32; 3]>,
        mut normals: Vec<Vec3>,
        wedges: Vec<[u32; 3]>,
        progress: &Progress,
    ) -> Result<Self> {
        let links = Links::of_wedges(&positions, &wedges);
        progress.check()?;
        let mut triangles = wedges;
        for corners in &mut triangles {
            corners.sort_unstable();
        }
        triangles.par_sort_unstable();
        triangles.dedup();
        triangles.shrink_to_fit();
        progress.check()?;
        let mut skin = Self::unlit(points, positions, triangles, links);
        progress.check()?;
        turn_alike(&mut normals, &skin.links);
        skin.light(&smoothed(normals, &skin.links, DISC_SMOOTHING), progress)?;
        Ok(skin)
    }

    /// Triangles in the plane z = 0 between all the points, to be [raised](Self::raised).
    pub(crate) fn flat(positions: &[[f32; 3]], triangles: Vec<[u32; 3]>) -> Self {
        Self {
            loose: Vec::new(),
            ..Self::of_triangles(positions, triangles)
        }
    }

    /// A [flat](Self::flat) skin at other positions, without the triangles at points that have no
    /// height.
    pub(crate) fn raised(&self, positions: &[[f32; 3]], has_height: impl Fn(u32) -> bool) -> Self {
        let kept = |triangles: &[[u32; 3]]| -> Vec<[u32; 3]> {
            let is_whole = |corners: &[u32; 3]| corners.iter().copied().all(&has_height);
            triangles.iter().copied().filter(is_whole).collect()
        };
        let triangles = kept(&self.triangles);
        let mut normals = face_normals(positions, &triangles);
        for normal in &mut normals {
            *normal *= normal.z.signum();
        }
        let normals = smoothed(normals, &self.links, RAISED_SMOOTHING);
        Self {
            points: self.points.clone(),
            positions: positions.to_vec(),
            normals: normals.iter().map(Vec3::to_array).collect(),
            openness: self.openness.clone(),
            triangles,
            draft_triangles: kept(&self.draft_triangles),
            loose: Vec::new(),
            links: self.links.clone(),
            has_own_faces: false,
            is_thinned: false,
        }
    }

    pub(crate) fn with_only(&self, is_kept: impl Fn([u32; 3]) -> bool) -> Self {
        let mut skin = self.clone();
        skin.triangles.retain(|&corners| is_kept(corners));
        skin.draft_triangles.retain(|&corners| is_kept(corners));
        skin
    }

    /// At other positions, this `share` of the way to lying flat. There it is unlit, and its shadows
    /// fade on the way.
    pub(crate) fn moved(&self, positions: Vec<[f32; 3]>, share: f32) -> Self {
        let mut skin = Self {
            positions,
            ..self.clone()
        };
        if share < 1.0 {
            let mut normals = face_normals(&skin.positions, &skin.triangles);
            turn_alike(&mut normals, &skin.links);
            // On this thread, since a frame must not wait for the pool that the solves hold.
            for _ in 0..DISC_SMOOTHING {
                let mean_at = |vertex| mean_around(vertex, &normals, &skin.links);
                normals = (0..normals.len()).map(mean_at).collect();
            }
            skin.normals = normals.iter().map(Vec3::to_array).collect();
        }
        // The normals may have changed sides.
        for [front, back] in &mut skin.openness {
            let open = front.max(*back);
            (*front, *back) = (open + share * (1.0 - open), open + share * (1.0 - open));
        }
        skin
    }

    fn of_triangles(positions: &[[f32; 3]], triangles: Vec<[u32; 3]>) -> Self {
        let every_point = (0..positions.len() as u32).collect();
        let links = Links::of_triangles(positions, &triangles);
        Self::unlit(every_point, positions.to_vec(), triangles, links)
    }

    fn unlit(
        points: Vec<u32>,
        positions: Vec<[f32; 3]>,
        triangles: Vec<[u32; 3]>,
        links: Links,
    ) -> Self {
        let draft_triangles = draft_triangles(&positions, &triangles);
        let alone = (0..points.len()).filter(|&vertex| links.of(vertex).is_empty());
        Self {
            loose: alone.map(|vertex| points[vertex]).collect(),
            normals: vec![[0.0, 0.0, 1.0]; points.len()],
            openness: vec![[1.0; 2]; points.len()],
            points,
            positions,
            triangles,
            draft_triangles,
            links: Arc::new(links),
            has_own_faces: false,
            is_thinned: false,
        }
    }

    fn light(&mut self, normals: &[Vec3], progress: &Progress) -> Result<()> {
        self.normals = normals.iter().map(Vec3::to_array).collect();
        let shadow_casters = self.fewest_triangles();
        self.openness = openness(
            &self.positions,
            normals,
            shadow_casters,
            &self.links,
            progress,
        )?;
        Ok(())
    }

    pub(crate) fn fewest_triangles(&self) -> &[[u32; 3]] {
        if self.draft_triangles.is_empty() {
            &self.triangles
        } else {
            &self.draft_triangles
        }
    }
}
