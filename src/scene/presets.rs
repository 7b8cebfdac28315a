//! Scenes worth starting from, among them each figure of the paper that needs no outside data.

use super::{
    Class, Colouring, Compare, Connect, DepthChoice, Given, GraphChoice, Grid, MethodName,
    Parameter, PointSource, Scene, Side, SourceChoice, Study, Tab, Units, class_colour,
};
use crate::Result;
use crate::cloud::Shape;
use crate::error::invalid;
use crate::graph::{Estimator, Kernel};
use crate::words::quoted;

pub(crate) struct Preset {
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    /// What to look at.
    pub(crate) note: &'static str,
    pub(crate) scene: fn() -> Scene,
}

const fn preset(
    name: &'static str,
    title: &'static str,
    note: &'static str,
    scene: fn() -> Scene,
) -> Preset {
    Preset {
        name,
        title,
        note,
        scene,
    }
}

/// The first is what the window opens on.
pub(crate) const ALL: &[Preset] = &[
    preset(
        "swiss-roll",
        "Swiss roll",
        "Fifty wrong edges let Dijkstra jump between the layers; p-eikonal still goes round.",
        || for_shape(Shape::SwissRoll),
    ),
    preset(
        "ghost-bridge",
        "Ghost bridge",
        "No edge is added: ghost points bridge the gap. Dijkstra goes through; p-eikonal goes round.",
        || for_shape(Shape::Horseshoe),
    ),
    preset(
        "helix",
        "Helix",
        "Wrong edges between the turns flatten Dijkstra; p-eikonal still climbs evenly.",
        || for_shape(Shape::Helix),
    ),
    preset(
        "half-sphere",
        "Half-sphere",
        "Dijkstra's rings around the pole break into blotches; p-eikonal's stay round.",
        || for_shape(Shape::HalfSphere),
    ),
    preset(
        "disc",
        "Disc as a surface",
        "The distance to the rim is a cone. Two hundred wrong edges cave in Dijkstra's.",
        || for_shape(Shape::Disc),
    ),
    preset(
        "robustness",
        "Robustness grid",
        "The paper's robustness figure: both cones under 0, 10, 50 and 200 wrong edges.",
        robustness_grid,
    ),
    preset(
        "true-lengths",
        "True lengths",
        "Lengths along the roll in its own units, coloured by their error against the exact \
         geodesic.",
        true_lengths,
    ),
    preset(
        "strays",
        "Stray points",
        "Strays between the layers make natural short cuts. They are listed under Necks.",
        strays,
    ),
    preset(
        "depth-crescent",
        "Crescent",
        "The medians stay on the curve, where the mean would fall off it.",
        || depth_2d(Shape::Crescent),
    ),
    preset(
        "depth-gaussian",
        "Gaussian",
        "The medians for α = 0 and 1 are at the centre; α = −1 favours the sparse outskirts.",
        || depth_2d(Shape::Gaussian),
    ),
    preset(
        "depth-mixture",
        "Mixture",
        "The far cluster draws the α = −1 median away; at α = 1 it stays in the main one.",
        || depth_2d(Shape::Mixture),
    ),
    preset(
        "depth-helix",
        "Helix",
        "The median is halfway along the curve, and the path follows the turns.",
        || depth_3d(Shape::Helix, 1000),
    ),
    preset(
        "depth-half-sphere",
        "Half-sphere",
        "The median is near the pole, and depth falls towards the rim.",
        || depth_3d(Shape::HalfSphere, 5000),
    ),
    preset(
        "depth-swiss-roll",
        "Swiss roll",
        "The median is in the middle of the unrolled sheet, not in the middle of the roll.",
        || depth_3d(Shape::SwissRoll, 5000),
    ),
    preset(
        "two-moons",
        "Two moons",
        "One label a moon. Click to add labels; the cloud follows at once.",
        || for_shape(Shape::TwoMoons),
    ),
    preset(
        "two-moons-alpha",
        "Two moons over α",
        "From α = −1 to 1, the border moves into the gap between the moons.",
        two_moons_over_alpha,
    ),
    preset(
        "two-moons-priors",
        "An outlying label",
        "One label sits on an outlier and loses two thirds of its moon; priors win it back.",
        outlying_label,
    ),
    preset(
        "study-robustness",
        "Robustness",
        "The change grows with the wrong edges: at once for Dijkstra, slowly for small p.",
        || study(Study::Robustness),
    ),
    preset(
        "towards-dijkstra",
        "Towards Dijkstra",
        "As p grows, the p-eikonal solution closes in on the graph distance.",
        || study(Study::TowardsDijkstra),
    ),
    preset(
        "convergence",
        "Convergence",
        "The error against exact geodesics falls at least as fast as √ε.",
        || study(Study::Convergence),
    ),
    preset(
        "cones",
        "Cones",
        "The paper's grid over ε and p: too large an ε grows a spike at the source, \
         less so for larger p.",
        || study(Study::Cones),
    ),
    preset(
        "outliers",
        "Strays around a dome",
        "Points off the surface are marked, and its rim is not. Remove drops them in every tab.",
        outliers,
    ),
];

