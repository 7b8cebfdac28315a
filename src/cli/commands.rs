//! What each command does.

use super::arguments::{
    ClassifyArguments, DepthArguments, DistanceArguments, FigureArguments, GenerateArguments,
    MeasureArguments, OutliersArguments, ReportingCommand, StudyArguments, TrialsArguments,
    UnrollArguments,
};
use super::failure::Failure;
use super::job::{Invocation, Job};
use super::matrix::matrix;
use super::options::{
    ClassifyOptions, Common, CutOptions, DepthOptions, DistanceOptions, GraphOptions, InputOptions,
    given, set,
};
use super::outputs::{OutputKind, check_place};
use super::report::{self, Report};
use crate::Progress;
use crate::cloud::{Cloud, Features};
use crate::evaluate::Evaluator;
use crate::export::{Keep, require_csv, write_projection, write_what_is_left};
use crate::io;
use crate::scene::{MethodChoice, MethodName, Side, SourceChoice, Study, Suspects, Tab, Units};
use clap::ArgMatches;

const USUAL_TRIALS: usize = 100;
/// A study of the cloud starts from its sources, so these act there too.
const SOURCE_OPTIONS: [&str; 4] = ["--source", "--source-places", "--source-radius", "--rim"];

pub(super) fn run(
    command: ReportingCommand,
    seed: Option<u64>,
    matches: &ArgMatches,
    progress: &Progress,
) -> Result<Report, Failure> {
    let matches = matches.subcommand().map_or(matches, |(_, own)| own);
    let invocation = Invocation {
        seed,
        matches,
        progress,
    };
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
        ReportingCommand::Unroll(arguments) => unroll(arguments, invocation),
        ReportingCommand::Matrix(arguments) => matrix(arguments, invocation),
        ReportingCommand::Presets => Ok(report::presets()),
    }
}

fn info(input: InputOptions, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let Invocation { seed, progress, .. } = invocation;
    let mut evaluator = Evaluator::default();
    let (scene, _) = input.open(seed, &mut evaluator, progress)?;
    let data = evaluator.data(&scene, progress)?;
    let mut report = report::info(&data, &scene);
    report.add_scaling(&scene, data.cloud());
    report.warnings.extend(scene.scaling_warning(data.cloud()));
    Ok(report)
}

