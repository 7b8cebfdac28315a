//! Opening the window, or saying why there can be none.

use super::store::Store;
use super::window::Window;
use super::worker::panic_message;
use crate::Result;
use crate::error::invalid;
use crate::render::gl::Renderer;
use crate::words::shortened;
use eframe::egui;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

const APP_ID: &str = "peikonal";
const LONGEST_GL_ERROR: usize = 120;
const LONGEST_PANIC_MESSAGE: usize = 200;

static HAS_OPENED: AtomicBool = AtomicBool::new(false);

/// Opens the window, and returns when it is closed.
pub(crate) fn run(input: Option<PathBuf>) -> Result<()> {
    let options = native_options();
    silence_panics_until_open();
    let create: eframe::AppCreator<'_> = Box::new(|creation| {
        HAS_OPENED.store(true, Ordering::Relaxed);
        let renderer = match &creation.gl {
            Some(gl) => Some(Renderer::new(gl.clone())?),
            None => None,
        };
        let store = Store::open(eframe::storage_dir(APP_ID));
        Ok(Box::new(Window::new(creation, renderer, store, input)))
    });
    let run_window = AssertUnwindSafe(|| eframe::run_native(APP_ID, options, create));
    let reason = match panic::catch_unwind(run_window) {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error)) => explain(&error),
        Err(panic) if HAS_OPENED.load(Ordering::Relaxed) => panic::resume_unwind(panic),
        Err(panic) => shortened(&panic_message(&*panic), LONGEST_PANIC_MESSAGE),
    };
    Err(invalid!(
        "cannot open a window: {reason}\n\
         The commands need neither display nor OpenGL: \
         try `peikonal figure preset:swiss-roll -o roll.png`, or `peikonal --help`."
    ))
}

fn native_options() -> eframe::NativeOptions {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png"));
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_icon(icon.unwrap_or_default())
        .with_inner_size([1440.0, 900.0])
        .with_min_inner_size([980.0, 600.0]);
    eframe::NativeOptions {
        viewport,
        // Dithering would move a point's colour off the colour bar's.
        dithering: false,
        #[cfg(target_os = "linux")]
        event_loop_builder: Some(Box::new(prefer_x11)),
        ..eframe::NativeOptions::default()
    }
}

/// winit hears of no dropped file under Wayland, but does through XWayland.
#[cfg(target_os = "linux")]
fn prefer_x11(builder: &mut eframe::EventLoopBuilder<eframe::UserEvent>) {
    use winit::platform::x11::EventLoopBuilderExtX11;
    if std::env::var_os("DISPLAY").is_some_and(|display| !display.is_empty()) {
        builder.with_x11();
    }
}

/// winit panics when a system library is missing, which is no bug of ours to print a backtrace for.
fn silence_panics_until_open() {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if HAS_OPENED.load(Ordering::Relaxed) {
            usual_hook(panic);
        }
    }));
}

fn explain(error: &eframe::Error) -> String {
    if let eframe::Error::WinitEventLoop(_) | eframe::Error::Winit(_) = error {
        return "there is no display, or its libraries are missing".to_owned();
    }
    let detail = shortened(&error.to_string(), LONGEST_GL_ERROR);
    format!("OpenGL 3.3 is not available ({detail})")
}
