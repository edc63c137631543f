fn main() -> std::process::ExitCode {
    radical_fields::run()
}
