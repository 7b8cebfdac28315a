//! What each command does.

use super::arguments::{
    ClassifyArguments, DepthArguments, DistanceArguments, FigureArguments, GenerateArguments,
    InfoArguments, MeasureArguments, OutliersArguments, ReportingCommand, StudyArguments,
    TrialsArguments,
};
use super::failure::Failure;
use super::job::{Invocation, Job};
use super::options::{Common, GraphOptions, set};
use super::outputs::check_place;
use super::report::{self, Report};
use crate::Progress;
use crate::analysis::selecting::nearest_point;
use crate::cloud::{Cloud, Features};
use crate::evaluate::Evaluator;
use crate::export::{Keep, require_csv, write_what_is_left};
use crate::io;
use crate::scene::{
    Measurement, MethodChoice, MethodName, SourceChoice, Study, Suspects, Tab, Units,
};

const USUAL_TRIALS: usize = 100;

pub(super) fn run(
    command: ReportingCommand,
    seed: Option<u64>,
    progress: &Progress,
) -> Result<Report, Failure> {
    let invocation = Invocation { seed, progress };
    match command {
        ReportingCommand::Info(arguments) => info(arguments, invocation),
        ReportingCommand::Generate(arguments) => generate(arguments, invocation),
        ReportingCommand::Distance(arguments) => distance(arguments, invocation),
        ReportingCommand::Depth(arguments) => depth(arguments, invocation),
        ReportingCommand::Classify(arguments) => classify(arguments, invocation),
        ReportingCommand::Trials(arguments) => trials(arguments, invocation),
        ReportingCommand::Study(arguments) => study(arguments, invocation),
        ReportingCommand::Figure(arguments) => figure(arguments, invocation),
        ReportingCommand::Measure(arguments) => measure(arguments, invocation),
        ReportingCommand::Outliers(arguments) => outliers(arguments, invocation),
        ReportingCommand::Presets => Ok(report::presets()),
    }
}

fn info(arguments: InfoArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let Invocation { seed, progress } = invocation;
    let mut evaluator = Evaluator::default();
    let scene = arguments.input.open(seed, &mut evaluator, progress)?.scene;
    let data = evaluator.data(&scene, progress)?;
    let mut report = report::info(&data, &scene);
    report.add_scaling(&scene, data.cloud());
    report.warnings.extend(scene.scaling_warning(data.cloud()));
    Ok(report)
}

fn generate(arguments: GenerateArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let Invocation { seed, progress } = invocation;
    let mut evaluator = Evaluator::default();
    let output = &arguments.output;
    let typed_training = arguments.input.typed_training();
    let features = arguments.features.unwrap_or_default();
    let scene = arguments.input.open(seed, &mut evaluator, progress)?.scene;
    io::check_name_for_points(output).map_err(Failure::usage)?;
    check_place(output, &scene)?;
    let data = evaluator.data(&scene, progress)?;
    let is_standardised = scene.data.scaling.applies_to(data.cloud(), false);
    match features {
        Features::Raw if !is_standardised => {
            write_what_is_left(&scene, &data, output, progress)?;
        }
        _ => {
            let recipe = features.recipe(is_standardised, scene.data.training);
            let coordinates = recipe.compute(data.cloud(), progress)?;
            let mut cloud = Cloud {
                fields: data.cloud().fields().to_vec(),
                ..Cloud::new(coordinates.into_owned())?
            };
            if features == Features::Raw {
                cloud.coordinate_names = data.cloud().coordinate_names().to_vec();
            }
            io::write(output, &cloud, &[], progress)?;
        }
    }
    let mut report = report::info(&data, &scene);
    report.warnings.extend(typed_training.warnings(features));
    report.add_written(output);
    Ok(report)
}

