//! Marks as SVG, from which the other formats are made too.

use super::ink::{Anchor, Mark, Rect, Rgba, Stroke};
use crate::view::{Picture, Rgb};
use base64::Engine;
use glam::Vec2;

pub(super) struct Svg {
    text: String,
    ids: usize,
}

impl Svg {
    /// `size` is in the marks' units; `width` and `height` are SVG lengths.
    pub(super) fn new(size: Vec2, width: &str, height: &str) -> Self {
        let text = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {} {}\" \
             font-family=\"Inter, Helvetica, Arial, 'DejaVu Sans', sans-serif\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n",
            size.x, size.y
        );
        Self { text, ids: 0 }
    }

    pub(super) fn finish(self) -> String {
        self.text + "</svg>\n"
    }

    pub(super) fn picture(&mut self, area: Rect, picture: &Picture, sharp: bool) {
        let mut bytes = Vec::new();
        let mut encoder =
            png::Encoder::new(&mut bytes, picture.width as u32, picture.height as u32);
        encoder.set_color(png::ColorType::Rgba);
        let written = encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(picture.pixels.as_flattened()));
        written.expect("a picture of at least one pixel can be written to memory");
        let rendering = if sharp {
            " image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\""
        } else {
            ""
        };
        let data = base64::engine::general_purpose::STANDARD.encode(bytes);
        self.text += &format!(
            "<image {} preserveAspectRatio=\"none\"{rendering} xlink:href=\"data:image/png;base64,{data}\"/>\n",
            bounds(area)
        );
    }

    fn next_id(&mut self) -> String {
        self.ids += 1;
        format!("part{}", self.ids)
    }

    pub(super) fn mark(&mut self, mark: &Mark) {
        let element = match mark {
            Mark::Line {
                points,
                stroke,
                dashed,
            } => {
                let dashes = if *dashed {
                    " stroke-dasharray=\"4 3.5\""
                } else {
                    ""
                };
                format!(
                    "<polyline points=\"{}\" fill=\"none\"{}{dashes}/>",
                    point_list(points),
                    outline(stroke)
                )
            }
            Mark::Polygon {
                corners,
                fill,
                stroke,
            } => {
                format!(
                    "<polygon points=\"{}\" {}{}/>",
                    point_list(corners),
                    paint("fill", *fill),
                    outline(stroke)
                )
            }
            Mark::Circle {
                centre,
                radius,
                fill,
                stroke,
            } => {
                format!(
                    "<circle cx=\"{:.2}\" cy=\"{:.2}\" r=\"{radius:.2}\" {}{}/>",
                    centre.x,
                    centre.y,
                    paint("fill", *fill),
                    outline(stroke)
                )
            }
            Mark::Text {
                place,
                text,
                size,
                colour,
                anchor,
            } => {
                let (align, turn) = match anchor {
                    Anchor::Start => ("start", String::new()),
                    Anchor::Middle => ("middle", String::new()),
                    Anchor::End => ("end", String::new()),
                    Anchor::Upright => (
                        "middle",
                        format!(" transform=\"rotate(-90 {:.2} {:.2})\"", place.x, place.y),
                    ),
                };
                // The baseline is placed by hand, since editors disagree about `dominant-baseline`.
                let (x, y) = (place.x, place.y + 0.36 * size);
                format!(
                    "<text x=\"{x:.2}\" y=\"{y:.2}\" font-size=\"{size:.2}\" fill=\"{}\" text-anchor=\"{align}\"{turn}>{}</text>",
                    hex(*colour),
                    escaped(text)
                )
            }
            Mark::Ramp { area, colours } => {
                // Each strip runs under the next, so that no seam shows.
                let (mut strips, mut start) = (String::from("<g>"), 0);
                let coarse: Vec<Rgb> = colours.iter().copied().step_by(2).collect();
                for same in coarse.chunk_by(|a, b| a == b) {
                    let left = area.min.x + area.size().x * start as f32 / coarse.len() as f32;
                    start += same.len();
                    let right =
                        (area.min.x + area.size().x * start as f32 / coarse.len() as f32 + 1.0)
                            .min(area.max.x);
                    strips += &format!(
                        "<rect {} fill=\"{}\"/>",
                        bounds(Rect {
                            min: area.min.with_x(left),
                            max: area.max.with_x(right)
                        }),
                        hex(same[0])
                    );
                }
                strips + "</g>"
            }
            Mark::Picture { area, picture } => return self.picture(*area, picture, true),
            Mark::Clipped { area, marks } => {
                let id = self.next_id();
                self.text += &format!(
                    "<clipPath id=\"{id}\"><rect {}/></clipPath>\n<g clip-path=\"url(#{id})\">\n",
                    bounds(*area)
                );
                marks.iter().for_each(|mark| self.mark(mark));
                "</g>".to_owned()
            }
        };
        self.text.extend([&element, "\n"]);
    }
}

fn bounds(area: Rect) -> String {
    format!(
        "x=\"{:.3}\" y=\"{:.3}\" width=\"{:.3}\" height=\"{:.3}\"",
        area.min.x,
        area.min.y,
        area.size().x,
        area.size().y
    )
}

fn point_list(points: &[Vec2]) -> String {
    points
        .iter()
        .map(|point| format!("{:.2},{:.2}", point.x, point.y))
        .collect::<Vec<_>>()
        .join(" ")
}

fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn paint(kind: &str, [red, green, blue, opacity]: Rgba) -> String {
    match opacity {
        0 => format!("{kind}=\"none\""),
        255 => format!("{kind}=\"{}\"", hex([red, green, blue])),
        _ => format!(
            "{kind}=\"{}\" {kind}-opacity=\"{:.2}\"",
            hex([red, green, blue]),
            f32::from(opacity) / 255.0
        ),
    }
}

fn outline(stroke: &Stroke) -> String {
    if stroke.width > 0.0 {
        format!(
            " {} stroke-width=\"{}\"",
            paint("stroke", stroke.colour),
            stroke.width
        )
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
