//! The bytes of small files, made without the writers under test.

use std::io::Write;

pub const THREE_FLOATS: &str = "property float x\nproperty float y\nproperty float z";

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn utf16(text: &str, byte_order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(byte_order).collect()
}

/// `ending` ends each line of the header.
pub fn ply(format: &str, elements: &str, ending: &str, body: &[u8]) -> Vec<u8> {
    let header =
        format!("ply\nformat {format} 1.0\ncomment\n{elements}\nobj_info none\nend_header\n");
    [header.replace('\n', ending).as_bytes(), body].concat()
}

/// The first three arguments are Python literals.
pub fn npy(descr: &str, fortran: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': {descr}, 'fortran_order': {fortran}, 'shape': {shape}, }}\n");
    let mut bytes = b"\x93NUMPY\x01\x00".to_vec();
    bytes.extend((header.len() as u16).to_le_bytes());
    bytes.extend(header.as_bytes());
    bytes.extend(data);
    bytes
}

/// An NPY file of these numbers.
pub fn doubles(shape: &str, values: &[f64]) -> Vec<u8> {
    let data: Vec<u8> = values.iter().copied().flat_map(f64::to_le_bytes).collect();
    npy("'<f8'", "False", shape, &data)
}

pub fn npz(arrays: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let options = zip::write::SimpleFileOptions::default();
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in arrays {
        archive.start_file(format!("{name}.npy"), options).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
