//! The figures behind a chart.

use super::record::{Chart, Marks};
use crate::Error;
use crate::page::Download;

/// A row for each mark of the chart with this number. Powers of ten are written as what they come to.
pub fn of(chart: &Chart, number: usize) -> Result<Download, Error> {
    let plain = |axis: usize, value: Option<f64>| {
        value.map_or(f64::NAN, |value| if chart.powers_of_ten[axis] { 10_f64.powf(value) } else { value })
    };
    let mut rows = Vec::new();
    for layer in &chart.layers {
        let mut add = |[x, y]: [Option<f64>; 2], rest: [f64; 3]| {
            let name =
                |axis: usize, value: Option<f64>| chart.names[axis].get(value?.round() as usize).cloned();
            let names = Vec::from_iter([name(0, x), name(1, y)].into_iter().flatten()).join(", ");
            rows.push((vec![layer.name.clone(), names], [&[plain(0, x), plain(1, y)][..], &rest].concat()));
        };
        match &layer.marks {
            Marks::Line { points } | Marks::Points { points } => {
                points.iter().filter(|[x, _]| x.is_some()).for_each(|&point| add(point, [f64::NAN; 3]));
            }
            Marks::Band { spans } => spans
                .iter()
                .for_each(|&[x, low, high]| add([x, None], [plain(1, low), plain(1, high), f64::NAN])),
            Marks::Level { y } => add([None, *y], [f64::NAN; 3]),
            Marks::Heat { x, y, values } => {
                let places = y.iter().flat_map(|&y| x.iter().map(move |&x| [Some(x), Some(y)]));
                places.zip(values).for_each(|(at, value)| {
                    value.iter().for_each(|&value| add(at, [f64::NAN, f64::NAN, value]))
                });
            }
        }
    }
    let [x, y] =
        [(&chart.x_label, "x"), (&chart.y_label, "y")].map(|(label, axis)| format!("{axis}: {label}"));
    Download::new(&format!("chart-{number}"), &["series", "name", &x, &y, "low", "high", "value"], rows)
}
