//! Marks as SVG, from which the other formats are made too.

use super::fonts;
use super::ink::{Anchor, Mark, Rect, Rgba, Stroke};
use crate::Result;
use crate::error::invalid;
use crate::view::{Picture, Rgb};
use base64::Engine;
use glam::Vec2;
use resvg::usvg;

/// From a text's middle height down to its baseline, in ems. The baseline is placed by hand, since
/// editors disagree about `dominant-baseline`.
const BASELINE_DROP: f32 = 0.36;
/// Each strip of a ramp runs this far under the next, so that no seam shows.
const STRIP_OVERLAP: f32 = 1.0;
const DASHES: &str = " stroke-dasharray=\"4 3.5\"";
/// The attributes of an image that is enlarged with sharp pixels.
const PIXELATED: &str = " image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\"";

/// A document that is being written.
pub(super) struct Svg {
    text: String,
    clip_paths: usize,
}

impl Svg {
    /// `size` is in the marks' units; `width` and `height` are SVG lengths.
    pub(super) fn new(size: Vec2, width: &str, height: &str) -> Self {
        let text = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" \
             xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {} {}\" \
             font-family=\"Inter, Helvetica, Arial, 'DejaVu Sans', sans-serif\" \
             stroke-linejoin=\"round\" stroke-linecap=\"round\">\n",
            size.x, size.y
        );
        Self {
            text,
            clip_paths: 0,
        }
    }

    pub(super) fn finish(self) -> String {
        self.text + "</svg>\n"
    }

    pub(super) fn smooth_picture(&mut self, area: Rect, picture: &Picture) {
        self.add_line(&image(area, picture, ""));
    }

    pub(super) fn marks(&mut self, marks: &[Mark]) {
        for mark in marks {
            self.mark(mark);
        }
    }

    fn mark(&mut self, mark: &Mark) {
        let element = match mark {
            Mark::Line {
                points,
                stroke,
                dashed,
            } => {
                let points = point_list(points);
                let outline = outline(*stroke);
                let dashes = if *dashed { DASHES } else { "" };
                format!("<polyline points=\"{points}\" fill=\"none\"{outline}{dashes}/>")
            }
            Mark::Polygon {
                corners,
                fill,
                stroke,
            } => {
                let points = point_list(corners);
                let paints = paint("fill", *fill) + &outline(*stroke);
                format!("<polygon points=\"{points}\" {paints}/>")
            }
            Mark::Circle {
                centre: Vec2 { x, y },
                radius,
                fill,
                stroke,
            } => {
                let paints = paint("fill", *fill) + &outline(*stroke);
                format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.2}\" {paints}/>")
            }
            Mark::Text {
                place,
                text,
                size,
                colour,
                anchor,
            } => text_element(*place, text, *size, *colour, *anchor),
            Mark::Ramp { area, colours } => ramp(*area, colours),
            Mark::Picture { area, picture } => image(*area, picture, PIXELATED),
            Mark::Clipped { area, marks } => return self.clipped(*area, marks),
        };
        self.add_line(&element);
    }

    fn clipped(&mut self, area: Rect, marks: &[Mark]) {
        self.clip_paths += 1;
        let id = format!("part{}", self.clip_paths);
        let bounds = bounds(area);
        self.add_line(&format!(
            "<clipPath id=\"{id}\"><rect {bounds}/></clipPath>"
        ));
        self.add_line(&format!("<g clip-path=\"url(#{id})\">"));
        self.marks(marks);
        self.add_line("</g>");
    }

    fn add_line(&mut self, line: &str) {
        self.text.push_str(line);
        self.text.push('\n');
    }
}

/// Reads a finished document back, with the fonts that it needs, for resvg or svg2pdf to draw.
pub(super) fn parse(svg: &str) -> Result<usvg::Tree> {
    let options = usvg::Options {
        fontdb: fonts::database_for(svg),
        ..usvg::Options::default()
    };
    usvg::Tree::from_str(svg, &options)
        .map_err(|error| invalid!("the figure could not be drawn: {error}"))
}

fn text_element(place: Vec2, text: &str, size: f32, colour: Rgb, anchor: Anchor) -> String {
    let Vec2 { x, y } = place;
    let baseline = y + BASELINE_DROP * size;
    let align = match anchor {
        Anchor::Start => "start",
        Anchor::Middle | Anchor::Upright => "middle",
        Anchor::End => "end",
    };
    let turn = if anchor == Anchor::Upright {
        format!(" transform=\"rotate(-90 {x:.2} {y:.2})\"")
    } else {
        String::new()
    };
    let fill = hex(colour);
    let text = escaped(text);
    format!(
        "<text x=\"{x:.2}\" y=\"{baseline:.2}\" font-size=\"{size:.2}\" fill=\"{fill}\" \
         text-anchor=\"{align}\"{turn}>{text}</text>"
    )
}

/// Every other colour, with one strip for each run of the same.
fn ramp(area: Rect, colours: &[Rgb]) -> String {
    let coarse: Vec<Rgb> = colours.iter().copied().step_by(2).collect();
    let x_at = |index: usize| area.min.x + area.size().x * index as f32 / coarse.len() as f32;
    let mut group = String::from("<g>");
    let mut start = 0;
    for run in coarse.chunk_by(|a, b| a == b) {
        let end = start + run.len();
        let right = (x_at(end) + STRIP_OVERLAP).min(area.max.x);
        let strip = Rect {
            min: area.min.with_x(x_at(start)),
            max: area.max.with_x(right),
        };
        group += &format!("<rect {} fill=\"{}\"/>", bounds(strip), hex(run[0]));
        start = end;
    }
    group + "</g>"
}

fn image(area: Rect, picture: &Picture, rendering: &str) -> String {
    let bounds = bounds(area);
    let data = base64::engine::general_purpose::STANDARD.encode(png_bytes(picture));
    format!(
        "<image {bounds} preserveAspectRatio=\"none\"{rendering} \
         xlink:href=\"data:image/png;base64,{data}\"/>"
    )
}

fn png_bytes(picture: &Picture) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, picture.width as u32, picture.height as u32);
    encoder.set_color(png::ColorType::Rgba);
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(picture.pixels.as_flattened()))
        .expect("a picture of at least one pixel can be written to memory");
    bytes
}

fn bounds(area: Rect) -> String {
    let Vec2 { x, y } = area.min;
    let [width, height] = area.size().to_array();
    format!("x=\"{x:.3}\" y=\"{y:.3}\" width=\"{width:.3}\" height=\"{height:.3}\"")
}

fn point_list(points: &[Vec2]) -> String {
    let pairs: Vec<String> = points
        .iter()
        .map(|point| format!("{:.2},{:.2}", point.x, point.y))
        .collect();
    pairs.join(" ")
}

fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The attributes that give the "fill" or the "stroke" this colour.
fn paint(kind: &str, [red, green, blue, opacity]: Rgba) -> String {
    let colour = hex([red, green, blue]);
    match opacity {
        0 => format!("{kind}=\"none\""),
        255 => format!("{kind}=\"{colour}\""),
        _ => {
            let opacity = f32::from(opacity) / 255.0;
            format!("{kind}=\"{colour}\" {kind}-opacity=\"{opacity:.2}\"")
        }
    }
}

fn outline(stroke: Stroke) -> String {
    if stroke.width > 0.0 {
        let paint = paint("stroke", stroke.colour);
        format!(" {paint} stroke-width=\"{}\"", stroke.width)
    } else {
        String::new()
    }
}

/// Users' text stays text. XML has no way at all to write the last two characters of a plane.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
