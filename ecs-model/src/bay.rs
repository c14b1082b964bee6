//! Where the patches lie: what every plan and replicate has in common.

use std::collections::{BTreeMap, BTreeSet};

use bevy_ecs::prelude::*;
use glam::Vec2;
use spatfall_larval_transport::Neighbourhoods;
use spatfall_spatial_grid::Grid;

use crate::fishery::grounds::{Ground, grounds};
use crate::setup::Setup;

/// The patch on which a group of boxes or a patch of cultch lies.
#[derive(Component, Clone, Copy, Debug)]
pub struct Site(pub usize);

/// The patches, and the areas and stretches of water that group them.
#[derive(Resource, Clone, Debug)]
pub struct Bay {
    /// The area of each patch.
    pub area_m2: Vec<f64>,
    /// For each patch, [`Patch::home`](crate::Patch::home).
    pub home: Vec<usize>,
    /// The neighbourhoods that hold a patch.
    pub reaches: Vec<Reach>,
    /// The patches of each named area.
    pub areas: Vec<Vec<usize>>,
    /// What vessels choose among.
    pub grounds: Vec<Ground>,
    /// The ground of each patch.
    pub ground_of: Vec<usize>,
    /// The area of each ground and of those before it. The test plots' grounds come last, and are left out.
    pub running_m2: Vec<f64>,
}

/// A neighbourhood that holds reef: larvae are released from it, and settle out of it.
#[derive(Clone, Debug)]
pub struct Reach {
    pub neighbourhood: usize,
    pub volume_m3: f64,
    /// The middle of its patches, in local metres.
    pub centre: Vec2,
    pub patches: Vec<usize>,
    /// The homes of those patches, in order.
    pub homes: Vec<usize>,
    /// Whether it holds more than test plots.
    pub has_reef: bool,
}

impl Bay {
    pub fn new(setup: &Setup, grid: &Grid, neighbourhoods: &Neighbourhoods) -> Self {
        let mut groups = BTreeMap::<usize, Vec<usize>>::new();
        for (index, patch) in setup.patches.iter().enumerate() {
            groups.entry(neighbourhoods.of(patch.cell)).or_default().push(index);
        }
        let mut reaches = Vec::new();
        for (neighbourhood, patches) in groups {
            let volume_m3 = neighbourhoods.volumes_m3()[neighbourhood];
            let homes: BTreeSet<usize> = patches.iter().map(|&patch| setup.patches[patch].home).collect();
            let centres = patches.iter().map(|&patch| grid.centre(setup.patches[patch].cell));
            let centre = centres.sum::<Vec2>() / patches.len() as f32;
            reaches.push(Reach {
                neighbourhood,
                volume_m3,
                centre,
                has_reef: patches[0] < setup.first_plot(),
                patches,
                homes: homes.into_iter().collect(),
            });
        }
        let grounds = grounds(setup, &reaches);
        let (mut ground_of, mut running_m2) = (vec![0; setup.patches.len()], Vec::new());
        for (index, ground) in grounds.iter().enumerate() {
            ground.patches.iter().for_each(|&patch| ground_of[patch] = index);
            running_m2.push(running_m2.last().unwrap_or(&0.0) + ground.area_m2);
        }
        running_m2.truncate(grounds.len() - setup.plots.len());
        Self {
            grounds,
            ground_of,
            running_m2,
            area_m2: setup.patches.iter().map(|patch| patch.area_m2).collect(),
            home: setup.patches.iter().map(|patch| patch.home).collect(),
            reaches,
            areas: setup.areas.iter().map(|area| area.patches.clone()).collect(),
        }
    }

    /// The reef and planted bottom in a named area.
    pub fn m2_of(&self, area: usize) -> f64 {
        self.areas[area].iter().map(|&patch| self.area_m2[patch]).sum()
    }

    pub fn patches(&self) -> usize {
        self.area_m2.len()
    }
}
