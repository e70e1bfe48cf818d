mod casbin;
mod cedar;

/// The product's allocator, for every contender alike.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> anyhow::Result<()> {
    bench::run(bench::Peers { cedar: Some(cedar::enter), casbin: Some(casbin::enter) })
}
