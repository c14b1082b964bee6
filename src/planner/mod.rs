//! The planner's page, served on loopback. `guard.rs` says who may ask, and `session.rs` does what is asked.
//!
//! The page sends only names, numbers and positions. No path of its own is ever read or written.

mod drawing;
mod guard;
mod job;
mod session;

use std::io;
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::rejection::{BytesRejection, JsonRejection};
use axum::extract::{DefaultBodyLimit, Path, State};
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use serde_json::{Value, json};

use drawing::{Action, Drawing};
pub use session::Session;

/// The most bytes of an upload, and of any other request.
const MOST_BYTES: usize = 10_000_000;
const SCRIPT: &str = concat!(
    include_str!("page/plans.js"),
    include_str!("page/sketch.js"),
    include_str!("page/outcome.js"),
    include_str!("page/planner.js")
);

type Shared = State<Arc<Session>>;

/// Answers the page until `stop` is set.
pub fn serve(listener: TcpListener, session: Session, stop: &Arc<AtomicBool>) -> io::Result<()> {
    let (session, port) = (Arc::new(session), listener.local_addr()?.port());
    let asset = |kind: &'static str, parts: &[&str]| {
        let text = parts.concat();
        get(async move || ([(header::CONTENT_TYPE, kind)], text))
    };
    let routes = Router::new()
        .route("/", asset("text/html; charset=utf-8", &[include_str!("page/planner.html")]))
        .route(
            "/planner.css",
            asset(
                "text/css; charset=utf-8",
                &[spatfall_viz::MAP_CSS, spatfall_viz::CSS, include_str!("page/planner.css")],
            ),
        )
        .route("/planner.js", asset("text/javascript; charset=utf-8", &[spatfall_viz::MAP_JS, SCRIPT]))
        .route(
            "/report",
            get(async |State(session): Shared| session.report().map(Html).ok_or(StatusCode::NOT_FOUND)),
        )
        .route("/api/bay", get(async |State(session): Shared| Json(session.bay.clone())))
        .route("/api/status", get(async |State(session): Shared| Json(session.job.status())))
        .route("/api/cancel", post(async |State(session): Shared| Json(session.job.cancel())))
        .route(
            "/api/price",
            post(async |State(session): Shared, body| {
                with_json(body, move |action: Action| session.price(&action)).await
            }),
        )
        .route(
            "/api/run",
            post(async |State(session): Shared, body| {
                with_json(body, move |drawing: Drawing| session.run(drawing)).await
            }),
        )
        .route(
            "/api/save",
            post(async |State(session): Shared, body| {
                with_json(body, move |drawing: Drawing| session.save(&drawing)).await
            }),
        )
        .route("/api/outline/{kind}", post(upload))
        .layer(DefaultBodyLimit::max(MOST_BYTES))
        .layer(middleware::from_fn_with_state(port, guard::admit))
        .with_state(Arc::clone(&session));

    Arc::clone(&session).prepare()?;
    listener.set_nonblocking(true)?;
    let (runtime, stop) =
        (tokio::runtime::Builder::new_current_thread().enable_all().build()?, Arc::clone(stop));
    runtime.block_on(async {
        tokio::spawn(axum::serve(tokio::net::TcpListener::from_std(listener)?, routes).into_future());
        let wait = move || {
            while !stop.load(Ordering::Relaxed) {
                std::thread::sleep(Duration::from_millis(50));
            }
            session.close();
        };
        tokio::task::spawn_blocking(wait).await.map_err(io::Error::other)
    })
}

/// Does slow work off the server's thread. A refusal is an answer like any other, with an `error` for the planner to read.
async fn answer(work: impl FnOnce() -> Result<Value, String> + Send + 'static) -> Response {
    let outcome = tokio::task::spawn_blocking(work).await.unwrap_or_else(|error| Err(error.to_string()));
    Json(outcome.unwrap_or_else(|error| json!({ "error": error }))).into_response()
}

fn rejected(status: StatusCode, why: String) -> Response {
    let too_large = format!(
        "That is over the limit of {} MB. Cut it down to the part that you need.",
        MOST_BYTES / 1_000_000
    );
    (status, Json(json!({ "error": if status == StatusCode::PAYLOAD_TOO_LARGE { too_large } else { why } })))
        .into_response()
}

async fn with_json<T: Send + 'static>(
    body: Result<Json<T>, JsonRejection>,
    work: impl FnOnce(T) -> Result<Value, String> + Send + 'static,
) -> Response {
    match body {
        Ok(Json(asked)) => answer(|| work(asked)).await,
        Err(refusal) => rejected(refusal.status(), refusal.body_text()),
    }
}

async fn upload(Path(kind): Path<String>, body: Result<Bytes, BytesRejection>) -> Response {
    match body {
        Ok(bytes) => answer(move || drawing::outline(&kind, &bytes)).await,
        Err(refusal) => rejected(refusal.status(), refusal.body_text()),
    }
}
