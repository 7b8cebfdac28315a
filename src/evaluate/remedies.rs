//! The notices about the columns and the graph, and the edit that would mend each.

use super::compare::Comparison;
use super::notice::{Concern, Edit, Notice, Remedy};
use super::scene_stages::SceneStages;
use crate::Result;
use crate::analysis::{NeckDecision, unmatched_warning};
use crate::cloud::{Cloud, Features, Scaling};
use crate::graph::{BuiltGraph, EdgeRule, Kernel, SHEETS_JOINED, are_places, recall_warning};
use crate::scene::{Connect, GraphChoice, Scene, Selection, Step, Tab};
use crate::words::{counted, significant};

/// Those that hold whatever is solved on the graph.
pub(super) fn graph_notices(stages: &SceneStages<'_>) -> Result<Vec<Notice>> {
    let scene = stages.scene;
    let mut notices = Vec::from_iter(pieces_notice(&stages.task.graph()?.built, &scene.graph));
    if stages.task.joins_separate_sheets()? {
        notices.push(Notice {
            text: SHEETS_JOINED.to_owned(),
            concern: Concern::Doubt,
            remedy: Some(follow_the_surface(&scene.graph)),
        });
    }
    Ok(notices)
}

pub(super) fn training_notice(scene: &Scene, cloud: &Cloud) -> Option<Notice> {
    const FEWEST_TO_LEARN_FROM: usize = 5000;
    if scene.data.features != Features::Autoencoder || cloud.len() >= FEWEST_TO_LEARN_FROM {
        return None;
    }
    let points = counted(cloud.len(), "point");
    let text = format!("An autoencoder learns little from {points}, and raw values may do better");
    let advice = "compare with --features raw";
    Some(Notice::with_remedy(
        text,
        "Use raw values",
        advice,
        Edit::RawFeatures,
    ))
}

pub(super) fn recall_notice(recall: f64) -> Notice {
    let advice = "--neighbours exact finds all, more slowly";
    Notice::with_remedy(
        recall_warning(recall),
        "Search exactly",
        advice,
        Edit::ExactNeighbours,
    )
}

fn pieces_notice(built: &BuiltGraph, choice: &GraphChoice) -> Option<Notice> {
    let text = built.pieces_warning()?;
    let can_widen = match &built.given_lists {
        Some(lists) => lists.k() + 1 == built.graph.len(),
        None => built.recipe.rule != EdgeRule::Given,
    };
    if can_widen && (!choice.until_connected || choice.without_bridges) {
        let connected = GraphChoice {
            until_connected: true,
            without_bridges: false,
            ..choice.clone()
        };
        let advice = "--connect joins them";
        return Some(Notice::with_remedy(
            text,
            "Connect it",
            advice,
            Edit::Graph(connected),
        ));
    }
    let text = match choice.until_connected {
        true => format!("{text}, and the file gives no edge between them"),
        false => text,
    };
    if matches!(choice.connect, Connect::Edges(_)) {
        return Some(text.into());
    }
    let step = Step::Keep(Selection::Piece(None));
    let advice = "--keep piece:largest leaves those out";
    Some(Notice::with_remedy(
        text,
        "Keep the largest",
        advice,
        Edit::Step(step),
    ))
}

/// What was done about columns in unlike units, or could be.
pub(crate) fn scaling_notice(scene: &Scene, cloud: &Cloud) -> Option<Notice> {
    let is_standardised = scene.standardises(cloud);
    let text = scene.data.scaling.warning(cloud, is_standardised)?;
    if is_standardised {
        let edit = Edit::Scaling(Scaling::None);
        let advice = "--scale none keeps them raw";
        return Some(Notice::with_remedy(text, "Keep them raw", advice, edit));
    }
    let edit = Edit::Scaling(Scaling::Standard);
    let advice = "--scale standard evens them out";
    Some(Notice::with_remedy(text, "Standardise", advice, edit))
}

/// Why α is not the usual one, where it is the one for hubs.
pub(super) fn hubs_notice(scene: &Scene) -> Option<Notice> {
    let text = match scene.tab {
        Tab::Depth if scene.depth.alpha == 0.0 => {
            "This network has hubs, where degree is no density, so α is 0; set another (--alpha) if you wish"
        }
        Tab::Classify | Tab::Studies if scene.classify.centred => {
            "This network has hubs, so each class's distances are centred, and α is 0 unless set; turn that off (--centre no) if you wish"
        }
        _ => return None,
    };
    Some(text.to_owned().into())
}

