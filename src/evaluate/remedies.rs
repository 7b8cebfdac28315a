//! The notices about a graph, and the graph that would mend each.

use super::compare::Comparison;
use super::notice::{Concern, Notice, Remedy};
use super::stages::SceneGraph;
use crate::analysis::disagreement_doubt;
use crate::cloud::Cloud;
use crate::graph::{EdgeRule, Kernel, SHEETS_JOINED, are_places};
use crate::scene::{Connect, GraphChoice, Scene};
use crate::words::{counted, significant};

/// Those that hold whatever is solved on the graph.
pub(super) fn graph_notices(graph: &SceneGraph, scene: &Scene) -> Vec<Notice> {
    let mut notices = Vec::from_iter(pieces_notice(graph, &scene.graph));
    if graph.joins_separate_sheets {
        notices.push(Notice {
            text: SHEETS_JOINED.to_owned(),
            concern: Concern::Doubt,
            remedy: Some(follow_the_surface(&scene.graph)),
        });
    }
    notices
}

fn pieces_notice(graph: &SceneGraph, choice: &GraphChoice) -> Option<Notice> {
    let built = &graph.built;
    let text = built.pieces_warning()?;
    if choice.until_connected {
        return Some(format!("{text}; they lie too far apart to join").into());
    }
    let mut notice = Notice::from(text);
    if built.recipe.rule != EdgeRule::Given && built.given_lists.is_none() {
        notice.remedy = Some(Remedy {
            label: "Connect it",
            advice: "--connect joins them",
            graph: GraphChoice {
                until_connected: true,
                ..choice.clone()
            },
        });
    }
    Some(notice)
}

pub(super) fn sparseness_notice(graph: &SceneGraph, choice: &GraphChoice) -> Option<Notice> {
    let remedy = Remedy {
        label: "Use 100 neighbours",
        advice: "about 100 are robust (--knn 100 --kernel uniform)",
        graph: GraphChoice {
            connect: Connect::by(graph.robust_rule?),
            kernel: Some(Kernel::Uniform),
            until_connected: false,
            ..choice.clone()
        },
    };
    Some(Notice {
        text: format!(
            "With {} neighbours a point, the graph is too sparse to outvote wrong edges",
            significant(graph.built.mean_neighbours(), 2)
        ),
        concern: Concern::Sparseness,
        remedy: Some(remedy),
    })
}

/// At most one doubt about the lengths, and what became of strays.
pub(super) fn length_notices(
    comparison: &Comparison,
    graph: &SceneGraph,
    scene: &Scene,
    cloud: &Cloud,
) -> Vec<Notice> {
    let mut notices = Vec::new();
    let mut doubt = comparison.coarseness_doubt();
    if doubt.is_none()
        && !graph.joins_separate_sheets
        && let Some(disagreement) = comparison.disagreement()
    {
        doubt = disagreement_doubt(&graph.built.graph, disagreement);
    }
    if let Some(text) = doubt {
        notices.push(with_remedy(text, graph.built.recipe.rule, scene, cloud));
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
                graph: GraphChoice {
                    ignore_faces: false,
                    ..scene.graph.clone()
                },
            });
        }
        EdgeRule::Surface => text += "; open a mesh of it or a denser scan, or check the path",
        _ if could_follow_a_surface => remedy = Some(follow_the_surface(&scene.graph)),
        _ => text += "; try fewer neighbours, or cut the suspect edges",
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
        graph: GraphChoice {
            connect: Connect::Surface,
            kernel: None,
            ..choice.clone()
        },
    }
}
