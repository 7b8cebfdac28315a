//! Naming the formats that people are likely to try, some of which would otherwise pass as a table
//! of the wrong numbers.

use crate::io::read_error::bad_format;
use crate::io::reader::{RawFile, Reader};

pub(super) const READER: Reader = Reader {
    recognises: |input| refusal(input).is_some(),
    parse: |input| Err(bad_format!("{}", refusal(input).unwrap_or_default())),
};

const EXPORT: &str = "export it as PLY or CSV, for example from CloudCompare or MeshLab";

fn refusal(input: &RawFile<'_>) -> Option<String> {
    match input.extension {
        "ply" => Some(
            "does not start with \"ply\", so it is not a PLY file; \
             export it again, or give it its true extension"
                .to_owned(),
        ),
        kind @ ("las" | "laz" | "e57") => Some(format!(
            "does not start as {} files do; copy it again, or give it its true extension",
            kind.to_uppercase()
        )),
        "npy" | "npz" => Some("is not a NumPy file; save it again with numpy.save".to_owned()),
        extension => other_format(input.bytes, extension),
    }
}

fn other_format(bytes: &[u8], extension: &str) -> Option<String> {
    let this_is = |format: &str, remedy: &str| Some(format!("this is {format}; {remedy}"));
    match (bytes.trim_ascii_start(), extension) {
        ([0x89, b'P', b'N', b'G', ..] | [0xff, 0xd8, 0xff, ..], _) => {
            this_is("one image", "open the folder that holds the images")
        }
        ([0x89, b'H', b'D', b'F', ..], _) | (_, "mat" | "pkl" | "pt" | "parquet") => {
            this_is("a format that is not read", "save the array as NPY or CSV")
        }
        ([b'%', b'P', b'D', b'F', ..], _) => {
            this_is("a PDF document", "open a CSV, PLY or NPY file")
        }
        ([b'<', b'!' | b'?' | b'h' | b's', ..], _) => this_is(
            "a web page or XML",
            "if it was downloaded, fetch the raw file",
        ),
        ([b'{', ..], _) | (_, "json") => this_is("JSON", "save the points as CSV"),
        (_, "ptx" | "vtk" | "glb" | "gltf") => this_is("a format that is not read", EXPORT),
        _ => None,
    }
}
