//! What is printed and written can be trusted: it is whole, repeatable, and acts on nothing.

use super::Desk;

#[test]
fn the_same_pdf_twice_has_the_same_bytes() {
    let desk = Desk::new();
    let pdf = || {
        desk.run("figure shape:disc --points 200 --size 300 --plots --title ☃x -o a.pdf");
        desk.bytes("a.pdf")
    };
    let first = pdf();
    assert!(pdf() == first && pdf() == first);
}

#[test]
fn names_do_not_act_on_the_terminal_or_on_other_text() {
    const ACTIVE: [char; 4] = ['\x1b', '\x07', '\u{9b}', '\u{202e}'];
    let row = |row: usize| {
        format!(
            "a\x1b]0;t\x07\u{9b}{row},{row}.5,{},c\u{202e}{}\n",
            row % 7,
            row % 2
        )
    };
    let desk = Desk::with(&[(
        "t.csv",
        &format!("name,x,y,k\x1b[2J\n{}", String::from_iter((0..30).map(row))),
    )]);
    for line in [
        "info t.csv",
        "info t.csv --json",
        "classify t.csv --per-class 1 -o a.svg",
        "depth t.csv --by 4",
        "distance t.csv --source z",
    ] {
        let output = desk.output(line);
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(
            !printed.is_empty() && !printed.contains(ACTIVE),
            "{line}: {printed:?}"
        );
    }
    assert!(!desk.text("a.svg").contains(ACTIVE));
    assert_eq!(desk.run("info t.csv")["classes"][0], "c\u{202e}0");
}

#[test]
fn a_p_that_rounds_the_distances_away_is_named() {
    let desk = Desk::new();
    for task in ["distance --source 0", "depth", "classify --per-class 1"] {
        let warnings = |p: f64| {
            desk.run(&format!(
                "{task} shape:two-moons --points 300 --kernel uniform --alpha 0 -p {p}"
            ))["warnings"]
                .to_string()
        };
        assert!(warnings(0.001).contains("At p = 0.001"), "{task}");
        assert!(!warnings(0.4).contains("At p"), "{task}");
    }
}

#[cfg(unix)]
fn in_a_shell(desk: &Desk, before: &str, line: &str) -> std::process::Command {
    let mut shell = std::process::Command::new("sh");
    let script = format!("{before} exec \"$0\" {line}");
    shell
        .args(["-c", &script, env!("CARGO_BIN_EXE_peikonal")])
        .current_dir(desk.folder());
    shell
}

#[cfg(unix)]
#[test]
fn a_failed_write_gives_the_systems_reason() {
    let desk = Desk::new();
    for line in [
        "generate shape:disc -o a.csv",
        "figure shape:disc --points 300 -o a.png",
    ] {
        let output = in_a_shell(&desk, "ulimit -f 1; trap '' XFSZ;", line)
            .output()
            .unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(message.contains("(file too large)"), "{message}");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_no_file() {
    use std::os::unix::process::ExitStatusExt;
    let desk = Desk::new();
    let files = || desk.folder().read_dir().unwrap().count();
    let mut writer = in_a_shell(&desk, "", "generate shape:disc --points 5000000 -o a.csv")
        .spawn()
        .unwrap();
    while files() == 0 && writer.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    let interrupt = format!("kill -INT {}", writer.id());
    std::process::Command::new("sh")
        .args(["-c", &interrupt])
        .status()
        .unwrap();
    assert_eq!((writer.wait().unwrap().signal(), files()), (Some(2), 0));
}
