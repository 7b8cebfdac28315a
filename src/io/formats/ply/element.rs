//! The elements that a PLY header declares, and their properties.

use crate::io::polygons::Polygons;
use crate::io::read_error::{ReadResult, bad_format};
use crate::io::scalar::{Kind, Scalar};
use crate::words::quoted;

pub(super) struct Element {
    pub(super) name: String,
    pub(super) rows: u64,
    pub(super) properties: Vec<Property>,
}

impl Element {
    /// From the words after `element`.
    pub(super) fn parse(words: &[&str]) -> ReadResult<Self> {
        if let [name, rows, ..] = *words
            && let Ok(rows) = rows.parse()
        {
            return Ok(Self {
                name: name.to_owned(),
                rows,
                properties: Vec::new(),
            });
        }
        Err(bad_format!(
            "an element needs a name and a count of 0 or more, as in \"element vertex 8\""
        ))
    }

    /// The size of a binary row whose lists are all empty.
    pub(super) fn least_row_bytes(&self) -> usize {
        let size = |property: &Property| property.first_scalar().size;
        self.properties.iter().map(size).sum()
    }

    /// The list that holds this element's faces, if it has any.
    pub(super) fn face_list(&self) -> Option<FaceList> {
        let is_strips = match self.name.to_lowercase().as_str() {
            "face" | "faces" | "polygon" => false,
            "tristrips" => true,
            _ => return None,
        };
        let is_of_corners = |property: &Property| {
            let name = property.name.to_lowercase();
            property.is_list() && (name.starts_with("vert") || name.contains("ind"))
        };
        let property = self.properties.iter().position(is_of_corners)?;
        Some(FaceList {
            property,
            is_strips,
        })
    }

    pub(super) fn make_big_endian(&mut self) {
        for property in &mut self.properties {
            property.value.big_endian = true;
            if let Some(length) = &mut property.list_length {
                length.big_endian = true;
            }
        }
    }
}

/// Without those after the last that holds faces.
pub(super) fn up_to_last_faces(elements: &[Element]) -> &[Element] {
    let has_faces = |element: &Element| element.face_list().is_some();
    let last = elements.iter().rposition(has_faces);
    last.map_or(&[], |last| &elements[..=last])
}

#[derive(Clone, Copy)]
pub(super) struct FaceList {
    /// Its place among the element's properties.
    pub(super) property: usize,
    is_strips: bool,
}

impl FaceList {
    pub(super) fn add(self, corners: impl Iterator<Item = f64>, polygons: &mut Polygons) {
        if self.is_strips {
            polygons.push_strips(corners);
        } else {
            polygons.push(corners);
        }
    }
}

pub(super) struct Property {
    pub(super) name: String,
    /// The type of the value, or of each item of a list.
    pub(super) value: Scalar,
    /// The type of a list's length.
    list_length: Option<Scalar>,
}

impl Property {
    /// From the words after `property`.
    pub(super) fn parse(words: &[&str]) -> ReadResult<Self> {
        match words {
            ["list", length, value, name @ ..] => Ok(Self {
                name: name.join(" "),
                value: scalar(value)?,
                list_length: Some(scalar(length)?),
            }),
            [value, name @ ..] if !name.is_empty() => Ok(Self {
                name: name.join(" "),
                value: scalar(value)?,
                list_length: None,
            }),
            _ => Err(bad_format!(
                "a property needs a type and a name, as in \"property float x\""
            )),
        }
    }

    pub(super) fn is_list(&self) -> bool {
        self.list_length.is_some()
    }

    /// The type of what a row holds first for this property: a list's length, or the value.
    pub(super) fn first_scalar(&self) -> Scalar {
        self.list_length.unwrap_or(self.value)
    }
}

fn scalar(name: &str) -> ReadResult<Scalar> {
    let scalar = Scalar::little_endian;
    match name.to_lowercase().as_str() {
        "char" | "int8" => Ok(scalar(Kind::Signed, 1)),
        "uchar" | "uint8" | "bool" => Ok(scalar(Kind::Unsigned, 1)),
        "short" | "int16" => Ok(scalar(Kind::Signed, 2)),
        "ushort" | "uint16" => Ok(scalar(Kind::Unsigned, 2)),
        "int" | "int32" => Ok(scalar(Kind::Signed, 4)),
        "uint" | "uint32" => Ok(scalar(Kind::Unsigned, 4)),
        "int64" => Ok(scalar(Kind::Signed, 8)),
        "uint64" => Ok(scalar(Kind::Unsigned, 8)),
        "half" | "float16" => Ok(scalar(Kind::Float, 2)),
        "float" | "float32" => Ok(scalar(Kind::Float, 4)),
        "double" | "float64" => Ok(scalar(Kind::Float, 8)),
        _ => Err(bad_format!(
            "the type {} is not known; use char, short, int, float, double or their unsigned forms",
            quoted(name)
        )),
    }
}
