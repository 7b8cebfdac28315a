//! What a command says, for people and as JSON.

use crate::evaluate::{
    Classification, Comparison, Depths, Evaluator, LoadedData, Results, StudyResult,
};
use crate::scene::{Scene, Suspects, presets};
use crate::view::mean_error;
use crate::words::{count, counted, listed, percent, significant};
use crate::{Progress, Result};
use serde_json::{Value, json};
use std::path::Path;

pub(super) struct Report {
    pub(super) json: Value,
    pub(super) lines: Vec<String>,
    pub(super) warnings: Vec<String>,
}

impl Report {
    pub(super) fn wrote(mut self, path: &Path) -> Self {
        self.lines.push(format!("Wrote {}", path.display()));
        self
    }

    pub(super) fn presets() -> Self {
        let entries: Vec<Value> = presets::ALL
            .iter()
            .map(|preset| json!({"name": preset.name, "note": preset.note}))
            .collect();
        Self {
            json: json!({"presets": entries}),
            lines: presets::ALL
                .iter()
                .map(|preset| format!("{:<18} {}", preset.name, preset.note))
                .collect(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn info(data: &LoadedData) -> Self {
        let (dataset, cloud) = (&data.dataset, data.cloud());
        let ([centroid, min, max], fields) = (
            cloud.centroid_and_bounds(),
            cloud
                .fields()
                .iter()
                .map(|field| field.name())
                .collect::<Vec<_>>(),
        );
        let mut lines = vec![format!(
            "{}: {} in {}",
            data.name,
            counted(cloud.len(), "point"),
            counted(cloud.dimensions(), "dimension")
        )];
        lines.extend(cloud.image.map(|image| {
            format!(
                "Images of {} × {} pixels, {}",
                image.width,
                image.height,
                if image.channels == 1 {
                    "grey"
                } else {
                    "in colour"
                }
            )
        }));
        lines.extend(
            dataset
                .links
                .as_ref()
                .map(|_| "The file holds a graph".to_owned()),
        );
        if (1..=12).contains(&cloud.dimensions()) {
            let axis = |axis: usize| {
                [cloud.coordinate_names()[axis].clone()]
                    .into_iter()
                    .chain([&min, &centroid, &max].map(|values| significant(values[axis], 12)))
                    .collect()
            };
            lines.extend(aligned(
                [["coordinate", "min", "centroid", "max"]
                    .map(str::to_owned)
                    .to_vec()]
                .into_iter()
                .chain((0..cloud.dimensions()).map(axis))
                .collect(),
            ));
        }
        lines.extend((!fields.is_empty()).then(|| format!("Other columns: {}", listed(&fields))));
        let classes = dataset
            .label_column
            .as_ref()
            .and_then(|name| cloud.field(name))
            .map(|field| (field.name(), field.to_labels()));
        lines.extend(
            classes
                .iter()
                .map(|(name, labels)| format!("Classes in {name}: {}", listed(labels.names()))),
        );
        let json = json!({
            "points": cloud.len(), "dimensions": cloud.dimensions(), "columns": cloud.coordinate_names(), "centroid": centroid, "min": min, "max": max,
            "skipped_rows": dataset.skipped_rows(), "fields": fields, "label_column": dataset.label_column, "classes": classes.as_ref().map(|classes| classes.1.names()),
            "image": cloud.image.map(|image| json!({"width": image.width, "height": image.height, "channels": image.channels})),
            "seconds": {"read": data.seconds},
        });
        Self {
            json,
            lines,
            warnings: dataset
                .warnings()
                .iter()
                .map(|warning| format!("{}: {warning}", data.name))
                .collect(),
        }
    }

    pub(super) fn results(
        evaluator: &mut Evaluator,
        scene: &Scene,
        results: &Results,
        progress: &Progress,
    ) -> Result<Self> {
        let data = evaluator.data(scene, progress)?;
        let mut report = Self {
            json: json!({}),
            lines: Vec::new(),
            warnings: Vec::new(),
        };
        for notice in evaluator.notices(scene, results, progress)? {
            match notice.remedy {
                Some((_, graph)) if graph.until_connected => report
                    .warnings
                    .push(format!("{}; --connect joins them", notice.text)),
                // Without wrong edges to withstand, a sparse graph is the caller's business.
                Some(_) if scene.corruption.edges == 0 => {}
                Some(_) => report.warnings.push(format!(
                    "{}; about 100 are robust (--knn 100 --kernel uniform)",
                    notice.text
                )),
                None => report.warnings.push(notice.text),
            }
        }
        let has_one_graph = match results {
            Results::Depth(_) => !scene.depth.by_class,
            Results::Study(_) => scene.study.kind.uses_the_cloud(),
            _ => true,
        };
        report.json = json!({"points": data.cloud().len(), "skipped_rows": data.dataset.skipped_rows(), "seconds": {"read": data.seconds}});
        if has_one_graph {
            let built = evaluator.graph(scene, progress)?;
            let (edges, pieces, description) = (
                built.graph.edge_count(),
                built.components.count(),
                built.description(),
            );
            let whole = if pieces == 1 {
                "connected".to_owned()
            } else {
                counted(pieces, "piece")
            };
            report.lines.push(format!(
                "{}: {}; {description}; {}, {whole}",
                data.name,
                counted(data.cloud().len(), "point"),
                counted(edges, "edge")
            ));
            report.extend(json!({"graph": description, "edges": edges, "components": pieces}));
            report.json["seconds"]["graph"] = built.seconds.into();
        }
        match results {
            Results::Compare(comparison) => report.distances(
                scene,
                comparison,
                evaluator
                    .exact_lengths(scene, comparison, progress)?
                    .as_deref()
                    .map(Vec::as_slice),
            ),
            Results::Depth(depths) => report.depths(&data, depths),
            Results::Classify(found) => report.labels(&data, found),
            Results::Study(study) => report.table(study),
        }
        Ok(report)
    }

    fn extend(&mut self, more: Value) {
        more.as_object()
            .into_iter()
            .flatten()
            .for_each(|(key, value)| self.json[key] = value.clone());
    }

    fn distances(&mut self, scene: &Scene, comparison: &Comparison, exact: Option<&[f64]>) {
        let unreachable = comparison.runs[0].shown.solution.unreachable();
        self.extend(json!({"sources": comparison.sources.points.len(), "added_edges": comparison.corrupted.added.len(), "unreachable": unreachable}));
        self.warnings.extend((unreachable > 0).then(|| {
            format!(
                "no source reaches {}; their distance is inf",
                counted(unreachable, "point")
            )
        }));
        if let Some(dimension) = comparison.dimension {
            self.json["dimension"] = dimension.into();
            self.lines
                .push(format!("Lengths along a surface of dimension {dimension}"));
        }
        if let Some(suspects) = &comparison.suspects {
            self.json["suspects"] = suspects.len().into();
            self.lines.push(format!(
                "{} {}",
                if scene.compare.suspects == Suspects::Cut {
                    "Cut"
                } else {
                    "Found"
                },
                counted(suspects.len(), "suspect edge")
            ));
        }
        for runs in comparison.runs.iter().rev() {
            let (key, values) = (runs.learner.key(), runs.shown.solution.values());
            let largest =
                crate::numeric::finite_range(values.iter().copied()).map_or(0.0, |range| range[1]);
            let mut line = format!(
                "{}: largest distance {}, in {} ms",
                runs.learner.title_at(scene.p),
                significant(largest, 5),
                significant(1000.0 * runs.shown.seconds, 2)
            );
            self.json["seconds"][&key] = runs.shown.seconds.into();
            self.json["relative_change"][&key] = runs.change.unwrap_or(0.0).into();
            line.extend(
                runs.change
                    .map(|change| format!("; changed {}", percent(change))),
            );
            if let Some(error) = exact.map(|exact| mean_error(values, exact)) {
                self.json["mean_error"][&key] = error.into();
                line += &format!("; mean error {} against the exact geodesic", percent(error));
            }
            self.lines.push(line);
        }
    }

    fn depths(&mut self, data: &LoadedData, depths: &Depths) {
        let row = |point: usize| data.cloud().row(point);
        let mut classes = Vec::new();
        for group in &depths.main().groups {
            let path: Vec<usize> = group
                .path_from(group.shallowest())
                .into_iter()
                .map(row)
                .collect();
            let name = if group.name.is_empty() {
                "Median".to_owned()
            } else {
                format!("{}: median", group.name)
            };
            self.lines.push(format!(
                "{name} at row {}; shallowest at row {}, {} away",
                row(group.median()),
                row(group.shallowest()),
                counted(path.len() - 1, "step")
            ));
            classes.push((
                group.ranked.len(),
                json!({"class": group.name, "median": row(group.median()), "path": path}),
            ));
        }
        if let Some((_, largest)) = classes.iter().rev().max_by_key(|class| class.0) {
            self.extend(json!({"median": largest["median"], "path": largest["path"]}));
        }
        if !depths.main().groups[0].name.is_empty() {
            self.json["classes"] = classes.into_iter().map(|class| class.1).collect();
        }
        for run in depths.runs.iter().rev().skip(1).chain(&depths.over_alpha) {
            let medians: Vec<usize> = run.groups.iter().map(|group| row(group.median())).collect();
            self.lines.push(format!(
                "{}, α = {}: median at row {}",
                run.learner.title(),
                run.alpha,
                listed(medians.iter().map(usize::to_string))
            ));
            let earlier = self.json["other_medians"]
                .as_array()
                .cloned()
                .unwrap_or_default();
            self.json["other_medians"] = earlier
                .into_iter()
                .chain([json!({"method": run.learner, "alpha": run.alpha, "medians": medians})])
                .collect();
        }
    }

    fn labels(&mut self, data: &LoadedData, found: &Classification) {
        let given = &found.chosen.given;
        let labelled = given.iter().flatten().count();
        self.lines.push(format!(
            "{} labelled in {}: {}",
            count(labelled),
            counted(given.names().len(), "class"),
            listed(given.names())
        ));
        let mut results = Vec::new();
        for side in found.sides.iter().rev() {
            let (shares, accuracy) = (
                side.prediction.shares(),
                side.confusion
                    .as_ref()
                    .and_then(|confusion| confusion.accuracy()),
            );
            let mut line = format!(
                "{}{}: shares {}",
                side.side.learner.title(),
                if side.side.priors { " with priors" } else { "" },
                listed(shares.iter().map(|&share| percent(share)))
            );
            line.extend(accuracy.map(|accuracy| format!("; {:.1}% right", 100.0 * accuracy)));
            self.lines.push(line);
            self.lines.extend(
                side.clusterability
                    .iter()
                    .map(|beta| format!("  {}", beta.in_words())),
            );
            results.push(json!({
                "method": side.side.learner, "priors": side.side.priors, "shares": shares, "unreached": side.unreached, "accuracy": accuracy.map(|share| 100.0 * share),
                "least_certain": side.least_certain.map(|point| data.cloud().row(point)),
                "confusion": side.confusion.as_ref().map(|confusion| json!({"classes": confusion.names(), "counts": confusion.counts()})),
                "beta": side.clusterability.as_ref().map(|beta| json!({"largest": beta.largest(), "worst_cycle": beta.worst_cycle(), "verdict": beta.in_words()})),
            }));
        }
        self.extend(json!({"classes": given.names(), "labelled": labelled}));
        self.extend(results.first().cloned().unwrap_or_default());
        self.json["results"] = results.into();
        self.json["seconds"]["labels"] = found
            .sides
            .iter()
            .map(|side| side.seconds)
            .sum::<f64>()
            .into();
    }

    fn table(&mut self, study: &StudyResult) {
        let object = |row: &Vec<Value>| {
            Value::Object(
                study
                    .columns
                    .iter()
                    .map(|&name| name.to_owned())
                    .zip(row.iter().cloned())
                    .collect(),
            )
        };
        self.json["results"] = study.rows.iter().map(object).collect();
        self.lines.extend(aligned(study.readable()));
    }
}

/// The first column to the left, the others to the right.
fn aligned(rows: Vec<Vec<String>>) -> Vec<String> {
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let cell = |(column, text): (usize, &String)| {
        if column == 0 {
            format!("{text:<0$}", width(0))
        } else {
            format!("  {text:>0$}", width(column))
        }
    };
    rows.iter()
        .map(|row| row.iter().enumerate().map(cell).collect())
        .collect()
}
