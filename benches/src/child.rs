//! Measurements that need a process of their own: this program runs itself again for each.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::sections::{first, growth, real};

const FLAG: &str = "--child";
const PATIENCE: Duration = Duration::from_secs(300);

/// If this process is a child, measures what it was asked to, prints the figures and gives `true`.
pub fn serve(arguments: &[String]) -> bool {
    let figures = match arguments {
        [flag, job] if flag == FLAG && job == first::JOB => first::measure(),
        [flag, job] if flag == FLAG && job.starts_with(real::COLD) => real::measure(job),
        [flag, job] if flag == FLAG => growth::measure(job),
        _ => return false,
    };
    figures.iter().for_each(|figure| println!("{figure}"));
    true
}

/// The figures of a job, or why there are none.
pub fn run<const N: usize>(job: &str) -> Result<[f64; N], String> {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let mut child = command.args([FLAG, job]).stdout(Stdio::piped()).spawn().unwrap();
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() {
        if start.elapsed() > PATIENCE {
            child.kill().and_then(|()| child.wait()).unwrap();
            return Err(format!("over {} s", PATIENCE.as_secs()));
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    let output = child.wait_with_output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    let figures: Vec<f64> = printed.lines().map(|line| line.parse().unwrap()).collect();
    figures.try_into().map_err(|_| format!("failed, {}", output.status))
}