pub(crate) fn named(name: &str) -> Result<Scene> {
    match ALL.iter().find(|preset| preset.name == name) {
        Some(preset) => Ok((preset.scene)()),
        None => Err(invalid!(
            "there is no preset {}; `peikonal presets` lists them",
            quoted(name)
        )),
    }
}

/// Settings that show what the shape is good for.
pub(crate) fn for_shape(shape: Shape) -> Scene {
    let mut scene = Scene::of(PointSource::shape(shape));
    match shape {
        // The longer a shape is, the more a short cut saves, and the more neighbours it
        // takes to outvote one.
        Shape::SwissRoll => {
            // Small enough that the opening scene follows a slider at once, even without a
            // graphics card.
            scene.data.input = PointSource::Shape {
                shape,
                points: 12_000,
                noise: 0.0,
                seed: 0,
                strays: 0,
            };
            scene.graph.connect = Connect::Epsilon(2.6);
            scene.corruption.edges = 50;
        }
        Shape::Helix => {
            scene.graph.connect = Connect::Epsilon(0.35);
            scene.corruption.edges = 30;
        }
        Shape::HalfSphere | Shape::Ring => scene.corruption.edges = 50,
        Shape::Horseshoe => scene.compare.units = Units::Length,
        Shape::Disc => {
            scene.graph.connect = Connect::Epsilon(0.05);
            scene.compare.sources = SourceChoice::Rim;
            scene.corruption.edges = 200;
            scene.display.surface = true;
            scene.display.added_edges = false;
        }
        Shape::TwoMoons => {
            scene.graph = GraphChoice {
                connect: Connect::Epsilon(0.5),
                kernel: Some(Kernel::Gaussian),
                ..GraphChoice::default()
            };
            scene.density.estimator = Estimator::Degree;
            scene.tab = Tab::Classify;
        }
        Shape::Crescent | Shape::Gaussian | Shape::Mixture => return depth_2d(shape),
    }
    scene
}

fn robustness_grid() -> Scene {
    let mut scene = for_shape(Shape::Disc);
    scene.display.grid = Some(Grid {
        parameter: Parameter::Corrupt,
        values: vec![0.0, 10.0, 50.0, 200.0],
    });
    scene
}

fn true_lengths() -> Scene {
    let mut scene = Scene::of(PointSource::shape(Shape::SwissRoll));
    scene.corruption.edges = 50;
    scene.compare = Compare {
        units: Units::Length,
        sources: SourceChoice::Rows(vec![0].into()),
        ..Compare::default()
    };
    scene.display.colouring = Colouring::Error;
    scene
}

fn outliers() -> Scene {
    let input = PointSource::Shape {
        shape: Shape::HalfSphere,
        points: 12_000,
        noise: 0.004,
        seed: 0,
        strays: 200,
    };
    Scene {
        tab: Tab::Outliers,
        ..Scene::of(input)
    }
}

fn strays() -> Scene {
    let mut scene = Scene::of(PointSource::Shape {
        shape: Shape::SwissRoll,
        points: 20_000,
        noise: 0.0,
        seed: 0,
        strays: 300,
    });
    scene.graph.connect = Connect::Nearest(60);
    scene.compare = true_lengths().compare;
    scene
}

fn depth_2d(shape: Shape) -> Scene {
    let mut scene = Scene::of(PointSource::shape(shape));
    scene.tab = Tab::Depth;
    scene.graph.connect = Connect::Nearest(10);
    scene.density.k = 50;
    scene.depth = DepthChoice {
        candidates: 1.0,
        three_medians: true,
        ..DepthChoice::default()
    };
    scene.display.isolines = false;
    scene
}

fn depth_3d(shape: Shape, points: usize) -> Scene {
    let mut scene = depth_2d(shape);
    let (_, noise) = shape.usual_points_and_noise();
    scene.data.input = PointSource::Shape {
        shape,
        points,
        noise,
        seed: 0,
        strays: 0,
    };
    scene.depth = DepthChoice::default();
    scene
}

fn moons_labelled_at(upper: usize, lower: usize) -> Scene {
    let mut scene = for_shape(Shape::TwoMoons);
    let class = |place: usize, name: &str, row: usize| Class {
        name: name.to_owned(),
        colour: class_colour(place),
        rows: vec![row].into(),
    };
    scene.classify.given = Given::Clicked(vec![class(0, "lower", lower), class(1, "upper", upper)]);
    scene
}

fn two_moons_over_alpha() -> Scene {
    let mut scene = moons_labelled_at(0, 1);
    scene.classify.sides = vec![Side {
        method: MethodName::PEikonal,
        priors: false,
    }];
    scene.display.grid = Some(Grid {
        parameter: Parameter::Alpha,
        values: vec![-1.0, 0.0, 1.0],
    });
    scene
}

fn outlying_label() -> Scene {
    let mut scene = moons_labelled_at(484, 497);
    scene.classify.sides = [false, true]
        .map(|priors| Side {
            method: MethodName::PEikonal,
            priors,
        })
        .to_vec();
    scene
}

fn study(kind: Study) -> Scene {
    let mut scene = for_shape(Shape::Disc);
    scene.tab = Tab::Studies;
    scene.study.kind = kind;
    scene
}
