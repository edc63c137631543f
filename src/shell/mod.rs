//! The `radical` command.

mod console;
mod options;

use std::io;
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Instant;

use clap::Parser;

use self::console::Console;
use self::options::Options;
use crate::language::diagnostic::{Cause, Diagnostic};
use crate::language::session::Session;
use crate::language::source::Source;
use crate::runtime::{Result, Stop};

const WRONG_CALL: u8 = 2;

/// Runs the `radical` command with the arguments of this process.
pub fn run() -> ExitCode {
    let options = Options::parse();
    let mut console = Console::new(&options);
    let sources = match sources(&options) {
        Ok(sources) => sources,
        Err(error) => {
            console.report(&Box::<Diagnostic>::from(error));
            return WRONG_CALL.into();
        }
    };
    let mut session = start(&options);
    if !options.interactive {
        session.never_undo();
        console.batch = Some(Instant::now());
    }
    let outcome =
        sources.iter().try_for_each(|source| console.run(&mut session, source, &mut |event| console.show(event)));
    let status = outcome.inspect_err(|error| console.report(error)).map_or_else(|error| exit_status(&error), |()| 0);
    // The system frees the values faster than we could.
    std::mem::forget(session);
    status.into()
}

/// The programs that the command line names.
fn sources(options: &Options) -> Result<Vec<Arc<Source>>> {
    match options.operands.first() {
        _ if !options.code.is_empty() => Ok(options.code.iter().map(|code| Source::new("-e", code)).collect()),
        Some(file) if file != "-" => Ok(vec![Source::from_file(Path::new(file))?]),
        _ => Ok(vec![Source::from_reader("stdin", io::stdin())?]),
    }
}

fn start(options: &Options) -> Session {
    let operands = options.operands.iter().skip(usize::from(options.code.is_empty()));
    let arguments: Vec<String> = operands.map(|operand| operand.to_string_lossy().into()).collect();
    let session = Session::new(options.seed, &arguments);
    let control = session.control().clone();
    // If either is refused, the default serves: Ctrl-C ends the process, and every core is used.
    let _ = ctrlc::set_handler(move || control.stop(Stop::Interrupted));
    if let Some(threads) = options.threads {
        let _ = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
    }
    session
}

fn exit_status(diagnostic: &Diagnostic) -> u8 {
    match diagnostic.cause {
        Cause::ClosedOutput => 0,
        Cause::Stopped(Stop::Interrupted) => 130,
        _ => 1,
    }
}
