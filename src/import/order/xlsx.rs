//! The visible sheets of an xlsx workbook, with the values that were saved for their formulas.

use std::collections::HashSet;

use roxmltree::Node;

use super::table::{Cell, Table, check_cells};
use crate::import::zip::Archive;
use crate::import::{text, xml};
use crate::model::{Error, ErrorKind, printable, trimmed};

pub(super) const SAVE_AS: &str = "Save it as xlsx or CSV, with no password";
const MOST_HIDDEN_SPANS: usize = 200;
const MOST_SHEETS: usize = 200;
/// The most that Excel keeps in a cell is far more, but no cell of an order needs it.
const LONGEST_TEXT: usize = 200;

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Table>, Error> {
    let archive = Archive::open(bytes)?;
    let not_xlsx = || ErrorKind::BadInput.error("it is an archive, but no xlsx workbook", SAVE_AS);
    let needed = |path: &str| part(&archive, path)?.ok_or_else(not_xlsx);
    let (workbook, links) = (needed("xl/workbook.xml")?, needed("xl/_rels/workbook.xml.rels")?);
    let (workbook, links) = (xml::parse(&workbook)?, xml::parse(&links)?);
    let shared = match part(&archive, "xl/sharedStrings.xml")? {
        Some(text) => children(xml::parse(&text)?.root_element(), "si").map(words_in).collect(),
        None => Vec::new(),
    };
    let is_visible = |sheet: &Node| sheet.attribute("state").is_none_or(|state| state == "visible");
    let sheets: Vec<Node> =
        workbook.descendants().filter(|node| is_called(*node, "sheet")).filter(is_visible).collect();
    let mut tables = Vec::new();
    for sheet in sheets.iter().take(MOST_SHEETS) {
        let id = sheet.attributes().find(|attribute| attribute.name() == "id").map(|attribute| attribute.value());
        let target = children(links.root_element(), "Relationship").find(|link| link.attribute("Id") == id);
        let target = target.and_then(|link| link.attribute("Target")).ok_or_else(not_xlsx)?;
        let text = needed(&target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned))?;
        let name = sheet.attribute("name").filter(|_| sheets.len() > 1).map(printable);
        let sheet = xml::parse(&text)?;
        let cells = cells(sheet.root(), &shared)?;
        tables.push(Table { sheet: name, hidden: first_hidden(sheet.root(), &cells), ..Table::new(cells, Some('.'))? });
    }
    Ok(tables)
}

fn part(archive: &Archive, path: &str) -> Result<Option<String>, Error> {
    let Some(member) = archive.members.iter().find(|member| member.path.eq_ignore_ascii_case(path)) else {
        return Ok(None);
    };
    // The archive's errors name the member, which means nothing to the user of a workbook.
    let bytes = archive.unpack(member).map_err(|error| error.kind().error(error.cause_message(), SAVE_AS))?;
    Ok(Some(text::decode(&bytes, None).text.trim_start().to_owned()))
}

/// A row or a cell that does not state its place follows the one before.
fn cells(sheet: Node, shared: &[String]) -> Result<Vec<Cell>, Error> {
    let (mut cells, mut next_row) = (Vec::new(), 0);
    for line in sheet.descendants().filter(|node| is_called(*node, "row")) {
        let stated = line.attribute("r").and_then(|number| number.parse::<u32>().ok()?.checked_sub(1));
        let (row, mut next_column) = (stated.map_or(next_row, |row| row as usize), 0);
        for cell in children(line, "c") {
            let column = cell.attribute("r").and_then(column_of).unwrap_or(next_column);
            cells.extend(value_of(cell, shared).map(|text| Cell { text, row, column }));
            next_column = column + 1;
        }
        check_cells(cells.len())?;
        next_row = row + 1;
    }
    Ok(cells)
}

fn first_hidden(sheet: Node, cells: &[Cell]) -> Option<Cell> {
    let hidden = |name| {
        sheet
            .descendants()
            .filter(move |node| is_called(*node, name) && matches!(node.attribute("hidden"), Some("1" | "true")))
    };
    let place = |node: Node, attribute| node.attribute(attribute)?.parse::<usize>().ok()?.checked_sub(1);
    let rows: HashSet<usize> = hidden("row").filter_map(|row| place(row, "r")).collect();
    let spans = hidden("col").filter_map(|span| Some(place(span, "min")?..=place(span, "max")?));
    let columns: Vec<_> = spans.take(MOST_HIDDEN_SPANS).collect();
    cells
        .iter()
        .find(|cell| rows.contains(&cell.row) || columns.iter().any(|span| span.contains(&cell.column)))
        .cloned()
}

/// Of a name such as `AB7`, from 0.
fn column_of(name: &str) -> Option<usize> {
    let letters = name.bytes().take_while(u8::is_ascii_uppercase).take(4);
    letters.fold(0, |number: usize, letter| 26 * number + usize::from(letter - b'A') + 1).checked_sub(1)
}

/// A formula whose value was never saved is given as itself, which no reader takes for a count.
fn value_of(cell: Node, shared: &[String]) -> Option<String> {
    let text_of = |name| children(cell, name).next().map(|node| node.text().unwrap_or_default());
    let text = match (cell.attribute("t").unwrap_or("n"), text_of("v").filter(|value| !value.is_empty())) {
        ("inlineStr", _) => words_in(cell),
        ("str", None) => return None,
        (_, None) => format!("={}", text_of("f")?),
        ("s", Some(index)) => {
            index.trim().parse().ok().and_then(|at: usize| shared.get(at)).map_or("#N/A", |it| it).into()
        }
        ("b", Some(value)) => if value == "0" { "FALSE" } else { "TRUE" }.to_owned(),
        ("n", Some(number)) => number.trim().parse().map_or_else(|_| number.to_owned(), |number| trimmed(number, 6)),
        (_, Some(text)) => text.to_owned(),
    };
    Some(text)
}

/// All its runs of text, but for those that only say how it is spoken.
fn words_in(string: Node) -> String {
    let is_shown = |node: &Node| is_called(*node, "t") && !node.parent().is_some_and(|it| is_called(it, "rPh"));
    string
        .descendants()
        .filter(is_shown)
        .filter_map(|node| node.text())
        .flat_map(str::chars)
        .take(LONGEST_TEXT)
        .collect()
}

fn children<'a, 'text>(node: Node<'a, 'text>, name: &'static str) -> impl Iterator<Item = Node<'a, 'text>> {
    node.children().filter(move |child| is_called(*child, name))
}

fn is_called(node: Node, name: &str) -> bool {
    node.tag_name().name() == name
}
