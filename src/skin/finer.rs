//! A mesh's skin with its large triangles cut small, for values that are known inside them.

use super::links::Links;
use super::surface::Skin;
use crate::graph::{FinerFaces, Waypoint};
use glam::{Vec2, Vec3};
use std::sync::Arc;

pub(crate) struct FinerSkin {
    pub(crate) skin: Arc<Skin>,
    /// Where each vertex is that comes after the mesh's own.
    pub(crate) places: Vec<Waypoint>,
}

impl Skin {
    /// `None` if the triangles are small already, or are not the cloud's own. The new vertices are lit
    /// as the places that they stand at were.
    pub(crate) fn finer(&self) -> Option<FinerSkin> {
        if !self.has_own_faces {
            return None;
        }
        let exact = |&position: &[f32; 3]| Vec3::from(position).as_dvec3();
        let positions = self.positions.iter().map(exact).collect();
        let finer = FinerFaces::of(positions, &self.triangles, 1.0)?;
        let positions = Vec::from_iter(finer.positions.iter().map(|exact| exact.as_vec3().into()));
        let mut skin = Self {
            points: self.points.clone(),
            normals: self.normals.clone(),
            openness: self.openness.clone(),
            links: Arc::new(Links::of_triangles(&positions, &finer.triangles)),
            draft_triangles: super::draft::draft_triangles(&positions, &finer.triangles),
            positions,
            triangles: finer.triangles,
            loose: self.loose.clone(),
            ..*self
        };
        for place in &finer.places {
            let normal = place.blend(|point| exact(&self.normals[point]));
            let openness = place.blend(|point| Vec2::from(self.openness[point]).as_dvec2());
            skin.points.push(place.main_corner() as u32);
            skin.normals.push(normal.as_vec3().into());
            skin.openness.push(openness.as_vec2().into());
        }
        Some(FinerSkin {
            skin: Arc::new(skin),
            places: finer.places,
        })
    }
}