fn distance(arguments: DistanceArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let mut job = Job::start(arguments.common, Some(Tab::Compare), None, invocation)?;
    if job.is_new && arguments.distance.source.is_none() && !arguments.distance.rim {
        return Err(Failure::usage(
            "say where to measure from, with --source ROW or --rim",
        ));
    }
    set(&mut job.scene.methods, arguments.method);
    if arguments.suspects.is_some() && job.scene.compare.suspects == Suspects::Ignore {
        job.scene.compare.suspects = Suspects::Show;
    }
    if let Some(path) = &arguments.suspects {
        require_csv(path)?;
        check_place(path, &job.scene)?;
    }
    job.suspects_file = arguments.suspects;
    job.apply_distance(arguments.distance)?;
    job.finish()
}

fn measure(arguments: MeasureArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let adds_edges = arguments
        .common
        .graph
        .corrupt
        .is_some_and(|edges| edges > 0);
    let mut job = Job::start(arguments.common, Some(Tab::Compare), None, invocation)?;
    job.write_only_measurements()?;
    if job.is_new {
        job.scene.compare.units = Units::Length;
        job.scene.compare.sources = SourceChoice::Unplaced;
    }
    if adds_edges {
        job.warn_of_idle(
            &["--corrupt"],
            "on a measurement, which is made with no edge added",
        );
    }
    arguments.necks.apply(&mut job.scene.compare)?;
    let data = job.data()?;
    let cloud = data.cloud();
    let mut routes: Vec<Vec<usize>> = arguments.between.into_iter().map(|route| route.0).collect();
    for &row in routes.iter().flatten() {
        data.index_of(row, "measured row")?;
    }
    for places in arguments.between_places {
        let nearest_row = |place: &Vec<f64>| cloud.row(nearest_point(cloud, place));
        routes.push(places.0.iter().map(nearest_row).collect());
    }
    if arguments.name.len() > routes.len() {
        return Err(Failure::usage(
            "there are more names than measurements; give one --name for each",
        ));
    }
    let mut names = arguments.name.into_iter();
    for rows in routes {
        let mut measurement = Measurement::after(&job.scene.measurements, rows);
        set(&mut measurement.name, names.next());
        job.scene.measurements.push(measurement);
    }
    if job.scene.measurements.is_empty() {
        return Err(Failure::usage(
            "say what to measure, with --between I,J or --between-places X,Y,Z:X,Y,Z",
        ));
    }
    job.finish()
}

fn depth(arguments: DepthArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let mut job = Job::start(arguments.common, Some(Tab::Depth), None, invocation)?;
    if job.is_new {
        job.scene.methods = MethodChoice::PEikonal;
    }
    set(&mut job.scene.methods, arguments.method);
    job.apply_depth(&arguments.depth)?;
    job.keep = rows_to_keep(arguments.rows);
    job.finish()
}

fn rows_to_keep(are_kept: Option<bool>) -> Keep {
    match are_kept {
        None => Keep::Results,
        Some(true) => Keep::Inliers,
        Some(false) => Keep::Outliers,
    }
}

fn outliers(arguments: OutliersArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let common = Common {
        files: arguments.files,
        graph: GraphOptions::default(),
        figure: arguments.figure,
    };
    let mut job = Job::start(common, Some(Tab::Outliers), None, invocation)?;
    set(&mut job.scene.cut, arguments.cut.cut());
    set(&mut job.scene.data.features, arguments.features);
    set(&mut job.scene.data.metric, arguments.metric.map(Some));
    job.keep = rows_to_keep(arguments.rows);
    job.finish()
}

fn classify(arguments: ClassifyArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let mut job = Job::start(arguments.common, Some(Tab::Classify), None, invocation)?;
    if job.is_new && !arguments.classify.gives_labels() {
        return Err(Failure::usage(
            "give the labels with --labels COLUMN|FILE, \
             or draw them from the true classes with --per-class N",
        ));
    }
    let mut methods = arguments.methods.list();
    if job.is_new && methods.is_none() {
        methods = Some(vec![MethodName::PEikonal]);
    }
    set(&mut job.scene.classify.centred, arguments.methods.centre);
    job.apply_classify(&arguments.classify, methods)?;
    job.finish()
}

