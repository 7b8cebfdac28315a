//! The edit that takes a warning's remedy.

use super::{Connect, Scene, Selection, Step};
use crate::Remedy;
use crate::analysis::NeckDecision;
use crate::cloud::{Cloud, Features, Scaling};
use crate::graph::{Kernel, Metric, NeighbourSearch};

impl Scene {
    /// `cloud` is the one that was warned about.
    pub(crate) fn mend(&mut self, remedy: &Remedy, cloud: &Cloud) {
        let rows = |points: &[usize]| Vec::from_iter(points.iter().map(|&point| cloud.row(point)));
        let (graph, necks) = (&mut self.graph, &mut self.compare.necks);
        match remedy {
            Remedy::KeepRaw => self.set_scaling(Scaling::None),
            Remedy::Standardise => self.set_scaling(Scaling::Standard),
            Remedy::RawFeatures => self.data.features = Features::Raw,
            Remedy::Euclidean => self.data.metric = Some(Metric::Euclidean),
            Remedy::UsualAlpha => self.depth.alpha = Self::default().depth.alpha,
            Remedy::NoCentring => self.classify.centred = false,
            Remedy::ExactNeighbours => self.data.neighbours = NeighbourSearch::Exact,
            Remedy::Connect => {
                graph.until_connected = true;
                graph.without_bridges = false;
            }
            Remedy::KeepLargestPiece => self.add_step(Step::Keep(Selection::Piece(None))),
            Remedy::MoreNeighbours { rule, .. } => {
                graph.connect = Connect::by(*rule);
                graph.kernel = Some(Kernel::Uniform);
                graph.until_connected = false;
            }
            Remedy::FollowTheSurface => {
                graph.connect = Connect::Surface;
                graph.kernel = None;
            }
            Remedy::KeepSeams => graph.keep_seams = true,
            Remedy::UseTheFaces => graph.ignore_faces = false,
            Remedy::CutNecks(ends) => necks.decide(&rows(ends), NeckDecision::Cut),
            Remedy::ForgetNecks(ends) => necks.decide(&rows(ends), NeckDecision::Undecided),
            Remedy::MarksAreClasses => self.classify.unlabelled = Some(Vec::new()),
        }
    }
}
