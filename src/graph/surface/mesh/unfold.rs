//! What one vertex sees when the triangles around it are laid flat.

use super::topology::{Mesh, next, previous};
use glam::DVec2;

/// The triangles that one vertex may unfold, beside its own. Long thin ones can ask for thousands.
const MOST_UNFOLDED: usize = 1500;
/// A vertex within this angle of a wedge's side lies behind the vertex that makes that side.
const GRAZING: f64 = 1e-9;

const NO_WEDGE: u32 = u32::MAX;

/// Where a line crosses a side of a triangle.
pub(super) struct Crossing {
    pub(super) ends: [u32; 2],
    /// From 0 at the first end to 1 at the second.
    pub(super) share: f64,
}

/// A straight line over the surface to another vertex.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sight {
    pub(super) length: f64,
    /// In radians, on the compass of the vertex that looks.
    pub(super) bearing: f32,
    /// Of the way back, on the compass of the vertex that is seen.
    pub(super) return_bearing: f32,
    /// Where the vertex lies when laid flat, and the last wedge on the way there.
    place: DVec2,
    through: u32,
}

/// A vertex laid flat, with the viewer at the origin.
#[derive(Clone, Copy)]
struct Landmark {
    place: DVec2,
    distance: f64,
}

/// The lines of sight between two vertices, where they cross one edge.
#[derive(Clone, Copy)]
struct Wedge {
    /// The wedge that this one continues.
    parent: u32,
    /// The viewer's corner that the lines leave by. Its edge to the next corner is the x axis.
    origin: u32,
    /// The corner that is opposite to the edge, in the triangle that the lines leave.
    behind: u32,
    /// The edge's ends, as seen by the viewer.
    right_node: u32,
    right_end: DVec2,
    left_end: DVec2,
    /// The vertices that bound the view.
    right: Landmark,
    left: Landmark,
}

impl Wedge {
    /// Whether a path to the middle of the wedge gains more than `tolerance`, as a share of its
    /// length, over going by one of the vertices at its sides.
    #[inline]
    fn is_worth_following(&self, tolerance: f64) -> bool {
        let middle = self.right.place * self.left.distance + self.left.place * self.right.distance;
        let edge = self.left_end - self.right_end;
        let crossing = middle * (self.right_end.perp_dot(edge) / middle.perp_dot(edge));
        let allowed = (1.0 + tolerance) * crossing.length();
        let is_served_by = |side: Landmark| {
            let rest = allowed - side.distance;
            rest > 0.0 && side.place.distance_squared(crossing) <= rest * rest
        };
        !is_served_by(self.right) && !is_served_by(self.left)
    }
}

/// Room for the work of one vertex after another.
#[derive(Default)]
pub(super) struct Unfolding {
    wedges: Vec<Wedge>,
    seen: Vec<(u32, Sight)>,
}

impl Unfolding {
    /// The vertices that `viewer` sees, in increasing order, each by its shortest line.
    pub(super) fn look(&mut self, mesh: &Mesh, viewer: u32) -> &[(u32, Sight)] {
        self.seen.clear();
        self.wedges.clear();
        for &corner in mesh.corners_of(viewer) {
            self.start(mesh, corner);
        }
        let mut allowance = MOST_UNFOLDED + self.wedges.len();
        // Nearer triangles go first, so that running out leaves no direction short.
        let mut unfolded = 0;
        while allowance > 0
            && let Some(&wedge) = self.wedges.get(unfolded)
        {
            let wedge = Wedge {
                parent: unfolded as u32,
                ..wedge
            };
            unfolded += 1;
            if !wedge.is_worth_following(mesh.tolerance) {
                continue;
            }
            // A non-manifold edge leads into several triangles.
            let mut apex = mesh.across(wedge.behind);
            while apex != wedge.behind && allowance > 0 {
                self.cross(mesh, &wedge, apex);
                allowance -= 1;
                apex = mesh.across(apex);
            }
        }
        self.seen.retain(|&(node, _)| node != viewer);
        self.seen.sort_unstable_by(|(a, sight_a), (b, sight_b)| {
            a.cmp(b).then(sight_a.length.total_cmp(&sight_b.length))
        });
        self.seen.dedup_by_key(|&mut (node, _)| node);
        &self.seen
    }

    /// The sides that the line from `target` back to `viewer` crosses, if `viewer` sees it at this
    /// `length`.
    pub(super) fn trace_back(
        &mut self,
        mesh: &Mesh,
        viewer: u32,
        target: u32,
        length: f64,
    ) -> Option<Vec<Crossing>> {
        let is_wanted = |(node, sight): &&(u32, Sight)| *node == target && sight.length <= length;
        let &(_, sight) = self.look(mesh, viewer).iter().find(is_wanted)?;
        let mut crossings = Vec::new();
        let mut through = sight.through;
        while let Some(wedge) = self.wedges.get(through as usize) {
            let mut left_node = mesh.node(next(wedge.behind));
            if left_node == wedge.right_node {
                left_node = mesh.node(previous(wedge.behind));
            }
            let side = wedge.left_end - wedge.right_end;
            let share = wedge.right_end.perp_dot(sight.place) / sight.place.perp_dot(side);
            crossings.push(Crossing {
                ends: [wedge.right_node, left_node],
                share: if share > 0.0 { share.min(1.0) } else { 0.0 },
            });
            through = wedge.parent;
        }
        Some(crossings)
    }

