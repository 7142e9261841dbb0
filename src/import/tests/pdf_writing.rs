//! Small PDFs whose content is in millimetres.

const POINTS_PER_MM: f64 = 72.0 / 25.4;
pub(super) const A4: (f64, f64) = (210.0, 297.0);
pub(super) const A0: (f64, f64) = (841.0, 1189.0);

/// Objects 1 to 3 are the catalogue, the list of pages and the resources that all pages share.
#[derive(Default)]
pub(super) struct Pdf {
    objects: Vec<Vec<u8>>,
    pages: Vec<usize>,
    layers: String,
    hidden_layers: String,
    forms: String,
    fonts: String,
    pub trailer: String,
}

impl Pdf {
    pub fn add(&mut self, object: impl Into<Vec<u8>>) -> usize {
        self.objects.push(object.into());
        self.objects.len() + 3
    }

    pub fn stream(&mut self, entries: &str, data: impl AsRef<[u8]>) -> usize {
        let head = format!("<<{entries}/Length {}>>\nstream\n", data.as_ref().len());
        self.add([head.as_bytes(), data.as_ref(), b"\nendstream"].concat())
    }

    pub fn page(self, paper: (f64, f64), content: &str) -> Self {
        self.page_with(paper, "", content)
    }

    pub fn page_with(mut self, paper: (f64, f64), entries: &str, content: &str) -> Self {
        let content = self.stream("", format!("{POINTS_PER_MM} 0 0 {POINTS_PER_MM} 0 0 cm 0.2 w\n{content}"));
        self.page_of(paper, entries, content)
    }

    pub fn page_of(mut self, (width, height): (f64, f64), entries: &str, content: usize) -> Self {
        let paper = format!("/MediaBox[0 0 {} {}]", width * POINTS_PER_MM, height * POINTS_PER_MM);
        let page = self.add(format!("<</Type/Page/Parent 2 0 R{paper}{entries}/Contents {content} 0 R>>"));
        self.pages.push(page);
        self
    }

    pub fn layer(mut self, key: &str, name: &str, is_shown: bool) -> Self {
        let group = self.add(format!("<</Type/OCG/Name({name})>>"));
        self.layers += &format!("/{key} {group} 0 R");
        self.hidden_layers += &if is_shown { String::new() } else { format!("{group} 0 R ") };
        self
    }

    pub fn form(mut self, key: &str, entries: &str, content: &str) -> Self {
        let form = self.stream(&format!("/Subtype/Form/BBox[-9000 -9000 9000 9000]{entries}"), content);
        self.forms += &format!("/{key} {form} 0 R");
        self
    }

    pub fn picture(mut self, key: &str) -> Self {
        let picture = self.stream("/Subtype/Image/Width 1/Height 1/BitsPerComponent 8/ColorSpace/DeviceGray", "x");
        self.forms += &format!("/{key} {picture} 0 R");
        self
    }

    /// With codes of two bytes, which this table turns into letters.
    pub fn coded_font(mut self, key: &str, table: &str) -> Self {
        let table = self.stream("", table);
        let entries = "/Subtype/Type0/Encoding/Identity-H/DescendantFonts[<</W[1 9 600]>>]";
        let font = self.add(format!("<<{entries}/ToUnicode {table} 0 R>>"));
        self.fonts += &format!("/{key} {font} 0 R");
        self
    }

    pub fn bytes(self) -> Vec<u8> {
        let Self { layers, hidden_layers, forms, fonts, trailer, .. } = &self;
        let kids: String = self.pages.iter().map(|page| format!("{page} 0 R ")).collect();
        let first = [
            format!("<</Type/Catalog/Pages 2 0 R/OCProperties<</D<</OFF[{hidden_layers}]>>>>>>"),
            format!("<</Type/Pages/Resources 3 0 R/Count {}/Kids[{kids}]>>", self.pages.len()),
            format!("<</Properties<<{layers}>>/XObject<<{forms}>>/Font<</F<</BaseFont/Helvetica>>{fonts}>>>>"),
        ];
        let (mut file, mut table) = (b"%PDF-1.7\n".to_vec(), String::new());
        for (number, object) in (1..).zip(first.map(String::into_bytes).iter().chain(&self.objects)) {
            table += &format!("{:010} 00000 n \n", file.len());
            file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
        }
        let (count, start) = (self.objects.len() + 4, file.len());
        let end = format!("trailer\n<</Size {count}/Root 1 0 R{trailer}>>\nstartxref\n{start}\n%%EOF\n");
        file.extend(format!("xref\n0 {count}\n0000000000 65535 f \n{table}{end}").bytes());
        file
    }
}

pub(super) fn sheet(content: &str) -> Vec<u8> {
    Pdf::default().page(A0, content).bytes()
}

pub(super) fn text(x: f64, y: f64, height: f64, words: &str) -> String {
    format!("BT /F {height} Tf {x} {y} Td ({words}) Tj ET\n")
}

pub(super) fn on_layer(key: &str, content: &str) -> String {
    format!("/OC /{key} BDC\n{content}\nEMC\n")
}

pub(super) fn prose() -> String {
    let line = "Press the seam allowances open and topstitch along both sides";
    [280.0, 274.0, 268.0].map(|y| text(20.0, y, 4.0, line)).concat()
}

pub(super) fn deflated(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 6)
}
