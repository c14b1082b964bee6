//! The built-in example's report, its animations and the planner's first answer, against their aims on two cores.
//!
//! `cargo bench --bench pictures`

use std::error::Error;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

type Outcome<T> = Result<T, Box<dyn Error>>;

const AIM_BYTES: f64 = 10e6;
const AIM_SECONDS: f64 = 10.0;

fn spatfall(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spatfall"));
    command.current_dir(folder).args(line.split(' ')).args(["--quiet", "--threads", "2"]);
    command
}

fn seconds(mut command: Command) -> Outcome<f64> {
    let start = Instant::now();
    if command.status()?.success() {
        Ok(start.elapsed().as_secs_f64())
    } else {
        Err(format!("{command:?} failed").into())
    }
}

/// Asks the planner at `host` as its page does.
fn ask(host: &str, route: &str, body: Option<&Value>) -> Outcome<Value> {
    let (method, body) = body.map_or(("GET", String::new()), |body| ("POST", body.to_string()));
    let (mut stream, mut reply) = (TcpStream::connect(host)?, String::new());
    let head = format!("host: {host}\r\ncontent-type: application/json\r\ncontent-length: {}", body.len());
    write!(stream, "{method} /api/{route} HTTP/1.0\r\n{head}\r\n\r\n{body}")?;
    stream.read_to_string(&mut reply)?;
    Ok(serde_json::from_str(reply.split_once("\r\n\r\n").ok_or("an empty reply")?.1)?)
}

/// Seconds from Run until every plan has its first answer. The rest of the run is then cancelled.
fn first_answer(host: &str, places: &[[f64; 2]]) -> Outcome<f64> {
    let plans = places.iter().map(|at| {
        let (name, shape) = (format!("{at:?}"), json!({ "at": at, "area": "20 acre" }));
        let planting = json!({ "kind": "plant", "name": name, "shape": shape, "material": "limestone", "amount": "200 yd3/acre", "date": "2015-06-01" });
        json!({ "name": name, "actions": [planting] })
    });
    let (start, mut taken) = (Instant::now(), None);
    let mut status = ask(host, "run", Some(&json!({ "plans": Vec::from_iter(plans), "with_own": false })))?;
    while status["state"] == "running" {
        if taken.is_none() && status["first"].as_array().is_some_and(|first| first.len() == places.len()) {
            taken = Some(start.elapsed().as_secs_f64());
            ask(host, "cancel", Some(&json!({})))?;
        }
        std::thread::sleep(Duration::from_millis(50));
        status = ask(host, "status", None)?;
    }
    taken.ok_or_else(|| format!("no first answer: {status}").into())
}

fn planner(folder: &Path) -> Outcome<[f64; 2]> {
    let mut server = spatfall(folder, "serve apalachicola --port 0 --json").stdout(Stdio::piped()).spawn()?;
    let lines = BufReader::new(server.stdout.take().ok_or("no output")?).lines().map_while(Result::ok);
    let times = lines
        .filter_map(|line| Some(line.split_once("http://")?.1.split_once('/')?.0.to_owned()))
        .next()
        .ok_or_else(|| "the planner did not start".into())
        .and_then(|host| {
            let places = [[-84.88, 29.715], [-85.05, 29.675]];
            Ok([first_answer(&host, &places[..1])?, first_answer(&host, &places)?])
        });
    server.kill()?;
    server.wait()?;
    times
}

fn main() -> Outcome<()> {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();
    let run = seconds(spatfall(folder, "run apalachicola --no-report --out bay"))?;
    for subject in ["plans", "bay", "reef"] {
        for format in ["gif", "apng", "mp4", "png"] {
            let taken =
                seconds(spatfall(folder, &format!("render bay --animation {subject} --format {format}")))?;
            println!(
                "{subject} as {format}, with the report: {taken:.1} s, {:.2} of the aim",
                taken / AIM_SECONDS
            );
        }
    }
    let bytes = folder.join("bay/report.html").metadata()?.len() as f64;
    println!("the report: {:.1} MB, {:.2} of the aim", bytes / 1e6, bytes / AIM_BYTES);
    let [first, second] = planner(folder)?;
    println!("the first plan's first answer, with the baseline: {first:.1} s");
    println!(
        "the second's: {second:.1} s, {:.2} of the aim, and {:.2} of the example's run",
        second / AIM_SECONDS,
        second / run
    );
    Ok(())
}
