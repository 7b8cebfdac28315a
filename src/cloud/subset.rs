//! A part of a cloud, which remembers its rows in the file.

use super::frame::Frame;
use super::points::Cloud;
use ndarray::{ArcArray2, Axis};

impl Cloud {
    /// `kept` must be increasing, and not empty. A face stays if all its corners do.
    pub(crate) fn subset(&self, kept: &[usize]) -> Self {
        let select = |points: &ArcArray2<f64>| points.select(Axis(0), kept).into_shared();
        let kept_colours =
            |colours: &Vec<[u8; 3]>| kept.iter().map(|&point| colours[point]).collect();
        let fields = self.fields.iter();
        Self {
            points: select(&self.points),
            coordinate_names: self.coordinate_names.clone(),
            rows: Some(kept.iter().map(|&point| self.row(point)).collect()),
            fields: fields
                .map(|field| field.select(kept.iter().copied()))
                .collect(),
            names: self.names,
            colours: self.colours.as_ref().map(kept_colours),
            faces: self.faces_among(kept).into(),
            image: self.image,
            attached: self.attached.as_ref().map(select),
            frame: Frame {
                written: self.frame.written.as_ref().map(select),
                ..self.frame.clone()
            },
        }
    }

    /// The faces that lie wholly among these points, with corners that count those.
    pub(crate) fn faces_among(&self, points: &[usize]) -> Vec<[u32; 3]> {
        if self.faces.is_empty() {
            return Vec::new();
        }
        let mut places = vec![None; self.len()];
        for (place, &point) in (0..).zip(points) {
            places[point] = Some(place);
        }
        let renumbered = |face: &[u32; 3]| {
            let [a, b, c] = face.map(|corner| places[corner as usize]);
            Some([a?, b?, c?])
        };
        self.faces.iter().filter_map(renumbered).collect()
    }
}
