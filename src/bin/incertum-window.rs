//! The same program, marked for Windows as one that needs no console. A program so marked cannot print to the shell
//! that started it, so the command line keeps a program of its own.
#![windows_subsystem = "windows"]

fn main() -> std::process::ExitCode {
    incertum::run_command_line()
}
