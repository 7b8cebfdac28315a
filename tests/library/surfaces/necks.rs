//! Short cuts that are in the data, and thin things that are none.

use super::clouds::{jitter, scattered};
use super::meshes::grid;
use super::{METHODS, Specimen, cloud_of};
use crate::{go, seeded};
use peikonal::analysis::NeckDecision;
use peikonal::cloud::Cloud;
use peikonal::ndarray::Array2;
use peikonal::{Distances, LengthOptions, find_lengths};
use proptest::prelude::*;
use std::f64::consts::{PI, TAU};

const SPACING: f64 = 0.02;
const GAP: f64 = 10.0 * SPACING;

/// Two sheets `gap` apart and 2 long, joined by a half turn.
fn fold([along, across]: [f64; 2], gap: f64) -> [f64; 3] {
    let radius = gap / 2.0;
    let angle = ((along - 2.0) / radius).clamp(0.0, PI);
    let back = (along - 2.0 - PI * radius).max(0.0);
    [
        along.min(2.0) + radius * angle.sin() - back,
        across,
        radius * (1.0 - angle.cos()),
    ]
}

fn folded_scan(gap: f64) -> Specimen {
    let size = [4.0 + PI * gap / 2.0, 0.6];
    let count = size[0] * size[1] / (SPACING * SPACING);
    let mut noisy = jitter(0.1 * SPACING);
    Specimen::new(scattered(count as usize, size), |place| {
        noisy(fold(place, gap))
    })
}

/// Ghost points, so many `abreast`, from one sheet of the fold to the other.
fn ghosts([x, y]: [f64; 2], abreast: u32) -> Vec<[f64; 3]> {
    let place = |[up, aside]: [f64; 2]| [x, y + aside * SPACING, (up + 0.5) * GAP / 13.0];
    grid(13, abreast)
        .into_iter()
        .map(place)
        .map(jitter(0.15 * SPACING))
        .collect()
}

fn lengths_on(cloud: &Cloud) -> Distances {
    find_lengths(cloud, 0, &LengthOptions::default(), &go()).unwrap()
}

#[track_caller]
fn assert_has_no_neck(cloud: &Cloud) {
    let found = lengths_on(cloud);
    assert_eq!(found.necks(), []);
    assert_eq!(found.solution().unreachable(), 0);
    assert!(!found.is_doubtful(), "{:?}", found.warnings());
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn p_eikonal_goes_round_ghost_points_and_dijkstra_through(
        place in [0.1..1.0, 0.05..0.5],
        abreast in 1..4u32,
    ) {
        let scan = folded_scan(GAP).with_more_points(&ghosts(place, abreast));
        let [dijkstra, p_eikonal] = METHODS.map(|method| scan.measure(0, method, |_| {}));
        prop_assert!(scan.error(0, &dijkstra) > 20.0);
        prop_assert!(scan.error(0, &p_eikonal) < 1.5);
        prop_assert!(dijkstra.is_doubtful() && p_eikonal.is_doubtful());
        prop_assert_eq!(dijkstra.necks().len(), 1);
        let neck = &dijkstra.necks()[0];
        let way_round = 2.0 * (2.0 - place[0]) + PI * GAP / 2.0;
        prop_assert!((neck.saves / way_round - 1.0).abs() < 0.2, "{} of {way_round}", neck.saves);
        prop_assert!((neck.place[0] - place[0]).abs() < 4.0 * SPACING);
        prop_assert!(neck.width <= abreast as usize + 2);
    }
}

#[test]
fn a_decision_holds_for_both_methods_and_for_that_neck_alone() {
    let bridges = [ghosts([0.2, 0.3], 1), ghosts([1.2, 0.3], 2)].concat();
    let scan = folded_scan(GAP).with_more_points(&bridges);
    let undecided = scan.measure(0, METHODS[0], |_| {});
    let [near, far] = [0, 1].map(|place| undecided.necks()[place].ends[0]);
    let without_near = folded_scan(GAP).with_more_points(&bridges[13..]);
    let through_far = without_near.measure(0, METHODS[0], |_| {});
    for method in METHODS {
        let cut = scan.measure(0, method, |options| options.necks.cut = vec![near, far]);
        assert!(scan.error(0, &cut) < 1.5 && !cut.is_doubtful());
        let mixed = scan.measure(0, method, |options| {
            options.cut_suspects = true;
            options.necks.real = vec![far];
        });
        let decisions: Vec<_> = mixed.necks().iter().map(|neck| neck.decision).collect();
        assert_eq!(decisions, [NeckDecision::Cut, NeckDecision::Real]);
        let total = |found: &Distances| found.values()[..scan.flat.len()].iter().sum::<f64>();
        assert!((total(&mixed) / total(&through_far) - 1.0).abs() < 0.03);
        assert!(!mixed.is_doubtful(), "{:?}", mixed.warnings());
    }
    let astray = scan.measure(0, METHODS[0], |options| options.necks.cut = vec![1]);
    assert!(astray.is_doubtful() && astray.warnings().concat().contains("No neck ends at row 1"));
}

