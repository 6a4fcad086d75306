//! Markdown tables, and the figures in them.

/// Begins a table whose first column is text and whose others are figures.
pub fn header(titles: &[&str]) {
    println!("| {} |\n|---|{}", titles.join(" | "), "--:|".repeat(titles.len() - 1));
}

pub fn row(title: &str, cells: impl IntoIterator<Item = String>) {
    println!(
        "| {title} |{}",
        cells.into_iter().map(|cell| format!(" {cell} |")).collect::<String>()
    );
}

/// Ends a table with a line on what it shows.
pub fn note(text: &str) {
    println!("\n{text}\n");
}

pub fn ratio(ratio: f64) -> String {
    format!("{} ×", round(ratio))
}

pub fn seconds(seconds: f64) -> String {
    scale(seconds * 1e9, ["ns", "µs", "ms", "s"])
}

pub fn bytes(bytes: usize) -> String {
    if bytes < 1000 { format!("{bytes} B") } else { scale(bytes as f64, ["B", "kB", "MB", "GB"]) }
}

pub fn speed(bytes: usize, seconds: f64) -> String {
    format!("{} MB/s", round(bytes as f64 / 1e6 / seconds))
}

fn scale(value: f64, units: [&str; 4]) -> String {
    let step = ((value.log10() / 3.0) as usize).min(units.len() - 1);
    format!("{} {}", round(value / 1000_f64.powi(step as i32)), units[step])
}

/// To about three digits.
fn round(value: f64) -> String {
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$}")
}
