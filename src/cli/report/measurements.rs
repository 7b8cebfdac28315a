//! The report of measurements.

use super::contents::Report;
use crate::Warning;
use crate::analysis::RouteLeg;
use crate::evaluate::{LoadedData, Measured, Measures};
use crate::scene::{Item, Scene};
use crate::view::{area_text, length_text};
use crate::words::{count, percent};
use serde_json::{Value, json};

const NONE: &str = "none";

struct Reporter<'a> {
    report: &'a mut Report,
    data: &'a LoadedData,
    measures: &'a Measures,
    unit: Option<&'a str>,
}

pub(super) fn add_measurements(
    report: &mut Report,
    scene: &Scene,
    data: &LoadedData,
    measures: &Measures,
) {
    for item in scene.items() {
        let named = |caveat: &Warning| {
            caveat
                .kind
                .says(format!("{}: {caveat}", measures.name(item)))
        };
        report
            .warnings
            .extend(measures.caveats(item).iter().map(named));
    }
    let unit = scene.data.unit_of(data.cloud());
    let mut reporter = Reporter {
        report,
        data,
        measures,
        unit,
    };
    reporter.paths();
    reporter.girths();
    reporter.areas();
    report.json["up"] = scene.up().name().into();
    let has_heights = !measures.paths.is_empty() || !measures.areas.is_empty();
    if has_heights
        && scene.display.up.is_none()
        && data.cloud().dimensions() == 3
        && !data.cloud().frame.is_z_up
    {
        report
            .lines
            .push("Heights and the plan take z to be up; --up names another axis".to_owned());
    }
}

impl Reporter<'_> {
    fn length(&self, length: Option<f64>) -> String {
        let length = length.filter(|length| length.is_finite());
        length.map_or(NONE.to_owned(), |length| length_text(length, self.unit))
    }

    fn area(&self, area: Option<f64>) -> String {
        area.map_or(NONE.to_owned(), |area| area_text(area, self.unit))
    }

    fn add_table(&mut self, header: &[&str], mut lines: Vec<Vec<String>>) {
        if !lines.is_empty() {
            lines.insert(0, header.iter().map(|&name| name.to_owned()).collect());
            self.report.add_table(&lines);
        }
    }

    fn paths(&mut self) {
        let paths = &self.measures.paths;
        self.report.json["measurements"] = paths
            .iter()
            .map(|measured| self.path_entry(measured))
            .collect();
        let has_necks = paths.iter().any(|measured| !measured.path_round.is_empty());
        let mut header = vec!["name", "along the surface", "straight", "p-eikonal"];
        header.extend(has_necks.then_some("round the necks"));
        header.extend(["horizontal", "rise", "steepest"]);
        self.add_table(
            &header,
            paths
                .iter()
                .map(|measured| self.path_line(measured, has_necks))
                .collect(),
        );
        let advice = match has_necks {
            true => {
                "If a neck is real (--real-neck ROW), quote the length along the surface; \
                 if not (--cut-neck ROW), the one round it"
            }
            false => "Quote the length along the surface, which is Dijkstra's",
        };
        self.report
            .lines
            .extend(paths.first().map(|_| advice.to_owned()));
    }

    fn path_line(&self, measured: &Measured, has_necks: bool) -> Vec<String> {
        let found = measured.lengths.ok();
        let total = found.map(|_| RouteLeg::total(&measured.each));
        let mut line = vec![
            measured.wanted.name.clone(),
            self.length(found.map(|found| found.along_surface)),
            self.length(found.map(|found| found.straight)),
            self.length(found.map(|found| found.p_eikonal)),
        ];
        if has_necks {
            let round = found.and_then(|found| found.round_necks);
            line.push(round.map_or("the same".to_owned(), |_| self.length(round)));
        }
        let slope = total
            .map(|total| total.steepest_slope)
            .filter(|slope| slope.is_finite());
        line.extend([
            self.length(total.map(|total| total.horizontal)),
            self.length(total.map(|total| total.rise)),
            slope.map_or(NONE.to_owned(), |slope| format!("{slope:.1}°")),
        ]);
        line
    }

    fn path_entry(&self, measured: &Measured) -> Value {
        let found = measured.lengths.ok();
        let total = found.map(|_| RouteLeg::total(&measured.each));
        let stops = Vec::from_iter(
            measured
                .stops
                .iter()
                .map(|&stop| self.data.coordinates_of(stop)),
        );
        let is_whole = stops.len() == measured.wanted.rows.len();
        json!({
            "name": measured.wanted.name,
            "rows": measured.wanted.rows,
            "length": found.map(|found| found.along_surface),
            "straight": found.map(|found| found.straight),
            "p_eikonal": found.map(|found| found.p_eikonal),
            "doubt": measured.caveat().map(|caveat| caveat.fact),
            "round_necks": found.and_then(|found| found.round_necks),
            "horizontal": total.map(|total| total.horizontal),
            "rise": total.map(|total| total.rise),
            "steepest_slope": total.map(|total| total.steepest_slope),
            "ends": is_whole.then(|| [stops.first(), stops.last()]),
            "legs": measured.each,
        })
    }

    fn girths(&mut self) {
        let (mut lines, mut entries) = (Vec::new(), Vec::new());
        for (place, measured) in self.measures.girths.iter().enumerate() {
            let found = measured.found.as_ref().ok().map(|girth| &girth.section);
            lines.push(vec![
                measured.wanted.name.clone(),
                self.length(found.map(|found| found.length)),
                self.length(found.map(|found| found.tape)),
                self.area(found.map(|found| found.area)),
                found
                    .filter(|found| found.gap_share > 0.0)
                    .map_or(NONE.to_owned(), |found| percent(found.gap_share)),
            ]);
            entries.push(json!({
                "name": measured.wanted.name,
                "length": found.map(|found| found.length),
                "tape": found.map(|found| found.tape),
                "area": found.map(|found| found.area),
                "gap_share": found.map(|found| found.gap_share),
                "place": measured.at.map(|at| self.data.coordinates_of(at)),
                "normal": found.map(|found| found.normal.to_array()),
                "doubt": self.measures.doubt(Item::Girth(place)),
            }));
        }
        self.add_table(
            &["girth", "on the surface", "tape", "section", "in gaps"],
            lines,
        );
        self.report.json["girths"] = entries.into();
    }

    fn areas(&mut self) {
        let (mut lines, mut entries) = (Vec::new(), Vec::new());
        for (place, measured) in self.measures.areas.iter().enumerate() {
            let found = measured.found.as_ref().ok();
            lines.push(vec![
                measured.wanted.name.clone(),
                self.area(found.map(|found| found.area())),
                self.area(found.map(|found| found.plan_area())),
                found.map_or(NONE.to_owned(), |found| count(found.point_count())),
            ]);
            entries.push(json!({
                "name": measured.wanted.name,
                "area": found.map(|found| found.area()),
                "plan_area": found.map(|found| found.plan_area()),
                "points": found.map(|found| found.point_count()),
                "doubt": self.measures.doubt(Item::Area(place)),
            }));
        }
        self.add_table(&["area", "on the surface", "in plan", "points"], lines);
        let of_all = self
            .measures
            .areas
            .iter()
            .position(|area| area.wanted.part.is_none());
        if let Some(main) = entries.get(of_all.unwrap_or(0)) {
            self.report.json["area"] = main["area"].clone();
            self.report.json["plan_area"] = main["plan_area"].clone();
        }
        self.report.json["areas"] = entries.into();
    }
}
