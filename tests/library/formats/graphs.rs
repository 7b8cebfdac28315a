//! Files that hold edges or neighbours.

use super::builders::{doubles, npy, npz};
use super::reading::parse;
use crate::*;
use peikonal::cloud::Shape;
use peikonal::io::Dataset;

fn sorted_edges(graph: &Graph) -> Vec<(usize, usize, f64)> {
    let mut edges: Vec<_> = graph.edges().collect();
    edges.sort_by_key(|&(from, to, _)| (from, to));
    edges
}

fn edges_in(data: &Dataset) -> Vec<(usize, usize, f64)> {
    sorted_edges(&data.graph(&go()).unwrap().unwrap())
}

#[test]
fn graphs_keep_their_direction() {
    let sparse = [
        ("format", npy("'|S3'", "False", "()", b"csr")),
        ("shape", doubles("(2,)", &[3.0, 3.0])),
        ("data", doubles("(2,)", &[2.5, 1.0])),
        ("indices", doubles("(2,)", &[1.0, 0.0])),
        ("indptr", doubles("(4,)", &[0.0, 1.0, 1.0, 2.0])),
    ];
    let files = [
        parse("from,to,weight\n0,1,2.5\n2,0,1\n", "csv"),
        parse("weight;Target;Source\n2,5;b;a\n1;a;c\n", "csv"),
        parse("# a comment\n0 1 2\n0 1 0.5\n2 0 1\n", "edges"),
        parse(
            "%%MatrixMarket matrix coordinate real general\n%\n3 3 2\n1 2 2.5\n3 1 1\n",
            "mtx",
        ),
        parse(
            "%%MatrixMarket matrix array real general\n3 3\n0\n0\n1\n2.5\n0\n0\n0\n0\n0\n",
            "mtx",
        ),
        parse(npz(&sparse), "npz"),
    ];
    for data in files {
        assert_eq!(edges_in(&data), [(0, 1, 2.5), (2, 0, 1.0)]);
    }
}

#[test]
fn a_symmetric_matrix_gives_both_directions() {
    let text = "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n";
    assert_eq!(edges_in(&parse(text, "")), [(0, 1, 1.0), (1, 0, 1.0)]);
}

#[test]
fn stored_neighbours_give_the_graph_that_a_search_would() {
    let cloud = Shape::Gaussian.sample(60, 0.0, 1).unwrap();
    let found = space(&cloud).nearest(5, &go()).unwrap();
    let mut indices = Vec::new();
    let mut lengths = Vec::new();
    for point in 0..60 {
        // Each point comes first in its own row.
        for (other, length) in [(point, 0.0)].into_iter().chain(found.of(point)) {
            indices.push(other as f64);
            lengths.push(length);
        }
    }
    let file = npz(&[
        ("J", doubles("(60, 6)", &indices)),
        ("D", doubles("(60, 6)", &lengths)),
    ]);

    let stored = edges_in(&parse(file, "npz"));
    let searched = sorted_edges(&nearest_graph(&cloud, 5, Kernel::Gaussian));
    assert_eq!(stored.len(), searched.len());
    for ((from, to, weight), (true_from, true_to, true_weight)) in stored.into_iter().zip(searched)
    {
        assert_eq!(from, true_from);
        assert_eq!(to, true_to);
        assert!((weight - true_weight).abs() < 1e-12);
    }
}