#[test]
fn the_width_says_what_is_a_neck() {
    let scan = folded_scan(GAP).with_more_points(&ghosts([0.3, 0.2], 9));
    let necks = |width| {
        scan.measure(0, METHODS[0], |options| options.necks.width = width)
            .necks()
            .len()
    };
    assert_eq!([0, 5, 10].map(necks), [0, 0, 1]);
}

#[test]
fn a_bridge_is_found_among_thirty_columns() {
    let scan = folded_scan(GAP).with_more_points(&ghosts([0.3, 0.3], 1));
    let spread = |(point, axis): (usize, usize)| scan.cloud.point(point)[axis % 3] / 10f64.sqrt();
    let wide = Specimen {
        cloud: Cloud::new(Array2::from_shape_fn((scan.cloud.len(), 30), spread)).unwrap(),
        flat: scan.flat,
    };
    let [dijkstra, p_eikonal] = METHODS.map(|method| wide.measure(0, method, |_| {}));
    assert!(wide.error(0, &dijkstra) > 20.0 && wide.error(0, &p_eikonal) < 4.0);
    assert_eq!(p_eikonal.necks().len(), 1);
}

/// Two squares in the plane, and roads of single points between them at these heights.
fn islands(roads: &[f64]) -> Cloud {
    let mut places = scattered(4000, [2.0, 1.0]);
    for [x, _] in &mut places {
        *x += if *x > 1.0 { 0.5 } else { 0.0 };
    }
    for &y in roads {
        places.extend((0..30).map(|step| [1.0 + f64::from(step) / 60.0, y]));
    }
    Specimen::new(places, |[x, y]| [x, y, 0.0]).cloud
}

#[test]
fn the_roads_to_an_island_stay_however_narrow() {
    for roads in [&[0.5][..], &[0.1, 0.9]] {
        let found = lengths_on(&islands(roads));
        assert_eq!(found.necks(), []);
        assert_eq!(found.solution().unreachable(), 0);
    }
}

#[test]
fn a_ring_stays_whole_at_any_breadth() {
    for breadth in [0.0, 2.0, 4.0, 7.0, 10.0, 14.0] {
        let size = [300.0, breadth];
        let places = scattered((300.0 * f64::max(breadth, 3.0)) as usize, size);
        let bend = |[along, up]: [f64; 2]| {
            let (sine, cosine) = (TAU * along / size[0]).sin_cos();
            [cosine * size[0] / TAU, sine * size[0] / TAU, up]
        };
        let found = lengths_on(&Specimen::new(places, bend).cloud);
        assert_eq!(found.necks(), [], "{breadth} spacings broad");
    }
}

#[test]
fn a_tail_stays() {
    let sheet = Specimen::new(scattered(3000, [1.0, 1.0]), |[x, y]| [x, y, 0.0]);
    let tail: Vec<[f64; 3]> = (0..90)
        .map(|step| [1.0 + f64::from(step) / 90.0, 0.5, 0.0])
        .collect();
    assert_has_no_neck(&sheet.with_more_points(&tail).cloud);
}

const STRIP: [u32; 2] = [122, 14];

/// Out, up by one, and back.
fn folded_mesh() -> Specimen {
    let fold = |[along, across]: [f64; 2]| match along <= 60.0 {
        true => [along, across, 0.0],
        false => [121.0 - along, across, 1.0],
    };
    Specimen::new(grid(STRIP[0], STRIP[1]), fold).meshed()
}

/// The vertex of the upper sheet that lies over this one of the lower.
fn over(vertex: u32) -> u32 {
    (STRIP[0] - 1 - vertex / STRIP[1]) * STRIP[1] + vertex % STRIP[1]
}

fn quad([a, b]: [u32; 2]) -> [[u32; 3]; 2] {
    [[a, b, over(a)], [b, over(b), over(a)]]
}

#[test]
fn two_triangles_that_fuse_a_mesh_are_a_neck() {
    let mesh = folded_mesh();
    let faces = [mesh.cloud.faces(), &quad([76, 77])].concat();
    let fused = mesh.with_faces(&faces);
    let [dijkstra, p_eikonal] = METHODS.map(|method| fused.measure(0, method, |_| {}));
    assert!(fused.error(0, &dijkstra) > 20.0 && fused.error(0, &p_eikonal) < 1.0);
    assert!(p_eikonal.is_doubtful() && p_eikonal.necks().len() == 1);
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn so_they_are_on_an_uneven_mesh(along in 0.2..1.2, across in 0.1..0.5) {
        let gap = 2.0 * GAP;
        let length = 4.0 + PI * gap / 2.0;
        let mesh = Specimen::new(scattered(7000, [length, 0.6]), |place| fold(place, gap)).meshed();
        let from = |[x, y]: [f64; 2], vertex: u32| {
            let [own_x, own_y] = mesh.flat[vertex as usize];
            (own_x - x).hypot(own_y - y)
        };
        // The slivers at the rim would cut across the fold.
        let mut faces = mesh.cloud.faces().to_vec();
        faces.retain(|face| face.iter().all(|&other| from(mesh.flat[face[0] as usize], other) < 6.0 * SPACING));
        let [[a, b, _], [c, d, _]] = [along, length - along].map(|x| {
            let away = |face: &&[u32; 3]| from([x, across], face[0]).to_bits();
            *faces.iter().min_by_key(away).unwrap()
        });
        faces.extend([[a, b, c], [b, d, c]]);
        let fused = mesh.with_faces(&faces);
        let found = fused.measure(0, METHODS[1], |_| {});
        prop_assert!(fused.error(0, &found) < 1.5);
        prop_assert_eq!(found.necks().len(), 1);
    }
}

