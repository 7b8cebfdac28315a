//! The scene's paths, girths and areas. They are always in lengths, with no edge added.

use super::data::LoadedData;
use super::scene_stages::SceneStages;
use crate::analysis::{DistanceField, Neck, Station};
use crate::error::ensure;
use crate::graph::Waypoint;
use crate::scene::{AreaChoice, GirthChoice, Item, Measurement, Scene, Tab, Units};
use crate::task::{Area, Cache, Girth, Legs, Measurable, RouteQuestion, Stages, Stop};
use crate::{Progress, Result, Warning, WarningKind, Weight};

const CROPPED_AWAY: &str = "one of its points was cropped away";

#[derive(Clone, Default)]
pub(crate) struct Measures {
    pub(crate) paths: Vec<Measured>,
    pub(crate) girths: Vec<MeasuredGirth>,
    pub(crate) areas: Vec<MeasuredArea>,
    /// About their places and the surface. Those about one of them are its caveats.
    pub(super) warnings: Vec<Warning>,
}

#[derive(Clone)]
pub(crate) struct Measured {
    pub(crate) wanted: Measurement,
    legs: Legs,
}

impl std::ops::Deref for Measured {
    type Target = Legs;

    fn deref(&self) -> &Legs {
        &self.legs
    }
}

#[derive(Clone)]
pub(crate) struct MeasuredGirth {
    pub(crate) wanted: GirthChoice,
    /// `None` if it was cropped away.
    pub(crate) at: Option<Waypoint>,
    pub(crate) found: Measurable<Girth>,
}

#[derive(Clone)]
pub(crate) struct MeasuredArea {
    pub(crate) wanted: AreaChoice,
    pub(crate) found: Measurable<Area>,
}

impl Measures {
    pub(crate) fn is_empty(&self) -> bool {
        self.paths.is_empty() && self.girths.is_empty() && self.areas.is_empty()
    }

    /// `None` if none of them looks for any.
    pub(super) fn necks(&self) -> Option<impl Iterator<Item = &Neck>> {
        let of_paths = self.paths.iter().flat_map(|path| &path.necks);
        let of_girths = self
            .girths
            .iter()
            .flat_map(|girth| &girth.found)
            .flat_map(|girth| &girth.necks);
        (!self.paths.is_empty() || !self.girths.is_empty()).then_some(of_paths.chain(of_girths))
    }

    /// Why it has no number, why that is doubtful, and what else to know about it alone.
    pub(crate) fn caveats(&self, item: Item) -> Vec<Warning> {
        let (what, found) = match item {
            Item::Path(place) => return Vec::from_iter(self.paths[place].caveat()),
            Item::Girth(place) => (
                "girth",
                self.girths[place].found.as_ref().map(Girth::typed_warnings),
            ),
            Item::Area(place) => (
                "area",
                self.areas[place].found.as_ref().map(Area::typed_warnings),
            ),
        };
        match found {
            Ok(warnings) => warnings
                .iter()
                .filter(|warning| warning.weight() > Weight::Note)
                .cloned()
                .collect(),
            Err(reason) => vec![WarningKind::Lengths.says(format!("No {what}: {reason}"))],
        }
    }

    pub(crate) fn doubt(&self, item: Item) -> Option<String> {
        let mut caveats = self.caveats(item).into_iter();
        Some(
            caveats
                .find(|caveat| caveat.weight() == Weight::Doubt)?
                .fact,
        )
    }

    pub(crate) fn name(&self, item: Item) -> &str {
        match item {
            Item::Path(place) => &self.paths[place].wanted.name,
            Item::Girth(place) => &self.girths[place].wanted.name,
            Item::Area(place) => &self.areas[place].wanted.name,
        }
    }
}

