//! Places a graph in rows, after Sugiyama, Tagawa and Toda (1981), with children kept in order.
//!
//! An edge that passes a row gets a point of its own there, so that it crosses no node.

use super::Graph;

/// The most nodes and bends in one drawing. No one can read more.
pub const MOST_POINTS: usize = 50_000;

pub const MARGIN: f64 = 16.0;
const ROW_GAP: f64 = 30.0;
const NODE_GAP: f64 = 14.0;
/// How often the points are pulled towards their neighbours above, and then below.
const SWEEPS: usize = 12;

#[derive(Clone, Copy, Default)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

/// A node, or a bend in an edge, by its centre.
#[derive(Clone, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub size: Size,
    row: usize,
    above: Vec<usize>,
    below: Vec<usize>,
}

/// The points that an edge goes through, from the top.
pub struct Route {
    pub points: Vec<usize>,
    /// The edge closes a cycle, so its arrow points up.
    pub is_reversed: bool,
}

impl Route {
    fn ends(&self) -> (usize, usize) {
        (self.points[0], self.points[self.points.len() - 1])
    }
}

pub struct Layout {
    /// The graph's nodes come first.
    pub points: Vec<Point>,
    pub routes: Vec<Route>,
    pub size: Size,
}

/// Gives `None` past [`MOST_POINTS`]. An edge from a node to itself gets no route.
pub fn arrange(graph: &Graph, sizes: &[Size]) -> Option<Layout> {
    let points = sizes.iter().map(|&size| Point { size, ..Point::default() }).collect();
    let mut layout = Layout { points, routes: Vec::new(), size: Size::default() };
    let places = topological_places(graph);
    layout.route(graph, &places)?;
    layout.order(&places);
    let rows = layout.rows();
    for _ in 0..SWEEPS {
        rows.iter().for_each(|row| layout.pull(row, |point| &point.above));
        rows.iter().rev().for_each(|row| layout.pull(row, |point| &point.below));
    }
    layout.frame(&rows);
    Some(layout)
}

/// Each node's place in an order in which only the edges that close a cycle go backwards.
fn topological_places(graph: &Graph) -> Vec<usize> {
    let count = graph.nodes.len();
    let (mut places, mut is_seen, mut left) = (vec![0; count], vec![false; count], count);
    for root in 0..count {
        let is_new = !std::mem::replace(&mut is_seen[root], true);
        let mut path = Vec::from_iter(is_new.then(|| (root, graph.nodes[root].children.iter())));
        while let Some((node, children)) = path.last_mut() {
            if let Some(&child) = children.find(|&&child| !is_seen[child]) {
                is_seen[child] = true;
                path.push((child, graph.nodes[child].children.iter()));
            } else {
                left -= 1;
                places[*node] = left;
                path.pop();
            }
        }
    }
    places
}

impl Layout {
    /// Puts each node in the row under its lowest parent, and leads each edge through the rows.
    fn route(&mut self, graph: &Graph, places: &[usize]) -> Option<()> {
        let mut edges = Vec::new();
        for (from, node) in graph.nodes.iter().enumerate() {
            for &to in node.children.iter().filter(|&&to| to != from) {
                let is_reversed = places[to] < places[from];
                edges.push(if is_reversed { (to, from, true) } else { (from, to, false) });
            }
        }
        edges.sort_by_key(|&(top, ..)| places[top]);
        for &(top, bottom, _) in &edges {
            self.points[bottom].row = self.points[bottom].row.max(self.points[top].row + 1);
        }
        for (top, bottom, is_reversed) in edges {
            let first_bend = self.points.len();
            let passed = self.points[top].row + 1..self.points[bottom].row;
            self.points.extend(passed.map(|row| Point { row, ..Point::default() }));
            if self.points.len() > MOST_POINTS {
                return None;
            }
            let points: Vec<_> =
                [top].into_iter().chain(first_bend..self.points.len()).chain([bottom]).collect();
            for pair in points.windows(2) {
                self.points[pair[0]].below.push(pair[1]);
                self.points[pair[1]].above.push(pair[0]);
            }
            self.routes.push(Route { points, is_reversed });
        }
        Some(())
    }

