//! Damaged files must give an error or a cloud, never a panic. For a long run on one parser:
//! `PEIKONAL_FUZZ_SECONDS=180 cargo test --test library fuzz::ply -- --nocapture`.

use crate::damage::damaged;
use crate::formats::scan_files;
use crate::formats::{THREE_FLOATS, doubles, gzipped, npy, npz, ply, utf16};
use crate::*;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;

/// Whether the bytes give a cloud of a modest size. Panics if they give an unsound one.
fn is_read(bytes: &[u8], extension: &str) -> bool {
    let Ok(data) = peikonal::io::parse(bytes.to_vec(), extension, &Default::default(), &go())
    else {
        return false;
    };
    let cloud = data.cloud();
    assert!(cloud.points().iter().all(|value| value.is_finite()));
    for field in cloud.fields() {
        assert_eq!(field.to_labels().iter().len(), cloud.len());
    }
    if cloud.len() >= 10_000 {
        return false;
    }
    // An error is as good as a graph.
    data.graph(&go()).ok();
    true
}

fn fuzz(extensions: &[&str], next: impl FnMut(&mut Pcg64) -> Vec<u8>) {
    damage::run(extensions, is_read, next);
}

#[test]
fn text() {
    let seeds = [
        "x,y,z,label\n1,2.5,3,\"a, b\"\n4,,6,c\n7,8,9e1,d\n",
        "sep=;\nTitle\n;a;b;c\n0;1,5;2.000,25;3\n1;4;5;6\n",
        "//X Y Z R G B\n2\n1.5 2 3 255 0 0\n4 5 6 0 0 7\n",
        "\"a\"\t\"b\"\r\n\"1\"\t0.5\t2\r\n\"2\"\t1\t3\r\n",
        "0,1,2\n0.5,1,2\n#ff,1,2\n1.5,2,3\n",
    ];
    let mut seeds = seeds.map(|text| text.as_bytes().to_vec()).to_vec();
    seeds.push(utf16("\u{feff}x y\n1 2\n", u16::to_le_bytes));
    fuzz(&["csv", "pts", "txt"], |random| {
        if random.random_ratio(1, 50) {
            damaged(&[gzipped(&seeds[0])], random)
        } else {
            damaged(&seeds, random)
        }
    });
}

#[test]
fn ply_files() {
    let elements = format!(
        "element face 1\nproperty list uchar int corners\n\
         element vertex 2\n{THREE_FLOATS}\nproperty uchar red\n\
         element edge 1\nproperty list int16 double e"
    );
    let lines = b"3 0 1 1\n1 2 3 4\n5 6 7 8\n1 0.5\n";
    let body = [&[1, 7, 0, 0, 0][..], &[0x3f; 26], &[0, 0]].concat();
    let seeds = [
        ply("ascii", &elements, "\n", lines),
        ply("binary_little_endian", &elements, "\r\n", &body),
        ply("binary_big_endian", &elements, "\r", &body),
    ];
    fuzz(&["ply"], |random| damaged(&seeds, random));
}

#[test]
fn arrays() {
    let idx_header = [0, 0, 8, 3, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0, 5];
    let record = "[('x', '<f2'), ('y', '<c8', (1,)), ('n', '<U1')]";
    let seeds = [
        doubles("(2, 2)", &[1.0, 2.0, 3.0, 4.0]),
        npy("'>i2'", "True", "(2, 1, 5)", &[1; 40]),
        npy("'|u1'", "False", "(2, 3, 2, 2)", &[1; 64]),
        npy(record, "False", "(2,)", &[0; 64]),
        [&idx_header[..], &[9; 30]].concat(),
    ];
    let small = |values: &[u8], shape: &str| npy("'|u1'", "False", shape, values);
    let archives = [
        vec![
            ("data", seeds[0].clone()),
            ("labels", small(&[0, 1], "(2,)")),
            ("J", small(&[0, 1, 1, 0], "(2, 2)")),
            ("D", small(&[0, 3, 0, 3], "(2, 2)")),
        ],
        vec![
            ("format", npy("'|S3'", "False", "()", b"csr")),
            ("shape", small(&[2, 2], "(2,)")),
            ("data", small(&[1], "(1,)")),
            ("indices", small(&[1], "(1,)")),
            ("indptr", small(&[0, 1, 1], "(3,)")),
        ],
    ];
    fuzz(&["npy"], |random| {
        let mut archive = archives.choose(random).unwrap().clone();
        let member = random.random_range(0..archive.len());
        let (_, bytes) = &mut archive[member];
        *bytes = damaged(std::slice::from_ref(bytes), random);
        match random.random_range(0..8) {
            0 => damaged(&[npz(&archive)], random),
            1 | 2 => npz(&archive),
            _ => damaged(&seeds, random),
        }
    });
}

#[test]
fn graphs() {
    let seeds = [
        "%%MatrixMarket matrix coordinate real symmetric\n% note\n3 3 2\n2 1 0.5\n3 1 2\n",
        "%%MatrixMarket matrix array integer general\n2 2\n0\n1\n2\n0\n",
        "from,to,weight\n0,1,2\n1,2,0.5\n",
        "source;target\na;b\nb;c\n",
    ];
    let seeds = seeds.map(|text| text.as_bytes().to_vec());
    fuzz(&["mtx", "edges"], |random| damaged(&seeds, random));
}

#[test]
fn las_and_laz() {
    let mut seeds = Vec::new();
    for format in [0, 3, 7] {
        let plain = scan_files::las(
            format,
            &scan_files::three_points(),
            &[scan_files::geo_keys(&[[1024, 2]])],
        );
        seeds.extend([scan_files::written_again(&plain, "las", "laz"), plain]);
    }
    seeds.push(scan_files::written_again(
        b"x,y,z,t\n1,2,3,4\n5,6,7,8\n",
        "csv",
        "las",
    ));
    fuzz(&["las"], |random| damaged(&seeds, random));
}

#[test]
fn e57() {
    let seeds = [scan_files::e57()];
    fuzz(&["e57"], |random| damaged(&seeds, random));
}

#[test]
fn pcd() {
    let seeds = ["ascii", "binary", "binary_compressed"].map(scan_files::pcd);
    fuzz(&["pcd"], |random| damaged(&seeds, random));
}

#[test]
fn meshes() {
    let texts = [
        ("obj", scan_files::OBJ),
        ("off", scan_files::OFF),
        ("stl", scan_files::TEXT_STL),
    ];
    for (extension, text) in texts {
        fuzz(&[extension], |random| damaged(&[text.into()], random));
    }
    fuzz(&["stl"], |random| {
        damaged(&[scan_files::binary_stl()], random)
    });
}

#[test]
fn workbooks_word_vectors_and_networks() {
    let texts = [
        "3 4\n\" 0.5 1 2 3\n# 1 2 3 4\nb 2.5 1 0 1\n",
        "u,v,length\n1,2,0\n2,70000000000,2.5\n2,1,1\n",
        ",a,b,c,d\na,0,1,2,3\nb,1,0,1,2\nc,2,1,0,1\nd,3,2,1,0\n",
        "name,lat,lon,cost\na,1,179,(1)\nb,2,-179,2-\nc,3,0,$5\nTotal,6,0,2\n",
    ];
    let mut seeds = texts.map(Vec::from).to_vec();
    seeds.push(include_bytes!("../data/workbooks/soil.xlsx").to_vec());
    seeds.push(include_bytes!("../data/workbooks/soil.ods").to_vec());
    seeds.push(include_bytes!("../data/workbooks/soil.xls").to_vec());
    fuzz(&["csv", "vec"], |random| damaged(&seeds, random));
}
