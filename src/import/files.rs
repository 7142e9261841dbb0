//! Files on disk, and the grade rule tables beside them.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::dxf::RuleFile;
use super::formats::read_with_rules;
use super::{Loaded, Sample, limits, zip};
use crate::model::{Error, ErrorKind, ImportOptions, Location, Source, printable};

/// Each pattern among the files. A `.rul` among them grades the DXF of its name, or else the only other file.
pub(crate) fn read_files(paths: &[impl AsRef<Path>], options: &ImportOptions) -> Result<Vec<Loaded>, Error> {
    let (tables, patterns): (Vec<&Path>, Vec<&Path>) = paths.iter().map(AsRef::as_ref).partition(|path| is_table(path));
    for table in &tables {
        contents(table)?;
    }
    if let ([table, ..], []) = (tables.as_slice(), patterns.as_slice()) {
        let error = ErrorKind::BadInput
            .error("it is a grade rule table, which holds no pieces", "Open the DXF that it belongs to");
        return Err(error.in_file(name(table)));
    }
    let mut seen = HashSet::new();
    if let Some(twice) = patterns.iter().find(|path| path.canonicalize().is_ok_and(|path| !seen.insert(path))) {
        return Err(ErrorKind::BadInput
            .error("it is named twice", "Name it once, and order more garments")
            .in_file(name(twice)));
    }
    let only_table = (tables.len() == 1 && patterns.len() == 1).then(|| tables[0]);
    let read = |path: &&Path| {
        let namesake = tables.iter().copied().find(|table| has_stem(table, &stem(path)));
        read_file(path, namesake.or(only_table), options, zip::Missing::Refuse)
    };
    let files: Vec<Vec<Loaded>> = patterns.iter().map(read).collect::<Result<_, _>>()?;
    Ok(files.into_iter().flatten().collect())
}

/// Reads a style's file again, as it is now.
pub(crate) fn read_source(Source { location, options }: &Source) -> Result<Loaded, Error> {
    match location {
        Location::File { path, grade_table } => {
            let several = |patterns: Vec<Loaded>| {
                let cause = format!("it holds {} patterns, and only one can take this one's place", patterns.len());
                ErrorKind::BadInput.error(cause, "Unpack it, and choose one of them").in_file(name(path))
            };
            let patterns = read_file(path, grade_table.as_deref(), options, zip::Missing::ReadTheRest)?;
            <[Loaded; 1]>::try_from(patterns).map(|[pattern]| pattern).map_err(several)
        }
        Location::Sample(file_name) => Sample::named(file_name)?.read(options),
    }
}

/// One pattern, or each of those in an archive.
fn read_file(
    path: &Path,
    table: Option<&Path>,
    options: &ImportOptions,
    missing: zip::Missing,
) -> Result<Vec<Loaded>, Error> {
    let find_rules = |table_name: Option<&str>| {
        let table = table.map(Path::to_owned).or_else(|| table_beside(path, table_name))?;
        Some(RuleFile { name: name(&table), bytes: contents(&table) })
    };
    let bytes = contents(path)?;
    log::info!("reading {} ({} bytes) with {options:?}", name(path), bytes.len());
    let patterns = match zip::recognises(&bytes) {
        true => zip::read(&bytes, options, missing, &find_rules).map_err(|error| error.in_file(name(path)))?,
        false => vec![(read_with_rules(&name(path), &bytes, options, &find_rules)?, Vec::new())],
    };
    let absolute = |path: &Path| std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let location = Location::File { path: absolute(path), grade_table: table.map(absolute) };
    let with_source = |(mut loaded, members): (Loaded, Vec<String>)| {
        let options = ImportOptions { members, ..options.to_keep() };
        loaded.reading.style.source = Some(Source { location: location.clone(), options });
        loaded
    };
    Ok(patterns.into_iter().map(with_source).collect())
}

/// The `.rul` that is named like the pattern, or like the table that the pattern names.
fn table_beside(pattern: &Path, table_name: Option<&str>) -> Option<PathBuf> {
    let folder = pattern.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = folder.read_dir().ok()?.flatten().map(|entry| entry.path());
    let mut tables: Vec<PathBuf> = entries.filter(|path| is_table(path) && path.is_file()).collect();
    tables.sort();
    let named = |wanted: &str| tables.iter().find(|table| has_stem(table, wanted)).cloned();
    named(&stem(pattern)).or_else(|| named(table_name?))
}

fn is_table(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rul"))
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn has_stem(path: &Path, wanted: &str) -> bool {
    stem(path).to_lowercase() == wanted.to_lowercase()
}

pub(super) fn name(path: &Path) -> String {
    printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}

fn contents(path: &Path) -> Result<Vec<u8>, Error> {
    read_whole(path, limits::LARGEST_FILE, limits::EXPORT_FEWER)
}

/// The bytes of a file, a pipe or a device. `remedy` is for one of more than `largest` bytes.
pub(crate) fn read_whole(path: &Path, largest: u64, remedy: &str) -> Result<Vec<u8>, Error> {
    let unreadable = |cause| {
        ErrorKind::BadInput.error(format!("it cannot be read: {cause}"), "Check the file's name and permissions")
    };
    let check_size = |bytes: u64| {
        let cause = format!("it is larger than {} MB, the most that is read", largest / 1_000_000);
        if bytes > largest { Err(ErrorKind::TooLarge.error(cause, remedy)) } else { Ok(()) }
    };
    let read = || {
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        check_size(size)?;
        let mut bytes = Vec::with_capacity(size as usize);
        // A pipe or a device has no size to check beforehand.
        file.take(largest + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        check_size(bytes.len() as u64)?;
        Ok(bytes)
    };
    read().map_err(|error: Error| error.in_file(printable(&path.to_string_lossy())))
}
