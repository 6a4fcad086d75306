//! The first parse in a process, which decodes the table and takes each derivative for the first
//! time.

use workloads::corpus;
use workloads::timing::{median, time};

use crate::child;
use crate::report::{header, note, ratio, row, seconds};

pub const JOB: &str = "first";
const PROCESSES: usize = 21;

/// In a new process: the time of the first parse, and the median of some later ones.
pub fn measure() -> Vec<f64> {
    let text = corpus::short_lua_program().text;
    let parse = || time(|| ours::lua::parse(&text).unwrap()).as_secs_f64();
    let first = parse();
    vec![first, median(&[(); 51].map(|()| parse()))]
}

pub fn run() {
    let samples = [(); PROCESSES].map(|()| child::run::<2>(JOB).unwrap());
    let [first, warm] = [0, 1].map(|index| median(&samples.map(|sample| sample[index])));
    let program = corpus::short_lua_program();
    let name = program.path.file_name().unwrap().display();
    header(&["Lua", "First", "Warm", "First against warm"]);
    row(
        &format!("`{name}`, {} lines", program.text.lines().count()),
        [seconds(first), seconds(warm), ratio(first / warm)],
    );
    note(&format!("Medians of {PROCESSES} processes."));
}
