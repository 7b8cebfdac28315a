//! The session without a window.

use super::*;
use crate::scene::{Connect, SourceChoice};

fn settled(mut session: Session) -> Session {
    loop {
        session.receive();
        session.sync(false);
        if session.running.is_none() {
            return session;
        }
        std::thread::sleep(Duration::from_millis(2));
    }
}

fn opened() -> Session {
    settled(Session::new(egui::Context::default()))
}

#[test]
fn a_bad_edit_or_file_gives_an_error_and_leaves_the_scene() {
    let mut session = opened();
    let (before, folder) = (session.scene.clone(), tempfile::tempdir().unwrap());
    std::fs::write(folder.path().join("empty.csv"), "").unwrap();
    std::fs::write(folder.path().join("words.ply"), "not a cloud").unwrap();
    type Edit<'a> = &'a dyn Fn(&mut Session);
    let edits: [(Edit<'_>, &str); 6] = [
        (&|session| session.scene.p = 0.0, "p must be"),
        (
            &|session| session.scene.compare.sources = SourceChoice::Rows(vec![20_000]),
            "out of range",
        ),
        (
            &|session| session.open(&folder.path().join("missing.csv")),
            "missing.csv: no such file",
        ),
        (
            &|session| session.open(&folder.path().join("empty.csv")),
            "empty.csv: the file is empty",
        ),
        (
            &|session| session.open(&folder.path().join("words.ply")),
            "not a PLY file",
        ),
        (
            &|session| {
                session.scene.data.input = Input::Shape {
                    shape: crate::cloud::Shape::Disc,
                    points: 100_000,
                    noise: 0.0,
                    seed: 0,
                    strays: 0,
                };
                session.scene.graph.connect = Connect::Epsilon(9.0);
            },
            "smaller ε",
        ),
    ];
    for (edit, expected) in edits {
        edit(&mut session);
        session = settled(session);
        assert!(
            session
                .error
                .as_ref()
                .is_some_and(|error| error.contains(expected)),
            "{:?}",
            session.error
        );
        assert!(
            session.scene == before
                && session.finished().is_some()
                && session.history.peek(-1).is_none()
        );
    }
}

#[test]
fn only_the_newest_edit_is_shown_and_a_drag_is_one_undo_step() {
    let mut session = opened();
    for p in [1.5, 2.5, 3.0] {
        session.scene.p = p;
        session.sync(true);
    }
    session = settled(session);
    assert_eq!(
        session.view().unwrap().panels[1].heading().0,
        "p-eikonal, p = 3"
    );
    session.step(-1);
    assert_eq!(session.scene.p, 1.0);
    session.step(1);
    assert_eq!(session.scene.p, 3.0);
}

#[test]
fn a_tab_that_cannot_be_evaluated_can_still_be_entered_and_mended() {
    let mut session = opened();
    (session.scene.tab, session.scene.depth.by_class) = (crate::scene::Tab::Depth, true);
    session = settled(session);
    assert!(
        session.scene.depth.by_class
            && session.error.is_some()
            && !session.is_behind()
            && session.view().unwrap().panels.is_empty()
    );
    (session.scene.depth.by_class, session.scene.depth.candidates) = (false, 0.0001);
    assert!(settled(session).finished().is_some());
}

#[test]
fn cancelling_an_undo_keeps_the_history_and_the_point_size() {
    let mut session = opened();
    session.scene.p = 2.0;
    session = settled(session);
    session.step(-1);
    session.sync(false);
    session.cancel();
    session = settled(session);
    assert!(session.scene.p == 2.0 && session.history.peek(-1).unwrap().p == 1.0);
    (session.scene.display.point_size, session.scene.p) = (2.0, -1.0);
    assert_eq!(settled(session).scene.display.point_size, 2.0);
}

#[test]
fn cancelling_takes_the_edit_back() {
    let mut session = opened();
    session.scene.tab = crate::scene::Tab::Depth;
    session.sync(false);
    let progress = session.running.as_ref().unwrap().progress.clone();
    session.cancel();
    assert!(progress.is_cancelled() && settled(session).scene == (presets::ALL[0].scene)());
}
