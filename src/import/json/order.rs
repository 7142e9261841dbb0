//! An order with its limits, its costs, and perhaps the length of a garment in each size.

use serde_json::Value;

use super::fields::{Fields, number};
use super::strict;
use crate::import::text::{excerpt, words};
use crate::model::{
    Cloth, Colourway, CutPlan, Error, ErrorKind, Limits, OrderLine, StatedOrder, printable, same_word, within,
};

const KEYS: [&str; 13] = [
    "name",
    "units",
    "sizes",
    "demand",
    "length_per_garment",
    "end_loss",
    "min_plies",
    "max_plies",
    "max_garments",
    "table_length",
    "over_percent",
    "under_percent",
    "cost",
];
const MOST_SIZES: usize = 500;

pub(in crate::import) fn read_order(text: &str) -> Result<StatedOrder, Error> {
    let value = strict::parse(text)?;
    let order = Fields::of(&value, "the order")?;
    order.allow_only(&KEYS)?;
    let sizes = sizes(order)?;
    let has_length = ["length_per_garment", "end_loss", "table_length", "cost"].into_iter().any(|key| order.has(key));
    let cloth = if has_length { order.need("units", Fields::parsed)? } else { Cloth::Metres };
    let (demand, colours) = (order.need("demand", Fields::object)?, strict::keys_under(text, "demand"));
    within("number of colours", colours.len(), 1..=Colourway::MOST)?;

    let wanted = |what: &str| format!("a list with {what} for each of the {} sizes", sizes.len());
    let counts = |row: Fields, colour: &str| {
        let is_count = |count: &f64| count.fract() == 0.0 && (0.0..=OrderLine::MOST_GARMENTS.into()).contains(count);
        let count = |value: &Value| number(value).filter(is_count).map(|count| count as u32);
        let what = format!("a whole number from 0 to {}", OrderLine::MOST_GARMENTS);
        row.read(colour, &wanted(&what), |list| one_each(list, sizes.len(), count))
    };
    let ordered = colours.iter().map(|colour| demand.need(&colour.trim().to_lowercase(), counts));
    let per_garment_mm = order.read("length_per_garment", &wanted("a length from 1 mm to 1 km"), |list| {
        let mm = |value: &Value| Some(number(value)? * cloth.in_mm()).filter(|mm| (1.0..=1e6).contains(mm));
        one_each(list, sizes.len(), mm)
    })?;
    let cost = order.object("cost")?;
    let price = cost.map_or(Ok(None), |cost| cost.number("per_length"))?;
    within("price", price.unwrap_or(0.0), 0.0..=Limits::MOST_COST)?;
    let plan = CutPlan {
        ordered: ordered.collect::<Result<_, _>>()?,
        colours: colours.iter().map(|colour| printable(colour)).collect(),
        limits: limits(order, cost, cloth)?,
        price: price.map(|amount| cloth.price(amount)),
        sizes,
        ..CutPlan::default()
    };
    Ok(StatedOrder { name: order.words("name")?.unwrap_or_default(), cloth, plan, per_garment_mm })
}

fn one_each<T>(list: &Value, sizes: usize, read: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    list.as_array().filter(|values| values.len() == sizes)?.iter().map(read).collect()
}

fn sizes(order: Fields) -> Result<Vec<String>, Error> {
    let name = |value: &Value| value.as_str().map_or_else(|| value.as_number().map(ToString::to_string), words);
    let sizes: Vec<String> = order.need("sizes", |order, key| {
        order.read(key, "a list of names, like [\"S\", \"M\"]", |list| list.as_array()?.iter().map(name).collect())
    })?;
    within("number of sizes", sizes.len(), 1..=MOST_SIZES)?;
    match (1..sizes.len()).find(|&later| sizes[..later].iter().any(|earlier| same_word(earlier, &sizes[later]))) {
        Some(twice) => {
            Err(ErrorKind::BadInput.error(format!("size {} is listed twice", excerpt(&sizes[twice])), "List it once"))
        }
        None => Ok(sizes),
    }
}

/// A limit that is absent does not apply.
fn limits(order: Fields, cost: Option<Fields>, cloth: Cloth) -> Result<Limits, Error> {
    if let Some(cost) = cost {
        cost.allow_only(&["per_length", "per_lay", "per_extra_garment"])?;
    }
    let cost_of = |key: &str| cost.map_or(Ok(None), |cost| cost.number(key)).map(Option::unwrap_or_default);
    let limits = Limits {
        least_plies: order.count("min_plies")?.unwrap_or(1).max(1),
        most_plies: order.count("max_plies")?.unwrap_or(Limits::NONE.most_plies),
        table_mm: order.number("table_length")?.map(|length| length * cloth.in_mm()),
        most_garments: order.count("max_garments")?,
        end_loss_mm: order.number("end_loss")?.unwrap_or(0.0) * cloth.in_mm(),
        over: order.number("over_percent")?.map(|percent| percent / 100.0),
        under: order.number("under_percent")?.unwrap_or(0.0) / 100.0,
        lay_cost: cost_of("per_lay")?,
        extra_garment_cost: cost_of("per_extra_garment")?,
        ..Limits::NONE
    };
    limits.check().map(|()| limits)
}
