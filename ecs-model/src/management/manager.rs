//! The rules as they stand today on each ground, and the books of quotas and landed shell.

use bevy_ecs::prelude::*;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::shell_neutral::{Removed, ShellAccount};
use super::survey::Surveyor;
use super::{Actions, Allocation, Journal};
use crate::bay::Bay;
use crate::fishery::{Fishery, removal::Edges, vessel::Papers};
use crate::setup::{Craft, Fleet, Gear, Plan, Provision, Rule, Season, Target};

/// What the rules allow on one ground on one day.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    pub is_open: bool,
    pub least_mm: f64,
    pub most_mm: f64,
    pub trip_limit: f64,
    pub violators: f64,
    licences: usize,
    gear: Option<Gear>,
    target: Option<Target>,
    /// The rule under which its landed shell is saved, and the share.
    saving: Option<(usize, f64)>,
}

/// How things stand under one rule.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Book {
    is_in_force: bool,
    /// Whether it closes its area today.
    closes: bool,
    /// The first day on which high water no longer closes it.
    reopens: u32,
    /// This year's entry in the journal, and the oysters that are left of it.
    quota: Option<(usize, f64)>,
    shell: Option<ShellAccount>,
}

/// The state of the rules.
#[derive(Resource, Clone, Debug, Serialize, Deserialize)]
pub struct Manager {
    /// For each ground; worked out afresh each day.
    #[serde(skip)]
    pub terms: Vec<Terms>,
    /// For each of the plan's rules.
    pub books: Vec<Book>,
    /// For each ground, the shell saved for it under each rule.
    pub piles_kg: Vec<Vec<(usize, f64)>>,
    /// For each ground, the rules whose areas hold it, and those of them that are quotas.
    rules: Vec<Vec<usize>>,
    quotas: Vec<Vec<usize>>,
    /// For each rule, the later ones for the same area that take its place on their dates.
    successors: Vec<Vec<usize>>,
}

impl Manager {
    pub fn new(plan: &Plan, bay: &Bay) -> Self {
        let all = &plan.rules;
        let those = |wanted: fn(&Rule) -> bool| -> Vec<Vec<usize>> {
            let of = |areas: &[usize]| {
                (0..all.len()).filter(|&at| areas.contains(&all[at].area) && wanted(&all[at])).collect()
            };
            bay.grounds.iter().map(|ground| of(&ground.areas)).collect()
        };
        let successors = all.iter().enumerate().map(|(at, rule)| {
            (at + 1..all.len())
                .filter(|&later| all[later].area == rule.area && all[later].is_like(rule))
                .collect()
        });
        Self {
            terms: Vec::new(),
            books: vec![Book::default(); all.len()],
            piles_kg: vec![Vec::new(); bay.grounds.len()],
            rules: those(|_| true),
            quotas: those(|rule| matches!(rule.provision, Provision::Quota(_))),
            successors: successors.collect(),
        }
    }

    /// The most that a vessel may land from a ground now.
    pub fn allowance(&self, ground: usize, craft: &Craft, papers: Papers) -> f64 {
        let terms = &self.terms[ground];
        let is_allowed = terms.is_open
            && papers.seniority < terms.licences
            && terms.gear.is_none_or(|gear| gear == craft.gear)
            && terms.target.is_none_or(|target| target == craft.target);
        if !is_allowed {
            return 0.0;
        }
        let quotas = self.quotas[ground].iter().filter_map(|&rule| self.books[rule].quota);
        quotas.fold(terms.trip_limit, |most, (_, left)| match craft.target {
            // A quota does not count seed, but a ground whose quota is gone is closed to all.
            Target::Seed if left >= 1.0 => most,
            _ => most.min(left),
        })
    }

    /// The areas that a rule closes as a day begins, whatever the season.
    pub fn closed_areas(&self, rules: &[Rule], date: Date) -> Vec<usize> {
        let closes = |(rule, book): &(&Rule, &Book)| {
            let is_spent = book.quota.is_some_and(|(_, left)| left < 1.0);
            rule.covers(date)
                && (book.closes
                    || is_spent
                    || matches!(rule.provision, Provision::Closed | Provision::Sanctuary(true)))
        };
        rules.iter().zip(&self.books).filter(closes).map(|(rule, _)| rule.area).collect()
    }

    /// Enters a lawful catch.
    pub fn count_against_quotas(&mut self, ground: usize, oysters: f64, journal: &mut Journal) {
        for &rule in &self.quotas[ground] {
            if let Some((entry, left)) = &mut self.books[rule].quota {
                *left -= oysters;
                journal.allocations[*entry].landed += oysters;
            }
        }
    }

