//! Strongly connected components, by Tarjan's method with a stack of its own, as paths may be millions long.

/// Each component comes after those that it leads to.
#[derive(Default)]
pub(crate) struct Components {
    states: Vec<u32>,
    ends: Vec<u32>,
}

impl Components {
    pub(crate) fn of<'a>(count: usize, successors: impl Fn(u32) -> &'a [u32]) -> Self {
        const NEW: u32 = 0;
        const PLACED: u32 = u32::MAX;
        let mut found = Self::default();
        // For an open state, the least height on the stack, from 1, that it is known to reach.
        let (mut lowest, mut open) = (vec![NEW; count], Vec::new());
        let mut path: Vec<(u32, u32, std::slice::Iter<u32>)> = Vec::new();
        for root in 0..count as u32 {
            let mut entering = Some(root).filter(|_| lowest[root as usize] == NEW);
            loop {
                if let Some(state) = entering.take() {
                    open.push(state);
                    lowest[state as usize] = open.len() as u32;
                    path.push((state, open.len() as u32, successors(state).iter()));
                }
                let Some((state, height, rest)) = path.last_mut() else { break };
                entering = rest.find(|next| lowest[**next as usize] == NEW).copied();
                if entering.is_some() {
                    continue;
                }
                let least = successors(*state).iter().map(|next| lowest[*next as usize]).fold(*height, u32::min);
                lowest[*state as usize] = least;
                if least == *height {
                    let members = open.drain(*height as usize - 1..).rev();
                    found.push(members.inspect(|member| lowest[*member as usize] = PLACED));
                }
                path.pop();
            }
        }
        found
    }

    pub(crate) fn push(&mut self, component: impl IntoIterator<Item = u32>) {
        self.states.extend(component);
        self.ends.push(self.states.len() as u32);
    }

    pub(crate) fn states(&self) -> &[u32] {
        &self.states
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, end)| &self.states[start as usize..*end as usize])
    }

    /// It overlooks a state that is its own successor, which no state of the whole game is.
    pub(crate) fn has_loops(&self) -> bool {
        self.ends.len() < self.states.len()
    }
}
