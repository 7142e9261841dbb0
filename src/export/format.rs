use std::path::Path;

use crate::model::{Error, ErrorKind};

/// A file format that a marker can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A drawing at true scale, in named layers.
    Svg,
    /// The same with only the lines that are cut.
    SvgCutLines,
    /// DXF for general CAD, with the AAMA layers and named ones.
    Dxf,
    /// HP-GL for plotters.
    Hpgl,
    /// One sheet at true scale.
    Pdf,
    /// At true scale over many sheets of A4.
    PdfA4,
    /// At true scale over many sheets of Letter paper.
    PdfLetter,
    /// One page with the marker's picture, the order and the cost.
    PdfReport,
    /// A picture, for looking at rather than cutting from.
    Png,
    /// The jagua-rs solution format.
    Json,
    /// DXF for garment CAD, after AAMA-292.
    DxfAama,
    /// DXF for garment CAD, after ASTM D6673.
    DxfAstm,
    /// The Gerber format for cutters, also called ISO.
    Cutter,
    /// One sheet with thick lines, large labels and a calibration grid.
    PdfProjector,
    /// The same as SVG.
    SvgProjector,
}

/// Each format, how its files' names end (the usual way first), and its title.
const FORMATS: [(Format, &[&str], &str); 15] = [
    (Format::Svg, &["svg"], "SVG"),
    (Format::SvgCutLines, &["cut.svg"], "SVG, cut lines only"),
    (Format::Dxf, &["dxf"], "DXF for general CAD"),
    (Format::Hpgl, &["plt", "hpgl", "hpg"], "HP-GL for a plotter"),
    (Format::Pdf, &["pdf"], "PDF, one sheet"),
    (Format::PdfA4, &["a4.pdf"], "PDF, tiled on A4"),
    (Format::PdfLetter, &["letter.pdf"], "PDF, tiled on Letter"),
    (Format::PdfReport, &["report.pdf"], "PDF report"),
    (Format::Png, &["png"], "PNG picture"),
    (Format::Json, &["json"], "JSON (jagua-rs)"),
    (Format::DxfAama, &["aama.dxf"], "DXF for garment CAD (AAMA)"),
    (Format::DxfAstm, &["astm.dxf"], "DXF for garment CAD (ASTM)"),
    (Format::Cutter, &["cut", "gbr", "nc", "iso"], "Cutter file (Gerber, ISO)"),
    (Format::PdfProjector, &["projector.pdf"], "PDF for a projector"),
    (Format::SvgProjector, &["projector.svg"], "SVG for a projector"),
];

impl Format {
    pub(crate) const ALL: [Self; FORMATS.len()] = {
        let (mut all, mut index) = ([Self::Svg; FORMATS.len()], 0);
        while index < all.len() {
            all[index] = FORMATS[index].0;
            assert!(all[index] as usize == index, "the table follows the enum's order");
            index += 1;
        }
        all
    };

    /// As a menu lists them, each kind together.
    pub(crate) const BY_KIND: [Self; FORMATS.len()] = [
        Self::Svg,
        Self::SvgCutLines,
        Self::SvgProjector,
        Self::Dxf,
        Self::DxfAama,
        Self::DxfAstm,
        Self::Hpgl,
        Self::Cutter,
        Self::Pdf,
        Self::PdfA4,
        Self::PdfLetter,
        Self::PdfProjector,
        Self::PdfReport,
        Self::Png,
        Self::Json,
    ];

    /// Every way in which a file's name may end.
    pub(crate) fn endings(self) -> &'static [&'static str] {
        FORMATS[self as usize].1
    }

    /// How a file's name ends, after a dot. It may hold a dot itself.
    pub(crate) fn extension(self) -> &'static str {
        self.endings()[0]
    }

    pub(crate) fn title(self) -> &'static str {
        FORMATS[self as usize].2
    }

    /// The format that the end of the path's name calls for, in any letter case: `.svg`, `.cut.svg`, `.dxf`,
    /// `.aama.dxf`, `.astm.dxf`, `.plt`, `.cut`, `.pdf`, `.a4.pdf`, `.letter.pdf`, `.report.pdf`, `.projector.pdf`,
    /// `.projector.svg`, `.png` or `.json`.
    pub fn of_path(path: &Path) -> Result<Self, Error> {
        Self::with_ending(path).map(|(format, _)| format).ok_or_else(|| {
            let known = Self::ALL.map(|format| format!(".{}", format.extension())).join(", ");
            ErrorKind::BadValue
                .error("the extension names no format that can be written", format!("End the name in one of {known}"))
                .in_file(path.display())
        })
    }

    /// The format with the longest ending that the name has, and that ending.
    pub(crate) fn with_ending(path: &Path) -> Option<(Self, &'static str)> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        let endings =
            FORMATS.iter().flat_map(|&(format, endings, _)| endings.iter().map(move |&ending| (format, ending)));
        endings.filter(|(_, ending)| name.ends_with(&format!(".{ending}"))).max_by_key(|(_, ending)| ending.len())
    }
}