    /// Enters the shell of the oysters that were sold from a ground, and what else left it.
    pub fn count_shell(&mut self, ground: usize, shell_kg: f64, removed: Removed) {
        let sack_kg = shell_kg + removed.cultch_kg;
        for &rule in &self.quotas[ground] {
            if let Some(account) = &mut self.books[rule].shell {
                account.removed.oysters += removed.oysters;
                account.removed.cultch_kg += removed.cultch_kg;
                account.removed.seed_kg += removed.seed_kg;
            }
        }
        let Some((rule, share)) = self.terms[ground].saving else { return };
        match self.piles_kg[ground].iter_mut().find(|(saver, _)| *saver == rule) {
            Some((_, kg)) => *kg += share * sack_kg,
            None => self.piles_kg[ground].push((rule, share * sack_kg)),
        }
    }

    /// A ground's terms, but for the closures that depend on the survey, the river or a rotation.
    fn standing_terms(&self, ground: usize, fleet: &Fleet, rules: &[Rule], date: Date) -> Terms {
        let mut terms = Terms {
            is_open: true,
            least_mm: fleet.size_limit_mm,
            most_mm: f64::INFINITY,
            trip_limit: fleet.trip_limit,
            violators: 0.0,
            licences: usize::MAX,
            gear: None,
            target: None,
            saving: None,
        };
        let mut seasons = &fleet.seasons;
        for &at in self.rules[ground].iter().filter(|&&at| rules[at].covers(date)) {
            match rules[at].provision {
                Provision::Sanctuary(is_one) => terms.is_open = !is_one,
                Provision::Season(ref own) => seasons = own,
                Provision::SizeLimit(mm) => terms.least_mm = mm,
                Provision::MaxSize(mm) => terms.most_mm = mm,
                Provision::TripLimit(oysters) => terms.trip_limit = oysters,
                Provision::Licences(licences) => terms.licences = licences,
                Provision::Gear(gear) => terms.gear = Some(gear),
                Provision::Fishing(target) => terms.target = Some(target),
                Provision::Violators(share) => terms.violators = share,
                Provision::ShellReturned { share, .. } => terms.saving = Some((at, share)),
                _ => {}
            }
        }
        terms.is_open &= Season::any_holds(seasons, date);
        terms
    }
}

/// Whole months from one date to a later one.
fn months_between(from: Date, to: Date) -> i32 {
    12 * i32::from(to.year() - from.year()) + i32::from(to.month() - from.month())
        - i32::from(to.day() < from.day())
}

/// Surveys where that is due, sets quotas, and works out each ground's terms.
pub fn regulate(
    (fishery, actions): (Option<Res<Fishery>>, Res<Actions>),
    mut surveyor: Surveyor,
    (mut manager, mut journal): (ResMut<Manager>, ResMut<Journal>),
) {
    let Some(Fishery(fleet)) = fishery.as_deref() else { return };
    let (manager, rules) = (&mut *manager, &actions.0.rules);
    let (date, day) = (surveyor.today.date, surveyor.today.number);
    manager.terms =
        (0..manager.rules.len()).map(|ground| manager.standing_terms(ground, fleet, rules, date)).collect();

    for (at, (rule, book)) in rules.iter().zip(&mut manager.books).enumerate() {
        if !rule.covers(date) || manager.successors[at].iter().any(|&later| rules[later].covers(date)) {
            *book = Book::default();
            continue;
        }
        let is_new = !std::mem::replace(&mut book.is_in_force, true);
        let is_survey_day = is_new || (date.month(), date.day()) == surveyor.design.0.day;
        let survey = |surveyor: &mut Surveyor| {
            let of_ground: Vec<Edges> =
                manager.terms.iter().map(|terms| Edges::new(&surveyor.species, terms)).collect();
            let edges: Vec<Edges> = surveyor.bay.ground_of.iter().map(|&ground| of_ground[ground]).collect();
            let is_legal = |patch: usize, peak_g| edges[patch].is_legal(peak_g);
            (surveyor.survey(rule.area, &is_legal), surveyor.count(rule.area, &is_legal).legal)
        };
        match rule.provision {
            Provision::Closed => book.closes = true,
            Provision::Rotation { turn, turns, months } => {
                book.closes = months_between(rule.from, date) / months % turns != turn
            }
            Provision::CloseAbove { m3_s, days } => {
                if f64::from(surveyor.today.discharge_m3_s) > m3_s {
                    book.reopens = day + 1 + days;
                }
                book.closes = day < book.reopens;
            }
            Provision::CloseBelow(least_per_m2) if is_survey_day => {
                let (found, _) = survey(&mut surveyor);
                book.closes = found.per_m2(found.legal) < least_per_m2;
            }
            Provision::Quota(control) if is_survey_day => {
                let (found, actual) = survey(&mut surveyor);
                let quota = control
                    .quota(&found, (&surveyor.species, fleet, &surveyor.today), &mut book.shell)
                    .floor();
                book.quota = Some((journal.allocations.len(), quota));
                journal.allocations.push(Allocation {
                    date,
                    area: rule.area,
                    surveyed: found.legal,
                    actual,
                    quota,
                    landed: 0.0,
                });
            }
            _ => {}
        }
    }
    for (terms, rules) in manager.terms.iter_mut().zip(&manager.rules) {
        terms.is_open &= !rules.iter().any(|&rule| manager.books[rule].closes);
    }
}
