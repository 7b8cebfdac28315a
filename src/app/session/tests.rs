//! The session without a window.

use super::*;
use crate::cloud::Shape;
use crate::scene::{Colouring, Connect, Given, Measurement, Selection, Step};

/// Runs frames until the worker has nothing left to do.
fn settle(session: &mut Session) {
    loop {
        session.receive();
        session.sync(false);
        if session.running.is_none() {
            return;
        }
        std::thread::sleep(Duration::from_millis(2));
    }
}

fn opened() -> Session {
    let mut session = Session::new(egui::Context::default());
    settle(&mut session);
    session
}

/// Checks that the edit just made gives this error, and leaves no trace in scene or history.
#[track_caller]
fn assert_refused(session: &mut Session, expected: &str) {
    settle(session);
    let error = session.error.clone().unwrap_or_default();
    assert!(error.contains(expected), "{error:?}");
    assert_eq!(session.scene, first_scene());
    assert!(session.finished().is_some());
    assert!(session.history.peek(Direction::Undo).is_none());
}

#[test]
fn a_bad_edit_or_file_gives_an_error_and_leaves_the_scene() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("empty.csv"), "").unwrap();
    std::fs::write(folder.path().join("words.ply"), "not a cloud").unwrap();
    let mut session = opened();

    session.scene.p = 0.0;
    assert_refused(&mut session, "p must be");

    session.scene.compare.sources = SourceChoice::Rows(vec![20_000].into());
    assert_refused(&mut session, "out of range");

    session.open(&folder.path().join("missing.csv"));
    assert_refused(&mut session, "missing.csv: no such file");

    session.open(&folder.path().join("empty.csv"));
    assert_refused(&mut session, "empty.csv: the file is empty");

    session.open(&folder.path().join("words.ply"));
    assert_refused(&mut session, "not a PLY file");

    session.scene.data.input = PointSource::Shape {
        shape: Shape::Disc,
        points: 100_000,
        noise: 0.0,
        seed: 0,
        strays: 0,
    };
    session.scene.graph.connect = Connect::Epsilon(9.0);
    assert_refused(&mut session, "smaller ε");
}

#[test]
fn only_the_newest_edit_is_shown_and_a_drag_is_one_undo_step() {
    let mut session = opened();
    for p in [1.5, 2.5, 3.0] {
        session.scene.p = p;
        session.sync(true);
    }
    settle(&mut session);
    let view = session.view().unwrap();
    let (title, _) = view.panels[1].heading();
    assert_eq!(title, "p-eikonal, p = 3");

    session.step(Direction::Undo);
    assert_eq!(session.scene.p, 1.0);
    session.step(Direction::Redo);
    assert_eq!(session.scene.p, 3.0);
}

#[test]
fn a_tab_that_cannot_be_evaluated_can_still_be_entered_and_mended() {
    let mut session = opened();
    session.scene.tab = Tab::Depth;
    session.scene.depth.by_class = true;
    settle(&mut session);
    assert!(session.scene.depth.by_class);
    assert!(session.error.is_some());
    assert!(!session.is_behind());
    assert!(session.view().unwrap().panels.is_empty());

    session.scene.depth.by_class = false;
    session.scene.depth.candidates = 0.0001;
    settle(&mut session);
    assert!(session.finished().is_some());
}

#[test]
fn cancelling_an_undo_keeps_the_history_and_the_point_size() {
    let mut session = opened();
    session.scene.p = 2.0;
    settle(&mut session);
    session.step(Direction::Undo);
    session.sync(false);
    session.cancel();
    settle(&mut session);
    assert_eq!(session.scene.p, 2.0);
    assert_eq!(session.history.peek(Direction::Undo).unwrap().p, 1.0);

    session.scene.display.point_size = 2.0;
    session.scene.p = -1.0;
    settle(&mut session);
    assert_eq!(session.scene.display.point_size, 2.0);
}

#[test]
fn cancelling_takes_the_edit_back() {
    let mut session = opened();
    session.scene.tab = Tab::Depth;
    session.sync(false);
    let progress = session.running.as_ref().unwrap().progress.clone();
    session.cancel();
    assert!(progress.is_cancelled());
    settle(&mut session);
    assert_eq!(session.scene, first_scene());
}

#[test]
fn the_source_stays_when_the_graph_falls_apart_and_one_undo_takes_both_back() {
    let anchors = |session: &Session| match &session.finished().unwrap().results {
        Results::Compare(comparison) => comparison.sources.anchors.clone(),
        _ => unreachable!(),
    };
    let mut session = opened();
    let before = anchors(&session);
    session.scene.graph.connect = Connect::Epsilon(0.3);
    settle(&mut session);
    assert_eq!(anchors(&session), before);
    session.step(Direction::Undo);
    settle(&mut session);
    assert_eq!(session.scene, first_scene());
}

#[test]
fn the_first_source_colours_by_distance_and_undo_brings_the_column_back() {
    let column = Colouring::Field("class".to_owned());
    let mut session = opened();
    let mut scene = Scene::of(PointSource::shape(Shape::TwoMoons));
    scene.compare.sources = SourceChoice::Unplaced;
    scene.display.colouring = column.clone();
    session.replace(scene);
    settle(&mut session);

    session.scene.compare.sources = SourceChoice::Rows(vec![0].into());
    settle(&mut session);
    assert_eq!(session.scene.display.colouring, Colouring::Result);

    session.step(Direction::Undo);
    settle(&mut session);
    assert!(session.scene.awaits_source());
    assert_eq!(session.scene.display.colouring, column);
}

#[test]
fn the_automatic_source_stays_through_a_crop_in_another_tab_until_it_is_cropped_away() {
    let source_row = |session: &Session| match &session.finished().unwrap().results {
        Results::Compare(found) => rows_of(&found.sources.anchors, &session.finished().unwrap())[0],
        _ => unreachable!(),
    };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("strip.csv");
    let line = |row: usize| format!("{},{}\n", row / 5, row % 5);
    std::fs::write(
        &path,
        format!("x,y\n{}", String::from_iter((0..500).map(line))),
    )
    .unwrap();
    let mut session = opened();
    session.open(&path);
    settle(&mut session);
    let first = source_row(&session);
    let x = (first / 5) as f64;
    let mut crop = |step: fn(Selection) -> Step, reach: f64| {
        session.scene.tab = Tab::Measure;
        settle(&mut session);
        session.scene.add_step(step(Selection::Box(vec![
            [x - reach, x + reach],
            [-1.0, 5.0],
        ])));
        settle(&mut session);
        session.scene.tab = Tab::Compare;
        settle(&mut session);
        source_row(&session)
    };
    assert_eq!(crop(Step::Keep, 30.0), first);
    assert_ne!(crop(Step::Remove, 3.0), first);
}

#[test]
fn only_the_users_own_work_counts_as_unsaved() {
    let mut session = opened();
    session.open(Path::new("preset:two-moons-priors"));
    settle(&mut session);
    session.scene.p = 2.0;
    assert_eq!(session.unsaved(), None);

    session
        .scene
        .measurements
        .push(Measurement::after(&[], vec![0, 1]));
    let Given::Clicked(classes) = &mut session.scene.classify.given else {
        unreachable!()
    };
    classes[0].rows.push(7);
    settle(&mut session);
    assert_eq!(session.unsaved().unwrap(), "measurements and labels");
}
