//! The oysters that lie in the window, followed from scene to scene.
//!
//! Their number, sizes and sickness are the model's. Their places are drawn by lot. Where an entity stands for many
//! oysters, each keeps its place by its rank in size.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::results::CloseUp;

/// Smaller dead leave no box to speak of.
const LEAST_BOX_MM: f32 = 20.0;
/// A smaller oyster is not taken for one that was landed.
const LEAST_LANDED_MM: f32 = 50.0;
/// An oyster may seem to shrink, or to grow, by this much between scenes.
const GROWTH_MM: [f32; 2] = [2.0, 30.0];

/// A number from 0 to 1 that a shell keeps for life.
pub fn lot(shell: u32, which: u32) -> f32 {
    let mut hasher = DefaultHasher::new();
    (shell, which).hash(&mut hasher);
    (hasher.finish() >> 40) as f32 / (1 << 24) as f32
}

/// A live oyster or a box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shell {
    pub identity: u32,
    /// In the scene before, and in this one.
    pub heights_mm: [f32; 2],
    pub is_sick: bool,
}

#[derive(Clone, Default)]
pub struct Quadrat {
    /// The largest first.
    pub live: Vec<Shell>,
    /// The oldest first.
    pub boxes: Vec<Shell>,
    /// Since the scene before.
    pub landed: Vec<Shell>,
    pub crumbled: Vec<Shell>,
    /// The part of an oyster that has been landed, and not yet shown to be.
    owed: f64,
    named: u32,
}

impl Quadrat {
    fn name(&mut self) -> u32 {
        self.named += 1;
        self.named
    }

    /// Moves on to the next scene.
    pub fn follow(&mut self, view: &CloseUp, are_single: bool) {
        let mut entities = view.oysters.clone();
        entities.sort_by(|a, b| b.1[1].total_cmp(&a.1[1]));
        let before = std::mem::take(&mut self.live);
        let mut gone =
            if are_single { self.by_identity(&entities, before) } else { self.by_rank(&entities, before) };
        gone.sort_by(|a, b| b.heights_mm[1].total_cmp(&a.heights_mm[1]).then(a.identity.cmp(&b.identity)));
        gone.iter_mut().for_each(|shell| shell.heights_mm[0] = shell.heights_mm[1]);

        self.owed = if view.harvested > 0.0 { self.owed + view.harvested } else { 0.0 };
        let landed = gone
            .iter()
            .take_while(|shell| shell.heights_mm[1] >= LEAST_LANDED_MM)
            .count()
            .min(self.owed.ceil() as usize);
        self.landed = gone.drain(..landed).collect();
        self.owed = (self.owed - landed as f64).max(0.0);
        self.boxes.extend(gone.into_iter().filter(|shell| shell.heights_mm[1] >= LEAST_BOX_MM));
        let wanted = view.boxes.round() as usize;
        self.crumbled = self.boxes.drain(..self.boxes.len().saturating_sub(wanted)).collect();
        while self.boxes.len() < wanted {
            let identity = !self.name();
            self.boxes.push(Shell {
                identity,
                heights_mm: [25.0 + 30.0 * lot(identity, 9); 2],
                is_sick: false,
            });
        }
    }

    /// Each entity is one oyster. Returns those that are gone.
    fn by_identity(&mut self, entities: &[(u32, [f32; 3])], before: Vec<Shell>) -> Vec<Shell> {
        let mut before: HashMap<u32, Shell> =
            before.into_iter().map(|shell| (shell.identity, shell)).collect();
        for &(identity, [_, height_mm, infected]) in entities {
            let was_mm = before.remove(&identity).map_or(0.0, |shell| shell.heights_mm[1]);
            self.live.push(Shell { identity, heights_mm: [was_mm, height_mm], is_sick: infected > 0.5 });
        }
        before.into_values().collect()
    }

    /// Takes an even sample of the entities, and pairs each with the largest oyster that could have grown into it.
    fn by_rank(&mut self, entities: &[(u32, [f32; 3])], before: Vec<Shell>) -> Vec<Shell> {
        let (mut before, mut gone, mut due) = (before.into_iter().peekable(), Vec::new(), 0.5);
        for &(_, [count, height_mm, infected]) in entities {
            due += count;
            while due >= 1.0 {
                due -= 1.0;
                gone.extend(std::iter::from_fn(|| {
                    before.next_if(|shell| shell.heights_mm[1] > height_mm + GROWTH_MM[0])
                }));
                let same = before.next_if(|shell| shell.heights_mm[1] > height_mm - GROWTH_MM[1]);
                let (identity, was_mm) =
                    same.map_or_else(|| (self.name(), 0.0), |shell| (shell.identity, shell.heights_mm[1]));
                self.live.push(Shell {
                    identity,
                    heights_mm: [was_mm, height_mm],
                    is_sick: lot(identity, 0) < infected,
                });
            }
        }
        gone.into_iter().chain(before).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn oysters_keep_their_places_as_they_grow_and_the_lost_are_landed_or_become_boxes() {
        let view = |groups: &[[f32; 2]], boxes, harvested| {
            let oysters = groups.iter().map(|&[count, height_mm]| (0, [count, height_mm, 0.0])).collect();
            CloseUp { area: 0, oysters, boxes, cultch_kg: [0.0; 2], harvested }
        };
        let mut quadrat = Quadrat::default();
        quadrat.follow(&view(&[[3.2, 40.0], [2.0, 90.0]], 0.0, 0.0), false);
        let first = quadrat.live.clone();
        quadrat.follow(&view(&[[2.0, 45.0], [4.0, 3.0]], 1.0, 2.0), false);
        let identities = |shells: &[Shell]| Vec::from_iter(shells.iter().map(|shell| shell.identity));
        assert_eq!(identities(&quadrat.landed), identities(&first[..2]));
        assert_eq!(identities(&quadrat.live[..2]), identities(&first[2..4]));
        assert_eq!(identities(&quadrat.boxes), identities(&first[4..]));
        assert_eq!(
            Vec::from_iter(quadrat.live.iter().map(|shell| shell.heights_mm))[1..3],
            [[40.0, 45.0], [0.0, 3.0]]
        );
    }
}