pub(super) fn sparseness_notice(
    built: &BuiltGraph,
    robust_rule: Option<EdgeRule>,
    choice: &GraphChoice,
    is_standardised: bool,
) -> Option<Notice> {
    let raw_advice = "about 100 are robust (--knn 100 --kernel uniform)";
    let scaled_advice = "about 100 are robust (--knn 100 --kernel uniform --scale standard)";
    let remedy = Remedy {
        label: "Use 100 neighbours",
        advice: if is_standardised {
            scaled_advice
        } else {
            raw_advice
        },
        edit: Edit::Graph(GraphChoice {
            connect: Connect::by(robust_rule?),
            kernel: Some(Kernel::Uniform),
            until_connected: false,
            ..choice.clone()
        }),
    };
    Some(Notice {
        text: format!(
            "With {} neighbours a point, the graph is too sparse to outvote wrong edges",
            significant(built.mean_neighbours(), 2)
        ),
        concern: Concern::Sparseness,
        remedy: Some(remedy),
    })
}

/// Of necks that matter and are undecided, and of decisions that name no neck.
pub(super) fn neck_notices(comparison: &Comparison, scene: &Scene, cloud: &Cloud) -> Vec<Notice> {
    let mut notices = Vec::new();
    if let Some(survey) = &comparison.necks
        && let Some(text) = survey.doubt(scene.measures_lengths())
    {
        let mut necks = scene.compare.necks.clone();
        for neck in survey.undecided() {
            necks.decide(&[cloud.row(neck.ends[0])], NeckDecision::Cut);
        }
        let advice = "--cut-neck ROW or --real-neck ROW decides one, and --cut-necks cuts all";
        notices.push(Notice {
            concern: Concern::Necks,
            ..Notice::with_remedy(text, "Cut for both", advice, Edit::Necks(necks))
        });
    }
    // In graph units, measurements have a graph of their own, for which a decision may be meant.
    if scene.measurements.is_empty() || scene.measures_lengths() {
        notices.extend(unmatched_notice(&comparison.unmatched, scene, cloud));
    }
    notices
}

pub(super) fn unmatched_notice(points: &[usize], scene: &Scene, cloud: &Cloud) -> Option<Notice> {
    let rows: Vec<usize> = points.iter().map(|&point| cloud.row(point)).collect();
    let text = unmatched_warning(&rows)?;
    let mut necks = scene.compare.necks.clone();
    necks.decide(&rows, NeckDecision::Undecided);
    let advice = "the report lists each neck's row";
    Some(Notice::with_remedy(
        text,
        "Forget it",
        advice,
        Edit::Necks(necks),
    ))
}

/// At most one doubt about the lengths, and what became of strays.
pub(super) fn length_notices(
    comparison: &Comparison,
    rule: EdgeRule,
    scene: &Scene,
    cloud: &Cloud,
) -> Vec<Notice> {
    let mut notices = Vec::new();
    if let Some(text) = comparison.doubt.clone() {
        notices.push(with_remedy(text, rule, scene, cloud));
    }
    if !comparison.strays.is_empty() {
        let strays = counted(comparison.strays.len(), "stray point");
        notices
            .push(format!("{strays} off the surface took the value of the surface nearby").into());
    }
    notices
}

fn with_remedy(mut text: String, rule: EdgeRule, scene: &Scene, cloud: &Cloud) -> Notice {
    let could_follow_a_surface =
        cloud.dimensions() <= 3 && are_places(scene.data.features, scene.data.metric());
    let mut remedy = None;
    match rule {
        EdgeRule::Faces => text += "; on a mesh, trust Dijkstra's",
        EdgeRule::Surface if scene.graph.ignore_faces && !cloud.faces().is_empty() => {
            remedy = Some(Remedy {
                label: "Use the faces",
                advice: "leave out --ignore-faces",
                edit: Edit::Graph(GraphChoice {
                    ignore_faces: false,
                    ..scene.graph.clone()
                }),
            });
        }
        EdgeRule::Surface => text += "; open a mesh of it or a denser scan, or check the path",
        _ if could_follow_a_surface => remedy = Some(follow_the_surface(&scene.graph)),
        _ => text += "; try fewer neighbours, or look for wider necks",
    }
    Notice {
        text,
        concern: Concern::Doubt,
        remedy,
    }
}

fn follow_the_surface(choice: &GraphChoice) -> Remedy {
    Remedy {
        label: "Follow the surface",
        advice: "--along-surface follows it",
        edit: Edit::Graph(GraphChoice {
            connect: Connect::Surface,
            kernel: None,
            ..choice.clone()
        }),
    }
}
