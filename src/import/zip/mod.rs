//! A zip archive of patterns. Each becomes a style of its own, as if the archive had been unpacked.

mod archive;
mod twins;

pub(super) use archive::{Archive, recognises};

use super::dxf::{FindRules, RuleFile};
use super::formats::{EXTENSIONS, read_with_rules};
use super::{Loaded, limits, pdf};
use crate::model::{Error, ErrorKind, ImportOptions, Question, QuestionKind, WarningKind, message};
use archive::Member;
use twins::{Pattern, skip_file};

const ARCHIVES: [&str; 6] = ["zip", "rar", "7z", "tar", "gz", "tgz"];
const MOST_NAMED: usize = 20;
const LEAVE_OUT: &str = "skip";

/// What to do if the options name files that the archive lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Missing {
    Refuse,
    /// Those that remain, or else all: the archive has changed since the names were stored.
    ReadTheRest,
}

/// Each pattern, with the files to name in the options to read just that one again, its own first.
pub(super) fn read(
    bytes: &[u8],
    options: &ImportOptions,
    missing: Missing,
    find_rules_outside: FindRules,
) -> Result<Vec<(Loaded, Vec<String>)>, Error> {
    let archive = Archive::open(bytes)?;
    let (wanted, mut others) = wanted(&archive, &options.members, missing)?;
    let (mut patterns, mut faults, mut pieces, mut points) = (Vec::new(), Vec::new(), 0, 0);
    for member in wanted {
        let find_rules = |table_name: Option<&str>| match table_for(&archive, member, table_name) {
            Some(table) => Some(RuleFile { name: table.name().to_owned(), bytes: archive.unpack(table) }),
            None => find_rules_outside(table_name),
        };
        match archive.unpack(member).and_then(|bytes| read_with_rules(member.name(), &bytes, options, &find_rules)) {
            Ok(loaded) => {
                pieces += loaded.reading.style.pieces.len();
                points += points_in(&loaded);
                limits::check_pieces(pieces).and(limits::check_points(points))?;
                patterns.push(Pattern::new(member, loaded));
            }
            Err(fault) if fault.kind() == ErrorKind::TooLarge => return Err(fault),
            Err(fault) if pdf::holds_only_instructions(&fault) => others.push(member),
            Err(fault) => faults.push((member, fault)),
        }
    }
    let mut patterns = twins::once_each(patterns, options);
    // Files that were twins, or could not be read, may have become patterns of their own.
    let is_own = |(_, paths): &(Loaded, Vec<String>)| options.members.first().is_some_and(|own| paths.contains(own));
    if missing == Missing::ReadTheRest && patterns.iter().any(is_own) {
        let left: Vec<String> = patterns.extract_if(.., |it| !is_own(it)).flat_map(|(_, paths)| paths).collect();
        others.extend(archive.members.iter().filter(|member| left.contains(&member.path)));
    }
    let Some((first, paths)) = patterns.first_mut() else {
        return Err(faults.into_iter().next().map_or_else(|| no_pattern(&others), |(_, fault)| fault));
    };
    if !others.is_empty() {
        let text = format!("these files of its archive were skipped: {}", listed(&others));
        first.reading.style.warnings.push(WarningKind::Noted.warning(text));
    }
    others.iter().chain(faults.iter().map(|(member, _)| member)).for_each(|member| skip_file(first, &member.path));
    // Their question stays open when the pattern is read again.
    paths.extend(faults.iter().map(|(member, _)| member.path.clone()));
    if let Some((member, fault)) = faults.first()
        && options.answer_to(QuestionKind::Archive) != Some(LEAVE_OUT)
    {
        let all: Vec<&Member> = faults.iter().map(|(member, _)| *member).collect();
        let which = if all.len() > 1 { format!("for {}, ", member.name()) } else { String::new() };
        let text = message![format!("{} in its archive cannot be read: {which}", listed(&all)), fault.cause_message()];
        let question = Question::new(QuestionKind::Archive, text).answered(LEAVE_OUT, "Cut only the rest");
        first.reading.style.questions.push(question);
    }
    Ok(patterns)
}

/// The files to read, and those that are neither patterns nor tables.
fn wanted<'a>(
    archive: &'a Archive,
    names: &[String],
    missing: Missing,
) -> Result<(Vec<&'a Member>, Vec<&'a Member>), Error> {
    // What macOS adds beside each file has the file's extension.
    let files = || archive.members.iter().filter(|member| !member.name().starts_with('.'));
    let is_called = |member: &Member, name: &str| {
        member.path == name || missing == Missing::Refuse && member.name().eq_ignore_ascii_case(name)
    };
    if missing == Missing::Refuse
        && let Some(name) = names.iter().find(|name| !files().any(|member| is_called(member, name)))
    {
        let remedy = format!("Choose among {}", listed(&files().collect::<Vec<_>>()));
        return Err(ErrorKind::BadValue.error(format!("it holds no file {name:?}"), remedy));
    }
    let named: Vec<&Member> = files().filter(|member| names.iter().any(|name| is_called(member, name))).collect();
    let is_any_named = !named.is_empty();
    let considered = if is_any_named { named } else { files().collect() };
    if let Some(inner) = considered.iter().find(|member| ARCHIVES.contains(&&*member.extension())) {
        let cause = format!("it holds another archive, {}, and archives in archives are not read", inner.path);
        return Err(ErrorKind::TooLarge.error(cause, "Unpack the outer one first"));
    }
    let (wanted, others): (Vec<_>, Vec<_>) = (considered.into_iter().filter(|member| member.extension() != "rul"))
        .partition(|member| is_any_named || EXTENSIONS.contains(&&*member.extension()));
    if wanted.len() > limits::MOST_PATTERNS_IN_ARCHIVE {
        let cause = format!("it holds more than {} patterns, the most that is read", limits::MOST_PATTERNS_IN_ARCHIVE);
        return Err(ErrorKind::TooLarge.error(cause, "Unpack it, and open those that you need"));
    }
    Ok((wanted, others))
}

/// The `.rul` that is named like the pattern, or like the table that the pattern names; the nearest if there are two.
fn table_for<'a>(archive: &'a Archive, pattern: &Member, table_name: Option<&str>) -> Option<&'a Member> {
    let named = |stem: String| {
        let tables = archive.members.iter().filter(|table| table.extension() == "rul" && table.stem() == stem);
        tables.min_by_key(|table| table.folder() != pattern.folder())
    };
    named(pattern.stem()).or_else(|| named(table_name?.to_lowercase()))
}

fn points_in(loaded: &Loaded) -> usize {
    let pieces = loaded.reading.style.pieces.iter();
    let marks = pieces.clone().flat_map(|piece| piece.marks.inner_lines.iter().chain(&piece.marks.sew_lines));
    let lines = marks.chain(loaded.skipped.iter().flat_map(|kind| &kind.lines));
    pieces.map(|piece| piece.outline.points().len()).chain(lines.map(Vec::len)).sum()
}

fn listed(members: &[&Member]) -> String {
    let names: Vec<&str> = members.iter().take(MOST_NAMED).map(|member| member.path.as_str()).collect();
    let more = members.len() - names.len();
    names.join(", ") + &if more > 0 { format!(" and {more} more") } else { String::new() }
}

fn no_pattern(others: &[&Member]) -> Error {
    let only = if others.is_empty() { String::new() } else { format!(", only: {}", listed(others)) };
    ErrorKind::BadInput.error(format!("it holds no pattern{only}"), "Export the pattern as DXF (AAMA or ASTM) or SVG")
}
