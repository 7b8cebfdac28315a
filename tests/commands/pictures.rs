//! One figure of each kind, against the pictures in `tests/data/pictures`.
//!
//! After a change on purpose, store new ones, and look at them before committing:
//! `PEIKONAL_STORE_PICTURES=1 cargo test --test commands pictures`.

use crate::Desk;
use crate::desk::in_repository;
use crate::pixels::gif_frames;
use base64::Engine;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, RgbaImage};
use resvg::{tiny_skia, usvg};
use std::io::Read;
use std::path::Path;

const WIDTH: u32 = 420;
/// Rounding may differ between machines by this much in a channel.
const ROUNDING: u8 = 3;
/// A few pixels may flip where two points overlap. A moved word changes several times as many.
const MOST_CHANGED_PIXELS: usize = 12;

const COMPARE: &str = "figure shape:swiss-roll --points 1500 --epsilon 3.5 --source 0 --corrupt 10 \
    --plots --letters";
const SMALL_DISC: &str = "figure shape:disc --points 300 --epsilon 0.3 --source 0 --corrupt 3";

fn changed_pixels(a: &RgbaImage, b: &RgbaImage) -> usize {
    if a.dimensions() != b.dimensions() {
        return usize::MAX;
    }
    let pairs = a.pixels().zip(b.pixels());
    pairs
        .filter(|(a, b)| (0..4).any(|channel| a[channel].abs_diff(b[channel]) > ROUNDING))
        .count()
}

fn save_compactly(picture: &RgbaImage, path: &Path) {
    let file = std::fs::File::create(path).unwrap();
    let encoder = PngEncoder::new_with_quality(file, CompressionType::Best, FilterType::Adaptive);
    let opaque = DynamicImage::from(picture.clone()).into_rgb8();
    opaque.write_with_encoder(encoder).unwrap();
}

fn assert_looks_as_stored(name: &str, picture: &RgbaImage) {
    let file_name = format!("{name}.png");
    let stored_path = in_repository("tests/data/pictures").join(&file_name);
    if std::env::var_os("PEIKONAL_STORE_PICTURES").is_some() {
        save_compactly(picture, &stored_path);
    }
    let stored = image::open(&stored_path).unwrap().into_rgba8();
    if changed_pixels(picture, &stored) > MOST_CHANGED_PIXELS {
        let new_path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file_name);
        save_compactly(picture, &new_path);
        panic!(
            "{} differs from {}; if it should, run again with PEIKONAL_STORE_PICTURES=1",
            new_path.display(),
            stored_path.display()
        );
    }
}

fn draw(line: &str) -> RgbaImage {
    let desk = Desk::new();
    desk.copy_in("tests/data/release-0.1/scenes/images.npz", "images.npz");
    desk.run(&format!("{line} --size {WIDTH} -o out.png"));
    desk.picture("out.png")
}

#[test]
fn compare() {
    assert_looks_as_stored("compare", &draw(COMPARE));
}

#[test]
fn surface() {
    let line = "figure shape:disc --points 1500 --epsilon 0.15 --rim --corrupt 20 --surface --dark";
    assert_looks_as_stored("surface", &draw(line));
}

#[test]
fn grid() {
    let line = "figure shape:disc --points 300 --epsilon 0.25 --rim --grid corrupt=0,5,20";
    assert_looks_as_stored("grid", &draw(line));
}

#[test]
fn depth() {
    let line = "depth shape:mixture --points 400 --knn 10 --candidates all --method both \
        --three-medians --outliers 0.05";
    assert_looks_as_stored("depth", &draw(line));
}

#[test]
fn galleries() {
    let line = "depth images.npz --knn 6 --by labels --candidates all --galleries";
    assert_looks_as_stored("galleries", &draw(line));
}

#[test]
fn classify() {
    let line = "classify shape:two-moons --points 300 --knn 10 --per-class 1 --method both";
    assert_looks_as_stored("classify", &draw(line));
}

#[test]
fn charts_of_a_study() {
    let line = "study robustness shape:disc --points 600 --epsilon 0.2 --rim --corrupt 20 \
        --repeats 2";
    assert_looks_as_stored("study", &draw(line));
}

