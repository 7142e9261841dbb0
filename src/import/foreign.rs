//! Formats that are not read, each with its name and what to export in its place.

use crate::model::{Error, ErrorKind};

const AS_GARMENT: &str = "Export the pattern from that program as DXF (AAMA or ASTM)";
const AS_MARKER: &str = "Export the marker from that program as DXF, as an HP-GL plot or as a Gerber/ISO cut file";
const AS_DRAWING: &str = "Export it as SVG or DXF";
pub(super) const AS_LINES: &str = "Trace the pieces in a drawing program, and export them as SVG or DXF";

/// Words that all stand near the start of a file, what it then is, and the remedy.
const BY_WORDS: &[(&[&str], &str, &str)] = &[
    (&["<MARKER>", "<OPTITEX>"], "an Optitex marker (MRK)", AS_MARKER),
    (&["<OPTITEX>"], "an Optitex pattern (PDS)", AS_GARMENT),
    (
        &["\"pattern\"", "\"panels\""],
        "a GarmentCode specification",
        "Open the pattern SVG that GarmentCode writes beside it",
    ),
    (
        &["<pattern", "<version>", "<unit>"],
        "a Valentina or Seamly2D pattern",
        "Export its pieces from that program as DXF (AAMA) or SVG",
    ),
    (
        &["<vit", "<version>"],
        "a Valentina or Seamly2D measurement file",
        "Export the pattern's pieces as DXF (AAMA) or SVG",
    ),
    (
        &["<vst", "<version>"],
        "a Valentina or Seamly2D measurement file",
        "Export the pattern's pieces as DXF (AAMA) or SVG",
    ),
    (&["<smis", "<version>"], "a Seamly2D measurement file", "Export the pattern's pieces as DXF (AAMA) or SVG"),
    (&["%FS", "%MO"], "a circuit board's Gerber file (RS-274X)", AS_DRAWING),
];

const BY_START: &[(&[u8], &str, &str)] = &[
    (b"%!PS", "PostScript", AS_DRAWING),
    (b"\xC5\xD0\xD3\xC6", "PostScript", AS_DRAWING),
    (b"\x89PNG", "a PNG picture", AS_LINES),
    (b"\xFF\xD8\xFF", "a JPEG picture", AS_LINES),
    (b"II*\0", "a TIFF picture", AS_LINES),
    (b"MM\0*", "a TIFF picture", AS_LINES),
];

/// Closed formats that nothing in their content is known to tell.
const BY_ENDING: &[(&[&str], &str, &str)] = &[
    (&["mrk", "dsp"], "an Optitex or another program's own marker file", AS_MARKER),
    (&["pds", "dsn"], "an Optitex pattern", AS_GARMENT),
    (&["mdl", "iba", "vet"], "a Lectra Modaris pattern", AS_GARMENT),
    (&["plx", "pla"], "a Lectra Diamino marker", AS_MARKER),
    (&["gem", "gemx"], "a Gemini pattern", AS_GARMENT),
    (&["dgs"], "a Richpeace pattern", AS_GARMENT),
    (&["zprj", "zpac"], "a CLO or Marvelous Designer project", AS_GARMENT),
    (&["bw"], "a Browzwear garment", AS_GARMENT),
    (&["cdr"], "a CorelDRAW drawing", AS_DRAWING),
];

/// The refusal of a file that could not be read, if its content tells its format.
pub(super) fn by_content(bytes: &[u8]) -> Option<Error> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    let holds = |words: &[&str]| words.iter().all(|word| start.contains(word)) && !start.contains("<svg");
    let by_words = BY_WORDS.iter().find(|it| holds(it.0)).map(|it| (it.1, it.2));
    let (format, remedy) =
        by_words.or_else(|| BY_START.iter().find(|it| bytes.starts_with(it.0)).map(|it| (it.1, it.2)))?;
    Some(ErrorKind::BadInput.error(format!("it is {format}, which is not read"), remedy))
}

/// The refusal of a file that no reader knows, if its name tells its format.
pub(super) fn by_name(file_name: &str, bytes: &[u8]) -> Option<Error> {
    let ending = file_name.rsplit_once('.').filter(|_| !bytes.is_empty())?.1.to_lowercase();
    let (_, format, remedy) = BY_ENDING.iter().find(|it| it.0.contains(&ending.as_str()))?;
    Some(ErrorKind::BadInput.error(format!("by its name it is {format}, which is not read"), *remedy))
}
