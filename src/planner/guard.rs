//! Only the page itself may ask. Another site's page can reach loopback too, by its address or through a name of its own.

use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

const PAGE_POLICY: &str =
    "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
/// A report has its scripts inside it, and its own policy that lets nothing out.
const REPORT_POLICY: &str = "frame-ancestors 'none'";

pub async fn admit(State(port): State<u16>, request: Request, next: Next) -> Response {
    let (is_own, policy) =
        (is_own(&request, port), if request.uri().path() == "/report" { REPORT_POLICY } else { PAGE_POLICY });
    if !is_own {
        return (
            StatusCode::FORBIDDEN,
            format!("The planner answers only its own page, at http://127.0.0.1:{port}/\n"),
        )
            .into_response();
    }
    let mut response = next.run(request).await;
    let headers = [
        (header::CONTENT_SECURITY_POLICY, policy),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    response.headers_mut().extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}

fn is_own(request: &Request, port: u16) -> bool {
    let text = |name: &str| request.headers().get(name).map(|value| value.to_str().unwrap_or("unreadable"));
    let is_here = |host: &str| {
        let (name, number) = host.rsplit_once(':').unwrap_or((host, "80"));
        ["127.0.0.1", "localhost"].contains(&name) && number.parse() == Ok(port)
    };
    // A link to the page may be followed from anywhere.
    let is_opening = request.method() == Method::GET && request.uri().path() == "/";
    text("host").is_some_and(is_here)
        && text("origin").is_none_or(|origin| origin.strip_prefix("http://") == text("host"))
        && (is_opening || text("sec-fetch-site").is_none_or(|site| ["same-origin", "none"].contains(&site)))
}