#[test]
fn cones() {
    assert_looks_as_stored("cones", &draw("study cones --epsilon 0.05"));
}

#[test]
fn the_tolerance_notices_one_letter_or_a_slight_tint() {
    let titled = draw(&format!("{SMALL_DISC} --title Left"));
    let misspelt = draw(&format!("{SMALL_DISC} --title Lift"));
    assert!(changed_pixels(&titled, &misspelt) > MOST_CHANGED_PIXELS);

    let mut tinted = titled.clone();
    for image::Rgba([red, _, blue, _]) in tinted.pixels_mut() {
        if red != blue {
            *red = red.saturating_add(5);
        }
    }
    assert!(changed_pixels(&titled, &tinted) > MOST_CHANGED_PIXELS);
}

/// With the fonts that the program has built in, so that the machine's own do not matter.
fn render_svg(text: &str) -> RgbaImage {
    let mut options = usvg::Options::default();
    for font in [ttf_inter::REGULAR, dejavu::sans::regular()] {
        options.fontdb_mut().load_font_data(font.to_vec());
    }
    let tree = usvg::Tree::from_str(text, &options).unwrap();
    let scale = WIDTH as f32 / tree.size().width();
    let height = (scale * tree.size().height()).round() as u32;
    let mut canvas = tiny_skia::Pixmap::new(WIDTH, height).unwrap();
    canvas.fill(tiny_skia::Color::WHITE);
    let transform = tiny_skia::Transform::from_scale(scale, scale);
    resvg::render(&tree, transform, &mut canvas.as_mut());
    RgbaImage::from_raw(WIDTH, height, canvas.take()).unwrap()
}

#[test]
fn svg() {
    let desk = Desk::new();
    desk.run(&format!("{SMALL_DISC} --plots --size {WIDTH} -o out.svg"));
    assert_looks_as_stored("svg", &render_svg(&desk.text("out.svg")));
}

#[test]
fn gif_half_way() {
    let desk = Desk::new();
    desk.run(&format!("{SMALL_DISC} --size 280 -o out.gif"));
    let frames = gif_frames(&desk.bytes("out.gif"));
    assert_looks_as_stored("gif", &frames[frames.len() / 2]);
}

/// The RGB bytes of each picture within an SVG.
fn pictures_in_svg(svg: &str) -> Vec<Vec<u8>> {
    let mut pictures = Vec::new();
    for rest in svg.split("base64,").skip(1) {
        let (data, _) = rest.split_once('"').unwrap();
        let png = base64::engine::general_purpose::STANDARD.decode(data);
        let picture = image::load_from_memory(&png.unwrap()).unwrap();
        pictures.push(picture.into_rgb8().into_raw());
    }
    pictures
}

/// Each compressed stream of a PDF, unpacked.
fn streams_in_pdf(pdf: &[u8]) -> Vec<Vec<u8>> {
    const KEYWORD: &[u8] = b"\nstream\n";
    let mut streams = Vec::new();
    for start in memchr::memmem::find_iter(pdf, KEYWORD) {
        let mut decoder = flate2::read::ZlibDecoder::new(&pdf[start + KEYWORD.len()..]);
        let mut stream = Vec::new();
        if decoder.read_to_end(&mut stream).is_ok() {
            streams.push(stream);
        }
    }
    streams
}

/// A PDF is made from the SVG, whose look is checked above; nothing here can draw a PDF.
#[test]
fn pdf_holds_the_svgs_clouds_and_its_font() {
    let desk = Desk::new();
    desk.run(&format!(
        "{SMALL_DISC} --size {WIDTH} -o out.svg -o out.pdf"
    ));
    let pdf = desk.bytes("out.pdf");
    let streams = streams_in_pdf(&pdf);
    let clouds = pictures_in_svg(&desk.text("out.svg"));
    assert_eq!(clouds.len(), 2);
    assert!(clouds.iter().all(|cloud| streams.contains(cloud)));
    assert!(String::from_utf8_lossy(&pdf).contains("/FontFile"));
}
