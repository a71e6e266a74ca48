//! Orders definitions that use one another.

/// An order in which each item follows those it needs, or else a circle among them.
pub(crate) fn dependency_order(needs: &[Vec<usize>]) -> Result<Vec<usize>, Vec<usize>> {
    let (mut order, mut entered) = (Vec::new(), vec![false; needs.len()]);
    let mut placed = entered.clone();
    for root in 0..needs.len() {
        let mut path = vec![(root, 0)];
        while let Some((item, next)) = path.pop() {
            if placed[item] {
                continue;
            }
            if next == 0 && std::mem::replace(&mut entered[item], true) {
                return Err(path
                    .iter()
                    .map(|&(item, _)| item)
                    .skip_while(|&i| i != item)
                    .collect());
            }
            match needs[item].get(next) {
                Some(&needed) => path.extend([(item, next + 1), (needed, 0)]),
                None => {
                    placed[item] = true;
                    order.push(item);
                }
            }
        }
    }
    Ok(order)
}
