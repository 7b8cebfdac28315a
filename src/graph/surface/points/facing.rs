//! Two sheets that lie close together, told apart by the way that their normals face.

use super::sample::Sample;
use crate::{Progress, Result};
use glam::DVec3;

/// Normals face opposite ways below this cosine, which leaves the sides of a box joined.
const OPPOSITE: f64 = -0.5;
/// Those that do must lie further off than this share of the neighbours' distance, and than this
/// many times the noise.
const LEAST_GAP: f64 = 0.02;
const LEAST_NOISES: f64 = 2.0;
/// Fewer points are no sheet, but wrong normals.
const FEWEST: f64 = 4.0;

/// Takes the far sheet out of each point's neighbours, and tells whether any had one.
/// `normals` are in node order, and of length 1 or 0.
pub(super) fn part_facing_sheets(
    sample: &mut Sample,
    normals: &[DVec3],
    progress: &Progress,
) -> Result<bool> {
    progress.begin("Telling sheets apart", sample.len())?;
    let is_two_sided =
        sample.map_members(progress, |node| has_a_far_sheet(sample, normals, node))?;
    if !is_two_sided.contains(&true) {
        return Ok(false);
    }
    sample.part(|a, b| {
        let [a, b] = [a, b].map(|node| node as usize);
        (is_two_sided[a] || is_two_sided[b]) && normals[a].dot(normals[b]) < OPPOSITE
    });
    Ok(true)
}

/// Many programs write normals of either sign. So the neighbours that face the other way are a
/// sheet of their own only if they also lie at another height than the rest.
fn has_a_far_sheet(sample: &Sample, normals: &[DVec3], node: u32) -> bool {
    let own = normals[node as usize];
    if !sample
        .near(node)
        .any(|other| own.dot(normals[other as usize]) < OPPOSITE)
    {
        return false;
    }
    let mut near = Heights::default();
    let mut far = Heights::default();
    near.add(0.0);
    let mut reach = 0.0;
    for other in sample.near(node) {
        let chord = sample.position(other) - sample.position(node);
        let theirs = normals[other as usize];
        // Along the mean of the two normals, a point of the same sheet has no height, though it curves.
        match own.dot(theirs) {
            cosine if cosine < OPPOSITE => far.add(chord.dot(own - theirs) / 2.0),
            cosine if cosine > -OPPOSITE => near.add(chord.dot(own + theirs) / 2.0),
            _ => {}
        }
        reach = chord.length();
    }
    let gap = (far.mean() - near.mean()).abs();
    let noise = ((near.scatter() + far.scatter()) / (near.count + far.count)).sqrt();
    near.count.min(far.count) >= FEWEST && gap > LEAST_GAP * reach && gap > LEAST_NOISES * noise
}

#[derive(Default)]
struct Heights {
    count: f64,
    sum: f64,
    squares: f64,
}

impl Heights {
    fn add(&mut self, height: f64) {
        self.count += 1.0;
        self.sum += height;
        self.squares += height * height;
    }

    /// NaN if there are none.
    fn mean(&self) -> f64 {
        self.sum / self.count
    }

    /// The sum of their squared distances from their mean.
    fn scatter(&self) -> f64 {
        (self.squares - self.sum * self.mean()).max(0.0)
    }
}
