//! Scenes worth starting from, among them each figure of the paper that needs no outside data.

use super::{
    Class, Colouring, Connect, DepthChoice, Given, Grid, MethodName, Parameter, PointSource, Scene,
    Side, SourceChoice, Study, Tab, Units, class_colour,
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

/// The first is what the window opens on.
pub(crate) const ALL: &[Preset] = &[
    Preset {
        name: "swiss-roll",
        title: "Swiss roll",
        note: "Fifty wrong edges let Dijkstra jump between the layers; p-eikonal still goes round.",
        scene: || for_shape(Shape::SwissRoll),
    },
    Preset {
        name: "ghost-bridge",
        title: "Ghost bridge",
        note: "No edge is added: ghost points bridge the gap. Dijkstra goes through; p-eikonal goes round.",
        scene: || for_shape(Shape::Horseshoe),
    },
    Preset {
        name: "helix",
        title: "Helix",
        note: "Wrong edges between the turns flatten Dijkstra; p-eikonal still climbs evenly.",
        scene: || for_shape(Shape::Helix),
    },
    Preset {
        name: "half-sphere",
        title: "Half-sphere",
        note: "Dijkstra's rings around the pole break into blotches; p-eikonal's stay round.",
        scene: || for_shape(Shape::HalfSphere),
    },
    Preset {
        name: "disc",
        title: "Disc as a surface",
        note: "The distance to the rim is a cone. Two hundred wrong edges cave in Dijkstra's.",
        scene: || for_shape(Shape::Disc),
    },
    Preset {
        name: "robustness",
        title: "Robustness grid",
        note: "The paper's robustness figure: both cones under 0, 10, 50 and 200 wrong edges.",
        scene: robustness_grid,
    },
    Preset {
        name: "true-lengths",
        title: "True lengths",
        note: "Lengths along the roll in its own units, coloured by their error against the exact \
         geodesic.",
        scene: true_lengths,
    },
    Preset {
        name: "strays",
        title: "Stray points",
        note: "Strays between the layers make natural short cuts. They are listed under Necks.",
        scene: strays,
    },
    Preset {
        name: "unroll-swiss-roll",
        title: "Unroll the roll",
        note: "p-eikonal's lengths open the roll into a rectangle; Dijkstra's short cuts crumple it.",
        scene: || unrolled(Shape::SwissRoll),
    },
    Preset {
        name: "unroll-half-sphere",
        title: "Flatten the dome",
        note: "A dome cannot lie flat: towards its rim the map is ever less true. Colour by Stretch.",
        scene: || unrolled(Shape::HalfSphere),
    },
    Preset {
        name: "unroll-helix",
        title: "Straighten the helix",
        note: "The helix straightens into a line of its true length; Dijkstra's stays a tangle.",
        scene: || unrolled(Shape::Helix),
    },
    Preset {
        name: "depth-crescent",
        title: "Crescent",
        note: "The medians stay on the curve, where the mean would fall off it.",
        scene: || depth_2d(Shape::Crescent),
    },
    Preset {
        name: "depth-gaussian",
        title: "Gaussian",
        note: "The medians for α = 0 and 1 are at the centre; α = −1 favours the sparse outskirts.",
        scene: || depth_2d(Shape::Gaussian),
    },
    Preset {
        name: "depth-mixture",
        title: "Mixture",
        note: "The far cluster draws the α = −1 median away; at α = 1 it stays in the main one.",
        scene: || depth_2d(Shape::Mixture),
    },
    Preset {
        name: "depth-helix",
        title: "Helix",
        note: "The median is halfway along the curve, and the path follows the turns.",
        scene: || depth_3d(Shape::Helix, 1000),
    },
    Preset {
        name: "depth-half-sphere",
        title: "Half-sphere",
        note: "The median is near the pole, and depth falls towards the rim.",
        scene: || depth_3d(Shape::HalfSphere, 5000),
    },
    Preset {
        name: "depth-swiss-roll",
        title: "Swiss roll",
        note: "The median is in the middle of the unrolled sheet, not in the middle of the roll.",
        scene: || depth_3d(Shape::SwissRoll, 5000),
    },
    Preset {
        name: "two-moons",
        title: "Two moons",
        note: "One label a moon. Click to add labels; the cloud follows at once.",
        scene: || for_shape(Shape::TwoMoons),
    },
    Preset {
        name: "two-moons-alpha",
        title: "Two moons over α",
        note: "From α = −1 to 1, the border moves into the gap between the moons.",
        scene: two_moons_over_alpha,
    },
    Preset {
        name: "two-moons-priors",
        title: "An outlying label",
        note: "One label sits on an outlier and loses two thirds of its moon; priors win it back.",
        scene: outlying_label,
    },
    Preset {
        name: "study-robustness",
        title: "Robustness",
        note: "The change grows with the wrong edges: at once for Dijkstra, slowly for small p.",
        scene: || study(Study::Robustness),
    },
    Preset {
        name: "towards-dijkstra",
        title: "Towards Dijkstra",
        note: "As p grows, the p-eikonal solution closes in on the graph distance.",
        scene: || study(Study::TowardsDijkstra),
    },
    Preset {
        name: "convergence",
        title: "Convergence",
        note: "The error against exact geodesics falls at least as fast as √ε.",
        scene: || study(Study::Convergence),
    },
    Preset {
        name: "cones",
        title: "Cones",
        note: "The paper's grid over ε and p: too large an ε grows a spike at the source, \
         less so for larger p.",
        scene: || study(Study::Cones),
    },
    Preset {
        name: "outliers",
        title: "Strays around a dome",
        note: "Points off the surface are marked, and its rim is not. Remove drops them in every tab.",
        scene: outliers,
    },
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
            scene.data.input = PointSource::sampled(shape, 12_000, 0.0, 0);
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
            scene.graph.connect = Connect::Epsilon(0.5);
            scene.graph.kernel = Some(Kernel::Gaussian);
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
    scene.compare.units = Units::Length;
    scene.compare.sources = SourceChoice::Rows(vec![0].into());
    scene.display.colouring = Colouring::Error;
    scene
}

fn unrolled(shape: Shape) -> Scene {
    let mut scene = Scene::of(PointSource::sampled(shape, 12_000, 0.0, 0));
    scene.corruption.edges = for_shape(shape).corruption.edges;
    scene.compare.units = Units::Length;
    scene.start_unrolling();
    scene
}

fn outliers() -> Scene {
    let (points, noise, strays) = (12_000, 0.004, 200);
    let input = PointSource::sampled(Shape::HalfSphere, points, noise, strays);
    let mut scene = Scene::of(input);
    scene.tab = Tab::Outliers;
    scene
}

fn strays() -> Scene {
    let (points, noise, strays) = (20_000, 0.0, 300);
    let input = PointSource::sampled(Shape::SwissRoll, points, noise, strays);
    let mut scene = Scene::of(input);
    scene.graph.connect = Connect::Nearest(60);
    scene.compare = true_lengths().compare;
    scene
}

fn depth_2d(shape: Shape) -> Scene {
    let mut scene = Scene::of(PointSource::shape(shape));
    scene.tab = Tab::Depth;
    scene.graph.connect = Connect::Nearest(10);
    scene.density.k = 50;
    scene.depth.candidates = 1.0;
    scene.depth.three_medians = true;
    scene.display.isolines = false;
    scene
}

fn depth_3d(shape: Shape, points: usize) -> Scene {
    let mut scene = depth_2d(shape);
    let (_, noise) = shape.usual_points_and_noise();
    scene.data.input = PointSource::sampled(shape, points, noise, 0);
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
    scene.classify.sides = vec![Side::without_priors(MethodName::PEikonal)];
    scene.display.grid = Some(Grid {
        parameter: Parameter::Alpha,
        values: vec![-1.0, 0.0, 1.0],
    });
    scene
}

fn outlying_label() -> Scene {
    let mut scene = moons_labelled_at(484, 497);
    scene.classify.sides = vec![Side::without_priors(MethodName::PEikonal); 2];
    scene.classify.sides[1].priors = true;
    scene
}

fn study(kind: Study) -> Scene {
    let mut scene = for_shape(Shape::Disc);
    scene.tab = Tab::Studies;
    scene.study.kind = kind;
    scene
}
