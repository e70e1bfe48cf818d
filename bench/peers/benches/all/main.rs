mod casbin;
mod cedar;

/// Every engine runs on the allocator that Rolewright ships with.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> anyhow::Result<()> {
    bench::run(bench::Peers { cedar: Some(cedar::enter), casbin: Some(casbin::enter) })
}