fn trials(arguments: TrialsArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let kind = Some(Study::Trials);
    let mut job = Job::start(arguments.common, Some(Tab::Studies), kind, invocation)?;
    set(&mut job.scene.classify.centred, arguments.methods.centre);
    let study = &mut job.scene.study;
    let unasked = if job.had_trials {
        study.trials
    } else {
        USUAL_TRIALS
    };
    study.trials = arguments.trials.unwrap_or(unasked);
    if arguments.sweep.is_some() && !job.had_trials {
        study.per_class = vec![1];
        study.methods = vec![MethodName::PEikonal];
    }
    set(&mut study.per_class, arguments.per_class);
    set(&mut study.methods, arguments.methods.list());
    set(&mut study.sweep, arguments.sweep.map(Some));
    job.finish()
}

fn study(arguments: StudyArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    // These shared options also set the study's own sizes.
    let most_points = arguments.common.files.input.points;
    let most_edges = arguments.common.graph.corrupt;
    let cone_epsilon = arguments.common.graph.epsilon;

    let kind = Some(arguments.study);
    let mut job = Job::start(arguments.common, Some(Tab::Studies), kind, invocation)?;
    let study = &mut job.scene.study;
    set(&mut study.repeats, arguments.repeats);
    set(&mut study.most_points, most_points);
    set(&mut study.most_edges, most_edges);
    set(&mut study.cone_epsilon, cone_epsilon);
    let mut idle = arguments.distance.given();
    if arguments.study.uses_the_cloud() {
        idle.retain(|option| !matches!(*option, "--source" | "--source-radius" | "--rim"));
    }
    job.warn_of_idle(&idle, "in this study");
    job.apply_distance(arguments.distance)?;
    job.finish()
}

fn figure(arguments: FigureArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let mut tab = arguments
        .cloud_only
        .then_some(Tab::Compare)
        .or(arguments.tab);
    if tab.is_none() && arguments.classify.gives_labels() {
        tab = Some(Tab::Classify);
    }
    let cut = arguments.cut.cut();
    if tab.is_none() && cut.is_some() {
        tab = Some(Tab::Outliers);
    }
    let mut job = Job::start(arguments.common, tab, None, invocation)?;
    if arguments.cloud_only {
        job.scene.compare.sources = SourceChoice::Unplaced;
    }
    set(&mut job.scene.cut, cut);
    let tabs_options = [
        (Tab::Compare, "compare", arguments.distance.given()),
        (Tab::Depth, "depth", arguments.depth.given()),
        (Tab::Classify, "classify", arguments.classify.given()),
        (Tab::Outliers, "outliers", arguments.cut.given()),
    ];
    for (tab, name, mut options) in tabs_options {
        // A study of the cloud starts from its sources.
        options.retain(|option| {
            job.scene.tab != Tab::Studies
                || !matches!(*option, "--source" | "--source-radius" | "--rim")
        });
        if tab != job.scene.tab {
            job.warn_of_idle(&options, &format!("on this figure; it is for --tab {name}"));
        }
    }
    let methods = arguments.methods.list();
    if job.scene.tab != Tab::Classify
        && let Some(methods) = &methods
    {
        job.scene.methods = distance_methods(methods)?;
    }
    job.apply_distance(arguments.distance)?;
    job.apply_depth(&arguments.depth)?;
    set(&mut job.scene.classify.centred, arguments.methods.centre);
    job.apply_classify(&arguments.classify, methods)?;
    job.finish()
}

fn distance_methods(methods: &[MethodName]) -> Result<MethodChoice, Failure> {
    if methods.contains(&MethodName::Poisson) {
        return Err(Failure::usage(
            "poisson gives labels, not distances; add --tab classify",
        ));
    }
    Ok(match methods {
        [MethodName::PEikonal] => MethodChoice::PEikonal,
        [MethodName::Dijkstra] => MethodChoice::Dijkstra,
        _ => MethodChoice::Both,
    })
}
