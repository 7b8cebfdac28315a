//! Which columns of a table are the coordinates, the colours and the classes.

use super::table::{Column, Preview, Table};
use super::{Dataset, ReadOptions, images};
use crate::cloud::Cloud;
use crate::error::{ensure, invalid};
use crate::words::{counted, listed, quoted};
use crate::{Progress, Result};
use ndarray::Array2;
use std::collections::HashSet;

const IDS: [&str; 11] = [
    "id", "index", "idx", "row", "rowid", "rownames", "no", "nr", "pointid", "fid", "objectid",
];
const CLASSES: [&str; 15] = [
    "label",
    "labels",
    "class",
    "classes",
    "truth",
    "target",
    "species",
    "category",
    "classification",
    "rawclassification",
    "cluster",
    "digit",
    "group",
    "type",
    "y",
];
const ATTRIBUTES: [&str; 9] = [
    "red",
    "green",
    "blue",
    "alpha",
    "nx",
    "ny",
    "nz",
    "intensity",
    "confidence",
];
const COLOURS: [[&str; 3]; 5] = [
    ["red", "green", "blue"],
    ["r", "g", "b"],
    ["rf", "gf", "bf"],
    ["diffusered", "diffusegreen", "diffuseblue"],
    ["colors0", "colors1", "colors2"],
];
/// Ways to name x, y and z, the surest first.
const POSITIONS: [[&str; 3]; 16] = [
    ["x", "y", "z"],
    ["points0", "points1", "points2"],
    ["pointsx", "pointsy", "pointsz"],
    ["pointx", "pointy", "pointz"],
    ["positionx", "positiony", "positionz"],
    ["posx", "posy", "posz"],
    ["coordx", "coordy", "coordz"],
    ["xcoord", "ycoord", "zcoord"],
    ["xcoordinate", "ycoordinate", "zcoordinate"],
    ["xpos", "ypos", "zpos"],
    ["xm", "ym", "zm"],
    ["xmm", "ymm", "zmm"],
    ["easting", "northing", "elevation"],
    ["easting", "northing", "height"],
    ["east", "north", "height"],
    ["xyz0", "xyz1", "xyz2"],
];

/// A name in lower case, without its unit, punctuation or CloudCompare's prefix: `X (m)` is `x`.
pub(super) fn plain_name(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or(name).to_lowercase();
    name.strip_prefix("scalar_")
        .unwrap_or(&name)
        .chars()
        .filter(|c| c.is_alphanumeric())
        .collect()
}

pub(super) fn is_class_name(name: &str) -> bool {
    CLASSES.contains(&plain_name(name).as_str())
}

pub(super) fn names_a_position(names: &[String]) -> bool {
    !named_position(
        &names
            .iter()
            .map(|name| plain_name(name))
            .collect::<Vec<_>>(),
    )
    .is_empty()
}

/// The columns named x and y, and z if there is one.
fn named_position(plain: &[String]) -> Vec<usize> {
    let find = |axes: &[&str; 3]| -> Vec<usize> {
        axes.iter()
            .map_while(|axis| plain.iter().position(|name| name == axis))
            .collect()
    };
    let mut found = POSITIONS.iter().map(find).filter(|found| found.len() >= 2);
    let first = found.next().unwrap_or_default();
    found
        .find(|other| first.len() == 2 && other.len() == 3 && other[..2] == first)
        .unwrap_or(first)
}