pub(super) fn measure_all(stages: &mut SceneStages<'_>) -> Result<Measures> {
    let mut measures = Measures::default();
    if !matches!(stages.scene.tab, Tab::Compare | Tab::Measure) || !stages.scene.has_measures() {
        return Ok(measures);
    }
    ensure!(
        stages.task.has_coordinates(),
        "{} has no coordinates, so it has no lengths",
        stages.data.name
    );
    let mut scene: Scene = stages.scene.clone();
    scene.compare.units = Units::Length;
    let stages = stages.with_scene(&scene)?;
    let question = RouteQuestion {
        p: scene.p,
        dimension: scene.compare.dimension,
        necks: stages.necks()?,
        up: scene.up(),
    };
    if scene.dragged.is_none() {
        let routes = scene
            .measurements
            .iter()
            .map(|wanted| stops_of(wanted, &stages.data));
        let routes = routes.collect::<Result<Vec<_>>>()?;
        let routes = Vec::from_iter(routes.iter().map(Vec::as_slice));
        stages.task.prepare_legs(&routes, &question)?;
    }
    for (place, wanted) in scene.measurements.iter().enumerate() {
        let dragged = scene
            .dragged
            .filter(|handle| handle.item == Item::Path(place));
        let measured = path(
            wanted,
            dragged.map(|handle| handle.stop),
            &stages,
            &question,
        )?;
        measures.warnings.extend_from_slice(&measured.warnings);
        measures.paths.push(measured);
    }
    for wanted in &scene.girths {
        measures
            .girths
            .push(girth(wanted, &stages, &question, &mut measures.warnings)?);
    }
    for wanted in scene.areas.iter().cloned() {
        let found = stages.task.area(
            wanted.part.as_ref(),
            &stages.data.name,
            question.up,
            &question.necks,
        )?;
        let warnings = found.iter().flat_map(|area| &area.warnings);
        measures.warnings.extend(
            warnings
                .filter(|warning| warning.weight() == Weight::Note)
                .cloned(),
        );
        measures.areas.push(MeasuredArea { wanted, found });
    }
    Ok(measures)
}

/// `None` if its row was cropped away.
fn stop_at(row: usize, place: Option<&Vec<f64>>, data: &LoadedData) -> Result<Option<Stop>> {
    let point = data.points_left(&[row], "measured row")?.pop();
    Ok(point.map(|point| place.cloned().map_or(Stop::Point(point), Stop::Place)))
}

/// Without those that were cropped away.
fn stops_of(wanted: &Measurement, data: &LoadedData) -> Result<Vec<Stop>> {
    let mut stops = Vec::new();
    for (stop, &row) in wanted.rows.iter().enumerate() {
        stops.extend(stop_at(row, wanted.place(stop), data)?);
    }
    Ok(stops)
}

fn path(
    wanted: &Measurement,
    dragged: Option<usize>,
    stages: &SceneStages<'_>,
    question: &RouteQuestion,
) -> Result<Measured> {
    let stops = stops_of(wanted, &stages.data)?;
    let mut legs = Legs::without_length(CROPPED_AWAY);
    if stops.len() == wanted.rows.len() {
        legs = stages.task.legs(&stops, dragged, question)?;
    } else {
        for stop in &stops {
            legs.stops
                .push(stages.task.waypoint(stop, &mut legs.warnings)?);
        }
    }
    let wanted = wanted.clone();
    Ok(Measured { wanted, legs })
}

fn girth(
    wanted: &GirthChoice,
    stages: &SceneStages<'_>,
    question: &RouteQuestion,
    warnings: &mut Vec<Warning>,
) -> Result<MeasuredGirth> {
    let mut measured = MeasuredGirth {
        wanted: wanted.clone(),
        at: None,
        found: Err(CROPPED_AWAY),
    };
    if let Some(stop) = stop_at(wanted.row, wanted.place.as_ref(), &stages.data)? {
        let mut plane = wanted.plane;
        plane.slide *= stages.data.cloud().units_per_file_unit();
        let at = *measured
            .at
            .insert(stages.task.place_on_the_surface(&stop, warnings)?);
        measured.found = stages
            .task
            .girth(at, &plane, question.up, &question.necks)?;
    }
    Ok(measured)
}

/// For each field and each of its levels, the lines. They are only exported, so no cache keeps them.
pub(crate) fn isolines(
    scene: &Scene,
    data: &LoadedData,
    wanted: &[(&DistanceField, Vec<f64>)],
    progress: &Progress,
) -> Result<Vec<Vec<Vec<Vec<Station>>>>> {
    let cache = Cache::default();
    let stages = Stages::new(data.dataset.clone(), &cache, scene.setup(), progress);
    wanted
        .iter()
        .map(|(field, levels)| stages.isolines(field, levels))
        .collect()
}
