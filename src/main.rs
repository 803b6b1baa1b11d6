/// It takes memory in huge pages and reuses it. Page faults were otherwise a third of a large run.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    fthc::main()
}
