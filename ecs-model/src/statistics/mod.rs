//! Counting the entities: each day for the processes and the books, and each month for the results.

pub mod calendar;
pub mod census;
pub mod exchange;
pub mod fitness;
pub mod links;
pub mod report;
pub mod scene;
pub mod services;
pub mod tallies;
pub mod water;
