//! Times the arithmetic kernels through the language: `cargo bench`, or `cargo bench -- gcd` for some of them.

use std::time::{Duration, Instant};

use radical_fields::{Error, Session};

const FIELDS: [&str; 7] = ["101", "1000003", "2^61 - 1", "2^127 - 1", "256", "81", "10007^2"];

/// A name, the definitions, and the expression to time.
const KERNELS: [(&str, &str, &str); 8] = [
    ("product, degree 4", "let [f, g] = [draw(4), draw(4)]", "f*g"),
    ("product, degree 100", "let [f, g] = [draw(100), draw(100)]", "f*g"),
    ("product, degree 10^4", "let [f, g] = [draw(10^4), draw(10^4)]", "f*g"),
    ("remainder, degree 10^4", "let [f, g] = [draw(2*10^4), draw(10^4)]", "f % g"),
    ("gcd, degree 10", "let [f, g] = [draw(10), draw(10)]", "gcd(f, g)"),
    ("gcd, degree 10^4", "let [f, g] = [draw(10^4), draw(10^4)]", "gcd(f, g)"),
    ("factor, degree 10", "let fs = [draw(10) for i in 1..64]", "factor(fs[i % 64 + 1])"),
    ("factor, degree 300", "let f = draw(300)", "factor(f)"),
];

/// The seconds for one evaluation, in the best of three loops that each last long enough to measure.
fn measure(field: &str, definitions: &str, expression: &str) -> Result<f64, Error> {
    let mut session = Session::new();
    session.evaluate(&format!("let k = GF({field}); fn draw(d) = random_polynomial(k, d); {definitions}"))?;
    let mut run = |count: u32| {
        let start = Instant::now();
        session.evaluate(&format!("for i in 1..{count} {{ let result = {expression} }}")).map(|_| start.elapsed())
    };
    let (mut count, mut elapsed) = (1, run(1)?);
    while elapsed < Duration::from_millis(20) {
        count *= 4;
        elapsed = run(count)?;
    }
    Ok(elapsed.min(run(count)?).min(run(count)?).as_secs_f64() / f64::from(count))
}

fn describe(seconds: f64) -> String {
    let (scale, unit) = match seconds {
        ..1e-6 => (1e9, "ns"),
        ..1e-3 => (1e6, "µs"),
        _ => (1e3, "ms"),
    };
    let amount = seconds * scale;
    format!("{amount:.*} {unit}", usize::from(amount < 10.0))
}

fn main() -> Result<(), Error> {
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with("--")).unwrap_or_default();
    println!("| q | {} |\n|---|{}", FIELDS.join(" | "), "---:|".repeat(FIELDS.len()));
    for (name, definitions, expression) in KERNELS.iter().filter(|(name, ..)| name.contains(&filter)) {
        let times = FIELDS.iter().map(|field| measure(field, definitions, expression).map(describe));
        println!("| {name} | {} |", times.collect::<Result<Vec<_>, _>>()?.join(" | "));
    }
    Ok(())
}
