//! Edges and labels that come in files of their own.

use crate::Desk;

const TABLE: &str = "a,b,grade\n0,0.5,7\n1,0.5,7\n8,0.5,9\n9,0.5,9\n";

#[test]
fn a_graph_needs_no_coordinates_and_keeps_its_direction() {
    let graph = "from,to,weight\n0,1,0.5\n1,2,1\n0,2,0.25\n3,0,1\n";
    let points = "x,y\n0,0\n3,4\n3,5\n9,9\n";
    let desk = Desk::with(&[("graph.csv", graph), ("points.csv", points)]);
    desk.run("distance graph.csv --source 0 -o out.csv -o out.png -o out.ply --size 300");
    assert_eq!(
        desk.text("out.csv"),
        "index,p_eikonal,dijkstra,rank\n0,0,0,1\n1,2,2,2\n2,2.4,3,3\n3,inf,inf,4\n"
    );
    desk.run("distance points.csv --edges graph.csv --source 0 --edge-cost length -o out.csv");
    let lengths = desk.column("out.csv", "dijkstra");
    assert_eq!(lengths, [0.0, 5.0, 34f64.sqrt(), f64::INFINITY]);
}

#[test]
fn labels_come_in_many_layouts() {
    let desk = Desk::with(&[("in.csv", TABLE)]);
    let layouts = [
        "0\n7\n7\n9\n9\n",
        ",label\n0,7\n2,9\n1,7\n3,9\n",
        "\"\",\"x\"\n\"2\",7\n\"3\",9\n",
        "\"x\"\n\"1\" 7\n\"2\" 7\n\"3\" 9\n\"4\" 9\n",
        "0 7\n1 7\n2 9\n3 9\n",
        "index,label,score\n1,7,0.8\n2,9,0.9\n",
    ];
    for text in layouts {
        desk.write("given.txt", text);
        desk.run("classify in.csv --columns a,b --labels given.txt --epsilon 2 -o out.csv");
        let labels = desk.column("out.csv", "label");
        assert_eq!(labels, [7.0, 7.0, 9.0, 9.0], "{text}");
    }

    desk.write("one-hot.txt", "1 0\n0 0\n0 1\n0 1\n");
    desk.run("classify in.csv --labels one-hot.txt --truth grade --epsilon 2 -o out.csv");
    assert_eq!(desk.column("out.csv", "label"), [0.0, 0.0, 1.0, 1.0]);
    assert_eq!(desk.column("out.csv", "given"), [1.0, 0.0, 1.0, 1.0]);
}

#[test]
fn edges_come_in_many_layouts() {
    let desk = Desk::with(&[("in.csv", TABLE)]);
    let line = "distance in.csv --edges edges.txt --source 1 -o out.csv";
    let layouts = [
        ",i,j,weight\n0,1,2,0.5\n1,2,3,2\n",
        ",from,to,similarity\n0,1,2,0.5\n1,2,3,2\n",
        "0 0 0 0\n0 0 0.5 0\n0 0 0 2\n0 0 0 0\n",
    ];
    for text in layouts {
        desk.write("edges.txt", text);
        desk.run(line);
        let distances = desk.column("out.csv", "dijkstra");
        assert_eq!(distances, [f64::INFINITY, 0.0, 2.0, 2.5], "{text}");
    }

    desk.write("edges.txt", "0 1 {'weight': 2.0}\n1 2 {'weight': 2.0}\n");
    desk.run(line);
    assert_eq!(
        desk.column("out.csv", "dijkstra"),
        [0.5, 0.0, 0.5, f64::INFINITY]
    );
}