fn generate(arguments: GenerateArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let Invocation { seed, progress, .. } = invocation;
    let mut evaluator = Evaluator::default();
    let (input, output) = (&arguments.input, &arguments.output);
    let (mut scene, _) = input.open(seed, &mut evaluator, progress)?;
    let features = arguments.features.unwrap_or(input.usual_features());
    io::check_name_for_points(output).map_err(Failure::usage)?;
    check_place(output, &scene)?;
    let data = evaluator.data(&scene, progress)?;
    let is_standardised = scene.data.scaling.applies_to(data.cloud(), false);
    if let Some(projection) = arguments.projection {
        (scene.display.projection, scene.display.flat) = (projection, arguments.flat);
        set(&mut scene.data.features, arguments.features);
        let geometry = evaluator.geometry(&scene, progress)?;
        write_projection(&scene, &data, &geometry, output, progress)?;
    } else if features == Features::Raw && !is_standardised {
        write_what_is_left(&scene, &data, output, progress)?;
    } else {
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
    let mut report = report::info(&data, &scene);
    report
        .warnings
        .extend(input.idle_feature_warnings(features));
    report.add_written(output);
    Ok(report)
}

fn distance(arguments: DistanceArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let mut job = Job::start(&arguments.common, Some(Tab::Compare), None, invocation)?;
    if job.is_new && !arguments.distance.gives_sources() {
        return Err(Failure::usage(
            "say where to measure from, with --source ROW or --rim",
        ));
    }
    set(&mut job.scene.methods, arguments.method);
    if let Some(path) = &arguments.suspects {
        require_csv(path)?;
        check_place(path, &job.scene)?;
        job.suspects_file = Some(path);
        if job.scene.compare.suspects == Suspects::Ignore {
            job.scene.compare.suspects = Suspects::Show;
        }
    }
    job.write_lines(arguments.isolines.as_deref(), OutputKind::Isolines)?;
    job.apply_distance(&arguments.distance)?;
    job.finish()
}

fn measure(arguments: MeasureArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let mut job = Job::start(&arguments.common, Some(Tab::Compare), None, invocation)?;
    if job.is_new || job.stored_tab == Tab::Measure {
        job.scene.tab = Tab::Measure;
    }
    job.write_only_measurements()?;
    if job.is_new {
        job.scene.compare.units = Units::Length;
        job.scene.compare.sources = SourceChoice::Unplaced;
    }
    if matches!(arguments.common.graph.corrupt, Some(1..)) {
        let reason = "on a measurement, which is made with no edge added";
        job.warn_of_idle("--corrupt", reason);
    }
    arguments.necks.apply(&mut job.scene.compare)?;
    let data = job.data()?;
    arguments.measures.apply(&mut job.scene, &data)?;
    job.write_lines(arguments.paths.as_deref(), OutputKind::Paths)?;
    job.finish()
}

fn unroll(arguments: UnrollArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let mut job = Job::start(&arguments.common, Some(Tab::Compare), None, invocation)?;
    let scene = &mut job.scene;
    if job.is_new {
        scene.compare.units = Units::Length;
    }
    scene.start_unrolling();
    set(&mut scene.methods, arguments.method);
    set(&mut scene.compare.unroll.components, arguments.components);
    set(
        &mut scene.compare.unroll.landmarks,
        arguments.landmarks.map(Some),
    );
    arguments.lengths.apply(scene, &arguments.common.graph)?;
    job.keep = Keep::Maps;
    job.finish()
}

fn depth(arguments: DepthArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let mut job = Job::start(&arguments.common, Some(Tab::Depth), None, invocation)?;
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
    let mut job = Job::start(&common, Some(Tab::Outliers), None, invocation)?;
    set(&mut job.scene.cut, arguments.cut.cut());
    set(&mut job.scene.data.features, arguments.features);
    set(&mut job.scene.data.metric, arguments.metric.map(Some));
    job.keep = rows_to_keep(arguments.rows);
    job.finish()
}

fn classify(arguments: ClassifyArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let mut job = Job::start(&arguments.common, Some(Tab::Classify), None, invocation)?;
    if job.is_new && !arguments.classify.gives_labels() {
        return Err(Failure::usage(
            "give the labels with --labels COLUMN|FILE, \
             or draw them from the true classes with --per-class N",
        ));
    }
    if job.is_new {
        job.scene.classify.sides = vec![Side::without_priors(MethodName::PEikonal)];
    }
    job.apply_classify(&arguments.classify, &arguments.methods)?;
    job.finish()
}

fn trials(arguments: TrialsArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let kind = Some(Study::Trials);
    let mut job = Job::start(&arguments.common, Some(Tab::Studies), kind, invocation)?;
    set(&mut job.scene.classify.centred, arguments.methods.centre);
    let study = &mut job.scene.study;
    if !job.had_trials {
        study.trials = USUAL_TRIALS;
    }
    set(&mut study.trials, arguments.trials);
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
    let common = &arguments.common;
    let kind = arguments.study;
    let mut job = Job::start(common, Some(Tab::Studies), Some(kind), invocation)?;
    let study = &mut job.scene.study;
    set(&mut study.repeats, arguments.repeats);
    // These shared options also set the study's own sizes.
    set(&mut study.most_points, common.files.input.points);
    set(&mut study.most_edges, common.graph.corrupt);
    set(&mut study.cone_epsilon, common.graph.epsilon);
    for option in given::<DistanceOptions>(invocation.matches) {
        if !(kind.uses_the_cloud() && SOURCE_OPTIONS.contains(&option.as_str())) {
            job.warn_of_idle(&option, "in this study");
        }
    }
    job.apply_distance(&arguments.distance)?;
    job.finish()
}

fn figure(arguments: FigureArguments, invocation: Invocation<'_>) -> Result<Report, Failure> {
    let cut = arguments.cut.cut();
    let tab = (arguments.cloud_only.then_some(Tab::Compare))
        .or(arguments.tab)
        .or(arguments.classify.gives_labels().then_some(Tab::Classify))
        .or(cut.map(|_| Tab::Outliers));
    let mut job = Job::start(&arguments.common, tab, None, invocation)?;
    if arguments.cloud_only {
        job.scene.compare.sources = SourceChoice::Unplaced;
    }
    set(&mut job.scene.cut, cut);
    let typed = invocation.matches;
    let tabs_options = [
        (Tab::Compare, "compare", given::<DistanceOptions>(typed)),
        (Tab::Depth, "depth", given::<DepthOptions>(typed)),
        (Tab::Classify, "classify", given::<ClassifyOptions>(typed)),
        (Tab::Outliers, "outliers", given::<CutOptions>(typed)),
    ];
    let shown = job.scene.tab;
    for (tab, name, options) in tabs_options {
        for option in options {
            let starts_the_study =
                shown == Tab::Studies && SOURCE_OPTIONS.contains(&option.as_str());
            if tab != shown && !starts_the_study {
                job.warn_of_idle(&option, &format!("on this figure; it is for --tab {name}"));
            }
        }
    }
    if shown != Tab::Classify
        && let Some(methods) = &arguments.methods.list()
    {
        job.scene.methods = distance_methods(methods)?;
    }
    job.apply_distance(&arguments.distance)?;
    job.apply_depth(&arguments.depth)?;
    job.apply_classify(&arguments.classify, &arguments.methods)?;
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
