//! `spatfall serve`: the planner's page.

use std::io::ErrorKind;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::signals::Signals;
use super::{Chosen, Console, Failure, folders};
use crate::planner::{self, Session};

const USUAL_PORT: u16 = 8470;

#[derive(Args)]
pub struct Serve {
    #[command(flatten)]
    chosen: Chosen,
    /// The port to listen on, or 0 for any that is free [default: 8470 if it is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// The folder for the page's runs and saved plans [default: a new one under results/]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Serve {
    pub fn execute(&self, console: Console) -> Result<(), Failure> {
        let scenario = self.chosen.load()?;
        console.assumed(&scenario);
        let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener = match (self.port, bind(self.port.unwrap_or(USUAL_PORT))) {
            (None, Err(error)) if error.kind() == ErrorKind::AddrInUse => bind(0),
            (_, bound) => bound,
        };
        let unheard = |error| {
            Failure::other(
                format!("cannot listen on this machine: {error}"),
                "give another `--port`, or 0 for any",
            )
        };
        let listener = listener.map_err(unheard)?;
        let url = format!("http://{}/", listener.local_addr().map_err(unheard)?);

        let stem = format!("{}-planner", folders::stem(&self.chosen.scenario));
        let folder = self.out.clone().map_or_else(|| folders::create_new(&stem), Ok)?;
        let served = Signals::catch(console).and_then(|signals| {
            let session = Session::open(scenario, &folder).map_err(|message| Failure::other(message, ""))?;
            let text = format!(
                "The planner is at {url}\nIts runs and saved plans go to {}. Ctrl-C stops it.",
                folder.display()
            );
            console.answer(&text, &json!({ "url": url, "out": folder.to_string_lossy() }))?;
            planner::serve(listener, session, &signals.stop).map_err(unheard)
        });
        folders::give_back(&folder, self.out.is_none());
        served
    }
}
