//! How a graph of states nests as Rust's blocks and loops, which have no `goto`.
//!
//! A state's code lies inside that of its immediate dominator. An edge back is a `continue`, and
//! an edge to a state that several others lead to is a `break` out of a block that ends just before
//! it. A state that cannot be placed so, or only too deep, is a *root*: an arm of an outer loop over
//! a state variable.

/// The deepest nesting of states in states.
const MAX_DEPTH: usize = 24;

pub(super) struct Shape {
    /// The start comes first.
    pub roots: Vec<usize>,
    pub is_root: Vec<bool>,
    /// Whether an edge leads back to it.
    pub is_loop: Vec<bool>,
    /// For each state, how many edges lead forward to it.
    pub entries: Vec<usize>,
    /// For each state, those that follow its code and are entered by `break`, in order.
    pub joins: Vec<Vec<usize>>,
    /// Each state's place in reverse postorder.
    ranks: Vec<usize>,
}

/// The dominator tree of each root, over the edges that lead to no root.
struct Dominators {
    order: Vec<usize>,
    ranks: Vec<usize>,
    parents: Vec<Option<usize>>,
    entries: Vec<usize>,
}

impl Shape {
    /// `successors` lists each state that a state leads to, once.
    pub fn of(successors: &[Vec<usize>]) -> Self {
        let mut is_root = vec![false; successors.len()];
        is_root[0] = true;
        loop {
            let dominators = Dominators::of(successors, &is_root);
            let misfits = dominators.misfits(successors, &is_root);
            if misfits.is_empty() {
                return Self::new(successors, is_root, dominators);
            }
            misfits.into_iter().for_each(|state| is_root[state] = true);
        }
    }

    fn new(successors: &[Vec<usize>], is_root: Vec<bool>, dominators: Dominators) -> Self {
        let Dominators { order, ranks, parents, entries } = dominators;
        let (mut is_loop, mut joins) = (vec![false; ranks.len()], vec![Vec::new(); ranks.len()]);
        for &state in &order {
            for &next in successors[state].iter().filter(|&&next| !is_root[next]) {
                is_loop[next] |= ranks[next] <= ranks[state];
            }
            if let Some(parent) = parents[state].filter(|_| entries[state] > 1) {
                joins[parent].push(state);
            }
        }
        let roots = (0..ranks.len()).filter(|&state| is_root[state]).collect();
        Self { roots, is_root, is_loop, entries, joins, ranks }
    }

    pub fn leads_back(&self, from: usize, to: usize) -> bool {
        self.ranks[to] <= self.ranks[from]
    }
}

impl Dominators {
    /// One pass over the forward edges is enough where each edge back goes to a dominator, and
    /// [`Self::misfits`] finds those that do not.
    fn of(successors: &[Vec<usize>], is_root: &[bool]) -> Self {
        let order = reverse_postorder(successors, is_root);
        let mut ranks = vec![0; successors.len()];
        order.iter().enumerate().for_each(|(rank, &state)| ranks[state] = rank);
        let (parents, entries) = (vec![None; ranks.len()], vec![0; ranks.len()]);
        let mut tree = Self { order, ranks, parents, entries };
        for (rank, state) in tree.order.clone().into_iter().enumerate() {
            for &next in successors[state].iter().filter(|&&next| !is_root[next]) {
                if tree.ranks[next] > rank {
                    let earlier =
                        if tree.entries[next] == 0 { Some(state) } else { tree.parents[next] };
                    tree.parents[next] = earlier.and_then(|earlier| tree.common(earlier, state));
                    tree.entries[next] += 1;
                }
            }
        }
        tree
    }

    /// The nearest state that dominates both.
    fn common(&self, mut first: usize, mut second: usize) -> Option<usize> {
        while first != second {
            let later =
                if self.ranks[first] > self.ranks[second] { &mut first } else { &mut second };
            *later = self.parents[*later]?;
        }
        Some(first)
    }

    /// The states that must become roots.
    fn misfits(&self, successors: &[Vec<usize>], is_root: &[bool]) -> Vec<usize> {
        let mut misfits = Vec::new();
        let mut depths = vec![0; successors.len()];
        for &state in &self.order {
            let depth = self.parents[state].map(|parent| depths[parent] + 1);
            match depth.filter(|&depth| depth <= MAX_DEPTH) {
                Some(depth) => depths[state] = depth,
                None if is_root[state] => {}
                None => misfits.push(state),
            }
            misfits.extend(successors[state].iter().filter(|&&next| {
                !is_root[next]
                    && self.ranks[next] < self.ranks[state]
                    && self.common(next, state) != Some(next)
            }));
        }
        misfits
    }
}

fn reverse_postorder(successors: &[Vec<usize>], is_root: &[bool]) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), is_root.to_vec());
    for root in (0..successors.len()).filter(|&state| is_root[state]) {
        let mut path = vec![(root, successors[root].iter())];
        while let Some((state, rest)) = path.last_mut() {
            match rest.find(|&&next| !is_seen[next]) {
                Some(&next) => {
                    is_seen[next] = true;
                    path.push((next, successors[next].iter()));
                }
                None => {
                    order.push(*state);
                    path.pop();
                }
            }
        }
    }
    order.reverse();
    order
}
