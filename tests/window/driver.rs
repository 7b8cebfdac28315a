//! Runs the real window on a display of its own, and works it with xdotool.

use image::RgbImage;
use serde_json::Value;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(120);
pub const PROGRAM: &str = env!("CARGO_BIN_EXE_peikonal");

/// Left, top, right and bottom, in pixels.
pub type Area = [f64; 4];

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
        let screen = format!("{}x{}x24", size[0], size[1]);
        let mut server = Command::new("Xvfb")
            .args([
                "-displayfd",
                "1",
                "-noreset",
                "-nolisten",
                "tcp",
                "-screen",
                "0",
                &screen,
            ])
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
            .env("XDG_DATA_HOME", self.path("settings"));
        // With no session bus, and no zenity on the app's path, there is no file dialog, so paths are typed.
        command
            .env_remove("WAYLAND_DISPLAY")
            .env("DBUS_SESSION_BUS_ADDRESS", "disabled:");
        command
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
            "search --sync --onlyvisible --name peikonal windowmove 0 0 windowsize {width} {height} windowfocus"
        ));
        self.wait("the window's size", || {
            (self.area("Export figure…")[2] - f64::from(width)).abs() < 40.0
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
        std::fs::read(self.path("ui.json"))
            .map_or(Value::Null, |bytes| serde_json::from_slice(&bytes).unwrap())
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
        let is_control = |widget: &&Value| {
            [
                "Button",
                "Slider",
                "SpinButton",
                "CheckBox",
                "ComboBox",
                "RadioButton",
                "TextInput",
            ]
            .iter()
            .any(|role| widget["role"] == *role)
        };
        self.widgets()
            .iter()
            .filter(is_control)
            .filter(|widget| widget["label"].as_str().is_none_or(str::is_empty))
            .map(Value::to_string)
            .collect()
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
        self.point_at([f64::from(self.size[0] / 2), f64::from(self.size[1] - 3)]);
    }

    /// The topmost control of this name, or else whatever has a name that starts so.
    pub fn area(&self, name: &str) -> Area {
        let find = || {
            let widgets = self.widgets();
            let exact = widgets
                .iter()
                .rfind(|widget| widget["name"] == name && widget["role"] != "Label");
            let found = exact.or_else(|| {
                widgets.iter().find(|widget| {
                    widget["name"]
                        .as_str()
                        .is_some_and(|own| own.starts_with(name))
                })
            });
            found.map(|widget| [0, 1, 2, 3].map(|edge| widget["area"][edge].as_f64().unwrap()))
        };
        self.wait(name, || find().is_some());
        find().unwrap()
    }

    pub fn place(&self, name: &str, [across, down]: [f64; 2]) -> [f64; 2] {
        let [left, top, right, bottom] = self.area(name);
        [left + across * (right - left), top + down * (bottom - top)]
    }

    pub fn point_at(&self, [x, y]: [f64; 2]) {
        self.act(&format!(
            "mousemove {} {} mousemove {x:.0} {y:.0}",
            x.round() + 1.0,
            y.round()
        ));
    }

    /// `how` is xdotool's, such as `click 3` or `keydown shift click 1 keyup shift`.
    pub fn click_at(&self, place: [f64; 2], how: &str) {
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

    pub fn drag(&self, way: &[[f64; 2]]) {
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
        image::load_from_memory(&self.run("import", "-window root png24:-"))
            .unwrap()
            .into_rgb8()
    }

    pub fn picture_of(&self, name: &str) -> RgbImage {
        let [left, top, right, bottom] = self.area(name).map(|edge| edge.round() as u32);
        image::imageops::crop_imm(&self.screenshot(), left, top, right - left, bottom - top)
            .to_image()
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
