//! Ordering things that use one another: definitions, bases, an equilibrium's entries.

pub struct Order {
    /// Every item, each after those that it uses (cycles aside).
    pub sorted: Vec<usize>,
    /// Cycles that share no item.
    pub cycles: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Unseen,
    /// At this position of the path.
    Open(usize),
    Done,
}

/// `uses[i]` lists the items that item `i` uses. Independent items keep their order.
pub fn dependency_order(uses: &[Vec<usize>]) -> Order {
    let mut order = Order { sorted: Vec::new(), cycles: Vec::new() };
    let mut marks = vec![Mark::Unseen; uses.len()];
    for root in 0..uses.len() {
        if marks[root] != Mark::Unseen {
            continue;
        }
        marks[root] = Mark::Open(0);
        let mut path = vec![(root, uses[root].iter())];
        // The path up to here holds an item of a reported cycle.
        let mut reported = 0;
        while let Some((item, rest)) = path.last_mut() {
            match rest.next().map(|&used| (used, marks[used])) {
                Some((used, Mark::Unseen)) => {
                    marks[used] = Mark::Open(path.len());
                    path.push((used, uses[used].iter()));
                }
                Some((_, Mark::Open(position))) if position >= reported => {
                    order.cycles.push(path[position..].iter().map(|step| step.0).collect());
                    reported = path.len();
                }
                Some(_) => {}
                None => {
                    marks[*item] = Mark::Done;
                    order.sorted.push(*item);
                    path.pop();
                    reported = reported.min(path.len());
                }
            }
        }
    }
    order
}

/// `a -> b -> a`.
pub fn cycle_text<'a>(cycle: &[usize], name: impl Fn(usize) -> &'a str) -> String {
    cycle.iter().chain(cycle.first()).map(|&item| name(item)).collect::<Vec<_>>().join(" -> ")
}