pub(super) fn into_dataset(
    mut table: Table,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<Dataset> {
    ensure!(
        table.rows() > 0,
        "holds no rows of numbers; give a table with one point per row"
    );
    let plain: Vec<String> = table
        .columns
        .iter()
        .map(|column| plain_name(column.name()))
        .collect();
    let headerless = table.columns.iter().all(|column| column.name().is_empty());
    name_every_column(&mut table);
    let mut guess = Guess {
        table: &table,
        plain: &plain,
        headerless,
        label: None,
        warnings: Vec::new(),
    };
    let guessed = guess.coordinates();
    let Guess {
        label,
        mut warnings,
        ..
    } = guess;
    if let Some(position) = guessed
        .as_ref()
        .ok()
        .filter(|guessed| guessed.len() <= 3 && (headerless || table.coordinates.is_some()))
    {
        position
            .iter()
            .zip(["x", "y", "z"])
            .for_each(|(&column, axis)| axis.clone_into(&mut table.columns[column].field.name));
    }
    let chosen = match &options.columns {
        Some(wanted) => requested(&table, wanted).inspect(|_| warnings.clear())?,
        None => guessed?,
    };
    let mut is_chosen = vec![false; plain.len()];
    chosen.iter().for_each(|&column| is_chosen[column] = true);
    let guess = Guess {
        table: &table,
        plain: &plain,
        headerless,
        label: label.filter(|&label| !is_chosen[label]),
        warnings,
    };
    let label_column = guess
        .classes(&is_chosen)
        .map(|column| table.columns[column].name().to_owned());
    let colour_columns = guess.colours(&is_chosen);
    let mut warnings = guess.warnings;
    warnings.splice(0..0, std::mem::take(&mut table.warnings));

    let coordinates = chosen
        .iter()
        .map(|&column| numbers_of(&table, column))
        .collect::<Result<Vec<&[f64]>>>()?;
    let mut usable = vec![true; table.rows()];
    for values in &coordinates {
        usable
            .iter_mut()
            .zip(*values)
            .for_each(|(usable, value)| *usable &= value.is_finite());
    }
    let rows: Vec<u32> = (0..table.rows() as u32)
        .filter(|&row| usable[row as usize])
        .collect();
    let skipped_rows = table.rows() - rows.len();
    if let Some(row) = usable.iter().position(|usable| !usable) {
        let column = &table.columns[chosen[coordinates
            .iter()
            .position(|values| !values[row].is_finite())
            .unwrap_or(0)]];
        let content = Some(column.field.text(row))
            .filter(|text| !text.is_empty())
            .map_or("has no value".to_owned(), |text| {
                format!("is {}", quoted(&text))
            });
        let first = format!(
            "{}, where {} {content}",
            table.place(row),
            quoted(column.name())
        );
        ensure!(
            !rows.is_empty(),
            "no row has all its coordinates, starting with {first}; choose other columns (--columns)"
        );
        warnings.push(format!(
            "skipped {} without usable coordinates, first on {first}",
            counted(skipped_rows, "row")
        ));
    }
    let mut cloud = Cloud::new(gather(&coordinates, &rows, progress)?)?;
    cloud.coordinate_names = chosen
        .iter()
        .map(|&column| table.columns[column].name().to_owned())
        .collect();
    cloud.colours = colour_columns
        .and_then(|columns| colours(columns.map(|column| table.columns[column].numbers()), &rows));
    cloud.image = images::shape_of_rows(&cloud.points);
    let preview = Preview::of(&table);
    let rest = table
        .columns
        .into_iter()
        .zip(is_chosen)
        .filter(|pair| !pair.1)
        .map(|pair| pair.0.field);
    cloud.fields = rest
        .map(|field| {
            if skipped_rows == 0 {
                field
            } else {
                field.select(rows.iter().map(|&row| row as usize))
            }
        })
        .collect();
    cloud.rows = (skipped_rows > 0).then_some(rows);
    Ok(Dataset {
        warnings,
        skipped_rows,
        label_column,
        preview,
        ..Dataset::of_cloud(cloud)
    })
}

fn name_every_column(table: &mut Table) {
    let mut taken = HashSet::new();
    for (number, column) in (1..).zip(&mut table.columns) {
        let name = &mut column.field.name;
        if name.is_empty() {
            *name = format!("column {number}");
        }
        while !taken.insert(name.clone()) {
            if table.warnings.len() < 8 {
                table.warnings.push(format!(
                    "two columns are named {}; the later one is called \"{name} {number}\" here",
                    quoted(name)
                ));
            }
            *name = format!("{name} {number}");
        }
    }
}

fn numbers_of(table: &Table, column: usize) -> Result<&[f64]> {
    let column = &table.columns[column];
    column.numbers().ok_or_else(|| {
        let is_text = |row: &usize| {
            Some(column.field.text(*row)).is_some_and(|text| !text.is_empty() && text.parse::<f64>().is_err())
        };
        let row = (0..table.rows()).find(is_text).unwrap_or(0);
        invalid!(
            "{}: column {} holds text ({}), so it cannot be a coordinate; fix it, or choose other columns (--columns)",
            table.place(row),
            quoted(column.name()),
            quoted(&column.field.text(row))
        )
    })
}

fn requested(table: &Table, wanted: &[String]) -> Result<Vec<usize>> {
    let names = || table.columns.iter().map(Column::name);
    let numbered = |text: &str| {
        text.parse::<usize>()
            .ok()
            .filter(|number| (1..=table.columns.len()).contains(number))
    };
    let mut chosen = Vec::new();
    for name in wanted.iter().map(|name| name.trim()) {
        let by_name = names()
            .position(|other| other == name)
            .or_else(|| names().position(|other| other.eq_ignore_ascii_case(name)));
        let (first, last) = name.split_once('-').unwrap_or((name, name));
        match (by_name, numbered(first).zip(numbered(last))) {
            (Some(column), _) => chosen.push(column),
            (None, Some((first, last))) if first <= last => chosen.extend(first - 1..last),
            _ => {
                return Err(invalid!(
                    "has no column {}; use a number from 1, or one of: {}",
                    quoted(name),
                    listed(names())
                ));
            }
        }
    }
    ensure!(
        !chosen.is_empty(),
        "no coordinate column was chosen; name at least one"
    );
    Ok(chosen)
}

struct Guess<'a> {
    table: &'a Table,
    plain: &'a [String],
    headerless: bool,
    label: Option<usize>,
    warnings: Vec<String>,
}

