//! A `.rul` grade rule table: for each rule, how far its points move in each size.

use std::collections::HashMap;

use crate::geometry::{Point, point};
use crate::import::label::Label;
use crate::import::text::{self, excerpt};
use crate::model::{Error, ErrorKind, printable};

const MOST_SIZES: usize = 500;
/// In the table's unit; no size differs from another by as much.
const LARGEST_OFFSET: f64 = 1e6;

#[derive(Debug, Default)]
pub(super) struct RuleTable {
    pub header: Label,
    pub sizes: Vec<String>,
    /// One offset for each size, by rule number.
    pub offsets: HashMap<u32, Vec<Point>>,
}

impl RuleTable {
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        let refusal = |cause: String| ErrorKind::BadInput.error(cause, "Export the table again");
        let text = text::decode(bytes, None).text;
        let (mut table, mut stated_sizes, mut in_size_list) = (Self::default(), None, false);
        let mut rules: Vec<(u32, Vec<f64>)> = Vec::new();
        for line in text.split(['\n', '\r']).map(printable).filter(|line| !line.is_empty()) {
            let (key, value) = line.split_once(':').unwrap_or(("", &line));
            let key = key.split_whitespace().collect::<String>().to_uppercase();
            let mut words = value.split([' ', ',', ';']).filter(|word| !word.is_empty());
            in_size_list = key == "SIZELIST" || in_size_list && key.is_empty();
            if line.eq_ignore_ascii_case("END") {
                break;
            } else if in_size_list {
                table.sizes.extend(value.split_whitespace().map(|size| size.trim_end_matches(',').to_owned()));
            } else if key == "NUMBEROFSIZES" {
                stated_sizes = value.trim().parse::<usize>().ok();
            } else if key == "RULE" {
                let number = words.next().filter(|kind| kind.eq_ignore_ascii_case("DELTA")).and(words.next());
                let number = number.and_then(|number| number.parse().ok());
                let number = number.ok_or_else(|| refusal(format!("the rule {} is not understood", excerpt(&line))))?;
                rules.push((number, words.map(offset).collect::<Result<_, _>>().map_err(refusal)?));
            } else if let ("", Some((_, numbers))) = (key.as_str(), rules.last_mut()) {
                numbers.extend(words.map(offset).collect::<Result<Vec<_>, _>>().map_err(refusal)?);
            } else {
                table.header.read_key(&line);
            }
        }

        let count = table.sizes.len();
        if !(1..=MOST_SIZES).contains(&count) || stated_sizes.is_some_and(|stated| stated != count) {
            let wanted = stated_sizes.map_or(format!("1 to {MOST_SIZES}"), |stated| stated.to_string());
            return Err(refusal(format!("its size list has {count} sizes instead of {wanted}")));
        }
        for (rule, numbers) in rules {
            if numbers.len() != 2 * count {
                return Err(refusal(format!("rule {rule} has {} numbers for {count} sizes", numbers.len())));
            }
            table.offsets.insert(rule, numbers.chunks(2).map(|pair| point(pair[0], pair[1])).collect());
        }
        Ok(table)
    }
}

fn offset(word: &str) -> Result<f64, String> {
    let number = word.parse::<f64>().ok().filter(|number| number.abs() <= LARGEST_OFFSET);
    number.ok_or_else(|| format!("{} stands where an offset belongs", excerpt(word)))
}
