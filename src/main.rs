fn main() -> std::process::ExitCode {
    incertum::run_command_line()
}