impl<'a> Guess<'a> {
    fn values(&self, column: usize) -> impl Iterator<Item = f64> + use<'a> {
        self.table.columns[column]
            .numbers()
            .unwrap_or_default()
            .iter()
            .copied()
            .filter(|value| !value.is_nan())
    }

    fn is_whole(&self, column: usize, most: f64) -> bool {
        self.values(column)
            .all(|value| value.fract() == 0.0 && (-1.0..=most).contains(&value))
    }

    fn counts_rows(&self, column: usize) -> bool {
        let first = self
            .values(column)
            .next()
            .filter(|&first| first == 0.0 || first == 1.0);
        self.table.rows() >= 4
            && first.is_some_and(|first| {
                self.values(column)
                    .zip(0..)
                    .all(|(value, row)| value == first + f64::from(row))
            })
    }

    fn name(&self, column: usize) -> String {
        quoted(self.table.columns[column].name())
    }

    fn coordinates(&mut self) -> Result<Vec<usize>> {
        if let Some(count) = self.table.coordinates {
            return Ok((0..count).collect());
        }
        let mut named = named_position(self.plain);
        if !named.is_empty() {
            for column in &mut named {
                // R calls its row numbers X, which may stand beside a real x.
                let namesakes: Vec<usize> = (0..self.plain.len())
                    .filter(|&other| self.plain[other] == self.plain[*column])
                    .collect();
                if namesakes.len() > 1 {
                    *column = namesakes
                        .iter()
                        .copied()
                        .find(|&other| !self.is_whole(other, 1e9))
                        .or(namesakes
                            .iter()
                            .copied()
                            .find(|&other| !self.counts_rows(other)))
                        .unwrap_or(*column);
                    self.warnings.push(format!("several columns could be {}, and {} was taken; choose the columns (--columns) if that is wrong", self.plain[*column], self.name(*column)));
                }
            }
            return Ok(named);
        }
        let filled: Vec<usize> = (0..self.plain.len())
            .map(|column| self.values(column).count())
            .collect();
        let fullest = filled.iter().copied().max().unwrap_or(0);
        ensure!(
            fullest > 0,
            "holds no column of numbers; give a table with one point per row, or set the separator (--separator)"
        );
        let mut columns: Vec<usize> = (0..filled.len())
            .filter(|&column| 2 * filled[column] > fullest)
            .collect();
        let is_bookkeeping = |column: usize| {
            let (name, spelled) = (
                self.plain[column].as_str(),
                self.table.columns[column].name(),
            );
            let is_id = IDS.contains(&name)
                || name.starts_with("unnamed")
                || spelled.ends_with("ID")
                || spelled.to_lowercase().ends_with("_id");
            (column == 0 && name.is_empty() && !self.headerless)
                || ((is_id || CLASSES.contains(&name)) && self.is_whole(column, f64::MAX))
        };
        if !columns.iter().all(|&column| is_bookkeeping(column)) {
            columns.retain(|&column| !is_bookkeeping(column));
        }
        // Beside a position these are attributes; on their own they are what was measured.
        let (attributes, rest): (Vec<usize>, Vec<usize>) = columns
            .iter()
            .partition(|&&column| ATTRIBUTES.contains(&self.plain[column].as_str()));
        if rest.len() == 3 && !attributes.is_empty() {
            let left_out = listed(attributes.iter().map(|&column| self.name(column)));
            self.warnings.push(format!(
                "left out of the coordinates: {left_out}; choose the columns (--columns) if that is wrong"
            ));
            columns = rest;
        }
        if columns.len() >= 3 && columns[0] == 0 && self.counts_rows(0) {
            let dropped = columns.len() > 3 || !self.headerless;
            let taken = if dropped {
                "as row numbers, not as a coordinate"
            } else {
                "as a coordinate, since only two others are left"
            };
            self.warnings.push(format!(
                "{} counts the rows and was taken {taken}; choose the columns (--columns) if that is wrong",
                self.name(0)
            ));
            columns.drain(..usize::from(dropped));
        }
        if (self.headerless && columns.len() > 3)
            || images::square_shape(columns.len() - 1).is_some()
        {
            self.drop_unnamed_extras(&mut columns);
        }
        Ok(columns)
    }

    /// Without names, only the values can tell colours, normals and classes from coordinates.
    fn drop_unnamed_extras(&mut self, columns: &mut Vec<usize>) {
        let (first, last) = (columns[0], columns[columns.len() - 1]);
        let advice = "choose the columns (--columns) if that is wrong";
        let has_fractions = columns[..3]
            .iter()
            .any(|&column| self.values(column).any(|value| value.fract() != 0.0));
        let is_colour = |triple: &[usize]| {
            has_fractions && triple.iter().all(|&column| self.is_whole(column, 65535.0))
        };
        let is_normal = |t: &[usize]| {
            self.values(t[0])
                .zip(self.values(t[1]))
                .zip(self.values(t[2]))
                .all(|((x, y), z)| (x * x + y * y + z * z - 1.0).abs() < 0.02)
        };
        if self.table.is_scan && columns.len() <= 16 {
            columns.truncate(3);
        } else if columns.len() <= 12
            && columns[3..]
                .windows(3)
                .any(|triple| is_colour(triple) || is_normal(triple))
        {
            self.warnings.push(format!("the columns have no names; the first three were taken as x, y and z, since later ones look like colours or normals; {advice}"));
            columns.truncate(3);
        } else {
            let one_too_many = images::square_shape(columns.len() - 1).is_some();
            let is_class = |column: usize| {
                self.is_whole(column, 999.0)
                    && self
                        .values(column)
                        .any(|value| Some(value) != self.values(column).next())
            };
            let is_lone = |column: usize, beside: usize| {
                is_class(column) && (one_too_many || !self.is_whole(beside, 1e9))
            };
            // A corner pixel is mostly blank, and classes are not.
            let blanks = |column: usize| {
                (
                    !self.is_whole(column, 99.0),
                    self.values(column).filter(|&value| value == 0.0).count(),
                )
            };
            let ends = [(last, columns[columns.len() - 2]), (first, columns[1])]
                .into_iter()
                .filter(|&(end, beside)| is_lone(end, beside));
            self.label = ends.map(|end| end.0).min_by_key(|&end| blanks(end));
            match self.label {
                Some(label) => {
                    columns.retain(|&column| column != label);
                    self.warnings.push(format!(
                        "{} holds small whole numbers and was taken as classes; {advice}",
                        self.name(label)
                    ));
                }
                None if columns.len() <= 12 => self.warnings.push(format!(
                    "the columns have no names, and all {} were taken as coordinates; {advice}",
                    columns.len()
                )),
                None => {}
            }
        }
    }

    fn classes(&self, is_chosen: &[bool]) -> Option<usize> {
        let free = || (0..is_chosen.len()).filter(|&column| !is_chosen[column]);
        let is_text = |column: usize| self.table.columns[column].field.numbers().is_none();
        let named = CLASSES.iter().find_map(|name| {
            free().find(|&column| {
                self.plain[column] == *name
                    && (is_text(column)
                        || (self.is_whole(column, 1e6) && self.values(column).next().is_some()))
            })
        });
        let is_few = |column: usize| {
            (2..=(self.table.rows() / 2).clamp(2, 100))
                .contains(&self.table.columns[column].field.to_labels().names.len())
        };
        named.or(self.label).or_else(|| {
            free().find(|&column| {
                is_text(column) && self.table.columns[column].numbers().is_none() && is_few(column)
            })
        })
    }

    fn colours(&self, is_chosen: &[bool]) -> Option<[usize; 3]> {
        let find = |name: &str| {
            (0..is_chosen.len()).find(|&column| !is_chosen[column] && self.plain[column] == name)
        };
        let named = COLOURS
            .iter()
            .find_map(|[red, green, blue]| Some([find(red)?, find(green)?, find(blue)?]));
        let is_channel = |column: usize| !is_chosen[column] && self.is_whole(column, 255.0);
        let last_three = || {
            (3..is_chosen.len().saturating_sub(2))
                .rev()
                .map(|red| [red, red + 1, red + 2])
                .find(|triple| triple.iter().all(|&column| is_channel(column)))
        };
        named.or_else(|| last_three().filter(|_| self.headerless))
    }
}

