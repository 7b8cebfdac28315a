//! Runs the real window on a display of its own, and works it with xdotool.

use crate::pixels::{Area, Place};
use image::RgbImage;
use serde_json::Value;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(120);
pub const PROGRAM: &str = env!("CARGO_BIN_EXE_peikonal");

const CONTROL_ROLES: [&str; 7] = [
    "Button",
    "Slider",
    "SpinButton",
    "CheckBox",
    "ComboBox",
    "RadioButton",
    "TextInput",
];

pub struct Window {
    pub folder: tempfile::TempDir,
    display: String,
    size: [u32; 2],
    scale: u32,
    server: Child,
    app: Option<Child>,
}

impl Window {
    /// A display of this size in points, with no app on it yet.
    pub fn new(size: [u32; 2], scale: u32) -> Self {
        let size = size.map(|side| side * scale);
        let [width, height] = size;
        let screen = format!("{width}x{height}x24");
        let mut server = Command::new("Xvfb")
            .args("-displayfd 1 -noreset -nolisten tcp -screen 0".split(' '))
            .arg(screen)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("these tests need Xvfb");
        let mut number = String::new();
        BufReader::new(server.stdout.take().unwrap())
            .read_line(&mut number)
            .unwrap();
        Self {
            folder: tempfile::tempdir().unwrap(),
            display: format!(":{}", number.trim()),
            size,
            scale,
            server,
            app: None,
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.folder.path())
            .env("DISPLAY", &self.display)
            .env("PEIKONAL_CACHE", self.path("cache"))
            .env("XDG_DATA_HOME", self.path("settings"));
        // With no session bus, and no zenity on the app's path, there is no file dialog, so
        // paths are typed.
        command
            .env_remove("WAYLAND_DISPLAY")
            .env("DBUS_SESSION_BUS_ADDRESS", "disabled:");
        command
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn open_picture(&self, name: &str) -> RgbImage {
        image::open(self.path(name)).unwrap().into_rgb8()
    }

    /// Runs a program to its end, and returns what it printed.
    pub fn run(&self, program: &str, line: &str) -> Vec<u8> {
        let output = self
            .command(program)
            .args(line.split_whitespace())
            .output()
            .unwrap_or_else(|_| panic!("these tests need {program}"));
        assert!(
            output.status.success(),
            "{program} {line}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        output.stdout
    }

    fn xdotool(&self, line: &str) {
        self.run("xdotool", line);
    }

    /// Starts the app; one that is running is killed first, as by a crash.
    pub fn start(&mut self, arguments: &[&str]) {
        self.kill();
        std::fs::remove_file(self.path("ui.json")).ok();
        let app = self
            .command(PROGRAM)
            .args(arguments)
            .env("PATH", "")
            .env("PEIKONAL_UI_DUMP", self.path("ui.json"))
            .env("WINIT_X11_SCALE_FACTOR", self.scale.to_string())
            .spawn();
        self.app = Some(app.unwrap());
        self.wait("a first frame", || self.path("ui.json").exists());
        let [width, height] = self.size;
        self.xdotool(&format!(
            "search --sync --onlyvisible --name peikonal \
             windowmove 0 0 windowsize {width} {height} windowfocus"
        ));
        self.wait("the window's size", || {
            (self.area("Export figure…").right - f64::from(width)).abs() < 40.0
        });
        self.rest();
    }

    fn kill(&mut self) {
        if let Some(mut app) = self.app.take() {
            app.kill().ok();
            app.wait().ok();
        }
    }

    pub fn quit(&mut self) {
        self.xdotool("key ctrl+q");
        self.wait_for_the_end();
    }

    pub fn wait_for_the_end(&mut self) {
        let started = Instant::now();
        while self.app.as_mut().unwrap().try_wait().unwrap().is_none() {
            assert!(
                started.elapsed() < PATIENCE,
                "it stays open: {:?}",
                self.names()
            );
            std::thread::sleep(Duration::from_millis(20));
        }
        assert!(self.app.take().unwrap().wait().unwrap().success());
    }

    pub fn wait(&self, what: &str, is_there: impl Fn() -> bool) {
        let started = Instant::now();
        while !is_there() {
            assert!(
                started.elapsed() < PATIENCE,
                "gave up waiting for {what}; the window shows {:?}",
                self.names()
            );
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    fn dump(&self) -> Value {
        match std::fs::read(self.path("ui.json")) {
            Ok(bytes) => serde_json::from_slice(&bytes).unwrap(),
            Err(_) => Value::Null,
        }
    }

    pub fn frame(&self) -> u64 {
        self.dump()["frame"].as_u64().unwrap()
    }

    fn widgets(&self) -> Vec<Value> {
        self.dump()["widgets"]
            .as_array()
            .cloned()
            .unwrap_or_default()
    }

    pub fn names(&self) -> Vec<String> {
        self.widgets()
            .iter()
            .filter_map(|widget| widget["name"].as_str())
            .map(str::to_owned)
            .collect()
    }

    /// The roles of the controls that a screen reader could not name.
    pub fn nameless_controls(&self) -> Vec<String> {
        let mut nameless = Vec::new();
        for widget in self.widgets() {
            let is_control = CONTROL_ROLES.iter().any(|&role| widget["role"] == role);
            if is_control && widget["label"].as_str().is_none_or(str::is_empty) {
                nameless.push(widget.to_string());
            }
        }
        nameless
    }

    /// Waits until a text that contains `part` is shown, and returns it.
    pub fn shows(&self, part: &str) -> String {
        let find = || self.names().into_iter().find(|name| name.contains(part));
        self.wait(part, || find().is_some());
        self.settle();
        find().unwrap_or_default()
    }

    /// Waits until nothing is being computed or drawn, and the frames have stopped.
    pub fn settle(&self) {
        self.wait("the window to rest", || {
            let frame = self.frame();
            std::thread::sleep(Duration::from_millis(300));
            self.dump()["busy"] == false && self.frame() == frame
        });
    }

    /// Does something, waits until the window has taken note of it, and then until it rests.
    fn act(&self, line: &str) {
        let frame = self.frame();
        self.xdotool(line);
        self.wait(line, || self.frame() > frame);
        self.settle();
    }

    /// Moves the pointer to where it hovers over nothing.
    pub fn rest(&self) {
        let [width, height] = self.size;
        self.point_at([f64::from(width / 2), f64::from(height - 3)]);
    }

    fn find_area(&self, name: &str) -> Option<Area> {
        let widgets = self.widgets();
        let is_the_control = |widget: &&Value| widget["name"] == name && widget["role"] != "Label";
        let starts_so = |widget: &&Value| {
            let own_name = widget["name"].as_str();
            own_name.is_some_and(|own_name| own_name.starts_with(name))
        };
        let control = widgets.iter().rfind(is_the_control);
        let widget = control.or_else(|| widgets.iter().find(starts_so))?;
        let edge = |index: usize| widget["area"][index].as_f64().unwrap();
        Some(Area {
            left: edge(0),
            top: edge(1),
            right: edge(2),
            bottom: edge(3),
        })
    }

    /// The topmost control of this name, or else whatever has a name that starts so.
    pub fn area(&self, name: &str) -> Area {
        self.wait(name, || self.find_area(name).is_some());
        self.find_area(name).unwrap()
    }

    /// The place at these shares of a widget's width and height.
    pub fn place(&self, name: &str, shares: [f64; 2]) -> Place {
        self.area(name).place(shares)
    }

    pub fn point_at(&self, [x, y]: Place) {
        let beside = format!("mousemove {} {}", x.round() + 1.0, y.round());
        self.act(&format!("{beside} mousemove {x:.0} {y:.0}"));
    }

    /// `how` is xdotool's, such as `click 3` or `keydown shift click 1 keyup shift`.
    pub fn click_at(&self, place: Place, how: &str) {
        self.point_at(place);
        self.act(how);
    }

    pub fn click(&self, name: &str) {
        self.click_at(self.place(name, [0.5; 2]), "click 1");
    }

    pub fn choose(&self, list: &str, entry: &str) {
        self.click(list);
        self.click(entry);
    }

    pub fn drag(&self, way: &[Place]) {
        self.point_at(way[0]);
        let moves: String = way[1..]
            .iter()
            .map(|[x, y]| format!("sleep 0.15 mousemove {x:.0} {y:.0} "))
            .collect();
        self.act(&format!("mousedown 1 {moves} sleep 0.15 mouseup 1"));
    }

    pub fn press(&self, keys: &str) {
        self.act(&format!("key {keys}"));
    }

    /// Replaces the text of a field, and presses Enter.
    pub fn enter(&self, field: &str, text: &str) {
        self.click(field);
        self.press("ctrl+a");
        self.act(&format!("type --delay 4 -- {text}"));
        self.press("Return");
    }

    /// Answers the dialog that `keys` opens with this path.
    pub fn give_path(&self, keys: &str, path: &str) {
        self.press(keys);
        self.enter("Path", path);
    }

    pub fn screenshot(&self) -> RgbImage {
        let png = self.run("import", "-window root png24:-");
        image::load_from_memory(&png).unwrap().into_rgb8()
    }

    pub fn picture_of(&self, name: &str) -> RgbImage {
        self.area(name).crop(&self.screenshot())
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.kill();
        // Asked rather than killed, the server takes its socket away.
        Command::new("kill")
            .arg(self.server.id().to_string())
            .status()
            .ok();
        self.server.wait().ok();
    }
}