#[test]
fn a_handle_of_three_sides_is_no_neck() {
    let mesh = folded_mesh();
    let mut faces = mesh.cloud.faces().to_vec();
    let is_inside = |vertex: &u32| {
        (3..6).contains(&(vertex / STRIP[1])) && (4..9).contains(&(vertex % STRIP[1]))
    };
    let sorted = |mut face: [u32; 3]| {
        face.sort_unstable();
        face
    };
    let has = |face: [u32; 3]| faces.iter().any(|&other| sorted(other) == sorted(face));
    let foot = faces
        .iter()
        .find(|face| face.iter().all(is_inside) && has(face.map(over)));
    let foot @ [a, b, c] = *foot.unwrap();
    faces.retain(|&face| sorted(face) != sorted(foot) && sorted(face) != sorted(foot.map(over)));
    faces.extend([[a, b], [b, c], [c, a]].into_iter().flat_map(quad));
    let handled = mesh.with_faces(&faces);
    let found = lengths_on(&handled.cloud);
    assert_eq!(found.necks(), []);
    assert!(
        handled.error(0, &found) > 20.0,
        "the handle is the short way"
    );
}

fn with_normals(mut scan: Specimen, normal: impl Fn(usize, [f64; 2]) -> [f64; 3]) -> Specimen {
    let mut table = "x,y,z,nx,ny,nz\n".to_owned();
    for (point, &place) in scan.flat.iter().enumerate() {
        let numbers = [scan.cloud.point(point), &normal(point, place)].concat();
        let cells: Vec<String> = numbers.iter().map(f64::to_string).collect();
        table += &(cells.join(",") + "\n");
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scan.csv");
    std::fs::write(&path, table).unwrap();
    let read = peikonal::io::read(&path, &Default::default(), &go()).unwrap();
    scan.cloud = read.cloud().clone();
    scan
}

#[test]
fn normals_keep_apart_sheets_that_face_opposite_ways() {
    for spacings in [0.5, 1.0, 2.0, 3.0] {
        let gap = spacings * SPACING;
        let outwards = |_, [along, _]: [f64; 2]| {
            let angle = (2.0 * (along - 2.0) / gap).clamp(0.0, PI);
            [angle.sin(), 0.0, -angle.cos()]
        };
        let slab = with_normals(folded_scan(gap), outwards);
        for method in METHODS {
            let error = slab.error(0, &slab.measure(0, method, |_| {}));
            assert!(error < 2.0, "{spacings} spacings apart: {error}");
        }
        let blind = slab.measure(0, METHODS[0], |options| {
            options.setup.graph.ignore_normals = true
        });
        assert!(slab.error(0, &blind) > 20.0, "{spacings} spacings apart");
    }
}

#[test]
fn normals_of_either_sign_cut_nothing() {
    let sheet = || {
        let mut noisy = jitter(0.3 * SPACING);
        Specimen::new(scattered(2500, [1.0, 1.0]), |[x, y]| noisy([x, y, 0.0]))
    };
    let plain = lengths_on(&sheet().cloud);
    let flips: [fn(usize, [f64; 2]) -> bool; 3] = [
        |point, _| point.count_ones() % 2 == 0,
        |point, _| point % 50 == 7,
        |_, [x, _]| x > 0.5,
    ];
    for is_flipped in flips {
        let up = |point, place| [0.0, 0.0, if is_flipped(point, place) { -1.0 } else { 1.0 }];
        let found = lengths_on(&with_normals(sheet(), up).cloud);
        assert!(plain.solution().relative_change(found.solution()) < 1e-3);
    }
}

#[test]
fn parts_that_touch_too_broadly_are_said_to() {
    // The sheets of a fold, pressed together over a round patch.
    let pressed = |depth: f64| {
        let mut noisy = jitter(0.2 * SPACING);
        let bend = |place: [f64; 2]| {
            let [x, y, z] = fold(place, GAP);
            let dent = depth * (-((x - 0.6).hypot(y - 0.5) / 0.35).powi(4)).exp();
            noisy([x, y, z + dent * (GAP / 2.0 - z)])
        };
        cloud_of(
            &scattered(11_000, [4.3, 1.0])
                .into_iter()
                .map(bend)
                .collect::<Vec<_>>(),
        )
    };
    let touching = lengths_on(&pressed(1.0));
    assert!(
        touching
            .warnings()
            .concat()
            .contains("parts of the surface touch")
    );
    assert!(touching.is_doubtful());
    assert_has_no_neck(&pressed(0.4));
}
