//! Many requests, answered on several threads and printed in order.
//!
//! Each worker takes the next line, answers it, and prints whatever is due. There is no queue of input, and the
//! replies that wait for a slow one are bounded, so memory does not grow with the length of the batch.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use antiderive::{Integrator, Lines, MAX_INPUT_BYTES, Status};
use serde_json::Value;

use crate::args::Settings;
use crate::console::{self, Exit};
use crate::reply::{Answer, Reply};
use crate::request;

/// How many replies may wait for an earlier one.
const MAX_WAITING: usize = 2048;

struct Request {
    /// Its place among the requests, from 0.
    index: usize,
    line_number: usize,
    text: String,
}

struct Input {
    lines: Lines<BufReader<Box<dyn Read + Send>>>,
    line_number: usize,
    requests: usize,
    has_ended: bool,
    error: Option<io::Error>,
}

impl Input {
    fn next(&mut self) -> Option<Request> {
        while !self.has_ended {
            self.line_number += 1;
            match self.lines.next() {
                Some(Ok(text)) if is_comment(&text) => {}
                Some(Ok(text)) => {
                    self.requests += 1;
                    return Some(Request { index: self.requests - 1, line_number: self.line_number, text });
                }
                end => (self.has_ended, self.error) = (true, end.and_then(Result::err)),
            }
        }
        None
    }
}

fn is_comment(line: &str) -> bool {
    let text = line.trim();
    let is_bracketed = text.starts_with("(*") && text.find("*)") == Some(text.len() - 2);
    text.is_empty() && line.len() <= MAX_INPUT_BYTES
        || text.starts_with(['#', ';'])
        || text.starts_with("//")
        || text.starts_with("```")
        || is_bracketed
}

struct Printed {
    output: String,
    remarks: Vec<String>,
    exit: Exit,
}

#[derive(Default)]
struct Output {
    due: usize,
    waiting: BTreeMap<usize, Printed>,
    worst: Option<Exit>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Answers every request of the file or of standard input, and returns the worst status if there was any request.
pub fn run(
    file: Option<&Path>,
    jobs: usize,
    integrator: &Integrator,
    settings: &Settings,
) -> Result<Option<Exit>, String> {
    if settings.dot.is_some() {
        return Err("--dot takes one integrand, on the command line".into());
    }
    let file = file.filter(|path| path.as_os_str() != "-");
    let unreadable = |error| format!("cannot read {}: {error}", file.unwrap_or(Path::new("standard input")).display());
    let source: Box<dyn Read + Send> = match file {
        Some(path) => Box::new(File::open(path).map_err(unreadable)?),
        None => Box::new(io::stdin()),
    };
    let lines = Lines::new(BufReader::new(source));
    let input = Mutex::new(Input { lines, line_number: 0, requests: 0, has_ended: false, error: None });
    let (output, room) = (Mutex::new(Output::default()), Condvar::new());
    let next = || lock(&input).next();
    let work = || {
        reserve_heap();
        while let Some(request) = next() {
            let printed = answer(&request, integrator, settings);
            let mut output = lock(&output);
            output.waiting.insert(request.index, printed);
            if output.print_due() >= MAX_WAITING {
                room.notify_all();
            }
            drop(room.wait_while(output, |output| output.waiting.len() >= MAX_WAITING));
        }
    };
    std::thread::scope(|scope| {
        // If the system grants fewer threads, those do all the work.
        let start =
            |_: &usize| std::thread::Builder::new().stack_size(crate::STACK_BYTES).spawn_scoped(scope, work).is_ok();
        (1..jobs).take_while(start).for_each(drop);
        work();
    });
    let error = lock(&input).error.take();
    error.map_or_else(|| Ok(lock(&output).worst), |error| Err(unreadable(error)))
}

/// glibc grows the heap of a thread a page at a time, and gives it back after each request. Once a large block has
/// been freed it keeps twice as much, so the second block stays with the thread. Neither is ever written to.
fn reserve_heap() {
    for bytes in [8 << 20, 4 << 20] {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(bytes)));
    }
}

impl Output {
    /// Prints the replies whose turn it is, and returns how many were waiting before.
    fn print_due(&mut self) -> usize {
        let before = self.waiting.len();
        while let Some(printed) = self.waiting.remove(&self.due) {
            console::print(&printed.output);
            printed.remarks.iter().for_each(|remark| console::remark(remark));
            self.worst = self.worst.max(Some(printed.exit));
            self.due += 1;
        }
        before
    }
}

fn answer(request: &Request, integrator: &Integrator, settings: &Settings) -> Printed {
    let text = request.text.trim();
    // A LaTeX integrand may begin with a brace too, but holds no quotation mark.
    let is_json = text.starts_with('{') && text.contains('"') || text == "{}";
    let (id, reply) = if request.text.len() > MAX_INPUT_BYTES {
        let message = format!("the line is longer than the limit of {MAX_INPUT_BYTES} bytes");
        (salvage_id(text), Reply::refusal(message))
    } else if is_json {
        answer_json(text.trim_end_matches(','), integrator, settings)
    } else if text == "[" || text.starts_with('[') && text.contains('"') {
        (None, Reply::refusal("expected one JSON object a line, not an array".into()))
    } else {
        let integrand = text.split_once(" #").map_or(text, |(integrand, _)| integrand);
        (None, Reply::to(integrand, &settings.given(), integrator))
    };
    let (output, remarks) = match &reply.result {
        _ if settings.json || is_json => (reply.json(id.or(Some(request.index.into())), settings), Vec::new()),
        Err(fault) => (format!("error: {}\n", fault.line()), vec![format!("error: {}", fault.render(text))]),
        Ok((problem, answer)) => {
            let lines =
                Some(answer.lines(settings.style(problem))).filter(|lines| !lines.is_empty() && has_answer(answer));
            (
                lines.unwrap_or_else(|| format!("{}\n", answer.status().as_str())),
                answer.remarks(problem, settings.style(problem)),
            )
        }
    };
    let remarks = remarks.iter().map(|remark| format!("line {}: {remark}", request.line_number)).collect();
    Printed { output, remarks, exit: reply.exit() }
}

/// Whether the search came to its end, so that what it found is the reply.
fn has_answer(answer: &Answer) -> bool {
    !matches!(answer.status(), Status::Timeout | Status::Cancelled)
}

fn answer_json(text: &str, integrator: &Integrator, settings: &Settings) -> (Option<Value>, Reply) {
    let request: Value = match serde_json::from_str(text) {
        Ok(request) => request,
        Err(error) => return (salvage_id(text), Reply::refusal(format!("the request is not valid JSON: {error}"))),
    };
    let reply = match request::from_json(&request, integrator, settings) {
        Ok((text, given, integrator)) => Reply::to(text, &given, &integrator),
        Err(message) => Reply::refusal(message),
    };
    (request.get("id").cloned(), reply)
}

/// The id of a request that cannot be read as a whole, so that its sender can still match the reply.
fn salvage_id(text: &str) -> Option<Value> {
    let value = text.split_once("\"id\"")?.1.trim_start().strip_prefix(':')?;
    serde_json::Deserializer::from_str(value).into_iter().next()?.ok()
}
