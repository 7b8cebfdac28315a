//! The scene's measurements. They are always lengths, on the graph with no edge added.

use super::notice::Notice;
use super::remedies::{graph_notices, unmatched_notice};
use super::scene_stages::SceneStages;
use crate::Result;
use crate::analysis::Neck;
use crate::error::ensure;
use crate::graph::{SHEETS_JOINED, Waypoint};
use crate::scene::{Measurement, Scene, Tab, Units};
use crate::solve::check_exponent;
use crate::words::percent;

#[derive(Clone)]
pub(crate) struct Measured {
    pub(crate) name: String,
    pub(crate) rows: Vec<usize>,
    /// Of those rows that are still there.
    pub(crate) points: Vec<usize>,
    /// The sums over its legs; or why there are none.
    pub(crate) lengths: Result<Lengths, &'static str>,
    pub(crate) path: Vec<Waypoint>,
    /// The way round the undecided necks that `path` goes through; empty if there are none.
    pub(crate) path_round: Vec<Waypoint>,
    /// Those that `path` goes through, and those that are cut.
    pub(crate) necks: Vec<Neck>,
    doubt: Option<String>,
}

impl Measured {
    /// Why it has no length, or why that is doubtful.
    pub(crate) fn caveat(&self) -> Option<String> {
        match self.lengths {
            Ok(lengths) => match (lengths.neck_doubt(), self.doubt.clone()) {
                (Some(neck), Some(other)) => Some(format!("{neck}. {other}")),
                (neck, other) => neck.or(other),
            },
            Err(reason) => Some(format!("No length: {reason}")),
        }
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Lengths {
    /// Dijkstra's: the one to quote.
    pub(crate) along_surface: f64,
    /// Where that goes through an undecided neck, Dijkstra's round it.
    pub(crate) round_necks: Option<f64>,
    pub(crate) p_eikonal: f64,
    /// In straight lines from each point to the next.
    pub(crate) straight: f64,
}

impl Lengths {
    fn neck_doubt(self) -> Option<String> {
        let saved = percent(1.0 - self.along_surface / self.round_necks?);
        Some(format!(
            "It goes through a neck, and is {saved} shorter than the way round"
        ))
    }
}

/// Adds to `notices` what would mend a measurement that has no length.
pub(super) fn measure_all(
    stages: &mut SceneStages<'_>,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Measured>> {
    if stages.scene.tab != Tab::Compare || stages.scene.measurements.is_empty() {
        return Ok(Vec::new());
    }
    ensure!(
        stages.task.has_coordinates(),
        "{} has no coordinates, so it has no lengths",
        stages.data.name
    );
    check_exponent(stages.scene.p)?;
    let mut scene: Scene = stages.scene.clone();
    scene.compare.units = Units::Length;
    let stages = stages.with_scene(&scene)?;
    let measure = |wanted| measure(wanted, &stages, notices);
    scene.measurements.iter().map(measure).collect()
}

fn measure(
    wanted: &Measurement,
    stages: &SceneStages<'_>,
    notices: &mut Vec<Notice>,
) -> Result<Measured> {
    let scene = stages.scene;
    let data = &stages.data;
    let rows = wanted
        .rows
        .iter()
        .filter(|&&row| !data.is_cropped_away(row));
    let points: Vec<usize> = rows
        .map(|&row| data.index_of(row, "measured row"))
        .collect::<Result<_>>()?;
    let mut measured = Measured {
        name: wanted.name.clone(),
        rows: wanted.rows.clone(),
        points: points.clone(),
        lengths: Err("one of its points was cropped away"),
        path: Vec::new(),
        path_round: Vec::new(),
        necks: Vec::new(),
        doubt: None,
    };
    if points.len() < wanted.rows.len() {
        return Ok(measured);
    }
    let mut total = Lengths::default();
    let mut round_necks = 0.0;
    for ends in points.windows(2) {
        let leg = stages.task.leg(
            [ends[0], ends[1]],
            scene.p,
            scene.compare.dimension,
            &stages.necks()?,
        )?;
        total.along_surface += leg.shortest.length;
        round_necks += leg.way_round().length;
        total.p_eikonal += leg.p_eikonal;
        total.straight += leg.straight;
        measured.path.extend(&leg.shortest.path);
        measured.path_round.extend(&leg.way_round().path);
        measured.necks.extend(leg.necks.iter().cloned());
        measured.doubt = measured.doubt.or_else(|| leg.doubt.clone());
        let mut more = Vec::new();
        if leg.shortest.length.is_infinite() || leg.doubt.as_deref() == Some(SHEETS_JOINED) {
            more = graph_notices(stages)?;
        }
        // With a source, they may be meant for the necks of its graph.
        if scene.awaits_source() {
            more.extend(unmatched_notice(&leg.unmatched, scene, data.cloud()));
        }
        more.retain(|notice| !notices.contains(notice));
        notices.append(&mut more);
    }
    if round_necks > total.along_surface {
        total.round_necks = Some(round_necks);
    } else {
        measured.path_round.clear();
    }
    measured.lengths = match points.len() {
        ..2 => Err("it needs a second point"),
        _ if total.along_surface.is_infinite() => Err("its points lie in separate pieces"),
        _ => Ok(total),
    };
    if measured.lengths.is_err() {
        measured.path.clear();
        measured.path_round.clear();
    }
    Ok(measured)
}
