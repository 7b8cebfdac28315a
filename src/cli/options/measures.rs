//! What `measure` measures.

use crate::analysis::{GirthPlane, nearest_point};
use crate::cli::failure::Failure;
use crate::cli::values;
use crate::evaluate::LoadedData;
use crate::scene::{AreaChoice, GirthChoice, Measurement, Scene, Selection};
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Measuring")]
pub(crate) struct MeasureOptions {
    /// Between these rows, counted from 0; more make a route. May be repeated
    #[arg(long, value_name = "I,J,…", value_parser = values::route)]
    between: Vec<values::Route>,
    /// Between these places, which may lie inside a face or between points; these come after those by row
    #[arg(long, value_name = "X,Y,Z:X,Y,Z:…", value_parser = values::several_places, allow_hyphen_values = true)]
    between_places: Vec<values::Places>,
    /// Round the limb, trunk or pipe at this place, in the plane that makes it shortest. May be repeated
    #[arg(long, value_name = "X,Y,Z", value_parser = values::places, allow_hyphen_values = true)]
    girth: Vec<values::Places>,
    /// Take the girths square to this direction instead, such as 0,0,1
    #[arg(long, value_name = "X,Y,Z", value_parser = values::exactly::<3>, allow_hyphen_values = true, requires = "girth")]
    normal: Option<[f64; 3]>,
    /// Move their planes this far along the limb; upwards if it is positive
    #[arg(long, value_name = "LENGTH", value_parser = values::finite, requires = "girth")]
    slide: Option<f64>,
    /// Turn them by these degrees, raising the far side and one flank
    #[arg(long, value_name = "A,B", value_parser = values::exactly::<2>, allow_hyphen_values = true, requires = "girth")]
    tilt: Option<[f64; 2]>,
    /// The area of all that is kept, on the surface and in plan
    #[arg(long)]
    area: bool,
    /// The area of a part, as --keep names one. May be repeated
    #[arg(long, value_name = "PART", value_parser = |text: &str| text.parse::<Selection>())]
    area_of: Vec<Selection>,
    /// A measurement's name; repeat it for the next, in the order of the options above
    #[arg(long, value_name = "TEXT")]
    name: Vec<String>,
}

impl MeasureOptions {
    /// Adds them to those that the scene has.
    pub(crate) fn apply(self, scene: &mut Scene, data: &LoadedData) -> Result<(), Failure> {
        let cloud = data.cloud();
        let nearest_row = |place: &Vec<f64>| cloud.row(nearest_point(cloud, place));
        let mut names = self.name.into_iter();
        let mut rename = |name: &mut String| super::set(name, names.next());
        for &row in self.between.iter().flatten() {
            data.index_of(row, "measured row")?;
        }
        let by_rows = self.between.into_iter().map(|rows| (rows, Vec::new()));
        let by_places = self.between_places.into_iter();
        let by_places = by_places.map(|places| {
            (
                places.iter().map(nearest_row).collect(),
                places.into_iter().map(Some).collect(),
            )
        });
        for (rows, places) in by_rows.chain(by_places) {
            let mut path = Measurement::after(&scene.measurements, rows);
            path.places = places;
            rename(&mut scene.measurements.push_mut(path).name);
        }
        for place in self.girth.into_iter().flatten() {
            let mut girth = GirthChoice::after(&scene.girths, nearest_row(&place), Some(place));
            girth.plane = GirthPlane {
                normal: self.normal,
                slide: self.slide.unwrap_or_default(),
                tilt: self.tilt.unwrap_or_default(),
            };
            girth.plane.check().map_err(Failure::usage)?;
            rename(&mut scene.girths.push_mut(girth).name);
        }
        for part in self
            .area
            .then_some(None)
            .into_iter()
            .chain(self.area_of.into_iter().map(Some))
        {
            let area = AreaChoice::after(&scene.areas, part);
            rename(&mut scene.areas.push_mut(area).name);
        }
        if names.next().is_some() {
            return Err(Failure::usage(
                "there are more names than measurements; give one --name for each",
            ));
        }
        if !scene.has_measures() {
            return Err(Failure::usage(
                "say what to measure, with --between I,J or --between-places X,Y,Z:X,Y,Z, --girth X,Y,Z or --area",
            ));
        }
        Ok(())
    }
}