    fn rows(&self) -> Vec<Vec<usize>> {
        let count = self.points.iter().map(|point| point.row + 1).max().unwrap_or(0);
        let mut rows = vec![Vec::new(); count];
        self.points.iter().enumerate().for_each(|(index, point)| rows[point.row].push(index));
        for row in &mut rows {
            row.sort_by(|&a: &usize, &b| self.points[a].x.total_cmp(&self.points[b].x));
        }
        rows
    }

    /// Gives each point a first `x`: the leaves in the order of the search, and a node in the middle
    /// of the leaves under it. In a forest, that is the order of the input.
    fn order(&mut self, places: &[usize]) {
        let mut reach: Vec<_> = vec![None::<(f64, f64)>; places.len()];
        let mut leaves: Vec<_> =
            (0..places.len()).filter(|&node| self.points[node].below.is_empty()).collect();
        leaves.sort_by_key(|&leaf| std::cmp::Reverse(places[leaf]));
        for (number, leaf) in leaves.into_iter().enumerate() {
            reach[leaf] = Some((number as f64, number as f64));
        }
        for (top, bottom) in self.routes.iter().rev().map(Route::ends) {
            let parts = reach[top].into_iter().chain(reach[bottom]);
            reach[top] = parts.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        }
        let middle = |node: usize| reach[node].map_or(0.0, |(left, right)| (left + right) / 2.0);
        for route in &self.routes {
            let (top, bottom) = route.ends();
            let step = (middle(bottom) - middle(top)) / (route.points.len() - 1) as f64;
            for (number, &point) in route.points.iter().enumerate() {
                self.points[point].x = middle(top) + step * number as f64;
            }
        }
    }

    /// Moves a row's points as near to the middle of their `neighbours` as their order allows.
    ///
    /// Without the room that each needs, that is an isotonic regression: points that would swap are
    /// pooled, and go to the mean of their wishes.
    fn pull(&mut self, row: &[usize], neighbours: fn(&Point) -> &Vec<usize>) {
        let (mut offsets, mut edge) = (Vec::new(), 0.0);
        let mut pools: Vec<(f64, usize)> = Vec::new();
        for &index in row {
            let point = &self.points[index];
            let offset = edge + point.size.width / 2.0;
            edge += point.size.width + NODE_GAP;
            offsets.push(offset);
            let places = neighbours(point).iter().map(|&it| self.points[it].x);
            let (left, right) = (places.clone().reduce(f64::min), places.reduce(f64::max));
            let wish = left.zip(right).map_or(point.x, |(left, right)| (left + right) / 2.0);
            let mut pool = (wish - offset, 1);
            let mean = |(sum, count): (f64, usize)| sum / count as f64;
            while let Some((sum, count)) = pools.pop_if(|last| mean(*last) > mean(pool)) {
                pool = (pool.0 + sum, pool.1 + count);
            }
            pools.push(pool);
        }
        let starts =
            pools.iter().flat_map(|&(sum, count)| std::iter::repeat_n(sum / count as f64, count));
        for ((&index, offset), start) in row.iter().zip(offsets).zip(starts) {
            self.points[index].x = start + offset;
        }
    }

    /// Stacks the rows, and moves the whole to the corner.
    fn frame(&mut self, rows: &[Vec<usize>]) {
        let left = self.points.iter().map(|it| it.x - it.size.width / 2.0).fold(f64::MAX, f64::min);
        let mut top = MARGIN;
        for row in rows {
            let height = row.iter().map(|&it| self.points[it].size.height).fold(0.0, f64::max);
            for &index in row {
                let point = &mut self.points[index];
                (point.x, point.y) = (point.x - left + MARGIN, top + height / 2.0);
                if point.size.width == 0.0 {
                    point.size.height = height;
                }
                self.size.width = self.size.width.max(point.x + point.size.width / 2.0 + MARGIN);
            }
            self.size.height = top + height + MARGIN;
            top += height + ROW_GAP;
        }
    }
}
