//! The report of measurements.

use super::contents::Report;
use crate::evaluate::Measured;
use crate::view::length_text;
use serde_json::json;

pub(super) fn add_measurements(report: &mut Report, measurements: &[Measured], unit: Option<&str>) {
    let header = ["name", "along the surface", "straight", "p-eikonal"];
    let mut table = vec![header.map(str::to_owned).to_vec()];
    let is_by_a_neck = |measured: &Measured| !measured.path_round.is_empty();
    let has_necks = measurements.iter().any(is_by_a_neck);
    if has_necks {
        table[0].push("round the necks".to_owned());
    }
    let cell = |length: Option<f64>, absent: &str| {
        length.map_or(absent.to_owned(), |length| length_text(length, unit))
    };
    let mut entries = Vec::new();
    for measured in measurements {
        let found = measured.lengths.ok();
        let lengths = [
            found.map(|found| found.along_surface),
            found.map(|found| found.straight),
            found.map(|found| found.p_eikonal),
        ];
        let round_necks = found.and_then(|found| found.round_necks);
        let mut line = vec![measured.wanted.name.clone()];
        line.extend(lengths.map(|length| cell(length, "none")));
        if has_necks {
            line.push(cell(round_necks, "the same"));
        }
        table.push(line);
        let [length, straight, p_eikonal] = lengths;
        entries.push(json!({
            "name": measured.wanted.name,
            "rows": measured.wanted.rows,
            "length": length,
            "straight": straight,
            "p_eikonal": p_eikonal,
            "doubt": measured.caveat().map(|caveat| caveat.fact),
            "round_necks": round_necks,
        }));
        if let Some(caveat) = measured.caveat() {
            let fact = format!("{}: {caveat}", measured.wanted.name);
            report.warnings.push(caveat.kind.says(fact));
        }
    }
    report.add_table(&table);
    let advice = match has_necks {
        true => {
            "If a neck is real (--real-neck ROW), quote the length along the surface; \
                 if not (--cut-neck ROW), the one round it"
        }
        false => "Quote the length along the surface, which is Dijkstra's",
    };
    report.lines.push(advice.to_owned());
    report.json["measurements"] = entries.into();
}
