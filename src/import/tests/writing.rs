//! Writes the small DXF files that the tests read.

type At = (f64, f64);

/// An entity whose groups are written `code=value`, with spaces between.
pub fn entity(kind: &str, layer: &str, groups: &str) -> String {
    let groups: String = groups.split_whitespace().map(|group| group.replace('=', "\n") + "\n").collect();
    format!("0\n{kind}\n8\n{layer}\n{groups}")
}

pub fn polyline(layer: &str, closed: bool, points: &[At]) -> String {
    let vertices: String = points.iter().map(|(x, y)| entity("VERTEX", layer, &format!("10={x} 20={y}"))).collect();
    entity("POLYLINE", layer, &format!("70={}", u8::from(closed))) + &vertices + "0\nSEQEND\n"
}

pub fn rectangle(layer: &str, (x, y): At, (length, width): At) -> String {
    polyline(layer, true, &[(x, y), (x + length, y), (x + length, y + width), (x, y + width)])
}

pub fn line(layer: &str, from: At, to: At) -> String {
    entity("LINE", layer, &format!("10={} 20={} 11={} 21={}", from.0, from.1, to.0, to.1))
}

/// Separate lines from each point to the next.
pub fn lines(layer: &str, points: &[At]) -> String {
    points.windows(2).map(|ends| line(layer, ends[0], ends[1])).collect()
}

pub fn dot(layer: &str, (x, y): At) -> String {
    entity("POINT", layer, &format!("10={x} 20={y}"))
}

pub fn text(layer: &str, (x, y): At, words: &str) -> String {
    entity("TEXT", layer, &format!("10={x} 20={y}")) + &format!("1\n{words}\n")
}

/// One text on layer 1 for each part between bars.
pub fn labels(lines: &str) -> String {
    lines.split('|').map(|words| text("1", (1.0, 1.0), words)).collect()
}

pub fn block(name: &str, body: &str) -> String {
    format!("0\nBLOCK\n2\n{name}\n{body}0\nENDBLK\n")
}

pub fn insert(name: &str, groups: &str) -> String {
    entity("INSERT", "0", &format!("2={name} {groups}"))
}

pub fn section(name: &str, body: &str) -> String {
    format!("0\nSECTION\n2\n{name}\n{body}0\nENDSEC\n")
}

pub fn file(header: &str, blocks: &str, entities: &str) -> String {
    section("HEADER", header) + &section("BLOCKS", blocks) + &section("ENTITIES", entities) + "0\nEOF\n"
}

/// A plain drawing in millimetres.
pub fn drawing(blocks: &str, entities: &str) -> String {
    file("9\n$INSUNITS\n70\n4\n", blocks, entities)
}

/// A garment file with this style text, and one inserted block for each body: B0, B1 and so on.
pub fn garment(style: &str, bodies: &[String]) -> String {
    let blocks: String = bodies.iter().enumerate().map(|(index, body)| block(&format!("B{index}"), body)).collect();
    let inserts: String = (0..bodies.len()).map(|index| insert(&format!("B{index}"), "")).collect();
    file("", &blocks, &(inserts + &labels(style)))
}

/// A labelled piece of 400 by 200 with its grain along x.
pub fn panel(label: &str) -> String {
    labels(label) + &rectangle("1", (0.0, 0.0), (400.0, 200.0)) + &line("7", (100.0, 100.0), (300.0, 100.0))
}

/// The same file as binary DXF, with the one-byte codes of R12 or the two-byte codes of later versions.
pub fn binary(text: &str, wide_codes: bool) -> Vec<u8> {
    let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
    for pair in text.lines().collect::<Vec<_>>().chunks(2) {
        let code: i16 = pair[0].parse().unwrap();
        bytes.extend(&code.to_le_bytes()[..1 + usize::from(wide_codes)]);
        match code {
            10..=59 | 210..=239 => bytes.extend(pair[1].parse::<f64>().unwrap().to_le_bytes()),
            60..=79 => bytes.extend(pair[1].parse::<i16>().unwrap().to_le_bytes()),
            90..=99 => bytes.extend(pair[1].parse::<i32>().unwrap().to_le_bytes()),
            _ => bytes.extend(pair[1].bytes().chain([0])),
        }
    }
    bytes
}
