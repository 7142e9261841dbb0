//! Has a command of the user's sample a circuit: `COMMAND --shots N --seed N`, with OpenQASM 3 on its standard input
//! and a JSON object of counts on its standard output.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use super::sampling::Counts;
use crate::model::{Control, Error, ErrorKind, Stop, message};
use crate::tsp::Failure;

const POLL: Duration = Duration::from_millis(10);
/// Several times what the most shots of the widest circuit can take.
const MOST_OUTPUT_BYTES: u64 = 32_000_000;
const FORMAT_REMEDY: &str = r#"Make it print only a JSON object of counts, such as {"1001": 993, "0110": 7}"#;

/// The program and its arguments. Quotes keep spaces in a word; there is no shell, so backslashes are literal.
pub(crate) fn split_command(command: &str) -> Result<(String, Vec<String>), Error> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    for character in command.chars() {
        match quote {
            Some(open) if character == open => quote = None,
            None if character.is_whitespace() => words.extend(word.take()),
            None if matches!(character, '"' | '\'') => (quote, _) = (Some(character), word.get_or_insert_default()),
            _ => word.get_or_insert_default().push(character),
        }
    }
    if let Some(open) = quote {
        return Err(
            ErrorKind::BadValue.error(format!("the sampler command has an unclosed {open}"), "Close the quotation")
        );
    }
    let mut words = words.into_iter().chain(word);
    let remedy = message!["Name one, such as \"python qiskit_sampler.py\", with ", Control::Sampler];
    let program =
        words.next().ok_or_else(|| ErrorKind::BadValue.error("the external solver has no sampler command", remedy))?;
    Ok((program, words.collect()))
}

pub(super) struct Sampler<'a> {
    pub command: &'a str,
    pub shots: usize,
    /// In seconds.
    pub timeout: f64,
}

/// At least one bit string, or an error.
pub(super) fn sample(sampler: &Sampler, qasm: &str, qubits: usize, seed: u32, stop: &Stop) -> Result<Counts, Failure> {
    let (program, arguments) = split_command(sampler.command)?;
    let mut command = Command::new(&program);
    command.args(arguments).args(["--shots", &sampler.shots.to_string(), "--seed", &seed.to_string()]);
    let streams = Streams::attach(&mut command, qasm).map_err(file_error)?;
    let child = command.spawn().map_err(|error| {
        ErrorKind::System.error(format!("the sampler {program:?} did not start: {error}"), "Check the sampler command")
    })?;
    let status = Running(child).wait(&streams, sampler.timeout, stop)?;
    if !status.success() {
        // Ctrl-C reaches the sampler too, perhaps a moment before it raises our flag.
        std::thread::sleep(POLL);
        stop.check()?;
        let errors = tail(&streams.errors, 500).map_err(file_error)?;
        let last_words = errors.lines().map(str::trim).rfind(|line| !line.is_empty()).unwrap_or("it gave no reason");
        let cause = format!("the sampler failed ({status}): {}", last_words.trim_end_matches('.'));
        return Err(ErrorKind::System.error(cause, "Run it by hand on an exported circuit to see more").into());
    }
    Ok(parse_counts(&tail(&streams.output, MOST_OUTPUT_BYTES).map_err(file_error)?, qubits)?)
}

/// Files rather than pipes, so that neither side can block on the other.
struct Streams {
    output: File,
    errors: File,
}

impl Streams {
    fn attach(command: &mut Command, input: &str) -> io::Result<Self> {
        let (mut circuit, output, errors) = (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
        circuit.write_all(input.as_bytes())?;
        circuit.rewind()?;
        command.stdin(circuit).stdout(output.try_clone()?).stderr(errors.try_clone()?);
        Ok(Self { output, errors })
    }

    fn bytes_written(&self) -> io::Result<u64> {
        Ok(self.output.metadata()?.len() + self.errors.metadata()?.len())
    }
}

fn tail(mut file: &File, most_bytes: u64) -> io::Result<String> {
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(most_bytes)))?;
    let mut bytes = Vec::new();
    file.take(most_bytes).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn file_error(error: io::Error) -> Error {
    ErrorKind::System
        .error(format!("cannot exchange data with the sampler: {error}"), "Check that the temporary folder has room")
}

/// Kills the sampler when dropped.
struct Running(Child);

impl Running {
    fn wait(mut self, streams: &Streams, timeout: f64, stop: &Stop) -> Result<ExitStatus, Failure> {
        let started = Instant::now();
        loop {
            stop.check()?;
            let status = self.0.try_wait().map_err(file_error)?;
            if streams.bytes_written().map_err(file_error)? > MOST_OUTPUT_BYTES {
                let cause = format!("the sampler printed over {} MB", MOST_OUTPUT_BYTES / 1_000_000);
                return Err(ErrorKind::System.error(cause, FORMAT_REMEDY).into());
            }
            if let Some(status) = status {
                return Ok(status);
            }
            if started.elapsed().as_secs_f64() > timeout {
                let cause = format!("the sampler gave no answer within {timeout} s");
                return Err(ErrorKind::System
                    .error(cause, message!["Allow longer with ", Control::SamplerTimeout, ", or ask for fewer shots"])
                    .into());
            }
            std::thread::sleep(POLL);
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // Either fails only if the process is gone already.
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Keys are as Qiskit writes them, with qubit 0 last.
fn parse_counts(text: &str, qubits: usize) -> Result<Counts, Error> {
    let excerpt = |text: &str| text.trim().chars().take(70).collect::<String>();
    let table: BTreeMap<String, u32> = serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| {
        ErrorKind::System
            .error(format!("the sampler printed {:?}, which is not counts ({error})", excerpt(text)), FORMAT_REMEDY)
    })?;
    let mut counts = Counts::new();
    for (key, count) in table {
        if key.len() != qubits || !key.bytes().all(|digit| matches!(digit, b'0' | b'1')) {
            let cause = format!("the sampler counted {:?}, which is not a string of {qubits} bits", excerpt(&key));
            return Err(ErrorKind::System.error(cause, "Make it print a 0 or 1 for each qubit, with qubit 0 last"));
        }
        if count > 0 {
            counts.insert(key.bytes().fold(0, |bits, digit| bits << 1 | u64::from(digit - b'0')), count as usize);
        }
    }
    if counts.is_empty() {
        return Err(ErrorKind::System.error("the sampler counted no shots", FORMAT_REMEDY));
    }
    Ok(counts)
}

#[cfg(test)]
mod tests;
