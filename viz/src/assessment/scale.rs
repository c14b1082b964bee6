//! Axes and colour classes for figures of any kind, years among them.

use crate::axis::{Axis, round_step};
use crate::colours::{Classes, LARVAE};
use crate::words;

/// Whether a value can be drawn: sums and differences of such values stay finite.
pub fn is_plain(value: &f64) -> bool {
    value.abs() < 1e100
}

/// Four figures, and no comma in what may be a year.
pub fn figure(value: f64) -> String {
    match value.abs() {
        1e4.. | ..1e-4 => words::number(value),
        _ => format!("{value:.3e}").parse().unwrap_or(value).to_string().replace('-', "−"),
    }
}

/// The least and the greatest, parted if they are one; none if there are no values.
pub fn extent(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    let [low, high] = values.fold(None, |so_far: Option<[f64; 2]>, value| {
        Some(so_far.map_or([value; 2], |[low, high]| [low.min(value), high.max(value)]))
    })?;
    let room = if low.abs() > 1e-30 { 0.05 * low.abs() } else { 1.0 };
    Some(if high - low > 1e-9 * room { [low, high] } else { [low - room, high + room] })
}

/// Round values from one at or below `low` to one at or above `high`, in at most about `steps` steps.
fn rounds([low, high]: [f64; 2], steps: f64) -> Vec<f64> {
    let step = round_step((high - low) / steps);
    let (first, last) = ((low / step + 1e-9).floor(), (high / step - 1e-9).ceil());
    let tidy = |value: f64| format!("{value:.12e}").parse().unwrap_or(value) + 0.0;
    (0..=(last - first) as u8).map(|at| tidy((first + f64::from(at)) * step)).collect()
}

/// Labels that differ, however close the values lie.
pub fn labels(values: &[f64]) -> Vec<String> {
    let short: Vec<String> = values.iter().map(|value| figure(*value)).collect();
    match short.windows(2).any(|pair| pair[0] == pair[1]) {
        true => values.iter().map(f64::to_string).collect(),
        false => short,
    }
}

/// An axis that runs exactly over an extent.
pub fn axis([low, high]: [f64; 2], steps: f64) -> Axis {
    let slack = 1e-9 * (high - low);
    let mut ticks = rounds([low, high], steps);
    ticks.retain(|tick| (low - slack..=high + slack).contains(tick));
    Axis { range: low..high, ticks: ticks.iter().copied().zip(labels(&ticks)).collect() }
}

/// An axis that runs on to a tick at each end, unless that is far.
pub fn roomy_axis([low, high]: [f64; 2]) -> Axis {
    let ticks = rounds([low, high], 6.0);
    let near = 0.1 * (high - low);
    let from = ticks.first().copied().filter(|tick| low - tick <= near).unwrap_or(low - 0.4 * near);
    let to = ticks.last().copied().filter(|tick| tick - high <= near).unwrap_or(high + 0.4 * near);
    axis([from, to], 6.5)
}

/// An axis over powers of ten, with its ticks at round values of what they come to.
pub fn powers_axis([low, high]: [f64; 2]) -> Axis {
    let room = 0.04 * (high - low);
    let (low, high) = ((low - room).max(-300.0), (high + room).min(300.0));
    let decades =
        (low.floor() as i32..=high.ceil() as i32).step_by(((high - low) / 6.0).ceil().max(1.0) as usize);
    let values: Vec<f64> = match high - low {
        ..0.8 => rounds([low, high].map(|power| 10_f64.powf(power)), 5.0),
        ..2.2 => decades.flat_map(|power| [1.0, 2.0, 5.0].map(|lead| lead * 10_f64.powi(power))).collect(),
        _ => decades.map(|power| 10_f64.powi(power)).collect(),
    };
    let ticks = values.into_iter().map(|value| (value.log10(), figure(value)));
    Axis { range: low..high, ticks: ticks.filter(|(power, _)| (low..=high).contains(power)).collect() }
}

/// An axis with a tick for each name, at 0, 1, 2 and so on; or as it was, if there are none.
pub fn named(axis: Axis, names: &[String]) -> Axis {
    let short = |name: &String| match name.chars().count() {
        ..=26 => name.clone(),
        count => String::from_iter(['…'].into_iter().chain(name.chars().skip(count - 25))),
    };
    match names.len() {
        0 => axis,
        count => Axis {
            range: -0.5..count as f64 - 0.5,
            ticks: (0..).map(f64::from).zip(names.iter().map(short)).collect(),
        },
    }
}

/// The colours of a heat map, and the edges of their classes.
pub fn classes(extent: [f64; 2]) -> (Classes, Vec<f64>) {
    let edges = rounds(extent, 9.0);
    let ramp = [&LARVAE[1..], &[crate::colours::PLACE]].concat();
    (Classes::new(edges[..edges.len() - 1].to_vec(), &ramp), edges)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn years_and_close_values_get_labels_of_their_own() {
        let shown = |extent| axis(extent, 3.0).ticks.into_iter().map(|(_, label)| label).collect::<Vec<_>>();
        assert_eq!(shown([1999.0, 2011.0]), ["2000", "2005", "2010"]);
        assert_eq!(shown([1.00001, 1.00004]), ["1.00001", "1.00002", "1.00003", "1.00004"]);
    }
}
