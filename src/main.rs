fn main() -> std::process::ExitCode {
    fthc::main()
}