    /// Sees the other two corners of one of the viewer's own triangles.
    fn start(&mut self, mesh: &Mesh, corner: u32) {
        let right = next(corner);
        let left = previous(corner);
        let to_right = mesh.position(right) - mesh.position(corner);
        let to_left = mesh.position(left) - mesh.position(corner);
        let right_mark = Landmark {
            place: DVec2::new(to_right.length(), 0.0),
            distance: to_right.length(),
        };
        let left_place = DVec2::new(to_right.dot(to_left), to_right.cross(to_left).length());
        let left_mark = Landmark {
            place: left_place / right_mark.distance,
            distance: to_left.length(),
        };
        let right_sight = Sight {
            length: right_mark.distance,
            place: right_mark.place,
            through: NO_WEDGE,
            bearing: mesh.sector(corner).bearing(0.0),
            return_bearing: mesh.sector(right).bearing(angle_between(
                left_mark.place - right_mark.place,
                -right_mark.place,
            )),
        };
        let left_sight = Sight {
            length: left_mark.distance,
            place: left_mark.place,
            through: NO_WEDGE,
            bearing: mesh
                .sector(corner)
                .bearing(angle_between(DVec2::X, left_place)),
            return_bearing: mesh.sector(left).bearing(0.0),
        };
        self.seen.push((mesh.node(right), right_sight));
        self.seen.push((mesh.node(left), left_sight));
        let is_needle = left_place.x > 0.0 && left_place.y <= GRAZING * left_place.x;
        if !is_needle {
            self.wedges.push(Wedge {
                parent: NO_WEDGE,
                origin: corner,
                behind: corner,
                right_node: mesh.node(right),
                right_end: right_mark.place,
                left_end: left_mark.place,
                right: right_mark,
                left: left_mark,
            });
        }
    }

    /// Lays the triangle with this apex flat beyond the wedge's edge, and passes the view on.
    /// `wedge` names itself as the parent, for its children to inherit.
    #[inline]
    fn cross(&mut self, mesh: &Mesh, wedge: &Wedge, apex: u32) {
        let is_next_on_the_right = mesh.node(next(apex)) == wedge.right_node;
        let mut right = next(apex);
        let mut left = previous(apex);
        if !is_next_on_the_right {
            std::mem::swap(&mut right, &mut left);
        }
        let edge = mesh.position(left) - mesh.position(right);
        let rise = mesh.position(apex) - mesh.position(right);
        let flat_edge = wedge.left_end - wedge.right_end;
        let offset = flat_edge * edge.dot(rise) - flat_edge.perp() * edge.cross(rise).length();
        let place = wedge.right_end + offset / edge.length_squared();
        let mark = Landmark {
            place,
            distance: place.length(),
        };
        let is_inside = |from: Landmark, to: Landmark| {
            from.place.perp_dot(to.place) > GRAZING * from.distance * to.distance
        };
        let opens_to_the_right = is_inside(wedge.right, mark);
        let opens_to_the_left = is_inside(mark, wedge.left);
        let is_seen = opens_to_the_right && opens_to_the_left;
        if is_seen {
            let next_end = if is_next_on_the_right {
                wedge.right_end
            } else {
                wedge.left_end
            };
            let sight = Sight {
                length: mark.distance,
                place,
                through: wedge.parent,
                bearing: mesh
                    .sector(wedge.origin)
                    .bearing(angle_between(DVec2::X, place)),
                return_bearing: mesh
                    .sector(apex)
                    .bearing(angle_between(next_end - place, -place)),
            };
            self.seen.push((mesh.node(apex), sight));
        }
        if opens_to_the_right {
            self.wedges.push(Wedge {
                behind: left,
                left_end: place,
                left: if is_seen { mark } else { wedge.left },
                ..*wedge
            });
        }
        if opens_to_the_left {
            self.wedges.push(Wedge {
                behind: right,
                right_node: mesh.node(apex),
                right_end: place,
                right: if is_seen { mark } else { wedge.right },
                ..*wedge
            });
        }
    }
}

/// From 0 to π, to a ten-thousandth of a radian; a bearing needs no more, and `atan2` is slow.
#[inline]
fn angle_between(a: DVec2, b: DVec2) -> f32 {
    use std::f64::consts::{FRAC_PI_2, PI};
    let along = a.dot(b);
    let aside = a.perp_dot(b).abs();
    let ratio = aside.min(along.abs()) / aside.max(along.abs()).max(f64::MIN_POSITIVE);
    let square = ratio * ratio;
    // An odd polynomial that is close to the arc tangent from 0 to 1.
    let small =
        ratio * (0.999_215 + square * (-0.321_182 + square * (0.146_277 - 0.038_993 * square)));
    let acute = if aside > along.abs() {
        FRAC_PI_2 - small
    } else {
        small
    };
    (if along < 0.0 { PI - acute } else { acute }) as f32
}
