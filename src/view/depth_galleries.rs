//! Depth among images: the deepest, the shallowest, and a path from one to the other.

use super::{Gallery, Panel, View, ViewBuilder};
use crate::analysis::GroupDepth;
use crate::evaluate::DepthRun;

/// In images.
const GALLERY_WIDTH: usize = 10;
const MOST_GROUPS: usize = 20;

/// Which of a group's images a gallery shows.
#[derive(Clone, Copy)]
enum Selection {
    Deepest,
    Shallowest,
    PathToMedian,
}

impl ViewBuilder<'_> {
    pub(super) fn galleries(&self, run: &DepthRun) -> View {
        let panels = vec![
            self.gallery("Deepest", run, Selection::Deepest),
            self.gallery("Shallowest", run, Selection::Shallowest),
            self.gallery("From shallowest to deepest", run, Selection::PathToMedian),
        ];
        View {
            columns: panels.len(),
            panels,
            ..View::default()
        }
    }

    /// One group fills a square; several have a row each.
    fn gallery(&self, title: &str, run: &DepthRun, selection: Selection) -> Panel {
        let mut rows = Vec::new();
        if let [whole] = &run.depth.groups[..] {
            let points = self.select(whole, selection, GALLERY_WIDTH * GALLERY_WIDTH);
            for row in points.chunks(GALLERY_WIDTH) {
                rows.push((String::new(), row.to_vec()));
            }
        } else {
            for group in run.depth.groups.iter().take(MOST_GROUPS) {
                let points = self.select(group, selection, GALLERY_WIDTH);
                rows.push((group.name.clone(), points));
            }
        }
        Panel::Gallery(Gallery::new(title, self.cloud, rows, GALLERY_WIDTH))
    }

    /// At most `most` points of a group.
    fn select(&self, group: &GroupDepth, selection: Selection, most: usize) -> Vec<usize> {
        let deepest_first = group.ranked.iter().copied();
        match selection {
            Selection::Deepest => deepest_first.take(most).collect(),
            Selection::Shallowest => deepest_first.rev().take(most).collect(),
            Selection::PathToMedian => {
                let start = match self.picked() {
                    Some(picked) if !group.path_from(picked).is_empty() => picked,
                    _ => group.shallowest(),
                };
                thinned(&group.path_from(start), most)
            }
        }
    }
}

/// At most `most` points at even steps along a path, with both its ends.
fn thinned(path: &[usize], most: usize) -> Vec<usize> {
    let kept = path.len().min(most);
    (0..kept)
        .map(|step| path[step * (path.len() - 1) / (kept - 1).max(1)])
        .collect()
}
