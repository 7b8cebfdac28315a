//! The labels that are given: clicked, drawn from the true classes, or from a column or a file.

use super::data::LoadedData;
use super::scene_stages::SceneStages;
use crate::analysis::{check_class_count, draw_labels};
use crate::cloud::Labels;
use crate::scene::{Class, Given, class_colour};
use crate::task::{Footprint, Tally};
use crate::{Remedy, Result, Warning, WarningKind};

pub(crate) struct GivenLabels {
    /// Every class, whether or not it has a labelled point yet.
    pub(crate) classes: Vec<Class>,
    /// Of the classes that have one.
    pub(crate) given: Labels,
    pub(super) warnings: Vec<Warning>,
}

impl GivenLabels {
    pub(super) fn of_scene(stages: &mut SceneStages<'_>, truth: Option<&Labels>) -> Result<Self> {
        let scene = stages.scene;
        let mut warnings = Vec::new();
        let mut classes = match (&scene.classify.given, truth) {
            (Given::Clicked(classes), _) => classes.clone(),
            (&Given::Drawn(per_class), Some(truth)) => {
                check_class_count(truth)?;
                classes_of(&draw_labels(truth, per_class, scene.seed)?, &stages.data)
            }
            (Given::Drawn(_), None) => two_empty_classes(),
            (Given::From(source), _) => match stages.labels(source)? {
                Some(labels) => {
                    check_class_count(&labels)?;
                    let marks = scene.classify.unlabelled.as_deref();
                    classes_of(&without_marks(&labels, marks, &mut warnings), &stages.data)
                }
                None => two_empty_classes(),
            },
        };
        let data = &stages.data;
        for class in &mut classes {
            class.rows.retain(|&row| !data.is_cropped_away(row));
        }
        let mut given = Labels {
            names: Vec::new(),
            codes: vec![Labels::NONE; data.cloud().len()],
        };
        for class in classes.iter().filter(|class| !class.rows.is_empty()) {
            for &row in &class.rows {
                given.codes[data.index_of(row, "labelled row")?] = given.names.len() as u32;
            }
            given.names.push(class.name.clone());
        }
        if given.iter().all(|class| class.is_some()) {
            let text = "Every point has a label, so none is left to label; leave cells empty, \
                        or name the label that means none (--unlabelled)";
            warnings.push(WarningKind::Labels.says(text));
        }
        Ok(Self {
            classes,
            given,
            warnings,
        })
    }

    /// Of the scene's classes and the true ones, in sorted order.
    pub(super) fn classes_without_label(&self, truth: Option<&Labels>) -> Vec<String> {
        let mut names = Vec::from_iter(self.classes.iter().map(|class| class.name.clone()));
        if let Some(truth) = truth {
            names.extend_from_slice(truth.names());
        }
        names.retain(|name| !self.given.names().contains(name));
        names.sort();
        names.dedup();
        names
    }
}

fn classes_of(labels: &Labels, data: &LoadedData) -> Vec<Class> {
    let mut classes = Vec::new();
    for (name, points) in labels.names().iter().zip(labels.members()) {
        let rows = points.iter().map(|&point| data.cloud().row(point));
        classes.push(Class {
            name: name.clone(),
            colour: class_colour(classes.len()),
            rows: rows.collect(),
        });
    }
    classes
}

/// For the user to click labels into.
fn two_empty_classes() -> Vec<Class> {
    let class = |name: &str, place: usize| Class {
        name: name.to_owned(),
        colour: class_colour(place),
        rows: Default::default(),
    };
    vec![class("Class 1", 0), class("Class 2", 1)]
}

/// Without the user's `marks` for no label, or else the usual ones, which is then said.
fn without_marks(labels: &Labels, marks: Option<&[String]>, warnings: &mut Vec<Warning>) -> Labels {
    if let Some(marks) = marks {
        return labels.without_classes(marks);
    }
    let usual = labels.usual_marks();
    if let Some(text) = labels.marks_warning(&usual) {
        warnings.push(WarningKind::Labels.says(text).with(Remedy::MarksAreClasses));
    }
    let tidy = labels.without_classes(&usual);
    if tidy.names().iter().any(|name| name == "-1") {
        let text = "The label -1 was taken as a class; say if it means no label (--unlabelled)";
        warnings.push(WarningKind::Labels.says(text));
    }
    tidy
}

impl Footprint for GivenLabels {
    fn add_to(&self, tally: &mut Tally) {
        self.given.add_to(tally);
    }
}
