//! The cycles of a graph.

use alloc::vec;
use alloc::vec::Vec;

/// The strongly connected component of each node, by Tarjan's method without recursion.
///
/// No edge leads to a component with a higher number.
pub fn components(node_count: usize, edges: &[(u32, u32)]) -> Vec<u32> {
    const NONE: u32 = u32::MAX;
    let edges = Edges::new(node_count, edges);
    let (mut component, mut lowest) = (vec![NONE; node_count], vec![NONE; node_count]);
    let (mut open, mut path) = (Vec::new(), Vec::new());
    let mut component_count = 0;
    for root in 0..node_count as u32 {
        let mut entering = (lowest[root as usize] == NONE).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                lowest[node as usize] = open.len() as u32;
                path.push((node, open.len(), edges.from(node)));
                open.push(node);
            }
            let Some((node, index, unseen)) = path.last_mut() else { break };
            let node = *node as usize;
            match unseen.first().map(|&next| next as usize) {
                Some(next) if lowest[next] == NONE => entering = Some(next as u32),
                Some(next) => {
                    if component[next] == NONE {
                        lowest[node] = lowest[node].min(lowest[next]);
                    }
                    *unseen = &unseen[1..];
                }
                None => {
                    if lowest[node] as usize == *index {
                        open.drain(*index..)
                            .for_each(|it| component[it as usize] = component_count);
                        component_count += 1;
                    }
                    path.pop();
                }
            }
        }
    }
    component
}

/// A graph's edges, grouped by where they start.
pub struct Edges {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Edges {
    pub fn new(node_count: usize, edges: &[(u32, u32)]) -> Self {
        let mut starts = vec![0; node_count + 1];
        edges.iter().for_each(|&(from, _)| starts[from as usize] += 1);
        (1..=node_count).for_each(|node| starts[node] += starts[node - 1]);
        let mut targets = vec![0; edges.len()];
        for &(from, to) in edges {
            starts[from as usize] -= 1;
            targets[starts[from as usize] as usize] = to;
        }
        Self { starts, targets }
    }

    pub fn from(&self, node: u32) -> &[u32] {
        &self.targets[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn components_come_after_all_that_they_reach() {
        let edges = [(0, 1), (1, 2), (2, 1), (2, 3), (4, 0), (0, 4)];
        assert_eq!(super::components(6, &edges), [2, 1, 1, 0, 2, 3]);
    }
}
