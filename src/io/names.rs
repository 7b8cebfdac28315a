//! What the names of columns say about them.

pub(super) const IDS: [&str; 11] = [
    "id", "index", "idx", "row", "rowid", "rownames", "no", "nr", "pointid", "fid", "objectid",
];
pub(super) const CLASSES: [&str; 15] = [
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
/// These too name classes, as the last word of a name.
pub(super) const CLASS_WORDS: &str = "class label cluster clusters type category group code target species \
    variety cultivar outcome diagnosis quality survived leiden louvain ident celltype";
pub(super) const ATTRIBUTES: [&str; 9] = [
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
pub(super) const COLOURS: [[&str; 3]; 5] = [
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
    let name = name.strip_prefix("scalar_").unwrap_or(&name);
    name.chars().filter(|c| c.is_alphanumeric()).collect()
}

/// Such as `id`, `PassengerId` or pandas' `Unnamed: 0`.
pub(crate) fn is_id_name(name: &str) -> bool {
    let plain = plain_name(name);
    plain.is_empty()
        || plain.starts_with("unnamed")
        || IDS.contains(&plain.as_str())
        || words_of(name).last().is_some_and(|word| word == "id")
}

pub(super) fn is_class_name(name: &str) -> bool {
    CLASSES.contains(&plain_name(name).as_str())
}

pub(super) fn names_a_position(names: &[String]) -> bool {
    let plain_names: Vec<String> = names.iter().map(|name| plain_name(name)).collect();
    !named_position(&plain_names).is_empty()
}

/// The columns named x and y, and z if there is one. Empty without x and y.
pub(super) fn named_position(plain_names: &[String]) -> Vec<usize> {
    let find = |axis: &&str| plain_names.iter().position(|name| name == axis);
    let mut surest = Vec::new();
    for axes in &POSITIONS {
        let found: Vec<usize> = axes.iter().map_while(find).collect();
        let is_first = surest.is_empty() && found.len() >= 2;
        let adds_z = surest.len() == 2 && found.len() == 3 && found[..2] == surest;
        if is_first || adds_z {
            surest = found;
        }
    }
    surest
}

/// The words of a name in lower case, without its unit: `PassengerId` and `passenger_id` are alike.
pub(super) fn words_of(name: &str) -> Vec<String> {
    let name = name.split(['(', '[']).next().unwrap_or(name);
    let mut words = vec![String::new()];
    let mut previous = ' ';
    for letter in name.chars() {
        let starts_word = !previous.is_alphanumeric()
            || (previous.is_lowercase() && letter.is_uppercase())
            || previous.is_numeric() != letter.is_numeric();
        if starts_word {
            words.push(String::new());
        }
        if letter.is_alphanumeric()
            && let Some(word) = words.last_mut()
        {
            word.extend(letter.to_lowercase());
        }
        previous = letter;
    }
    words.retain(|word| !word.is_empty());
    words
}

/// Whether `word` is among the words between the spaces of `list`.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}