/// Channels run to 1, 255 or 65,535, whichever holds them.
fn colours(channels: [Option<&[f64]>; 3], rows: &[u32]) -> Option<Vec<[u8; 3]>> {
    let channels = [channels[0]?, channels[1]?, channels[2]?];
    let [least, largest] =
        crate::numeric::finite_range(channels.iter().flat_map(|values| values.iter().copied()))?;
    let full = [1.0, 255.0, 65535.0]
        .into_iter()
        .find(|&full| largest <= full && least >= 0.0)?;
    Some(
        rows.iter()
            .map(|&row| channels.map(|values| (values[row as usize] / full * 255.0).round() as u8))
            .collect(),
    )
}

/// Turns columns into rows, a block at a time so that both stay in cache.
fn gather(columns: &[&[f64]], rows: &[u32], progress: &Progress) -> Result<Array2<f64>> {
    const BLOCK: usize = 64;
    let width = columns.len();
    let mut values = vec![0.0; rows.len() * width];
    for (block, rows) in values.chunks_mut(BLOCK * width).zip(rows.chunks(BLOCK)) {
        progress.check()?;
        for (axis, column) in columns.iter().enumerate() {
            rows.iter()
                .enumerate()
                .for_each(|(place, &row)| block[place * width + axis] = column[row as usize]);
        }
    }
    Array2::from_shape_vec((rows.len(), width), values).map_err(|error| invalid!("{error}"))
}
